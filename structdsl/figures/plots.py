"""Graphs: curves on a pair of numbered axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from sympy import Expr, Rational

from structdsl.algebra.written import Rounded
from structdsl.figures.drawing import XY, Circle, Drawing, Label, Path, Shape
from structdsl.figures.pen import BLACK, BLUE, GREY, PALE, THIN, WHITE

WIDE, NARROW = (250.0, 140.0), (180.0, 115.0)
"""The sizes of the axes of a graph that stands alone, and of two side by side."""


@dataclass(frozen=True)
class Series:
    """A curve, broken wherever a value is not finite."""

    points: tuple[XY, ...]
    label: Expr | None = None
    dashed: bool = False
    colour: str = BLUE


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    step: Expr
    size: float

    @staticmethod
    def covering(low: float, high: float, size: float) -> Axis:
        """From a round number to a round number, in about five steps."""
        span = high - low or abs(high) or 1.0
        power = math.floor(math.log10(span / 5))
        step = next(s for m in (1, 2, 5, 10) if span / (s := m * Rational(10) ** power) <= 6.5)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return Axis(float(first * step), float(max(last, first + 1) * step), step, size)

    def place(self, value: float) -> float:
        return (float(value) - self.low) / (self.high - self.low) * self.size

    def ticks(self) -> list[Expr]:
        return [self.step * n for n in range(round(self.low / self.step), round(self.high / self.step) + 1)]


def plot_figure(
    curves: Sequence[Series],
    across: Expr,
    upward: Expr,
    marks: Sequence[tuple[XY, Expr]] = (),
    heights: XY | None = None,
    size: XY = WIDE,
) -> Drawing:
    """`heights` fixes the range of the upright axis; otherwise it covers the curves, short of any pole."""
    points = [point for curve in curves for point in curve.points if math.isfinite(point[1])]
    x = Axis.covering(min(p[0] for p in points), max(p[0] for p in points), size[0])
    y = Axis.covering(*(heights or _range(sorted(point[1] for point in points))), size[1])
    shapes: list[Shape] = []
    labels = [Label(across, (x.size / 2, -13), (0, -1)), Label(upward, (0, y.size + 5), (0, 1))]
    for tick in x.ticks():
        shapes.append(Path(((x.place(tick), 0), (x.place(tick), y.size)), GREY if tick == 0 else PALE, THIN))
        labels.append(Label(Rounded.of(tick), (x.place(tick), 0), (0, -1)))
    for tick in y.ticks():
        shapes.append(Path(((0, y.place(tick)), (x.size, y.place(tick))), GREY if tick == 0 else PALE, THIN))
        labels.append(Label(Rounded.of(tick), (0, y.place(tick)), (-1, 0)))
    shapes.append(Path(((0, y.size), (0, 0), (x.size, 0))))
    for curve in curves:
        runs = groupby(curve.points, key=lambda point: y.low - 1e-9 <= point[1] <= y.high + 1e-9)
        lines = [tuple((x.place(a), y.place(b)) for a, b in run) for inside, run in runs if inside]
        shapes += (
            Path(line, curve.colour, 1.1, dashes=(3.5, 2.0) if curve.dashed else ()) for line in lines if len(line) > 1
        )
        if curve.label is not None and lines:
            labels.append(Label(curve.label, lines[-1][-1], (1, 0), curve.colour))
    for (a, b), content in marks:
        shapes.append(Circle((x.place(a), y.place(b)), 2.2, BLACK, 0.8, WHITE))
        labels.append(Label(content, (x.place(a), y.place(b)), (0.7, 0.7)))
    return Drawing(tuple(shapes), tuple(labels), "A graph")


def _range(values: Sequence[float]) -> XY:
    """Zero is included unless it would squash the curve."""
    low, high = values[len(values) // 20], values[-1 - len(values) // 20]
    spread = high - low
    low, high = max(values[0], low - 2 * spread), min(values[-1], high + 2 * spread)
    return (0.0 if 0 < low < 2 * (high - low) else low), (0.0 if 0 > high > -2 * (high - low) else high)
