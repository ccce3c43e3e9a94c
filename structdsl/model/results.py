"""What a solver returns, and what the cross-check says of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Expr, Symbol

from structdsl.model.units import Dimension


@dataclass(frozen=True)
class Value:
    """One value of an answer: tidy, in the working units, with `given` symbols kept. It may be a matrix.

    `key` names a value that the author did not: a row of a table, or where a maximum falls. `senses` are the words
    for a positive and a negative value ("sagging", "hogging"). The entries of a matrix differ in dimension, so it
    has a tuple of them, row by row.
    """

    expression: Expr
    dimension: Dimension | tuple[Dimension, ...]
    key: str | None = None
    senses: tuple[str, str] | None = None


@dataclass(frozen=True)
class Result:
    """The base of all results. Each kind adds the intermediate values that its working prints."""

    values: tuple[Value, ...]


@dataclass(frozen=True)
class Comparison:
    """One value of an answer beside the cross-check's, at `point`. `error` is relative to the size of such values."""

    point: Mapping[Symbol, float]
    exact: float
    numerical: float
    error: float
    agrees: bool
