"""The working of Perry and Robertson's formula and of the tangent-modulus load, each with its column curve."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import mpmath
from sympy import Expr, Float, Mul, Rational, S, Symbol, factorrat, pi, sqrt

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.written import Exactly, Factors, Measured, Named, Notation, Over, Raised, Rounded, Terms
from structdsl.figures.strength.column_curve import Law, column_curve
from structdsl.model.outcome import Finding
from structdsl.model.section import Shape
from structdsl.model.strength import PerryCapacity
from structdsl.model.units import FORCE, LENGTH
from structdsl.strength.capacity import Capacity, PerryResult, TangentResult, buckling_stress, perry_stress
from structdsl.strength.struts import RIGIDITY
from structdsl.working.presentation import unit_text
from structdsl.working.strength.elastic import constant, effective_length, euler_row
from structdsl.working.strength.forms import STRESS, measured, named, number_of, stress_unit, worked
from structdsl.working.topics import Desk
from structdsl.working.writer import Writer, equation, joined, text

_LARGEST_PRIME_TRIED = 10**4
_SHARES = (0.8, 0.9, 1.0, 1.05)


def state_material(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    assert isinstance(result, Capacity)
    member = result.structure.members[0]
    make = member.make
    is_described = make.section is None and all(part is None or part.is_number for part in (member.EI, member.EA))
    items = [("E", make.E, STRESS), ("A", make.A, LENGTH**2), ("I", make.I, LENGTH**4)] * (make.section is None)
    items.append(("f_y", make.fy, STRESS))
    stated = [
        Notation(f"{key} = @", writer.as_stated(value, unit))
        for key, value, unit in items
        if value is not None and not value.is_Symbol
    ]
    if stated and not is_described and writer.is_new("material"):
        writer.say("The column has {}.", joined(stated))
    _state_law(writer, finding.find.query)


def _state_law(writer: Writer, query: Any) -> None:
    """The question cannot be answered without it."""
    if isinstance(query, PerryCapacity):
        eta, slenderness = Symbol(writer.names.letter("eta", "theta")), _slenderness(writer, query.slenderness)
        law = Notation("@ = @", eta, query.eta.xreplace({query.slenderness: slenderness}))
        where = text(", where {} is the slenderness", slenderness) if query.eta.has(query.slenderness) else ""
        writer.say("For the initial bow take {}{}.", law, where)
        return
    stress, units = Symbol(writer.names.letter("sigma", "f"), positive=True), writer.problem.units
    strain = Notation(r"\varepsilon = @", _brief(query.strain.xreplace({query.stress: stress}), stress))
    unit = f" in {unit_text(STRESS, units).replace('^2', '²')}" if units else ""
    writer.say("The strain at a stress {}{} is {}.", stress, unit, strain)


def _section_constants(writer: Writer, result: Capacity) -> tuple[Expr, Expr]:
    """The names of the area and of the least second moment."""
    section = result.structure.members[0].make.section
    if section is None or getattr(section, "shape", None) is Shape.STATED:
        return constant(writer, "A", result.area, "A", "A_s"), constant(writer, "I", result.second_moment, "I", "I_s")
    from structdsl.working.sections.sheet import sheet_of
    from structdsl.working.sections.steps import derive_keys

    sheet = sheet_of(writer, section)
    key = next(
        (key for key in ("I_xx", "I_yy") if writer.signs.is_zero(sheet.name(key).args[0] - result.second_moment)), "I_2"
    )
    derive_keys(sheet, ["A", key])
    return sheet.name("A"), sheet.name(key)


def _slenderness(writer: Writer, value: Expr) -> Expr:
    return named(writer, "slenderness", value, "lambda", "Lambda")


def explain_perry(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.find.query
    assert isinstance(result, PerryResult)
    area, second = _section_constants(writer, result)
    modulus, fy = (
        constant(writer, "E", result.modulus, "E", "E_s"),
        constant(writer, "fy", result.yield_stress, "f_y", "sigma_y"),
    )
    stress, slenderness = (
        named(writer, "euler stress", result.euler / result.area, "sigma_E", "sigma_cr"),
        _slenderness(writer, result.slenderness),
    )
    if writer.is_new("elastic stress"):
        writer.is_new("slenderness")
        writer.step("Slenderness and Euler stress")
        length = effective_length(writer, result.elastic)
        if length is None:
            load = named(writer, "euler load", result.euler, "P_E", "P_e")
            rows = [euler_row(writer, load, None), worked(writer, stress, Over(load, area), STRESS)]
            rows.append(worked(writer, slenderness, Factors(Exactly(pi), Raised(Over(modulus, stress), S.Half))))
        else:
            writer.say("The radius of gyration, the slenderness, and the mean stress at the Euler load are:")
            radius = named(writer, "radius", sqrt(result.second_moment / result.area), "r", "i", "r_g")
            rows = [
                worked(writer, radius, Raised(Over(second, area), S.Half), LENGTH),
                worked(writer, slenderness, Over(length, radius)),
            ]
            rows.append(worked(writer, stress, Over(Factors(Exactly(pi**2), modulus), Raised(slenderness, 2)), STRESS))
        writer.equations(rows)
    name = writer.answer(finding.answers[0])
    eta, mean = (
        Named(result.eta, writer.names.letter("eta", "theta")),
        (result.yield_stress + (1 + result.eta) * stress.args[0]) / 2,
    )
    sigma = Named(name.args[0] / result.area, writer.names.letter("sigma", "f"))
    writer.step("First yield")
    writer.say(
        "At a mean stress {} the thrust multiplies the initial bow by {}. The extreme fibre yields when the mean and "
        "the bending stress add up to {}, where {} measures the bow:",
        sigma,
        Notation("1/(1 - @/@)", sigma, stress),
        fy,
        eta,
    )
    law = query.eta.xreplace({query.slenderness: slenderness})
    product = Factors(Terms(fy, -sigma), Terms(stress, -sigma))
    bending = Over(Factors(eta, sigma, stress), Terms(stress, -sigma))
    first = equation(Terms(sigma, bending), fy, so=(product, Factors(eta, sigma, stress)))
    writer.equations(
        [first if result.eta != 0 else equation(product, S.Zero), worked(writer, eta, law if law.has(Named) else None)]
    )
    writer.say("This is a quadratic, and its lesser root governs:")
    half = Named(mean, writer.names.letter("Phi", "B"))
    root = Raised(Terms(Raised(half, 2), Factors(-1, fy, stress)), S.Half)
    steps = [
        (half, Over(Terms(fy, Factors(Terms(1, eta), stress)), 2), STRESS),
        (sigma, Terms(half, Factors(-1, root)), STRESS),
        (name, Factors(area, sigma), FORCE),
    ]
    is_number = number_of(writer, name) is not None
    writer.equations(worked(writer, *step) if is_number else equation(*step[:2]) for step in steps)
    if is_number:
        _perry_curve(writer, result, query, sigma)


def _perry_curve(writer: Writer, result: PerryResult, query: Any, sigma: Expr) -> None:
    values, variable = floats(writer.signs.values), query.slenderness
    euler = pi**2 * result.modulus / variable**2
    laws = [perry_stress(result.yield_stress, euler, query.eta), euler, result.yield_stress]
    strength, *bounds = (_law(law, variable, values) for law in laws)
    here, fy = (as_float(each, values) for each in (result.slenderness, result.yield_stress))
    reach = max(1.4 * here, 2.2 * math.pi * math.sqrt(as_float(result.modulus, values) / fy))
    labels = Notation(r"\text{Euler}"), Notation(r"\text{yield}")
    _curve(writer, strength, list(zip(bounds, labels, strict=True)), (reach, 1.15 * fy), here, sigma)


def _law(law: Expr, variable: Symbol, values: dict[Symbol, float]) -> Law:
    return lambda place: as_float(law, {**values, variable: float(place)})


def _curve(
    writer: Writer, strength: Law, bounds: list[tuple[Law, Expr]], reach: tuple[float, float], here: float, sigma: Expr
) -> None:
    unit, size = stress_unit(writer)

    def scaled(law: Law) -> Callable[[float], float]:
        return lambda place: float(law(place)) / float(size)

    upward = Notation(r"@\ \text{in}\ @", sigma, Measured.of(Notation(""), unit)) if unit else sigma
    across = Notation(r"\text{slenderness}\ @", _slenderness(writer, S.One))
    mark = (here, float(number_of(writer, sigma) / size)), Notation("@", Rounded.of(number_of(writer, sigma) / size))
    drawing = column_curve(
        scaled(strength),
        [(scaled(law), label) for law, label in bounds],
        (reach[0], reach[1] / float(size)),
        (across, upward),
        mark,
    )
    writer.figures(
        [("column-curve", drawing, "Mean stress at failure against slenderness; the circle marks this column")]
    )


def explain_tangent(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.find.query
    assert isinstance(result, TangentResult)
    area, second = _section_constants(writer, result)
    name, variable = writer.answer(finding.answers[0]), Symbol(writer.names.letter("sigma", "f"), positive=True)
    sigma = Named(name.args[0] / result.area, variable.name)
    modulus = named(
        writer, "tangent modulus", (1 / result.compliance).xreplace({query.stress: sigma.args[0]}), "E_t", "E_T"
    )
    writer.step("The tangent modulus")
    writer.say(
        "A column that starts to bend under a rising load is as stiff as the slope {} of the stress–strain curve at "
        "its mean stress {}:",
        modulus,
        sigma,
    )
    strain, compliance = (
        _brief(law.xreplace({query.stress: variable}), variable) for law in (query.strain, result.compliance)
    )
    writer.equations(
        [
            equation(Notation(r"\varepsilon"), strain),
            equation(
                Notation(r"\dfrac{1}{@} = \dfrac{\mathrm{d}\varepsilon}{\mathrm{d}@}", modulus, variable), compliance
            ),
        ]
    )
    writer.step("The buckling stress")
    length = effective_length(writer, result.elastic)
    resisted = result.elastic.at().critical.xreplace({RIGIDITY: result.second_moment / result.compliance}) / result.area
    formula = Notation("P_E(@@)/@", modulus, second, area)
    if length is not None:
        slenderness = _slenderness(writer, length.args[0] * sqrt(result.area / result.second_moment))
        if writer.is_new("slenderness"):
            writer.say("The slenderness is:")
            writer.equations([worked(writer, slenderness, Factors(length, Raised(Over(area, second), S.Half)))])
        formula = Over(Factors(Exactly(pi**2), modulus), Raised(slenderness, 2))
    writer.say("It buckles when {}.", Notation("@ = @", sigma, formula))
    number = number_of(writer, sigma)
    if number is None:
        writer.say("With {} the least root of this equation:", sigma)
        writer.equations([worked(writer, name, Factors(area, sigma), FORCE)])
        return
    units = writer.problem.units
    within = text(", in {}", Measured.of(Notation(""), unit_text(STRESS, units))) if units else ""
    writer.say("Both sides depend on {}, so it is found by trial{}:", sigma, within)
    values = floats(writer.signs.values)
    laws = [_law(law, query.stress, values) for law in (1 / result.compliance, resisted)]
    trials = [float(number) * share if share == 1 else float(f"{float(number) * share:.3g}") for share in _SHARES]
    rows = [[trial, *(law(trial) for law in laws)] for trial in trials]
    writer.table(
        [sigma, modulus, formula],
        ([Rounded.of(Float(cell)) for cell in row] for row in rows if row[1] > 0 and row[2] > 0),
    )
    writer.say("The two sides agree at {}, so:", Notation("@ = @", sigma, measured(writer, number, STRESS)))
    writer.equations([worked(writer, name, Factors(area, sigma), FORCE)])
    if length is not None:
        _tangent_curve(writer, result, query, sigma, as_float(slenderness.args[0], values))


def _brief(law: Expr, variable: Symbol) -> Expr:
    """σ¹⁶ over a number of seventy figures is written as a power of a ratio."""
    terms = []
    for term in sorted(law.as_ordered_terms(), key=lambda term: term.as_coeff_exponent(variable)[1].evalf().sort_key()):
        size, power = term.as_coeff_exponent(variable)
        is_steep = size.is_number and size > 0 and power.is_number and power > 2
        if is_steep:
            terms.append(_as_ratio(size, variable, power))
        elif size.is_number and 0 < size < 0.01:
            terms.append(Over(term / size, Rounded.of(1 / size, 5)))
        else:
            terms.append(term)
    return Terms(*terms) if len(terms) > 1 else terms[0]


def _tangent_curve(writer: Writer, result: TangentResult, query: Any, sigma: Expr, here: float) -> None:
    values = floats(writer.signs.values)
    stress = as_float(sigma.args[0], values)
    strain, compliance = (_law(law, query.stress, values) for law in (query.strain, result.compliance))

    def strength(slenderness: float) -> float:
        return float(buckling_stress(strain, compliance, lambda at: (math.pi / slenderness) ** 2 / compliance(at), 6))

    modulus = 1 / compliance(1e-9 * stress)
    reach = 2.5 * here if strength(here / 3) < 2 * stress else 1.4 * here
    top = 1.15 * max(size for size in (strength(reach / 15), stress) if mpmath.isfinite(size))
    euler = (lambda slenderness: modulus * (math.pi / slenderness) ** 2, Notation(r"\text{Euler}"))
    _curve(writer, strength, [euler], (reach, top), here, sigma)


def _as_ratio(size: Expr, variable: Symbol, power: Expr) -> Expr:
    """0.002(σ/250)¹², if the size holds such a power; and otherwise with all of it inside the bracket."""
    if size.is_Rational and power.is_Integer:
        primes = factorrat(size, limit=_LARGEST_PRIME_TRIED)
        base = Mul(*(S(prime) ** -int(times / power) for prime, times in primes.items()))
        rest = size * base**power
        if base != 1 and Rational(f"{float(rest):.5g}") == rest:
            ratio = Raised(Over(variable, Rounded.of(base, 5)), power)
            return ratio if rest == 1 else Factors(Rounded.of(rest, 5), ratio)
    return Raised(Over(variable, Rounded.of(size ** (-1 / power), 5)), power)
