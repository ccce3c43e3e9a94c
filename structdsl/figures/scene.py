"""A structure with numbers for its symbols, a point of view and a scale: what all its figures share."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from itertools import pairwise

import numpy as np
from sympy import Expr, Float, S, Symbol

from structdsl.algebra.numeric import as_float
from structdsl.figures.centrelines import Centreline
from structdsl.figures.drawing import TEXT_WIDTH
from structdsl.figures.ink import Floats, bounds
from structdsl.figures.projection import choose_projection
from structdsl.figures.proportions import drawing_values
from structdsl.model.geometry import Vector, X
from structdsl.model.problem import Assumptions, Role
from structdsl.model.structure import Kind, Structure
from structdsl.model.units import Units


class Size(Enum):
    """How many such figures stand side by side."""

    FULL = 1
    HALF = 2
    THIRD = 3


@dataclass(frozen=True)
class Format:
    """The members fill `width` by `height` at most, and want `shortest` points each. `glyph` scales the symbols."""

    widest: float
    width: float
    height: float
    shortest: float
    glyph: float


_FORMATS = {
    Size.THIRD: Format(148.0, 100.0, 70.0, 24.0, 0.75),
    Size.HALF: Format(229.0, 165.0, 92.0, 29.0, 0.85),
    Size.FULL: Format(TEXT_WIDTH, 300.0, 117.0, 46.0, 1.0),
}
_LARGEST = Format(TEXT_WIDTH, 410.0, 380.0, 62.0, 1.0)


class Scene:
    def __init__(
        self,
        structure: Structure,
        assumptions: Assumptions | None = None,
        units: Units | None = None,
        roles: Mapping[Symbol, Role] | None = None,
    ) -> None:
        self.assumptions = assumptions or Assumptions()
        self.units = units
        self.values = drawing_values(structure, self.assumptions, roles or {})
        self._take(structure)
        self.project = choose_projection(structure.kind, list(self.lines.values()))
        traces = [[self.project(point) for point in line.points()] for line in self.lines.values()]
        # Out of the plane, an arc is drawn with the radii to its ends.
        spatial_arcs = [line for line in self.lines.values() if line.member.arc and structure.kind is not Kind.PLANE]
        centres = [self.project(line.centre) for line in spatial_arcs]
        left, bottom, right, top = bounds((point.real, point.imag) for trace in (*traces, centres) for point in trace)
        self._extent = (max(right - left, 1e-9 * (top - bottom)), max(top - bottom, 1e-9 * (right - left)))
        lengths = sorted(sum(abs(b - a) for a, b in pairwise(trace)) for trace in traces)
        self.member_length = lengths[len(lengths) // 2]

    def of(self, structure: Structure) -> Scene:
        """The scene of a variant of the structure, with the same values, point of view and scale."""
        variant = copy(self)
        variant._take(structure)
        return variant

    def fit(self, size: Size, roominess: float = 1.0) -> tuple[Format, float]:
        """The format, and the points to a unit of length. A structure of many members gets more room than was asked."""
        for each, form in _FORMATS.items():
            if each.value <= size.value and self._scale(form) * self.member_length >= form.shortest * roominess:
                return form, self._scale(form)
        wanted = _LARGEST.shortest * roominess / self.member_length
        return _LARGEST, min(self._scale(_LARGEST), wanted)

    def number(self, expression: Expr, x: float = 0.0) -> float:
        """The value as drawn, at the distance `x` along a member; 0 where there is none."""
        expression = S(expression)
        value = as_float(expression, {s: self.values.get(s, 1.0) for s in _symbols(expression)} | {X: float(x)})
        return value if math.isfinite(value) else 0.0

    def vector(self, vector: Vector, x: float = 0.0) -> Floats:
        return np.array([self.number(part, x) for part in vector])

    def function(self, expression: Expr) -> Callable[[float], float]:
        """A function of the distance along a member, quick to call however long its coefficients are."""
        folded = self._folded(S(expression))
        return lambda x: self.number(folded, x)

    def distance(self, member: str, position: Expr) -> float:
        """A place that is left general (`X`, or a symbol with no value here) is drawn at 0.4 of the member."""
        length = self.lines[member].length
        if S(position).free_symbols - self.values.keys():
            return 0.4 * length
        return min(max(self.number(position), 0.0), length)

    def _take(self, structure: Structure) -> None:
        self.structure = structure
        self.lines = {member.name: Centreline(structure, member, self.number) for member in structure.members}

    def _scale(self, form: Format) -> float:
        return min(form.width / self._extent[0], form.height / self._extent[1])

    def _folded(self, expression: Expr) -> Expr:
        if expression.is_Rational or expression == X:
            return expression
        if not expression.has(X):
            return Float(self.number(expression))
        if expression.is_Add or expression.is_Mul or expression.is_Pow:
            return expression.func(*map(self._folded, expression.args), evaluate=False)
        return expression


@lru_cache(maxsize=256)
def _symbols(expression: Expr) -> set[Symbol]:
    """SymPy walks the whole expression each time, and a curve is evaluated at many places."""
    return expression.free_symbols
