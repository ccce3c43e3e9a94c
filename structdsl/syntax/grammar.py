"""Runs the grammar over the tokens of one statement."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import lark

from structdsl.errors import InputError, Span
from structdsl.resources import cache_file, resource_folder
from structdsl.syntax import limits
from structdsl.syntax.tokens import Token, joined, text_of
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import DIRECTIONS, FUNCTIONS, SOFT_KEYWORDS, as_keyword

END = "$END"
_VALUED = ("NAME", "ANSWER", "NUMBER", "MEASURE", "UNIT", "STRING", "FUNCTION", "RELATION")
_END_A_VALUE = {*DIRECTIONS, "at", "on", "to", "as", "for", "over"}


@dataclass(frozen=True)
class Stuck:
    """The parser could not take the token at `index`, or the end of the line.

    `expected` holds the keywords, signs and kinds of token that it could have taken. `instead` holds, for each earlier
    word, the keywords that might have stood there.
    """

    index: int
    expected: frozenset[str]
    instead: dict[int, list[str]]


@cache
def _parser() -> lark.Lark:
    text = (resource_folder("grammar") / "structdsl.lark").read_text(encoding="utf-8")
    return lark.Lark(
        text, parser="lalr", lexer="basic", propagate_positions=True, cache=cache_file("language") or False
    )


@cache
def _terminals() -> dict[str, str]:
    """The parser's name for each keyword and sign."""
    return {terminal.pattern.value: terminal.name for terminal in _parser().terminals}


def _spellings(terminals: Collection[str]) -> list[str]:
    return [spelling for spelling, name in _terminals().items() if name in terminals]


def is_keyword(word: str) -> bool:
    return as_keyword(word) in _terminals()


def run(tokens: Sequence[Token], prefer_names: bool = False) -> Syntax | Stuck:
    """With `prefer_names`, a soft keyword is a name wherever a name can come."""
    parser: Any = _parser().parse_interactive("")
    answers = answer_names(tokens)
    words: dict[int, Collection[str]] = {}
    index = 0
    try:
        for index in range(len(tokens)):
            choices = parser.choices()
            terminal = "ANSWER" if index in answers else _terminal(tokens, index, choices, prefer_names)
            parser.feed_token(lark.Token(terminal, "", index, 1, 1, 1, 1, index + 1))
            if tokens[index].kind == "word":
                words[index] = choices
        index = len(tokens)
        tree = parser.feed_token(lark.Token(END, ""))
    except lark.UnexpectedToken:
        accepted = {terminal for terminal in parser.choices() if terminal.isupper() and _takes(parser, terminal)}
        expected = {*_spellings(accepted), *accepted.intersection((*_VALUED, END))}
        return Stuck(index, frozenset(expected), {at: _spellings(choices) for at, choices in words.items()})
    return _phrase(tree, tokens, tokens[0].span)


def _takes(parser: Any, terminal: str) -> bool:
    trial = parser.copy(deepcopy_values=False)
    trial.parser_state.value_stack = [lark.Tree("part", []) for _ in trial.parser_state.value_stack]
    try:
        trial.feed_token(lark.Token(terminal, ""))
    except lark.UnexpectedToken:
        return False
    return True


def answer_names(tokens: Sequence[Token]) -> range:
    """The places of the names in `find a, b = …`, which may be any words."""
    if as_keyword(tokens[0].value) == "find":
        for index in range(1, len(tokens) - 1, 2):
            if tokens[index].kind == "word" and tokens[index + 1].is_sign("="):
                return range(1, index + 1, 2)
            if tokens[index].kind != "word" or not tokens[index + 1].is_sign(","):
                break
    return range(0)


def _terminal(tokens: Sequence[Token], index: int, choices: Collection[str], prefer_names: bool) -> str:
    token = tokens[index]
    if token.kind == "sign":
        return "RELATION" if token.value[0] in "<>" else _terminals()[token.value]
    if token.kind != "word":
        return token.kind.upper()
    word = as_keyword(token.value)
    if word in FUNCTIONS and "FUNCTION" in choices:
        return "FUNCTION"
    if word in _END_A_VALUE and "MEASURE" in choices:
        return _terminals()[word]
    following = [as_keyword(other.value) for other in tokens[index + 1 : index + 3]]
    if "NAME" in choices and word in SOFT_KEYWORDS and (prefer_names or following[:1] == ["against"]):
        return "NAME"
    # No quantity goes on with an operator, so in `find moment/2` the word is an earlier answer.
    starts_formula = "NAME" in choices and _terminals()["reactions"] in choices
    if starts_formula and following and tokens[index + 1].kind == "sign" and following != ["-", "buckling"]:
        return "NAME"
    keyword = _terminals().get(word)
    return keyword if keyword and keyword in choices else "NAME"


def _phrase(node: Any, tokens: Sequence[Token], around: Span, depth: int = 0) -> Syntax:
    """Turns Lark's tree, whose positions count tokens, into ours."""
    if node is None:
        return Syntax("absent", around)
    if isinstance(node, lark.Token):
        token = tokens[node.start_pos or 0]
        return Syntax(node.type.lower(), token.span, token.text, (), token.value, token.unit)
    own = tokens[node.meta.start_pos : node.meta.end_pos]
    span = joined(own[0].span, own[-1].span)
    if depth > limits.NESTING:
        message = f"this expression is too long or too deeply nested: the limit is {limits.NESTING} operations"
        raise InputError.at(span, message, "name its parts with `let`")
    if node.data == "symbol_use":
        return Syntax("symbol_use", span, own[0].text, value=own[0].value)
    parts = tuple(_phrase(child, tokens, span, depth + 1) for child in node.children)
    return Syntax(str(node.data), span, text_of(own), parts)
