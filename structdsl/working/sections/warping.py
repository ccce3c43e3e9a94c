"""The sectorial coordinate and the warping constant."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import S

from structdsl.algebra.field import Exact
from structdsl.algebra.written import Equals, Notation, Raised
from structdsl.sections.network import Wall
from structdsl.working.sections.forms import quotient
from structdsl.working.sections.sheet import Sheet
from structdsl.working.sections.torsion import unit_twist_flows
from structdsl.working.writer import Words, equation, text


def derive_warping_constant(sheet: Sheet) -> None:
    if not sheet.is_new("Gamma"):
        return
    writer, thin, name = sheet.writer, sheet.thin, sheet.name("Gamma")
    warping = thin.warping
    sheet.step("Warping constant")
    if not any(warping.swept.values()) and not thin.cells:
        writer.say("Every wall points at the shear centre and sweeps no area about it, so {}.", Equals(name, S.Zero))
        return
    _introduce(sheet)
    if not warping.constant:
        writer.say("The rate is zero in every wall, so the section does not warp: {}.", Equals(name, S.Zero))
        return
    if sheet.symmetry.mirrors:
        writer.say(
            "By symmetry {} is zero where an axis of symmetry meets a wall, and its mean is zero.", Notation(r"\omega")
        )
    elif not warping.mean:
        writer.say("Start from zero at point {}; its mean is then zero, as it must be.", sheet.point(warping.origin))
    else:
        writer.say("Start from zero at point {}, and call that {}.", sheet.point(warping.origin), Notation(r"\omega_0"))
        _sweep(sheet, Notation(r"\omega_0"), warping.swept, 1)
        first, mean = sheet.tidy(warping.mean * thin.moments.area), sheet.local("omega_m", sheet.tidy(warping.mean))
        writer.say("Take away its mean, to leave {}:", Notation(r"\omega = \omega_0 - @", mean))
        formula = Notation(r"\frac{1}{@} \int \omega_0 t\,\mathrm{d}s", sheet.name("A"))
        writer.equations([equation(mean, formula, quotient(sheet, first, sheet.properties.area), mean.args[0])])
    _sweep(sheet, Notation(r"\omega"), warping.coordinate, 2)
    writer.equations([equation(name, Notation(r"\int \omega^2 t\,\mathrm{d}s"), name.args[0])])


def _introduce(sheet: Sheet) -> None:
    writer, thin = sheet.writer, sheet.thin
    rate = Notation(r"p - \psi/t" if thin.cells else "p")
    writer.say("Along a wall, the sectorial coordinate {} grows at the rate {}.", Notation(r"\omega"), rate)
    writer.say("Here {} is the wall's lever arm about S, positive anticlockwise.", Notation("p"))
    if len(thin.cells) == 1:
        flow = unit_twist_flows(sheet)[0].args[0]
        writer.say("Round the cell, anticlockwise, {}.", Notation(r"\psi = 2A/(\oint \mathrm{d}s/t) = @", flow))
    elif thin.cells:
        writer.say("The {} of a wall is the net value from the cells on its two sides.", Notation(r"\psi"))


def _sweep(sheet: Sheet, symbol: Words, functions: Mapping[Wall, Exact], power: int) -> None:
    """A table of the values at the ends of each wall, and of the integral of this power of them."""
    writer, thin, tidy = sheet.writer, sheet.thin, sheet.tidy
    with_rates = sheet.is_new("rates of sweep")
    head = Notation(r"\int {@}" + "^2" * (power - 1) + r" t\,\mathrm{d}s", symbol)
    integrals = {wall: wall.curve.integral(f**power * wall.curve.thickness) for wall, f in functions.items()}
    if any(wall.curve.centre is None for wall in functions):
        rule = r"l t (a + b)/2" if power == 1 else r"l t (a^2 + a b + b^2)/3"
        rule = rule.replace("a", r"\omega_i").replace("b", r"\omega_j")
        writer.say(
            "A straight wall with the end values {} and {} has {}.",
            Notation(r"\omega_i"),
            Notation(r"\omega_j"),
            Notation(f"@ = {rule}", head),
        )
    arcs = []
    for wall, curve in ((wall, wall.curve) for wall in functions if wall.curve.centre):
        function = sheet.function(functions[wall], curve)
        integral = sheet.integral(curve, Raised(function, 2) if power == 2 else function, tidy(curve.thickness))
        arcs.append(equation(head, integral, tidy(integrals[wall]), lead=f"{sheet.wall(wall)}:"))
    if arcs:
        writer.say("On an arc, {} follows from the rate in the table below, and is integrated:", symbol)
        writer.equations(arcs)
    rates = [Notation("p"), *[Notation(r"\psi/t")] * bool(thin.cells)] * with_rates
    rows = []
    for wall, function in functions.items():
        curve = wall.curve
        growth = [curve.lever(thin.shear_centre), thin.torsion.flows[wall] / curve.thickness][: len(rates)]
        ends = (curve.value(function, curve.start, function.field.zero), curve.at_end(function))
        rows.append([sheet.wall(wall), *(sheet.function(value, curve) for value in (*growth, *ends, integrals[wall]))])
    footer = ["Sum", *[""] * (len(rates) + 2), tidy(thin.plane.field.sum(integrals.values()))]
    header = ["Wall", *rates, text("{} at start", symbol), text("{} at end", symbol), head]
    writer.table(header, rows, footer if len(rows) > 1 else ())
