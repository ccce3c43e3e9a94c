"""Evaluates both sides of every equation in a document."""

import mpmath
from sympy import Derivative, Dummy, Float, Integral, Limit, Rational, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Equals, InSentence, Named, Notation, meaning
from structdsl.model.geometry import X
from structdsl.model.rewriting import expressions_in
from structdsl.working.document import Answers, Equations, Figures


def equations_of(document):
    """Each run of equal sides, displayed or within a sentence or a table."""
    for block in (block for chapter in document.chapters for block in chapter.blocks):
        if isinstance(block, Equations | Answers):
            yield from (sides for row in block.rows for sides in (row.sides, row.so))
        if not isinstance(block, Figures):
            # One that starts with a bare symbol gives that symbol its value.
            parts = (part.args[0] if isinstance(part, InSentence) else part for part in expressions_in(block))
            inline = (part for part in parts if isinstance(part, Equals))
            yield from (part.args for part in inline if not isinstance(part.args[0], Symbol))


def false_equations(document, signs):
    return [sides for sides in equations_of(document) if not is_true(sides, signs)]


def is_true(sides, signs):
    sides = [side for side in sides if not side.has(Notation, Equals)]
    # A numerical root stays apart from the other numbers, so that the size of the terms which cancel is known.
    roots = {number: Dummy() for side in sides for part in side.atoms(Named) for number in part.atoms(Float)}

    plain = [meaning(side.xreplace(roots)) for side in sides]
    if len(plain) < 2:
        return True
    point = signs.sample({symbol for side in plain for symbol in side.free_symbols} - set(roots.values()))
    point |= {dummy: Rational(number) for number, dummy in roots.items()}
    point = {s: Rational(2) if s.is_integer and s not in signs.values else value for s, value in point.items()}
    point[X] = Rational(137, 1000)
    first, *rest = [_entries(side, point) for side in plain]
    tolerance = 1e-9 if any(side.has(Float, Integral) for side in (*sides, *plain)) else 1e-25
    with mpmath.workdps(50):
        return all(
            len(other) == len(first) and all(_close(a, b, tolerance) for a, b in zip(first, other, strict=True))
            for other in rest
        )


def _close(first, second, tolerance):
    (a, a_size), (b, b_size) = first, second
    return a == b or abs(a - b) <= tolerance * max(a_size, b_size) + 1e-40


def _entries(side, point):
    side = side.replace(lambda part: isinstance(part, Limit | Derivative), lambda part: part.doit())
    entries = list(side.as_explicit() if hasattr(side, "as_explicit") else side) if side.is_Matrix else [side]
    integrals = {part: Dummy() for entry in entries for part in _outermost_integrals(entry)}
    point = point | {dummy: _quadrature(part, point) for part, dummy in integrals.items()}
    numbers = [entry.xreplace(integrals) for entry in entries]
    return [(precise(number, point), _size(number, point)) for number in numbers]


def _outermost_integrals(expression):
    if isinstance(expression, Integral):
        return [expression]
    return [integral for part in expression.args for integral in _outermost_integrals(part)]


def _quadrature(integral, point):
    """Numerically, so that the printed integrand is tested and not our integrator."""
    (variable, low, high), *outer = integral.limits
    if outer or integral.function.has(Integral):
        return integral.doit().subs(point)
    with mpmath.workdps(25):
        ends = [precise(limit, point) for limit in (low, high)]
        value = mpmath.quad(
            lambda t: precise(integral.function, point | {variable: Float(t, 25)}, 25), ends, maxdegree=4
        )
        size = abs(
            precise(integral.function, point | {variable: Float((2 * ends[0] + 3 * ends[1]) / 5, 25)})
            * (ends[1] - ends[0])
        )
    return Float(value.real, 25) if abs(value) > 1e-15 * size else Rational(0)


def _size(expression, point):
    """What the value would be if no terms cancelled."""
    if expression.is_Add:
        return sum(_size(term, point) for term in expression.args)
    if expression.is_Mul:
        return mpmath.fprod(_size(factor, point) for factor in expression.args)
    return abs(precise(expression, point))
