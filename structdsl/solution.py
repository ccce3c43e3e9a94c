"""The Python API."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from structdsl.compiler.problems import Settings
from structdsl.errors import START, InputError, Source
from structdsl.model.problem import Method
from structdsl.pipeline.faults import quoting
from structdsl.pipeline.run import solve_source
from structdsl.pipeline.solving import Solved
from structdsl.render.files import write_checked
from structdsl.render.formats import EXTENSIONS, FORMATS, check_output, document_files, report_options
from structdsl.render.json_output import Answer, CheckResult, SolvedProblem, json_text, published
from structdsl.render.terminal import answers_text, failed_checks
from structdsl.syntax.source import read_source, source_from_text
from structdsl.working.options import USUAL, ReportOptions

if TYPE_CHECKING:
    from structdsl.working.document import Document

Values = Mapping[str, object]


def solve(text: str, *, values: Values | None = None, method: str | None = None) -> Solution:
    """Solves the problems in `text`, and cross-checks the answers.

    `values` act as `given` lines and override them: `{"L": "4 m", "n": 3}`. `method` is "force" or "stiffness".
    Raises `InputError` if the input is at fault, and `SolverError` if structdsl is.
    """
    return solution_of(source_from_text(text), values, method)


def solve_file(path: str | Path, *, values: Values | None = None, method: str | None = None) -> Solution:
    """As `solve`, for the text of a file."""
    return solution_of(read_source(path), values, method, Path(path).resolve())


def solution_of(source: Source, values: Values | None, method: str | None, path: Path | None = None) -> Solution:
    return Solution(source, solve_source(source, _settings(source, values, method)), path)


class Solution:
    """The solved problems of one text. `str()` of it is what the command prints."""

    def __init__(self, source: Source, solved: Sequence[Solved], path: Path | None = None) -> None:
        self.source, self._solved, self.path = source, solved, path
        self.outcomes = [each.outcome for each in solved]

    @cached_property
    def problems(self) -> tuple[SolvedProblem, ...]:
        with quoting(self.source, "converting the answers"):
            return tuple(map(published, self.outcomes))

    @property
    def answers(self) -> dict[str, Answer]:
        """The answers by name. One that several problems name is only in `problems`."""
        uses = Counter(key for problem in self.problems for key in problem.answers)
        return {key: answer for problem in self.problems for key, answer in problem.answers.items() if uses[key] == 1}

    @property
    def checks(self) -> tuple[CheckResult, ...]:
        return tuple(check for problem in self.problems for check in problem.checks)

    @property
    def failures(self) -> tuple[str, ...]:
        """A message for each `check` line that fails."""
        with quoting(self.source, "explaining a failed check"):
            return tuple(each.format(self.source) for outcome in self.outcomes for each in failed_checks(outcome))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(each.format(self.source) for outcome in self.outcomes for each in outcome.problem.warnings)

    def to_json(self) -> str:
        return json_text(self.problems)

    def document(self, options: ReportOptions = USUAL) -> Document:
        """The report, in no format yet."""
        from structdsl.pipeline.report import build_document

        with quoting(self.source, "writing the report"):
            return build_document(self._solved, options)

    def to_html(self, options: ReportOptions = USUAL, **changes: Any) -> str:
        """The report as HTML. It takes the options of `write`."""
        from structdsl.render.html import html_report

        options = report_options(**vars(options) | changes)
        with quoting(self.source, "writing the report"):
            return html_report(self.document(options), options)

    def write(self, path: str | Path, **options: Any) -> list[Path]:
        """Writes the report in the format of the extension, and returns the files written.

        The options are the command's: `show`, `detail`, `paper`, `css`, `templates`, `fragment` and `figure`.
        Raises `OutputError` if the report cannot be written there, and `OptionError` if an option is at fault.
        """
        path, chosen, inputs = Path(path), report_options(**options), [self.path] if self.path else []
        check_output(path, chosen, inputs, EXTENSIONS)
        return write_checked(self.files(path, chosen), inputs)

    def files(self, path: Path, options: ReportOptions = USUAL) -> dict[Path, bytes]:
        """What `write` would write."""
        with quoting(self.source, "writing the report"):
            if path.suffix.lower() in FORMATS:
                return document_files(self.document(options), self.source, path, options)
            return {path: self.to_json().encode()}

    def __str__(self) -> str:
        with quoting(self.source, "printing the answers"):
            return answers_text(self.outcomes)

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(str(self))


def _settings(source: Source, values: Values | None, method: str | None) -> Settings:
    with quoting(source, "reading the options"):
        if method is not None and method not in (choice.value for choice in Method):
            raise InputError.at(START, f"there is no method `{method}`", "the methods are `force` and `stiffness`")
    settings = tuple(f"{name}={value}" for name, value in (values or {}).items())
    return Settings(settings, Method(method) if method else None)
