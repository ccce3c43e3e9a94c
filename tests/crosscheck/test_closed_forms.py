"""The cross-check against standard results, and results derived in the comments."""

from dataclasses import replace

import pytest
from sympy import Abs, Piecewise, Rational, S, cos, log, pi, sin, sqrt

from structdsl.model.geometry import ALONG_Z, Direction, X
from structdsl.model.places import AtNode, Side
from structdsl.model.queries import (
    Action,
    BarForces,
    Movement,
    Reaction,
    Reactions,
    Redundancy,
    Resultant,
    TotalDeflection,
)
from structdsl.model.structure import (
    Arc,
    Heat,
    Hinge,
    Kind,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    Spring,
)
from tests.crosscheck.models import (
    ABOUT_X,
    ANTICLOCKWISE,
    DOWN,
    EA,
    EI,
    GJ,
    OUT,
    RIGHT,
    UP,
    L,
    P,
    R,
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

MOMENT, SHEAR, AXIAL, TORQUE = Resultant
A, B, C = map(AtNode, "ABC")
BUILT_IN = {"A": "fixed", "B": "fixed"}
SIMPLE = {"A": "pinned", "B": "roller"}
TIP_LOAD = NodeLoad("B", P, DOWN)


def arc(angle, sense=1, **items):
    return {"length": angle * R, "arc": Arc((S.Zero,) * 3, R, tuple(sense * part for part in ALONG_Z)), **items}


def test_propped_cantilever():
    beam = span({"A": "fixed", "B": "roller"}, uniform())
    check = checker(beam)
    assert all(verdicts(check, Reactions(), 0, 5 * w * L / 8, w * L**2 / 8, 3 * w * L / 8))
    moment = -w * L**2 / 8 + 5 * w * L * X / 8 - w * X**2 / 2
    confirm(check, Action(MOMENT, chain(beam, "A-B")), moment)
    confirm(check, Action(MOMENT, chain(beam, "B-A")), moment.subs(X, L - X))
    confirm(check, Action(SHEAR, chain(beam, "A-B")), moment.diff(X))
    confirm(check, Action(MOMENT, B), 0)
    confirm(check, Movement(B, ANTICLOCKWISE), w * L**3 / (48 * EI))
    confirm(check, Redundancy(), 1)


def test_built_in_beam_shares_an_axial_load_as_if_its_ea_were_uniform():
    beam = span(BUILT_IN, PointLoad("A-B", a, P, DOWN), PointLoad("A-B", a, w, RIGHT))
    check = checker(beam)
    confirm(check, Action(MOMENT, A), -P * a * (L - a) ** 2 / L**2)
    confirm(check, Movement(on(beam, "A-B", a), DOWN), P * a**3 * (L - a) ** 3 / (3 * EI * L**3))
    confirm(check, Action(AXIAL, chain(beam, "A-B")), Piecewise((w * (L - a) / L, a > X), (-w * a / L, True)))


def test_the_sides_of_a_jump_follow_the_chain():
    beam = span(SIMPLE, PointLoad("A-B", a, P, DOWN))
    check = checker(beam)
    confirm(check, Action(SHEAR, on(beam, "A-B", a, Side.BEFORE)), P * (L - a) / L)
    confirm(check, Action(SHEAR, on(beam, "A-B", a, Side.AFTER)), -P * a / L)
    confirm(check, Action(SHEAR, on(beam, "B-A", L - a, Side.BEFORE)), -P * a / L)
    assert verdicts(check, Action(SHEAR, on(beam, "A-B", a)), P * (L - a) / L) == [False]


@pytest.mark.parametrize(
    ("load", "reaction"),
    [(sin(pi * X / L), L / pi), (sqrt(X / L), 2 * L / 5), (Abs(X - L / 3) / L, 29 * L / 162), (X**30, L**31 / 32)],
)
def test_loads_of_any_shape(load, reaction):
    confirm(checker(span(SIMPLE, uniform(size=load))), Reaction("B", UP), reaction)  # ∫ load x dx / L


def test_distributed_couple():
    confirm(checker(span(SIMPLE, uniform(way=ANTICLOCKWISE))), Reaction("A", UP), w)


@pytest.mark.parametrize(
    ("stiffness", "factor"),
    [(2 - X / L, log(2) - S.Half), (1 - X / L, S.Half), ((1 - X / L) ** Rational(3, 2), Rational(2, 3))],
)
def test_tapered_cantilever(stiffness, factor):
    check = checker(span({"A": "fixed"}, TIP_LOAD, EI=EI * stiffness))
    (comparison,) = check.compare(Movement(B, DOWN), [factor * P * L**3 / EI])  # ∫ P (L − x)²/EI dx
    assert comparison.agrees
    assert verdicts(check, Movement(B, DOWN), 1.0001 * factor * P * L**3 / EI) == [False]


def test_cantilever_that_tapers_to_nothing_at_its_start():
    check = checker(span({"B": "fixed"}, NodeLoad("A", P, DOWN), EI=EI * X / L))
    confirm(check, Movement(A, DOWN), P * L**3 / (2 * EI))


def test_spring_on_a_settling_base():
    beam = replace(span({"A": "fixed"}, Settlement("B", a, DOWN)), springs=(Spring("B", DOWN, k),))
    force = a / (1 / k + L**3 / (3 * EI))
    assert all(verdicts(checker(beam), Reactions(), 0, force, force * L, force))
    confirm(checker(beam), Reaction("B", UP), -force)


def test_turning_support():
    confirm(checker(span(BUILT_IN, Settlement("A", a, ANTICLOCKWISE))), Reaction("B", ANTICLOCKWISE), 2 * EI * a / L)


def test_elastic_hinge():
    beam = replace(span({"A": "fixed"}, TIP_LOAD), hinges=(Hinge("A", ("A-B",), k),))
    confirm(checker(beam), Movement(B, DOWN), P * L**3 / (3 * EI) + P * L**2 / k)


def test_couple_on_a_hinged_end_acts_on_the_member():
    for position, near in ((S.Zero, A), (L, B)):
        beam = span(BUILT_IN, PointLoad("A-B", position, P, ANTICLOCKWISE))
        check = checker(replace(beam, hinges=(Hinge("A", ("A-B",)), Hinge("B", ("A-B",)))))
        confirm(check, Movement(near, ANTICLOCKWISE), P * L / (3 * EI))
        confirm(check, Reaction(near.node, ANTICLOCKWISE), 0)


def test_inclined_roller():
    check = checker(span({"A": "pinned", "B": direction(-1, 1)}, uniform(), EA=EA))
    confirm(check, Reaction("B", RIGHT), -w * L / 2)
    confirm(check, TotalDeflection(B), sqrt(2) * w * L**2 / (2 * EA))


@pytest.mark.parametrize("kind", [Kind.PLANE, Kind.GRILLAGE])
def test_heat_gradient_sags_a_free_beam_and_hogs_a_held_one(kind):
    heat = Heat("A-B", a, S.Zero, k)
    confirm(
        checker(build({"A": (0,), "B": (L,)}, {"A-B": {"EI": EI}}, BUILT_IN, heat, kind=kind)),
        Action(MOMENT, A),
        -EI * a * k,
    )
    free = build({"A": (0,), "B": (0, L)}, {"A-B": {"EI": EI}}, {"A": "fixed"}, heat, kind=kind)
    confirm(checker(free), Movement(B, OUT if kind is Kind.GRILLAGE else RIGHT.reversed()), a * k * L**2 / 2)
    confirm(checker(free), Action(MOMENT, A), 0)


def test_heat_lengthens_an_inextensible_member():
    heat = Heat("A-B", a, k, S.Zero)
    confirm(checker(span(SIMPLE, heat)), Movement(B, RIGHT), a * k * L)
    confirm(checker(span(BUILT_IN, heat, EA=EA)), Action(AXIAL, A), -EA * a * k)
    assert verdicts(checker(span(BUILT_IN, heat)), Action(AXIAL, A), 0) == [False]


def test_truss_with_a_short_bar():
    bars = alike("A-D B-D C-D", EA=8000, is_bar=True)
    nodes = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3)}
    truss = build(nodes, bars, dict.fromkeys("ABC", "pinned"), Misfit("A-D", -Rational(1, 100)))
    check, force = checker(truss), Rational(250, 27)
    assert all(verdicts(check, BarForces(), force, -3 * force / 5, -4 * force / 5))
    # B-D is vertical, and its top moves by the shortening of C-D.
    confirm(check, Movement(chain(truss, "B-D"), RIGHT), -X / 810)
    confirm(check, Movement(on(truss, "B-D", 1), ANTICLOCKWISE), Rational(1, 810))
    confirm(check, Redundancy(), 1)


def test_rigid_beam_on_bars():
    nodes = {"A": (0, 0), "B": (L, 0), "C": (2 * L, 0), "D": (L, a), "E": (2 * L, a)}
    members = {"A-B": {}, "B-C": {}, **alike("B-D C-E", EA=EA, is_bar=True)}
    check = checker(build(nodes, members, dict.fromkeys("ADE", "pinned"), NodeLoad("C", P, DOWN)))
    assert all(verdicts(check, BarForces(), 2 * P / 5, 4 * P / 5))
    confirm(check, Movement(B, ANTICLOCKWISE), -2 * P * a / (5 * EA * L))
    confirm(check, Action(MOMENT, B), -P * L / 5)


def test_inextensible_bars_share_a_load_as_equal_ones_would():
    nodes = {"A": (-3, 4), "B": (0, 4), "C": (3, 4), "D": (0, 0)}
    bars = alike("A-D B-D C-D", is_bar=True)
    check = checker(build(nodes, bars, dict.fromkeys("ABC", "pinned"), NodeLoad("D", P, DOWN)))
    confirm(check, Action(AXIAL, B), P / (1 + 2 * Rational(4, 5) ** 3))
    confirm(check, Movement(AtNode("D"), DOWN), 0)


def semicircle(support, *loads):
    members = dict.fromkeys(["A-C", "C-B"], arc(pi / 2, -1, EI=EI))
    return build({"A": (-R, 0), "C": (0, R), "B": (R, 0)}, members, dict.fromkeys("AB", support), *loads)


def test_fixed_arch():
    check = checker(semicircle("fixed", NodeLoad("C", P, DOWN)))
    confirm(check, Reaction("A", RIGHT), P * (4 - pi) / (pi**2 - 8))
    confirm(check, Action(MOMENT, C), 2 * P * R * (pi - 3) / (pi**2 - 8))


@pytest.mark.parametrize(("projected", "thrust"), [(True, 4 / (3 * pi)), (False, S.Half)])
def test_two_pinned_arch(projected, thrust):
    loads = [uniform(name, pi * R / 2, projected=projected) for name in ("A-C", "C-B")]
    confirm(checker(semicircle("pinned", *loads)), Reaction("A", RIGHT), thrust * w * R)


def test_projected_load_on_an_arc_that_passes_the_vertical():
    nodes = {"A": (R * cos(1), -R * sin(1)), "B": (0, R)}
    hook = build(
        nodes, {"A-B": arc(1 + pi / 2, EI=EI)}, {"A": "fixed"}, uniform(length=(1 + pi / 2) * R, projected=True)
    )
    confirm(checker(hook), Reaction("A", UP), w * R * (2 - cos(1)))


def test_arch_under_pressure_neither_bends_nor_moves():
    inward = Direction((-cos(X / R), -sin(X / R), S.Zero))
    arch = build({"A": (R, 0), "B": (-R, 0)}, {"A-B": arc(pi, EI=EI)}, BUILT_IN, uniform(length=pi * R, way=inward))
    check, whole = checker(arch), chain(arch, "A-B")
    confirm(check, Action(AXIAL, whole), -w * R)
    confirm(check, Action(MOMENT, whole), 0)
    confirm(check, Movement(whole, inward), 0)


@pytest.mark.parametrize("kind", [Kind.GRILLAGE, Kind.SPACE])
@pytest.mark.parametrize("twisting", [GJ, None])
def test_quarter_circle_balcony(kind, twisting):
    members = {"A-B": arc(pi / 2, EI=EI, GJ=twisting)}
    balcony = build({"A": (R, 0), "B": (0, R)}, members, {"A": "fixed"}, NodeLoad("B", -P, OUT), kind=kind)
    check, twist = checker(balcony), (3 * pi / 4 - 2) / GJ if twisting else 0
    confirm(check, Movement(B, OUT), -P * R**3 * (pi / (4 * EI) + twist))
    confirm(check, Action(MOMENT, chain(balcony, "A-B")), P * R * cos(X / R) * (1 if kind is Kind.SPACE else -1))


def test_propped_grillage():
    members = alike("A-B B-C", EI=EI, GJ=2 * EI)
    nodes, supports = {"A": (0, 0), "B": (L, 0), "C": (L, L)}, {"A": "fixed", "C": "pinned"}
    check = checker(build(nodes, members, supports, NodeLoad("B", -P, OUT), kind=Kind.GRILLAGE))
    confirm(check, Reaction("C", OUT), 2 * P / 7)
    confirm(check, Reaction("A", ABOUT_X), -2 * P * L / 7)
    confirm(check, Action(MOMENT, A), -5 * P * L / 7)
    confirm(check, Action(SHEAR, A), 5 * P / 7)
    confirm(check, Action(TORQUE, A), 2 * P * L / 7)
    confirm(check, Redundancy(), 1)


def test_a_beam_needs_no_support_along_it_unless_loaded_so():
    rollers = dict.fromkeys("AB", "roller")
    check = checker(span(rollers, uniform(), Misfit("A-B", a)))
    confirm(check, Movement(B, RIGHT), a)
    confirm(check, Redundancy(), 0)
    assert checker(span(rollers, uniform(way=RIGHT))).is_mechanism()


def test_mechanisms_refuse_every_claim():
    nodes, bars = {"A": (0, 0), "B": (1, sqrt(2)), "C": (3, 3 * sqrt(2))}, {"EA": EA, "is_bar": True}
    collinear = build(nodes, dict.fromkeys(["A-B", "B-C"], bars), dict.fromkeys("AC", "pinned"))
    couple_on_a_pin = span(SIMPLE, NodeLoad("B", P, ANTICLOCKWISE), EI=None, **bars)
    for structure in (span({"A": "pinned"}, uniform()), collinear, couple_on_a_pin):
        assert checker(structure).is_mechanism()
        assert verdicts(checker(structure), Reaction("A", RIGHT), 0) == [False]
