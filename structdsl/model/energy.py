"""Energy models and plates, and the questions that can be asked of them."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol

from structdsl.errors import START, Span
from structdsl.model.geometry import Direction
from structdsl.model.places import Place
from structdsl.model.queries import Query
from structdsl.model.units import Dimension

Y = Symbol("y", positive=True)
"""With `X`, a place on a plate."""


@dataclass(frozen=True)
class Freedom:
    """A coordinate: a real symbol of either sign. In a drawn model it is the movement of `place` along `direction`."""

    symbol: Symbol
    dimension: Dimension
    place: Place | None = None
    direction: Direction | None = None
    span: Span = START


@dataclass(frozen=True)
class EnergyModel:
    """With no `energy`, it is that of the problem's structure. `imperfections` are 0 in the perfect system."""

    coordinates: tuple[Freedom, ...]
    energy: Expr | None = None
    imperfections: tuple[Symbol, ...] = ()
    span: Span = START


@dataclass(frozen=True)
class EnergyQuery(Query):
    """`dimension` is that of the symbol `load`."""

    model: EnergyModel
    load: Symbol
    dimension: Dimension


@dataclass(frozen=True)
class EnergyCritical(EnergyQuery):
    pass


@dataclass(frozen=True)
class EquilibriumPath(EnergyQuery):
    pass


@dataclass(frozen=True)
class PostBuckling(EnergyQuery):
    pass


@dataclass(frozen=True)
class Paths(EnergyQuery):
    """A figure."""


@dataclass(frozen=True)
class Plate:
    """Simply supported, with compressions `Nx` and `Ny` per unit length, and an unstressed `bow` in `X` and `Y`."""

    a: Expr
    b: Expr
    D: Expr
    Nx: Expr
    Ny: Expr
    bow: Expr
    span: Span = START


@dataclass(frozen=True)
class PlateCritical(Query):
    """`waves` is a positive integer symbol for the half-waves along x, which later questions may use."""

    plate: Plate
    load: Symbol
    dimension: Dimension
    waves: Symbol


@dataclass(frozen=True)
class PlateDeflection(Query):
    plate: Plate
