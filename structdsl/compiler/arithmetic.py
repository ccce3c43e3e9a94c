"""Exact numbers and powers, refused before they are worked out if they are too large to be meant."""

from __future__ import annotations

import math
from fractions import Fraction

import sympy
from sympy import Expr, Mul, Rational, S

from structdsl.errors import InputError
from structdsl.syntax import limits
from structdsl.syntax.tree import Syntax

_MOST_BITS = 20 * limits.POWER_OF_TEN
_GROWING = ("exp", "sinh", "cosh")


def literal(number: Syntax) -> Expr:
    digits, _, exponent = number.value.lower().partition("e")
    if len(number.value) > limits.DIGITS or abs(int(exponent or 0)) > limits.POWER_OF_TEN:
        raise _too_large(number)
    return Rational(Fraction(digits) * Fraction(10) ** int(exponent or 0))


def last_digit(number: Syntax) -> Expr:
    """The size of one unit of the last digit written."""
    digits, _, exponent = number.value.lower().partition("e")
    return Rational(10) ** (int(exponent or 0) - len(digits.partition(".")[2]))


def power(base: Expr, exponent: Expr, phrase: Syntax) -> Expr:
    most = 3 * limits.POWER_OF_TEN if base.is_Rational else limits.EXPONENT
    if any(abs(number) > most for number in (exponent if exponent.is_number else 0, exponent.as_coeff_Add()[0])):
        raise _too_large(phrase)
    if exponent.is_Rational and abs(exponent) * _highest_power(base) > limits.EXPONENT:
        raise _too_large(phrase)
    if exponent.is_Rational and exponent.q > 1000:
        raise InputError.at(phrase.span, "this exponent has too many digits", "round it to three decimal places")
    return base**exponent


def _highest_power(value: Expr) -> Expr:
    """Of any one factor, were it multiplied out: ((a + b)^50 + 1)^50 is short only as it is written."""
    if value.is_Add or value.is_Mul:
        return max(map(_highest_power, value.args))
    if value.is_Pow and value.exp.is_Rational:
        return abs(value.exp) * _highest_power(value.base)
    return S.Zero if value.is_Rational else S.One


def function(name: str, argument: Expr, phrase: Syntax) -> Expr:
    if name in _GROWING and argument.is_number and abs(argument) > 2 * limits.POWER_OF_TEN:
        raise _too_large(phrase)
    return 1 / sympy.cos(argument) if name == "sec" else getattr(sympy, "Abs" if name == "abs" else name)(argument)


def checked(value: Expr, phrase: Syntax) -> Expr:
    """The result of one operation, if it is a real number of a size that could be meant."""
    if value.has(S.ComplexInfinity, S.NaN, S.Infinity, S.NegativeInfinity):
        cause = "divides by zero" if phrase.kind in ("divide", "raise_to") else "has no finite value"
        raise InputError.at(phrase.span, f"`{phrase.text}` {cause}", "check its numbers, and any that are given")
    if phrase.kind in ("call", "root", "raise_to") and (value.has(S.ImaginaryUnit) or value.is_real is False):
        raise InputError.at(phrase.span, f"`{phrase.text}` is not a real number", "check the signs within it")
    for factor in Mul.make_args(value):
        exponent = factor.as_base_exp()[1]
        is_high_power = factor.is_Pow and exponent.is_number and abs(exponent) > limits.EXPONENT
        if is_high_power or (factor.is_Rational and _is_huge(factor)):
            raise _too_large(phrase)
    if value.is_number and not value.is_Rational and abs(value.evalf(5)) > 10**limits.POWER_OF_TEN:
        raise _too_large(phrase)
    return value


def _is_huge(number: Expr) -> bool:
    if max(number.p.bit_length(), number.q.bit_length()) > _MOST_BITS:
        return True
    return bool(number.p) and abs(math.log10(abs(number.p)) - math.log10(number.q)) > limits.POWER_OF_TEN


def _too_large(phrase: Syntax) -> InputError:
    hint = (
        f"a number has at most {limits.DIGITS} digits and lies between 1e-{limits.POWER_OF_TEN} and "
        f"1e{limits.POWER_OF_TEN}; the power of a symbol is at most {limits.EXPONENT}"
    )
    return InputError.at(phrase.span, "this number is too large, or too small, to be meant", hint)
