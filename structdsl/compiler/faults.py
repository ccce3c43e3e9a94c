"""Gathers the errors of a problem, so that one run reports them all."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from structdsl.errors import Diagnostic, InputError, NeedsValues, Span, UnknownOrder
from structdsl.model.section import Overlapping
from structdsl.syntax import limits


class AlreadyReported(InputError):
    """Abandons a statement that relies on another one which is at fault."""


class Faults:
    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []
        self._retries: list[InputError] = []

    def error(self, span: Span, message: str, *hints: str) -> None:
        self.errors.append(Diagnostic(span, message, hints))

    def warn(self, span: Span, message: str, *hints: str) -> None:
        self.warnings.append(Diagnostic(span, message, hints, "warning"))

    @property
    def count(self) -> int:
        return len(self.errors) + len(self._retries)

    @contextmanager
    def caught(self) -> Iterator[None]:
        try:
            yield
        except (UnknownOrder, NeedsValues, Overlapping) as error:
            self._retries.append(error)
        except InputError as error:
            self.errors += error.diagnostics
            if len(self.errors) > limits.ERRORS_SHOWN:
                self.raise_any()

    def raise_any(self) -> None:
        """An error that the pipeline may get round by trying again counts only where there is no other."""
        if self.errors:
            first_at_each_place = {error.span: error for error in reversed(self.errors)}
            raise InputError(
                *(first_at_each_place[span] for span in sorted(first_at_each_place)[: limits.ERRORS_SHOWN])
            )
        if self._retries:
            raise self._retries[0]
