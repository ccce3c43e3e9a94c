"""Members as curves in space, in floating point."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from sympy import Expr

from structdsl.figures.ink import Floats
from structdsl.figures.pen import spaced
from structdsl.model.structure import Member, Structure

_DEGREES_A_STEP = 3


class Centreline:
    def __init__(self, structure: Structure, member: Member, number: Callable[[Expr], float]) -> None:
        self.member = member
        self.length = number(member.length)
        self._start, self._end = (
            np.array([number(part) for part in structure.node(node).position]) for node in (member.start, member.end)
        )
        self.radius = number(member.arc.radius) if member.arc else math.inf
        if member.arc:
            self.centre = np.array([number(part) for part in member.arc.centre])
            self._outward = self._start - self.centre
            self._onward = np.cross([number(part) for part in member.arc.axis], self._outward)

    def point(self, distance: float) -> Floats:
        if self.member.arc:
            angle = distance / self.radius
            return self.centre + self._outward * math.cos(angle) + self._onward * math.sin(angle)
        return self._start + self.tangent(distance) * distance

    def tangent(self, distance: float) -> Floats:
        if self.member.arc:
            angle = distance / self.radius
            return (self._onward * math.cos(angle) - self._outward * math.sin(angle)) / self.radius
        return (self._end - self._start) / self.length

    def distances(self, start: float, end: float, steps: int = 1) -> list[float]:
        """At least so many steps, and enough for an arc to look smooth."""
        return spaced(start, end, max(steps, math.ceil(math.degrees(abs(end - start) / self.radius) / _DEGREES_A_STEP)))

    def points(self) -> list[Floats]:
        return [self.point(distance) for distance in self.distances(0, self.length)]
