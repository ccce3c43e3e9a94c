"""Joins the distributed loads of consecutive members into runs, each of which is drawn as one load."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from sympy import Expr

from structdsl.figures.pen import cross, unit
from structdsl.figures.view import View
from structdsl.model.geometry import X
from structdsl.model.structure import DistributedLoad


@dataclass(frozen=True)
class Sample:
    """`way` is that of a positive `intensity`, on the page."""

    member: str
    distance: float
    point: complex
    along: complex
    way: complex
    intensity: float


@dataclass(frozen=True)
class Run:
    """`ends` are the exact intensities at the first and last samples. `degree` is None for a curved load."""

    loads: tuple[DistributedLoad, ...]
    samples: tuple[Sample, ...]
    ends: tuple[Expr, Expr]
    degree: int | None

    @property
    def peak(self) -> float:
        return max(abs(sample.intensity) for sample in self.samples)

    @property
    def length(self) -> float:
        return sum(abs(b.point - a.point) for a, b in zip(self.samples, self.samples[1:], strict=False))

    @property
    def is_axial(self) -> bool:
        return all(abs(cross(sample.way, sample.along)) < 0.2 for sample in self.samples)

    def reversed(self) -> Run:
        return replace(self, samples=self.samples[::-1], ends=(self.ends[1], self.ends[0]))


def load_runs(view: View) -> list[Run]:
    runs: list[Run] = []
    for load in view.structure.loads:
        if isinstance(load, DistributedLoad) and (run := _single(view, load)).peak > 0:
            for other in list(runs):
                if joined := _joined(other, run):
                    runs.remove(other)
                    run = joined
            runs.append(run)
    return runs


def _single(view: View, load: DistributedLoad) -> Run:
    scene, name = view.scene, load.member
    magnitude = view.lettering.plain(load.magnitude)
    start, end = scene.distance(name, load.start), scene.distance(name, load.end)
    intensity = scene.function(magnitude)
    distances = scene.lines[name].distances(start, end, max(8, round((end - start) * view.scale / 2)))
    direction = load.direction
    if all(intensity(distance) <= 0 for distance in distances):
        magnitude, direction = -magnitude, direction.reversed()
        intensity = scene.function(magnitude)
    samples = tuple(
        Sample(name, s, view.on(name, s), view.along(name, s), unit(view.image(direction.vector, s)), intensity(s))
        for s in distances
    )
    degree = 0 if not magnitude.has(X) else None if magnitude.diff(X).has(X) else 1
    first, last = (magnitude.xreplace({X: view.lettering.plain(place)}) for place in (load.start, load.end))
    ends = (first.factor(), last.factor()) if degree == 1 else (first, last)
    return Run((replace(load, magnitude=magnitude, direction=direction),), samples, ends, degree)


def _joined(a: Run, b: Run) -> Run | None:
    one, other = a.loads[0], b.loads[0]
    if a.degree is None or (a.degree, one.projected) != (b.degree, other.projected):
        return None
    if one.direction.rotational or other.direction.rotational or a.is_axial != b.is_axial:
        return None
    for first in (a, a.reversed()):
        for second in (b, b.reversed()):
            if _continues(first, second):
                return Run(a.loads + b.loads, first.samples + second.samples, (first.ends[0], second.ends[1]), a.degree)
    return None


def _continues(first: Run, second: Run) -> bool:
    (before, end), (start, after) = first.samples[-2:], second.samples[:2]
    if abs(end.point - start.point) > 1e-6 or abs(end.way - start.way) > 1e-6 or first.ends[1] != second.ends[0]:
        return False
    arriving, leaving = end.point - before.point, after.point - start.point
    if cross(end.way, arriving) * cross(end.way, leaving) < -1e-9 or abs(unit(arriving) + unit(leaving)) < 0.5:
        return False
    slopes = (end.intensity - before.intensity) * abs(leaving), (after.intensity - start.intensity) * abs(arriving)
    return math.isclose(*slopes, rel_tol=1e-6, abs_tol=1e-12 * first.peak)
