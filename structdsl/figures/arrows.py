"""Forces, couples and movements at a point."""

from __future__ import annotations

import math

from sympy import Expr

from structdsl.figures.pen import (
    GREY,
    RIGHT,
    THIN,
    UP,
    Layer,
    Nib,
    arc,
    cross,
    degrees_between,
    dot,
    facing,
    turned,
    unit,
)
from structdsl.figures.view import COMPASS, Spot, View
from structdsl.model.geometry import Direction

_LENGTH = 27.0
_ENOUGH_ROOM = 48.0  # degrees
_ANY_ROOM = 22.0


def precedence(view: View, direction: Direction) -> tuple[bool, float]:
    """Upright forces have first choice of the room round a point, and couples last."""
    return direction.rotational, -abs(unit(view.image(direction.vector)).imag)


def draw_arrow(
    view: View, spot: Spot, direction: Direction, label: Expr, nib: Nib, optional: bool = False, past: bool = False
) -> None:
    """If `past`, the arrow stands beyond a support that is in its line, instead of keeping away from it."""
    vector = view.scene.vector(direction.vector)
    if direction.rotational and view.is_plane:
        anchor, towards = _curved(view, spot, vector[2] > 0, nib)
    else:
        anchor, towards = _straight(view, spot, unit(view.scene.project(vector)), nib, direction.rotational, past)
    view.pen.label(label, anchor, towards, nib.colour, optional)


def _straight(view: View, spot: Spot, way: complex, nib: Nib, double: bool, past: bool) -> tuple[complex, complex]:
    """Pushes on the point if there is room behind it, and otherwise pulls. Returns where its label goes."""
    side, start = _berth(view, spot, way, past, pulls=bool(nib.dashes))
    gap = 2.6 if abs(start - spot.point) < 1e-9 else 0.0
    length = (_LENGTH + 4 * double) * view.glyph * (0.7 if past else 1.0)
    length = max(length, view.band_depth(spot.point, side) + 13 * view.glyph) if gap else length
    near, far = start + side * gap, start + side * (gap + length)
    view.pen.arrow([near, far] if side == way else [far, near], nib, heads=1 + double)
    if abs(cross(side, start - spot.point)) > 1:
        view.pen.line([spot.point, start], THIN, nib.colour, Layer.ARROWS)
        aside = unit(start - spot.point)
        spot.occupy(aside, 18.0, 30)
        return (near + far) / 2 + aside, aside
    spot.occupy(side, abs(far - spot.point) + 12)
    if past and abs(side.real) < 0.3:
        return (near + far) / 2 + 2 * RIGHT, RIGHT
    if abs(side.imag) < 0.3 and view.glyph < 1:
        return far - side * 5 + UP, UP
    return far, side


def _berth(view: View, spot: Spot, way: complex, past: bool, pulls: bool) -> tuple[complex, complex]:
    """The side of the point on which an arrow lies, and where its near end is."""
    side = spot.clearest((way, -way) if pulls else (-way, way), 90 if view.structure.is_truss else _ENOUGH_ROOM)
    blocked = [each for each in (way, -way) if 0 < spot.reach(each) < math.inf]
    if spot.clearance(side) >= _ANY_ROOM and not (past and blocked):
        return side, spot.point
    if blocked:
        side = blocked[0] if past else min(blocked, key=spot.reach)
        return side, spot.point + side * (spot.reach(side) + 1.5)
    aside = facing(way * 1j, UP + 0.1 * view.outward(spot.point))
    aside = min(aside, -aside, key=lambda each: view.band_depth(spot.point, each))
    return way, spot.point + aside * (12.0 if 20 < spot.reach(aside) < math.inf else 6.5)


def _curved(view: View, spot: Spot, anticlockwise: bool, nib: Nib) -> tuple[complex, complex]:
    is_crossed = any(20 < each.reach < math.inf for each in spot.obstacles)
    radius = max((13 + 3.5 * is_crossed) * max(view.glyph, 0.8), spot.ring + 6)
    middle, sweep = _sweep(view, spot, is_crossed)
    points = arc(spot.point, radius, middle, sweep)
    view.pen.arrow(points if anticlockwise else points[::-1], nib)
    if spot.is_plain:
        view.pen.circle(spot.point, 1.5, nib.colour, nib.colour, Layer.ARROWS)
    choices = (middle, *sorted((middle * turned(45), middle * turned(-45)), key=lambda way: round(way.imag, 6)))
    way = spot.clearest(choices, enough=40)
    spot.ring = radius
    spot.occupy(way, radius)
    return spot.point + way * radius, way


def _sweep(view: View, spot: Spot, is_crossed: bool) -> tuple[complex, float]:
    """The middle of a couple's arc and its angle, so that it keeps off a support and its head keeps off a member."""
    for each in spot.obstacles:
        if each.spread > 30 and each.reach < 20:
            return -each.direction, 140 if each.spread > 60 else 165
    members = Spot(spot.point, spot.members)
    ways = sorted(COMPASS, key=lambda way: view.band_depth(spot.point, way) > 0)
    return members.clearest(ways), 275 if len(spot.members) > 1 else 255 if is_crossed else 220


def mark_angle(view: View, corner: complex, way: complex, cosine: Expr, radius: float = 17.0) -> None:
    """The angle between `way` and the horizontal, whose exact cosine is known."""
    label = view.lettering.angle(cosine)
    if label is None:
        return
    level = facing(RIGHT, way)
    middle = unit(level + way)
    if dot(level, way) < 1:
        view.pen.line([corner, corner + level * (radius + 4)], THIN, GREY)
        view.pen.line(arc(corner, radius, middle, degrees_between(level, way)), THIN, GREY)
        view.pen.label(label, corner + middle * radius, middle, GREY)
