"""Factors that the relation between a length and its sides hides."""

import pytest
from sympy import cos, sin, sqrt, symbols

from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy

a, b, h, k = symbols("a b h k", positive=True)
SLOPE, STEEP, OTHER = sqrt(a**2 + h**2), sqrt(a**2 + 4 * h**2), sqrt((a + b) ** 2 + h**2)


@pytest.mark.parametrize(
    ("above", "below", "common"),
    [
        (SLOPE + k, SLOPE + 3 * h, k * SLOPE + 2 * h),
        (OTHER + k, OTHER + a, OTHER + 2 * b),
        (SLOPE + k, SLOPE + 3 * h, SLOPE**3 + 2 * a**3 + 5 * h**3),
        (STEEP + k * a, STEEP + 3 * h, STEEP + 2 * a + 7 * h),
        (sin(a) + k, sin(a) + 3, sin(a) + 2),
    ],
    ids=["even in a side", "a side that is a sum", "odd in both sides", "a multiple of a side", "a sine"],
)
def test_a_hidden_factor_cancels(above, below, common):
    field = Field(Signs())
    top, bottom = (field(part * common).reduced() for part in (above, below))
    found = (top / bottom).reduced()
    assert found.size == field(above / below).size
    assert not found - field(above / below)


def test_what_has_no_common_factor_is_left_alone():
    field = Field(Signs())
    value = field((sin(a) + cos(a)) / (SLOPE + a + k))
    assert value.reduced().expression == value.expression


def test_a_formula_is_not_made_to_fail_where_two_lengths_are_equal():
    first, second = sqrt(a**2 + h**2), sqrt(b**2 + h**2)
    value = (2 * first + 3 * second) * first / (first + second)
    assert tidy(value).subs({a: 3, b: 3, h: 4}) == value.subs({a: 3, b: 3, h: 4})
