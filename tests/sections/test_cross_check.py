"""The cross-check refuses wrong answers, and thin-walled theory agrees with a meshed solid."""

import pytest
from sympy import Rational, S

from structdsl.algebra.signs import Signs
from structdsl.crosscheck.sections.claims import compare_flow, compare_properties, compare_stress
from structdsl.crosscheck.verdicts import Judge
from structdsl.errors import START
from structdsl.model.section import DirectStress, Property, SectionProperty, ShearFlow
from structdsl.sections.quantities import direct_stress, section_property, shear_flow
from tests.sections.drawing import chain, properties, section

OPEN = chain((40, 100), (0, 100), (0, 0), (70, 0))
CELLS = chain((0, 0), (100, 0), (100, 50), (0, 50), (0, 0)) + chain((30, 0), (30, 80))
POINT = (S(30), S(20))


@pytest.mark.parametrize(
    ("query", "solve", "compare"),
    [
        (SectionProperty(section(CELLS), Property.ALL), section_property, compare_properties),
        (ShearFlow(section(CELLS), POINT, S(2), S(3), S(50)), shear_flow, compare_flow),
        (DirectStress(section(CELLS), POINT, S(2), S(300), S(50)), direct_stress, compare_stress),
    ],
    ids=["properties", "flow", "stress"],
)
def test_an_error_of_one_part_in_a_million_is_caught(query, solve, compare):
    right = [value.expression for value in solve(query, Signs(), START).values]
    wrong = [value * (1 + Rational(1, 10**6)) for value in right]
    assert all(verdict.agrees for verdict in compare(Judge({}), query, right))
    assert not any(verdict.agrees for verdict in compare(Judge({}), query, wrong))


@pytest.mark.parametrize("segments", [OPEN, CELLS], ids=["open", "cells"])
def test_against_sectionproperties(segments):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import LineString, unary_union

    walls = [LineString([tuple(map(float, point)) for point in (s.start, s.end)]) for s in segments]
    outline = unary_union(walls).buffer(0.5, cap_style="flat", join_style="mitre").simplify(1e-9)
    meshed = Section(Geometry(outline).create_mesh(mesh_sizes=0, min_angle=12))
    meshed.calculate_geometric_properties()
    meshed.calculate_warping_properties()
    ours = properties(segments)
    constants = (ours.area, *ours.second_moments[:2], ours.torsion_constant, ours.warping_constant)
    theirs = (meshed.get_area(), *meshed.get_ic()[:2], meshed.get_j(), meshed.get_gamma())
    assert [float(value) for value in constants] == pytest.approx(theirs, rel=0.05)
    assert [float(value) for value in ours.shear_centre] == pytest.approx(meshed.get_sc(), abs=0.5)
