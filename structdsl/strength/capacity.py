"""The strength of a real column: first yield by Perry and Robertson, and inelastic buckling by the tangent modulus."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import mpmath
from sympy import Expr, Float, Symbol, pi, sqrt

from structdsl.algebra.numeric import precise
from structdsl.algebra.roots import real_roots
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import Diagnostic, InputError, Span
from structdsl.general.implicit import Condition, ImplicitRoot, Point
from structdsl.model.results import Result, Value
from structdsl.model.section import ThinSection
from structdsl.model.strength import PerryCapacity, TangentCapacity, ThinWalledCritical
from structdsl.model.structure import Structure
from structdsl.model.units import FORCE
from structdsl.strength.decimals import readable
from structdsl.strength.struts import RIGIDITY, Elastic, item_of, thrust_alone
from structdsl.strength.twisting import least_mode

_SMALL_STRAIN = 1e-7
_STEP, _MOST_STEPS, _FIRST_HALVINGS = 1.2, 400, 8


@dataclass(frozen=True)
class Capacity(Result):
    """`structure` is the column under the thrust `load` alone."""

    structure: Structure
    load: Symbol
    elastic: Elastic
    area: Expr
    second_moment: Expr
    warnings: tuple[Diagnostic, ...]


@dataclass(frozen=True)
class PerryResult(Capacity):
    modulus: Expr
    yield_stress: Expr
    euler: Expr
    slenderness: Expr
    eta: Expr


@dataclass(frozen=True)
class TangentResult(Capacity):
    """`compliance` is the slope of strain against stress."""

    compliance: Expr


def perry_stress(yield_stress: Expr, euler_stress: Expr, eta: Expr) -> Expr:
    """The lesser root of (fy − σ)(σE − σ) = η σ σE."""
    mean = (yield_stress + (1 + eta) * euler_stress) / 2
    return mean - sqrt(mean**2 - yield_stress * euler_stress)


def perry(structure: Structure, query: PerryCapacity, signs: Signs, span: Span) -> PerryResult:
    column, load = thrust_alone(structure, signs, span)
    fy, area, modulus, second = (item_of(structure, key, "Perry's formula", span) for key in ("fy", "A", "E", "I"))
    elastic = Elastic(column, load, signs, span)
    euler = elastic.critical(modulus * second)
    slenderness = pi * sqrt(modulus * area / euler)
    eta = query.eta.xreplace({query.slenderness: slenderness})
    if not eta.has(ImplicitRoot) and signs.sign(eta) == -1:
        hint = "for a stocky column, which reaches its squash load, write `with eta = 0`"
        raise InputError.at(span, "`eta` factors the bow, and is negative at this column's slenderness", hint)
    capacity = readable(perry_stress(area * fy, euler, eta), signs.assumptions)
    return PerryResult(
        (Value(capacity, FORCE),),
        column,
        load,
        elastic,
        area,
        second,
        _cautions(elastic),
        modulus,
        fy,
        euler,
        slenderness,
        eta,
    )


def tangent_modulus(structure: Structure, query: TangentCapacity, signs: Signs, span: Span) -> TangentResult:
    column, load = thrust_alone(structure, signs, span)
    area, second = (item_of(structure, key, "the tangent-modulus load", span) for key in "AI")
    elastic, stress = Elastic(column, load, signs, span), query.stress
    compliance = query.strain.diff(stress)
    resisted = elastic.at().critical.xreplace({RIGIDITY: second / compliance}) / area
    symbols = tuple(sorted((resisted.free_symbols | query.strain.free_symbols) - {stress}, key=str))

    def find(point: Point, digits: int) -> Any:
        with mpmath.workdps(digits + 10):
            law = partial(_function, stress=stress, point=point, digits=digits + 10)
            return buckling_stress(law(query.strain), law(compliance), law(resisted), digits) * precise(
                area, point, digits + 10
            )

    if not mpmath.isfinite(find(signs.sample(symbols), 6)):
        message = "the strain must grow with the stress, from the start and until the column buckles"
        raise InputError.at(span, message, "write, for example, `with strain = stress/E + 0.002 (stress/fy)^10`")
    right = (area * resisted).xreplace({stress: load / area})
    factors = () if right.has(ImplicitRoot) else (right - load,)
    condition = Condition(load, symbols, find, factors, ((load, right),) * len(factors))
    written = set(symbols) - {given.symbol for given in signs.assumptions.givens if given.made_up}
    if not right.has(load):
        capacity = right if right.has(ImplicitRoot) else tidy(right, signs)
    elif not written:
        capacity = Float(condition.at(signs.values, 25), 20)
    else:
        capacity = _closed_form(condition, signs) or ImplicitRoot.of(condition, "P_t")
    value = Value(readable(capacity, signs.assumptions), FORCE)
    return TangentResult((value,), column, load, elastic, area, second, _cautions(elastic), compliance)


def _cautions(elastic: Elastic) -> tuple[Diagnostic, ...]:
    """Both methods are for bending, and a thin-walled column may twist first."""
    column, make = elastic.structure, elastic.structure.members[0].make
    is_upright = len({node.position[0] for node in column.nodes}) == 1
    if not (isinstance(make.section, ThinSection) and is_upright):
        return ()
    try:
        modes = least_mode(column, ThinWalledCritical(elastic.load, FORCE), elastic.signs, elastic.span).least
    except InputError:  # as without G: whether it twists first cannot be told
        modes = ()
    if modes and not any(mode.twists for mode in modes):
        return ()
    verb = "twists" if len(modes) == 1 else "may twist"
    message = f"this is the strength in bending, and the column {verb} at a lower elastic load"
    return (Diagnostic(elastic.span, message, ("`critical P`, with `G` given, says which mode governs",), "warning"),)


def _closed_form(condition: Condition, signs: Signs) -> Expr | None:
    point = signs.sample(condition.symbols)
    roots = (root for factor in condition.factors for root in real_roots(factor, condition.unknown, signs) or ())
    return next((root for root in roots if abs(precise(root, point) / condition.at(point, 16) - 1) < 1e-12), None)


Law = Callable[[Any], Any]


def _function(law: Expr, stress: Symbol, point: Point, digits: int) -> Law:
    def at(value: Any) -> Any:
        found = precise(law, {**point, stress: Float(value, digits)}, digits)
        return found if isinstance(found, mpmath.mpf) else mpmath.nan

    return at


def buckling_stress(strain: Law, compliance: Law, resisted: Law, digits: int) -> Any:
    """The least stress that reaches `resisted`, or at which the law ends. NaN if the strain does not grow."""
    low = least = mpmath.mpf("1e-15")

    def stands(stress: Any) -> bool:
        return bool(compliance(stress) > 0 and strain(stress) >= strain(low) and stress < resisted(stress))

    def is_elastic(stress: Any) -> bool:
        return bool(
            strain(stress) - strain(least) < _SMALL_STRAIN or abs(compliance(stress) / compliance(least) - 1) < 0.01
        )

    if not stands(low):
        return mpmath.nan
    for step in (1000, 4, _STEP):
        for _ in range(_MOST_STEPS):
            if (step > _STEP and not is_elastic(low * step)) or not stands(low * step):
                break
            low *= step
    high = low * _STEP
    if stands(high):
        return mpmath.nan
    for halvings in range(math.ceil(digits * math.log2(10))):
        # Where the law is smooth, false position finishes far sooner.
        if halvings == _FIRST_HALVINGS and abs(resisted(high) / resisted(low) - 1) < 0.1 and resisted(high) <= high:
            return mpmath.findroot(
                lambda at: resisted(at) / at - 1, (low, high), "anderson", tol=10.0**-digits, verify=False
            )
        middle = (low + high) / 2
        low, high = (middle, high) if stands(middle) else (low, middle)
    return mpmath.nan if compliance(high) <= 0 else low
