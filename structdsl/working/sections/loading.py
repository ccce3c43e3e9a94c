"""The shear flow and the direct stress at a point, from the actions on the section."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sympy import Expr, S

from structdsl.algebra.written import Named, Notation, Over, Terms, meaning
from structdsl.model.section import DirectStress, Point2, ShearFlow
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.sections.quantities import Flowing
from structdsl.working.sections.flows import Flows, flows_for
from structdsl.working.sections.forms import determinant_rows, put_in, slope, worked
from structdsl.working.sections.needs import loaded_axes
from structdsl.working.sections.sheet import SECOND, Sheet
from structdsl.working.sections.torsion import (
    cell_area,
    closed_part,
    derive_closed_part,
    describe_cells,
    unit_twist_flows,
)
from structdsl.working.writer import equation, joined, text, times, total


def explain_flow(sheet: Sheet, query: ShearFlow, result: Flowing, name: Expr | None) -> None:
    """At the point, whose flow has this `name`; or else in every wall."""
    writer, thin, loads = sheet.writer, sheet.thin, (query.Vx, query.Vy)
    flows = flows_for(sheet, loaded_axes(sheet, *loads))
    walls = thin.route.walls if result.wall is None else [thin.route.walls[result.wall]]
    if query.T != 0 and len(thin.cells) > 1:
        derive_closed_part(sheet)
    if flows.axes:
        flows.derive(walls)
    sheet.step("The shear flow", " asked for")
    factors = _slopes(sheet, loads, {axis: factor.name for axis, factor in flows.factors.items()})
    if factors and sheet.is_new(("factors for", loads)):
        writer.say(
            "With {}:", joined([Notation(f"V_{'xy'[a]} = @", load) for a, load in enumerate(loads) if load != 0])
        )
        writer.equations(worked(sheet, k, slope(sheet, a, loads[a], loads[1 - a])) for a, k in factors.items())
    twists = _torque_flows(sheet, query.T) if query.T != 0 else []
    if name is not None and query.point:
        point = sheet.properties.plane.point(query.point)
        sides = _flow_at(sheet, walls[0], point, flows, {flows.factors[a]: k for a, k in factors.items()}, twists)
        writer.equations([equation(name, *sides, name.args[0])])


def explain_stress(sheet: Sheet, query: DirectStress, name: Expr) -> None:
    writer, properties, loads = sheet.writer, sheet.properties, (query.My, query.Mx)
    axes = loaded_axes(sheet, *loads)
    sheet.step("Direct stress")
    if sheet.is_new("law of stress"):
        writer.say("Plane sections stay plane, so the stress varies linearly from the centroid. Tension is positive.")
    arms = {axis: total([query.point[axis], sheet.tidy.of(-properties.centroid[axis])]) for axis in axes}
    if axes and properties.moments.second[2]:
        slopes = _slopes(sheet, loads, {axis: sheet.local(f"g_{'xy'[axis]}", S.Zero).name for axis in axes})
        _derive_slopes(sheet, loads, slopes)
        terms = [times(slopes[axis], arms[axis]) for axis in axes]
    else:
        terms = [times(Over(loads[axis], sheet.name(SECOND[1 - axis])), arms[axis]) for axis in axes]
    formula = total([Over(query.N, sheet.name("A")) if query.N != 0 else S.Zero, *terms])
    writer.say("At {}:", Notation(r"(@,\ @)", *query.point))
    writer.equations([worked(sheet, name, formula)])


def _slopes(sheet: Sheet, loads: Point2, names: Mapping[int, str]) -> dict[int, Expr]:
    """`loads` are the integrals of a linear field times x and times y."""
    properties = sheet.properties
    gradient = properties.moments.gradient(properties.plane.point(loads), sheet.section.span)
    return {axis: Named(sheet.tidy(gradient[axis]), name) for axis, name in names.items()}


def _derive_slopes(sheet: Sheet, loads: Point2, slopes: Mapping[int, Expr]) -> None:
    if not sheet.is_new(("slopes for", loads)):
        return
    moments = [Named(load, name) for load, name in zip(loads, ("M_y", "M_x"), strict=True)]
    given = [Notation("@ = @", moment, moment.args[0]) for moment in reversed(moments)]
    sheet.writer.say("With {}, its slopes along x and y are:", joined(given))
    rows = [worked(sheet, name, slope(sheet, axis, moments[axis], moments[1 - axis])) for axis, name in slopes.items()]
    sheet.writer.equations([*determinant_rows(sheet), *rows])


def _torque_flows(sheet: Sheet, torque: Expr) -> list[Expr]:
    """The flow round each cell."""
    writer, cells = sheet.writer, sheet.thin.cells
    if len(cells) == 1:
        formulas = {"q_T": Over(torque, 2 * cell_area(sheet, cells[0]))}
    else:
        units = zip(cells, unit_twist_flows(sheet), strict=True)
        formulas = {f"q_T_{sheet.cell(cell)}": Over(times(torque, unit), closed_part(sheet)) for cell, unit in units}
    names = {sheet.local(name, sheet.tidy.of(meaning(formula))): formula for name, formula in formulas.items()}
    if sheet.is_new(("torque", torque)):
        describe_cells(sheet, with_slips=False)
        if sheet.thin.torsion.opened:
            writer.say("The open walls are far less stiff, and their share of the torque is neglected.")
        writer.say("The torque drives a constant flow anticlockwise round {} cell:", "each" if cells[1:] else "the")
        writer.equations(worked(sheet, name, formula) for name, formula in names.items())
    return list(names)


def _flow_at(
    sheet: Sheet, wall: Wall, point: Pair, flows: Flows, factors: Mapping[Expr, Expr], twists: Sequence[Expr]
) -> list[Expr | None]:
    """The flow as a sum of its named parts, and then with the place put in."""
    curve, plane = wall.curve, sheet.properties.plane
    place = curve.extent if plane.same(point, curve.end, curve.span) else curve.place_of(point)
    where = Notation("@ = @", sheet.variable(curve), sheet.tidy(place))
    first, last = (sheet.point(index) for index in (wall.first, wall.last)[:: wall.sense])
    turning = "anticlockwise" if curve.sense * wall.sense > 0 else "clockwise"
    sheet.writer.say(
        "The point {} is on wall {}{}. The flow there, {}, is:",
        sheet.coordinates(point),
        sheet.wall(wall),
        text(", at {}", where) if factors else "",
        f"from {first} towards {last}" if first != last else turning,
    )
    senses = [S(cell.senses.get(wall, 0) * wall.sense) for cell in sheet.thin.cells]
    twisting = [times(sense, flow) for sense, flow in zip(senses, twists, strict=False)]
    if not factors:
        return [total(twisting), put_in(sheet, total(twisting)) if isinstance(total(twisting), Terms) else None]
    known = {sheet.variable(curve): sheet.tidy(place)} | {symbol: k.args[0] for symbol, k in factors.items()}
    parts = zip((S(wall.sense), *senses), (flows.name(wall), *flows.circulations), strict=True)
    named = [times(sense, Named(meaning(part).xreplace(known), part.name)) for sense, part in parts]
    at_point = flows.combined(lambda flow: curve.value(flow.whole[wall], point, place) * wall.sense)
    return [total([*named, *twisting]), total([at_point.xreplace(factors), *twisting])]
