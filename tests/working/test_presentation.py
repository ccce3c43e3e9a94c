import pytest
from sympy import Rational, S, pi, sqrt, symbols

import structdsl
from structdsl.algebra.signs import Signs
from structdsl.algebra.written import meaning
from structdsl.model.results import Value
from structdsl.model.units import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, TEMPERATURE, Unit, Units
from structdsl.working.presentation import measured, sense_of, unit_text, wants_decimal

w, L, P = symbols("w L P", positive=True)
UNITS = Units(Unit("kN", S(1000)), Unit("m", S.One), ((ANGLE, Unit("deg", pi / 180)),))


@pytest.mark.parametrize(
    ("dimension", "text"),
    [
        (MOMENT, "kN m"),
        (FORCE / LENGTH**2, "kN/m^2"),
        (MOMENT**-1, "1/(kN m)"),
        (TEMPERATURE**-1, "1/degC"),
        (ANGLE, "rad"),
        (NUMBER, ""),
    ],
)
def test_unit_text(dimension, text):
    assert unit_text(dimension, UNITS) == text


@pytest.mark.parametrize(
    ("number", "dimension", "units"),
    [(Rational(1, 300), LENGTH, ["m", "mm"]), (S(3), LENGTH, ["m"]), (pi / 6, ANGLE, ["deg"])],
)
def test_every_measured_form_means_the_same(number, dimension, units):
    forms = measured(number, dimension, UNITS)
    assert [(form.unit, meaning(form)) for form in forms] == [(unit, number) for unit in units]


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [(5 * w * L / 384, False), (S(54), False), (sqrt(2) * P, True), (Rational(123, 457), True), (pi * L + P, True)],
)
def test_only_what_is_hard_to_size_wants_a_decimal(expression, wanted):
    assert wants_decimal(expression) is wanted


@pytest.mark.parametrize(
    ("expression", "words"), [(P, "sagging"), (-P, "hogging"), (S.Zero, None), (P - w * L, "sagging positive")]
)
def test_sense(expression, words):
    assert sense_of(Value(expression, MOMENT, senses=("sagging", "hogging")), Signs()) == words


def test_a_stress_in_awkward_units_is_also_given_in_megapascals():
    text = "section S: rectangle, b = 20 mm, h = 50 mm\nfind stress at (0, 0) with N = 120 kN"
    assert "0.12 kN/mm² = 120 MPa" in str(structdsl.solve(text))
