"""Exam papers: the title block, parts, and values that differ between variants."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from structdsl.errors import Span


@dataclass(frozen=True)
class Paper:
    title: str
    course: str | None = None
    date: str | None = None
    author: str | None = None


@dataclass(frozen=True)
class Part:
    """Starts a part: the requests after it belong to it. `question` is Markdown, which starts at `span`."""

    question: str
    span: Span
    marks: Expr | None = None


@dataclass(frozen=True)
class Variation:
    """A `vary` line: each of its values as source text that a `given` would take, such as `12 kN/m`."""

    name: str
    values: tuple[str, ...]
    span: Span
