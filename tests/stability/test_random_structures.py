"""Properties of seeded random columns and frames."""

import random

import pytest
from sympy import Rational

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.compiler.problems import Settings, compile_problem, split_problems
from structdsl.crosscheck.buckling.check import BucklingCheck
from structdsl.errors import START, Source
from structdsl.stability.buckling import buckling_of
from structdsl.syntax.parser import parse
from tests.stability.problems import P, critical


def random_column(chance):
    nodes = "ABCD"[: chance.randint(3, 4)]
    spans = ", ".join(str(chance.randint(1, 4)) for _ in nodes[1:])
    lines = [f"column {'-'.join(nodes)}: spans ({spans}), EI = 3", "support A: fixed", f"load at {nodes[-1]}: P down"]
    extras = [
        f"member A-B: EI = {chance.randint(1, 9)}",
        f"member B-C: EI = {chance.randint(1, 5)} + x",
        f"hinge B: kr = {chance.randint(1, 9)}",
        f"spring at C: kx = {chance.randint(1, 9)}/4",
        f"spring at {nodes[-1]}: kr = {chance.randint(1, 9)}",
        f"foundation on A-B: {chance.randint(1, 20)}",
        f"load at B: {chance.randint(1, 3)}P {chance.choice(['up', 'down'])}",
        "load on A-B: P/3 down",
        "load at C: 1/100 down",
    ]
    return "\n".join([*lines, *chance.sample(extras, 3), ""])


def random_frame(chance):
    left, right, span, rise = (chance.randint(2, 5) for _ in range(4))
    stretch = chance.choice(["", ", EA = 200"])
    lines = [
        f"node A (0, 0), B ({chance.choice([0, 0, 1])}, {left}), C ({span}, {left + rise - 2})",
        f"node D ({span + 3}, {right}), E ({span + 3}, 0)",
        f"member A-B-C: EI = {chance.randint(1, 6)}{stretch}",
        f"member C-D-E: EI = {chance.randint(1, 6)}{stretch}",
        f"support A: {chance.choice(['fixed', 'pinned'])}",
        "support E: fixed",
        "load at D: P down",
    ]
    extras = ["load at B: 2P down", "load at B: P/4 right", "hinge C", "bar A-D: EA = 5", "load on B-C: P/2 down"]
    return "\n".join([*lines, *chance.sample(extras, 2), ""])


def problem_of(text):
    (tree,) = split_problems(parse(Source("random", text)))
    return compile_problem(tree, Settings())


def counted(text):
    problem = problem_of(text)
    signs = Signs(problem.assumptions)
    return float(buckling_of(problem.structure, P, signs, START).trial(signs.values).lowest())


def check_of(text):
    problem = problem_of(text)
    return BucklingCheck(problem.structure, P, floats(problem.assumptions.values))


CASES = [(make, seed) for make in (random_column, random_frame) for seed in range(8)]


@pytest.mark.parametrize(("make", "seed"), CASES)
def test_finite_elements_agree_with_the_count(make, seed):
    text = make(random.Random(seed))
    load = counted(text)
    assert check_of(text).lowest(load) == pytest.approx(load, rel=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_a_further_restraint_never_lowers_the_load(seed):
    """On a column, so that the restraint leaves the axial forces as they were."""
    chance = random.Random(seed)
    text = random_column(chance)
    restraint = chance.choice(["support B: pinned", "support C: guided", "spring at B: kx = 2", "foundation on B-C: 1"])
    assert counted(text + restraint) >= counted(text) * (1 - 1e-12)


@pytest.mark.parametrize("seed", range(4))
def test_a_brace_never_lowers_the_load_of_a_portal(seed):
    chance = random.Random(seed)
    height, span = chance.randint(2, 6), chance.randint(2, 6)
    text = (
        f"node A (0, 0), B (0, {height}), C ({span}, {height}), D ({span}, 0)\nmember A-B-C-D: EI = 5\n"
        f"support A, D: pinned\nload at B: P down\nload at C: {chance.randint(1, 4)}P down\n"
    )
    assert counted(text + f"spring at C: kx = {chance.randint(1, 9)}/10") > counted(text)


@pytest.mark.parametrize("seed", range(5))
def test_rayleigh_is_never_below_the_exact_load(seed):
    chance = random.Random(seed)
    text = random_column(chance)
    estimate = critical(text, f"by rayleigh with x^2, x^3 + {chance.randint(0, 3)} x^4")
    assert estimate.value >= counted(text)


def test_the_cross_check_refuses_a_wrong_load_and_a_higher_mode():
    check = check_of("column A-B: length 1, EI = 1\nsupport A, B: pinned\nload at B: P down")
    euler = Rational("9.869604401089")
    verdicts = [check.critical(claim).agrees for claim in (euler, euler * Rational("1.000001"), 4 * euler)]
    assert verdicts == [True, False, False]
