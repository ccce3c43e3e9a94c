"""Beam elements of high order: Hermite's cubics, and bubbles whose curvatures are Legendre's polynomials."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from sympy import Expr

from structdsl.crosscheck.buckling.thrusts import Thrusts
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoCheck
from structdsl.model.structure import Member, Structure

BUBBLES = 8
_GAUSS, _WEIGHTS = legendre.leggauss(BUBBLES + 8)
POINTS, WEIGHTS = (_GAUSS + 1) / 2, _WEIGHTS / 2
_RADIANS = 3.3
"""How much of a wave one element spans."""

_MOST_PARTS = 120


@cache
def basis() -> Array:
    """The value, slope and curvature of each function at each point, on an element of unit length."""
    cubics = [Polynomial(c) for c in ((1, 0, -3, 2), (0, 1, -2, 1), (0, 0, 3, -2), (0, 0, -1, 1))]
    bubbles = [Legendre.basis(n, domain=[0, 1]).integ(2, lbnd=0) for n in range(2, BUBBLES + 2)]
    return np.array([[function.deriv(order)(POINTS) for function in (*cubics, *bubbles)] for order in range(3)])


@dataclass(frozen=True, eq=False)
class Element:
    """The arrays hold values at the element's points. `EI` is None if it does not bend."""

    member: Member
    start: float
    length: float
    EI: Array | None
    foundation: Array
    fixed_thrust: Array
    unit_thrust: Array

    def rows(self, order: int) -> Array:
        """That derivative at each point, from the end deflections and slopes and the sizes of the bubbles."""
        sizes = np.array([1, self.length, 1, self.length, *[self.length] * BUBBLES])
        rows: Array = basis()[order].T * sizes / self.length**order
        return rows if self.EI is not None else rows[:, :4]

    @property
    def weights(self) -> Array:
        return WEIGHTS * self.length


def elements_of(
    structure: Structure, member: Member, thrusts: Thrusts, load: float, each: int | None
) -> Iterator[Element]:
    """Enough of them to follow the waves of a mode near `load`, or else so many to `each` stretch that bends."""
    make = member.make
    rigidity = make.E * make.I if member.is_bar and make.E is not None and make.I is not None else member.EI
    beds: list[Expr] = [bed.stiffness for bed in structure.foundations if bed.member == member.name]

    def element(stretch: int, start: float, end: float) -> Element:
        places, along = start + (end - start) * POINTS, thrusts.evaluator.along
        bending = None if rigidity is None else along(rigidity, places)
        bedding = sum((along(bed, places) for bed in beds), np.zeros_like(places))
        return Element(member, start, end - start, bending, bedding, *thrusts.along(member, stretch, places))

    def fine_enough(stretch: int, start: float, end: float) -> Iterator[Element]:
        whole = element(stretch, start, end)
        if whole.EI is not None and whole.EI.max() > 2 * whole.EI.min() and end - start > 1e-4 * end:
            for half in pairwise((start, (start + end) / 2, end)):
                yield from fine_enough(stretch, *half)
            return
        parts = 1 if whole.EI is None else each or _parts(whole, whole.EI, load)
        edges = pairwise(np.linspace(start, end, parts + 1).tolist())
        yield from [whole] if parts == 1 else (element(stretch, *ends) for ends in edges)

    for number, stretch in enumerate(thrusts.stretches(member)):
        yield from fine_enough(number, stretch.start, stretch.end)


def _parts(whole: Element, rigidity: Array, load: float) -> int:
    thrust = np.abs(whole.fixed_thrust + load * whole.unit_thrust)
    rate = max(np.sqrt(thrust / rigidity).max(), ((whole.foundation / rigidity) ** 0.25).max())
    varies = any(np.ptp(law) > 1e-9 * np.abs(law).max() for law in (thrust, rigidity, whole.foundation))
    if rate * whole.length > _RADIANS * _MOST_PARTS:
        raise NoCheck("the mode has too many waves for the mesh")
    return max(math.ceil(rate * whole.length / _RADIANS), 3 if varies else 1)
