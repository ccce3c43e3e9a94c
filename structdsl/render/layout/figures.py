"""Figures, side by side as far as they fit, on a common bottom line with their captions below."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from structdsl.render.layout.setter import Setter
from structdsl.render.page import LINE_WIDTH, SMALL_SIZE
from structdsl.render.svg import Picture, picture
from structdsl.render.templating import fill
from structdsl.working.document import Figures, Text

_GAP = 12.0
_NARROWEST = 100.0  # for the caption's sake


@dataclass(frozen=True)
class _Item:
    number: str
    picture: Picture
    caption: Text

    @property
    def width(self) -> float:
        return max(self.picture.width, _NARROWEST)


def figures_html(setter: Setter, block: Figures, numbers: Iterator[str]) -> Markup:
    items = [_Item(next(numbers), picture(setter, figure.drawing), figure.caption) for figure in block.items]
    return Markup("\n").join(_row_html(setter, row) for row in _rows(items))


def _spare(row: Sequence[_Item]) -> float:
    return LINE_WIDTH - sum(item.width for item in row) - _GAP * (len(row) - 1)


def _rows(items: Sequence[_Item]) -> list[list[_Item]]:
    rows: list[list[_Item]] = []
    for item in items:
        if not rows or _spare([*rows[-1], item]) < 0:
            rows.append([])
        rows[-1].append(item)
    # Two and two look better than three and one.
    while len(rows) > 1 and len(rows[-2]) > len(rows[-1]) + 1 and _spare([rows[-2][-1], *rows[-1]]) >= 0:
        rows[-1].insert(0, rows[-2].pop())
    return rows


def _row_html(setter: Setter, row: Sequence[_Item]) -> Markup:
    share = (LINE_WIDTH - sum(item.width for item in row)) / len(row)
    cells = [
        {
            "number": item.number,
            "svg": item.picture.svg,
            "width": item.width + share,
            "caption": setter.text(item.caption, item.width + share - _GAP, SMALL_SIZE),
        }
        for item in row
    ]
    return fill("blocks/figures.html", figures=cells)
