"""`solve`, `limit` and `maximum` on a load that is known only by its equation."""

import pytest
from mpmath import findroot, sqrt, tan
from sympy import pi

from structdsl.errors import InputError
from tests.stability.problems import EI, L, answers, c, coefficient, column

ASK = "find P_cr = critical P\n"
SPRUNG = column("pinned", "", "spring at A: kr = c") + ASK
TWO_SPANS = column("pinned", "pinned", "support B: pinned", spans="spans (a, L - a)", nodes="A-B-C") + ASK


def test_limits_are_closed_forms_where_they_can_be():
    found = answers(SPRUNG + "find F = limit of P_cr as c -> infinity\nfind G = limit of P_cr as EI -> infinity")
    assert found["F"].exact == pi**2 * EI / (4 * L**2)
    assert found["G"].exact == c / L


def test_a_load_that_tends_to_zero_keeps_its_leading_term():
    assert answers(SPRUNG + "find F = limit of P_cr/c as c -> 0")["F"].exact == 1 / L


def test_a_limit_in_which_the_leading_term_cancels_is_refused():
    with pytest.raises(InputError, match="could not be found"):
        answers(SPRUNG + "find F = limit of (P_cr - c/L) EI as EI -> infinity")


def test_two_supports_that_meet_are_a_built_in_end():
    found = answers(TWO_SPANS + "find F = limit of P_cr as a -> L")["F"]
    assert coefficient(found) == pytest.approx(float(findroot(lambda u: tan(u) - u, 4.49) ** 2))


def test_the_best_place_for_a_support_is_the_middle():
    found = answers(TWO_SPANS + "find F, a_0 = maximum of P_cr over a")
    assert (found["F"].exact, found["a_0"].exact) == (4 * pi**2 * EI / L**2, L / 2)


def test_solving_puts_the_load_into_its_equation():
    """u tan u = cL/EI at u = π/4."""
    assert answers(SPRUNG + "find c_0 = solve P_cr = pi^2 EI/(16 L^2) for c")["c_0"].exact == pi * EI / (4 * L)


def test_solving_for_a_length_is_numerical():
    found = answers(SPRUNG + "find L_0 = solve P_cr = 2 for L", c=2, EI=1)["L_0"]
    assert found.value == pytest.approx(float(findroot(lambda x: sqrt(2) * tan(sqrt(2) * x) - 2, 0.7)), rel=1e-11)


def test_a_load_that_is_never_reached_is_an_error():
    with pytest.raises(InputError, match="satisfies this equation"):
        answers(SPRUNG + "find c_0 = solve P_cr = 3EI/L^2 for c")
