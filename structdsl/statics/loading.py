"""A set of loads, as the solvers use it. Each member carries its own loads as a cantilever from its end node."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import pairwise

from sympy import Expr, S, atan, pi

from structdsl.algebra.calculus import integral, value_at
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Form, add_to, cleaned
from structdsl.algebra.signs import Signs
from structdsl.algebra.vectors import Vec, square_root
from structdsl.errors import Diagnostic, NeedsValues, Span
from structdsl.model.geometry import X
from structdsl.model.queries import Resultant
from structdsl.model.structure import DistributedLoad, Heat, Load, Misfit, NodeLoad, PointLoad, Settlement
from structdsl.statics.centrelines import Wrench
from structdsl.statics.equilibrium import GroundForce, System


@dataclass(frozen=True, eq=False)
class Stretch:
    """A length of a member with no jump in it, and the action on its cross-sections."""

    start: Expr
    end: Expr
    wrench: Wrench


def order(signs: Signs, a: Expr, b: Expr, span: Span) -> int:
    """The sign of a − b, for two positions."""
    sign = 0 if a == b else signs.compare(a, b, span)
    if sign == 0 and a != b and not signs.is_zero(a - b):
        raise NeedsValues(Diagnostic(span, "two positions coincide only for the given values"))
    return sign


def in_order(signs: Signs, positions: Iterable[tuple[Expr, Span]]) -> list[Expr]:
    """Each distinct position once, rising."""

    def compare(a: tuple[Expr, Span], b: tuple[Expr, Span]) -> int:
        return order(signs, a[0], b[0], max(a[1], b[1]))

    ordered = sorted(dict(positions).items(), key=cmp_to_key(compare))
    return [ordered[0][0], *(after[0] for before, after in pairwise(ordered) if compare(before, after))]


class Loading:
    def __init__(self, system: System, loads: Sequence[Load] = ()) -> None:
        self.system = system
        self.loads = loads
        self.on_joints: Form = {}
        self.on_members: dict[str, list[PointLoad | DistributedLoad]] = defaultdict(list)
        self.strains: dict[str, list[Heat | Misfit]] = defaultdict(list)
        self._settlements = [load for load in loads if isinstance(load, Settlement)]
        self._stretches: dict[str, list[Stretch]] = {}
        for load in loads:
            if isinstance(load, NodeLoad):
                add_to(self.on_joints, system.applied(load.node, self.about_start(load)))
            elif isinstance(load, PointLoad):
                self.on_members[load.member].append(load)
            elif isinstance(load, DistributedLoad):
                self.on_members[load.member] += self._per_length_of_member(load)
            elif isinstance(load, Heat | Misfit):
                self.strains[load.member].append(load)
        self.from_members = {name: self._passed_to_end(name) for name in self.on_members}

    @property
    def total(self) -> Form:
        """The right-hand side of the equations of equilibrium."""
        total = dict(self.on_joints)
        for form in self.from_members.values():
            add_to(total, form)
        return cleaned(total)

    def stretches(self, member: str) -> list[Stretch]:
        if member not in self._stretches:
            line, loads = self.system.lines[member], self.on_members.get(member, [])
            if not loads and self.system.signs.sign(line.member.length) == 1:
                return [Stretch(S.Zero, line.member.length, self.system.nothing)]
            ends = [(S.Zero, line.member.span), (line.member.length, line.member.span)]
            stations = in_order(self.system.signs, [*ends, *((p, load.span) for load in loads for p in extent(load))])
            self._stretches[member] = [
                Stretch(start, end, self._sum(self.before(member, start)).moved(line.offset) * -1)
                for start, end in pairwise(stations)
            ]
        return self._stretches[member]

    def before(self, member: str, station: Expr) -> Iterator[PointLoad | DistributedLoad]:
        """The loads between the member's start and a cut at x, in the stretch that begins at `station`."""
        for load in self.on_members.get(member, []):
            start, end = (order(self.system.signs, position, station, load.span) for position in extent(load))
            if start <= 0:
                yield replace(load, end=X) if isinstance(load, DistributedLoad) and end > 0 else load

    def beyond(self, member: str, station: Expr) -> Iterator[PointLoad | DistributedLoad]:
        """The rest of the member's loads."""
        for load in self.on_members.get(member, []):
            start, end = (order(self.system.signs, position, station, load.span) for position in extent(load))
            if end > 0:
                yield replace(load, start=X) if isinstance(load, DistributedLoad) and start <= 0 else load

    def about_start(self, load: NodeLoad | PointLoad | DistributedLoad) -> Wrench:
        """A load's resultant, about its node or the start of its member."""
        field = self.system.field
        wrench = self.system.wrench(load.direction, field(load.magnitude))
        if isinstance(load, NodeLoad):
            return wrench
        wrench = wrench.moved(-self.system.lines[load.member].offset)
        if isinstance(load, PointLoad):
            return wrench.at(field(load.position))
        start, end = field(load.start), field(load.end)
        return Wrench(*(part.map(lambda f: integral(f, start, end)) for part in (wrench.force, wrench.couple)))

    def free_strain(self, load: Heat | Misfit, resultant: Resultant) -> Exact:
        """The strain (for the axial force) or curvature (for the moment) that arises with no stress."""
        if isinstance(load, Misfit):
            strains = {Resultant.AXIAL: load.excess / self.system.lines[load.member].member.length}
        else:
            strains = {Resultant.AXIAL: load.alpha * load.rise, Resultant.MOMENT: load.alpha * load.gradient}
        return self.system.field(strains.get(resultant, 0))

    def ground_movement(self, column: GroundForce) -> Exact:
        system = self.system
        here = (load for load in self._settlements if load.node == column.node)
        return system.field.sum(
            system.field(s.magnitude) * system.component(s.direction, column.direction) for s in here
        )

    def _sum(self, loads: Iterable[PointLoad | DistributedLoad]) -> Wrench:
        return sum(map(self.about_start, loads), self.system.nothing)

    def _passed_to_end(self, member: str) -> Form:
        line = self.system.lines[member]
        return self.system.applied(line.member.end, self._sum(self.on_members[member]).moved(line.chord), member)

    def _per_length_of_member(self, load: DistributedLoad) -> list[DistributedLoad]:
        """A projected load is scaled by the sine of its angle to the member, which on an arc may change sign."""
        if not load.projected:
            return [load]
        system, line = self.system, self.system.lines[load.member]
        across = line.tangent.cross(system.vector(load.direction.vector)).reduced()
        axis = system.vector(line.member.arc.axis) if line.member.arc else None
        if axis is None or across.cross(axis):
            return [replace(load, magnitude=load.magnitude * square_root(across.dot(across)), projected=False)]
        sine = across.dot(axis)
        parts = []
        for start, end in pairwise([load.start, *self._sign_changes(load, across, axis), load.end]):
            sign = 1 if float(value_at(sine, system.field((start + end) / 2))) > 0 else -1
            magnitude = load.magnitude * system.tidy(sine * sign)
            parts.append(replace(load, start=start, end=end, magnitude=magnitude, projected=False))
        return parts

    def _sign_changes(self, load: DistributedLoad, across: Vec, axis: Vec) -> Iterator[Expr]:
        system = self.system
        arc = system.lines[load.member].member.arc
        assert arc is not None
        first, quarter = (across.at(system.field(arc.radius * angle)).dot(axis) for angle in (0, pi / 2))
        angle = atan(system.tidy(-first / quarter)) if quarter else pi / 2
        for position in (arc.radius * (angle + turn * pi) for turn in range(3)):
            if (
                order(system.signs, position, load.start, load.span)
                > 0
                > order(system.signs, position, load.end, load.span)
            ):
                yield position


def extent(load: PointLoad | DistributedLoad) -> tuple[Expr, Expr]:
    return (load.position, load.position) if isinstance(load, PointLoad) else (load.start, load.end)
