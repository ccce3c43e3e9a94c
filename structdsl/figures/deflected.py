"""The deflected shape, exaggerated, over the structure as it was."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr

from structdsl.figures.diagrams import NEGLIGIBLE, Mark
from structdsl.figures.members import PIN_RADIUS, draw_members, draw_triad, name_nodes, pins
from structdsl.figures.pen import BLUE, GREY, Layer, facing, unit
from structdsl.figures.supports import draw_supports
from structdsl.figures.view import View
from structdsl.model.geometry import Vector

_FAINT = "#a8a8a8"
_ALWAYS_WRITTEN = 4


@dataclass(frozen=True)
class Displaced:
    """The movement of a stretch of a member, as a function of its own `X`."""

    member: str
    start: Expr
    end: Expr
    vector: Vector


class DeflectedShape:
    def __init__(self, view: View, curves: Sequence[Displaced]) -> None:
        self._view = view
        self._pieces = [(curve.member, self._movements(curve)) for curve in curves]
        self._peak = max((abs(move) for _, moves in self._pieces for move in moves.values()), default=0.0)
        depth = min((24 if view.is_level else 17) * view.glyph, (0.4 if view.is_level else 0.22) * view.member_length)
        self._scale = depth / self._peak if self._peak else 0.0

    def draw(self, marks: Sequence[Mark]) -> None:
        view = self._view
        draw_members(view, colour=_FAINT, weight=0.55)
        self._move_nodes()
        draw_supports(view, scale=0.75, labelled=False)
        for member, moves in self._pieces:
            points = [view.on(member, distance) + move * self._scale for distance, move in moves.items()]
            view.pen.line(points, 1.0 if view.structure.member(member).is_bar else 1.5, BLUE, Layer.MEMBERS)
        for node, offset in pins(view):
            view.pen.circle(view.spot(node).point + offset, 0.85 * PIN_RADIUS * view.glyph, stroke=BLUE)
        self._write(marks)
        name_nodes(view, GREY, optional=view.is_crowded)
        draw_triad(view, on_grillage=False)

    def _move_nodes(self) -> None:
        """Supports, pins and names go with their nodes."""
        for name, line in self._view.scene.lines.items():
            for node, distance in ((line.member.start, 0.0), (line.member.end, line.length)):
                if move := self._move(name, distance):
                    self._view.spot(node).point = self._view.on(name, distance) + move

    def _movements(self, curve: Displaced) -> dict[float, complex]:
        scene = self._view.scene
        start, end = (scene.distance(curve.member, place) for place in (curve.start, curve.end))
        parts = [scene.function(part) for part in curve.vector]
        inset = 1e-11 * (end - start)
        steps = max(4, round(abs(end - start) * self._view.scale / 2.5))
        distances = scene.lines[curve.member].distances(start + inset, end - inset, steps)
        return {distance: scene.project(part(distance) for part in parts) for distance in distances}

    def _move(self, member: str, distance: float) -> complex:
        known = [pair for name, moves in self._pieces if name == member for pair in moves.items()]
        return min(known, key=lambda pair: abs(pair[0] - distance), default=(0.0, 0j))[1] * self._scale

    def _write(self, marks: Sequence[Mark]) -> None:
        view = self._view
        written: list[tuple[complex, Expr]] = []
        for mark in marks:
            distance = view.scene.distance(mark.member, mark.position)
            move = self._move(mark.member, distance)
            point = view.on(mark.member, distance) + move
            is_repeat = any(abs(point - other) < 0.01 and label == mark.label for other, label in written)
            if is_repeat or abs(view.scene.number(mark.value, distance)) <= NEGLIGIBLE * self._peak:
                continue
            out = unit(move) if abs(move) > 1 else view.outward(point)
            if not view.node_at(mark.member, distance):
                out = facing(view.along(mark.member, distance) * 1j, out)
            view.pen.circle(point, 1.4, BLUE, BLUE)
            view.pen.label(mark.label, point + out * 1.5, out, BLUE, optional=len(written) >= _ALWAYS_WRITTEN)
            view.spot_on(mark.member, distance).occupy(out, abs(move), 30)
            written.append((point, mark.label))
