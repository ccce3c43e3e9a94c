"""The load at which a column bends and twists at once, whatever holds its bending and its warping.

On each length, A y'''' + B y'' = 0 for y = (deflections, twist). The eigenvectors of B and A uncouple this into
ordinary columns, whose exact stiffnesses are known; the buckling loads below a trial one are then counted.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import flint
import mpmath
from flint import arb, arb_mat
from sympy import Expr, S

from structdsl.algebra.numeric import precise
from structdsl.general.implicit import Point
from structdsl.stability.buckling import Buckling
from structdsl.stability.counting import least_root
from structdsl.stability.stiffness import inertia, uniform

_DIGITS, _WORKING_DIGITS = 18, 130
_NO_WARPING = mpmath.mpf("1e-44")
"""Stands for a warping stiffness of zero, as a share of GJℓ². Its effect goes as its square root."""


@dataclass(frozen=True)
class Coupling:
    """Each of `rigidities` is an EI, about an axis along which the shear centre is offset by the root of `offsets`."""

    rigidities: tuple[Expr, ...]
    offsets: tuple[Expr, ...]
    warping: Expr
    torsion: Expr
    radius_squared: Expr


def in_one_shape(loads: Sequence[Any], shares: Sequence[Any], twisting: Any) -> Any:
    """The least root of the determinant, where bending and twist have one shape. `shares` are offset²/r₀²."""
    size = len(loads)
    matrix = mpmath.diag([1 / load for load in (*loads, twisting)])
    for index, (load, share) in enumerate(zip(loads, shares, strict=True)):
        matrix[index, size] = matrix[size, index] = mpmath.sqrt(abs(share) / (load * twisting))
    return 1 / max(mpmath.eigsy(matrix, eigvals_only=True))


def lowest_coupled(buckling: Buckling, coupling: Coupling, point: Point) -> Any:
    """NaN if the fixed loads buckle the column."""
    with mpmath.workdps(_WORKING_DIGITS), flint.ctx.workdps(_WORKING_DIGITS):
        column = _Column(buckling, coupling, point)
        root = least_root(column.count, arb(column.guess), _DIGITS, arb(10) ** 30)
        return mpmath.nan if root is None else mpmath.mpf(root.mid())


class _Column:
    """A freedom is a joint, a field (the twist is last), and whether it is the slope."""

    def __init__(self, buckling: Buckling, coupling: Coupling, point: Point) -> None:
        def number(expression: Expr) -> Any:
            return mpmath.mpmathify(precise(expression, point, _WORKING_DIGITS))

        load, twist = buckling.load, len(coupling.rigidities)
        self._lengths: list[tuple[Any, ...]] = [
            (s.joints, *map(number, (s.length, s.thrust.xreplace({load: S.Zero}), s.thrust.diff(load))))
            for s in buckling.segments
        ]
        self._torsion, whole = number(coupling.torsion), sum(length for _, length, *_ in self._lengths)
        warping = max(number(coupling.warping), _NO_WARPING * self._torsion * whole**2)
        self._roots = mpmath.diag([mpmath.sqrt(size) for size in (*map(number, coupling.rigidities), warping)])
        self._levers = mpmath.diag([1] * twist + [number(coupling.radius_squared)])
        for field, offset in enumerate(coupling.offsets):
            self._levers[field, twist] = self._levers[twist, field] = mpmath.sqrt(abs(number(offset)))
        self.guess = 1.37 * self._torsion / self._levers[twist, twist] / max(abs(rate) for *_, rate in self._lengths)
        supports = buckling.structure.supports
        held = {(s.node, twist, slope) for s in supports for slope in range(1 + s.holds_warping)}
        self._springs: dict[tuple[str, int, int], Any] = {}
        for station, field in product(buckling.column.stations if buckling.column else (), range(twist)):
            holds = (station.holds_deflection, station.holds_rotation)
            held |= {(station.name, field, slope) for slope in (0, 1) if holds[slope]}
            self._springs |= {(station.name, field, 0): number(station.spring)}
            self._springs |= {(station.name, field, 1): number(station.rotational_spring)}
        joints = dict.fromkeys(joint for joints, *_ in self._lengths for joint in joints)
        free = (key for key in product(joints, range(twist + 1), (0, 1)) if key not in held)
        self._places = {key: place for place, key in enumerate(free)}

    def count(self, load: Any) -> tuple[int, Any]:
        places, fields = self._places, self._roots.rows
        matrix, passed = arb_mat(len(places), len(places)), 0
        for key in self._springs.keys() & places.keys():
            matrix[places[key], places[key]] += arb(self._springs[key])
        for joints, length, fixed, rate in self._lengths:
            softening = self._levers * (fixed + rate * mpmath.mpf(load.mid()))
            softening[fields - 1, fields - 1] -= self._torsion
            thrusts, vectors = mpmath.eigsy(self._roots**-1 * softening * self._roots**-1)
            shapes = self._roots * vectors
            ends = [(i, places.get((joints[i // 2], f, i % 2)), f) for i in range(4) for f in range(fields)]
            free = [(i, place, field) for i, place, field in ends if place is not None]
            for mode in range(fields):
                own = uniform(arb(length), arb(1), arb(thrusts[mode]), arb(0))
                passed += own.passed
                for (i, row, f), (j, column, g) in product(free, free):
                    matrix[row, column] += own.matrix[i, j] * arb(shapes[f, mode] * shapes[g, mode])
        return min(1, passed + inertia(matrix.mid())[0]), arb(0)
