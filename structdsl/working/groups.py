"""Gives a name to a long group of symbols that recurs, and defines it where it first appears."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from sympy import Expr, Symbol, sqrt

from structdsl.algebra.groups import in_terms_of_ratio, printed_parts, ratio_of, replaced
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Equals, Named
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.rewriting import expressions_in, rewritten
from structdsl.working.document import Answers, Block, Equations, Figures, Paragraph, Table
from structdsl.working.numbers import put_in_where_long
from structdsl.working.writer import Writer, equation, joined, text

_RECURRING = 4
_LONG_SUM = 12
_LONG_DENOMINATOR = 7
_INLINE = 14


def name_recurring_groups(writer: Writer, first: int) -> None:
    """In the blocks from index `first` on: members' lengths, then a ratio of symbols, then denominators."""
    put_in_where_long(writer, first)
    blocks = writer.blocks[first:]
    definitions = dict(writer.abbreviations)

    def define(value: Expr, shown: Expr, *choices: str) -> Expr:
        name = Named(value, writer.names.of(("group", value), *choices, *(f"{choices[0]}_{n}" for n in range(2, 30))))
        definitions[name] = shown
        return name

    def apply(change: Callable[[Expr], Expr | None]) -> None:
        blocks[:] = [_changed(block, change) for block in blocks]

    roots = Counter(part.base for part in _parts(blocks) if _is_length(part, writer.problem.roles))
    for radicand in (radicand for radicand, count in roots.most_common(3) if count >= _RECURRING):
        side = define(sqrt(radicand), sqrt(radicand), "L", "s", "d")
        apply(lambda part, r=radicand, s=side: s ** (2 * part.as_base_exp()[1]) if part.as_base_exp()[0] == r else None)  # type: ignore[misc]
    ratios = Counter(
        ratio
        for part in _parts(blocks)
        if part.is_Add and (ratio := ratio_of(part)) is not None
        for _ in range(length(part) // _LONG_SUM)
    )
    for ratio in (ratio for ratio, count in ratios.most_common(1) if count >= _RECURRING):
        symbol = define(ratio, ratio, "rho", "kappa", "beta")
        apply(lambda part, r=ratio, s=symbol: in_terms_of_ratio(part, r, s))  # type: ignore[misc]
    below = Counter(
        p.base
        for p in _parts(blocks)
        if p.is_Pow and p.exp.is_negative and p.base.is_Add and not p.has(X) and not p.is_number
    )
    for total in (
        total for total, count in below.most_common(4) if count >= _RECURRING and length(total) >= _LONG_DENOMINATOR
    ):
        symbol = define(total, total, "D", "Q")
        apply(lambda part, t=total, s=symbol: s if part == t else None)  # type: ignore[misc]
    writer.blocks[first:] = _with_definitions(blocks, definitions, set(writer.abbreviations))


def _is_length(part: Expr, roles: Mapping[Symbol, Role]) -> bool:
    """The root of a sum of lengths squared, or a power of one."""
    is_root = part.is_Pow and part.exp.is_Rational and part.exp.q == 2 and part.base.is_Add and part.free_symbols
    return bool(is_root and not part.has(X) and all(roles.get(symbol) is Role.LENGTH for symbol in part.free_symbols))


def _parts(blocks: Sequence[Block]) -> Iterator[Expr]:
    return printed_parts(e for block in blocks if not isinstance(block, Figures) for e in expressions_in(block))


def _changed(block: Block, change: Callable[[Expr], Expr | None]) -> Block:
    if isinstance(block, Figures):
        drawn = (
            replace(f, drawing=replace(f.drawing, labels=rewritten(f.drawing.labels, lambda e: replaced(e, change))))
            for f in block.items
        )
        return Figures(tuple(drawn))
    return rewritten(block, lambda expression: replaced(expression, change))


def _with_definitions(blocks: Sequence[Block], definitions: dict[Expr, Expr], done: set[Expr]) -> Iterator[Block]:
    """Each not `done` is defined after its first use, and all again under the answers so that those stand alone."""
    for block in blocks:
        yield block
        used = {part for part in _parts([block]) if part in definitions} if definitions else set()
        used |= {name for name in definitions for other in used if definitions[other].has(name)}
        final = isinstance(block, Answers) or (isinstance(block, Table) and block.header[:1] == (("Quantity",),))
        new = [name for name in definitions if name in used and (final or name not in done)]
        done |= used
        if new and all(length(definitions[name]) <= _INLINE for name in new):
            yield Paragraph(text("Here {}.", joined([Equals(name, definitions[name]) for name in new])))
        elif new:
            yield Paragraph(("Here:",))
            yield Equations(tuple(equation(name, definitions[name]) for name in new))
