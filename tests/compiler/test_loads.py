import pytest
from sympy import cos, expand, sin, sqrt

from structdsl.errors import NeedsValues, UnknownOrder
from structdsl.model.geometry import Direction, X
from structdsl.model.structure import NodeLoad, PointLoad
from tests.compiler.models import CANTILEVER, L, P, R, a, b, compiled, q, w

TWO_SPANS = "beam A-B-C: spans (L, 2L)"


def loads(text):
    return compiled(text).structure.loads


def spreads(text):
    return [(load.member, load.start, load.end, expand(load.magnitude)) for load in loads(text)]


def test_a_load_keeps_its_magnitude_and_has_a_unit_direction():
    down, couple, slanting = loads(f"{CANTILEVER}; load at B: P down, -P L clockwise, 2P at 60 deg")
    assert (down.magnitude, down.direction) == (P, Direction((0, -1, 0)))
    assert (couple.magnitude, couple.direction) == (-P * L, Direction((0, 0, -1), rotational=True))
    assert tuple(2 * part for part in slanting.direction.vector) == (1, sqrt(3), 0)


def test_a_distributed_load_is_shared_among_members():
    assert spreads(f"{TWO_SPANS}; load on A-B-C from L/2 to 2L: 0 to 3q down") == [
        ("A-B", L / 2, L, 2 * q * X / L - q),
        ("B-C", 0, L, 2 * q * X / L + q),
    ]


def test_a_chain_may_run_against_its_members():
    assert spreads(f"{TWO_SPANS}; load on C-B-A from B to L/2: w x down") == [("B-C", 0, 3 * L / 2, 2 * L * w - w * X)]
    (load,) = loads(f"{TWO_SPANS}; load on C-B-A at L/2: P down")
    assert (load.member, load.position) == ("B-C", 3 * L / 2)


def test_a_linear_load_starts_at_its_from_end():
    assert spreads(f"{CANTILEVER}; load on A-B from L to 0: 0 to q down") == [("A-B", 0, L, q - q * X / L)]


@pytest.mark.parametrize("place", ["A-B at L", "A-B at B", "A-B-C at L", "C-B at 2L", "B-C at 0"])
def test_a_load_at_a_members_end_is_on_the_node(place):
    (load,) = loads(f"{TWO_SPANS}; hinge B; load on {place}: P down")
    assert (type(load), load.node) == (NodeLoad, "B")


def test_a_couple_beside_a_hinge_stays_on_its_member():
    left, right = loads(f"{TWO_SPANS}; hinge B; load on A-B at B: M clockwise; load on C-B at B: M clockwise")
    assert [(type(c), c.member, c.position) for c in (left, right)] == [(PointLoad, "A-B", L), (PointLoad, "B-C", 0)]


def test_normal_follows_the_member_as_declared():
    (load,) = loads("node A (0, 0), B (3, 4); member A-B; load on B-A: 5 normal")
    assert tuple(5 * part for part in load.direction.vector) == (-4, 3, 0)
    (load,) = loads("node A (R, 0), B (0, R); member A-B: centre (0, 0), anticlockwise; load on A-B: w normal")
    assert load.direction.vector == (-cos(X / R), -sin(X / R), 0)


def test_positions_lie_on_their_members_but_are_not_ordered():
    problem = compiled(f"{CANTILEVER}; load on A-B at a: P down; find moment on A-B at b")
    assert set(problem.assumptions.positive) == {L - a, L - b}


def test_a_later_position_can_settle_the_member_of_an_earlier_one():
    text = f"{TWO_SPANS}; load on A-B-C at a: P down"
    with pytest.raises(UnknownOrder):
        compiled(text)
    assert loads(f"{text}; find deflection on A-B at a")[0].member == "A-B"


def test_a_misfit_is_shared_by_length():
    assert [load.excess for load in loads(f"{TWO_SPANS}; misfit on A-B-C: 3a")] == [a, 2 * a]


@pytest.mark.parametrize(
    "lines",
    [
        "load on A-B at 6: P down",
        "given a = 6; load on A-B at a: P down",
        "given a = 3; load on A-B at a: P down; load on B-A at L/2: P down",
        "load on A-B at L/2: P down; find moment on A-B at 3",
    ],
)
def test_positions_that_meet_only_by_value_need_the_values(lines):
    text = f"given L = 6; {CANTILEVER}; {lines}"
    with pytest.raises(NeedsValues):
        compiled(text)
    problem = compiled(text, put_in_values=True)
    assert problem.structure.members[0].length == 6
    assert problem.assumptions.values[L] == 6
