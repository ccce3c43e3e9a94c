"""What passes along a worker's pipes."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any

from structdsl.errors import SolverError, StructdslError

GREETING = b"structdsl worker\n"
"""Comes before the first reply, and so sets aside anything that Python printed as it started."""


@dataclass(frozen=True)
class Job:
    """`work` is a function at the top level of its module. `limit` is in seconds, and 0 is none."""

    work: Callable[[Any], Any]
    argument: Any
    limit: float


@dataclass(frozen=True)
class Done:
    result: Any


class Refusal(StructdslError):
    """An error as its text alone, which needs nothing imported to read it."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.args = (text,)

    def __str__(self) -> str:
        return self.args[0]


class Breakdown(Refusal, SolverError):
    """The same, where the fault is ours."""


def send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(pickle.dumps(message), pipe)
    pipe.flush()


def arrivals(pipe: IO[bytes]) -> Iterator[bytes]:
    """The messages until the pipe closes, still pickled: opening one may import modules, a job for the main thread."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)
