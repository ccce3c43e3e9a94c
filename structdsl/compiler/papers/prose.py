"""The author's prose, in which `{L}` prints the value of a given symbol."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from dataclasses import replace

from sympy import Expr, Symbol, latex

from structdsl.compiler.papers.numerals import as_decimal
from structdsl.compiler.scope import Scope
from structdsl.errors import InputError, Span
from structdsl.model.problem import Prose
from structdsl.syntax.characters import plain_name
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import Factors
from structdsl.syntax.words import did_you_mean

# All but the last of these are passed over: a LaTeX command, an escape, code, maths, and doubled braces.
_PIECE = re.compile(
    r"""\\[A-Za-z]+(?:\{[^{}]*\})+ | \\. | (?P<ticks>`+)[^`].*?(?P=ticks)
    | \$\$.+?\$\$ | \$(?:\\.|(?!\n\s*\n)[^$\\])+\$ | \{\{+
    | \{(?P<name>[^\W\d_]\w*)\}""",
    re.VERBOSE | re.DOTALL,
)
_UNIT_SIGNS = {"deg": r"{}^{\circ}", "degC": r"{}^{\circ}\mathrm{C}"}


def read_prose(scope: Scope, string: Syntax) -> Callable[[], Prose]:
    """It is built once the dimensions of bare numbers are settled."""
    quotes = 3 if string.text[:3].strip('"“”') == "" and string.value else 1
    span = replace(string.span, column=string.span.column + quotes)
    givens = {pair[0].value: pair[1] for line in scope.tree.of("given") for pair in line[0]}
    for match in _PIECE.finditer(string.value):
        if match["name"]:
            with scope.faults.caught():
                _require_given(scope, match["name"], givens, _span_of(match, span))

    def quoted(match: re.Match[str]) -> str:
        name = plain_name(match["name"] or "")
        return f"${_value(scope, name, givens[name])}$" if name else match[0]

    first, newline, rest = string.value.partition("\n")
    return lambda: Prose(_PIECE.sub(quoted, first + newline + textwrap.dedent(rest)), span)


def _span_of(match: re.Match[str], start: Span) -> Span:
    *above, before = match.string[: match.start()].split("\n")
    line, column = start.line + len(above), len(before) + (1 if above else start.column)
    return Span(line, column, line, column + len(match[0]))


def _require_given(scope: Scope, written: str, givens: dict[str, Syntax], span: Span) -> None:
    name = plain_name(written)
    if name not in givens:
        hints = did_you_mean(name, givens) or (f"give it one, with `given {written} = …` or `vary {written}: …`",)
        literal = f"for the symbol write `${written}$`, and for the braces themselves `\\{{{written}\\}}`"
        raise InputError.at(span, f"`{written}` has no given value to print", *hints, literal)
    scope.meaning(name)


def _value(scope: Scope, name: str, phrase: Syntax) -> str:
    """As it was written, if that is a plain number; otherwise worked out, in the working units."""
    sign, literal = ("-", phrase[0]) if phrase.kind == "negate" else ("", phrase)
    value = scope.defined[name]
    number = scope.check.values.get(Symbol(name, positive=True), value.expression.xreplace(scope.check.values))
    is_literal = literal.kind in ("number", "measure")
    digits = sign + _digits(literal.value) if is_literal else _worked_out(number)
    if literal.kind == "measure":
        return digits + _unit(literal.unit)
    working = scope.check.working
    if working.units is None or not number.is_number:
        return digits
    digits = rf"\left({digits}\right)" if number.is_Add else digits
    return digits + _unit(working.factors(scope.check.resolved(value.dimension)))


def _worked_out(number: Expr) -> str:
    digits = as_decimal(number)
    return _digits(digits) if digits else str(latex(number))


def _digits(written: str) -> str:
    digits, _, exponent = written.lower().partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def _unit(unit: Factors) -> str:
    def raised(name: str, power: int) -> str:
        return _UNIT_SIGNS.get(name, rf"\mathrm{{{name}}}") + (f"^{{{power}}}" if power != 1 else "")

    if unit in ((), (("deg", 1),)):
        return r"^{\circ}" if unit else ""
    above = r"\,".join(raised(name, power) for name, power in unit if power > 0)
    return r"\," + "/".join([above, *(raised(name, -power) for name, power in unit if power < 0)])
