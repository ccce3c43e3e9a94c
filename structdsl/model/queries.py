"""The quantities that `find` can ask for."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from sympy import Expr, Symbol

from structdsl.errors import Span
from structdsl.model.geometry import Direction
from structdsl.model.places import Chain, Place, Point
from structdsl.model.units import Dimension


class AnswerName(Symbol):
    """Stands for an earlier answer, in any expression of a query or a check. It may be of either sign."""


@dataclass(frozen=True)
class Query:
    """The base of all quantities."""


# Quantities of any problem. The compiler gives each the dimensions of its values.


@dataclass(frozen=True)
class Formula(Query):
    expression: Expr
    dimension: Dimension


@dataclass(frozen=True)
class Root(Query):
    """`solve left = right for unknown`"""

    left: Expr
    right: Expr
    unknown: Symbol
    dimension: Dimension


@dataclass(frozen=True)
class Optimum(Query):
    """`minimum of` or `maximum of`: the value, and where."""

    expression: Expr
    variable: Symbol
    greatest: bool
    dimension: Dimension
    variable_dimension: Dimension


@dataclass(frozen=True)
class Limit(Query):
    expression: Expr
    variable: Symbol
    target: Expr
    dimension: Dimension


# Quantities of a structure.


class Resultant(Enum):
    MOMENT = "moment"
    SHEAR = "shear"
    AXIAL = "axial force"
    TORQUE = "torque"


@dataclass(frozen=True)
class Reactions(Query):
    """A row for each restraint of each support, in order, and then for each spring."""


@dataclass(frozen=True)
class BarForces(Query):
    """A row for each bar, in order."""


@dataclass(frozen=True)
class Reaction(Query):
    """The component along `direction` of all that the supports and springs at a node apply to the structure."""

    node: str
    direction: Direction


@dataclass(frozen=True)
class Movement(Query):
    """A deflection or, if the direction is rotational, a rotation."""

    place: Place
    direction: Direction


@dataclass(frozen=True)
class TotalDeflection(Query):
    place: Place


@dataclass(frozen=True)
class Action(Query):
    """An internal force or moment. Its sign follows each member as declared, whichever way a chain walks it."""

    resultant: Resultant
    place: Place


@dataclass(frozen=True)
class Extreme(Query):
    """The signed value of greatest magnitude on any of `chains`, and its distance along that chain.

    Of equal ones it is the first. A `Direction` asks for the movement along it.
    """

    of: Resultant | Direction
    chains: tuple[Chain, ...]


@dataclass(frozen=True)
class Redundancy(Query):
    pass


@dataclass(frozen=True)
class FlexibilityMatrix(Query):
    pass


@dataclass(frozen=True)
class StiffnessMatrix(Query):
    pass


@dataclass(frozen=True)
class Release:
    """A redundant: a reaction, or an action at a point. `axial force on A-C` is taken at the start of the member."""

    quantity: Reaction | Action
    span: Span


@dataclass(frozen=True)
class Unknown:
    """An unknown of the stiffness method."""

    place: Point
    direction: Direction
    span: Span
