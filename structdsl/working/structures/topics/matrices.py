"""The degree of redundancy, and the flexibility and stiffness matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix

from structdsl.algebra.written import Factors, Notation, Raised, Terms
from structdsl.model.outcome import Finding
from structdsl.statics.quantities import Condensed
from structdsl.working.matrices import with_common_factor
from structdsl.working.structures import force_method, releases
from structdsl.working.structures.conventions import count_redundancy
from structdsl.working.structures.stiffness_method import show_stiffnesses
from structdsl.working.structures.subject import Whole
from structdsl.working.structures.unknowns import describe_unknowns, name_unknowns
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import equation


def _explain_redundancy(desk: Desk, finding: Finding) -> None:
    if "redundancy" not in desk.whole.shown:
        desk.writer.step("Redundancy")
        count_redundancy(desk.whole)


def _explain_flexibility(desk: Desk, finding: Finding) -> None:
    whole, released = desk.whole, desk.whole.analysis.solver.released
    desk.writer.step("Flexibility matrix")
    values = {redundant: redundant.value(whole.state) for redundant in released.redundants}
    named = force_method.name_releases(whole, released, values)  # type: ignore[arg-type]
    if whole.is_new("flexibility"):
        works = force_method.flexibility_works(released, named)
        releases.describe_releases(whole, named)
        releases.released_forces(
            whole,
            released.under(whole.state.loading),
            named,
            force_method.working_components(whole, list(works.values())),
        )
        force_method.show_coefficients(whole, named, works, None)
    _show_matrix(whole, finding, "redundants", [release.name for release in named])


def _explain_stiffness(desk: Desk, finding: Finding) -> None:
    whole, solver = desk.whole, desk.whole.analysis.solver
    result = finding.result
    if "stiffness" in whole.shown and isinstance(result, Condensed) and 1 < len(result.kept) == len(result.full) <= 6:
        return  # the solution has set it out
    desk.writer.step("Stiffness matrix")
    shape, field = whole.analysis.shape, whole.system.field
    values: Any = {
        q: field.sum(size * shape.joint(row) for row, size in q.as_form(whole.system).items())
        for q in solver.stiffness.unknowns
    }
    names = name_unknowns(whole, solver.stiffness, values)
    if whole.is_new("stiffness"):
        describe_unknowns(whole, solver.stiffness, names)
        show_stiffnesses(whole, solver.stiffness, names)
    _show_matrix(whole, finding, "unknowns", list(names.values()))


def _show_matrix(whole: Whole, finding: Finding, what: str, names: Sequence[Expr]) -> None:
    writer, result = whole.writer, finding.result
    assert isinstance(result, Condensed)
    name, count = writer.answer(finding.answers[0]), len(result.kept)
    order = Notation(", ".join("@" * count), *names[:count])
    keys = list(result.full)
    full = ImmutableMatrix(
        [[whole.tidy(row[key]) if key in row else 0 for key in keys] for row in result.full.values()]
    )
    middle = None
    if len(keys) > count and len(keys) <= 6 and (rest := full[count:, count:]).det(method="berkowitz") != 0:
        writer.say(
            "Only {} {} kept. The other {} take the values that their own equations give, which condenses the matrix:",
            order,
            "are" if count > 1 else "is",
            what,
        )
        middle = Terms(full[:count, :count], Factors(-1, full[:count, count:], Raised(rest, -1), full[count:, :count]))
    elif len(keys) > count:
        writer.say("With the other {} eliminated by their own equations, the matrix for {} is:", what, order)
    else:
        writer.say("The coefficients, for {}, make up the matrix:", order)
    writer.equations([equation(name, middle, with_common_factor(name.args[0], whole.tidy))])


def _fixed(words: str, *names: str) -> Any:
    return lambda desk, finding: [Label(words, names)]


REDUNDANCY = Topic(_fixed("the degree of redundancy", "r", "n"), _explain_redundancy)
FLEXIBILITY_MATRIX = Topic(_fixed("the flexibility matrix", "F", "f"), _explain_flexibility)
STIFFNESS_MATRIX = Topic(_fixed("the stiffness matrix", "K", "S"), _explain_stiffness)
