"""The problem as it is set: the data, and what is asked."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Expr

from structdsl.algebra.written import Equals, Measured, Notation
from structdsl.model.problem import Given
from structdsl.model.units import NUMBER
from structdsl.working.presentation import unit_text
from structdsl.working.writer import Words, Writer, joined

_MOST_IN_A_SENTENCE = 4


def state_data(writer: Writer) -> None:
    problem = writer.problem
    data = [Equals(given.symbol, _value(writer, given)) for given in problem.assumptions.givens]
    data += [Equals(symbol, value) for symbol, value in problem.definitions if symbol != value]
    if data:
        writer.say("Take {}.", joined(data))
    stated = [condition for condition in problem.assumptions.positive if condition not in writer.outcome.orders_taken]
    conditions = [
        _inequality(c) for c in dict.fromkeys(stated) if c.is_Add and c.free_symbols - writer.signs.values.keys()
    ]
    if conditions:
        writer.say("Here {}.", joined(conditions))


def state_questions(writer: Writer, verb: str, questions: Sequence[Words]) -> None:
    gaps = ("; and ", "; ") if len(questions) > _MOST_IN_A_SENTENCE else ()
    if questions:
        writer.blocks.append(writer.paragraph("{} {}.", verb, joined(questions, *gaps)))


def _value(writer: Writer, given: Given) -> Expr:
    if given.written:
        return Measured.of(*given.written)
    units = writer.problem.units
    return Measured.of(
        given.value, unit_text(writer.problem.dimensions.get(given.symbol, NUMBER), units) if units else ""
    )


def _inequality(positive: Expr) -> Expr:
    lesser = [term for term in positive.args if term.could_extract_minus_sign()]
    return Notation("@ < @", -Add(*lesser), positive - Add(*lesser))
