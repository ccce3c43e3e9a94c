"""A section is solved without an `assume` line wherever a reader would not need one."""

import pytest
from sympy import Abs, cos, pi, sin, symbols

from structdsl.algebra.signs import Signs
from tests.reports import solved, untrue
from tests.sections.drawing import answers

alpha, b, d, h, r, s, t, theta, V = symbols("alpha b d h r s t theta V", positive=True)

CHANNEL = "segment (b, h/2) to (0, h/2) to (0, -h/2) to (b, -h/2)\n"
SPLAYED = "segment (d cos(alpha), h + d sin(alpha)) to (0, h) to (0, -h) to (d cos(alpha), -h - d sin(alpha))\n"
is_zero = Signs().is_zero


@pytest.mark.parametrize(("width", "depth", "angle"), [(1, 2, 0), (2, 1, pi / 2)])
def test_either_axis_may_be_the_major_one(width, depth, angle):
    asked = "find I_1, I_2 = principal moments\nfind phi = principal angle\nfind J = torsion constant"
    found = answers("section S: rectangle, b = b, h = h\n" + asked)
    at = {key: value.subs({b: width, h: depth}) for key, value in found.items()}
    assert (at["I_1"] * 12, at["I_2"] * 12, at["phi"]) == (8, 2, angle)
    assert float(at["J"]) == pytest.approx(0.229 * 2, rel=2e-3)  # Timoshenko and Goodier's table


@pytest.mark.parametrize("section", [CHANNEL, "segment (0, h) to (0, 0) to (b, 0)\n"])
def test_the_working_of_principal_axes_holds_for_any_proportions(section):
    assert untrue(solved(section + "find principal moments\nfind principal angle\ndraw mohr circle")) == []


def test_the_radius_of_mohrs_circle_keeps_its_two_squares():
    found = answers("segment (-b, h/2) to (0, h/2) to (0, -h/2) to (b, -h/2)\nfind I_1 = principal moments")
    assert "sqrt(144*b**4*h**2 + (-8*b**3 + 6*b*h**2 + h**3)**2)" in str(found["I_1"])


def test_a_sloping_wall_is_taken_as_drawn():
    # Each flange carries the force ∫Q ds/I, whose arm about the middle of the web is h cos α.
    second = 2 * h**3 / 3 + 2 * (h**2 * d + h * d**2 * sin(alpha) + d**3 * sin(alpha) ** 2 / 3)
    force = (h * d**2 / 2 + d**3 * sin(alpha) / 3) / second
    assert is_zero(answers(SPLAYED + "find x_s = shear centre")["x_s"] + 2 * force * h * cos(alpha))


def test_the_length_of_a_sloping_wall_has_no_bars():
    area = answers("segment (0, 0) to (h/tan(alpha), h)\nfind A = area")["A"]
    assert not area.has(Abs)
    assert is_zero(area - h * t / sin(alpha))


def test_a_point_is_taken_to_lie_on_the_section():
    flange = answers(CHANNEL + "find q = shear flow at (s, h/2) with Vy = V")
    assert is_zero(flange["q"] + 6 * V * (b - s) / (h * (h + 6 * b)))
    semicircle = "segment (0, -r) to (0, r): centre (0, 0), anticlockwise\n"
    arc = answers(semicircle + "find q = shear flow at (r cos(theta), r sin(theta)) with Vy = V")
    assert is_zero(arc["q"] - 2 * V * cos(theta) / (pi * r))


def test_a_flat_runs_on_round_its_corner():
    corner = "segment (b, 0) to (r, 0)\nsegment (r, 0) to (0, r): centre (r, r), clockwise\nsegment (0, r) to (0, h)\n"
    assert is_zero(answers(corner + "find A = area")["A"] - (b + h - 2 * r + pi * r / 2) * t)
