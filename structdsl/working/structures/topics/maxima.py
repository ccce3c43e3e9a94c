"""The greatest value of an action or a movement."""

from __future__ import annotations

from typing import Any

from structdsl.model.geometry import Direction
from structdsl.model.outcome import Finding
from structdsl.model.queries import Resultant
from structdsl.statics.quantities import Greatest
from structdsl.working.structures.extremes import show_extreme
from structdsl.working.structures.subject import ACTION_WORDS, Whole, spelt
from structdsl.working.structures.topics.phrases import (
    directed,
)
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import capitalised, text


def _extreme_noun(whole: Whole, of: Resultant | Direction) -> str:
    return (
        ACTION_WORDS[of]
        if isinstance(of, Resultant)
        else directed(whole, "rotation" if of.rotational else "deflection", of)
    )


def _extreme_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    result, of = finding.result, query.of
    assert isinstance(result, Greatest)
    letter = desk.whole.letter(of) if isinstance(of, Resultant) else "theta" if of.rotational else "delta"
    everywhere = sum(len(chain.legs) for chain in query.chains) == len(desk.whole.structure.members)
    chain = result.chain
    return [
        Label(
            f"the greatest {_extreme_noun(desk.whole, of)}" + ("" if everywhere else f" in {spelt(chain.name)}"),
            (f"{letter}_max",),
        ),
        Label(
            f"its distance from {chain.nodes[0]}" + f" along {spelt(chain.name)}" * (not desk.whole.system.beam_axis),
            ("x_max", "x_1", "x_2", "x_3"),
        ),
    ]


def _explain_extreme(desk: Desk, finding: Finding) -> None:
    query: Any = finding.find.query
    assert isinstance(finding.result, Greatest)
    desk.writer.step("{}", capitalised(_extreme_labels(desk, finding)[0].words))
    if isinstance(query.of, Direction):
        desk.whole.shown.add("deflections")
    show_extreme(desk.whole, finding, finding.result, query.of, _extreme_noun(desk.whole, query.of))


EXTREME = Topic(
    _extreme_labels,
    _explain_extreme,
    lambda desk, finding: text("{} (with its position)", _extreme_labels(desk, finding)[0].words),
)
