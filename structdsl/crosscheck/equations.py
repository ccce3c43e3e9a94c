"""The stiffness equations of a set of springs, some of them rigid.

With movements u and spring forces q, compatibility is B u = f q + e and equilibrium is Bᵀq = p. Soft springs are
assembled into the stiffness matrix. The forces of the stiff and the rigid ones stay as unknowns (Lagrange
multipliers), since adding their stiffness to the others' would round those away.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck

SINGULAR = 1e-11
"""A singular value below this is zero, in a matrix whose rows are unit vectors."""

EPSILON = float(np.finfo(float).eps)
_EXTENDED_EPSILON = float(np.finfo(np.longdouble).eps)
_SOFT = 1e-2
_MOST_REFINEMENTS = 30
_PROBES = 4


class Response(NamedTuple):
    """The two estimates of rounding error are in the units of the loads and of the movements."""

    movements: Array
    forces: Array
    movement_noise: float
    force_noise: float


def null_space(matrix: Array) -> Array:
    """Orthonormal columns that `matrix` takes to zero."""
    _, values, vectors = np.linalg.svd(matrix)
    return vectors[np.count_nonzero(values > SINGULAR) :].T


def _blocks(matrix: Array) -> list[tuple[Array, Array]]:
    """The rows and columns of independent parts, such as the stretching and the bending of a long beam."""
    linked = matrix != 0
    blocks = []
    left = np.ones(matrix.shape[1], dtype=bool)
    while left.any():
        rows, columns = np.zeros(len(matrix), dtype=bool), np.zeros_like(left)
        reached = np.arange(len(left)) == left.argmax()
        while reached.any():
            columns |= reached
            new_rows = linked[:, reached].any(axis=1) & ~rows
            rows |= new_rows
            reached = linked[new_rows].any(axis=0) & ~columns
        blocks.append((np.flatnonzero(rows), np.flatnonzero(columns)))
        left &= ~columns
    return blocks


class Equations:
    """`strains` is B, in extended precision. Every movement must be a length, and no row may be zero."""

    def __init__(self, strains: Array, flexibilities: Array) -> None:
        if not (np.isfinite(flexibilities).all() and np.isfinite(strains.astype(float)).all()):
            raise NoAnswer("a length or a stiffness has no value")
        self.row_sizes = np.linalg.norm(strains.astype(float), axis=1)
        self._rows, self._columns = np.nonzero(strains)
        self._entries = strains[self._rows, self._columns] / self.row_sizes[self._rows]
        self._matrix = strains.astype(float) / self.row_sizes[:, None]
        flexibilities = flexibilities / self.row_sizes**2
        # Centred on 1, a range of stiffnesses costs only its square root in conditioning.
        finite = flexibilities[flexibilities > 0]
        self._unit = float(np.sqrt(finite.min()) * np.sqrt(finite.max())) if finite.size else 1.0
        self._flexibilities = flexibilities / self._unit
        self._soft = self._flexibilities >= _SOFT

    @cached_property
    def _parts(self) -> list[tuple[Array, Array]]:
        return _blocks(self._matrix)

    @cached_property
    def rank(self) -> int:
        parts = (self._matrix[np.ix_(rows, columns)] for rows, columns in self._parts if rows.size)
        return sum(int(np.count_nonzero(np.linalg.svd(part, compute_uv=False) > SINGULAR)) for part in parts)

    @property
    def is_mechanism(self) -> bool:
        return bool(self.rank < self._matrix.shape[1])

    @cached_property
    def _locked(self) -> Array:
        """Columns of forces that the rigid springs can hold among themselves, and that no strain decides."""
        found = [np.zeros((len(self._matrix), 0))]
        for rows, _ in self._parts:
            rigid = rows[self._flexibilities[rows] == 0]
            if rigid.size:
                part = self._matrix[rigid]
                states = null_space(part[:, part.any(axis=0)].T)
                found.append(np.zeros((len(self._matrix), states.shape[1])))
                found[-1][rigid] = states
        return np.hstack(found)

    @property
    def locked_forces(self) -> Array:
        return self._locked / self.row_sizes[:, None]

    def solve(self, loads: Array, initial_strains: Array) -> Response:
        """Any multiple of `locked_forces` may be added to the forces."""
        if self.is_mechanism:
            raise NoAnswer("the structure is a mechanism")
        initial = initial_strains / self.row_sizes / self._unit
        if not (np.isfinite(loads).all() and np.isfinite(initial).all()):
            raise NoAnswer("a load has no value")
        imposed = _largest(initial[self._flexibilities == 0])
        if _largest(initial @ self._locked) > 1e-9 * imposed + 1e-13 * _largest(initial):
            raise NoAnswer("rigid parts are forced to deform")
        movements, forces = self._refined(loads, initial)
        movement_noise, force_noise = self._noise(loads, initial, movements, forces)
        return Response(movements * self._unit, forces / self.row_sizes, movement_noise * self._unit, force_noise)

    def _refined(self, loads: Array, initial: Array) -> tuple[Array, Array]:
        """Iterative refinement, with the residuals in extended precision."""
        movements, forces = np.zeros(len(loads), np.longdouble), np.zeros(len(initial), np.longdouble)
        change = np.inf
        for _ in range(_MOST_REFINEMENTS):
            unbalanced, gaps = loads.astype(np.longdouble), initial + self._flexibilities * forces
            np.subtract.at(unbalanced, self._columns, self._entries * forces[self._rows])
            np.subtract.at(gaps, self._rows, self._entries * movements[self._columns])
            more_movements, more_forces = self._step(unbalanced.astype(float), gaps.astype(float))
            movements += more_movements
            forces += more_forces
            previous, change = change, max(_largest(more_movements), _largest(more_forces))
            if change >= previous / 2:
                break
        if not change <= 1e-11 * max(_largest(movements), _largest(forces)):
            raise NoCheck("the equations are too ill-conditioned for floating point")
        return movements.astype(float), forces.astype(float)

    def _noise(self, loads: Array, initial: Array, movements: Array, forces: Array) -> tuple[float, float]:
        """The response to random errors as large as the rounding of the data."""
        random = np.random.default_rng(0)
        load_error = EPSILON * max(_largest(loads), _largest(forces))
        strain_error = EPSILON * (np.abs(initial) + np.abs(self._flexibilities * forces))
        strain_error += _EXTENDED_EPSILON * _largest(movements)
        probes = [
            self._step(load_error * random.normal(size=len(loads)), strain_error * random.normal(size=len(initial)))
            for _ in range(_PROBES)
        ]
        return max(_largest(probe[0]) for probe in probes), max(_largest(probe[1]) for probe in probes)

    def _step(self, loads: Array, initial: Array) -> tuple[Array, Array]:
        stiffnesses = self._soft / np.maximum(self._flexibilities, _SOFT)
        loads = loads + (stiffnesses * initial) @ self._matrix
        movements, multipliers = np.zeros(len(loads)), np.zeros(len(initial))
        for columns, stiff, inverse in self._inverses:
            solution = inverse @ np.concatenate([loads[columns], initial[stiff]])
            movements[columns], multipliers[stiff] = solution[: len(columns)], solution[len(columns) :]
        return movements, multipliers + stiffnesses * (self._matrix @ movements - initial)

    @cached_property
    def _inverses(self) -> list[tuple[Array, Array, Array]]:
        return [self._inverted(rows, columns) for rows, columns in self._parts]

    def _inverted(self, rows: Array, columns: Array) -> tuple[Array, Array, Array]:
        soft, stiff = rows[self._soft[rows]], rows[~self._soft[rows]]
        springs, constraints = self._matrix[np.ix_(soft, columns)], self._matrix[np.ix_(stiff, columns)]
        # A border sets the locked forces to zero.
        locked = self._locked[stiff][:, self._locked[stiff].any(axis=0)]
        moving, known = len(columns), len(columns) + len(stiff)
        matrix = np.zeros((known + locked.shape[1],) * 2)
        matrix[:moving, :moving] = springs.T @ (springs / self._flexibilities[soft, None])
        matrix[moving:known, :moving], matrix[:moving, moving:known] = constraints, constraints.T
        matrix[moving:known, moving:known] = -np.diag(self._flexibilities[stiff])
        matrix[moving:known, known:], matrix[known:, moving:known] = locked, locked.T
        try:
            return columns, stiff, np.linalg.inv(matrix)[:known, :known]
        except np.linalg.LinAlgError as error:
            raise NoCheck("the equations are too ill-conditioned for floating point") from error


def _largest(values: Array) -> float:
    return float(np.abs(values).max(initial=0))
