import pytest
from sympy import Rational, oo

from structdsl.model.geometry import FREEDOMS
from structdsl.model.places import AtNode, Chain, Leg, OnChain, Side
from structdsl.model.problem import Draw, Find, Plot, Prose
from structdsl.model.queries import Action, AnswerName, Limit, Movement, Reaction, Resultant, Root
from structdsl.model.units import ANGLE, FORCE, LENGTH, NUMBER
from tests.compiler.models import CANTILEVER, EI, L, P, a, compiled, query, w

AB = Chain(("A", "B"), (Leg("A-B", L),))
BA = Chain(("B", "A"), (Leg("A-B", L, backwards=True),))
DOWN = FREEDOMS["uy"].reversed()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("reaction at A", Reaction("A", FREEDOMS["uy"])),
        ("Reaction at A COUNTERCLOCKWISE", Reaction("A", FREEDOMS["rz"])),
        ("deflection at B", Movement(AtNode("B"), DOWN)),
        ("deflection on A-B right", Movement(AB, FREEDOMS["ux"])),
        ("deflection on A-B at a at 90 deg", Movement(OnChain(AB, a), FREEDOMS["uy"])),
        ("rotation on B-A at A", Movement(OnChain(BA, L), FREEDOMS["rz"])),
        ("shear on A-B before L/2", Action(Resultant.SHEAR, OnChain(AB, L / 2, Side.BEFORE))),
        ("axial force on A-B after node A", Action(Resultant.AXIAL, OnChain(AB, 0, Side.AFTER))),
        ("shear force at A", Action(Resultant.SHEAR, AtNode("A"))),
        ("bending moment at A", Action(Resultant.MOMENT, AtNode("A"))),
        ("moment on A-B at x", Action(Resultant.MOMENT, AB)),
    ],
)
def test_quantities_of_a_structure(text, expected):
    (find,) = compiled(f"{CANTILEVER}; find   {text.replace(' ', '  ')}").finds
    assert (find.query, find.text) == (expected, text)


def test_a_nodes_number_is_the_node_where_it_can_be_nothing_else():
    assert query("beam 1-2: length L; find moment on 1-2 at 2").place.distance == L


@pytest.mark.parametrize(
    ("structure", "chains"),
    [
        ("node C (2, 0), B (1, 0), A (0, 0); member C-B-A", ["A-B-C"]),
        ("node D (1, 0), A (0, 0), B (0, 1), C (1, 1); member A-B-C, D-C", ["A-B-C-D"]),
        ("node A (0, 0), B (1, 0), C (2, 0), D (1, 1); member A-B-C, D-B", ["A-B", "B-C", "D-B"]),
        ("node A (0, 0), B (1, 0), C (0, 1); member A-B-C-A", ["A-B", "B-C", "C-A"]),
    ],
)
def test_where_a_maximum_is_sought(structure, chains):
    assert [chain.name for chain in query(f"{structure}; find max moment").chains] == chains


@pytest.mark.parametrize(
    "text", ["maximum deflection right", "max deflection on A-B right", "max deflection right on A-B"]
)
def test_a_maximum_movement_takes_a_direction(text):
    assert query(f"{CANTILEVER}; find {text}").of == FREEDOMS["ux"]


def test_earlier_answers_are_usable_by_name():
    distance = query(f"{CANTILEVER}; find M, x_0 = max moment; find deflection on A-B at x_0").place.distance
    assert (type(distance), distance.name, distance.is_positive) == (AnswerName, "x_0", None)
    assert query(f"{CANTILEVER}; find moment = moment at A; find moment/2").expression.has(AnswerName)


def test_general_quantities_have_dimensions_only_with_units():
    assert query(f"{CANTILEVER}; find limit of L/EI as EI -> infinity") == Limit(L / EI, EI, oo, NUMBER)
    text = "beam A-B: length 2 m; load at B: P down; find d = deflection at B; find r = rotation at B"
    root = query(f"{text}; find solve d = 5 mm for P")
    assert (type(root), root.right, root.unknown, root.dimension) == (Root, Rational(1, 200), P, FORCE)
    assert query(f"{text}; find maximum of d over P").dimension == LENGTH
    assert query(f"{text}; find 2r").dimension == ANGLE


@pytest.mark.parametrize(
    ("expected", "tolerance"),
    [
        ("5w L^4/(384EI)", None),
        ("0.0054 w L^4/EI", w * L**4 / EI / 20000),
        ("-1.30e-2 w L^4/EI", w * L**4 / EI / 20000),
        ("27 mm", Rational(1, 2000)),
        ("L^1.5/L^0.5", None),
        ("L sin(30 deg)", None),
    ],
)
def test_a_check_holds_to_the_digits_written(expected, tolerance):
    text = f"units kN, m; {CANTILEVER}; load on A-B: w down; check d = {expected}; find d = deflection at B"
    assert compiled(text).checks[0].tolerance == tolerance


def test_requests_keep_their_order_and_prose_its_place():
    problem = compiled(f'{CANTILEVER}; draw d against L from 1 to 9; note "Why?"; find d = deflection at B; draw shear')
    assert [type(request) for request in problem.requests] == [Plot, Prose, Find, Draw]
    (prose,) = compiled('find 1;text """One;    # two $\\alpha$;    three"""').text
    assert (prose.markdown, prose.span.line, prose.span.column) == ("One\n# two $\\alpha$\nthree", 2, 9)
