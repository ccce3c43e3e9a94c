"""Sections for tests: written briefly, or made at random."""

import random
from itertools import pairwise

from sympy import S

from structdsl.algebra.signs import Signs
from structdsl.model.section import Segment, Slit, ThinSection
from structdsl.sections.properties import properties_of
from tests.reports import solved


def chain(*points, t=1):
    pairs = [(S(x), S(y)) for x, y in points]
    return [Segment(start, end, S(t)) for start, end in pairwise(pairs)]


def arc(start, end, centre, clockwise=False, t=1):
    start, end, centre = ((S(x), S(y)) for x, y in (start, end, centre))
    return [Segment(start, end, S(t), centre, clockwise)]


def section(segments, *slits):
    return ThinSection(None, tuple(segments), tuple(Slit((S(x), S(y))) for x, y in slits))


def properties(segments, *slits):
    return properties_of(section(segments, *slits), Signs())


def answers(text):
    """By name. Each must have passed its cross-check."""
    (problem,) = solved(text)
    assert all(answer.comparison and answer.comparison.agrees for answer in problem.outcome.answers)
    return {answer.key: answer.value.expression for answer in problem.outcome.answers}


def random_text(seed):
    """Walls on a grid, each starting on an earlier one, so that they branch, cross, touch and make cells."""
    chance = random.Random(seed)
    points, used, lines = [(0, 0)], set(), []
    while len(lines) < 3 + seed % 5:
        x, y = chance.choice(points)
        dx, dy = chance.choice([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1)])
        reach, t = chance.randint(1, 2), chance.choice(["t", "t", "2t"])
        path = [(x + dx * k, y + dy * k) for k in range(reach + 1)]
        steps = {frozenset(pair) for pair in pairwise(path)}
        is_arc = reach == 2 and dx * dy == 0 and chance.random() < 0.3
        steps = {path[1]} if is_arc else steps
        if steps & used:
            continue
        used |= steps
        points += path[-1:] if is_arc else path[1:]
        start, middle, end = (f"({a} b, {b} b)" for a, b in (path[0], path[1], path[-1]))
        lines.append(f"segment {start} to {end}: t = {t}" + f", centre {middle}, clockwise" * is_arc)
    return "\n".join(lines) + "\n"
