import math
from dataclasses import replace

import pytest
from sympy import Symbol, log, symbols

from structdsl.figures.pen import distance_to_line
from structdsl.figures.statics import Size
from structdsl.model.geometry import X
from tests.figures.specimens import SPECIMENS, scene_of

SPAN = "beam A-B: length L; support A: pinned; support B: roller"


def values_of(text):
    return {symbol.name: value for symbol, value in scene_of(text).values.items()}


def test_a_load_anywhere_is_drawn_off_centre():
    values = values_of(f"{SPAN}; load on A-B at a: P down")
    assert values["a"] / values["L"] == pytest.approx(0.4, abs=0.05)


@pytest.mark.parametrize(
    ("assumption", "holds"),
    [
        ("a > 3L/4", lambda v: 0.75 * v["L"] < v["a"] < v["L"]),
        ("a < L/10", lambda v: v["a"] < v["L"] / 10),
        ("P > 20 w L", lambda v: v["P"] > 20 * v["w"] * v["L"]),
    ],
)
def test_values_meet_the_assumptions(assumption, holds):
    assert holds(values_of(f"{SPAN}; load on A-B at a: P down; load on A-B: w down; assume {assumption}"))


def test_given_values_are_kept_and_others_follow_them():
    values = values_of(f"{SPAN}; load on A-B at a: P down; load on A-B: w down; given L = 600, w = 3")
    assert (values["L"], values["w"]) == (600, 3)
    assert 150 < values["a"] < 300
    assert 0.2 < values["P"] / (3 * 600) < 2


def test_a_portal_is_wider_than_tall_and_a_slope_is_moderate():
    portal, rafter = values_of(SPECIMENS["windy portal"]), values_of(SPECIMENS["rafter"])
    assert 0.4 < portal["h"] / portal["L"] < 0.9
    assert 30 <= math.degrees(rafter["alpha"]) <= 50


def test_a_part_of_a_structure_keeps_its_scale():
    scene = scene_of("beam A-B-C: spans (L, L); support A, C: fixed; load at B: P down")
    half = scene.of(replace(scene.structure, nodes=scene.structure.nodes[:2], members=scene.structure.members[:1]))
    assert list(half.lines) == ["A-B"]
    assert half.fit(Size.HALF) == scene.fit(Size.HALF)


def test_the_view_turns_to_show_a_member_that_would_be_hidden():
    scene = scene_of(
        "node A (0, 0, 0), B (0, 10, 0), C (5.2, 0, 4.06); member B-A-C; support A: fixed; load at B: P down"
    )
    a, b, c = (scene.project(scene.vector(node.position)) for node in scene.structure.nodes)
    assert min(distance_to_line(b, a, c), distance_to_line(c, a, b)) > 1


def test_functions_are_evaluated_with_the_drawing_values():
    scene = scene_of(f"{SPAN}; load on A-B: w down; given L = 2, w = 3")
    L, w = symbols("L w", positive=True)
    assert scene.function(w * (X - L) ** 3 + log(1 + X / L))(1.0) == pytest.approx(math.log(1.5) - 3)
    assert scene.distance("A-B", Symbol("elsewhere")) == pytest.approx(0.8)
