"""The values of expressions at a point, in as many digits as are asked for."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import mpmath
import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Basic, Expr, Symbol

from structdsl.model.geometry import Vector, X

Array = NDArray[Any]

DIGITS = 50

_FUNCTIONS = ("sin", "cos", "tan", "sec", "csc", "cot", "asin", "acos", "atan", "atan2", "exp", "log", "sign")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
_OPERATIONS: dict[type, Callable[..., Any]] = {
    sympy.Add: lambda first, *others: sum(others, first),
    sympy.Mul: lambda first, *others: math.prod(others, start=first),
    sympy.Pow: operator.pow,
    sympy.Abs: abs,
    sympy.Max: max,
    sympy.Min: min,
    sympy.Lt: operator.lt,
    sympy.Le: operator.le,
    sympy.Gt: operator.gt,
    sympy.Ge: operator.ge,
    sympy.Eq: operator.eq,
    sympy.Ne: operator.ne,
    sympy.And: lambda *conditions: all(conditions),
    sympy.Or: lambda *conditions: any(conditions),
    sympy.Not: operator.not_,
}


@cache
def _arithmetic(digits: int) -> tuple[Any, dict[type, Callable[..., Any]]]:
    """A private mpmath context, which leaves the global precision alone, and the operations in it."""
    context = mpmath.mp.clone()
    context.dps = digits
    functions = {getattr(sympy, name): getattr(context, name) for name in _FUNCTIONS + _HYPERBOLIC}
    return context, _OPERATIONS | functions


class Evaluator:
    """Walks expressions and remembers their parts. What has no finite real value comes out as nan."""

    def __init__(self, point: Mapping[Symbol, float], digits: int = DIGITS) -> None:
        self._context, self._operations = _arithmetic(digits)
        # Read as decimals, 0.1 and 0.3 are still in the ratio that the author meant.
        self._point = {symbol: self._context.mpf(repr(float(value))) for symbol, value in point.items()}
        self._constants: dict[Basic, Any] = {**self._point, sympy.true: True, sympy.false: False}
        self._varies: dict[Basic, bool] = {}
        self._long: dict[Basic, np.longdouble] = {}
        self._floats: dict[Basic, float] = {}

    def number(self, expression: Expr, x: float = math.nan) -> float:
        if self.varies(expression):
            return float(self._real(expression, x))
        if expression not in self._floats:
            self._floats[expression] = float(self._real(expression, x))
        return self._floats[expression]

    def along(self, expression: Expr, distances: Array) -> Array:
        """The value at each of `distances`, which stand for `X`."""
        if not self.varies(expression):
            return np.full(distances.shape, self.number(expression))
        return np.array([self.number(expression, x) for x in distances.ravel().tolist()]).reshape(distances.shape)

    def vectors_along(self, vector: Vector, distances: Array) -> Array:
        return np.stack([self.along(component, distances) for component in vector], axis=-1)

    def vector(self, vector: Vector) -> Array:
        """In extended precision, where the platform has it."""
        return np.array([self._extended(component) for component in vector])

    def varies(self, expression: Basic) -> bool:
        if expression not in self._varies:
            self._varies[expression] = expression == X or any(self.varies(part) for part in expression.args)
        return self._varies[expression]

    def _extended(self, expression: Expr) -> np.longdouble:
        if expression not in self._long:
            value = self._real(expression, math.nan)
            self._long[expression] = np.longdouble(float(value)) + float(value - float(value))
        return self._long[expression]

    def _real(self, expression: Expr, x: float) -> Any:
        try:
            value = self._value(expression, self._context.mpf(x))
        except (ArithmeticError, TypeError, ValueError):
            return self._context.nan
        # The real roots of a cubic may be written with imaginary parts that cancel.
        if isinstance(value, self._context.mpc) and abs(value.imag) <= 1e-25 * abs(value.real) + 1e-300:
            value = value.real
        return value if isinstance(value, self._context.mpf) and self._context.isfinite(value) else self._context.nan

    def _value(self, expression: Basic, x: Any) -> Any:
        if expression is X:
            return x
        value = self._constants.get(expression)
        if value is None:
            value = self._computed(expression, x)
            if not self.varies(expression):
                self._constants[expression] = value
        return value

    def _computed(self, expression: Basic, x: Any) -> Any:
        if expression.is_Rational:
            return self._context.mpf(expression.p) / expression.q
        if operation := self._operations.get(type(expression)):
            return operation(*(self._value(part, x) for part in expression.args))
        if isinstance(expression, sympy.Piecewise):
            pieces = (pair.args[0] for pair in expression.args if self._value(pair.args[1], x))
            return self._value(next(pieces, sympy.nan), x)
        return self._by_sympy(expression, x)

    def _by_sympy(self, expression: Basic, x: Any) -> Any:
        """Constants such as π, and rarer functions."""
        digits = self._context.dps
        known = {**self._point, X: x}
        values = {symbol: sympy.Float(known[symbol], digits) for symbol in expression.free_symbols & known.keys()}
        parts = expression.subs(values).evalf(digits).as_real_imag()
        if not all(part.is_Number and part.is_finite for part in parts):
            raise ValueError(f"{expression} has no value")
        real, imaginary = (self._context.mpf(sympy.Float(part, digits)) for part in parts)
        return self._context.mpc(real, imaginary) if imaginary else real
