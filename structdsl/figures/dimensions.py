"""Dimension lines, with exact lengths."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from sympy import Add, Expr, S, factor_terms

from structdsl.algebra.written import Notation
from structdsl.figures import lettering
from structdsl.figures.drawing import Path
from structdsl.figures.ink import Ink, extent, outline
from structdsl.figures.members import free_side
from structdsl.figures.pen import BLACK, DOWN, GREY, MEASURE, RIGHT, THIN, UP, cross, dot, facing, turned, unit
from structdsl.figures.proportions import stations_on
from structdsl.figures.view import View
from structdsl.model.structure import Kind

_ROW = 17.0
_EQUAL_RUN = 5  # so many equal lengths in a row are written once
_SHORT_OF_NODE = 15.0


@dataclass(frozen=True)
class _Tick:
    """An exact coordinate, and the points of the page that have it."""

    value: Expr
    points: tuple[complex, ...]


def needs_coordinates(view: View) -> bool:
    """Whether it is a space frame with sloping members, which dimension lines cannot make plain."""
    lines = view.scene.lines.values()
    return view.structure.kind is Kind.SPACE and any(
        np.abs(line.tangent(0)).max() < 1 - 1e-9 and not line.member.arc for line in lines
    )


def draw_dimensions(view: View) -> None:
    _radii(view)
    if view.is_level and view.is_plane:
        _beam_rows(view)
        return
    for member, stations in stations_on(view.structure).items():
        _load_positions(view, member, stations)
    if view.structure.kind is Kind.SPACE:
        _member_lengths(view)
    elif not _is_told_by_radius(view):
        across, up, _ = view.scene.project.axes
        upward = _node_ticks(view, 1)
        side = _freer_side(view, upward) if view.is_plane else facing(unit(across), DOWN + 0.1)
        chains = [(_node_ticks(view, 0), unit(across), facing(unit(up), DOWN)), (upward, unit(up), side)]
        offsets = [_clear_offset(view, along, out) for _, along, out in chains]
        for chain, offset in zip(chains, offsets, strict=True):
            _chain(view, *chain, offset)


def _node_ticks(view: View, axis: int) -> list[_Tick]:
    return _ticks(view, [(node.position[axis], view.spot(node.name).point) for node in view.structure.nodes])


def _ticks(view: View, places: Sequence[tuple[Expr, complex]]) -> list[_Tick]:
    def on_page(place: tuple[Expr, complex]) -> float:
        return round(view.scene.number(place[0]) * view.scale, 5)

    groups = [list(group) for _, group in groupby(sorted(places, key=on_page), on_page)]
    return [_Tick(group[0][0], tuple(point for _, point in group)) for group in groups]


def _between(view: View, first: _Tick, second: _Tick) -> Expr:
    length = view.lettering.plain(second.value - first.value)
    return min(length, length.expand(), factor_terms(length.expand()), key=lambda form: form.count_ops())


def _beam_rows(view: View) -> None:
    """One row if every length is simple; otherwise the places of loads, and the spans below them."""
    nodes = _node_ticks(view, 0)
    places = [(tick.value, tick.points[0]) for tick in nodes]
    for name, stations in stations_on(view.structure).items():
        sense = 1 if view.along(name, 0).real > 0 else -1
        origin = view.structure.node(view.structure.member(name).start).position[0]
        places += [(origin + sense * station, view.spot((name, station)).point) for station in stations]
    detail = _ticks(view, places)
    offset = _clear_offset(view, RIGHT, DOWN)
    is_simple = not any(_between(view, *pair).has(Add) for pair in pairwise(detail))
    if len(detail) == len(nodes) or is_simple:
        _chain(view, detail, RIGHT, DOWN, offset)
        return
    for first, last in pairwise(nodes):
        row = [tick for tick in detail if first.points[0].real <= tick.points[0].real <= last.points[0].real]
        _chain(view, _without_remainder(view, row) if len(row) > 2 else [], RIGHT, DOWN, offset)
    _chain(view, nodes, RIGHT, DOWN, offset + _ROW)


def _without_remainder(view: View, ticks: list[_Tick]) -> list[_Tick]:
    """Leaves out an end piece such as L − a, which the reader can work out."""
    if _between(view, *ticks[-2:]).has(Add):
        return ticks[:-1]
    return ticks[1:] if _between(view, *ticks[:2]).has(Add) else ticks


def _load_positions(view: View, member: str, stations: list[Expr]) -> None:
    line = view.scene.lines[member]
    if line.member.arc:
        for station in stations:
            point = view.spot((member, station)).point
            label = Notation(r"@\text{ from }@", _written(view, station), lettering.node_name(line.member.start))
            view.pen.label(label, point, view.middle - point, GREY)
        return
    places = [(place, view.spot((member, place)).point) for place in (S.Zero, *stations, line.member.length)]
    ticks = _ticks(view, places)
    out = free_side(view, member, view.scene.distance(member, stations[0]))
    if not view.is_plane and abs(view.along(member, 0).real) > 0.2:
        out = facing(UP, out)
    offset = dot(ticks[0].points[0], _across(view.along(member, 0), out))
    _chain(view, ticks[:-1], view.along(member, 0), out, offset + 16, outside=True)


def _member_lengths(view: View) -> None:
    """In space each member is measured where it stands, but the same step along an axis only once."""
    seen = set()
    for name, line in view.scene.lines.items():
        axis = int(np.abs(line.tangent(0)).argmax())
        nodes = (line.member.start, line.member.end)
        ends = [(view.structure.node(node).position[axis], view.spot(node).point) for node in nodes]
        key = (axis, frozenset(value for value, _ in ends))
        if key in seen or line.member.arc or needs_coordinates(view):
            continue
        seen.add(key)
        along = view.along(name, 0)
        out = facing(RIGHT if axis else UP, free_side(view, name, line.length / 2))
        _chain(view, _ticks(view, ends), along, out, dot(ends[0][1], _across(along, out)) + 20, outside=True)


def _across(along: complex, out: complex) -> complex:
    """Dotted with a point, this gives its distance along `out` from the line through the origin along `along`."""
    return along * 1j / cross(along, out)


def _obstacles(view: View) -> Iterator[complex]:
    """The points of all that is drawn, and the likely corners of the labels."""
    yield from (complex(*point) for shape in view.pen.shapes for point in outline(shape))
    yield from (complex(*point) for box in _label_boxes(view) for point in box.points)


def _label_boxes(view: View) -> list[Path]:
    boxes = map(lettering.likely_box, view.pen.labels)
    return [Path(((x0, y0), (x1, y0), (x1, y1), (x0, y1)), closed=True) for x0, y0, x1, y1 in boxes]


def _clear_offset(view: View, along: complex, out: complex) -> float:
    gauge = _across(along, out)
    return max(dot(point, gauge) for point in _obstacles(view)) + (13 if view.is_plane and out == DOWN else 8)


def _freer_side(view: View, ticks: Sequence[_Tick]) -> complex:
    """The side, right or left, on which a vertical chain has the shortest extension lines."""

    def extension(out: complex) -> float:
        offset = _clear_offset(view, UP, out)
        return round(sum(offset - max(dot(point, out) for point in tick.points) for tick in ticks))

    return min(RIGHT, -RIGHT, key=extension)


def _chain(
    view: View, ticks: Sequence[_Tick], along: complex, out: complex, offset: float, outside: bool = False
) -> None:
    if len(ticks) < 2:
        return
    pen, gauge, ink = view.pen, _across(along, out), Ink([*view.pen.shapes, *_label_boxes(view)])
    feet = []
    for tick in ticks:
        nearest = max(tick.points, key=lambda point: dot(point, gauge))
        room = offset - dot(nearest, gauge)
        feet.append(nearest + out * room)
        pen.line([feet[-1] + out * 3, feet[-1] - out * _extension(ink, feet[-1], -out, room)], 0.35, GREY)
    pen.line([feet[0], feet[-1]], THIN, GREY)
    side = facing(along * 1j, UP if view.is_plane and out == DOWN and not outside else out)
    pieces = [(_between(view, *pair), *ends) for pair, ends in zip(pairwise(ticks), pairwise(feet), strict=True)]
    for length, group in groupby(pieces, key=lambda piece: piece[0]):
        spans = [(start, end) for _, start, end in group]
        if len(spans) >= _EQUAL_RUN:
            label = Notation(r"@ \times (@)" if length.is_Add else r"@ \times @", len(spans), _written(view, length))
            _measure(view, spans[0][0], spans[-1][1], label, facing(along * 1j, out), lift=3)
        else:
            for start, end in spans:
                _measure(view, start, end, _written(view, length), side)


def _extension(ink: Ink, foot: complex, way: complex, room: float) -> float:
    """How far an extension line runs towards its node: it stops short of the node, and of anything else."""
    length = 4.0
    while length < room - _SHORT_OF_NODE:
        ahead = foot + way * (length + 3)
        if not ink.is_clear((ahead.real - 1, ahead.imag - 1, ahead.real + 1, ahead.imag + 1)):
            break
        length += 1
    return length


def _written(view: View, length: Expr) -> Expr:
    return view.lettering.quantity(length, lettering.LENGTH)


def _measure(view: View, start: complex, end: complex, label: Expr, side: complex, lift: float = 0.0) -> None:
    if abs(end - start) > 3 * MEASURE.head:
        view.pen.head(start, start - end, MEASURE)
        view.pen.head(end, end - start, MEASURE)
    view.pen.label(label, (start + end) / 2 + side * lift, side, BLACK)


def _radii(view: View) -> None:
    arcs = {(arc.centre, arc.radius): line for line in reversed(view.scene.lines.values()) if (arc := line.member.arc)}
    left, bottom, right, top = np.array(extent(view.pen.shapes)) + 20 * np.array([-1, -1, 1, 1])
    for (_, radius), line in arcs.items():
        centre, rim = view.scene.project(line.centre) * view.scale, view.on(line.member.name, 0.62 * line.length)
        way = unit(rim - centre)
        if view.is_plane and not (left < centre.real < right and bottom < centre.imag < top):
            centre = rim - way * 32
        elif view.is_plane:
            for arm in (RIGHT, UP):
                view.pen.line([centre - arm * 3, centre + arm * 3], THIN, GREY)
        else:
            ends = (view.on(line.member.name, 0), centre, view.on(line.member.name, line.length))
            view.pen.line(ends, THIN, GREY, dashes=(3, 2))
        label = view.lettering.named("R", radius, lettering.LENGTH)
        view.pen.arrow([centre, rim - way], MEASURE)
        view.pen.label(label, (centre + rim) / 2, facing(way * turned(90), UP))


def _is_told_by_radius(view: View) -> bool:
    """Quarter and half circles need no more dimensions."""
    quarters = [line.length / line.radius / (math.pi / 2) for line in view.scene.lines.values()]
    return all(each > 0.5 and abs(each - round(each)) < 1e-9 for each in quarters)
