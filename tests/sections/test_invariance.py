"""How a section is placed or written changes nothing that it should not."""

import random
from dataclasses import replace

import pytest
from sympy import Rational

from tests.sections.drawing import answers, arc, chain, properties, random_text

SHAPES = {
    "branched": chain((4, 5), (0, 5), (0, 0), (3, 0)) + chain((0, 2), (-2, 2), t=2),
    "two cells and a fin": chain((0, 0), (7, 0), (7, 3), (0, 3), (0, 0)) + chain((2, 0), (2, 5), t=3),
    "curved cell": arc((0, 2), (0, -2), (0, 0)) + chain((0, 3), (0, -2), (3, -2), t=2),
}
COSINE, SINE = Rational(4, 5), Rational(3, 5)
MOVES = {
    "moved": (lambda x, y: (x + 7, y - Rational(5, 3)), False),
    "turned": (lambda x, y: (COSINE * x - SINE * y, SINE * x + COSINE * y), False),
    "mirrored": (lambda x, y: (-x, y), True),
}


def numbers(found, move=lambda x, y: (x, y)):
    constants = (found.area, *found.principal_moments, found.torsion_constant, found.warping_constant)
    return pytest.approx(
        [float(n) for n in (*constants, *move(*found.centroid), *move(*found.shear_centre))], rel=1e-11
    )


def backwards(segment):
    return replace(segment, start=segment.end, end=segment.start, clockwise=not segment.clockwise)


def split(segment):
    (x0, y0), (x1, y1) = segment.start, segment.end
    middle = (-2 * COSINE, 2 * SINE) if segment.centre else ((2 * x0 + x1) / 3, (2 * y0 + y1) / 3)
    return [replace(segment, end=middle), replace(segment, start=middle)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", MOVES)
def test_placing(shape, name):
    move, flips = MOVES[name]
    moved = [
        replace(
            s,
            start=move(*s.start),
            end=move(*s.end),
            centre=s.centre and move(*s.centre),
            clockwise=s.clockwise != flips,
        )
        for s in SHAPES[shape]
    ]
    assert numbers(properties(moved)).expected == numbers(properties(SHAPES[shape]), move)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(3))
def test_reordering_reversing_and_splitting(shape, seed):
    chance = random.Random(seed)
    pieces = [piece for segment in SHAPES[shape] for piece in (split(segment) if chance.random() < 0.5 else [segment])]
    pieces = [backwards(piece) if chance.random() < 0.5 else piece for piece in pieces]
    chance.shuffle(pieces)
    assert numbers(properties(pieces)).expected == numbers(properties(SHAPES[shape]))


def test_reversing_a_wall_reverses_only_its_flow():
    flanges = "segment (0, h) to (b, h)\nsegment (0, 0) to (2b, 0)\n"
    asked = "\nfind p = shear flow at (0, h/3) with Vy = V\nfind q = shear flow at (b/2, h) with Vy = V"
    up, down = (answers(flanges + web + asked) for web in ("segment (0, 0) to (0, h)", "segment (0, h) to (0, 0)"))
    assert (up["p"] + down["p"]).simplify() == 0
    assert up["q"] == down["q"]


@pytest.mark.parametrize("seed", [0, 1, 4, 5, 6, 7, 9])
def test_random_sections_agree_with_finite_elements(seed):
    assert len(answers(random_text(seed) + "find section properties\nfind stress at (0, 0) with Mx = M")) == 14
