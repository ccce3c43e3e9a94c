"""Shear flow, from shear force and from torque. A flow is positive the way that its wall is followed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, Form
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.sections.routes import Cell, Route


@dataclass(frozen=True)
class Flow:
    """Where dq/ds is −t times one coordinate, measured from the centroid, and no cell twists.

    `opened` is the flow with the cells cut. `gaps` are its ∮q/t ds round each cell, which `circulations` close.
    """

    opened: dict[Wall, Exact]
    gaps: tuple[Exact, ...]
    circulations: tuple[Exact, ...]
    whole: dict[Wall, Exact]

    def moment(self, wall: Wall, pole: Pair) -> Exact:
        return wall.curve.integral(self.whole[wall] * wall.curve.lever(pole))


@dataclass(frozen=True)
class Torsion:
    """The flows are those at which G times the rate of twist is 1. `closed` and `opened` are the two parts of J."""

    circulations: tuple[Exact, ...]
    flows: dict[Wall, Exact]
    closed: Exact
    opened: Exact


def bending_flow(route: Route, cells: Sequence[Cell], centroid: Pair, axis: int) -> Flow:
    total = centroid.x.field.sum
    opened: dict[Wall, Exact] = {}
    for wall in route.walls:
        curve = wall.curve
        inflow = total(feeder.curve.at_end(opened[feeder]) for feeder in route.feeders[wall])
        opened[wall] = (inflow - curve.running((curve.position - centroid)[axis] * curve.thickness)).reduced()
    gaps = tuple(
        total(slip(wall, opened[wall]) * sense for wall, sense in cell.senses.items()).reduced() for cell in cells
    )
    circulations = _circulations(cells, [-gap for gap in gaps])
    added = _in_walls(route, cells, circulations)
    return Flow(opened, gaps, circulations, {wall: (opened[wall] + added[wall]).reduced() for wall in route.walls})


def torsion_of(route: Route, cells: Sequence[Cell]) -> Torsion:
    """Bredt's theory for the cells: ∮q/t ds = 2AGθ′ round each."""
    total = route.walls[0].curve.plane.field.sum
    circulations = _circulations(cells, [cell.area * 2 for cell in cells])
    closed = total(cell.area * flow * 2 for cell, flow in zip(cells, circulations, strict=True))
    opened = total(wall.curve.length * wall.curve.thickness**3 / 3 for wall in open_walls(route, cells))
    return Torsion(circulations, _in_walls(route, cells, circulations), closed.reduced(), opened.reduced())


def open_walls(route: Route, cells: Sequence[Cell]) -> list[Wall]:
    return [wall for wall in route.walls if not any(wall in cell.senses for cell in cells)]


def slip(wall: Wall, flow: Exact) -> Exact:
    """∫q/t ds along the wall."""
    return wall.curve.integral(flow / wall.curve.thickness)


def compliance(first: Cell, second: Cell) -> Exact:
    """∮q/t ds round one cell, from a unit flow round the other."""
    shared = first.senses.keys() & second.senses.keys()
    terms = (w.curve.length / w.curve.thickness * (first.senses[w] * second.senses[w]) for w in shared)
    return first.area.field.sum(terms).reduced()


def _circulations(cells: Sequence[Cell], slips: Sequence[Exact]) -> tuple[Exact, ...]:
    """The anticlockwise flow round each cell that gives these values of ∮q/t ds."""
    equations: list[Form] = [
        {ONE: -wanted, **{index: compliance(cell, other) for index, other in enumerate(cells)}}
        for cell, wanted in zip(cells, slips, strict=True)
    ]
    solution: Mapping[object, Form] = dict(Elimination(equations).solution().items())
    return tuple(solution[index].get(ONE, cell.area.field.zero) for index, cell in enumerate(cells))


def _in_walls(route: Route, cells: Sequence[Cell], circulations: Sequence[Exact]) -> dict[Wall, Exact]:
    total, pairs = route.walls[0].curve.plane.field.sum, list(zip(cells, circulations, strict=True))
    return {wall: total(flow * cell.senses.get(wall, 0) for cell, flow in pairs).reduced() for wall in route.walls}
