"""An unknown that the author puts within a member needs a joint there, so the problem is given one."""

from __future__ import annotations

from dataclasses import fields, is_dataclass, replace
from typing import Any

from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier
from structdsl.errors import InputError
from structdsl.model.places import Chain, Leg
from structdsl.model.problem import Problem
from structdsl.model.structure import Member
from structdsl.statics.equilibrium import System
from structdsl.statics.places import cuts_at, node_at
from structdsl.statics.splitting import free_node_name, split_member


def with_nodes_at_unknowns(problem: Problem, signs: Signs) -> Problem:
    for index in range(len(problem.approach.unknowns)):
        structure, unknown = problem.structure, problem.approach.unknowns[index]
        assert structure is not None
        system = System(structure, Tidier(Field(signs)))
        cut = cuts_at(system, unknown.place, unknown.span)[0]
        if node_at(system, cut):
            continue
        member, node = structure.member(cut.member), free_node_name(structure)
        if member.is_bar:
            raise InputError.at(unknown.span, "a bar has no movement of its own between its joints", "name a joint")
        split = split_member(system, structure, member.name, cut.position, node)
        parts = split.members_at(node)
        requests, approach = _rerouted((problem.requests, problem.approach), member, parts)
        problem = replace(problem, structure=split, requests=requests, approach=approach)
    return problem


def _rerouted(part: Any, member: Member, halves: tuple[Member, ...]) -> Any:
    """Every chain that runs along the member runs along its two parts."""
    if isinstance(part, Chain):
        nodes, legs = [part.nodes[0]], []
        for leg, end in zip(part.legs, part.nodes[1:], strict=True):
            if leg.member == member.name:
                legs += [Leg(half.name, half.length, leg.backwards) for half in halves[:: -1 if leg.backwards else 1]]
                nodes += [halves[0].end, end]
            else:
                legs.append(leg)
                nodes.append(end)
        return Chain(tuple(nodes), tuple(legs))
    if type(part) is tuple:
        return tuple(_rerouted(item, member, halves) for item in part)
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{f.name: _rerouted(getattr(part, f.name), member, halves) for f in fields(part)})
    return part
