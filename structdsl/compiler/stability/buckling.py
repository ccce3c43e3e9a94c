"""Questions about the buckling of columns and frames."""

from __future__ import annotations

import re
from functools import partial

from sympy import Add, Expr, S, Symbol

from structdsl.compiler.answers import Answers, Asked, Reader, settled, with_load
from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.expressions import Value
from structdsl.compiler.places import Places
from structdsl.compiler.singularities import require_regular
from structdsl.compiler.stability.energy_quantities import energy_critical, plate_critical
from structdsl.compiler.stability.load_symbols import load_named, load_symbols, require_sought_name, sought_name
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.queries import AnswerName
from structdsl.model.section import ThinSection
from structdsl.model.stability import (
    BucklingMode,
    CriticalLoad,
    EffectiveLength,
    EnergyEstimate,
    PolynomialShape,
    Shapes,
    SineSeries,
    StabilityMatrix,
    Working,
)
from structdsl.model.strength import ThinWalledCritical
from structdsl.model.structure import Kind
from structdsl.model.units import FORCE, LENGTH
from structdsl.syntax import limits
from structdsl.syntax.tree import Syntax

_WORKINGS = {"differential_equation": Working.EQUATION, "stability_functions": Working.FUNCTIONS}


def plane_places(answers: Answers, phrase: Syntax) -> Places:
    """Those of a structure that bends in one plane, as all but first-order theory needs."""
    places = answers.places(phrase)
    if places.structure.kind is not Kind.PLANE:
        message = f"`{phrase.text}` is only for plane structures"
        raise InputError.at(phrase.span, message, "use a `column`, a `beam`, or nodes with two coordinates")
    if places.unsymmetrical:
        message = f"the section is unsymmetrical, so this beam does not stay in its plane, as `{phrase.text}` needs"
        raise InputError.at(phrase.span, message, "make it a `column`, or write `I = …` in place of the section")
    return places


def _structure_load(answers: Answers, name: Syntax) -> Value:
    return load_named(answers, name, load_symbols(answers.scope), "any load")


def _is_thin_walled_column(places: Places) -> bool:
    is_thin = any(isinstance(member.make.section, ThinSection) for member in places.structure.members)
    return is_thin and bool(places.scope.tree.of("column"))


def _critical(answers: Answers, phrase: Syntax) -> Asked:
    tree, (name, method) = answers.scope.tree, phrase
    if tree.of("coordinate", "energy", "plate") and not (method and answers.scope.names.nodes):
        if method:
            message = f"`by {method.text}` is for columns and frames"
            raise InputError.at(method.span, message, f"write `critical {name.text}` alone")
        return (plate_critical if tree.of("plate") else energy_critical)(answers, phrase)
    places, load = plane_places(answers, phrase), _structure_load(answers, name)
    if method.kind in ("rayleigh", "timoshenko"):
        trial = _trial(answers, method)
        return with_load(answers, partial(EnergyEstimate, trial=trial, from_moment=method.kind == "timoshenko"), load)
    if not method and _is_thin_walled_column(places):
        return with_load(answers, ThinWalledCritical, load)
    return with_load(answers, partial(CriticalLoad, working=_WORKINGS.get(method.kind)), load)


def _trial(answers: Answers, method: Syntax) -> Shapes | PolynomialShape | SineSeries:
    trial = method[0]
    if not trial:
        hint = "add one, as in `with x (L - x)`, `with polynomial 4` or `with sine series`"
        raise InputError.at(method.span, "an energy estimate needs a trial shape", hint)
    if trial.kind == "sine_series":
        return SineSeries(answers.counter("n"))
    if trial.kind == "polynomial":
        return PolynomialShape(_degree(answers, trial[0]))
    return Shapes(tuple(_shape(answers, phrase, method) for phrase in trial[0]))


def _degree(answers: Answers, phrase: Syntax) -> int:
    scope = answers.scope
    degree = scope.evaluate(phrase, answers.lookup).expression.xreplace(scope.check.values)
    if not (degree.is_Integer and 1 <= degree <= limits.DEGREE):
        message = f"the degree of the polynomial must be a whole number from 1 to {limits.DEGREE}"
        raise InputError.at(phrase.span, message, "write `with polynomial 4`")
    return int(degree)


def _shape(answers: Answers, phrase: Syntax, method: Syntax) -> Expr:
    shape = answers.scope.evaluate(phrase, answers.lookup).expression
    if not shape.has(X, AnswerName):
        hint = "write the deflection at the distance `x` from the first node, as in `x (L - x)`"
        raise InputError.at(phrase.span, "a trial shape must depend on `x`", hint)
    if not shape.has(AnswerName):
        ends = S.Zero, Add(*(member.length for member in answers.places(phrase).structure.members))
        derivatives = 2 if method.kind == "rayleigh" else 1
        require_regular(answers.scope.knowledge, shape, ends, phrase.span, "this shape", derivatives=derivatives)
    return shape


def _effective_length(answers: Answers, phrase: Syntax) -> Asked:
    scope, of = answers.scope, phrase[0]
    plane_places(answers, phrase)
    if not of:
        return settled(EffectiveLength(_implied_load(answers, phrase)), LENGTH)
    value = scope.evaluate(of, answers.lookup)
    names = [name for use in of.all("symbol_use") if (name := sought_name(scope, phrase, use.value))]
    load = _structure_load(answers, names[0]) if names else None
    if load is None:
        scope.check.require(of, value.dimension, FORCE, "a buckling load")
    else:
        scope.check.alike(names[0], load.dimension, of, value.dimension)
    return settled(EffectiveLength(load.expression if load else None, value.expression), LENGTH)


def _implied_load(answers: Answers, phrase: Syntax) -> Symbol | None:
    if name := sought_name(answers.scope, phrase):
        return _structure_load(answers, name).expression
    symbols = load_symbols(answers.scope, ["load"])
    if len(symbols) > 1:
        hint = "say which grows, with a line such as `find P_cr = critical P`"
        raise InputError.at(phrase.span, "the loads have several symbols, and the effective length depends on it", hint)
    return next(iter(symbols), None)


def _stability_matrix(answers: Answers, phrase: Syntax) -> Asked:
    plane_places(answers, phrase)
    for name in sorted(answers.scope.names.used):
        if re.fullmatch(r"[sc](_\d+)?", name) and answers.is_free(name):
            answers.introduce(Symbol(name, real=True))
    return Asked(StabilityMatrix, (Inferred.fresh(),))


def _mode(answers: Answers, phrase: Syntax) -> Asked:
    places = plane_places(answers, phrase)
    load = _structure_load(answers, require_sought_name(answers.scope, phrase))
    if _is_thin_walled_column(places):
        message = "this is the mode of bending about the minor axis, which may not be the first to occur"
        answers.scope.faults.warn(phrase.span, message, "`critical` with no `by` says which mode governs")
    return settled(BucklingMode(load.expression))


BUCKLING_QUANTITIES: dict[str, Reader] = {
    "critical": _critical,
    "effective_length": _effective_length,
    "stability_matrix": _stability_matrix,
    "mode": _mode,
}
