"""What lies along a member: an elastic foundation, and an initial bow."""

from __future__ import annotations

from itertools import groupby

from structdsl.algebra.written import Notation
from structdsl.figures.pen import GREY, THIN, Layer, spaced
from structdsl.figures.view import View
from structdsl.model.structure import Foundation

_DEPTH = 15.0
_PITCH = 17.0
_BOW = 13.0


def draw_foundations(view: View) -> None:
    """A row of small springs on the side that a positive moment stretches."""
    for stiffness, group in groupby(view.structure.foundations, key=lambda foundation: foundation.stiffness):
        beds = list(group)
        for bed in beds:
            _springs(view, bed)
        name = beds[len(beds) // 2].member
        middle = view.scene.lines[name].length / 2
        way = -view.above(name, middle)
        label = view.lettering.named("k", stiffness, "{force}/{length}^2")
        view.pen.label(label, view.on(name, middle) + way * (_DEPTH * view.glyph + 5), way)


def draw_bows(view: View) -> None:
    """The unstressed shape, dashed and exaggerated."""
    offsets: dict[str, dict[float, float]] = {}
    for bow in view.structure.bows:
        shape, own = view.scene.function(bow.shape), offsets.setdefault(bow.member, {})
        for distance in spaced(0.0, view.scene.lines[bow.member].length, 40):
            own[distance] = own.get(distance, 0.0) + shape(distance)
    places = [(name, distance, offset) for name, own in offsets.items() for distance, offset in own.items() if offset]
    if not places:
        return
    name, distance, peak = max(places, key=lambda place: abs(place[2]))
    scale = _BOW * view.glyph / abs(peak)
    for member, own in offsets.items():
        points = [view.on(member, at) + view.above(member, at) * offset * scale for at, offset in own.items()]
        view.pen.line(points, 0.8, GREY, Layer.MEMBERS, dashes=(3.5, 2.0))
    reach = view.above(name, distance) * peak * scale
    view.pen.label(Notation(r"\text{unloaded}"), view.on(name, distance) + reach, reach, GREY, optional=True)


def _springs(view: View, bed: Foundation) -> None:
    name, depth = bed.member, _DEPTH * view.glyph
    length = view.scene.lines[name].length
    count = max(2, round(length * view.scale / (_PITCH * view.glyph)))
    way, along = -view.above(name, length / 2), view.along(name, length / 2)
    turns = [(0.0, 0), (0.2, 0), *((0.25 + 0.1 * step, (-1) ** step) for step in range(6)), (0.8, 0), (1.0, 0)]
    for distance in spaced(length / (count + 1), length * count / (count + 1), count - 1):
        top = view.on(name, distance)
        view.pen.line([top + way * depth * down + along * 2.2 * side for down, side in turns], THIN)
    view.pen.ground(view.on(name, length / 2) + way * depth, way, length * view.scale * (count - 0.3) / (2 * count + 2))
    view.spot_on(name, length / 2).occupy(way, depth, 60)
