"""A problem: what is described, what is known of its symbols, and what is asked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, IntEnum

from sympy import Expr, Symbol

from structdsl.errors import START, Diagnostic, Span
from structdsl.model.paper import Paper, Part, Variation
from structdsl.model.queries import Query, Release, Resultant, Unknown
from structdsl.model.structure import Structure
from structdsl.model.units import Dimension, Units


class Role(IntEnum):
    """What a symbol stands for, in the order that engineers write a product: 5wL⁴/(384EI), EIαT."""

    FACTOR = 0
    LOAD = 1
    STIFFNESS = 2
    STRAIN = 3  # expansion coefficients, temperatures, settlements and misfits
    LENGTH = 4


@dataclass(frozen=True)
class Given:
    """A positive value of a symbol, in the working units. The model keeps the symbol.

    `written` is the number and the unit as typed (`8500`, `cm^4`), where it was typed so. A `made_up` symbol names a
    number that the author wrote in place (`E = 210 GPa`): the working shows it, and exact answers hold the number.
    """

    symbol: Symbol
    value: Expr
    written: tuple[Expr, str] | None = None
    made_up: bool = False


@dataclass(frozen=True)
class Assumptions:
    """What is known of the symbols, beyond that each is positive."""

    positive: tuple[Expr, ...] = ()
    givens: tuple[Given, ...] = ()

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {given.symbol: given.value for given in self.givens}


class Method(Enum):
    FORCE = "force"
    STIFFNESS = "stiffness"


@dataclass(frozen=True)
class Approach:
    """The author's say in the working. `symmetry` is the place of a `use symmetry` line."""

    method: Method | None = None
    redundants: tuple[Release, ...] = ()
    unknowns: tuple[Unknown, ...] = ()
    symmetry: Span | None = None


@dataclass(frozen=True)
class Prose:
    """The author's Markdown, with `$maths$`. The span starts at its first character."""

    markdown: str
    span: Span


@dataclass(frozen=True)
class Find:
    """`text` is the quantity as written, with single spaces: the key of an answer that has no name.

    A `draw` line whose figure needs a solver is a `Find` too, of a query that has no values.
    """

    names: tuple[str, ...]
    query: Query
    text: str
    span: Span


@dataclass(frozen=True)
class Draw:
    """A diagram: of a resultant, or of the deflected shape where that is None."""

    resultant: Resultant | None
    span: Span


@dataclass(frozen=True)
class Plot:
    """`draw NAME against variable from start to end`"""

    answer: str
    variable: Symbol
    start: Expr
    end: Expr
    span: Span


@dataclass(frozen=True)
class Check:
    """Holds if the answer is `expected`: exactly, or within `tolerance`, half a unit of the last digit written."""

    name: str
    expected: Expr
    tolerance: Expr | None
    span: Span


Request = Find | Draw | Plot | Prose | Part
"""What the solution is to show, in source order. Prose here is a `note`."""


@dataclass(frozen=True)
class Problem:
    """`dimensions` has one for every symbol where the problem has `units`. `definitions` are the `let` lines."""

    title: str | None = None
    text: tuple[Prose, ...] = ()
    structure: Structure | None = None
    approach: Approach = Approach()
    assumptions: Assumptions = Assumptions()
    requests: tuple[Request, ...] = ()
    checks: tuple[Check, ...] = ()
    units: Units | None = None
    roles: Mapping[Symbol, Role] = field(default_factory=dict)
    dimensions: Mapping[Symbol, Dimension] = field(default_factory=dict)
    definitions: tuple[tuple[Symbol, Expr], ...] = ()
    has_decimals: bool = False
    paper: Paper | None = None
    variations: tuple[Variation, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    span: Span = START

    @property
    def finds(self) -> tuple[Find, ...]:
        return tuple(request for request in self.requests if isinstance(request, Find))
