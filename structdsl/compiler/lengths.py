"""The length of a vector, in the form that a person would write."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Add, Expr, Mul, S, cos, factor, pi, sin, sqrt, tan, trigsimp

from structdsl.compiler.knowledge import Knowledge
from structdsl.compiler.vectors import dot
from structdsl.errors import Span
from structdsl.model.geometry import Vector

Evident = Callable[[Expr], int | None]
"""The sign that the drawing evidently gives a factor of a vector, where the assumptions leave it open."""

_POSITIVE_BELOW = {sin: pi, cos: pi / 2, tan: pi / 2}


def length_of(vector: Vector, knowledge: Knowledge, span: Span, evident: Evident = lambda _: None) -> Expr:
    components = [component for component in vector if not knowledge.is_zero(component)]
    if len(components) <= 1:
        return _magnitude(components[0], knowledge, span, evident) if components else S.Zero
    square = dot(vector, vector)
    if square.has(sin, cos, tan):
        square = trigsimp(square.expand())
    if square.is_number:
        return sqrt(square.expand())
    outside, inside = S.One, S.One
    for part in Mul.make_args(factor(square)):
        base, exponent = part.as_base_exp()
        if exponent.is_even:
            outside *= _magnitude(base, knowledge, span, evident) ** (exponent / 2)
        elif part.is_number:
            outside *= sqrt(part)
        else:
            inside *= part
    # √(h² + (L − a)²) reads better than the same multiplied out.
    squares = Add(*(factor(component / outside) ** 2 for component in components))
    return outside * sqrt(min(inside, squares, key=lambda form: form.count_ops()))


def _magnitude(value: Expr, knowledge: Knowledge, span: Span, evident: Evident) -> Expr:
    sign = 1 if value.is_positive else -1 if value.is_negative else knowledge.signs.sign(value)
    if sign is None:
        # A length such as R sin α is drawn for an angle that makes it positive.
        for ratio in sorted(value.atoms(sin, cos, tan), key=str):
            if knowledge.signs.sign(ratio) is None and knowledge.signs.sign(ratio.args[0]) == 1:
                knowledge.take_as_positive(_POSITIVE_BELOW[ratio.func] - ratio.args[0])
        sign = knowledge.signs.sign(value)
    if sign is None and (sign := evident(value)):
        knowledge.assume(sign * value)
    if sign == 0:
        knowledge.coincide(value, S.Zero, span)
    return (sign or knowledge.signs.compare(value, S.Zero, span)) * value
