"""Hinges and cuts put into a structure, with the pairs of actions that they release."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sympy import Expr

from structdsl.figures.members import PIN_RADIUS, Gaps
from structdsl.figures.pen import BLUE, FORCE, UP, Layer, arc, facing
from structdsl.figures.view import View
from structdsl.model.queries import Resultant

_SMALL = replace(FORCE, width=0.85, head=5.0)
_BARE_HALF_GAP = 2.2
_HALF_GAPS = {Resultant.MOMENT: 0.0, Resultant.SHEAR: 7.0, Resultant.AXIAL: 15.0, Resultant.TORQUE: 18.0}


@dataclass(frozen=True)
class InternalRelease:
    """Drawn in the positive sense. A bar is cut at its middle, whatever the position. With no label, it is bare."""

    member: str
    position: Expr
    resultant: Resultant
    label: Expr | None


@dataclass(frozen=True)
class _Face:
    """One side of a release. `normal` points out of the member; `above` is the side that sagging compresses."""

    point: complex
    normal: complex
    above: complex


def draw_releases(view: View, releases: Sequence[InternalRelease]) -> Gaps:
    """Returns the stretches that have been cut out of the members."""
    places: dict[tuple[str, float], list[InternalRelease]] = {}
    for release in releases:
        name = release.member
        is_bar = view.structure.member(name).is_bar
        distance = view.open_stretch(name) if is_bar else view.scene.distance(name, release.position)
        places.setdefault((name, distance), []).append(release)
    gaps: dict[str, list[tuple[float, float]]] = {}
    for (name, distance), group in places.items():
        if all(release.resultant is Resultant.MOMENT for release in group):
            _hinge(view, name, distance, group)
        else:
            gaps.setdefault(name, []).append(_cut(view, name, distance, group))
    return gaps


def _hinge(view: View, member: str, distance: float, group: Sequence[InternalRelease]) -> None:
    spot, along, above = view.spot_on(member, distance), view.along(member, distance), view.above(member, distance)
    faces = [_Face(spot.point, along, above), _Face(spot.point, -along, above)]
    pin = spot.point
    if node := view.node_at(member, distance):
        inward = view.leaving(view.structure.member(member), node)
        others = [way for way in spot.members if abs(way - inward) > 1e-9]
        faces = [_Face(spot.point, -inward, above)]
        if len(others) == 1 and (view.is_plane or abs(others[0] + inward) < 1e-6):
            # The couple on the other member turns the other way, whichever way that member runs.
            faces.append(_Face(spot.point, -others[0], above * -others[0] / inward if view.is_plane else above))
        else:
            pin += inward * 3.6 * view.glyph
            faces = [_Face(pin, -inward, above), *([_Face(spot.point, inward, above)] if others else [])]
    view.pen.circle(pin, PIN_RADIUS * max(view.glyph, 0.85))
    is_corner = abs(sum(face.normal for face in faces)) > 0.5 and len(faces) > 1
    for face in faces if group[0].label is not None else ():
        _couple(view, face, 10.0 if is_corner else 5.5)
    side = spot.clearest((facing(above, UP), -facing(above, UP), view.outward(spot.point)), enough=80)
    for label in (release.label for release in group if release.label is not None):
        view.pen.label(label, spot.point + side * 9, side, BLUE)
    spot.occupy(side, 20.0, 50)


def _couple(view: View, face: _Face, back: float) -> None:
    """A sagging couple curls round the face, from the stretched side to the other."""
    radius = 9 * max(view.glyph, 0.85)
    points = arc(-radius - back, radius, 1, 150)
    view.pen.arrow([face.point + face.normal * point.real + face.above * point.imag for point in points], _SMALL)


def _cut(view: View, member: str, distance: float, group: Sequence[InternalRelease]) -> tuple[float, float]:
    length = view.scene.lines[member].length
    pace = abs(view.scene.project(view.scene.lines[member].tangent(distance))) * view.scale
    wanted = max(_HALF_GAPS[release.resultant] for release in group) * max(view.glyph, 0.85) + 3 * (len(group) - 1)
    half = min((_BARE_HALF_GAP if group[0].label is None else wanted) / pace, 0.25 * length)
    stub = min(5 / pace, 0.1 * length)
    middle = min(max(distance, half + stub), length - half - stub)
    faces = [
        _Face(view.on(member, place), view.along(member, place) * sense, view.above(member, place))
        for place, sense in ((middle - half, 1), (middle + half, -1))
    ]
    for face in faces:
        view.pen.line([face.point + face.normal * 2.6j, face.point - face.normal * 2.6j], 0.8, layer=Layer.MEMBERS)
    centre = view.on(member, middle)
    side = facing(view.along(member, middle) * 1j, UP + 0.3 * view.outward(centre))
    for release in (release for release in group if release.label is not None):
        anchor, towards = _pair(view, faces, release.resultant, half * pace, side)
        view.pen.label(release.label, anchor, towards, BLUE)
    return middle - half, middle + half


def _pair(
    view: View, faces: Sequence[_Face], resultant: Resultant, half_gap: float, side: complex
) -> tuple[complex, complex]:
    """Draws the two actions, and returns where their label goes."""
    for face, sense in zip(faces, (-1, 1), strict=True):
        if resultant is Resultant.MOMENT:
            _couple(view, face, 3.0)
        elif resultant is Resultant.SHEAR:
            centre, half = face.point + face.normal * 3.2, face.above * sense * 10
            view.pen.arrow([centre - half, centre + half], _SMALL)
        else:
            tip = face.point + face.normal * (half_gap - 1.2)
            view.pen.arrow([face.point, tip], _SMALL, heads=2 if resultant is Resultant.TORQUE else 1)
    if resultant is Resultant.MOMENT:
        return faces[0].point - faces[0].normal * 9 + side * 9, side
    if resultant is Resultant.SHEAR:
        return faces[1].point + faces[1].normal * 3.2 - side * 10, -side
    return (faces[0].point + faces[1].point) / 2 + side * 2, side
