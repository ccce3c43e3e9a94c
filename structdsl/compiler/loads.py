"""The statement `load`.

A load is read first, and shared among members only when every position in the problem has been read: each position
lies on its chain, and that may settle which member another one falls on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from sympy import Expr, S

from structdsl.compiler.directions import OF_A_MEMBER, fixed_direction, member_direction, require_suits
from structdsl.compiler.places import Places, chain_distance, local_distance
from structdsl.compiler.pointing import direction_at
from structdsl.compiler.singularities import require_regular
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Direction, X
from structdsl.model.places import AtNode, Chain, OnChain, Point
from structdsl.model.problem import Role
from structdsl.model.structure import DistributedLoad, Load, Member, NodeLoad, PointLoad
from structdsl.model.units import FORCE, LENGTH, MOMENT
from structdsl.syntax.tree import Syntax

Pending = Callable[[], Iterator[Load]]

_COUPLES = ("clockwise", "anticlockwise", "about")


@dataclass(frozen=True)
class _Spread:
    """`magnitude` is a function of the distance along the chain. The ends are as written, in either order."""

    chain: Chain
    ends: tuple[Expr, Expr]
    magnitude: Expr
    direction: Syntax
    projected: bool
    span: Span


def read_load(places: Places, line: Syntax) -> Iterator[Pending]:
    where, items = line
    actions = _actions(items)
    if where.kind == "at_nodes":
        points: list[Point] = [AtNode(places.node(label)) for label in where[0]]
    elif where.kind == "on_at":
        chain = places.chain(where[0])
        points = [OnChain(chain, places.distance(chain, where[1]))]
    else:
        for phrase in where[0] if where.kind == "on_chains" else where.parts[:1]:
            chain = places.chain(phrase)
            ends = S.Zero, chain.length
            if where.kind == "extent":
                ends = places.distance(chain, where[1]), places.distance(chain, where[2])
            for action, projected in actions:
                yield partial(_shared, places, _spread(places, chain, ends, action, projected, line), where)
        return
    for action, projected in actions:
        magnitude = _concentrated(places, action, projected)
        for point in points:
            yield partial(_applied, places, point, magnitude, action[2], line)


def _actions(items: Syntax) -> list[tuple[Syntax, Syntax | None]]:
    """Each force or couple, with the `projected` that follows it."""
    actions: list[tuple[Syntax, Syntax | None]] = []
    for item in items:
        if item.kind == "action":
            actions.append((item, None))
        elif not actions or actions[-1][1]:
            raise InputError.at(
                item.span, "`projected` follows the load that it applies to", "write `w down, projected`"
            )
        else:
            actions[-1] = (actions[-1][0], item)
    if len(actions) > 1 and (last := actions[-1][1]) and not actions[-2][1]:
        message = "it is not clear whether `projected` applies to the last load or to all of them"
        raise InputError.at(last.span, message, "put each load on a line of its own")
    return actions


def _concentrated(places: Places, action: Syntax, projected: Syntax | None) -> Expr:
    spread = "for a distributed load, write `load on A-B: …` or `load on A-B from a to b: …`"
    if action[1] or projected:
        raise InputError.at((projected or action).span, "a load at a point cannot vary or be projected", spread)
    _check_direction(places, action[2])
    if action[2].kind in _COUPLES:
        return places.scope.constant(action[0], MOMENT, "a couple", Role.LOAD)
    return places.scope.constant(action[0], FORCE, "a load at a point", Role.LOAD, spread)


def _check_direction(places: Places, phrase: Syntax) -> None:
    if phrase.kind not in OF_A_MEMBER:
        kind = places.structure.kind
        require_suits(kind, fixed_direction(places.scope, kind, phrase), phrase)


def _applied(places: Places, point: Point, magnitude: Expr, phrase: Syntax, line: Syntax) -> Iterator[Load]:
    direction = direction_at(places, point, phrase)
    if isinstance(point, AtNode):
        yield _at_node(places, point.node, magnitude, direction, line)
        return
    found = places.locate(point.chain, point.distance, line[0].span)
    member, along = found[0]
    at_start = places.scope.knowledge.is_zero(along)
    if not at_start and not places.scope.knowledge.is_zero(member.length - along):
        _refuse_bar(member, line[0])
        yield PointLoad(member.name, along, magnitude, direction, line.span)
        return
    node = member.start if at_start else member.end
    hinged = {name for hinge in places.structure.hinges if hinge.node == node for name in hinge.members}
    if direction.rotational and any(other.name in hinged or other.is_bar for other, _ in found):
        if found[1:]:
            raise _couple_on_hinge(node, [other for other, _ in found], line)
        _refuse_bar(member, line[0])
        yield PointLoad(member.name, S.Zero if at_start else member.length, magnitude, direction, line.span)
    else:
        yield _at_node(places, node, magnitude, direction, line)


def _at_node(places: Places, node: str, magnitude: Expr, direction: Direction, line: Syntax) -> NodeLoad:
    structure = places.structure
    pinned = {
        name for hinge in structure.hinges if hinge.node == node and hinge.stiffness is None for name in hinge.members
    }
    members = [member for member in structure.members_at(node) if not member.is_bar]
    if direction.rotational and all(member.name in pinned for member in members):
        raise _couple_on_hinge(node, members, line)
    return NodeLoad(node, magnitude, direction, line.span)


def _couple_on_hinge(node: str, members: list[Member], line: Syntax) -> InputError:
    spellings = [f"`load on {member.name} at {node}: …`" for member in members if not member.is_bar]
    hint = (
        f"say which member it acts on: {' or '.join(spellings)}" if spellings else "bars take only forces at their ends"
    )
    return InputError.at(line[0].span, f"{node} is a hinge, which cannot take a couple", hint)


def _refuse_bar(member: Member, where: Syntax) -> None:
    if member.is_bar:
        hint = "load its nodes, or make it a `member` with a `hinge` at each end"
        raise InputError.at(where.span, f"{member.name} is a bar, which takes only forces at its ends", hint)


def _spread(
    places: Places, chain: Chain, ends: tuple[Expr, Expr], action: Syntax, projected: Syntax | None, line: Syntax
) -> _Spread:
    scope, direction = places.scope, action[2]
    _check_direction(places, direction)
    if projected and direction.kind in (*_COUPLES, *OF_A_MEMBER):
        message = f"a load that acts `{direction.text}` cannot be projected"
        raise InputError.at(projected.span, message, "`projected` is for a force in a fixed direction, such as snow")
    if scope.knowledge.coincide(*ends, line[0].span):
        raise InputError.at(line[0].span, "this load starts and ends at the same place", "for a point load, use `at`")
    dimension, subject = (FORCE, "couple") if direction.kind in _COUPLES else (FORCE / LENGTH, "load")
    read = scope.constant if action[1] else scope.value
    hint = f"for a load at one point, write `load on {chain.name} at …`"
    first, last = (
        read(part or action[0], dimension, f"a distributed {subject}", Role.LOAD, hint) for part in action.parts[:2]
    )
    magnitude = first + (last - first) * (X - ends[0]) / (ends[1] - ends[0])
    require_regular(scope.knowledge, first, ends, action[0].span, f"this {subject}")
    return _Spread(chain, ends, magnitude, direction, bool(projected), line.span)


def _shared(places: Places, load: _Spread, where: Syntax) -> Iterator[Load]:
    chain, structure = load.chain, places.structure
    compare = partial(places.scope.knowledge.signs.compare, span=where.span)
    low, high = load.ends if compare(*load.ends) < 0 else load.ends[::-1]
    for index, member in enumerate(places.members(chain)):
        near, far = chain.distance_to(index), chain.distance_to(index + 1)
        if compare(low, far) >= 0 or compare(high, near) <= 0:
            continue
        _refuse_bar(member, where)
        stretch = (low if compare(low, near) > 0 else near), (high if compare(high, far) < 0 else far)
        start, end = (local_distance(chain, index, at) for at in stretch[:: -1 if chain.legs[index].backwards else 1])
        if load.direction.kind in OF_A_MEMBER:
            direction = require_suits(
                structure.kind, member_direction(structure, member, X, load.direction), load.direction
            )
        else:
            direction = fixed_direction(places.scope, structure.kind, load.direction)
        magnitude = load.magnitude.xreplace({X: chain_distance(chain, index)})
        yield DistributedLoad(member.name, start, end, magnitude, direction, load.projected, load.span)
