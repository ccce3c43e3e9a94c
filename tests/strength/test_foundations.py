"""First-order statics on an elastic foundation, against the closed forms of Hetényi's theory."""

from math import cos, cosh, exp, sin, sinh

import pytest
from pytest import approx

import structdsl
from tests.strength.answers import answers, refusal

BEAM = "beam A-B: length L\nfoundation on A-B: k\n"
SIMPLE = BEAM + "support A: pinned\nsupport B: roller\nload on A-B: w down\n"
RAIL = "beam A-B-C: spans (20, 20), EI = 6000\nfoundation on A-B-C: 24000\nload at B: 100 down\n"  # β = 1


def test_simple_span_under_a_uniform_load():
    questions = "find R = reaction at A\nfind V = shear on B-A at 0\nfind d = deflection on A-B at L/2\n"
    found = answers(SIMPLE + questions + "find M = moment on A-B at L/2", working=True, L=2, EI=5, w=7, k=9)
    beta = (9 / 20) ** 0.25
    below = cosh(2 * beta) + cos(2 * beta)
    assert found["R"] == approx(7 / (2 * beta) * (sinh(2 * beta) + sin(2 * beta)) / below)
    assert found["V"] == approx(-found["R"])
    assert found["d"] == approx(7 / 9 * (1 - 2 * cosh(beta) * cos(beta) / below))
    assert found["M"] == approx(7 / beta**2 * sinh(beta) * sin(beta) / below)


def test_a_long_beam_acts_as_an_endless_one():
    found = answers(RAIL + "find V = shear on B-C at 1\nfind V_max = max shear\nfind M = moment on B-C at 1")
    assert found["V"] == approx(-50 * exp(-1) * cos(1))
    assert abs(found["V_max"]) == approx(50)
    assert found["M"] == approx(25 * exp(-1) * (cos(1) - sin(1)))


def test_a_member_declared_backwards_keeps_the_sign_of_its_shear():
    text = "node A (0, 0), B (20, 0), C (40, 0)\nmember A-B, C-B: EI = 6000\nfoundation on A-B-C: 24000\n"
    found = answers(text + "load at B: 100 down\nfind V = shear on B-C at 1")
    assert found["V"] == approx(-50 * exp(-1) * cos(1))


@pytest.mark.parametrize(("detail", "unasked"), [("full", 1), ("answers", 0)])
def test_a_diagram_is_drawn_once_when_asked_for(detail, unasked):
    html = structdsl.solve(RAIL + "find max moment\ndraw shear").to_html(detail=detail)
    assert html.count("Shear force<") == 1
    assert html.count("on the tension side<") == unasked


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("load at B: P left\nfind moment at A", "by second order"),
        ("imperfection on A-B: d sin(pi x/L)\nfind moment at A", "`imperfection`"),
        ("node C (L, L)\nmember B-C\nfind moment at A", "one straight beam"),
        ("find reactions", "cannot be found"),
        ("find axial force at A", "cannot be found"),
        ("draw moment", "needs a value"),
    ],
)
def test_refusals(lines, words):
    assert words in refusal(SIMPLE + lines)
