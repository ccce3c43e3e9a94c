"""Parses LaTeX mathematics strictly, and says where and why it is wrong."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import cache, lru_cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from structdsl.render.maths.vocabulary import ALIGNMENTS, KINDS, MATRICES
from structdsl.resources import resource_folder

Node = Tree[Token]

_DEEPEST = 120  # levels of the tree; three of them make one level of braces
_CLOSERS = {"OPEN": ("CLOSE", "}"), "LEFT": ("RIGHT", r"\right"), "BEGIN": ("END", r"\end")}
_MISUSED = {
    "text": r"\text{words}",
    "begin": r"\begin{bmatrix} … \end{bmatrix}",
    "end": r"\end{bmatrix}",
    "hspace": r"\hspace{1em}",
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


def environment_name(token: Token) -> str:
    return re.split("[{}]", token)[1]


@cache
def _parser() -> Lark:
    return Lark(
        (resource_folder("grammar") / "latex_maths.lark").read_text(encoding="utf-8"),
        start="rows",
        parser="lalr",
        lexer="basic",
        propagate_positions=True,
        lexer_callbacks={"COMMAND": _classify, "BEGIN": _known_environment},
    )


def _classify(token: Token) -> Token:
    name = token[1:]
    if name in KINDS:
        return token.update(type=KINDS[name])
    if name in _MISUSED:
        raise LatexError.at(token, f"`{token}` is incomplete", f"write it like `{_MISUSED[name]}`")
    close = get_close_matches(name, [*KINDS, *_MISUSED], n=1, cutoff=0.7)
    hint = f"did you mean `\\{close[0]}`?" if close else "use standard LaTeX mathematics, with words in `\\text{…}`"
    raise LatexError.at(token, f"unknown LaTeX command `{token}`", hint)


def _known_environment(token: Token) -> Token:
    name = environment_name(token)
    if name not in MATRICES and name not in ALIGNMENTS:
        hint = "use `aligned`, `cases`, `array` or a matrix such as `bmatrix`"
        raise LatexError.at(token, f"unknown LaTeX environment `{name}`", hint)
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
    level = [tree]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in node.children if isinstance(child, Tree)]
        if not level:
            return
    raise LatexError(0, 1, "this formula is nested too deeply", "give its inner parts names of their own")
