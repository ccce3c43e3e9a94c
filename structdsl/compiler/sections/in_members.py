"""What a member takes from its section, and the rules for a beam that bends sideways too."""

from __future__ import annotations

from functools import cache

from sympy import Expr

from structdsl.compiler.scope import Scope
from structdsl.errors import InputError
from structdsl.model.geometry import FREEDOMS
from structdsl.model.section import Section
from structdsl.model.structure import Heat, Kind, Member, Settlement, Structure
from structdsl.syntax.tree import Syntax


class SectionUse:
    """A section's constants as the members of one structure use them. Each is worked out when it is first wanted."""

    def __init__(self, scope: Scope, kind: Kind, section: Section, phrase: Syntax) -> None:
        from structdsl.sections.stiffness import member_constants

        self.section = section
        self.phrase = phrase
        self._scope, self._kind = scope, kind
        self._constants = member_constants(section, scope.knowledge.signs, phrase.span)
        self.constant = cache(self._constant)

    @property
    def is_unsymmetrical(self) -> bool:
        product = self._constants.Ixy
        return product is not None and not self._scope.knowledge.is_zero(product)

    def _constant(self, key: str) -> Expr | None:
        """`A`, `I` or `J`."""
        if key != "I":
            return self._constants.area if key == "A" else self._constants.J
        second_moment = self._second_moment()
        if second_moment is not None and self._scope.knowledge.is_zero(second_moment):
            message = "the walls of this section lie in one straight line, so nothing resists bending across it"
            raise InputError.at(self.phrase.span, message, "describe the plate as `section S: rectangle, b = …, h = …`")
        return second_moment

    def _second_moment(self) -> Expr | None:
        from structdsl.algebra.tidy import tidy

        constants, knowledge, span = self._constants, self._scope.knowledge, self.phrase.span
        if self._scope.tree.of("column"):
            return constants.minor
        xx, yy, xy = constants.Ixx, constants.Iyy, constants.Ixy
        if xx is None or yy is None or xy is None:
            return xx
        if self._kind is Kind.SPACE and (self.is_unsymmetrical or not knowledge.coincide(xx, yy, span)):
            message = "a member of a space frame must be equally stiff about every axis, and this section is not"
            raise InputError.at(span, message, "use a section such as a circle, a tube or a square")
        if not self.is_unsymmetrical:
            return xx
        if self._kind is Kind.GRILLAGE:
            message = "this section is unsymmetrical, and each member is taken to be free to bend sideways"
            self._scope.faults.warn(span, message, "if it is held sideways, write `I = …` and `J = …` in its place")
        return tidy(xx - xy**2 / yy)


def require_plain_beam(scope: Scope, structure: Structure, use: SectionUse) -> None:
    """Sideways movement is in proportion to that in the plane only if both planes are held and strained alike."""
    hinges, restraints = structure.hinges, [d for support in structure.supports for d in support.restraints]
    needs = {
        "be straight, with each member running to the right": all(
            _runs_right(scope, structure, member) for member in structure.members
        ),
        "have that section all along": all(member.make.section == use.section for member in structure.members),
        "have no springs": not (structure.springs or structure.foundations or any(h.stiffness for h in hinges)),
        "have no sloping roller": all(direction in FREEDOMS.values() for direction in restraints),
        "have no settlement": not any(isinstance(load, Settlement) for load in structure.loads),
        "have no temperature gradient": not any(isinstance(h, Heat) and h.gradient != 0 for h in structure.loads),
    }
    for need in [need for need, is_met in needs.items() if not is_met][:1]:
        message = f"this section is unsymmetrical, so the beam bends sideways too, and must {need}"
        raise InputError.at(use.phrase.span, message, "if it is held sideways, write `I = …` in place of the section")


def _runs_right(scope: Scope, structure: Structure, member: Member) -> bool:
    run = structure.node(member.end).position[0] - structure.node(member.start).position[0]
    return not member.is_bar and scope.knowledge.is_zero(run - member.length)
