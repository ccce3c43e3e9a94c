"""Exact points in the plane of a section, and decisions about where they lie."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from sympy import Abs, Expr, Symbol, cos, sin

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.vectors import square_root
from structdsl.errors import Diagnostic, NeedsValues, Span, UnknownOrder
from structdsl.model.section import Point2
from structdsl.sections.tidying import Abridger, SectionTidier


@dataclass(frozen=True, eq=False)
class Pair:
    """A point or a vector."""

    x: Exact
    y: Exact

    def __add__(self, other: Pair) -> Pair:
        return Pair(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Pair) -> Pair:
        return Pair(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: Exact | int) -> Pair:
        return Pair(self.x * factor, self.y * factor)

    def __getitem__(self, axis: int) -> Exact:
        return (self.x, self.y)[axis]

    def __complex__(self) -> complex:
        """At the sample point."""
        return complex(float(self.x), float(self.y))

    def dot(self, other: Pair) -> Exact:
        return (self.x * other.x + self.y * other.y).reduced()

    def cross(self, other: Pair) -> Exact:
        return (self.x * other.y - self.y * other.x).reduced()

    def turned(self) -> Pair:
        """Through a right angle, anticlockwise."""
        return Pair(-self.y, self.x)

    def reduced(self) -> Pair:
        return Pair(self.x.reduced(), self.y.reduced())


class Plane:
    def __init__(self, signs: Signs) -> None:
        self.signs = signs
        self.field = Field(signs)
        self.tidy, self.abridge = SectionTidier(self.field), Abridger(self.field)
        self.abridge.divisors = self.tidy.divisors

    def point(self, point: Point2) -> Pair:
        return Pair(self.field(point[0]), self.field(point[1]))

    def written(self, point: Pair) -> Point2:
        return self.tidy(point.x), self.tidy(point.y)

    def tidy_apart(self, value: Exact, loads: set[Symbol]) -> Expr:
        """With a term for each load."""
        tidy = SectionTidier(self.field, loads)
        tidy.divisors = self.tidy.divisors
        return tidy(value)

    def spelt(self, point: Pair) -> str:
        """For a message."""
        return "({}, {})".format(*map(spelt, self.written(point)))

    def sign(self, value: Exact) -> int | None:
        return self.signs.sign(value.reduced().expression)

    def settled(self, value: Exact, span: Span, *hints: str) -> int:
        """The sign, or the error that asks for an assumption."""
        if (sign := self.sign(value)) is not None:
            return sign
        error = self.signs.unknown_order(value.reduced().expression, span)
        angles = [spelt(angle) for angle in angles_in(error.difference)]
        hints += tuple(f"a bound on the angle may settle it, such as `assume {angle} < pi/2`" for angle in angles[:1])
        (asking,) = error.diagnostics
        raise UnknownOrder(replace(asking, hints=(*asking.hints, *hints)), error.difference)

    def none_negative(self, values: Iterable[Exact], span: Span) -> bool:
        """An unknown sign matters only if no other is known to be negative."""
        values = list(values)
        return all(self.sign(value) != -1 for value in values) and all(self.settled(v, span) >= 0 for v in values)

    def vanish(self, values: Iterable[Exact], span: Span) -> bool:
        """Whether all are zero. If only the given values make them so, the symbols cannot be kept."""
        values = list(values)
        if not all(self.field.vanishes(value.numerator, generic=False) for value in values):
            return False
        if any(values):
            raise NeedsValues(Diagnostic(span, "the given values make this a special case of the section"))
        return True

    def same(self, first: Pair, second: Pair, span: Span) -> bool:
        return self.vanish((first.x - second.x, first.y - second.y), span)

    def root(self, square: Exact) -> Exact:
        """With whole numbers under the root sign."""
        number, rest = square_root(square.reduced()).as_content_primitive()
        return self.field(number) * self.field(rest)

    def size(self, vector: Pair, span: Span) -> Exact:
        if vector.x and vector.y:
            size = self.root(vector.dot(vector))
            for bars in size.expression.atoms(Abs):
                if angles_in(bars):  # h/|sin α| is no use to a reader: the angle needs a bound
                    self.settled(self.field(bars.args[0]), span)
            return size
        part = vector.x or vector.y
        return part * self.settled(part, span)


def angles_in(expression: Expr) -> list[Expr]:
    """Those that are not numbers."""
    return sorted({wave.args[0] for wave in expression.atoms(sin, cos) if wave.free_symbols}, key=str)


def spelt(expression: Expr) -> str:
    return str(expression).replace("**", "^")
