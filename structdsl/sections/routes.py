"""The order in which to follow the walls, and the closed cells that they make."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.sections.network import Groups, Wall


@dataclass(frozen=True, eq=False)
class Route:
    """Each wall comes after its `feeders`, whose flow it takes. A `cut` at the start of a wall opens a cell."""

    walls: tuple[Wall, ...]
    feeders: dict[Wall, tuple[Wall, ...]]
    cuts: tuple[Wall, ...]

    def upstream(self, wanted: Sequence[Wall]) -> list[Wall]:
        """These walls and all that feed them, in order."""
        needed = set(wanted)
        for wall in reversed(self.walls):
            needed |= set(self.feeders[wall]) if wall in needed else set()
        return [wall for wall in self.walls if wall in needed]


@dataclass(frozen=True, eq=False)
class Cell:
    """`senses` has 1 for each wall that runs anticlockwise round it, and −1 for each that runs clockwise."""

    senses: dict[Wall, int]
    area: Exact


def route_of(walls: Sequence[Wall]) -> Route:
    """Inwards from the free edges, going on round a corner wherever only two walls meet."""
    groups = Groups()
    cut = {wall for wall in reversed(walls) if not groups.join(wall)}
    degrees = Counter(point for wall in walls for point in ((wall.last,) if wall in cut else (wall.first, wall.last)))
    waiting, left = list(walls), Counter(degrees)
    feeders: dict[Wall, tuple[Wall, ...]] = {}
    here = None
    while waiting:
        starts = [(w, back) for w in waiting for back in (False, True) if _is_ready(w, back, w in cut, left)]

        def preference(start: tuple[Wall, bool], here: int | None = here) -> tuple[bool, bool]:
            wall, back = start
            point = None if wall in cut else wall.last if back else wall.first
            goes_on = point is not None and point == here and degrees[point] == 2
            return not goes_on, point is not None and degrees[point] > 1

        chosen, back = min(starts, key=preference)
        waiting.remove(chosen)
        wall = chosen.reversed() if back else chosen
        feeders[wall] = () if chosen in cut else tuple(other for other in feeders if other.last == wall.first)
        left.subtract((wall.last,) if chosen in cut else (wall.first, wall.last))
        here = wall.last
    return Route(tuple(feeders), feeders, tuple(wall for wall in feeders if wall in cut))


def _is_ready(wall: Wall, backwards: bool, is_cut: bool, left: Counter[int]) -> bool:
    return not backwards if is_cut else left[wall.last if backwards else wall.first] == 1


def cells_of(route: Route) -> tuple[Cell, ...]:
    """The faces of the drawing, from left to right. Every face but the outside has a positive area."""
    if not route.cuts:
        return ()
    origin = route.walls[0].curve.start
    field = origin.x.field
    swept = {wall: wall.curve.integral(wall.curve.lever(origin)) / 2 for wall in route.walls}
    cells = [
        Cell(face, field.sum(swept[wall] * sense for wall, sense in face.items()).reduced())
        for face in _faces(route.walls)
    ]
    cells.remove(min(cells, key=lambda cell: float(cell.area)))
    return tuple(sorted(cells, key=lambda cell: sum(float(w.curve.start.x) for w in cell.senses) / len(cell.senses)))


def _faces(walls: Sequence[Wall]) -> Iterator[dict[Wall, int]]:
    """Turning as far left as possible at each point goes once round a face. A branch into it is passed both ways."""
    exits: dict[int, list[tuple[Wall, int]]] = {}
    for wall, sense in sorted(((wall, sense) for wall in walls for sense in (1, -1)), key=lambda e: _heading(*e)):
        exits.setdefault(wall.first if sense > 0 else wall.last, []).append((wall, sense))
    unused = dict.fromkeys((wall, sense) for wall in walls for sense in (1, -1))
    while unused:
        face: Counter[Wall] = Counter()
        wall, sense = next(iter(unused))
        while (wall, sense) in unused:
            del unused[wall, sense]
            face[wall] += sense
            fan = exits[wall.last if sense > 0 else wall.first]
            wall, sense = fan[fan.index((wall, -sense)) - 1]
        yield {wall: face[wall] for wall in walls if face[wall]}


def _heading(wall: Wall, sense: int) -> tuple[float, float]:
    """The direction in which it leaves its point, and its curvature to the left, which orders walls that touch."""
    curve = wall.curve if sense > 0 else wall.curve.reversed()
    if curve.centre is None:
        way, curvature = complex(curve.end - curve.start), 0.0
    else:
        arm = complex(curve.start - curve.centre)
        way, curvature = arm * 1j * curve.sense, curve.sense / abs(arm)
    # The odd angle keeps walls that leave to the left away from the jump in the phase.
    return round(cmath.phase(way * cmath.exp(0.123j)), 9), curvature
