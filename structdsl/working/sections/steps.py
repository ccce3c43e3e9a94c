"""States a section, and derives whichever of its properties are wanted. No step is written twice."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from structdsl.figures.sections.outline import section_figure, solid_figure
from structdsl.model.section import DirectStress, MohrCircle, Property, Section, SectionProperty, Shape, ShearFlow
from structdsl.sections.quantities import KEYS
from structdsl.sections.solids import Solid
from structdsl.working.sections.flows import Flows
from structdsl.working.sections.moments import derive_area, derive_centroid, derive_second_moments
from structdsl.working.sections.principal import derive_principal_angle, derive_principal_moments
from structdsl.working.sections.shear_centre import derive_shear_centre, flow_axes
from structdsl.working.sections.sheet import SECOND, Sheet, sheet_of
from structdsl.working.sections.solids import derive_solid, describe_solid
from structdsl.working.sections.torsion import derive_closed_part, derive_torsion_constant
from structdsl.working.sections.warping import derive_warping_constant
from structdsl.working.writer import Words, Writer, joined, text

_TABLED = ("A", "x_c", "y_c", *SECOND)


def state_section(writer: Writer, section: Section) -> None:
    """Its figure and a sentence, for the statement of the problem."""
    sheet = sheet_of(writer, section)
    if not sheet.is_new("stated"):
        return
    body, title = sheet.properties.body, f"Section {sheet.tag}" if sheet.tag else "The section"
    if isinstance(body, Solid):
        if body.section.shape is not Shape.STATED:
            writer.figures([("section", solid_figure(sheet.sketch, body), title)])
        writer.say("{} {}.", title, describe_solid(sheet, body))
        return
    writer.figures([("section", section_figure(sheet.sketch), f"{title}, by the centre lines of its walls")])
    thicknesses = {sheet.tidy(wall.curve.thickness) for wall in body.route.walls}
    walls: Words = (
        text("of thickness {}", sheet.length(*thicknesses)) if len(thicknesses) == 1 else "of the thicknesses marked"
    )
    first = body.network.points[next(iter(sheet.numbers))]
    writer.say(
        "{} has thin walls {}. With x to the right and y up, point 1 is at {}.", title, walls, sheet.coordinates(first)
    )
    if body.network.slits:
        writer.say("It is slit at {}.", joined([sheet.coordinates(slit) for slit in body.network.slits]))


def derive(writer: Writer, section: Section, *wanted: Property) -> None:
    """These properties, after all that they rest on."""
    derive_keys(sheet_of(writer, section), [key for each in wanted for kind in each.parts for key in KEYS[kind]])


def derive_keys(sheet: Sheet, keys: Collection[str]) -> None:
    """The same, for single values by their usual names."""
    needed = [key for key in _with_foundations(sheet, keys) if not sheet.has(key)]
    if isinstance(sheet.properties.body, Solid):
        derive_solid(sheet, sheet.properties.body, [key for key in needed if key not in ("I_1", "I_2", "phi")])
    elif any(key in _TABLED for key in needed):
        _tabulate(sheet, needed)
    if "I_1" in needed or "I_2" in needed:
        derive_principal_moments(sheet)
    if "phi" in needed:
        derive_principal_angle(sheet)
    if not sheet.is_thin:
        return
    if "J" in needed:
        derive_torsion_constant(sheet)
    if "x_s" in needed:
        derive_shear_centre(sheet, flows_of(sheet, flow_axes(sheet)))
    if "Gamma" in needed:
        if sheet.thin.cells:
            derive_closed_part(sheet)
        derive_warping_constant(sheet)


def flows_of(sheet: Sheet, axes: Collection[int]) -> Flows:
    """Flows that are written already serve again, if they cover these axes."""
    return Flows(sheet, (0, 1) if sheet.has(("factors", (0, 1))) else sorted(axes))


def keys_for(sheet: Sheet, query: object) -> list[str]:
    """The properties that a question needs."""
    if isinstance(query, SectionProperty):
        return [key for kind in query.wanted.parts for key in KEYS[kind]]
    if isinstance(query, MohrCircle):
        return ["I_1", "I_2", "phi"]
    if isinstance(query, ShearFlow):
        return _bending_keys(sheet, loaded_axes(sheet, query.Vx, query.Vy))
    assert isinstance(query, DirectStress)
    is_bent = query.Mx != 0 or query.My != 0
    return ["A"] * (query.N != 0) + (_bending_keys(sheet, loaded_axes(sheet, query.My, query.Mx)) if is_bent else [])


def _queries(sheet: Sheet) -> list[object]:
    queries = (finding.find.query for finding in sheet.writer.outcome.findings)
    kinds = SectionProperty | MohrCircle | ShearFlow | DirectStress
    return [query for query in queries if isinstance(query, kinds) and query.section == sheet.section]


def _asked(sheet: Sheet) -> list[str]:
    return [key for query in _queries(sheet) for key in keys_for(sheet, query)]


def loaded_axes(sheet: Sheet, *loads: object) -> set[int]:
    axes = {axis for axis, load in enumerate(loads) if load != 0}
    return {0, 1} if axes and sheet.properties.moments.second[2] else axes


def _bending_keys(sheet: Sheet, axes: Collection[int]) -> list[str]:
    return [key for axis in axes for key in (SECOND[1 - axis], "I_xy", f"{'xy'[axis]}_c")]


def _with_foundations(sheet: Sheet, keys: Iterable[str]) -> list[str]:
    needed = set(keys)
    if needed & {"I_1", "I_2", "phi"}:
        needed |= set(SECOND)
    if sheet.is_thin and "Gamma" in needed:
        needed |= {"x_s", *["A"] * bool(sheet.thin.warping.mean)}
    if sheet.is_thin and needed & {"x_s", "y_s"}:
        needed |= {"x_s", *_bending_keys(sheet, flow_axes(sheet))}
    return [key for keys in KEYS.values() for key in keys if key in needed]


def _tabulate(sheet: Sheet, needed: Collection[str]) -> None:
    """The tables take in what later questions will need, so that each is drawn up once."""
    ahead = {*needed, *_with_foundations(sheet, _asked(sheet))}
    seconds = [k for k, key in enumerate(SECOND) if key in ahead]
    axes = {axis for axis in (0, 1) if f"{'xy'[axis]}_c" in ahead or 1 - axis in seconds}
    if axes or seconds:
        derive_centroid(sheet, {0, 1} if 2 in seconds and not sheet.symmetry.mirrors else axes)
    derive_area(sheet)
    if any(key in SECOND for key in needed):
        derive_second_moments(sheet, seconds)
