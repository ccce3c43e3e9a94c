"""The statements `support`, `spring` and `hinge`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from sympy import Expr, S, cos, sin

from structdsl.compiler.directions import require_suits
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.places import Places
from structdsl.compiler.scope import keyed
from structdsl.errors import InputError
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.problem import Role
from structdsl.model.structure import Hinge, Kind, Spring, Support
from structdsl.model.units import ANGLE, FORCE, LENGTH, MOMENT
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import did_you_mean, quoted

Part = TypeVar("Part")

_HOLDS = {
    Kind.PLANE: {"fixed": "ux uy rz", "pinned": "ux uy", "roller": "uy", "guided": "ux rz"},
    Kind.GRILLAGE: {"fixed": "uz rx ry", "pinned": "uz", "roller": "uz"},
    Kind.SPACE: {"fixed": "ux uy uz rx ry rz", "pinned": "ux uy uz", "roller": "uz"},
}
_COLUMN_FOOT = {"fixed": "ux uy rz", "pinned": "ux uy", "roller": "uy", "guided": "uy rz"}
_COLUMN_ABOVE = {"fixed": "ux rz", "pinned": "ux", "roller": "ux", "guided": "rz"}
_SPRINGS = {"kx": "ux", "ky": "uy", "kz": "uz", "kr": "rz", "krx": "rx", "kry": "ry", "krz": "rz"}
_WARPING = {"warping_free": False, "warping_fixed": True}
_KIND_NAMES = {Kind.PLANE: "a plane structure", Kind.GRILLAGE: "a grillage", Kind.SPACE: "a space frame"}


def read_restraints(places: Places) -> None:
    """Adds the supports, springs and hinges to the structure."""
    for support in _each(places, "support", _supports):
        places.structure = replace(places.structure, supports=(*places.structure.supports, support))
    for spring in _each(places, "spring", _springs):
        places.structure = replace(places.structure, springs=(*places.structure.springs, spring))
    _hold_foot_of_column(places)
    for hinge in _each(places, "hinge", _hinges):
        places.structure = replace(places.structure, hinges=(*places.structure.hinges, hinge))


def _each(places: Places, kind: str, read: Callable[[Places, Syntax], Iterator[Part]]) -> Iterator[Part]:
    """The nodes of a line that is at fault are remembered, so that what is missing there is not reported again."""
    for line in places.scope.tree.of(kind):
        unread = [label.value for label in line[0]]
        with places.scope.faults.caught():
            yield from read(places, line)
            unread = []
        places.scope.names.unheld.update(unread)


def held_directions(places: Places, label: Syntax, lacking: str) -> list[Direction]:
    """Those of the support and springs at a node, which must have some."""
    node, structure = places.node(label), places.structure
    held = [direction for support in structure.supports if support.node == node for direction in support.restraints]
    held += [spring.direction for spring in structure.springs if spring.node == node]
    if node in places.scope.names.unheld:
        raise AlreadyReported
    if not held:
        raise InputError.at(
            label.span, f"{node} has no support or spring, so {lacking}", f"add one: `support {node}: roller`"
        )
    return held


def _supports(places: Places, line: Syntax) -> Iterator[Support]:
    for label in line[0]:
        node = places.node(label)
        for earlier in places.structure.supports:
            if earlier.node == node:
                hint = "give it one support; `holds (ux, rz)` lists any freedoms"
                raise InputError.at(label.span, f"{node} already has a support, on line {earlier.span.line}", hint)
        items = [item for item in line[1] if item.kind not in _WARPING]
        holds_warping = _holds_warping(line[1], items)
        yield Support(node, _restraints(places, node, items), line.span, holds_warping)


def _holds_warping(items: Syntax, others: list[Syntax]) -> bool:
    stated = [item for item in items if item.kind in _WARPING]
    if stated[1:] or not others:
        message = "a support has a kind, and then `warping` once at most"
        raise InputError.at(stated[-1].span, message, "write `fixed, warping free` or `pinned, warping fixed`")
    return _WARPING[stated[0].kind] if stated else others[0].kind == "fixed"


def _restraints(places: Places, node: str, items: list[Syntax]) -> tuple[Direction, ...]:
    kind = places.structure.kind
    slopes, kinds = [item for item in items if item.kind == "slope"], [item for item in items if item.kind != "slope"]
    if slopes:
        if [item.kind for item in kinds] != ["roller"] or slopes[1:] or kind is not Kind.PLANE:
            message = "only a roller in a plane structure has a slope"
            raise InputError.at(slopes[0].span, message, "write `roller, slope 30 deg`")
        angle = places.scope.constant(slopes[0][0], ANGLE, "a slope", Role.FACTOR)
        return (Direction((-sin(angle), cos(angle), S.Zero)),)
    if kinds[1:]:
        raise InputError.at(kinds[1].span, "a support is of one kind", "keep one; `holds (ux, rz)` lists any freedoms")
    item, foot = kinds[0], _foot(places)
    table = _HOLDS[kind] if foot is None else _COLUMN_FOOT if node == foot else _COLUMN_ABOVE
    if item.kind == "holds":
        names = _listed_freedoms(item[0], kind)
    elif item.kind in table:
        names = table[item.kind].split()
    else:
        hint = f"list what it holds, as in `holds ({', '.join(kind.freedoms[-2:])})`"
        raise InputError.at(item.span, f"`{item.text}` has no meaning in {_KIND_NAMES[kind]}", hint)
    return tuple(FREEDOMS[name] for name in kind.freedoms if name in names)


def _listed_freedoms(names: Syntax, kind: Kind) -> list[str]:
    for name in names:
        if name.value not in kind.freedoms:
            hints = (*did_you_mean(name.value, kind.freedoms), f"its freedoms are {quoted(kind.freedoms, 'and')}")
            raise InputError.at(name.span, f"a joint of {_KIND_NAMES[kind]} has no freedom `{name.text}`", *hints)
    return [name.value for name in names]


def _foot(places: Places) -> str | None:
    return next((line[0][0].value for line in places.scope.tree.of("column")), None)


def _hold_foot_of_column(places: Places) -> None:
    """The first node of a column takes the thrust, if no spring there does."""
    foot, structure, up = _foot(places), places.structure, FREEDOMS["uy"]
    if foot is None or any(spring.node == foot and spring.direction == up for spring in structure.springs):
        return
    own = next((support for support in structure.supports if support.node == foot), None)
    if own is None:
        places.structure = replace(
            structure, supports=(Support(foot, (up,), structure.node(foot).span), *structure.supports)
        )
    elif all(direction in FREEDOMS.values() for direction in own.restraints):
        held = replace(own, restraints=tuple(d for d in FREEDOMS.values() if d == up or d in own.restraints))
        places.structure = replace(structure, supports=tuple(held if s is own else s for s in structure.supports))


def _springs(places: Places, line: Syntax) -> Iterator[Spring]:
    keyed(line[1], tuple(_SPRINGS), "a spring")
    for label in line[0]:
        node = places.node(label)
        for key, phrase in line[1]:
            direction = require_suits(places.structure.kind, FREEDOMS[_SPRINGS[key.value]], key)
            if any(spring.node == node and spring.direction == direction for spring in places.structure.springs):
                raise InputError.at(key.span, f"{node} already has a spring `{key.text}`", "write one, with their sum")
            if (stiffness := _spring_stiffness(places, phrase, direction.rotational)) is not None:
                yield Spring(node, direction, stiffness, line.span)


def _spring_stiffness(places: Places, phrase: Syntax, rotational: bool) -> Expr | None:
    subject = "the stiffness of a rotational spring" if rotational else "the stiffness of a spring"
    stiffness = places.scope.constant(phrase, MOMENT if rotational else FORCE / LENGTH, subject, Role.STIFFNESS)
    if stiffness == 0:
        return None
    places.scope.knowledge.require_positive(stiffness, phrase.span, subject, "a spring resists movement either way")
    return stiffness


def _hinges(places: Places, line: Syntax) -> Iterator[Hinge]:
    labels, chain, items = line
    spring = keyed(items, ("kr",), "a hinge").get("kr")
    stiffness = _spring_stiffness(places, spring, rotational=True) if spring else None
    for label in labels:
        node = places.node(label)
        members = [member.name for member in places.structure.members_at(node) if not member.is_bar]
        if chain:
            named = places.chain(chain)
            if node not in named.nodes:
                raise InputError.at(
                    chain.span, f"{named.name} does not end at {node}", f"name a member that meets {node}"
                )
            members = [leg.member for leg in named.legs if leg.member in members]
        if spring and stiffness is not None:
            members = [_sprung_member(places, label, members, is_named=bool(chain))]
        for earlier in places.structure.hinges:
            if earlier.node == node and set(earlier.members) & set(members):
                message = f"there is already a hinge here, from line {earlier.span.line}"
                raise InputError.at(label.span, message, "keep one, or name a different member in each with `on`")
        if members:
            yield Hinge(node, tuple(members), stiffness, line.span)


def _sprung_member(places: Places, label: Syntax, members: list[str], is_named: bool) -> str:
    """The member whose end an elastic hinge joins to the node."""
    if not members:
        raise InputError.at(label.span, "bars are pin-ended, so a spring cannot hold their ends", "use `member`")
    if len(members) > (1 if is_named else 2):
        hint = f"name the member: {quoted(f'hinge {label.text} on {member}: kr = …' for member in members)}"
        raise InputError.at(label.span, f"it is not clear which member's end at {label.text} has the spring", hint)
    if len(members) == 1 and not is_named:
        held_directions(places, label, "the hinge's spring joins its one member to nothing")
    return members[-1]
