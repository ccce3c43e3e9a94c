"""Diagrams of moment, shear, axial force and torque, drawn on the members."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from sympy import Add, Expr, S

from structdsl.algebra.written import Notation
from structdsl.figures.ink import extent
from structdsl.figures.members import draw_members, draw_pins, draw_triad, name_nodes
from structdsl.figures.pen import BLUE, DOWN, GREY, MID_BLUE, PALE_BLUE, RIGHT, UP, Layer, cross, spaced, unit
from structdsl.figures.supports import draw_supports
from structdsl.figures.view import View
from structdsl.model.geometry import Vector
from structdsl.model.queries import Resultant

NEGLIGIBLE = 1e-9

_HATCH = 4.0
_ALWAYS_WRITTEN = 12
_CROWD = 30  # with more values than this, the small ones are left out


@dataclass(frozen=True)
class Curve:
    """A function of the member's own `X`. In a space frame, positive values are drawn along `across`."""

    member: str
    start: Expr
    end: Expr
    expression: Expr
    across: Vector | None = None


@dataclass(frozen=True)
class Mark:
    """A point of a diagram, and what to write there."""

    member: str
    position: Expr
    value: Expr
    label: Expr


@dataclass(frozen=True)
class _Ordinate:
    distance: float
    foot: complex
    way: complex
    value: float

    def tip(self, scale: float) -> complex:
        return self.foot + self.way * self.value * scale


@dataclass(frozen=True)
class _Note:
    member: str
    ordinate: _Ordinate
    label: Expr
    lean: complex  # along the member, into the piece that has this value


class Diagram:
    def __init__(self, view: View, resultant: Resultant, curves: Sequence[Curve]) -> None:
        self._view, self._is_moment = view, resultant is Resultant.MOMENT
        self._pieces = [(curve, self._ordinates(curve)) for curve in curves]
        values = [ordinate.value for _, ordinates in self._pieces for ordinate in ordinates]
        self._peak = max(map(abs, values), default=0.0)
        self._scale = self._depth(values) / self._peak if self._peak else 0.0
        self._end_tips = [ordinates[end].tip(self._scale) for _, ordinates in self._pieces for end in (0, -1)]

    def draw(self, marks: Sequence[Mark]) -> None:
        view = self._view
        draw_members(view, weight=0.75)
        draw_supports(view, scale=0.62, labelled=False)
        draw_pins(view)
        for curve, ordinates in self._pieces:
            if any(abs(each.value) > NEGLIGIBLE * self._peak for each in ordinates):
                self._shade(curve, ordinates)
        if not self._is_moment:
            self._signs()
        self._write(marks)
        if not self._peak:
            view.pen.label(
                Notation(r"\text{zero throughout}"), complex(view.middle.real, extent(view.pen.shapes)[1]), DOWN, BLUE
            )
        name_nodes(view, GREY, optional=view.is_crowded)
        draw_triad(view, on_grillage=False)

    def _depth(self, values: Sequence[float]) -> float:
        """The length of the greatest ordinate."""
        view = self._view
        if not view.is_level:
            return min(27 * view.glyph, 0.3 * view.member_length)
        return min(44.0, 62 * self._peak / (max(*values, 0) - min(*values, 0))) * view.glyph**2

    def _way(self, curve: Curve, distance: float) -> complex:
        if curve.across is not None:
            return unit(self._view.image(curve.across, distance))
        return self._view.above(curve.member, distance) * (-1 if self._is_moment else 1)

    def _ordinates(self, curve: Curve) -> list[_Ordinate]:
        view, scene, name = self._view, self._view.scene, curve.member
        start, end = sorted(scene.distance(name, place) for place in (curve.start, curve.end))
        function = scene.function(curve.expression)
        steps = 2 * max(2, round(view.page_length(name, start, end) / _HATCH))
        inset = 1e-11 * (end - start)  # a formula may have no value at the very end, as with x log x
        distances = spaced(start + inset, end - inset, steps)
        values = [function(distance) for distance in distances]
        terms = max(abs(scene.number(term, (start + end) / 2)) for term in Add.make_args(S(curve.expression)))
        if max(map(abs, values)) < 1e-13 * terms:
            values = [0.0] * len(values)
        return [_Ordinate(s, view.on(name, s), self._way(curve, s), v) for s, v in zip(distances, values, strict=True)]

    def _shade(self, curve: Curve, ordinates: Sequence[_Ordinate]) -> None:
        pen, tips = self._view.pen, [each.tip(self._scale) for each in ordinates]
        pen.polygon([*(each.foot for each in ordinates), *tips[::-1]], PALE_BLUE, None, Layer.TINTS)
        for each in ordinates[2:-1:2]:
            pen.line([each.foot, each.tip(self._scale)], 0.32, MID_BLUE, Layer.TINTS)
        pen.line(tips, 0.9, BLUE)
        for end in (ordinates[0], ordinates[-1]):
            is_smooth = sum(abs(other - end.tip(self._scale)) < 0.01 for other in self._end_tips) > 1
            pen.line([end.foot, end.tip(self._scale)], *((0.32, MID_BLUE) if is_smooth else (0.6, BLUE)))
            if abs(end.value * self._scale) > 3:
                self._view.spot_on(curve.member, end.distance).occupy(unit(end.way * end.value), 20.0, 20)

    def _signs(self) -> None:
        """A plus or a minus in each stretch of one sign that has room for it."""
        members: dict[tuple[str, Vector | None], list[_Ordinate]] = {}
        for curve, ordinates in self._pieces:
            members.setdefault((curve.member, curve.across), []).extend(ordinates)
        for ordinates in members.values():
            for positive, group in groupby(ordinates, key=lambda each: each.value > 0):
                stretch = list(group)
                area = sum(abs(each.value) for each in stretch)
                if not area or abs(stretch[-1].foot - stretch[0].foot) < 14:
                    continue
                centroid = sum(each.distance * abs(each.value) for each in stretch) / area
                place = min(stretch, key=lambda each: abs(each.distance - centroid))
                if abs(place.value * self._scale * cross(place.way, unit(stretch[-1].foot - stretch[0].foot))) > 8.5:
                    self._sign(place.tip(self._scale / 2), positive)

    def _sign(self, centre: complex, positive: bool) -> None:
        self._view.pen.circle(centre, 3.3, stroke=BLUE)
        for arm in (RIGHT, UP) if positive else (RIGHT,):
            self._view.pen.line([centre - 2 * arm, centre + 2 * arm], 0.65, BLUE, Layer.PINS)

    def _write(self, marks: Sequence[Mark]) -> None:
        """The greatest values have first choice of place, and in a crowd only they are sure of one."""
        notes: list[_Note] = []
        for note in filter(None, map(self._note, marks)):
            for index, other in enumerate(notes):
                if merged := self._merged(other, note):
                    notes[index] = merged
                    break
            else:
                notes.append(note)
        notes.sort(key=lambda note: -round(abs(note.ordinate.value) / self._peak, 9))
        extremes = [pick(notes, key=lambda note: note.ordinate.value) for pick in (max, min) if notes]
        for note in notes:
            out = unit(note.ordinate.way * note.ordinate.value)
            optional = len(notes) > _ALWAYS_WRITTEN and note not in extremes
            if not (optional and len(notes) > _CROWD and abs(note.ordinate.value) < self._peak / 4):
                self._view.pen.label(note.label, note.ordinate.tip(self._scale), out + note.lean, BLUE, optional)

    def _note(self, mark: Mark) -> _Note | None:
        view, name = self._view, mark.member
        distance = view.scene.distance(name, mark.position)
        value = view.scene.number(mark.value, distance)
        near = [
            (abs(abs(each.value) - abs(value)) / self._peak + abs(each.distance - distance) * view.scale, index, place)
            for index, (curve, ordinates) in enumerate(self._pieces)
            if curve.member == name and self._peak
            for place, each in enumerate(ordinates)
        ]
        if not near or abs(value) <= NEGLIGIBLE * self._peak:
            return None
        _, index, place = min(near)
        curve, ordinates = self._pieces[index]
        inward = 1 if place == 0 else -1 if place == len(ordinates) - 1 else 0
        is_inside = len(view.spot_on(name, distance).members) > 1 and not view.is_level
        lean = view.along(name, distance) * inward * (0.7 if is_inside else 0.0)
        ordinate = _Ordinate(distance, view.on(name, distance), self._way(curve, distance), value)
        return _Note(name, ordinate, mark.label, lean)

    def _merged(self, a: _Note, b: _Note) -> _Note | None:
        """One note for two that say the same: at a joint, or at the ends of a level stretch."""
        first, second = a.ordinate, b.ordinate
        if abs(abs(first.value) - abs(second.value)) > NEGLIGIBLE * self._peak:
            return None
        if abs(first.tip(self._scale) - second.tip(self._scale)) < 0.01:
            return _Note(a.member, first, a.label, 0j)
        if abs(first.foot - second.foot) < 0.01:
            members = self._view.spot_on(a.member, first.distance).members
            is_corner = len(members) == 2 and abs(members[0] + members[1]) > 0.01 and self._view.is_plane
            return _Note(a.member, first, a.label, 0j) if self._is_moment and is_corner and a.label == b.label else None
        if a.member != b.member or first.way != second.way:
            return None
        low, high = sorted((first.distance, second.distance))
        between = [
            each
            for curve, ordinates in self._pieces
            if curve.member == a.member
            for each in ordinates
            if low < each.distance < high and each.way == first.way
        ]
        if between and all(abs(each.value - first.value) < 1e-7 * self._peak for each in between):
            return _Note(a.member, between[len(between) // 2], a.label, 0j)
        return None
