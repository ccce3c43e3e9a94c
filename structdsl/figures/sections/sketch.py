"""A section with numbers for its symbols: what all its figures share."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from sympy import Expr, Symbol

from structdsl.algebra.field import Exact
from structdsl.algebra.numeric import FloatPoint, as_float, floats
from structdsl.algebra.sampling import by_name, margin
from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.pen import BLACK, GREY, Layer, Pen, spaced, unit
from structdsl.model.geometry import X
from structdsl.model.rewriting import symbols_in
from structdsl.sections.curves import Curve
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair, angles_in
from structdsl.sections.properties import Properties
from structdsl.sections.routes import Cell
from structdsl.sections.thin import Thin

HALF_PAGE = 229.0
_UNLIKE = (1.0, 1.3, 0.8, 1.15, 0.9)
_TRIALS = 240
_HEIGHT_TO_WIDTH = 1.4


class Names(NamedTuple):
    """What the working calls each point, and any walls and cells that need a name."""

    points: dict[int, int]
    walls: dict[Wall, str]
    cells: dict[Cell, str]


class Sketch:
    """`length` writes a length as the problem would."""

    def __init__(self, properties: Properties, names: Names, length: Callable[[Expr], Expr]) -> None:
        self.properties, self.names, self.length = properties, names, length
        self.values = _drawing_values(properties)

    @property
    def thin(self) -> Thin:
        assert isinstance(self.properties.body, Thin)
        return self.properties.body

    def number(self, value: Exact | Expr, place: float = 0.0) -> float:
        expression = value.expression if isinstance(value, Exact) else value
        given = self.properties.plane.signs.values
        point = {s: self.values.get(s, float(given.get(s, 1))) for s in expression.free_symbols}
        found = as_float(expression, point | {X: place})
        return found if math.isfinite(found) else 0.0

    def point(self, point: Pair) -> complex:
        return complex(self.number(point.x), self.number(point.y))

    def along(self, curve: Curve, share: float) -> tuple[complex, complex]:
        """A point of the curve, and its direction there."""
        start = self.point(curve.start)
        if curve.centre is None:
            chord = self.point(curve.end) - start
            return start + chord * share, unit(chord)
        centre = self.point(curve.centre)
        arm = (start - centre) * cmath.rect(1, curve.sense * share * self.number(curve.extent))
        return centre + arm, unit(arm * 1j * curve.sense)

    def trace(self, curve: Curve) -> list[complex]:
        return [self.along(curve, share)[0] for share in spaced(0, 1, 48 if curve.centre else 1)]

    @property
    def outline(self) -> list[complex]:
        return [point for wall in self.thin.route.walls for point in self.trace(wall.curve)]

    def scale(self, others: Iterable[complex] = (), width: float = 140.0, height: float = 115.0) -> float:
        """Points to a unit of length. A section of many walls gets more room."""
        low, high = corners([*self.outline, *others])
        roominess = min(max(len(self.thin.route.walls) / 7, 1.0) ** 0.5, 1.8)
        return roominess / max((high - low).real / width, (high - low).imag / height)

    def draw_walls(self, pen: Pen, scale: float, weight: float = 1.0) -> None:
        curves = [segment.curve for segment in self.thin.network.segments]
        thickest = max(self.number(curve.thickness) for curve in curves)
        for curve in curves:
            width = weight * (1.0 + 1.5 * self.number(curve.thickness) / thickest)
            pen.line([point * scale for point in self.trace(curve)], width, BLACK, Layer.MEMBERS)
        for slit in self.thin.network.slits:
            pen.circle(self.point(slit) * scale, 1.8, stroke="#ffffff")

    def name_walls_and_cells(self, pen: Pen, scale: float) -> None:
        for wall, letter in self.names.walls.items():
            point, way = self.along(wall.curve, 0.3)
            pen.label(Notation(rf"\mathrm{{{letter}}}"), point * scale, way * -1j * wall.curve.sense, GREY)
        for cell, name in self.names.cells.items():
            points = [self.along(wall.curve, share)[0] for wall in cell.senses for share in spaced(0, 1, 8)]
            pen.label(Notation(rf"\mathrm{{{name}}}"), sum(corners(points)) / 2 * scale, 1j, GREY)

    def number_points(self, pen: Pen, scale: float) -> None:
        """Each number goes in the widest gap between the walls that leave its point."""
        middle = self.point(self.thin.moments.centroid)
        for index, number in self.names.points.items():
            point = self.point(self.thin.network.points[index])
            ways = [self.along(w.curve, 0)[1] for w in self.thin.route.walls if w.first == index]
            ways += [-self.along(w.curve, 1)[1] for w in self.thin.route.walls if w.last == index]
            is_slit = any(abs(self.point(slit) - point) * scale < 0.01 for slit in self.thin.network.slits)
            towards = ways[0] + unit(point - middle) if is_slit else _widest_gap(ways, point - middle)
            pen.label(Notation(rf"\mathbf{{{number}}}"), point * scale, towards, GREY)


def corners(points: Sequence[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def finished(pen: Pen, description: str) -> Drawing:
    xs = [x for shape in pen.shapes for x, _ in getattr(shape, "points", ())]
    drawing = Drawing(pen.shapes, tuple(pen.labels), description)
    is_small = max(xs, default=0) - min(xs, default=0) < HALF_PAGE - 50
    return Drawing(drawing.shapes, drawing.labels, description, HALF_PAGE) if is_small else drawing


def _widest_gap(ways: list[complex], outwards: complex) -> complex:
    angles = sorted(map(cmath.phase, ways))
    gaps = [(b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])]
    return max(gaps, key=lambda gap: gap[0] + 0.1 * (gap[1] / unit(outwards)).real)[1]


def _drawing_values(properties: Properties) -> dict[Symbol, float]:
    """Of many values that meet the assumptions, those that make the most ordinary shape."""
    signs, body = properties.plane.signs, properties.body
    symbols = symbols_in(properties.section)
    plain = dict(zip(by_name(symbols), cycle(_UNLIKE))) | floats(signs.values)
    sample = floats(signs.sample(symbols))
    conditions = [condition for condition in signs.assumptions.positive if not condition.has(X)]
    ordinary = sample | plain if all(as_float(c, sample | plain) > 0 for c in conditions) else sample
    if not isinstance(body, Thin):
        return ordinary
    places = symbols_in(tuple((s.start, s.end, s.centre) for s in body.section.segments))
    free = (places | symbols_in(tuple(conditions))) - signs.values.keys()
    trials = [
        ordinary,
        *(ordinary | {s: point[s] for s in free} for point in signs.spread(free, _TRIALS if free else 0)),
    ]
    points = [(point.x.expression, point.y.expression) for point in body.network.points]
    lengths = [wall.curve.length.expression for wall in body.route.walls]
    slopes = {angle for point in points for part in point for angle in angles_in(part)}
    turns = [wall.curve.extent.expression for wall in body.route.walls if wall.curve.centre]

    def oddness(values: FloatPoint) -> float:
        low, high = corners([complex(as_float(x, values), as_float(y, values)) for x, y in points])
        size, sides = high - low, [as_float(length, values) for length in lengths]
        cost = math.log(size.imag / size.real / _HEIGHT_TO_WIDTH) ** 2 if size.real > 0 and size.imag > 0 else 0.0
        cost += 2 * max(0.0, math.log(0.22 * max(sides) / min(sides))) ** 2 if min(sides) > 0 else math.inf
        cost += sum(20 * max(0.0, 0.25 - margin(condition, values)) ** 2 for condition in conditions)
        cost += sum((as_float(turn, values) - 2) ** 2 for turn in turns if turn.free_symbols)
        cost += sum(4 * max(0.0, 0.85 - abs(math.sin(2 * as_float(angle, values)))) for angle in slopes)
        return cost if math.isfinite(cost) else math.inf

    return min(trials, key=oddness)
