"""Models that several tests share, and ways to ask about them."""

import pytest

from structdsl.errors import InputError
from tests.reports import solved

BAR = """\
column A-B: length L, rigid
support A: pinned
spring at A: kr = c
coordinate theta = rotation on A-B clockwise
"""

ROD = """\
coordinate theta, u
energy k theta^2/2 + EA u^2/(2L) - P (L - (L - u) cos(theta))
"""

PLATE = "plate: a = a, b = b, D = D, Nx = N\n"


def confirmed(text):
    """Solves a problem whose `check` lines must hold, and whose answers must all have been cross-checked."""
    (problem,) = solved(text)
    outcome = problem.outcome
    assert outcome.checks
    assert [(check.found, check.expected) for check in outcome.checks if not check.holds] == []
    assert all(answer.comparison and answer.comparison.agrees for answer in outcome.answers)
    return problem


def refusal(text):
    with pytest.raises(InputError) as caught:
        solved(text)
    return " ".join(part for fault in caught.value.diagnostics for part in (fault.message, *fault.hints))
