"""What a job says of itself as it goes. Outside a worker nobody listens."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from structdsl.errors import START, Source, Span


@dataclass(frozen=True)
class Stage:
    """What is being done, and to which line. `remedies` say what would make it quicker."""

    doing: str = "starting"
    source: Source | None = None
    span: Span = START
    remedies: tuple[str, ...] = ()


@dataclass(frozen=True)
class Warnings:
    messages: Sequence[str]


_OUTSET = Stage()
_STAGE = ContextVar("stage", default=_OUTSET)
LISTENER: ContextVar[Callable[[Stage | Warnings], None]] = ContextVar("listener", default=lambda _: None)


@contextmanager
def stage(**changes: Any) -> Iterator[None]:
    """Takes fields of `Stage`. The others stay as they are in the stage around it."""
    token = _STAGE.set(replace(_STAGE.get(), **changes))
    LISTENER.get()(_STAGE.get())
    try:
        yield
    finally:
        _STAGE.reset(token)
        LISTENER.get()(_STAGE.get())


def pass_on(warnings: Sequence[str]) -> None:
    """At once, so that they are seen even if the job fails later."""
    LISTENER.get()(Warnings(warnings))
