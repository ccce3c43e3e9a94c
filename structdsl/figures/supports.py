"""Supports and springs, turned to keep out of the way of the members."""

from __future__ import annotations

import numpy as np
from sympy import Expr, S, Symbol

from structdsl.algebra.written import Equals
from structdsl.figures import lettering
from structdsl.figures.arrows import mark_angle
from structdsl.figures.members import PIN_RADIUS, pins
from structdsl.figures.pen import (
    BLACK,
    DOWN,
    GREY,
    LEFT,
    PALE,
    RIGHT,
    THIN,
    UP,
    WHITE,
    Layer,
    cross,
    facing,
    spaced,
    turned,
    unit,
)
from structdsl.figures.view import COMPASS, Spot, View
from structdsl.model.geometry import Direction
from structdsl.model.structure import Kind, Spring, Support

_SQUARE_WAYS = (DOWN, UP, LEFT, RIGHT)


def draw_supports(view: View, scale: float = 1.0, labelled: bool = True) -> None:
    """Supports, springs and elastic hinges. Stiffnesses and slopes are written if `labelled`."""
    symbols = _Symbols(view, view.glyph * scale, labelled)
    for support in view.structure.supports:
        (symbols.plane if view.is_plane else symbols.spatial)(support)
    for spring in view.structure.springs:
        (symbols.coil if spring.direction.rotational else symbols.spring)(spring)
    for hinge in view.structure.hinges:
        if hinge.stiffness is not None:
            symbols.elastic_hinge(hinge.node, hinge.members[0], hinge.stiffness)


def _split(support: Support) -> tuple[list[Direction], list[Direction]]:
    """The movements held, and the rotations held."""
    return [r for r in support.restraints if not r.rotational], [r for r in support.restraints if r.rotational]


class _Symbols:
    def __init__(self, view: View, size: float, labelled: bool) -> None:
        self._view, self._pen, self._size, self._labelled = view, view.pen, size, labelled
        self._pinned_joints = {node for node, offset in pins(view) if not offset}
        self._common_way = self._way_for_all_pins()

    def plane(self, support: Support) -> None:
        spot = self._view.spot(support.node)
        movements, rotations = _split(support)
        if len(movements) > 1 and rotations:
            self._wall(spot, self._wall_way(support.node))
        elif len(movements) > 1:
            self._triangle(support.node, self._pin_way(spot))
        elif movements and rotations:
            self._guide(spot, self._side(spot, movements[0], enough=170))
        elif movements:
            self._roller(support.node, movements[0])
        elif rotations:
            self._lock(spot)

    def spatial(self, support: Support) -> None:
        view, spot = self._view, self._view.spot(support.node)
        movements, rotations = _split(support)
        if len(support.restraints) == len(view.structure.kind.freedoms):
            self._plate(support.node)
            return
        if len(movements) == 3 or (movements and view.structure.kind is Kind.GRILLAGE):
            self._triangle(support.node, self._pin_way(spot) if len(movements) == 3 else DOWN, pinned=not rotations)
        else:
            for movement in movements:
                self._link(spot, self._side(spot, movement))
        if rotations:
            self._lock(spot)
            way = spot.clearest(COMPASS[::-1])
            held = Equals(*(Symbol(f"theta_{self._axis_name(each)}") for each in rotations), S.Zero)
            self._pen.label(held, spot.point + way * 5, way, GREY, optional=not self._labelled)
            spot.occupy(way, 15)

    def spring(self, spring: Spring) -> None:
        spot, size = self._view.spot(spring.node), self._size
        way = self._side(spot, spring.direction)
        start = spot.point
        if spot.clearance(way) < 20:
            aside = spot.clearest((facing(way * 1j, DOWN), facing(way * 1j, UP)), enough=60)
            start += aside * 9 * size
        zigzag = [6 + 2.5 * (turn + 0.5) + 3.6j * (-1) ** turn for turn in range(6)]
        self._pen.line([spot.point, *(start + way * size * each for each in (0, 6, *zigzag, 21, 26))], 0.7)
        self._pen.ground(start + way * size * 26, way, 8 * size)
        spot.occupy(way, 31 * size, 15)
        aside = facing(way * 1j, 1 + 2j)
        self._write(spring.stiffness, lettering.PER_LENGTH, start + (way * 14 + aside * 4) * size, aside, "k")

    def coil(self, spring: Spring) -> None:
        spot, size = self._view.spot(spring.node), self._size
        way = spot.clearest((LEFT, RIGHT, DOWN, UP, *COMPASS), enough=85)
        foot = spot.point + way * 17 * size
        self._pen.line([*self._spiral(spot.point, way), foot], 0.6)
        self._pen.ground(foot, way, 6 * size)
        spot.occupy(way, 22 * size, 15)
        aside = spot.clearest((UP, *COMPASS), enough=60)
        name = "k_r" if self._view.is_plane else f"k_r{self._axis_name(spring.direction)}"
        self._write(spring.stiffness, lettering.PER_RADIAN, spot.point + aside * 9 * size, aside, name)
        spot.occupy(aside, 20 * size)

    def elastic_hinge(self, node: str, member: str, stiffness: Expr) -> None:
        spot = self._view.spot(node)
        self._pen.line(self._spiral(spot.point, self._view.leaving(self._view.structure.member(member), node)), 0.6)
        way = spot.clearest((DOWN, *COMPASS), enough=80)
        self._write(stiffness, lettering.PER_RADIAN, spot.point + way * 9 * self._size, way)
        spot.occupy(way, 20 * self._size)

    def _spiral(self, centre: complex, end: complex) -> list[complex]:
        return [centre + end * self._size * (2 + 7.5 * s) * turned(720 * s) for s in spaced(0, 1, 60)]

    def _write(self, stiffness: Expr, units: str, anchor: complex, way: complex, name: str = "k_r") -> None:
        if self._labelled:
            self._pen.label(
                self._view.lettering.named(name, stiffness, units, always=name not in ("k", "k_r")), anchor, way
            )

    def _axis_name(self, direction: Direction) -> str:
        sizes = np.abs(self._view.scene.vector(direction.vector))
        return "xyz"[int(sizes.argmax())] if sizes.max() > 0.999 else "n"

    def _side(self, spot: Spot, direction: Direction, enough: float = 42) -> complex:
        """Which way along a restraint the ground lies: below, or else outside, if there is room."""
        way = unit(self._view.image(direction.vector))
        way = facing(way, DOWN if abs(way.imag) > 0.1 else self._view.outward(spot.point))
        return spot.clearest((way, -way), enough)

    def _way_for_all_pins(self) -> complex | None:
        """Pins stand on one floor, hang from one ceiling or lean on one wall, if they can."""
        supports = self._view.structure.supports
        spots = [self._view.spot(each.node) for each in supports if len(_split(each)[0]) > 1 and not _split(each)[1]]
        room = {way: min((spot.clearance(way) for spot in spots), default=180.0) for way in _SQUARE_WAYS}
        best = DOWN if room[DOWN] >= 80 else max(room, key=lambda way: room[way])
        return best if room[best] >= 80 and (len(spots) > 1 or best == DOWN) else None

    def _pin_way(self, spot: Spot) -> complex:
        others = [self._view.spot(support.node).point - spot.point for support in self._view.structure.supports]
        is_over_another = self._view.is_plane and any(abs(each.real) < 1 and each.imag < -1 for each in others)
        if is_over_another and self._common_way in (None, DOWN):
            return spot.clearest((LEFT, RIGHT, UP, DOWN), enough=100)
        return self._common_way or (DOWN if spot.clearance(DOWN) >= 50 else spot.clearest(_SQUARE_WAYS))

    def _wall_way(self, node: str) -> complex:
        spot, members = self._view.spot(node), self._view.structure.members_at(node)
        if len(members) == 1 and (members[0].arc or abs(spot.members[0].imag) < 0.7):
            return -spot.members[0]
        return spot.clearest(_SQUARE_WAYS, enough=130)

    def _triangle(self, node: str, way: complex, wheels: bool = False, pinned: bool = True) -> None:
        spot, size = self._view.spot(node), self._size
        height, half = (8.4, 5.6) if wheels else (11.0, 6.4)
        self._pen.polygon(
            [spot.point + way * size * each for each in (0, height + half * 1j, height - half * 1j)], PALE
        )
        if wheels:
            height = self._wheels(spot.point, way, height, (-3.2, 3.2))
        self._pen.ground(spot.point + way * size * height, way, 10 * size)
        if pinned and len(spot.members) == 1 and node not in self._pinned_joints:
            self._pen.circle(spot.point, 0.8 * PIN_RADIUS * size)
        spot.occupy(way, (height + 5) * size, 32)

    def _roller(self, node: str, direction: Direction) -> None:
        view, spot = self._view, self._view.spot(node)
        way = self._side(spot, direction)
        self._triangle(node, way, wheels=True)
        if self._labelled and min(abs(way.real), abs(way.imag)) > 1e-6:
            uphill = facing(way * 1j, UP)
            foot = spot.point + (way * 12 - uphill * 10) * self._size
            toe = foot - uphill * 6
            self._pen.line([toe, foot + uphill * 30], THIN)
            mark_angle(view, toe, uphill, direction.vector[1], radius=33)

    def _wheels(self, origin: complex, way: complex, depth: float, offsets: tuple[float, ...]) -> float:
        """Returns the depth of the surface that they roll on."""
        radius = 1.8
        for offset in offsets:
            centre = origin + way * self._size * complex(depth + radius, offset)
            self._pen.circle(centre, radius * self._size, layer=Layer.GROUND)
        return depth + 2 * radius

    def _stub(self, spot: Spot, way: complex) -> float:
        """A block that holds a wall or a plate off a member which would lie along it. Returns its depth."""
        if spot.clearance(way) > 105:
            return 0.0
        self._pen.polygon([spot.point + way * self._size * each for each in (3j, 5 + 3j, 5 - 3j, -3j)], BLACK)
        return 5.0

    def _wall(self, spot: Spot, way: complex) -> None:
        depth = self._stub(spot, way)
        self._pen.ground(spot.point + way * depth * self._size, way, 11 * self._size, width=1.1)
        spot.occupy(way, (depth + 5) * self._size, 60 if depth else 90)

    def _guide(self, spot: Spot, way: complex) -> None:
        depth, size = self._stub(spot, way), self._size
        self._pen.line([spot.point + way * size * complex(depth, side) for side in (-8, 8)], 1.6 * size)
        depth = self._wheels(spot.point, way, depth + 0.8, (-4.5, 4.5))
        self._pen.ground(spot.point + way * depth * size, way, 12 * size)
        spot.occupy(way, (depth + 5) * size, 80)

    def _lock(self, spot: Spot) -> None:
        """A square: the joint cannot turn."""
        corners = [spot.point + 4.2 * self._size * turned(angle) for angle in (45, 135, 225, 315)]
        self._pen.polygon(corners, BLACK, layer=Layer.PINS)

    def _link(self, spot: Spot, way: complex) -> None:
        foot = spot.point + way * 15 * self._size
        self._pen.line([spot.point, foot], 0.8)
        self._pen.ground(foot + way * 1.6 * self._size, way, 6 * self._size)
        for end in (spot.point + way * 2.5 * self._size, foot):
            self._pen.circle(end, 1.6 * self._size, WHITE)
        spot.occupy(way, 21 * self._size, 15)

    def _plate(self, node: str) -> None:
        """A patch of hatched wall or floor, square to the member."""
        view, spot = self._view, self._view.spot(node)
        lines = [view.scene.lines[member.name] for member in view.structure.members_at(node)]
        tangents = [line.tangent(0 if line.member.start == node else line.length) for line in lines] or [np.eye(3)[2]]
        normal = max(tangents, key=lambda tangent: abs(tangent[2]))
        level = np.cross(normal, (0, 0, 1))
        sides = np.eye(3)[:2] if abs(normal[2]) > 0.6 else (level / np.linalg.norm(level), np.eye(3)[2] * 0.85)
        a, b = (view.scene.project(side) * 11 * self._size for side in sides)
        self._pen.polygon([spot.point + each for each in (a + b, a - b, -a - b, b - a)], PALE)
        for s in spaced(0.0, 2.0, max(2, round(abs(cross(a, b)) / abs(a - b) / 1.9)))[1:]:
            for corner in (1, -1):
                ends = (-a + b * (s - 1), a * (s - 1) - b)
                self._pen.line([spot.point + end * corner for end in ends], 0.35, GREY)
        spot.occupy(-spot.members[0] if spot.members else DOWN, 13 * self._size)
