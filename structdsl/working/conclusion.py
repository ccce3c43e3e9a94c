"""The end of a report: the boxed answers, and how they were checked."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from sympy import Expr, Float, Piecewise, Symbol

from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import Equals, Notation, PutIn, Rounded, meaning
from structdsl.model.geometry import X
from structdsl.model.outcome import Answer, CheckOutcome
from structdsl.model.results import Comparison
from structdsl.working.document import Answers, Equation
from structdsl.working.matrices import with_common_factor
from structdsl.working.presentation import present
from structdsl.working.writer import Words, Writer, capitalised, equation, joined, text

_LONGEST_PUT_IN = 40
_MOST_BOXES = 12
_MOST_VALUES = 6


def box_answers(writer: Writer, answers: Sequence[tuple[Answer, Words]]) -> None:
    rows = [_boxed(writer, answer, words) for answer, words in answers]
    if len(rows) <= _MOST_BOXES:
        writer.blocks.append(Answers(tuple(rows)))
    else:
        writer.table(["Quantity", "Answer", "Sense"], ([row.lead, Equals(*row.sides), row.remark] for row in rows))


def report_cross_check(writer: Writer) -> None:
    outcome = writer.outcome
    compared = [(answer, answer.comparison) for answer in outcome.answers if answer.comparison]
    everything = [*outcome.reaction_comparisons, *(comparison for _, comparison in compared)]
    if not everything:
        return
    method = (
        "a separate numerical stiffness analysis" if outcome.problem.structure else "a separate numerical calculation"
    )
    sample = next(
        ((a, c) for a, c in compared if c.exact and X not in c.point and not a.value.expression.is_Matrix), None
    )
    what = (
        "The reactions and the answers were"
        if compared and outcome.reaction_comparisons
        else "The answers were"
        if compared
        else "The reactions were"
    )
    writer.say("{} confirmed by {}, to within {}.", what, method, _closeness(everything))
    if sample:
        answer, comparison = sample
        exact, numerical = (Rounded.of(Float(number, 15), 7) for number in (comparison.exact, comparison.numerical))
        writer.say(
            "{} the formula gives {} and that analysis {}.",
            _at(writer.signs, comparison.point, answer),
            Notation("@ = @", writer.answer(answer), exact),
            numerical,
        )
    unchecked = [writer.answer(answer) for answer in outcome.answers if not answer.comparison]
    if compared and unchecked:
        writer.say("No numerical check applies to {}.", joined(unchecked))


def report_authors_checks(writer: Writer) -> None:
    names = {answer.name: writer.answer(answer) for answer in writer.outcome.answers}
    held = [_claim(names, check) for check in writer.outcome.checks if check.holds]
    if held:
        writer.say(
            "The expected result{} {} {} confirmed.",
            "s" * (len(held) > 1),
            joined(held),
            "are" if len(held) > 1 else "is",
        )
    for check in (check for check in writer.outcome.checks if not check.holds):
        writer.blocks.append(
            writer.paragraph(
                "The expected result {} does NOT hold: the answer is {}. {}",
                _claim(names, check),
                check.found,
                check.cause or "",
            )
        )


def _claim(names: Mapping[str | None, Expr], check: CheckOutcome) -> Expr:
    return Notation("@ = @", names[check.check.name], check.expected)


def _boxed(writer: Writer, answer: Answer, words: Words) -> Equation:
    shown, expression = present(answer.value, writer.problem, writer.signs), answer.value.expression
    sides = list(shown.sides)
    if expression.is_Matrix:
        sides = [
            with_common_factor(meaning(side), Tidier(Field(writer.signs))) for side in sides if meaning(side).is_Matrix
        ]
    elif shown.formula is not None and expression.has(X, Piecewise):
        sides = list(shown.results)
    elif shown.formula is not None and not expression.is_Symbol and length(expression) <= _LONGEST_PUT_IN:
        values = {symbol: value for symbol, value in writer.signs.values.items() if expression.has(symbol)}
        sides.insert(1, PutIn.of(shown.formula, values))
    remark = joined([part for part in (shown.sense, shown.units_note) if part], "; ")
    return equation(
        writer.answer(answer), *sides, lead=capitalised(words), remark=remark, uses_values=shown.formula is not None
    )


def _closeness(comparisons: Sequence[Comparison]) -> Expr | Words:
    worst = max(comparison.error for comparison in comparisons)
    return text("one part in {}", Notation(f"10^{{{min(12, math.floor(-math.log10(worst))) if worst else 12}}}"))


def _at(signs: Signs, point: Mapping[Symbol, float], answer: Answer) -> Words:
    free = sorted(answer.value.expression.free_symbols - signs.values.keys(), key=str)
    if not free:
        return "For example,"
    if len(free) > _MOST_VALUES:
        return "For example, at trial values of the symbols"
    return text(
        "For example, with {}", joined([Equals(symbol, Rounded.of(Float(point[symbol], 15), 9)) for symbol in free])
    )
