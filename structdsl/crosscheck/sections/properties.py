"""The properties of a section in floating point.

The shear centre is found without any shear flow, as the pole whose warping does no work with bending (Trefftz).
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.failures import NoAnswer
from structdsl.crosscheck.sections.elements import Elements
from structdsl.crosscheck.sections.tracks import mesh_of
from structdsl.model.section import Section, Shape, SolidSection, ThinSection

_NOISE = 1e-12


class Numerical:
    """What follows from a quadrature of the section: `points`, as complex numbers, and the `areas` at them."""

    torsion_constant: float
    shear_centre = (0.0, 0.0)
    warping_constant = 0.0

    def __init__(self, points: Array, areas: Array) -> None:
        self.area = float(areas.sum())
        middle = complex((points * areas).sum()) / self.area
        self.centroid = (middle.real, middle.imag)
        self.arms = points - middle
        x, y = self.arms.real, self.arms.imag
        xx, yy, xy = (float((product * areas).sum()) for product in (y * y, x * x, x * y))
        self.second_moments = (xx, yy, xy if abs(xy) > _NOISE * (xx + yy) else 0.0)

    @property
    def tensor(self) -> Array:
        """∫(x, y)ᵀ(x, y) dA"""
        xx, yy, xy = self.second_moments
        return np.array([[yy, xy], [xy, xx]])

    @property
    def principal_moments(self) -> tuple[float, float]:
        minor, major = np.linalg.eigvalsh(self.tensor).tolist()
        return major, minor

    @property
    def principal_angle(self) -> float:
        """The major axis lies along the direction in which the area spreads least."""
        major, minor = self.principal_moments
        x, y = np.linalg.eigh(self.tensor)[1][:, 0].tolist()
        return 0.0 if major - minor <= _NOISE * major else math.atan(y / x) if x else math.pi / 2

    def gradient(self, x_part: float, y_part: float) -> complex:
        """Of the linear field whose integrals times x and times y are these."""
        return complex(*np.linalg.pinv(self.tensor, rcond=_NOISE) @ [x_part, y_part])

    def stress(self, point: complex, force: float, about_x: float, about_y: float) -> float:
        bending = (point - complex(*self.centroid)) * self.gradient(about_y, about_x).conjugate()
        return (force / self.area if force else 0.0) + bending.real


class NumericalThin(Numerical):
    def __init__(self, section: ThinSection, evaluator: Evaluator) -> None:
        self.mesh = mesh = mesh_of(section, evaluator)
        self._elements = elements = Elements(mesh)
        super().__init__(elements.points, elements.areas)
        self._thicknesses = np.array([[track.thickness] for track in mesh.elements])
        levers = (self.arms.conjugate() * elements.tangents).imag
        solution = elements.solve(levers, 0 * levers)
        self._twisting = levers - elements.slopes(solution)
        self._closed = elements.integral(self._twisting**2).real
        opened = [track for index, track in enumerate(mesh.elements) if not mesh.is_in_a_loop(index)]
        self._closed *= len(opened) < len(mesh.elements)
        self.torsion_constant = self._closed + sum(track.length * track.thickness**3 / 3 for track in opened)
        self._find_shear_centre(elements.values(solution))

    def flows(self, point: complex, x_force: float, y_force: float, torque: float) -> tuple[list[float], float]:
        """In each element that has the point; and the greatest anywhere."""
        elements = self._elements
        source = (self.arms * self.gradient(x_force, y_force).conjugate()).real
        stresses = elements.slopes(elements.solve(0 * source, source))
        field = self._thicknesses * (stresses + (self._twisting * torque / self._closed if torque else 0))
        places = [track.distance_to(point, self.mesh.slack) for track in self.mesh.elements]
        found = [elements.interpolate(field, index, place) for index, place in enumerate(places) if place is not None]
        if not found:
            raise NoAnswer("the point is on no wall")
        return found, float(np.abs(field).max())

    def _find_shear_centre(self, warping: Array) -> None:
        integral = self._elements.integral
        work = integral(warping * self.arms)
        tilt = self.gradient(work.real, work.imag)
        warping = warping - (self.arms * tilt.conjugate()).real - integral(warping).real / self.area
        centre = complex(*self.centroid) - 1j * tilt
        major, minor = self.principal_moments
        if minor <= _NOISE * major:
            centre = integral(self._elements.points * self._thicknesses**2) / integral(self._thicknesses**2)
        self.shear_centre = (centre.real, centre.imag)
        self.warping_constant = integral(warping**2).real


class NumericalSolid(Numerical):
    def __init__(self, section: SolidSection, evaluator: Evaluator) -> None:
        self._sizes = sizes = {key: evaluator.number(size) for key, size in section.sizes}
        places, weights = legendre.leggauss(4)
        if section.shape is Shape.RECTANGLE:
            points = (places[:, None] * sizes["b"] + 1j * places * sizes["h"]) / 2
            super().__init__(points, np.outer(weights, weights) * sizes["b"] * sizes["h"] / 4)
            return
        depth = sizes.get("t", sizes["d"] / 2)
        radii = sizes["d"] / 2 - depth * (1 + places) / 2
        spokes = np.exp(1j * math.tau * np.arange(8) / 8)
        super().__init__(np.outer(radii, spokes), np.outer(radii * weights * depth / 2, np.full(8, math.tau / 8)))

    @cached_property
    def torsion_constant(self) -> float:  # type: ignore[override]
        """A round section does not warp. A rectangle needs Prandtl's stress function, here by Galerkin's method."""
        if "d" in self._sizes:
            return self.second_moments[0] + self.second_moments[1]
        places, weights = legendre.leggauss(130)
        polynomials, degrees = legendre.legvander(places, 120), np.arange(1, 120, 2)
        # Even shapes that vanish at the edges, scaled so that their slopes are orthonormal.
        shapes = (polynomials[:, degrees + 1] - polynomials[:, degrees - 1]) / np.sqrt(4 * degrees + 2)
        masses, modes = np.linalg.eigh(shapes.T @ (weights[:, None] * shapes))
        loads = (weights @ shapes @ modes) ** 2
        b, h = self._sizes["b"], self._sizes["h"]
        return float((np.outer(loads, loads) / (masses[:, None] / h**2 + masses / b**2)).sum() * b * h / 4)


class NumericalStated(Numerical):
    """Only the author's own numbers; nan for one that is left out."""

    def __init__(self, section: SolidSection, evaluator: Evaluator) -> None:
        sizes = {key: evaluator.number(size) for key, size in section.sizes}
        self.area, second, self.torsion_constant = (sizes.get(key, math.nan) for key in "AIJ")
        self.centroid, self.second_moments = (0.0, 0.0), (second, second, 0.0)


def numerical_properties(section: Section, evaluator: Evaluator) -> Numerical:
    if isinstance(section, ThinSection):
        return NumericalThin(section, evaluator)
    return (NumericalStated if section.shape is Shape.STATED else NumericalSolid)(section, evaluator)
