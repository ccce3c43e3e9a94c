"""Energy models against results derived separately, each in the comment above its `check` lines."""

import math

import pytest
from sympy import Abs, Float

from structdsl.general.implicit import ImplicitRoot
from tests.energy.problems import BAR, ROD, confirmed, refusal
from tests.reports import solved, untrue

SERIES = "find P_0, P_1, P_2 = post buckling of P\n"

CASES = {
    "asymmetric": """
        coordinate q
        energy k q^2/2 - b q^3/3 - P L q^2/2
        find P_0, P_1, P_2 = post buckling of P
        # PL = k - bq
        check P_0 = k/L
        check P_1 = -b/L
        check P_2 = 0""",
    "passive coordinate": """
        coordinate w, u
        energy k w^2/2 + E (u - w^2/(2L))^2/2 + F u^2/2 - P u
        find P_w = equilibrium path of P
        find P_0, P_1, P_2 = post buckling of P
        # Once w is not zero, E (u - w^2/2L) = kL, and P = kL + Fu.
        check P_w = k L + F (k L/E + w^2/(2L))
        check P_2 = F/(2L)""",
    "first coordinate moves before buckling": """
        coordinate p, q
        energy k (p^2 + q^2)/2 - P (p + q) - k (p + q) (p - q)^2/(2L)
        find P_0, P_1, P_2 = post buckling of P
        # With s = p + q and d = p - q: s = L/2 on the branch, P = kL/4 - k d^2/(2L), and d = 2 (p - L/4).
        check P_0 = k L/4
        check P_1 = 0
        check P_2 = -2k/L""",
    "limit point": """
        coordinate v
        energy EA (v^2 - 2 h v)^2/(4 L^3) - P v
        find P_0, P_1, P_2 = post buckling of P
        # With y = h - v, P = EA y (h^2 - y^2)/L^3, greatest at y = h/sqrt(3).
        check P_0 = 2 EA h^3/(3 sqrt(3) L^3)
        check P_2 = -sqrt(3) EA h/L^3""",
    "unloaded state away from zero": """
        coordinate theta
        energy 2 k L^2 (cos(theta) - cos(alpha))^2 - P L (sin(alpha) - sin(theta))
        find P_cr = critical P
        check P_cr = 4 k L (1 - cos(alpha)^(2/3))^(3/2)""",
    "very small coordinate": """
        coordinate w
        energy E w^2/2 - P w^2/(2 t) + E w^4/(4 t^2)
        given E = 2e11, t = 0.0002
        find P_0, P_1, P_2 = post buckling of P
        check P_2 = E/t""",
    "unequal links": """
        beam A-B-C: spans (a, b), rigid
        hinge B
        support A: pinned
        support C: roller
        spring at B: ky = k
        load at C: P left
        coordinate v = deflection at B
        find P_v = equilibrium path of P
        # At B, kv = P (tan of one slope + tan of the other).
        check P_v = k/(1/sqrt(a^2 - v^2) + 1/sqrt(b^2 - v^2))""",
    "parallelogram": """
        node A (0, 0), B (0, h), C (L, h), D (L, 0)
        member A-B-C-D: rigid
        hinge B
        hinge C
        support A, D: pinned
        spring at A: kr = c
        spring at D: kr = 2c
        load on B-C: w down
        coordinate theta = rotation on A-B clockwise
        find w_b = equilibrium path of w
        check w_b = 3 c theta/(L h sin(theta))""",
    "four-bar linkage": """
        node A (0, 0), B (0, L), C (L, L), D (L, -L)
        member A-B-C-D: rigid
        hinge B
        hinge C
        support A, D: pinned
        spring at A: kr = c
        load at B: P down
        load at C: P down
        coordinate theta = rotation on A-B clockwise
        find P_cr = critical P
        # For a sway u, c u/L^2 = P u/L + P u/(2L).
        check P_cr = 2c/(3L)""",
    "loads along a link": BAR
    + """
        load on A-B: w to 0 down
        load on A-B at L/2: W down
        find w_cr = critical w
        # c = (wL/2)(L/3) + WL/2
        check w_cr = 6c/L^2 - 3W/L""",
    "foundation": """
        beam A-B: length L, rigid
        support A: pinned
        foundation on A-B: k
        load at B: P left
        coordinate theta = rotation on A-B
        find P_b = equilibrium path of P
        check P_b = k L^2 cos(theta)/3""",
    "very shallow arch": """
        units kN, mm
        node A (0, 0), B (2 m, 50 mm), C (4 m, 0)
        bar A-B, B-C: EA = 100 MN
        support A, C: pinned
        load at B: P down
        coordinate v = deflection at B down
        find P_cr = critical P
        # 2 EA (h/L)^3/(3 sqrt(3)), to three figures
        check P_cr = 0.601 kN""",
    "given load": BAR + "load at B: P down\ngiven P = 1000\nfind P_cr = critical P\ncheck P_cr = c/L",
}

THREE_LINKS = """\
column A-B-C-D: spans (L, L, L), rigid
support A: pinned
hinge B: kr = c
hinge C: kr = c
load at D: P down
coordinate theta = rotation on A-B clockwise
find P_cr = critical P
"""


@pytest.mark.parametrize("name", CASES)
def test_answers_and_working_are_right(name):
    assert untrue([confirmed(CASES[name])]) == []


def test_root_with_no_closed_form_is_a_number_times_symbols():
    # The eigenvalues of a fixed-free chain of n equal springs are 4 sin²((2j − 1)π/(4n + 2)).
    (answer,) = solved(THREE_LINKS + "spring at A: kr = c")[0].outcome.answers
    number, group = answer.value.expression.as_coeff_Mul()
    assert str(group) == "c/L"
    assert float(number) == pytest.approx(4 * math.sin(math.pi / 14) ** 2, rel=1e-14)


def test_root_that_depends_on_a_ratio_is_known_by_its_equation():
    (answer,) = solved(THREE_LINKS + "spring at A: kr = d")[0].outcome.answers
    root = answer.value.expression
    assert isinstance(root, ImplicitRoot)
    assert float(root.xreplace(dict.fromkeys(root.free_symbols, root**0))) == pytest.approx(
        4 * math.sin(math.pi / 14) ** 2
    )


def test_steep_arch_sways_before_it_snaps():
    (answer,) = solved("""
        node A (0, 0), B (1, 4), C (2, 0)
        bar A-B, B-C: EA = 1
        support A, C: pinned
        load at B: P down
        coordinate v = deflection at B down
        find critical P""")[0].outcome.answers
    # The sideways stiffness vanishes where the bars' length l has l³ − Ll² + L = 0, and P = 2y(1/l − 1/L).
    full = length = math.sqrt(17)
    for _ in range(60):
        length = full - full / length**2
    assert float(answer.number) == pytest.approx(2 * math.sqrt(length**2 - 1) * (1 / length - 1 / full), rel=1e-12)


def test_path_holds_on_both_sides():
    (answer,) = solved(ROD + "given EA = 50, k = 1, L = 1\nfind equilibrium path of P")[0].outcome.answers
    path = answer.value.expression
    for theta in (0.4, -0.4):
        load = float(path.subs({s: {"theta": theta, "EA": 50}.get(s.name, 1) for s in path.free_symbols}))
        assert load < 2
        assert load * (1 - load * math.cos(theta) / 50) * math.sin(theta) == pytest.approx(theta)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BAR + "load at B: P up\nfind critical P", "never becomes unstable"),
        ("coordinate q\nenergy k (q - 0.1)^2/2 - P (1 - cos(q))\nfind critical P", "never becomes unstable"),
        (BAR + "load at B: P down, 2c/L down\nfind critical P", "no stable state"),
        (ROD + "find critical P", "assume 4*k < EA*L"),
        ("coordinate p, q\nenergy c p^2 + d q^2 - P (p^2 + q^2)\nfind critical P", "assume c < d"),
        ("coordinate p, q\nenergy (c - P) (p^2 + q^2) + p^4\n" + SERIES, "two modes"),
        (ROD.replace("theta, u", "u, theta") + "assume EA > 4k/L\n" + SERIES, "name theta first"),
        (BAR.replace("rotation on A-B clockwise", "deflection at B") + "load at B: P down\n" + SERIES, "cannot serve"),
        (BAR.replace(", rigid", "") + "load at B: P down\n" + SERIES, "rigid"),
        (
            "beam A-B-C: spans (L, L), rigid\nhinge B: kr = c\nsupport A, C: pinned\nload at B: P down\n"
            "coordinate theta = rotation on A-B\nfind critical P",
            "without stretching",
        ),
    ],
)
def test_refusals_say_why(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize("degrees", [20, 45])
def test_an_arch_of_given_slope_has_an_exact_limit_load(degrees):
    problem = confirmed(
        f"let alpha = {degrees} deg\ncoordinate theta\n"
        "energy 2 k L^2 (cos(theta) - cos(alpha))^2 - P L (sin(alpha) - sin(theta))\n"
        "find P_cr = critical P\ncheck P_cr = 4 k L (1 - cos(alpha)^(2/3))^(3/2)"
    )
    assert not problem.outcome.answers[0].value.expression.has(Float)


def test_a_shallow_truss_with_a_fraction_for_its_rise_has_an_exact_limit_load():
    problem = confirmed(
        "node A (0, 0), B (L, L/10), C (2L, 0)\nbar A-B, B-C\nsupport A, C: pinned\nload at B: P down\n"
        "coordinate v = deflection at B down\n"
        "find P_cr = critical P\ncheck P_cr = 2 EA (1 - (100/101)^(1/3))^(3/2)"
    )
    assert not problem.outcome.answers[0].value.expression.has(Float)


def test_the_slope_of_a_guy_is_acute():
    problem = confirmed(
        "node A (0, 0), B (0, L), C (L/tan(beta), 0)\nmember A-B: rigid\nbar B-C: EA = k L/sin(beta)\n"
        "support A, C: pinned\nload at B: P down\ncoordinate theta = rotation on A-B clockwise\n"
        "find P_cr = critical P\ncheck P_cr = k L cos(beta)^2"
    )
    assert not problem.outcome.answers[0].value.expression.has(Abs)
