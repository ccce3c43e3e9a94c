"""Area, centroid and second moments, in tables by wall."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from sympy import Expr, S

from structdsl.algebra.written import Equals, Factors, Notation, Raised
from structdsl.sections.bending import AXES, Moments
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.working.document import Equation
from structdsl.working.sections.forms import quotient
from structdsl.working.sections.sheet import SECOND, Sheet
from structdsl.working.writer import Words, equation, joined, text, times, total

_TITLE = "Area and centroid"
_CENTROID = ("x_c", "y_c")
_OWN_FORMULAS = (r"A_i\,\Delta y^2/12", r"A_i\,\Delta x^2/12", r"A_i\,\Delta x\,\Delta y/12")
_MIRRORS = {0: "upright", 1: "level"}


def state_symmetry(sheet: Sheet) -> None:
    if not sheet.is_new("symmetry"):
        return
    symmetry, say = sheet.symmetry, sheet.writer.say
    lines = [Notation(f"{'xy'[axis]} = @", sheet.properties.centroid[axis]) for axis in sorted(symmetry.mirrors)]
    if lines:
        say("The section is symmetrical about {}.", joined([text("the line {}", line) for line in lines]))
    if symmetry.order > 1 and len(lines) < 2:
        turn = "a half turn" if symmetry.order == 2 else f"1/{symmetry.order} of a turn"
        say("The section is unchanged by {} about the point {}.", turn, sheet.coordinates(sheet.thin.moments.centroid))


def derive_area(sheet: Sheet) -> None:
    if sheet.is_new("A"):
        curves = [segment.curve for segment in sheet.thin.network.segments]
        products = total(Factors(sheet.tidy(curve.length), sheet.tidy(curve.thickness)) for curve in curves)
        sheet.step("Area")
        sheet.writer.say("Each wall gives its length times its thickness:")
        sheet.writer.equations([equation(sheet.name("A"), products, sheet.properties.area)])


def derive_centroid(sheet: Sheet, axes: Collection[int]) -> None:
    """The first time, this also tabulates the walls for the second moments."""
    axes = [axis for axis in sorted(axes) if sheet.is_new(_CENTROID[axis])]
    is_first = sheet.is_new("walls")
    if not axes and not is_first:
        return
    writer, centred = sheet.writer, sheet.symmetry.centred
    sheet.step(_TITLE)
    state_symmetry(sheet)
    if known := [sheet.name(_CENTROID[axis]) for axis in axes if axis in centred]:
        writer.say("So the centroid C has {}.", joined([Equals(name, name.args[0]) for name in known]))
    unknown = [axis for axis in axes if axis not in centred]
    if not unknown and not is_first:
        return
    if len(sheet.thin.parts) == 1:
        _centroid_of_one_wall(sheet, unknown, is_first)
        return
    writer.say("Wall {} has area {} and its own centroid at {}.", *map(Notation, ("i", "A_i = l t", r"(x_i,\ y_i)")))
    for wall, part in _parts(sheet) if is_first else ():
        if wall.curve.centre:
            _arc_centroid(sheet, wall, part)
    firsts = _tabulate_walls(sheet, unknown)
    area = sheet.name("A")
    rows = [equation(area, Notation(r"\sum A_i"), area.args[0])] * sheet.is_new("A")
    for axis, first in zip(unknown, firsts, strict=True):
        name, formula = sheet.name(_CENTROID[axis]), Notation(rf"\frac{{\sum A_i {'xy'[axis]}_i}}{{@}}", area)
        rows.append(equation(name, formula, quotient(sheet, first, area.args[0]), name.args[0]))
    writer.equations(rows)


def derive_second_moments(sheet: Sheet, wanted: Collection[int]) -> None:
    """`wanted` has 0, 1 and 2 for Ixx, Iyy and Ixy."""
    wanted = [k for k in sorted(wanted) if not sheet.has(SECOND[k])]
    if not wanted:
        return
    writer, thin, symmetry = sheet.writer, sheet.thin, sheet.symmetry
    summed = [k for k in wanted if k < 2 or not symmetry.mirrors]
    derive_centroid(sheet, {axis for k in summed for axis in AXES[k]})
    sheet.step("Second moments of area")
    if summed != wanted:
        writer.say("With an axis of symmetry, {}.", Equals(sheet.name("I_xy"), S.Zero))
    for k in wanted:
        sheet.is_new(SECOND[k])
    if not summed:
        return
    if len(thin.parts) == 1:
        _of_one_wall(sheet, summed)
    else:
        _sum_the_walls(sheet, summed)


def _of_one_wall(sheet: Sheet, wanted: Sequence[int]) -> None:
    ((wall, part),) = _parts(sheet)
    sheet.writer.say("About the centroid:")
    sheet.writer.equations(equation(sheet.name(SECOND[k]), *_own_term(sheet, wall, part, k).sides[1:]) for k in wanted)


def _sum_the_walls(sheet: Sheet, summed: Sequence[int]) -> None:
    writer, thin, symmetry = sheet.writer, sheet.thin, sheet.symmetry
    zero = sheet.properties.plane.field.zero
    origin = Pair(*(thin.moments.centroid[axis] if axis in symmetry.centred else zero for axis in (0, 1)))
    _own_terms(sheet, summed)
    sums = _tabulate_seconds(sheet, summed, origin)
    shifts = thin.moments.transfer(origin)
    writer.say("Add the columns{}:", ", and move to axes through the centroid" * any(shifts[k] for k in summed))
    rows = []
    for k, (own, moved) in zip(summed, sums, strict=True):
        arms = [sheet.tidy(thin.moments.centroid[axis] - origin[axis]) for axis in AXES[k]]
        shift = Factors(-1, sheet.properties.area, *(arms if k == 2 else [Raised(arms[0], 2)])) if shifts[k] else S.Zero
        name = sheet.name(SECOND[k])
        rows.append(equation(name, total([own, moved, shift]), name.args[0]))
    writer.equations(rows)


def _parts(sheet: Sheet) -> list[tuple[Wall, Moments]]:
    return list(zip(sheet.thin.network.segments, sheet.thin.parts, strict=True))


def _trace(sheet: Sheet, wall: Wall) -> None:
    curve = wall.curve
    where = text(
        "{} {}, at {} {}",
        *(("arc", sheet.wall(wall), "an angle") if curve.centre else ("wall", sheet.wall(wall), "a distance")),
        sheet.variable(curve),
    )
    places = [Notation(f"{'xy'[axis]} = @", sheet.function(curve.position[axis], curve)) for axis in (0, 1)]
    sheet.writer.say("On {} from point {}, {}.", where, sheet.point(wall.first), joined(places))


def _mean(sheet: Sheet, wall: Wall, axis: int) -> Expr:
    curve = wall.curve
    return times(sheet.tidy(curve.length**-1), sheet.integral(curve, sheet.function(curve.position[axis], curve)))


def _arc_centroid(sheet: Sheet, wall: Wall, part: Moments) -> None:
    _trace(sheet, wall)
    names = [Notation(f"{letter}_{{{sheet.subscript(wall)}}}") for letter in "xy"]
    rows = (equation(names[axis], _mean(sheet, wall, axis), sheet.tidy(part.centroid[axis])) for axis in (0, 1))
    sheet.writer.equations(() if wall.curve.is_full_circle else rows)


def _centroid_of_one_wall(sheet: Sheet, axes: Sequence[int], is_first: bool) -> None:
    (wall,), area = sheet.thin.network.segments, sheet.name("A")
    if is_first:
        _trace(sheet, wall)
    product = Factors(sheet.tidy(wall.curve.length), sheet.tidy(wall.curve.thickness))
    rows = [equation(area, product, area.args[0])] * sheet.is_new("A")
    names = {axis: sheet.name(_CENTROID[axis]) for axis in axes}
    sheet.writer.equations([*rows, *(equation(n, _mean(sheet, wall, axis), n.args[0]) for axis, n in names.items())])


def _tabulate_walls(sheet: Sheet, axes: Sequence[int]) -> list[Expr]:
    """Returns the first moments."""
    tidy, whole = sheet.tidy, sheet.thin.moments
    header = ["l", "t", "A_i", "x_i", "y_i", *(f"A_i {'xy'[axis]}_i" for axis in axes)]
    rows: list[list[Words]] = []
    for wall, part in _parts(sheet):
        cells = [wall.curve.length, wall.curve.thickness, part.area, part.centroid.x, part.centroid.y]
        rows.append([sheet.wall(wall), *map(tidy, (*cells, *(part.area * part.centroid[axis] for axis in axes)))])
    firsts = [tidy(whole.area * whole.centroid[axis]) for axis in axes]
    footer: list[Words] = ["Sum", "", "", sheet.properties.area, "", "", *firsts]
    sheet.writer.table(["Wall", *map(Notation, header)], rows, footer)
    return firsts


def _own_terms(sheet: Sheet, wanted: Sequence[int]) -> None:
    writer = sheet.writer
    if any(wall.curve.centre is None for wall, _ in _parts(sheet)):
        writer.say(
            "About its own centroid, a straight wall that spans {} and {} has {}; terms in {} are dropped.",
            Notation(r"\Delta x"),
            Notation(r"\Delta y"),
            joined([Notation(f"I_{{{SECOND[k][2:]},i}} = {_OWN_FORMULAS[k]}") for k in wanted]),
            Notation("t^3"),
        )
    rows = [_own_term(sheet, wall, part, k) for wall, part in _parts(sheet) if wall.curve.centre for k in wanted]
    if rows:
        writer.say("An arc's own terms are integrals about its own centroid:")
        writer.equations(rows)


def _own_term(sheet: Sheet, wall: Wall, part: Moments, k: int) -> Equation:
    curve = wall.curve
    arms = [sheet.function((curve.position - part.centroid)[axis], curve) for axis in AXES[k]]
    integral = sheet.integral(curve, *(arms if k == 2 else [Raised(arms[0], 2)]), sheet.tidy(curve.thickness))
    name = Notation(f"I_{{{SECOND[k][2:]},{sheet.subscript(wall)}}}")
    return equation(name, integral, sheet.tidy(part.second[k]))


def _tabulate_seconds(sheet: Sheet, wanted: Sequence[int], origin: Pair) -> list[tuple[Expr, Expr]]:
    """Returns the sums of the walls' own terms and of their parallel-axis terms."""
    tidy, parts = sheet.tidy, _parts(sheet)
    arms = [
        Notation(f"({letter}_i - @)", sheet.name(key)) if origin[axis] else Notation(f"{letter}_i")
        for axis, (letter, key) in enumerate(zip("xy", _CENTROID, strict=True))
    ]
    header: list[Words] = ["Wall"]
    columns = []
    for k in wanted:
        moved = Notation("A_i @ @", *arms) if k == 2 else Notation("A_i {@}^2", arms[AXES[k][0]])
        header += [Notation(f"I_{{{SECOND[k][2:]},i}}"), moved]
        columns += [[part.second[k] for _, part in parts], [part.transfer(origin)[k] for _, part in parts]]
    sums = [tidy(origin.x.field.sum(column)) for column in columns]
    rows = [[sheet.wall(wall), *map(tidy, cells)] for (wall, _), *cells in zip(parts, *columns, strict=True)]
    sheet.writer.table(header, rows, ["Sum", *sums])
    return list(zip(sums[::2], sums[1::2], strict=True))
