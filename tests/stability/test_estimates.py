"""Energy estimates against integrals done by hand."""

import pytest
from mpmath import quad, sin
from sympy import Rational, Symbol, pi, simplify, sqrt

from structdsl.errors import InputError
from tests.stability.problems import EI, L, a, answers, b, c, coefficient, column, critical, k

PINNED, PROPPED, FLAGPOLE = column("pinned", "pinned"), column("fixed", "pinned"), column("fixed", "")
BEDDED = column("pinned", "pinned", "foundation on A-B: k")


@pytest.mark.parametrize(
    ("text", "how", "expected"),
    [
        (PINNED, "rayleigh with x (L - x)", 12 * EI / L**2),
        (PINNED, "timoshenko with x (L - x)", 10 * EI / L**2),
        (PINNED, "rayleigh with polynomial 4", Rational(168, 17) * EI / L**2),
        (PROPPED, "rayleigh with x^2 (L - x), x^3 (L - x)", (64 - 8 * sqrt(29)) * EI / L**2),
        (FLAGPOLE + "spring at B: kx = k", "rayleigh with x^2", 3 * EI / L**2 + 3 * k * L / 4),
        (column("pinned", "", "spring at A: kr = c"), "rayleigh with x", c / L),
        (BEDDED, "timoshenko with sin(pi x/L)", pi**2 * EI / L**2 + k * L**2 / pi**2),
        (
            column("fixed", "", "member B-C: EI = 2EI", spans="spans (a, b)", nodes="A-B-C"),
            "rayleigh with x^2",
            3 * EI * (a + 2 * b) / (a + b) ** 3,
        ),
    ],
)
def test_estimate(text, how, expected):
    assert simplify(critical(text, f"by {how}").exact - expected) == 0


def test_the_moment_of_a_propped_column_gives_the_closer_bound():
    from_moment = coefficient(critical(PROPPED, "by timoshenko with x^2 (L - x)"))
    assert 20.19 < from_moment < 30


def test_an_integral_with_no_closed_form_is_found_numerically():
    flexibility = quad(lambda x: sin(float(pi) * x) ** 2 / (1 + x), [0, 1])
    text = column("pinned", "pinned", spans="length L, EI = EI (1 + x/L)")
    found = coefficient(critical(text, "by timoshenko with sin(pi x/L)"))
    assert found == pytest.approx(float(pi**2 / 2 / flexibility), rel=1e-12)


def test_the_best_number_of_waves_is_whole():
    text = BEDDED + "find P_n = critical P by rayleigh with sine series\nfind P_m, n_0 = minimum of P_n over n"
    found = answers(text, k=1000, L=1, EI=1)
    n = Symbol("n", positive=True, integer=True)
    assert simplify(found["P_n"].exact - (n * pi / L) ** 2 * EI - k * (L / (n * pi)) ** 2) == 0
    assert found["n_0"].value == 2


@pytest.mark.parametrize(
    ("text", "how", "says"),
    [
        (PROPPED, "x (L - x)", "slope is not zero at A"),
        (PINNED, "x^2", "deflection is not zero at B"),
        (PROPPED, "sine series", "slope"),
        (PROPPED, "polynomial 3", "no polynomial of degree 3"),
        (PINNED, "x (L - x), 2x (L - x)", "not independent"),
    ],
)
def test_an_unfit_shape_is_an_error(text, how, says):
    with pytest.raises(InputError, match=says):
        critical(text, f"by rayleigh with {how}")
