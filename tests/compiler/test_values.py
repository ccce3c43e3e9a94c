"""Expressions, units, givens and settings."""

import pytest
from sympy import Rational, Symbol, cos, pi, sqrt

from structdsl.compiler.problems import Settings, compile_problems
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.problem import Method, Role
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import ANGLE, FORCE, LENGTH, NUMBER
from structdsl.syntax.source import source_from_text
from tests.compiler.models import CANTILEVER, EA, EI, E, I, L, P, a, alpha, b, compiled, query, w


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.6", Rational(8, 5)),
        ("2.1e5 + 1e-1", Rational(2100001, 10)),
        ("w L^2/8", w * L**2 / 8),
        ("-L^2", -(L**2)),
        ("2^3^2", 512),
        ("L**-1 a", a / L),
        ("a -b", a - b),
        ("a/b/L * w", a * w / (b * L)),
        ("x^2 (L - x)", X**2 * (L - X)),
        ("2L sec(α)", 2 * L / cos(alpha)),
        ("−√2 × π·L⁴ ÷ a⁻²", -sqrt(2) * pi * L**4 * a**2),
        ("30°", pi / 6),
        ("E I", E * I),
        ("θ₁ - theta_1", 0),
    ],
)
def test_expressions(text, value):
    assert query(f"symbol a, b, w, L, alpha, E, I, θ_1; find {text}").expression == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("250 mm", Rational(1, 4)),
        ("10kN/m", 10),
        ("5 kNm + 5 kN m + 5 kN·m + 5 kN-m + 5000 N*m", 25),
        ("1868 cm^4 + 1868 cm⁴ + 1868 cm4", 3 * Rational(1868, 10**8)),
        ("210 GPa - 210×10³ N/mm²", 0),
        ("1 ft - 12 in", 0),
        ("1 ksi - 1000 lbf/in^2", 0),
        ("1 kip", Rational("4.4482216152605")),
        ("1.2e-5/degC * 10 °C", Rational(12, 10**5)),
        ("20 kN/4 m", 5),
        ("3 m + 2", 5),
    ],
)
def test_values_are_in_the_working_units(text, value):
    assert query(f"units kN, m; find {text}").expression == value


def test_the_working_units_are_those_of_the_loads_and_lengths():
    problem = compiled("beam A-B: length 4000 mm, E = 210 GPa, I = 8500 cm^4; load at B: 500 N down; find reactions")
    assert (problem.units.force.name, problem.units.length.name) == ("N", "mm")
    assert problem.assumptions.values == {E: 210000, I: 85000000}
    assert compiled(f"{CANTILEVER}; load at B: P at 30 deg").units is None


def test_every_symbol_gets_a_dimension():
    problem = compiled("given n = 2, L = 3 m; beam A-B: length n L; load on A-B at a: P at alpha; load on A-B: w down")
    assert problem.dimensions == {
        **{Symbol("n", positive=True): NUMBER, L: LENGTH, a: LENGTH, P: FORCE, alpha: ANGLE},
        **{X: LENGTH, w: FORCE / LENGTH, EI: FORCE * LENGTH**2},
    }


def test_bare_numbers_beside_x_take_the_units_line():
    (load,) = compiled("units kN, m; beam A-B: length 6; load on A-B: 2 + 3x down").structure.loads
    assert load.magnitude == 2 + 3 * X


def test_givens_stay_as_symbols_unless_they_are_not_positive_numbers():
    problem = compiled(f"given L = 2a, a = 3, P = -5, w = 2b; {CANTILEVER}; load at B: P down, w right")
    assert problem.assumptions.values == {a: 3, L: 6}
    assert problem.definitions == ((P, -5), (w, 2 * b))
    assert symbols_in(problem.structure) == {L, b, EI}


@pytest.mark.parametrize(
    ("text", "stiffnesses", "values"),
    [
        ("beam A-B-C: spans (2, 2), EI = 3000", [EI, EI], {EI: 3000}),
        ("beam A-B-C: spans (2, 2), EI = 3000; member B-C: EI = 2000", [3000, 2000], {}),
        ("beam A-B: length 2, EI = 1", [1], {}),
        ("beam A-B: length 2, EI = 5; support A: fixed; settle at A: 1 down", [5], {}),
        ("beam A-B-C: spans (2, 2), E = 7, I = 3", [E * I, E * I], {E: 7, I: 3}),
        ("beam A-B-C: spans (2, 2), EI = 3001; member B-C: EI = 2000", [3001, 2000], {}),
        ("beam A-B: length 2, EI = 5; spring at B: ky = 1", [5], {}),
        ("beam A-B: length 2, EI = 5, EA = 10", [5], {}),
        ("node A (0, 0), B (1, 0); bar A-B: EA = 5", [EA], {EA: 5}),
        ("symbol EI; beam A-B: length 2, EI = 5", [Symbol("EI_0", positive=True)], {Symbol("EI_0", positive=True): 5}),
    ],
)
def test_numerical_stiffnesses_get_a_common_symbol(text, stiffnesses, values):
    problem = compiled(text)
    assert [member.EI or member.EA for member in problem.structure.members] == stiffnesses
    assert problem.assumptions.values == values
    assert all(given.made_up for given in problem.assumptions.givens)


def test_a_numerical_position_among_givens_gets_one_name():
    problem = compiled(f"given L = 6 m; {CANTILEVER}; load on A-B at 2000 mm: P down; find moment on A-B at 2 m")
    assert problem.structure.loads[0].position == problem.finds[0].query.place.distance == a
    assert (problem.assumptions.givens[1].value, problem.assumptions.givens[1].written) == (2, (2000, "mm"))


def test_roles_and_decimals():
    problem = compiled(f"{CANTILEVER}; load at B: P a clockwise; load on A-B at a: 0.5 w down; misfit on A-B: b")
    expected = {L: Role.LENGTH, a: Role.LENGTH, EI: Role.STIFFNESS, P: Role.LOAD, w: Role.LOAD, b: Role.STRAIN}
    assert problem.roles == expected
    assert problem.has_decimals
    assert not compiled(f"{CANTILEVER}; find 0.5 L").has_decimals


def test_set_acts_as_a_given_and_overrides_one():
    problem = compiled(
        f"given L = 6 m, a = L/2; {CANTILEVER}; load on A-B at a: P down", values=("L=4m", "EI = 5 kN m^2")
    )
    assert problem.assumptions.values == {L: 4, a: 2, EI: 5}


@pytest.mark.parametrize(
    ("value", "words"),
    [("l=4", "did you mean `L`"), ("L", "a name and a value"), ("L=4,5", "decimal comma"), ("L=1/0", "by zero")],
)
def test_a_bad_setting_is_named(value, words):
    with pytest.raises(InputError) as raised:
        compiled(CANTILEVER, values=(value,))
    assert f"<text>:1:1: error: in `--set {value}`" in str(raised.value)
    assert words in str(raised.value)


def test_a_setting_needs_only_one_problem_to_have_its_symbol():
    source = source_from_text('problem "One"\nsymbol a\nfind a\nproblem "Two"\nsymbol b\nfind b')
    one, two = compile_problems(source, Settings(("b=2",)))
    assert (one.title, one.assumptions.values, two.title, two.assumptions.values) == ("One", {}, "Two", {b: 2})


@pytest.mark.parametrize(
    ("lines", "override", "expected"),
    [
        ("", None, (None, 0, 0)),
        ("redundant moment at A", None, (Method.FORCE, 1, 0)),
        ("unknown rotation at B", None, (Method.STIFFNESS, 0, 1)),
        ("redundant moment at A; unknown rotation at B", None, (None, 1, 1)),
        ("method force; redundant moment at A", Method.STIFFNESS, (Method.STIFFNESS, 0, 0)),
        ("redundant moment at A; find flexibility matrix", Method.STIFFNESS, (Method.STIFFNESS, 1, 0)),
    ],
)
def test_the_method_and_the_lines_that_suit_it(lines, override, expected):
    approach = compiled(f"{CANTILEVER}; support B: roller; use symmetry; {lines}", method=override).approach
    assert (approach.method, len(approach.redundants), len(approach.unknowns)) == expected
    assert approach.symmetry.line == 4
