"""The syntax tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from structdsl.errors import Diagnostic, Source, Span
from structdsl.syntax.units import Factors


@dataclass(frozen=True)
class Syntax:
    """A phrase. `kind` is the name of its rule in the grammar, or of its token in lower case.

    `text` is as typed, with single spaces; `value` and `unit` are those of a token. An optional part that was left
    out is a phrase of the kind `absent`, which is false.
    """

    kind: str
    span: Span
    text: str = ""
    parts: tuple[Syntax, ...] = ()
    value: str = ""
    unit: Factors = ()

    def __bool__(self) -> bool:
        return self.kind != "absent"

    def __iter__(self) -> Iterator[Syntax]:
        return iter(self.parts)

    def __getitem__(self, index: int) -> Syntax:
        return self.parts[index]

    def all(self, *kinds: str) -> Iterator[Syntax]:
        """Every phrase of these kinds within this one, itself included, in the order of the text."""
        if self.kind in kinds:
            yield self
        for part in self.parts:
            yield from part.all(*kinds)


@dataclass(frozen=True)
class Broken:
    """A statement that could not be read. `keyword` is the one that it was meant to start with, if that is plain."""

    diagnostic: Diagnostic
    keyword: str | None
    words: frozenset[str]
    span: Span


@dataclass(frozen=True)
class Tree:
    """The statements of a file, or of one problem; `names_elsewhere` are then the symbols of the other problems.

    `shared` holds the `paper` lines of the file that a problem is in.
    """

    source: Source
    statements: tuple[Syntax, ...]
    broken: tuple[Broken, ...] = ()
    names_elsewhere: frozenset[str] = frozenset()
    shared: tuple[Syntax, ...] = ()

    def of(self, *kinds: str) -> list[Syntax]:
        return [statement for statement in self.statements if statement.kind in kinds]
