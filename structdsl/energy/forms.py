"""The shortest way to write an expression that holds sines, cosines and roots."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from math import lcm

from sympy import (
    Abs,
    Add,
    Dummy,
    Expr,
    Float,
    ImmutableMatrix,
    Mul,
    Pow,
    Rational,
    S,
    Symbol,
    cancel,
    cos,
    factor,
    factor_terms,
    sin,
    sqrt,
)
from sympy.simplify.fu import TR10i

from structdsl.algebra.numeric import precise
from structdsl.algebra.sampling import ordinary_value
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length, tidy
from structdsl.model.problem import Given

_LONGEST_TIDIED = 600
_LONGEST_FOLDED = 90
_LONGEST_GATHERED = 60
_LONGEST_SURDS = 24
_NUDGE = Rational(1, 10**10)


class Forms:
    """Terms in different `separate` symbols, such as the stiffnesses of springs, may stay apart."""

    def __init__(self, signs: Signs, separate: Collection[Symbol] = ()) -> None:
        self.signs, self._separate = signs, separate
        self._nearby: dict[frozenset[Symbol], Signs] = {}

    def __call__(self, expression: Expr) -> Expr:
        if expression.is_Matrix:
            return expression.applyfunc(self)
        if expression.has(Float):
            return self._decimal(expression)
        if self.is_zero(expression):
            return S.Zero
        best = self.without_bars(min(self._candidates(self.without_bars(expression)), key=length))
        surds = [root for root in _roots(best) if root.is_number and root.exp.q > 2]
        if surds and length(best) > _LONGEST_SURDS and not _coordinates(best):
            return self._decimal(best.evalf(25))
        # A link that has turned by less than a right angle has a positive cosine.
        sizes = {bars: bars.args[0] for bars in best.atoms(Abs)}
        cosines = {bars: c for bars, c in sizes.items() if isinstance(c, cos) and _coordinates(c) == c.free_symbols}
        return self(best.xreplace(cosines)) if cosines else best

    def is_zero(self, expression: Expr) -> bool:
        return self._signs_for(expression).is_zero(expression)

    def without_bars(self, expression: Expr) -> Expr:
        """A length such as L/|sin β| was found before β was taken to be acute."""
        signs = {bars: self.signs.sign(bars.args[0]) for bars in expression.atoms(Abs)}
        return expression.xreplace({bars: sign * bars.args[0] for bars, sign in signs.items() if sign})

    def by_term(self, expression: Expr) -> Expr:
        """A derivative of the energy keeps one term for each spring and load, unless another form is far shorter."""
        if length(expression) > _LONGEST_GATHERED and len(_coordinates(expression)) > 2:
            return expression  # over one denominator it would only grow
        whole, terms = self(expression), Add(*map(self, Add.make_args(expression)))
        return whole if length(whole) * 4 <= length(terms) * 3 else terms

    def _signs_for(self, expression: Expr) -> Signs:
        """Coordinates are sampled at small values, which are within the links' reach and give L − v, not v − L."""
        coordinates = _coordinates(expression)
        if coordinates not in self._nearby:
            known = self.signs.assumptions
            small = (Given(q, Rational(f"{ordinary_value(q, 0):.9g}") / 10**5) for q in coordinates)
            self._nearby[coordinates] = Signs(replace(known, givens=(*known.givens, *small)))
        return self._nearby[coordinates]

    def _candidates(self, expression: Expr) -> Iterator[Expr]:
        if length(expression) <= _LONGEST_TIDIED:
            signs = self._signs_for(expression)
            tidied = tidy(expression, signs, self._separate)
            if any(root.exp.q > 2 for root in _roots(expression)):
                yield from (_with_roots_merged(expression), *_as_one_surd(expression))
            elif any(root.base.is_Symbol for root in _roots(tidied)) and (better := _with_one_root(tidied, signs)):
                yield better
                return
            if _coordinates(expression) and _roots(expression) and length(expression) <= _LONGEST_FOLDED:
                yield _factored_as_it_stands(expression, signs)
            if not _same_when_mirrored(tidied, expression, signs):
                yield expression
                return
            yield tidied
            brief = {root.base.expand(): root.base for root in _roots(expression)}
            bases = {root.base: root.base.expand() for root in _roots(tidied)}
            yield tidied.xreplace({base: min(brief.get(e, e), e, base, key=length) for base, e in bases.items()})
            if min(length(tidied), length(expression)) <= _LONGEST_FOLDED and tidied.has(sin) and tidied.has(cos):
                yield from _in_differences(expression, signs)
                yield factor_terms(TR10i(tidied))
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


def determinant(matrix: ImmutableMatrix) -> Expr:
    """By minors, with nothing multiplied out."""
    if len(matrix) <= 1:
        return matrix[0] if len(matrix) else S.One
    minors = ((j, matrix.minor_submatrix(0, j)) for j in range(matrix.cols) if matrix[0, j] != 0)
    return Add(*((-1) ** j * matrix[0, j] * determinant(minor) for j, minor in minors))


def power_product(slopes: dict[Symbol, float]) -> Expr:
    """Each symbol to the simple power nearest to its logarithmic slope."""
    return Mul(*(symbol ** Rational(slope).limit_denominator(12) for symbol, slope in slopes.items()))


def _coordinates(expression: Expr) -> frozenset[Symbol]:
    return frozenset(symbol for symbol in expression.free_symbols if not symbol.is_positive)


def _same_when_mirrored(form: Expr, expression: Expr, signs: Signs) -> bool:
    """Taking sin θ out of a root is wrong for negative θ."""
    turning = _coordinates(expression)
    if not turning or not _roots(expression):
        return True
    return signs.is_zero((form - expression).xreplace({coordinate: -coordinate for coordinate in turning}))


def _factored_as_it_stands(expression: Expr, signs: Signs) -> Expr:
    """With roots, sines and cosines as plain symbols, so that none is cleared from a denominator."""
    halves = [root for root in _roots(expression) if root.exp.q == 2]
    parts = sorted({sqrt(root.base) for root in halves} | expression.atoms(sin, cos), key=str)
    names = {part: Dummy(f"part{index}", positive=True) for index, part in enumerate(parts)}
    point = signs.sample(expression.free_symbols)
    sizes = (Given(name, Rational(str(abs(precise(part, point))))) for part, name in names.items())
    frozen = expression.xreplace(names | {root: names[sqrt(root.base)] ** (2 * root.exp) for root in halves})
    tidied = tidy(frozen, Signs(replace(signs.assumptions, givens=(*signs.assumptions.givens, *sizes))))
    return tidied.xreplace({name: part for part, name in names.items()})


def _in_differences(expression: Expr, signs: Signs) -> Iterator[Expr]:
    """In terms of α − θ or α + θ: the slope of a link that started at α."""
    angles = {symbol for call in expression.atoms(sin, cos) for symbol in call.free_symbols}
    slope, turning = Dummy("slope", positive=True), _coordinates(expression) & angles
    for start, turn, side in product(sorted(angles - turning, key=str), sorted(turning, key=str), (-1, 1)):
        shifted = tidy(expression.xreplace({turn: side * (slope - start)}), signs)
        yield shifted.xreplace({slope: start + side * turn})


def _roots(expression: Expr) -> list[Pow]:
    return [power for power in expression.atoms(Pow) if power.exp.is_Rational and not power.exp.is_Integer]


def _with_one_root(expression: Expr, signs: Signs) -> Expr | None:
    """√(A − B) as √A·√(1 − B/A), if that leaves no roots of single symbols."""
    radicands = {root.base for root in _roots(expression) if root.base.has(Add)}
    if len(radicands) != 1:
        return None
    radicand, ratio = radicands.pop(), Dummy(positive=True)
    point = signs.sample(expression.free_symbols)
    lead = max(Add.make_args(radicand.expand()), key=lambda term: precise(term, point).real)
    outside = Mul(*(base ** (S(power) / 2) for base, power in lead.as_powers_dict().items()))
    swaps = {root: (outside * ratio) ** (2 * root.exp) for root in _roots(expression) if root.base == radicand}
    size = Given(ratio, Rational(str(abs(precise(sqrt(radicand / lead), point)))))
    plain = tidy(
        expression.xreplace(swaps), Signs(replace(signs.assumptions, givens=(*signs.assumptions.givens, size)))
    )
    better = plain.xreplace({ratio: sqrt((radicand / lead).expand())})
    return (
        better if not any(root.free_symbols for root in _roots(plain)) and signs.is_zero(better - expression) else None
    )


def _as_one_surd(expression: Expr) -> Iterator[Expr]:
    """Cube roots of numbers have merged beyond undoing, but what is left beside (∛n − m)^(3/2) may be a plain surd."""
    number, rest = factor_terms(expression).as_independent(*expression.free_symbols, as_Add=False)
    for base in sorted({root.base for root in _roots(number) if root.base.is_Add}, key=str):
        power = factor_terms(base).as_coeff_Mul()[1] ** Rational(3, 2)
        square = ((number / power) ** 2).evalf(80)
        guess = Rational(square).limit_denominator(10**25) if square.is_Float else S.Zero
        if abs(guess - square) < 1e-70 * square and number.is_positive:
            yield sqrt(guess) * power * rest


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
