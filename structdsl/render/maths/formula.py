"""A typeset formula: filled outlines about a baseline. Lengths are in points, with y down."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

Mark = tuple[float, float, str, str]
"""A starting point, SVG path data that is relative to it, and its colour, which is empty for that of the text."""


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
        return self._path_in("")

    @property
    def coloured_paths(self) -> dict[str, str]:
        """What `path` leaves out, by colour."""
        return {colour: self._path_in(colour) for *_, colour in self.marks if colour}

    def padded(self, left: float, right: float) -> Formula:
        marks = tuple((x + left, y, outline, colour) for x, y, outline, colour in self.marks)
        return replace(self, marks=marks, width=left + self.width + right)

    def _path_in(self, wanted: str) -> str:
        return "".join(f"M{x:.2f} {y:.2f}{outline}" for x, y, outline, colour in self.marks if colour == wanted)


def joined(formulas: Sequence[Formula]) -> Formula:
    """One after another on a common baseline."""
    marks: list[Mark] = []
    width = 0.0
    for formula in formulas:
        marks += formula.padded(width, 0.0).marks
        width += formula.width
    return Formula(
        " ".join(formula.latex.removeprefix("{}") for formula in formulas),
        tuple(marks),
        width,
        max((formula.ascent for formula in formulas), default=0.0),
        max((formula.depth for formula in formulas), default=0.0),
    )
