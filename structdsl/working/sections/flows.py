"""The shear flow of a shear force, wall by wall, in terms of the two factors kx and ky that the force sets."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Expr, S

from structdsl.algebra.field import Exact
from structdsl.algebra.written import Equals, Factors, Named, Notation
from structdsl.sections.curves import Curve
from structdsl.sections.flows import Flow, slip
from structdsl.sections.network import Wall
from structdsl.working.document import Equation
from structdsl.working.sections.forms import determinant_rows, slope
from structdsl.working.sections.needs import walls_asked_about
from structdsl.working.sections.sheet import Sheet
from structdsl.working.sections.torsion import cell_flows, describe_cells, round_the_cell
from structdsl.working.writer import Words, equation, joined, text, times, total

TITLE = "Shear flow"


def flows_for(sheet: Sheet, axes: Sequence[int]) -> Flows:
    """Flows that are written already serve again, if they cover these axes."""
    return Flows(sheet, (0, 1) if axes and sheet.has(("factors", (0, 1))) else axes)


class Flows:
    """`axes` has 0 if the flow of kx is wanted, and 1 if that of ky is."""

    def __init__(self, sheet: Sheet, axes: Sequence[int]) -> None:
        self.sheet, self.axes = sheet, tuple(axes)
        self.factors = {axis: sheet.symbol(f"k_{'xy'[axis]}", f"c_{'xy'[axis]}") for axis in axes}

    @property
    def _force(self) -> Words:
        return joined([Notation(f"V_{'xy'[axis]}") for axis in self.axes])

    def combined(self, part: Callable[[Flow], Exact], curve: Curve | None = None) -> Expr:
        """Each factor, times this part of its own flow."""
        sheet = self.sheet
        parts = {axis: part(sheet.thin.flow(axis)) for axis in self.axes}
        written = {axis: sheet.function(value, curve) if curve else sheet.tidy(value) for axis, value in parts.items()}
        return total(times(written[axis], self.factors[axis]) for axis in self.axes)

    def name(self, wall: Wall) -> Expr:
        """The flow with the cells cut."""
        value = self.combined(lambda flow: flow.opened[wall], wall.curve)
        return self.sheet.local(f"q_{self.sheet.subscript(wall)}", value)

    @property
    def circulations(self) -> list[Expr]:
        count = len(self.sheet.thin.cells)
        values = [self.combined(lambda flow, index=index: flow.circulations[index]) for index in range(count)]  # type: ignore[misc]
        return cell_flows(self.sheet, "q", values)

    def derive(self, wanted: Sequence[Wall]) -> None:
        """The flows in these walls, in those that later questions need, and in all that they rest on."""
        sheet, thin = self.sheet, self.sheet.thin
        wanted = [*wanted, *walls_asked_about(sheet, self.axes)]
        is_closed = any(wall in cell.senses for cell in thin.cells for wall in wanted)
        wanted = [*wanted, *(wall for cell in thin.cells for wall in cell.senses if is_closed)]
        walls = [wall for wall in thin.route.upstream(wanted) if sheet.is_new(("flow", self.axes, wall))]
        if walls:
            sheet.step(TITLE, text(" under {}", self._force))
            self._introduce(walls)
            sheet.writer.equations(self._row(wall, walls) for wall in walls)
        if is_closed and sheet.is_new(("circulations", self.axes)):
            self._close_cells()

    def _introduce(self, walls: Sequence[Wall]) -> None:
        sheet, writer, thin = self.sheet, self.sheet.writer, self.sheet.thin
        if sheet.is_new(("factors", self.axes)):
            self._state_law()
        if sheet.is_new("direction of flow"):
            writer.say(
                "In wall {}, the flow is positive from {} towards {}, and {} runs from {}.",
                sheet.wall(walls[0]),
                sheet.point(walls[0].first),
                sheet.point(walls[0].last),
                sheet.variable(walls[0].curve),
                sheet.point(walls[0].first),
            )
            starts = [wall for wall in walls if not thin.route.feeders[wall] and wall not in thin.route.cuts]
            rules = ["is zero at a free edge"] * bool(starts)
            rules += ["carries on round a corner"] * any(len(thin.route.feeders[wall]) == 1 for wall in walls)
            rules += ["adds up where walls join"] * any(len(thin.route.feeders[wall]) > 1 for wall in walls)
            if rules:
                writer.say("The flow {}.", joined(rules))
        if (cuts := [wall for wall in walls if wall in thin.route.cuts]) and sheet.is_new("cuts"):
            places = joined([f"{sheet.wall(wall)} at {sheet.point(wall.first)}" for wall in cuts])
            writer.say(
                "First cut {} open, so that the flow is zero in {}.",
                "the cell" if len(cuts) == 1 else "each cell",
                places,
            )
        writer.lead_in()

    def _state_law(self) -> None:
        sheet, writer = self.sheet, self.sheet.writer
        terms = " + ".join(f"@ ({'xy'[axis]} - @)" for axis in self.axes)
        parts = [part for axis in self.axes for part in (self.factors[axis], sheet.name(f"{'xy'[axis]}_c"))]
        law = Notation(rf"\mathrm{{d}}q/\mathrm{{d}}s = -{f'[{terms}]' if len(self.axes) > 1 else terms}\,t", *parts)
        forces = [Named(S.One, name) for name in ("V_x", "V_y")]
        factors = [(self.factors[axis], slope(sheet, axis, forces[axis], forces[1 - axis])) for axis in self.axes]
        writer.say("With {} acting through the shear centre, the flow obeys {}, where:", self._force, law)
        writer.equations([*(equation(k, Notation("@", formula)) for k, formula in factors), *determinant_rows(sheet)])

    def _row(self, wall: Wall, shown: Sequence[Wall]) -> Equation:
        sheet, thin, curve = self.sheet, self.sheet.thin, wall.curve
        inflows = [self._at_end(feeder) for feeder in thin.route.feeders[wall]]
        changes = []
        for axis in self.axes:
            arm = sheet.function((curve.position - thin.moments.centroid)[axis], curve)
            integral = sheet.integral(curve, arm, sheet.tidy(curve.thickness), running=True)
            changes.append(Factors(-1, self.factors[axis], integral) if arm != 0 else S.Zero)
        name = self.name(wall)
        feeds = any(wall in thin.route.feeders[other] for other in shown) and any(changes)
        ending = Named(self._at_end(wall), rf"q_{{{sheet.subscript(wall)}}}^{{({sheet.point(wall.last)})}}")
        so = (ending, self._at_end(wall)) if feeds else ()
        return equation(name, total([*inflows, *changes]), name.args[0], so=so)

    def _at_end(self, wall: Wall) -> Expr:
        return self.combined(lambda flow: wall.curve.at_end(flow.opened[wall]))

    def _close_cells(self) -> None:
        sheet, writer, cells = self.sheet, self.sheet.writer, self.sheet.thin.cells
        flows = self.circulations
        writer.say(
            "Now close the cut{} with {} {}, anticlockwise.",
            "s" * (len(cells) > 1),
            "constant flows round the cells," if len(cells) > 1 else "a constant flow round the cell,",
            joined(flows),
        )
        describe_cells(sheet)
        writer.say("The flows found above give:")
        header = [
            "Wall",
            Notation(r"\int (q/t)\,\mathrm{d}s"),
            *(f"Way round {sheet.cell(cell) if len(cells) > 1 else 'the cell'}" for cell in cells),
        ]
        walls = [wall for wall in sheet.thin.route.walls if any(wall in cell.senses for cell in cells)]
        writer.table(
            header,
            (
                [sheet.wall(w), self._slip(w), *({1: "+", -1: "−", 0: ""}[c.senses.get(w, 0)] for c in cells)]
                for w in walls
            ),
        )
        writer.say(
            "A force through the shear centre causes no twist, so {} round {}:",
            Notation(r"\oint (q/t)\,\mathrm{d}s = 0"),
            "each cell" if len(cells) > 1 else "the cell",
        )
        rows = []
        for index, cell in enumerate(cells):
            gap = self.combined(lambda flow, index=index: flow.gaps[index])  # type: ignore[misc]
            lead = text("{}:", sheet.cell(cell)) if len(cells) > 1 else ()
            so = () if len(cells) > 1 else (flows[0], flows[0].args[0])
            rows.append(equation(total([gap, *round_the_cell(sheet, cell, flows)]), S.Zero, lead=lead, so=so))
        writer.equations(rows)
        if len(cells) > 1:
            writer.say("These give {}.", joined([Equals(flow, flow.args[0]) for flow in flows]))

    def _slip(self, wall: Wall) -> Expr:
        return self.combined(lambda flow: slip(wall, flow.opened[wall]))
