"""Parses LaTeX mathematics strictly, and says where and why it is wrong."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from structdsl.render.maths.vocabulary import ALIGNMENTS, COLOURS, KINDS, MATRICES
from structdsl.resources import cache_file, resource_folder
from structdsl.syntax.limits import FORMULA_BRACES

Node = Tree[Token]

_DEEPEST = 3 * FORMULA_BRACES + 4  # levels of the tree: three for a pair of braces, and those of a bare symbol
_TEXT_PARTS = re.compile(r"\$[^$]*\$|\\[A-Za-z]+|\\.|[^\\$]+|\$", re.DOTALL)
_TEXT_ESCAPES = {**{sign: sign for sign in "%$#&_{} "}, ",": " ", ";": " ", "textdegree": "°"}
_CLOSERS = {"OPEN": ("CLOSE", "}"), "LEFT": ("RIGHT", r"\right"), "BEGIN": ("END", r"\end")}
_COLOURING = ("COLOUR", "TEXT_COLOUR")
_MISUSED = {
    "text": r"\text{words}",
    "begin": r"\begin{bmatrix} … \end{bmatrix}",
    "end": r"\end{bmatrix}",
    "hspace": r"\hspace{1em}",
    "tag": r"\tag{3a}",
    "label": r"\label{name}",
    "color": r"\color{red}",
    "textcolor": r"\textcolor{red}{x}",
}
_INSTEAD = {
    **dict.fromkeys(("SI", "si", "qty", "unit", "num"), r"write a quantity like `5\,\mathrm{kN/m}`"),
    **dict.fromkeys(("intertext", "shortintertext"), "end the display, write the words, and start another"),
    **dict.fromkeys(("multicolumn", "cline"), r"an `array` takes only `&`, `\\` and `\hline`"),
    **dict.fromkeys(("dd", "dv", "pdv", "abs", "norm"), r"define it, as in `\newcommand{\dd}{\mathrm{d}}`"),
    "choose": r"write `\binom{n}{k}`",
}
_OUT_OF_PLACE = {
    "CLOSE": "remove it, or write `\\}` for a printed brace",
    "RIGHT": "each `\\right` needs a `\\left` before it, within the same braces",
    "END": "each `\\end` needs a `\\begin` before it",
    "_NEW_CELL": "`&` separates the columns of a matrix; write `\\&` for the sign itself",
}


class LatexError(Exception):
    """A fault in `length` characters of a formula, from `offset`."""

    def __init__(self, offset: int, length: int, message: str, hint: str) -> None:
        super().__init__(message)
        self.offset, self.length, self.message, self.hint = offset, length, message, hint

    @staticmethod
    def at(token: Token, message: str, hint: str) -> LatexError:
        return LatexError(token.start_pos or 0, len(token), message, hint)


@lru_cache(maxsize=512)
def parse(latex: str) -> Node:
    try:
        tree = _parser().parse(latex)
    except UnexpectedCharacters as error:
        character = latex[error.pos_in_stream or 0]
        hint = f"write `\\{character}` for the sign itself" if character in "%#$" else "remove it"
        shown = character if character.isprintable() else f"U+{ord(character):04X}"
        raise LatexError(error.pos_in_stream or 0, 1, f"`{shown}` cannot stand alone in mathematics", hint) from None
    except UnexpectedToken as error:
        raise _explain(latex, error) from None
    _limit_depth(tree)
    return tree


def braced(token: Token) -> str:
    """What is in the first braces of a token such as `\\begin{cases}` or `\\color{red}`."""
    return re.split("[{}]", token)[1].strip()


def source_of(latex: str, node: Node) -> str:
    return "" if node.meta.empty else latex[node.meta.start_pos : node.meta.end_pos]


def text_parts(token: Token) -> Iterator[tuple[int, str, bool]]:
    """The words and the formulas within `\\text{…}`: where each starts, what it is, and whether it is a formula."""
    for match in _TEXT_PARTS.finditer(token, token.index("{") + 1, len(token) - 1):
        part = match[0]
        if len(part) > 1 and part[0] == "$":
            yield match.start() + 1, part[1:-1], True
        elif part[0] in "\\$" and part[1:] not in _TEXT_ESCAPES:
            offset = (token.start_pos or 0) + match.start()
            raise LatexError(offset, len(part), f"`{part}` cannot be used in text", "put it outside the braces")
        else:
            words = _TEXT_ESCAPES[part[1:]] if part[0] == "\\" else re.sub("[{}]", "", part)
            yield match.start(), re.sub(r"[\s~]+", " ", unicodedata.normalize("NFC", words)), False


def is_starred(tag: Token) -> bool:
    return tag.startswith(r"\tag*")


def fraction_bar(terms: Sequence[Any]) -> int | None:
    """Which of a group's terms is `\\over`."""
    return next((index for index, term in enumerate(terms) if _is(term, "OVER")), None)


def ruled_rows(rows: Any) -> tuple[list[list[list[Node]]], set[int]]:
    """The terms in each cell of a matrix, and the rows that have `\\hline` above them."""
    grid = [[list(cell.children) for cell in row.children] for row in rows.children]
    ruled = set()
    for index, (first, *_) in enumerate(grid):
        while first and _is(first[0], "RULE"):
            ruled.add(index)
            del first[0]
    return grid[:-1] if len(grid) > 1 and grid[-1] == [[]] else grid, ruled


def _is(term: Any, terminal: str) -> bool:
    return getattr(term.children[0].children[0], "type", None) == terminal


@cache
def _parser() -> Lark:
    return Lark(
        (resource_folder("grammar") / "latex_maths.lark").read_text(encoding="utf-8"),
        start="rows",
        parser="lalr",
        lexer="basic",
        propagate_positions=True,
        cache=cache_file("maths") or False,
        lexer_callbacks={"COMMAND": _classify, "BEGIN": _known_environment, **dict.fromkeys(_COLOURING, _known_colour)},
    )


def _classify(token: Token) -> Token:
    name = token[1:]
    if name in KINDS:
        return token.update(type=KINDS[name])
    if name in _MISUSED:
        raise LatexError.at(token, f"`{token}` is incomplete", f"write it like `{_MISUSED[name]}`")
    close = get_close_matches(name, [*KINDS, *_MISUSED], n=1, cutoff=0.7)
    hint = f"did you mean `\\{close[0]}`?" if close else "use standard LaTeX mathematics, with words in `\\text{…}`"
    raise LatexError.at(token, f"unknown LaTeX command `{token}`", _INSTEAD.get(name, hint))


def _known_environment(token: Token) -> Token:
    name = braced(token)
    if name not in MATRICES and name not in ALIGNMENTS:
        hint = "use `align`, `equation`, `aligned`, `cases`, `array` or a matrix such as `bmatrix`"
        raise LatexError.at(token, f"unknown LaTeX environment `{name}`", hint)
    return token


def _known_colour(token: Token) -> Token:
    if braced(token) not in COLOURS:
        raise LatexError.at(token, f"unknown colour `{braced(token)}`", f"the colours are {', '.join(COLOURS)}")
    return token


def _explain(latex: str, error: UnexpectedToken) -> LatexError:
    found = error.token
    end = len(latex) if found.type == "$END" else found.start_pos
    before = list(_parser().lex(latex[:end]))
    if before and "CHARACTER" in error.expected and "MARK" not in error.expected:  # only an argument would do
        wanting = before[-1] if before[-1].type not in ("CLOSE", "CHARACTER", "SYMBOL") else _last_fraction(before)
        if wanting.type in ("LEFT", "RIGHT", "SIZED"):
            return LatexError.at(wanting, f"`{wanting}` needs a bracket after it", f"for none, write `{wanting}.`")
        return LatexError.at(wanting, f"`{wanting}` lacks an argument", "give each argument in braces: `\\frac{a}{b}`")
    unclosed: list[Token] = []
    for token in before:
        if token.type in _CLOSERS:
            unclosed.append(token)
        elif unclosed and token.type == _CLOSERS[unclosed[-1].type][0]:
            unclosed.pop()
    if unclosed and found.type not in ("_NEW_CELL", "_NEW_ROW"):
        opener = unclosed[-1]
        return LatexError.at(opener, f"`{opener}` is never closed", f"add its `{_CLOSERS[opener.type][1]}`")
    return LatexError.at(found, f"`{found}` is out of place", _OUT_OF_PLACE.get(found.type, "remove it"))


def _last_fraction(tokens: list[Token]) -> Token:
    return next((token for token in reversed(tokens) if token.type == "BINARY"), tokens[-1])


def _limit_depth(tree: Node) -> None:
    """A switch such as `\\bf` acts on all that follows it, so it is as good as a pair of braces."""
    waiting = [(tree, 0)]
    while waiting:
        node, depth = waiting.pop()
        if depth > _DEEPEST:
            raise LatexError(0, 1, "this formula is nested too deeply", "give its inner parts names of their own")
        for child in node.children:
            if isinstance(child, Tree):
                waiting.append((child, depth + 1))
                depth += 3 * (child.data == "term" and getattr(child.children[0], "data", None) == "switch")
