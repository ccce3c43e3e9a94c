import pytest
from sympy import Rational, atan, cos, pi, sin, sqrt

from structdsl.errors import UnknownOrder
from structdsl.model.geometry import FREEDOMS, X
from structdsl.model.structure import Kind
from tests.compiler.models import EA, EI, GJ, E, I, L, R, a, alpha, b, compiled, h


def members(text):
    return compiled(text).structure.members


@pytest.mark.parametrize(
    ("end", "length"),
    [
        ("(-a, 0)", a),
        ("(a, h)", sqrt(a**2 + h**2)),
        ("(L, -L/4)", sqrt(17) * L / 4),
        ("(3, 4)", 5),
        ("(L - a, 0)", L - a),
        ("(L - a, h)", sqrt((L - a) ** 2 + h**2)),
        ("(L/2, a - h)", sqrt(L**2 + 4 * (a - h) ** 2) / 2),
        ("(L cos(alpha), L sin(alpha))", L),
        ("(L cos(20 deg), L sin(20 deg))", L),
        ("(L, L tan(alpha))", L / cos(alpha)),
        ("(L, L tan(30 deg))", 2 * L / sqrt(3)),
        ("(L/2, sqrt(3) L/2)", L),
    ],
)
def test_lengths_are_tidy(end, length):
    assert members(f"node A (0, 0), B {end}; member A-B")[0].length == length


@pytest.mark.parametrize("chains", ["A-B-C", "C-B, B-A"])
def test_members_in_line_do_not_overlap(chains):
    problem = compiled(f"node A (0, 0), B (a, 0), C (L, 0); member {chains}")
    assert {member.length for member in problem.structure.members} == {a, L - a}
    assert problem.assumptions.positive == (L - a,)


def test_an_unknown_order_can_be_supplied():
    text = "node A (a, 0), B (b, 0); member A-B"
    with pytest.raises(UnknownOrder) as raised:
        compiled(text)
    assert raised.value.difference in (a - b, b - a)
    assert compiled(text, also_positive=(a - b,)).structure.members[0].length == a - b


@pytest.mark.parametrize(
    ("start", "end", "turn", "length"),
    [
        ("(R, 0)", "(0, R)", "anticlockwise", pi * R / 2),
        ("(R, 0)", "(0, R)", "clockwise", 3 * pi * R / 2),
        ("(-R, 0)", "(R, 0)", "clockwise", pi * R),
        ("(0, R)", "(R sin(alpha), R cos(alpha))", "clockwise", R * alpha),
        ("(-R sin(alpha), R cos(alpha))", "(R sin(alpha), R cos(alpha))", "clockwise", 2 * R * alpha),
        ("(R cos(alpha), R sin(alpha))", "(-R, 0)", "anticlockwise", R * (pi - alpha)),
        ("(-3, 4)", "(3, 4)", "clockwise", 10 * atan(Rational(3, 4))),
        ("(-4, 3)", "(4, 3)", "clockwise", 5 * pi - 10 * atan(Rational(3, 4))),
        ("(3, 4)", "(-4, 3)", "anticlockwise", 5 * pi / 2),
        ("(2, 0)", "(1, -sqrt(3))", "clockwise", 2 * pi / 3),
        ("(R, 0)", "(R cos(200 deg), R sin(200 deg))", "anticlockwise", 10 * pi * R / 9),
        ("(-a, h)", "(a, h)", "clockwise", 2 * sqrt(a**2 + h**2) * atan(a / h)),
    ],
)
def test_arcs_are_exact(start, end, turn, length):
    (member,) = members(f"node A {start}, B {end}; member A-B: centre (0, 0), {turn}")
    assert member.length == length
    assert member.arc.axis == (0, 0, -1 if turn == "clockwise" else 1)


def test_an_arc_in_space_turns_about_its_axis():
    (member,) = members("node A (0, 0, R), B (R, 0, 0); member A-B: centre (0, 0, 0), about y")
    assert member.length == pi * R / 2


@pytest.mark.parametrize(
    ("text", "kind", "stiffnesses"),
    [
        ("beam A-B: length L, GJ = 2", Kind.PLANE, (EI, None, None)),
        ("beam A-B: length L, E = E, I = I, A = a", Kind.PLANE, (E * I, E * a, None)),
        ("beam A-B: length L, rigid", Kind.PLANE, (None, None, None)),
        ("grillage; beam A-B: length L, EA = 2", Kind.GRILLAGE, (EI, None, GJ)),
        ("grillage; let GJ = 2EI; beam A-B: length L", Kind.GRILLAGE, (EI, None, 2 * EI)),
        ("node A (0, 0, 0), B (0, 0, L); member A-B", Kind.SPACE, (EI, None, GJ)),
        ("node A (0, 0), B (0, L); bar A-B", Kind.PLANE, (None, EA, None)),
    ],
)
def test_stiffnesses_and_their_defaults(text, kind, stiffnesses):
    structure = compiled(text).structure
    (member,) = structure.members
    assert (structure.kind, (member.EI, member.EA, member.GJ)) == (kind, stiffnesses)


def test_a_member_line_overrides_a_beam_wherever_it_stands():
    found = members("member C-B: I = 2I; beam A-B-C-D: spans (L, L, L), E = E, I = I; member C-D: rigid")
    assert [(m.name, m.EI) for m in found] == [("A-B", E * I), ("B-C", 2 * E * I), ("C-D", None)]


def test_a_varying_stiffness_is_measured_along_its_own_chain():
    first, second = members("beam A-B-C: spans (a, b); member C-B-A: EI = EI (L + x)")
    assert (EI * (L + a + b - X), EI * (L + b - X)) == (first.EI, second.EI)


def test_a_beam_goes_on_from_an_existing_node():
    structure = compiled("beam B-C: length b; beam A-B: length a").structure
    assert structure.node("C").position == (a + b, 0, 0)


def held(text):
    names = {direction: name for name, direction in FREEDOMS.items()}
    return {s.node: " ".join(names[d] for d in s.restraints) for s in compiled(text).structure.supports}


def test_what_supports_hold():
    kinds = "support A: fixed; support B: pin; support C: roller; support D: guided"
    spans = "A-B-C-D: spans (L, L, L)"
    assert held(f"beam {spans}; {kinds}") == {"A": "ux uy rz", "B": "ux uy", "C": "uy", "D": "ux rz"}
    assert held(f"column {spans}; {kinds}") == {"A": "ux uy rz", "B": "ux", "C": "ux", "D": "rz"}
    assert held("column A-B: length L; support B: clamped") == {"A": "uy", "B": "ux rz"}
    assert held("grillage; beam A-B: length L; support A: fixed; support B: pinned") == {"A": "uz rx ry", "B": "uz"}


def test_a_roller_holds_at_right_angles_to_its_slope():
    (support,) = compiled("beam A-B: length L; support B: roller, slope alpha").structure.supports
    assert support.restraints[0].vector == (-sin(alpha), cos(alpha), 0)


@pytest.mark.parametrize(
    ("line", "listed"),
    [
        ("hinge B", ("A-B", "B-C")),
        ("hinge B on B-A", ("A-B",)),
        ("hinge B: kr = c", ("B-C",)),
        ("support A: fixed; hinge A: kr = c", ("A-B",)),
    ],
)
def test_which_members_a_hinge_frees(line, listed):
    structure = compiled(f"beam A-B-C: spans (L, L); node D (L, L); bar B-D; {line}").structure
    assert [hinge.members for hinge in structure.hinges] == [listed]
