"""The shear flow and the direct stress at a point, from the actions on the section."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, S

from structdsl.algebra.written import Factors, Named, Notation, Over, Raised, Terms, meaning
from structdsl.model.section import DirectStress, ShearFlow
from structdsl.sections.network import Wall
from structdsl.sections.quantities import Flowing
from structdsl.working.document import Equation
from structdsl.working.sections.flows import TITLE, Flows
from structdsl.working.sections.sheet import SECOND, Sheet, put_in
from structdsl.working.sections.steps import flows_of, loaded_axes
from structdsl.working.sections.torsion import (
    cell_area,
    closed_part,
    derive_closed_part,
    describe_cells,
    unit_twist_flows,
)
from structdsl.working.writer import equation, joined, times, total


def explain_flow(sheet: Sheet, query: ShearFlow, result: Flowing, name: Expr | None) -> None:
    """At the point, whose flow has this `name`; or else in every wall."""
    writer, thin = sheet.writer, sheet.thin
    axes = loaded_axes(sheet, query.Vx, query.Vy)
    flows = flows_of(sheet, axes)
    if query.T != 0 and len(thin.cells) > 1:
        derive_closed_part(sheet)
    if axes:
        flows.derive([result.wall] if result.wall else thin.route.walls)
    sheet.step(TITLE if name is None else "Shear flow at the point")
    factors = {k: Named(sheet.tidy(result.gradient[axis]), k.name) for axis, k in flows.factors.items()}
    if axes and sheet.is_new(("gradient", query.Vx, query.Vy)):
        given = [Notation(f"V_{'xy'[axis]} = @", load) for axis, load in enumerate((query.Vx, query.Vy)) if load != 0]
        writer.say("With {}:", joined(given))
        writer.equations(_gradient(sheet, (query.Vx, query.Vy), axis, factors[k]) for axis, k in flows.factors.items())
    twists = _torque_flows(sheet, query.T) if query.T != 0 else []
    if name is not None and result.wall and query.point:
        _flow_at_point(sheet, flows if axes else None, factors, twists, query, result.wall, name)


def explain_stress(sheet: Sheet, query: DirectStress, name: Expr) -> None:
    writer, properties = sheet.writer, sheet.properties
    loads = (query.My, query.Mx)
    axes = sorted(loaded_axes(sheet, *loads)) if any(load != 0 for load in loads) else []
    sheet.step("Direct stress")
    terms = [Over(query.N, sheet.name("A"))] if query.N != 0 else []
    names = [sheet.name("A")] * (query.N != 0)
    is_skew = bool(axes and properties.moments.second[2])
    if sheet.is_new("law of stress"):
        writer.say(
            "Plane sections stay plane, so the stress is linear in the distances from the centroid, with tension positive."
        )
    rows = []
    for axis in axes:
        arm = total([query.point[axis], sheet.tidy.of(-properties.centroid[axis])])
        gradient = properties.moments.gradient(properties.plane.point(loads), sheet.section.span)
        slope = sheet.named(f"g_{'xy'[axis]}", sheet.tidy(gradient[axis]), ("slope", axis))
        if is_skew:
            rows += [_gradient(sheet, loads, axis, slope)] * sheet.is_new(("slope", loads, axis))
        moment = sheet.name(SECOND[1 - axis])
        terms.append(Factors(slope, arm) if is_skew else Over(Factors(loads[axis], arm), moment))
        names.append(slope if is_skew else moment)
    if rows:
        formula = r"\displaystyle @ = \frac{M_%s @ - M_%s @}{@ @ - {@}^2}"
        xx, yy, xy = map(sheet.name, SECOND)
        general = [
            Notation(formula % tuple("yx"[:: 1 - 2 * a]), names[a - 2], (xx, yy)[a], xy, xx, yy, xy) for a in axes
        ]
        writer.say("Its slopes along x and y are {}:", joined(general)) if properties.moments.determinant else None
        writer.equations(rows)
    writer.say("At {}:", Notation(r"(@,\ @)", *query.point))
    writer.equations([equation(name, total(terms), put_in(total(terms), names), name.args[0])])


def _gradient(sheet: Sheet, loads: Sequence[Expr], axis: int, name: Expr) -> Equation:
    """`loads` are the integrals of the field times x and times y."""
    moments = sheet.properties.moments
    xx, yy, xy = names = [sheet.name(key) if sheet.has(key) else S.Zero for key in SECOND]
    if not moments.second[2]:
        formula = Over(loads[axis], (yy, xx)[axis])
    elif not moments.determinant:
        formula = Over(loads[axis], Terms(xx, yy))
    else:
        above = total([times(loads[axis], (xx, yy)[axis]), times(-loads[1 - axis], xy)])
        formula = Over(above, Terms(Factors(xx, yy), Factors(-1, Raised(xy, 2))))
    return equation(name, *((formula, put_in(formula, names)) if name.args[0] != 0 else ()), name.args[0])


def _torque_flows(sheet: Sheet, torque: Expr) -> list[Expr]:
    """The flow round each cell."""
    writer, thin = sheet.writer, sheet.thin
    names, rows = [], []
    for cell, unit in zip(thin.cells, unit_twist_flows(sheet), strict=True):
        area, whole = cell_area(sheet, cell), closed_part(sheet)
        formula = Over(torque, 2 * area) if len(thin.cells) == 1 else Over(Factors(torque, unit), whole)
        names.append(
            sheet.named(
                f"q_T_{sheet.cell(cell)}" if len(thin.cells) > 1 else "q_T",
                sheet.tidy.of(meaning(formula)),
                ("twist", cell),
            )
        )
        rows.append(equation(names[-1], formula, put_in(formula, [area, unit, whole]), names[-1].args[0]))
    if sheet.is_new(("torque", torque)):
        describe_cells(sheet, with_slips=False)
        if thin.torsion.opened:
            writer.say("The open walls are far less stiff, and their share of the torque is neglected.")
        writer.say(
            "The torque drives a constant flow anticlockwise round {} cell:", "the" if len(rows) == 1 else "each"
        )
        writer.equations(rows)
    return names


def _flow_at_point(
    sheet: Sheet,
    flows: Flows | None,
    factors: dict[Expr, Expr],
    twists: Sequence[Expr],
    query: ShearFlow,
    wall: Wall,
    name: Expr,
) -> None:
    assert query.point is not None
    writer, curve, plane = sheet.writer, wall.curve, sheet.properties.plane
    point = plane.point(query.point)
    place = sheet.tidy(curve.extent if plane.same(point, curve.end, curve.span) else curve.place_of(point))
    senses = [S(cell.senses.get(wall, 0)) for cell in sheet.thin.cells]
    parts = (
        [flows.name(wall), *(times(s, q) for s, q in zip(senses, flows.circulations, strict=True) if s)]
        if flows
        else []
    )
    twisting = [times(sense, flow) for sense, flow in zip(senses, twists, strict=False)]
    first, last = (sheet.point(index) for index in (wall.first, wall.last)[:: wall.sense])
    at = [Notation("@ = @", sheet.variable(curve), place)] if flows else []
    writer.say(
        "The point {} is on wall {}{}. The flow there, {}, is:",
        Notation(r"(@,\ @)", *query.point),
        sheet.wall(wall),
        (", at ", *at) if at else "",
        f"from {first} towards {last}"
        if first != last
        else ("anticlockwise" if curve.sense * wall.sense > 0 else "clockwise"),
    )
    known = {sheet.variable(curve): place} | {k: named.args[0] for k, named in factors.items()}
    values = {part: Named(meaning(part).xreplace(known), part.name) for part in total(parts).atoms(Named)}

    def signed(expression: Expr) -> Expr:
        return expression if wall.sense > 0 or expression == 0 else Factors(-1, expression)

    formula = total([*(part.xreplace(values) for part in parts), *twisting])
    sides = [signed(formula)]
    if flows:
        at_point = flows.combined(lambda flow: curve.value(flow.whole[wall], point, plane.field(place)))
        sides.append(signed(total([at_point.xreplace(factors), *twisting])))
    else:
        sides.append(put_in(sides[0], twists) if len(formula.atoms(Named)) > 1 else sides[0])
    writer.equations([equation(name, *sides, name.args[0])])
