"""The plot of the perfect and imperfect paths."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np
from sympy import Expr, Rational, Symbol

from structdsl.algebra.numeric import as_float
from structdsl.algebra.written import Equals, Notation, Rounded
from structdsl.energy.branch import outward_states
from structdsl.energy.curves import Plotter
from structdsl.energy.potential import imperfect_energy
from structdsl.energy.quantities import Study
from structdsl.energy.series import series_of
from structdsl.energy.trials import Point, Trial, Trials
from structdsl.errors import START
from structdsl.figures.energy.graphs import paths_figure
from structdsl.model.energy import EnergyModel
from structdsl.working.energy.notation import critical_name
from structdsl.working.presentation import unit_text
from structdsl.working.writer import Words, Writer, joined, text

_ROUND_VALUES = (2, 0.5, 5, 0.2, 10, 0.1, 20, 0.05, 100, 0.01)
_MOST_TRIED = 12


def plot_paths(writer: Writer, model: EnergyModel, study: Study) -> None:
    potential, found = study.critical.potential, study.critical.trial.instability
    index = next(index for index in range(len(potential.coordinates)) if found.takes_part(index))
    coordinate = potential.coordinates[index]
    flaws = {s: float(writer.signs.values.get(s, 0)) or None for s in model.imperfections}
    flawed = imperfect_energy(model, study.potential, writer.problem.structure, study.forms)
    flaws = {} if flawed is None else flaws
    has_offset = not flaws and not found.is_limit
    writer.step("The equilibrium paths")
    writer.say("Solid lines are stable and dashed ones unstable.")
    if flaws:
        alike = text(", with {} in step", joined(list(flaws)[1:])) if len(flaws) > 1 else ""
        writer.say("The paths of imperfect systems are marked with their values of {}{}.", next(iter(flaws)), alike)
    elif has_offset:
        writer.say(
            "The imperfect paths are those of the same model with a small steady disturbing force, which gives it "
            "the initial value of {} that is marked on each.",
            coordinate,
        )
    figures, trials = [], _trials(study, index, any(getattr(f.result, "series", None) for f in writer.outcome.findings))
    for trial in trials:
        plotter = Plotter(potential, trial, index)
        paths = plotter.perfect()
        paths += plotter.imperfect(flawed, flaws) if flaws else plotter.offset() if has_offset else []
        drawing = paths_figure(
            paths, float(trial.instability.state[index]), *_axes(writer, study, index), len(trials) > 1
        )
        figures.append(("paths", drawing, _caption(study, trial, index)))
    writer.figures(figures)


def _trials(study: Study, index: int, wants_kinds: bool) -> list[Trial]:
    """At round values; and at a second set, if that makes the bifurcation of the other kind."""
    critical = study.critical
    if not critical.state or not _free(study):
        return [critical.trial]
    found = critical.trial.instability
    is_simple = wants_kinds and not (found.is_limit or found.is_repeated or index)
    _, slope, curvature = series_of(critical, study.forms, 1.0).coefficients if is_simple else (0, 1, critical.load)
    deciding = curvature if slope == 0 else critical.load
    kinds = (1, -1) if study.forms.signs.sign(deciding) is None and slope == 0 else (0,)
    trials = Trials(critical.potential, study.forms.signs, START)
    chosen: list[Trial] = []
    for kind in kinds:
        points = (at for at in _round_points(study) if not kind or kind * as_float(deciding / critical.load, at) > 0.04)
        alike = (t for t in map(trials.at, islice(points, _MOST_TRIED)) if t and _is_like(t, study))
        chosen += islice(alike, 1)
    return chosen or [critical.trial]


def _free(study: Study) -> list[Symbol]:
    return sorted(study.critical.potential.parameters - study.forms.signs.values.keys(), key=str)


def _round_points(study: Study) -> Iterator[Point]:
    signs, free = study.forms.signs, _free(study)
    sample = study.critical.trial.point
    for base in (sample | dict.fromkeys(free, 1.0), sample | {s: float(f"{sample[s]:.1g}") for s in free}, sample):
        for point in (base, *(base | {symbol: float(value)} for value in _ROUND_VALUES for symbol in free)):
            if all(as_float(condition, point) > 1e-9 for condition in signs.assumptions.positive):
                yield point


def _is_like(trial: Trial, study: Study) -> bool:
    found, known = trial.instability, study.critical.trial.instability
    same_load = abs(as_float(study.critical.load, trial.point) / found.state[-1] - 1) < 1e-3
    return bool(same_load and (found.is_limit, found.is_repeated) == (known.is_limit, known.is_repeated))


def _axes(writer: Writer, study: Study, index: int) -> tuple[Expr, Expr]:
    freedom, units = study.potential.freedoms[index], writer.problem.units
    unit = unit_text(freedom.dimension, units) if units else ""
    across: Expr = Notation(r"@\ \text{in " + unit + "}", freedom.symbol) if unit.isalpha() else freedom.symbol
    upward = Notation(r"@ \big/ @", study.potential.load, critical_name(writer, study))
    return across, upward


def _caption(study: Study, trial: Trial, index: int) -> Words:
    """The values are named unless the plot is the same for others."""
    ends = [
        outward_states(study.critical.potential, each, index)[-1][[index, -1]] / [1, each.instability.state[-1]]
        for each in (trial, study.critical.trial)
    ]
    if trial.point != study.critical.trial.point and np.allclose(ends[0], ends[1], rtol=1e-4, atol=0):
        return "Equilibrium paths"
    values = [Equals(s, Rounded.of(Rational(f"{trial.point[s]:.4g}"))) for s in _free(study)]
    return text("Equilibrium paths, drawn for {}", joined(values)) if values else "Equilibrium paths"
