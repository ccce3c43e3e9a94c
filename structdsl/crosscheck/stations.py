"""Places, resolved numerically to points of members."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.element import Element
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer
from structdsl.crosscheck.member_loads import SAME_PLACE
from structdsl.model.places import AtNode, Chain, Point, Side


class Stretch(NamedTuple):
    """Part of a member with no jump, from `start` to `end` along a chain. The member itself starts at `origin`."""

    element: Element
    number: int
    start: float
    end: float
    origin: float = 0.0
    sense: int = 1

    def on_member(self, distances: Array) -> Array:
        return self.sense * (distances - self.origin)

    def panels(self) -> list[tuple[float, float]]:
        """The ends of the mesh's panels, as distances along the chain."""
        mesh = self.element.mesh
        own = mesh.panels_of(self.number)
        return list(pairwise(np.sort(self.origin + self.sense * mesh.edges[own.start : own.stop + 1]).tolist()))


class Station(NamedTuple):
    stretch: Stretch
    distance: float


def stretches_of(assembly: Assembly, chain: Chain) -> list[Stretch]:
    stretches: list[Stretch] = []
    walked = 0.0
    for leg in chain.legs:
        element = assembly.elements[leg.member]
        stretches += _stretches(element, walked, leg.backwards)
        walked += element.line.length
    return stretches


def stations_on(stretches: list[Stretch], distance: float, side: Side = Side.EITHER) -> list[Station]:
    """One station, or two at a node or a load point; none if the distance is off the chain."""
    slack = SAME_PLACE * stretches[-1].end
    found = [Station(part, distance) for part in stretches if part.start - slack <= distance <= part.end + slack]
    return {Side.BEFORE: found[:1], Side.EITHER: found, Side.AFTER: found[-1:]}[side]


def stations_at(assembly: Assembly, point: Point, with_bars: bool) -> list[Station]:
    """At a node, bars count if `with_bars`, or if nothing else meets there."""
    if isinstance(point, AtNode):
        members = assembly.structure.members_at(point.node)
        counted = [member for member in members if with_bars or not member.is_bar] or members
        stations = [_end_station(assembly.elements[member.name], point.node) for member in counted]
    else:
        distance = assembly.evaluator.number(point.distance)
        stations = stations_on(stretches_of(assembly, point.chain), distance, point.side)
    if not stations:
        raise NoAnswer("the place is not on the structure")
    return stations


def _stretches(element: Element, walked: float, backwards: bool) -> Iterator[Stretch]:
    origin, sense = (walked + element.line.length, -1) if backwards else (walked, 1)
    for number, breaks in list(enumerate(pairwise(element.mesh.breaks.tolist())))[::sense]:
        start, end = sorted(origin + sense * distance for distance in breaks)
        yield Stretch(element, number, start, end, origin, sense)


def _end_station(element: Element, node: str) -> Station:
    first, *_ = stretches = list(_stretches(element, 0.0, backwards=False))
    return Station(first, 0.0) if node == element.member.start else Station(stretches[-1], element.line.length)
