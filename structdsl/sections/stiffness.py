"""The constants that a member takes from its section."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from structdsl.algebra.signs import Signs
from structdsl.errors import Span
from structdsl.model.section import Section, Shape, SolidSection
from structdsl.sections.properties import Properties, properties_of


@dataclass(frozen=True)
class MemberConstants:
    """Each is worked out when first asked for, and is None where a stated section does not give it.

    A stated `I` holds about every axis. `minor` and a rectangle's `J` may raise `UnknownOrder`. That `J` is from
    Saint-Venant's series where the ratio of the sides is known, and otherwise from Roark's approximation.
    """

    properties: Properties
    span: Span

    @property
    def area(self) -> Expr | None:
        return self.properties.area if self._gives("A") else None

    @property
    def Ixx(self) -> Expr | None:
        return self.properties.second_moments[0] if self._gives("I") else None

    @property
    def Iyy(self) -> Expr | None:
        return self.properties.second_moments[1] if self._gives("I") else None

    @property
    def Ixy(self) -> Expr | None:
        return self.properties.second_moments[2] if self._gives("I") else None

    @property
    def minor(self) -> Expr | None:
        return self.properties.principal.minor if self._gives("I") else None

    @property
    def J(self) -> Expr | None:
        section = self.properties.section
        if isinstance(section, SolidSection) and section.shape is Shape.RECTANGLE:
            # A structure is not solved for both orders of the sides at once.
            sizes = dict(section.sizes)
            self.properties.plane.signs.compare(sizes["b"], sizes["h"], section.span)
        return self.properties.torsion_constant if self._gives("J") else None

    def _gives(self, key: str) -> bool:
        section = self.properties.section
        return not (isinstance(section, SolidSection) and section.shape is Shape.STATED) or key in dict(section.sizes)


def member_constants(section: Section, signs: Signs, span: Span) -> MemberConstants:
    return MemberConstants(properties_of(section, signs), span)
