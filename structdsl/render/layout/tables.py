"""Tables. One that is too wide is closed up, then wrapped, then split by columns with its first column repeated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from structdsl.render.fonts import text_width
from structdsl.render.layout.setter import Setter
from structdsl.render.page import LINE_WIDTH, SMALL_SIZE, TABLE_SIZE
from structdsl.render.templating import fill
from structdsl.working.document import Table, Text

_LOOSE, _TIGHT = 20.0, 9.0  # between the contents of neighbouring columns
_WRAPPED_WORDS = 70.0
_WRAPPED_MATHS = 0.55 * LINE_WIDTH
_WIDEST_FIRST = 0.35 * LINE_WIDTH
_SLACK = 1.5  # kerning can widen a word


@dataclass(frozen=True)
class Column:
    """`cells` run from the header to the footer. `natural` needs no wrapping, and `least` as much as reads well."""

    cells: tuple[Text, ...]
    natural: float
    least: float
    is_words: bool


def table_html(setter: Setter, table: Table) -> Markup:
    groups = column_groups(setter, table)
    return Markup("\n").join(_part(setter, table, group, index > 0) for index, group in enumerate(groups))


def column_groups(setter: Setter, table: Table) -> list[list[Column]]:
    """The columns, in groups that each fit the line."""
    rows = [table.header, *table.rows, table.footer]
    count = max(map(len, rows))
    columns = [_column(setter, [row[i] if i < len(row) else () for row in rows], i == 0) for i in range(count)]
    return _groups(columns) if columns else []


def _column(setter: Setter, cells: Sequence[Text], is_first: bool) -> Column:
    natural = max(setter.width(cell, TABLE_SIZE, display=True) for cell in cells) + _SLACK
    unbroken = max(_unbroken(setter, cell) for cell in cells) + _SLACK
    least = min(natural, max(unbroken, _WRAPPED_WORDS), _WIDEST_FIRST if is_first else _WRAPPED_MATHS)
    is_words = any(len(part.split()) > 1 for cell in cells[1:-1] for part in cell if isinstance(part, str))
    return Column(tuple(cells), natural, least, is_words)


def _unbroken(setter: Setter, cell: Text) -> float:
    """The widest word or formula, with room for punctuation."""
    words = [text_width(word, TABLE_SIZE) for part in cell if isinstance(part, str) for word in part.split()]
    formulas = [setter.width((part,), TABLE_SIZE, display=True) for part in cell if not isinstance(part, str)]
    return max([0.0, *words, *formulas]) + (8.0 if len(cell) > 1 else 0.0)


def _groups(columns: Sequence[Column]) -> list[list[Column]]:
    first, *rest = columns
    groups = [[first]]
    for column in rest:
        if len(groups[-1]) > 1 and sum(each.least + _TIGHT for each in (*groups[-1], column)) > LINE_WIDTH:
            groups.append([first])
        groups[-1].append(column)
    return groups


def column_widths(columns: Sequence[Column]) -> tuple[list[float], float]:
    """The width of each column's contents, and the gap between columns."""
    natural = sum(column.natural for column in columns)
    gap = min(_LOOSE, (LINE_WIDTH - natural) / len(columns))
    if gap >= _TIGHT:
        return [column.natural for column in columns], gap
    least = sum(column.least for column in columns)
    share = (LINE_WIDTH - _TIGHT * len(columns) - least) / (natural - least)
    return [column.least + share * (column.natural - column.least) for column in columns], _TIGHT


def _part(setter: Setter, table: Table, columns: Sequence[Column], continued: bool) -> Markup:
    widths, gap = column_widths(columns)
    cells = [
        [setter.text(cell, width, TABLE_SIZE, display=True) for cell in column.cells]
        for column, width in zip(columns, widths, strict=True)
    ]
    header, *rows, footer = zip(*cells, strict=True)
    total = sum(widths) + gap * len(widths)
    return fill(
        "blocks/table.html",
        caption=setter.text(table.caption, LINE_WIDTH, SMALL_SIZE),
        continued=continued,
        header=header if table.header else (),
        rows=rows,
        footer=footer if table.footer else (),
        widths=[width + gap for width in widths],
        width=total,
        padding=gap / 2,
        words=[column.is_words for column in columns],
    )
