"""The working from the energy to the critical load."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sympy import Expr, Float, ImmutableMatrix, Mul, Poly, S, Symbol

from structdsl.algebra.tidy import length, tidy
from structdsl.algebra.written import Named, Notation, Rounded, Terms
from structdsl.energy.closed_forms import Pair, Step, in_terms_of
from structdsl.energy.critical import hessian_of
from structdsl.energy.forms import determinant
from structdsl.energy.quantities import Study
from structdsl.energy.series import mode_of
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.energy import EnergyModel
from structdsl.working.document import Equation
from structdsl.working.energy.derivation import derive_energy
from structdsl.working.energy.notation import (
    critical_name,
    energy_name,
    finely,
    length_names,
    settings,
    slope,
    with_lengths,
)
from structdsl.working.writer import Writer, equation, joined, text

LONGEST_SHOWN = 110
"""Longer expressions help nobody who works with a pencil."""


def work_to_critical_load(writer: Writer, model: EnergyModel, study: Study) -> None:
    if not writer.is_new(("critical", model, study.potential.load)):
        return
    if study.potential.derivation and writer.is_new(("energy", model)):
        derive_energy(writer, model, study, study.potential.derivation)
    _equilibrium(writer, model, study)
    _fundamental_path(writer, study)
    writer.step("The critical load")
    (_limit_test if study.critical.is_limit else _bifurcation_test)(writer, study)
    _root(writer, study)
    if study.validity.has_proviso:
        spare = [freedom.symbol for freedom in study.potential.freedoms[study.potential.named :]]
        writer.say(
            "This holds provided that the model does not buckle sooner in {}, as it does for some proportions.",
            joined(spare, " or "),
        )


def solved_rows(writer: Writer, study: Study, steps: Sequence[Step], values: Mapping[Symbol, Expr]) -> list[Equation]:
    """Each unknown as its equation gives it, and then those that needed the later ones put in."""
    name, several = energy_name(writer, study.potential.energy), len(study.potential.coordinates) > 1
    rows = []
    for step in steps:
        known = Named(step.value, step.unknown.name)
        sides = (known, with_lengths(writer, study, step.value, is_on_path=True))
        lead = text("From {}:", Notation(r"\partial @/\partial @ = 0", name, step.source)) if several else ()
        if step.equation is not None and length(step.equation) <= LONGEST_SHOWN / 2:
            rows.append(equation(step.equation.xreplace({step.unknown: known}), S.Zero, lead=lead))
            lead = ("So",)
        rows.append(equation(*sides, lead=lead))
    later = [
        step.unknown
        for step in reversed(steps)
        if step.value.has(*values)
        and (step.unknown == study.potential.load or length(values[step.unknown]) <= LONGEST_SHOWN / 5)
    ]
    return rows + [equation(Named(values[q], q.name), values[q], lead="So") for q in later]


def _equilibrium(writer: Writer, model: EnergyModel, study: Study) -> None:
    potential = study.potential
    name, several = energy_name(writer, potential.energy), len(potential.coordinates) > 1
    writer.step("Equilibrium")
    if model.imperfections and model.energy is not None:
        writer.say("The perfect system has {}, so that:", settings(dict.fromkeys(model.imperfections, S.Zero)))
        writer.equations([equation(name, potential.energy)])
    writer.say("In equilibrium the energy is stationary, so {} zero:", "each of these is" if several else "this is")
    writer.equations(
        equation(
            slope(name, q, is_partial=several),
            with_lengths(writer, study, study.forms.by_term(potential.energy.diff(q))),
        )
        for q in potential.coordinates
    )
    if study.uses_values:
        writer.say("The critical load has no formula, so the given values are used from here on.")


def _fundamental_path(writer: Writer, study: Study) -> None:
    path, load = study.critical.path, study.potential.load
    if len(path.still) == len(study.potential.coordinates):
        writer.say("So {} is in equilibrium under any {}. This is the fundamental path.", _all_zero(path.still), load)
        return
    start = "The fundamental path is the one that starts from the unloaded state."
    writer.say("{}{}", start, text(" On it {}.", _all_zero(path.still)) if path.still else "")
    if path.parameter is None:
        writer.say("It has no closed form, so it is followed numerically.")
    else:
        names = list(length_names(writer, study).values())
        held = [name.args[0].xreplace(path.still) for name in names]
        if path.still and len(held) > 1 and all(study.forms.is_zero(each - held[0]) for each in held):
            writer.say("The bars are then equally long.")
        writer.say("In terms of {}:", path.parameter)
        writer.equations(solved_rows(writer, study, path.steps, path.values))


def _all_zero(still: Mapping[Symbol, Expr]) -> Expr:
    return Notation("@ = " * len(still) + "0", *still)


def _limit_test(writer: Writer, study: Study) -> None:
    critical, load = study.critical, study.potential.load
    writer.say("Along this path {} rises to a maximum, where the model snaps through. This is a limit point.", load)
    if critical.test is None or critical.path.parameter is None:
        return
    writer.say("The slope of the path is:")
    rate = slope(Named(critical.path.values[load], load.name), critical.path.parameter)
    writer.equations([equation(rate, _test(writer, study))])


def _bifurcation_test(writer: Writer, study: Study) -> None:
    critical, forms = study.critical, study.forms
    potential = critical.potential
    hessian = hessian_of(potential)
    may_be_shown = len(hessian) == 1 or _width(hessian) <= LONGEST_SHOWN
    general = hessian.applyfunc(forms.by_term) if may_be_shown else hessian
    on_path = critical.on_path(hessian).applyfunc(forms.by_term)
    if len(hessian) == 1:
        second = slope(energy_name(writer, potential.energy), potential.coordinates[0], 2)
        writer.say("Equilibrium is stable while the second derivative is positive.")
        if length(general[0]) <= LONGEST_SHOWN and general != on_path:
            writer.equations([equation(second, with_lengths(writer, study, general[0]))])
        writer.say("On the fundamental path it is:")
        where = _all_zero(critical.path.still) if critical.path.still else Notation(r"\text{path}")
        writer.equations([equation(Notation(r"\left.@\right|_{@}", second, where), on_path[0])])
        return
    letter = writer.names.of("hessian", "H", "K")
    writer.say(
        "Equilibrium is stable while the Hessian, the matrix of second derivatives with respect to {}, is positive "
        "definite.",
        joined(potential.coordinates),
    )
    if general != on_path and _width(general) <= LONGEST_SHOWN / 3:
        writer.equations(
            [equation(Named(general, letter), general.applyfunc(lambda entry: with_lengths(writer, study, entry)))]
        )
    if critical.test is not None and length(critical.test) <= 2 * LONGEST_SHOWN:
        writer.say("On the fundamental path:")
        named = on_path.applyfunc(lambda entry: with_lengths(writer, study, entry, is_on_path=True))
        matrix = [equation(Named(on_path, letter), named)] if _width(on_path) <= LONGEST_SHOWN / 2 else []
        writer.equations([*matrix, equation(Named(determinant(on_path), rf"\det {letter}"), _test(writer, study))])


def _test(writer: Writer, study: Study) -> Expr:
    """In the form from which its root can be read."""
    test, root = study.critical.test, study.critical.root
    assert test is not None
    if root and root.pair and (plain := in_terms_of(root.pair, test)) is not None:
        return finely(writer, study, plain.xreplace({root.pair.w: _kernel(writer, study, root.pair)}))
    factored = tidy(test, study.forms.signs)
    if sum(part.has(study.potential.load) for part in Mul.make_args(factored)) > 1:
        return factored
    return with_lengths(writer, study, test, is_on_path=True)


def _kernel(writer: Writer, study: Study, pair: Pair) -> Expr:
    return with_lengths(writer, study, study.forms(pair.meaning), is_on_path=True)


def _width(matrix: ImmutableMatrix) -> int:
    return sum(max(map(length, matrix[:, column])) for column in range(matrix.cols))


def _root(writer: Writer, study: Study) -> None:
    critical, load = study.critical, study.potential.load
    parameter, root = critical.path.parameter, critical.root
    if not critical.state:
        writer.say("The load at which this happens depends on the ratios of the symbols, and is found numerically.")
        return
    names = {
        variable: critical_name(writer, study, variable)
        for variable in critical.state
        if variable not in critical.path.still
    }
    if isinstance(critical.load, ImplicitRoot):
        writer.say("The critical load {} is the least positive root of this. It has no simple formula.", names[load])
        return
    if parameter is None:
        writer.say("Solving the equations of equilibrium, with the determinant of the Hessian zero, gives:")
    elif critical.equation is not None and parameter == load and critical.equation.is_polynomial(load):
        _polynomial(writer, study, critical.equation, names[load])
    else:
        writer.say("This is first zero{}:", " where" if root else ", by a numerical search, at")
    rows = []
    if root and root.pair and parameter:
        rows.append(
            equation(
                _kernel(writer, study, root.pair).xreplace({parameter: names[parameter]}),
                finely(writer, study, study.forms(root.w)),
            )
        )
    order = sorted(names, key=lambda variable: (variable != parameter, variable == load))
    rows += [equation(names[variable], _shown(critical.state[variable])) for variable in order]
    writer.equations(rows)
    if not critical.is_limit:
        _mode(writer, study)


def _polynomial(writer: Writer, study: Study, factor: Expr, name: Expr) -> None:
    critical, load = study.critical, study.potential.load
    polynomial = Poly(factor, load)
    assert critical.test is not None
    if polynomial.degree() == 1:
        others = study.forms(critical.test / factor).as_numer_denom()[0].has(load)
        writer.say("This is {}zero at:", "first " * others)
        return
    sign = -1 if polynomial.LC().could_extract_minus_sign() else 1
    terms = [study.forms(sign * size) * name**power for (power,), size in polynomial.terms()]
    writer.say("It is first zero at the least positive root of:")
    writer.equations([equation(Terms(*terms), S.Zero)])


def _shown(value: Expr) -> Expr:
    return Rounded.of(value, 5) if value.has(Float) else value


def _mode(writer: Writer, study: Study) -> None:
    found, coordinates = study.critical.trial.instability, study.potential.coordinates
    if found.is_repeated:
        writer.say("Two modes share this load.")
    elif len(coordinates) > 1:
        active = [q for index, q in enumerate(coordinates) if found.takes_part(index)]
        writer.say("This is a bifurcation: the model buckles by a change in {}.", joined(active))
        if len(active) > 1 and found.takes_part(0):
            mode = [
                _shown(size)
                for q, size in zip(coordinates, mode_of(study.critical, study.forms), strict=True)
                if q in active
            ]
            writer.say(
                "The Hessian there gives no force for changes in the ratio {}.",
                Notation(" : ".join("@" * len(mode)), *mode),
            )
