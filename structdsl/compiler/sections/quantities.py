"""The quantities and figures of a section."""

from __future__ import annotations

from sympy import Expr

from structdsl.compiler.answers import Answers, Asked, Reader, settled
from structdsl.compiler.scope import keyed
from structdsl.compiler.sections.statements import plane_point
from structdsl.errors import InputError
from structdsl.model.problem import Role
from structdsl.model.section import DirectStress, MohrCircle, Point2, Property, SectionProperty, ShearFlow
from structdsl.model.units import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import STRESS
from structdsl.syntax.words import quoted

_DIMENSIONS = {
    Property.AREA: (LENGTH**2,),
    Property.CENTROID: (LENGTH,) * 2,
    Property.SECOND_MOMENTS: (LENGTH**4,) * 3,
    Property.PRINCIPAL_MOMENTS: (LENGTH**4,) * 2,
    Property.PRINCIPAL_ANGLE: (ANGLE,),
    Property.TORSION_CONSTANT: (LENGTH**4,),
    Property.SHEAR_CENTRE: (LENGTH,) * 2,
    Property.WARPING_CONSTANT: (LENGTH**6,),
}
_SHEARING = {"Vx": FORCE, "Vy": FORCE, "T": MOMENT}
_STRETCHING = {"N": FORCE, "Mx": MOMENT, "My": MOMENT}


def _property(answers: Answers, phrase: Syntax) -> Asked:
    wanted = Property(phrase[0].kind.replace("_", " "))
    dimensions = [dimension for part in wanted.parts for dimension in _DIMENSIONS[part]]
    return settled(SectionProperty(answers.sections.named(phrase[1], phrase), wanted), *dimensions)


def _shear_flow(answers: Answers, phrase: Syntax) -> Asked:
    section, point = answers.sections.named(phrase[0], phrase), _point(answers, phrase[1])
    return settled(ShearFlow(section, point, **_actions(answers, phrase, _SHEARING)), FORCE / LENGTH)


def _stress(answers: Answers, phrase: Syntax) -> Asked:
    section, point = answers.sections.named(phrase[0], phrase), _point(answers, phrase[1])
    return settled(DirectStress(section, point, **_actions(answers, phrase, _STRETCHING)), STRESS)


def _flow_diagram(answers: Answers, phrase: Syntax) -> Asked:
    return settled(ShearFlow(answers.sections.named(phrase[0], phrase), None, **_actions(answers, phrase, _SHEARING)))


def _mohr_circle(answers: Answers, phrase: Syntax) -> Asked:
    return settled(MohrCircle(answers.sections.named(phrase[0], phrase)))


def _point(answers: Answers, point: Syntax) -> Point2:
    x, y = (answers.constant(part, LENGTH, "a coordinate", Role.LENGTH) for part in plane_point(point))
    return x, y


def _actions(answers: Answers, phrase: Syntax, dimensions: dict[str, Dimension]) -> dict[str, Expr]:
    if not phrase[-1]:
        hint = f"add `with {list(dimensions)[1]} = …`; it takes {quoted(dimensions, 'and')}"
        raise InputError.at(phrase.span, "this needs the actions on the section", hint)
    items = keyed(phrase[-1][0], tuple(dimensions), "the shear flow" if "T" in dimensions else "the direct stress")
    return {key: answers.constant(value, dimensions[key], f"`{key}`", Role.LOAD) for key, value in items.items()}


SECTION_QUANTITIES: dict[str, Reader] = {
    "section_property": _property,
    "shear_flow": _shear_flow,
    "stress": _stress,
    "flow_diagram": _flow_diagram,
    "mohr_circle": _mohr_circle,
}
