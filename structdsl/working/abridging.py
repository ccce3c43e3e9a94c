"""Shortens a problem's working to its key equations and results."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sympy import Expr

from structdsl.algebra.written import Equals, Named, Notation
from structdsl.model.geometry import X
from structdsl.model.rewriting import expressions_in
from structdsl.working.asked_figures import RESULTS
from structdsl.working.document import (
    Answers,
    Block,
    Bullets,
    Equation,
    Equations,
    Figures,
    Heading,
    Paragraph,
    PartHeading,
    Table,
    Text,
    Total,
)
from structdsl.working.writer import joined, text

_RESULT_FIGURES = (*RESULTS.values(), "envelope")
_FULL_STOP = re.compile(r"(?<=\.) (?=[A-Z]|$)")


def abridged(blocks: Sequence[Block], asked_figures: Collection[str]) -> list[Block]:
    """Prose stays only where the equations need it: to say what a symbol is, or what a step has found."""
    named: set[str] = set()
    starts = [0, *(index for index, block in enumerate(blocks) if isinstance(block, Heading | PartHeading | Answers))]
    steps = (blocks[start:end] for start, end in pairwise([*starts, len(blocks)]))
    return [short for step in steps for short in _abridged_step(step, asked_figures, named)]


def without_empty_headings(blocks: Sequence[Block]) -> tuple[Block, ...]:
    kept: list[Block] = []
    for block in reversed(blocks):
        if not (isinstance(block, Heading) and (not kept or _closes(kept[-1], block))):
            kept.append(block)
    return tuple(reversed(kept))


def _closes(block: Block, heading: Heading) -> bool:
    if isinstance(block, Heading):
        return block.level <= heading.level
    return isinstance(block, PartHeading | Total) or (isinstance(block, Answers) and heading.level > 1)


def _abridged_step(blocks: Sequence[Block], asked_figures: Collection[str], named: set[str]) -> Iterator[Block]:
    displays = [index for index, block in enumerate(blocks) if isinstance(block, Equations | Table)]
    for index, block in enumerate(blocks):
        is_step = isinstance(blocks[0], Heading) and blocks[0].level > 1
        concludes = index > displays[-1] if displays else is_step
        match block:
            case Paragraph() if not concludes:
                if kept := [sentence for sentence in _sentences(block.text) if _defines(sentence, named)]:
                    yield Paragraph(joined(kept, " ", " "))
            case Bullets() if not concludes and not any(_defines(item, named) for item in block.items):
                pass
            case Figures():
                if items := [f for f in block.items if f.name in asked_figures or f.name.startswith(_RESULT_FIGURES)]:
                    yield Figures(tuple(items))
            case Equations():
                yield Equations(tuple(map(_without_arithmetic, block.rows)))
            case _:
                yield block
        named |= {name for expression in expressions_in(block) for name in _names(expression)}


def _without_arithmetic(row: Equation) -> Equation:
    """The name, its formula and its value."""
    return replace(row, sides=(*row.sides[:2], row.sides[-1])) if len(row.sides) > 3 else row


def _sentences(words: Text) -> list[Text]:
    sentences: list[Text] = [()]
    for part in text("{}" * len(words), *words):  # which joins neighbouring words
        first, *rest = _FULL_STOP.split(part) if isinstance(part, str) else [part]
        sentences[-1] += (first,)
        sentences += [(start,) for start in rest]
    return sentences


def _defines(sentence: Text, named: Collection[str]) -> bool:
    formulas = [part for part in sentence if not isinstance(part, str)]
    return any(
        isinstance(formula, Equals)
        or formula == X
        or (isinstance(formula, Notation) and "=" in formula.template)
        or any(name not in named for name in _names(formula))
        for formula in formulas
    )


def _names(expression: Expr) -> set[str]:
    return {name.name for name in expression.atoms(Named)}
