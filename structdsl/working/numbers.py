"""Puts the given values into a structure's working from the point where its formulas grow too long to be of use."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, Integral, Piecewise

from structdsl.algebra.field import Field
from structdsl.algebra.groups import printed_parts, replaced
from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import PutIn, Rounded, Written, meaning
from structdsl.model.rewriting import expressions_in, rewritten
from structdsl.working.document import Answers, Block, Equation, Equations, Figures, Paragraph
from structdsl.working.writer import Writer

_TOO_LONG = 24
_LONG = 8


def put_in_where_long(writer: Writer, first: int) -> None:
    """In the blocks from index `first` on."""
    values, problem = writer.signs.values, writer.problem
    unknown = problem.roles.keys() - values.keys()
    tidy = Tidier(Field(writer.signs))

    def is_plain(part: Expr) -> bool:
        return not part.has(Written, Integral, Piecewise) and part.has(*values) and not part.free_symbols & unknown

    def as_number(part: Expr) -> Expr | None:
        is_long = length(part) > _LONG and is_plain(part)
        return Rounded.of(tidy.in_powers(tidy.field(part.xreplace(values)))) if is_long else None

    def is_too_long(block: Block) -> bool:
        parts = printed_parts(expressions_in(block)) if isinstance(block, Equations) else ()
        return any(length(part) > _TOO_LONG and _has_long_denominator(part) and is_plain(part) for part in parts)

    blocks = writer.blocks
    start = next(
        (i for i in range(first, len(blocks)) if values and problem.structure and is_too_long(blocks[i])), None
    )
    if start is None:
        return
    for index in (i for i in range(start, len(blocks)) if not isinstance(blocks[i], Figures)):
        block = blocks[index]
        if isinstance(block, Answers):
            blocks[index] = replace(block, rows=tuple(_without_long_formula(row) for row in block.rows))
        else:
            blocks[index] = rewritten(block, lambda expression: replaced(expression, as_number))
    blocks.insert(
        start - isinstance(blocks[start - 1], Paragraph),
        Paragraph(("From here on, the given values are put into the longer formulas.",)),
    )


def _has_long_denominator(part: Expr) -> bool:
    return any(p.is_Pow and p.exp.is_negative and p.base.is_Add and len(p.base.args) > 2 for p in printed_parts([part]))


def _without_long_formula(row: Equation) -> Equation:
    name, *forms = row.sides
    if len(forms) < 2 or length(meaning(forms[0])) <= _LONG:
        return row
    return replace(row, sides=(name, *(form for form in forms[1:] if not isinstance(form, PutIn))))
