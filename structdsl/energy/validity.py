"""Whether the instability that came first in one trial comes first for all values of the symbols."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Pow, S

from structdsl.algebra.numeric import as_float
from structdsl.algebra.roots import polynomial_factors, roots_of_factor
from structdsl.algebra.signs import Signs
from structdsl.energy.closed_forms import signs_at
from structdsl.energy.critical import Critical
from structdsl.energy.trials import Point, Trial, Trials
from structdsl.errors import InputError, Span

_SPREAD = 12
_SAME = 1e-3


@dataclass(frozen=True)
class Validity:
    """`points` are sets of values at which the formula applies.

    If `has_proviso`, some proportions buckle sooner, in a freedom that the author did not name.
    """

    points: tuple[Point, ...]
    has_proviso: bool = False


def validity_of(critical: Critical, trials: Trials, signs: Signs, span: Span) -> Validity:
    """Raises the error that asks for an `assume` line, where the answer depends on one."""
    points, has_proviso = [critical.trial.point], False
    if not critical.state or not critical.potential.parameters - signs.values.keys():
        return Validity(tuple(points))
    for root in critical.load.atoms(Pow):
        if root.exp.is_Rational and root.exp.q == 2 and not root.base.atoms(Pow) - _whole_powers(root.base):
            signs.compare(root.base, S.Zero, span)
    for rival in _rivals(critical, signs):
        if signs.sign(rival) == 1:
            signs.compare(rival, critical.load, span)
    for index, trial in enumerate(map(trials.at, trials.points(_SPREAD))):
        if trial is None or trial.point == points[0]:
            continue
        ratio = trial.instability.state[-1] / as_float(critical.load, trial.point)
        if abs(ratio - 1) < _SAME:
            points += [trial.point] * (index < 2)
        elif ratio > 1:
            continue  # the trial stepped over it
        elif any(map(trial.instability.takes_part, range(critical.potential.named))):
            raise _depends_on_values(critical, trial, signs, span)
        else:
            has_proviso = True
    return Validity(tuple(points[:2]), has_proviso)


def _whole_powers(expression: Expr) -> set[Pow]:
    return {power for power in expression.atoms(Pow) if power.exp.is_Integer}


def _rivals(critical: Critical, signs: Signs) -> list[Expr]:
    """The loads of other modes: roots of the other factors of the determinant."""
    load = critical.potential.load
    if critical.path.parameter != load or critical.test is None:
        return []
    factors = polynomial_factors(critical.test, load, signs) or []
    roots = [roots_of_factor(factor, signs) or [] for factor in factors]
    return [root for each in roots if not any(signs.is_zero(r - critical.load) for r in each) for root in each]


def _depends_on_values(critical: Critical, trial: Trial, signs: Signs, span: Span) -> InputError:
    load = trial.instability.state[-1]
    for rival in _rivals(critical, signs_at(trial.point)):
        if abs(as_float(rival, trial.point) / load - 1) < _SAME:
            is_positive = as_float(critical.load, trial.point) > 0 and as_float(rival, critical.trial.point) > 0
            doubt = rival - critical.load if is_positive else rival * critical.load
            return signs.unknown_order(doubt, span)
    names = ", ".join(sorted(symbol.name for symbol in critical.potential.parameters - signs.values.keys()))
    return InputError.at(
        span,
        f"the way in which the model first becomes unstable depends on the values of {names}",
        "give them values with `given`, or narrow their range with `assume`",
    )
