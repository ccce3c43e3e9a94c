"""The torsion constant: Bredt's theory for cells, and lt³/3 for open walls."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from sympy import Expr, Rational

from structdsl.algebra.field import Exact
from structdsl.algebra.written import Equals, Factors, Notation, Over, Raised
from structdsl.sections.flows import compliance, open_walls
from structdsl.sections.routes import Cell
from structdsl.working.document import Equation
from structdsl.working.sections.forms import quotient, worked
from structdsl.working.sections.sheet import Sheet
from structdsl.working.writer import equation, joined, text, times, total

_MOST_CELLS_IN_FULL = 3
_ROUND, _ALONG = (rf"\{sign} \frac{{\mathrm{{d}}s}}{{t}}" for sign in ("oint", "int"))


def cell_area(sheet: Sheet, cell: Cell) -> Expr:
    return sheet.named(f"A_{sheet.cell(cell)}", sheet.tidy(cell.area))


def cell_flows(sheet: Sheet, letter: str, values: Sequence[Expr]) -> list[Expr]:
    pairs = zip(sheet.thin.cells, values, strict=True)
    return [sheet.local(f"{letter}_{sheet.cell(cell)}", value) for cell, value in pairs]


def unit_twist_flows(sheet: Sheet) -> list[Expr]:
    return cell_flows(sheet, "psi", [sheet.tidy(flow) for flow in sheet.thin.torsion.circulations])


def closed_part(sheet: Sheet) -> Expr:
    torsion = sheet.thin.torsion
    return sheet.named("J_c", sheet.tidy(torsion.closed)) if torsion.opened else sheet.name("J")


def round_the_cell(sheet: Sheet, cell: Cell, flows: Sequence[Expr]) -> list[Expr]:
    """The terms of ∮q/t ds that come from the flow round each cell."""
    pairs = zip(sheet.thin.cells, flows, strict=True)
    return [times(sheet.tidy(compliance(cell, other)), flow) for other, flow in pairs]


def _over(sheet: Sheet, above: Exact, below: Exact) -> Expr:
    written = quotient(sheet, sheet.tidy(above), sheet.tidy(below))
    return written if isinstance(written, Over) else sheet.tidy(above / below)


def describe_cells(sheet: Sheet, with_slips: bool = True) -> None:
    """Their areas, and ∫ds/t round each and between neighbours."""
    writer, cells = sheet.writer, sheet.thin.cells
    if sheet.is_new("cells"):
        areas = [Equals(area, area.args[0]) for area in (cell_area(sheet, cell) for cell in cells)]
        writer.say("The {} {}.", "cells enclose" if cells[1:] else "cell encloses", joined(areas))
    if not with_slips or not sheet.is_new("slips"):
        return
    shared = [(a, b) for a, b in combinations(cells, 2) if a.senses.keys() & b.senses.keys()]
    if len(cells) <= _MOST_CELLS_IN_FULL:
        writer.equations(_slip_row(sheet, *pair) for pair in (*zip(cells, cells, strict=True), *shared))
        return
    rows = []
    for cell in cells:
        beside = [b for a, b in shared if a is cell]
        webs = [text("{} with {}", sheet.tidy(-compliance(cell, other)), sheet.cell(other)) for other in beside]
        rows.append([sheet.cell(cell), sheet.tidy(compliance(cell, cell)), joined(webs)])
    writer.table(["Cell", Notation(_ROUND), text("{} in shared walls", Notation(_ALONG))], rows)


def _slip_row(sheet: Sheet, first: Cell, second: Cell) -> Equation:
    curves = [wall.curve for wall in first.senses if wall in second.senses]
    shares = total(_over(sheet, curve.length, curve.thickness) for curve in curves)
    if first is not second:
        lead = f"between {sheet.cell(first)} and {sheet.cell(second)}:"
        return equation(Notation(_ALONG), shares, sheet.tidy(-compliance(first, second)), lead=lead)
    lead = f"round {sheet.cell(first)}:" if sheet.thin.cells[1:] else ""
    return equation(Notation(_ROUND), shares, sheet.tidy(compliance(first, first)), lead=lead)


def derive_closed_part(sheet: Sheet) -> None:
    if not sheet.is_new("J_c"):
        return
    writer, cells, name = sheet.writer, sheet.thin.cells, closed_part(sheet)
    sheet.step("Torsion constant")
    describe_cells(sheet)
    areas = [cell_area(sheet, cell) for cell in cells]
    if len(cells) == 1:
        formula = Notation(r"\frac{4 {@}^2}{\oint \mathrm{d}s/t}", areas[0])
        numbers = quotient(sheet, sheet.tidy(cells[0].area ** 2 * 4), sheet.tidy(compliance(cells[0], cells[0])))
        writer.say("By Bredt's formula:")
        writer.equations([equation(name, formula, numbers, name.args[0])])
        return
    flows = unit_twist_flows(sheet)
    writer.say(
        "All the cells twist at one rate {}. Let the flow round each, anticlockwise, be {}. Then {} for each:",
        Notation(r"\varphi'"),
        Notation(r"G \varphi' \psi"),
        Notation(r"\oint (q/t)\,\mathrm{d}s = 2 A G \varphi'"),
    )
    writer.equations(
        equation(
            total(round_the_cell(sheet, cell, flows)), 2 * area, sheet.tidy(cell.area * 2), lead=f"{sheet.cell(cell)}:"
        )
        for cell, area in zip(cells, areas, strict=True)
    )
    writer.say(
        "These give {}. A flow {} round a cell carries the torque {}, so:",
        joined([Equals(f, f.args[0]) for f in flows]),
        Notation("q"),
        Notation("2Aq"),
    )
    torque = total(Factors(2, area, flow) for area, flow in zip(areas, flows, strict=True))
    writer.equations([worked(sheet, name, torque)])


def derive_torsion_constant(sheet: Sheet) -> None:
    thin, writer, name = sheet.thin, sheet.writer, sheet.name("J")
    if thin.cells:
        derive_closed_part(sheet)
    if not thin.torsion.opened or not sheet.is_new("J"):
        return
    walls = open_walls(thin.route, thin.cells) if thin.cells else thin.network.segments
    sizes = [(sheet.tidy(wall.curve.length), Raised(sheet.tidy(wall.curve.thickness), 3)) for wall in walls]
    terms = [Factors(Rational(1, 3), total(Factors(*pair) for pair in sizes))]
    sheet.step("Torsion constant")
    writer.say("Each {} {}:", "open wall adds" if thin.cells else "wall of an open section gives", Notation("l t^3/3"))
    writer.equations([equation(name, total([closed_part(sheet), *terms] if thin.cells else terms), name.args[0])])
