"""Geometric tests of a finished layout, which share no code with the placing of labels."""

import math
from itertools import pairwise

from structdsl.figures.drawing import Path


def overlap(a, b):
    return all(a.corner[i] < b.corner[i] + b.size[i] and b.corner[i] < a.corner[i] + a.size[i] for i in (0, 1))


def crossings(layout):
    """The labels through which a line passes. Leaders are hairlines, and do not count."""
    lines = [
        line
        for shape in layout.shapes
        if isinstance(shape, Path) and shape.width > 0.3
        for line in pairwise(shape.points)
    ]
    return [placed.label.content for placed in layout.labels if any(_cuts(placed, *line) for line in lines)]


def _cuts(placed, start, end):
    enters, leaves = 0.0, 1.0
    for low, side, a, b in zip(placed.corner, placed.size, start, end, strict=True):
        if math.isclose(a, b, abs_tol=1e-9):
            if not low < a < low + side:
                return False
        else:
            first, last = sorted(((low - a) / (b - a), (low + side - a) / (b - a)))
            enters, leaves = max(enters, first), min(leaves, last)
    return enters < leaves
