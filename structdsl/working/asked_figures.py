"""The figures that `draw` lines ask for, which the working of some other question may have drawn already."""

from __future__ import annotations

from collections.abc import Iterable

from structdsl.model.energy import Paths
from structdsl.model.outcome import Finding
from structdsl.model.section import MohrCircle, ShearFlow
from structdsl.model.stability import BucklingMode
from structdsl.working.document import Block, Figure, Figures, PartHeading

RESULTS = {BucklingMode: "mode", MohrCircle: "mohr-circle", Paths: "paths", ShearFlow: "shear-flow"}
"""How the name of the figure of each kind of query starts."""


def figures_in(blocks: Iterable[Block]) -> list[Figure]:
    return [figure for block in blocks if isinstance(block, Figures) for figure in block.items]


def answers_to(finding: Finding, figure: Figure) -> bool:
    stem = RESULTS.get(type(finding.find.query))
    return stem is not None and figure.name.startswith(stem)


def bring_to_last_part(blocks: list[Block], finding: Finding) -> None:
    """Moves the finding's figure to the end, if it stands under an earlier part."""
    drawn = [figure for figure in figures_in(blocks) if answers_to(finding, figure)]
    start = max((index for index, block in enumerate(blocks) if isinstance(block, PartHeading)), default=0)
    for index, block in enumerate(blocks[:start]):
        if drawn and isinstance(block, Figures) and any(figure is drawn[-1] for figure in block.items):
            others = tuple(figure for figure in block.items if figure is not drawn[-1])
            blocks[index : index + 1] = [Figures(others)] if others else []
            blocks.append(Figures((drawn[-1],)))
            return
