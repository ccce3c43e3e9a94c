"""One figure of a scene in the making: where things fall on the page, and which ways are still free."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from sympy import Expr

from structdsl.figures.drawing import Drawing
from structdsl.figures.ink import bounds, extent
from structdsl.figures.lettering import Lettering, legible, likely_box
from structdsl.figures.pen import UP, Pen, degrees_between, distance_to_line, dot, turned, unit
from structdsl.figures.scene import Scene, Size
from structdsl.model.geometry import Vector
from structdsl.model.structure import Kind, Member, NodeLoad, PointLoad

Place = str | tuple[str, Expr]
"""A node's name, or a member's name and a distance along it."""

COMPASS = tuple(turned(angle) for angle in (90, 135, 45, 270, 225, 315, 180, 0))

_MANY_MEMBERS = 12
_LABEL_OVERHANG = 28.0  # the most by which a structure shrinks to make room for a label


@dataclass(frozen=True)
class Obstacle:
    """Something that leaves a point in `direction`, `spread` degrees to each side. A member has no end to its reach."""

    direction: complex
    reach: float = math.inf
    spread: float = 0.0


class Spot:
    """A point of the structure, and what has been drawn round it."""

    def __init__(self, point: complex, members: Iterable[complex]) -> None:
        self.point = point
        self.members = list(members)
        self.obstacles = [Obstacle(direction) for direction in self.members]
        self.ring = 0.0  # the radius of the outermost couple

    @property
    def is_plain(self) -> bool:
        """Whether a member runs straight through, with nothing to show the place."""
        return len(self.obstacles) == len(self.members) == 2 and abs(sum(self.members)) < 0.1

    def clearance(self, direction: complex) -> float:
        """The angle in degrees to the nearest obstacle."""
        angles = (degrees_between(direction, each.direction) - each.spread for each in self.obstacles)
        return round(min(angles, default=180.0), 3)

    def clearest(self, directions: Iterable[complex], enough: float = 180.0) -> complex:
        """The first direction with `enough` clearance, or else the one with most."""
        return max(directions, key=lambda direction: min(self.clearance(direction), enough))

    def reach(self, direction: complex) -> float:
        """How far out one must go to get past all that lies this way."""
        met = (each.reach for each in self.obstacles if degrees_between(direction, each.direction) - each.spread < 20)
        return max(met, default=0.0)

    def occupy(self, direction: complex, reach: float, spread: float = 0.0) -> None:
        self.obstacles.append(Obstacle(direction, reach, spread))


class View:
    def __init__(self, scene: Scene, scale: float, glyph: float, states_values: bool = False) -> None:
        self.scene = scene
        self.structure = scene.structure
        self.scale = scale
        self.member_length = scene.member_length * scale
        self.glyph = glyph * min(1.0, max(0.6, self.member_length / 36))
        self.pen = Pen()
        self.lettering = Lettering(scene, states_values)
        self.is_plane = scene.structure.kind is Kind.PLANE
        self.is_crowded = len(scene.structure.members) > _MANY_MEMBERS
        self.bands: dict[str, list[tuple[float, float, complex]]] = defaultdict(list)
        """For each member, the stretches under a distributed load, and how far and which way it stands out."""
        self._spots: dict[str | tuple[str, float], Spot] = {
            node.name: Spot(
                self.image(node.position) * scale,
                (self.leaving(member, node.name) for member in self.structure.members_at(node.name)),
            )
            for node in self.structure.nodes
        }
        points = [point for name in scene.lines for point in self.trace(name)]
        left, bottom, right, top = bounds((point.real, point.imag) for point in points)
        self.middle = complex(left + right, bottom + top) / 2
        self.is_level = top - bottom < 1e-6

    def image(self, vector: Vector, x: float = 0.0) -> complex:
        return self.scene.project(self.scene.vector(vector, x))

    def on(self, member: str, distance: float) -> complex:
        return self.scene.project(self.scene.lines[member].point(distance)) * self.scale

    def along(self, member: str, distance: float) -> complex:
        return unit(self.scene.project(self.scene.lines[member].tangent(distance)))

    def above(self, member: str, distance: float) -> complex:
        """The side opposite to that which a positive moment stretches."""
        along = self.along(member, distance)
        is_upright = abs(along.real) < 0.2 and not self.scene.lines[member].member.arc
        return along * 1j if self.is_plane or is_upright else UP

    def page_length(self, member: str, start: float, end: float) -> float:
        return sum(abs(b - a) for a, b in pairwise(self.trace(member, start, end)))

    def leaving(self, member: Member, node: str) -> complex:
        if node == member.start:
            return self.along(member.name, 0)
        return -self.along(member.name, self.scene.lines[member.name].length)

    def trace(self, member: str, start: float = 0.0, end: float | None = None) -> list[complex]:
        line = self.scene.lines[member]
        return [self.on(member, each) for each in line.distances(start, line.length if end is None else end)]

    def outward(self, point: complex) -> complex:
        """Away from the middle of the figure, and upward from the middle itself."""
        return unit(point - self.middle + (1e-3 + 1j))

    def spot(self, place: Place) -> Spot:
        if isinstance(place, str):
            return self._spots[place]
        return self.spot_on(place[0], self.scene.distance(*place))

    def spot_on(self, member: str, distance: float) -> Spot:
        if node := self.node_at(member, distance):
            return self._spots[node]
        along = self.along(member, distance)
        key = (member, round(distance * self.scale, 3))
        return self._spots.setdefault(key, Spot(self.on(member, distance), (along, -along)))

    def node_at(self, member: str, distance: float) -> str | None:
        line = self.scene.lines[member]
        share = distance / line.length
        return line.member.start if share < 1e-7 else line.member.end if share > 1 - 1e-7 else None

    def band_depth(self, point: complex, direction: complex) -> float:
        """How far distributed loads stand out from a point of the structure, this way."""
        depths = [0.0]
        for member, bands in self.bands.items():
            for start, end, height in bands:
                if degrees_between(height, direction) < 50 and _touches(point, self.trace(member, start, end)):
                    depths.append(dot(height, direction))
        return max(depths)

    def loaded_points(self) -> list[complex]:
        places = [
            load.node if isinstance(load, NodeLoad) else (load.member, load.position)
            for load in self.structure.loads
            if isinstance(load, NodeLoad | PointLoad)
        ]
        return [self.spot(place).point for place in places]

    def open_stretch(self, member: str) -> float:
        """The middle of a member, or a place to one side if another member crosses there."""
        length = self.scene.lines[member].length
        middle = self.on(member, length / 2)
        is_crossed = any(_touches(middle, self.trace(other), 6) for other in self.scene.lines if other != member)
        return length * (0.27 if is_crossed else 0.5)


def _touches(point: complex, trace: list[complex], within: float = 1.0) -> bool:
    return any(distance_to_line(point, *line) < within for line in pairwise(trace))


def compose(
    scene: Scene,
    size: Size,
    description: str,
    draw: Callable[[View], None],
    roominess: float = 1.0,
    states_values: bool = False,
) -> Drawing:
    """Draws at the scene's scale, or a smaller one if the symbols round the structure would not fit."""
    form, scale = scene.fit(size, roominess)
    for _ in range(3):
        view = View(scene, scale, form.glyph, states_values)
        draw(view)
        excess = _likely_width(view.pen) - form.widest
        if excess <= 0:
            break
        scale *= max(0.6, 1 - (excess + 2) / form.width)
    labels = tuple(replace(label, content=legible(label.content)) for label in view.pen.labels)
    return Drawing(view.pen.shapes, labels, description, form.widest)


def _likely_width(pen: Pen) -> float:
    left, _, right, _ = extent(pen.shapes)
    boxes = [likely_box(label) for label in pen.labels if abs(label.towards[0]) > 0.9]
    leftmost = max(min([left - 4, *(box[0] for box in boxes)]), left - _LABEL_OVERHANG)
    return min(max([right + 4, *(box[2] for box in boxes)]), right + _LABEL_OVERHANG) - leftmost
