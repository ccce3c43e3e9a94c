"""Tables whose columns have set widths, so that one run of LaTeX is enough."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from structdsl.render.page import TEXT_SIZE

_MOST_ROWS_UNBROKEN = 10
_MOST_ROWS_SHRUNK = 20
_SETTINGS = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}
_ROOM_FOR_FRACTIONS = r"\addlinespace[4pt]"


@dataclass(frozen=True)
class Grid:
    """Cells are LaTeX. `sides` has l, c or r for each column, and the widths and the `gap` are in points."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    sides: Sequence[str]
    widths: Sequence[float]
    gap: float
    footer: Sequence[str] = ()
    caption: str = ""

    @property
    def width(self) -> float:
        return sum(self.widths) + self.gap * len(self.widths)


def table_latex(grid: Grid, width: float, *, may_break: bool = True) -> str:
    """A long table runs over pages with its header repeated. One wider than the line is shrunk, some rows at a time."""
    if len(grid.rows) > _MOST_ROWS_SHRUNK and not (may_break and grid.width <= width):
        first = replace(grid, rows=grid.rows[:_MOST_ROWS_SHRUNK], footer=())
        rest = replace(grid, rows=grid.rows[_MOST_ROWS_SHRUNK:], caption="")
        return "\n".join(table_latex(part, width, may_break=False) for part in (first, rest))
    columns = "".join(
        rf">{{{_SETTINGS[side]}\arraybackslash}}p{{{each / TEXT_SIZE:.2f}em}}"
        for side, each in zip(grid.sides, grid.widths, strict=True)
    )
    head = [r"\toprule", *([_row(grid.header), r"\midrule"] if any(grid.header) else [])]
    spacing = f"\n{_ROOM_FOR_FRACTIONS}\n" if any(r"\frac" in cell for row in grid.rows for cell in row) else "\n"
    body = [spacing.join(map(_row, grid.rows)), *([r"\midrule", _row(grid.footer)] if any(grid.footer) else [])]
    opening = rf"\par\begingroup\tabcolsep={grid.gap / 2:.1f}pt"
    caption = rf"{{\centering\small {grid.caption}\par}}\nobreak" if grid.caption else ""
    if may_break and grid.width <= width and len(grid.rows) > _MOST_ROWS_UNBROKEN:
        table = [rf"\begin{{longtable}}{{{columns}}}", *head, r"\endhead", *body, r"\bottomrule", r"\end{longtable}"]
        lines = [opening, caption, *table, r"\addtocounter{table}{-1}\endgroup"]
    else:
        table = [rf"\centering\sdfit{{\begin{{tabular}}{{{columns}}}", *head, *body, r"\bottomrule", r"\end{tabular}}"]
        lines = [opening + r"\addvspace{4pt}", caption, *table, r"\par\endgroup\addvspace{6pt}"]
    return "\n".join(filter(None, lines))


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
