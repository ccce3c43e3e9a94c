"""How a kind of quantity is written about."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from structdsl.model.outcome import Finding
from structdsl.working.structures.subject import Whole
from structdsl.working.writer import Words, Writer


@dataclass(frozen=True)
class Desk:
    """The report in hand, and the linear statics of its structure if the working shows that."""

    writer: Writer
    structure: Whole | None

    @property
    def whole(self) -> Whole:
        assert self.structure is not None
        return self.structure


@dataclass(frozen=True)
class Label:
    """One value of an answer: what it is, and names for it if the author gave none.

    The working gives the answer's name to anything with the same `meaning`.
    """

    words: Words
    names: tuple[str, ...]
    meaning: Hashable | None = None


@dataclass(frozen=True)
class Topic:
    """`asked` words the question, where that is not simply the first label; one with no labels asks for a figure.

    `setting` describes, in the statement of the problem, whatever the question is about besides the structure.
    """

    labels: Callable[[Desk, Finding], list[Label]]
    explain: Callable[[Desk, Finding], None]
    asked: Callable[[Desk, Finding], Words] | None = None
    setting: Callable[[Desk, Finding], None] | None = None
