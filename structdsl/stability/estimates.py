"""Rayleigh's, Ritz's and Timoshenko's estimates of the critical load of a column."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import mpmath
from sympy import Expr, Poly, S, Symbol, nfloat

from structdsl.algebra.calculus import derivative
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import cleaned
from structdsl.algebra.numeric import precise
from structdsl.algebra.roots import polynomial_factors, real_roots
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import Terms
from structdsl.errors import InputError, Span
from structdsl.general.closed_forms import simplest
from structdsl.general.implicit import Condition, ImplicitRoot, Point
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import symbols_in
from structdsl.model.stability import EnergyEstimate
from structdsl.stability.buckling import Buckling
from structdsl.stability.column import Column
from structdsl.stability.determinants import determinant
from structdsl.stability.integrals import Integrals, Term
from structdsl.stability.moments import Moments, Unbalanced
from structdsl.stability.trials import shapes_for

_LONGEST_SOLVED = 45

Energy = dict[tuple[int, int], list[Term]]
"""Twice an energy, as a quadratic form: the terms of each pair of shapes, the first not after the second."""


@dataclass(frozen=True)
class EstimateResult(Result):
    """`stored` is the strain energy and `work` that of the loads. The estimate is where `polynomial` is zero.

    Timoshenko's estimate has the `moments` of each shape.
    """

    buckling: Buckling
    column: Column
    shapes: tuple[Expr, ...]
    stored: Energy
    work: Energy
    polynomial: Expr
    integrals: Integrals
    moments: tuple[Moments, ...] = ()


def estimate(buckling: Buckling, query: EnergyEstimate, span: Span) -> EstimateResult:
    column = buckling.column
    if column is None:
        message = "an energy estimate is for a single straight column, and this is a frame"
        raise InputError.at(span, message, f"ask for `critical {query.load} by stability functions`")
    separate = symbols_in((buckling.structure.springs, buckling.structure.foundations, buckling.structure.hinges))
    separate |= symbols_in(buckling.structure.loads) - symbols_in(buckling.structure.nodes)
    tidy = Tidier(buckling.tidy.field, {*separate, query.load})
    integrals, shapes = Integrals(tidy, span), shapes_for(query.trial, column, tidy, span)
    bent = [tidy.field(shape) for shape in shapes]
    pairs = list(combinations_with_replacement(range(len(bent)), 2))
    moments = _moments(column, bent, integrals, span) if query.from_moment else []
    stored = {
        (i, j): list(
            _from_moments(moments[i], moments[j], integrals)
            if moments
            else _from_curvature(column, bent[i], bent[j], integrals)
        )
        for i, j in pairs
    }
    slopes, loaded = list(map(derivative, bent)), [each for each in column.lengths if each.thrust != 0]
    work = {(i, j): [integrals.term(each, each.thrust, slopes[i], slopes[j]) for each in loaded] for i, j in pairs}
    equation = _equation(stored, work, len(bent), tidy)
    value = _critical(equation, query, len(bent), buckling, integrals, span)
    parts = tuple(shapes), stored, work, _polynomial(equation, query.load, integrals), integrals, tuple(moments)
    return EstimateResult((Value(value, query.dimension),), buckling, column, *parts)


def total_of(energy: Energy, i: int, j: int, tidy: Tidier) -> Exact:
    return tidy.field.sum(term.value for term in energy[min(i, j), max(i, j)]).reduced()


def _from_curvature(column: Column, first: Exact, second: Exact, integrals: Integrals) -> Iterator[Term]:
    slopes = derivative(first), derivative(second)
    for each in column.lengths:
        if each.EI is not None:
            yield integrals.term(each, each.EI, *map(derivative, slopes))
    yield from (integrals.term(each, each.foundation, first, second) for each in column.lengths if each.foundation != 0)
    for index, station in enumerate(column.stations):
        if station.spring != 0 and not station.holds_deflection:
            yield integrals.term(station, station.spring, first, second)
        # A smooth shape opens a hinge only where the joint itself is held.
        hinges = [station.hinges[side] for _, side in column.beside(index)]
        joint = station.rotational_spring if any(hinge != 0 for hinge in hinges) else S.Zero
        if turning := sum(filter(None, hinges), S.Zero) if station.holds_rotation else joint:
            yield integrals.term(station, turning, *slopes)


def _moments(column: Column, bent: Sequence[Exact], integrals: Integrals, span: Span) -> list[Moments]:
    try:
        return [Moments(column, bent, shape, integrals) for shape in bent]
    except Unbalanced:
        message = "with the foundation pushing back in this shape the column is not in equilibrium, so it has no moment"
        raise InputError.at(span, message, "use `by rayleigh`, or add the shapes `1` and `x`") from None


def _from_moments(first: Moments, second: Moments, integrals: Integrals) -> Iterator[Term]:
    for carried, one, other in zip(first.carried, first.actions, second.actions, strict=True):
        yield integrals.term(carried.place, carried.flexibility, one, other)


def _equation(stored: Energy, work: Energy, size: int, tidy: Tidier) -> Exact:
    rows = [
        cleaned({j: total_of(stored, i, j, tidy) - total_of(work, i, j, tidy) for j in range(size)})
        for i in range(size)
    ]
    return determinant(tidy.field, rows, range(size)).reduced()


def _polynomial(equation: Exact, load: Symbol, integrals: Integrals) -> Expr:
    """In falling powers of the load, without a common factor."""
    field = integrals.field
    whole = field.whole(equation.numerator / equation.numerator.term_content())
    powers = Poly(whole.expression.as_content_primitive()[1], load)
    lead = powers.LC() if integrals.is_numerical else (-1 if powers.LC().could_extract_minus_sign() else 1)
    return Terms(*(integrals.written(field(size / lead)) * load**power for (power,), size in powers.terms()))


def _critical(
    equation: Exact, query: EnergyEstimate, size: int, buckling: Buckling, integrals: Integrals, span: Span
) -> Expr:
    load, signs, field = query.load, buckling.signs, integrals.field
    if not equation:
        message = "these shapes are not independent: one is a combination of the others"
        raise InputError.at(span, message if size > 1 else "this shape does not bend the column", "leave it out")
    whole = field.to_sympy(equation.numerator)
    factors = [factor for factor in polynomial_factors(whole, load, signs) or () if factor.TC() != 0]
    has_fixed_loads = any(segment.thrust.xreplace({load: S.Zero}) != 0 for segment in buckling.segments)
    if query.from_moment and has_fixed_loads and size > 1:
        message = f"with axial loads that do not contain {load}, Timoshenko's estimate takes one shape only"
        raise InputError.at(span, message, "use `by rayleigh` for several")
    symbols = tuple(sorted(whole.free_symbols - {load}, key=str))
    # The energy from the moment is quadratic in the load, and the lesser root is where the thrusts cancel.
    pick = max if query.from_moment and has_fixed_loads else min
    condition = Condition(load, symbols, _finder(factors, pick))
    point = next((at for at in _points(buckling, symbols) if mpmath.isfinite(condition.at(at))), None)
    if point is None:
        message = f"in this shape no positive {load} does enough work in compression to buckle the column"
        raise InputError.at(span, message, "choose a shape that bends the compressed part most")
    value = _formula(factors, condition, point, signs) if size == 1 else None
    if value is None:
        written = tuple(factor.as_expr() for factor in factors)
        shown = tuple((factor, S.Zero) for factor in written)
        condition, name = Condition(load, symbols, condition.at, written, shown), f"{load.name}_R"
        # The formula for the root of a long quadratic says less than the quadratic does.
        is_long = any(factor.degree() > 1 and length(factor.as_expr()) > _LONGEST_SOLVED for factor in factors)
        return ImplicitRoot.of(condition, name) if is_long else simplest(condition, name, signs)
    return integrals.tidy.of(nfloat(value, 20) if integrals.is_numerical else value)


def _points(buckling: Buckling, symbols: Sequence[Symbol]) -> Iterator[Point]:
    sample = {s: S.One if s.is_integer else value for s, value in buckling.signs.sample(symbols).items()}
    return ({**sample, **point} for point in buckling.usable_points())


def _formula(factors: Sequence[Poly], condition: Condition, point: Point, signs: Signs) -> Expr | None:
    roots = (root for factor in factors for root in real_roots(factor.as_expr(), factor.gen, signs) or ())
    return next((root for root in roots if abs(precise(root, point) / condition.at(point) - 1) < 1e-12), None)


def _finder(factors: Sequence[Poly], pick: Callable[..., Any]) -> Callable[[Point, int], Any]:
    def find(point: Point, digits: int) -> Any:
        with mpmath.workdps(digits + 30):
            roots = []
            for factor in factors:
                sizes = [precise(size, point, digits + 30) for size in factor.all_coeffs()]
                sizes = sizes[next((i for i, size in enumerate(sizes) if size), 0) :]
                scale = abs(sizes[-1] / sizes[0]) ** (mpmath.mpf(1) / max(len(sizes) - 1, 1)) or 1
                scaled = [size / scale**power for power, size in enumerate(sizes)]
                roots += [scale * root for root in mpmath.polyroots(scaled, maxsteps=500, extraprec=300)]
            return pick((root.real for root in roots if abs(root.imag) < 1e-20 * root.real), default=mpmath.nan)

    return find
