"""Members, their joints, and the names of nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from sympy import Expr, Symbol

from structdsl.algebra.written import Notation
from structdsl.figures import lettering
from structdsl.figures.ink import Ink, extent
from structdsl.figures.pen import BLACK, GREY, MEASURE, UP, Layer, dot, facing, unit
from structdsl.figures.view import COMPASS, View
from structdsl.model.geometry import X
from structdsl.model.structure import Member, NodeLoad

Gaps = Mapping[str, Sequence[tuple[float, float]]]

PIN_RADIUS = 2.3

_STIFFNESS_UNITS = {"EI": lettering.RIGIDITY, "EA": lettering.FORCE, "GJ": lettering.RIGIDITY}
_MANY_NODES = 16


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
        if free and (len(free) == len(members) or (len(members) == 2 and hinged and not _is_clamped(view, node.name))):
            yield node.name, 0j
        else:
            yield from ((node.name, view.leaving(member, node.name) * 3.6 * max(view.glyph, 0.75)) for member in free)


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
        liked = UP if view.is_level else view.outward(spot.point)
        ways = sorted(COMPASS, key=lambda way: -round(dot(way, liked) + 0.01 * dot(way, view.outward(spot.point)), 6))
        way = spot.clearest(ways, enough=44 if view.is_level else 80)
        name = lettering.node_name(node.name)
        if coordinates:
            name = Notation(r"@\,(@, @, @)", name, *map(view.lettering.plain, node.position))
        view.pen.label(name, spot.point + way * 2.2, way, colour, optional and not coordinates)


def label_stiffnesses(view: View) -> None:
    """Only what tells members apart is written. In a large structure the commonest kind of member goes unlabelled."""
    members = view.structure.members
    plain = view.lettering.plain
    kinds = {
        member: tuple((key, plain(value)) for key in _STIFFNESS_UNITS if (value := getattr(member, key)) is not None)
        for member in members
    }
    flexible = [set(kind) for kind in kinds.values() if kind]
    shared = {entry for entry in set.intersection(*flexible or [set()]) if not entry[1].has(X)}
    commonest = Counter(kinds.values()).most_common(1)[0][0] if view.is_crowded else None
    for member, kind in kinds.items():
        if member.is_rigid:
            label_member(view, member.name, Notation(r"\text{rigid}"), GREY, view.is_crowded)
        elif kind != commonest and (own := [entry for entry in kind if entry not in shared]):
            parts = [_stiffness(view, key, value, len(own) > 1) for key, value in own]
            label_member(view, member.name, Notation(r",\ ".join("@" * len(parts)), *parts), GREY, view.is_crowded)


def _stiffness(view: View, key: str, value: Expr, is_one_of_several: bool) -> Expr:
    if is_one_of_several and value.free_symbols and not any(key[1] in symbol.name for symbol in value.free_symbols):
        return Notation("@ = @", Symbol(key), value)
    return view.lettering.named(key, value, _STIFFNESS_UNITS[key])


def label_member(view: View, member: str, content: Expr, colour: str, optional: bool, offset: float = 1.0) -> None:
    distance = view.open_stretch(member)
    side = free_side(view, member, distance)
    view.pen.label(content, view.on(member, distance) + side * offset, side, colour, optional)


def free_side(view: View, member: str, distance: float) -> complex:
    """The outer side of a member, unless a load is there."""
    point = view.on(member, distance)
    normal = view.along(member, distance) * 1j
    side = facing(normal, UP if view.is_level else view.outward(point))
    spot = view.spot_on(member, distance)
    return min(side, -side, key=lambda way: view.band_depth(point, way) + spot.reach(way))


def draw_triad(view: View) -> None:
    if view.is_plane:
        return
    left, bottom, _, top = extent(view.pen.shapes)
    length = 17 * view.glyph
    corners = [complex(left, top - length), complex(left, bottom)]
    ink = Ink(view.pen.shapes)
    origin = next(
        origin
        for shift in range(0, 80, 4)
        for corner in corners
        if ink.is_clear(((origin := corner - shift).real - 6, origin.imag - 12, origin.real + 42, origin.imag + 36))
    )
    for name, axis in zip("xyz", view.scene.project.axes, strict=True):
        tip = origin + unit(axis) * length
        view.pen.arrow([origin, tip], MEASURE)
        view.pen.label(Notation(name), tip - unit(axis), axis, GREY)
