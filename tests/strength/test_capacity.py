"""Perry and Robertson's load and the tangent-modulus load, against separate calculations."""

from math import pi, sqrt

import pytest
from mpmath import findroot, tan
from pytest import approx

from tests.reports import solved
from tests.strength.answers import answers, refusal

COLUMN = "column A-B: length L, E = E, A = A, I = I, fy = f\n"
PINNED = COLUMN + "support A, B: pinned\n"
AT = {"L": 3000, "E": 2e5, "A": 2000, "I": 3e6, "f": 250}
EULER = pi**2 * 2e5 * 3e6 / 3000**2


def first_yield(euler, eta):
    squash = 250 * 2000
    return float(
        findroot(
            lambda p: (squash - p) * (euler - p) - eta * p * euler, (0, min(squash, euler)), "bisect", verify=False
        )
    )


def test_perry_uses_the_effective_length():
    found = answers(COLUMN + "support A: fixed\nfind P = capacity by perry with eta = 0.003 slenderness", True, **AT)
    assert found["P"] == approx(first_yield(EULER / 4, 0.003 * 6000 / sqrt(1500)))


@pytest.mark.parametrize("length", [1000, 9000])
def test_a_straight_column_squashes_or_buckles(length):
    found = answers(PINNED + "find P = capacity by perry with eta = 0", **AT | {"L": length})
    assert found["P"] == approx(min(250 * 2000, EULER * (3000 / length) ** 2))


def test_perry_with_a_spring():
    """A flagpole on a rotational spring c buckles where αL tan αL = cL/EI."""
    text = "column A-B: length 3000, E = 2e5, A = 2000, I = 3e6, fy = 250\nsupport A: pinned\nspring at A: kr = 2e8\n"
    angle = float(findroot(lambda u: u * tan(u) - 1, 0.8))
    found = answers(text + "find P = capacity by perry with eta = 0.2", working=True)
    assert found["P"] == approx(first_yield(EULER * (angle / pi) ** 2, 0.2))


def test_a_modulus_that_falls_linearly_gives_the_formula_of_rankine():
    found = answers(PINNED + "find P = capacity by tangent modulus with strain = (-f/E) log(1 - stress/f)", True, **AT)
    assert found["P"] == approx(1 / (1 / EULER + 1 / (250 * 2000)))


def test_a_law_with_a_corner():
    """The modulus drops to a tenth at f, where the column can no longer stand."""
    text = "column A-B: length 3000, E = 2e5, A = 2000, I = 3e6, fy = 250\nsupport A, B: pinned\n"
    law = "(stress + 4.5 (stress - fy + abs(stress - fy)))/E"
    assert answers(text + f"find P = capacity by tangent modulus with strain = {law}")["P"] == approx(250 * 2000)


def test_a_column_that_twists_first_gets_a_warning():
    text = "section X\nsegment (-50, 0) to (50, 0): t = 1\nsegment (0, -50) to (0, 50): t = 1\n"
    text += "column A-B: length 500, section X, E = 2e5, G = 8e4, fy = 250\nsupport A, B: pinned\n"
    (problem,) = solved(text + "find capacity by perry with eta = 0.1")
    assert any("twists" in warning.message for warning in problem.outcome.problem.warnings)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PINNED.replace(", fy = f", "") + "find capacity by perry with eta = 0.1", "needs the yield stress `fy`"),
        (PINNED.replace(", A = A", "") + "find capacity by perry with eta = 0.1", "needs the area `A`"),
        (PINNED + "find capacity by perry with eta = -0.1", "is negative"),
        (PINNED + "find capacity by tangent modulus with strain = -stress/E", "must grow with the stress"),
    ],
)
def test_refusals(text, words):
    assert words in refusal(text)
