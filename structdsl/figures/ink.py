"""Where a drawing has ink, on a grid of one point, so that any box can be tested in constant time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from structdsl.figures.drawing import XY, Circle, Shape

Floats = NDArray[np.float64]
Box = tuple[float, float, float, float]  # left, bottom, right, top

_TINT = 0.02  # a filled area is a lesser obstacle than a line
_HEAVY = 1.2


def outline(shape: Shape) -> Sequence[XY]:
    if isinstance(shape, Circle):
        (x, y), radius = shape.centre, shape.radius
        return [(x + radius * math.cos(k * math.pi / 12), y + radius * math.sin(k * math.pi / 12)) for k in range(25)]
    return shape.points + shape.points[:1] if shape.closed or shape.fill else shape.points


def bounds(points: Iterable[XY]) -> Box:
    xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def extent(shapes: Iterable[Shape]) -> Box:
    return bounds(point for shape in shapes for point in outline(shape))


class Ink:
    def __init__(self, shapes: Sequence[Shape]) -> None:
        left, bottom, right, top = extent(shapes)
        self._origin = np.array([left - 2, bottom - 2])
        cells = np.zeros((int(right - left) + 6, int(top - bottom) + 6))
        for shape in shapes:
            points = np.array(outline(shape), dtype=float).reshape(-1, 2) - self._origin
            if len(points) < 2:
                continue
            if shape.fill:
                _tint(cells, points)
            if shape.stroke or shape.fill:
                _trace(cells, points, shape.width)
        self._sums = np.pad(cells.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))

    def within(self, left: Floats, bottom: Floats, right: Floats, top: Floats) -> Floats:
        """Roughly the length of line in each box."""
        x0, x1, y0, y1 = self._cell(left, 0), self._cell(right + 1, 0), self._cell(bottom, 1), self._cell(top + 1, 1)
        sums = self._sums
        return np.round(sums[x1, y1] - sums[x0, y1] - sums[x1, y0] + sums[x0, y0], 6)

    def is_clear(self, box: Box) -> bool:
        return not self.within(*(np.array(side) for side in box))

    def _cell(self, coordinate: Floats, axis: int) -> NDArray[np.int_]:
        return np.clip(np.floor(coordinate - self._origin[axis]), 0, self._sums.shape[axis] - 1).astype(int)


def _trace(cells: Floats, points: Floats, width: float) -> None:
    distances = np.concatenate([[0.0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    steps = np.linspace(0, distances[-1], int(distances[-1] * 1.5) + 2)
    xs, ys = (np.interp(steps, distances, points[:, axis]) for axis in (0, 1))
    reach = min(width / 2, 1.9)
    for dx, dy in ((reach, 0), (-reach, 0), (0, reach), (0, -reach), (0, 0)) if width > _HEAVY else ((0, 0),):
        cells[(xs + dx).astype(int), (ys + dy).astype(int)] = 1.0


def _tint(cells: Floats, points: Floats) -> None:
    """A cell is inside a polygon if an odd number of its edges pass below it."""
    (left, bottom), (right, top) = points.min(axis=0).astype(int), points.max(axis=0).astype(int) + 1
    if min(right - left, top - bottom) < 6:
        return
    (x0, y0), (x1, y1) = points[:-1].T, points[1:].T
    xs = np.arange(left, right) + 0.5
    column, edge = np.nonzero((x0 <= xs[:, None]) != (x1 <= xs[:, None]))
    heights = y0[edge] + (xs[column] - x0[edge]) * (y1 - y0)[edge] / (x1 - x0)[edge]
    crossings = np.zeros((right - left, top - bottom), dtype=int)
    np.add.at(crossings, (column, np.clip(heights.astype(int) - bottom, 0, top - bottom - 1)), 1)
    window = cells[left:right, bottom:top]
    np.maximum(window, _TINT * (crossings.cumsum(axis=1) % 2), out=window)
