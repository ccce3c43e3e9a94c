"""Real roots of polynomials with symbolic coefficients."""

from __future__ import annotations

from collections.abc import Iterator

import mpmath
from sympy import Expr, Float, Poly, Rational, S, Symbol, nfloat, sqrt

from structdsl.algebra.field import Field
from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier


def real_roots(expression: Expr, variable: Symbol, signs: Signs) -> list[Expr] | None:
    """The roots that are real at the sample point, in rising order there.

    They are closed forms as far as the factors are quadratics in a power of the variable, and otherwise numbers
    times symbols. None if the numerator is no polynomial, or has a root that cannot be written in either way.
    """
    factors = polynomial_factors(expression, variable, signs)
    found = [roots_of_factor(factor, signs) for factor in factors or ()]
    if factors is None or None in found:
        return None
    point = signs.sample(expression.free_symbols)
    every = {root for roots in found for root in roots or ()}
    if expression.has(Float):  # the roots are no more exact than the coefficients
        every = {nfloat(root, 15) if root != 0 else root for root in every}
    return sorted(every, key=lambda root: precise(root, point).real)


def polynomial_factors(expression: Expr, variable: Symbol, signs: Signs) -> list[Poly] | None:
    """The irreducible factors of the numerator that hold the variable; None unless it is a polynomial in it."""
    field = Field(signs)
    numerator = field(expression.xreplace({f: Rational(f) for f in expression.atoms(Float)})).reduced().numerator
    if any(generator != variable and generator.has(variable) for generator in field.generators_of(numerator)):
        return None
    factors = (field.to_sympy(factor) for factor, _ in numerator.factor()[1])
    return [Poly(factor, variable) for factor in factors if factor.has(variable)]


def roots_of_factor(factor: Poly, signs: Signs) -> list[Expr] | None:
    tidy = Tidier(Field(signs))
    point = signs.sample(factor.free_symbols)
    # About its mean root a symmetric quartic is a quadratic in the square.
    mean = tidy.of(-factor.all_coeffs()[1] / (factor.degree() * factor.LC()))
    for centre in (S.Zero,) if factor.degree() % 2 else (S.Zero, mean):
        shifted = (
            Poly(
                [
                    tidy.of(c)
                    for c in Poly(factor.as_expr().subs(factor.gen, factor.gen + centre), factor.gen).all_coeffs()
                ],
                factor.gen,
            )
            if centre
            else factor
        )
        (step,), deflated = shifted.deflate()
        if deflated.degree() <= 2:
            powers = [power for power in _quadratic_roots(deflated, tidy) if _is_real(power, point)]
            return [tidy.of(centre + root) for power in powers for root in _nth_roots(tidy.of(power), step, point)]
    return _scaled_numerical_roots(factor, tidy, point)


def _quadratic_roots(polynomial: Poly, tidy: Tidier) -> list[Expr]:
    if polynomial.degree() == 1:
        return [-polynomial.TC() / polynomial.LC()]
    a, b, c = polynomial.all_coeffs()
    root = _root_with_factors_out(tidy.of(b**2 - 4 * a * c), 2)
    return [(-b - root) / (2 * a), (-b + root) / (2 * a)]


def _root_with_factors_out(radicand: Expr, index: int) -> Expr:
    """One of the roots: a squared bracket comes out as it stands, since both signs are tried."""
    outside = S.One
    for base, power in radicand.as_powers_dict().items():
        if base.is_Add and power.is_Integer and abs(power) >= index:
            outside *= base ** int(power / index)
    return outside * sqrt(radicand / outside**index) if index == 2 else radicand ** Rational(1, index)


def _nth_roots(power: Expr, index: int, point: dict[Symbol, Expr]) -> Iterator[Expr]:
    if index == 1:
        yield power
    elif precise(power, point).real >= 0:
        root = _root_with_factors_out(power, index)
        yield from (root,) if index % 2 else (root, -root)
    elif index % 2:
        yield -((-power) ** Rational(1, index))


def _is_real(value: Expr, point: dict[Symbol, Expr]) -> bool:
    return isinstance(precise(value, point), mpmath.mpf)


def _scaled_numerical_roots(factor: Poly, tidy: Tidier, point: dict[Symbol, Expr]) -> list[Expr] | None:
    """The product of the roots gives their scale, if they are all numbers times one group of symbols."""
    degree = factor.degree()
    group = tidy.of(factor.TC() / factor.LC()).as_independent(*factor.free_symbols, as_Add=False)[1]
    scale = group ** Rational(1, degree)
    numbers = [tidy.of(c / (factor.LC() * scale**k)) for k, c in enumerate(factor.all_coeffs())]
    symbolic = any(number.free_symbols for number in numbers)
    with mpmath.workdps(40):
        coefficients = [precise(c, point) for c in (factor.all_coeffs() if symbolic else numbers)]
        roots = mpmath.polyroots(coefficients, maxsteps=500, extraprec=400)
        real = [root.real for root in roots if abs(root.imag) <= 1e-25 * abs(root)]
        if symbolic:
            return None if real else []
        return [Float(root, 20) * scale for root in real]
