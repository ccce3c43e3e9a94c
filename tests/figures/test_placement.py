import random
from itertools import combinations

import pytest
from sympy import Symbol

from structdsl.figures.drawing import TEXT_WIDTH, Drawing, Label, Path
from structdsl.figures.placement import place_labels
from tests.figures.inspection import crossings, overlap

NAME = Symbol("a")
BEAM = Path(((0.0, 0.0), (200.0, 0.0)), width=1.8)


def test_a_label_with_room_is_centred_on_the_side_that_it_prefers():
    layout = place_labels(Drawing((BEAM,), (Label(NAME, (100, 0), (0, -1)),), ""), [(20, 8)])
    (placed,) = layout.labels
    assert placed.corner == pytest.approx((90, 0))
    assert 9 < layout.shapes[0].points[0][1] < 13


def test_crowded_labels_clear_each_other_and_every_line():
    chance = random.Random(1)
    lines = tuple(Path(((0.0, y), (440.0, y))) for y in range(0, 500, 50))
    labels = tuple(Label(NAME, (chance.uniform(0, 440), chance.uniform(0, 450))) for _ in range(300))
    layout = place_labels(Drawing(lines, labels, ""), [(chance.uniform(6, 24), 8) for _ in labels])
    assert len(layout.labels) == 300
    assert not any(overlap(a, b) for a, b in combinations(layout.labels, 2))
    assert not crossings(layout)
    assert layout.size[0] <= TEXT_WIDTH + 1e-6


def test_a_label_that_must_go_far_gets_a_leader_unless_it_is_optional():
    thicket = tuple(Path(((0.0, y), (100.0, y))) for y in range(0, 64, 4))
    labels = (Label(NAME, (50, 30)), Label(Symbol("b"), (50, 30), optional=True))
    layout = place_labels(Drawing(thicket, labels, ""), [(10, 8), (10, 8)])
    assert [placed.label.content for placed in layout.labels] == [NAME]
    assert len(layout.shapes) == len(thicket) + 1


@pytest.mark.parametrize(("length", "widest"), [(460.0, TEXT_WIDTH), (900.0, TEXT_WIDTH), (200.0, 220.0)])
def test_labels_at_the_ends_stay_within_the_width(length, widest):
    labels = (Label(NAME, (0, 0), (-1, 0)), Label(NAME, (length, 0), (1, 0)))
    layout = place_labels(Drawing((Path(((0.0, 0.0), (length, 0.0))),), labels, "", widest), [(60, 9), (60, 9)])
    assert layout.size[0] <= widest + 1e-6
    assert not crossings(layout)
