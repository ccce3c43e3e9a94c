"""The working for the critical load of a plate."""

from __future__ import annotations

import math

from sympy import Expr, S, pi

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Factors, Named, Notation, Raised, Rounded, Terms
from structdsl.energy.plates import PlateBuckling, mode_load
from structdsl.figures.energy.plate import mode_figure
from structdsl.model.energy import Plate, PlateCritical, Y
from structdsl.model.geometry import X
from structdsl.model.outcome import Finding
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import Dimension
from structdsl.working.energy.envelope import envelope
from structdsl.working.energy.notation import with_subscript
from structdsl.working.energy.plates import (
    drawn_ratio,
    governing_equation,
    mode_sides,
    rigidity_name,
    state_plate,
    with_named_rigidity,
)
from structdsl.working.presentation import unit_text
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, Writer, counted, equation, joined, text


def _critical_labels(_: Desk, finding: Finding) -> list[Label]:
    query, result = finding.find.query, finding.result
    assert isinstance(query, PlateCritical) and isinstance(result, PlateBuckling)
    counts = [count for count in result.waves if count.is_Symbol]
    words = text(
        "the critical value of {}{}",
        query.load,
        text(
            " for {} half-waves{}", joined(counts, " by "), text(" along {}", Y) if counts == [result.waves[1]] else ""
        )
        if counts
        else "",
    )
    return [Label(words, (with_subscript(query.load, "cr"),))]


def _explain_critical(desk: Desk, finding: Finding) -> None:
    writer, query, result = desk.writer, finding.find.query, finding.result
    assert isinstance(query, PlateCritical) and isinstance(result, PlateBuckling)
    plate, (m, n), name = query.plate, result.counts, writer.answer(finding.answers[0])
    governing_equation(writer, plate)
    writer.step("The critical load")
    general = Named(result.general, writer.names.of("mode load", with_subscript(query.load, f"{m}_{n}")))
    writer.say("A flat plate can buckle into the shape with {} and {} half-waves only if:", m, n)
    sides = (side.xreplace({query.load: general}) for side in mode_sides(writer, plate, m, n))
    writer.equations(
        [
            equation(*sides),
            equation(
                general, with_named_rigidity(writer, plate, lambda p: mode_load(p, query.load, m, n, result.signs))
            ),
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
            [
                equation(
                    name,
                    with_named_rigidity(writer, plate, lambda p: mode_load(p, query.load, *result.waves, result.signs)),
                )
            ]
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
    figures = envelope(writer, query, result, rigidity_name(writer, query.plate))
    if not counts:
        mode = mode_figure(drawn_ratio(writer, query.plate), (int(result.waves[0]), int(result.waves[1])))
        figures.append(("mode", mode, "The mode"))
    writer.figures(figures)


def _coefficient(writer: Writer, plate: Plate, result: PlateBuckling, name: Expr) -> None:
    """The handbook's form, for a plate compressed along its length."""
    m = result.waves[0]
    ratio = plate.a / (m * plate.b)
    value = tidy((ratio + 1 / ratio) ** 2)
    k = Named(value, writer.names.of("buckling coefficient", "k", "K"))
    writer.say("In terms of the buckling coefficient {}:", k)
    number = tidy(value.xreplace(writer.signs.values))
    rows = [equation(name, Factors(k, with_named_rigidity(writer, plate, lambda p: pi**2 * p.D / p.b**2)))]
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


CRITICAL = Topic(_critical_labels, _explain_critical, setting=state_plate)
