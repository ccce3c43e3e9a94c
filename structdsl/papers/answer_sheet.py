"""The variants' values and answers, as a CSV file that a spreadsheet opens rightly."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from io import StringIO

from sympy import S, Symbol

from structdsl.algebra.signs import Signs
from structdsl.model.outcome import Outcome
from structdsl.model.results import Value
from structdsl.model.units import NUMBER, Dimension
from structdsl.render.printer.plain import PlainPrinter
from structdsl.working.presentation import present, style_of, unit_of, with_values

Row = Mapping[str, float | str]
"""The cells of one variant, by their headings."""

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def row_of(number: int, outcomes: Sequence[Outcome]) -> Row:
    row: dict[str, float | str] = {"variant": number}
    for index, outcome in enumerate(outcomes, start=1):
        prefix = f"Q{index} " if len(outcomes) > 1 else ""
        for name, value in _entries(outcome):
            unit, cell = _cell(value, outcome)
            row[f"{prefix}{name} ({unit})" if unit else prefix + name] = cell
    return row


def csv_bytes(rows: Sequence[Row]) -> bytes:
    """Without a byte order mark, Excel would not read it as UTF-8."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    file = StringIO()
    csv.writer(file).writerows(
        [map(_written, headings), *([_written(row.get(heading, "")) for heading in headings] for row in rows)]
    )
    return file.getvalue().encode("utf-8-sig")


def _entries(outcome: Outcome) -> Iterator[tuple[str, Value]]:
    problem = outcome.problem
    for variation in problem.variations:
        symbol = Symbol(variation.name, positive=True)
        value = problem.assumptions.values.get(symbol, dict(problem.definitions).get(symbol, symbol))
        yield variation.name, Value(value, problem.dimensions.get(symbol, NUMBER))
    yield from ((answer.key, answer.value) for answer in outcome.answers)


def _cell(value: Value, outcome: Outcome) -> tuple[str, float | str]:
    """A number is bare, so that it can be calculated with, and its unit goes in the heading."""
    problem, signs = outcome.problem, Signs(outcome.problem.assumptions)
    result = with_values(value.expression, signs)
    if result.is_Matrix or result.free_symbols or result.is_infinite:
        shown = present(value, problem, signs)
        printer = PlainPrinter(style_of(problem))
        return (shown.units_note or "").removeprefix("in "), printer.text(shown.results[0])
    has_unit = problem.units and isinstance(value.dimension, Dimension)
    unit, size = unit_of(value.dimension, problem.units) if has_unit else ("", S.One)  # type: ignore[arg-type]
    return unit, float((result / size).evalf(15))


def _written(cell: float | str) -> str:
    """An apostrophe keeps text from being run as a formula."""
    if not isinstance(cell, str):
        return f"{cell + 0.0:.10g}"
    return f"'{cell}" if cell.lstrip(" ").startswith(_STARTS_A_FORMULA) else cell
