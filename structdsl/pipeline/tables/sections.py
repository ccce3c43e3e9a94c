"""The quantities of sections."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sympy import Expr, Symbol

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.sections.beams import compare_deflection
from structdsl.crosscheck.sections.claims import compare_flow, compare_properties, compare_stress
from structdsl.crosscheck.verdicts import Judge, worst
from structdsl.errors import Span
from structdsl.model import section
from structdsl.model.queries import Movement, Query
from structdsl.model.results import Result
from structdsl.pipeline.referee import Referee, Verdicts
from structdsl.pipeline.tables.entries import Context, Quantity
from structdsl.sections import quantities
from structdsl.sections.beams import unsymmetrical_deflection
from structdsl.sections.properties import properties_of
from structdsl.statics.quantities import movement

Check = Callable[[Judge, Any, Sequence[Expr]], Verdicts]


def _at_each_point(referee: Referee, check: Check, query: Query, result: Result) -> Verdicts:
    """For each value, a disagreement if there is one, and otherwise the verdict at the first point."""
    claimed = [value.expression for value in result.values]
    by_value = zip(*(check(Judge(point), query, claimed) for point in _points(referee, query, result)), strict=True)
    return tuple(row[0] if all(v is None or v.agrees for v in row) else worst(filter(None, row)) for row in by_value)


def _points(referee: Referee, query: Query, result: Result) -> list[dict[Symbol, float]]:
    """Within any bounds that were put on the section's angles."""
    drawn = getattr(query, "section", None) or getattr(result, "section", None)
    assert drawn is not None
    properties = properties_of(drawn, Signs(referee.problem.assumptions))
    if not properties.bounds:
        return referee.points
    within, symbols = properties.plane.signs, referee.points[0].keys()
    return [floats(within.round_sample(symbols)), floats(within.sample(symbols, 1))]


def _of_section(solver: Callable[[Any, Signs, Span], Result], check: Check, topic: str) -> Quantity:
    return Quantity(
        lambda query, context: solver(query, context.signs, context.span),
        lambda referee, query, result, _: _at_each_point(referee, check, query, result),
        f"sections.topics:{topic}",
    )


def _deflection(query: section.UnsymmetricalDeflection, context: Context) -> Result:
    analysis = context.analysis
    assert analysis is not None
    used = analysis.structure.members[0].make.section
    assert used is not None
    return unsymmetrical_deflection(
        query, used, context.signs, lambda way: movement(analysis, Movement(query.place, way), context.span)
    )


def _check_deflection(referee: Referee, query: Query, result: Result, _: Signs) -> Verdicts:
    structure = referee.problem.structure
    assert structure is not None
    return _at_each_point(
        referee, lambda judge, asked, claimed: (compare_deflection(judge, structure, asked, claimed[0]),), query, result
    )


QUANTITIES: dict[type[Query], Quantity] = {
    section.SectionProperty: _of_section(quantities.section_property, compare_properties, "PROPERTY"),
    section.ShearFlow: _of_section(quantities.shear_flow, compare_flow, "SHEAR_FLOW"),
    section.DirectStress: _of_section(quantities.direct_stress, compare_stress, "DIRECT_STRESS"),
    section.MohrCircle: _of_section(quantities.mohr_circle, lambda *_: (), "MOHR_CIRCLE"),
    section.UnsymmetricalDeflection: Quantity(_deflection, _check_deflection, "sections.beams:DEFLECTION", linear=True),
}
