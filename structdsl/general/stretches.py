"""Cuts the range of a variable into stretches, on each of which an expression is one smooth formula."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import pairwise

from sympy import Abs, Basic, Expr, Max, Min, Piecewise, S, Symbol
from sympy.core.relational import Relational

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.errors import Span
from structdsl.general.zeros import zeros

_MOST_CUTS = 6


@dataclass(frozen=True)
class Stretch:
    """`expression` holds from `start` to `end`, which may be infinity."""

    expression: Expr
    start: Expr = S.Zero
    end: Expr = S.Infinity


def has_pieces(expression: Expr) -> bool:
    return bool(expression.has(Piecewise, Abs, Max, Min))


@dataclass(frozen=True)
class Axis:
    """A positive variable, with what the assumptions say of it."""

    variable: Symbol
    signs: Signs
    span: Span

    @property
    def conditions(self) -> list[Expr]:
        return [condition for condition in self.signs.assumptions.positive if condition.has(self.variable)]

    def at(self, expression: Expr, place: Expr) -> Expr:
        return expression.xreplace({self.variable: place})

    def compare(self, a: Expr, b: Expr) -> int:
        if a.is_infinite or b.is_infinite:
            return _infinity_of(a) - _infinity_of(b)
        return self.signs.compare(a, b, self.span)

    def stretches(self, expression: Expr) -> list[Stretch]:
        """All that the assumptions allow, in order."""
        allowed = [Stretch(expression.replace(lambda f: isinstance(f, Max | Min), lambda f: f.rewrite(Piecewise)))]
        for condition in self.conditions:
            parts = [part for stretch in allowed for part in self.cut(stretch, condition)]
            allowed = [part for part in parts if self.sign_within(part, condition) > 0]
        return [part for stretch in allowed for part in self._smooth(stretch)]

    def zeros_within(self, stretch: Stretch, expression: Expr, with_ends: bool = False) -> list[Expr]:
        roots = zeros(expression, self.variable, self.signs, self.span, _MOST_CUTS, stretch.end)
        least = 0 if with_ends else 1
        inside = [root for root in roots if self._lies_within(root, stretch, least)]
        return sorted(inside, key=cmp_to_key(self.compare))

    def cut(self, stretch: Stretch, expression: Expr) -> list[Stretch]:
        """At the zeros of `expression`."""
        ends = [stretch.start, *self.zeros_within(stretch, expression), stretch.end]
        return [replace(stretch, start=start, end=end) for start, end in pairwise(ends)]

    def _lies_within(self, place: Expr, stretch: Stretch, least: int) -> bool:
        """To be beyond one end settles it, even if the order at the other end is unknown."""
        gaps = [gap for gap in (place - stretch.start, stretch.end - place) if not gap.has(S.Infinity)]
        if any(sign is not None and sign < least for sign in map(self.signs.sign, gaps)):
            return False
        return all(self.compare(gap, S.Zero) >= least for gap in gaps)

    def sign_within(self, stretch: Stretch, expression: Expr) -> int:
        """The sign of an expression that has no zero in the stretch."""
        if not expression.has(self.variable):
            return self.compare(expression, S.Zero)
        middle = 2 * stretch.start + 1 if stretch.end.is_infinite else (stretch.start + stretch.end) / 2
        there = self.at(expression, middle)
        if self.signs.sign(there) is None and stretch.end.is_infinite and stretch.start == 0:
            return self.compare(there, S.Zero)
        return 1 if precise(there, self.signs.sample(there.free_symbols)).real > 0 else -1

    def _smooth(self, stretch: Stretch) -> Iterator[Stretch]:
        switch = self._innermost_switch(stretch.expression)
        if switch is None:
            yield stretch
            return
        decider = switch.args[0] if isinstance(switch, Abs) else switch.lhs - switch.rhs
        for part in self.cut(stretch, decider):
            sign = self.sign_within(part, decider)
            settled = sign * decider if isinstance(switch, Abs) else switch.func(sign, 0)
            yield from self._smooth(replace(part, expression=part.expression.xreplace({switch: settled})))

    def _innermost_switch(self, expression: Expr) -> Basic | None:
        """The conditions of pieces come first, since a piece may have an `abs` that matters only there."""
        sizes = [size for size in expression.atoms(Abs) if size.has(self.variable)]
        switches = [*sorted(expression.atoms(Relational), key=str), *sorted(sizes, key=str)]
        inner = (s for s in switches if not any(part.has(Piecewise, *sizes) for part in s.args))
        return next(inner, None)


def _infinity_of(value: Expr) -> int:
    return {S.Infinity: 1, S.NegativeInfinity: -1}.get(value, 0)
