"""The end of a report: the boxed answers, and how they were checked."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sympy import Expr, Float, Function, Piecewise, S, Symbol

from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import Equals, Exactly, Measured, Named, Notation, PutIn, Rounded, meaning
from structdsl.model.geometry import X
from structdsl.model.outcome import Answer, CheckOutcome
from structdsl.model.results import Comparison
from structdsl.model.units import NUMBER, Dimension
from structdsl.working.document import Answers, Equation, Text
from structdsl.working.matrices import with_common_factor
from structdsl.working.presentation import Presentation, described, equations_of, present, style_of, unit_of
from structdsl.working.writer import Words, Writer, capitalised, equation, joined, text

_LONGEST_PUT_IN = 40
_LONGEST_SUMMARISED = 40
_LONGEST_IN_A_SENTENCE = 14
_LONGEST_PIECE = 40
_MOST_BOXES = 12
_MOST_VALUES = 6


def box_answers(writer: Writer, answers: Sequence[tuple[Answer, Words]]) -> None:
    rows = [row for answer, words in answers for row in _piece_by_piece(_boxed(writer, answer, words))]
    if len(rows) <= _MOST_BOXES:
        writer.blocks.append(Answers(tuple(rows)))
    else:
        writer.table(["Quantity", "Answer", "Sense"], ([row.lead, Equals(*row.sides), row.remark] for row in rows))


def state_conditions(writer: Writer, answers: Sequence[Answer]) -> None:
    """An answer that is the root of a long equation refers to the working. Where there is none, this stands for it."""
    for answer in answers:
        root = present(answer.value, writer.problem, writer.signs).root
        if root is not None and not described(root).has(Equals):
            equations, names = equations_of(root)
            writer.equations(equation(*each.args) for each in (*equations, *names))


def summary_row(writer: Writer, answer: Answer, words: Words) -> tuple[Text, ...]:
    """What the answer is, its final form and its sense."""
    shown = present(answer.value, writer.problem, writer.signs)
    expression = answer.value.expression
    is_long = shown.root is not None or expression.is_Matrix or length(meaning(shown.results[0])) > _LONGEST_SUMMARISED
    name = writer.answer(answer)
    value = text("{}, as boxed above", name) if is_long else (Equals(name, *shown.results),)
    if not style_of(writer.problem).decimals:  # the table may also hold a problem that is worked in decimals
        words = tuple(part if isinstance(part, str) else Exactly(part) for part in text("{}", words))
    return capitalised(words), value, _remark(shown)


def report_cross_check(writer: Writer, with_reactions: bool, with_example: bool) -> None:
    outcome = writer.outcome
    compared = [(answer, answer.comparison) for answer in outcome.answers if answer.comparison]
    reactions = outcome.reaction_comparisons if with_reactions else ()
    if not compared and not reactions:
        return
    writer.say(
        "{} were confirmed by a separate numerical {}, to within {}.",
        "The answers" if not reactions else "The reactions and the answers" if compared else "The reactions",
        "stiffness analysis" if reactions else "calculation",
        _closeness([*reactions, *(comparison for _, comparison in compared)]),
    )
    examples = [(answer, comparison) for answer, comparison in compared if _can_be_example(answer, comparison)]
    if examples and with_example:
        _give_example(writer, *examples[0])
    unchecked = [writer.answer(answer) for answer in outcome.answers if not answer.comparison]
    if compared and unchecked:
        writer.say("No numerical check applies to {}.", joined(unchecked))


def _can_be_example(answer: Answer, comparison: Comparison) -> bool:
    expression = answer.value.expression
    is_count = expression.is_Integer and answer.value.dimension == NUMBER
    return bool(comparison.exact) and X not in comparison.point and not expression.is_Matrix and not is_count


def _give_example(writer: Writer, answer: Answer, comparison: Comparison) -> None:
    units, dimension = writer.problem.units, answer.value.dimension
    unit, size = unit_of(dimension, units) if units and isinstance(dimension, Dimension) else ("", S.One)
    exact, numerical = (
        Measured.of(Rounded.of(Float(number, 15) / size, 7), unit, size)
        for number in (comparison.exact, comparison.numerical)
    )
    writer.say(
        "{} the working gives {} and the numerical check {}.",
        _at(writer.signs, comparison.point, answer),
        Notation("@ = @", writer.answer(answer), exact),
        numerical,
    )


def report_authors_checks(writer: Writer, with_confirmed: bool) -> None:
    """A check that fails is always reported."""

    held = [_claim(writer, check) for check in writer.outcome.checks if check.holds and with_confirmed]
    if not all(_fits_a_sentence(meaning(claim.args[-1])) for claim in held):
        writer.say("The expected result{} confirmed:", "s are" if len(held) > 1 else " is")
        writer.equations(map(equation, held))
    elif held:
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
                _claim(writer, check),
                check.found,
                f"{check.cause[0].upper()}{check.cause[1:]}." if check.cause else "",
            )
        )


def _fits_a_sentence(formula: Expr) -> bool:
    """A function of a fraction or a root stands taller than a line of text."""
    is_tall = any(not call.args[0].is_Atom for call in formula.atoms(Function))
    return length(formula) <= _LONGEST_IN_A_SENTENCE and not is_tall


def _claim(writer: Writer, check: CheckOutcome) -> Expr:
    answer = next(answer for answer in writer.outcome.answers if answer.name == check.check.name)
    dimension = answer.value.dimension
    expected = check.expected if isinstance(dimension, tuple) else writer.as_stated(check.expected, dimension)
    return Notation("@ = @", writer.answer(answer), expected)


def _boxed(writer: Writer, answer: Answer, words: Words) -> Equation:
    shown, expression = present(answer.value, writer.problem, writer.signs), answer.value.expression
    sides = list(shown.sides)
    if expression.is_Matrix:
        sides = [
            with_common_factor(meaning(side), Tidier(Field(writer.signs))) for side in sides if meaning(side).is_Matrix
        ]
    elif shown.formula is None and answer.key in writer.abbreviated:
        sides = [writer.abbreviated[answer.key]]
    elif shown.formula is not None and expression.has(X, Piecewise):
        sides = list(shown.results)
    elif shown.formula is not None and not expression.is_Symbol and length(expression) <= _LONGEST_PUT_IN:
        values = {symbol: value for symbol, value in writer.signs.values.items() if expression.has(symbol)}
        sides.insert(1, PutIn.of(shown.formula, values))
    remark = _remark(shown)
    return equation(
        writer.answer(answer), *sides, lead=capitalised(words), remark=remark, uses_values=shown.formula is not None
    )


def _piece_by_piece(row: Equation) -> Iterator[Equation]:
    """Pieces too long to stand beside their conditions get a box each, in which they can be broken into lines."""
    name, last = row.sides[0], row.sides[-1]
    function = last.args[0] if isinstance(last, Exactly) else last
    if not isinstance(function, Piecewise) or all(length(piece) <= _LONGEST_PIECE for piece, _ in function.args):
        yield row
        return
    onwards = "Beyond that" if function.has(X) else "Otherwise"
    for index, (piece, condition) in enumerate(function.args):
        lead = row.lead if index == 0 else text(onwards)
        condition = condition.reversed if getattr(condition, "rhs", None) == X else condition
        where = () if condition is S.true else text(", for {}", condition)
        shown = Exactly(piece) if isinstance(last, Exactly) else piece
        yield replace(row, sides=(Named(piece, name.name), shown), lead=(*lead, *where))


def _remark(shown: Presentation) -> Text:
    return joined([part for part in (shown.sense, shown.units_note) if part], "; ")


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
