"""The buckling coefficient of a plate against its proportions: a curve for each mode, and their lower envelope."""

from __future__ import annotations

import math

from sympy import Dummy, Expr, S, pi

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Exactly, Notation, Rounded
from structdsl.energy.plates import PlateBuckling, least_mode, mode_load
from structdsl.figures.drawing import Drawing
from structdsl.figures.energy.graphs import envelope_figure
from structdsl.model.energy import Plate, PlateCritical, Y
from structdsl.model.geometry import X
from structdsl.model.rewriting import symbols_in
from structdsl.working.writer import Words, Writer, joined, text

_POINTS = 200


def envelope(
    writer: Writer, query: PlateCritical, result: PlateBuckling, rigidity: Expr
) -> list[tuple[str, Drawing, Words]]:
    """The side that the waves run along varies, and the other stays."""
    plate, load, side = query.plate, query.load, Dummy(positive=True)
    is_across = (result.waves[0] == 1 and result.waves[1] != 1) or not plate.Nx.has(load)
    long, short = (plate.b, plate.a) if is_across else (plate.a, plate.b)
    sides = (short, side * short) if is_across else (side * short, short)
    varied = Plate(*sides, plate.D, plate.Nx, plate.Ny, S.Zero)
    point = floats(result.signs.round_sample(symbols_in((long, short, plate.D, plate.Nx, plate.Ny)) - {load}))
    unit = pi**2 * plate.D / short**2
    own = tidy((long / short).xreplace(result.signs.values))
    widest = 4.0 if own.free_symbols else max(4.0, math.ceil(float(own) + 0.5))
    ratios = [widest * step / _POINTS for step in range(_POINTS + 1)]
    modes = {ratio: mode for ratio in ratios[1:] if (mode := least_mode(varied, load, point | {side: ratio}))}
    if not modes:
        return []
    factors = {
        mode: mode_load(varied, load, S(mode[0]), S(mode[1]), result.signs) / unit
        for mode in dict.fromkeys((*modes.values(), *((1, n) if is_across else (n, 1) for n in (1, 2, 3))))
    }

    def curve(mode: tuple[int, int], places: list[float]) -> list[tuple[float, float]]:
        heights = (as_float(factors[mode], point | {side: ratio}) for ratio in places)
        return [(ratio, k if k > 0 else math.nan) for ratio, k in zip(places, heights, strict=True)]

    lowest = [curve(mode, [ratio])[0] for ratio, mode in modes.items()]
    is_one_load = not own.free_symbols and all(count.is_Integer for count in result.waves)
    here = (float(own), as_float(result.values[0].expression / unit, point)) if is_one_load else None
    axis = int(is_across)
    governed = {mode: [at for at in lowest if modes[at[0]] == mode] for mode in factors}
    names = [(run[len(run) // 2], S(mode[axis])) for mode, run in governed.items() if run and mode[1 - axis] == 1]
    names[:1] = [(place, Equals(result.counts[axis], count)) for place, count in names[:1]]
    across = (
        Notation(r"@ \big/ @", long, short)
        if long.is_Symbol and short.is_Symbol
        else Notation(r"\text{side along }@\ /\ @", Y if is_across else X, short)
    )
    upward = Notation(r"@ \big/ \left(@\right)", load, Exactly(pi**2 * rigidity / short**2))
    drawing = envelope_figure([curve(mode, ratios[1:]) for mode in factors], lowest, names, here, (across, upward))
    others = {symbol for factor in factors.values() for symbol in tidy(factor).free_symbols} - {
        side,
        *result.signs.values,
    }
    values = [Equals(symbol, Rounded.of(S(point[symbol]))) for symbol in sorted(others, key=str)]
    drawn = text(", drawn for {}", joined(values)) if values else ""
    return [("envelope", drawing, text("The load of each mode (dashed), and their lower envelope{}", drawn))]
