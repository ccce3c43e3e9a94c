"""Questions about buckling. `load` is the symbol whose critical value is sought, and `dimension` is that symbol's."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from sympy import Expr, Symbol

from structdsl.model.queries import Query
from structdsl.model.units import Dimension


class Working(Enum):
    EQUATION = "differential equation"
    FUNCTIONS = "stability functions"


@dataclass(frozen=True)
class CriticalLoad(Query):
    load: Symbol
    dimension: Dimension
    working: Working | None = None


@dataclass(frozen=True)
class Shapes:
    """The author's, in `X` measured along the whole column from its first node."""

    shapes: tuple[Expr, ...]


@dataclass(frozen=True)
class PolynomialShape:
    degree: int


@dataclass(frozen=True)
class SineSeries:
    """`mode` is a positive integer symbol, which later questions may use."""

    mode: Symbol


@dataclass(frozen=True)
class EnergyEstimate(Query):
    """Rayleigh's from the curvature or, if `from_moment`, Timoshenko's from the bending moment."""

    load: Symbol
    dimension: Dimension
    trial: Shapes | PolynomialShape | SineSeries
    from_moment: bool = False


@dataclass(frozen=True)
class EffectiveLength(Query):
    """From the earlier answer `of`, which is a value of `load`; or else from the exact load."""

    load: Symbol | None
    of: Expr | None = None


@dataclass(frozen=True)
class StabilityMatrix(Query):
    """`stiffness matrix by stability functions`"""


@dataclass(frozen=True)
class BucklingMode(Query):
    """A figure. `load` is that of the problem's `critical` question."""

    load: Symbol
