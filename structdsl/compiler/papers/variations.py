"""The statement `vary`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, S, Symbol

from structdsl.compiler.papers.numerals import as_decimal
from structdsl.compiler.scope import Scope
from structdsl.compiler.settings import given_line
from structdsl.errors import InputError
from structdsl.model.paper import Variation
from structdsl.syntax import limits
from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.units import spelt

_RANGE = "write a range as `5 kN to 20 kN step 2.5 kN`, or list the values with commas"


def with_first_values(tree: Tree) -> Tree:
    """The problem, with a `given` line for each `vary` line."""
    statements = []
    for line in tree.statements:
        if line.kind == "vary":
            name, first = line[0], line[1][0]
            pair = Syntax("pair", line.span, parts=(name, first[0] if first.kind == "range" else first))
            statements.append(given_line([pair], line.span))
        statements.append(line)
    return replace(tree, statements=tuple(statements))


def read_variations(scope: Scope) -> tuple[Variation, ...]:
    variations = []
    for line in scope.tree.of("vary"):
        if line[0].value in scope.defined:
            with scope.faults.caught():
                variations.append(_variation(scope, line))
    return tuple(variations)


def _variation(scope: Scope, line: Syntax) -> Variation:
    name, items = line
    texts: dict[Expr, str] = {}
    for item in items:
        for value, text in (
            _range(scope, name, item) if item.kind == "range" else [(_value(scope, name, item), item.text)]
        ):
            texts.setdefault(value, text)
            if len(texts) > limits.VARIED_VALUES:
                message = f"`{name.text}` would have more than {limits.VARIED_VALUES} values"
                raise InputError.at(item.span, message, "use a larger step, or a shorter range")
    return Variation(name.value, tuple(texts.values()), line.span)


def _value(scope: Scope, name: Syntax, phrase: Syntax) -> Expr:
    for use in phrase.all("symbol_use"):
        if use.value == name.value:
            raise InputError.at(use.span, f"a value of `{name.text}` cannot depend on itself", "write the value out")
    value = scope.evaluate(phrase)
    scope.check.alike(name, scope.symbols[Symbol(name.value, positive=True)], phrase, value.dimension)
    return value.expression


def _range(scope: Scope, name: Syntax, item: Syntax) -> Iterator[tuple[Expr, str]]:
    """Its values are written in the first unit that it has."""
    if not item[2]:
        raise InputError.at(item.span, "this range has no step", _RANGE)
    unit = next((measure.unit for measure in item.all("measure")), ())
    size = scope.check.working.size_of(unit) if unit else S.One
    start, end, step = numbers = [_value(scope, name, phrase) / size for phrase in item]
    for phrase, number in zip(item, numbers, strict=True):
        if not number.is_Rational:
            raise InputError.at(phrase.span, "the ends and step of a range must be plain numbers", _RANGE)
    if step <= 0 or end < start:
        raise InputError.at(item.span, "a range must rise, by a step greater than zero", _RANGE)
    for index in range((end - start) // step + 1):
        number = start + index * step
        digits = as_decimal(number)
        with_unit = f"{digits or f'({number}) * 1'} {spelt(unit)}"
        yield number * size, with_unit if unit else digits or str(number)
