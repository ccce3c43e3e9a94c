"""The sectorial coordinate about the shear centre, and the warping constant."""

from __future__ import annotations

from dataclasses import dataclass

from structdsl.algebra.field import Exact
from structdsl.sections.flows import Torsion
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.sections.routes import Route


@dataclass(frozen=True)
class Warping:
    """dω/ds is the lever of the wall, anticlockwise, less the torsional flow over t in the wall of a cell.

    `swept` is measured from the point `origin`, and has this `mean`; `coordinate` is that less its mean.
    `shares` are the walls' parts of the warping constant.
    """

    origin: int
    swept: dict[Wall, Exact]
    mean: Exact
    coordinate: dict[Wall, Exact]
    shares: dict[Wall, Exact]
    constant: Exact


def warping_of(route: Route, torsion: Torsion, shear_centre: Pair, area: Exact) -> Warping:
    field = area.field
    gains = {
        w: w.curve.running(w.curve.lever(shear_centre) - torsion.flows[w] / w.curve.thickness) for w in route.walls
    }
    origin = route.walls[0].last
    at_points, waiting = {origin: field.zero}, list(route.walls)
    while waiting:
        wall = next(wall for wall in waiting if wall.first in at_points or wall.last in at_points)
        waiting.remove(wall)
        gain = wall.curve.at_end(gains[wall])
        if wall.first in at_points:
            at_points.setdefault(wall.last, at_points[wall.first] + gain)
        else:
            at_points[wall.first] = at_points[wall.last] - gain
    swept = {wall: (at_points[wall.first] + gain).reduced() for wall, gain in gains.items()}
    mean = (field.sum(w.curve.integral(value * w.curve.thickness) for w, value in swept.items()) / area).reduced()
    coordinate = {wall: (value - mean).reduced() for wall, value in swept.items()}
    shares = {wall: wall.curve.integral(value**2 * wall.curve.thickness) for wall, value in coordinate.items()}
    return Warping(origin, swept, mean, coordinate, shares, field.sum(shares.values()).reduced())
