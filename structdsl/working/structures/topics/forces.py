"""Reactions, bar forces and the actions within members."""

from __future__ import annotations

from typing import Any

from sympy import S

from structdsl.algebra.written import Notation, Raised, Terms
from structdsl.model.geometry import Direction
from structdsl.model.outcome import Finding
from structdsl.model.queries import Resultant
from structdsl.statics.actions import is_magnitude
from structdsl.statics.places import node_at
from structdsl.statics.quantities import AlongChain, AtCut
from structdsl.working.structures.laws import show_laws
from structdsl.working.structures.subject import ACTION_WORDS, Whole, reaction_names, spelt, subscript
from structdsl.working.structures.topics.phrases import (
    READ_OFF,
    along_chain,
    directed,
    place_subscript,
    place_words,
    value_put_in,
)
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import equation, text, times, total


def _nothing_more(desk: Desk, finding: Finding) -> None:
    """The solution itself gave these."""


def _reaction_label(whole: Whole, node: str, direction: Direction, alone: bool | str = True) -> Label:
    words = f"the {directed(whole, 'reaction moment' if direction.rotational else 'reaction', direction)} at {node}"
    return Label(words, reaction_names(node, direction, whole.kind), ("reaction", node, direction, alone))


def _reactions_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole = desk.whole
    return [_reaction_label(whole, *whole.reaction_meaning(column)[1:]) for column in whole.system.reactions]


def _bar_label(whole: Whole, bar: str) -> Label:
    return Label(
        f"the force in {spelt(bar)}", (f"{whole.letter(Resultant.AXIAL)}_{subscript(*bar.split('-'))}",), ("bar", bar)
    )


def _bar_forces_labels(desk: Desk, finding: Finding) -> list[Label]:
    return [_bar_label(desk.whole, member.name) for member in desk.whole.structure.members if member.is_bar]


def _reaction_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    return [_reaction_label(desk.whole, query.node, query.direction)]


def _explain_reaction(desk: Desk, finding: Finding) -> None:
    whole, name = desk.whole, desk.writer.answer(finding.answers[0])
    query: Any = finding.find.query
    here = [column for column in whole.system.reactions if column.node == query.node]
    added = total(
        times(whole.reaction(c), whole.tidy(whole.system.component(c.direction, query.direction))) for c in here
    )
    if added != name:
        desk.writer.step(READ_OFF)
        desk.writer.say("The reaction at {}, taken {}, is:", query.node, whole.sense(query.direction))
        desk.writer.equations([equation(name, added, name.args[0])])


def _action_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole, result = desk.whole, finding.result
    query: Any = finding.find.query
    cut = result.cut if isinstance(result, AtCut) else None
    members = {cut.member} if cut else {leg.member for leg in query.place.legs}
    if len(members) == 1 and query.resultant is Resultant.AXIAL and whole.structure.member(min(members)).is_bar:
        return [_bar_label(whole, min(members))]
    name = f"{whole.letter(query.resultant)}_{place_subscript(whole, query.place, cut)}"
    return [Label(text("the {} {}", ACTION_WORDS[query.resultant], place_words(whole.writer, query.place)), (name,))]


def _explain_action(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name, resultant = writer.answer(finding.answers[0]), query.resultant
    members = [result.cut.member] if isinstance(result, AtCut) else [leg.member for leg in query.place.legs]
    if all(whole.structure.member(member).is_bar for member in members) and len(members) == 1:
        return
    writer.step(READ_OFF)
    if "too long" in whole.shown:
        writer.say(
            "The {} {} follows from the end actions of {}.",
            ACTION_WORDS[resultant],
            place_words(whole.writer, query.place),
            spelt(members[0]),
        )
        return
    tabled = "end table" in whole.shown and isinstance(result, AtCut) and node_at(whole.system, result.cut)
    if tabled and not is_magnitude(whole.system, resultant):
        writer.equations([equation(name, name.args[0], remark=f"from the table, in {spelt(members[0])} at {tabled}")])
        return
    if not tabled:
        show_laws(whole, ((member, resultant) for member in members))
    if isinstance(result, AlongChain):
        along_chain(whole, query.place, name, is_magnitude(whole.system, resultant))
        return
    assert isinstance(result, AtCut)
    cut, index = result.cut, whole.state.stretch_index(result.cut)
    parts = whole.system.lines[cut.member].components_of(resultant)
    if is_magnitude(whole.system, resultant):
        middle = (
            Raised(Terms(*(Raised(whole.tidy(whole.state.action(cut, part)), 2) for part in parts)), S.Half)
            if parts
            else None
        )
    else:
        middle = value_put_in(whole, whole.state.pieces(cut.member, parts[0])[index], cut) if parts else None
    place = Notation("@ = @", whole.variable(cut.member), whole.position(cut.member, cut.position))
    writer.equations(
        [
            equation(
                name,
                middle,
                name.args[0],
                remark=text("at {}{}", place, f" on {spelt(cut.member)}" * (len(whole.structure.members) > 1)),
            )
        ]
    )


REACTIONS = Topic(_reactions_labels, _nothing_more, lambda desk, finding: "the reactions")
BAR_FORCES = Topic(_bar_forces_labels, _nothing_more, lambda desk, finding: "the force in each bar")
REACTION = Topic(_reaction_labels, _explain_reaction)
ACTION = Topic(_action_labels, _explain_action)
