"""Flattens a page of Typst's SVG into one filled path, which WeasyPrint draws three times as fast."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from fontTools.misc.transform import Identity, Transform
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path

from structdsl.render.maths.formula import Formula

MARKER = "#ff00ff"
"""The colour of the empty box that starts each page, on the baseline."""

_BLACK = "#000000"
_SVG = "{http://www.w3.org/2000/svg}"
_LETTERS = {"lineTo": "l", "curveTo": "c", "qCurveTo": "q", "moveTo": "m"}

Point = tuple[float, float]
Segment = tuple[str, tuple[Point, ...]]
Linear = tuple[float, float, float, float]


class _Outline(NamedTuple):
    start: Point
    relative: str
    top: float
    bottom: float


def flatten(latex: str, page: bytes) -> Formula:
    root = fromstring(page)
    glyphs = {f"#{symbol.get('id')}": path.attrib["d"] for symbol in root.iter(f"{_SVG}symbol") for path in symbol[:1]}
    baseline = 0.0
    placed: list[tuple[float, float, _Outline, str]] = []
    for element, transform in _painted(root, Identity):
        if element.get("fill") == MARKER:
            baseline = transform.dy
            continue
        data = element.get("d") or glyphs.get(element.get("{http://www.w3.org/1999/xlink}href", ""), "")
        stroke = float(element.get("stroke-width", 1)) if element.get("fill") == "none" else None
        if outline := _outline(data, tuple(transform[:4]), stroke):
            colour = element.get("fill" if stroke is None else "stroke", _BLACK)
            placed.append((transform.dx, transform.dy, outline, "" if colour == _BLACK else colour))
    return Formula(
        latex,
        tuple((x + shape.start[0], y + shape.start[1] - baseline, shape.relative, ink) for x, y, shape, ink in placed),
        width=float(root.attrib["viewBox"].split()[2]),
        ascent=max([0.0, *(baseline - y - shape.top for _, y, shape, _ in placed)]),
        depth=max([0.0, *(y + shape.bottom - baseline for _, y, shape, _ in placed)]),
    )


def _painted(parent: Element, outer: Transform) -> Iterator[tuple[Element, Transform]]:
    for element in parent:
        transform = outer
        for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", element.get("transform", "")):
            numbers = [float(number) for number in arguments.replace(",", " ").split()]
            transform = transform.transform(numbers) if name == "matrix" else getattr(transform, name)(*numbers)
        if element.tag == f"{_SVG}g":
            yield from _painted(element, transform)
        elif element.tag in (f"{_SVG}use", f"{_SVG}path"):
            yield element, transform.translate(float(element.get("x", 0)), float(element.get("y", 0)))


@lru_cache(maxsize=2048)
def _outline(data: str, linear: Linear, stroke: float | None) -> _Outline | None:
    pen = RecordingPen()
    parse_path(data, pen)
    transform = Transform(*linear, 0, 0)
    segments: list[Segment] = []
    for verb, points in pen.value:
        if verb == "moveTo" and segments and segments[-1][0] == "moveTo":
            segments.pop()
        if verb != "endPath":
            segments.append((verb, tuple(transform.transformPoints(points))))
    if stroke is not None:
        segments = list(_rules(segments, stroke))
    heights = [y for _, points in segments for _, y in points]
    if len(heights) < 3:
        return None
    return _Outline(segments[0][1][0], _relative(segments), min(heights), max(heights))


def _rules(segments: list[Segment], width: float) -> Iterator[Segment]:
    """Each stroked line as a rectangle, wound as glyphs are so that an overlap leaves no hole."""
    closed = any(verb == "closePath" for verb, _ in segments)
    start = here = 0j
    for verb, points in segments:
        there = complex(*points[-1]) if points else start
        if verb == "moveTo":
            start = there
        elif not math.isclose(abs(there - here), 0, abs_tol=1e-6):
            along = (there - here) / abs(there - here) * width / 2
            back, front = (here - along, there + along) if closed else (here, there)
            corners = (back + along * 1j, front + along * 1j, front - along * 1j, back - along * 1j)
            for index, corner in enumerate(corners):
                yield "lineTo" if index else "moveTo", ((corner.real, corner.imag),)
            yield "closePath", ()
        here = there


def _relative(segments: list[Segment]) -> str:
    """Rounds the points rather than the steps between them, so that errors do not add up."""
    words = []
    start = here = (0.0, 0.0)
    for index, (verb, points) in enumerate(segments):
        if verb == "closePath":
            words.append("z")
            here = start
            continue
        rounded = [(round(x, 2), round(y, 2)) for x, y in points]
        if index:
            words.append(_LETTERS[verb] + " ".join(f"{x - here[0]:.4g} {y - here[1]:.4g}" for x, y in rounded))
        here = rounded[-1]
        if verb == "moveTo":
            start = here
    return "".join(words)
