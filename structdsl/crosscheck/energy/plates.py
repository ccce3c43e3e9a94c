"""A plate by Ritz's method with polynomials, which knows nothing of half-waves."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from sympy import Expr, Symbol

from structdsl.crosscheck.energy.systems import value_of
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoCheck
from structdsl.crosscheck.verdicts import Judge, worst
from structdsl.model.energy import Plate, Y
from structdsl.model.geometry import X
from structdsl.model.results import Comparison

Point = Mapping[Symbol, float]

_MOST_UNKNOWNS = 2600
_PLACES = ((0.31, 0.43), (0.58, 0.17), (0.83, 0.71))


class _Side:
    """Polynomials that vanish at both ends of a side, with the integrals of their products."""

    def __init__(self, length: float, count: int) -> None:
        self._length = length
        degrees = np.arange(count)
        self._series = (np.eye(count + 2)[:, :count] - np.eye(count + 2)[:, 2:]) / (degrees + 1.5) ** 1.5
        places, weights = legendre.leggauss(count + 12)
        self.places, self.weights = (places + 1) * length / 2, weights * length / 2
        self.values, self.slopes, self.curvatures = (self.at(self.places, order) for order in range(3))
        self.mass, self.stretch, self.bend = (
            (f * self.weights) @ f.T for f in (self.values, self.slopes, self.curvatures)
        )

    def at(self, places: Any, order: int = 0) -> Array:
        series = legendre.legder(self._series, order, 2 / self._length)
        return np.asarray(legendre.legval(2 * np.asarray(places) / self._length - 1, series))


class _Ritz:
    def __init__(self, sides: tuple[float, float], rigidity: float, counts: tuple[int, int]) -> None:
        x, y = self.x, self.y = _Side(sides[0], counts[0]), _Side(sides[1], counts[1])
        self.bending = rigidity * (
            np.kron(x.bend, y.mass) + 2 * np.kron(x.stretch, y.stretch) + np.kron(x.mass, y.bend)
        )

    def geometric(self, along: float, across: float) -> Array:
        return along * np.kron(self.x.stretch, self.y.mass) + across * np.kron(self.x.mass, self.y.stretch)


def compare_critical(
    plate: Plate, load: Symbol, claim: Expr, point: Point, waves: tuple[int, int] | None
) -> Comparison | None:
    """The least load; or, given `waves`, that of one panel between their nodal lines, bulging all one way."""
    dead, unit = ([value_of(force, {**point, load: size}) for force in (plate.Nx, plate.Ny)] for size in (0.0, 1.0))
    rates = [after - before for after, before in zip(unit, dead, strict=True)]

    def critical(ritz: _Ritz) -> Array:
        stiffness, softening = ritz.bending - ritz.geometric(*dead), ritz.geometric(*rates)
        if waves:
            whitener = np.linalg.inv(np.linalg.cholesky(ritz.bending))
            # Weighted unevenly, so that no two modes share an eigenvalue.
            modes = whitener.T @ np.linalg.eigh(whitener @ ritz.geometric(1.0, math.e) @ whitener.T)[1]
            volumes = np.kron(ritz.x.values @ ritz.x.weights, ritz.y.values @ ritz.y.weights) @ modes
            mode = modes[:, np.abs(volumes).argmax()]
            return np.array([(mode @ stiffness @ mode) / (mode @ softening @ mode)])
        whitener = np.linalg.inv(np.linalg.cholesky(stiffness))
        greatest = np.linalg.eigvalsh(whitener @ softening @ whitener.T)[-1]
        return np.array([1 / greatest if greatest > 0 else np.nan])

    judge = Judge(point)
    try:
        found = float(_converged(plate, point, waves or (1, 1), critical)[0])
    except (NoCheck, np.linalg.LinAlgError):
        return None
    return judge.compare(claim, found, abs(found))


def compare_deflection(plate: Plate, claim: Expr, point: Point) -> Comparison | None:
    forces = [value_of(force, point) for force in (plate.Nx, plate.Ny)]
    a, b = value_of(plate.a, point), value_of(plate.b, point)
    places = [(a * along, b * across) for along, across in _PLACES]

    def bow(x: Any, y: Any) -> Any:
        return value_of(plate.bow, {**point, X: x, Y: y})

    def deflections(ritz: _Ritz) -> Array:
        x, y = ritz.x, ritz.y
        heights = bow(x.places[:, None], y.places[None, :]) * np.outer(x.weights, y.weights)
        push = -(forces[0] * x.curvatures @ heights @ y.values.T + forces[1] * x.values @ heights @ y.curvatures.T)
        growth = np.linalg.solve(ritz.bending - ritz.geometric(*forces), push.ravel()).reshape(push.shape)
        return np.array([bow(*place) + x.at(place[0]) @ growth @ y.at(place[1]) for place in places])

    try:
        found = _converged(plate, point, (1, 1), deflections)
    except (NoCheck, np.linalg.LinAlgError):
        return None
    size = 100 * float(np.abs(found).max())
    return worst(Judge({**point, Y: y}).compare(claim, w, size, x) for (x, y), w in zip(places, found, strict=True))


def _converged(plate: Plate, point: Point, panels: tuple[int, int], measure: Callable[[_Ritz], Array]) -> Array:
    """Raises the degree until the result stops changing."""
    a, b = value_of(plate.a, point) / panels[0], value_of(plate.b, point) / panels[1]
    before = np.array([np.nan])
    for level in range(12):
        along, across = (math.ceil(8 + 3 * level + (1.6 + 0.4 * level) * ratio) for ratio in (a / b, b / a))
        if along * across > _MOST_UNKNOWNS:
            break
        found = measure(_Ritz((a, b), value_of(plate.D, point), (along, across)))
        if np.abs(found - before).max() <= 1e-9 * np.abs(found).max():
            return found
        before = found
    raise NoCheck
