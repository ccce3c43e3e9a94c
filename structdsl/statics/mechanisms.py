"""Refuses a structure that can move without straining, and says how it moves."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import null_space
from structdsl.errors import InputError
from structdsl.model.geometry import FREEDOMS
from structdsl.model.structure import Kind, NodeLoad
from structdsl.model.wording import listed
from structdsl.statics.equilibrium import Freedom, System

Triple = tuple[float, float, float]
_SMALL = 1e-9


def refuse_mechanism(system: System) -> None:
    """The movements that deform nothing are the null space of the transposed equilibrium matrix."""
    modes = list(null_space(system.field, system.columns.values(), list(system.rows)).values())
    if modes:
        motion, node, remedy = _describe(system, min(modes, key=len))
        others = f" (one of {len(modes)} independent ways in which it can move)" if len(modes) > 1 else ""
        raise InputError.at(system.structure.node(node).span, f"the structure is a mechanism: {motion}{others}", remedy)
    for load in system.structure.loads:
        if (
            isinstance(load, NodeLoad)
            and not system.applied(load.node, system.wrench(load.direction)).keys() <= system.rows.keys()
        ):
            raise InputError.at(
                load.span,
                f"the structure is a mechanism under this couple: the pin at {load.node} can spin",
                "apply the couple to a member that is not hinged there",
            )


def _describe(system: System, mode: Mapping[Hashable, Exact]) -> tuple[str, str, str]:
    """The motion in words, a node to point at, and a remedy."""
    structure = system.structure
    # A mode may be taken either way; the one told is that whose first translation is positive.
    lead = next((mode[row] for row in system.rows if row in mode), system.field.one)
    size = math.copysign(max(abs(float(value)) for value in mode.values()), float(lead))

    def triple(node: str, letter: str, member: str | None = None) -> Triple:
        x, y, z = (float(mode.get(Freedom(node, letter + axis, member), 0)) / size for axis in "xyz")
        return x, y, z

    moves = {node.name: move for node in structure.nodes if _size(move := triple(node.name, "u")) > _SMALL}
    if not moves:
        spinning = [
            member
            for member in structure.members
            if _size(triple(member.start, "r", member.name if (member.start, member.name) in system.hinged else None))
            > _SMALL
            and not member.is_bar
        ]
        if not spinning:
            node = next(key.node for key in mode if isinstance(key, Freedom))
            return f"the pin at {node} can spin", node, "remove the hinge or the spring there"
        own = "its own axis" if len(spinning) == 1 else "their own axis"
        names = listed([member.name for member in spinning])
        return f"{names} can spin about {own}", spinning[0].start, _twist_remedy(spinning[0].start)
    groups: dict[str, list[str]] = {}
    for name, move in moves.items():
        groups.setdefault(_direction(structure.kind, move), []).append(name)
    first = next(iter(moves))
    if len(moves) == len(structure.nodes) and len(groups) == 1 and _all_alike(list(moves.values())):
        way = next(iter(groups))
        return f"the whole of it can slide {way}", first, "add a support that holds it in that direction"
    motions = [
        f"{listed(names)} can {'sway' if way.startswith('to the') else 'move'} {way}" for way, names in groups.items()
    ]
    still = [node.name for node in structure.nodes if node.name not in moves]
    turning = (
        f", as the whole turns about {still[0]}"
        if len(still) == 1 and not structure.hinges and not structure.is_truss
        else ""
    )
    remedy = "add a bar or a support" if structure.is_truss else "add a support, or hold one against turning"
    return listed(motions[:3]) + turning, first, remedy + (", or remove a hinge" if structure.hinges else "")


def _twist_remedy(node: str) -> str:
    turns = ", ".join(name for name, freedom in FREEDOMS.items() if freedom.rotational)
    return f"hold it against twisting: fix {node}, or name one of {turns} in `holds (…)`"


def _size(triple: Triple) -> float:
    return max(map(abs, triple))


def _all_alike(moves: Sequence[Triple]) -> bool:
    return all(abs(a - b) < _SMALL for move in moves for a, b in zip(move, moves[0], strict=True))


def _direction(kind: Kind, move: Triple) -> str:
    flat = (("to the right", "to the left"), ("up", "down"), ("", ""))
    solid = (("along x", "along −x"), ("along y", "along −y"), ("up", "down"))
    words = zip(move, flat if kind is Kind.PLANE else solid, strict=True)
    return " and ".join(reversed([pair[part < 0] for part, pair in words if abs(part) > _SMALL * _size(move)]))
