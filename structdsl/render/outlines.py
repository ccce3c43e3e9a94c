"""Draws the outlines of formulas for WeasyPrint, whose own reader of SVG paths would take most of a report's time.

A formula's path is a few glyphs, each an absolute move followed by relative steps. The same glyphs recur, so each is
read once. Any other path is left to WeasyPrint, and so is every path if it no longer has the table that we add to.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import cycle
from operator import add
from typing import Any

_GLYPH = re.compile(r"M(-?\d+\.\d\d) (-?\d+\.\d\d)([^M]*)")
_STEP = re.compile(r"([mlqcz])([^mlqcz]*)")
_OPERATORS = {("m", 1): "m", ("l", 1): "l", ("q", 2): "c", ("c", 3): "c", ("z", 0): "h"}  # by letter and points


@contextmanager
def quick_outlines(weasyprint: Any) -> Iterator[None]:
    painters = getattr(getattr(weasyprint, "svg", None), "TAGS", {})
    usual = painters.get("path")
    if usual:
        painters["path"] = partial(_paint, usual)
    try:
        yield
    finally:
        if usual:
            painters["path"] = usual


def _paint(usual: Any, svg: Any, node: Any, *rest: Any) -> None:
    has_markers = any(name.startswith("marker") for name in node.attrib)
    if not has_markers and (operators := pdf_operators(node.get("d", ""))):
        svg.stream.stream.append(operators)
    else:
        usual(svg, node, *rest)


def pdf_operators(path: str) -> bytes | None:
    """None unless the path is that of a formula."""
    glyphs = [(float(x), float(y), _glyph(steps)) for x, y, steps in _GLYPH.findall(path)]
    if not path.startswith("M") or len(glyphs) != path.count("M"):
        return None
    drawn = [glyph[0] % tuple(map(add, glyph[1], cycle((x, y)))) for x, y, glyph in glyphs if glyph]
    return b"\n".join(drawn) if len(drawn) == len(glyphs) else None


@lru_cache(maxsize=2048)
def _glyph(steps: str) -> tuple[bytes, list[float]] | None:
    """Its operators with gaps for the coordinates, and the numbers to fill them, measured from its start."""
    if not steps.startswith(("l", "q", "c")):
        return None
    here = start = 0j
    points, lines = [here], ["%.2f %.2f m"]
    for letter, text in _STEP.findall(steps):
        try:
            numbers = [float(word) for word in text.split()]
            ahead = [here + complex(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
            operator = _OPERATORS[letter, len(ahead)]
        except (ValueError, KeyError):
            return None
        if letter == "q":  # PDF has only cubic curves
            ahead = [(here + 2 * ahead[0]) / 3, (ahead[1] + 2 * ahead[0]) / 3, ahead[1]]
        lines.append(("%.4f %.4f " if letter == "q" else "%.2f %.2f ") * len(ahead) + operator)
        points += ahead
        here = ahead[-1] if ahead else start
        start = here if letter == "m" else start
    return "\n".join(lines).encode(), [part for point in points for part in (point.real, point.imag)]
