"""The working shows the steps that the question needs, once each, with their figures."""

import pytest

from structdsl.pipeline.report import build_document
from structdsl.working.document import Figures, Heading, Paragraph
from tests.reports import solved, untrue
from tests.sections.drawing import random_text

CHANNEL = "segment (b, b) to (0, b) to (0, -b) to (b, -b)\n"
ANGLE = "segment (0, 2b) to (0, 0) to (b, 0)\n"


def blocks(text, kind):
    return [block for block in build_document(solved(text)).chapters[0].blocks if isinstance(block, kind)]


def steps(text):
    return [block.text[0].strip() for block in blocks(text, Heading) if block.level == 2]


def figures(text):
    return [figure.name for block in blocks(text, Figures) for figure in block.items]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CHANNEL + "find area", ["Area"]),
        (CHANNEL + "find torsion constant", ["Torsion constant"]),
        (ANGLE + "find shear centre", ["Shear centre"]),
        (
            CHANNEL + "find shear centre\nfind second moments\nfind centroid\nfind shear centre",
            ["Area and centroid", "Second moments of area", "Shear flow under", "Shear centre"],
        ),
    ],
)
def test_steps(text, expected):
    assert steps(text) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CHANNEL, "lies on the axis of symmetry"),
        (ANGLE, "All the walls meet at point 2"),
        ("segment (b, b) to (0, b) to (0, -b) to (-b, -b)\n", "unchanged by a half turn"),
    ],
)
def test_symmetry_is_used(text, words):
    assert any(words in str(block.text) for block in blocks(text + "find shear centre", Paragraph))


def test_a_slit_breaks_a_symmetry():
    text = "segment (r, 0) to (r, 0): centre (0, 0), clockwise\nslit at (0, r)\nfind shear centre"
    assert "Shear flow under" in steps(text)


def test_the_usual_figures_are_drawn_unasked():
    text = "segment (2b, 4b) to (0, 4b) to (0, 0) to (3b, 0)\nfind section properties"
    assert figures(text) == ["section", "centres", "mohr-circle", "shear-flow", "sectorial"]


def test_a_member_derives_its_stiffness():
    text = "section S\n" + CHANNEL + "beam A-B: length L, section S\nsupport A: fixed\nload at B: P down\n"
    assert steps(text + "find deflection at B")[:3] == ["Area and centroid", "Second moments of area", "Stiffness"]


@pytest.mark.parametrize("seed", [0])
def test_the_working_of_a_random_section_is_true(seed):
    asked = "find section properties\ndraw shear flow with Vx = P, Vy = Q\nfind stress at (0, 0) with N = N, My = M"
    assert untrue(solved(random_text(seed) + asked)) == []


def test_a_figure_stays_with_its_part():
    text = ANGLE + 'part "Centroid"\nfind centroid\npart "Torsion"\nfind torsion constant'
    order = [b.items[0].name if isinstance(b, Figures) else b.text[0] for b in blocks(text, Figures | Heading)]
    assert order.index("centres") < order.index("Torsion constant")
