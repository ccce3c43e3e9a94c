"""Gives a root the best form that holds for all values: a formula, a number times symbols, or else its equation."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import mpmath
from sympy import Dummy, Expr, Float, Min, Mul, Rational, S, Symbol, atan, pi, sqrt

from structdsl.algebra.numeric import floats, precise
from structdsl.algebra.roots import real_roots
from structdsl.algebra.sampling import Region
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.general.implicit import Condition, ImplicitRoot, Point, implicit_roots, vanishes_at
from structdsl.model.problem import Assumptions
from structdsl.model.rewriting import substituted

_REACHES = (Rational(1, 10**4), Rational(1, 30), Rational(30), Rational(10**4))
_WANDERS = 8
_SURVEY_DIGITS = 16
_SAME = 1e-9
_EXACT = 1e-26
_MOST_FORMS = 3


def survey(condition: Condition, signs: Signs) -> Iterator[tuple[Point, Any]]:
    """The root at points all over the region that the assumptions allow, whatever the `given` values."""
    symbols, positive = condition.symbols, signs.assumptions.positive
    general, region = Signs(Assumptions(positive)), Region(positive)
    centre = signs.generic_sample({*symbols, *region.symbols})
    points = [centre, signs.sample(centre)]
    if condition.factors:  # a load with no equation is slow to find, and changes smoothly
        points += [{s: Rational(f"{v:.6g}") for s, v in at.items()} for at in general.spread(centre, _WANDERS)]
    reaches = _REACHES if condition.factors else _REACHES[1:3]
    points += [centre | {symbol: centre[symbol] * reach} for symbol in symbols for reach in reaches]
    for point in points:
        if region.clearance(floats(point)) > 0 and mpmath.isfinite(root := condition.at(point, _SURVEY_DIGITS)):
            yield point, root


def simplest(condition: Condition, name: str, signs: Signs) -> Expr:
    """Where the mode changes with the symbols and each mode has a formula, it is the least of those."""
    forms: list[Expr] = []
    found = []
    for point, root in survey(condition, signs):
        found.append((point, root))
        if any(_agrees(form, point, root) for form in forms):
            continue
        form = next(_formulas(condition, point, signs), None) if len(forms) < _MOST_FORMS else None
        if form is None:
            return ImplicitRoot.of(condition, name)
        forms.append(form)
    if not forms or not all(_agrees(Min(*forms, evaluate=False), point, root) for point, root in found):
        return ImplicitRoot.of(condition, name)
    return forms[0] if len(forms) == 1 else Min(*forms)


def with_numbers(expression: Expr) -> Expr:
    """Each root whose symbols all have values becomes a number: an exact one, if those values give it a closed form."""
    roots = [root for root in implicit_roots(expression) if not root.free_symbols]
    return expression.xreplace({root: _number(root) for root in roots})


def restated(root: ImplicitRoot, signs: Signs) -> Expr:
    """The best form of a root in which some symbols have been replaced."""
    old, values = root.condition, root.arguments

    def find(point: Point, digits: int) -> Any:
        return old.at({symbol: value.xreplace(point) for symbol, value in values.items()}, digits)

    factors, shown, measures = substituted((old.factors, old.shown, old.measures), values)
    symbols = tuple(sorted(root.free_symbols, key=str))
    return simplest(Condition(old.unknown, symbols, find, factors, shown, measures), root.name + "'", signs)


def _number(root: ImplicitRoot) -> Expr:
    point = root.arguments
    exact = (form.xreplace(point) for form in _exact_formulas(root.condition, point, Signs()))
    return next((form for form in exact if not form.has(Float)), root.evalf(20))


def _agrees(form: Expr, point: Point, root: Any) -> bool:
    return bool(abs(precise(form, point, 30) - root) <= _SAME * root)


def _formulas(condition: Condition, point: Point, signs: Signs) -> Iterator[Expr]:
    """Those that give the root at the point and also near it."""
    root = condition.at(point)
    near = {s: point[s] * (1 + Rational(index + 1, 97) ** 2) for index, s in enumerate(condition.symbols)}
    candidates = _exact_formulas(condition, point, signs), _numerical_formulas(condition, point, near, root)
    for form in (form for forms in candidates for form in forms):
        if _agrees(form, point, root) and _agrees(form, near, condition.at(near, _SURVEY_DIGITS)):
            yield form


def _exact_formulas(condition: Condition, point: Point, signs: Signs) -> Iterator[Expr]:
    unknown, root = condition.unknown, condition.at(point)
    if not mpmath.isfinite(root):
        return
    for measure in condition.measures:
        angle = _known_angle(precise(measure, {**point, unknown: Float(root, 40)}))
        if angle is not None and (form := _where(measure, unknown, angle, signs)) is not None:
            yield form
    for factor in condition.factors:
        if factor.is_rational_function(unknown) and vanishes_at(factor, unknown, root, point):
            yield from (form for form in real_roots(factor, unknown, signs) or () if _agrees(form, point, root))


def _numerical_formulas(condition: Condition, point: Point, near: Point, root: Any) -> Iterator[Expr]:
    figures, number = 20, Dummy(positive=True)
    for measure in condition.measures:
        value = precise(measure, {**point, condition.unknown: Float(root, 40)})
        if isinstance(value, mpmath.mpf) and (form := _where(measure, condition.unknown, number, Signs())) is not None:
            yield _with_decimal(form, number, Float(value, figures))
    if (powers := exponents(condition, point)) and all(power is not None for power in powers.values()):
        group = Mul(*(symbol**power for symbol, power in powers.items()))
        with mpmath.workdps(40):
            size = root / precise(group, point)
            exact = simple_fraction(size, 1000, _EXACT)
        yield (exact or Float(size, figures)) * group


def _with_decimal(form: Expr, number: Symbol, value: Expr) -> Expr:
    """The decimal takes in the other numbers of its term."""
    others, term = form.as_independent(number, as_Add=True)
    constant, rest = term.as_independent(*term.free_symbols - {number}, as_Add=False)
    return others + constant.xreplace({number: value}).evalf(20) * rest


def slopes(condition: Condition, point: Point) -> dict[Symbol, float]:
    """d log(root)/d log(symbol), for each symbol."""
    step = Rational(1, 10**4)
    with mpmath.workdps(30):
        return {
            symbol: float(
                mpmath.log(
                    condition.at({**point, symbol: point[symbol] * (1 + step)}, _SURVEY_DIGITS)
                    / condition.at({**point, symbol: point[symbol] / (1 + step)}, _SURVEY_DIGITS)
                )
                / (2 * mpmath.log(1 + step))
            )
            for symbol in condition.symbols
        }


def exponents(condition: Condition, point: Point) -> dict[Symbol, Expr | None]:
    return {symbol: simple_fraction(slope, 12, 1e-7) for symbol, slope in slopes(condition, point).items()}


def simple_fraction(value: Any, largest: int, tolerance: float) -> Expr | None:
    if not mpmath.isfinite(value) or abs(value) > 1e6:
        return None
    guess = Fraction(float(value)).limit_denominator(largest)
    is_close = abs(value * guess.denominator - guess.numerator) <= tolerance * guess.denominator
    return Rational(guess.numerator, guess.denominator) if is_close else None


def _where(measure: Expr, unknown: Symbol, value: Expr, signs: Signs) -> Expr | None:
    """The unknown at which the measure has the value, if its square is linear in the unknown."""
    square = (measure**2).expand()
    rate = square.diff(unknown)
    if rate == 0 or rate.has(unknown):
        return None
    return tidy(value**2 / rate, signs) - tidy(square.xreplace({unknown: S.Zero}) / rate, signs)


def _known_angle(angle: Any) -> Expr | None:
    """A fraction of π, or an angle whose tangent, or that of its half, is the root of a fraction."""
    if not isinstance(angle, mpmath.mpf) or not angle > 1e-3:
        return None
    with mpmath.workdps(40):
        if turns := simple_fraction(angle / mpmath.pi, 60, _EXACT):
            return turns * pi
        for parts in (2, 1):
            tangent = mpmath.tan(angle / parts)
            if square := simple_fraction(tangent**2, 500, _EXACT):
                whole = int(mpmath.nint(angle / parts / mpmath.pi))
                return parts * (whole * pi + int(mpmath.sign(tangent)) * atan(sqrt(square)))
    return None
