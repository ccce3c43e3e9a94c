"""Lengths of member with no jump in them, and the general solution on each.

The deflection v is towards the side that a positive moment stretches: downwards, on a beam that runs to the right.
It is the bow v₀ and the movement u together, and EI u'''' + P v'' + k u = q.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from sympy import Add, Dummy, Expr, Poly, S, Symbol, cos, cosh, exp, sin, sinh, sqrt
from sympy.simplify.fu import TR8

from structdsl.algebra.signs import Signs
from structdsl.errors import InputError
from structdsl.model.geometry import Vector, X
from structdsl.model.structure import DistributedLoad, Heat, Member
from structdsl.stability.segments import Segment, component
from structdsl.statics.loading import Loading, extent, in_order, order
from structdsl.strength.rates import Rate, Rates

_SQUARE_OF_DERIVATIVE = {sin: -1, cos: -1, sinh: 1, cosh: 1, exp: 1}


class Theory(Enum):
    """The shape on which the axial force acts."""

    DEFLECTED = "second order"
    BOWED = "first order, with the bow"
    STRAIGHT = "first order"


@dataclass(frozen=True)
class Span:
    """Its laws are functions of x from its own start. `couple` is clockwise, and `pull` acts along it.

    `EI` is None if it does not bend. `thrust` is positive in compression, and `curvature` is that of heat.
    """

    member: Member
    length: Expr
    EI: Expr | None
    thrust: Expr
    foundation: Expr
    load: Expr
    couple: Expr
    pull: Expr
    bow: Expr
    curvature: Expr

    def reversed(self) -> Span:
        laws = (self.load, self.couple, self.pull, self.bow, self.curvature)
        load, couple, pull, bow, curvature = (law.xreplace({X: self.length - X}) for law in laws)
        return replace(self, load=-load, couple=couple, pull=-pull, bow=-bow, curvature=-curvature)

    def runs_into(self, other: Span, signs: Signs) -> bool:
        """Whether the same laws hold in the span that follows it."""
        laws = ("thrust", "foundation", "load", "couple", "bow", "curvature")
        gaps = (getattr(self, law).xreplace({X: X + self.length}) - getattr(other, law) for law in laws)
        return self.EI == other.EI and all(map(signs.is_zero, gaps))


class State(NamedTuple):
    """`movement` and `slope` leave out the bow. `force` is the shear at right angles to the original axis."""

    movement: Expr
    slope: Expr
    moment: Expr
    force: Expr

    def at(self, x: Expr) -> State:
        return State(*(part.xreplace({X: x}) for part in self))


@dataclass(frozen=True, eq=False)
class Wave:
    """The general solution on a span. `rates` are the multiples of x in its sines."""

    span: Span
    constants: tuple[Symbol, ...]
    rates: tuple[Expr, ...]
    state: State


@dataclass(frozen=True, eq=False)
class Part:
    """The stretch of a member from `start` to `end`. `local` is the wave's x, in terms of the member's own.

    `axis` is the way that the wave's x runs, and `along` is the movement that way, in terms of the wave's x.
    """

    member: str
    start: Expr
    end: Expr
    wave: Wave
    local: Expr
    axis: Vector
    along: Expr = S.Zero


def side_of(axis: Vector) -> Vector:
    return axis[1], -axis[0], S.Zero


def spans_of(loading: Loading, segments: Sequence[Segment]) -> Iterator[tuple[Expr, Span]]:
    """Those of one member, each with its start. A thrust that varies is left in the member's own x."""
    member, axis, signs = segments[0].member, segments[0].axis, loading.system.signs
    loads = loading.on_members.get(member.name, [])
    ends = [(S.Zero, member.span), (member.length, member.span)]
    stations = in_order(signs, [*ends, *((place, load.span) for load in loads for place in extent(load))])
    bow = -Add(*(bow.shape for bow in loading.system.structure.bows if bow.member == member.name))
    heat = Add(*(h.alpha * h.gradient for h in loading.strains.get(member.name, []) if isinstance(h, Heat)))
    if member.EI is not None and member.EI.has(X):
        message = f"the EI of {member.name} varies along it, and its differential equation is solved only for one EI"
        raise InputError.at(member.span, message, "divide it into several members, each with one EI")
    for start, end in pairwise(stations):
        segment = next(s for s in reversed(segments) if order(signs, s.start, start, member.span) <= 0)
        acting = [
            load
            for load in loads
            if isinstance(load, DistributedLoad)
            and order(signs, load.start, start, load.span) <= 0 < order(signs, load.end, start, load.span)
        ]
        across, pull = (
            Add(*(w.magnitude * component(w.direction, way) for w in acting if not w.direction.rotational))
            for way in (side_of(axis), axis)
        )
        couple = -Add(*(w.magnitude * w.direction.vector[2] for w in acting if w.direction.rotational))
        laws = (law.xreplace({X: X + start}) for law in (across, couple, pull, bow, heat))
        rigidity = None if member.is_bar else member.EI
        yield start, Span(member, end - start, rigidity, segment.thrust, segment.foundation, *laws)


def general_solution(span: Span, rates: Rates, signs: Signs, theory: Theory) -> Wave:
    constants = tuple(Dummy("C") for _ in range(4))
    thrust = span.thrust if theory is Theory.DEFLECTED else S.Zero
    leaning = S.Zero if theory is Theory.STRAIGHT else span.thrust * span.bow.diff(X)
    forcing = span.load - span.couple.diff(X) - leaning.diff(X)
    if span.EI is None:  # its other two constants are those of its moment
        movement, own = constants[0] * X + constants[1], ()
        particular = _particular(span.foundation * movement - forcing, (S.Zero, S.One, S.Zero), span)
        moment = constants[2] * X + constants[3] + particular
    else:
        shapes, own, (rigidity, thrust, bed) = _shapes(span.EI, thrust, span, rates, signs)
        movement = Add(*(c * shape for c, shape in zip(constants, shapes, strict=True)))
        movement += _particular(forcing, (bed, thrust, rigidity), span)
        moment = -rigidity * (movement.diff(X, 2) + span.curvature)
    slope = movement.diff(X)
    return Wave(
        span, constants, own, State(movement, slope, moment, moment.diff(X) - thrust * slope - leaning - span.couple)
    )


def _shapes(
    rigidity: Expr, thrust: Expr, span: Span, rates: Rates, signs: Signs
) -> tuple[tuple[Expr, ...], tuple[Expr, ...], tuple[Expr, Expr, Expr]]:
    """The four solutions with no load and their rates; and EI, P and k, with those rates in the place of some."""
    bed, where = span.foundation, span.member.span
    sign = order(signs, thrust, S.Zero, where)
    odd, even = (sin, cos) if sign > 0 else (sinh, cosh)
    if bed == 0 and sign == 0:
        return (X**3, X**2, X, S.One), (), (rigidity, S.Zero, bed)
    if bed == 0:
        a = rates.of(Rate(sign * thrust / rigidity, circular=sign > 0))
        return (odd(a * X), even(a * X), X, S.One), (a,), (sign * thrust / a**2, thrust, bed)
    excess = signs.compare(sign * thrust, 2 * sqrt(bed * rigidity), where) if sign else -1
    if excess == 0:
        message = "the axial force is exactly 2√(kEI), where the solution on a foundation changes its form"
        raise InputError.at(where, message, "change the load very slightly")
    if excess > 0:
        mean, gap = sign * thrust / (2 * rigidity), sqrt(thrust**2 / (4 * rigidity**2) - bed / rigidity)
        a, b = (rates.of(Rate(mean + side * gap, sign > 0, True)) for side in (-1, 1))
        rigidity = bed / (a * b) ** 2
        shapes = tuple(kind(rate * X) for rate in (a, b) for kind in (odd, even))
        return shapes, (a, b), (rigidity, sign * rigidity * (a**2 + b**2), bed)
    mean, gap = sqrt(bed / (4 * rigidity)), thrust / (4 * rigidity)
    a = rates.of(Rate(mean - gap, False, True))
    b = rates.of(Rate(mean + gap, True, True, twin=None if sign else a))
    rigidity = bed / (a**2 + b**2) ** 2
    shapes = tuple(first(a * X) * second(b * X) for first in (sinh, cosh) for second in (sin, cos))
    return shapes, (a, b), (rigidity, 2 * rigidity * (b**2 - a**2), bed)


def _particular(forcing: Expr, weights: tuple[Expr, Expr, Expr], span: Span) -> Expr:
    """A solution u of a u + b u'' + c u'''' = forcing, where `weights` are a, b and c."""
    sizes: dict[Expr, Expr] = {}
    waves = {call: Dummy() for call in forcing.atoms(*_SQUARE_OF_DERIVATIVE) if call.has(X)}
    expanded = forcing.xreplace(waves).expand().xreplace({dummy: call for call, dummy in waves.items()})
    for term in Add.make_args(expanded):
        size, shape = term.as_independent(X, as_Add=False)
        for single in Add.make_args(shape if shape.func in _SQUARE_OF_DERIVATIVE else TR8(shape)):
            number, wave = single.as_independent(X, as_Add=False)
            sizes[wave] = sizes.get(wave, S.Zero) + size * number
    return Add(*(size * _response(shape, weights, span) for shape, size in sizes.items() if size != 0))


def _response(shape: Expr, weights: tuple[Expr, Expr, Expr], span: Span) -> Expr:
    if shape.func in _SQUARE_OF_DERIVATIVE and not (rate := shape.args[0].diff(X)).has(X):
        square = _SQUARE_OF_DERIVATIVE[shape.func] * rate**2
        return shape / Add(*(weight * square**n for n, weight in enumerate(weights)))
    if not shape.is_polynomial(X):
        message = f"the differential equation has no closed solution for the load or the bow on {span.member.name}"
        raise InputError.at(span.member.span, message, "write it as a sum of powers of x, sines and exponentials")
    # The lowest derivative is integrated, and the higher ones correct it until nothing is left.
    lowest = next(n for n, weight in enumerate(weights) if weight != 0)
    total, left = S.Zero, Poly(shape, X).as_expr()
    while left != 0:
        step = Poly(left, X).integrate((X, 2 * lowest)).as_expr() / weights[lowest]
        total += step
        left = -Add(*(weights[n] * step.diff(X, 2 * n) for n in range(lowest + 1, 3))).expand()
    return total
