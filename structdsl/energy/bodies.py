"""A drawn model as rigid bodies and extensible bars."""

from __future__ import annotations

from dataclasses import dataclass

from structdsl.errors import InputError, Span
from structdsl.model.structure import DistributedLoad, Heat, Kind, Misfit, PointLoad, Settlement, Structure


@dataclass(frozen=True)
class Body:
    """Rigid members that turn together, and the joints that turn with them. A lone joint has no members."""

    members: frozenset[str]
    joints: frozenset[str]

    @property
    def name(self) -> str:
        return min(self.members or self.joints)


def bodies_of(structure: Structure) -> list[Body]:
    hinged = {(hinge.node, member) for hinge in structure.hinges for member in hinge.members}
    bodies: list[Body] = []
    for member in (member for member in structure.members if member.is_rigid):
        ends = (member.start, member.end)
        joints = frozenset(node for node in ends if not member.is_bar and (node, member.name) not in hinged)
        met = [body for body in bodies if body.joints & joints]
        members = frozenset({member.name}).union(*(body.members for body in met))
        bodies = [body for body in bodies if body not in met] + [Body(members, joints.union(*(b.joints for b in met)))]
    sprung = {hinge.node for hinge in structure.hinges if hinge.stiffness is not None}
    lone = sprung.difference(*(body.joints for body in bodies))
    return bodies + [Body(frozenset(), frozenset({node})) for node in sorted(lone)]


def refuse_unsuitable(structure: Structure, span: Span) -> None:
    if structure.kind is not Kind.PLANE:
        raise InputError.at(span, "a drawn energy model must be plane", "state its potential with an `energy` line")
    for member in structure.members:
        if not (member.is_rigid or member.is_bar):
            raise InputError.at(
                member.span,
                f"{member.name} can bend, and a model with a `coordinate` line is made of rigid members and bars",
                "add the item `rigid`, or remove the `coordinate` line to find the buckling load of the elastic frame",
            )
    for bow in structure.bows:
        raise InputError.at(bow.span, "a rigid link cannot be bowed", "`draw paths` adds an initial offset by itself")
    for load in structure.loads:
        if isinstance(load, Settlement | Heat) or (isinstance(load, Misfit) and structure.member(load.member).is_rigid):
            message = "a drawn energy model takes forces, couples and misfits of extensible bars only"
            raise InputError.at(load.span, message, "state its potential with an `energy` line")
    along = [load for load in structure.loads if isinstance(load, PointLoad | DistributedLoad)]
    for part in (*along, *structure.foundations):
        member = structure.member(part.member)
        if member.arc or not member.is_rigid:
            message = f"in an energy model this needs a straight rigid link, and {member.name} is none"
            raise InputError.at(part.span, message, "put a node there, and the load or a spring at the node")
