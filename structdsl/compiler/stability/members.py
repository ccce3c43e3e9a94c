"""The statements `foundation` and `imperfection on`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sympy import S

from structdsl.compiler.places import Places, chain_distance
from structdsl.compiler.scope import keyed
from structdsl.compiler.singularities import require_regular
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.structure import Bow, Foundation, Kind, Member
from structdsl.model.units import FORCE, LENGTH
from structdsl.syntax.tree import Syntax


def read_foundations_and_bows(places: Places) -> None:
    """Adds them to the structure. A member has one foundation at most, and its bows add up."""
    scope = places.scope
    foundations: dict[str, Foundation] = {}
    for line in scope.tree.of("foundation"):
        with scope.faults.caught():
            for foundation in _foundations(places, line):
                if (earlier := foundations.setdefault(foundation.member, foundation)) is not foundation:
                    message = f"{earlier.member} already has a foundation, from line {earlier.span.line}"
                    raise InputError.at(line[0].span, message, "write one, with their sum")
    bows: dict[str, Bow] = {}
    for line in scope.tree.of("bow"):
        with scope.faults.caught():
            for bow in _bows(places, line):
                other = bows.get(bow.member)
                bows[bow.member] = replace(other, shape=other.shape + bow.shape) if other else bow
    places.structure = replace(places.structure, foundations=tuple(foundations.values()), bows=tuple(bows.values()))


def _foundations(places: Places, line: Syntax) -> Iterator[Foundation]:
    phrase = keyed([line[1]], ("k",), "a foundation")["k"] if line[1].kind == "pair" else line[1]
    subject = "the stiffness of a foundation"
    hint = "it is the force on each unit length of member, for each unit of deflection"
    stiffness = places.scope.constant(phrase, FORCE / LENGTH**2, subject, Role.STIFFNESS, hint)
    members = [member for chain in line[0] for member in _straight_members(places, chain, "a foundation")]
    if stiffness != 0:
        places.scope.knowledge.require_positive(stiffness, phrase.span, subject, hint)
        yield from (Foundation(member.name, stiffness, line.span) for member in members)


def _bows(places: Places, line: Syntax) -> Iterator[Bow]:
    shape = places.scope.value(line[1], LENGTH, "an imperfection", Role.STRAIN)
    for phrase in line[0]:
        chain = places.chain(phrase)
        if len({leg.backwards for leg in chain.legs}) > 1:
            message = f"the members of {chain.name} run different ways, so their normals point to different sides"
            raise InputError.at(phrase.span, message, "declare them all the same way, or give each a line of its own")
        require_regular(places.scope.knowledge, shape, (S.Zero, chain.length), line[1].span, "this imperfection")
        for index, member in enumerate(_straight_members(places, phrase, "an imperfection")):
            yield Bow(member.name, shape.xreplace({X: chain_distance(chain, index)}), line.span)


def _straight_members(places: Places, chain: Syntax, subject: str) -> list[Member]:
    if places.structure.kind is not Kind.PLANE:
        message = f"only a member of a plane structure can have {subject}"
        raise InputError.at(chain.span, message, "remove this line, or describe a plane structure")
    members = places.members(places.chain(chain))
    for member in members:
        if member.is_bar or member.arc:
            message = f"{member.name} is {'a bar' if member.is_bar else 'an arc'}, so it cannot have {subject}"
            raise InputError.at(chain.span, message, "use a straight `member`, with a `hinge` at any pinned end")
    return members
