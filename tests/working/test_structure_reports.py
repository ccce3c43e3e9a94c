"""What the working of a structure must show."""

import pytest
from sympy import Integral, symbols

from structdsl.algebra.signs import Signs
from structdsl.algebra.written import Factors, Named
from structdsl.model.geometry import X
from structdsl.model.rewriting import expressions_in
from structdsl.pipeline.report import build_document
from structdsl.render.pdf import pdf_report
from structdsl.render.printer.plain import PlainPrinter
from structdsl.working.document import Answers, Figures, Paragraph
from tests.pages import outside_margins, page_count
from tests.reports import solved, untrue
from tests.statics.test_questions import KNOWN, PORTAL, PROPPED
from tests.truth import equations_of, is_true

GRILLAGE = """grillage
node A (0, 0), B (L, 0), C (L, L)
member A-B-C: GJ = 2EI
support A: fixed
support C: roller
load at B: W down
find reaction at C"""


def report(text, method=None):
    """Its sentences, its equations as plain text, and the names of its figures."""
    document = build_document(solved(text, method))
    (chapter,) = document.chapters
    printer = PlainPrinter(chapter.style)
    words = [part for block in chapter.blocks if isinstance(block, Paragraph) for part in block.text]
    equations = [" = ".join(map(printer.text, sides)) for sides in equations_of(document)]
    figures = [figure.name for block in chapter.blocks if isinstance(block, Figures) for figure in block.items]
    return "".join(part for part in words if isinstance(part, str)), "\n".join(equations), figures


def test_the_test_of_truth_can_fail():
    L = symbols("L", positive=True)
    area = Integral(Factors(X, L - X), (X, 0, L))
    assert is_true((Named(L**3 / 6, "A"), area), Signs())
    assert not is_true((Named(L**3 / 6, "A"), area, L**3 * 16667 / 100000), Signs())


@pytest.mark.parametrize("method", ["force", "stiffness"])
@pytest.mark.parametrize("name", KNOWN)
def test_every_equation_is_true(name, method):
    assert untrue(solved(KNOWN[name], method)) == []


def test_the_force_method_releases_a_prop_and_shows_each_integral():
    words, equations, figures = report(GRILLAGE)
    assert "Remove the roller at C" in words
    assert "L³/(3EI) + L³/(2EI) + L³/(3EI) = 7L³/(6EI)" in equations
    assert {"structure", "released", "released-moment-0", "released-torque-1", "moment", "torque"} <= set(figures)


def test_a_continuous_beam_is_released_at_its_supports():
    text = "beam A-B-C-D: spans (L, L, L)\nsupport A: pinned\nsupport B, C, D: roller\nload on A-B: w down"
    assert "Put a hinge at B and C" in report(text + "\nfind reactions")[0]


def test_a_portal_has_one_sway_and_a_pinned_foot_no_unknown():
    text = PORTAL + "member A-B-C-D\nsupport A: fixed\nsupport D: pinned\nload at B: H right\nfind reactions"
    words, equations, _ = report(text, "stiffness")
    assert "three unknowns" in words
    assert "4EI/L + 3EI/h" in equations
    assert "12EI/h³ + 3EI/h³" in equations


def test_the_method_with_fewer_unknowns_is_chosen_and_the_reason_given():
    text = "beam A-B-C: spans (L, L)\nsupport A, C: fixed\nsupport B: roller\nload on A-B: w down\nfind reactions"
    assert "so the stiffness method is the shorter" in report(text)[0]


def test_no_name_is_made_up_that_the_problem_uses():
    equations = report(PROPPED.replace("w down", "X down") + "find reactions")[1]
    assert "Y = " in equations


@pytest.mark.parametrize("text", [PROPPED + "find reaction at B\nfind moment at A", GRILLAGE])
def test_one_redundant_takes_two_pages_at_most(text):
    assert page_count(pdf_report(build_document(solved(text)))) <= 2


def test_twenty_spans_are_abridged_and_fit_the_page():
    nodes = [f"N{index}" for index in range(21)]
    chain = "-".join(nodes)
    text = f"beam {chain}: spans ({', '.join('L' * 20)})\nsupport {', '.join(nodes)}: roller\nload on {chain}: w down"
    text += "\nfind moment at N1"
    assert "the rest are left out" in report(text)[0]
    pdf = pdf_report(build_document(solved(text)))
    assert page_count(pdf) <= 4
    assert outside_margins(pdf) == []


def test_data_are_stated_in_the_units_that_they_were_typed_in():
    text = "beam A-B: length 20 ft, E = 29000 ksi, I = 510 in^4\nsupport A: fixed\nload at B: 2 kip down\n"
    (chapter,) = build_document(solved(text + "find deflection at B")).chapters
    stated = [PlainPrinter(chapter.style).text(part) for part in expressions_in(chapter.blocks[:4])]
    assert "E = 29000 ksi" in stated


GABLE = """node A (0, 0), B (0, h), C (L, h + f), D (2L, h), E (2L, 0)
member A-B, D-E: EI = EI_c
member B-C-D: EI = EI_r
support A, E: fixed
load on B-C-D: w down, projected
find deflection at C"""


def test_a_sloping_member_hides_no_common_factor():
    """Symmetry leaves two redundants, so the determinant is quadratic in the stiffnesses."""
    problems = solved(GABLE)
    (answer,) = problems[0].outcome.answers
    _, below = answer.value.expression.as_numer_denom()
    assert below.as_poly(*symbols("EI_c EI_r", positive=True)).total_degree() == 2
    assert untrue(problems) == []


def test_long_pieces_of_a_function_get_a_box_each():
    text = "beam A-B-C-D: spans (a, b, c)\nsupport A: pinned\nsupport B, C, D: roller\nload on A-B-C-D: w down\n"
    problems = solved(text + "find moment on A-B-C-D")
    (boxes,) = (block for block in build_document(problems).chapters[0].blocks if isinstance(block, Answers))
    assert len(boxes.rows) == 3
    assert untrue(problems) == []
