"""A thin section as walls that meet only at numbered points."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import combinations, pairwise

from structdsl.algebra.field import Exact
from structdsl.errors import Diagnostic, InputError, Span
from structdsl.model.section import Overlapping, Slit, ThinSection
from structdsl.sections.crossings import contacts, refuse_folds, refuse_overlap
from structdsl.sections.curves import Curve, curve_of
from structdsl.sections.plane import Pair, Plane


@dataclass(frozen=True, eq=False)
class Wall:
    """It runs from point `first` to point `last`: the way that its `segment` was written if `sense` is 1."""

    curve: Curve
    first: int
    last: int
    segment: int
    sense: int = 1

    def reversed(self) -> Wall:
        return Wall(self.curve.reversed(), self.last, self.first, self.segment, -self.sense)


@dataclass(frozen=True, eq=False)
class Network:
    """`segments` are as written, and `walls` are those cut up. The two sides of a slit are separate points."""

    points: tuple[Pair, ...]
    segments: tuple[Wall, ...]
    walls: tuple[Wall, ...]
    slits: tuple[Pair, ...]


class OffTheWalls(Overlapping):
    """A point is taken to lie on the section, so an order of the symbols that puts it elsewhere is ruled out too."""


class Groups:
    """Which points are joined so far."""

    def __init__(self) -> None:
        self._leaders: dict[int, int] = {}

    def leader(self, point: int) -> int:
        while point in self._leaders:
            point = self._leaders[point]
        return point

    def join(self, wall: Wall) -> bool:
        """False if its ends were joined already, so that it closes a loop."""
        first, last = self.leader(wall.first), self.leader(wall.last)
        if first != last:
            self._leaders[last] = first
        return first != last


def network_of(plane: Plane, section: ThinSection) -> Network:
    if not section.segments:
        raise InputError.at(section.span, "this section has no walls", "add a line such as `segment (0, 0) to (b, 0)`")
    # Arcs come first, since the bounds on their angles settle the signs of sines in the other walls.
    arcs = {segment: curve_of(plane, segment) for segment in section.segments if segment.centre}
    curves = [arcs.get(segment) or curve_of(plane, segment) for segment in section.segments]
    slits = tuple(plane.point(slit.point) for slit in section.slits)
    refuse_folds(curves)
    pieces = [_cut_up(curve, points) for curve, points in zip(curves, _meetings(curves, section.slits), strict=True)]
    for slit, point in zip(section.slits, slits, strict=True):
        _check_slit(slit, point, plane, [piece for row in pieces for piece in row])
    points: list[Pair] = []

    def number(point: Pair, span: Span) -> int:
        is_slit = any(plane.same(point, slit, span) for slit in slits)
        known = (index for index, other in enumerate(points) if not is_slit and plane.same(point, other, span))
        if (index := next(known, len(points))) == len(points):
            points.append(point)
        return index

    rows = [[Wall(c, number(c.start, c.span), number(c.end, c.span), i) for c in row] for i, row in enumerate(pieces)]
    walls = tuple(wall for row in rows for wall in row)
    _check_connected(walls, section)
    segments = tuple(Wall(curves[i], row[0].first, row[-1].last, i) for i, row in enumerate(rows))
    return Network(tuple(points), segments, walls, slits)


def on_no_wall(plane: Plane, point: Pair, span: Span) -> InputError:
    message = f"the point {plane.spelt(point)} is on no wall of the section"
    hint = "give a point of a wall's centre line, in the coordinates of the `segment` lines"
    return OffTheWalls(Diagnostic(span, message, (hint,)))


def _meetings(curves: list[Curve], slits: Iterable[Slit]) -> list[list[Pair]]:
    """For each curve, the points at which it must be cut."""
    pairs = list(combinations(range(len(curves)), 2))
    for i, j in pairs:
        refuse_overlap(curves[i], curves[j])
    found: list[list[Pair]] = [[] for _ in curves]
    for i, j in pairs:
        for point in contacts(curves[i], curves[j]):
            found[i].append(point)
            found[j].append(point)
    for slit in slits:
        for curve, points in zip(curves, found, strict=True):
            point = curve.plane.point(slit.point)
            points += [point] if curve.holds(point, slit.span) else []
    return found


def _cut_up(curve: Curve, points: list[Pair]) -> list[Curve]:
    plane, span = curve.plane, curve.span
    distinct = [curve.start, curve.end]
    for point in points:
        distinct += [] if any(plane.same(point, other, span) for other in distinct) else [point]
    inner = [(curve.place_of(point), point) for point in distinct[2:]]

    def order(first: tuple[Exact, Pair], second: tuple[Exact, Pair]) -> int:
        return plane.settled(first[0] - second[0], span)

    inner.sort(key=cmp_to_key(order))
    stops = [(plane.field.zero, curve.start), *inner, (curve.extent, curve.end)]
    return [replace(curve, start=a, end=b, extent=(high - low).reduced()) for (low, a), (high, b) in pairwise(stops)]


def _check_slit(slit: Slit, point: Pair, plane: Plane, pieces: list[Curve]) -> None:
    count = sum(plane.same(point, end, slit.span) for piece in pieces for end in (piece.start, piece.end))
    if count == 0:
        raise on_no_wall(plane, point, slit.span)
    if count == 1:
        raise InputError.at(slit.span, "this is a free edge already, so there is nothing to slit", "remove this line")
    if count > 2:
        message = f"{count} walls meet at {plane.spelt(point)}, so it is not clear which of them the slit cuts"
        raise InputError.at(slit.span, message, "put the slit a short way along the wall that is cut")


def _check_connected(walls: tuple[Wall, ...], section: ThinSection) -> None:
    groups = Groups()
    for wall in walls:
        groups.join(wall)
    stray = next((wall for wall in walls if groups.leader(wall.first) != groups.leader(0)), None)
    if stray is None:
        return
    plane = stray.curve.plane
    hints = ["walls join only where their centre lines touch or cross: extend one to meet the other"]
    hints += ["a slit must open a closed cell, and not cut the section in two"] * bool(section.slits)
    message = f"the wall from {plane.spelt(stray.curve.start)} is not connected to the first wall of the section"
    raise InputError.at(stray.curve.span, message, *hints)
