"""Functions along a member, held as their values at the Gauss points of panels.

Within a panel every function is a polynomial to rounding error, so it can be integrated and interpolated as one.
Sampled functions are arrays of shape (panels, points, components).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from structdsl.crosscheck.evaluation import Array

ORDER = 24
GAUSS_POINTS, _WEIGHTS = legendre.leggauss(ORDER)
TO_SERIES = np.linalg.inv(legendre.legvander(GAUSS_POINTS, ORDER - 1))
"""Takes the values at the Gauss points to the coefficients of a Legendre series."""

_RUNNING_INTEGRAL = legendre.legvander(GAUSS_POINTS, ORDER) @ legendre.legint(TO_SERIES, lbnd=-1)
_BARYCENTRIC = (-1.0) ** np.arange(ORDER) * np.sqrt((1 - GAUSS_POINTS**2) * _WEIGHTS)

# A panel is fine enough when a series of lower degree, which leaves room to integrate a load four times, fits its
# Gauss points and two more beside its ends, where a kink could otherwise hide.
_TRIAL_POINTS = np.append(GAUSS_POINTS, [-0.99999, 0.99999])
_LOWER_FIT = legendre.legvander(_TRIAL_POINTS, ORDER - 7) @ TO_SERIES[: ORDER - 6]
_ACCURACY = 2e-13
_NARROWEST = 1e-11
_MOST_PANELS = 300

Function = Callable[[Array], Array]


class Mesh:
    """Panels over the stretches between `breaks`, halved until they resolve `function` (None for constants)."""

    def __init__(self, breaks: Sequence[float], function: Function | None) -> None:
        self.breaks = np.array(breaks)
        self.edges, self.is_resolved = (self.breaks, True) if function is None else _refined(breaks, function)
        self._halves = np.diff(self.edges)[:, None] / 2
        self.points = self.edges[:-1, None] + self._halves * (GAUSS_POINTS + 1)
        self.weights = self._halves * _WEIGHTS

    def total(self, values: Array) -> Array:
        return np.einsum("pn,pnc->c", self.weights, values)

    def integral_from_start(self, values: Array) -> Array:
        whole = self._halves * (_WEIGHTS @ values)
        earlier = np.zeros_like(whole)
        earlier[1:] = np.cumsum(whole[:-1], axis=0)
        return earlier[:, None] + self._halves[..., None] * (_RUNNING_INTEGRAL @ values)

    def integral_to_end(self, values: Array) -> Array:
        return self.total(values) - self.integral_from_start(values)

    def panels_of(self, stretch: int) -> range:
        first, last = np.searchsorted(self.edges, self.breaks[stretch : stretch + 2])
        return range(first, last)

    def interpolate(self, values: Array, stretch: int, distances: Array) -> Array:
        """The function at `distances`. At the ends of `stretch` these are the limits from within it."""
        own = self.panels_of(stretch)
        panels = np.clip(np.searchsorted(self.edges, distances) - 1, own[0], own[-1])
        gaps = (distances - self.edges[panels])[:, None] / self._halves[panels] - 1 - GAUSS_POINTS
        shares = _BARYCENTRIC / np.where(gaps == 0, 1e-100, gaps)
        return np.einsum("sn,snc->sc", shares / shares.sum(axis=1, keepdims=True), values[panels])


class _Panel(NamedTuple):
    start: float
    end: float
    area: Array
    error: Array


def _panel(start: float, end: float, function: Function) -> _Panel:
    values = np.nan_to_num(function(start + (end - start) * (_TRIAL_POINTS + 1) / 2))
    misfit = np.abs(_LOWER_FIT @ values[:ORDER] - values).max(axis=0)
    return _Panel(start, end, (end - start) * np.abs(values[:ORDER]).max(axis=0), (end - start) * misfit)


def _refined(breaks: Sequence[float], function: Function) -> tuple[Array, bool]:
    """The edges of the panels, and whether they sufficed: none do where a stiffness falls to zero."""
    panels = [_panel(start, end, function) for start, end in pairwise(breaks)]
    while True:
        edges = np.array([panel.start for panel in panels] + [breaks[-1]])
        areas = sum(panel.area for panel in panels) + np.finfo(float).tiny
        errors = (np.array([panel.error for panel in panels]) / areas).max(axis=1)
        curable = np.where(np.diff(edges) > _NARROWEST * breaks[-1], errors, 0)
        worst = int(curable.argmax())
        if curable[worst] <= _ACCURACY or len(panels) >= len(breaks) + _MOST_PANELS:
            return edges, bool(errors.max() <= 10 * _ACCURACY)
        start, end, middle = edges[worst], edges[worst + 1], edges[worst : worst + 2].mean()
        panels[worst : worst + 1] = [_panel(start, middle, function), _panel(middle, end, function)]
