"""Beam-columns against the classical closed forms, and random structures against the finite elements."""

import random
from math import cos, cosh, pi, sin, sinh, sqrt, tan

import pytest
from pytest import approx
from sympy import Rational

from structdsl.crosscheck.strength.second_order import SecondOrderCheck
from tests.reports import solved
from tests.strength.answers import answers, refusal

SIMPLE = "beam A-B: length L\nsupport A: pinned\nsupport B: roller\n"
STRUT = SIMPLE + "load at B: P left\n"
AT = {"L": 2, "P": 3, "EI": 5, "w": 7, "W": 11}
ALPHA = sqrt(3 / 5)


def test_point_load_anywhere_as_a_function():
    text = STRUT + "load on A-B at a: W down\nfind v = deflection on A-B by second order"
    for x, near, far in ((0.3, 0.3, 1.5), (1.2, 0.8, 0.5)):
        expected = 11 / 3 * (sin(ALPHA * near) * sin(ALPHA * far) / (ALPHA * sin(2 * ALPHA)) - near * far / 2)
        assert answers(text, a=0.5, x=x, **AT)["v"] == approx(expected)


def test_fixed_end_moment():
    text = "beam A-B: length L\nsupport A: fixed\nsupport B: holds (uy, rz)\nload at B: P left\nload on A-B: w down\n"
    found = answers(text + "find M = moment at A by second order", working=True, **AT)
    assert found["M"] == approx(-7 * 4 / 12 * 3 * (tan(ALPHA) - ALPHA) / (ALPHA**2 * tan(ALPHA)))


def test_formula_has_the_form_of_a_textbook():
    (problem,) = solved(STRUT + "load on A-B: w down\nfind moment on A-B at L/2 by second order")
    assert str(problem.outcome.answers[0].value.expression) == "EI*w*(sec(L*sqrt(P/EI)/2) - 1)/P"


def test_light_load_tends_to_first_order():
    text = STRUT + "load on A-B: w down\nfind t = rotation at B by second order\nfind t_0 = limit of t as P -> 0"
    assert answers(text, **AT)["t_0"] == approx(7 * 8 / (24 * 5))


def test_rigid_column_that_leans():
    text = "column A-B: length L, rigid\nsupport A: pinned\nspring at A: kr = c\nimperfection on A-B: -e x/L\n"
    found = answers(text + "load at B: P down\nfind d = deflection at B right by second order", c=10, e=0.1, **AT)
    assert found["d"] == approx(0.1 / (1 - 6 / 10))


def test_a_straight_rigid_column_does_not_lean():
    text = "column A-B: length L, rigid\nsupport A: pinned\nspring at A: kr = c\nspring at B: kx = k\n"
    assert answers(text + "load at B: P down\nfind t = rotation at B by second order")["t"] == 0


def test_free_beam_on_a_foundation():
    text = "beam A-B: length L\nfoundation on A-B: k\nload at A: W down\nfind d = deflection at A by second order"
    beta = (9 / 20) ** 0.25
    u = 2 * beta
    expected = 2 * 11 * beta / 9 * (sinh(u) * cosh(u) - sin(u) * cos(u)) / (sinh(u) ** 2 - sin(u) ** 2)
    assert answers(text, k=9, **AT)["d"] == approx(expected)


@pytest.mark.parametrize("thrust", [-30, -2, 2, 12])
def test_sine_load_on_a_foundation_in_each_regime(thrust):
    text = "beam A-B: length 1, EI = 1\nsupport A: pinned\nsupport B: roller\nfoundation on A-B: 30\n"
    text += f"load on A-B: sin(pi x) down\nload at B: {abs(thrust)} {'left' if thrust > 0 else 'right'}\n"
    found = answers(text + "find d = deflection on A-B at 1/2 by second order")
    assert found["d"] == approx(1 / (pi**4 - thrust * pi**2 + 30))


def test_taut_beam_keeps_its_digits():
    text = "beam A-B: length 10, EI = 1\nsupport A: fixed\nsupport B: holds (uy, rz)\nload on A-B: 1 down\n"
    found = answers(text + "load at B: 100 right\nfind M = max moment by second order")
    assert found["M"] == approx(-0.49, rel=1e-12)


def test_column_propping_a_leaning_one():
    """The leaning column pushes on the other with P·Δ/L."""
    text = "node A (0, 0), B (0, 4), C (3, 4), D (3, 0)\nmember A-B: EI = 800\nbar B-C, C-D: rigid\n"
    text += "support A: fixed\nsupport D: pinned\nload at B: 32 down, 1 right\nload at C: 20 down\n"
    flexibility = (tan(0.8) / 0.2 - 4) / 32
    found = answers(text + "find d = deflection at B right by second order", working=True)
    assert found["d"] == approx(flexibility / (1 - flexibility * 5))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (STRUT + "given P = 10, L = 1, EI = 1\nfind max moment by second order", "0.987 times these loads"),
        (SIMPLE + "load at B: pi^2 EI/L^2 left\nfind max moment by second order", "at or above the critical"),
        (STRUT + "load at B: M clockwise\nfind max moment by second order", "cannot be written as one formula"),
        (STRUT + "load on A-B: q left\nfind moment at A by second order", "axial force varies"),
        (STRUT + "member A-B: EI = EI (1 + x/L)\nfind moment at A by second order", "only for one EI"),
        (STRUT + "load on A-B: w sqrt(x/L) down\nfind moment at A by second order", "no closed solution"),
        (STRUT + "load on A-B at L/2: M clockwise\nfind moment on A-B at L/2 by second order", "2 values"),
        (STRUT + "find deflection at B right by second order", "not that along it"),
        (
            "node A (0, 0), B (0, 1), C (1, 1)\nmember A-B-C\nsupport A: fixed\nload at C: P down\n"
            "find moment at A by second order",
            "given EI = …, P = …",
        ),
        (
            "beam A-B-C: spans (L, L)\nsupport A: pinned\nsupport C: roller\nimperfection on A-B: e x/L\n"
            "load at C: P left\nfind moment at B by second order",
            "has a step at B",
        ),
    ],
)
def test_refusals(text, words):
    assert words in refusal(text)


def test_cross_check_refuses_the_first_order_moment():
    (problem,) = solved(
        SIMPLE.replace("L", "2, EI = 1")
        + "load at B: 1 left\nload on A-B: 1 down\nfind moment on A-B at 1 by second order"
    )
    outcome = problem.outcome
    point = {symbol: float(value) for symbol, value in outcome.problem.assumptions.values.items()}
    check = SecondOrderCheck(outcome.problem.structure, point)
    (verdict,) = check.compare(outcome.problem.finds[0].query.quantity, [Rational(1, 2)])
    assert not verdict.agrees
    assert verdict.numerical == approx(1 / cos(1) - 1)


def random_structure(seed):
    """A continuous beam or a gable frame, with whatever can act on it."""
    chance = random.Random(seed)
    pick, size = chance.choice, lambda: chance.randint(1, 9)
    if seed % 2:
        lines = [f"node A (0, 0), B ({size() + 2}, 0), C (13, 0), D ({size() + 14}, 0)", "support B: roller"]
        lines += [pick(["support D: roller", "spring at D: ky = 300", "support D: holds (uy, rz)"])]
        lines += [f"load at D: {size() * 3} {pick(['left', 'right'])}", f"load at C: {size()} left"]
        lines += [pick(["", f"foundation on B-C: {size() * 20}"])]
    else:
        lines = [f"node A (0, 0), B ({pick([0, 3])}, 4), C (7, {pick([4, 7])}), D (7, 0)"]
        lines += [f"support D: {pick(['fixed', 'pinned'])}", f"load at B: {size() * 10} down, {size()} right"]
    for member in ("A-B", pick(["B-C", "C-B"]), "C-D"):
        lines += [f"member {member}: EI = {size() * 1000}" + pick(["", f", EA = {size() * 10000}"])]
    extras = [
        f"load on A-B from 1 to 2: {size()} to {size()} down",
        f"load on B-C at 1: {size()} down, {size()} clockwise, {size()} left",
        f"load on C-D: {size()} normal",
        pick(["hinge C on C-D", "hinge B: kr = 900"]),
        "spring at C: kr = 500",
        f"settle at A: 0.0{size()} down, 0.001 clockwise",
        "heat on B-C: alpha = 1e-5, dT = 20, gradient = 40",
        "imperfection on C-D: x^2/900",
    ]
    questions = [
        "max moment",
        "deflection on B-C at 1.5",
        "rotation on C-D",
        "reaction at A anticlockwise",
        "reaction at A right",
        "reaction at D",
    ]
    return "\n".join(
        [
            *lines,
            "support A: fixed",
            "load at C: 3 down",
            *chance.sample(extras, 4),
            *(f"find {q} by second order" for q in questions),
        ]
    )


@pytest.mark.parametrize("seed", range(6))
def test_random_structures_agree_with_finite_elements(seed):
    (problem,) = solved(random_structure(seed))
    assert all(answer.comparison.agrees for answer in problem.outcome.answers)
