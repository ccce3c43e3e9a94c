"""An author's displayed mathematics as rows, each of which may have a number at the margin."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from structdsl.render.maths.formula import Formula, joined
from structdsl.render.maths.parser import braced, parse, source_of
from structdsl.render.maths.splitting import continuing, fitted
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.maths.vocabulary import ALIGNMENTS, NUMBERED

TAG_ROOM = 36.0
_PAIR_GAP = 24.0
_HANG = 20.0  # of a continued row: \quad, and the space round its sign
_MARKS = re.compile(r"\\(?P<command>tag\*?|label)\s*\{(?P<words>[^{}]*)\}|\\no(?:number|tag)(?![A-Za-z])|\\.")


@dataclass(frozen=True)
class Row:
    """Cells come in pairs, set right and left; a row of one cell among others like it is centred.

    `tag` is text, with its brackets.
    """

    cells: tuple[str, ...]
    tag: str = ""
    labels: tuple[str, ...] = ()
    wants_number: bool = False

    @property
    def formulas(self) -> list[str]:
        """The cells, each fit to be set by itself."""
        return [continuing(cell) if index % 2 else cell for index, cell in enumerate(self.cells)]

    @property
    def tag_latex(self) -> str:
        return rf"\text{{{self.tag}}}"


def rows_of(latex: str) -> list[Row]:
    rows: Any = parse(latex)
    name = ""
    terms = [term for row in rows.children for cell in row.children for term in cell.children]
    if len(terms) == 1 and len(terms[0].children) == 1 and terms[0].children[0].data == "environment":
        begin, inner, _ = terms[0].children[0].children
        if braced(begin) in ALIGNMENTS:
            name, rows = braced(begin), inner
    grid = [[source_of(latex, cell) for cell in row.children] for row in rows.children]
    if name.startswith("eqnarray"):
        grid = [[row[0], " ".join(row[1:])] for row in grid]
    found = [_row(row, name in NUMBERED) for row in grid if "".join(row).strip()]
    if name.startswith("multline"):
        found[:-1] = [replace(row, wants_number=False) for row in found[:-1]]
        found[1:] = [replace(row, cells=tuple(map(continuing, row.cells))) for row in found[1:]]
    return found


def _row(cells: Sequence[str], is_numbered: bool) -> Row:
    marks = [mark for cell in cells for mark in _MARKS.finditer(cell) if len(mark[0]) > 2]
    tags = {"tag": "({})", "tag*": "{}"}
    tag = next((tags[mark["command"]].format(mark["words"]) for mark in marks if mark["command"] in tags), "")
    labels = tuple(mark["words"].strip() for mark in marks if mark["command"] == "label")
    is_declined = any(mark["command"] is None for mark in marks)
    bare = (_MARKS.sub(lambda mark: "" if len(mark[0]) > 2 else mark[0], cell) for cell in cells)
    return Row(tuple(map(trimmed, bare)), tag, labels, not tag and not is_declined and (is_numbered or bool(labels)))


def trimmed(latex: str) -> str:
    """Without the white space round it, except for that of a final `\\ `."""
    bare = latex.strip()
    return bare + " " * ((len(bare) - len(bare.rstrip("\\"))) % 2)


def written(rows: Sequence[Row]) -> str:
    """LaTeX from which `rows_of` gives the same cells and tags."""
    return r" \\ ".join(
        "{}" * row.cells[0].startswith("[") * bool(index) + " & ".join(row.cells) + _tag_command(row.tag)
        for index, row in enumerate(rows)
    )


def _tag_command(tag: str) -> str:
    return rf" \tag*{{{tag}}}" if tag else ""


def within(typesetter: Typesetter, rows: Sequence[Row], width: float) -> list[Row]:
    """The rows as they are if they fit; otherwise broken, and still aligned if there is room for that."""
    width -= TAG_ROOM * any(row.tag for row in rows)
    if all(formula.width <= width for formula in aligned_formulas(typesetter, rows)):
        return list(rows)
    left = max(each.width for each in typesetter.many([row.cells[0] for row in rows], display=True))
    stays_aligned = max(len(row.cells) for row in rows) == 2 and left <= 0.4 * width
    broken = []
    for row in rows:
        if stays_aligned:
            first, *rest = _flowed(typesetter, continuing("".join(row.cells[1:])), width - left - _HANG)
            lines = [(row.cells[0], first), *(("", rf"\quad {line}") for line in rest)]
            broken += [Row(line) for line in lines]
        else:
            pairs = (" ".join(row.cells[index : index + 2]) for index in range(0, len(row.cells), 2))
            broken += [Row((line,)) for line in _flowed(typesetter, r" \qquad ".join(pairs), width)]
        broken[-1] = replace(broken[-1], tag=row.tag)
    return broken


def _flowed(typesetter: Typesetter, latex: str, width: float) -> list[str]:
    lines: list[list[Formula]] = [[]]
    for piece in fitted(typesetter, [latex], width, display=True):
        if lines[-1] and sum(each.width for each in lines[-1]) + piece.width > width:
            lines.append([])
        lines[-1].append(piece)
    return ["{}" * line[0].latex.startswith("{}") + joined(line).latex for line in lines]


def aligned_formulas(typesetter: Typesetter, rows: Sequence[Row]) -> list[Formula]:
    """One formula a row. Where there are columns, all are equally wide, so that centring them aligns them."""
    typesetter.expect((cell for row in rows for cell in row.formulas), display=True)
    grid = [typesetter.many(row.formulas, display=True) for row in rows]
    widths = [max(cell.width for cell in column if cell) for column in zip_longest(*grid)]
    if len(widths) == 1:
        return [row[0] for row in grid]
    lines = [joined([_in_column(cell, index, widths[index]) for index, cell in enumerate(row)]) for row in grid]
    widest = max((line.width for line in lines), default=0.0)
    return [line.padded(0.0, widest - line.width) for line in lines]


def _in_column(cell: Formula, index: int, width: float) -> Formula:
    spare = width - cell.width
    return cell.padded(0.0, spare) if index % 2 else cell.padded(spare + _PAIR_GAP * bool(index), 0.0)
