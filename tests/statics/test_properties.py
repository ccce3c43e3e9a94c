"""What must hold for any structure, on seeded random ones."""

import os
from functools import cache

import pytest
from sympy import Rational, S

from structdsl.algebra.signs import Signs
from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.problem import Approach, Method
from structdsl.model.structure import Kind
from structdsl.statics.analysis import Analysis
from structdsl.statics.free_bodies import pushes_on
from structdsl.statics.hand_statics import whole_body
from structdsl.syntax.source import source_from_text
from tests.crosscheck.models import checker, model_of
from tests.crosscheck.pynite_model import PYNITE_FREEDOMS
from tests.crosscheck.sketch import vector
from tests.random_structures import FAMILIES, random_structure
from tests.reports import solved, untrue
from tests.statics.symmetrical import symmetrical_structure

SEEDS = range(int(os.environ.get("STRUCTDSL_SEEDS", 12)))
every_family = pytest.mark.parametrize("family", FAMILIES)
AXES = (vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1))


def analysed(sketch, method=None):
    analysis = Analysis(model_of(sketch), Approach(method), Signs())
    analysis.solve()
    return analysis


@cache
def stable(family, generator=random_structure):
    sketches = (generator(family, seed) for seed in SEEDS)
    found = [sketch for sketch in sketches if not checker(model_of(sketch)).is_mechanism()]
    assert len(found) >= 3
    return found


def at_node(analysis, node, axis):
    """The reaction, its couple and the movement along an axis."""
    direction = tuple(axis)
    return [
        analysis.state.reaction(node, Direction(direction)).expression,
        analysis.state.reaction(node, Direction(direction, rotational=True)).expression,
        analysis.shape.displacement(node).dot(analysis.system.vector(direction)).expression,
    ]


def everywhere(analysis, nodes, axes=AXES):
    return [value for node in nodes for axis in axes for value in at_node(analysis, node, axis)]


def same(first, second):
    return all(Signs().is_zero(a - b) for a, b in zip(first, second, strict=True))


@every_family
def test_a_structure_is_refused_exactly_when_it_is_a_mechanism(family):
    for sketch in (random_structure(family, seed) for seed in SEEDS):
        if checker(model_of(sketch)).is_mechanism():
            with pytest.raises(InputError, match="mechanism"):
                analysed(sketch)
        else:
            assert analysed(sketch).system.redundancy >= 0


@every_family
def test_the_two_methods_agree_exactly(family):
    for sketch in stable(family):
        by_forces, by_stiffness = analysed(sketch, Method.FORCE), analysed(sketch, Method.STIFFNESS)
        forces = ([a.state.force(column).expression for column in a.system.columns] for a in (by_forces, by_stiffness))
        assert same(*forces), sketch.text()
        assert same(everywhere(by_forces, sketch.nodes), everywhere(by_stiffness, sketch.nodes)), sketch.text()


@every_family
def test_the_reactions_balance_the_loads(family):
    for sketch in stable(family):
        state = analysed(sketch).state
        first, *rest = [push.unit * push.size for push in pushes_on(state, whole_body(state))]
        total = sum(rest, first)
        assert not total.force and not total.couple, sketch.text()


@every_family
def test_reciprocity(family):
    """Maxwell: a unit force at one place moves another as much as a unit force there moves the first."""
    for sketch in stable(family):
        bare = [
            line for line in sketch.text().splitlines() if line.split()[0] not in ("load", "heat", "misfit", "settle")
        ]
        first, *_, last = sketch.nodes
        ways = ("down", "right" if sketch.kind is Kind.PLANE and family != "beam" else "down")
        places = list(zip((first, last), ways, strict=True))
        moved = [
            solved("\n".join([*bare, "load at {}: 1 {}".format(*load), "find deflection at {} {}".format(*gauge)]))
            for load, gauge in (places, places[::-1])
        ]
        values = [[problem.outcome.answers[0].number] for (problem,) in moved]
        assert same(*values), sketch.text()


@every_family
def test_renaming_reversing_splitting_and_turning_change_nothing(family):
    for sketch in stable(family):
        names = dict(zip(sketch.nodes, "YXWVUTSRQ", strict=False))
        other, axes = sketch.reversed(*sketch.links[::2]).renamed(names), AXES
        if bending := [link for link in other.links if not link.is_bar]:
            other = other.split(bending[0], Rational(1, 3))
        if other.can_turn:
            other, axes = other.turned(), (vector(4, 3, 0) / 5, vector(-3, 4, 0) / 5, AXES[2])
        after = everywhere(analysed(other), [names[node] for node in sketch.nodes], axes)
        assert same(everywhere(analysed(sketch), sketch.nodes), after), sketch.text()


@every_family
def test_pynite_agrees(family):
    suitable = [sketch for sketch in stable(family) if sketch.suits_pynite]
    assert suitable
    for sketch in suitable:
        analysis, peer, ours, theirs = analysed(sketch), sketch.pynite(), [], []
        for node, name in ((node, name) for node in sketch.nodes for name in sketch.kind.freedoms):
            way, key = FREEDOMS[name], PYNITE_FREEDOMS[name]
            ours.append(float(analysis.state.reaction(node, way)))
            theirs.append(getattr(peer.nodes[node], f"Rxn{'M' if way.rotational else 'F'}{key[1]}")["Combo 1"])
            if not way.rotational:
                ours.append(float(analysis.shape.displacement(node).dot(analysis.system.vector(way.vector))))
                theirs.append(getattr(peer.nodes[node], key)["Combo 1"])
        # PyNite takes a member that does not stretch as one that is very stiff.
        tolerance = 1e-8 if all(link.EA for link in sketch.links) else 1e-4
        assert ours == pytest.approx(theirs, abs=tolerance * max(map(abs, theirs))), sketch.text()


@every_family
def test_symmetry_gives_the_same_forces(family):
    for sketch in stable(family, symmetrical_structure):
        forces = []
        for lines in ((), ("use symmetry",)):
            (problem,) = compile_problems(source_from_text(sketch.text(*lines, "find reactions")))
            analysis = Analysis(problem.structure, problem.approach, Signs(problem.assumptions))
            forces.append([S(analysis.state.force(column).expression) for column in analysis.system.columns])
        assert same(*forces), sketch.text()


@every_family
@pytest.mark.parametrize("method", ["force", "stiffness", "symmetry"])
def test_the_working_is_true(family, method):
    sketches = stable(family, symmetrical_structure) if method == "symmetry" else stable(family)
    for sketch in sorted(sketches, key=lambda sketch: len(sketch.links))[: len(SEEDS) // 6]:
        link = sketch.links[0]
        asked = [f"deflection at {link.end}", f"deflection on {link.name} at 1/7", "max moment", "max deflection"]
        approach = "use symmetry" if method == "symmetry" else f"method {method}"
        text = sketch.text(approach, *(f"find {quantity}" for quantity in asked[: 2 if link.is_bar else 4]))
        assert untrue(solved(text)) == [], text
