"""The shear centre: by symmetry where that serves, and otherwise from the moment of the shear flow."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, S

from structdsl.algebra.written import Equals, Factors, Notation, Over, Raised, Terms
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.working.sections.flows import Flows
from structdsl.working.sections.moments import state_symmetry
from structdsl.working.sections.sheet import SECOND, Sheet, put_in
from structdsl.working.sections.torsion import cell_area
from structdsl.working.writer import equation, joined, text, times, total

_TITLE = "Shear centre"
_KEYS = ("x_s", "y_s")


def flow_axes(sheet: Sheet) -> tuple[int, ...]:
    """The flows that the shear centre needs: that of a force along y gives its x."""
    symmetry = sheet.symmetry
    if symmetry.hub is not None or not sheet.thin.moments.determinant:
        return ()
    return tuple(sorted(1 - axis for axis in (0, 1) if axis not in symmetry.centred))


def derive_shear_centre(sheet: Sheet, flows: Flows) -> None:
    """`flows` covers at least the `flow_axes`."""
    if not sheet.is_new("x_s"):
        return
    writer, symmetry, axes = sheet.writer, sheet.symmetry, flow_axes(sheet)
    names = [sheet.name(key) for key in _KEYS]
    if not axes:
        sheet.step(_TITLE)
        _by_inspection(sheet)
        writer.equations(equation(name, name.args[0]) for name in names)
        return
    pole, words = _pole(sheet)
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
        say(
            "The walls lie in one line. Each takes a force across it in proportion to {}, so the shear centre S is the mean of their centroids with those weights:",
            Notation("l t^3"),
        )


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
    rows, terms = [], []
    for wall in walls:
        curve, subscript = wall.curve, sheet.subscript(wall)
        lever = sheet.function(curve.lever(pole), curve)
        if curve.centre:
            value = flows.combined(lambda flow, w=wall: w.curve.integral(flow.opened[w] * w.curve.lever(pole)))  # type: ignore[misc]
            name, integral = (
                sheet.named(f"M_{subscript}", value, ("moment", wall)),
                sheet.integral(curve, flows.name(wall), lever),
            )
        else:
            value = flows.combined(lambda flow, w=wall: w.curve.integral(flow.opened[w]))  # type: ignore[misc]
            name, integral = (
                sheet.named(f"F_{subscript}", value, ("force", wall)),
                sheet.integral(curve, flows.name(wall)),
            )
        rows.append(equation(name, integral, value))
        terms.append(S.Zero if value == 0 else name if curve.centre else times(lever, name))
    kinds = ["the force in a straight wall has one lever arm"] * any(not wall.curve.centre for wall in walls)
    kinds += ["on an arc the flow is integrated with its lever arm"] * any(wall.curve.centre for wall in walls)
    if thin.cells:
        writer.say("A constant flow {} round a cell has the moment {}.", Notation("q"), Notation("2Aq"))
        terms += [Factors(2, cell_area(sheet, c), q) for c, q in zip(thin.cells, flows.circulations, strict=True)]
    writer.say("{}:", "; ".join(kinds).capitalize())
    moment = total(times(sheet.tidy(thin.turning(axis, pole)), flows.factors[axis]) for axis in flows.axes)
    writer.equations([*rows, equation(sheet.named("M", moment, "moment"), total(terms), moment)])


def _locate(sheet: Sheet, flows: Flows, axes: Sequence[int], pole: Pair) -> None:
    thin, moment = sheet.thin, sheet.named("M", S.Zero, "moment")
    turning = [sheet.tidy(thin.turning(axis, pole)) if axis in axes else S.Zero for axis in (0, 1)]
    xx, yy, xy = names = [sheet.name(key) if sheet.has(key) else S.Zero for key in SECOND]
    origin = sheet.properties.plane.written(pole)
    arms = [total([sheet.name(key), -at]) for key, at in zip(_KEYS, origin, strict=True)]
    levers = {
        1: Notation("V_y @" if origin[0] == 0 else "V_y (@)", arms[0]),
        0: Notation("- V_x @" if origin[1] == 0 else "- V_x (@)", arms[1]),
    }
    balance = Notation("@ = " + " ".join("@" for _ in axes), moment, *(levers[axis] for axis in reversed(axes)))
    sheet.writer.say(
        "The shear force at S has the same moment, {}. {}",
        balance,
        "Take each component in turn:" if len(axes) > 1 else text("Put in {}:", flows.factors[axes[0]]),
    )
    rows = []
    for axis in reversed(axes):
        if thin.moments.second[2]:
            above = total([times(turning[axis], (xx, yy)[axis]), times(sheet.tidy.of(-turning[1 - axis]), xy)])
            offset = Over(above, Terms(Factors(xx, yy), Factors(-1, Raised(xy, 2))))
        else:
            offset = Over(turning[axis], (yy, xx)[axis])
        formula: Expr = total([origin[1 - axis], offset if axis else Factors(-1, offset)])
        name = sheet.name(_KEYS[1 - axis])
        rows.append(equation(name, formula, put_in(formula, names), name.args[0]))
    sheet.writer.equations(rows)
