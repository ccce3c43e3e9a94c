"""Sets one chapter's words and mathematics, and measures them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from markupsafe import Markup, escape
from sympy import Expr

from structdsl.algebra.written import Equals
from structdsl.render.fonts import text_width
from structdsl.render.maths.formula import Formula
from structdsl.render.maths.splitting import continuing, fitted, split
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.page import LINE_WIDTH, TEXT_SIZE
from structdsl.render.printer.latex import LatexPrinter
from structdsl.render.templating import fill
from structdsl.working.document import Style, Text

_LONG_INLINE = 130.0  # a longer formula may break at its signs, or the line before it would be left half empty
_PUNCTUATION = 14.0  # room for what is tied to a formula
_LEADING = 0.6  # how far a lone formula in a sentence may reach into the space between lines
_CLEARANCE = 1.0  # above and below formulas that may be stacked
_TIED = re.compile(r"([(\[‘“]*)(<svg [^>]*>(?:<path [^>]*/>)+</svg>)((?:[^\s<&]|&#?\w+;){0,12})")


class Setter:
    def __init__(self, typesetter: Typesetter, style: Style) -> None:
        self.typesetter = typesetter
        self._printer = LatexPrinter(style)
        self.latex = cache(self._printer.latex)

    def formula(self, expression: Expr, *, display: bool = True) -> Formula:
        return self.typesetter.one(self.latex(expression), display=display)

    def side_latex(self, sign: str, side: Expr) -> str:
        """A side of an equation, after its `=` or arrow."""
        return f"{sign} {self.latex(side)}".strip()

    def pieces(self, sign: str, side: Expr, width: float, *, display: bool = True) -> list[Formula]:
        """A side in pieces no wider than `width`: its terms, or something finer if a term is too wide."""
        if isinstance(side, Equals):
            signs = [sign, *["{}="] * (len(side.args) - 1)]
            chain = zip(signs, side.args, strict=True)
            return [piece for link in chain for piece in self.pieces(*link, width, display=display)]
        for method in (self._printer.pieces, self._printer.breakable):
            first, *rest = method(side)
            parts = [f"{sign} {first}".strip(), *map(continuing, rest)]
            if all(formula.width <= width for formula in self.typesetter.many(parts, display=display)):
                break
        return fitted(self.typesetter, parts, width, display=display)

    def text(self, text: Text, width: float = LINE_WIDTH, size: float = TEXT_SIZE, *, display: bool = False) -> Markup:
        """Running text whose formulas can all be broken to `width`."""
        parts = (plain(part) if isinstance(part, str) else self._inline(part, width, size, display) for part in text)
        return tied(Markup().join(parts))

    def inline_latex(self, latex: str, width: float) -> Markup:
        parts = self._at_signs(latex)
        return _in_line(fitted(self.typesetter, parts, width - _PUNCTUATION, display=False), width, TEXT_SIZE, False)

    def width(self, text: Text, size: float = TEXT_SIZE, *, display: bool = False) -> float:
        """On one line."""
        return sum(
            text_width(part, size)
            if isinstance(part, str)
            else self.formula(part, display=display).width * size / TEXT_SIZE
            for part in text
        )

    def _at_signs(self, latex: str) -> list[str]:
        is_long = self.typesetter.one(latex, display=False).width > _LONG_INLINE
        parts = split(latex, gently=True) if is_long else []
        self.typesetter.expect(parts, display=False)
        return [piece for part in parts for piece in self._at_signs(part)] or [latex]

    def _inline(self, expression: Expr, width: float, size: float, display: bool) -> Markup:
        whole = self.formula(expression, display=display)
        room = width * TEXT_SIZE / size
        if whole.width <= room and (display or whole.width <= _LONG_INLINE):
            return _in_line([whole], width, size, display)
        return _in_line(self.pieces("", expression, room - _PUNCTUATION, display=display), width, size, display)


def plain(words: str) -> Markup:
    """Accents are joined to their letters, as the fonts have them."""
    return escape(unicodedata.normalize("NFC", words))


def tied(html: str) -> Markup:
    """Keeps each formula on the same line as the punctuation that touches it."""
    return Markup(_TIED.sub(lambda m: f'<span class="tied">{m[0]}</span>' if m[1] or m[3] else m[0], html))


def embedded(formula: Formula, width: float, *, scale: float = 1.0, overlap: float = 0.0) -> Markup:
    """The SVG of a formula. One that no splitting has brought within `width` is shrunk rather than cut off."""
    if formula.width * scale > width:
        scale = width / formula.width
    return fill("formula.svg", formula=formula, scale=scale, overlap=overlap)


def _in_line(formulas: Sequence[Formula], width: float, size: float, display: bool) -> Markup:
    overlap = -_CLEARANCE if display or len(formulas) > 2 else _LEADING
    return Markup().join(embedded(formula, width, scale=size / TEXT_SIZE, overlap=overlap) for formula in formulas)
