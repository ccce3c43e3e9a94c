"""How space is put on the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from structdsl.figures.centrelines import Centreline
from structdsl.figures.pen import RIGHT, UP, distance_to_line, turned
from structdsl.model.structure import Kind

# The images of the x and y axes, best first: oblique views, and then views from a corner.
_VIEWS = (
    *((RIGHT, depth * turned(angle)) for angle, depth in ((38, 0.66), (30, 0.62), (48, 0.62), (38, 0.45), (24, 0.5))),
    *((0.9 * turned(x), 0.8 * turned(y)) for x, y in ((-18, 32), (205, -22), (-30, 16), (152, 208), (25, 150))),
)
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
    tried = lines[:_MOST_MEMBERS_TRIED]
    views = [Projection((x, y, UP)) for x, y in _VIEWS]
    return max(
        views, key=lambda view: min(_room(view, tried), _ENOUGH_ROOM) * (0.7 if _doubles_back(view, tried) else 1)
    )


def _doubles_back(project: Projection, lines: Sequence[Centreline]) -> bool:
    """Whether an arc runs up the page somewhere, where its loads and diagrams would be seen edge on."""
    arcs = [line for line in lines if line.member.arc]
    return any(abs(project(line.tangent(s)).real) < 0.15 for line in arcs for s in line.distances(0, line.length))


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
