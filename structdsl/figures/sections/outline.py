"""The section as it is set, with its dimensions; and with its centroid, shear centre and principal axes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from sympy import Expr, Symbol, pi

from structdsl.algebra.written import Equals, Measured, Notation, Rounded
from structdsl.figures.drawing import Drawing
from structdsl.figures.lettering import legible
from structdsl.figures.pen import (
    BLACK,
    BLUE,
    DOWN,
    GREY,
    LEFT,
    MEASURE,
    PALE,
    RED,
    RIGHT,
    THIN,
    UP,
    WHITE,
    Layer,
    Pen,
    arc,
    dot,
    facing,
    unit,
)
from structdsl.figures.sections.sketch import Sketch, corners, finished
from structdsl.model.section import Shape
from structdsl.sections.curves import Curve
from structdsl.sections.plane import Pair
from structdsl.sections.solids import Solid

_CHAIN_DASHES = (7.0, 2.0, 1.0, 2.0)
_CLEARANCE = 22.0
_FARTHEST = 2.5  # sizes of the section, for a point that is still drawn


def section_figure(sketch: Sketch) -> Drawing:
    pen, thin = Pen(), sketch.thin
    curves = [segment.curve for segment in thin.network.segments]
    scale = sketch.scale([sketch.point(curve.centre) for curve in curves if curve.centre], 300.0, 115.0)
    sketch.draw_walls(pen, scale)
    sketch.number_points(pen, scale)
    marked = [point for curve in curves for point in _points_to_measure(sketch, curve)]
    centres = [curve.centre for curve in curves if curve.centre]
    low, high = corners([point * scale for point in (*sketch.outline, *map(sketch.point, centres))])
    for axis, along, edge in ((0, RIGHT, low.imag - _CLEARANCE), (1, UP, low.real - _CLEARANCE)):
        _chain(sketch, pen, scale, marked, axis, along, edge)
    for curve in {(sketch.point(c.centre), sketch.number(c.radius)): c for c in curves if c.centre}.values():
        _radius(sketch, pen, scale, curve)
    _thicknesses(sketch, pen, scale, curves)
    sketch.name_walls_and_cells(pen, scale)
    _axes(pen, low, high)
    return finished(pen, "The cross-section and its dimensions")


def located_figure(sketch: Sketch, shear_centre: bool, angle: tuple[Expr, Expr] | None) -> Drawing:
    """`angle` is the name and the value of the principal angle, if the axes are wanted."""
    pen, thin = Pen(), sketch.thin
    centroid = sketch.point(thin.moments.centroid)
    centre = sketch.point(thin.shear_centre) if shear_centre else centroid
    low, high = corners(sketch.outline)
    scale = sketch.scale([centre] if abs(centre - centroid) < _FARTHEST * abs(high - low) else [], 125.0, 105.0)
    sketch.draw_walls(pen, scale, 0.8)
    is_shared = shear_centre and abs(centre - centroid) * scale < 0.01
    pen.circle(centroid * scale, 2.0, BLACK)
    pen.label(Notation(r"\mathrm{C},\ \mathrm{S}" if is_shared else r"\mathrm{C}"), centroid * scale, 1 - 1j)
    if shear_centre and not is_shared and abs(centre - centroid) < _FARTHEST * abs(high - low):
        pen.circle(centre * scale, 2.8, WHITE, RED)
        pen.circle(centre * scale, 0.6, RED, RED)
        pen.label(Notation(r"\mathrm{S}"), centre * scale, centre - centroid, RED)
    if angle:
        _principal_axes(
            pen, [point * scale for point in sketch.outline], centroid * scale, angle[0], sketch.number(angle[1])
        )
    return finished(pen, "The centroid, shear centre and principal axes of the section")


def solid_figure(sketch: Sketch, solid: Solid) -> Drawing:
    pen, sizes, shape = Pen(), solid.sizes, solid.section.shape
    across, up = (sizes["b"], sizes["h"]) if shape is Shape.RECTANGLE else (sizes["d"], sizes["d"])
    corner = complex(sketch.number(across), sketch.number(up))
    corner *= 30 / max(corner.real, corner.imag)
    if shape is Shape.RECTANGLE:
        pen.polygon([corner, -corner.conjugate(), -corner, corner.conjugate()], PALE)
        _measure(pen, -corner - 10, -corner.conjugate() - 10, sketch.length(up), LEFT, 8)
    else:
        pen.circle(0, corner.real, PALE, layer=Layer.TINTS)
    if shape is Shape.TUBE:
        share = sketch.number(solid.bore / across) if (sizes["t"] / across).is_number else 0.8
        pen.circle(0, corner.real * share, WHITE, layer=Layer.TINTS)
        pen.label(_thickness(sketch, sizes["t"]), corner * 0.71, corner)
    _measure(pen, -corner - 10j, corner.conjugate() - 10j, sketch.length(across), DOWN, 8)
    _axes(pen, -corner, corner)
    return finished(pen, "The cross-section and its dimensions")


def _points_to_measure(sketch: Sketch, curve: Curve) -> list[Pair]:
    """An arc is told by its radius and its centre; that of a half circle is plain from its ends."""
    if curve.centre is None:
        return [curve.start, curve.end]
    is_half = math.isclose(sketch.number(curve.extent), math.pi)
    return [] if is_half or len(sketch.thin.network.segments) == 1 else [curve.centre]


def _chain(
    sketch: Sketch, pen: Pen, scale: float, points: Sequence[Pair], axis: int, along: complex, edge: float
) -> None:
    inwards = UP if axis == 0 else RIGHT
    nearest_last = sorted(points, key=lambda point: -dot(sketch.point(point), inwards))
    ticks = sorted({round(sketch.number(p[axis]) * scale, 4): p for p in nearest_last}.items())
    for (first, low), (last, high) in pairwise(ticks):
        label = sketch.length(sketch.properties.plane.tidy(high[axis] - low[axis]))
        _measure(pen, along * first + inwards * edge, along * last + inwards * edge, label, -inwards, _CLEARANCE - 13)


def _measure(pen: Pen, start: complex, end: complex, label: Expr, side: complex, extension: float) -> None:
    pen.line([start, end], THIN, GREY)
    for foot, other in ((start, end), (end, start)):
        pen.line([foot + side * 3, foot - side * extension], 0.35, GREY)
        if abs(end - start) > 3 * MEASURE.head:
            pen.head(foot, foot - other, MEASURE)
    pen.label(legible(label), (start + end) / 2, side)


def _radius(sketch: Sketch, pen: Pen, scale: float, curve: Curve) -> None:
    assert curve.centre is not None
    tidy, centre = sketch.properties.plane.tidy, sketch.point(curve.centre) * scale
    rim = sketch.along(curve, 0.72 if not curve.is_full_circle else 0.36)[0] * scale
    for arm in (RIGHT, UP):
        pen.line([centre - arm * 3, centre + arm * 3], THIN, GREY)
    pen.arrow([centre, rim - unit(rim - centre) * 1.3], MEASURE)
    pen.label(sketch.length(tidy(curve.radius)), (centre + 2 * rim) / 3, facing(unit(rim - centre) * 1j, UP))
    turn = tidy(curve.extent)
    if not (2 * turn / pi).is_Integer:
        ends = [sketch.point(point) * scale for point in (curve.start, curve.end)]
        middle = unit(sketch.along(curve, 0.5)[0] * scale - centre)
        pen.line([ends[0], centre, ends[1]], THIN, GREY, dashes=(3, 2))
        pen.line(arc(centre, 13, middle, math.degrees(sketch.number(turn))), THIN, GREY)
        label = Measured.of(Rounded.of(turn * 180 / pi), "deg", pi / 180) if turn.is_number else turn
        pen.label(label, centre + 13 * middle, middle * cmath.rect(1, -0.4 * curve.sense))


def _thickness(sketch: Sketch, value: Expr) -> Expr:
    written = sketch.length(value)
    return Equals(Symbol("t"), written) if value.is_number else written


def _thicknesses(sketch: Sketch, pen: Pen, scale: float, curves: Sequence[Curve]) -> None:
    """One thickness for all is given in the text."""
    values = [sketch.properties.plane.tidy(curve.thickness) for curve in curves]
    middle = sketch.point(sketch.thin.moments.centroid)
    for index, value in enumerate(values if len(set(values)) > 1 else ()):
        own = [wall.curve for wall in sketch.thin.network.walls if wall.segment == index]
        point, way = sketch.along(max(own, key=lambda curve: sketch.number(curve.length)), 0.5)
        label, side = _thickness(sketch, value), facing(way * 1j, UP if abs(way.real) > 0.9 else middle - point + 1e-6)
        pen.label(label, point * scale + side, side, BLUE)


def _axes(pen: Pen, low: complex, high: complex) -> None:
    """Through the origin, unless that is far from the section."""
    middle, size = (low + high) / 2, high - low
    if abs(middle.real) > size.real / 2 + 5 or abs(middle.imag) > size.imag / 2 + 5:
        return
    for way, reach, name in ((RIGHT, high.real, "x"), (UP, high.imag, "y")):
        pen.line([0, way * (reach + 26)], 0.3, GREY, Layer.TINTS)
        pen.head(way * (reach + 28), way, MEASURE)
        pen.label(Notation(name), way * (reach + 28), way, GREY)


def _principal_axes(pen: Pen, outline: Sequence[complex], centroid: complex, name: Expr, angle: float) -> None:
    major = cmath.rect(1, angle)
    for way, words in ((major, "major"), (facing(major * 1j, UP + 0.01), "minor")):
        reaches = [dot(point - centroid, way) for point in outline]
        ends = [centroid + way * (min(reaches) - 10), centroid + way * (max(*reaches, 32) + 12)]
        pen.line(ends, 0.5, BLUE, dashes=_CHAIN_DASHES)
        pen.label(Notation(rf"\text{{{words}}}"), ends[1], way, BLUE)
    if abs(math.sin(2 * angle)) > 1e-6:
        half = cmath.rect(1, angle / 2)
        pen.line([centroid, centroid + 42], THIN, GREY)
        pen.line(arc(centroid, 34, half, math.degrees(angle)), THIN, GREY)
        pen.label(name, centroid + 34 * half, half)
