"""A question states all that its answer needs, with units, and as the author typed it."""

import pytest

from structdsl.model.rewriting import expressions_in
from structdsl.pipeline.report import build_document
from structdsl.render.printer.plain import PlainPrinter
from structdsl.working.document import Paragraph
from structdsl.working.options import ReportOptions, Show
from tests.reports import solved

STRUT = """section S: circle, d = 40 mm
column A-B: length 400 mm, section S, E = 70 GPa, fy = 250 MPa
support A, B: pinned
"""
BEAM = "beam A-B: length 4000 mm, E = 200 GPa, I = 8000 cm^4\nsupport A: fixed\nload at B: 5 kN down\n"


def stated(text):
    (chapter,) = build_document(solved(text), ReportOptions(show=Show.QUESTION)).chapters
    paragraphs = tuple(block for block in chapter.blocks if isinstance(block, Paragraph))
    return "; ".join(map(PlainPrinter(chapter.style).text, expressions_in(paragraphs)))


@pytest.mark.parametrize(
    ("text", "datum"),
    [
        (STRUT + "find capacity by perry with eta = 0.003 slenderness", "0.003λ"),
        (STRUT + "find capacity by tangent modulus with strain = stress/E + 0.002 (stress/fy)^12", "0.002(σ/250)¹²"),
        (BEAM + "find deflection on A-B at 2 m", "2 m"),
        (BEAM + "find deflection at B", "200 GPa"),
        (BEAM + "heat on A-B: alpha = 1e-5/degC, gradient = 50 degC/m\nfind deflection at B", "50 °C/m"),
    ],
)
def test_the_question_states(text, datum):
    assert datum in stated(text)
