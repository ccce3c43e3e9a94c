"""Cross-sections, drawn with x to the right and y up, and the questions that can be asked of them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from sympy import Expr, S

from structdsl.errors import START, InputError, Span
from structdsl.model.geometry import Direction
from structdsl.model.places import Place
from structdsl.model.queries import Query

Point2 = tuple[Expr, Expr]


class Overlapping(InputError):
    """Walls lie on each other. An order of the symbols that leads to this cannot be the one that the author means."""


@dataclass(frozen=True)
class Segment:
    """A wall's centre line: straight, or an arc about `centre`. An arc that ends where it starts is a full circle."""

    start: Point2
    end: Point2
    thickness: Expr
    centre: Point2 | None = None
    clockwise: bool = False
    span: Span = START


@dataclass(frozen=True)
class Slit:
    point: Point2
    span: Span = START


@dataclass(frozen=True)
class ThinSection:
    name: str | None
    segments: tuple[Segment, ...]
    slits: tuple[Slit, ...] = ()
    span: Span = START


class Shape(Enum):
    RECTANGLE = "rectangle"  # b, h
    CIRCLE = "circle"  # d
    TUBE = "tube"  # d, t
    STATED = "stated"  # any of A, I, J


@dataclass(frozen=True)
class SolidSection:
    """A one-line section, centred on the origin. `sizes` are its items by their keys."""

    name: str | None
    shape: Shape
    sizes: tuple[tuple[str, Expr], ...]
    span: Span = START


Section = ThinSection | SolidSection


class Property(Enum):
    ALL = "section properties"
    AREA = "area"
    CENTROID = "centroid"
    SECOND_MOMENTS = "second moments"
    PRINCIPAL_MOMENTS = "principal moments"
    PRINCIPAL_ANGLE = "principal angle"
    TORSION_CONSTANT = "torsion constant"
    SHEAR_CENTRE = "shear centre"
    WARPING_CONSTANT = "warping constant"

    @property
    def parts(self) -> tuple[Property, ...]:
        return tuple(kind for kind in Property if kind is not self) if self is Property.ALL else (self,)


@dataclass(frozen=True)
class SectionProperty(Query):
    """`ALL` gives the values of the other kinds, in their order."""

    section: Section
    wanted: Property


@dataclass(frozen=True)
class ShearFlow(Query):
    """With no `point` it is the figure of the flow, and has no value."""

    section: Section
    point: Point2 | None
    Vx: Expr = S.Zero
    Vy: Expr = S.Zero
    T: Expr = S.Zero


@dataclass(frozen=True)
class DirectStress(Query):
    section: Section
    point: Point2
    N: Expr = S.Zero
    Mx: Expr = S.Zero
    My: Expr = S.Zero


@dataclass(frozen=True)
class MohrCircle(Query):
    """A figure."""

    section: Section


@dataclass(frozen=True)
class UnsymmetricalDeflection(Query):
    """Of a plane beam whose section has a product of inertia: along `direction`, which may be z, or else in total.

    Its members' EI is E(Ixx·Iyy − Ixy²)/Iyy, so the plane analysis gives the true movement in the plane.
    """

    place: Place
    direction: Direction | None
