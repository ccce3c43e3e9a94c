"""Each member's share of a stiffness coefficient, and its fixed-end moments, in the forms that are learnt."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping

from sympy import Expr, Integral, S

from structdsl.algebra.calculus import integral, varies
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Form, cleaned, combination, substitute
from structdsl.algebra.vectors import Vec
from structdsl.algebra.written import Factors, Over, Raised, Terms, meaning
from structdsl.model.geometry import X
from structdsl.model.queries import Resultant
from structdsl.model.structure import DistributedLoad, Kind, PointLoad
from structdsl.statics.centrelines import Centreline, Component, Wrench
from structdsl.statics.places import end_cut
from structdsl.statics.stiffness_method import Element, StiffnessEquations
from structdsl.statics.unknowns import Coordinate
from structdsl.statics.virtual_work import MemberTerm, work
from structdsl.working.structures.subject import Subject
from structdsl.working.writer import times

_RESULTS = {
    "uniform": ("a uniform load", r"w\ell^2/12", r"w\ell^2/8"),
    "central": ("a central force", r"P\ell/8", r"3P\ell/16"),
    "point": ("a force (or each element of a spread load)", r"Pab^2/\ell^2", r"Pab(\ell + b)/(2\ell^2)"),
    "couple": ("a couple", r"Cb(b - 2a)/\ell^2", r"C(3b^2 - \ell^2)/(2\ell^2)"),
}


def is_prismatic(line: Centreline) -> bool:
    return not line.member.arc and not any(c.stiffness is not None and varies(c.stiffness) for c in line.components)


def share_terms(
    subject: Subject, equations: StiffnessEquations, element: Element, i: Coordinate, j: Coordinate
) -> list[Expr]:
    """Bending, twisting and stretching apart: 4EI/L, 12EI/L³, GJ/L, and EA/L times two cosines."""
    share = equations.shares[element].get(i, {}).get(j)
    if share is None:
        return []
    if not isinstance(element, str) or not is_prismatic(line := subject.system.lines[element]):
        return [subject.tidy(share)]
    terms = work(equations.state_for(i, [element]), equations.state_for(j, [element])).terms
    written = []
    for term in (term for term in terms if isinstance(term, MemberTerm) and term.value):
        bends = term.component.resultant is Resultant.MOMENT
        power = 1 + sum(not q.direction.rotational for q in (i, j)) * bends
        factor = (term.value * line.length**power / term.stiffness).reduced()
        axis = line.tangent if not bends else term.component.up
        geometry = [
            _imposed(equations, line, q, axis, term.component) for q in (i, j) if not (bends and q.direction.rotational)
        ]
        written.append(_standard(subject, factor, geometry, term.stiffness, line.member.length, power))
    return written


def relative_movement(equations: StiffnessEquations, line: Centreline, axis: Vec, turning: bool = False) -> Form:
    """The movement of a member's end along an axis, less that of its start."""
    system, member = equations.system, line.member
    wrench = Wrench(system.vector(), axis) if turning else Wrench(axis, system.vector())
    ends = (
        (system.applied(member.end, wrench, member.name), 1),
        (system.applied(member.start, wrench, member.name), -1),
    )
    return cleaned(substitute(combination(ends), equations.movements))


def end_action(equations: StiffnessEquations, member: str, node: str, component: Component) -> Form:
    """An action at a member's end, in the unknowns."""
    cut = end_cut(equations.system.structure.member(member), node)
    columns = equations.system.member_forces[member]
    keys = [q for q in equations.unknowns if any(q in equations.forces[column] for column in columns)]
    return cleaned({key: equations.state_for(key, [member]).action(cut, component) for key in (*keys, ONE)})


def end_sign(subject: Subject, member: str, node: str) -> int:
    """In a plane an end moment is anticlockwise on the member, which at its start is minus the bending moment."""
    return -1 if subject.kind is Kind.PLANE and node == subject.structure.member(member).start else 1


def fixed_end_terms(
    subject: Subject, equations: StiffnessEquations, member: str, node: str, fixed: Exact
) -> list[Expr]:
    """wL²/12, Pab²/L² and their relatives, load by load, and then whatever else the held member suffers."""
    line, field = subject.system.lines[member], subject.system.field
    freed = [q for q, owner in equations.condensed.items() if owner == member and q.direction.rotational]
    slides = any(owner == member and not q.direction.rotational for q, owner in equations.condensed.items())
    if not is_prismatic(line) or subject.kind is Kind.SPACE or slides or any(q.node == node for q in freed):
        return []
    terms, explained = [], field.zero
    sign = end_sign(subject, member, node)
    for load in equations.loading.on_members.get(member, []):
        part = line.components[0]
        lean = subject.system.vector(load.direction.vector).dot(part.axis if load.direction.rotational else part.up)
        if lean and not (load.direction.rotational and isinstance(load, DistributedLoad)):
            size = (field(load.magnitude) * lean * sign).reduced()
            form, value = _held_moment(subject, load, size, node == line.member.start, bool(freed))
            terms.append(form)
            explained += value
    return [*terms, subject.tidy(fixed - explained)] if terms else []


def fixed_end_results(equations: StiffnessEquations) -> Iterator[tuple[str, str, str]]:
    """The standard results that the loads call on: the load in words, and its moment for a held or a pinned far end."""
    for name, loads in equations.loading.on_members.items():
        line = equations.system.lines[name]
        for load in loads if is_prismatic(line) else ():
            if isinstance(load, DistributedLoad):
                uniform = load.start == 0 and load.end == line.member.length and not load.magnitude.has(X)
                yield _RESULTS["uniform" if uniform else "point"]
            elif load.direction.rotational:
                yield _RESULTS["couple"]
            else:
                yield _RESULTS["point" if line.length - equations.system.field(load.position) * 2 else "central"]


def shares_along(
    equations: StiffnessEquations, unknown: Hashable
) -> Iterator[tuple[Element, Mapping[Hashable, Exact]]]:
    return ((element, shares[unknown]) for element, shares in equations.shares.items() if unknown in shares)


def _imposed(equations: StiffnessEquations, line: Centreline, q: Coordinate, axis: Vec, component: Component) -> Exact:
    turning = component.resultant is Resultant.TORQUE
    return relative_movement(equations, line, axis, turning).get(q, equations.system.field.one)


def _standard(subject: Subject, factor: Exact, geometry: list[Exact], stiffness: Exact, span: Expr, power: int) -> Expr:
    tidy = subject.tidy
    geometry = [part for part in geometry if part**2 - 1]
    for part in geometry:
        factor /= part
    number = tidy(factor)
    below = span if power == 1 else Raised(span, power)
    if not number.is_Rational:
        return times(Over(tidy(stiffness), below), tidy(factor * _product(subject, geometry)))
    above = tidy(stiffness) if abs(number) == 1 else Factors(abs(number), tidy(stiffness))
    sizes = [tidy(part) for part in geometry]
    sizes = [Raised(sizes[0], 2)] if len(sizes) == 2 and sizes[0] == sizes[1] else sizes
    return Factors(*([-1] if number < 0 else []), Over(above, below), *sizes)


def _product(subject: Subject, parts: list[Exact]) -> Exact:
    product = subject.system.field.one
    for part in parts:
        product *= part
    return product


def _held_moment(
    subject: Subject, load: PointLoad | DistributedLoad, size: Exact, at_start: bool, far_pinned: bool
) -> tuple[Expr, Exact]:
    """The moment at a held end is the load times the shape of the member when that end is turned (Müller-Breslau)."""
    field, tidy = subject.system.field, subject.tidy
    span = subject.structure.member(load.member).length
    place = load.position if isinstance(load, PointLoad) else X
    a, b = (tidy.of(part) for part in ((place, span - place) if at_start else (span - place, place)))
    shape = [a, b, tidy.of(span + b)] if far_pinned else [a, Raised(b, 2)]
    below = Factors(2, Raised(span, 2)) if far_pinned else Raised(span, 2)
    influence = field(a * b * (span + b) / 2 if far_pinned else a * b**2) / field(span) ** 2
    sign, magnitude = ([-1], tidy(-size)) if float(size) < 0 else ([], tidy(size))
    if isinstance(load, PointLoad) and load.direction.rotational:
        # A couple works on the slope of that shape.
        slope = (
            Terms(Factors(3, Raised(b, 2)), Factors(-1, Raised(span, 2)))
            if far_pinned
            else Factors(b, Terms(b, times(S(-2), a)))
        )
        form = Factors(*([-1] if bool(sign) == at_start else []), Over(Factors(magnitude, slope), below))
        return form, field(meaning(form))
    if isinstance(load, PointLoad) and a == b:
        central = Over(Factors(3, magnitude, span), 16) if far_pinned else Over(Factors(magnitude, span), 8)
        return Factors(*sign, central), size * influence
    if isinstance(load, PointLoad):
        return Factors(*sign, Over(Factors(magnitude, *shape), below)), size * influence
    value = integral(size * influence, field(load.start), field(load.end))
    if load.start == 0 and load.end == span and not varies(size):
        return Factors(*sign, Over(Factors(magnitude, Raised(span, 2)), S(8 if far_pinned else 12))), value
    return Factors(*sign, Integral(Over(Factors(magnitude, *shape), below), (X, load.start, load.end))), value
