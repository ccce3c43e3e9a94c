"""`structdsl solve`"""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.jobs import SolveJob, solve_problems
from structdsl.cli.options import USUAL_TIMEOUT, Css, Fragment, HowDetailed, Method, Paper, Templates, Timeout
from structdsl.cli.running import Exit, finish, status_after, tell, wrote
from structdsl.cli.waiting import crew_with
from structdsl.processes.crew import Crew
from structdsl.render.files import OptionError, write_checked
from structdsl.render.formats import EXTENSIONS, check_output, chosen
from structdsl.syntax.source import read_source, read_stream
from structdsl.working.options import USUAL, ReportOptions, Show

_STANDARD_INPUT = "-"


def solve(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The problem, as text; - reads standard input.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help=f"Write the report: {' '.join(EXTENSIONS)}", readable=False),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answers as JSON.")] = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Give a symbol a value, as in --set L=4m.")
    ] = None,
    method: Method = None,
    show: Annotated[Show, typer.Option(help="What the report holds.")] = USUAL.show,
    detail: HowDetailed = USUAL.detail,
    paper: Paper = USUAL.paper,
    css: Css = None,
    templates: Templates = None,
    fragment: Fragment = False,
    figure: Annotated[str | None, typer.Option(metavar="NAME", help="The figure for an .svg or .png file.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Solve again whenever FILE is saved.")] = False,
    timeout: Timeout = USUAL_TIMEOUT,
) -> None:
    """Solve FILE, cross-check the answers and print them."""
    options = ReportOptions(show, detail, paper, css, templates, fragment, figure)
    values = _values(settings or [])
    with crew_with(timeout) as crew:
        request = _Request(file, output, as_json, values, method.value if method else None, options, crew)
        finish(request.watch if watch else request.run)


@dataclass(frozen=True)
class _Request:
    file: str
    output: Path | None
    as_json: bool
    values: dict[str, str]
    method: str | None
    options: ReportOptions
    crew: Crew

    def run(self, is_watched: bool = False) -> Exit:
        self._check()
        is_piped = self.file == _STANDARD_INPUT
        source = read_stream(sys.stdin.buffer, "<stdin>") if is_piped else read_source(self.file)
        job = SolveJob(source, self.values, self.method, self.as_json, self.output, self.options, is_watched)
        made = self.crew.run(solve_problems, job)
        written = write_checked(made.files, [Path(self.file)])
        tell(made.answers + (wrote(written) if written and not self.as_json else ""))
        return status_after(made.failures)

    def watch(self) -> Exit:
        from structdsl.cli.watching import watch

        if self.file == _STANDARD_INPUT:
            raise OptionError("`--watch` needs a file, not standard input")
        self._check()
        return watch(lambda: self.run(is_watched=True), Path(self.file), self.options, self.output)

    def _check(self) -> None:
        if self.output is not None:
            check_output(self.output, self.options, [Path(self.file)], EXTENSIONS)
        elif names := chosen(self.options):
            raise OptionError(f"`--{names[0]}` applies to a report; name one with `-o`")


def _values(settings: list[str]) -> dict[str, str]:
    values = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise typer.BadParameter(f"`{setting}` must be a name and a value, as in L=4m", param_hint="--set")
        values[name] = value
    return values
