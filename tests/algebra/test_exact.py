"""Exact arithmetic against SymPy's own."""

import random

import pytest
from sympy import Matrix, Rational, cos, exp, integrate, log, pi, sin, sqrt, symbols

from structdsl.algebra.calculus import NoAntiderivative, integral
from structdsl.algebra.field import Field
from structdsl.algebra.linear import ONE, Elimination, null_space
from structdsl.algebra.roots import real_roots
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.model.geometry import X
from structdsl.model.problem import Assumptions

a, h, L, P, w, EI = symbols("a h L P w EI", positive=True)
SIGNS = Signs(Assumptions((L - a,)))


@pytest.fixture
def field():
    return Field(SIGNS)


def test_a_zero_in_disguise_is_zero(field):
    assert not field(sqrt(6)) - field(sqrt(2)) * field(sqrt(3))
    assert not field(sqrt(a**2 + h**2)) ** 2 - field(a**2 + h**2)
    assert not field(sin(pi / 9)) - field(cos(7 * pi / 18))
    assert field(sqrt(2)) - field(Rational(14142135623730951, 10**16))


def test_elements_survive_the_arrival_of_more_generators(field):
    early = field(a / (L + h))
    many = symbols("s0:40", positive=True)
    assert (early * field(sum(many))).expression.equals(a * sum(many) / (L + h))


@pytest.mark.parametrize("seed", range(4))
def test_elimination_solves_what_sympy_solves(field, seed):
    rng = random.Random(seed)
    matrix = Matrix(4, 5, lambda i, j: rng.choice([0, 1, a, L - a, sqrt(2)]) + (7 * L if i == j else 0))
    rows = [{key: field(entry) for key, entry in zip((*range(4), ONE), row, strict=True)} for row in matrix.tolist()]
    solution = Elimination(rows).solution()
    found = Matrix([*(solution[key].get(ONE, field.zero).expression for key in range(4)), 1])
    assert all(SIGNS.is_zero(residue) for residue in matrix * found)


def test_a_pivot_that_is_zero_in_disguise_lowers_the_rank(field):
    rows = [{"u": field(sqrt(2)), "v": field.one}, {"u": field(2), "v": field(sqrt(2))}]
    (mode,) = null_space(field, rows, ["u", "v"]).values()
    assert tidy((mode["v"] / mode["u"]).expression) == -sqrt(2)


@pytest.mark.parametrize(
    ("function", "end"),
    [
        (X**2 * (L - X), a),
        (X * sin(X / L) ** 2, pi * L / 2),
        (X**2 * sin(pi * X / L), L),
        (X * exp(-X / L), L),
        (X**2 / (L + 4 * X), L),
        (X / (2 * L - X) ** 3, L / 2),
        (X * sqrt(X), L),
    ],
)
def test_integrals(field, function, end):
    assert SIGNS.is_zero(
        integral(field(function), field.zero, field(end)).expression - integrate(function, (X, 0, end))
    )


def test_an_integral_with_no_closed_form_is_refused(field):
    with pytest.raises(NoAntiderivative):
        integral(field(sin(sin(X))), field.zero, field.one)


@pytest.mark.parametrize(
    ("expression", "written"),
    [
        (1 / (2 + 12 / sqrt(17)), "(-17 + 6*sqrt(17))/38"),
        (P * a * (a**2 - 2 * a * L + L**2) / L**2, "P*a*(L - a)**2/L**2"),
        (P * (a - L) ** 3, "-P*(L - a)**3"),
        (L**3 * (8 * P + 3 * w * L) / (24 * EI), "L**4*w/(8*EI) + L**3*P/(3*EI)"),
        (
            P / (1 + 2 * h**3 / (a**2 + h**2) ** Rational(3, 2)),
            "P*(a**2 + h**2)**(3/2)/(2*h**3 + (a**2 + h**2)**(3/2))",
        ),
        (P / (1 - cos(a) ** 2), "P/sin(a)**2"),
        (sin(a) * cos(h) + cos(a) * sin(h), "sin(a + h)"),
        (log(Rational(3, 4)) + log(2), "-log(2) + log(3)"),
    ],
)
def test_tidy_forms(expression, written):
    assert str(tidy(expression, SIGNS, [P, w])) == written


def test_roots_are_closed_forms_or_numbers_times_symbols():
    assert real_roots(8 * X**2 - 15 * L * X + 6 * L**2, X, SIGNS)[0].equals((15 - sqrt(33)) * L / 16)
    # The roots of t³ − 3t + 1 are 2cos(2π/9), 2cos(4π/9) and 2cos(8π/9).
    found = [float(root / L) for root in real_roots(X**3 - 3 * L**2 * X + L**3, X, SIGNS)]
    assert found == pytest.approx([float(2 * cos(turn * pi / 9)) for turn in (8, 4, 2)], rel=1e-14)
    assert real_roots(X**3 + a**2 * X - L**3, X, SIGNS) is None


def test_a_double_angle_is_expanded_on_an_arc_of_numerical_radius(field):
    product = field(sin(X / 13) * cos(X / 13))
    assert (field(sin(2 * X / 13)) - 2 * product).is_plainly_zero
