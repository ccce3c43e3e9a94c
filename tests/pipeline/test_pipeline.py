import json
from dataclasses import replace

import pytest
from sympy import Rational, pi, symbols

import structdsl
from structdsl.model.queries import Action
from structdsl.pipeline.tables.statics import QUANTITIES
from tests.pipeline.problems import PROPPED, SIMPLE, WITH_UNITS

w, P, Q, L, a, b, x = symbols("w P Q L a b x", positive=True)
TWO_LOADS = SIMPLE + "load on A-B at b: Q down\n"


def exact(text, **options):
    return {key: answer.exact for key, answer in structdsl.solve(text, **options).answers.items()}


def equal(first, second):
    return (first - second).simplify() == 0


def test_earlier_answers_are_used_by_name():
    found = exact(PROPPED + "find M = moment on A-B\nfind x_0 = solve M = 0 for x\nfind V = shear on A-B at x_0")
    assert (found["x_0"], found["V"]) == (L / 4, 3 * w * L / 8)


def test_x_keeps_to_its_chain_through_a_formula():
    found = exact(PROPPED + "find M = moment on A-B\nfind H = -M\nfind top, place = maximum of H over x")
    assert (found["top"], found["place"]) == (w * L**2 / 8, 0)


def test_a_given_on_the_variable_is_set_aside():
    text = SIMPLE + "given L = 4, a = 1, P = 10\nfind M = moment on A-B at a\nfind top, place = maximum of M over a"
    answers = structdsl.solve(text).answers
    assert [answers[name].value for name in ("M", "top", "place")] == [7.5, 10, 2]


def test_a_formula_that_holds_only_near_the_given_value_is_not_varied():
    text = SIMPLE + "given L = 4, a = 1, P = 10\nfind M = moment on A-B at L/2\nfind top = maximum of M over a"
    with pytest.raises(structdsl.InputError, match="holds near the given a"):
        structdsl.solve(text)


def test_nor_is_an_optimum_that_the_given_value_chose():
    text = "given P = 1, Q = 3\nassume a < 1\nfind top = maximum of P a + Q (1 - a) over a\n"
    with pytest.raises(structdsl.InputError, match="holds near the given Q"):
        structdsl.solve(text + "find solve top = P/2 for Q")
    assert exact(text + "find Q_0 = solve top = 2P for Q")["Q_0"] == 2 * P


def test_values_are_put_in_where_only_they_make_two_places_one():
    text = "given L = 4, a = 4, P = 3\nbeam A-B: length L\nsupport A: fixed\nload on A-B at a: P down\n"
    assert structdsl.solve(text + "find M = moment at A").answers["M"].value == -12


def test_no_answer_hides_another():
    keys = list(exact(PROPPED + "find reaction at B\nfind reaction at B\nfind top = max moment"))
    assert keys == ["reaction at B", "reaction at B (line 6)", "top", "position of max moment on A-B"]


def test_too_many_names():
    with pytest.raises(structdsl.InputError, match="<text>:5:"):
        structdsl.solve(PROPPED + "find R, S = reaction at B")


def test_an_order_that_does_not_matter_is_not_asked_for():
    solution = structdsl.solve(TWO_LOADS + "find R = reaction at B\nfind t = rotation at A")
    assert equal(solution.answers["R"].exact, (P * a + Q * b) / L)
    assert solution.answers["t"].verified


@pytest.mark.parametrize("quantity", ["moment on A-B at a", "moment on A-B"])
def test_an_order_that_matters_is_asked_for(quantity):
    with pytest.raises(structdsl.InputError, match="assume"):
        structdsl.solve(TWO_LOADS + f"find M = {quantity}")


def test_exact_answers_are_in_si_units():
    answers = structdsl.solve(WITH_UNITS + "find t = rotation at B\nfind M = moment at A").answers
    stiffness = 210 * 10**9 * Rational(8500, 10**8)
    assert equal(answers["t"].exact, w * L**3 / (48 * stiffness))
    assert (answers["M"].exact, answers["M"].value) == (-w * L**2 / 8, -54000)


def test_a_function_of_x_is_in_si_units():
    text = "units kN, mm\nbeam A-B: length 4000\nsupport A: pinned\nsupport B: roller\nload on A-B at 1000: 8 down\n"
    moment = structdsl.solve(text + "find M = moment on A-B").answers["M"]
    assert [moment.exact.subs(x, at) for at in (Rational(1, 2), 3)] == [3000, 2000]
    assert moment.value is None


def test_a_matrix_is_one_line_of_json():
    solution = structdsl.solve(PROPPED + "redundant reaction at B\nfind F = flexibility matrix")
    entry = json.loads(solution.to_json())["problems"][0]["answers"]["F"]
    assert (entry["exact"], entry["value"]) == ("Matrix([[L**3/(3*EI)]])", None)


def test_a_problem_needs_no_structure():
    assert exact("find t_0 = solve tan(t) = 1 for t") == {"t_0": pi / 4}


@pytest.mark.parametrize(
    ("problem", "line", "cause"),
    [
        (PROPPED, "M_A = -w L^2/8", None),
        (PROPPED, "M_A = R L - w L^2/2", None),
        (PROPPED, "M_A = -0.125 w L^2", None),
        (PROPPED, "M = w (L - x) (4x - L)/8", None),
        (PROPPED, "M_A = w L^2/8", "signs are opposite"),
        (PROPPED, "M_A = -w L^2/12", "2/3 times"),
        (PROPPED, "M = w x (L - x)/2", "the check fails"),
        (WITH_UNITS, "M_A = -54 kN m", None),
        (WITH_UNITS, "M_A = -54.2 kN m", "rounded"),
        (WITH_UNITS, "M_A = -54 N m", "units"),
        (PROPPED + "given L = 6, w = 12\n", "M_A = -54", None),
        (PROPPED + "given L = 6, w = 12\n", "M_A = -w L^3/48", "not as formulas"),
    ],
)
def test_checks(problem, line, cause):
    finds = "find R = reaction at B\nfind M_A = moment at A\nfind M = moment on A-B\n"
    solution = structdsl.solve(f"{problem}{finds}check {line}")
    assert [check.holds for check in solution.checks] == [cause is None]
    assert [cause in failure for failure in solution.failures] == [True] * (cause is not None)


def test_a_check_of_a_function_looks_at_every_piece():
    finds = "find M = moment on A-B\ncheck M = "
    assert not structdsl.solve(SIMPLE + finds + "P (L - a) x/L").checks[0].holds
    assert structdsl.solve(SIMPLE + finds + "P (L - a) x/L - P (x - a + abs(x - a))/2").checks[0].holds


def test_a_crash_in_a_solver_is_located_at_its_find(monkeypatch):
    monkeypatch.setitem(QUANTITIES, Action, replace(QUANTITIES[Action], solve=lambda *_: [][0]))
    with pytest.raises(structdsl.SolverError, match=r"<text>:5:\d+: error: .*IndexError"):
        structdsl.solve(PROPPED + "find moment at A")
