"""Text to tree, a statement at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from structdsl.errors import InputError, Source
from structdsl.syntax import limits
from structdsl.syntax.ambiguities import refuse_decimal_comma, refuse_decimal_commas, refuse_two_readings
from structdsl.syntax.explanations import explain, meant_keyword
from structdsl.syntax.grammar import Stuck, run
from structdsl.syntax.tokens import Token, joined, statements_in
from structdsl.syntax.tree import Broken, Syntax, Tree
from structdsl.syntax.unsupported import unsupported


def parse(source: Source) -> Tree:
    """Never raises: statements that cannot be read go into `broken`, and the compiler reports them with its own."""
    statements: list[Syntax] = []
    broken: list[Broken] = []
    answers: set[str] = set()
    for tokens in statements_in(source.text):
        outcome = _statement(tokens, answers)
        if isinstance(outcome, Broken):
            broken.append(outcome)
            if len(broken) > limits.ERRORS_SHOWN:
                break
        else:
            statements.append(outcome)
            answers |= {name.value for name in outcome.all("answer", "name")}
    return Tree(source, tuple(statements), tuple(broken))


def _statement(tokens: Sequence[Token], names: set[str]) -> Syntax | Broken:
    span = joined(tokens[0].span, tokens[-1].span)
    words = frozenset(token.value for token in tokens if token.kind in ("word", "number"))
    try:
        _refuse_deep_brackets(tokens)
        outcome = run(tokens)
        is_own_formula = isinstance(outcome, Syntax) and {use.value for use in outcome.all("symbol_use")} <= names
        if not is_own_formula and (refusal := unsupported(tokens)):
            return Broken(refusal, meant_keyword(tokens), words, span, unsupported=True)
        refuse_decimal_commas(tokens)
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
