"""`structdsl check`"""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.options import USUAL_TIMEOUT, Jobs, Timeout
from structdsl.cli.running import Exit, counted, finish, tell, warn
from structdsl.cli.waiting import crew_with
from structdsl.papers.checking import check_files, problem_files
from structdsl.processes.crew import Crew

_MARKS = {Exit.SOLVED: "ok", Exit.CHECK_FAILS: "FAILED", Exit.BAD_INPUT: "ERROR", Exit.OUR_FAULT: "ERROR"}


def check(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, or folders of .sd files.", readable=False)
    ],
    jobs: Jobs = None,
    timeout: Timeout = USUAL_TIMEOUT,
) -> None:
    """Solve files and list each `check` line that fails."""
    with crew_with(timeout) as crew:
        finish(lambda: _run(paths, crew, jobs))


def _run(paths: list[Path], crew: Crew, jobs: int | None) -> Exit:
    statuses: Counter[Exit] = Counter()
    held = failed = 0
    for each in check_files(problem_files(paths), crew, jobs):
        status = Exit(each.verdict)
        tally = f" ({_tally(each.held, each.failed)})" if status <= Exit.CHECK_FAILS else ""
        tell(f"{_MARKS[status]:<6} {each.path}{tally}\n")
        warn(each.messages)
        statuses[status] += 1
        held, failed = held + each.held, failed + each.failed
    unsolved = statuses[Exit.BAD_INPUT] + statuses[Exit.OUR_FAULT]
    errors = f"; {counted(unsolved, 'file')} could not be solved" if unsolved else ""
    tell(f"\n{counted(statuses.total(), 'file')}: {_tally(held, failed)}{errors}.\n")
    return max(statuses)


def _tally(held: int, failed: int) -> str:
    if failed:
        return f"{failed} of {counted(held + failed, 'check')} fail{'s' * (failed == 1)}"
    return f"{counted(held, 'check')} hold{'s' * (held == 1)}" if held else "no checks"
