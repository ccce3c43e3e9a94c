"""What the questions about one column share: its material, and its elastic load at any bending stiffness."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from sympy import Dummy, Expr, Symbol, pi, sqrt

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.general.closed_forms import with_numbers
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import X
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Structure
from structdsl.stability.buckling import Buckling, buckling_of
from structdsl.stability.critical import stable, under_thrust
from structdsl.stability.segments import line_of

RIGIDITY = Dummy("EI", positive=True)

_ITEMS = {
    "E": ("Young's modulus", "E = 210 GPa"),
    "G": ("the shear modulus", "G = 81 GPa"),
    "A": ("the area", "A = 60 cm^2"),
    "I": ("the second moment of area", "I = 1900 cm^4"),
    "fy": ("the yield stress", "fy = 275 MPa"),
    "section": ("the section", "section S"),
}


def item_of(structure: Structure, key: str, needs: str, span: Span) -> Any:
    """An item that every member has alike. `needs` names the method, for the errors."""
    words, example = _ITEMS[key]
    values = {getattr(member.make, key) for member in structure.members}
    if None in values:
        member = next(member for member in structure.members if getattr(member.make, key) is None)
        hint = f"add it to line {member.span.line}, as in `{example}`"
        raise InputError.at(span, f"{needs} needs {words} `{key}`, which {member.name} does not have", hint)
    if len(values) > 1 or (key != "section" and X in symbols_in(tuple(values))):
        message = f"{needs} is for a uniform column, and {words} varies along this one"
        raise InputError.at(span, message, "ask about each part as a column of its own")
    return values.pop()


def thrust_alone(structure: Structure, signs: Signs, span: Span) -> tuple[Structure, Symbol]:
    if line_of(structure, signs) is None:
        message = "this is worked out for a single straight column"
        raise InputError.at(span, message, "describe the member as a `column`, with springs for what holds its ends")
    return under_thrust(structure, signs, span)


@dataclass(frozen=True)
class Elastic:
    """A uniform column under the growing load `load`, at whatever bending stiffness is asked about."""

    structure: Structure
    load: Symbol
    signs: Signs
    span: Span

    def at(self, rigidity: Expr = RIGIDITY) -> Buckling:
        members = tuple(each if each.EI is None else replace(each, EI=rigidity) for each in self.structure.members)
        column = replace(self.structure, members=members, bows=())
        return stable(buckling_of(column, self.load, self.signs, self.span), self.span)

    def critical(self, rigidity: Expr, name: str = "P_E") -> Expr:
        found = (
            self.at().critical.xreplace({RIGIDITY: rigidity}) if self.is_proportional else self.at(rigidity).critical
        )
        found = with_numbers(found)
        if isinstance(found, ImplicitRoot):
            return found.called(name)
        return found if found.has(ImplicitRoot) else tidy(found, self.signs)

    @property
    def is_proportional(self) -> bool:
        """Whether the critical load is in proportion to the stiffness."""
        structure = self.structure
        is_sprung = structure.springs or structure.foundations or any(hinge.stiffness for hinge in structure.hinges)
        return not is_sprung and all(getattr(load, "magnitude", None) == self.load for load in structure.loads)

    @property
    def effective_length(self) -> Expr | None:
        """None where it depends on the stiffness, as with springs, or has no formula."""
        if not self.is_proportional or self.at().critical.has(ImplicitRoot):
            return None
        return tidy(sqrt(tidy(pi**2 * RIGIDITY / self.at().critical, self.signs).factor()), self.signs)
