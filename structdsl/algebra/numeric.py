"""Evaluates expressions as numbers, without the cost of SymPy's `subs` and `evalf`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import mpmath
from sympy import Expr, S, Symbol, cos, sin

FloatPoint = Mapping[Symbol, float]

_FUNCTIONS = {
    name: name for name in ["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "log"]
} | {"Abs": "fabs"}


_RECIPROCALS = {"sec": cos, "csc": sin}
_BOUNDLESS = {S.Infinity: math.inf, S.NegativeInfinity: -math.inf, S.ComplexInfinity: math.nan, S.NaN: math.nan}


def precise(expression: Expr, point: Mapping[Symbol, Expr], digits: int = 50) -> Any:
    """The value as an mpmath number, at a point of exact values. NaN where it has none."""
    with mpmath.workdps(digits):
        values = {symbol: _evaluator(point[symbol], digits)({}) for symbol in expression.free_symbols}
        try:
            return _evaluator(expression, digits)(values)
        except ZeroDivisionError:
            return mpmath.nan


def as_float(expression: Expr, point: FloatPoint) -> float:
    """The value in floating point; NaN where it has no real one."""
    try:
        value = _evaluator(expression, 0)(point)
    except (ArithmeticError, ValueError, TypeError):
        return math.nan
    return value if isinstance(value, float) else math.nan


def floats(point: Mapping[Symbol, Expr]) -> dict[Symbol, float]:
    return {symbol: float(value) for symbol, value in point.items()}


@lru_cache(maxsize=50_000)
def _evaluator(expression: Expr, digits: int) -> Callable[[Mapping[Symbol, Any]], Any]:
    """A function of the symbols' values, in mpmath to so many digits, or in floats if that is 0."""
    library: Any = mpmath if digits else math
    if expression.is_Symbol:
        return lambda point: point[expression]
    if expression in _BOUNDLESS:
        return lambda _: mpmath.mpf(_BOUNDLESS[expression]) if digits else _BOUNDLESS[expression]
    if expression.is_Atom:
        constant = mpmath.mpmathify(expression.evalf(digits)) if digits else float(expression)
        return lambda _: constant
    name = type(expression).__name__
    if name in _RECIPROCALS:
        return _evaluator(1 / _RECIPROCALS[name](*expression.args), digits)
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow or name in _FUNCTIONS):
        convert: Any = mpmath.mpmathify if digits else float
        return lambda point: convert(expression.subs(dict(point)).evalf(digits or 17))
    parts = [_evaluator(part, digits) for part in expression.args]
    if expression.is_Add:
        return lambda point: sum(part(point) for part in parts)
    if expression.is_Mul:
        return lambda point: math.prod(part(point) for part in parts)
    function = pow if expression.is_Pow else getattr(library, _FUNCTIONS[name])
    return lambda point: function(*(part(point) for part in parts))
