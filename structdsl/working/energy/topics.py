"""How each question about an energy model is written about."""

from __future__ import annotations

from collections.abc import Callable

from structdsl.algebra.written import Notation
from structdsl.model.energy import EnergyQuery, Paths
from structdsl.model.outcome import Finding
from structdsl.working.energy.buckled import derive_branch, derive_series
from structdsl.working.energy.derivation import state_model
from structdsl.working.energy.notation import result_of, with_subscript
from structdsl.working.energy.paths import plot_paths
from structdsl.working.energy.stability import work_to_critical_load
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, Writer, text


def _query(finding: Finding) -> EnergyQuery:
    assert isinstance(finding.find.query, EnergyQuery)
    return finding.find.query


def _setting(desk: Desk, finding: Finding) -> None:
    if desk.writer.is_new(("model", model := _query(finding).model)):
        state_model(desk.writer, model)


def _explaining(more: Callable[[Writer, Finding], None] | None = None) -> Callable[[Desk, Finding], None]:
    """The paths are plotted where the author asks, and otherwise after the last question about the load."""

    def explain(desk: Desk, finding: Finding) -> None:
        writer, query, study = desk.writer, _query(finding), result_of(finding).study
        work_to_critical_load(writer, query.model, study)
        if more:
            more(writer, finding)
        about_model = (f for f in writer.outcome.findings if isinstance(f.find.query, EnergyQuery))
        alike = [other for other in about_model if _query(other).load == query.load]
        if finding is next((other for other in alike if isinstance(other.find.query, Paths)), alike[-1]):
            plot_paths(writer, query.model, study)

    return explain


def _critical_labels(_: Desk, finding: Finding) -> list[Label]:
    load = _query(finding).load
    return [Label(text("the critical value of {}", load), (with_subscript(load, "cr"),), ("critical", load))]


def _path_labels(_: Desk, finding: Finding) -> list[Label]:
    query = _query(finding)
    first = query.model.coordinates[0].symbol
    kind = "equilibrium" if result_of(finding).study.critical.is_limit else "buckled"
    return [Label(text("the load on the {} path", kind), (f"{query.load.name}({first.name})",))]


def _explain_path(writer: Writer, finding: Finding) -> None:
    result = result_of(finding)
    assert result.branch is not None
    derive_branch(writer, result.study, result.branch)


def _series_labels(_: Desk, finding: Finding) -> list[Label]:
    words = ("the load at the critical point", "the first-order coefficient", "the second-order coefficient")
    return [Label(word, (with_subscript(_query(finding).load, power),)) for power, word in enumerate(words)]


def _series_question(desk: Desk, finding: Finding) -> Words:
    names = [desk.writer.answer(answer) for answer in finding.answers]
    first = _query(finding).model.coordinates[0].symbol
    return text(
        "the coefficients {} of the series in {} for the load after buckling", Notation("@, @, @", *names), first
    )


def _explain_series(writer: Writer, finding: Finding) -> None:
    result = result_of(finding)
    assert result.series is not None
    derive_series(writer, result.study, result.branch, result.series, [writer.answer(a) for a in finding.answers])


CRITICAL = Topic(_critical_labels, _explaining(), setting=_setting)
PATH = Topic(_path_labels, _explaining(_explain_path), setting=_setting)
POST_BUCKLING = Topic(_series_labels, _explaining(_explain_series), _series_question, _setting)
PATHS = Topic(lambda *_: [], _explaining(), lambda *_: "the equilibrium paths", _setting)
