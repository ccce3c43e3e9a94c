"""Energy estimates by quadrature: each trial shape is laid on the finite elements of its column."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.polynomial import Legendre
from sympy import Expr

from structdsl.crosscheck.buckling.eigenvalues import lowest_load, null_space, of_unit_energy
from structdsl.crosscheck.buckling.elements import BUBBLES, POINTS, WEIGHTS, basis
from structdsl.crosscheck.buckling.model import Model
from structdsl.crosscheck.evaluation import Array
from structdsl.model.geometry import X
from structdsl.model.stability import EnergyEstimate, PolynomialShape, Shapes

Shape = Callable[[int, Array], Array]
"""A derivative of the deflection, at distances along the column."""


class Estimate:
    def __init__(self, model: Model) -> None:
        self._model, self._structure = model, model.structure
        self._ends = [node.name for node in model.structure.nodes if len(model.structure.members_at(node.name)) == 1]
        self._origin = model.position(self._ends[0])
        run = model.position(self._ends[1]) - self._origin
        self._length = float(np.linalg.norm(run))
        self._axis = run / self._length

    def load(self, query: EnergyEstimate) -> float:
        model, trial = self._model, query.trial
        if isinstance(trial, PolynomialShape):
            shapes = self._polynomials(trial.degree)
        elif isinstance(trial, Shapes):
            shapes = np.column_stack([self._laid(self._written(shape)) for shape in trial.shapes])
        else:
            rate = model.evaluator.number(trial.mode) * math.pi / self._length
            shapes = self._laid(lambda order, x: rate**order * np.sin(rate * x + order * math.pi / 2))[:, None]
        shapes = np.linalg.qr(shapes / np.linalg.norm(shapes, axis=0))[0]
        if query.from_moment:
            return self._from_moment(shapes)
        return lowest_load(of_unit_energy(np.vstack([model.strains, model.bedding]), shapes), *model.geometric)

    def _from_moment(self, shapes: Array) -> float:
        """The energy of the moments is that of the response to the sideways forces G v, with the foundation's pressure
        kept to the trial shapes."""
        model = self._model
        pressures, sizes, _ = np.linalg.svd(model.bedding @ shapes, full_matrices=False)
        bedding = pressures[:, sizes > 1e-12 * sizes.max(initial=0)].T @ model.bedding
        modes = of_unit_energy(np.vstack([model.strains, bedding]), null_space(model.constraints))
        fixed, unit = (modes.T @ geometric @ shapes for geometric in model.geometric)
        fixed_work, unit_work = (shapes.T @ geometric @ shapes for geometric in model.geometric)
        if shapes.shape[1] == 1:
            powers = unit.T @ unit, 2 * unit.T @ fixed - unit_work, fixed.T @ fixed - fixed_work
            return float(np.roots([power.item() for power in powers]).real.max())
        combinations = of_unit_energy(unit, np.eye(shapes.shape[1]))
        loads = np.linalg.eigvalsh(combinations.T @ unit_work @ combinations)
        return float(loads[loads > 1e-10 * np.abs(loads).max()].min(initial=math.inf))

    def _written(self, shape: Expr) -> Shape:
        derivatives = [shape.diff(X, order) for order in range(3)]
        return lambda order, x: self._model.evaluator.along(derivatives[order], x)

    def _polynomials(self, degree: int) -> Array:
        family = [Legendre.basis(n, domain=[0, self._length]) for n in range(degree + 1)]
        laid = np.column_stack([self._laid(_derivatives(polynomial)) for polynomial in family])
        curvatures = [[p.deriv(2)(x) * self._length**2 for p in family] for x in self._places_with_no_curvature()]
        combinations: Array = laid @ null_space(np.vstack([self._model.constraints @ laid, *curvatures]))
        return combinations

    def _places_with_no_curvature(self) -> Iterator[float]:
        structure = self._structure
        for node, place in zip(self._ends, (0, self._length), strict=True):
            sprung = any(spring.node == node and spring.direction.rotational for spring in structure.springs)
            if not self._is_attached(node) or not (sprung or self._is_held(node)):
                yield place
        if any(element.EI is None for element in self._model.maps):
            yield from (POINTS * self._length).tolist()

    def _is_held(self, node: str) -> bool:
        return any(way.rotational for s in self._structure.supports if s.node == node for way in s.restraints)

    def _is_attached(self, node: str) -> bool:
        """Whether the node's rotation is joined to any member."""
        elastic = any(hinge.node == node and hinge.stiffness is not None for hinge in self._structure.hinges)
        return elastic or self._is_rigidly_joined(node)

    def _is_rigidly_joined(self, node: str) -> bool:
        return any(self._model.turn_key(node, member) == (node, "rz") for member in self._structure.members_at(node))

    def _distance(self, node: str) -> float:
        return float((self._model.position(node) - self._origin) @ self._axis)

    def _laid(self, shape: Shape) -> Array:
        model, (x, y) = self._model, self._axis
        movements = np.zeros(len(model.places))

        def at(order: int, distance: float) -> float:
            return float(shape(order, np.array([distance]))[0]) * model.scale**order

        for node in (node.name for node in self._structure.nodes):
            deflection, slope = (at(order, self._distance(node)) for order in (0, 1))
            turns = self._is_rigidly_joined(node) or (self._is_attached(node) and not self._is_held(node))
            movements[[model.places[node, name] for name in ("ux", "uy", "rz")]] = (
                -y * deflection,
                x * deflection,
                slope * turns,
            )
            movements[[model.places[model.turn_key(node, m)] for m in self._structure.members_at(node)]] = slope
        for member in self._structure.members:
            sense = round(float(model.axis(member) @ self._axis))
            for index, element in enumerate(model.elements[member.name]):
                start = self._distance(member.start) + sense * element.start
                if index:
                    places = [model.places[member.name, index, name] for name in ("v", "slope")]
                    movements[places] = sense * at(0, start), at(1, start)
                if element.EI is not None:
                    curvatures = sense * shape(2, start + sense * element.length * POINTS)
                    places = [model.places[member.name, index, bubble] for bubble in range(BUBBLES)]
                    movements[places] = _bubble_sizes(curvatures) * element.length * model.scale
        return movements


def _derivatives(polynomial: Legendre) -> Shape:
    return lambda order, x: np.asarray(polynomial.deriv(order)(x))


def _bubble_sizes(curvatures: Array | Sequence[float]) -> Array:
    own = basis()[2][4:]
    sizes: Array = (own * WEIGHTS) @ curvatures / (own**2 @ WEIGHTS)
    return sizes
