"""Closed forms from the textbook theory, or from a separate derivation that is given beside them."""

import pytest
from sympy import Rational, atan, cos, pi, simplify, sin, sqrt, symbols

from tests.reports import solved, untrue
from tests.sections.drawing import answers

a, b, h, r, t, t_f, t_w, d, alpha, E, L, M, N, P, T, V = symbols(
    "a b h r t t_f t_w d alpha E L M N P T V", positive=True
)

I_SECTION = """
segment (-b/2, h/2) to (b/2, h/2): t = t_f
segment (-b/2, -h/2) to (b/2, -h/2): t = t_f
segment (0, -h/2) to (0, h/2): t = t_w
"""
TUBE = "segment (r, 0) to (r, 0): centre (0, 0), anticlockwise\n"
BOX = "segment (0, 0) to (b, 0) to (b, h) to (0, h) to (0, 0)\n"
ANGLE = "section S\nsegment (0, b) to (0, 0) to (b, 0)\n"

CASES = {
    "warping of an I-section": (I_SECTION + "find q = warping constant", t_f * b**3 * h**2 / 24),
    "torsion of an I-section": (I_SECTION + "find q = torsion constant", (2 * b * t_f**3 + h * t_w**3) / 3),
    "extreme fibre": (
        I_SECTION + "find q = stress at (b/2, h/2 + t_f/2) with Mx = M",
        M * (h + t_f) / 2 / (t_w * h**3 / 12 + b * t_f * h**2 / 2),
    ),
    "warping of a Z": (
        "segment (b, h/2) to (0, h/2) to (0, -h/2) to (-b, -h/2)\nfind q = warping constant",
        t * b**3 * h**2 * (b + 2 * h) / (12 * (2 * b + h)),
    ),
    "warping of a box": (BOX + "find q = warping constant", t * b**2 * h**2 * (b - h) ** 2 / (24 * (b + h))),
    "torque on a box": (BOX + "find q = shear flow at (b, h) with T = T", T / (2 * b * h)),
    "torsion of a tube": (TUBE + "find q = torsion constant", 2 * pi * r**3 * t),
    "shear in a tube": (TUBE + "find q = shear flow at (r, 0) with Vy = V", V / (pi * r)),
    "a diameter carries no torque": (
        TUBE + "segment (0, -r) to (0, r)\nfind q = shear flow at (0, 0) with T = T",
        0,
    ),
    "half circle": (
        "segment (0, -r) to (0, r): centre (0, 0), anticlockwise\nfind q = shear centre",
        4 * r / pi,
    ),
    "warping of an arc": (
        "assume alpha < pi\nsegment (r cos(alpha), -r sin(alpha)) to (r cos(alpha), r sin(alpha)): "
        "centre (0, 0), anticlockwise\nfind q = warping constant",
        2 * t * r**5 / 3 * (alpha**3 - 6 * (sin(alpha) - alpha * cos(alpha)) ** 2 / (alpha - sin(alpha) * cos(alpha))),
    ),
    "an arc is less than a full turn, unasked": (
        "segment (r, 0) to (r cos(alpha), r sin(alpha)): centre (0, 0), anticlockwise\nfind q = area",
        alpha * r * t,
    ),
    "lips do not overlap, unasked": (
        "segment (b, h - a) to (b, h) to (0, h) to (0, -h) to (b, -h) to (b, a - h)\nfind q = area",
        2 * t * (a + b + h),
    ),
    "an arc of an odd angle": (
        "segment (4a, -3a) to (4a, 3a): centre (0, 0), anticlockwise\nfind q = area",
        10 * a * t * atan(Rational(3, 4)),
    ),
    "slit square": (
        "segment (a, -a) to (a, a) to (-a, a) to (-a, -a) to (a, -a)\nslit at (a, 0)\nfind q = shear centre",
        -9 * a / 4,
    ),
    "crossing walls": ("segment (0, 0) to (3a, 3a)\nsegment (0, 2a) to (2a, 0)\nfind q = shear centre", a),
    "circles that touch": (
        TUBE + "segment (3r, 0) to (3r, 0): centre (2r, 0), clockwise\nfind q = torsion constant",
        4 * pi * r**3 * t,
    ),
    # The tangent makes no cell, so it adds its own lt³/3.
    "a tangent": (
        TUBE + "segment (-r, r) to (r, r)\nfind q = torsion constant",
        2 * pi * r**3 * t + 2 * r * t**3 / 3,
    ),
    # Each corner's cell has area (4 − π)r²/4 and slip (2 + π/2)r/t, and shares πr/(2t) with the circle.
    "a circle within a square": (
        TUBE + "segment (r, r) to (-r, r) to (-r, -r) to (r, -r) to (r, r)\nfind q = torsion constant",
        (8 + 2 * pi) * r**3 * t,
    ),
    "a bridge between cells is open": (
        "segment (a, 0) to (a, a) to (0, a) to (0, 0) to (3a, 0) to (3a, a) to (2a, a) to (2a, 0)\n"
        "find q = torsion constant",
        2 * a**3 * t + a * t**3 / 3,
    ),
    "a triangle does not warp": ("segment (0, 0) to (b, h) to (b, -h) to (0, 0)\nfind q = warping constant", 0),
    "a flat strip": ("segment (0, 0) to (0, h)\nfind q = shear flow at (0, h/2) with Vy = V", 3 * V / (2 * h)),
    "a steep major axis": (
        "segment (0, b) to (0, 0) to (2b, 0)\nfind q = principal angle",
        pi / 2 - atan(Rational(8, 13)) / 2,
    ),
    "an upright major axis": ("section S: rectangle, b = 2a, h = a\nfind q = principal angle", pi / 2),
    "a solid circle": (
        "section S: circle, d = d\nfind q = stress at (d/2, 0) with N = N, My = M",
        4 * N / (pi * d**2) + 32 * M / (pi * d**3),
    ),
    "given values that close a gap": (
        "given a = 2, b = 2, t = 0.1\nsegment (0, 0) to (a, 0) to (a, a) to (0, a) to (0, a - b)\n"
        "find q = torsion constant",
        Rational(4, 5),
    ),
    # A propped cantilever sags 7PL³/(768EI); the angle's I is b³t/3 and b³t/12 about axes at 45°.
    "an indeterminate unsymmetrical beam": (
        ANGLE + "beam A-B-C: spans (L/2, L/2), section S, E = E\nsupport A: fixed\nsupport C: roller\n"
        "load at B: P down\nfind q = total deflection at B",
        7 * P * L**3 / (768 * E * b**3 * t) * sqrt(Rational(9 + 144, 2)),
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_answer(text, expected):
    assert simplify(answers(text)["q"] - expected) == 0


@pytest.mark.parametrize("name", list(CASES)[::2])
def test_working_is_true(name):
    assert untrue(solved(CASES[name][0])) == []


@pytest.mark.parametrize(("ratio", "beta"), [(1, 0.141), (2, 0.229), (3, 0.263), (10, 0.312)])
def test_rectangles_in_torsion_match_the_usual_table(ratio, beta):
    found = answers(f"section S: rectangle, b = a, h = {ratio} a\nfind J = torsion constant")["J"]
    assert float(found / (ratio * a**4)) == pytest.approx(beta, abs=5e-4)


def test_a_rectangle_of_unknown_proportions_gets_an_approximation():
    found = answers("assume b < h\nsection S: rectangle, b = b, h = h\nfind J = torsion constant")["J"]
    assert float(found.subs({b: 1, h: 2})) == pytest.approx(2 * 0.229, abs=1e-3)


def test_sideways_deflection_along_a_beam():
    text = ANGLE + "beam A-B: length L, section S, E = E\nsupport A: fixed\nload at B: P down\n"
    found = answers(text + "find v = deflection on A-B\nfind u = deflection on A-B along z")
    assert simplify(found["u"] / found["v"]) == Rational(-3, 5)
