"""Chooses the values of each variant, and writes them into the text of its problems."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import prod
from random import Random

from structdsl.compiler.problems import compile_problems
from structdsl.errors import START, InputError, NeedsValues, Source, UnknownOrder
from structdsl.model.paper import Variation
from structdsl.model.problem import Problem

_MOST_MISFITS_IN_A_ROW = 1000


@dataclass(frozen=True)
class Variant:
    """Each of `sources` is one problem with its values written in. Its lines keep their numbers, for messages."""

    number: int
    sources: tuple[Source, ...]
    values: str


@dataclass(frozen=True)
class Selection:
    """`misfits` are the faults of the sets of values that were passed over, such as one that breaks an `assume`."""

    variants: tuple[Variant, ...]
    misfits: tuple[InputError, ...]


def select(source: Source, problems: Sequence[Problem], count: int, seed: int) -> Selection:
    """A larger count with the same seed begins with the same variants."""
    variations = [variation for problem in problems for variation in problem.variations]
    total = prod(len(variation.values) for variation in variations)
    if not variations:
        raise InputError.at(START, "nothing varies in this file", "add a line such as `vary L: 3 m, 4 m, 5 m`")
    if count > total:
        raise _too_few(
            variations, f"there {'is only 1 variant' if total == 1 else f'are only {total} variants'}", count
        )
    variants: list[Variant] = []
    misfits: list[InputError] = []
    fault_of, in_a_row = cache(_fault), 0
    for index in _shuffled(total, seed):
        values = _values(variations, index)
        sources = _sources(source, problems, values)
        varied = (own for own, problem in zip(sources, problems, strict=True) if problem.variations)
        if fault := next(filter(None, map(fault_of, varied)), None):
            misfits.append(fault)
            in_a_row += 1
        else:
            words = ", ".join(f"{variation.name} = {value}" for variation, value in values.items())
            variants.append(Variant(len(variants) + 1, sources, words))
            in_a_row = 0
        if len(variants) == count:
            return Selection(tuple(variants), tuple(misfits))
        if in_a_row == _MOST_MISFITS_IN_A_ROW:
            break
    tried = len(variants) + len(misfits)
    among = f"the {total}" if tried == total else f"the first {tried}"
    reason = f"the others have faults such as: {misfits[0].diagnostics[0].message}"
    raise _too_few(variations, f"only {len(variants)} of {among} sets of values make a variant", count, reason)


def _too_few(variations: Sequence[Variation], fact: str, count: int, *hints: str) -> InputError:
    remedy = "ask for fewer, or add values to the `vary` lines"
    return InputError.at(variations[0].span, f"{fact}, and {count} are asked for", *hints, remedy)


def _shuffled(total: int, seed: int) -> Iterator[int]:
    """Fisher and Yates's shuffle of range(total), storing only the places that it has touched."""
    random = Random(seed)
    moved: dict[int, int] = {}
    for place in range(total):
        pick = random.randrange(place, total)
        yield moved.get(pick, pick)
        moved[pick] = moved.get(place, place)


def _values(variations: Sequence[Variation], index: int) -> dict[Variation, str]:
    values = {}
    for variation in variations:
        index, digit = divmod(index, len(variation.values))
        values[variation] = " ".join(variation.values[digit].split())
    return values


def _sources(source: Source, problems: Sequence[Problem], values: dict[Variation, str]) -> tuple[Source, ...]:
    lines = source.text.split("\n")
    for variation, value in values.items():
        first, last = variation.span.line, variation.span.end_line
        lines[first - 1 : last] = [f"vary {variation.name}: {value}", *[""] * (last - first)]
    starts = [0, *(problem.span.line - 1 for problem in problems[1:])]
    return tuple(
        Source(source.name, "\n" * start + "\n".join(lines[start:end]))
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)
    )


def _fault(source: Source) -> InputError | None:
    try:
        compile_problems(source)
    except (UnknownOrder, NeedsValues):  # solving settles these
        return None
    except InputError as error:
        return error
    return None
