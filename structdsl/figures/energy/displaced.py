"""A drawn model after a large movement, over a faint outline of where it was."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

from sympy import Expr, Float, S, Symbol

from structdsl.algebra.numeric import as_float
from structdsl.energy.kinematics import Kinematics
from structdsl.figures.drawing import Drawing
from structdsl.figures.loads import draw_loads
from structdsl.figures.members import draw_members, draw_pins, name_nodes
from structdsl.figures.pen import BLUE, MEASURE, THIN, Layer, arc, degrees_between, dot, unit
from structdsl.figures.scene import Scene, Size
from structdsl.figures.supports import draw_supports
from structdsl.figures.view import View, compose
from structdsl.model.energy import Freedom
from structdsl.model.places import AtNode, OnChain
from structdsl.model.structure import Member, Structure

_FAINT = "#a8a8a8"
_TURN = 0.36
_MARK = replace(MEASURE, colour=BLUE)


def displaced_figure(scene: Scene, kinematics: Kinematics, shares: Sequence[float], flaws: Sequence[Symbol]) -> Drawing:
    """`shares` are the sizes of the coordinates, each from −1 to 1. The imperfections `flaws` are drawn as nil."""
    scene = copy(scene)
    scene.values = {**scene.values, **dict.fromkeys(flaws, 1e-6)}
    scene = scene.of(scene.structure)
    moved = scene.of(_moved(scene, kinematics, _values(scene, kinematics, shares)))

    def draw(view: View) -> None:
        before = View(scene, view.scale, view.glyph)
        for member in scene.lines:
            view.pen.line(before.trace(member), 0.7, _FAINT, Layer.TINTS, dashes=(3, 2))
        draw_members(view, weight=0.75)
        for freedom, share in zip(kinematics.coordinates, shares, strict=True):
            if share:
                (_mark_turn if freedom.direction and freedom.direction.rotational else _mark_move)(
                    view, before, freedom
                )
        draw_supports(view, labelled=False)
        draw_pins(view)
        draw_loads(view)
        name_nodes(view)

    return compose(moved, Size.FULL, "The displaced shape, with its coordinates", draw)


def _values(scene: Scene, kinematics: Kinematics, shares: Sequence[float]) -> dict[Symbol, float]:
    """As large as looks well, and within the links' reach. A very shallow arch is drawn pushed through."""
    heights = [scene.number(node.position[1]) for node in scene.structure.nodes]
    rise = (max(heights) - min(heights)) / scene.member_length
    turn = min(_TURN, 0.55 * rise) if rise > 0.15 else _TURN if rise < 1e-6 else rise + 0.1
    parts = [part for move in kinematics.moves.values() for part in move]
    known = {symbol: scene.values.get(symbol, 1.0) for part in parts for symbol in part.free_symbols}
    for shrink in (0.8**power for power in range(30)):
        values = known | {
            freedom.symbol: turn * shrink * share * (1 if freedom.dimension.angle else scene.member_length)
            for freedom, share in zip(kinematics.coordinates, shares, strict=True)
        }
        turns = [
            as_float(each, known | values) if not each.free_symbols - values.keys() else 0
            for each in kinematics.member_turns.values()
        ]
        if all(math.isfinite(as_float(part, values)) for part in parts) and all(abs(each) < 0.7 for each in turns):
            break
    return values


def _moved(scene: Scene, kinematics: Kinematics, values: Mapping[Symbol, float]) -> Structure:
    def shifted(part: Expr, move: Expr) -> Expr:
        return Float(scene.number(part) + as_float(move, values))

    structure = scene.structure
    places = {n.name: tuple(map(shifted, n.position[:2], kinematics.moves[n.name])) for n in structure.nodes}

    def redrawn(member: Member) -> Member:
        if member.arc is None:
            return (
                member
                if member.is_rigid
                else replace(member, length=Float(math.dist(places[member.start], places[member.end])))
            )
        start = complex(*map(scene.number, structure.node(member.start).position[:2]))
        turn = as_float(kinematics.member_turns[member.name], values)
        centre = complex(*places[member.start]) + (
            complex(*map(scene.number, member.arc.centre[:2])) - start
        ) * math.e ** (1j * turn)
        return replace(member, arc=replace(member.arc, centre=(Float(centre.real), Float(centre.imag), S.Zero)))

    nodes = tuple(
        replace(node, position=(places[node.name][0], places[node.name][1], S.Zero)) for node in structure.nodes
    )
    return replace(structure, nodes=nodes, members=tuple(map(redrawn, structure.members)))


def _mark_turn(view: View, before: View, freedom: Freedom) -> None:
    """An arc from the link's old direction to its new one, at the end that moves less."""
    place = freedom.place
    assert place is not None
    if isinstance(place, AtNode):
        member = view.structure.members_at(place.node)[0]
    else:
        member = view.structure.member((place.chain if isinstance(place, OnChain) else place).legs[0].member)
    node = min((member.start, member.end), key=lambda end: round(abs(view.spot(end).point - before.spot(end).point), 3))
    old, new, corner = before.leaving(member, node), view.leaving(member, node), view.spot(node).point
    radius = min(0.6 * view.page_length(member.name, 0, view.scene.lines[member.name].length), 58)
    view.pen.line([corner, corner + old * (radius + 6)], THIN, BLUE, Layer.TINTS)
    view.pen.line(arc(corner, radius, unit(old + new), degrees_between(old, new)), 0.6, BLUE)
    view.pen.label(freedom.symbol, corner + unit(old + new) * radius, unit(old + new), BLUE)
    view.spot(node).occupy(old, radius)


def _mark_move(view: View, before: View, freedom: Freedom) -> None:
    assert freedom.direction is not None
    if isinstance(freedom.place, AtNode):
        old, new = (each.spot(freedom.place.node).point for each in (before, view))
    else:
        assert isinstance(freedom.place, OnChain)
        distance = view.scene.number(freedom.place.distance)
        for leg in freedom.place.chain.legs:
            if distance <= (length := view.scene.number(leg.length)) * (1 + 1e-9):
                break
            distance -= length
        old, new = (each.on(leg.member, length - distance if leg.backwards else distance) for each in (before, view))
    way = unit(view.image(freedom.direction.vector))
    side = max((way * 1j, way * -1j), key=lambda each: dot(each, 1 + 2j))
    start = old + side * (max(dot(new - old, side), 0) + 17)
    end = start + way * dot(new - old, way)
    for point, foot in ((old, start), (new, end)):
        view.pen.line([point, foot + side * 3], THIN, BLUE, Layer.TINTS)
    view.pen.arrow([start, end], _MARK)
    view.pen.label(freedom.symbol, (start + end) / 2 + side * 2, side, BLUE)
