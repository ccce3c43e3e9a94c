"""Finite elements for a column that bends and twists, in the section's axes as drawn."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from itertools import pairwise

import numpy as np
from sympy import Expr, Symbol

from structdsl.crosscheck.buckling.eigenvalues import lowest_load, of_unit_energy
from structdsl.crosscheck.buckling.elements import BUBBLES, POINTS, Element
from structdsl.crosscheck.buckling.thrusts import Thrusts
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.sections.properties import numerical_properties
from structdsl.crosscheck.verdicts import Judge
from structdsl.model.geometry import FREEDOMS
from structdsl.model.results import Comparison
from structdsl.model.structure import Structure

_GRADED = (0, 0.002, 0.012, 0.06, 0.25, 0.5, 0.75, 0.94, 0.988, 0.998, 1)
"""Warping that is held dies away close to the support."""

_EVEN = (0, 0.25, 0.5, 0.75, 1)
_TWIST = 2


def check_twisting(
    structure: Structure, load: Symbol, point: Mapping[Symbol, float], claim: Expr, bends: bool
) -> Comparison:
    """The least load of all modes or, unless it `bends`, that of twisting alone."""
    judge = Judge({symbol: value for symbol, value in point.items() if symbol != load})
    near = judge.evaluator().number(claim)
    if not near > 0:
        return judge.refuse(claim)
    return judge.compare(claim, _Column(structure, Thrusts(structure, load, judge.point, near)).lowest(bends), 0)


class _Column:
    """The fields are the two deflections of the shear centre, and the twist times the radius of gyration about it."""

    def __init__(self, structure: Structure, thrusts: Thrusts) -> None:
        make, self._number = structure.members[0].make, thrusts.evaluator.number
        assert make.section is not None
        section, modulus = numerical_properties(make.section, thrusts.evaluator), self._number(make.E)
        (xx, yy, xy), (x, y) = section.second_moments, np.subtract(section.shear_centre, section.centroid)
        square = (xx + yy) / section.area + x**2 + y**2
        self._structure, self._thrusts = structure, thrusts
        self._warps = section.warping_constant > 1e-13 * (xx + yy) * square
        warping = section.warping_constant * self._warps / square
        self._bending = np.diag([0, 0, np.sqrt(modulus * warping)])
        self._bending[:2, :2] = np.linalg.cholesky(modulus * np.array([[yy, xy], [xy, xx]])).T
        self._torsion = np.sqrt(self._number(make.G) * section.torsion_constant / square) * np.eye(3)[_TWIST:]
        self._levers = np.eye(3)
        self._levers[:2, _TWIST] = self._levers[_TWIST, :2] = np.array([y, -x]) / np.sqrt(square)
        self._scale = max(self._number(member.length) for member in structure.members)
        self._places: dict[Hashable, int] = {}
        self._elements = [(element, self._numbered(element, *joints)) for element, joints in self._divided()]

    def lowest(self, bends: bool) -> float:
        size = len(self._places)
        strains, geometric = list(self._springs()), np.zeros((2, size, size))
        for element, places in self._elements:
            roots, sizes = (
                np.sqrt(element.weights)[:, None],
                np.array([1, 1 / self._scale] * 2 + [1 / element.length] * BUBBLES),
            )
            value, slope, curvature = (roots * element.rows(order) * sizes for order in range(3))
            bedding = np.kron(np.eye(3)[:_TWIST], np.sqrt(element.foundation)[:, None] * value)
            own = np.linalg.qr(
                np.vstack([np.kron(self._bending, curvature), np.kron(self._torsion, slope), bedding]), "r"
            )
            strains.append(np.zeros((len(own), size)))
            strains[-1][:, places] = own
            for matrix, thrust in zip(geometric, (element.fixed_thrust, element.unit_thrust), strict=True):
                matrix[np.ix_(places, places)] += np.kron(self._levers, slope.T @ (thrust[:, None] * slope))
        held = set(self._held())
        free = [place for key, place in self._places.items() if key not in held and (bends or key[0] == _TWIST)]  # type: ignore[index]
        stacked = np.vstack(strains)
        movements = np.eye(size)[:, free] / np.linalg.norm(stacked[:, free], axis=0).clip(1e-300)
        return lowest_load(of_unit_energy(stacked, movements), *geometric)

    def _divided(self) -> Iterator[tuple[Element, tuple[Hashable, Hashable]]]:
        structure, thrusts = self._structure, self._thrusts
        shares = _GRADED if self._warps else _EVEN
        for member in structure.members:
            stretches = list(enumerate(thrusts.stretches(member)))
            parts = [
                (n, s.start + (s.end - s.start) * np.array(ends)) for n, s in stretches for ends in pairwise(shares)
            ]
            joints = [member.start, *((member.name, index) for index in range(1, len(parts))), member.end]
            beds = [bed.stiffness for bed in structure.foundations if bed.member == member.name]
            for (stretch, (start, end)), ends in zip(parts, pairwise(joints), strict=True):
                places = start + (end - start) * POINTS
                bedding = sum((thrusts.evaluator.along(bed, places) for bed in beds), 0 * places)
                forces = thrusts.along(member, stretch, places)
                yield Element(member, start, end - start, np.ones_like(places), bedding, *forces), ends

    def _numbered(self, element: Element, *joints: Hashable) -> Array:
        """With no warping stiffness, the rate of twist may jump."""
        keys: list[Hashable] = []
        for field in range(3):
            own = element if field == _TWIST and not self._warps else None
            keys += [key for joint in joints for key in ((field, joint, "value"), (field, joint, own or "slope"))]
            keys += [(field, element, bubble) for bubble in range(BUBBLES)]
        return np.array([self._places.setdefault(key, len(self._places)) for key in keys])

    def _held(self) -> Iterator[Hashable]:
        for support in self._structure.supports:
            kinds = [kind for kind, name in (("value", "ux"), ("slope", "rz")) if FREEDOMS[name] in support.restraints]
            yield from ((field, support.node, kind) for field in range(_TWIST) for kind in kinds)
            yield from ((_TWIST, support.node, kind) for kind in ("value", "slope")[: 1 + support.holds_warping])

    def _springs(self) -> Iterator[Array]:
        for spring in self._structure.springs:
            turns = spring.direction.rotational
            share = 1 / self._scale if turns else self._number(spring.direction.vector[0])
            for field in range(_TWIST):
                row = np.zeros((1, len(self._places)))
                row[0, self._places[field, spring.node, "slope" if turns else "value"]] = share
                yield row * np.sqrt(self._number(spring.stiffness))
