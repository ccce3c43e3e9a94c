"""The order in which engineers write factors and terms."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Expr, Mul, S, Symbol, default_sort_key

from structdsl.algebra.written import Named, Written
from structdsl.model.energy import Y
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.queries import AnswerName
from structdsl.render.printer.names import spelling
from structdsl.render.printer.numbers import is_constant

_USUAL_NAMES = {
    Role.LOAD: "P Q W F H V M N T R X w q p σ τ",
    Role.STIFFNESS: "E G I A J EI EA GJ k K D",
    Role.STRAIN: "α dT ΔT δ Δ ε θ φ",
    Role.LENGTH: "L l a b c d e h r s t u v y z",
}
_USUAL_ROLES = {stem: role for role, stems in _USUAL_NAMES.items() for stem in stems.split()}
_LEADING_STEMS = ("E", "G", "α")
_SPANS = ("L", "l")

_NUMBER, _SURD, _PI, _CONSTANT_SUM, _SYMBOL, _DISTANCE, _SUM, _ROOT, _FUNCTION = range(9)


class Ordering:
    def __init__(self, roles: Mapping[Symbol, Role]) -> None:
        self._roles = {symbol.name: role for symbol, role in roles.items()}

    def factors(self, factors: Sequence[Expr]) -> list[Expr]:
        """Coefficient, symbols by role, x, bracketed sums, functions."""
        return sorted(factors, key=self._factor_key)

    def terms(self, terms: Sequence[Expr], negative: Mapping[Expr, bool], is_factor: bool) -> list[Expr]:
        """By rising powers of x, then falling powers of the main length; backwards if that puts a plus first."""
        symbols = sorted({s for term in terms for s in term.free_symbols if s != X}, key=self._seniority)

        raised = {
            power.base
            for term in terms
            for power in Mul.make_args(term)
            if power.is_Pow and isinstance(power.base, Named)
        }
        names = sorted(raised, key=self._factor_key)

        def key(term: Expr) -> tuple[Any, ...]:
            powers = [-_degree(term, symbol) for symbol in (*names, *symbols, S.Pi)]
            rest = [self._factor_key(factor) for factor in self.factors(Mul.make_args(term)) if not factor.is_Number]
            return _degree(term, X), powers, rest

        ordered = sorted(terms, key=key)
        positive = [term for term in ordered if not negative[term]]
        if not positive or not negative[ordered[0]]:
            return ordered
        powers_of_x = [_degree(term, X) for term in ordered]
        if _degree(positive[0], X) > powers_of_x[0]:
            if _degree(positive[-1], X) == powers_of_x[-1]:
                return sorted(ordered, key=lambda term: (-_degree(term, X), negative[term]))
            if not is_factor:  # on its own, a polynomial that is negative at both ends keeps its powers in order
                return ordered
        if len(set(powers_of_x)) == 1 and not negative[ordered[-1]] and len(positive) > 1:
            return ordered[::-1]
        ordered.remove(positive[0])
        return [positive[0], *ordered]

    def is_size_or_load(self, symbol: Symbol) -> bool:
        return self._roles.get(symbol.name) in (Role.LOAD, Role.LENGTH)

    def _role(self, symbol: Symbol) -> Role:
        guess = _USUAL_ROLES.get(spelling(symbol.name).stem, Role.FACTOR)
        return self._roles.get(symbol.name, guess)

    def _seniority(self, symbol: Symbol) -> tuple[Any, ...]:
        is_length = self._role(symbol) is Role.LENGTH
        return not is_length, spelling(symbol.name).stem not in _SPANS, self._role(symbol), _alphabetical(symbol.name)

    def _factor_key(self, factor: Expr) -> tuple[Any, ...]:
        base, exponent = factor.args if factor.is_Pow else (factor, S.One)
        if isinstance(base, Named):
            # A redundant stands before its coefficient, and both after a stiffness: EI X₁ δ₁₁.
            return _SYMBOL, Role.STIFFNESS + 0.5, (not base.name.startswith("X"), _alphabetical(base.name))
        if base.is_Symbol and base.is_real and not base.is_positive and not isinstance(base, AnswerName):
            return _SYMBOL, Role.LENGTH + 1, (True, _alphabetical(base.name))  # a coordinate: cθ
        if base.is_Symbol and base != X:
            trails = spelling(base.name).stem not in _LEADING_STEMS
            is_arm = self._role(base) is Role.LOAD and _USUAL_ROLES.get(spelling(base.name).stem) is Role.LENGTH  # Pe
            return _SYMBOL, self._role(base) + is_arm / 2, (trails, _alphabetical(base.name))
        rank = _rank(base, exponent)
        return rank, len(base.args) if base.is_Add else 0, (base.has(X) + 2 * base.has(Y), default_sort_key(base))


def _rank(base: Expr, exponent: Expr) -> int:
    if base == X:
        return _DISTANCE
    if base is S.Pi:
        return _PI
    if base.is_Number and exponent.is_Number:
        return _NUMBER if exponent.is_Integer else _SURD
    if base.is_Add and is_constant(base):
        return _CONSTANT_SUM
    if base.is_Add or base.is_Mul or isinstance(base, Written):
        return _ROOT if abs(exponent) == S.Half else _SUM
    return _FUNCTION


def _alphabetical(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), name.lower()), name


def _degree(term: Expr, symbol: Expr) -> float:
    if term == symbol:
        return 1
    if term.is_Pow and term.exp.is_Rational:
        return float(term.exp) * _degree(term.base, symbol)
    if term.is_Mul:
        return sum(_degree(factor, symbol) for factor in term.args)
    return max(_degree(part, symbol) for part in term.args) if term.is_Add else 0
