"""Reduces a determinant in sines and cosines to the factors that a textbook prints.

Modulo sin² + cos² = 1 factors are not unique, so the determinant is factored as a form in the half angles.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import prod

from sympy import Add, Dummy, Expr, Poly, S, Symbol, cos, cosh, expand, sin, sinh, tan, tanh

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.tidy import Tidier, length

Sides = tuple[Expr, Expr]


@dataclass(frozen=True)
class Angle:
    """Symbols stand for its sine and cosine, and for those of its half. `sign` is −1 if they are hyperbolic."""

    value: Expr
    sign: int = 1
    whole: tuple[Symbol, Symbol] = field(default_factory=lambda: (Dummy("S"), Dummy("C")))
    half: tuple[Symbol, Symbol] = field(default_factory=lambda: (Dummy("s"), Dummy("c")))

    def pairs(self) -> Iterator[tuple[Symbol, Symbol, Expr]]:
        yield *self.whole, self.value
        yield *self.half, self.value / 2

    @property
    def functions(self) -> dict[Expr, Expr]:
        kinds = (sin, cos) if self.sign > 0 else (sinh, cosh)
        return {symbol: kind(angle) for *pair, angle in self.pairs() for symbol, kind in zip(pair, kinds, strict=True)}


@dataclass(frozen=True)
class Factor:
    """`expression` = 0 has no pole. `short` is the same equation in tangents, or else with its sides apart."""

    expression: Expr
    short: Sides


def with_functions(expression: Expr, angles: Sequence[Angle]) -> Expr:
    return expression.xreplace({symbol: call for angle in angles for symbol, call in angle.functions.items()})


def factors_of(determinant: Exact, angles: Sequence[Angle]) -> list[Factor]:
    """Each once, and without those that are plainly never zero."""
    numbers = determinant.field
    form = numbers.whole(determinant.numerator)
    for angle in angles:
        form = _in_half_angle(form, angle)
    parts = [numbers.to_sympy(part) for part, _ in form.numerator.factor()[1]]
    for angle in angles:
        parts = _paired(parts, angle)
    for angle in angles:
        parts = [_in_whole_angle(part, angle) for part in parts]
    return [_written(part, angles, Tidier(numbers)) for part in parts if _can_vanish(part, angles)]


def _in_half_angle(form: Exact, angle: Angle) -> Exact:
    numbers, (s, c) = form.field, angle.half
    present = [symbol for symbol in angle.whole if symbol in form.generators]
    if not present:
        return form
    terms = [(Poly(term, *angle.whole).monoms()[0], part) for term, part in numbers.grouped(form.numerator, present)]
    degree = max(sum(powers) for powers, _ in terms)
    sine, cosine, one = map(numbers, (2 * s * c, c**2 - angle.sign * s**2, c**2 + angle.sign * s**2))
    return numbers.sum(sine**i * cosine**j * one ** (degree - i - j) * numbers.whole(part) for (i, j), part in terms)


def _paired(parts: list[Expr], angle: Angle) -> list[Expr]:
    """sin θ and cos θ each fall into two factors in the half angle, which are put together again."""
    s, c = angle.half
    for pair in ((s, c), (c - s, c + s)):
        found = [part for part in parts if part in pair or -part in pair]
        if len(found) == 2:
            parts = [expand(prod(pair)), *(part for part in parts if part not in found)]
    return parts


def _in_whole_angle(part: Expr, angle: Angle) -> Expr:
    (sine, cosine), sign = angle.whole, angle.sign
    form = Poly(part, *angle.half)
    if not part.has(*angle.half) or form.total_degree() % 2:
        return part
    squares = sign * (1 - cosine) / 2, (1 + cosine) / 2
    terms = (k * (sine / 2) ** (i % 2) * squares[0] ** (i // 2) * squares[1] ** (j // 2) for (i, j), k in form.terms())
    plain = Poly(expand(Add(*terms)), sine, cosine)
    degree, choices = plain.total_degree(), [plain.as_expr()]
    if all((degree - sum(powers)) % 2 == 0 for powers in plain.monoms()):
        one = cosine**2 + sign * sine**2
        even = (k * sine**i * cosine**j * one ** ((degree - i - j) // 2) for (i, j), k in plain.terms())
        choices.insert(0, expand(Add(*even)))
    return min(choices, key=length).as_content_primitive()[1]


def _can_vanish(part: Expr, angles: Sequence[Angle]) -> bool:
    waves = [symbol for angle in angles if angle.sign > 0 for symbol in (*angle.whole, *angle.half)]
    return bool(part.has(*waves)) or len({term.could_extract_minus_sign() for term in Add.make_args(part)}) > 1


def _written(part: Expr, angles: Sequence[Angle], tidy: Tidier) -> Factor:
    symbols = [symbol for angle in angles for symbol in angle.functions if part.has(symbol)]
    terms = _collected(part, symbols, tidy)
    tangents: dict[Expr, Expr] = {}
    for angle in angles:
        for sine, cosine, value in angle.pairs():
            if part.has(sine) and part.has(cosine) and Poly(part, sine, cosine).is_homogeneous:
                tangents |= {sine: (tan if angle.sign > 0 else tanh)(value), cosine: S.One}
    if set(symbols) == tangents.keys():
        short = _sides([(term.xreplace(tangents), size) for term, size in terms], tidy)
    else:
        short = _sides(terms, tidy)
    left, right = (with_functions(side, angles) for side in short)
    return Factor(with_functions(Add(*(term * size for term, size in terms)), angles), (left, right))


def _collected(part: Expr, symbols: Sequence[Expr], tidy: Tidier) -> list[tuple[Expr, Expr]]:
    """Each product of sines and cosines with its coefficient, the first of which is positive."""
    numbers: Field = tidy.field
    if not symbols:
        return [(S.One, term) for term in Add.make_args(part)]
    groups = sorted(numbers.grouped(numbers(part).numerator, symbols), key=lambda group: str(group[0]), reverse=True)
    terms = [(term, tidy(numbers.whole(size))) for term, size in groups]
    if len(terms) == 1:
        return [(terms[0][0], S.One)]
    return [(term, tidy.of(-size)) for term, size in terms] if _is_negative(terms[0][1]) else terms


def _sides(terms: list[tuple[Expr, Expr]], tidy: Tidier) -> Sides:
    if len(terms) == 2 and sum(term == 1 for term, _ in terms) == 1:
        (term, size), (_, rest) = sorted(terms, key=lambda pair: pair[0] == 1)
        other = tidy.of(-rest / size)
        is_clumsy = other.as_coeff_Mul()[0].is_negative and not other.as_numer_denom()[1].has(Add)
        return term, expand(other) if is_clumsy else other
    left = Add(*(term * size for term, size in terms if not _is_negative(size)))
    return left, Add(*(term * tidy.of(-size) for term, size in terms if _is_negative(size)))


def _is_negative(size: Expr) -> bool:
    return all(term.as_coeff_Mul()[0].is_negative for term in Add.make_args(size))
