"""Checks claims about buckling at one set of values."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np
from numpy.polynomial import Legendre
from sympy import Expr, Symbol

from structdsl.crosscheck.buckling.eigenvalues import lowest_load, null_space, of_unit_energy
from structdsl.crosscheck.buckling.elements import POINTS
from structdsl.crosscheck.buckling.estimates import Estimate
from structdsl.crosscheck.buckling.model import Model
from structdsl.crosscheck.buckling.thrusts import Thrusts
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.verdicts import Judge
from structdsl.model.results import Comparison
from structdsl.model.stability import EnergyEstimate, SineSeries
from structdsl.model.structure import Structure

_PARTS_FOR_SHAPES = 6


class BucklingCheck:
    """A claimed load only sets how fine the mesh is. Any value of the load in `point` is ignored."""

    def __init__(self, structure: Structure, load: Symbol, point: Mapping[Symbol, float]) -> None:
        self._structure, self._load = structure, load
        self._judge = Judge({symbol: value for symbol, value in point.items() if symbol != load})

    def critical(self, claim: Expr) -> Comparison | None:
        return self._compared(claim, self.lowest)

    def estimate(self, query: EnergyEstimate, claim: Expr) -> Comparison | None:
        waves = int(self._judge.point[query.trial.mode]) if isinstance(query.trial, SineSeries) else 0
        parts = max(_PARTS_FOR_SHAPES, waves)
        return self._compared(claim, lambda near: Estimate(self._model(near, parts)).load(query))

    def effective_length(self, claim: Expr, near: Expr, is_exact: bool) -> Comparison | None:
        """At the load `near`, or if that `is_exact`, at the critical load found here."""
        size = self._judge.evaluator().number(near)

        def length(_: float) -> float:
            load, model = self.lowest(size) if is_exact else size, self._model(size)
            struts = model.maps
            squares = [
                _greatest(e.fixed_thrust + load * e.unit_thrust) / e.EI.mean() for e in struts if e.EI is not None
            ]
            return math.pi / math.sqrt(max(squares))

        return self._compared(claim, length)

    def lowest(self, near: float) -> float:
        model = self._model(near)
        modes = of_unit_energy(np.vstack([model.strains, model.bedding]), null_space(model.constraints))
        return lowest_load(modes, *model.geometric)

    def _model(self, near: float, parts: int | None = None) -> Model:
        return Model(self._structure, Thrusts(self._structure, self._load, self._judge.point, near), near, parts)

    def _compared(self, claim: Expr, numerical: Callable[[float], float]) -> Comparison | None:
        near = self._judge.evaluator().number(claim)
        try:
            return self._judge.compare(claim, numerical(near), 0) if near > 0 else self._judge.refuse(claim)
        except NoCheck:
            return None
        except NoAnswer:
            return self._judge.refuse(claim)


def _greatest(values: Array) -> float:
    """At either end of an element, from the values at its points."""
    return float(Legendre.fit(POINTS, values, len(POINTS) - 4, domain=[0, 1])(np.array([0.0, 1.0])).max())
