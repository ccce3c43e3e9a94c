"""The shear centre: by symmetry where that serves, and otherwise from the moment of the shear flow."""

from __future__ import annotations

from collections.abc import Sequence

from structdsl.algebra.written import Equals, Factors, Named, Notation
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.working.document import Equation
from structdsl.working.sections.flows import Flows, flows_for
from structdsl.working.sections.forms import slope, worked
from structdsl.working.sections.moments import state_symmetry
from structdsl.working.sections.needs import flow_axes
from structdsl.working.sections.sheet import Sheet
from structdsl.working.sections.torsion import cell_area
from structdsl.working.writer import equation, joined, times, total

_TITLE = "Shear centre"
_KEYS = ("x_s", "y_s")


def derive_shear_centre(sheet: Sheet) -> None:
    if not sheet.is_new("x_s"):
        return
    writer, symmetry, axes = sheet.writer, sheet.symmetry, flow_axes(sheet)
    names = [sheet.name(key) for key in _KEYS]
    if not axes:
        sheet.step(_TITLE)
        _by_inspection(sheet)
        writer.equations(equation(name, name.args[0]) for name in names)
        return
    flows, (pole, words) = flows_for(sheet, axes), _pole(sheet)
    walls = [wall for wall in sheet.thin.route.walls if wall.curve.lever(pole)]
    flows.derive([*walls, *(wall for cell in sheet.thin.cells for wall in cell.senses)])
    sheet.step(_TITLE)
    for axis in symmetry.mirrors:
        writer.say("The shear centre S lies on the axis of symmetry, so {}.", Equals(names[axis], names[axis].args[0]))
    idle = [sheet.wall(wall) for wall in sheet.thin.route.walls if wall not in walls]
    writer.say("Take moments anticlockwise about {}, at {}.", words, sheet.coordinates(pole))
    if idle:
        writer.say("The flow in {} has no moment there.", joined(idle))
    _take_moments(sheet, flows, walls, pole)
    _locate(sheet, flows, axes, pole)


def _by_inspection(sheet: Sheet) -> None:
    hub, say = sheet.symmetry.hub, sheet.writer.say
    if hub is not None:
        say(
            "All the walls meet at point {}. Their flows have no moment about it, so it is the shear centre S:",
            sheet.point(hub),
        )
    elif sheet.symmetry.order > 1:
        state_symmetry(sheet)
        say(
            "So the shear centre S is at the centroid:"
            if not sheet.has("walls")
            else "By symmetry, the shear centre S is at the centroid:"
        )
    else:
        say("The walls lie in one line, and each takes a force across it in proportion to {}.", Notation("l t^3"))
        say("So the shear centre S is the mean of their centroids with those weights:")


def _pole(sheet: Sheet) -> tuple[Pair, str]:
    """The one that leaves the fewest flows to be found."""
    thin = sheet.thin
    poles = [(thin.network.points[index], f"point {number}") for index, number in sheet.numbers.items()]
    poles += [(w.curve.centre, f"the centre of arc {sheet.wall(w)}") for w in thin.route.walls if w.curve.centre]

    def labour(pole: tuple[Pair, str]) -> tuple[int, int]:
        levers = {wall: lever for wall in thin.route.walls if (lever := wall.curve.lever(pole[0]))}
        return len(thin.route.upstream(list(levers))), sum(lever.size for lever in levers.values())

    return min(poles, key=labour)


def _take_moments(sheet: Sheet, flows: Flows, walls: Sequence[Wall], pole: Pair) -> None:
    writer, thin = sheet.writer, sheet.thin
    rows = [_resultant(sheet, flows, wall, pole) for wall in walls]
    terms = [
        row.sides[0] if wall.curve.centre else times(sheet.tidy(wall.curve.lever(pole)), row.sides[0])
        for wall, row in zip(walls, rows, strict=True)
    ]
    if any(not wall.curve.centre for wall in walls):
        writer.say("The flow in a straight wall adds up to a force along it.")
    if any(wall.curve.centre for wall in walls):
        writer.say("On an arc, the flow is integrated with its lever arm.")
    if thin.cells:
        writer.say("A constant flow {} round a cell has the moment {}.", Notation("q"), Notation("2Aq"))
        terms += [Factors(2, cell_area(sheet, c), q) for c, q in zip(thin.cells, flows.circulations, strict=True)]
    moment = total(times(sheet.tidy(thin.turning(axis, pole)), flows.factors[axis]) for axis in flows.axes)
    writer.lead_in()
    writer.equations([*rows, equation(sheet.local("M_q", moment), total(terms), moment)])


def _resultant(sheet: Sheet, flows: Flows, wall: Wall, pole: Pair) -> Equation:
    """The force in a straight wall, or the moment of the flow in an arc."""
    curve = wall.curve
    lever = curve.lever(pole) if curve.centre else curve.plane.field.one
    value = flows.combined(lambda flow: curve.integral(flow.opened[wall] * lever))
    name = sheet.local(f"{'M' if curve.centre else 'F'}_{sheet.subscript(wall)}", value)
    return equation(name, sheet.integral(curve, flows.name(wall), sheet.function(lever, curve)), value)


def _locate(sheet: Sheet, flows: Flows, axes: Sequence[int], pole: Pair) -> None:
    writer, origin = sheet.writer, sheet.properties.plane.written(pole)
    turning = [sheet.local(f"m_{'xy'[axis]}", sheet.tidy(sheet.thin.turning(axis, pole))) for axis in (0, 1)]
    arms = [total([sheet.name(key), sheet.tidy.of(-at)]) for key, at in zip(_KEYS, origin, strict=True)]
    levers = [Factors(-1, Named(1, "V_x"), arms[1]), Factors(Named(1, "V_y"), arms[0])]
    parts = total(Factors(turning[axis], flows.factors[axis]) for axis in flows.axes)
    writer.say(
        "Write this as {}. The shear force at S has the same moment, {}. Put in {}, and compare {}:",
        Notation("@", parts),
        Notation("@", total(levers[axis] for axis in reversed(axes))),
        joined(list(flows.factors.values())),
        "the terms in each force" if len(axes) > 1 else "the two",
    )
    offsets = {axis: slope(sheet, axis, turning[axis], turning[1 - axis]) for axis in reversed(axes)}
    writer.equations(
        worked(sheet, sheet.name(_KEYS[1 - axis]), total([origin[1 - axis], offset if axis else Factors(-1, offset)]))
        for axis, offset in offsets.items()
    )
