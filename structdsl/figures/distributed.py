"""Distributed loads: a row of arrows under a line that follows the intensity."""

from __future__ import annotations

from itertools import accumulate, pairwise

import numpy as np

from structdsl.figures import lettering
from structdsl.figures.load_runs import Run, Sample, load_runs
from structdsl.figures.pen import DOWN, PALE_RED, RED, SPREAD_LOAD, THIN, UP, Layer, arc, cross, dot, facing, spaced
from structdsl.figures.view import View

_HEIGHT = 17.0
_SPACING = 12.5
_OFF_MEMBER = 1.1
_BETWEEN_LOADS = 13.0  # room for the label of the one below


def draw_distributed(view: View) -> None:
    runs = load_runs(view)
    greatest = max((run.peak for run in runs if not run.loads[0].direction.rotational), default=1.0)
    for run in sorted(runs, key=lambda run: (run.loads[0].projected, run.degree != 0, -round(run.length))):
        if run.loads[0].direction.rotational or run.is_axial:
            _draw_alongside(view, run)
            continue
        # The pieces of one curved load share a scale, so that they meet.
        kin = [each for each in runs if each.degree is run.degree is None and each.loads[0].span == run.loads[0].span]
        peak = max(each.peak for each in (run, *kin))
        height = _HEIGHT * view.glyph * (0.6 + 0.4 * peak / greatest) * (1.0 if run.degree == 0 else 1.45)
        _draw_band(view, run, height / peak)


def _draw_band(view: View, run: Run, scale: float) -> None:
    pen, side = view.pen, _side(view, run)
    feet, stands_off = _feet(view, run, side)
    tops = [foot + side * each.way * each.intensity * scale for foot, each in zip(feet, run.samples, strict=True)]
    pen.polygon([*feet, *tops[::-1]], PALE_RED, None, Layer.TINTS)
    pen.line([feet[0], *tops, feet[-1]], 0.55, RED)
    if stands_off:
        pen.line(feet, THIN, RED)
    loaded = view.loaded_points()
    for foot, top in _evenly(feet, tops, _SPACING * view.glyph):
        if abs(top - foot) > SPREAD_LOAD.head + 0.5 and not any(1.5 < abs(foot - point) < 4.5 for point in loaded):
            pen.arrow([top, foot] if side < 0 else [foot, top], SPREAD_LOAD)
    _record(view, run, tops)
    _label(view, run, tops, [side * each.way * (-1 if each.intensity < 0 else 1) for each in run.samples])


def _side(view: View, run: Run) -> int:
    """−1 if the arrows push on the member, and 1 if they pull: whichever keeps them above, or outside."""
    middle = run.samples[len(run.samples) // 2]
    if dot(middle.way, DOWN) > 0.99 or not view.is_plane:
        return -1
    normal = facing(middle.along * 1j, middle.way)
    return 1 if dot(normal, UP * 2 if view.is_level else middle.point - view.middle) > 1 else -1


def _feet(view: View, run: Run, side: int) -> tuple[list[complex], bool]:
    """The line that the arrows stand on, and whether it is apart from the members."""
    samples = run.samples
    below = max(_depth(view, sample, side * sample.way) for sample in samples[1:-1])
    lift = below + _BETWEEN_LOADS if below else _OFF_MEMBER
    if run.loads[0].projected and view.is_plane:
        out = side * samples[0].way
        levels = [dot(sample.point, out) for sample in samples]
        if max(levels) - min(levels) > 1:
            level = max(levels) + max(lift, _BETWEEN_LOADS + 2)
            return [sample.point + out * (level - own) for sample, own in zip(samples, levels, strict=True)], True
    return [sample.point + side * sample.way * lift for sample in samples], bool(below)


def _depth(view: View, sample: Sample, out: complex) -> float:
    bands = view.bands.get(sample.member, ())
    inside = (height for start, end, height in bands if start < sample.distance < end)
    sides = cross(sample.along, out)
    return max((abs(height) for height in inside if cross(sample.along, height) * sides > 0), default=0.0)


def _evenly(feet: list[complex], tops: list[complex], spacing: float) -> list[tuple[complex, complex]]:
    distances = [0.0, *accumulate(abs(b - a) for a, b in pairwise(feet))]
    places = spaced(0, distances[-1], max(2, round(distances[-1] / spacing)))
    return list(zip(np.interp(places, distances, feet), np.interp(places, distances, tops), strict=True))


def _record(view: View, run: Run, tops: list[complex]) -> None:
    """Notes the room taken, for the loads and labels that follow."""
    for member in dict.fromkeys(sample.member for sample in run.samples):
        own = [(sample, top) for sample, top in zip(run.samples, tops, strict=True) if sample.member == member]
        distances = [sample.distance for sample, _ in own]
        view.bands[member].append((min(distances), max(distances), max((t - s.point for s, t in own), key=abs)))


def _label(view: View, run: Run, tops: list[complex], outs: list[complex]) -> None:
    load = run.loads[0]
    units = lettering.MOMENT_PER_LENGTH if load.direction.rotational else lettering.PER_LENGTH
    if run.degree == 1:
        written = {index: run.ends[index] * (-1 if run.samples[index].intensity < 0 else 1) for index in (0, -1)}
    elif run.degree == 0:
        written = {_quiet_place(view, run): load.magnitude}
    else:
        written = {max(range(len(tops)), key=lambda index: run.samples[index].intensity): load.magnitude}
    for index, value in written.items():
        if value != 0:
            towards = outs[index] if load.projected else facing(run.samples[index].along * 1j, outs[index])
            view.pen.label(view.lettering.quantity(value, units), tops[index], towards, RED)


def _quiet_place(view: View, run: Run) -> int:
    """The sample nearest to the middle that is well away from point loads and joints."""
    loaded = view.loaded_points()
    nodes = [view.spot(node.name).point for node in view.structure.nodes] if not run.loads[0].projected else []
    count = len(run.samples)

    def room(index: int, points: list[complex], enough: float) -> int:
        return round(min([enough, *(abs(run.samples[index].point - point) for point in points)]) / 2)

    def merit(index: int) -> tuple[float, ...]:
        return room(index, loaded, 45), room(index, nodes, 30 if view.is_crowded else 0), -abs(2 * index - count + 1)

    return max(range(count // 6, count - count // 6), key=merit)


def _draw_alongside(view: View, run: Run) -> None:
    """Loads along a member, and distributed couples: small arrows in file beside it."""
    samples, rotational = run.samples, run.loads[0].direction.rotational
    middle = samples[len(samples) // 2]
    out = facing(middle.along * 1j, UP if view.is_level else view.outward(middle.point))
    out = min(out, -out, key=lambda way: _depth(view, middle, way))
    turn = out / middle.along
    lift = _depth(view, middle, out) + 5
    count = max(2, round(run.length / (22 if rotational else 17)))
    for step in range(count):
        sample = samples[round((step + 0.5) / count * (len(samples) - 1))]
        centre = sample.point + facing(sample.along * turn, out) * lift
        sense = -1 if sample.intensity < 0 else 1
        if rotational and view.is_plane:
            sense *= 1 if view.scene.number(run.loads[0].direction.vector[2]) > 0 else -1
            view.pen.arrow(arc(sample.point, 6.5, out, 250 * sense), SPREAD_LOAD)
        else:
            half = sample.way * sense * (8 if rotational else 6)
            view.pen.arrow([centre - half, centre + half], SPREAD_LOAD, heads=1 + rotational)
    tops = [sample.point + facing(sample.along * turn, out) * (lift + 2) for sample in samples]
    _record(view, run, tops)
    _label(view, run, tops, [out] * len(samples))
