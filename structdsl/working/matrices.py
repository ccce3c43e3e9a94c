"""A matrix as it is printed, with its common factor outside."""

from __future__ import annotations

from collections import Counter

from sympy import Add, Expr, Mul, Rational, S, gcd_list

from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import Factors


def with_common_factor(matrix: Expr, tidy: Tidier) -> Expr:
    """Each symbol that multiplies every entry comes out, to its commonest power."""
    entries = [entry for entry in matrix if entry != 0]
    if len(matrix) == 1 or not entries:
        return matrix
    powers = [entry.as_powers_dict() for entry in entries]
    shared = [
        base for base in powers[0] if (base.is_Add or not base.is_number) and all(base in entry for entry in powers)
    ]
    factor = Mul(*(base ** Counter(entry[base] for entry in powers).most_common(1)[0][0] for base in shared))
    numbers = [entry.as_coeff_Mul()[0] for entry in entries]
    number = gcd_list(numbers) if all(isinstance(n, Rational) for n in numbers) else S.One
    factor *= Rational(1, number.q) if number.q < 100 and factor != 1 else 1
    return matrix if factor == 1 else Factors(factor, matrix.applyfunc(lambda entry: _divided(entry, factor, tidy)))


def _divided(entry: Expr, factor: Expr, tidy: Tidier) -> Expr:
    """A bracket that the solver built on purpose, such as 7 + s(1 − c²), stays unless a shorter form is found."""
    tidied, plain = tidy.of(entry / factor), entry / factor
    is_nested = any(part.is_Add and len(part.atoms(Add)) > 1 for part in Mul.make_args(plain))
    return plain if is_nested and length(plain) <= length(tidied) else tidied
