"""Chooses the unknowns of the stiffness method: the movements that supports and inextensible members leave free."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from structdsl.algebra.linear import Elimination, Form
from structdsl.errors import InputError, Span
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.queries import Unknown
from structdsl.model.structure import Kind, Structure
from structdsl.model.wording import listed
from structdsl.statics.equilibrium import Freedom, System
from structdsl.statics.places import cuts_at, node_at


@dataclass(frozen=True, eq=False)
class Coordinate:
    """A movement of a node, or the rotation of `member`'s hinged end there. `span` is the author's line, if any."""

    node: str
    direction: Direction
    member: str | None = None
    span: Span | None = None

    def as_form(self, system: System) -> Form:
        return system.applied(self.node, system.wrench(self.direction), self.member)


def named_unknown(system: System, unknown: Unknown) -> Coordinate:
    cuts = cuts_at(system, unknown.place, unknown.span)
    node = node_at(system, cuts[0])
    if node is None:
        raise InputError.at(unknown.span, "an unknown must be at a joint", "put a node at this point, and name it")
    if not unknown.direction.rotational:
        return Coordinate(node, unknown.direction, span=unknown.span)
    members = [cut.member for cut in cuts if not system.structure.member(cut.member).is_bar]
    ends = {member if (node, member) in system.hinged else None for member in members}
    if len(ends) > 1:
        raise InputError.at(
            unknown.span,
            f"{listed(members)} turn apart at the hinge {node}",
            f"say which is meant: `unknown rotation on {members[0]} at {node}`",
        )
    return Coordinate(node, unknown.direction, next(iter(ends), None), unknown.span)


def choose_coordinates(
    system: System, constraints: Sequence[Form], wanted: Sequence[Coordinate], strict: bool
) -> list[Coordinate]:
    """A movement is a coordinate if the constraints and the earlier coordinates do not fix it."""
    known = Elimination(constraints)
    chosen: list[Coordinate] = []
    for coordinate in wanted:
        form = coordinate.as_form(system)
        if form.keys() <= system.rows.keys() and known.add(form):
            chosen.append(coordinate)
        elif strict and coordinate.span:
            earlier = ", or follows from the unknowns above" if chosen else ""
            raise InputError.at(
                coordinate.span,
                f"this movement is no unknown: it is held by a support or by members that do not stretch{earlier}",
                "remove this line, or give the members an `EA` if they are to stretch",
            )
    return chosen + [candidate for candidate in _candidates(system) if known.add(candidate.as_form(system))]


def overhanging_nodes(structure: Structure) -> dict[str, str]:
    """The nodes that hang on the rest by a single member, tips first, each with that member."""
    grounded = {support.node for support in structure.supports} | {spring.node for spring in structure.springs}
    hanging: dict[str, str] = {}
    waiting = [node.name for node in structure.nodes]
    for node in waiting:
        members = [member for member in structure.members_at(node) if member.name not in hanging.values()]
        if node not in grounded and node not in hanging and len(members) == 1:
            hanging[node] = members[0].name
            waiting.append(members[0].start if members[0].end == node else members[0].end)
    return hanging


def _candidates(system: System) -> Iterator[Coordinate]:
    """Rotations, then translations. Overhangs come last, so that a sway is measured on the frame itself."""
    structure = system.structure
    overhang = overhanging_nodes(structure)
    places = {node.name: index for index, node in enumerate(structure.nodes)}
    rigid = {
        node
        for member in structure.members
        if member.is_rigid and not member.is_bar
        for node in (member.start, member.end)
    }
    names = list(FREEDOMS) if structure.kind is not Kind.GRILLAGE else ["rx", "ry", "uz"]

    def rank(row: Freedom) -> tuple[bool, bool, bool, int, int]:
        turns = FREEDOMS[row.name].rotational
        return row.node in overhang, not turns, row.node not in rigid and turns, places[row.node], names.index(row.name)

    rows: list[Hashable] = list(system.rows)
    for row in sorted((row for row in rows if isinstance(row, Freedom)), key=rank):
        yield Coordinate(row.node, FREEDOMS[row.name], row.member)
