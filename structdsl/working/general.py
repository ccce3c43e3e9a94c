"""The working for the quantities that any problem has: formulas, roots, optima and limits."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Expr, Limit, Piecewise, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Equals, Named, Notation, PutIn, Rounded
from structdsl.general.implicit import ImplicitRoot, vanishes_at
from structdsl.general.implicit_limits import Limiting
from structdsl.general.implicit_searches import depends_implicitly
from structdsl.general.limit import LimitResult
from structdsl.general.optimum import OptimumResult, Search
from structdsl.general.root import RootResult
from structdsl.model.outcome import Finding
from structdsl.model.queries import AnswerName
from structdsl.model.rewriting import symbols_in
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Writer, equation, joined, text

_LONGEST_LIMITING = 30


def _earlier(writer: Writer) -> dict[Expr, Expr]:
    return {AnswerName(answer.name): answer.value.expression for answer in writer.outcome.answers if answer.name}


def _after(expression: Expr, ending: str) -> tuple[str, ...]:
    """P_lim, for a limit of the answer P_cr."""
    return (f"{expression.name.partition('_')[0]}_{ending}",) if expression.is_Symbol else ()


def _as_written(writer: Writer, expression: Expr) -> tuple[Expr, Expr | None]:
    """With the names of earlier answers, and with their values in those places."""
    values = {name.name: value for name, value in _earlier(writer).items()}
    names = {s: Named(values[s.name], s.name) for s in expression.free_symbols if isinstance(s, AnswerName)}
    named = expression.xreplace(names)
    simple = names and not any(name.args[0].has(Piecewise) or name.args[0].is_Matrix for name in names.values())
    return named, PutIn.of(named, {name: name.args[0] for name in names.values()}) if simple else None


def _formula_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.written.query
    return [Label(text("the value of {}", _as_written(desk.writer, query.expression)[0]), ("f", "g", "f_1", "f_2"))]


def _explain_formula(desk: Desk, finding: Finding) -> None:
    query: Any = finding.written.query
    name = desk.writer.answer(finding.answers[0])
    desk.writer.step("The values asked for")
    desk.writer.equations([equation(name, *_as_written(desk.writer, query.expression), name.args[0])])


def _root_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.written.query
    left, right = (_as_written(desk.writer, side)[0] for side in (query.left, query.right))
    return [
        Label(
            text("the value of {} at which {}", query.unknown, Notation("@ = @", left, right)), _numbered(query.unknown)
        )
    ]


def _explain_root(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.written.query
    assert isinstance(result, RootResult)
    name, unknown = writer.answer(finding.answers[0]), query.unknown
    writer.step("Solving for {}", unknown)
    at_root = {unknown: name}
    writer.say("Let {} be the value of {} that is sought. The condition is:", name, unknown)
    rows = [] if result.left.has(Piecewise) or result.right.has(Piecewise) else [(result.left, result.right)]
    rows += [(result.residual, S.Zero)] if (result.residual, S.Zero) not in rows else []
    if query_has_root := depends_implicitly(result.left - result.right, unknown):
        rows = rows[:1] if result.residual.has(ImplicitRoot) else rows
    written = [equation(*(side.xreplace(at_root) for side in row), uses_values=result.uses_values) for row in rows]
    if len(rows) == 2 and not query_has_root:
        is_new = length(result.residual) < length(result.left) + length(result.right)
        written = [replace(written[0], so=written[1].sides if is_new else ())]
    writer.equations(written[:1])
    if written[1:]:
        writer.say("Put that load into the characteristic equation:")
        writer.equations(written[1:])
    if len(result.roots) > 1:
        choice = "the least positive one" if len(result.allowed) > 1 else "the only one in range"
        writer.say("Its roots are {}, and {} is:", joined(list(result.roots)), choice)
    else:
        writer.say("Its least root, found numerically, is:" if result.residual.has(ImplicitRoot) else "Its root is:")
    writer.equations([equation(name, name.args[0])])


def _optimum_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.written.query
    word = "greatest" if query.greatest else "least"
    end = "max" if query.greatest else "min"
    return [
        Label(
            text(
                "the {} value of {} as {} varies", word, _as_written(desk.writer, query.expression)[0], query.variable
            ),
            (*_after(query.expression, end), f"f_{end}"),
        ),
        Label(text("the value of {} there", query.variable), _numbered(query.variable)),
    ]


def _explain_optimum(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.written.query
    assert isinstance(result, OptimumResult)
    word, variable = "greatest" if query.greatest else "least", query.variable
    named = _as_written(writer, query.expression)[0]
    writer.step("The {} value of {}", word, named)
    if result.searches[0].derivative is None:
        writer.say("It has no formula, so the range of {} is searched numerically. The {} value is:", variable, word)
        writer.equations(equation(name, name.args[0]) for name in map(writer.answer, finding.answers))
        return
    if variable.is_integer:
        writer.say(
            "Take {} as continuous{}.", variable, " at first" if result.wholes else "; whole numbers can do no better"
        )
    writer.say("It is {} either where its derivative is zero or at an end of the range of {}.", word, variable)
    for search in result.searches:
        _search(writer, search, named, variable, len(result.searches) > 1)
    found = dict.fromkeys((c.place, c.value, c.is_end) for search in result.searches for c in search.candidates)
    writer.table(
        [variable, "", named],
        ([place, "end of range" if is_end else "stationary", value] for place, value, is_end in found),
    )
    value, place = (writer.answer(answer) for answer in finding.answers)
    if result.wholes:
        writer.say("But {} is a whole number. With the given values, the {} is at one of these:", variable, word)
        writer.table(
            [variable, named],
            ([c.place, Equals(c.value, Rounded.of(c.value.xreplace(writer.signs.values)))] for c in result.wholes),
        )
    writer.say("The {} of these is:", word)
    writer.equations([equation(value, value.args[0]), equation(place, place.args[0])])


def _search(writer: Writer, search: Search, named: Expr, variable: Symbol, ranged: bool) -> None:
    slope = Notation(
        r"\dfrac{\mathrm{d}}{\mathrm{d}@}\left(@\right) = @"
        if named.args and not isinstance(named, Named)
        else r"\mathrm{d}@/\mathrm{d}@ = @",
        *((variable, named) if named.args and not isinstance(named, Named) else (named, variable)),
        search.derivative,
    )
    ends = [candidate.place for candidate in search.candidates if candidate.is_end]
    where = text("From {} to {}, ", ends[0], ends[-1]) if ranged and ends else ("Here ",)
    inside = [Notation("@ = @", variable, c.place) for c in search.candidates if not c.is_end]
    writer.say(
        "{}{}, which is {}.",
        where,
        slope,
        text("zero at {}", joined(inside)) if inside else "not zero within the range",
    )


def _limit_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.written.query
    approach = Notation(r"@ \to @", query.variable, _as_written(desk.writer, query.target)[0])
    return [
        Label(
            text("the limit of {} as {}", _as_written(desk.writer, query.expression)[0], approach),
            (*_after(query.expression, "lim"), "f_lim", "g_lim"),
        )
    ]


def _explain_limit(desk: Desk, finding: Finding) -> None:
    query: Any = finding.find.query
    name = desk.writer.answer(finding.answers[0])
    desk.writer.step("The limit as {}", Notation(r"@ \to @", query.variable, query.target))
    assert isinstance(finding.result, LimitResult)
    for each in finding.result.equations:
        _limiting_equation(desk.writer, each, query.variable)
    approach = Limit(query.expression, query.variable, query.target)
    desk.writer.equations(
        [equation(name, Notation("@", approach) if finding.result.equations else approach, name.args[0])]
    )


def _limiting_equation(writer: Writer, limiting: Limiting, variable: Symbol) -> None:
    """Only the factor that gives the root is shown."""
    unknown = limiting.root.condition.unknown
    point = writer.signs.sample(limiting.value.free_symbols | symbols_in(limiting.factors) - {unknown})
    governing = (f for f in limiting.factors if vanishes_at(f, unknown, precise(limiting.value, point), point))
    if limiting.power == 0 and (factor := next(governing, None)) is not None and length(factor) <= _LONGEST_LIMITING:
        writer.say("Keeping only its leading terms in {}, the characteristic equation becomes:", variable)
        writer.equations([equation(factor.xreplace({unknown: Named(limiting.value, unknown.name)}), S.Zero)])
        writer.say("Its least positive root is the limit:")
    elif limiting.power == 0:
        writer.say("Taking the characteristic equation to the limit, and solving it again:")
    else:
        writer.say("Near the limit {} behaves as {}, so:", limiting.root, limiting.value * variable**limiting.power)


def _numbered(symbol: Symbol) -> tuple[str, ...]:
    return tuple(f"{symbol.name}_{number}" for number in range(4))


FORMULA = Topic(_formula_labels, _explain_formula)
ROOT = Topic(_root_labels, _explain_root)
OPTIMUM = Topic(_optimum_labels, _explain_optimum)
LIMIT = Topic(_limit_labels, _explain_limit)
