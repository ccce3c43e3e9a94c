"""The equations of equilibrium in floating point. They guide the exact work to the right root, and draw the paths."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sympy import DiracDelta, Expr, ImmutableMatrix, S, Symbol, lambdify

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Landscape:
    """A state is the coordinates and then the load. `slopes` gives ∂Π/∂q in its first column, then its derivatives."""

    slopes: Callable[..., Any]
    parameters: tuple[float, ...]
    size: int

    @staticmethod
    def of(energy: Expr, variables: Sequence[Symbol], point: Mapping[Symbol, float]) -> Landscape:
        parameters = sorted(energy.free_symbols - set(variables), key=str)
        compiled = _compiled(energy, tuple(variables), tuple(parameters))
        return Landscape(compiled, tuple(float(point[symbol]) for symbol in parameters), len(variables) - 1)

    def at(self, state: Floats) -> tuple[Floats, Floats]:
        """The out-of-balance forces, and their derivatives by the state; NaN beyond the model's reach."""
        try:
            table = np.array(self.slopes(*state.tolist(), *self.parameters), dtype=float)
        except (ArithmeticError, ValueError, TypeError):
            table = np.full((self.size, self.size + 2), np.nan)
        return table[:, 0], table[:, 1:]

    def stiffness(self, state: Floats) -> Floats:
        return self.at(state)[1][:, :-1]

    def balanced(self, guess: Floats, normal: Floats, weights: Floats, floor: float = 0.0) -> Floats | None:
        """Newton's method in the plane through `guess` across `normal`. Steps are measured with `weights`."""
        state, before = guess.copy(), np.inf
        for _ in range(25):
            forces, slopes = self.at(state)
            if not np.isfinite(slopes).all():
                return None
            if not forces.any():
                return state
            try:
                step = np.linalg.solve(np.vstack([slopes, normal]), np.append(-forces, 0.0))
            except np.linalg.LinAlgError:
                return None
            state += step
            moved, size = np.abs(step * weights).max(), max(np.abs(state * weights).max(), floor)
            if moved <= 1e-12 * size or before / 4 < moved <= 1e-7 * size:  # rounding error stops it improving
                return state
            before = moved
        return None

    def axis(self, index: int) -> Floats:
        return np.eye(self.size + 1)[index]


def relative_stiffnesses(stiffness: Floats, reference: Floats) -> tuple[Floats, Floats]:
    """Eigenvalues and modes against a stable state's stiffness, which makes them free of units."""
    whitener = np.linalg.inv(np.linalg.cholesky(reference))
    values, vectors = np.linalg.eigh(whitener @ stiffness @ whitener.T)
    return values, whitener.T @ vectors


def is_stable(stiffness: Floats) -> bool:
    diagonal = np.diag(stiffness)
    if not np.isfinite(stiffness).all() or diagonal.min() <= 0:
        return False
    return bool(np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(diagonal, diagonal)))[0] > 1e-12)


@lru_cache(maxsize=32)
def _compiled(energy: Expr, variables: tuple[Symbol, ...], parameters: tuple[Symbol, ...]) -> Callable[..., Any]:
    """The generated code holds only our own names."""
    forces = ImmutableMatrix([energy.diff(coordinate) for coordinate in variables[:-1]])
    table = forces.row_join(forces.jacobian(variables)).replace(DiracDelta, lambda *_: S.Zero)
    names = {symbol: Symbol(f"v{index}", real=True) for index, symbol in enumerate((*variables, *parameters))}
    return lambdify(list(names.values()), table.xreplace(names).tolist(), "math", cse=True)
