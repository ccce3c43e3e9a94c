"""Shows that a long job is still going: on one line of a terminal, or now and then in a log."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence

from structdsl.cli.console import say
from structdsl.cli.running import warn
from structdsl.errors import START
from structdsl.processes.crew import Crew, Onlooker
from structdsl.processes.progress import Stage

_QUIET_ON_A_TERMINAL = 2.0  # seconds
_BETWEEN_LINES_OF_A_LOG = 15.0


def crew_with(limit: float) -> Crew:
    return Crew(limit, Ticker())


class Ticker(Onlooker):
    def __init__(self) -> None:
        self._shown = ""
        self._logged = 0

    def waiting(self, stage: Stage, seconds: float, limit: float) -> None:
        place = [stage.source.name] if stage.source else []
        place += [f"line {stage.span.line}"] if stage.span != START else []
        clock = f"{seconds:.0f} s of {limit:g}" if limit else f"{seconds:.0f} s"
        words = f"[{clock}] Still {stage.doing}" + (f" ({', '.join(place)})" if place else "")
        if not sys.stderr.isatty():
            due = int(seconds // _BETWEEN_LINES_OF_A_LOG)
            if due > self._logged:
                say(f"{words}\n", sys.stderr)
            self._logged = due
        elif seconds >= _QUIET_ON_A_TERMINAL:
            self._show(words[: shutil.get_terminal_size().columns - 1])

    def warn(self, messages: Sequence[str]) -> None:
        self.clear()
        warn(messages)

    def clear(self) -> None:
        self._show("")

    def _show(self, words: str) -> None:
        if words != self._shown:
            say(f"{words:<{len(self._shown)}}\r", sys.stderr)
            self._shown = words
