"""Questions about real columns: beam-columns, strength, and twisting."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from sympy import Expr, Symbol

from structdsl.model.queries import Action, Extreme, Movement, Query, Reaction
from structdsl.model.units import Dimension


@dataclass(frozen=True)
class SecondOrder(Query):
    quantity: Action | Movement | Reaction | Extreme


@dataclass(frozen=True)
class OnFoundation(SecondOrder):
    """First-order statics on an elastic foundation. With no axial force, the two theories are one."""


@dataclass(frozen=True)
class PerryCapacity(Query):
    """`eta` may hold the symbol `slenderness`."""

    eta: Expr
    slenderness: Symbol


@dataclass(frozen=True)
class TangentCapacity(Query):
    """`strain` is a function of the symbol `stress`."""

    strain: Expr
    stress: Symbol


@dataclass(frozen=True)
class FlexuralLoad(Query):
    axis: Literal["x", "y", "major", "minor"]


@dataclass(frozen=True)
class TorsionalLoad(Query):
    pass


@dataclass(frozen=True)
class ThinWalledCritical(Query):
    """`critical P` of a column with a thin-walled section: the least of all its modes."""

    load: Symbol
    dimension: Dimension
