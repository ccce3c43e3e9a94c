"""The work of one state's forces on another's deformations: ∫Mm/EI and its relatives, term by term."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from sympy import Expr

from structdsl.algebra.calculus import Divergent, NoAntiderivative, integral
from structdsl.algebra.field import Exact
from structdsl.errors import InputError, Span
from structdsl.model.queries import Resultant
from structdsl.model.structure import Heat, Misfit
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import GroundForce, HingeCouple
from structdsl.statics.loading import order
from structdsl.statics.states import State


@dataclass(frozen=True, eq=False)
class MemberTerm:
    """∫ real·virtual/stiffness over a stretch. With a `cause`, `real` is its free strain and the stiffness is 1."""

    member: str
    component: Component
    start: Expr
    end: Expr
    real: Exact
    virtual: Exact
    stiffness: Exact
    value: Exact
    cause: Heat | Misfit | None = None


@dataclass(frozen=True, eq=False)
class SpringTerm:
    """real·virtual/stiffness"""

    real: Exact
    virtual: Exact
    stiffness: Exact
    value: Exact


@dataclass(frozen=True, eq=False)
class SettlementTerm:
    """−virtual·movement: a reaction does work on a support that moves."""

    virtual: Exact
    movement: Exact
    value: Exact


Term = MemberTerm | SpringTerm | SettlementTerm


@dataclass(frozen=True, eq=False)
class Work:
    terms: tuple[Term, ...]
    total: Exact


def work(real: State, virtual: State, span: Span | None = None) -> Work:
    """The movement of the real state along whatever unit action the virtual one carries."""
    terms: list[Term] = []
    for member in _in_member_order(virtual, virtual.stressed & (real.stressed | set(real.loading.strains))):
        for component in real.system.lines[member].components:
            if component.stiffness is not None and member in real.stressed:
                terms += _elastic_terms(real, virtual, member, component, component.stiffness, span)
            terms += _strain_terms(real, virtual, member, component)
    return _summed(real, [*terms, *_joint_terms(real, virtual)])


def stretching_work(real: State, virtual: State) -> Work:
    """EA times the work on the members that are taken not to stretch, if all had one large EA."""
    system = real.system
    terms: list[Term] = []
    for member in _in_member_order(virtual, virtual.stressed & real.stressed):
        for component in system.lines[member].components_of(Resultant.AXIAL):
            if component.stiffness is None:
                share = system.field.one / (2 if member in system.halved else 1)
                terms += _elastic_terms(real, virtual, member, component, share, None)
    return _summed(real, terms)


def _summed(state: State, terms: list[Term]) -> Work:
    return Work(tuple(terms), state.system.field.sum(term.value for term in terms).reduced())


def _in_member_order(state: State, members: set[str]) -> list[str]:
    return sorted(members, key=state.system.member_order.__getitem__)


def _elastic_terms(
    real: State, virtual: State, member: str, component: Component, stiffness: Exact, span: Span | None
) -> Iterator[MemberTerm]:
    signs, span = real.system.signs, span or real.system.lines[member].member.span
    acting = [piece for piece in virtual.pieces(member, component) if piece.function]
    for first, second in product(real.pieces(member, component) if acting else (), acting):
        start = first.start if order(signs, first.start, second.start, span) >= 0 else second.start
        end = first.end if order(signs, first.end, second.end, span) <= 0 else second.end
        if first.function and order(signs, start, end, span) < 0:
            value = _integral(real, member, first.function * second.function / stiffness, start, end)
            yield MemberTerm(member, component, start, end, first.function, second.function, stiffness, value)


def _strain_terms(real: State, virtual: State, member: str, component: Component) -> Iterator[MemberTerm]:
    one = real.system.field.one
    for cause in real.loading.strains.get(member, ()):
        strain = real.loading.free_strain(cause, component.resultant)
        for piece in virtual.pieces(member, component) if strain else ():
            if piece.function:
                value = _integral(real, member, strain * piece.function, piece.start, piece.end)
                yield MemberTerm(member, component, piece.start, piece.end, strain, piece.function, one, value, cause)


def _joint_terms(real: State, virtual: State) -> Iterator[Term]:
    for column, force in virtual.forces.items():
        if not isinstance(column, GroundForce | HingeCouple):
            continue
        spring = column.stiffness if isinstance(column, GroundForce) else column.hinge.stiffness
        if spring is not None and real.force(column):
            stiffness = real.system.field(spring)
            yield SpringTerm(real.force(column), force, stiffness, real.force(column) * force / stiffness)
        if isinstance(column, GroundForce) and (movement := real.loading.ground_movement(column)):
            yield SettlementTerm(force, movement, -force * movement)


def _integral(state: State, member: str, function: Exact, start: Expr, end: Expr) -> Exact:
    field = state.system.field
    try:
        return integral(function, field(start), field(end))
    except NoAntiderivative as error:
        raise failed_integral(error, state.system.lines[member].member.span) from error


def failed_integral(error: NoAntiderivative, span: Span) -> InputError:
    if isinstance(error, Divergent):
        return InputError.at(
            span,
            "the deflection or the slope is infinite, because the stiffness falls to zero where the action does not",
            "keep the stiffness above zero along the whole member, as in `EI = EI (1 - x/(2L))`",
        )
    return InputError.at(
        span,
        "the integrals along this member have no closed form",
        "use polynomials, sines or exponentials of x for loads, and a polynomial of x for a stiffness",
    )
