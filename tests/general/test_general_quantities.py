import pytest
from sympy import Abs, Piecewise, Rational, S, cos, exp, oo, pi, sin, sqrt, symbols, tan

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.crosscheck.general import GeneralCheck
from structdsl.errors import START, InputError, UnknownOrder
from structdsl.general.formula import formula
from structdsl.general.limit import limit
from structdsl.general.optimum import optimum
from structdsl.general.root import root
from structdsl.model.geometry import X as x
from structdsl.model.problem import Assumptions, Given
from structdsl.model.queries import Formula, Limit, Optimum, Root
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import NUMBER

P, Q, w, L, a, b, k, t, EI = symbols("P Q w L a b k t EI", positive=True)
SOLVERS = {Formula: formula, Root: root, Optimum: optimum, Limit: limit}
UNDER_POINT_LOAD = Piecewise((P * (L - a) * x / L, x <= a), (P * a * (L - x) / L, True))
PROPPED = -w * L**2 / 8 + 5 * w * L * x / 8 - w * x**2 / 2


def equation(left, right, unknown):
    return Root(S(left), S(right), unknown, NUMBER)


def greatest(expression, variable):
    return Optimum(expression, variable, True, NUMBER, NUMBER)


def least(expression, variable):
    return Optimum(expression, variable, False, NUMBER, NUMBER)


def tending(expression, variable, target):
    return Limit(expression, variable, S(target), NUMBER)


def answers(query, positive=(), givens=()):
    result = SOLVERS[type(query)](query, Signs(Assumptions(positive, givens)), START)
    return [value.expression for value in result.values]


def verdicts(query, claimed, positive=()):
    point = floats(Signs(Assumptions(positive)).sample(symbols_in(query)))
    return [
        verdict and verdict.agrees for verdict in GeneralCheck(point, positive).compare(query, list(map(S, claimed)))
    ]


RIGHT = [
    (Formula((L**2 - a**2) / (L - a), NUMBER), (), [L + a]),
    (Formula(Abs(P * (a - L)), NUMBER), (L - a,), [P * (L - a)]),
    (equation(3 * w * L / 8, P, w), (), [8 * P / (3 * L)]),
    (equation(P + Q, 0, P), (), [-Q]),
    (equation(pi**2 * EI / L**2, P, L), (), [pi * sqrt(EI / P)]),
    (equation(PROPPED, 0, x), (L - x,), [L / 4]),
    (equation(a * (a - 2 * L) * (2 * a - L), 0, a), (L - a,), [L / 2]),
    (equation(tan(t), -1, t), (), [3 * pi / 4]),
    (equation(sin(k * L), 0, k), (), [pi / L]),
    (equation(cos(t), 1, t), (), [2 * pi]),
    (equation(sqrt(a**2 + b**2), 2 * b, a), (), [sqrt(3) * b]),
    (equation(Abs(a - 3 * L), L, a), (), [2 * L]),
    (equation(UNDER_POINT_LOAD, P * a * (L - a) / (2 * L), x), (L - x, L - a), [a / 2]),
    (greatest(P * a * (L - a) / L, a), (L - a,), [P * L / 4, L / 2]),
    (greatest(PROPPED, x), (L - x,), [9 * w * L**2 / 128, 5 * L / 8]),
    (least(PROPPED, x), (L - x,), [-w * L**2 / 8, 0]),
    (greatest(Abs(PROPPED), x), (L - x,), [w * L**2 / 8, 0]),
    (greatest(UNDER_POINT_LOAD, x), (L - x, L - a), [P * a * (L - a) / L, a]),
    (greatest(P * a**2, a), (L - a,), [P * L**2, L]),
    (least(EI / L**2 + k * L**2, L), (), [2 * sqrt(EI * k), (EI / k) ** Rational(1, 4)]),
    (greatest(sin(t) + cos(t), t), (), [sqrt(2), pi / 4]),
    (greatest(t * exp(-t), t), (), [exp(-1), 1]),
    (greatest(a * sqrt(L**2 - a**2), a), (), [L**2 / 2, L / sqrt(2)]),
    (least(1 / sin(t) + 1 / cos(t), t), (pi / 2 - t,), [2 * sqrt(2), pi / 4]),
    (tending(3 * w * k * L**4 / (8 * (k * L**3 + 3 * EI)), k, oo), (), [3 * w * L / 8]),
    (tending(sin(k * L) / k, k, 0), (), [L]),
    (tending((L**2 - a**2) / Abs(L - a), a, L), (L - a,), [2 * L]),
    (tending(P * a / (a + b), a, 0), (), [0]),
]


@pytest.mark.parametrize(("query", "positive", "expected"), RIGHT)
def test_answers_are_right_and_the_cross_check_agrees(query, positive, expected):
    found = answers(query, positive)
    assert [(ours - theirs).simplify() for ours, theirs in zip(found, expected, strict=True)] == [0] * len(found)
    assert all(verdicts(query, found, positive))


@pytest.mark.parametrize(("query", "positive", "expected"), RIGHT)
def test_the_cross_check_refuses_a_slightly_wrong_answer(query, positive, expected):
    wrong = [expected[0] * Rational(10001, 10000) or Rational(1, 1000), *expected[1:]]
    assert verdicts(query, wrong, positive)[0] is False


def test_the_cross_check_refuses_a_later_root_and_a_local_maximum():
    assert verdicts(equation(PROPPED, 0, x), [L], (L - x,)) == [False]
    assert verdicts(greatest(Abs(PROPPED), x), [9 * w * L**2 / 128, 5 * L / 8], (L - x,)) == [False, False]


def test_a_root_with_no_closed_form_is_a_number_times_its_symbols():
    angle = L * sqrt(P / EI)
    (load,) = answers(equation(tan(angle), angle, P))
    assert float(load * L**2 / EI) == pytest.approx(4.493409457909064**2, rel=1e-13)


def test_given_values_are_put_in_only_where_there_is_no_formula():
    query = equation(cos(t), k * t, t)
    with pytest.raises(InputError, match="given k"):
        answers(query)
    assert float(answers(query, givens=(Given(k, S.One),))[0]) == pytest.approx(0.7390851332151607, rel=1e-13)


def test_an_infinite_limit_has_its_sign():
    assert answers(tending((a - L) / k, k, 0), (L - a,)) == [-oo]


def test_roots_in_an_unknown_order_are_not_guessed():
    with pytest.raises(UnknownOrder):
        answers(equation((t - a) * (t - b), 0, t))


@pytest.mark.parametrize(
    ("query", "positive", "message"),
    [
        (Formula(sqrt(-P), NUMBER), (), "no real value"),
        (Formula(P / S.Zero, NUMBER), (), "divides by zero"),
        (equation(a**2, -(L**2), a), (), "no real a"),
        (equation(a, 2 * L, a), (L - a,), "within its range"),
        (equation(P, Q, a), (), "does not depend on a"),
        (equation(a * (L + b), a * L + a * b, a), (), "holds for every a"),
        (equation((a + L) * (a + 2 * L), 0, a), (), "none is positive"),
        (greatest(P * a, a), (), "rises without limit"),
        (greatest(1 / (2 * a - L) ** 2, a), (L - a,), "rises without limit"),
        (least(P / a, a), (), "never reaches"),
        (tending(sin(t), t, oo), (), "swings"),
        (tending(1 / (a - L), a, L), (), "two sides"),
        (tending(P * a, a, oo), (L - a,), "outside its range"),
    ],
)
def test_refusals(query, positive, message):
    with pytest.raises(InputError, match=message):
        answers(query, positive)
