"""Fills the gap that a tall figure leaves at the foot of a page, by letting the text after it go first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

from structdsl.render.layout.chapter import Piece
from structdsl.render.page import BOTTOM_MARGIN

_LARGE_GAP = 110.0
_SPARE = 14.0  # for margins that come out differently in the new order

Page = Mapping[str, tuple[float, float]]
"""The top and bottom, in points from the top of the paper, of each piece on a page."""


def floated(pieces: Sequence[Piece], pages: Sequence[Page], page_height: float) -> list[Piece]:
    """A chapter's pieces with one figure moved down, at the first gap where that helps; or else as they were."""
    names = [piece.name for piece in pieces]
    for page, following in pairwise(pages):
        first = next((index for index, name in enumerate(names) if name in following), 0)
        if first == 0 or names[first] in page or not pieces[first].floats or pieces[first - 1].leads_on:
            continue
        gap = page_height - BOTTOM_MARGIN - max(bottom for _, bottom in page.values())
        if gap > _LARGE_GAP and (last := _last_to_fit(pieces, first, following, gap)) > first:
            return [*pieces[:first], *pieces[first + 1 : last + 1], pieces[first], *pieces[last + 1 :]]
    return list(pieces)


def _last_to_fit(pieces: Sequence[Piece], figure: int, page: Page, gap: float) -> int:
    """A figure keeps its order among the figures, stays in its section, and never parts what belongs together."""
    last = figure
    for index in range(figure + 1, len(pieces)):
        piece = pieces[index]
        if piece.floats or piece.opens_section or piece.name not in page:
            break
        if page[piece.name][1] - page[pieces[figure].name][1] + _SPARE > gap:
            break
        if not piece.leads_on:
            last = index
    return last
