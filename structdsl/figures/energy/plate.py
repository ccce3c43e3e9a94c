"""A plate in plan, with its edge forces, its dimensions and the nodal lines of a mode."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Symbol

from structdsl.figures.drawing import Drawing
from structdsl.figures.pen import (
    BLACK,
    BLUE,
    DOWN,
    GREY,
    LEFT,
    MEASURE,
    PALE_BLUE,
    RED,
    RIGHT,
    SPREAD_LOAD,
    THIN,
    UP,
    WHITE,
    Layer,
    Nib,
    Pen,
    spaced,
)

_AXIS = Nib(BLACK, 1.0, 6.0)
_ARROW = 15.0
_MOST_SIGNS = 16

Edge = tuple[Expr, bool] | None
"""The size of the force on a pair of edges, and whether it is a compression."""


def plate_figure(ratio: float, sides: tuple[Expr, Expr], forces: Sequence[Edge]) -> Drawing:
    """`ratio` is a/b. The dashed line inside the edge is the usual sign of a simple support."""
    pen, corner = Pen(), _corner(ratio)
    pen.polygon(_box(0j, corner), "#f3f3f3")
    inner = _box(3.5 + 3.5j, corner - 3.5 - 3.5j)
    pen.line([*inner, inner[0]], THIN, BLACK, dashes=(2.5, 1.8))
    for force, way in zip(forces, (RIGHT, UP), strict=True):
        if force:
            _edge_forces(pen, corner, way, *force)
    for way, name in ((RIGHT, "x"), (UP, "y")):
        pen.arrow([0j, way * 30], _AXIS)
        pen.label(Symbol(name), way * 27 + (5j if way == RIGHT else 5), UP if way == RIGHT else RIGHT)
    _dimension(pen, 0j, complex(corner.real), DOWN, 12 + _ARROW * bool(forces[1]), sides[0])
    _dimension(pen, complex(corner.real), corner, RIGHT, 12 + _ARROW * bool(forces[0]), sides[1])
    return Drawing(pen.shapes, tuple(pen.labels), "The plate, with its edge forces and dimensions")


def mode_figure(ratio: float, waves: tuple[int, int]) -> Drawing:
    pen, corner = Pen(), _corner(ratio) * 0.62
    panel = complex(corner.real / waves[0], corner.imag / waves[1])
    for i in range(waves[0]):
        for j in range(waves[1]):
            start, is_up = complex(panel.real * i, panel.imag * j), (i + j) % 2 == 0
            pen.polygon(_box(start, start + panel), PALE_BLUE if is_up else WHITE, BLUE, Layer.TINTS)
            if max(waves) <= _MOST_SIGNS:
                for stroke in (RIGHT, UP) if is_up else (RIGHT,):
                    pen.line([start + panel / 2 + stroke * side for side in (-2.5, 2.5)], 0.7, BLUE)
    pen.line([*_box(0j, corner), 0j], 0.9)
    return Drawing(pen.shapes, (), "The nodal lines of the buckling mode")


def _corner(ratio: float) -> complex:
    ratio = min(max(ratio, 0.35), 6.0)
    height = min(250 / ratio, 95 if ratio >= 1 else 125)
    return complex(height * ratio, height)


def _box(low: complex, high: complex) -> list[complex]:
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def _edge_forces(pen: Pen, corner: complex, way: complex, size: Expr, compresses: bool) -> None:
    edge, depth = (corner.imag * UP, corner.real) if way == RIGHT else (corner.real * RIGHT, corner.imag)
    for start, out in ((0j, -way), (way * depth, way)):
        pen.line([start + out * _ARROW, start + edge + out * _ARROW], 0.5, RED)
        for share in spaced(0, 1, max(3, round(abs(edge) / 13))):
            ends = [start + edge * share + out * _ARROW, start + edge * share]
            pen.arrow(ends if compresses else ends[::-1], SPREAD_LOAD)
    anchor = edge / 2 + (LEFT * _ARROW if way == RIGHT else UP * (depth + _ARROW))
    pen.label(size, anchor, LEFT if way == RIGHT else UP, RED)


def _dimension(pen: Pen, start: complex, end: complex, side: complex, offset: float, label: Expr) -> None:
    first, last = start + side * offset, end + side * offset
    pen.line([first, last], THIN, GREY)
    for tip, other in ((first, last), (last, first)):
        pen.line([tip - side * 9, tip + side * 3], THIN, GREY)
        pen.head(tip, tip - other, MEASURE)
    pen.label(label, (first + last) / 2, side)
