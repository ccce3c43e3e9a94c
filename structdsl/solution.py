"""The Python API."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from structdsl.compiler.problems import Settings
from structdsl.errors import START, InputError, Source
from structdsl.model.problem import Method
from structdsl.pipeline.faults import quoting
from structdsl.pipeline.run import solve_source
from structdsl.pipeline.solving import Solved
from structdsl.render.files import check_destination, write_whole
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
    source = source_from_text(text)
    return Solution(source, solve_source(source, _settings(source, values, method)))


def solve_file(path: str | Path, *, values: Values | None = None, method: str | None = None) -> Solution:
    """As `solve`, for the text of a file."""
    source = read_source(path)
    return Solution(source, solve_source(source, _settings(source, values, method)), Path(path).resolve())


class Solution:
    """The solved problems of one text. `str()` of it is what the command prints."""

    def __init__(self, source: Source, solved: Sequence[Solved], path: Path | None = None) -> None:
        self._source, self._solved, self._path = source, solved, path
        self._outcomes = [each.outcome for each in solved]

    @cached_property
    def problems(self) -> tuple[SolvedProblem, ...]:
        with quoting(self._source, "converting the answers"):
            return tuple(map(published, self._outcomes))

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
        with quoting(self._source, "explaining a failed check"):
            return tuple(each.format(self._source) for outcome in self._outcomes for each in failed_checks(outcome))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(each.format(self._source) for outcome in self._outcomes for each in outcome.problem.warnings)

    def to_json(self) -> str:
        return json_text(self.problems)

    def write(self, path: str | Path) -> None:
        """Writes the report in the format of the extension. Raises `OutputError` if it cannot be written there."""
        path = Path(path)
        check_report_path(path, self._path)
        with quoting(self._source, "writing the report"):
            content = _FORMATS[path.suffix.lower()](self)
        write_whole(path, content)

    def __str__(self) -> str:
        with quoting(self._source, "printing the answers"):
            return answers_text(self._outcomes)

    def document(self, options: ReportOptions = USUAL) -> Document:
        """The report, in no format yet."""
        from structdsl.pipeline.report import build_document

        with quoting(self._source, "writing the report"):
            return build_document(self._solved, options)

    def _pdf(self) -> bytes:
        from structdsl.render.pdf import pdf_report

        return pdf_report(self.document())

    def _html(self) -> bytes:
        from structdsl.render.html import html_report

        return html_report(self.document()).encode()


_FORMATS: dict[str, Callable[[Solution], bytes]] = {
    ".pdf": Solution._pdf,
    ".html": Solution._html,
    ".json": lambda solution: solution.to_json().encode(),
}


def check_report_path(path: Path, source: Path | None) -> None:
    """Raises `OutputError` for a place where no report can be written, so that nobody waits for a solve first."""
    check_destination(path, _FORMATS, source)


def _settings(source: Source, values: Values | None, method: str | None) -> Settings:
    with quoting(source, "reading the options"):
        if method is not None and method not in (choice.value for choice in Method):
            raise InputError.at(START, f"there is no method `{method}`", "the methods are `force` and `stiffness`")
    settings = tuple(f"{name}={value}" for name, value in (values or {}).items())
    return Settings(settings, Method(method) if method else None)
