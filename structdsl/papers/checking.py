"""Solves every file of a course, and holds its `check` lines against the answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from structdsl.errors import SolverError
from structdsl.processes.crew import Crew
from structdsl.processes.messages import Refusal
from structdsl.render.files import OptionError

_FILES_WORTH_WORKERS = 4  # a worker takes a second or so to start


class Verdict(IntEnum):
    """In order of gravity. The values are the command's exit statuses."""

    PASSES = 0
    CHECK_FAILS = 1
    BAD_INPUT = 2
    OUR_FAULT = 3


@dataclass(frozen=True)
class Checked:
    """`messages` are the file's warnings, and its errors or failed checks."""

    path: Path
    verdict: Verdict
    messages: tuple[str, ...]
    held: int = 0
    failed: int = 0


def problem_files(paths: Sequence[Path]) -> list[Path]:
    """Each file once. A folder stands for every .sd file in and below it, but for hidden ones."""
    files: dict[Path, Path] = {}
    for path in paths:
        found = _within(path) if path.is_dir() else [path]
        if not found:
            raise OptionError(f"there is no .sd file in {path}")
        for file in found:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def check_files(files: Sequence[Path], crew: Crew, workers: int | None = None) -> Iterator[Checked]:
    outcomes = crew.outcomes(_checked, files, workers or (1 if len(files) < _FILES_WORTH_WORKERS else None))
    for path, outcome in zip(files, outcomes, strict=True):
        if isinstance(outcome, Refusal):
            yield Checked(
                path, Verdict.OUR_FAULT if isinstance(outcome, SolverError) else Verdict.BAD_INPUT, (str(outcome),)
            )
        else:
            yield outcome


def _within(folder: Path) -> list[Path]:
    files = (file for file in folder.rglob("*") if file.suffix.lower() == ".sd" and not file.is_dir())
    return sorted(file for file in files if not any(name.startswith(".") for name in file.relative_to(folder).parts))


def _checked(path: Path) -> Checked:
    from structdsl.solution import solve_file

    solution = solve_file(path)
    failures, total = solution.failures, sum(len(outcome.checks) for outcome in solution.outcomes)
    verdict = Verdict.CHECK_FAILS if failures else Verdict.PASSES
    return Checked(path, verdict, (*solution.warnings, *failures), total - len(failures), len(failures))
