"""States a section, and derives whichever of its properties are wanted. No step is written twice."""

from __future__ import annotations

from collections.abc import Collection

from structdsl.algebra.written import Notation
from structdsl.figures.sections.outline import section_figure, solid_figure
from structdsl.model.section import Property, Section, Shape
from structdsl.sections.quantities import KEYS
from structdsl.sections.solids import Solid
from structdsl.working.sections.moments import derive_area, derive_centroid, derive_second_moments
from structdsl.working.sections.needs import all_keys, with_foundations
from structdsl.working.sections.principal import derive_principal_angle, derive_principal_moments
from structdsl.working.sections.shear_centre import derive_shear_centre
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
    if bounds := [Notation("0 < @ < @", *bound) for bound in sheet.properties.bounds.items()]:
        writer.say("As drawn, {}.", joined(bounds))
    if sheet.units:
        writer.say("Coordinates are in {}.", sheet.units.length.name)
    if body.network.slits:
        writer.say("It is slit at {}.", joined([sheet.coordinates(slit) for slit in body.network.slits]))


def derive(writer: Writer, section: Section, *wanted: Property) -> None:
    """These properties, after all that they rest on."""
    derive_keys(sheet_of(writer, section), [key for each in wanted for kind in each.parts for key in KEYS[kind]])


def derive_keys(sheet: Sheet, keys: Collection[str]) -> None:
    """The same, for single values by their usual names."""
    needed = [key for key in with_foundations(sheet, keys) if not sheet.has(key)]
    units, writer = sheet.units, sheet.writer
    if units and not writer.problem.structure and writer.is_new("units of sections"):
        writer.say("Numbers in the working are in {} and {}.", units.force.name, units.length.name)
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
        derive_shear_centre(sheet)
    if "Gamma" in needed:
        if sheet.thin.cells:
            derive_closed_part(sheet)
        derive_warping_constant(sheet)


def _tabulate(sheet: Sheet, needed: Collection[str]) -> None:
    """The tables take in what later questions will need, so that each is drawn up once."""
    ahead = {*needed, *all_keys(sheet)}
    seconds = [k for k, key in enumerate(SECOND) if key in ahead]
    axes = {axis for axis in (0, 1) if f"{'xy'[axis]}_c" in ahead or 1 - axis in seconds}
    if axes or seconds:
        derive_centroid(sheet, {0, 1} if 2 in seconds and not sheet.symmetry.mirrors else axes)
    derive_area(sheet)
    if any(key in SECOND for key in needed):
        derive_second_moments(sheet, seconds)
