"""Wrong claims are caught, and right ones pass however they are written and whatever the scale."""

import pytest
from sympy import I, ImmutableMatrix, Piecewise, Rational, S, cbrt, erf, exp, expand, nan, oo, sqrt, zoo

from structdsl.errors import START
from structdsl.model.geometry import X
from structdsl.model.places import AtNode
from structdsl.model.queries import (
    Action,
    Extreme,
    FlexibilityMatrix,
    Formula,
    Movement,
    Reaction,
    Reactions,
    Release,
    Resultant,
    StiffnessMatrix,
    Unknown,
)
from structdsl.model.structure import NodeLoad, PointLoad, Spring
from structdsl.model.units import NUMBER
from tests.crosscheck.models import (
    ANTICLOCKWISE,
    DOWN,
    EA,
    EI,
    POINT,
    RIGHT,
    UP,
    L,
    P,
    a,
    alike,
    build,
    chain,
    checker,
    confirm,
    direction,
    k,
    on,
    span,
    uniform,
    verdicts,
    w,
)

MOMENT, SHEAR, AXIAL, _ = Resultant
A, B = AtNode("A"), AtNode("B")
PROPPED = span({"A": "fixed", "B": "roller"}, uniform())
SIMPLE = {"A": "pinned", "B": "roller"}
PROP, PROP_FORCE = Reaction("B", UP), 3 * w * L / 8
SCALES = [
    {L: length, EI: bending, EA: ratio * bending / length**2, w: load, P: load * length}
    for length, bending, load in [(1e-3, 1e-3, 1e6), (6.1, 1e-3, 1.0), (6100.0, 1e14, 1e-5), (0.7, 1e14, 1e9)]
    for ratio in (1e-2, 1e3, 1e9, 1e13)
]


@pytest.mark.parametrize("claim", [nan, oo, zoo, PROP_FORCE + I / 10**6, sqrt(a - L), 1 / (10 * a - 6), X])
def test_claims_that_are_no_real_number(claim):
    assert verdicts(checker(PROPPED), PROP, claim) == [False]


def test_right_claims_in_awkward_forms():
    cancelling = expand((1 + sqrt(2)) ** 200) * expand((1 - sqrt(2)) ** 200)
    four = cbrt(2 + 11 * I) + cbrt(2 - 11 * I)
    for one in (cancelling, four / 4, erf(1000 * L) + exp(-1000)):
        confirm(checker(PROPPED), PROP, one * PROP_FORCE)


def test_a_table_is_judged_row_by_row():
    check = checker(PROPPED)
    assert verdicts(check, Reactions(), 0, 5 * w * L / 8, -w * L**2 / 8, PROP_FORCE) == [True, True, False, True]
    assert verdicts(check, Reactions(), 0, 5 * w * L / 8) == [False, False]


def test_a_small_value_beside_large_ones():
    check = checker(span({"A": "fixed"}, NodeLoad("B", P, DOWN), NodeLoad("B", P / 10**5, RIGHT)))
    confirm(check, Action(AXIAL, A), P / 10**5)


def test_a_function_that_is_wrong_in_one_stretch():
    beam = span(SIMPLE, PointLoad("A-B", L / 100, P, DOWN))
    query = Action(SHEAR, chain(beam, "A-B"))
    assert verdicts(checker(beam), query, Piecewise((99 * P / 100, X < L / 100), (-P / 100, True))) == [True]
    assert verdicts(checker(beam), query, Piecewise((99 * P / 100, X < L / 90), (-P / 100, True))) == [False]
    (comparison,) = checker(beam).compare(query, [-P / 100])
    assert not comparison.agrees and comparison.point[X] < POINT[L] / 100


def test_smooth_maximum():
    check, query = checker(PROPPED), Extreme(DOWN, (chain(PROPPED, "A-B"),))
    value, place = (39 + 55 * sqrt(33)) * w * L**4 / (65536 * EI), (15 - sqrt(33)) * L / 16
    assert verdicts(check, query, value, place) == [True, True]
    assert verdicts(check, query, value, place * 1.00001) == [True, False]
    assert verdicts(check, query, value, nan) == [True, False]
    assert verdicts(check, query, value * 1.0001, place) == [False, True]
    assert verdicts(check, query, -value, place) == [False, True]
    assert verdicts(check, Extreme(DOWN, (chain(PROPPED, "B-A"),)), value, L - place) == [True, True]


def test_local_maximum_is_not_the_greatest():
    check, query = checker(PROPPED), Extreme(MOMENT, (chain(PROPPED, "A-B"),))
    assert verdicts(check, query, -w * L**2 / 8, 0) == [True, True]
    assert verdicts(check, query, 9 * w * L**2 / 128, 5 * L / 8) == [False, False]


def test_maxima_at_jumps_on_plateaux_and_in_ties():
    def judged(beam, resultant, *claimed):
        return verdicts(checker(beam), Extreme(resultant, (chain(beam, "A-B"),)), *claimed)

    couple = span(SIMPLE, PointLoad("A-B", a, P, ANTICLOCKWISE))
    assert judged(couple, MOMENT, -P * (L - a) / L, a) == [True, True]
    four_point = span(SIMPLE, *(PointLoad("A-B", n * L / 3, P, DOWN) for n in (1, 2)))
    assert judged(four_point, MOMENT, P * L / 3, 2 * L / 5) == [True, True]
    assert judged(four_point, MOMENT, P * L / 3, L / 4) == [True, False]
    assert judged(four_point, SHEAR, P, 0) == judged(four_point, SHEAR, -P, L) == [True, True]
    assert judged(four_point, SHEAR, P, L) == [True, False]
    assert judged(four_point, AXIAL, 0, L / 7) == [True, True]
    very_flat = span(SIMPLE, uniform(size=w * (2 * X / L - 1) ** 2))
    assert judged(very_flat, MOMENT, w * L**2 / 48, L / 2) == [True, True]


def test_flexibility_matrix_has_the_signs_of_its_redundants():
    beam = span({"A": "fixed", "B": "fixed"}, uniform())
    for second, sign in ((Action(MOMENT, B), 1), (Reaction("B", ANTICLOCKWISE.reversed()), -1)):
        check = checker(beam, redundants=(Release(Action(MOMENT, A), START), Release(second, START)))
        confirm(check, FlexibilityMatrix(), ImmutableMatrix([[2, sign], [sign, 2]]) * L / (6 * EI))
        assert verdicts(check, FlexibilityMatrix(), ImmutableMatrix([[2, -sign], [-sign, 2]]) * L / (6 * EI)) == [False]
        assert verdicts(check, FlexibilityMatrix(), ImmutableMatrix([[L / (3 * EI)]])) == [False]


def test_flexibility_of_a_spring_and_of_an_inextensible_member():
    beam = build({"A": (0,), "B": (L,)}, {"A-B": {"EI": EI}}, {"A": "fixed", "B": RIGHT}, springs=(Spring("B", UP, k),))
    check = checker(beam, redundants=(Release(PROP, START), Release(Action(AXIAL, on(beam, "A-B", 0)), START)))
    confirm(check, FlexibilityMatrix(), ImmutableMatrix([[L**3 / (3 * EI) + 1 / k, 0], [0, 0]]))


@pytest.mark.parametrize("point", [POINT, *SCALES[2::4]])
def test_stiffness_matrix_condenses_the_other_freedoms(point):
    nodes, members = {"A": (0,), "B": (L,), "C": (3 * L,)}, alike("A-B B-C", EI=EI, EA=EA)
    beam = build(nodes, members, {"A": "fixed", "C": "pinned"}, uniform())
    unknowns = tuple(Unknown(B, way, START) for way in (ANTICLOCKWISE, DOWN, RIGHT))
    turn, coupling, sink = (4 + S(3) / 2) * EI / L, (6 - S(3) / 4) * EI / L**2, (12 + S(3) / 8) * EI / L**3
    matrix = ImmutableMatrix([[turn, coupling, 0], [coupling, sink, 0], [0, 0, 3 * EA / (2 * L)]])
    confirm(checker(beam, point, unknowns=unknowns), StiffnessMatrix(), matrix)


def test_unknown_within_a_member():
    beam = span(SIMPLE)
    check = checker(beam, unknowns=(Unknown(on(beam, "A-B", L / 2), DOWN, START),))
    confirm(check, StiffnessMatrix(), ImmutableMatrix([[48 * EI / L**3]]))


@pytest.mark.parametrize("query", [FlexibilityMatrix(), StiffnessMatrix(), Formula(L, NUMBER)])
def test_no_check_applies(query):
    assert checker(PROPPED).compare(query, [L]) == (None,)


def test_no_check_rather_than_one_that_cannot_fail():
    check = checker(span({"B": "fixed"}, uniform(), EI=EI * (X / L) ** 2))
    assert check.compare(Movement(A, DOWN), [w * L**4 / (4 * EI)]) == (None,)
    assert verdicts(check, Reaction("B", UP), w * L, 1.0001 * w * L) == [True, False]


@pytest.mark.parametrize("point", SCALES)
def test_inclined_beam_at_any_scale(point):
    nodes = {name: (n * L / sqrt(5), 2 * n * L / sqrt(5)) for name, n in zip("ABC", (0, 1, 3), strict=True)}
    members = alike("A-B B-C", EI=EI, EA=EA)
    loads = NodeLoad("B", P, direction(1, 2)), NodeLoad("B", P, direction(2, -1))
    beam = build(nodes, members, dict.fromkeys("AC", "fixed"), *loads)
    check = checker(beam, point)
    confirm(check, Action(AXIAL, A), 2 * P / 3)
    confirm(check, Action(MOMENT, A), -4 * P * L / 9)
    confirm(check, Movement(B, direction(2, -1)), 8 * P * L**3 / (81 * EI))


@pytest.mark.parametrize("softness", [1, 10**6])
def test_stiff_braced_panel_that_swings_on_a_soft_spring(softness):
    corners = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)}
    nodes = {name: (Rational(4 * x - 3 * y, 5), Rational(3 * x + 4 * y, 5)) for name, (x, y) in corners.items()}
    bars = alike("A-B B-C C-D D-A A-C B-D", EA=10**6, is_bar=True)
    loads = NodeLoad("C", P, direction(1, 7)), NodeLoad("B", P, UP)
    panel = build(nodes, bars, {"A": "pinned"}, *loads, springs=(Spring("B", UP, k / softness),))
    confirm(checker(panel), Action(AXIAL, on(panel, "A-C", 0)), P / sqrt(2))


def test_two_hundred_spans():
    names = [f"N{n}" for n in range(201)]
    members = {f"N{n}-N{n + 1}": {"EI": EI} for n in range(200)}
    nodes, loads = {name: (n * L,) for n, name in enumerate(names)}, [uniform(name) for name in members]
    # The three-moment equation for an endless beam has the root √3 − 2.
    continuous = checker(build(nodes, members, dict.fromkeys(names, "pinned"), *loads))
    confirm(continuous, Action(MOMENT, AtNode("N1")), -(3 - sqrt(3)) * w * L**2 / 12)
    cantilever = checker(build(nodes, members, {"N0": "fixed"}, *loads))
    confirm(cantilever, Movement(AtNode("N200"), DOWN), w * (200 * L) ** 4 / (8 * EI))
