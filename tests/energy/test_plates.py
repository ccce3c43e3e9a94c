"""Plates against the classical buckling coefficients: N = kπ²D/b²."""

import pytest

from tests.energy.problems import PLATE, confirmed, refusal
from tests.reports import solved, untrue


@pytest.mark.parametrize(
    ("items", "coefficient"),
    [
        ("a = b, Nx = N", "4"),
        ("a = b/2, Nx = N", "25/4"),
        ("a = 3b/2, Nx = N", "(4/3 + 3/4)^2"),
        ("a = 7b, Nx = N", "4"),
        ("a = b, Nx = N, Ny = N", "2"),
        ("a = b, Nx = N, Ny = -N/2", "50/7"),
        ("a = b/3, Nx = 0, Ny = N", "36"),
        ("a = b, Nx = N, Ny = pi^2 D/b^2", "3"),
        ("a = a, Nx = N", "(m b/a + a/(m b))^2"),
    ],
)
def test_critical_load(items, coefficient):
    text = f"plate: {items}, b = b, D = D\nfind N_cr = critical N\ncheck N_cr = ({coefficient}) pi^2 D/b^2"
    assert untrue([confirmed(text)]) == []


def test_given_load_does_not_disturb_the_critical_one():
    confirmed(PLATE + "given a = 1, b = 1, D = 1, N = 500\nfind N_cr = critical N\ncheck N_cr = 4 pi^2")


def test_each_term_of_a_bow_grows_by_its_own_factor():
    # At half the first critical load of a square plate, k = 2 against 4 and 25/4.
    problem = confirmed(
        """
        plate: a = b, b = b, D = D, Nx = 2 pi^2 D/b^2
        imperfection (A sin(pi x/b) + B sin(2 pi x/b)) sin(pi y/b)
        find w = deflection
        check w = (2A sin(pi x/b) + (25B/17) sin(2 pi x/b)) sin(pi y/b)"""
    )
    assert untrue([problem]) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        # The bow's own mode is still stable here, but that with two half-waves is not.
        (PLATE + "given a = 3, b = 2, D = 1, N = 11\nimperfection A sin(pi x/a) sin(pi y/b)\nfind deflection", "1.027"),
        (PLATE.replace("= N", "= -N") + "find critical N", "compresses nothing"),
        (PLATE + "imperfection A x (a - x) y (b - y)\nfind deflection", "half-waves"),
        (PLATE + "find deflection", "imperfection"),
    ],
)
def test_refusals_say_why(text, words):
    assert words in refusal(text)


def test_a_plate_of_known_shape_whose_mode_depends_on_a_fixed_force_has_a_report():
    assert untrue(solved("plate: a = 2b, b = b, D = D, Nx = N, Ny = 2 - N\nfind critical N")) == []
