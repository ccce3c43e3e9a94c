"""The end of any exact working: the load, or how it varies where it has no single formula."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Min

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Rounded
from structdsl.model.units import NUMBER
from structdsl.working.plots import divided, slashed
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
        state_load(sheet, sheet.load, None)
    if sheet.free and sheet.ratio is not None and writer.is_new(("ratio graph", sheet.load)):
        graphs.append(ratio_graph(sheet))
    if not sheet.free and writer.is_new("count"):
        writer.say(
            "Counting the buckling loads below this one (Wittrick and Williams's method) confirms that there is none."
        )
    writer.figures(graphs)


def state_load(sheet: Sheet, law: Expr, thrust: Expr | None) -> None:
    """From the value of a member's thrust, whose `law` is in terms of the load."""
    writer, uses_values = sheet.writer, not sheet.has_formula
    result = sheet.result if uses_values else sheet.buckling.critical
    result = writer.measured(result, writer.problem.dimensions.get(sheet.load, NUMBER))
    if law == sheet.load:
        writer.equations([equation(sheet.critical, thrust, result, uses_values=uses_values)])
    else:
        written = law.xreplace({sheet.load: sheet.critical})
        writer.equations([equation(written, thrust, so=(sheet.critical, result), uses_values=uses_values)])


def _describe_dependence(sheet: Sheet) -> None:
    writer, ratio = sheet.writer, sheet.ratio
    if ratio is None:
        writer.say("The load has no single formula: it must be found numerically for each set of values.")
        writer.say("For instance{}, it is {}.", sheet.example, decimal(sheet.root))
        return
    writer.say(
        "The load has no single formula: it is {} times a number that depends on {}. Numerically:",
        slashed(ratio.scale),
        slashed(ratio.ratio),
    )
    points = ratio_points(sheet)
    loads = [decimal(sheet.buckling.condition.at(at, 16) / precise(ratio.scale, at)) for _, at in points]
    writer.table(
        [slashed(ratio.ratio), *(Rounded.of(value) for value, _ in points)],
        [[divided(sheet.critical, ratio.scale), *loads]],
    )
