"""The words for each question about a section, and its steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from structdsl.algebra.written import Notation
from structdsl.model.outcome import Finding
from structdsl.model.section import Property
from structdsl.sections.quantities import Flowing
from structdsl.working.sections.figures import Item, actions, flow_item, mohr_item, result_items
from structdsl.working.sections.loading import explain_flow, explain_stress
from structdsl.working.sections.needs import ends_its_part, findings_about, keys_for
from structdsl.working.sections.sheet import Sheet, sheet_of
from structdsl.working.sections.steps import derive_keys, state_section
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, equation, text

_WORDS = {
    "A": "the area",
    "x_c": "the centroid, x",
    "y_c": "the centroid, y",
    "I_xx": "the second moment about x",
    "I_yy": "the second moment about y",
    "I_xy": "the product moment",
    "I_1": "the major second moment",
    "I_2": "the minor second moment",
    "phi": "the angle of the major axis",
    "J": "the torsion constant",
    "x_s": "the shear centre, x",
    "y_s": "the shear centre, y",
    "Gamma": "the warping constant",
}
_ASKED = {
    Property.ALL: "the properties",
    Property.SECOND_MOMENTS: "the second moments of area",
    Property.PRINCIPAL_MOMENTS: "the principal second moments",
    Property.PRINCIPAL_ANGLE: "the angle of the major axis",
}


def _topic(
    labels: Callable[[Sheet, Any], list[Label]],
    explain: Callable[[Sheet, Any, Finding], list[Item]],
    asked: Callable[[Sheet, Any], Words],
) -> Topic:
    """`explain` returns its figures. The last question of each part brings the figures of its properties too."""

    def parts(desk: Desk, finding: Finding) -> tuple[Sheet, Any]:
        query: Any = finding.find.query
        return sheet_of(desk.writer, query.section), query

    def steps(desk: Desk, finding: Finding) -> None:
        sheet, query = parts(desk, finding)
        derive_keys(sheet, keys_for(sheet, query))
        items = explain(sheet, query, finding)
        desk.writer.figures([*items, *(result_items(sheet) if ends_its_part(sheet, finding) else ())])

    return Topic(
        lambda desk, finding: labels(*parts(desk, finding)),
        steps,
        lambda desk, finding: asked(*parts(desk, finding)),
        lambda desk, finding: state_section(desk.writer, parts(desk, finding)[0].section),
    )


def _property_labels(sheet: Sheet, query: Any) -> list[Label]:
    where = f" ({sheet.tag})" if sheet.tag else ""
    return [Label(_WORDS[key] + where, sheet.choices(key), sheet.meaning(key)) for key in keys_for(sheet, query)]


def _property_asked(sheet: Sheet, query: Any) -> Words:
    whose = sheet.of or " of the section" * (query.wanted is Property.ALL)
    return _ASKED.get(query.wanted, f"the {query.wanted.value}") + whose


def _explain_property(sheet: Sheet, query: Any, finding: Finding) -> list[Item]:
    """The working has one name for each property, so only a second name for it needs a line."""
    pairs = zip(map(sheet.writer.answer, finding.answers), map(sheet.name, keys_for(sheet, query)), strict=True)
    sheet.writer.equations(equation(name, own, name.args[0]) for name, own in pairs if name != own)
    return []


def _at(query: Any) -> Words:
    return text(" at {}", Notation(r"(@,\ @)", *query.point)) if query.point else ""


def _flow_labels(sheet: Sheet, query: Any) -> list[Label]:
    return [Label(text("the shear flow{}", _at(query)), ("q", "q_a", "q_b", "q_c", "q_d"))] if query.point else []


def _flow_asked(sheet: Sheet, query: Any) -> Words:
    loads = actions(sheet, {"V_x": query.Vx, "V_y": query.Vy, "T": query.T})
    return text("the shear flow{}{} under {}", sheet.of, _at(query), loads)


def _explain_flow(sheet: Sheet, query: Any, finding: Finding) -> list[Item]:
    assert isinstance(finding.result, Flowing)
    explain_flow(sheet, query, finding.result, sheet.writer.answer(finding.answers[0]) if finding.answers else None)
    findings = findings_about(sheet)
    later = [f.find.query for f in findings[findings.index(finding) + 1 :]]
    is_drawn_later = any(replace(query, point=None) == other for other in later)
    return [] if is_drawn_later else flow_item(sheet, query.Vx, query.Vy, query.T)


def _stress_labels(sheet: Sheet, query: Any) -> list[Label]:
    return [Label(text("the direct stress{}", _at(query)), ("sigma", "sigma_a", "sigma_b", "sigma_c", "sigma_d"))]


def _stress_asked(sheet: Sheet, query: Any) -> Words:
    loads = actions(sheet, {"N": query.N, "M_x": query.Mx, "M_y": query.My})
    return text("the direct stress{}{} under {}", sheet.of, _at(query), loads)


def _explain_stress(sheet: Sheet, query: Any, finding: Finding) -> list[Item]:
    explain_stress(sheet, query, sheet.writer.answer(finding.answers[0]))
    return []


PROPERTY = _topic(_property_labels, _explain_property, _property_asked)
SHEAR_FLOW = _topic(_flow_labels, _explain_flow, _flow_asked)
DIRECT_STRESS = _topic(_stress_labels, _explain_stress, _stress_asked)
MOHR_CIRCLE = _topic(lambda *_: [], lambda sheet, *_: mohr_item(sheet), lambda sheet, _: f"Mohr's circle{sheet.of}")
