"""Dollar mathematics that GitHub and pandoc both read.

GitHub reads Markdown first and mathematics afterwards, so a backslash before punctuation is lost, `*` and `_` may turn
into emphasis, and `|` ends a table's cell. Here each has a spelling that survives.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from structdsl.render.latex.maths import Speller
from structdsl.render.latex.text import COMMANDS
from structdsl.render.maths.displays import Row, trimmed

_COMMANDS = {
    **{"{": r"\lbrace", "}": r"\rbrace", "|": r"\Vert", "lt": "< ", "cancel": r"\cancel"},
    **{"!": "", "negthinspace": "", "allowbreak": "", "mathstrut": ""},
    **{"cfrac": r"\dfrac", "dbinom": r"\binom", "tbinom": r"\binom", "mathnormal": r"\mathit", "smash": ""},
    **{"hphantom": r"\phantom", "vphantom": r"\phantom"},
    **dict.fromkeys((",", ":", ">", ";", "thinspace", "medspace", "thickspace", "enspace"), "\\ "),
}
_CHARACTERS = {"|": r"\vert", "*": r"\ast", "<": "< ", "`": r"\text{‘}", "~": "\\ ", "£": r"\text{£}"}
_OUTSIDE_TEXT = {
    **{sign: f"\\{sign}" for sign in "#$%&_"},
    **{"{": r"\lbrace ", "}": r"\rbrace ", "\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim ", "`": "'"},
    **{"<": "{< }", "|": r"\vert ", "*": r"\ast "},
}


class PortableSpeller(Speller):
    tall_row = r"\\"

    def command(self, name: str) -> str:
        return _COMMANDS[name] if name in _COMMANDS else super().command(name)

    def character(self, character: str) -> str:
        is_known = character.isascii() or character in COMMANDS
        return _CHARACTERS.get(character) or (super().character(character) if is_known else rf"\text{{{character}}}")

    def words(self, command: str, words: str) -> str:
        runs = filter(None, re.split(f"([{re.escape(''.join(_OUTSIDE_TEXT))}])", words))
        return "".join(_OUTSIDE_TEXT.get(run) or f"{command}{{{run}}}" for run in runs)

    def attached(self, base: str, mark: str, script: str) -> str:
        may_open_emphasis = mark == "_" and not base[-1:].isalnum()
        return super().attached(base, " _ " if may_open_emphasis else mark, script)


def inline(latex: str, *, display: bool = False) -> str:
    """Neither dollar may have a space on its inner side."""
    spelt = r"\displaystyle " * display + trimmed(PortableSpeller().spell(latex))
    return f"${spelt}{'{}' * spelt.endswith(' ')}$" if spelt else ""


def touching(parts: Sequence[str]) -> str:
    """Joins words and formulas. An empty comment parts a dollar from a neighbour that would hide it."""
    whole, was_maths = "", False
    for part in filter(None, parts):
        is_maths = part.startswith("$")
        is_hidden = (is_maths and re.search(r"[^\s(]$", whole[-1:])) or (was_maths and part[0].isalnum())
        whole += "<!---->" * bool(is_hidden) + part
        was_maths = is_maths
    return whole


def displayed(rows: Sequence[Row]) -> str:
    """Several numbers stand in a column of their own, as `\\tag` is allowed only once between `$$` and `$$`."""
    spell = PortableSpeller().spell
    lines = [[spell(cell) for cell in row.cells] for row in rows]
    count = max(map(len, lines))
    if len(rows) == 1 and (number := re.fullmatch(r"\(([\w.]+)\)", rows[0].tag)):
        return aligned([[*lines[0], rf"\tag{{{number[1]}}}"]])
    for line, row in zip(lines, rows, strict=True):
        if row.tag:
            line += [""] * (count + count % 2 - len(line) + 1) * (count > 1)
            line[-1] += rf" \qquad {spell(row.tag_latex)}"
    return aligned(lines)


def aligned(rows: Sequence[Sequence[str]], *, is_boxed: bool = False) -> str:
    """A display of cells that are spelt already."""
    if not rows:
        return ""
    if len(rows) == 1:
        body = trimmed(" ".join(filter(None, rows[0])))
    else:
        name = "aligned" if max(map(len, rows)) > 1 else "gathered"
        joined = r" \\ ".join(trimmed(" & ".join(row)) for row in rows)
        body = f"\\begin{{{name}}}\n{joined}\n\\end{{{name}}}"
    body = rf"\boxed{{{body}}}" if is_boxed else body
    # GitHub keeps a row's backslashes only at the end of a line. The braces keep the next from being read as a list.
    lines = re.sub(r"(?m)^(?=[-+=>\[]|\d+[.)] )", "{}", re.sub(r" \\\\ +", r" \\\\\n", body))
    return f"$$\n{lines}\n$$" if "\n" in lines else f"$${body}$$"
