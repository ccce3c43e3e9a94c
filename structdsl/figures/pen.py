"""Collects the strokes and labels of a figure. A point or a direction on the page is a complex number."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from sympy import Expr

from structdsl.figures.drawing import XY, Circle, Label, Path, Shape

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j

BLACK, WHITE, GREY, PALE = "#000000", "#ffffff", "#555555", "#e4e4e4"
RED, PALE_RED = "#9b2318", "#fbf1ef"
BLUE, MID_BLUE, PALE_BLUE = "#174a82", "#8fa9c7", "#eaf0f7"

THIN = 0.4


class Layer(IntEnum):
    TINTS = 0
    GROUND = 1
    MEMBERS = 2
    ARROWS = 3
    PINS = 4


@dataclass(frozen=True)
class Nib:
    """A style of arrow. The styles differ in shape as well as colour, for printing in black and white."""

    colour: str
    width: float
    head: float
    hollow: bool = False
    dashes: tuple[float, ...] = ()


LOAD = Nib(RED, 1.1, 6.5)
SPREAD_LOAD = Nib(RED, 0.5, 4.2)
FORCE = Nib(BLUE, 1.0, 6.5, hollow=True)
MOVEMENT = Nib(BLUE, 0.8, 5.5, dashes=(2.2, 1.3))
MEASURE = Nib(GREY, THIN, 4.2)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-12 else RIGHT


def dot(a: complex, b: complex) -> float:
    return (a.conjugate() * b).real


def cross(a: complex, b: complex) -> float:
    return (a.conjugate() * b).imag


def turned(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def degrees_between(a: complex, b: complex) -> float:
    return abs(math.degrees(cmath.phase(a.conjugate() * b)))


def facing(direction: complex, way: complex) -> complex:
    """The direction or its opposite, whichever is nearer to `way`."""
    return direction if dot(direction, way) >= 0 else -direction


def spaced(start: float, end: float, steps: int) -> list[float]:
    return [start + (end - start) * step / steps for step in range(steps + 1)]


def arc(centre: complex, radius: float, middle: complex, sweep: float) -> list[complex]:
    """An arc of `sweep` degrees anticlockwise, whose middle lies in the direction `middle`."""
    return [centre + radius * middle * turned(angle) for angle in spaced(-sweep / 2, sweep / 2, 28)]


def distance_to_line(point: complex, start: complex, end: complex) -> float:
    share = dot(point - start, end - start) / (abs(end - start) ** 2 or 1.0)
    return abs(point - start - (end - start) * min(max(share, 0.0), 1.0))


class Pen:
    def __init__(self) -> None:
        self._layers: dict[Layer, list[Shape]] = {layer: [] for layer in Layer}
        self.labels: list[Label] = []

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return tuple(shape for layer in Layer for shape in self._layers[layer])

    def line(
        self,
        points: Iterable[complex],
        width: float = 0.6,
        colour: str = BLACK,
        layer: Layer = Layer.GROUND,
        dashes: tuple[float, ...] = (),
    ) -> None:
        self._layers[layer].append(Path(tuple(map(_xy, points)), colour, width, dashes=dashes))

    def polygon(
        self, points: Iterable[complex], fill: str, stroke: str | None = BLACK, layer: Layer = Layer.GROUND
    ) -> None:
        self._layers[layer].append(Path(tuple(map(_xy, points)), stroke, 0.6, fill, closed=True))

    def circle(
        self, centre: complex, radius: float, fill: str = WHITE, stroke: str = BLACK, layer: Layer = Layer.PINS
    ) -> None:
        self._layers[layer].append(Circle(_xy(centre), radius, stroke, 0.65, fill))

    def label(
        self, content: Expr, anchor: complex, towards: complex, colour: str = BLACK, optional: bool = False
    ) -> None:
        self.labels.append(Label(content, _xy(anchor), _xy(unit(towards)), colour, optional))

    def arrow(self, points: Sequence[complex], nib: Nib, heads: int = 1) -> None:
        """The shaft follows `points` to the tip. Two heads mean a couple or a rotation about the arrow."""
        shaft = list(points)
        for _ in range(heads):
            tip, shaft = shaft[-1], _shortened(shaft, nib.head)
            self.head(tip, tip - shaft[-1], nib)
        self.line(shaft, nib.width, nib.colour, Layer.ARROWS, nib.dashes)

    def head(self, tip: complex, direction: complex, nib: Nib) -> None:
        back = -unit(direction) * nib.head
        spread = 0.33j if nib.hollow else 0.24j if nib.width > THIN else 0.18j
        corners = tuple(map(_xy, (tip, tip + back * (1 + spread), tip + back * (1 - spread))))
        paint = (0.75, WHITE) if nib.hollow else (0.35, nib.colour)
        self._layers[Layer.ARROWS].append(Path(corners, nib.colour, *paint, closed=True))

    def ground(self, centre: complex, away: complex, half_width: float, width: float = 0.7) -> None:
        """A surface, hatched on the side `away`."""
        along, depth = away * 1j, min(4.0, half_width / 2.2)
        self.line([centre - along * half_width, centre + along * half_width], width)
        for offset in spaced(depth - half_width, half_width, max(2, round((2 * half_width - depth) / 3))):
            start = centre + along * offset
            self.line([start, start + (away - along) * depth], THIN)


def _xy(point: complex) -> XY:
    return float(point.real), float(point.imag)


def _shortened(points: list[complex], by: float) -> list[complex]:
    kept = list(points)
    while len(kept) > 1:
        last = kept.pop()
        step = abs(last - kept[-1])
        if step > by:
            return [*kept, last + (kept[-1] - last) * by / step]
        by -= step
    return kept
