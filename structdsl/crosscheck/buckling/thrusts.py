"""The axial forces before buckling, from the floating-point stiffness analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from sympy import Float, S, Symbol

from structdsl.crosscheck.analysis import Analysis
from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.gauges import action_gauge
from structdsl.crosscheck.stations import Stretch, stretches_of
from structdsl.model.geometry import Direction, X
from structdsl.model.places import Chain, Leg
from structdsl.model.queries import Resultant
from structdsl.model.structure import Member, Spring, Structure


class Thrusts:
    """Compression is positive. Two analyses, without the load and with `size` of it, give its share."""

    def __init__(self, structure: Structure, load: Symbol, point: Mapping[Symbol, float], size: float) -> None:
        self.evaluator = Evaluator({**point, load: size})
        carrier = _without_foundations(structure, self.evaluator)
        if (loaded := Assembly(carrier, self.evaluator)).is_mechanism:
            carrier = _held_along(carrier)
            loaded = Assembly(carrier, self.evaluator)
        self._gauge, self._size = action_gauge(Resultant.AXIAL, structure.kind), size
        self._analyses = [Analysis(Assembly(carrier, Evaluator({**point, load: 0.0}))), Analysis(loaded)]

    def stretches(self, member: Member, analysis: int = 1) -> list[Stretch]:
        chain = Chain((member.start, member.end), (Leg(member.name, member.length),))
        return stretches_of(self._analyses[analysis].assembly, chain)

    def along(self, member: Member, stretch: int, distances: Array) -> tuple[Array, Array]:
        """From the fixed loads, and from a unit of the growing one."""
        fixed, both = (
            -self._gauge.along(analysis.fields, self.stretches(member, index)[stretch], distances)
            for index, analysis in enumerate(self._analyses)
        )
        return fixed, (both - fixed) / self._size


def _held_along(structure: Structure) -> Structure:
    """A strut under balanced loads may be free to slide. A spring stops that, and carries nothing."""
    member = structure.members[0]
    (x, y, _), (far_x, far_y, _) = (structure.node(node).position for node in (member.start, member.end))
    along = Direction(((far_x - x) / member.length, (far_y - y) / member.length, S.Zero))
    stiffness = (member.EI or S.One).xreplace({X: member.length / 2}) / member.length**3
    return replace(structure, springs=(*structure.springs, Spring(member.start, along, stiffness)))


def _without_foundations(structure: Structure, evaluator: Evaluator) -> Structure:
    """A spring at each end of a bedded member keeps it from floating away."""
    springs = list(structure.springs)
    for foundation in structure.foundations:
        member = structure.member(foundation.member)
        (x, y, _), (far_x, far_y, _) = (structure.node(node).position for node in (member.start, member.end))
        across = Direction(((y - far_y) / member.length, (far_x - x) / member.length, S.Zero))
        length = evaluator.number(member.length)
        stiffness = Float(evaluator.number(foundation.stiffness, length / 2) * length / 2)
        springs += [Spring(node, across, stiffness) for node in (member.start, member.end)]
    return replace(structure, springs=tuple(springs), foundations=(), bows=())
