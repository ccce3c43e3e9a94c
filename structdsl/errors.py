"""Diagnostics, and the exceptions that carry them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from sympy import Expr


@dataclass(frozen=True, order=True)
class Span:
    """A stretch of source text. Lines and columns count from 1, and the end column is one past the last character."""

    line: int
    column: int
    end_line: int
    end_column: int


START = Span(1, 1, 1, 1)


@dataclass(frozen=True)
class Source:
    name: str
    text: str


@dataclass(frozen=True)
class Diagnostic:
    span: Span
    message: str
    hints: tuple[str, ...] = ()
    severity: Literal["error", "warning"] = "error"

    def format(self, source: Source) -> str:
        """`FILE:LINE:COLUMN: error: …`, then the line, a caret and the remedies."""
        span = self.span
        rows = [f"{source.name}:{span.line}:{span.column}: {self.severity}: {self.message}"]
        lines = source.text.split("\n")
        gutter = " " * len(str(span.line))
        if span.line <= len(lines) and lines[span.line - 1].strip():
            line = "".join(c if c.isprintable() else " " for c in lines[span.line - 1])
            end = span.end_column if span.end_line == span.line else len(line) + 1
            carets = " " * (span.column - 1) + "^" * max(1, end - span.column)
            rows += [f" {span.line} | {line}", f" {gutter} | {carets}"]
        rows += [f" {gutter} = help: {hint}" for hint in self.hints]
        return "\n".join(rows)


class StructdslError(Exception):
    """The root of our exceptions. Its text is what the command prints."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics
        self.source = Source("<text>", "")

    def __str__(self) -> str:
        return "\n\n".join(diagnostic.format(self.source) for diagnostic in self.diagnostics)


class InputError(StructdslError):
    """The input is at fault. `diagnostics` holds each fault's place, cause and remedies."""

    @staticmethod
    def at(span: Span, message: str, *hints: str) -> InputError:
        return InputError(Diagnostic(span, message, hints))


class UnknownOrder(InputError):
    """The work cannot go on without the sign of `difference`. The pipeline tries both before it gives up."""

    def __init__(self, diagnostic: Diagnostic, difference: Expr) -> None:
        super().__init__(diagnostic)
        self.difference = difference


class NeedsValues(InputError):
    """The work cannot keep its symbols. The pipeline puts the `given` values in and tries again before it gives up."""


class SolverError(StructdslError):
    """We are at fault: the solver failed, or disagrees with its cross-check."""

    @staticmethod
    def at(span: Span, message: str, *hints: str) -> SolverError:
        return SolverError(Diagnostic(span, message, hints))
