"""Whatever goes wrong leaves the pipeline as one of our own exceptions, with its source."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from structdsl.errors import START, SolverError, Source, Span, StructdslError
from structdsl.processes.progress import stage

OUR_FAULT = "this is a fault in structdsl, not in your file; please report it, with the file"


@contextmanager
def located(span: Span, doing: str) -> Iterator[None]:
    try:
        with stage(doing=doing, span=span):
            yield
    except StructdslError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        raise SolverError.at(span, f"structdsl failed while {doing} ({cause})", OUR_FAULT) from error


@contextmanager
def quoting(source: Source, doing: str) -> Iterator[None]:
    try:
        with stage(source=source), located(START, doing):
            yield
    except StructdslError as error:
        error.source = source
        raise
