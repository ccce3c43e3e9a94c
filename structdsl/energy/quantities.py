"""The quantities of an energy model."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from sympy import Expr, Symbol

from structdsl.algebra.signs import Signs
from structdsl.energy.branch import Branch, branch_of, reach_of
from structdsl.energy.critical import Critical, critical_point
from structdsl.energy.forms import Forms
from structdsl.energy.implicit import by_its_equation
from structdsl.energy.potential import Potential, potential_of
from structdsl.energy.series import Series, series_of
from structdsl.energy.trials import Trials, signs_within
from structdsl.energy.validity import Validity, validity_of
from structdsl.errors import InputError, Span
from structdsl.model.energy import EnergyModel, EnergyQuery
from structdsl.model.problem import Assumptions, Problem, Role
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import expressions_in, symbols_in
from structdsl.model.structure import Structure


@dataclass(frozen=True)
class Study:
    """What all the questions about one model and load share.

    `potential` keeps its symbols. If `uses_values`, that of `critical` has the `given` values put in.
    """

    potential: Potential
    critical: Critical
    validity: Validity
    forms: Forms
    uses_values: bool


@dataclass(frozen=True)
class EnergyResult(Result):
    study: Study
    branch: Branch | None = None
    series: Series | None = None


def critical_load(query: EnergyQuery, problem: Problem, span: Span) -> EnergyResult:
    study = _study(query, problem, span)
    _insist_on_formula(study, span)
    return EnergyResult((Value(study.critical.load, query.dimension),), study)


def equilibrium_path(query: EnergyQuery, problem: Problem, span: Span) -> EnergyResult:
    study = _study(query, problem, span)
    _insist_on_one_branch(study, span)
    branch = branch_of(study.critical, study.forms)
    if branch is None:
        raise InputError.at(
            span,
            f"this path has no formula in {study.potential.coordinates[0]} that can be found",
            f"`post buckling of {query.load}` gives its series, and `draw paths` plots it",
        )
    return EnergyResult((Value(branch.values[query.load], query.dimension),), study, branch)


def post_buckling(query: EnergyQuery, problem: Problem, span: Span) -> EnergyResult:
    study = _study(query, problem, span)
    _insist_on_formula(study, span)
    _insist_on_one_branch(study, span)
    critical, unit = study.critical, study.potential.freedoms[0].dimension
    series = series_of(critical, study.forms, reach_of(critical.potential, critical.trial, 0))
    values = (
        Value(coefficient, query.dimension / unit**power if power else query.dimension, f"{query.load}_{power}")
        for power, coefficient in enumerate(series.coefficients)
    )
    return EnergyResult(tuple(values), study, branch_of(critical, study.forms), series)


def paths(query: EnergyQuery, problem: Problem, span: Span) -> EnergyResult:
    return EnergyResult((), _study(query, problem, span))


def _study(query: EnergyQuery, problem: Problem, span: Span) -> Study:
    names = {symbol.name for symbol in symbols_in(problem.finds)} | {n for find in problem.finds for n in find.names}
    separate = frozenset(symbol for symbol, role in problem.roles.items() if role in (Role.LOAD, Role.STIFFNESS))
    first = next((f.span for f in problem.finds if getattr(f.query, "load", None) == query.load), span)
    return _studied(query.model, query.load, problem.structure, problem.assumptions, frozenset(names), separate, first)


@lru_cache(maxsize=4)
def _studied(
    model: EnergyModel,
    load: Symbol,
    structure: Structure | None,
    known: Assumptions,
    names: frozenset[str],
    separate: frozenset[Symbol],
    span: Span,
) -> Study:
    varying = {load, *model.imperfections, *(freedom.symbol for freedom in model.coordinates)}
    signs = signs_within(Signs(known), varying, list(expressions_in((model.energy, structure))))
    forms = Forms(signs, separate)
    potential = potential_of(model, load, structure, set(names), forms)
    _insist_on_use(potential, span)
    study = _attempt(potential, forms, span)
    values = {symbol: value for symbol, value in signs.values.items() if symbol in potential.parameters}
    if not study.critical.state and potential.parameters - values.keys():
        study = replace(study, critical=by_its_equation(study.critical, forms))
    if study.critical.state or not values:
        return study
    numerical = replace(potential, energy=potential.energy.xreplace(values))
    return replace(_attempt(numerical, forms, span), potential=potential, uses_values=True)


def _attempt(potential: Potential, forms: Forms, span: Span) -> Study:
    trials = Trials(potential, forms.signs, span)
    critical = critical_point(potential, trials.leading(), forms)
    return Study(potential, critical, validity_of(critical, trials, forms.signs, span), forms, False)


def _insist_on_use(potential: Potential, span: Span) -> None:
    energy: Expr = potential.energy
    if not any(energy.diff(coordinate).has(potential.load) for coordinate in potential.coordinates):
        message = f"the model never becomes unstable under {potential.load}, which does no work as the model moves"
        raise InputError.at(span, message, f"check where {potential.load} acts, and which way")
    for freedom in potential.freedoms:
        if not energy.has(freedom.symbol):
            message = f"the model is a mechanism: no spring or load resists {freedom.symbol}"
            raise InputError.at(freedom.span, message, "add a support or a spring, or leave that coordinate out")


def _insist_on_formula(study: Study, span: Span) -> None:
    if not study.critical.state:
        names = sorted(symbol.name for symbol in study.critical.potential.parameters) or ["…"]
        hint = f"give the symbols values: `given {', '.join(f'{name} = …' for name in names)}`"
        raise InputError.at(span, "this critical load has no formula, and depends on a ratio of the symbols", hint)


def _insist_on_one_branch(study: Study, span: Span) -> None:
    found, coordinates = study.critical.trial.instability, study.potential.coordinates
    if found.is_repeated:
        message = "two modes share this critical load, so more than one path leaves it"
        raise InputError.at(span, message, "tie the coordinates together, to choose one path")
    if not found.takes_part(0):
        active = next(q for index, q in enumerate(coordinates) if found.takes_part(index))
        message = f"the path is measured by the first coordinate, and {coordinates[0]} takes no part in the mode"
        named = coordinates.index(active) < study.potential.named
        raise InputError.at(span, message, f"name {active} first" if named else f"make {active} the first coordinate")
