"""Members, their joints, and the names of nodes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from sympy import Expr

from structdsl.algebra.written import Notation
from structdsl.figures import lettering
from structdsl.figures.ink import Ink, extent
from structdsl.figures.pen import BLACK, DOWN, GREY, MEASURE, UP, Layer, dot, facing, unit
from structdsl.figures.view import COMPASS, Spot, View
from structdsl.model.geometry import X
from structdsl.model.structure import Kind, Member, NodeLoad

Gaps = Mapping[str, Sequence[tuple[float, float]]]

PIN_RADIUS = 2.3

_STIFFNESS_UNITS = {"EI": lettering.RIGIDITY, "EA": lettering.FORCE, "GJ": lettering.RIGIDITY}
_MANY_NODES = 16
_CLOSE_SUPPORTS = 42.0


def draw_members(view: View, gaps: Gaps | None = None, colour: str = BLACK, weight: float = 1.0) -> None:
    """`gaps` are the stretches to leave out, where a member has been cut."""
    for name, line in view.scene.lines.items():
        ends = [0.0, *(end for gap in sorted((gaps or {}).get(name, ())) for end in gap), line.length]
        for start, end in zip(ends[::2], ends[1::2], strict=True):
            view.pen.line(view.trace(name, start, end), _width(view, line.member) * weight, colour, Layer.MEMBERS)
    for node in view.structure.nodes:
        _join(view, node.name, colour, weight)


def _width(view: View, member: Member) -> float:
    return (3.6 if member.is_rigid else 1.0 if member.is_bar else 1.8) * max(view.glyph, 0.75)


def _join(view: View, node: str, colour: str, weight: float) -> None:
    """Fills the notch between the square ends of two members at a corner."""
    members = sorted(view.structure.members_at(node), key=lambda member: -_width(view, member))[:2]
    if len(members) == 2:
        point = view.spot(node).point
        first, second = (point + view.leaving(member, node) * 0.5 for member in members)
        view.pen.line([first, point, second], _width(view, members[1]) * weight, colour, Layer.MEMBERS)


def draw_pins(view: View, colour: str = BLACK) -> None:
    for node, offset in pins(view):
        view.pen.circle(view.spot(node).point + offset, PIN_RADIUS * max(view.glyph, 0.75), stroke=colour)


def pins(view: View) -> Iterator[tuple[str, complex]]:
    """Each pin's node, and its offset: none if it frees the whole joint, and otherwise along its own member."""
    structure = view.structure
    for node in structure.nodes:
        hinged = {name for hinge in structure.hinges if hinge.node == node.name for name in hinge.members}
        members = structure.members_at(node.name)
        free = [member for member in members if member.is_bar or member.name in hinged]
        if free and (len(free) == len(members) or (len(free) == len(members) - 1 and not _is_clamped(view, node.name))):
            yield node.name, 0j
        else:
            joined = Spot(0j, (view.leaving(member, node.name) for member in members if member not in free))
            for way in (view.leaving(member, node.name) for member in free):
                # It must stand clear of the other members, or it would seem to be a hinge in them.
                sine = math.sin(math.radians(min(max(joined.clearance(way), 22), 90)))
                yield node.name, way * 3.6 * max(view.glyph, 0.75) / sine


def _is_clamped(view: View, node: str) -> bool:
    """Whether anything but its members turns the node or stops it turning, so that it matters which is hinged."""
    structure = view.structure
    held = [each for support in structure.supports if support.node == node for each in support.restraints]
    held += [spring.direction for spring in structure.springs if spring.node == node]
    held += [load.direction for load in structure.loads if isinstance(load, NodeLoad) and load.node == node]
    return any(direction.rotational for direction in held)


def name_nodes(view: View, colour: str = BLACK, optional: bool = False, coordinates: bool = False) -> None:
    optional = optional or len(view.structure.nodes) > _MANY_NODES
    for node in view.structure.nodes:
        spot = view.spot(node.name)
        if spot.is_plain:
            view.pen.line([spot.point + spot.members[0] * side for side in (2.4j, -2.4j)], 0.6)
        name = lettering.node_name(node.name)
        if coordinates:
            name = Notation(r"@\,(@, @, @)", name, *map(view.lettering.plain, node.position))
        way, reach = _berth_for_name(view, spot)
        view.pen.label(name, spot.point + way * reach, way, colour, optional and not coordinates)


def _berth_for_name(view: View, spot: Spot) -> tuple[complex, float]:
    """Which way from a node its name goes, and how far."""
    is_loaded = view.band_depth(spot.point, UP) > 0
    if is_loaded and view.is_level and view.member_length < _CLOSE_SUPPORTS and 0 < spot.reach(DOWN) < 20:
        return DOWN, spot.reach(DOWN)
    if is_loaded and spot.ring and len(spot.members) == 1 and len(spot.obstacles) > 3:
        return unit(UP * 2 - spot.members[0]), spot.ring
    outward = view.outward(spot.point)
    liked = UP + 0.01 * outward if view.is_level else outward
    ways = sorted(COMPASS, key=lambda way: -round(dot(way, liked), 6))
    return spot.clearest(_unloaded(view, spot.point, ways), enough=44 if view.is_level else 80), 2.2


def _unloaded(view: View, point: complex, ways: Sequence[complex]) -> Sequence[complex]:
    """The ways from a point that do not lead into a distributed load."""
    shaded = [way for way in ways if view.band_depth(point, way)]
    is_end = len({view.band_depth(point + step, UP) > 0 for step in (-3, 3)}) > 1
    return ways if is_end and view.is_level else [way for way in ways if way not in shaded] or ways


def label_stiffnesses(view: View) -> None:
    """Only what tells members apart is written."""
    members = view.structure.members
    plain = view.lettering.plain
    kinds = {
        member: tuple((key, plain(value)) for key in _STIFFNESS_UNITS if (value := getattr(member, key)) is not None)
        for member in members
    }
    flexible = [set(kind) for kind in kinds.values() if kind]
    shared = {entry for entry in set.intersection(*flexible or [set()]) if not entry[1].has(X)}
    # A number and its unit take so much room that, except along a beam, they are left to the text.
    if view.lettering.has_units and not view.is_level:
        shared |= {entry for kind in flexible for entry in kind if entry[1].is_number}
    for member, kind in kinds.items():
        if member.is_rigid:
            label_member(view, member.name, Notation(r"\text{rigid}"), GREY, view.is_crowded)
        elif own := [entry for entry in kind if entry not in shared]:
            parts = [_stiffness(view, key, value) for key, value in own]
            listed = Notation(r",\ ".join("@" * len(parts)), *parts) if len(parts) > 1 else parts[0]
            label_member(view, member.name, listed, GREY, view.is_crowded)


def _stiffness(view: View, key: str, value: Expr) -> Expr:
    is_evident = any(key[1] in symbol.name for symbol in value.free_symbols)
    return view.lettering.named(key, value, _STIFFNESS_UNITS[key], always=not is_evident)


def label_member(view: View, member: str, content: Expr, colour: str, optional: bool) -> None:
    distance = view.open_stretch(member)
    side = free_side(view, member, distance)
    view.pen.label(content, view.on(member, distance) + side, side, colour, optional)
    view.spot_on(member, distance).occupy(side, 10.0)


def free_side(view: View, member: str, distance: float) -> complex:
    """The outer side of a member, unless a load is there."""
    point = view.on(member, distance)
    normal = view.along(member, distance) * 1j
    side = facing(normal, UP if view.is_level else view.outward(point))
    spot = view.spot_on(member, distance)
    return min(side, -side, key=lambda way: view.band_depth(point, way) + spot.reach(way))


def draw_triad(view: View, on_grillage: bool = True) -> None:
    if view.is_plane or (view.structure.kind is Kind.GRILLAGE and not on_grillage):
        return
    left, bottom, _, top = extent(view.pen.shapes)
    length = 17 * view.glyph
    corners = [complex(left, top - length), complex(left, bottom)]
    ink, behind = Ink(view.pen.shapes), 28 if min(axis.real for axis in view.scene.project.axes) < 0 else 6
    origin = next(
        origin
        for shift in range(0, 80, 4)
        for corner in corners
        if ink.is_clear(
            ((origin := corner - shift).real - behind, origin.imag - 14, origin.real + 40, origin.imag + 34)
        )
    )
    for name, axis in zip("xyz", view.scene.project.axes, strict=True):
        tip = origin + unit(axis) * length
        view.pen.arrow([origin, tip], MEASURE)
        view.pen.label(Notation(name), tip - unit(axis), axis, GREY)
