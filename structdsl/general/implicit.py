"""An answer that is known only as the least root of its equation, and is an expression like any other."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from typing import Any

import mpmath
from sympy import Atom, Expr, Float, Mul, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Named, meaning

Point = Mapping[Symbol, Expr]
Finder = Callable[[Point, int], Any]
"""The root at exact values of the symbols, as an mpmath number good to so many digits; NaN where there is none."""

_MOST_DIGITS = 100
_SERIALS = count()


class NoRoot(ZeroDivisionError):
    """There is none at these values. Evaluators treat that as they do a division by zero, and give NaN."""


@dataclass(frozen=True)
class Condition:
    """What fixes a root: the least positive `unknown` at which one of `factors` is zero, which `find` computes.

    There are no `factors` if no closed equation is known. `shown` has the two sides of each one's equation,
    as they are printed, with `Named` abbreviations. `measures` are pure numbers that grow with the unknown, such as αL:
    if one has the same value at the root whatever the symbols, that gives the root a formula.
    """

    unknown: Symbol
    symbols: tuple[Symbol, ...]
    find: Finder
    factors: tuple[Expr, ...] = ()
    shown: tuple[tuple[Expr, Expr], ...] = ()
    measures: tuple[Expr, ...] = ()
    _found: dict[tuple[Expr, ...], tuple[int, Any]] = field(default_factory=dict, init=False, compare=False)

    def at(self, point: Point, digits: int = 30) -> Any:
        key = tuple(point[symbol] for symbol in self.symbols)
        if self._found.get(key, (0,))[0] < digits:
            self._found[key] = digits, self.find(dict(zip(self.symbols, key, strict=True)), digits)
        return self._found[key][1]


class _Holder(Atom):
    """Carries a condition within an expression, out of the reach of substitutions."""

    __slots__ = ("condition", "serial")

    def __new__(cls, condition: Condition) -> Any:
        holder = Atom.__new__(cls)
        holder.condition, holder.serial = condition, next(_SERIALS)
        return holder

    def _hashable_content(self) -> tuple[int]:
        return (self.serial,)

    def _sympystr(self, _: Any) -> str:
        return f"root{self.serial}"


class ImplicitRoot(Named):
    """Prints as its name. Its further arguments are the values of its condition's symbols, so these can be replaced."""

    is_positive = True

    @classmethod
    def of(cls, condition: Condition, name: str) -> ImplicitRoot:
        return cls(_Holder(condition), name, *condition.symbols)

    @property
    def condition(self) -> Condition:
        condition: Condition = self.args[0].condition
        return condition

    @property
    def arguments(self) -> dict[Symbol, Expr]:
        return dict(zip(self.condition.symbols, self.args[2:], strict=True))

    @property
    def is_number(self) -> bool:  # type: ignore[override]
        return not self.free_symbols

    @property
    def equation(self) -> Expr | None:
        """What is zero when the condition's `unknown` is the root."""
        factors = self.condition.factors
        return Mul(*factors).xreplace(self.arguments) if factors else None

    def called(self, name: str) -> ImplicitRoot:
        return ImplicitRoot(self.args[0], name, *self.args[2:])

    def plain(self) -> Expr:
        return ImplicitRoot(*self.args[:2], *map(meaning, self.args[2:]))

    def as_real_imag(self, deep: bool = True, **hints: Any) -> tuple[Expr, Expr]:
        return self, S.Zero

    def _eval_evalf(self, prec: int) -> Expr | None:
        if self.free_symbols:
            return None
        digits = mpmath.libmp.prec_to_dps(prec)
        value = self.condition.at(self.arguments, min(max(digits, 30), _MOST_DIGITS))
        if not mpmath.isfinite(value):
            raise NoRoot(self.name)
        return Float(value, digits + 5)

    def _sympystr(self, _: Any) -> str:
        return self.name


def implicit_roots(expression: Expr) -> list[ImplicitRoot]:
    return sorted(expression.atoms(ImplicitRoot), key=lambda root: root.name)


def value_of(expression: Expr, point: Point) -> Any:
    """To 50 digits. A determinant has the same few parts many times over, so each is worked out once."""

    @cache
    def value(part: Expr) -> Any:
        if part.is_Add or part.is_Mul:
            return (mpmath.fsum if part.is_Add else mpmath.fprod)(map(value, part.args))
        return value(part.base) ** int(part.exp) if part.is_Pow and part.exp.is_Integer else precise(part, point)

    with mpmath.workdps(50):
        try:
            return value(expression)
        except ZeroDivisionError:
            return mpmath.nan


def vanishes_at(factor: Expr, unknown: Symbol, root: Any, point: Point) -> bool:
    """Whether it is far smaller at the root than close by."""
    with mpmath.workdps(50):
        there, beside = (
            abs(value_of(factor, {**point, unknown: Float(root * (1 + step), 50)})) for step in (0, mpmath.mpf("1e-6"))
        )
    return bool(there <= 1e-5 * beside)
