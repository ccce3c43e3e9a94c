"""Checks the greatest magnitude of a quantity on chains, and where it falls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from sympy import Expr

from structdsl.crosscheck.analysis import Analysis
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.gauges import Gauge
from structdsl.crosscheck.mesh import GAUSS_POINTS, TO_SERIES
from structdsl.crosscheck.stations import Station, Stretch, stations_on, stretches_of
from structdsl.crosscheck.verdicts import Judge, allowance
from structdsl.model.places import Chain
from structdsl.model.results import Comparison


class _Peak(NamedTuple):
    value: float
    distance: float


class Survey:
    """One quantity over some chains."""

    def __init__(self, analysis: Analysis, gauge: Gauge, chains: tuple[Chain, ...]) -> None:
        self._fields, self._gauge, self._size = analysis.fields, gauge, gauge.size(analysis)
        self._chains = [stretches_of(analysis.assembly, chain) for chain in chains]

    def compare(self, judge: Judge, value: Expr, distance: Expr) -> tuple[Comparison, Comparison]:
        claimed_value, claimed_distance = (judge.evaluator().number(claim) for claim in (value, distance))
        peaks = list(self._peaks())
        greatest = max(abs(peak.value) for peak in peaks)
        slack = allowance(greatest, self._size)
        peaks = [peak for peak in peaks if not abs(peak.value) < greatest - slack]
        # Of a sagging and a hogging peak that are equal, the claim may take either.
        peaks = [peak for peak in peaks if abs(peak.value - claimed_value) <= slack] or peaks
        found = max(peaks, key=lambda peak: abs(peak.value)).value
        stations = [station for chain in self._chains for station in stations_on(chain, claimed_distance)]
        place = min((peak.distance for peak in peaks), key=lambda place: abs(place - claimed_distance))
        verdict = judge.compare(distance, place, max(chain[-1].end for chain in self._chains))
        if not verdict.agrees and any(self._is_level_at(station, found, slack) for station in stations):
            verdict = judge.compare(distance, claimed_distance, 0)
        return judge.compare(value, found, self._size), verdict

    def _peaks(self) -> Iterator[_Peak]:
        """The ends of stretches, and the stationary points that could be the greatest."""
        stretches = [stretch for chain in self._chains for stretch in chain]
        panels = [(stretch, *panel) for stretch in stretches for panel in stretch.panels()]
        samples = [self._sampled(*panel) for panel in panels]
        highest = max(np.abs(values).max() for values in samples)
        for stretch in stretches:
            yield from self._read(stretch, np.array([stretch.start, stretch.end]))
        for (stretch, start, end), values in zip(panels, samples, strict=True):
            if highest > 0 and np.abs(values).max() >= 0.8 * highest:
                yield from self._read(stretch, start + (end - start) * (_stationary_points(values / highest) + 1) / 2)

    def _is_level_at(self, station: Station, value: float, slack: float) -> bool:
        """On a plateau, or at a very flat peak, no one point is the place.

        The value alone would not do: at a smooth peak it hides an error in the place as large as its square root.
        """
        start, end = next((p for p in station.stretch.panels() if station.distance <= p[1]), (0.0, 0.0))
        if start == end or abs(self._gauge.at(self._fields, station) - value) > slack:
            return False
        slope = legendre.legder(TO_SERIES @ self._sampled(station.stretch, start, end) ** 2)
        change = abs(legendre.legval(2 * (station.distance - start) / (end - start) - 1, slope))
        return bool(abs(value) <= slack or change <= 2 * abs(value) * slack)

    def _sampled(self, stretch: Stretch, start: float, end: float) -> Array:
        return self._gauge.along(self._fields, stretch, start + (end - start) * (GAUSS_POINTS + 1) / 2)

    def _read(self, stretch: Stretch, distances: Array) -> Iterator[_Peak]:
        return map(_Peak, self._gauge.along(self._fields, stretch, distances).tolist(), distances.tolist())


def _stationary_points(values: Array) -> Array:
    """Those of the square, which is smooth even where a magnitude passes through zero, on the panel from −1 to 1."""
    series = legendre.legtrim(TO_SERIES @ values**2, 1e-14)
    roots = np.asarray(legendre.legroots(legendre.legder(series)))
    # Rounding splits a multiple root into complex ones close to it.
    return np.clip(roots[(np.abs(roots.imag) < 1e-2) & (np.abs(roots.real) < 1 + 1e-6)].real, -1, 1)
