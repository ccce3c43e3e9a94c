"""Where two pieces of centre line touch or cross. An order is asked for only where it decides that."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from structdsl.algebra.field import Exact
from structdsl.algebra.signs import Signs
from structdsl.errors import Diagnostic
from structdsl.model.problem import Assumptions
from structdsl.model.section import Overlapping
from structdsl.sections.curves import Curve
from structdsl.sections.plane import Pair


def refuse_overlap(first: Curve, second: Curve) -> None:
    if _share_a_track(first, second) and (_arcs_overlap if first.centre else _lines_overlap)(first, second):
        other = "another part of this line" if first.span.line == second.span.line else f"line {first.span.line}"
        hint = "draw each stretch of wall once; where two plates lie together, give one wall their whole thickness"
        raise Overlapping(Diagnostic(second.span, f"this wall overlaps the wall of {other}", (hint,)))


def refuse_folds(curves: Sequence[Curve]) -> None:
    """A flat of length b − r that runs into a rounded corner goes on round it, and does not turn back on itself."""
    lines, arcs = ([curve for curve in curves if bool(curve.centre) == is_arc] for is_arc in (False, True))
    for line in lines if arcs else ():
        plane = line.plane
        if Signs(Assumptions((), plane.signs.assumptions.givens)).sign(line.extent.expression) is not None:
            continue
        ends = product((line, line.reversed()), (way for arc in arcs for way in (arc, arc.reversed())))
        for flat, arc in ends:
            assert arc.centre
            gap, way = flat.start - arc.start, (arc.start - arc.centre).turned() * arc.sense
            if not (gap.x or gap.y or flat.tangent.cross(way)) and plane.sign(flat.tangent.dot(way)) == 1:
                message = f"this wall turns back along the arc at {plane.spelt(flat.start)}"
                raise Overlapping(Diagnostic(line.span, message, ("mend the `assume` line for its length",)))


def contacts(first: Curve, second: Curve) -> list[Pair]:
    """Points that are on both. One that is an end of both may be left out."""
    if _share_a_track(first, second) or _are_apart(first, second):
        return []
    if first.centre is None and second.centre is None:
        found = _of_lines(first, second)
    elif first.centre and second.centre:
        found = _of_circles(first, second)
    else:
        found = _of_line_and_arc(*((second, first) if first.centre else (first, second)))
    plane = first.plane
    return [p.reduced() for p in found if plane.none_negative([*first.margins(p), *second.margins(p)], second.span)]


def _share_a_track(first: Curve, second: Curve) -> bool:
    """Whether they are parts of one line, or of one circle."""
    if first.centre and second.centre:
        gap = first.centre - second.centre
        gaps = [gap.x, gap.y, first.radius - second.radius]
    elif first.centre or second.centre:
        return False
    else:
        gaps = [first.offset(second.start), first.offset(second.end)]
    return all(first.plane.field.vanishes(gap.numerator, generic=False) for gap in gaps)


def _lines_overlap(first: Curve, second: Curve) -> bool:
    plane, span = first.plane, second.span
    low, high = first.place_of(second.start), first.place_of(second.end)
    if plane.settled(high - low, span) < 0:
        low, high = high, low
    reaches = (high, first.extent - low)
    return all(plane.sign(r) not in (0, -1) for r in reaches) and all(plane.settled(r, span) > 0 for r in reaches)


def _arcs_overlap(first: Curve, second: Curve) -> bool:
    """Taken anticlockwise, one of them starts on the other, short of its end."""
    plane, span = first.plane, second.span
    a, b = (arc if arc.sense > 0 else arc.reversed() for arc in (first, second))
    return any(
        one.is_full_circle or (not plane.same(other.start, one.end, span) and one.holds(other.start, span))
        for one, other in ((a, b), (b, a))
    )


def _are_apart(first: Curve, second: Curve) -> bool:
    """Whether one is wholly to the left of the other, or below it."""
    for axis in (0, 1):
        signs = {first.plane.sign(a - b) for a, b in product(_bounds(first, axis), _bounds(second, axis))}
        if signs in ({1}, {-1}):
            return True
    return False


def _bounds(curve: Curve, axis: int) -> tuple[Exact, Exact]:
    if curve.centre is None:
        return curve.start[axis], curve.end[axis]
    return curve.centre[axis] - curve.radius, curve.centre[axis] + curve.radius


def _of_lines(first: Curve, second: Curve) -> list[Pair]:
    plane = first.plane
    ends = product((first.start, first.end), (second.start, second.end))
    slant = first.tangent.cross(second.tangent)
    if plane.sign(slant) == 0 or any(plane.same(a, b, second.span) for a, b in ends):
        return []
    for one, other in ((first, second), (second, first)):
        if {plane.sign(one.offset(other.start)), plane.sign(one.offset(other.end))} in ({1}, {-1}):
            return []
    return [first.start + first.tangent * ((second.start - first.start).cross(second.tangent) / slant)]


def _of_line_and_arc(line: Curve, arc: Curve) -> list[Pair]:
    plane, ends = line.plane, (line.start, line.end)
    arc_ends = [point for point in (arc.start, arc.end) if plane.sign(line.offset(point)) == 0]
    if not arc.is_full_circle and all(plane.sign(arc.margins(end)[0]) in (0, -1) for end in ends):
        return arc_ends  # the line keeps to the other side of the arc's chord
    if all(plane.sign(arc.offset(end)) == -1 for end in ends):
        return []
    return _on_circle(line.start, line.tangent, arc, [*arc_ends, *(end for end in ends if not arc.offset(end))])


def _of_circles(first: Curve, second: Curve) -> list[Pair]:
    """They meet on their common chord, which is square to the line of their centres."""
    assert first.centre and second.centre
    gap = second.centre - first.centre
    square = gap.dot(gap)
    if first.plane.sign(square) == 0:
        return []
    foot = first.centre + gap * ((square + first.radius**2 - second.radius**2) / (square * 2))
    ends = (first.start, first.end, second.start, second.end)
    return _on_circle(foot, gap.turned(), second, [p for p in ends if not first.offset(p) and not second.offset(p)])


def _on_circle(origin: Pair, direction: Pair, arc: Curve, known: list[Pair]) -> list[Pair]:
    """Where a line meets the arc's circle. One `known` meeting gives the other with no square root."""
    assert arc.centre
    plane, square = arc.plane, direction.dot(direction)
    middle = origin + direction * ((arc.centre - origin).dot(direction) / square)
    if known:
        return [known[0], middle * 2 - known[0]]
    reach = -arc.offset(middle) / square
    if plane.settled(reach, arc.span) < 0:
        return []
    half = direction * (plane.field.zero if plane.vanish([reach], arc.span) else plane.root(reach))
    return [middle + half, middle - half]
