"""What the names of a problem mean, and what all of its statements share."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Expr, Symbol, pi

from structdsl.compiler.dimension_check import DimensionCheck
from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.expressions import Evaluator, Lookup, Value
from structdsl.compiler.faults import AlreadyReported, Faults
from structdsl.compiler.knowledge import Knowledge
from structdsl.compiler.names import Names
from structdsl.compiler.singularities import take_as_real
from structdsl.compiler.working_units import choose_units
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.units import LENGTH, Dimension
from structdsl.syntax import limits
from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.words import did_you_mean, quoted

_FIRST_CLAIM = (Role.LENGTH, Role.STIFFNESS, Role.LOAD, Role.STRAIN, Role.FACTOR)


class Scope:
    """`defined` holds what `let` and `given` lines make of names; `faulty` the names already reported."""

    def __init__(self, tree: Tree, faults: Faults, put_in_values: bool) -> None:
        self.tree = tree
        self.faults = faults
        self.put_in_values = put_in_values
        self.names = Names(tree)
        self.check = DimensionCheck(choose_units(tree, faults))
        self.knowledge = Knowledge()
        self.defined: dict[str, Value] = {}
        self.definitions: list[tuple[Symbol, Expr]] = []
        self.roles: dict[Symbol, Role] = {}
        self.symbols: dict[Symbol, Inferred] = {}
        self.mentioned: set[str] = set()
        self.faulty = self.names.guard(faults)

    def symbol(self, name: str) -> Value:
        symbol = Symbol(name, positive=True)
        return Value(symbol, self.symbols.setdefault(symbol, Inferred.of(name)))

    def meaning(self, name: str) -> Value:
        if name in self.faulty:
            raise AlreadyReported
        self.mentioned.add(name)
        if name == "pi":
            return Value(pi, Inferred(), bare=True)
        if name == "x" and name not in self.defined:
            return Value(X, Inferred(LENGTH) if self.names.nodes or self.tree.of("plate") else Inferred.of("x"))
        return self.defined.get(name) or self.symbol(name)

    def introduce(self, symbol: Symbol, dimension: Inferred) -> None:
        """Makes its name mean this symbol, which need not be a positive one."""
        self.symbols[symbol] = dimension
        self.defined[symbol.name] = Value(symbol, dimension)

    def implied(self, name: str, span: Span) -> Syntax:
        """What an item that is left out stands for: the symbol of its name. Errors point at that symbol's value."""
        pairs = (pair for line in self.tree.of("let", "given") for pair in line[0] if pair[0].value == name)
        return Syntax("symbol_use", next((pair[1].span for pair in pairs), span), name, value=name)

    def symbols_in(self, phrase: Syntax) -> set[Symbol]:
        """With the definitions put in."""
        return {symbol for use in self.names.uses(phrase) for symbol in self.meaning(use.value).expression.free_symbols}

    def lookup(self, use: Syntax) -> Value:
        if use.value == "infinity":
            hint = "for a member that does not deform, write `rigid`; or use `limit of … as EA -> infinity`"
            raise InputError.at(use.span, "`infinity` can only be the target of a limit", hint)
        return self.meaning(use.value)

    def evaluate(self, phrase: Syntax, lookup: Lookup | None = None) -> Value:
        return Evaluator(self.check, lookup or self.lookup).placed(phrase)

    def value(
        self, phrase: Syntax, dimension: Dimension, subject: str, role: Role, *hints: str, lookup: Lookup | None = None
    ) -> Expr:
        """The value of `subject`, which may vary with x."""
        value = self.evaluate(phrase, lookup)
        self.check.require(phrase, value.dimension, dimension, subject, *hints)
        number = value.expression.xreplace(self.check.values)
        if dimension == LENGTH and number.is_number and abs(number) > limits.LENGTH:
            raise InputError.at(phrase.span, f"{subject} is too large to be meant", "check its number and its unit")
        if value.expression.free_symbols - {X} <= self.symbols.keys():
            take_as_real(self.knowledge, value.expression, phrase.span)
        return self.cast(value.expression, role)

    def constant(
        self, phrase: Syntax, dimension: Dimension, subject: str, role: Role, *hints: str, lookup: Lookup | None = None
    ) -> Expr:
        if self.evaluate(phrase, lookup).expression.has(X):
            hint = "`x` is the distance along a member: give this symbol another name"
            raise InputError.at(phrase.span, f"{subject} cannot depend on `x`", hint)
        return self.value(phrase, dimension, subject, role, *hints, lookup=lookup)

    def cast(self, expression: Expr, role: Role) -> Expr:
        """Gives its symbols a role, unless they have one with a better claim."""
        for symbol in expression.free_symbols & self.symbols.keys():
            self.roles[symbol] = min(role, self.roles.get(symbol, role), key=_FIRST_CLAIM.index)
        return expression

    def made_up(self, name: str, dimension: Dimension, role: Role) -> Symbol:
        """A symbol of our own, under a name that the problem does not use."""
        taken = self.names.taken | self.mentioned | {symbol.name for symbol in self.symbols}
        candidates = (name, *(f"{name}_{index}" for index in range(len(taken) + 1)))
        symbol = Symbol(next(free for free in candidates if free not in taken), positive=True)
        self.symbols[symbol], self.roles[symbol] = Inferred(dimension), role
        return symbol


def keyed(items: Iterable[Syntax], keys: tuple[str, ...], owner: str) -> dict[str, Syntax]:
    """The items of a line by their keys: `kx = k` is `kx`'s `k`, and any other item goes whole under its kind."""
    found: dict[str, Syntax] = {}
    for item in items:
        key, place = (item[0].value, item[0]) if item.kind == "pair" else (item.kind, item)
        if key not in keys:
            hints = (*did_you_mean(key, keys), f"it takes {quoted(keys)}")
            raise InputError.at(place.span, f"{owner} has no item `{key}`", *hints)
        if key in found:
            raise InputError.at(place.span, f"`{key}` is on this line twice", "keep one of them")
        found[key] = item[1] if item.kind == "pair" else item
    return found
