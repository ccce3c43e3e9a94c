"""The characteristic equation of either method, with the names that its printed form uses."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from sympy import Add, Dummy, Expr, Function, Mul, Poly, S, Symbol, pi, sift, tan

from structdsl.algebra.signs import Signs
from structdsl.algebra.written import Exactly, Factors, Named, Over, Raised, Terms
from structdsl.general.closed_forms import survey
from structdsl.general.implicit import Condition, vanishes_at
from structdsl.stability.equation import ColumnEquation
from structdsl.stability.functions import FrameStiffness, Group, Share, between_joints, stability_functions
from structdsl.stability.naming import numbered
from structdsl.stability.reduction import Sides


@dataclass(frozen=True)
class Characteristic:
    """The lowest root of any of `factors` is the critical load. Each is `shown` with the `names` for its symbols.

    The last few are those of the `members` that can buckle by themselves, between joints that do not move.
    """

    factors: tuple[Expr, ...]
    shown: tuple[Sides, ...]
    names: dict[Expr, Expr]
    members: tuple[Share, ...] = ()


@dataclass(frozen=True)
class GroupNames:
    ratio: Expr
    angle: Expr
    s: Expr
    c: Expr


def of_column(equation: ColumnEquation, taken: Collection[Symbol]) -> Characteristic:
    waves, names = equation.waves, {}
    for stem, others in (("alpha", ("mu", "lambda")), ("beta", ("gamma", "nu"))):
        rates = [rate for rate in waves.rates if waves.stems[rate] == stem]
        for rate, name in zip(rates, numbered((stem, *others), len(rates), taken), strict=True):
            names[rate] = Named(waves.rates[rate], name)
    factors, shown = [], []
    for factor in equation.factors:
        divisor = equation.divisor(factor)
        factors.append(equation.in_load(factor.expression / divisor))
        # An equation in several tangents loses a root where one is infinite and another zero.
        left, right = factor.short if len(_tangents(factor.short)) < 2 else (factor.expression, S.Zero)
        left, right = (left, right) if divisor == 1 else (Over(factor.expression, divisor), S.Zero)
        shown.append((left.xreplace(names), right.xreplace(names)))
    return Characteristic(tuple(factors), tuple(shown), names)


def group_names(frame: FrameStiffness, taken: Collection[Symbol]) -> dict[Group, GroupNames]:
    stems = (("rho", "eta"), ("u", "phi"), ("s", "S"), ("c", "C"))
    families = zip(*(numbered(choices, len(frame.groups), taken) for choices in stems), strict=True)
    found = {}
    for group, names in zip(frame.groups, families, strict=True):
        angle = Named(Raised(group.angle**2, S.Half), names[1])
        s, c = map(Named, stability_functions(angle, group.is_tension), names[2:])
        found[group] = GroupNames(Named(group.ratio, names[0]), angle, s, c)
    return found


def function_names(groups: dict[Group, GroupNames]) -> dict[Expr, Expr]:
    """s(1 − c²) keeps its usual form."""
    names: dict[Expr, Expr] = {}
    for group, own in groups.items():
        names |= {group.s: own.s, group.c: own.c, group.pinned: Factors(own.s, Terms(1, -(own.c**2)))}
    return names


def of_frame(frame: FrameStiffness, taken: Collection[Symbol], numerical: Condition, signs: Signs) -> Characteristic:
    groups = group_names(frame, taken)
    names = function_names(groups)
    factors = [frame.in_load(factor) for factor in frame.factors]
    shown = [(Exactly(_in_ratio(factor, frame, groups).xreplace(names)), S.Zero) for factor in frame.factors]
    # A member's own load is never below the frame's, so it matters only where the determinant misses the root.
    missed = [
        (point, root)
        for point, root in survey(numerical, signs)
        if not any(vanishes_at(factor, frame.load, root, point) for factor in factors)
    ]
    members = []
    for share, factor in frame.member_modes():
        if share.group and (share.is_isolated or any(vanishes_at(factor, frame.load, p, at) for at, p in missed)):
            members.append(share)
            factors.append(factor)
            shown.append((between_joints(groups[share.group].angle, len(share.pins)), S.Zero))
    return Characteristic(tuple(factors), tuple(shown), names, tuple(members))


def _in_ratio(factor: Expr, frame: FrameStiffness, groups: dict[Group, GroupNames]) -> Expr:
    """With the load as a multiple of Euler's, which leaves pure numbers."""
    field, load, ratio = frame.tidy.field, frame.load, Dummy(positive=True)
    scales = ((frame.tidy.of(load / group.load), own) for group, own in groups.items() if not group.is_tension)
    size, own = next(((size, own) for size, own in scales if not size.has(load)), (None, None))
    if size is not None and factor.has(load):
        numerator = field(factor.xreplace({load: pi**2 * ratio * size})).numerator
        factor = field.to_sympy(numerator / numerator.term_content()).as_content_primitive()[1]
    negative = sum(term.could_extract_minus_sign() for term in Add.make_args(factor))
    factor = -factor if 2 * negative > len(Add.make_args(factor)) else factor
    factor = factor.xreplace({group.sc: group.s * group.c for group in groups})
    outer = [ratio, *(group.pinned for group in groups), *(group.s for group in groups if factor.has(group.c))]
    factor = _collected(factor, [symbol for symbol in outer if factor.has(symbol)], frame)
    return factor.xreplace({ratio: own.ratio}) if own else factor


def _collected(factor: Expr, symbols: list[Symbol], frame: FrameStiffness) -> Expr:
    """In falling powers of the symbols, each with its coefficient factored."""
    if not symbols:
        return factor
    terms = []
    for powers, size in Poly(factor, *symbols).terms():
        parts = [symbol**power for symbol, power in zip(symbols, powers, strict=True) if power]
        brackets, plain = sift(Mul.make_args(frame.tidy.of(size)), lambda part: part.has(Add), binary=True)
        factors = [*[Mul(*plain)] * (Mul(*plain) != 1), *parts, *brackets]
        terms.append(Factors(*factors) if len(factors) > 1 else Mul(*factors))
    terms.sort(key=lambda term: (term.args[0] if isinstance(term, Factors) else term).could_extract_minus_sign())
    return Terms(*terms)


def _tangents(sides: Sides) -> set[Expr]:
    return {call for side in sides for call in side.atoms(Function) if isinstance(call, tan)}
