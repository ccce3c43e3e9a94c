"""The form in which a person leaves an answer: factored, surds rationalised, one term for each load."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import lru_cache
from itertools import combinations
from math import prod

from sympy import Add, Expr, Float, Mul, Piecewise, S, Symbol, cos, factor_terms, nfloat, sin
from sympy.simplify.fu import TR10i

from structdsl.algebra.field import Exact, Field, Polynomial, rational
from structdsl.algebra.numeric import precise
from structdsl.algebra.pythagoras import spellings
from structdsl.algebra.signs import Signs
from structdsl.model.geometry import X

_MOST_SURDS_RATIONALISED = 3
_MOST_TERMS_RATIONALISED = 60


def tidy(expression: Expr, signs: Signs | None = None, separate: Collection[Symbol] = ()) -> Expr:
    """`signs` turns each bracket its positive way round (L − a). Terms in different `separate` symbols stay apart."""
    return Tidier(Field(signs or Signs()), separate).of(expression)


def product(coefficient: Expr, rest: Expr) -> Expr:
    """SymPy would multiply 2(L − x) out."""
    if rest.is_Add and coefficient.is_Rational and abs(coefficient) != 1:
        return Mul(coefficient, rest, evaluate=False)
    return coefficient * rest


class Tidier:
    def __init__(self, field: Field, separate: Collection[Symbol] = ()) -> None:
        self.field = field
        self._separate = separate
        self._done: dict[tuple[Exact, Expr | None], Expr] = {}

    def __call__(self, value: Exact, near: Expr | None = None) -> Expr:
        """A function of x is turned to be read `near` that place: P(x − a) beyond a load, P(a − x) before it."""
        if (value, near) not in self._done:
            self._done[value, near] = self._tidied(value, near)
        return self._done[value, near]

    def _tidied(self, value: Exact, near: Expr | None) -> Expr:
        value = self._rationalised(value.reduced())
        if value.numerator.is_constant() and value.denominator.is_constant():
            return value.expression
        symbols = {symbol for generator in value.generators for symbol in generator.free_symbols}
        if symbols == {X} and value.denominator.is_one():
            return self.in_powers(value)
        point = self.field.signs.sample(symbols | (near.free_symbols if near is not None else set()))
        point[X] = S.One / 1000 if near is None else near.xreplace(point)
        return self._separated(value, point)

    def of(self, expression: Expr) -> Expr:
        if expression.is_Matrix:
            return expression.applyfunc(self.of)
        if isinstance(expression, Piecewise):
            return Piecewise(*((self.of(piece), condition) for piece, condition in expression.args), evaluate=False)
        if expression.has(S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN, Piecewise):
            return expression
        if expression.has(Float):
            return _tidy_decimals(expression)
        inside_out = expression.replace(_is_root_of_sum, lambda root: self.of(root.base) ** root.exp)
        return self(self.field(inside_out))

    def in_powers(self, value: Exact) -> Expr:
        """A function of x as a sum of its powers (or sines and cosines), each with a tidy coefficient."""
        field = self.field
        value = value.reduced()
        varying = {generator for generator in value.generators if generator.has(X)}
        if not varying or varying & set(field.generators_of(value.denominator)):
            return self(value)
        below = field.whole(value.denominator)
        return Add(
            *(term * self(field.whole(factor) / below) for term, factor in field.grouped(value.numerator, varying))
        )

    def _separated(self, value: Exact, point: Mapping[Symbol, Expr]) -> Expr:
        field = self.field
        tied = field.generators_of(value.denominator / value.denominator.term_content())
        apart = {g for g in field.generators_of(value.numerator) if g in self._separate and g not in tied}
        groups = list(field.grouped(value.numerator, apart)) if apart else []
        if len(groups) < 2:
            return self._factored(value, point)
        below = field.whole(value.denominator)
        parts = [self._rationalised((field(term) * field.whole(factor) / below).reduced()) for term, factor in groups]
        split = Add(*(self._factored(part, point) for part in parts))
        if len(value.numerator) > _MOST_TERMS_RATIONALISED:
            return split
        whole = self._factored(value, point)
        return whole if length(whole) * 5 < length(split) * 3 else split

    def _factored(self, value: Exact, point: Mapping[Symbol, Expr]) -> Expr:
        """With l² = a² + h² multiplied out, or kept whole where that is shorter."""
        field = self.field
        parts = field.lifted(value.numerator), field.lifted(value.denominator)
        others = spellings(parts, field.swaps(parts[1]))
        return min((self._factors_of(above, below, point) for above, below in (parts, *others)), key=length)

    def _factors_of(self, above: Polynomial, below: Polynomial, point: Mapping[Symbol, Expr]) -> Expr:
        coefficient, parts = S.One, []
        for polynomial, side in ((above, 1), (below, -1)):
            scale, factors = self.field.lifted(polynomial).factor()
            coefficient *= rational(scale) ** side
            for factor, power in _binomials_whole(factors):
                root, factor = self._without_roots(factor)
                bracket = self._bracket(factor, point)
                if bracket.is_Add and precise(bracket, point, 30).real < 0:
                    bracket, coefficient = Add(*(-term for term in bracket.args)), coefficient * (-1) ** int(power)
                parts += [root ** (side * int(power)), bracket ** (side * int(power))]
        scale, rest = _with_roots_merged(Mul(*parts)).as_coeff_Mul()
        return product(coefficient * scale, rest)

    def _without_roots(self, factor: Polynomial) -> tuple[Expr, Polynomial]:
        """Draws out a member's length l from a sum in which it also stands as l² = a² + h²."""
        field = self.field
        drawn = S.One
        for root in self._symbolic_roots(factor) if len(factor) > 1 else ():
            radicand = field.lifted(field.radicands[root][1].numerator)
            while not (divided := divmod(field.remainder(factor * field.lifted(field(root).numerator)), radicand))[1]:
                drawn, factor = drawn * root, divided[0]
        return drawn, factor

    def _bracket(self, factor: Polynomial, point: Mapping[Symbol, Expr]) -> Expr:
        """An irreducible factor, with its terms collected by root where that is shorter."""
        field = self.field
        plain = field.to_sympy(factor)
        roots = self._symbolic_roots(factor)
        if len(factor) == 1 or not (roots or plain.free_symbols):
            return plain
        if not roots:
            return _with_angles_combined(self._with_numbers_collected(factor, plain, point))
        collected = Add(
            *(root * self._factored(field.whole(part), point) for root, part in field.grouped(factor, roots))
        )
        return min(collected, plain, key=length)

    def _with_numbers_collected(self, factor: Polynomial, plain: Expr, point: Mapping[Symbol, Expr]) -> Expr:
        """3a + √2a + b is (3 + √2)a + b, and a − a cos²α + b is a sin²α + b."""
        field = self.field
        sizes = [g for g in field.generators_of(factor) if g.free_symbols and (g.func not in (sin, cos) or g.has(X))]
        groups = list(field.grouped(factor, sizes))
        if len(groups) in (1, len(factor)):
            return plain
        collected = Add(*(term * self._factored(field.whole(number), point) for term, number in groups))
        return min(collected, plain, key=length)

    def _symbolic_roots(self, polynomial: Polynomial) -> list[Expr]:
        return [root for root in self.field.square_roots(polynomial) if root.is_Pow and root.free_symbols]

    def _rationalised(self, value: Exact) -> Exact:
        """Numerical surds leave the denominator; other roots do so only where a common factor then cancels."""
        field = self.field
        roots = self.field.square_roots(value.denominator)
        if not roots or len(roots) > _MOST_SURDS_RATIONALISED or len(value.denominator) > _MOST_TERMS_RATIONALISED:
            return value
        factors = [factor for factor, _ in value.denominator.factor()[1]]
        numerical = [f for f in factors if all(g.is_Pow and g.is_number for g in field.generators_of(f))]
        modest = self._times_conjugates(value, prod(numerical, start=value.denominator.context().constant(1)))
        thorough = self._times_conjugates(modest, modest.denominator)
        grows = thorough.denominator.total_degree() > modest.denominator.total_degree()
        if thorough.size >= modest.size or (grows and self._symbolic_roots(modest.denominator)):
            return modest
        return modest if self._has_poles(thorough) and not self._has_poles(modest) else thorough

    def _has_poles(self, value: Exact) -> bool:
        """A conjugate may be zero where the answer is finite: √a − √b, for a symmetrical frame."""
        return self.field.signs.sign(self.field.to_sympy(value.denominator)) is None

    def _times_conjugates(self, value: Exact, factor: Polynomial) -> Exact:
        field = self.field
        numerator, denominator, factor = map(field.lifted, (value.numerator, value.denominator, factor))
        for root in reversed(self.field.square_roots(factor)):
            arguments = list(field.context.gens())
            arguments[field.position(root)] *= -1
            conjugate = factor.compose(*arguments)
            if conjugate != factor and not field.vanishes(conjugate, generic=False):
                numerator, denominator, factor = (
                    field.remainder(p * conjugate) for p in (numerator, denominator, factor)
                )
        return field.whole(numerator) / field.whole(denominator)


def length(expression: Expr) -> int:
    """Roughly how many symbols and numbers are written."""
    if expression.is_Pow and expression.exp.is_Rational:
        return length(expression.base)
    parts = expression.args[1:] if expression.is_Mul and expression.args[0] == -1 else expression.args
    return sum(map(length, parts)) if parts else 1


def _is_root_of_sum(part: Expr) -> bool:
    return bool(part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer and part.base.has(Add))


def _with_roots_merged(expression: Expr) -> Expr:
    """√(L − a)·√(L + a) is √(L² − a²)."""
    roots = [part for part in Mul.make_args(expression) if part.is_Pow and part.exp == S.Half and part.base.is_Add]
    merged = Mul(*(root.base for root in roots)).expand()
    return expression / Mul(*roots) * merged**S.Half if len(roots) > 1 and len(merged.args) <= 2 else expression


@lru_cache(maxsize=1024)
def _with_angles_combined(total: Expr) -> Expr:
    """1 − cos²α is sin²α, and sin α cos β − cos α sin β is sin(α − β), where that is shorter."""
    cosines = [cosine for cosine in total.atoms(cos) if not cosine.has(X)]
    if not cosines or length(total) > _MOST_TERMS_RATIONALISED:
        return total
    in_sines = [total.subs(cosine**2, 1 - sin(cosine.args[0]) ** 2).expand() for cosine in sorted(cosines, key=str)]
    forms = [total, *map(factor_terms, in_sines)]
    return min([*forms, *(map(TR10i, forms) if len(cosines) > 1 else ())], key=length)


def _binomials_whole(factors: list[tuple[Polynomial, int]]) -> list[tuple[Polynomial, int]]:
    """a³ + h³ is shorter than its factors."""
    for first, second in combinations(factors if len(factors) < 8 else (), 2):
        if (
            first[1] == second[1]
            and 2 <= len(first[0]) <= 3
            and 2 <= len(second[0]) <= 3
            and len(first[0] * second[0]) == 2
        ):
            rest = [factor for factor in factors if factor is not first and factor is not second]
            return _binomials_whole([*rest, (first[0] * second[0], first[1])])
    return factors


def _tidy_decimals(expression: Expr) -> Expr:
    """With a numerical root in it, all the numbers of a term merge into one."""
    merged = nfloat(expression.expand(), 20).expand()
    merged = merged.xreplace({number: Float(number, 15) for number in merged.atoms(Float)})
    return factor_terms(merged) if merged.is_Add else merged
