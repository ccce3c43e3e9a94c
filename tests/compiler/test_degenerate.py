"""Input that reads well but describes nothing that could be meant."""

import pytest
from sympy import simplify, sqrt, symbols, sympify

from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.solution import solve
from structdsl.syntax import limits
from structdsl.syntax.source import source_from_text

CANTILEVER = "beam A-B: length L\nsupport A: fixed\n"
STRUT = "column A-B: length L\nsupport A, B: pinned\nload at B: P down\n"


def compiled(text):
    return compile_problems(source_from_text(text))[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CANTILEVER + "load on A-B: w/x down", "no finite value"),
        (CANTILEVER + "load on A-B: w/(x - 0.37L) down", "no finite value"),
        (CANTILEVER + "load on A-B: w tan(3x/L) down", "no finite value"),
        (CANTILEVER + "load on A-B: w log(x) down", "no finite value"),
        (CANTILEVER + "load on A-B: w sqrt(x - L/2) down", "not a real number"),
        (CANTILEVER + "load on A-B: w asin(2x/L) down", "not a real number"),
        (CANTILEVER + "member A-B: EI = EI sqrt(1 - 2x/L)", "not a real number"),
        (CANTILEVER + "assume L < a\nload at B: sqrt(L - a) down", "not a real number"),
        (STRUT + "imperfection on A-B: d/x", "no finite value"),
        (STRUT + "find critical P by timoshenko with (L - x) sqrt(x)", "no finite slope"),
        (STRUT + "find critical P by rayleigh with (L - x) x^1.5", "no finite curvature"),
        ("segment (0, 0) to (b, 0)\nbeam A-B: length L, section", "one straight line"),
        ("segment (0, 0) to (b, b)\nbeam A-B: length L, section", "one straight line"),
        ("segment (0, 0) to (0, b)\ncolumn A-B: length L, section", "one straight line"),
        ("beam A-B: length 1e30", "too large to be meant"),
        ("beam A-B-C: spans (L, 1e-30 L)", "times as long as B-C"),
        ("section S: circle, d = 1e-30", "too small to be meant"),
        ("symbol a, b\nfind ((a + b)^50 + 1)^50", "too large"),
    ],
)
def test_it_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        compiled(text)


@pytest.mark.parametrize("load", ["A-B: w sqrt(x/L)", "A-B: w/(x + a)", "A-B from L/2 to L: w/x", "A-B: w (x/L)^n"])
def test_a_load_need_be_finite_only_where_it_acts(load):
    assert len(compiled(f"{CANTILEVER}load on {load} down").structure.loads) == 1


def test_a_root_in_a_coordinate_is_taken_to_be_real():
    text = """node A (0, 0), B (a, sqrt(L^2 - a^2)), C (2a, 0)
    bar A-B-C
    support A, C: pinned
    load at B: P down
    find N = axial force on A-B"""
    answer = solve(text).answers["N"]
    a, span, load = symbols("a L P")
    assert answer.verified
    assert simplify(sympify(str(answer.exact)) + load * span / (2 * sqrt(span**2 - a**2))) == 0


@pytest.mark.parametrize(("members", "count"), [("A-C, B-D", 1), ("C-A, B-D", 1), ("A-B-C, B-D", 0)])
def test_a_member_through_a_node_that_it_does_not_name_is_warned_of(members, count):
    problem = compiled(f"node A (0, 0), B (L, h), C (3L, 3h), D (L, 0)\nmember {members}\nfind redundancy")
    assert sum("passes through node B" in warning.message for warning in problem.warnings) == count


def chain(count):
    return f"beam {'-'.join(f'N{index}' for index in range(count + 1))}: spans ({', '.join('1' * count)})"


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("find 1\n" * limits.TOKENS, limits.TOKENS),
        ('problem "a"\n' * (limits.PROBLEMS + 1), limits.PROBLEMS),
        (chain(limits.MEMBERS + 1), limits.MEMBERS),
        ("segment (0, 0) to (1, 1)\n" * (limits.WALLS + 1), limits.WALLS),
        ("symbol " + "a" * (limits.NAME_LETTERS + 1), limits.NAME_LETTERS),
        ("find 1" + " m" * (limits.UNIT_FACTORS + 1), limits.UNIT_FACTORS),
        (f'text "{"a" * (limits.PROSE_CHARACTERS + 1)}"', limits.PROSE_CHARACTERS),
    ],
    ids=range(7),
)
def test_a_size_past_its_limit_is_refused_with_the_limit(text, limit):
    with pytest.raises(InputError, match=f"more than {limit} "):
        compiled(text)
