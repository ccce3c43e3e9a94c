"""A quantity plotted along the walls: the shear flow, with its arrows, or the sectorial coordinate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import groupby, pairwise

from sympy import Expr, Float, Rational, pi

from structdsl.algebra.calculus import derivative, value_at, varies
from structdsl.algebra.field import Exact
from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Notation, Rounded
from structdsl.figures.drawing import Drawing
from structdsl.figures.lettering import legible
from structdsl.figures.pen import BLUE, FORCE, PALE_BLUE, PALE_RED, RED, WHITE, Layer, Nib, Pen, dot, spaced
from structdsl.figures.sections.sketch import Sketch, finished
from structdsl.model.geometry import X
from structdsl.sections.curves import Curve
from structdsl.sections.network import Wall

_STEPS = 48
_DEPTH = 24.0
_LONGEST_CONSTANT, _LONGEST_LABEL = 4, 22
_ARROW = Nib(FORCE.colour, 0.5, 6.0, hollow=True)

Functions = Mapping[Wall, Exact]


def flow_figure(sketch: Sketch, flows: Functions) -> Drawing:
    """The size of the flow stands off each wall, and arrows give its direction."""
    pen, plot = Pen(), _Plot(sketch, flows)
    for wall in flows:
        for sign, shares in plot.runs(wall):
            plot.shade(pen, wall, shares, PALE_BLUE, BLUE, abs)
            point, way = sketch.along(wall.curve, (shares[0] + shares[-1]) / 2)
            if (shares[-1] - shares[0]) * sketch.number(wall.curve.length) * plot.scale > 12:
                pen.head(point * plot.scale + way * sign * _ARROW.head / 2, way * sign, _ARROW)
    plot.write_values(pen, abs)
    sketch.draw_walls(pen, plot.scale, 0.6)
    return finished(pen, "The shear flow along the walls")


def sectorial_figure(sketch: Sketch, coordinate: Functions) -> Drawing:
    pen, plot = Pen(), _Plot(sketch, coordinate)
    for wall in coordinate:
        for sign, shares in plot.runs(wall):
            plot.shade(pen, wall, shares, *((PALE_BLUE, BLUE) if sign > 0 else (PALE_RED, RED)), float)
    plot.write_values(pen, float)
    sketch.draw_walls(pen, plot.scale, 0.6)
    centre = sketch.point(sketch.thin.shear_centre) * plot.scale
    if min(abs(point * plot.scale - centre) for point in sketch.outline) < 70:
        pen.circle(centre, 2.2, WHITE, RED)
        pen.label(
            Notation(r"\mathrm{S}"), centre, centre - sketch.point(sketch.thin.moments.centroid) * plot.scale, RED
        )
    return finished(pen, "The sectorial coordinate along the walls")


class _Plot:
    def __init__(self, sketch: Sketch, functions: Functions) -> None:
        self._sketch, self._functions = sketch, functions
        self._expressions = {wall: sketch.properties.plane.abridge(function) for wall, function in functions.items()}
        self.scale = sketch.scale(width=120.0, height=100.0)
        self._greatest = max(abs(self._value(w, share)) for w in functions for share in spaced(0, 1, 12)) or 1.0

    def runs(self, wall: Wall) -> Iterator[tuple[int, list[float]]]:
        """The stretches of one sign, as shares of the wall."""
        steps = pairwise(spaced(0, 1, _STEPS))
        for sign, run in groupby(steps, key=lambda step: self._sign(wall, sum(step) / 2)):
            if sign:
                yield sign, sorted({share for step in run for share in step})

    def shade(
        self, pen: Pen, wall: Wall, shares: list[float], fill: str, edge: str, form: Callable[[float], float]
    ) -> None:
        base = [self._sketch.along(wall.curve, share)[0] * self.scale for share in shares]
        tops = [self._top(wall, share, form)[0] for share in shares]
        pen.polygon([*base, *reversed(tops)], fill, None, Layer.TINTS)
        pen.line([base[0], *tops, base[-1]], 0.6, edge)

    def write_values(self, pen: Pen, form: Callable[[float], float]) -> None:
        """The greatest first, and each only once at a corner."""
        marks = [(wall, *mark) for wall in self._functions for mark in self._marks(wall) if self._sign(wall, mark[0])]
        marks.sort(key=lambda mark: -round(abs(self._value(mark[0], mark[1])) / self._greatest, 6))
        done = set()
        for index, (wall, share, value) in enumerate(marks):
            value = -value if form(-1.0) > 0 > self._value(wall, share) else value
            point = self._sketch.along(wall.curve, share)[0] * self.scale
            key = (round(point.real), round(point.imag), round(form(self._value(wall, share)) / self._greatest, 6))
            if key not in done and length(value.evalf()) <= _LONGEST_LABEL:
                label = Rounded.of(value) if _is_clumsy(value) else value
                pen.label(legible(label), *self._top(wall, share, form), optional=index > 0)
            done.add(key)

    def _value(self, wall: Wall, share: float) -> float:
        return self._sketch.number(self._expressions[wall], share * self._sketch.number(wall.curve.extent))

    def _sign(self, wall: Wall, share: float) -> int:
        value = self._value(wall, share) / self._greatest
        return (value > 1e-9) - (value < -1e-9)

    def _top(self, wall: Wall, share: float, form: Callable[[float], float]) -> tuple[complex, complex]:
        """A point of the plot, and the way in which it stands off the wall: outwards where it is positive."""
        sketch = self._sketch
        point, way = sketch.along(wall.curve, share)
        middle, heading = sketch.along(wall.curve, 0.5)
        outwards = dot(heading * 1j, (middle - sketch.point(sketch.thin.moments.centroid)) * self.scale - 0.01 + 0.003j)
        side = -wall.curve.sense if wall.curve.centre else 1 if outwards > 0 else -1
        offset = way * 1j * side * form(self._value(wall, share)) / self._greatest * _DEPTH
        return point * self.scale + offset, offset

    def _marks(self, wall: Wall) -> Iterator[tuple[float, Expr]]:
        """The values at the ends and at the peaks; or in the middle, if there is only one."""
        curve, function = wall.curve, self._functions[wall]
        abridge, zero = curve.plane.abridge, function.field.zero
        if not varies(function):
            yield 0.5, abridge(function)
            return
        yield 0.0, abridge(curve.value(function, curve.start, zero))
        yield 1.0, abridge(curve.at_end(function))
        if curve.centre:
            for share, place in self._peaks_on_arc(curve, self._expressions[wall].diff(X)):
                yield share, abridge.of(self._expressions[wall].xreplace({X: place}))
        elif bend := derivative(slope := derivative(function)):
            peak = (-value_at(slope, zero) / bend).reduced()
            if 1e-6 < (share := self._sketch.number(peak) / self._sketch.number(curve.extent)) < 1 - 1e-6:
                yield share, abridge(value_at(function, peak))

    def _peaks_on_arc(self, curve: Curve, slope: Expr) -> Iterator[tuple[float, Expr]]:
        number, extent = self._sketch.number, self._sketch.number(curve.extent)
        signs = curve.plane.signs
        for low, high in pairwise(spaced(1e-4 * extent, (1 - 1e-4) * extent, 25)):
            if number(slope, low) * number(slope, high) >= 0:
                continue
            for _ in range(50):
                middle = (low + high) / 2
                low, high = (middle, high) if number(slope, middle) * number(slope, low) > 0 else (low, middle)
            likely = (curve.extent.expression / 2, Rational(round(low / float(pi) * 12), 12) * pi)
            exact = [a for a in likely if abs(number(a) - low) < 1e-9 and signs.is_zero(slope.xreplace({X: a}))]
            elsewhere = floats(signs.sample(slope.free_symbols - {X}, 1))
            at, beside = (abs(as_float(slope, elsewhere | {X: place})) for place in (low, low + 0.1))
            # A peak whose place depends on the symbols has no simple value to write.
            if exact or at < 1e-9 * beside:
                yield low / extent, exact[0] if exact else Float(low, 15)


def _is_clumsy(value: Expr) -> bool:
    constant = value.as_independent(*value.free_symbols, as_Add=False)[0] if value.free_symbols else value
    return (
        length(constant) > _LONGEST_CONSTANT
        or value.has(Float)
        or any(max(abs(n.p), n.q) > 999 and n.q > 1 for n in value.atoms(Rational))
    )
