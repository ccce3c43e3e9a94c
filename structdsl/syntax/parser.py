"""Text to tree, a statement at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from structdsl.errors import InputError, Source
from structdsl.syntax import limits
from structdsl.syntax.ambiguities import (
    refuse_decimal_comma,
    refuse_decimal_commas,
    refuse_odd_numbers,
    refuse_two_readings,
)
from structdsl.syntax.explanations import explain, meant_keyword
from structdsl.syntax.grammar import Stuck
from structdsl.syntax.readings import read, with_declared_names
from structdsl.syntax.sizes import within_limits
from structdsl.syntax.tokens import Token, joined, statements_in
from structdsl.syntax.tree import Broken, Syntax, Tree


def parse(source: Source) -> Tree:
    """Never raises: statements that cannot be read go into `broken`, and the compiler reports them with its own."""
    statements: list[Syntax] = []
    broken: list[Broken] = []
    try:
        lines = list(within_limits(statements_in(source.text)))
    except InputError as error:
        return Tree(source, (), (Broken(error.diagnostics[0], None, frozenset(), error.diagnostics[0].span),))
    for tokens, names in with_declared_names(lines):
        outcome = _statement(tokens, names)
        if isinstance(outcome, Broken):
            broken.append(outcome)
            if len(broken) > limits.ERRORS_SHOWN:
                break
        else:
            statements.append(outcome)
    return Tree(source, tuple(statements), tuple(broken))


def _statement(tokens: Sequence[Token], names: set[str]) -> Syntax | Broken:
    span = joined(tokens[0].span, tokens[-1].span)
    words = frozenset(token.value for token in tokens if token.kind in ("word", "number"))
    try:
        _refuse_deep_brackets(tokens)
        outcome = read(tokens, names)
        refuse_decimal_commas(tokens)
        refuse_odd_numbers(tokens)
        if isinstance(outcome, Stuck):
            refuse_decimal_comma(tokens, outcome.index)
            raise InputError(explain(tokens, outcome))
        refuse_two_readings(outcome)
    except InputError as error:
        return Broken(error.diagnostics[0], meant_keyword(tokens), words, span)
    return outcome


def _refuse_deep_brackets(tokens: Sequence[Token]) -> None:
    for token, depth in zip(tokens, accumulate(t.is_sign("(") - t.is_sign(")") for t in tokens), strict=True):
        if depth > limits.BRACKETS:
            hint = f"the limit is {limits.BRACKETS}, one within another"
            raise InputError.at(token.span, "these brackets are too deeply nested", hint)
