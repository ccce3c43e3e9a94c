"""The statements `symbol`, `let`, `given` and `assume`."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter

from sympy import Expr, Symbol

from structdsl.compiler import arithmetic
from structdsl.compiler.expressions import Value
from structdsl.compiler.names import RESERVED
from structdsl.compiler.scope import Scope
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.problem import Given
from structdsl.syntax import limits
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import spelt
from structdsl.syntax.words import DIRECTIONS, FUNCTIONS, as_keyword, quoted


def read_definitions(scope: Scope) -> None:
    for label in (label for line in scope.tree.of("symbol") for label in line[0]):
        with scope.faults.caught():
            refuse_reserved(label)
            if label.value not in scope.defined:
                scope.symbol(label.value)
    pairs = _pairs(scope)
    sizes: dict[str, int] = {}
    depths: dict[str, int] = {}
    for name in _in_order_of_use(scope, {name: pair for name, (_, pair) in pairs.items()}):
        kind, pair = pairs[name]
        with scope.faults.caught():
            sizes[name], depths[name] = _size(pair[1], sizes), _depth(pair[1], depths)
            _define(scope, kind, pair)
        if name not in scope.defined:
            scope.faulty.add(name)
    place = {name: index for index, name in enumerate(pairs)}
    scope.definitions.sort(key=lambda definition: place[definition[0].name])


def refuse_reserved(name: Syntax, allowed: str = "") -> None:
    word = as_keyword(name.value)
    meaning = RESERVED.get(name.value) or ("a function" if word in FUNCTIONS else "a direction" * (word in DIRECTIONS))
    if meaning and name.value != allowed:
        raise InputError.at(name.span, f"`{name.text}` is {meaning}, and cannot name anything else", "use another name")


def as_written(phrase: Syntax) -> tuple[Expr, str] | None:
    return (arithmetic.literal(phrase), spelt(phrase.unit)) if phrase.kind == "measure" else None


def _pairs(scope: Scope) -> dict[str, tuple[str, Syntax]]:
    pairs: dict[str, tuple[str, Syntax]] = {}
    for line in scope.tree.of("let", "given"):
        for pair in line[0]:
            with scope.faults.caught():
                refuse_reserved(pair[0])
                kind, first = pairs.setdefault(pair[0].value, (line.kind, pair))
                if first is not pair:
                    kind = "vary" if any(varied.span == first.span for varied in scope.tree.of("vary")) else kind
                    message = f"`{pair[0].text}` already has a value, from the `{kind}` on line {first.span.line}"
                    raise InputError.at(pair[0].span, message, "keep one of the two")
    return pairs


def _in_order_of_use(scope: Scope, pairs: dict[str, Syntax]) -> list[str]:
    needs = {
        name: [use.value for use in pair[1].all("symbol_use") if use.value in pairs] for name, pair in pairs.items()
    }
    while True:
        try:
            return [name for name in TopologicalSorter(needs).static_order() if name not in scope.faulty]
        except CycleError as cycle:
            names = sorted(set(cycle.args[1]), key=lambda name: pairs[name].span)
            message = (
                f"{quoted(names, 'and')} {'is defined by itself' if len(names) == 1 else 'are defined by each other'}"
            )
            scope.faults.error(pairs[names[0]].span, message, f"use a new symbol on the right, such as `{names[0]}_0`")
            scope.faulty.update(names)
            needs |= {name: [] for name in names}


def _size(phrase: Syntax, sizes: dict[str, int]) -> int:
    size = sum(sizes.get(leaf.value, 1) for leaf in phrase.all("symbol_use", "number", "measure", "function"))
    if size > limits.EXPRESSION_SIZE:
        message = "this expression is too large, once the definitions are put into it"
        raise InputError.at(phrase.span, message, f"the limit is {limits.EXPRESSION_SIZE} numbers and names")
    return size


def _depth(phrase: Syntax, depths: dict[str, int]) -> int:
    inner = max((_depth(part, depths) for part in phrase), default=depths.get(phrase.value, 0))
    if (depth := inner + (phrase.kind in ("call", "root", "group", "raise_to"))) > limits.BRACKETS:
        message = "this expression is too deeply nested, once the definitions are put into it"
        raise InputError.at(phrase.span, message, f"the limit is {limits.BRACKETS} brackets, one within another")
    return depth


def _define(scope: Scope, kind: str, pair: Syntax) -> None:
    """A `given` keeps its symbol only if its value is a positive number, as a symbol must be."""
    name, phrase = pair[0].value, pair[1]
    value = scope.evaluate(phrase)
    symbol = Symbol(name, positive=True)
    scope.symbols[symbol] = value.dimension
    number = arithmetic.checked(value.expression.xreplace(scope.check.values), phrase)
    if kind == "given" and number.is_number and scope.knowledge.signs.sign(number) == 1:
        scope.check.values[symbol] = number
        scope.knowledge.give(Given(symbol, number, as_written(phrase)))
        scope.defined[name] = Value(
            number if scope.put_in_values and name not in scope.names.kept else symbol, value.dimension
        )
    else:
        scope.definitions.append((symbol, value.expression))
        scope.defined[name] = value


def read_assumptions(scope: Scope) -> None:
    for inequality in (inequality for line in scope.tree.of("assume") for inequality in line[0]):
        for index in range(0, len(inequality.parts) - 2, 2):
            with scope.faults.caught():
                _assume(scope, inequality, *inequality.parts[index : index + 3])


def _assume(scope: Scope, inequality: Syntax, left: Syntax, relation: Syntax, right: Syntax) -> None:
    one, other = scope.evaluate(left), scope.evaluate(right)
    scope.check.alike(left, one.dimension, right, other.dimension)
    excess = other.expression - one.expression if relation.value[0] == "<" else one.expression - other.expression
    if excess.has(X):
        hint = "`x` runs along the whole member: ask at a place such as `on A-B at b`, and assume that of `b`"
        raise InputError.at(inequality.span, "an assumption cannot be about `x`", hint)
    sign = scope.knowledge.signs.sign(excess)
    if sign == -1 or (sign == 0 and "=" not in relation.value):
        reason = "the given values" if excess.xreplace(scope.check.values).is_number else "the other assumptions"
        message = f"`{left.text} {relation.text} {right.text}` cannot be true"
        raise InputError.at(inequality.span, message, f"check it against {reason}; every symbol is positive")
    if sign != 0:
        scope.knowledge.assume(excess)
