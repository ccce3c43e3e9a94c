"""`structdsl handout`"""

from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.jobs import HandoutJob, typeset_handout
from structdsl.cli.options import USUAL_TIMEOUT, Css, Fragment, Paper, Templates, Timeout
from structdsl.cli.running import Exit, finish, status_after, tell, wrote
from structdsl.cli.waiting import crew_with
from structdsl.render.files import write_checked
from structdsl.render.formats import check_output
from structdsl.working.options import USUAL, ReportOptions

_EXTENSIONS = (".pdf", ".html", ".tex", ".md")


def handout(
    notes: Annotated[Path, typer.Argument(metavar="NOTES", help="Markdown with `structdsl` blocks.", readable=False)],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help=f"{' '.join(_EXTENSIONS)}; NOTES.pdf if left out."),
    ] = None,
    paper: Paper = USUAL.paper,
    css: Css = None,
    templates: Templates = None,
    fragment: Fragment = False,
    timeout: Timeout = USUAL_TIMEOUT,
) -> None:
    """Typeset lecture notes, and solve the problems in them."""
    options = ReportOptions(paper=paper, css=css, templates=templates, fragment=fragment)
    finish(lambda: _run(HandoutJob(notes, output or notes.parent / f"{notes.stem}.pdf", options), timeout))


def _run(job: HandoutJob, timeout: float) -> Exit:
    check_output(job.output, job.options, [job.notes], _EXTENSIONS)
    with crew_with(timeout) as crew:
        made = crew.run(typeset_handout, job)
    tell(wrote(write_checked(made.files, made.inputs)))
    return status_after(made.failures)
