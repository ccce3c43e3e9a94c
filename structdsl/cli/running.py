"""What every command shares: its exit status, and how it speaks."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from io import TextIOWrapper
from pathlib import Path
from typing import NoReturn

import typer

from structdsl.cli.console import say
from structdsl.errors import SolverError, StructdslError
from structdsl.render.files import OptionError, reason_of


class Exit(IntEnum):
    SOLVED = 0
    CHECK_FAILS = 1
    BAD_INPUT = 2
    OUR_FAULT = 3
    INTERRUPTED = 130


def finish(task: Callable[[], Exit]) -> NoReturn:
    try:
        status = attempt(task)
    except KeyboardInterrupt:
        status = Exit.INTERRUPTED
    raise typer.Exit(status)


def attempt(task: Callable[[], Exit]) -> Exit:
    try:
        return task()
    except StructdslError as error:
        say(f"{error}\n", sys.stderr)
        return Exit.OUR_FAULT if isinstance(error, SolverError) else Exit.BAD_INPUT


def tell(text: str) -> None:
    try:
        say(text, sys.stdout)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        if not isinstance(error, BrokenPipeError):  # which only means that the reader has seen enough, as `head` does
            raise OptionError(f"cannot write to standard output: {reason_of(error)}") from None


def tell_exactly(text: str) -> None:
    """Into a file or a pipe it goes as UTF-8, whatever the system's encoding, so that it can be read back."""
    if not sys.stdout.isatty() and isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    tell(text)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        say(f"{message}\n\n", sys.stderr)


def status_after(failures: Sequence[str]) -> Exit:
    """Prints the checks that fail."""
    for failure in failures:
        say(f"\n{failure}\n" if sys.stderr.isatty() else f"{failure}\n", sys.stderr)
    return Exit.CHECK_FAILS if failures else Exit.SOLVED


def wrote(paths: Sequence[Path]) -> str:
    main, *others = paths
    return f"Wrote {main}, and {counted(len(others), 'file')} beside it.\n" if others else f"Wrote {main}.\n"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
