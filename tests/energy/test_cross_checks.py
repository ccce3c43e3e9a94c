"""The numerical checks refuse answers that are slightly wrong, or belong to the wrong mode."""

from dataclasses import replace

import pytest
from sympy import Rational

from structdsl.algebra.signs import Signs
from structdsl.pipeline.quantities import quantity_of
from structdsl.pipeline.referee import Referee
from tests.energy.problems import BAR, PLATE, ROD
from tests.reports import solved

QUESTIONS = "find critical P\nfind equilibrium path of P\nfind post buckling of P\n"


def verdicts(outcome, finding, change):
    signs, query = Signs(outcome.problem.assumptions), finding.find.query
    values = tuple(replace(value, expression=change(value.expression)) for value in finding.result.values)
    found = quantity_of(query).cross_check(
        Referee(outcome.problem, signs), query, replace(finding.result, values=values), signs
    )
    return [verdict.agrees for verdict in found]


@pytest.mark.parametrize(
    "text",
    [
        BAR + "load at B: P down\n" + QUESTIONS,
        ROD + "assume EA > 6k/L\n" + QUESTIONS,
        PLATE + "imperfection A sin(pi x/a) sin(2 pi y/b)\nfind critical N\nfind deflection",
        PLATE + "given a = 3, b = 2\nfind critical N",
    ],
    ids=["drawn", "stated", "plate in symbols", "plate in numbers"],
)
def test_an_error_of_one_part_in_ten_thousand_is_caught(text):
    outcome = solved(text)[0].outcome
    for finding in outcome.findings:
        assert all(verdicts(outcome, finding, lambda value: value))
        assert not any(verdicts(outcome, finding, lambda v: v * Rational(10001, 10000) or Rational(1, 10000)))


def test_a_higher_mode_is_caught():
    outcome = solved("coordinate p, q\nenergy c p^2 + 2 c q^2 - P (p^2 + q^2)\nfind critical P")[0].outcome
    assert verdicts(outcome, outcome.findings[0], lambda value: 2 * value) == [False]
