"""The centre lines in floating point, cut into elements that share nodes. A point is a complex number."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.model.section import Point2, Segment, ThinSection

_CLOSE = 1e-9  # as a share of the section's size


@dataclass(frozen=True)
class Track:
    """It leaves `start` along the unit vector `heading`, and bends to the left with this `curvature`."""

    start: complex
    heading: complex
    curvature: float
    length: float
    thickness: float

    @property
    def centre(self) -> complex:
        return self.start + 1j * self.heading / self.curvature

    def tangents(self, distances: Array) -> Array:
        return self.heading * np.exp(1j * self.curvature * distances)

    def points(self, distances: Array) -> Array:
        if not self.curvature:
            return self.start + self.heading * distances
        return self.centre + self.tangents(distances) / (1j * self.curvature)

    def point(self, distance: float) -> complex:
        return complex(self.points(np.array(distance)))

    def distance_to(self, point: complex, slack: float) -> float | None:
        """How far along it the point lies, if it does."""
        if self.curvature:
            turn = cmath.phase((point - self.centre) / (self.start - self.centre))
            distance = turn / self.curvature % (math.tau / abs(self.curvature))
        else:
            distance = ((point - self.start) / self.heading).real
        trials = (0.0, self.length, min(max(distance, 0.0), self.length))
        return next((trial for trial in trials if abs(self.point(trial) - point) <= slack), None)

    def part(self, low: float, high: float) -> Track:
        return Track(self.point(low), complex(self.tangents(np.array(low))), self.curvature, high - low, self.thickness)


@dataclass(frozen=True)
class Mesh:
    """Each element runs the way that its segment was written, between the two nodes of its `ends`."""

    elements: list[Track]
    ends: list[tuple[int, int]]
    node_count: int
    size: float

    @property
    def slack(self) -> float:
        return _CLOSE * self.size

    def is_in_a_loop(self, element: int) -> bool:
        """Whether its ends are still joined without it."""
        others = [set(pair) for index, pair in enumerate(self.ends) if index != element]
        reached = {self.ends[element][0]}
        while more := {node for pair in others if pair & reached for node in pair} - reached:
            reached |= more
        return self.ends[element][1] in reached


def point_of(point: Point2, evaluator: Evaluator) -> complex:
    return complex(evaluator.number(point[0]), evaluator.number(point[1]))


def mesh_of(section: ThinSection, evaluator: Evaluator) -> Mesh:
    tracks = [_track(segment, evaluator) for segment in section.segments]
    size = max(track.length for track in tracks)
    slack = _CLOSE * size
    slits = [point_of(slit.point, evaluator) for slit in section.slits]
    marks = [*slits, *(track.point(end) for track in tracks for end in (0.0, track.length))]
    marks += [point for pair in combinations(tracks, 2) for point in _meetings(*pair, size)]
    elements = []
    for track in tracks:
        stops = sorted({0.0, track.length, *(d for mark in marks if (d := track.distance_to(mark, slack)) is not None)})
        elements += [track.part(low, high) for low, high in pairwise(stops) if high - low > slack]
    nodes: list[complex] = []

    def node(point: complex) -> int:
        is_slit = any(abs(point - slit) <= 10 * slack for slit in slits)
        index = next((i for i, other in enumerate(nodes) if abs(point - other) <= 10 * slack and not is_slit), None)
        nodes.extend([point] if index is None else [])
        return len(nodes) - 1 if index is None else index

    ends = [(node(element.start), node(element.point(element.length))) for element in elements]
    return Mesh(elements, ends, len(nodes), size)


def _track(segment: Segment, evaluator: Evaluator) -> Track:
    start, end = point_of(segment.start, evaluator), point_of(segment.end, evaluator)
    thickness = evaluator.number(segment.thickness)
    if segment.centre is None:
        return Track(start, (end - start) / abs(end - start), 0.0, abs(end - start), thickness)
    centre, sense = point_of(segment.centre, evaluator), -1 if segment.clockwise else 1
    radius = abs(start - centre)
    turn = sense * cmath.phase((end - centre) / (start - centre))
    turn += math.tau * (turn < _CLOSE)
    return Track(start, 1j * sense * (start - centre) / radius, sense / radius, radius * turn, thickness)


def _meetings(first: Track, second: Track, size: float) -> list[complex]:
    """Of the whole lines or circles. A point that is not on both does no harm: it only makes more elements."""
    if not first.curvature and not second.curvature:
        slant = (second.heading / first.heading).imag
        height = ((second.start - first.start) / first.heading).imag
        return [second.start - second.heading * height / slant] if abs(slant) > _CLOSE else []
    other, circle = (second, first) if not second.curvature else (first, second)
    origin, heading, square = other.start, other.heading, circle.curvature**-2
    if other.curvature:
        gap = circle.centre - other.centre
        if abs(gap) <= _CLOSE * size:
            return []
        origin = other.centre + gap * (1 + (other.curvature**-2 - square) / abs(gap) ** 2) / 2
        heading = 1j * gap / abs(gap)
    foot = origin + heading * ((circle.centre - origin) / heading).real
    reach = square - abs(foot - circle.centre) ** 2
    half = heading * math.sqrt(reach) if reach > 1e-13 * size**2 else 0
    return [foot - half, foot + half]
