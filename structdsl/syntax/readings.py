"""Chooses between the readings of a word that is a keyword and may also be a name, such as `area`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from structdsl.syntax.grammar import Stuck, answer_names, is_keyword, run
from structdsl.syntax.tokens import Token
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import SOFT_KEYWORDS, as_keyword

_DECLARING = ("symbol", "let", "given", "vary", "coordinate")
_SHORTEST_GUARDED = 4  # a shorter word is a symbol without being declared


def with_declared_names(statements: Iterable[list[Token]]) -> Iterator[tuple[list[Token], set[str]]]:
    """Each statement, with the names that its problem declares and those of the answers above it."""
    problems: list[list[list[Token]]] = [[]]
    for tokens in statements:
        if as_keyword(tokens[0].value) == "problem":
            problems.append([])
        problems[-1].append(tokens)
    for problem in problems:
        names = {"stress", *(name for tokens in problem for name in _declared(tokens))}
        for tokens in problem:
            yield tokens, names
            names |= {tokens[index].value for index in answer_names(tokens)}


def read(tokens: Sequence[Token], names: set[str]) -> Syntax | Stuck:
    """The keywords come first, unless they cannot be read or a quantity would start with one of the `names`."""
    outcome = run(tokens)
    if not any(token.kind == "word" and as_keyword(token.value) in SOFT_KEYWORDS for token in tokens):
        return outcome
    if isinstance(outcome, Syntax) and not (outcome.kind == "find" and outcome[1].text.split()[0] in names):
        return outcome
    plain = run(tokens, prefer_names=True)
    if isinstance(plain, Stuck):
        return outcome
    words = {use.value for use in plain.all("symbol_use")} - names
    shortest = _SHORTEST_GUARDED if isinstance(outcome, Stuck) else 1
    return outcome if any(len(word) >= shortest and is_keyword(word) for word in words) else plain


def _declared(tokens: Sequence[Token]) -> list[str]:
    if as_keyword(tokens[0].value) not in _DECLARING:
        return []
    return [token.value for before, token in pairwise(tokens) if before is tokens[0] or before.is_sign(",")]
