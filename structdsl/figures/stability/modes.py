"""The buckled shape, over the structure as it was."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sympy import Float, S

from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Displaced, Scene, Size, deflection_figure
from structdsl.model.geometry import X
from structdsl.stability.modes import Bent


def mode_figure(scene: Scene, shape: Sequence[Bent]) -> Drawing:
    return deflection_figure(scene, [curve for bent in shape for curve in _cubics(scene, bent)], (), Size.HALF)


def _cubics(scene: Scene, bent: Bent) -> Iterator[Displaced]:
    """One between each pair of points at which the deflection and the slope are known."""
    segment, parts = bent.segment, len(bent.deflections) - 1
    origin, length = scene.number(segment.start), scene.number(segment.length)
    x, y = (scene.number(part) for part in segment.axis[:2])
    for part in range(parts):
        start, end = (Float(origin + length * edge / parts) for edge in (part, part + 1))
        share = (X - start) / (end - start)
        near, far = bent.deflections[part : part + 2]
        first, last = (slope / parts - (far - near) for slope in bent.slopes[part : part + 2])
        across = near + (far - near) * share + share * (1 - share) * (first * (1 - share) - last * share)
        along = bent.along[0] + (bent.along[1] - bent.along[0]) * (part + share) / parts
        yield Displaced(segment.member.name, start, end, (along * x - across * y, along * y + across * x, S.Zero))
