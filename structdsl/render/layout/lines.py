"""Breaks one equation into lines: at `=` first, then at the terms of a side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from markupsafe import Markup
from sympy import Expr

from structdsl.render.layout.setter import Setter, embedded
from structdsl.render.maths.formula import Formula, joined
from structdsl.working.document import Equation

EQUALS = "{}="
SO = r"{}\quad\Rightarrow\quad{}"
_TERM_INDENT = 11.0  # the width of "= ", so that a continued sum starts under its first term
_HANG = 18.0
_SHORT_SIDE = 40.0


@dataclass
class Line:
    """Formulas that follow one another from `start`."""

    start: float
    formulas: list[Formula] = field(default_factory=list)

    @property
    def end(self) -> float:
        return self.start + sum(formula.width for formula in self.formulas)

    def svg(self, limit: float) -> Markup:
        return embedded(joined(self.formulas), limit - self.start)


def links(setter: Setter, row: Equation) -> Iterator[tuple[str, Expr]]:
    """Each side with the sign that comes before it. A side that reads just as the last one did is left out."""
    for first, sides in (("", row.sides), (SO, row.so)):
        for index, side in enumerate(sides):
            if not index or setter.latex(side) != setter.latex(sides[index - 1]):
                yield EQUALS if index else first, side


def link_formulas(setter: Setter, row: Equation) -> list[Formula]:
    return setter.typesetter.many([setter.side_latex(*link) for link in links(setter, row)], display=True)


def broken(setter: Setter, row: Equation, start: float, limit: float) -> list[Line]:
    """Lines that lie between `start` and `limit`. Later ones hang under the first `=`, unless that is far over."""
    formulas = link_formulas(setter, row)
    left = formulas[0].width if formulas else 0.0
    has_short_left = left <= 0.3 * (limit - start)
    hang = start + (left if has_short_left else _HANG)
    lines = [Line(start)]
    was_split = False
    for index, ((sign, side), formula) in enumerate(zip(links(setter, row), formulas, strict=True)):
        needed = sum(part.width for part in formulas[index:]) if sign == SO else formula.width
        stays = index == 0 or (index == 1 and has_short_left and sign == EQUALS)
        crowded = lines[-1].end + needed > limit or (was_split and needed > _SHORT_SIDE)
        if crowded and not stays:
            lines.append(Line(hang))
        was_split = lines[-1].end + formula.width > limit
        if was_split:
            indent = hang + _TERM_INDENT
            flow(lines, setter.pieces(sign, side, limit - indent), indent, limit)
        else:
            lines[-1].formulas.append(formula)
    return lines


def flow(lines: list[Line], pieces: list[Formula], indent: float, limit: float) -> None:
    """Adds pieces to the last line, and starts a new one at `indent` whenever it is full."""
    for piece in pieces:
        if lines[-1].formulas and lines[-1].end + piece.width > limit:
            lines.append(Line(indent))
        lines[-1].formulas.append(piece)
