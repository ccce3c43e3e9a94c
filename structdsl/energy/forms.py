"""The shortest way to write an expression that holds sines, cosines and roots."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from math import lcm

from sympy import Add, Dummy, Expr, Float, Mul, Pow, Rational, S, Symbol, cancel, cos, factor, factor_terms, sin
from sympy.simplify.fu import TR10i

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length, tidy

_LONGEST_TIDIED = 600
_LONGEST_FOLDED = 90
_NUDGE = Rational(1, 10**10)


class Forms:
    """Terms in different `separate` symbols, such as the stiffnesses of springs, may stay apart."""

    def __init__(self, signs: Signs, separate: Collection[Symbol] = ()) -> None:
        self.signs, self._separate = signs, separate

    def __call__(self, expression: Expr) -> Expr:
        if expression.is_Matrix:
            return expression.applyfunc(self)
        if expression.has(Float):
            return self._decimal(expression)
        if self.signs.is_zero(expression):
            return S.Zero
        return min(self._candidates(expression), key=length)

    def by_term(self, expression: Expr) -> Expr:
        """A derivative of the energy keeps one term for each spring and load, unless another form is far shorter."""
        whole, terms = self(expression), Add(*map(self, Add.make_args(expression)))
        return whole if length(whole) * 4 <= length(terms) * 3 else terms

    def _candidates(self, expression: Expr) -> Iterator[Expr]:
        if length(expression) <= _LONGEST_TIDIED:
            tidied = tidy(expression, self.signs, self._separate)
            yield tidied
            if length(tidied) <= _LONGEST_FOLDED and tidied.has(sin) and tidied.has(cos):
                yield factor_terms(TR10i(tidied))
            if any(root.exp.q > 2 for root in _roots(expression)):
                yield _with_roots_merged(expression)
        yield expression

    def _decimal(self, expression: Expr) -> Expr:
        """What rests on a numerical root is a number times symbols, if it can be."""
        points = [self.signs.generic_sample(expression.free_symbols, index) for index in range(2)]
        terms = [precise(term, points[0]) for term in Add.make_args(expression.expand())]
        if abs(sum(terms)) < 1e-15 * sum(map(abs, terms)):
            return S.Zero
        value = precise(expression, points[0])
        slopes = {
            symbol: (precise(expression, points[0] | {symbol: points[0][symbol] * (1 + _NUDGE)}) - value) / value
            for symbol in expression.free_symbols
        }
        group = power_product({symbol: float(abs(s) and s.real) / float(_NUDGE) for symbol, s in slopes.items()})
        first, second = (precise(expression / group, point) for point in points)
        if abs(first - second) < 1e-14 * abs(first):
            return Float(first.real, 20) * group
        return expression.evalf(20)


def power_product(slopes: dict[Symbol, float]) -> Expr:
    """Each symbol to the simple power nearest to its logarithmic slope."""
    return Mul(*(symbol ** Rational(slope).limit_denominator(12) for symbol, slope in slopes.items()))


def _roots(expression: Expr) -> list[Pow]:
    return [power for power in expression.atoms(Pow) if power.exp.is_Rational and not power.exp.is_Integer]


def _with_roots_merged(expression: Expr) -> Expr:
    """With r = ∛a as the variable, √(1 − r²)·(1 − r²) can be seen to be one power."""
    orders: dict[Expr, int] = {}
    for root in _roots(expression):
        if not _roots(root.base):
            orders[root.base] = lcm(orders.get(root.base, 1), root.exp.q)
    names = {base: Dummy(positive=True) for base in orders}
    powers = {base: names[base] ** order for base, order in orders.items()}
    plain = expression.xreplace(powers)
    plain = plain.xreplace({root: factor_terms(root.base.together()) ** root.exp for root in _roots(plain)})
    outer = {root.base for root in _roots(plain) if root.exp.q == 2 and root.base.is_Add}
    if len(outer) == 1:
        radicand = outer.pop()
        rest = cancel(factor(plain) / radicand ** Rational(3, 2))
        plain = min(plain, factor(rest) * radicand ** Rational(3, 2), key=length)
    return plain.xreplace({names[base]: base ** Rational(1, order) for base, order in orders.items()})
