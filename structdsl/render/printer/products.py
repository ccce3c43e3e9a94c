"""Where a product or a power needs brackets and multiplication signs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from structdsl.render.printer import boxes
from structdsl.render.printer.boxes import Box, Brackets, Call, Fraction, Join, Number, Operator, Power, Product
from structdsl.render.printer.names import is_one_letter

Factor = tuple[Box, bool]
"""A factor, and whether it is to be seen apart from its neighbours, as a value that was put in is."""


def multiplied(factors: Sequence[Factor]) -> Box:
    if len(factors) < 2:
        return factors[0][0] if factors else boxes.ONE
    last = len(factors) - 1
    closed = [(_closed(box, index == last), apart) for index, (box, apart) in enumerate(factors)]
    joins = tuple(_join(left, right, first or second) for (left, first), (right, second) in pairwise(closed))
    return Product(tuple(box for box, _ in closed), joins)


def raised(base: Box, exponent: Box) -> Box:
    if isinstance(base, Call) and base.exponent is None and isinstance(exponent, Number):
        return Call(base.body, base.function, exponent)
    return Power(base if _takes_exponent(base) else Brackets(base), exponent)


def _takes_exponent(base: Box) -> bool:
    if isinstance(base, boxes.Name):
        return is_one_letter(base.name) and "'" not in base.name
    if isinstance(base, Number):
        return not base.exponent
    if isinstance(base, boxes.Form):
        stem = base.latex.split("_")[0]
        return not base.slots and not set("^'") & set(base.latex) and (len(stem) == 1 or _is_command(stem))
    return isinstance(base, Brackets | boxes.Bars | boxes.Grid)


def _is_command(latex: str) -> bool:
    return latex.startswith("\\") and latex[1:].isalpha()


def _closed(box: Box, is_last: bool) -> Box:
    runs_on = isinstance(_end(box), Operator) and not is_last
    return Brackets(box) if runs_on or isinstance(box, boxes.Sum | boxes.Quantity) else box


def _start(box: Box) -> Box:
    return _start(box.parts[0]) if isinstance(box, Product | Power) else box


def _end(box: Box) -> Box:
    return _end(box.factors[-1]) if isinstance(box, Product) else box


def _join(left: Box, right: Box, apart: bool) -> Join:
    end, start = _end(left), _start(right)
    if isinstance(start, Number) or (apart and boxes.is_numeric(end) and boxes.is_numeric(right)):
        return Join.CROSS
    if isinstance(start, Fraction):
        return Join.CROSS if boxes.is_numeric(end) or boxes.is_numeric(start) else Join.DOT
    if isinstance(start, Operator | boxes.Grid | Call):
        return Join.TOUCH
    if isinstance(end, Call):
        return Join.DOT
    if not apart or isinstance(left, Number | Fraction):
        return Join.TOUCH
    if isinstance(start, Brackets):
        return Join.DOT if isinstance(left, Product) and isinstance(end, Brackets) else Join.TOUCH
    repeats = any(isinstance(part, boxes.Name) and part in boxes.walk(left) for part in boxes.walk(right))
    return Join.DOT if repeats or isinstance(right, Product) else Join.TOUCH
