"""The figures of beams, frames, trusses and grillages."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Expr

from structdsl.figures.arrows import draw_arrow, precedence
from structdsl.figures.beddings import draw_bows, draw_foundations
from structdsl.figures.deflected import DeflectedShape, Displaced
from structdsl.figures.diagrams import Curve, Diagram, Mark
from structdsl.figures.dimensions import draw_dimensions, needs_coordinates
from structdsl.figures.drawing import Drawing
from structdsl.figures.lettering import likely_width
from structdsl.figures.loads import draw_loads, draw_strains
from structdsl.figures.members import draw_members, draw_pins, draw_triad, label_member, label_stiffnesses, name_nodes
from structdsl.figures.pen import BLUE, FORCE, GREY, MOVEMENT, UP, Layer, dot, unit
from structdsl.figures.releases import InternalRelease, draw_releases
from structdsl.figures.scene import Scene, Size
from structdsl.figures.supports import draw_supports
from structdsl.figures.view import Place, View, compose
from structdsl.model.geometry import Direction, Vector
from structdsl.model.queries import Resultant

__all__ = [
    "Arrow",
    "Curve",
    "Displaced",
    "InternalRelease",
    "Mark",
    "Scene",
    "Size",
    "bar_forces_figure",
    "deflection_figure",
    "diagram_figure",
    "free_body_figure",
    "structure_figure",
]

_FEW_BARS = 12

Axis = tuple[Vector, Vector]
"""A line of symmetry: a point on it, and its normal."""


@dataclass(frozen=True)
class Arrow:
    """A force or couple that is no load: a reaction, a redundant, a unit load. Or else a `movement`."""

    place: Place
    direction: Direction
    label: Expr
    movement: bool = False


def structure_figure(scene: Scene, size: Size = Size.FULL, axis: Axis | None = None) -> Drawing:
    def draw(view: View) -> None:
        draw_members(view)
        draw_supports(view)
        draw_pins(view)
        draw_foundations(view)
        draw_bows(view)
        draw_loads(view)
        draw_strains(view)
        _draw_axis(view, axis)
        name_nodes(view, coordinates=needs_coordinates(view))
        label_stiffnesses(view)
        draw_dimensions(view)
        draw_triad(view)

    description = "The structure, with its supports, loads and dimensions"
    return compose(scene, size, description, draw, _roominess(scene), states_values=size is Size.FULL)


def free_body_figure(
    scene: Scene,
    arrows: Sequence[Arrow],
    size: Size = Size.FULL,
    supports: bool = False,
    loads: bool = True,
    releases: Sequence[InternalRelease] = (),
    axis: Axis | None = None,
) -> Drawing:
    def draw(view: View) -> None:
        if supports:
            draw_supports(view)
        draw_pins(view)
        draw_members(view, draw_releases(view, releases))
        if loads:
            draw_loads(view)
        if loads and supports:
            draw_strains(view)
        for arrow in sorted(arrows, key=lambda arrow: precedence(view, arrow.direction)):
            draw_arrow(
                view, view.spot(arrow.place), arrow.direction, arrow.label, MOVEMENT if arrow.movement else FORCE
            )
        _draw_axis(view, axis)
        name_nodes(view)
        draw_triad(view)

    subject = "The structure on its supports" if supports else "The structure as a free body"
    shown = "its unknown movements" if any(arrow.movement for arrow in arrows) else "the forces on it"
    return compose(
        scene, size, f"{subject}, with {shown}", draw, _roominess(scene) if loads and size is Size.FULL else 1.0
    )


def diagram_figure(
    scene: Scene, resultant: Resultant, curves: Sequence[Curve], marks: Sequence[Mark], size: Size = Size.FULL
) -> Drawing:
    def draw(view: View) -> None:
        Diagram(view, resultant, curves).draw(marks)

    return compose(scene, size, f"The diagram of {resultant.value}", draw)


def deflection_figure(
    scene: Scene, curves: Sequence[Displaced], marks: Sequence[Mark], size: Size = Size.FULL
) -> Drawing:
    def draw(view: View) -> None:
        DeflectedShape(view, curves).draw(marks)

    return compose(scene, size, "The deflected shape, exaggerated", draw)


def bar_forces_figure(scene: Scene, labels: Mapping[str, Expr], size: Size = Size.FULL) -> Drawing:
    def draw(view: View) -> None:
        draw_members(view)
        draw_supports(view, scale=0.75, labelled=False)
        draw_pins(view)
        for member, label in labels.items():
            label_member(view, member, label, BLUE, optional=len(labels) > 2 * _FEW_BARS)
        name_nodes(view, GREY)
        draw_triad(view)

    widest = max((likely_width(label) for label in labels.values()), default=0.0)
    roominess = (
        min(max(widest / 20, 1.35), 2.2)
        if len(labels) > _FEW_BARS / 2 and (widest > 27 or len(labels) > _FEW_BARS)
        else 1.0
    )
    return compose(scene, size, "The force in each bar, tension positive", draw, roominess)


def _roominess(scene: Scene) -> float:
    """Members with many loads on them need to be drawn longer."""
    structure = scene.structure
    return min(max(0.6 + 0.7 * len(structure.loads) / len(structure.members), 1.0), 1.7)


def _draw_axis(view: View, axis: Axis | None) -> None:
    if axis is None:
        return
    point, normal = (view.scene.vector(part) for part in axis)
    image = view.scene.project(np.cross(normal, (0, 0, 1)))
    way = unit(image) if abs(image) > 1e-9 else UP * 1j
    origin = view.scene.project(point) * view.scale
    along = [dot(each - origin, way) for member in view.scene.lines for each in view.trace(member)]
    ends = [origin + way * (min(along) - 26 * view.glyph), origin + way * (max(along) + 26 * view.glyph)]
    view.pen.line(ends, 0.45, GREY, Layer.TINTS, dashes=(7, 2, 1, 2))
