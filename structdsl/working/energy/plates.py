"""The working for a simply supported plate: its critical load, and the growth of a bow."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from sympy import Dummy, Expr, S, Symbol, pi, sin

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Exactly, Factors, Named, Notation, Over, Raised, Rounded, Terms
from structdsl.energy.plates import PlateBuckling, PlateGrowth, mode_load, resistance, thrust
from structdsl.figures.energy.plate import Edge, mode_figure, plate_figure
from structdsl.model.energy import Plate, PlateCritical, PlateDeflection, Y
from structdsl.model.geometry import X
from structdsl.model.outcome import Finding
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import FORCE, LENGTH, Dimension
from structdsl.working.energy.envelope import envelope
from structdsl.working.energy.notation import with_subscript
from structdsl.working.presentation import unit_text
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, Writer, counted, equation, joined, text, times, total

_USUAL_RATIO = 1.6


def _plate(finding: Finding) -> Plate:
    assert isinstance(finding.find.query, PlateCritical | PlateDeflection)
    return finding.find.query.plate


def _ratio(writer: Writer, plate: Plate) -> float:
    """As drawn."""
    ratio = tidy((plate.a / plate.b).xreplace(writer.signs.values))
    if ratio.free_symbols and writer.signs.sign(ratio - 1) is None:
        return _USUAL_RATIO
    return as_float(ratio, floats(writer.signs.sample(ratio.free_symbols)))


def _setting(desk: Desk, finding: Finding) -> None:
    writer, plate = desk.writer, _plate(finding)
    if not writer.is_new(plate):
        return
    edges: list[Edge] = []
    forces: list[Words] = []
    for force, axis in ((plate.Nx, X), (plate.Ny, Y)):
        pushes = writer.signs.sign(force) != -1
        size = writer.measured(force if pushes else -force, FORCE / LENGTH)
        edges.append((size, pushes) if force != 0 else None)
        forces += [text("a {} {} along {}", "compression" if pushes else "tension", size, axis)] * (force != 0)
    sides = writer.measured(plate.a, LENGTH), writer.measured(plate.b, LENGTH)
    writer.figures([("plate", plate_figure(_ratio(writer, plate), sides, edges), "The plate and its edge forces")])
    sizes = (_rigidity(writer, plate), plate.D, plate.D.xreplace(writer.signs.values))
    rigidity = (
        plate.D if plate.D.is_Symbol else Equals(*dict.fromkeys(writer.measured(s, FORCE * LENGTH) for s in sizes))
    )
    writer.say("The plate has flexural rigidity {}, and is simply supported along all four edges.", rigidity)
    if forces:
        writer.say("Per unit length of edge it carries {}.", joined(forces))
    if plate.bow != 0:
        writer.say("Before it is loaded it has the stress-free bow")
        writer.equations([equation(_bow(writer, plate), plate.bow)])


def _rigidity(writer: Writer, plate: Plate) -> Expr:
    return plate.D if plate.D.is_Symbol else Named(plate.D, writer.names.of("plate rigidity", "D", "K"))


def _by_name(writer: Writer, plate: Plate, formula: Callable[[Plate], Expr]) -> Expr:
    """A formula that keeps π, and the name of the rigidity."""
    rigidity = Dummy(positive=True)
    return Exactly(formula(replace(plate, D=rigidity)).xreplace({rigidity: _rigidity(writer, plate)}))


def _bow(writer: Writer, plate: Plate) -> Expr:
    return Named(plate.bow, writer.names.of("plate bow", "w_0", "v_0"))


def _deflection(writer: Writer) -> Symbol:
    return Symbol(writer.names.of("plate deflection", "w", "v"))


def _counts(writer: Writer) -> tuple[Symbol, Symbol]:
    for finding in writer.outcome.findings:
        if isinstance(finding.result, PlateBuckling):
            return finding.result.counts
    along, across = (
        Symbol(writer.names.of(("waves", name), name, other), positive=True, integer=True)
        for name, other in ("mi", "nj")
    )
    return along, across


def _squares(plate: Plate, m: Expr, n: Expr) -> list[Expr]:
    return [Over(Raised(count, 2), Raised(side, 2)) for count, side in ((m, plate.a), (n, plate.b))]


def _sides(writer: Writer, plate: Plate, m: Expr, n: Expr) -> tuple[Expr, Expr]:
    """The resistance and the thrust of a mode, as they are written."""
    squares = _squares(plate, m, n)
    pushes = total([plate.Nx * m**2 / plate.a**2, plate.Ny * n**2 / plate.b**2])
    return Factors(Exactly(pi**2), _rigidity(writer, plate), Raised(Terms(*squares), 2)), pushes


def _governing_equation(writer: Writer, plate: Plate) -> None:
    if not writer.is_new("plate equation"):
        return
    w, (m, n) = _deflection(writer), _counts(writer)
    writer.step("The equation of the plate")
    bowed = any(isinstance(finding.result, PlateGrowth) for finding in writer.outcome.findings)
    if bowed:
        writer.say("Let {} be the total deflection. Only its change from the bow bends the plate:", w)
    else:
        writer.say("The deflection {} of the buckled plate satisfies:", w)
    bending = Factors(
        _rigidity(writer, plate),
        Notation(r"\nabla^4 (@ - @)", w, _bow(writer, plate)) if bowed else Notation(r"\nabla^4 @", w),
    )
    curvatures = [Notation(r"\dfrac{\partial^2 @}{\partial @^2}", w, axis) for axis in (X, Y)]
    writer.equations(
        [equation(total([bending, times(plate.Nx, curvatures[0]), times(plate.Ny, curvatures[1])]), S.Zero)]
    )
    writer.say(
        "The shape {}, with {} half-waves along {} and {} along {}, has no deflection and no moment at the edges.",
        Factors(sin(m * pi * X / plate.a), sin(n * pi * Y / plate.b)),
        *(m, X, n, Y),
    )


def _critical_labels(_: Desk, finding: Finding) -> list[Label]:
    query, result = finding.find.query, finding.result
    assert isinstance(query, PlateCritical) and isinstance(result, PlateBuckling)
    counts = [count for count in result.waves if count.is_Symbol]
    words = text(
        "the critical value of {}{}", query.load, text(" for {} half-waves", joined(counts, " by ")) if counts else ""
    )
    return [Label(words, (with_subscript(query.load, "cr"),))]


def _explain_critical(desk: Desk, finding: Finding) -> None:
    writer, query, result = desk.writer, finding.find.query, finding.result
    assert isinstance(query, PlateCritical) and isinstance(result, PlateBuckling)
    plate, (m, n), name = query.plate, result.counts, writer.answer(finding.answers[0])
    _governing_equation(writer, plate)
    writer.step("The critical load")
    general = Named(result.general, writer.names.of("mode load", with_subscript(query.load, f"{m}_{n}")))
    writer.say("A flat plate can buckle into the shape with {} and {} half-waves only if:", m, n)
    sides = (side.xreplace({query.load: general}) for side in _sides(writer, plate, m, n))
    writer.equations(
        [
            equation(*sides),
            equation(general, _by_name(writer, plate, lambda p: mode_load(p, query.load, m, n, result.signs))),
        ]
    )
    chosen = {count: waves for count, waves in zip(result.counts, result.waves, strict=True) if count != waves}
    if all(waves.is_Integer for waves in result.waves):
        writer.say(
            "The plate buckles at the least of these loads. One of the numbers is then 1, since shorter waves both "
            "ways only stiffen it."
        )
        _tabulate(writer, result, general)
        along, across = (counted(int(waves), "half-wave") for waves in result.waves)
        writer.say("The least has {} along {} and {} along {}:", along, X, across, Y)
    elif chosen:
        writer.say("For all proportions the least load has {}, so:", joined([Equals(*pair) for pair in chosen.items()]))
    if chosen:
        writer.equations(
            [equation(name, _by_name(writer, plate, lambda p: mode_load(p, query.load, *result.waves, result.signs)))]
        )
    _conclude(writer, query, result, name)


def _tabulate(writer: Writer, result: PlateBuckling, general: Expr) -> None:
    """The mode that governs and its neighbours."""
    m, n = map(int, result.waves)
    modes = sorted(
        {(max(i, 1), n) for i in range(m - 2, m + 3) if i <= max(m + 1, 3)} | {(m, max(j, 1)) for j in (n - 1, n + 1)}
    )
    values = writer.signs.values
    scale = result.values[0].expression.xreplace(values)
    symbols = scale.free_symbols
    scale = tidy(scale).as_independent(*symbols, as_Add=False)[1] if symbols else S.One
    point = floats(writer.signs.sample(symbols_in(result.general) - set(result.counts)))
    cells: list[Words] = []
    for mode in modes:
        load = result.general.xreplace(dict(zip(result.counts, map(S, mode), strict=True)))
        size = as_float(load, point)
        is_possible = math.isfinite(size) and size > 0
        cells.append(Rounded.of(tidy(load.xreplace(values) / scale)) if is_possible else "none")
    unit = (
        unit_text(result.values[0].dimension, units)
        if (units := writer.problem.units) and isinstance(result.values[0].dimension, Dimension)
        else ""
    )
    header = (
        text("{}{}", general, f" ({unit})" * bool(unit))
        if scale == 1
        else Notation(r"@ \big/ \left(@\right)", general, scale)
    )
    writer.table(
        [Notation("(@, @)", *result.counts), *(Notation("(@, @)", *mode) for mode in modes)], [[header, *cells]]
    )


def _conclude(writer: Writer, query: PlateCritical, result: PlateBuckling, name: Expr) -> None:
    counts = [count for count in result.waves if count.is_Symbol]
    if counts and result.always:
        least = {count: S(value) for count, value in zip(result.waves, result.always, strict=True) if count.is_Symbol}
        where = joined([Equals(*pair) for pair in least.items()])
        writer.say("This is least at {}, where it is {}.", where, tidy(name.args[0].xreplace(least), result.signs))
    elif counts:
        writer.say("The plate buckles at the least of these loads, for whole values of {}.", joined(counts))
    if query.plate.Ny == 0 and query.plate.Nx == query.load:
        _coefficient(writer, query.plate, result, name)
    figures = envelope(writer, query, result, _rigidity(writer, query.plate))
    if not counts:
        mode = mode_figure(_ratio(writer, query.plate), (int(result.waves[0]), int(result.waves[1])))
        figures.append(("mode", mode, "The mode, and its nodal lines"))
    writer.figures(figures)


def _coefficient(writer: Writer, plate: Plate, result: PlateBuckling, name: Expr) -> None:
    """The handbook's form, for a plate compressed along its length."""
    m = result.waves[0]
    ratio = plate.a / (m * plate.b)
    value = tidy((ratio + 1 / ratio) ** 2)
    k = Named(value, writer.names.of("buckling coefficient", "k", "K"))
    writer.say("In terms of the buckling coefficient {}:", k)
    number = tidy(value.xreplace(writer.signs.values))
    rows = [equation(name, Factors(k, _by_name(writer, plate, lambda p: pi**2 * p.D / p.b**2)))]
    sides = (Raised(Terms(1 / ratio, ratio), 2), None if number.free_symbols else Rounded.of(number))
    writer.equations([*rows, equation(k, *sides, uses_values=True)])
    if m.is_Symbol:
        writer.say(
            "The least value of {} is 4, where {}. The mode changes from {} to {} half-waves where their loads are "
            "equal, at {}.",
            *(
                k,
                Notation("@/@ = @", plate.a, plate.b, m),
                m,
                m + 1,
                Notation("@/@ = @", plate.a, plate.b, Raised(m * (m + 1), S.Half)),
            ),
        )


def _share(writer: Writer, plate: Plate, m: Expr, n: Expr) -> Expr:
    return _by_name(writer, plate, lambda p: tidy(thrust(p, m, n) / resistance(p, m, n), writer.signs))


def _number(writer: Writer, value: Expr) -> Expr | None:
    number = value.xreplace(writer.signs.values)
    return None if number.free_symbols else Rounded.of(number.evalf(30))


def _waves(shape: Expr) -> list[Expr]:
    return sorted(shape.args, key=lambda wave: wave.has(Y))


def _explain_deflection(desk: Desk, finding: Finding) -> None:
    writer, plate, result = desk.writer, _plate(finding), finding.result
    assert isinstance(result, PlateGrowth)
    _governing_equation(writer, plate)
    writer.step("The growth of the bow")
    (m, n), (before, after) = _counts(writer), (Symbol(writer.names.of(("amplitude", s), s, f"{s}_n")) for s in "CW")
    stiff, pushes = _sides(writer, plate, m, n)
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


CRITICAL = Topic(_critical_labels, _explain_critical, setting=_setting)
DEFLECTION = Topic(
    lambda *_: [Label("the total deflection", ("w", "v"), "plate deflection")], _explain_deflection, setting=_setting
)
