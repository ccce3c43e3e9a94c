"""The working beyond the critical load: the buckled path, its series, and the kind of bifurcation."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Expr, S, Symbol, cos, factorial, sin

from structdsl.algebra.tidy import length
from structdsl.algebra.written import Factors, Named, Notation, Over, Terms
from structdsl.energy.branch import Branch
from structdsl.energy.kinds import deciding_sides
from structdsl.energy.quantities import Study
from structdsl.energy.series import Series
from structdsl.working.energy.notation import critical_name, energy_name, settings, slope
from structdsl.working.energy.stability import LONGEST_SHOWN, solved_rows
from structdsl.working.writer import Writer, equation, joined, text, times, total

_LONGEST_SERIES = 24
_STABLE = "the load rises as the model buckles either way, so the bifurcation is stable symmetric"
_UNSTABLE = "the load falls as the model buckles either way, so the bifurcation is unstable symmetric"


def derive_branch(writer: Writer, study: Study, branch: Branch) -> None:
    first, load = study.potential.coordinates[0], study.potential.load
    if _is_fundamental(study) or not writer.is_new(("branch", study.potential.energy, load)):
        return
    writer.step("The {} path", "equilibrium" if study.critical.is_limit else "buckled")
    if study.critical.is_limit:
        writer.say("Solve the equations of equilibrium in terms of {}.", first)
    else:
        away = text("{} is not zero", first) if first in study.critical.path.still else "the model has buckled"
        writer.say("Equilibrium also has a solution in which {}.", away)
    if branch.ties:
        writer.say("On it {}.", settings(branch.ties))
    unknowns = {step.unknown: branch.values[step.unknown] for step in branch.steps}
    writer.equations(solved_rows(writer, study, branch.steps, unknowns))
    if branch.is_one_sided:
        writer.say("This is the half of the path on which {} has increased.", first)


def derive_series(writer: Writer, study: Study, branch: Branch | None, series: Series, names: Sequence[Expr]) -> None:
    first, load = study.potential.coordinates[0], study.potential.load
    at_zero = study.critical.state[first] == 0
    path = branch.values[load] if branch and length(branch.values[load]) <= LONGEST_SHOWN / 2 else None
    expansions = _expansions(study, path) if path is not None and at_zero else None
    if branch and expansions is not None:
        derive_branch(writer, study, branch)
    writer.step("The path near the critical point")
    change = first if at_zero else Notation(r"(@ - @)", first, critical_name(writer, study, first))
    form = Notation(r"@ = @ + @\,@ + @\,@^2 + \cdots", load, names[0], names[1], change, names[2], change)
    if expansions is not None:
        _expand(writer, first, expansions, form, names)
    elif path is not None and _is_fundamental(study):
        writer.say("The slope is zero at the limit point, so Taylor's series {} has:", form)
        bend = Notation(
            r"\dfrac{1}{2}\left.@\right|_{@}",
            slope(Named(path, load.name), first, 2),
            critical_name(writer, study, first),
        )
        writer.equations(
            equation(name, route, name.args[0]) for name, route in zip(names, (None, None, bend), strict=True)
        )
    else:
        _perturb(writer, study, series, form, names)
    _name_the_kind(writer, study, series, names)


def _is_fundamental(study: Study) -> bool:
    return study.critical.is_limit and study.critical.path.parameter == study.potential.coordinates[0]


def _expansions(study: Study, path: Expr) -> dict[Expr, Expr | None] | None:
    """The series of each function of the coordinate that the path multiplies. None unless they are short."""
    first = study.potential.coordinates[0]
    terms = Add.make_args(path.expand() if path.is_polynomial(first) else path)
    functions = dict.fromkeys(term.as_independent(first, as_Add=False)[1] for term in terms)
    found = {f: _taylor(f, first, study) for f in functions if not f.is_polynomial(first)}
    return None if any(each is None or length(each) > _LONGEST_SERIES for each in found.values()) else found


def _expand(writer: Writer, first: Symbol, found: dict[Expr, Expr | None], form: Expr, names: Sequence[Expr]) -> None:
    calls = sorted(
        {call for f in found for call in f.atoms(sin, cos) if call not in found and call.args[0] == first}, key=str
    )
    known = [
        Notation(r"@ \approx @", call, total(_coefficient(call, first, n) * first**n for n in range(4)))
        for call in calls
    ]
    if found:
        writer.say("For small {}{}:", first, text(", {}, so", joined(known)) if known else "")
    writer.equations(equation(function, Notation(r"@ + \cdots", terms)) for function, terms in found.items())
    writer.say("Collecting powers in the form {} gives:", form)
    writer.equations(equation(name, name.args[0]) for name in names)


def _taylor(function: Expr, variable: Symbol, study: Study) -> Expr | None:
    """To the square, by dividing the series of the numerator by that of the denominator."""
    above, below = ([_coefficient(part, variable, n) for n in range(5)] for part in function.as_numer_denom())
    shift = next((n for n in range(3) if study.forms(below[n]) != 0), None)
    if shift is None or Add(*above, *below).has(S.NaN, S.ComplexInfinity) or any(map(study.forms, above[:shift])):
        return None
    terms: list[Expr] = []
    for n in range(3):
        known = Add(*(terms[k] * below[shift + n - k] for k in range(n)))
        terms.append(study.forms((above[shift + n] - known) / below[shift]))
    return total(term * variable**n for n, term in enumerate(terms))


def _coefficient(function: Expr, variable: Symbol, power: int) -> Expr:
    return function.diff(variable, power).xreplace({variable: S.Zero}) / factorial(power)


def _perturb(writer: Writer, study: Study, series: Series, form: Expr, names: Sequence[Expr]) -> None:
    potential = study.potential
    first, load, letter = potential.coordinates[0], potential.load, energy_name(writer, potential.energy).name
    writer.say("Seek the path in the form {}.", form)
    if not series.is_plain:
        writer.say("Putting it into the equations of equilibrium, and collecting powers, gives:")
        writer.equations(equation(name, name.args[0]) for name in names)
        return
    if len(series.mode) > 1:
        _followers(writer, study, series)
    cubic, quartic = Named(series.cubic, f"{letter}_3"), Named(series.quartic, f"{letter}_4")
    order = 1 if study.critical.is_limit else 2
    softening = Named(series.softening, f"{letter}_{order}_{load.name.replace('_', '')}")
    writer.say(
        "Write {} for the {}th derivative of the energy with respect to {} at the critical point, and {} for the "
        "rate at which {} changes with {}{}. Collecting powers in the equation of equilibrium gives:",
        Named(S.Zero, f"{letter}_n"),
        Symbol("n"),
        first,
        softening,
        Named(S.Zero, f"{letter}_{order}"),
        load,
        " along the fundamental path" * (order == 2),
    )
    ratio = Factors(-1, Over(cubic, Factors(2, softening)))
    rows = [equation(part, part.args[0]) for part in (softening, cubic)]
    if study.critical.is_limit:
        routes: list[Expr | None] = [None, None, ratio]
    elif series.coefficients[1] == 0:
        rows.append(equation(quartic, series.quartic))
        routes = [None, ratio, Factors(-1, Over(quartic, Factors(6, softening)))]
    else:
        routes = [None, ratio, None]
    writer.equations([*rows, *(equation(name, route, name.args[0]) for name, route in zip(names, routes, strict=True))])


def _followers(writer: Writer, study: Study, series: Series) -> None:
    first, *others = study.potential.coordinates
    critical, rows = study.critical, []
    is_loaded = critical.path.parameter == study.potential.load
    change = first if critical.state[first] == 0 else Terms(first, -critical_name(writer, study, first))
    excess = Terms(study.potential.load, -critical_name(writer, study))
    for q, rate, bend, drift in zip(others, series.mode[1:], series.bend[1:], series.drift[1:], strict=True):
        start = critical.path.values.get(q, S.Zero) if is_loaded else critical.state[q]
        terms = total(
            [start, times(rate, change), times(bend, change**2), S.Zero if is_loaded else times(drift, excess)]
        )
        rows.append(equation(Notation("@", q), Notation(r"@ + \cdots", terms) if terms != 0 else S.Zero))
    writer.say("The other equations of equilibrium make the other coordinates follow {}:", first)
    writer.equations(rows)
    writer.say("With these put in, the energy depends on {} and {} alone.", first, study.potential.load)


def _name_the_kind(writer: Writer, study: Study, series: Series, names: Sequence[Expr]) -> None:
    signs, (_, rise, curvature) = study.forms.signs, series.coefficients
    if study.critical.is_limit:
        writer.say("The load falls on both sides of the limit point, and the path beyond it is unstable.")
    elif (lean := signs.sign(rise)) != 0:
        falls = text(
            " The load falls, and the path is unstable, as {} {}.",
            study.potential.coordinates[0],
            "decreases" if lean == 1 else "increases",
        )
        writer.say(
            "{}, the bifurcation is asymmetric.{} Imperfections on that side lower the greatest load sharply.",
            text("Since {} is not zero" if lean else "Unless {} is zero", names[1]),
            falls if lean else " The load falls as the model buckles to one side.",
        )
    elif (bend := signs.sign(curvature)) is None:
        stable, unstable = (Notation(form, *deciding_sides(curvature, signs)) for form in ("@ > @", "@ < @"))
        writer.say(
            "Since {}, the bifurcation is symmetric, and the sign of {} decides its stability.",
            Notation("@ = 0", names[1]),
            names[2],
        )
        writer.say("It is stable if {}, and unstable, and so sensitive to imperfections, if {}.", stable, unstable)
    elif bend:
        relation = Notation("@ > 0" if bend > 0 else "@ < 0", names[2])
        writer.say("Since {} and {}, {}.", Notation("@ = 0", names[1]), relation, _STABLE if bend > 0 else _UNSTABLE)
        if bend < 0:
            writer.say("An imperfect model fails below the critical load.")
    else:
        writer.say("Both {} and {} are zero, so the path is level to this order; higher terms decide.", *names[1:])
