"""Decides signs and orders from the assumptions and the given values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import mpmath
from sympy import Add, Expr, Mul, Rational, S, Symbol, factor

from structdsl.algebra.inequalities import contradictory
from structdsl.algebra.numeric import floats, precise
from structdsl.algebra.sampling import Region, by_name, ordinary_value
from structdsl.errors import Diagnostic, Span, UnknownOrder
from structdsl.model.problem import Assumptions

_LONGEST_PROVED = 150  # operations


class Signs:
    def __init__(self, assumptions: Assumptions | None = None) -> None:
        self.assumptions = assumptions or Assumptions()
        self.values = self.assumptions.values
        self._conditions = [condition.xreplace(self.values) for condition in self.assumptions.positive]
        self._region = Region([condition for condition in self._conditions if condition.free_symbols])
        self._interiors: dict[int, dict[Symbol, float] | None] = {}
        self._known: dict[Expr, int | None] = {}

    def is_consistent(self) -> bool:
        """Whether any values meet all the assumptions."""
        if any(self.sign(condition) not in (0, 1) for condition in self._conditions if not condition.free_symbols):
            return False
        return not contradictory(self._region.positive) and self._interior(0) is not None

    def sample(self, symbols: Iterable[Symbol], index: int = 0) -> dict[Symbol, Expr]:
        """Exact values that meet the assumptions: the given ones, and otherwise ones with no special relation."""
        inside = self._interior(index) or self._interior(0) or {}
        return {
            symbol: self.values[symbol]
            if symbol in self.values
            else Rational(f"{inside.get(symbol) or ordinary_value(symbol, index):.9g}")
            for symbol in {*symbols, *inside, *self.values}
        }

    def round_sample(self, symbols: Iterable[Symbol]) -> dict[Symbol, Expr]:
        """A sample for people to read: to three figures, if those are distinct and still meet the assumptions."""
        point = self.sample(symbols)
        free = {symbol: Rational(f"{float(value):.3g}") for symbol, value in point.items() if symbol not in self.values}
        is_usable = len(set(free.values())) == len(free) and self._region.clearance(floats(free)) > 0
        return point | free if is_usable else point

    def generic_sample(self, symbols: Iterable[Symbol], index: int = 0) -> dict[Symbol, Expr]:
        """A sample with the given values moved a little, so that no relation holds only because of them."""
        point = self.sample(symbols, index)
        for symbol in self.values:
            point[symbol] *= 1 + Rational(f"{ordinary_value(symbol, index):.9g}") / 1000
        return point

    def spread(self, symbols: Iterable[Symbol], count: int) -> Iterator[dict[Symbol, float]]:
        """Points all over the region that the assumptions allow, its edges included."""
        fixed = floats(self.values)
        for point in self._region.wander(self._free_start(symbols), count):
            yield point | fixed

    def is_zero(self, expression: Expr) -> bool:
        """Whether it is zero for all values of the symbols, and not only for the given ones."""
        symbols = expression.free_symbols
        return all(_vanishes(expression, self.generic_sample(symbols, index)) for index in range(2 if symbols else 1))

    def sign(self, expression: Expr) -> int | None:
        """1, −1 or 0, or None where it depends on the symbols' values. A zero at isolated values does not count."""
        if expression not in self._known:
            self._known[expression] = self._decide(S(expression).xreplace(self.values))
        return self._known[expression]

    def compare(self, a: Expr, b: Expr, span: Span) -> int:
        """The sign of a − b."""
        sign = self.sign(a - b)
        if sign is None:
            raise self.unknown_order(a - b, span)
        return sign

    def unknown_order(self, difference: Expr, span: Span) -> UnknownOrder:
        """The error that offers the `assume` lines which would settle the sign of `difference`."""
        doubtful = Mul(*(part for part in _odd_factors(difference) if self.sign(part) is None))
        terms = Add.make_args(doubtful.expand() if doubtful.is_Add else doubtful)
        left = _as_source(Add(*(term for term in terms if not term.could_extract_minus_sign())))
        right = _as_source(-Add(*(term for term in terms if term.could_extract_minus_sign())))
        message = f"the answer depends on whether {left} is less or greater than {right}"
        hint = f"add the line `assume {left} < {right}` or `assume {left} > {right}`"
        return UnknownOrder(Diagnostic(span, message, (hint,)), doubtful)

    def _interior(self, index: int) -> dict[Symbol, float] | None:
        if index not in self._interiors:
            self._interiors[index] = self._region.interior(index)
        return self._interiors[index]

    def _free_start(self, symbols: Iterable[Symbol]) -> dict[Symbol, float]:
        point = self.sample(symbols)
        return {symbol: float(point[symbol]) for symbol in by_name(point) if symbol not in self.values}

    def _decide(self, expression: Expr) -> int | None:
        if expression.is_Rational:
            return (expression.p > 0) - (expression.p < 0)
        scale, rest = expression.as_coeff_Mul(rational=True)
        if all(_is_plainly_positive(factor) for factor in Mul.make_args(rest)):
            return 1 if scale > 0 else -1
        if self.is_zero(expression):
            return 0
        value = precise(expression, self.sample(expression.free_symbols))
        if not isinstance(value, mpmath.mpf) or mpmath.isnan(value):
            return None
        if expression.free_symbols and not all(map(self._keeps_its_sign, _odd_factors(expression))):
            return None
        return 1 if value > 0 else -1

    def _keeps_its_sign(self, expression: Expr) -> bool:
        symbols = expression.free_symbols
        if not symbols:
            return True
        if not all(symbol.is_positive for symbol in symbols):
            return False
        if mpmath.re(precise(expression, self.sample(symbols))) < 0:
            expression = -expression
        conditions = [*self._region.positive, -expression]
        if _is_short(expression):
            if expression.is_positive or contradictory(conditions):
                return True
            if all(_is_linear(condition) for condition in conditions):
                return False
        # No proof either way: accept the sign if a search of the whole region finds no counter-example.
        return self._region.lowest(expression, self._free_start(symbols)) > -1e-9


def _is_plainly_positive(factor: Expr) -> bool:
    """Whether it is made of positive numbers and symbols by sums, products and powers."""
    if factor.is_Pow:
        return bool(factor.exp.is_Rational) and _is_plainly_positive(factor.base)
    if factor.is_Add or factor.is_Mul:
        return all(map(_is_plainly_positive, factor.args))
    return bool((factor.is_Symbol or factor.is_Rational) and factor.is_positive)


def _vanishes(expression: Expr, point: dict[Symbol, Expr]) -> bool:
    """A true zero is only rounding error, so it shrinks as the precision grows."""
    rough, fine = precise(expression, point, 40), precise(expression, point, 90)
    return bool(abs(fine) <= (abs(rough) * 1e-25 if rough else 1e-65))


def _is_short(expression: Expr) -> bool:
    """SymPy can take minutes to factorise or multiply out a long one, whose sign is then only searched for."""
    return bool(expression.count_ops() <= _LONGEST_PROVED)


def _odd_factors(expression: Expr) -> list[Expr]:
    """The factors that can change the sign of a product."""
    parts = (factor(part) if _is_short(part) else part for part in Mul.make_args(expression))
    powers = (power.as_base_exp() for power in Mul.make_args(Mul(*parts)))
    return [base for base, exponent in powers if exponent.is_odd]


def _is_linear(expression: Expr) -> bool:
    terms = expression.expand().as_coefficients_dict()
    return all((term.is_Symbol or term is S.One) and coefficient.is_Rational for term, coefficient in terms.items())


def _as_source(expression: Expr) -> str:
    return str(expression).replace("**", "^").replace("Abs(", "abs(")
