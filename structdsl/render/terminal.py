"""Answers and failed checks as plain text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.algebra.written import Exactly, Rounded
from structdsl.errors import Diagnostic
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.outcome import Answer, CheckOutcome, Outcome
from structdsl.model.units import Dimension
from structdsl.render.printer.boxes import Grid
from structdsl.render.printer.layout import Layout
from structdsl.render.printer.plain import PlainPrinter, case_words, spell
from structdsl.working.presentation import equations_of, measured, present, style_of, with_values

_WIDEST_KEY = 30
_LONGEST_EQUATION = 200


def answers_text(outcomes: Sequence[Outcome]) -> str:
    return "\n\n".join("\n".join(_lines(outcome)) for outcome in outcomes) + "\n"


def failed_checks(outcome: Outcome) -> list[Diagnostic]:
    return [_failure(check, outcome) for check in outcome.checks if not check.holds]


def _lines(outcome: Outcome) -> Iterator[str]:
    if title := outcome.problem.title:
        yield from ("".join(c if c.isprintable() else " " for c in title), "")
    signs = Signs(outcome.problem.assumptions)
    width = max((len(answer.key) for answer in outcome.answers if len(answer.key) <= _WIDEST_KEY), default=0)
    for answer in outcome.answers:
        yield from _answer(answer, f"  {answer.key:<{width}}", outcome, signs)
    if outcome.findings and not outcome.answers:
        yield "  Only figures are asked for. Write the report with `-o` to see them."
    elif not outcome.answers:
        yield "  Nothing is asked. Add a line such as `find reactions`."
    if remarks := list(_remarks(outcome)):
        yield from ("", *remarks)


def _answer(answer: Answer, lead: str, outcome: Outcome, signs: Signs) -> Iterator[str]:
    shown = present(answer.value, outcome.problem, signs)
    if shown.root is not None:
        yield from _root(shown.root, lead, PlainPrinter(style_of(outcome.problem)))
        return
    layout = Layout.of(style_of(outcome.problem))
    words = ", ".join(filter(None, (shown.sense, shown.units_note)))
    remark = f"  ({words})" if words else ""
    sides = list(dict.fromkeys(map(layout.arrange, shown.sides)))
    if not any(isinstance(side, Grid) for side in sides):
        yield f"{lead} = {' = '.join(map(spell, sides))}{remark}"
        return
    rows = []
    for side in sides:
        first, *rest = _grid_lines(side) if isinstance(side, Grid) else [spell(side)]
        rows += [f" = {first}", *(f"   {line}" for line in rest)]
    rows[-1] += remark
    yield from (lead + rows[0], *(" " * len(lead) + row for row in rows[1:]))


def _root(root: ImplicitRoot, lead: str, printer: PlainPrinter) -> Iterator[str]:
    equations, names = equations_of(root)
    if not equations:
        symbols = ", ".join(sorted(printer.text(symbol) for symbol in root.free_symbols))
        yield f"{lead} = a function of {symbols} with no formula: give them values to have a number"
        return
    unknown = printer.text(root.condition.unknown)
    stated = " or ".join(map(printer.text, equations))
    if len(stated) > _LONGEST_EQUATION:
        yield f"{lead} = the least positive root of a long equation in {unknown}, which `--json` prints"
        return
    yield f"{lead} = the least positive {unknown} at which {stated}"
    if names:
        yield f"{' ' * len(lead)}   where {', '.join(map(printer.text, names))}"


def _grid_lines(grid: Grid) -> list[str]:
    cells = [[spell(cell) for cell in row] for row in grid.rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if grid.cases:
        return [f"{value:<{min(widths[0], _LONGEST_EQUATION)}}  {case_words(where)}" for value, where in cells]
    return [f"[ {'  '.join(map(str.rjust, row, widths))} ]" for row in cells] or ["[ ]"]


def _remarks(outcome: Outcome) -> Iterator[str]:
    printer = PlainPrinter(style_of(outcome.problem))
    if outcome.orders_taken:
        orders = " and ".join(_inequality(order, printer) for order in outcome.orders_taken)
        yield f"The working takes {orders}; the answers are the same in any order."
    unchecked = [answer.key for answer in outcome.answers if answer.comparison is None]
    if len(unchecked) < len(outcome.answers):
        but = f" (none applies to {', '.join(unchecked)})" if unchecked else ""
        yield f"An independent numerical check agrees{but}."
    for each in outcome.checks:
        yield f"The check of {each.check.name} on line {each.check.span.line} {'holds' if each.holds else 'FAILS'}."


def _inequality(positive: Expr, printer: PlainPrinter) -> str:
    lesser = sum((-term for term in positive.as_ordered_terms() if term.could_extract_minus_sign()), S.Zero)
    return f"{printer.text(lesser)} < {printer.text(positive + lesser)}"


def _failure(failed: CheckOutcome, outcome: Outcome) -> Diagnostic:
    problem, name = outcome.problem, failed.check.name
    printer = PlainPrinter(style_of(problem))
    dimension = next(answer.value.dimension for answer in outcome.answers if answer.name == name)

    def forms(side: Expr, figures: int) -> Expr:
        side = with_values(side, Signs(problem.assumptions)) if failed.uses_values else side
        if problem.units and isinstance(dimension, Dimension) and not side.free_symbols:
            return measured(side, dimension, problem.units, figures)[0]
        is_exact = failed.check.tolerance is None
        return Exactly(side) if is_exact else Rounded.of(side, figures)

    # Enough figures to show where the two part.
    for figures in (4, 7, 15):
        found, expected = (printer.text(forms(side, figures)) for side in (failed.found, failed.expected))
        if found != expected:
            break
    message = f"the check fails: {name} is {found}, not {expected}"
    return Diagnostic(failed.check.span, message, (failed.cause,) if failed.cause else ())
