"""The statements `find`, `draw`, `note`, `part` and `check`."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from sympy import Abs, Add, Expr

from structdsl.compiler import arithmetic
from structdsl.compiler.answers import Answers
from structdsl.compiler.definitions import refuse_reserved
from structdsl.compiler.expressions import Evaluator, Lookup, Value
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.foundations import check_diagram, is_on_foundation, read_on_foundation
from structdsl.compiler.general_quantities import GENERAL_QUANTITIES, variable
from structdsl.compiler.papers.prose import read_prose
from structdsl.compiler.sections.quantities import SECTION_QUANTITIES
from structdsl.compiler.stability.buckling import BUCKLING_QUANTITIES
from structdsl.compiler.stability.energy_quantities import ENERGY_QUANTITIES
from structdsl.compiler.stability.strength import STRENGTH_QUANTITIES
from structdsl.compiler.structural_quantities import STRUCTURAL_QUANTITIES, read_resultant
from structdsl.errors import InputError
from structdsl.model.paper import Part
from structdsl.model.problem import Check, Draw, Find, Plot, Request
from structdsl.syntax.tree import Syntax

QUANTITIES = {
    **GENERAL_QUANTITIES,
    **STRUCTURAL_QUANTITIES,
    **SECTION_QUANTITIES,
    **BUCKLING_QUANTITIES,
    **STRENGTH_QUANTITIES,
    **ENERGY_QUANTITIES,
}

Later = Callable[[], Request]
"""A request is built once the whole problem has settled the dimensions in it."""


def read_requests(answers: Answers) -> list[Later]:
    """In the order of the text. Plots are read last, since they may be of any answer."""
    lines = answers.scope.tree.of(*_REQUESTS)
    read: dict[Syntax, Later] = {}
    for line in sorted(lines, key=lambda line: line.kind == "plot"):
        with answers.scope.faults.caught():
            read[line] = _REQUESTS[line.kind](answers, line)
    return [read[line] for line in lines if line in read]


def _note(answers: Answers, line: Syntax) -> Later:
    return read_prose(answers.scope, line[0])


def _part(answers: Answers, line: Syntax) -> Later:
    question, marks = read_prose(answers.scope, line[0]), arithmetic.literal(line[1]) if line[1] else None
    return lambda: Part(question().markdown, question().span, marks)


def _figure(answers: Answers, line: Syntax) -> Later:
    asked = QUANTITIES[line[0].kind](answers, line[0])
    return lambda: Find((), asked.build(), line[0].text, line.span)


def _find(answers: Answers, line: Syntax) -> Later:
    labels, quantity = line
    names = tuple(label.value for label in labels)
    earlier = set(answers.found)
    try:
        is_bedded = quantity.kind in STRUCTURAL_QUANTITIES and is_on_foundation(answers, quantity)
        asked = (read_on_foundation if is_bedded else QUANTITIES[quantity.kind])(answers, quantity)
    finally:
        answers.found |= {name: None for name in names if name not in earlier}
    for index, label in enumerate(labels):
        refuse_reserved(label, allowed="x")
        if label.value in earlier or label.value in names[:index]:
            raise InputError.at(
                label.span, f"there is already an answer named `{label.text}`", "give each its own name"
            )
    count = len(asked.dimensions)
    if len(names) > count:
        if quantity.kind == "reactions" and answers.scope.names.unheld:
            raise AlreadyReported
        message = f"`{quantity.text}` has {count} value{'s' * (count != 1)}, but there are {len(names)} names"
        raise InputError.at(labels[count].span, message, "remove the spare names, or use a `find` line for each")
    answers.found |= dict(zip(names, asked.dimensions, strict=False))
    return lambda: Find(names, asked.build(), quantity.text, line.span)


def _draw(answers: Answers, line: Syntax) -> Later:
    places = answers.places(line)
    if is_on_foundation(answers, line):
        check_diagram(answers, line[0])
    if line[0].kind == "rotation":
        raise InputError.at(
            line[0].span, "there is no diagram of rotation", "`draw deflection` shows the deflected shape"
        )
    resultant = None if line[0].kind == "deflection" else read_resultant(places, line[0])
    return lambda: Draw(resultant, line.span)


def _plot(answers: Answers, line: Syntax) -> Later:
    scope = answers.scope
    answers.dimension(line[0])
    varied, _ = variable(answers, line[1])
    ends = []
    for phrase in line.parts[2:]:
        end = scope.evaluate(phrase, answers.lookup)
        scope.check.alike(line[1], varied.dimension, phrase, end.dimension)
        if end.expression.has(varied.expression):
            raise InputError.at(phrase.span, f"the range cannot depend on `{line[1].text}` itself", "use numbers")
        ends.append(end.expression)
    if scope.knowledge.signs.sign(ends[1] - ends[0]) in (0, -1):
        raise InputError.at(line[3].span, "the range of a plot must rise", "put the smaller value after `from`")
    return lambda: Plot(line[0].value, varied.expression, ends[0], ends[1], line.span)


_REQUESTS: dict[str, Callable[[Answers, Syntax], Later]] = {
    "find": _find,
    "draw": _draw,
    "plot": _plot,
    "figure": _figure,
    "note": _note,
    "part": _part,
}


def read_check(answers: Answers, line: Syntax) -> Check:
    scope, (name, phrase) = answers.scope, line
    dimension = answers.dimension(name)

    def lookup(use: Syntax) -> Value:
        """An answer is never checked against itself, so its name can only mean the symbol here."""
        return scope.lookup(use) if use.value == name.value and use.value in answers.symbols else answers.lookup(use)

    expected = scope.evaluate(phrase, lookup)
    scope.check.alike(name, dimension, phrase, expected.dimension)
    return Check(name.value, expected.expression, _tolerance(answers, phrase, expected.expression, lookup), line.span)


def _tolerance(answers: Answers, phrase: Syntax, expected: Expr, lookup: Lookup) -> Expr | None:
    """How far the value moves when each rounded number in turn moves by half a unit of its last digit."""
    nudges = [{number.span: arithmetic.last_digit(number) / 2} for number in _rounded_numbers(phrase)]
    moved = [Evaluator(answers.scope.check, lookup, nudge).placed(phrase).expression for nudge in nudges]
    return Add(*(Abs((value - expected).factor()) for value in moved)) if moved else None


def _rounded_numbers(phrase: Syntax) -> Iterator[Syntax]:
    """Those with a decimal point or a unit. Exponents, and angles within functions, are meant exactly."""
    if phrase.kind == "measure" or (phrase.kind == "number" and "." in phrase.value):
        yield phrase
    elif phrase.kind != "call" or phrase[0].value.lower() in ("sqrt", "abs"):
        for part in phrase.parts[:1] if phrase.kind == "raise_to" else phrase:
            yield from _rounded_numbers(part)
