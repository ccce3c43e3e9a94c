"""The path that leaves a critical point: in floating point, and then as a formula in the first coordinate."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from sympy import Expr, Rational, S, Symbol, cos, sec, sin, tan

from structdsl.algebra.numeric import as_float
from structdsl.energy.closed_forms import Step, eliminated, solution_of
from structdsl.energy.critical import Critical
from structdsl.energy.forms import Forms
from structdsl.energy.landscape import Floats
from structdsl.energy.potential import Potential
from structdsl.energy.trials import Trial

_WIDEST_ANGLE = 1.0
_FAR = 0.6


@dataclass(frozen=True)
class Branch:
    """`ties` are coordinates that symmetry keeps at zero or in step with the first. `values` has the load too."""

    ties: dict[Symbol, Expr]
    steps: tuple[Step, ...]
    values: dict[Symbol, Expr]
    is_one_sided: bool = False


def is_angle(potential: Potential, index: int) -> bool:
    freedom = potential.freedoms[index]
    arguments = [call.args[0] for call in potential.energy.atoms(sin, cos, tan, sec)]
    return freedom.dimension.angle or any(angle.diff(freedom.symbol) in (1, -1) for angle in arguments)


def outward_states(potential: Potential, trial: Trial, index: int, side: int = 1) -> list[Floats]:
    """States on the branch as one coordinate moves on, until the load has changed a good deal or the branch ends."""
    found, landscape = trial.instability, trial.landscape
    weights = np.append(found.weights / found.weights[index], 0.0)
    states, way = [found.state], np.append(found.mode / found.mode[index], 0.0) * side
    limit = _WIDEST_ANGLE if is_angle(potential, index) else 1e6
    distance = 1e-3 * (abs(found.state[index] - found.path[0][index]) or 0.01)
    for _ in range(90):
        step = distance - abs(states[-1][index] - found.state[index])
        state = landscape.balanced(states[-1] + way * step, landscape.axis(index), weights + _load_weight(trial, step))
        if state is None and len(states) == 1 and distance < limit:
            distance *= 3  # too near the critical point to tell the paths apart
            continue
        if state is None or not 0 < state[-1] / found.state[-1] < 3:
            break
        way = (state - states[-1]) / step
        states.append(state)
        if abs(state[-1] / found.state[-1] - 1) > _FAR or distance >= limit:
            break
        distance = min(distance * 1.35, limit)
    return states


def reach_of(potential: Potential, trial: Trial, index: int) -> float:
    """How far a coordinate goes before the branch has shown its character. One that stays level has no scale."""
    critical = trial.instability.state
    ends = [outward_states(potential, trial, index, side)[-1] for side in (1, -1)]
    reach = min(filter(None, (abs(end[index] - critical[index]) for end in ends)), default=1.0)
    return 1.0 if reach > 1e5 else float(reach)


def branch_of(critical: Critical, forms: Forms) -> Branch | None:
    potential, trial, path = critical.potential, critical.trial, critical.path
    first, *others = potential.coordinates
    if critical.is_limit and path.parameter == first:
        return Branch(path.still, path.steps, {**path.still, **path.values})
    states = outward_states(potential, trial, 0)
    reach = min(reach_of(potential, trial, 0), abs(states[-1][0] - states[0][0]))
    state = min(states, key=lambda state: abs(abs(state[0] - states[0][0]) - reach / 3))
    ratios = {q: Rational(state[i] / state[0]).limit_denominator(12) for i, q in enumerate(others, 1) if state[0]}
    sizes = dict(zip(potential.coordinates, state.tolist(), strict=False))
    scales = dict(zip(potential.coordinates, trial.instability.weights / trial.instability.weights[0], strict=True))
    ties = {q: r * first for q, r in ratios.items() if abs(sizes[q] / state[0] - r) * scales[q] < 1e-9}
    for tied in (ties, {}) if ties else ({},):
        forces = {q: potential.held(potential.energy.diff(q), tied) for q in potential.coordinates}
        unknowns = [*(q for q in others if q not in tied), potential.load]
        if (steps := eliminated(forces, unknowns, trial.guide(state), forms)) is not None:
            values = solution_of(steps, forms)
            if not values[potential.load].has(S.NaN):
                behind = outward_states(potential, trial, 0, -1)[-3:][0]
                error = as_float(values[potential.load], trial.guide(behind)) / behind[-1] - 1
                return Branch(tied, tuple(steps), {**tied, **values}, abs(error) > 1e-5)
    return None


def _load_weight(trial: Trial, step: float) -> Floats:
    return trial.landscape.axis(-1) * step / trial.instability.state[-1]
