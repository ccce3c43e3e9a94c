"""Holds values to the dimensions of their places. A problem without units of length or force is not checked."""

from __future__ import annotations

from sympy import Expr, Symbol, pi

from structdsl.compiler.dimensions import Inference, Inferred, described, plain
from structdsl.compiler.faults import Faults
from structdsl.compiler.working_units import WorkingUnits
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.units import FORCE, LENGTH, NUMBER, Dimension
from structdsl.syntax.tree import Syntax


class DimensionCheck:
    """`values` are the given ones, as far as they have been read. `running` are the distances along things."""

    def __init__(self, working: WorkingUnits) -> None:
        self.working = working
        self.values: dict[Symbol, Expr] = {}
        self.running = [X]
        self._inference = Inference()
        self._bare: dict[Syntax, tuple[Inferred, Expr]] = {}

    def bare(self, phrase: Syntax, number: Expr) -> Inferred:
        """The dimension of a bare number, which its place will settle."""
        return self._bare.setdefault(phrase, (Inferred.fresh(), number))[0]

    def require(self, phrase: Syntax, found: Inferred, wanted: Dimension, subject: str, *hints: str) -> None:
        is_stray_angle = found.known.angle and plain(wanted) != NUMBER and phrase.kind == "measure"
        if is_stray_angle or (not self._inference.equate(found, Inferred(wanted)) and self.working.units):
            actual = self._inference.resolved(found)
            message = f"{subject} must be {described(wanted)}, but `{phrase.text}` is {described(actual)}"
            if example := self.working.example(wanted):
                hints = (f"its unit should be like `{example}`", *hints)
            raise InputError.at(phrase.span, message, *hints, *self._why(phrase))

    def alike(self, left: Syntax, one: Inferred, right: Syntax, other: Inferred) -> None:
        if not self._inference.equate(one, other) and self.working.units:
            first, second = self._inference.reduced(one), self._inference.reduced(other)
            message = f"`{left.text}` is {described(first.known)}, but `{right.text}` is {described(second.known)}"
            if first.unknown:
                message = f"`{left.text}` and `{right.text}` cannot have the same dimension"
            raise InputError.at(right.span, message, "they must have the same dimension: check the units and powers")

    def resolved(self, dimension: Inferred) -> Dimension:
        return self._inference.resolved(dimension) if self.working.units else NUMBER

    def finish(self, faults: Faults) -> None:
        """Bare numbers are pure numbers wherever they can be. The rest need the `units` line."""
        for phrase, (inferred, number) in self._bare.items():
            self._inference.equate(inferred, Inferred())
            dimension = self._inference.resolved(inferred)
            if dimension.angle and number.is_Rational and abs(number) > 2 * pi:
                message = f"the angle `{phrase.text}` is in radians, and is more than a full turn"
                faults.warn(phrase.span, message, f"for degrees, write `{phrase.text} deg`")
            if self.working.units and (dimension.force or dimension.length):
                with faults.caught():
                    self._need_one_reading(phrase, dimension)

    def _need_one_reading(self, phrase: Syntax, dimension: Dimension) -> None:
        units = self.working.units
        assert units
        example = f"`{phrase.text} {self.working.example(dimension)}`"
        needed = {base for base, power in ((FORCE, dimension.force), (LENGTH, dimension.length)) if power}
        if not needed <= self.working.stated:
            message = f"`{phrase.text}` stands for {described(dimension)}, but has no unit"
            line = f"or give bare numbers their units with the line `units {units.force.name}, {units.length.name}`"
            raise InputError.at(phrase.span, message, f"write its unit, as in {example}", line)
        other = dict(units.preferred).get(dimension)
        if other and other.in_si != units.in_si(dimension):
            message = f"the `units` line gives `{phrase.text}` two readings"
            raise InputError.at(phrase.span, message, f"write `{phrase.text} {other.name}` or {example}")

    def _why(self, phrase: Syntax) -> list[str]:
        if any(phrase.all("symbol_use")):
            return ["a symbol takes its dimension from its `given` value, or else from its other uses"]
        return []
