"""The end of any exact working: the load, or how it varies where it has no formula."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Min

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Rounded
from structdsl.working.plots import divided
from structdsl.working.stability.graphs import Item, ratio_graph, ratio_points
from structdsl.working.stability.sheet import Sheet, decimal
from structdsl.working.writer import equation


def conclude(sheet: Sheet, graphs: Sequence[Item] = (), is_stated: bool = False) -> None:
    """`is_stated` if the step has already arrived at the load."""
    writer, critical, graphs = sheet.writer, sheet.buckling.critical, list(graphs)
    if isinstance(critical, Min):
        writer.say("Each mode has its own load, and the lesser governs:")
        writer.equations([equation(sheet.critical, critical)])
    elif sheet.free:
        _describe_dependence(sheet)
    elif not is_stated:
        writer.say("{} lowest load is:", "The" if sheet.has_formula else "With the given values the")
        shown = critical if sheet.has_formula else sheet.result
        writer.equations([equation(sheet.critical, shown, uses_values=not sheet.has_formula)])
    if sheet.free and sheet.ratio is not None and writer.is_new(("ratio graph", sheet.load)):
        graphs.append(ratio_graph(sheet))
    if not sheet.free and writer.is_new("count"):
        writer.say(
            "A count of the buckling loads below it (Wittrick and Williams's method) confirms that there is none."
        )
    writer.figures(graphs)


def _describe_dependence(sheet: Sheet) -> None:
    writer, ratio = sheet.writer, sheet.ratio
    if ratio is None:
        writer.say("The load has no formula: it must be found numerically for each set of values.")
        writer.say("For instance{}, it is {}.", sheet.example, decimal(sheet.root))
        return
    writer.say(
        "The load has no formula: it is {} times a number that depends on {}. Numerically:", ratio.scale, ratio.ratio
    )
    points = ratio_points(sheet)
    loads = [decimal(sheet.buckling.condition.at(at, 16) / precise(ratio.scale, at)) for _, at in points]
    writer.table(
        [ratio.ratio, *(Rounded.of(value) for value, _ in points)], [[divided(sheet.critical, ratio.scale), *loads]]
    )
