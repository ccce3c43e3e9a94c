"""The figures of a section's results, each drawn once."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.algebra.written import Notation
from structdsl.figures.drawing import Drawing
from structdsl.figures.sections.distributions import flow_figure, sectorial_figure
from structdsl.figures.sections.mohr import mohr_figure
from structdsl.figures.sections.outline import located_figure
from structdsl.model.units import FORCE, LENGTH, MOMENT
from structdsl.working.presentation import unit_text
from structdsl.working.sections.needs import flow_axes
from structdsl.working.sections.sheet import SECOND, Sheet
from structdsl.working.writer import Words, joined, text

Item = tuple[str, Drawing, Words]


def mohr_item(sheet: Sheet) -> list[Item]:
    if not sheet.is_new("Mohr's circle"):
        return []
    names = {key: sheet.name(key) for key in (*SECOND, "I_1", "I_2", "phi")}
    return [("mohr-circle", mohr_figure(sheet.sketch, names), f"Mohr's circle{sheet.of}")]


def flow_item(sheet: Sheet, x_force: Expr, y_force: Expr, torque: Expr) -> list[Item]:
    if not sheet.is_new(("flow figure", x_force, y_force, torque)):
        return []
    sheet.is_new("a flow figure")
    thin, plane, units = sheet.thin, sheet.properties.plane, sheet.units
    gradient = thin.moments.gradient(plane.point((x_force, y_force)), sheet.section.span)
    flows = {wall: thin.flow_in(wall, gradient, plane.field(torque)) for wall in thin.route.walls}
    in_units = f", in {unit_text(FORCE / LENGTH, units)}" if units else ""
    loads = actions(sheet, {"V_x": x_force, "V_y": y_force, "T": torque})
    return [
        ("shear-flow", flow_figure(sheet.sketch, flows), text("Shear flow{} under {}{}", sheet.of, loads, in_units))
    ]


def actions(sheet: Sheet, loads: dict[str, Expr]) -> Words:
    """Vy = 70 kN and T = 2 kN m"""
    written = {name: sheet.writer.as_stated(load, MOMENT if name[0] in "TM" else FORCE) for name, load in loads.items()}
    kept = [load if str(load) == name else Notation(f"{name} = @", load) for name, load in written.items() if load != 0]
    return joined(kept) or "no load"


def result_items(sheet: Sheet) -> list[Item]:
    """Of what has been worked out so far."""
    items: list[Item] = []
    if not sheet.is_thin:
        return items
    has_centre, has_axes = sheet.has("x_s"), sheet.has("I_1") or sheet.has("phi")
    if (has_centre or has_axes or (sheet.has("x_c") and sheet.has("y_c"))) and sheet.is_new(
        ("located", has_centre, has_axes)
    ):
        angle = (sheet.name("phi"), sheet.properties.principal_angle) if has_axes else None
        marks = ["Centroid C", *["shear centre S"] * has_centre, *["principal axes"] * has_axes]
        items.append(
            ("centres", located_figure(sheet.sketch, has_centre, angle), text("{}{}", joined(marks), sheet.of))
        )
    if sheet.has("I_1") and sheet.properties.moments.second[2]:
        items += mohr_item(sheet)
    if has_centre and (axes := flow_axes(sheet)) and not sheet.has("a flow figure"):
        force = sheet.symbol(f"V_{'xy'[axes[-1]]}", "V", "Q")
        items += flow_item(sheet, *((S.Zero, force) if axes[-1] else (force, S.Zero)), S.Zero)
    if sheet.has("Gamma") and sheet.thin.warping.constant and sheet.is_new("sectorial diagram"):
        caption = text("Sectorial coordinate {}{}", Notation(r"\omega"), sheet.of)
        items.append(("sectorial", sectorial_figure(sheet.sketch, sheet.thin.warping.coordinate), caption))
    return items
