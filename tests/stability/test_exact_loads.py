"""Exact loads against classical results, and against equations derived by hand and solved here."""

import json
import math

import pytest
from mpmath import besselj, findroot, tan
from sympy import Matrix, Min, Rational, Symbol, pi, simplify

import structdsl
from structdsl.algebra.written import meaning
from structdsl.errors import InputError
from structdsl.model.rewriting import expressions_in
from structdsl.pipeline.report import build_document
from structdsl.working.document import Table
from tests.reports import solved, untrue
from tests.stability.problems import EI, L, P, Q, a, answers, b, coefficient, column, critical, k

KNEE = "node A (0, 0), B (0, L), C (L, L)\nmember A-B-C\nsupport A, C: pinned\nload at B: P down\n"
LINKED = column("fixed", "pinned", "member B-C: rigid", "hinge B", spans="spans (a, b)", nodes="A-B-C")
BRACED = column("pinned", "pinned", "spring at B: kx = k", spans="spans (L/2, L/2)", nodes="A-B-C")


@pytest.mark.parametrize(
    ("base", "top", "share"),
    [("pinned", "pinned", 1), ("fixed", "", Rational(1, 4)), ("fixed", "fixed", 4), ("fixed", "guided", 1)],
)
@pytest.mark.parametrize("how", ["by differential equation", "by stability functions"])
def test_eulers_loads_stay_closed(base, top, share, how):
    assert critical(column(base, top), how).exact == share * pi**2 * EI / L**2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (column("fixed", "pinned"), findroot(lambda u: tan(u) - u, 4.49) ** 2),
        (KNEE, findroot(lambda u: tan(u) - 3 * u / (3 + u**2), 3.7) ** 2),
        (column("pinned", "", "spring at A: kr = 2EI/L"), findroot(lambda u: u * tan(u) - 2, 1) ** 2),
        # For EI (1 + x/L)², v = √s sin(μ ln s) with s = 1 + x/L, and P = μ² + ¼.
        (column("pinned", "pinned", spans="length L, EI = EI (1 + x/L)^2"), (math.pi / math.log(2)) ** 2 + 0.25),
        (
            "column A-B: length L\nsupport A: fixed\nload on A-B: P/L down",
            (1.5 * findroot(lambda z: besselj(-1 / 3, z), 1.9)) ** 2,
        ),
    ],
    ids=["propped", "knee frame", "sprung base", "taper", "own weight"],
)
def test_numerical_roots_have_eleven_figures(text, expected):
    assert coefficient(critical(text)) == pytest.approx(float(expected), rel=1e-11)


def test_a_root_that_depends_on_a_ratio_is_given_by_its_equation():
    answer = critical(LINKED)
    assert answer.exact is None
    assert answer.value is None
    root = findroot(lambda u: tan(u) - 3 * u, 1.3) ** 2
    assert abs(answer.equation.subs({a: 1, b: 2, EI: 1, P: root})) < 1e-12
    assert critical(LINKED, a=1, b=2, EI=1).value == pytest.approx(float(root), rel=1e-12)


def test_the_json_and_the_terminal_state_the_equation():
    solution = structdsl.solve(LINKED + "find P_cr = critical P")
    entry = json.loads(solution.to_json())["problems"][0]["answers"]["P_cr"]
    assert entry["exact"] is None
    assert "sin(" in entry["equation"]
    assert "tan(αa) = α(a + b)" in str(solution)


def test_the_lesser_of_two_modes_governs():
    assert critical(column("pinned", "", "spring at B: kx = k")).exact == Min(k * L, pi**2 * EI / L**2)


def test_a_double_root_is_found():
    text = BRACED.replace("kx = k", "kx = 16 pi^2 EI/L^3")
    assert critical(text).exact == 4 * pi**2 * EI / L**2


def test_a_member_buckles_between_joints_that_do_not_move():
    text = KNEE.replace("A, C: pinned", "A: pinned\nsupport C: fixed\nhinge B")
    assert critical(text).exact == pi**2 * EI / L**2


def test_tension_in_one_half_balances_thrust_in_the_other():
    """With thrusts P and −P, the lower half is a pinned strut and the upper half stays straight."""
    text = "column A-B-C: spans (L, L)\nsupport A, C: pinned\nload at B: 2P down\nload at C: P up"
    assert critical(text).exact == pi**2 * EI / L**2


def test_other_loads_stay_and_a_given_load_is_ignored():
    text = column("fixed", "", "load at B: 5Q down", "given P = 1000")
    assert critical(text).exact == pi**2 * EI / (4 * L**2) - 5 * Q


def test_a_leaning_bar_weakens_the_column_that_holds_it():
    text = (
        "node A (0, 0), B (0, L), C (L, L), D (L, 0)\nmember A-B\nbar B-C, C-D: rigid\nsupport A: fixed\n"
        "support D: pinned\nload at B: P down\nload at C: P down"
    )
    assert coefficient(critical(text)) == pytest.approx(float(findroot(lambda u: tan(u) - 2 * u, 1.2) ** 2))


def test_a_compressed_bar_gets_a_warning():
    text = "node A (0, 0), B (0, L), C (L, L)\nbar A-B, B-C\nsupport A, C: pinned\nload at B: P down\nfind critical P"
    solution = structdsl.solve(text)
    assert solution.answers["critical P"].exact == Symbol("EA", positive=True)
    assert "A-B cannot bend" in solution.warnings[0]


def test_a_rigid_strut_held_only_by_its_foundation():
    text = "beam A-B: length L, rigid\nfoundation on A-B: k\nload at A: P right\nload at B: P left"
    assert critical(text).exact == k * L**2 / 12


def test_a_stiff_foundation_gives_many_waves():
    least = min((n * pi) ** 2 + 10**5 / (n * pi) ** 2 for n in range(1, 12))
    text = column("pinned", "pinned", "foundation on A-B: k")
    assert critical(text, k=10**5, L=1, EI=1).value == pytest.approx(float(least), rel=1e-12)


def test_the_matrix_has_the_pinned_end_condensed():
    s, c = Symbol("s", real=True), Symbol("c", real=True)
    found = answers(KNEE + "find K = stiffness matrix by stability functions")["K"].exact
    assert simplify(found - Matrix([[(s * (1 - c**2) + 3) * EI / L]])).is_zero_matrix


def test_an_effective_length_needs_no_load():
    assert answers("column A-B: length L\nsupport A: fixed\nfind L_e = effective length")["L_e"].exact == 2 * L


def test_a_figure_alone_is_no_answer():
    solution = structdsl.solve(column("fixed", "", "find P_cr = critical P", "draw mode"))
    assert list(solution.answers) == ["P_cr"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (column("pinned", ""), "mechanism"),
        (column("pinned", "pinned").replace("P down", "P up"), "compression"),
        (column("pinned", "pinned", spans="length L, rigid"), "neither bend nor sway"),
        (column("pinned", "pinned", "load at B: 10 EI/L^2 down"), "by themselves"),
        (column("pinned", "pinned").replace("P down", "P^2 down"), "in proportion"),
        ("beam A-B: length L\nfoundation on A-B: k\nload at B: P left", "mechanism"),
        (KNEE.replace("member A-B-C", "member A-B\nmember B-C: centre (L/2, L), clockwise"), "arc"),
    ],
)
def test_what_cannot_buckle_is_an_error(text, says):
    with pytest.raises(InputError, match=says):
        critical(text)


@pytest.mark.parametrize(
    "text",
    [
        LINKED,
        column("pinned", "pinned", "hinge B: kr = c", spans="spans (a, b)", nodes="A-B-C"),
        column("fixed", "pinned", "foundation on A-B: k"),
        column("fixed", "", "load on A-B at L/3: P down"),
        KNEE.replace("member A-B-C", "member A-B-C-A").replace("A, C: pinned", "A: pinned\nsupport C: roller"),
    ],
    ids=["link", "elastic hinge", "foundation", "inner load", "triangle"],
)
def test_the_working_is_true(text):
    assert untrue(solved(text + "find P_cr = critical P")) == []


def test_the_bracketing_table_of_a_numerical_gable_is_finite():
    text = "units kN, m\nnode A (0, 0), B (0, 4), C (5, 6), D (10, 4), E (10, 0)\nmember A-B-C-D-E: EI = 15000\n"
    problems = solved(text + "support A, E: pinned\nload at B: P down\nload at C: P down\nfind critical P")
    *_, table = (block for block in build_document(problems).chapters[0].blocks if isinstance(block, Table))
    first, *_, last = (meaning(*expressions_in(row[-1])) for row in table.rows)
    assert first.is_finite and last.is_finite
    assert first * last < 0
