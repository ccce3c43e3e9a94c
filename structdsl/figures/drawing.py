"""A figure, in no output format. Coordinates are printer's points at final size, with y up."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

XY = tuple[float, float]

TEXT_WIDTH = 470.0
"""The widest that a drawing may be, labels included."""

LABEL_SIZE = 9.0
"""The type size of labels."""


@dataclass(frozen=True)
class Path:
    """Straight lines through `points`; a curve is many short ones. Colours are `#rrggbb`, or None for no paint."""

    points: tuple[XY, ...]
    stroke: str | None = "#000000"
    width: float = 0.6
    fill: str | None = None
    closed: bool = False
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Circle:
    centre: XY
    radius: float
    stroke: str | None = "#000000"
    width: float = 0.6
    fill: str | None = None


Shape = Path | Circle


@dataclass(frozen=True)
class Label:
    """Mathematics that belongs near `anchor`, best on the side `towards`. Its size is known only when it is typeset.

    An `optional` label is left out where there is no room close by. Earlier labels have first choice of place.
    """

    content: Expr
    anchor: XY
    towards: XY = (0.0, 1.0)
    colour: str = "#000000"
    optional: bool = False


@dataclass(frozen=True)
class Drawing:
    """Shapes are painted in order. `description` is the alternative text. Labels keep the whole within `widest`."""

    shapes: tuple[Shape, ...]
    labels: tuple[Label, ...]
    description: str
    widest: float = TEXT_WIDTH


@dataclass(frozen=True)
class PlacedLabel:
    label: Label
    corner: XY  # bottom left
    size: XY


@dataclass(frozen=True)
class Layout:
    """A drawing with its labels placed, moved so that it fills the box from (0, 0) to `size`."""

    shapes: tuple[Shape, ...]
    labels: tuple[PlacedLabel, ...]
    size: XY
    description: str
