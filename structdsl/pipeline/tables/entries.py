"""What the table holds for a quantity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from structdsl.algebra.signs import Signs
from structdsl.errors import Span
from structdsl.model.problem import Problem
from structdsl.model.results import Result
from structdsl.pipeline.referee import Referee, Verdicts
from structdsl.statics.analysis import Analysis


@dataclass(frozen=True)
class Context:
    """What a solver works from. `signs` is what is known of the symbols for this one query."""

    problem: Problem
    analysis: Analysis | None
    signs: Signs
    span: Span


@dataclass(frozen=True)
class Quantity:
    """`topic` names its working within `structdsl.working`, which is imported only for a report.

    A `linear` quantity rests on the linear statics of the problem's structure, which the report then works through.
    """

    solve: Callable[[Any, Context], Result]
    cross_check: Callable[[Referee, Any, Result, Signs], Verdicts]
    topic: str
    linear: bool = False
