"""How each question about buckling is written about."""

from __future__ import annotations

from typing import Any

from structdsl.algebra.written import Named, Notation
from structdsl.model.outcome import Finding
from structdsl.model.queries import AnswerName
from structdsl.model.stability import CriticalLoad, EffectiveLength, PolynomialShape, SineSeries, Working
from structdsl.stability.critical import BucklingResult, EffectiveLengthResult, effective_length
from structdsl.stability.estimates import EstimateResult
from structdsl.working.stability.estimates import EstimateWorking
from structdsl.working.stability.exact import derive_critical_load, derive_effective_length, prepare
from structdsl.working.stability.matrix import MatrixWorking
from structdsl.working.stability.sheet import Sheet
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, joined, text

_METHODS = {None: "", Working.EQUATION: " from the differential equation", Working.FUNCTIONS: " by stability functions"}


def _critical_labels(_: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    names = f"{query.load.name}_cr", f"{query.load.name}_c"
    return [Label(text("the critical value of {}", query.load), names, ("critical", query.load))]


def _critical_asked(desk: Desk, finding: Finding) -> Words:
    query: Any = finding.find.query
    return text("{}{}", _critical_labels(desk, finding)[0].words, _METHODS[query.working])


def _explain_critical(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    assert isinstance(result, BucklingResult)
    load, name = derive_critical_load(writer, result.buckling, result.working), writer.answer(finding.answers[0])
    if name.name != load.name:
        writer.say("So {}.", Notation("@ = @", name, load))
    _add_effective_length(desk, finding, result)


def _add_effective_length(desk: Desk, finding: Finding, result: BucklingResult) -> None:
    """Unasked, for a uniform column whose load has a formula."""
    writer, buckling = desk.writer, result.buckling
    column, sheet = buckling.column, Sheet(writer, buckling)
    if column is None or not sheet.has_formula or len({each.laws for each in column.lengths}) > 1:
        return
    is_asked = any(isinstance(find.query, EffectiveLength) and find.query.of is None for find in writer.problem.finds)
    if is_asked or column.lengths[0].EI is None or not column.is_uniform or not writer.is_new("effective length"):
        return
    found = effective_length(buckling.structure, EffectiveLength(buckling.load), writer.signs, finding.find.span)
    name = sheet.name("effective length", found.values[0].expression, "L_e", "L_eff")
    derive_effective_length(writer, found, name, sheet.critical)


def _estimate_labels(_: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    trial, stem = query.trial, query.load.name
    shape: Words
    if isinstance(trial, SineSeries):
        shape = text("{} half-waves of a sine", trial.mode)
    else:
        shape = f"a polynomial of degree {trial.degree}" if isinstance(trial, PolynomialShape) else joined(trial.shapes)
    who, letter = ("Timoshenko's", "T") if query.from_moment else ("Rayleigh's", "R")
    names = (f"{stem}_{letter}", *(f"{stem}_{letter}{number}" for number in range(2, 6)))
    return [Label(text("{} estimate of the critical {} with {}", who, query.load, shape), names)]


def _explain_estimate(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.find.query
    assert isinstance(result, EstimateResult)
    prepare(writer, result.buckling)
    EstimateWorking(Sheet(writer, result.buckling), query, result, writer.answer(finding.answers[0])).write()


def _length_labels(_: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.written.query
    return [
        Label(text("the effective length{}", () if query.of is None else text(" from {}", query.of)), ("L_e", "L_eff"))
    ]


def _explain_length(desk: Desk, finding: Finding) -> None:
    writer, result = desk.writer, finding.result
    query: Any = finding.written.query
    source = query.of
    assert isinstance(result, EffectiveLengthResult)
    if source is None:
        load = derive_critical_load(writer, result.buckling)
    else:
        load = Named(result.critical, source.name) if isinstance(source, AnswerName) else result.critical
    derive_effective_length(writer, result, writer.answer(finding.answers[0]), load)


def _matrix_labels(_: Desk, __: Finding) -> list[Label]:
    return [Label("the stiffness matrix in stability functions", ("K", "K_s"), "stability matrix")]


def _explain_matrix(desk: Desk, finding: Finding) -> None:
    result = finding.result
    assert isinstance(result, BucklingResult)
    assert result.buckling.frame is not None
    prepare(desk.writer, result.buckling)
    MatrixWorking(Sheet(desk.writer, result.buckling), result.buckling.frame).write()


def _explain_mode(desk: Desk, finding: Finding) -> None:
    """The working of an exact load draws it too."""
    writer, result = desk.writer, finding.result
    assert isinstance(result, BucklingResult)
    follows = any(isinstance(find.query, CriticalLoad) for find in writer.problem.finds)
    if not follows and writer.is_new("mode figure"):
        writer.step("The mode")
        writer.figures([Sheet(writer, result.buckling).mode_figure()])


CRITICAL = Topic(_critical_labels, _explain_critical, _critical_asked)
ESTIMATE = Topic(_estimate_labels, _explain_estimate)
LENGTH = Topic(_length_labels, _explain_length)
MATRIX = Topic(_matrix_labels, _explain_matrix)
MODE = Topic(lambda *_: [], _explain_mode, asked=lambda *_: "the buckled shape")
