"""The first instability on the path that starts unloaded, exactly."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from sympy import Expr, ImmutableMatrix, S, Symbol

from structdsl.energy.closed_forms import Root, Step, eliminated, root_of, solution_of, vanishing_factor
from structdsl.energy.forms import Forms, determinant
from structdsl.energy.numerical_roots import as_multiples
from structdsl.energy.potential import Potential
from structdsl.energy.trials import Trial


@dataclass(frozen=True)
class FundamentalPath:
    """The coordinates in `still` stay at zero. `values` gives the rest, and the load, in terms of `parameter`.

    The parameter is the load if it can be, and otherwise a coordinate; None if there is no closed form.
    """

    still: dict[Symbol, Expr]
    parameter: Symbol | None = None
    steps: tuple[Step, ...] = ()
    values: Mapping[Symbol, Expr] = field(default_factory=dict)


@dataclass(frozen=True)
class Critical:
    """`test` is det H on the path or, at a limit point, the slope of the path; its factor `equation` is zero.

    `state` holds the coordinates and the load. It is empty if they are known only by that equation.
    """

    potential: Potential
    trial: Trial
    path: FundamentalPath
    test: Expr | None = None
    equation: Expr | None = None
    root: Root | None = None
    state: Mapping[Symbol, Expr] = field(default_factory=dict)

    @property
    def load(self) -> Expr:
        return self.state[self.potential.load]

    @property
    def is_limit(self) -> bool:
        return self.trial.instability.is_limit

    def on_path(self, expression: Expr) -> Expr:
        return self.potential.held(expression, self.path.still).xreplace(self.path.values)

    def at_root(self, on_path: Expr) -> Expr:
        return self.root.put_into(on_path) if self.root else on_path.xreplace(self.state)


def hessian_of(potential: Potential) -> ImmutableMatrix:
    coordinates = potential.coordinates
    return ImmutableMatrix([potential.energy.diff(coordinate) for coordinate in coordinates]).jacobian(coordinates)


def critical_point(potential: Potential, trial: Trial, forms: Forms) -> Critical:
    """In closed form if there is one, or else as numbers times symbols, or else by its equation."""
    still = _still(potential, trial)
    forces = {q: potential.held(potential.energy.diff(q), still) for q in potential.coordinates}
    path = _fundamental_path(potential, trial, still, forces, forms)
    critical = Critical(potential, trial, path)
    if path.parameter is not None:
        critical = _tested(critical, path.parameter, forms)
    return critical if critical.state else replace(critical, state=_numerical_state(critical, forces, forms))


def _still(potential: Potential, trial: Trial) -> dict[Symbol, Expr]:
    moves = np.abs(trial.instability.path)[:, :-1].max(axis=0)
    return {q: S.Zero for q, is_moving in zip(potential.coordinates, moves, strict=True) if not is_moving}


def _fundamental_path(
    potential: Potential, trial: Trial, still: dict[Symbol, Expr], forces: dict[Symbol, Expr], forms: Forms
) -> FundamentalPath:
    found, load = trial.instability, potential.load
    guide = trial.guide(found.midway)
    moving = [q for q in potential.coordinates if q not in still]
    if not found.is_limit and (steps := eliminated(forces, moving, guide, forms, only_linear=True)) is not None:
        return FundamentalPath(still, load, tuple(steps), solution_of(steps, forms))
    travel = np.abs((found.state - found.path[0])[:-1] * found.weights)
    drivers = [q for i, q in enumerate(potential.coordinates) if q in moving and travel[i] > 1e-7 * travel.max()]
    drivers = [q for q in drivers if not found.is_limit or found.takes_part(potential.coordinates.index(q))]
    for parameter in (*drivers[:2], *([] if found.is_limit else [load])):
        unknowns = [unknown for unknown in (*moving, load) if unknown != parameter]
        if (steps := eliminated(forces, unknowns, guide, forms)) is not None:
            return FundamentalPath(still, parameter, tuple(steps), solution_of(steps, forms))
    return FundamentalPath(still)


def _tested(critical: Critical, parameter: Symbol, forms: Forms) -> Critical:
    """With the test of stability along the path, and its root if that has a closed form."""
    potential, path, trial = critical.potential, critical.path, critical.trial
    if critical.is_limit:
        test = forms(path.values[potential.load].diff(parameter))
    else:
        test = forms(determinant(forms(critical.on_path(hessian_of(potential)))))
    guide = trial.guide(trial.instability.state)
    equation = vanishing_factor(test, [parameter], guide)
    critical = replace(critical, test=test, equation=equation)
    root = root_of(test if equation is None else equation, parameter, guide, path.values.get(potential.load, S.One))
    if root is None:
        return critical
    state = {unknown: forms(root.put_into(value)) for unknown, value in path.values.items()}
    return replace(critical, root=root, state={**path.still, parameter: forms(root.value), **state})


def _numerical_state(critical: Critical, forces: dict[Symbol, Expr], forms: Forms) -> dict[Symbol, Expr]:
    potential, path, trial = critical.potential, critical.path, critical.trial
    if path.parameter is not None and critical.equation is not None:
        system = {path.parameter: critical.equation} | {unknown: unknown - v for unknown, v in path.values.items()}
    else:
        if not all(forms.is_zero(forces[q]) for q in path.still) and potential.parameters:
            return {}
        system = {q: force for q, force in forces.items() if q not in path.still}
        system[potential.load] = determinant(potential.held(hessian_of(potential), path.still))
    found = as_multiples(system, trial.guide(trial.instability.state), forms.signs)
    return {**path.still, **found} if found else {}
