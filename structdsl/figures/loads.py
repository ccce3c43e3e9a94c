"""Everything that acts on a structure."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

from sympy import Expr

from structdsl.algebra.written import Notation
from structdsl.figures import lettering
from structdsl.figures.arrows import draw_arrow, mark_angle, precedence
from structdsl.figures.distributed import draw_distributed
from structdsl.figures.members import free_side, label_member
from structdsl.figures.pen import LOAD, MOVEMENT, RED, dot, spaced, unit
from structdsl.figures.view import Spot, View
from structdsl.model.geometry import Direction
from structdsl.model.structure import Heat, Misfit, NodeLoad, PointLoad, Settlement

_SETTLEMENT = replace(MOVEMENT, colour=RED)


def draw_loads(view: View) -> None:
    draw_distributed(view)
    loads = view.structure.loads
    written: Counter[Expr] = Counter()
    concentrated = [load for load in loads if isinstance(load, NodeLoad | PointLoad) and load.magnitude != 0]
    for load in sorted(concentrated, key=lambda load: precedence(view, load.direction)):
        _concentrated(view, load, is_repeat=view.is_crowded and written[load.magnitude] > 0)
        written[load.magnitude] += 1


def draw_strains(view: View) -> None:
    """Settlements, misfits and heat."""
    heated: set[tuple[Expr, Expr]] = set()
    for strain in view.structure.loads:
        if isinstance(strain, Settlement):
            _settlement(view, strain)
        elif isinstance(strain, Misfit):
            _misfit(view, strain)
        elif isinstance(strain, Heat):
            _heat(view, strain, heated)


def _as_it_acts(view: View, magnitude: Expr, direction: Direction) -> tuple[Expr, Direction]:
    magnitude = view.lettering.plain(magnitude)
    if view.scene.number(magnitude) < 0 and (magnitude.is_number or magnitude.could_extract_minus_sign()):
        return -magnitude, direction.reversed()
    return magnitude, direction


def _concentrated(view: View, load: NodeLoad | PointLoad, is_repeat: bool) -> None:
    spot = view.spot(load.node if isinstance(load, NodeLoad) else (load.member, load.position))
    magnitude, direction = _as_it_acts(view, load.magnitude, load.direction)
    label = view.lettering.quantity(magnitude, lettering.MOMENT if direction.rotational else lettering.FORCE)
    draw_arrow(view, spot, direction, label, LOAD, optional=is_repeat)
    if view.is_plane and not direction.rotational:
        _inclination(view, spot, direction)


def _inclination(view: View, spot: Spot, direction: Direction) -> None:
    """A sloping force shows its angle, unless it is plainly along a member or square to it."""
    way = unit(view.image(direction.vector))
    if all(1e-6 < abs(dot(way, other)) < 1 - 1e-6 for other in (1, *spot.members)):
        mark_angle(view, spot.point, spot.obstacles[-1].direction, direction.vector[0])


def _settlement(view: View, load: Settlement) -> None:
    magnitude, direction = _as_it_acts(view, load.magnitude, load.direction)
    is_down = view.image(direction.vector).imag < -0.999
    verb = "turns" if direction.rotational else "settles" if is_down else "moves"
    amount = view.lettering.quantity(magnitude, lettering.RADIANS if direction.rotational else lettering.LENGTH)
    draw_arrow(view, view.spot(load.node), direction, Notation(rf"\text{{{verb} }}@", amount), _SETTLEMENT, past=True)


def _misfit(view: View, load: Misfit) -> None:
    excess = view.lettering.plain(load.excess)
    is_short = excess.could_extract_minus_sign()
    amount = view.lettering.quantity(-excess if is_short else excess, lettering.LENGTH)
    label_member(view, load.member, Notation(rf"@\text{{ too {'short' if is_short else 'long'}}}", amount), RED, False)


def _heat(view: View, load: Heat, written: set[tuple[Expr, Expr]]) -> None:
    """A wavy line beside the member, on its warmer face if it has one."""
    name, length = load.member, view.scene.lines[load.member].length
    gradient, middle = view.lettering.plain(load.gradient), view.open_stretch(name)
    if gradient == 0:
        sign = 1 if dot(free_side(view, name, middle), view.above(name, middle)) > 0 else -1
    else:
        sign = 1 if view.scene.number(gradient) < 0 else -1
    span = length * view.scale
    distances = spaced(0.08 * length, 0.92 * length, max(8, int(span)))
    heights = [sign * (4.5 + 0.9 * math.sin(distance * view.scale)) for distance in distances]
    view.pen.line(
        [view.on(name, s) + view.above(name, s) * h for s, h in zip(distances, heights, strict=True)], 0.5, RED
    )
    side = view.above(name, middle) * sign
    view.spot_on(name, middle).occupy(side, 15.0)
    if (load.rise, gradient) in written and len({(each.rise, each.gradient) for each in _heats(view)}) == 1:
        return
    written.add((load.rise, gradient))
    parts = {
        r"\Delta T = @": (load.rise, lettering.TEMPERATURE),
        r"\text{gradient} = @": (gradient, lettering.GRADIENT),
    }
    shown = {template: view.lettering.quantity(*part) for template, part in parts.items() if part[0] != 0}
    if shown:
        view.pen.label(Notation(r",\ ".join(shown), *shown.values()), view.on(name, middle) + side * 5.5, side, RED)


def _heats(view: View) -> list[Heat]:
    return [load for load in view.structure.loads if isinstance(load, Heat)]
