"""The symbol whose critical value a question seeks."""

from __future__ import annotations

from collections.abc import Collection

from sympy import Symbol

from structdsl.compiler.answers import Answers
from structdsl.compiler.expressions import Value
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.names import SEEKING_A_LOAD
from structdsl.compiler.scope import Scope
from structdsl.errors import InputError
from structdsl.model.problem import Role
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import quoted

_LOADING = ("load", "heat", "settle", "misfit")


def load_symbols(scope: Scope, kinds: Collection[str] = _LOADING) -> set[Symbol]:
    """Those in the sizes of a structure's loads, which do not also shape the structure."""
    symbols = {symbol for line in scope.tree.of(*kinds) for symbol in scope.symbols_in(line[1])}
    return {symbol for symbol in symbols if scope.roles.get(symbol) in (Role.LOAD, Role.STRAIN)}


def load_named(answers: Answers, name: Syntax, symbols: Collection[Symbol], where: str) -> Value:
    """It must be one of `symbols`, which are those of `where`."""
    scope = answers.scope
    symbol = Symbol(name.value, positive=True)
    if symbol in symbols:
        return Value(scope.cast(symbol, Role.LOAD), scope.symbols[symbol])
    if name.value in scope.faulty or name.value in scope.names.unsure:
        raise AlreadyReported
    if any(symbol == defined for defined, _ in scope.definitions):
        message = f"`{name.text}` is replaced by its value, so it has no critical value"
        raise InputError.at(name.span, message, "name a symbol that has no `let`; a positive `given` does no harm")
    hints = [f"name one that is: {quoted(sorted(map(str, symbols)))}"] if symbols else []
    if scope.roles.get(symbol) in (Role.LENGTH, Role.STIFFNESS):
        hints.append(f"for the `{name.text}` at which a load is critical, use `solve P_cr = … for {name.text}`")
    elif not symbols:
        hints.append(f"write a load in terms of it, as in `load at B: {name.text} down`")
    raise InputError.at(name.span, f"`{name.text}` is not a symbol of {where}", *hints)


def sought_name(scope: Scope, phrase: Syntax, answer: str | None = None) -> Syntax | None:
    """The load in the nearest question about one above `phrase`, or else below; or in the question of that `answer`."""
    lines = [line for line in scope.tree.of("find") if line[1].kind in SEEKING_A_LOAD]
    if answer is not None:
        lines = [line for line in lines if any(label.value == answer for label in line[0])]
    above = [line for line in lines if line.span < phrase.span]
    return next((line[1][0] for line in [*above[::-1], *lines]), None)


def require_sought_name(scope: Scope, phrase: Syntax) -> Syntax:
    if name := sought_name(scope, phrase):
        return name
    if any(broken.keyword == "find" for broken in scope.tree.broken):
        raise AlreadyReported
    message = f"`draw {phrase.text}` takes its load from a `critical` question, and this problem has none"
    raise InputError.at(phrase.span, message, "add one, as in `find P_cr = critical P`")
