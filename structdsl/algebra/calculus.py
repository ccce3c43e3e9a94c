"""Values, derivatives and integrals of exact functions of the distance `X`."""

from __future__ import annotations

from functools import lru_cache

from sympy import Add, Expr, Integral, Limit, Mul, Piecewise, S, apart, cos, cosh, exp, integrate, limit, log, sin, sinh
from sympy.simplify.fu import TR8

from structdsl.algebra.field import Exact, Polynomial
from structdsl.model.geometry import X

_INTEGRALS = {sin: lambda a: -cos(a), cos: sin, exp: exp, sinh: cosh, cosh: sinh}
_BOUNDLESS = (S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN)


class NoAntiderivative(ArithmeticError):
    """The integral has no closed form that we can find."""


class Divergent(NoAntiderivative, ZeroDivisionError):
    """A function, or an integral, is infinite at the end of its range."""


def varies(function: Exact) -> bool:
    return bool(function.varying)


def is_polynomial(function: Exact) -> bool:
    field = function.field
    return field.varying_in(function.numerator) <= {X} and not field.varying_in(function.denominator)


def value_at(function: Exact, position: Exact) -> Exact:
    """Where the formula has no value, as with x log x at 0, its limit from within the member."""
    try:
        return _put_into(function, position)
    except ZeroDivisionError:
        value = limit(function.expression, X, position.expression, "-" if position else "+")
    if value.has(*_BOUNDLESS, Limit):
        raise Divergent(function.expression)
    return function.field(value)


def _put_into(function: Exact, position: Exact) -> Exact:
    field = function.field
    varying = function.varying
    if not varying:
        return function
    if varying == {X} and position.denominator.is_one():
        above, below = (_put_in(position, part) for part in (function.numerator, function.denominator))
        return field.whole(above) / field.whole(below)
    place = {X: position.expression}
    if any(generator.xreplace(place).has(*_BOUNDLESS) for generator in varying):
        raise ZeroDivisionError
    numerator, denominator = (
        field.sum(field(term.xreplace(place)) * field.whole(factor) for term, factor in field.grouped(part, varying))
        for part in (function.numerator, function.denominator)
    )
    return numerator / denominator


def derivative(function: Exact) -> Exact:
    field = function.field
    if not varies(function):
        return field.zero
    if is_polynomial(function):
        return field.whole(field.lifted(function.numerator).derivative(field.position(X))) / field.whole(
            function.denominator
        )
    return field(function.expression.diff(X)).reduced()


def antiderivative(function: Exact) -> Exact:
    field = function.field
    field(X)
    if is_polynomial(function):
        return field.whole(field.lifted(function.numerator).integral(field.position(X))) / field.whole(
            function.denominator
        )
    scale, factors = function.denominator.factor()
    below, constant = S.One, field.whole(field.context.constant(scale))
    for factor, power in factors:
        if varies(field.whole(factor)):
            below *= field.to_sympy(factor) ** int(power)
        else:
            constant *= field.whole(factor) ** int(power)
    terms = field.grouped(function.numerator, function.varying)
    return field.sum(field(_term_integral(term / below)) * field.whole(factor) for term, factor in terms) / constant


def integral(function: Exact, start: Exact, end: Exact) -> Exact:
    if function.numerator.is_zero():
        return function
    field, primitive = function.field, antiderivative(function)
    if is_polynomial(primitive) and start.denominator.is_one() and end.denominator.is_one():
        rise = _put_in(end, primitive.numerator) - _put_in(start, primitive.numerator)
        return (field.whole(rise) / field.whole(primitive.denominator)).reduced()
    return (value_at(primitive, end) - value_at(primitive, start)).reduced()


def _put_in(position: Exact, polynomial: Polynomial) -> Polynomial:
    """For a position with no denominator."""
    field = position.field
    polynomial, place = field.lifted(polynomial), field.position(X)
    if polynomial.degrees()[place] <= 0:
        return polynomial
    if position.is_plainly_zero:
        return polynomial.subs({place: 0})
    arguments = list(field.context.gens())
    arguments[place] = field.lifted(position.numerator)
    return polynomial.compose(*arguments)


@lru_cache(maxsize=4096)
def _term_integral(term: Expr) -> Expr:
    parts = Add.make_args(as_single_waves(term))
    found = [_by_parts(part) for part in parts]
    if None not in found:
        return Add(*found)
    try:
        result = integrate(apart(term, X) if term.is_rational_function(X) else term, X, conds="none", meijerg=False)
    except (NotImplementedError, ValueError, TypeError) as error:
        raise NoAntiderivative(term) from error
    if result.has(Integral, Piecewise, S.ImaginaryUnit, S.NaN):
        raise NoAntiderivative(term)
    return result.replace(log, _logarithm_from_start)


def _logarithm_from_start(argument: Expr) -> Expr:
    """A stiffness does not vanish along its member, so dividing by its first value keeps the logarithm real."""
    first = argument.subs(X, 0)
    return log((argument / first).cancel()) if first.is_finite and first != 0 else log(argument)


def as_single_waves(term: Expr) -> Expr:
    """Products of sines and cosines as sums of them."""
    for _ in range(12):
        if (lowered := TR8(term).expand()) == term:
            break
        term = lowered
    return term


def _by_parts(term: Expr) -> Expr | None:
    """The integral of xⁿ times at most one sine, cosine or exponential of a linear argument."""
    constant, rest = term.as_independent(X, as_Add=False)
    base, power = rest.as_base_exp()
    if base == X and power != -1 and not power.has(X):
        return constant * X ** (power + 1) / (power + 1)
    waves = [factor for factor in Mul.make_args(rest) if factor.func in _INTEGRALS]
    polynomial = rest / Mul(*waves)
    if len(waves) > 1 or not polynomial.is_polynomial(X):
        return None
    if not waves:
        return constant * polynomial.as_poly(X).integrate().as_expr()
    wave, rate, total = waves[0], waves[0].args[0].diff(X), S.Zero
    if rate.has(X):
        return None
    while polynomial != 0:
        scale, wave = wave.as_independent(X, as_Add=False)
        wave = scale * _INTEGRALS[wave.func](wave.args[0]) / rate
        total += polynomial * wave
        polynomial = -polynomial.diff(X)
    return constant * total
