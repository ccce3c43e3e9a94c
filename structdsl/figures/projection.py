"""How space is put on the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from structdsl.figures.centrelines import Centreline
from structdsl.figures.pen import RIGHT, UP, distance_to_line, turned
from structdsl.model.structure import Kind

# The angle and the foreshortening of the y axis, best first.
_OBLIQUES = ((38, 0.66), (30, 0.62), (48, 0.62), (38, 0.45), (24, 0.5), (56, 0.5), (142, 0.66), (152, 0.5))
_ENOUGH_ROOM = 0.16
_MOST_MEMBERS_TRIED = 60


@dataclass(frozen=True)
class Projection:
    """The images of the three unit vectors."""

    axes: tuple[complex, complex, complex]

    def __call__(self, vector: Iterable[float]) -> complex:
        return complex(sum(axis * part for axis, part in zip(self.axes, vector, strict=True)))


def choose_projection(kind: Kind, lines: Sequence[Centreline]) -> Projection:
    if kind is Kind.PLANE:
        return Projection((RIGHT, UP, 0j))
    views = [Projection((RIGHT, depth * turned(angle), UP)) for angle, depth in _OBLIQUES]
    return max(views, key=lambda view: min(_room(view, lines[:_MOST_MEMBERS_TRIED]), _ENOUGH_ROOM))


def _room(project: Projection, lines: Sequence[Centreline]) -> float:
    """The least gap on the page between a member and a node that is not its own, in member lengths."""
    chords = [
        {line.member.start: project(line.point(0)), line.member.end: project(line.point(line.length))} for line in lines
    ]
    nodes = {name: point for chord in chords for name, point in chord.items()}
    gaps = [abs(a - b) for a, b in combinations(nodes.values(), 2)]
    for chord in chords:
        if len(chord) == 2:
            gaps += [distance_to_line(point, *chord.values()) for name, point in nodes.items() if name not in chord]
    return min(gaps, default=1.0) * len(lines) / sum(line.length for line in lines)
