import pytest
from sympy import Rational, pi, sqrt, symbols

from structdsl.model.geometry import FREEDOMS
from structdsl.model.places import AtNode
from structdsl.model.queries import AnswerName, Formula, Movement
from structdsl.model.section import (
    DirectStress,
    MohrCircle,
    Property,
    SectionProperty,
    Shape,
    ShearFlow,
    UnsymmetricalDeflection,
)
from structdsl.model.structure import Make
from tests.compiler.models import E, I, a, b, compiled, h, query

t, d, G, V, A = symbols("t d G V A", positive=True)

ANGLE = "section S; segment (0, b) to (0, 0) to (b, 0)"
ON_PROPS = "support A: pinned; support B: roller; load on A-B: w down"


def member(text):
    return compiled(text).structure.members[0]


def test_segments_belong_to_the_section_above():
    text = """section U; segment (b, h) to (0, h) to (0, 0): t = 2t
    section O; segment (a, 0) to (a, 0): center (0, 0), clockwise; slit at (a, 0)
    find area of U; find shear center of O"""
    first, second = (find.query.section for find in compiled(text).finds)
    assert [(s.start, s.end, s.thickness) for s in first.segments] == [((b, h), (0, h), 2 * t), ((0, h), (0, 0), 2 * t)]
    (ring,) = second.segments
    assert (ring.centre, ring.clockwise, ring.thickness, second.slits[0].point) == ((0, 0), True, t, (a, 0))


@pytest.mark.parametrize("wanted", list(Property))
def test_each_property_is_asked_for_by_its_name(wanted):
    asked = query(f"segment (0, 0) to (b, 0); find {wanted.value}")
    assert (asked.wanted, asked.section.name) == (wanted, None)


def test_a_one_line_section_keeps_its_sizes_in_working_units():
    section = query("units N, mm; section T: tube, t = 2, d = 5 cm; find area").section
    assert (section.shape, dict(section.sizes)) == (Shape.TUBE, {"d": 50, "t": 2})


def test_points_and_actions_take_new_symbols_and_answers():
    flow, stress = (
        find.query
        for find in compiled(
            f"{ANGLE}; find x_c = centroid; find shear flow at (0, a) with Vy = V; "
            "find stress of S at (x_c, 0) with N = V, My = -V a"
        ).finds[1:]
    )
    assert flow == ShearFlow(flow.section, (0, a), Vy=V)
    assert stress == DirectStress(flow.section, (AnswerName("x_c", real=True), 0), N=V, My=-V * a)


def test_figures_are_questions_with_no_names():
    flow, circle = compiled(f"{ANGLE}; draw shear flow with T = V; draw Mohr circle").finds
    assert (flow.names, flow.query) == ((), ShearFlow(circle.query.section, None, T=V))
    assert isinstance(circle.query, MohrCircle)


def test_the_default_thickness_can_be_set_and_used():
    problem = compiled(f"{ANGLE}; find A = area; check A = 2b t", values=("t=2",))
    assert (problem.assumptions.values, problem.checks[0].expected) == ({t: 2}, 2 * b * t)


def test_a_beam_bends_about_x_and_a_column_about_the_minor_axis():
    section = "section S: rectangle, b = a, h = 2a"
    beam = member(f"{section}; beam A-B: length L, section S")
    assert (2 * E * a**4 / 3, 2 * E * a**2, E, None) == (beam.EI, beam.EA, beam.make.E, beam.make.G)
    column = member(f"{section}; column A-B: length L,;  section S, E = 3E, G = G, fy = d")
    assert (column.EI, column.make) == (E * a**4 / 2, Make(3 * E, G, 2 * a**2, a**4 / 6, d, column.make.section))


def test_a_grillage_takes_its_torsion_constant():
    rod = member("section S: circle, d = d; grillage; beam A-B: length L, section S")
    assert (pi * E * d**4 / 64, pi * G * d**4 / 32, None) == (rod.EI, rod.GJ, rod.make.G)


def test_a_member_line_replaces_the_section():
    text = "section S: A = A, I = I; beam A-B-C: spans (a, b), section S; member B-C: EI = d"
    first, second = compiled(text).structure.members
    assert (first.EI, first.EA, second.EI, second.EA, second.make.section) == (E * I, E * A, d, None, None)


def test_an_equal_angle_bends_sideways():
    # Ixx = Iyy = 5b³t/24 and Ixy = −b³t/8.
    problem = compiled(
        f"{ANGLE}; beam A-B: length L, section S; {ON_PROPS}; "
        "find deflection at B along z; find deflection at B; find total deflection at B; find rotation at B"
    )
    *deflections, rotation = (find.query for find in problem.finds)
    directions = FREEDOMS["uz"], FREEDOMS["uy"].reversed(), None
    assert deflections == [UnsymmetricalDeflection(AtNode("B"), direction) for direction in directions]
    assert isinstance(rotation, Movement)
    assert (problem.structure.members[0].EI / (E * b**3 * t)).cancel() == Rational(2, 15)
    assert (member(f"{ANGLE}; column A-B: length L, section S").EI / (E * b**3 * t)).cancel() == Rational(1, 12)


def test_a_section_of_numbers_is_given_no_made_up_stiffness():
    problem = compiled("section S: I = 3; beam A-B: length 2, section S, E = sqrt(2)")
    assert (problem.structure.members[0].EI, problem.assumptions.givens) == (3 * sqrt(2), ())


@pytest.mark.parametrize(
    "text",
    [
        "symbol area; find area",
        "find area; given area = 2",
        "find area = 2; find area",
        "symbol critical, P; find critical P",
        "symbol second, moments; find second moments",
        "let z = stress A; find stress A",
        "symbol step, by; find 2 by step",
        "symbol post, buckling; find post - buckling",
        "symbol a,;  energy; find energy",
    ],
)
def test_keywords_give_way_to_names(text):
    assert isinstance(query(text), Formula)


def test_an_answer_named_like_its_quantity_hides_only_the_bare_word():
    finds = compiled(f"{ANGLE}; find area = area; find area of S; find stress = stress at (0, 0) with N = V").finds
    assert [type(find.query) for find in finds] == [SectionProperty, SectionProperty, DirectStress]
    assert compiled("symbol a; find mode = a^2; draw mode against a from 1 to 2").requests[-1].answer == "mode"
