"""What the questions about one column share: its material, and its elastic load at any bending stiffness."""

from __future__ import annotations

from collections.abc import Callable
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
from structdsl.model.structure import Member, Structure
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


def with_rigidity(structure: Structure, rigidity: Callable[[Member], Expr]) -> Structure:
    members = (member if member.EI is None else replace(member, EI=rigidity(member)) for member in structure.members)
    return replace(structure, members=tuple(members), bows=())


def thrust_alone(structure: Structure, signs: Signs, span: Span) -> tuple[Structure, Symbol]:
    if line_of(structure, signs) is None:
        message = "this is worked out for a single straight column"
        raise InputError.at(span, message, "describe the member as a `column`, with springs for what holds its ends")
    return under_thrust(structure, signs, span)


@dataclass(frozen=True)
class Elastic:
    """A uniform column whose bending stiffness is `RIGIDITY`."""

    buckling: Buckling

    @staticmethod
    def of(structure: Structure, load: Symbol, signs: Signs, span: Span) -> Elastic:
        return Elastic(stable(buckling_of(with_rigidity(structure, lambda _: RIGIDITY), load, signs, span), span))

    def load(self, rigidity: Expr) -> Expr:
        load = with_numbers(self.buckling.critical.xreplace({RIGIDITY: rigidity}))
        return load if load.has(ImplicitRoot) else tidy(load, self.buckling.signs)

    @property
    def effective_length(self) -> Expr | None:
        """None where it depends on the stiffness, as with springs, or has no formula."""
        critical = self.buckling.critical
        if critical.has(ImplicitRoot):
            return None
        square = tidy(pi**2 * RIGIDITY / critical, self.buckling.signs)
        return None if square.has(RIGIDITY) else tidy(sqrt(square.factor()), self.buckling.signs)
