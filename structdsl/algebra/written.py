"""Expressions that keep the form in which a person writes them, and can still be evaluated.

SymPy reorders sums and merges products. The working needs `R_A x − P(x − a)` and `12 × 6²/8` as they stand, so it
builds them from these forms, mixed freely with ordinary expressions, `Integral`s and `ImmutableMatrix`es. `meaning`
turns any of them back into a plain expression, which is how the tests find every printed equation true.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import Add, Basic, Expr, Integer, Mul, S, Symbol, Tuple, sympify
from sympy.core.symbol import Str


class Written(Expr):
    is_commutative = True
    is_number = False

    def __new__(cls, *parts: Any) -> Any:
        return Expr.__new__(
            cls, *(Str(part) if isinstance(part, str) else sympify(part, strict=True) for part in parts)
        )

    def plain(self) -> Expr:
        """The value that this form stands for."""
        return meaning(self.args[0])


class Named(Written):
    """`Named(value, name)` prints as its name and means its value.

    The name is spelt as a symbol's is, and may end in a mark or an argument: `delta_10`, `M_AB^F`, `M(x)`. One with a
    backslash or a brace is LaTeX.
    """

    @property
    def name(self) -> str:
        return str(self.args[1].name)


class Terms(Written):
    """A sum in the order given. A negative term takes the place of its plus sign."""

    def plain(self) -> Expr:
        first, *rest = [meaning(term) for term in self.args] or [S.Zero]
        return sum(rest, first) if first.is_Matrix else Add(first, *rest)


class Factors(Written):
    """A product in the order given, with brackets and multiplication signs where a reader needs them.

    Only the first factor may show a bare minus sign, and a first factor of -1 is just that sign.
    """

    def plain(self) -> Expr:
        product = S.One
        for factor in self.args:
            product = product * meaning(factor)
        return product


class Over(Written):
    """`Over(numerator, denominator)`: a fraction, with nothing cancelled."""

    def plain(self) -> Expr:
        return Mul(meaning(self.args[0]), 1 / meaning(self.args[1]))


class Raised(Written):
    """`Raised(base, exponent)`: a power, not multiplied out. An exponent of 1/2 is a square root."""

    def plain(self) -> Expr:
        return meaning(self.args[0]) ** meaning(self.args[1])


class PutIn(Written):
    """An expression printed as it stands, with values in the places of its symbols (or of its `Named` parts)."""

    @classmethod
    def of(cls, expression: Expr, values: Mapping[Expr, Expr]) -> PutIn:
        return cls(expression, Tuple(*(Tuple(symbol, value) for symbol, value in values.items())))

    @property
    def values(self) -> dict[Expr, Expr]:
        return {pair[0]: pair[1] for pair in self.args[1]}

    def plain(self) -> Expr:
        values = self.values
        names = {part: value for part, value in values.items() if not isinstance(part, Symbol)}
        symbols = {part: meaning(value) for part, value in values.items() if isinstance(part, Symbol)}
        return meaning(self.args[0].xreplace(names)).xreplace(symbols)


class Rounded(Written):
    """`Rounded(expression, digits)`: every number in it as a decimal of so many significant figures."""

    @classmethod
    def of(cls, expression: Expr, digits: int = 4) -> Rounded:
        return cls(expression, Integer(digits))


class Exactly(Written):
    """Printed with its fractions whole, even in a problem whose numbers are printed as decimals."""


class InSentence(Written):
    """Printed with its short fractions on one line."""


class Measured(Written):
    """`Measured(value, unit, size)`: a value and its unit as the language spells it (`kN/m`, `kN m^2`, `deg`).

    `size` is that of the unit in the working units: 1/1000 for mm in a problem worked in metres.
    """

    @classmethod
    def of(cls, value: Expr, unit: str, size: Expr = S.One) -> Expr:
        return cls(value, unit, size) if unit else value

    @property
    def unit(self) -> str:
        return str(self.args[1].name)

    def plain(self) -> Expr:
        return meaning(self.args[0]) * self.args[2]


class Equals(Written):
    """`a = b = c` within a sentence, a table or a figure."""


class Notation(Written):
    """Our own LaTeX that has no value: a node's letter, `\\sum M_A = 0`, `0 \\le x \\le L`.

    `Notation(template, *parts)` prints each part in the place of the next `@` of the template.
    """

    @property
    def template(self) -> str:
        return str(self.args[0].name)

    def plain(self) -> Expr:
        raise ValueError(f"{self.template} has no value")


def meaning(form: Basic) -> Expr:
    """The plain SymPy expression that a written form stands for."""
    if isinstance(form, Written):
        return form.plain()
    if not form.has(Written):
        return form
    if form.is_Matrix:
        return form.applyfunc(meaning)
    return form.func(*(meaning(part) for part in form.args))
