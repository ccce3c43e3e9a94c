"""The force method's first steps: what is released, and the forces in what is left."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sympy import Expr, S

from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Size
from structdsl.model.queries import Resultant
from structdsl.model.wording import listed
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.places import node_at
from structdsl.statics.redundants import Redundant, ReleasedAction, ReleasedReaction
from structdsl.statics.states import State
from structdsl.working.structures import sketches
from structdsl.working.structures.subject import ACTION_WORDS, Subject, spelt
from structdsl.working.writer import Words, joined, text

MOST_IN_FULL = 4
_MOST_ROWS = 15


@dataclass(frozen=True, eq=False)
class Release:
    """A redundant with its number, its name (X₁) and the state that it causes when it is 1."""

    redundant: Redundant
    number: str
    name: Expr
    unit: State


def describe_releases(subject: Subject, releases: Sequence[Release]) -> None:
    writer = subject.writer
    redundants = [release.redundant for release in releases]
    hinges = [r for r in redundants if isinstance(r, ReleasedAction) and r.component.resultant is Resultant.MOMENT]
    if len(releases) == 1:
        deed, what = _deed(subject, redundants[0], redundants), _meaning(subject, redundants[0], short=True)
        writer.say("{}, and let {} be {}.", deed[0].upper() + deed[1:], releases[0].name, what)
    elif (
        len(hinges) == len(releases)
        and subject.system.beam_axis
        and all(node_at(subject.system, r.cut) for r in hinges)
    ):
        nodes = [str(node_at(subject.system, r.cut)) for r in hinges]
        places = listed(nodes) if len(nodes) <= 8 else f"each support from {nodes[0]} to {nodes[-1]}"
        writer.say("Put a hinge at {}, and call the bending moments there {}.", places, _all_names(releases))
    else:
        deeds = list(dict.fromkeys(_deed(subject, redundant, redundants) for redundant in redundants))
        writer.say("To make it determinate, {}.", listed(deeds, most=12))
        items = [text("{}, {}", release.name, _meaning(subject, release.redundant)) for release in releases]
        if len(items) > _MOST_ROWS:
            items = [*items[:MOST_IN_FULL], text("so on to {}", items[-1])]
        writer.say("The redundants are {}.", joined(items, "; and ", "; "))


def released_forces(
    subject: Subject, loaded: State, releases: Sequence[Release], components: Sequence[tuple[str, Component]]
) -> None:
    """`components` are the members' actions that do work."""
    writer = subject.writer
    writer.figures(_figures(subject, loaded, releases, components))
    if not components:
        return
    if len(releases) > MOST_IN_FULL:
        _sparse_table(subject, loaded, releases, components)
        return
    states = [loaded, *(release.unit for release in releases)]
    header: list[Words] = ["", "", "Loads alone", *(Notation("@ = 1", release.name) for release in releases)]
    rows: list[list[Words]] = []
    for column in _reactions_worth_listing(subject, releases):
        if any(state.force(column) for state in states):
            rows.append(
                [
                    "" if rows else "Reactions",
                    subject.reaction(column),
                    *(subject.tidy(s.force(column)) for s in states),
                ]
            )
    for member, component in components if not subject.structure.is_truss else ():
        for piece in loaded.pieces(member, component):
            units = (release.unit.pieces(member, component)[0].function for release in releases)
            cells = [subject.shortest(piece, piece.function), *(subject.function(piece, value) for value in units)]
            rows.append([subject.where(piece), subject.named(S.Zero, subject.action_name(component)), *cells])
    if len(rows) == 1 and len(components) == 1:
        names = (subject.action_name(components[0][1], bool(n), str(n)) for n in range(len(states)))
        forms = [
            Notation("@ = @", subject.named(S.Zero, name), cell) for name, cell in zip(names, rows[0][2:], strict=True)
        ]
        writer.say(
            "In the released structure{}, statics gives {}.",
            text(", along {}", rows[0][0]) if len(subject.structure.members) > 1 else "",
            joined(forms),
        )
    elif rows:
        writer.say("In the released structure, statics gives:")
        writer.table(header, rows)


def _reactions_worth_listing(subject: Subject, releases: Sequence[Release]) -> list[GroundForce]:
    """A cantilever is worked from its free end, and needs none. Nor does a row of simple spans."""
    left = sketches.without_restraints(subject, [r.redundant for r in releases])
    held = {(support.node, direction) for support in left.supports for direction in support.restraints}
    held |= {(spring.node, spring.direction) for spring in left.springs}
    columns = [column for column in subject.system.reactions if (column.node, column.direction) in held]
    built_in = all(len(support.restraints) == len(subject.kind.freedoms) for support in left.supports)
    return columns if len({node for node, _ in held}) == 2 and not (built_in and left.supports) else []


def _sparse_table(
    subject: Subject, loaded: State, releases: Sequence[Release], components: Sequence[tuple[str, Component]]
) -> None:
    rows: list[list[Words]] = []
    for member, component in components:
        units = [(r, r.unit.pieces(member, component)[0]) for r in releases if member in r.unit.stressed]
        acting = [
            Notation(
                "@ = @", subject.named(S.Zero, subject.action_name(component, True, r.number)), subject.function(piece)
            )
            for r, piece in units
            if piece.function
        ]
        for index, piece in enumerate(loaded.pieces(member, component)):
            own = Notation(
                "@ = @", subject.named(S.Zero, subject.action_name(component, False, "0")), subject.function(piece)
            )
            rows.append(
                [
                    subject.where(piece),
                    own,
                    "as above" if index else joined(acting[:6], ", ") + (", …",) * (len(acting) > 6),
                ]
            )
    shown = _MOST_ROWS // 3 if len(rows) > _MOST_ROWS else len(rows)
    more = f" The first {shown} rows of {len(rows)} are shown." if shown < len(rows) else ""
    subject.writer.say(
        "Statics gives the forces in the released structure. Those of a unit redundant are zero where they are "
        "not listed.{}",
        more,
    )
    subject.writer.table(["Member", "Loads alone", "Unit redundants"], rows[:shown])


def _figures(
    subject: Subject, loaded: State, releases: Sequence[Release], components: Sequence[tuple[str, Component]]
) -> Iterator[tuple[str, Drawing, Words]]:
    redundants = [release.redundant for release in releases]
    supports = sketches.without_restraints(subject, redundants)
    kinds = {
        (part.resultant, part.plane): part
        for member, part in components
        if subject.structure.is_truss or not subject.structure.member(member).is_bar
    }
    kinds = drawn_kinds(kinds)
    cases = [("0", loaded, ("the loads",)), *((r.number, r.unit, (Notation("@ = 1", r.name),)) for r in releases)]
    cases = cases[: 2 if len(releases) > MOST_IN_FULL else None]
    size = sketches.small_size(subject)
    crowded = len(releases) > 2 and any(isinstance(r, ReleasedAction) for r in redundants)
    yield (
        "released",
        sketches.released_figure(
            subject,
            redundants,
            [r.name for r in releases] if len(releases) <= _MOST_ROWS else None,
            Size.HALF if crowded else size,
        ),
        "Released structure",
    )
    for number, state, cause in cases:
        for (resultant, plane), component in kinds.items():
            if drawing := sketches.diagram(subject, state, resultant, size, plane, on=supports):
                name = subject.named(S.Zero, subject.action_name(component, number != "0", number))
                yield f"released-{resultant.name.lower()}-{number}", drawing, text("{}, from {}", name, cause)


def drawn_kinds(kinds: Mapping[tuple[Resultant, int], Component]) -> dict[tuple[Resultant, int], Component]:
    """Moments first. Axial forces are drawn only if nothing bends."""
    ordered = sorted(kinds.items(), key=lambda item: (list(Resultant).index(item[0][0]), item[0][1]))
    return {key: part for key, part in ordered if key[0] is not Resultant.AXIAL} or dict(ordered)


def _all_names(releases: Sequence[Release]) -> Words:
    names = [release.name for release in releases]
    return joined(names) if len(names) <= MOST_IN_FULL else text("{} to {}", names[0], names[-1])


def _deed(subject: Subject, redundant: Redundant, everything: Sequence[Redundant]) -> str:
    if isinstance(redundant, ReleasedAction):
        member, node = subject.structure.member(redundant.cut.member), node_at(subject.system, redundant.cut)
        if member.is_bar:
            return f"cut the bar {spelt(member.name)}"
        here = [r.component.resultant for r in everything if isinstance(r, ReleasedAction) and r.cut == redundant.cut]
        where = f"in {spelt(member.name)} at {node}" if node else f"within {spelt(member.name)}"
        if (node, member.name) in subject.system.hinged and not redundant.component.is_couple:
            return f"part {spelt(member.name)} from the pin at {node}"
        if len(here) == len(subject.kind.freedoms):
            return f"make a cut {where}"
        if redundant.component.resultant is Resultant.MOMENT:
            return f"put a hinge {f'at {node}' if node and len(subject.structure.members_at(node)) < 3 else where}"
        return f"release the {ACTION_WORDS[redundant.component.resultant]} {where}"
    node = redundant.node
    held = [column for column in subject.system.reactions if column.node == node]
    if all(column.stiffness is not None for column in held) or (
        redundant.column and redundant.column.stiffness is not None
    ):
        return f"part the spring from {node}"
    left = sketches.without_restraints(subject, everything)
    if all(support.node != node for support in left.supports):
        return (
            f"remove the {'roller' if len(held) == 1 and not redundant.direction.rotational else 'support'} at {node}"
        )
    if redundant.direction.rotational:
        return f"let {node} turn"
    upright = not subject.system.vector(redundant.direction.vector).cross(subject.system.vector(subject.kind.up))
    return f"let {node} move vertically" if upright else f"let {node} slide"


def _meaning(subject: Subject, redundant: Redundant, short: bool = False) -> Words:
    if isinstance(redundant, ReleasedReaction):
        what = "reaction moment" if redundant.direction.rotational else "reaction"
        return f"the {what} {'there' if short else 'at ' + redundant.node} ({subject.sense(redundant.direction)})"
    member = subject.structure.member(redundant.cut.member)
    if member.is_bar:
        return "its tension" if short else f"the tension in {spelt(member.name)}"
    what = subject.action_words(redundant.component)
    if short:
        return f"the {what} there"
    within = f" in {spelt(member.name)}" if node_at(subject.system, redundant.cut) else ""
    return text("the {}{} at {}", what, within, subject.place(redundant.cut))
