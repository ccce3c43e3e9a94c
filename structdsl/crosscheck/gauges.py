"""How each quantity is read from the force, couple and movement at a point of a member: the sign conventions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from structdsl.crosscheck.analysis import Analysis
from structdsl.crosscheck.centreline import UP, across, cross, dot, magnitude
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.stations import Station, Stretch
from structdsl.model.geometry import Direction
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind


class Cut(NamedTuple):
    """`force` and `couple` are what the part beyond the cut applies to the part before it."""

    distance: Array
    tangent: Array
    force: Array
    couple: Array
    deflection: Array
    rotation: Array


Reading = Callable[[Cut], Array]

_ALONG: dict[Resultant, Reading] = {
    Resultant.AXIAL: lambda cut: dot(cut.force, cut.tangent),
    Resultant.TORQUE: lambda cut: dot(cut.couple, cut.tangent),
}
_ACROSS: dict[Kind, dict[Resultant, Reading]] = {
    Kind.PLANE: {
        Resultant.MOMENT: lambda cut: dot(cut.couple, UP),
        Resultant.SHEAR: lambda cut: -dot(cut.force, cross(UP, cut.tangent)),
    },
    Kind.GRILLAGE: {
        Resultant.MOMENT: lambda cut: dot(cut.couple, cross(cut.tangent, UP)),
        Resultant.SHEAR: lambda cut: -dot(cut.force, UP),
    },
    Kind.SPACE: {
        Resultant.MOMENT: lambda cut: magnitude(across(cut.couple, cut.tangent)),
        Resultant.SHEAR: lambda cut: magnitude(across(cut.force, cut.tangent)),
    },
}


class Gauge(NamedTuple):
    """`with_bars` says whether the bars that meet at a node count there."""

    reading: Reading
    is_movement: bool
    rotational: bool
    with_bars: bool

    def along(self, fields: Mapping[str, Array], stretch: Stretch, distances: Array) -> Array:
        element, on_member = stretch.element, stretch.on_member(distances)
        values = element.mesh.interpolate(fields[element.member.name], stretch.number, on_member)
        tangents = element.line.tangents(on_member) @ element.line.axes
        return self.reading(Cut(distances, tangents, *values.reshape(-1, 4, 3).transpose(1, 0, 2)))

    def at(self, fields: Mapping[str, Array], station: Station) -> float:
        return float(self.along(fields, station.stretch, np.array([station.distance]))[0])

    def size(self, analysis: Analysis) -> float:
        return (analysis.movement_size if self.is_movement else analysis.force_size)(self.rotational)


TOTAL_DEFLECTION = Gauge(lambda cut: magnitude(cut.deflection), is_movement=True, rotational=False, with_bars=True)


def action_gauge(resultant: Resultant, kind: Kind) -> Gauge:
    return Gauge(
        (_ALONG | _ACROSS[kind])[resultant],
        is_movement=False,
        rotational=resultant in (Resultant.MOMENT, Resultant.TORQUE),
        with_bars=resultant is Resultant.AXIAL,
    )


def movement_gauge(direction: Direction, evaluator: Evaluator) -> Gauge:
    def reading(cut: Cut) -> Array:
        movement = cut.rotation if direction.rotational else cut.deflection
        return dot(movement, evaluator.vectors_along(direction.vector, cut.distance))

    return Gauge(reading, is_movement=True, rotational=direction.rotational, with_bars=not direction.rotational)
