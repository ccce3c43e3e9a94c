import pytest
from sympy import Rational, cos, sin, sqrt, symbols

from structdsl.algebra.signs import Signs
from structdsl.errors import START, UnknownOrder
from structdsl.model.problem import Assumptions, Given

a, b, L, P = symbols("a b L P", positive=True)
ORDERED = Signs(Assumptions((L - a, a - b)))


@pytest.mark.parametrize(
    ("expression", "sign"),
    [
        (L - b, 1),
        (P * (a - L), -1),
        (L**2 - a * b, 1),
        (sqrt(L**2 + a**2) - b, 1),
        (sin(a) ** 2 + cos(a) ** 2 - 1, 0),
        (2 * a - L, None),
        (sqrt(2) * a - L, None),
        (a + b - Rational(199, 100) * L, None),
        (a * b - Rational(95, 100) * L**2, None),
    ],
)
def test_sign(expression, sign):
    assert ORDERED.sign(expression) == sign


def test_an_unknown_order_offers_the_factor_that_is_in_doubt():
    with pytest.raises(UnknownOrder, match=r"`assume 2\*a < L` or `assume 2\*a > L`"):
        ORDERED.compare(2 * P * a * (L - a), P * L * (L - a), START)


def test_given_values_settle_an_order_but_make_nothing_identically_zero():
    signs = Signs(Assumptions(givens=(Given(a, Rational(3)), Given(L, Rational(6)))))
    assert signs.sign(L - 2 * a) == 0
    assert not signs.is_zero(L - 2 * a)


def test_a_sample_meets_tight_assumptions():
    point = Signs(Assumptions((L - a, a - Rational(99, 100) * L))).sample([])
    assert Rational(99, 100) * point[L] < point[a] < point[L]


def test_a_circle_of_assumptions_is_inconsistent():
    assert not Signs(Assumptions((L - a, a - b, b - L))).is_consistent()
    assert ORDERED.is_consistent()
