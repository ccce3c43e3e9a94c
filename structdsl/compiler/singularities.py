"""Keeps the values of a problem finite and real."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, Pow, Rational, acos, asin, cos, log, tan

from structdsl.compiler.knowledge import Knowledge
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X

_STEPS = 12
_UNREAL = "is not a real number"
_INFINITE = "has no finite value"


def take_as_real(knowledge: Knowledge, value: Expr, span: Span) -> None:
    """Whoever writes a coordinate as sqrt(L^2 - a^2) means that a < L."""
    for inner, fault in _conditions(value):
        is_open = inner.free_symbols and not inner.has(X) and all(each.is_positive for each in inner.free_symbols)
        if fault == _UNREAL and is_open and knowledge.take_as_positive(inner) < 0:
            raise InputError.at(span, f"this {_UNREAL}", "check the signs within it against the `assume` lines")


def require_regular(
    knowledge: Knowledge,
    value: Expr,
    ends: tuple[Expr, Expr],
    span: Span,
    subject: str,
    *,
    at_ends: bool = True,
    derivatives: int = 0,
) -> None:
    """Judged by the signs at evenly spaced points. A sign that depends on the symbols is let pass.

    That many of its `derivatives` must be finite too.
    """
    steps = range(_STEPS + 1) if at_ends else range(1, _STEPS)
    for inner, fault in _conditions(value, derivatives):
        if not inner.has(X):
            continue
        points = (ends[0] + (ends[1] - ends[0]) * Rational(step, _STEPS) for step in steps)
        signs = {knowledge.signs.sign(inner.xreplace({X: point})) for point in points}
        if (-1 in signs) if fault == _UNREAL else (0 in signs or signs >= {-1, 1}):
            hint = "check the formula from end to end; `x` is measured from the first node of the chain"
            raise InputError.at(span, f"{subject} {fault} at some `x` where it applies", hint)


def _conditions(value: Expr, derivatives: int = 0) -> Iterator[tuple[Expr, str]]:
    """What must not vanish, and what must not be negative. The innermost come first, so each can be evaluated."""
    for argument in value.args:
        yield from _conditions(argument, derivatives)
    inner = value.args[0] if value.args else value
    if isinstance(value, log) or (isinstance(value, Pow) and not value.exp.is_integer):
        yield inner, _UNREAL
    if isinstance(value, log) or (isinstance(value, Pow) and value.exp.is_negative):
        yield inner, _INFINITE
    elif isinstance(value, Pow) and value.exp.is_Rational and value.exp.q > 1 and value.exp < derivatives:
        yield inner, f"has no finite {'slope' if value.exp < 1 else 'curvature'}"
    if isinstance(value, tan):
        yield cos(inner), _INFINITE
    if isinstance(value, asin | acos):
        yield 1 - inner**2, _UNREAL
