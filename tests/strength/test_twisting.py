"""Thin-walled columns, against the tabulated properties of a channel and an angle."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from tests.strength.answers import answers, refusal

CHANNEL = "section S\nsegment (60, 50) to (0, 50) to (0, -50) to (60, -50): t = 2\n"
COLUMN = "column A-B: length 1500, section S, E = 70000, G = 27000\nload at B: P down\n"
AREA, IXX, IYY = 440, 2 * 100**3 / 12 + 60 * 100**2, 4 * 60**3 / 3 - 7200**2 / 440
OFFSET = 3 * 60**2 / 460 + 7200 / 440
GJ, WARPING = 27000 * 220 * 8 / 3, 70000 * 2 * 60**3 * 100**2 * 380 / (12 * 460)
RADIUS_SQUARED = (IXX + IYY) / AREA + OFFSET**2


def torsional(effective):
    return (GJ + pi**2 * WARPING / effective**2) / RADIUS_SQUARED


def coupled(bending, twisting):
    flexural, twist = pi**2 * 70000 * IXX / bending**2, torsional(twisting)
    return min(np.roots([1 - OFFSET**2 / RADIUS_SQUARED, -flexural - twist, flexural * twist]))


@pytest.mark.parametrize(
    ("supports", "effective"),
    [
        ("support A, B: pinned", 1500),
        ("support A, B: fixed", 750),
        ("support A, B: fixed, warping free", 1500),
        ("support A: fixed", 3000),
        ("support A: fixed, warping free", np.inf),
        ("support A: pinned, warping fixed\nsupport B: pinned", 1500 * pi / 4.493409457909),
    ],
)
def test_torsional_load(supports, effective):
    assert answers(f"{CHANNEL}{COLUMN}{supports}\nfind T = torsional load")["T"] == approx(torsional(effective))


def test_one_axis_of_symmetry():
    found = answers(CHANNEL + COLUMN + "support A, B: fixed\nfind P_cr = critical P")
    assert found["P_cr"] == approx(coupled(750, 750))


def test_different_end_conditions_lie_between_the_two_alike():
    text = CHANNEL + COLUMN + "support A, B: fixed, warping free\nfind P_cr = critical P"
    assert coupled(1500, 1500) < answers(text, working=True)["P_cr"] < min(torsional(1500), coupled(750, 750))


def test_the_counted_load_meets_the_quadratic_where_both_apply():
    """A spring at a support changes nothing, but the shapes are no longer known to be alike."""
    text = CHANNEL + COLUMN + "support A, B: pinned\nspring at B: kx = 1\nfind P_cr = critical P"
    assert answers(text)["P_cr"] == approx(coupled(1500, 1500), rel=1e-12)


def test_no_axis_of_symmetry():
    text = "section S\nsegment (0, 80) to (0, 0) to (50, 0): t = 3\n" + COLUMN + "support A, B: pinned\n"
    area, x, y = 390, 3750 / 390, 9600 / 390
    xx, yy, xy = 80**3 - area * y**2, 50**3 - area * x**2, -area * x * y
    stiffness = np.diag([0, 0, 27000 * 130 * 9.0])
    stiffness[:2, :2] = pi**2 * 70000 / 1500**2 * np.array([[yy, xy], [xy, xx]])
    levers = np.array([[1, 0, -y], [0, 1, x], [-y, x, (xx + yy) / area + x**2 + y**2]])
    expected = min(np.linalg.eigvals(np.linalg.solve(levers, stiffness)).real)
    assert answers(text + "find P_cr = critical P", working=True)["P_cr"] == approx(expected)


@pytest.mark.parametrize(("length", "expected"), [(10, 4 * 0.1**3), (100, 2 * pi**2 * 0.1 / 100**2)])
def test_the_mode_depends_on_the_symbols(length, expected):
    text = "section S\nsegment (-b, 0) to (b, 0)\nsegment (0, -b) to (0, b)\nsupport A, B: pinned\n"
    text += "column A-B: length L, section S, E = E, G = G\nload at B: P down\nfind P_cr = critical P"
    assert answers(text, b=1, t=0.1, E=3, G=1, L=length)["P_cr"] == approx(expected)


def test_a_fixed_load_takes_its_share():
    text = CHANNEL + COLUMN.replace("P down", "2P down, 1000 down") + "support A, B: pinned\nfind P_cr = critical P"
    assert answers(text)["P_cr"] == approx((coupled(1500, 1500) - 1000) / 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (COLUMN.replace(", G = 27000", "") + "find critical P", "needs the shear modulus `G`"),
        (COLUMN + "load on A-B: 1 down\nfind critical P", "load spread along the axis"),
        (COLUMN + "load at B: 40000 down\nfind critical P", "by themselves"),
    ],
)
def test_refusals(text, words):
    assert words in refusal(CHANNEL + "support A, B: pinned\n" + text)
