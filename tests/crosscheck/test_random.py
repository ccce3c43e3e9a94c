"""The cross-check on random structures: against PyNite, and against itself on the same structure described anew."""

import pytest
from sympy import Float, Rational

from structdsl.model.geometry import FREEDOMS
from structdsl.model.places import AtNode
from structdsl.model.queries import Movement, Reaction, Redundancy
from tests.crosscheck.models import checker, direction, model_of, numerical
from tests.crosscheck.pynite_model import PYNITE_FREEDOMS
from tests.crosscheck.sketch import vector
from tests.random_structures import FAMILIES, random_structure

SEEDS = range(20)
every_family = pytest.mark.parametrize("family", FAMILIES)


def stable(family):
    sketches = [random_structure(family, seed) for seed in SEEDS]
    checks = [(sketch, checker(model_of(sketch))) for sketch in sketches]
    return [(sketch, check) for sketch, check in checks if not check.is_mechanism()]


@every_family
def test_some_are_mechanisms_and_most_are_not(family):
    assert len(SEEDS) / 2 <= len(stable(family)) < len(SEEDS)


@every_family
def test_pynite_agrees(family):
    suitable = [(sketch, check) for sketch, check in stable(family) if sketch.suits_pynite]
    assert len(suitable) >= 3
    for sketch, check in suitable:
        peer, ours, theirs = sketch.pynite(), [], []
        for node in sketch.nodes:
            for name in sketch.kind.freedoms:
                way, key = FREEDOMS[name], PYNITE_FREEDOMS[name]
                if not way.rotational or not any(sketch.is_hinged(link, node) for link in sketch.links_at(node)):
                    ours.append(numerical(check, Movement(AtNode(node), way)))
                    theirs.append(getattr(peer.nodes[node], key)["Combo 1"])
                ours.append(numerical(check, Reaction(node, way)))
                theirs.append(getattr(peer.nodes[node], f"Rxn{'M' if way.rotational else 'F'}{key[1]}")["Combo 1"])
        tolerance = 1e-9 if all(link.EA for link in sketch.links) else 2e-5
        assert ours == pytest.approx(theirs, abs=tolerance * max(map(abs, theirs))), sketch.text()


@every_family
def test_another_description_changes_nothing(family):
    for sketch, check in stable(family)[:8]:
        names = dict(zip(sketch.nodes, "YXWVUTSRQ", strict=False))
        other = sketch.reversed(*sketch.links[::2]).renamed(names)
        if bending := [link for link in other.links if not link.is_bar]:
            other = other.split(bending[0], Rational(1, 3))
        ways = [(way, way) for way in (vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1))]
        if other.can_turn:
            other = other.turned()
            ways[:2] = (ways[0][0], vector(4, 3, 0)), (ways[1][0], vector(-3, 4, 0))
        pairs = [(Redundancy(), Redundancy())]
        for node in sketch.nodes:
            for before, after in ((direction(*a), direction(*b)) for a, b in ways):
                pairs.append((Movement(AtNode(node), before), Movement(AtNode(names[node]), after)))
                pairs.append((Reaction(node, before), Reaction(names[node], after)))
        second = checker(model_of(other))
        for query, same in pairs:
            (comparison,) = second.compare(same, [Float(numerical(check, query))])
            assert comparison.agrees and comparison.error < 1e-11, sketch.text()
