"""Short fractions on one line, as they are written within a sentence: 3wL/8."""

from __future__ import annotations

import re
from dataclasses import replace

from structdsl.render.printer.boxes import Box, Brackets, Form, Fraction, Name, Number, Power, Sum, is_tall, walk

_MOST_PARTS = 18
# A slash is safe only where nothing multiplies the fraction: between relations and commas.
_RELATIONS = re.compile(r"@(\s*([=<>,]|\\le|\\ge|\\approx|\\to)\s*(@|\d+))*")


def slashed(box: Box) -> Box:
    if isinstance(box, Sum):
        return Sum(tuple((negative, slashed(term)) for negative, term in box.terms))
    if isinstance(box, Form) and _RELATIONS.fullmatch(box.latex):
        return replace(box, slots=tuple(map(slashed, box.slots)))
    if not isinstance(box, Fraction) or any(map(is_tall, box.parts)) or sum(1 for _ in walk(box)) > _MOST_PARTS:
        return box
    above, below = box.parts
    is_single = isinstance(below, Name | Power) or (isinstance(below, Number) and not below.exponent)
    return Form(
        "@/@", "@/@", (Brackets(above) if isinstance(above, Sum) else above, below if is_single else Brackets(below))
    )
