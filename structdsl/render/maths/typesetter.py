"""Has Typst draw formulas, many at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import typst

from structdsl.errors import START, SolverError
from structdsl.render.maths.formula import Formula
from structdsl.render.maths.outline import MARKER, flatten
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.translation import to_typst
from structdsl.render.maths.vocabulary import PRELUDE

MATHS_SIZE = 10.5
"""Computer Modern at this size stands as tall as the prose."""

_PREAMBLE = f"""
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(size: {MATHS_SIZE}pt, top-edge: "bounds", bottom-edge: "bounds")
#let formula(body) = page[#box(rect(width: 0pt, height: 0pt, fill: rgb("{MARKER}")))#box(body)]
{PRELUDE}
"""
_OUR_FAULT = "this is a fault in structdsl; please report it with this file"


class Typesetter:
    """Formulas that are expected wait until one is needed; then all are compiled in one batch, and kept."""

    def __init__(self) -> None:
        self._waiting: dict[tuple[str, bool], None] = {}
        self._formulas: dict[tuple[str, bool], Formula] = {}

    def expect(self, formulas: Iterable[str], *, display: bool) -> None:
        self._waiting.update({(latex, display): None for latex in formulas if (latex, display) not in self._formulas})

    def many(self, formulas: Sequence[str], *, display: bool) -> list[Formula]:
        self.expect(formulas, display=display)
        if any((latex, display) in self._waiting for latex in formulas):
            self._compile()
        return [self._formulas[latex, display] for latex in formulas]

    def one(self, latex: str, *, display: bool) -> Formula:
        return self.many([latex], display=display)[0]

    def _compile(self) -> None:
        batch, self._waiting = self._waiting, {}
        source = _PREAMBLE + "\n".join(_page(latex, display) for latex, display in batch)
        try:
            pages = typst.compile(source.encode(), format="svg", ignore_system_fonts=True)
        except typst.TypstError as error:
            raise SolverError.at(START, f"the mathematics could not be typeset: {error}", _OUR_FAULT) from error
        for key, page in zip(batch, [pages] if isinstance(pages, bytes) else pages, strict=True):
            self._formulas[key] = flatten(key[0], page)


def _page(latex: str, display: bool) -> str:
    try:
        code = to_typst(latex)
    except LatexError as error:
        # An author's formulas were checked as the prose was read, so this one is ours.
        raise SolverError.at(START, f"cannot typeset `{latex}`: {error}", _OUR_FAULT) from error
    return f"#formula(${'display' if display else 'inline'}({code})$)"
