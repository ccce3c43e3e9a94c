"""A wide formula as short pieces of LaTeX, between any two of which a line may break."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from structdsl.render.printer import boxes, plain
from structdsl.render.printer import spell_latex as latex
from structdsl.render.printer.boxes import Box, Fraction
from structdsl.render.printer.products import multiplied

_SHORT = 24
"""The width, in characters, of a piece that is never worth breaking."""


def broken(box: Box, is_whole: bool = False) -> list[str]:
    """The whole formula is opened up however short it is; a part of it only if it is wide."""
    if type(box) not in _RULES or not (is_whole or _is_wide(box)):
        return [latex.spell(box)]
    return _RULES[type(box)](box)


def _is_wide(box: Box) -> bool:
    if isinstance(box, Fraction):
        return any(map(_is_wide, box.parts))
    return len(plain.spell(box)) > _SHORT


def _between(before: str, pieces: list[str], after: str = "") -> list[str]:
    pieces = [before + pieces[0], *pieces[1:]]
    return [*pieces[:-1], pieces[-1] + after]


def _marked(marks: list[str], box: Box) -> list[str]:
    is_whole = len(box.parts) == 1
    parts = zip(marks, box.parts, strict=True)
    return [piece for mark, part in parts for piece in _between(mark, broken(part, is_whole))]


def _product(product: boxes.Product) -> list[str]:
    """A short factor stays with the bracket that follows it."""
    pieces: list[str] = []
    may_break = True
    for mark, factor in zip(latex.joins(product), product.factors, strict=True):
        more = _between(mark, broken(factor))
        pieces += more if may_break else _between(f"{pieces.pop()} ", more)
        may_break = any(boxes.has_terms(part) or isinstance(part, boxes.Quantity) for part in boxes.walk(factor))
    return pieces


def _bracketed(body: Box, after: str = "") -> list[str]:
    is_innermost = not any(isinstance(part, boxes.Brackets) and _is_wide(part) for part in boxes.walk(body))
    left, right = "[]" if is_innermost else (r"\{", r"\}")
    return _between(rf"\Bigl{left} ", broken(body, is_whole=True), rf" \Bigr{right}{after}")


def _fraction(fraction: Fraction) -> list[str]:
    """The short factors stay as a fraction in front; the sums follow it."""
    above, below = (list(part.factors) if isinstance(part, boxes.Product) else [part] for part in fraction.parts)
    long_above = [box for box in above if any(map(boxes.has_terms, boxes.walk(box)))]
    long_below = [box for box in below if _is_wide(box)]
    if _is_wide(fraction.denominator):
        long_below = [box for box in below if any(map(boxes.has_terms, boxes.walk(box)))]
    if not long_above and not long_below:
        return [latex.spell(fraction)]
    top = multiplied([(box, False) for box in above if box not in long_above])
    bottom = multiplied([(box, False) for box in below if box not in long_below])
    front = top if bottom == boxes.ONE else Fraction(top, bottom)
    factors = long_above if front == boxes.ONE and long_above else [front, *long_above]
    pieces = _opened(factors)
    if long_below:
        divisor = multiplied([(box, False) for box in long_below])
        pieces += _between(r"\Big/ ", _bracketed(divisor.body if isinstance(divisor, boxes.Brackets) else divisor))
    return pieces


def _opened(factors: list[Box]) -> list[str]:
    closed = [boxes.Brackets(box) if isinstance(box, boxes.Sum) else box for box in factors]
    return broken(multiplied([(box, False) for box in closed]), is_whole=True)


def _power(power: boxes.Power) -> list[str]:
    if isinstance(power.body, boxes.Brackets):
        return _bracketed(power.body.body, latex.exponent(power.exponent))
    return [latex.spell(power)]


def _operator(operator: boxes.Operator) -> list[str]:
    tail = rf" \, {latex.spell(operator.tail)}" if operator.tail else ""
    return _between(f"{latex.spell(operator.head)} ", broken(operator.body), tail)


_RULES: dict[type, Callable[[Any], list[str]]] = {
    boxes.Sum: lambda box: _marked(latex.signs(box), box),
    boxes.Product: _product,
    boxes.Fraction: _fraction,
    boxes.Power: _power,
    boxes.Radical: lambda box: _bracketed(box.body, "^{1/2}"),
    boxes.Brackets: lambda box: _bracketed(box.body),
    boxes.Bars: lambda box: _between(r"\Bigl| ", broken(box.body, is_whole=True), r" \Bigr|"),
    boxes.Quantity: lambda box: _between("", broken(box.body, is_whole=True), latex.unit(box.unit)),
    boxes.Operator: _operator,
}
