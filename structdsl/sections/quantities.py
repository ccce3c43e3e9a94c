"""The answer to each question that can be asked of a section."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Add, Expr, S

from structdsl.algebra.field import Exact
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length
from structdsl.errors import Diagnostic, InputError, Span
from structdsl.model.geometry import X
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import symbols_in
from structdsl.model.section import DirectStress, MohrCircle, Point2, Property, SectionProperty, ShearFlow
from structdsl.model.units import ANGLE, FORCE, LENGTH
from structdsl.sections.curves import Curve
from structdsl.sections.network import Wall, on_no_wall
from structdsl.sections.plane import Pair, spelt
from structdsl.sections.properties import Properties, properties_of
from structdsl.sections.thickness import thickness_warnings
from structdsl.sections.thin import Thin

KEYS = {
    Property.AREA: ("A",),
    Property.CENTROID: ("x_c", "y_c"),
    Property.SECOND_MOMENTS: ("I_xx", "I_yy", "I_xy"),
    Property.PRINCIPAL_MOMENTS: ("I_1", "I_2"),
    Property.PRINCIPAL_ANGLE: ("phi",),
    Property.TORSION_CONSTANT: ("J",),
    Property.SHEAR_CENTRE: ("x_s", "y_s"),
    Property.WARPING_CONSTANT: ("Gamma",),
}
"""The usual name of each value of each property."""

_UP, _ACROSS = ("", "upwards", "downwards"), ("", "to the right", "to the left")
_POWERS = {"A": 2, "x": 1, "y": 1, "I": 4, "J": 4, "G": 6}


@dataclass(frozen=True)
class OfSection(Result):
    warnings: tuple[Diagnostic, ...]


@dataclass(frozen=True)
class Flowing(OfSection):
    """`wall` is the place in the route of one that has the point, if there is a point."""

    wall: int | None


def values_of(properties: Properties, kind: Property) -> tuple[Expr, ...]:
    found = getattr(properties, kind.name.lower())
    return found if isinstance(found, tuple) else (found,)


def section_property(query: SectionProperty, signs: Signs, _: Span) -> Result:
    properties = properties_of(query.section, signs)
    values = []
    for kind in query.wanted.parts:
        for key, value in zip(KEYS[kind], values_of(properties, kind), strict=True):
            row = key if len(KEYS[query.wanted.parts[0]]) > 1 or query.wanted is Property.ALL else None
            if kind is Property.PRINCIPAL_ANGLE:
                values.append(Value(value, ANGLE, row, ("anticlockwise", "clockwise")))
            else:
                values.append(Value(value, LENGTH ** _POWERS[key[0]], row))
    return OfSection(tuple(values), thickness_warnings(properties))


def mohr_circle(query: MohrCircle, signs: Signs, _: Span) -> Result:
    properties = properties_of(query.section, signs)
    properties.moments  # noqa: B018 (a missing `I` must come to light before the report is written)
    return OfSection((), thickness_warnings(properties))


def shear_flow(query: ShearFlow, signs: Signs, span: Span) -> Result:
    _refuse_functions((query.Vx, query.Vy, query.T), span)
    properties = properties_of(query.section, signs)
    thin, plane = properties.body, properties.plane
    if not isinstance(thin, Thin):
        raise InputError.at(span, "shear flow needs a thin-walled section", "draw its walls with `segment` lines")
    torque = plane.field(query.T)
    if torque and not thin.cells:
        message = "an open section carries torque by stresses that reverse across each wall, with no net shear flow"
        raise InputError.at(span, message, "leave out `T`; the greatest stress from it is T t/J")
    gradient = thin.moments.gradient(plane.point((query.Vx, query.Vy)), span)
    if query.point is None:
        return Flowing((), thickness_warnings(properties), None)
    point = plane.point(query.point)
    wall, flow = _flow_at(thin, point, gradient, torque, span)
    written = plane.tidy_apart(flow, symbols_in((query.Vx, query.Vy, query.T)))
    value = Value(written, FORCE / LENGTH, senses=_senses(wall, point))
    return Flowing((value,), thickness_warnings(properties), thin.route.walls.index(wall))


def direct_stress(query: DirectStress, signs: Signs, span: Span) -> Result:
    _refuse_functions((query.N, query.Mx, query.My), span)
    properties = properties_of(query.section, signs)
    body, plane = properties.body, properties.plane
    point = plane.point(query.point)
    if isinstance(body, Thin):
        curves = [segment.curve for segment in body.network.segments]
        if not any(_is_within(curve, point) for curve in curves) and not any(c.holds(point, span) for c in curves):
            raise on_no_wall(plane, point, span)
    elif body.lacks(query.point):
        message = f"the point {plane.spelt(point)} is outside the material of the section"
        raise InputError.at(span, message, "measure x and y from the centre of the section")
    parts = [plane.field(query.N / properties.area)] if query.N != 0 else []
    for couple in _couples(properties, query):
        if couple != (0, 0):
            moments = properties.moments
            parts.append(moments.gradient(plane.point(couple), span).dot(point - moments.centroid))
    whole = plane.tidy_apart(plane.field.sum(parts), symbols_in((query.N, query.Mx, query.My)))
    value = min(whole, Add(*map(plane.tidy, parts)), key=length)
    return OfSection(
        (Value(value, FORCE / LENGTH**2, senses=("tension", "compression")),), thickness_warnings(properties)
    )


def _refuse_functions(actions: tuple[Expr, ...], span: Span) -> None:
    if X in symbols_in(actions):
        hint = "find it at one place first, such as `moment on A-B at a` or `max moment`"
        raise InputError.at(span, "the actions on a section are those at one place, but this one varies with x", hint)


def _couples(properties: Properties, query: DirectStress) -> list[Point2]:
    """(My, Mx), one at a time; but walls in one line carry only the two together."""
    is_flat = isinstance(properties.body, Thin) and not properties.moments.determinant
    return [(query.My, query.Mx)] if is_flat else [(S.Zero, query.Mx), (query.My, S.Zero)]


def _flow_at(thin: Thin, point: Pair, gradient: Pair, torque: Exact, span: Span) -> tuple[Wall, Exact]:
    """Positive the way that the segment was written."""
    plane = thin.plane
    found = []
    for wall in (wall for wall in thin.route.walls if wall.curve.holds(point, span)):
        curve = wall.curve
        place = curve.extent if plane.same(point, curve.end, span) else curve.place_of(point)
        found.append((wall, curve.value(thin.flow_in(wall, gradient, torque), point, place) * wall.sense))
    if not found:
        raise on_no_wall(plane, point, span)
    if any(flow - found[0][1] for _, flow in found):
        ends = [(w.curve.start, w.curve.end)[:: w.sense] for w, _ in found]
        listed = (
            f"it is {spelt(plane.tidy(flow))} in the wall from {plane.spelt(start)} to {plane.spelt(end)}"
            for (_, flow), (start, end) in zip(found, ends, strict=True)
        )
        message = f"the shear flow has several values at {plane.spelt(point)}, where walls meet"
        raise InputError.at(span, message, *listed, "ask at a point of one wall only, or use `draw shear flow with …`")
    return found[0]


def _senses(wall: Wall, point: Pair) -> tuple[str, str] | None:
    """The words for a flow the way that the segment was written, and against it."""
    curve = wall.curve
    way = (point - curve.centre).turned() * curve.sense if curve.centre else curve.tangent
    across, up = (curve.plane.sign(part * wall.sense) for part in (way.x, way.y))
    if across is None or up is None:
        return None
    forwards, backwards = (" and ".join(filter(None, (_UP[up * s], _ACROSS[across * s]))) for s in (1, -1))
    return forwards, backwards


def _is_within(curve: Curve, point: Pair) -> bool:
    """Whether the point is known to be in the thickness of the wall, as an extreme fibre is."""
    half, offset = curve.thickness / 2, curve.offset(point)
    if curve.centre is None:
        margins = [half - offset, half + offset, *(margin + half for margin in curve.margins(point))]
    else:
        band = curve.radius * curve.thickness
        margins = [band + half**2 - offset, band - half**2 + offset, *curve.margins(point)]
    return all(curve.plane.sign(margin) in (0, 1) for margin in margins)
