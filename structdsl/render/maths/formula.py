"""A typeset formula: filled outlines about a baseline. Lengths are in points, with y down."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

Mark = tuple[float, float, str]
"""A starting point, and SVG path data that is relative to it."""


@dataclass(frozen=True)
class Formula:
    """`ascent` and `depth` are how far its ink reaches above and below the baseline."""

    latex: str
    marks: tuple[Mark, ...]
    width: float
    ascent: float
    depth: float

    @property
    def height(self) -> float:
        return self.ascent + self.depth

    @property
    def path(self) -> str:
        return "".join(f"M{x:.2f} {y:.2f}{outline}" for x, y, outline in self.marks)


def joined(formulas: Sequence[Formula]) -> Formula:
    """One after another on a common baseline."""
    marks: list[Mark] = []
    width = 0.0
    for formula in formulas:
        marks += [(x + width, y, outline) for x, y, outline in formula.marks]
        width += formula.width
    return Formula(
        " ".join(formula.latex.removeprefix("{}") for formula in formulas),
        tuple(marks),
        width,
        max((formula.ascent for formula in formulas), default=0.0),
        max((formula.depth for formula in formulas), default=0.0),
    )
