"""The graphs of equilibrium paths, and of the buckling load of a plate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, Rational

from structdsl.algebra.written import Rounded
from structdsl.energy.curves import HIGHEST, Path
from structdsl.figures import drawing
from structdsl.figures.drawing import XY, Drawing, Label
from structdsl.figures.pen import BLACK, BLUE
from structdsl.figures.plots import Series, plot_figure

_SHRINK = 0.76
"""So that two stand side by side."""


def paths_figure(paths: Sequence[Path], critical: float, across: Expr, upward: Expr, is_half: bool) -> Drawing:
    curves = [
        Series(stretch.points, None, not stretch.is_stable, BLUE if path.flaw else BLACK)
        for path in paths
        for stretch in path.stretches
    ]
    lowest = min(height for curve in curves for _, height in curve.points)
    flawed = [path for path in paths if path.flaw and path.stretches]
    names = [
        Label(Rounded.of(Rational(repr(path.flaw))), place, (1.0 if place[0] > critical else -1.0, -1.0), BLUE)
        for path in flawed
        for place in [_berth(path, flawed)]
    ]
    plot = _graph(
        curves, (across, upward), names, (critical, 1.0), (min(lowest, 0.0), HIGHEST), _SHRINK if is_half else 1.0
    )
    return replace(plot, description="The equilibrium paths")


def envelope_figure(
    modes: Sequence[Sequence[XY]],
    lowest: Sequence[XY],
    names: Sequence[tuple[XY, Expr]],
    here: XY | None,
    axes: tuple[Expr, Expr],
) -> Drawing:
    """`names` go under the envelope, and `here` is the plate in hand."""
    curves = [
        Series(((0.0, 0.0),)),
        *(Series(tuple(mode), dashed=True) for mode in modes),
        Series(tuple(lowest), colour=BLACK),
    ]
    top = max(2 * min(height for _, height in lowest), 2 * lowest[-1][1], 1.2 * here[1] if here else 0.0)
    labels = [Label(name, place, (0.0, -1.0), BLUE, optional=True) for place, name in names if place[1] < top]
    return replace(
        _graph(curves, axes, labels, here, (0.0, top), 1.0), description="The buckling load against the proportions"
    )


def _graph(
    curves: Sequence[Series],
    axes: tuple[Expr, Expr],
    names: Sequence[Label],
    ring: XY | None,
    heights: XY,
    scale: float,
) -> Drawing:
    """`names` are anchored in the graph's own coordinates. Blue curves are thin, and black ones bold."""
    marks = [(name.anchor, name.content) for name in names] + ([(ring, axes[0])] if ring else [])
    plot = plot_figure(curves, *axes, marks, heights)
    drawn, written = len(plot.shapes) - len(marks), len(plot.labels) - len(marks)
    shapes = (*plot.shapes[:drawn], *plot.shapes[drawn + len(names) :])
    placed = (replace(name, anchor=mark.anchor) for name, mark in zip(names, plot.labels[written:], strict=False))
    labels = (replace(label, anchor=_scaled(label.anchor, scale)) for label in (*plot.labels[:written], *placed))
    return Drawing(tuple(_restyled(shape, scale) for shape in shapes), tuple(labels), plot.description)


def _berth(path: Path, flawed: Sequence[Path]) -> XY:
    """Larger imperfections are named lower down, where the paths are further apart."""
    points = [point for stretch in path.stretches for point in stretch.points]
    is_largest = abs(path.flaw) == max(abs(other.flaw) for other in flawed)
    top = max(range(len(points)), key=lambda index: min(points[index][1], 1.0))
    height = points[top][1] * (0.45 if is_largest else 0.92)
    return min(points[: top + 1], key=lambda point: abs(point[1] - height))


def _scaled(point: XY, scale: float) -> XY:
    return point[0] * scale, point[1]


def _restyled(shape: drawing.Shape, scale: float) -> drawing.Shape:
    if isinstance(shape, drawing.Circle):
        return replace(shape, centre=_scaled(shape.centre, scale))
    width = 0.65 if shape.stroke == BLUE else 1.4 if shape.width > 1 else shape.width
    return replace(shape, points=tuple(_scaled(point, scale) for point in shape.points), width=width)
