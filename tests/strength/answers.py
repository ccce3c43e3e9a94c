"""Solves a text, and insists that every answer was cross-checked."""

import pytest
from sympy import Symbol

from structdsl.algebra.numeric import as_float
from structdsl.errors import InputError
from tests.reports import solved, untrue


def answers(text, working=False, **values):
    """Each named answer as a float in the working units, at these values of its symbols."""
    problems = solved(text)
    outcome = problems[0].outcome
    assert all(answer.comparison and answer.comparison.agrees for answer in outcome.answers)
    if working:
        assert untrue(problems) == []
    point = {symbol: float(value) for symbol, value in outcome.problem.assumptions.values.items()}
    point |= {Symbol(name, positive=True): float(value) for name, value in values.items()}
    return {answer.name: as_float(answer.value.expression, point) for answer in outcome.answers if answer.name}


def refusal(text):
    with pytest.raises(InputError) as caught:
        solved(text)
    return str(caught.value)
