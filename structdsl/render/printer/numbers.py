"""Numbers as decimals, to significant figures."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from sympy import Derivative, Expr, Integral, Limit, S, Sum

from structdsl.algebra.written import Written
from structdsl.render.printer.boxes import ZERO, Box, Number, signed

_WITHOUT_POWER_OF_TEN = range(-3, 6)
_ROUND_INTEGER_ZEROS = 6


@dataclass(frozen=True)
class Precision:
    """A number that ends within `whole` figures is printed whole; any other is rounded to `figures`."""

    figures: int = 4
    whole: int = 6


def is_constant(expression: Expr) -> bool:
    """Whether it is a real number that may be replaced by its decimal."""
    unevaluated = (Written, Integral, Derivative, Limit, Sum)
    not_real = (S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN, S.ImaginaryUnit)
    if not getattr(expression, "is_number", False) or expression.has(*unevaluated, *not_real):
        return False
    return bool(expression.is_Number or expression.evalf().is_Number)


def integer(value: int) -> Box:
    """Every figure is kept, but a long row of noughts becomes a power of ten."""
    size = Decimal(abs(value))
    digits = f"{size:f}"
    significant = digits.rstrip("0")
    if len(digits) - len(significant) >= _ROUND_INTEGER_ZEROS and len(significant) <= Precision().whole:
        return signed(value < 0, _placed(size.normalize()))
    return signed(value < 0, Number(digits))


def decimal(constant: Expr, precision: Precision) -> Box:
    approximation = constant.evalf(precision.whole + 20)
    if approximation.is_zero or not approximation.is_comparable:  # no figure of a disguised zero is significant
        return ZERO
    trusted = 14 if constant.is_Float else precision.whole + 15
    size = Decimal(str(approximation)).copy_abs().normalize(Context(prec=trusted))
    if len(size.as_tuple().digits) > precision.whole:
        size = Context(prec=precision.figures, rounding=ROUND_HALF_UP).plus(size)
    return signed(bool(approximation < 0), _placed(size))


def _placed(size: Decimal) -> Number:
    exponent = size.adjusted()
    if exponent in _WITHOUT_POWER_OF_TEN:
        return Number(f"{size:f}")
    first, *rest = map(str, size.as_tuple().digits)
    return Number(f"{first}.{''.join(rest)}" if rest else first, exponent)
