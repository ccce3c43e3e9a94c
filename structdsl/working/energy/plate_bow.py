"""The working for the growth of a plate's bow."""

from __future__ import annotations

from sympy import Expr, S, Symbol

from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Factors, Named, Notation, Over, Rounded, Terms
from structdsl.energy.plates import PlateGrowth, resistance, thrust
from structdsl.model.energy import Plate, Y
from structdsl.model.outcome import Finding
from structdsl.working.energy.plates import (
    governing_equation,
    mode_sides,
    plate_of,
    state_plate,
    wave_counts,
    with_named_rigidity,
)
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Writer, equation, text, total


def _share(writer: Writer, plate: Plate, m: Expr, n: Expr) -> Expr:
    return with_named_rigidity(writer, plate, lambda p: tidy(thrust(p, m, n) / resistance(p, m, n), writer.signs))


def _number(writer: Writer, value: Expr) -> Expr | None:
    number = value.xreplace(writer.signs.values)
    return None if number.free_symbols else Rounded.of(number.evalf(30))


def _waves(shape: Expr) -> list[Expr]:
    return sorted(shape.args, key=lambda wave: wave.has(Y))


def _explain_deflection(desk: Desk, finding: Finding) -> None:
    writer, plate, result = desk.writer, plate_of(finding), finding.result
    assert isinstance(result, PlateGrowth)
    governing_equation(writer, plate)
    writer.step("The growth of the bow")
    (m, n), (before, after) = (
        wave_counts(writer),
        (Symbol(writer.names.of(("amplitude", s), s, f"{s}_n")) for s in "CW"),
    )
    stiff, pushes = mode_sides(writer, plate, m, n)
    ratio = writer.names.of("load ratio", "r", "rho")
    writer.say(
        "Each such term of the bow keeps its shape. If its amplitude grows from {} to {}, the equation gives:",
        before,
        after,
    )
    writer.equations([equation(Notation(r"@\,(@ - @)", stiff, after, before), Factors(pushes, after))])
    grows = equation(after, Notation(r"\dfrac{@}{1 - @}", before, Symbol(ratio)))
    share = _share(writer, plate, m, n)
    writer.equations([grows, equation(Named(share, ratio), share)])
    names = [Named(term.share, f"{ratio}_{term.waves[0]}_{term.waves[1]}") for term in result.terms]
    writer.say("Here {} is the load as a fraction of that at which its mode buckles. For this bow:", Symbol(ratio))
    writer.equations(
        equation(
            name,
            _share(writer, plate, *map(S, term.waves)),
            _number(writer, term.share),
            lead=text("{}, {}:", Equals(m, S(term.waves[0])), Equals(n, S(term.waves[1]))),
        )
        for name, term in zip(names, result.terms, strict=True)
    )
    grown = total(
        Factors(Over(t.amplitude, Terms(1, -name)), *_waves(t.shape))
        for name, t in zip(names, result.terms, strict=True)
    )
    sizes = [_number(writer, term.amplitude / (1 - term.share)) for term in result.terms]
    numbers = (
        None
        if None in sizes
        else total(Factors(size, *_waves(t.shape)) for size, t in zip(sizes, result.terms, strict=True))
    )
    writer.equations([equation(writer.answer(finding.answers[0]), grown, numbers, uses_values=numbers is not None)])
    writer.say("This holds while the load is below the least critical load of all the modes.")


DEFLECTION = Topic(
    lambda *_: [Label("the total deflection", ("w", "v"), "plate deflection")], _explain_deflection, setting=state_plate
)
