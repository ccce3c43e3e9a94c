"""Spells a parsed formula in standard LaTeX. The author's own characters never pass through unread.

What is written is made from the tree, so it has only commands of the vocabulary, and of those only the ones that
amsmath and amssymb define.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from lark import Token

from structdsl.render.latex.text import COMMANDS, escaped
from structdsl.render.maths import vocabulary as known
from structdsl.render.maths.parser import Node, braced, fraction_bar, is_starred, parse, ruled_rows, text_parts

_STAND_INS = {
    **{name: rf"\mathop{{\mathrm{{{name}}}}}\nolimits" for name in known.UNUSUAL_FUNCTIONS},
    **{"lt": "<", "gt": ">", "omicron": "o", "degree": r"{}^{\circ}", "coloneqq": ":=", "diameter": r"\varnothing"},
    **{"nonumber": "", "notag": "", "\n": "\\ ", "bm": r"\boldsymbol", "mathscr": r"\mathcal", "cancel": r"\sdcancel"},
    **{"pounds": r"\text{£}", "mbox": r"\text", "hbox": r"\text", "emph": r"\textit", "textnormal": r"\text"},
    **{"rm": r"\mathrm", "bf": r"\mathbf", "it": r"\mathit", "cal": r"\mathcal", "textup": r"\text"},
}
_TAKES_LIMITS = re.compile(r"\\(sum|prod|i+nt|oint|bigc[au]p|lim|max|min)")
_MOST_COLUMNS = {"cases": 2, "matrix": 10, "pmatrix": 10, "bmatrix": 10, "Bmatrix": 10, "vmatrix": 10, "Vmatrix": 10}


def concatenated(parts: Sequence[str]) -> str:
    """A command must not run into the letter that follows it."""
    whole = ""
    for part in parts:
        whole += " " * bool(part[:1].isalpha() and re.search(r"\\[A-Za-z]+$", whole[-24:])) + part
    return whole


def rows_joined(rows: Sequence[str], ending: str = r"\\") -> str:
    """A bracket or a star at the start of a row would be read as part of the line break."""
    return f" {ending} ".join(
        "{}" * (bool(index) and row.startswith(("[", "*"))) + row for index, row in enumerate(rows)
    )


class Speller:
    """For pdflatex. Each method whose name is a rule of the grammar spells that rule."""

    tall_row = r"\\[2.3ex]"

    def __init__(self) -> None:
        self._is_roomy = False

    def spell(self, latex: str) -> str:
        rows: Any = parse(latex)
        if len(rows.children) == len(rows.children[0].children) == 1:
            return self._of(rows.children[0].children[0])
        return self._alignment(rows)

    def command(self, name: str) -> str:
        return _STAND_INS.get(name, f"\\{name}")

    def character(self, character: str) -> str:
        if character in COMMANDS:
            return COMMANDS[character]
        return character if " " <= character <= "~" else self.words(r"\text", character)

    def words(self, command: str, words: str) -> str:
        return f"{command}{{{escaped(words)}}}"

    def attached(self, base: str, mark: str, script: str) -> str:
        return f"{base}{mark}{{{script}}}"

    def tinted(self, colour: str, body: str) -> str:
        return rf"{{\color{{{colour}}}{body}}}"

    def _of(self, node: Any) -> str:
        return getattr(self, f"_{node.data}")(*node.children)

    def _argument(self, node: Any) -> str:
        return self._of(node.children[1] if node.data == "group" else node)

    def _maths(self, *terms: Any, is_fenced: bool = False) -> str:
        if (bar := fraction_bar(terms)) is not None:
            return rf"\frac{{{self._maths(*terms[:bar])}}}{{{self._maths(*terms[bar + 1 :])}}}"
        parts = []
        for index, term in enumerate(terms):
            nucleus = term.children[0]
            if index and term.meta.start_pos > terms[index - 1].meta.end_pos:
                parts.append(" ")
            if nucleus.data == "switch":
                return concatenated([*parts, self._switched(nucleus.children[0], self._maths(*terms[index + 1 :]))])
            is_middle = is_fenced and nucleus.data == "sized" and nucleus.children[0] == r"\middle"
            parts.append(self._of(term).replace(r"\big", r"\middle", int(is_middle)))
        return concatenated(parts)

    def _switched(self, switch: Token, body: str) -> str:
        if switch.type == "COLOUR":
            return self.tinted(braced(switch), body)
        return f"{switch} {body}" if switch.endswith("style") else f"{self.command(switch[1:])}{{{body}}}"

    def _bare(self, *scripts: Node) -> str:
        return self._with_scripts("{}", scripts)

    def _term(self, nucleus: Node, *scripts: Node) -> str:
        return self._with_scripts(self._of(nucleus), scripts)

    def _with_scripts(self, base: str, scripts: Sequence[Any]) -> str:
        """TeX wants limits first, and primes next to the superscript."""
        marks = [script.children[0] for script in scripts]
        if marks and base.startswith("{}"):
            base = base if base == "{}" else f"{{{base}}}"
        for limits in [mark for mark in marks if mark.type == "LIMITS"][-1:]:
            base = (base if _TAKES_LIMITS.fullmatch(base) else rf"\mathop{{{base}}}") + limits
        base += "'" * sum(mark.type == "PRIME" for mark in marks)
        placed = [script.children for script in scripts if script.children[0].type == "MARK"]
        was_roomy, self._is_roomy = self._is_roomy, False
        for mark, argument in sorted(placed, key=lambda pair: base.endswith("'") and pair[0] == "_"):
            base = self.attached(base, mark, self._argument(argument))
        self._is_roomy = was_roomy
        return base

    def _symbol(self, token: Token) -> str:
        return self.command(token[1:]) if token.type == "SYMBOL" else self.character(token)

    def _group(self, _open: Token, maths: Node, _close: Token) -> str:
        return f"{{{self._of(maths)}}}"

    def _unary(self, command: Token, argument: Any) -> str:
        body = self._argument(argument)
        if command == r"\not":
            return concatenated([command, body if argument.data == "symbol" else f"{{{body}}}"])
        if command.startswith(r"\operatorname"):
            return rf"\mathop{{\mathrm{{{body}}}}}" + ("" if command.endswith("*") else r"\nolimits")
        return f"{self.command(command[1:])}{{{body}}}"

    def _binary(self, command: Token, *arguments: Node) -> str:
        was_roomy, self._is_roomy = self._is_roomy, False
        first, second = map(self._argument, arguments)
        self._is_roomy = was_roomy
        name = r"\dfrac" if was_roomy and command == r"\frac" else self.command(command[1:])
        return f"{name}{{{first}}}{{{second}}}"

    def _root(self, command: Token, radicand: Node) -> str:
        index = self.spell(command[command.index("[") + 1 : -1])
        return rf"\sqrt[{index if index.isalnum() else f'{{{index}}}'}]{{{self._argument(radicand)}}}"

    def _fenced(self, _left: Token, opening: Node, maths: Node, _right: Token, closing: Node) -> str:
        body = self._maths(*maths.children, is_fenced=True)
        return rf"\left{self._of(opening)} {body} \right{self._of(closing)}"

    def _sized(self, command: Token, symbol: Node) -> str:
        return command.replace(r"\middle", r"\big").removesuffix("m") + self._of(symbol)

    def _text(self, token: Token) -> str:
        command = r"\text" if token.type == "TAG" else self.command(token[1 : token.index("{")].strip())
        parts, words = [], ""
        for _, part, is_formula in text_parts(token):
            if is_formula:
                parts += [self.words(command, words) * bool(words), f"{{{self.spell(part)}}}"]
            words = "" if is_formula else words + part
        return "".join([*parts, self.words(command, words) * bool(words)]) or "{}"

    def _space(self, token: Token) -> str:
        return rf"\hspace{{{''.join(braced(token).split())}}}"

    def _coloured(self, command: Token, body: Node) -> str:
        return self.tinted(braced(command), self._argument(body))

    def _tag(self, token: Token) -> str:
        if token.type == "LABEL":
            return "{}"
        return rf"\qquad {self._text(token)}" if is_starred(token) else rf"\qquad ({self._text(token)})"

    def _stack(self, command: Token, _open: Token, rows: Any, _close: Token) -> str:
        return f"{command}{{{rows_joined([' '.join(row) for row in self._cells(rows)])}}}"

    def _cells(self, rows: Node) -> list[list[str]]:
        return [[self._maths(*cell) for cell in row] for row in ruled_rows(rows)[0]]

    def _alignment(self, rows: Node) -> str:
        cells = self._cells(rows)
        name = "aligned" if any(len(row) > 1 for row in cells) else "gathered"
        body = rows_joined([" & ".join(row) for row in cells])
        return rf"\begin{{{name}}} {'{}' * body.startswith('[')}{body} \end{{{name}}}"

    def _environment(self, begin: Token, rows: Node, _end: Token) -> str:
        name = braced(begin).replace("dcases", "cases")
        if name in known.ALIGNMENTS:
            return self._alignment(rows)
        ruled = ruled_rows(rows)[1]
        was_roomy, self._is_roomy = self._is_roomy, name != "smallmatrix" and not ruled
        cells = self._cells(rows)
        self._is_roomy = was_roomy
        body, count = self._grid(cells, ruled), max(map(len, cells))
        if count <= _MOST_COLUMNS.get(name, 0) and not ruled:
            return rf"\begin{{{name}}} {body} \end{{{name}}}"
        columns = "".join(re.findall(r"\{([lcr| ]+)\}$", begin)).replace(" ", "")
        columns += ("l" if name.endswith("cases") else "c") * (count - len(columns.replace("|", "")))
        array = rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"
        opening, closing = (self.spell(bracket) for bracket in known.MATRICES[name])
        return array if opening == closing == "." else rf"\left{opening} {array} \right{closing}"

    def _grid(self, cells: Sequence[Sequence[str]], ruled: set[int]) -> str:
        lines = [r"\hline " * (index in ruled) + " & ".join(row) for index, row in enumerate(cells)]
        lines += [r"\hline"] * (len(cells) in ruled)
        return rows_joined(lines, self.tall_row if any(r"\dfrac" in line for line in lines) else r"\\")
