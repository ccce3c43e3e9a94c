"""The buckled shape, over the structure as it was."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from numpy.polynomial import Polynomial
from sympy import Add, Expr, Float, Mul, S

from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Displaced, Scene, Size, deflection_figure
from structdsl.model.geometry import X
from structdsl.stability.modes import Bent


def mode_figure(scene: Scene, shape: Sequence[Bent]) -> Drawing:
    return deflection_figure(scene, [curve for bent in shape for curve in _cubics(scene, bent)], (), Size.HALF)


def _cubics(scene: Scene, bent: Bent) -> Iterator[Displaced]:
    """One between each pair of points at which the deflection and the slope are known."""
    segment, parts = bent.segment, len(bent.deflections) - 1
    origin, step = scene.number(segment.start), scene.number(segment.length) / parts
    x, y = (scene.number(part) for part in segment.axis[:2])
    for part in range(parts):
        start = origin + part * step
        share = Polynomial([-start / step, 1 / step])
        near, far = bent.deflections[part : part + 2]
        first, last = (slope / parts - (far - near) for slope in bent.slopes[part : part + 2])
        across = near + (far - near) * share + share * (1 - share) * (first * (1 - share) - last * share)
        along = bent.along[0] + (bent.along[1] - bent.along[0]) * (part + share) / parts
        vector = _in_x(along * x - across * y), _in_x(along * y + across * x), S.Zero
        yield Displaced(segment.member.name, Float(start), Float(start + step), vector)


def _in_x(polynomial: Any) -> Expr:
    """Left unevaluated, since SymPy is slow to tidy what is only to be drawn."""
    terms = (Mul(Float(size), X**power, evaluate=False) for power, size in enumerate(polynomial.coef.tolist()))
    return Add(*terms, evaluate=False)
