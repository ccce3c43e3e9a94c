"""Finds each label a place that is near its anchor and clear of everything else."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from structdsl.figures.drawing import TEXT_WIDTH, XY, Circle, Drawing, Label, Layout, Path, PlacedLabel, Shape
from structdsl.figures.ink import Box, Floats, Ink, bounds, extent

_GAP = 2.4  # between an anchor and its label, at best
_CLEAR_OF_INK = 1.2
_CLEAR_OF_LABELS = (3.5, 1.5)
_NEAR = 13.0  # a label farther away than this needs a leader
_SEARCHES = ((_NEAR + 4, 1.0), (50.0, 2.0), (160.0, 4.0))  # reach and step
_CLASH = 1000.0
_LEADER_COST = 12.0
_MISLEADING = 15.0  # the cost at which a label may seem to belong to something else


def place_labels(drawing: Drawing, sizes: Sequence[XY]) -> Layout:
    """`sizes` are the widths and heights of the labels as typeset. Optional labels may be missing from the layout."""
    drawing = _narrowed(drawing)
    page = _Page(drawing)
    order = sorted(range(len(drawing.labels)), key=lambda index: drawing.labels[index].optional)
    found = {index: page.place(drawing.labels[index], sizes[index]) for index in order}
    placed = [label for _, label in sorted(found.items()) if label]
    left, bottom, right, top = page.extent
    return Layout(
        tuple(_moved(shape, (-left, -bottom)) for shape in (*drawing.shapes, *page.leaders)),
        tuple(
            PlacedLabel(
                replace(each.label, anchor=(each.label.anchor[0] - left, each.label.anchor[1] - bottom)),
                (each.corner[0] - left, each.corner[1] - bottom),
                each.size,
            )
            for each in placed
        ),
        (right - left, top - bottom),
        drawing.description,
    )


class _Page:
    """The drawing, and the labels placed on it so far."""

    def __init__(self, drawing: Drawing) -> None:
        self._ink = Ink(drawing.shapes)
        self._taken: list[Box] = []
        self._widest = min(drawing.widest, TEXT_WIDTH)
        self.leaders: list[Path] = []
        self.extent = extent(drawing.shapes) if drawing.shapes else bounds(label.anchor for label in drawing.labels)

    def place(self, label: Label, size: XY) -> PlacedLabel | None:
        best = (math.inf, label.anchor)
        for reach, step in _SEARCHES[:1] if label.optional else _SEARCHES:
            best = min(best, self._search(label, size, reach, step))
            if best[0] < _CLASH:
                break
        cost, (x, y) = best
        box = (x, y, x + size[0], y + size[1])
        nearest = (min(max(label.anchor[0], x), box[2]), min(max(label.anchor[1], y), box[3]))
        is_far = math.dist(nearest, label.anchor) > _NEAR
        if label.optional and (cost > _MISLEADING or is_far):
            return None
        if is_far:
            self._lead(label, nearest)
        self._taken.append(box)
        self.extent = bounds([self.extent[:2], self.extent[2:], box[:2], box[2:]])
        return PlacedLabel(label, (x, y), size)

    def _search(self, label: Label, size: XY, reach: float, step: float) -> tuple[float, XY]:
        """The cheapest bottom left corner on a grid round the ideal one, and its cost."""
        (x, y), (width, height) = label.anchor, size
        ideal = _ideal_corner(label, size)
        lefts = _grid(ideal[0], x - width - reach, x + reach, step)[:, None]
        bottoms = _grid(ideal[1], y - height - reach, y + reach, step)[None, :]
        gaps = np.hypot(np.clip(x, lefts, lefts + width) - x, np.clip(y, bottoms, bottoms + height) - y)
        costs = gaps + 0.7 * np.hypot(lefts - ideal[0], bottoms - ideal[1]) + _LEADER_COST * (gaps > _NEAR)
        clashes = self._clashes(lefts, bottoms, lefts + width, bottoms + height)
        costs = costs + np.where(clashes > 0, _CLASH + 20 * clashes, 0)
        column, row = np.unravel_index(costs.argmin(), costs.shape)
        return float(costs[column, row]), (float(lefts[column, 0]), float(bottoms[0, row]))

    def _clashes(self, left: Floats, bottom: Floats, right: Floats, top: Floats) -> Floats:
        pad, (across, up) = _CLEAR_OF_INK, _CLEAR_OF_LABELS
        clashes = self._ink.within(left - pad, bottom - pad, right + pad, top + pad)
        window = (left.min() - across, bottom.min() - up, right.max() + across, top.max() + up)
        for x0, y0, x1, y1 in self._taken:
            if x0 < window[2] and x1 > window[0] and y0 < window[3] and y1 > window[1]:
                wide = np.maximum(np.minimum(right, x1 + across) - np.maximum(left, x0 - across), 0)
                clashes += wide * np.maximum(np.minimum(top, y1 + up) - np.maximum(bottom, y0 - up), 0)
        x0, _, x1, _ = self.extent
        allowed = max(self._widest, x1 - x0, float((right - left).max()))
        return clashes + 100 * np.maximum(np.maximum(right, x1) - np.minimum(left, x0) - allowed - 1e-9, 0)

    def _lead(self, label: Label, end: XY) -> None:
        line = np.linspace(label.anchor, end, int(math.dist(label.anchor, end) / 1.5))[1:-1].tolist()
        self.leaders.append(Path((tuple(line[0]), tuple(line[-1])), label.colour, 0.3, dashes=(1.0, 1.0)))
        self._taken += [(x, y, x, y) for x, y in line[::2]]
        self.extent = bounds([self.extent[:2], self.extent[2:], label.anchor])


def _ideal_corner(label: Label, size: XY) -> XY:
    """The box touches a small circle round the anchor; it is centred on `towards` where that is along an axis."""
    length = math.hypot(*label.towards) or 1.0
    x, y = (
        anchor + _GAP * way / length + side / 2 * (max(-1.0, min(1.0, 1.8 * way / length)) - 1)
        for anchor, way, side in zip(label.anchor, label.towards, size, strict=True)
    )
    return x, y


def _grid(through: float, low: float, high: float, step: float) -> Floats:
    return through + step * np.arange(math.floor((low - through) / step), math.ceil((high - through) / step) + 1.0)


def _narrowed(drawing: Drawing) -> Drawing:
    left, _, right, _ = extent(drawing.shapes)
    if right - left <= TEXT_WIDTH:
        return drawing
    factor = TEXT_WIDTH / (right - left)
    return replace(
        drawing,
        shapes=tuple(_moved(shape, (0.0, 0.0), factor) for shape in drawing.shapes),
        labels=tuple(
            replace(label, anchor=(label.anchor[0] * factor, label.anchor[1] * factor)) for label in drawing.labels
        ),
    )


def _moved(shape: Shape, by: XY, factor: float = 1.0) -> Shape:
    def move(point: XY) -> XY:
        return point[0] * factor + by[0], point[1] * factor + by[1]

    if isinstance(shape, Circle):
        return replace(shape, centre=move(shape.centre), radius=shape.radius * factor)
    return replace(shape, points=tuple(map(move, shape.points)))
