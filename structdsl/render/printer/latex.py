"""Mathematics as LaTeX."""

from __future__ import annotations

from sympy import Basic

from structdsl.render.printer.boxes import Sum
from structdsl.render.printer.breaking import broken
from structdsl.render.printer.layout import Layout
from structdsl.render.printer.spell_latex import signs, spell
from structdsl.working.document import Style


class LatexPrinter:
    def __init__(self, style: Style) -> None:
        self._layout = Layout.of(style)

    def latex(self, expression: Basic) -> str:
        return spell(self._layout.arrange(expression))

    def pieces(self, expression: Basic) -> list[str]:
        """The same LaTeX, split before each top-level plus or minus."""
        box = self._layout.arrange(expression)
        if not isinstance(box, Sum):
            return [spell(box)]
        return [sign + spell(term) for sign, term in zip(signs(box), box.parts, strict=True)]

    def breakable(self, expression: Basic) -> list[str]:
        """The same value in short pieces. A bracket may open in one piece and close in another."""
        return broken(self._layout.arrange(expression), is_whole=True)
