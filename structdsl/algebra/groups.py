"""Rewrites a sum in terms of one ratio of its symbols: 6·EI_b·h + EI_c·L is EI_c·L·(6ρ + 1)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from sympy import Add, Basic, Derivative, Expr, Limit, Mul, S, default_sort_key

from structdsl.algebra.tidy import product
from structdsl.algebra.written import Named, Written
from structdsl.model.geometry import X


def ratio_of(total: Expr) -> Expr | None:
    """The ratio of three or more symbols in which the sum is a polynomial, if there is one."""
    terms = _monomials(total)
    if terms is None:
        return None
    steps = [step for term in terms[1:] if (step := term / terms[0]) != 1]
    ratio = min(steps, key=lambda step: sum(map(abs, step.as_powers_dict().values())), default=S.One)
    if len(ratio.free_symbols) < 3 or any(_power(step, ratio) is None for step in steps):
        return None
    # Of a ratio and its inverse, the one with its first symbol above the line.
    return ratio if ratio.as_powers_dict()[min(ratio.free_symbols, key=default_sort_key)] > 0 else 1 / ratio


def in_terms_of_ratio(total: Expr, ratio: Expr, name: Expr) -> Expr | None:
    terms = _monomials(total) if total.is_Add else None
    powers = [_power(term / terms[0], ratio) for term in terms] if terms else [None]
    if terms is None or None in powers or not any(powers):
        return None
    least = min(power for power in powers if power is not None)
    parts = (
        whole / term * name ** (power - least) for whole, term, power in zip(total.args, terms, powers, strict=True)
    )
    content, bracket = Add(*parts).primitive()
    return product(content, terms[0] * ratio**least * bracket)


def replaced(expression: Basic, change: Callable[[Expr], Expr | None]) -> Basic:
    """With each part replaced for which `change` has something, from the outside in.

    Names keep their values, and a limit or a derivative must go on showing its variable.
    """
    if isinstance(expression, Named | Limit | Derivative) or not expression.args:
        return expression
    if expression.is_Matrix:
        return expression.applyfunc(lambda entry: replaced(entry, change))
    if isinstance(expression, Expr) and not isinstance(expression, Written) and (new := change(expression)) is not None:
        return new
    parts = [replaced(part, change) for part in expression.args]
    if all(new is old for new, old in zip(parts, expression.args, strict=True)):
        return expression
    if expression.is_Mul:
        number, rest = Mul(*(part for part in parts if not part.is_Rational)).as_coeff_Mul()
        return product(number * Mul(*(part for part in parts if part.is_Rational)), rest)
    return expression.func(*parts)


def printed_parts(expressions: Iterable[Basic]) -> Iterator[Expr]:
    """Every part that is printed. A name's value is not."""
    waiting = list(expressions)
    while waiting:
        part = waiting.pop()
        if isinstance(part, Expr):
            yield part
        waiting += () if isinstance(part, Named) else part.args


def _monomials(total: Expr) -> list[Expr] | None:
    terms = [term.as_independent(*total.free_symbols, as_Add=False)[1] for term in total.args]
    plain = all(base.is_Symbol or base == 1 for term in terms for base in term.as_powers_dict())
    return terms if plain and total.free_symbols and not total.has(X) else None


def _power(step: Expr, ratio: Expr) -> Expr | None:
    symbol = next(iter(ratio.free_symbols))
    power = S(step.as_powers_dict().get(symbol, 0)) / ratio.as_powers_dict()[symbol]
    return power if power.is_Integer and ratio**power == step else None
