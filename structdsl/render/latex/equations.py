"""Equations as the rows of alignments that fit the line, for LaTeX and for Markdown."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import ceil

from sympy import Expr

from structdsl.render.latex.maths import Speller, concatenated
from structdsl.render.layout.lines import Line, broken, link_formulas
from structdsl.render.layout.matrices import with_large_matrices_listed
from structdsl.render.layout.setter import Setter
from structdsl.render.maths.formula import joined
from structdsl.working.document import Equation, Equations, Text

_GAP = 20.0  # of \qquad
_LONGEST_LEAD, _SHORT_LEAD = 0.42, 0.16  # of the line: beside a row that fits, and beside one that must be broken
_SHORT_LEFT = 0.3


@dataclass
class Alignment:
    """Rows of cells, which are set right and left by turns. `before` and `after` are sentences."""

    rows: list[list[str]] = field(default_factory=list)
    before: Text = ()
    after: Text = ()

    @property
    def pairs(self) -> int:
        return ceil(max(map(len, self.rows)) / 2)


@dataclass(frozen=True)
class _Set:
    """One equation: each line has a left and a right cell, and `widths` are of the lead and of those two."""

    lead: str
    lines: list[tuple[str, str]]
    widths: tuple[float, float, float]
    before: Text = ()
    after: Text = ()


class Aligner:
    def __init__(self, setter: Setter, speller: Speller, width: float) -> None:
        self._setter, self._speller, self._width = setter, speller, width

    def alignments(self, block: Equations) -> list[Alignment]:
        """Neighbours share an alignment for as long as its columns fit the line together."""
        rows = [row for whole in block.rows for row in with_large_matrices_listed(self._setter, whole)]
        equations = [self._set(row) for row in rows]
        if not any(row.lead or row.remark or row.so for row in rows) and (shared := self._side_by_side(equations)):
            return [shared]
        groups: list[list[_Set]] = []
        for each in equations:
            if groups and not each.before and not groups[-1][-1].after and _width([*groups[-1], each]) <= self._width:
                groups[-1].append(each)
            else:
                groups.append([each])
        return [_alignment(group) for group in groups]

    def lines(self, row: Equation, width: float) -> tuple[list[tuple[str, str]], float, float]:
        """The sides alone, and the widths of their two columns."""
        lines = [line for line in broken(self._setter, row, 0.0, width - _GAP / 2) if line.formulas]
        if not lines:
            return [], 0.0, 0.0
        first = link_formulas(self._setter, row)[0]
        is_aligned = len(lines) == 1 or first.width <= _SHORT_LEFT * (width - _GAP / 2)
        left = first.width * is_aligned
        head = (self._speller.spell(first.latex), self._spelt(Line(0.0, lines[0].formulas[1:])))
        cells = [head if is_aligned else ("", self._spelt(lines[0]))]
        cells += [("", r"\quad " * (line.start > left) + self._spelt(line)) for line in lines[1:]]
        return cells, left, max(line.end for line in lines) - left

    def _spelt(self, line: Line) -> str:
        return self._speller.spell(joined(line.formulas).latex)

    def _set(self, row: Equation) -> _Set:
        whole = sum(formula.width for formula in link_formulas(self._setter, row))
        lead = self._setter.width(row.lead) + _GAP if row.lead else 0.0
        is_beside = row.sides and lead <= self._width * (_LONGEST_LEAD if lead + whole <= self._width else _SHORT_LEAD)
        lead *= bool(is_beside)
        lines, left, right = self.lines(row, self._width - lead)
        made = _Set(self._words(row.lead) if lead else "", lines, (lead, left, right), () if is_beside else row.lead)
        remark = self._setter.width(row.remark) + _GAP
        if not row.remark or not lines or lead + left + right + remark > self._width:
            return replace(made, after=row.remark)
        lines[-1] = (lines[-1][0], rf"{lines[-1][1]} \qquad {self._words(row.remark)}")
        return replace(made, widths=(lead, left, right + remark))

    def _words(self, text: Text) -> str:
        return concatenated([self._word(part) for part in text])

    def _word(self, part: str | Expr) -> str:
        """Mathematics among the words of a display is as small as it is in a sentence."""
        if isinstance(part, str):
            return self._speller.words(r"\text", part)
        latex = self._speller.spell(self._setter.latex(part)).removeprefix(r"\textstyle ")
        return rf"{{\textstyle {latex}}}" if any(tall in latex for tall in (r"\sum", r"\int", r"\frac")) else latex

    def _side_by_side(self, equations: Sequence[_Set]) -> Alignment | None:
        if len(equations) < 2 or any(len(each.lines) != 1 for each in equations):
            return None
        most = int((self._width + _GAP) // (_width(equations) + 1.5 * _GAP))
        if most < 2:
            return None
        count = ceil(len(equations) / ceil(len(equations) / most))
        pairs = [each.lines[0] for each in equations]
        rows = (enumerate(pairs[first : first + count]) for first in range(0, len(pairs), count))
        return Alignment(
            [[c for i, (left, right) in row for c in (r"\qquad " * bool(i) + left, right)] for row in rows]
        )


def _width(group: Sequence[_Set]) -> float:
    return sum(map(max, zip(*(each.widths for each in group), strict=True)))


def _alignment(group: Sequence[_Set]) -> Alignment:
    has_leads = any(each.lead for each in group)
    rows = [
        ["", rf"{each.lead} \quad" if each.lead and not index else ""] * has_leads + list(line)
        for each in group
        for index, line in enumerate(each.lines)
    ]
    return Alignment(rows, group[0].before, group[-1].after)
