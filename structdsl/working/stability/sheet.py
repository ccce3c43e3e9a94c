"""What the steps of one buckling calculation share: names, and the values at which it is illustrated."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import Any

import mpmath
from sympy import Expr, Float, Function, Min, Pow, Rational, S, Symbol

from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Named, Notation, Rounded
from structdsl.figures.drawing import Drawing
from structdsl.figures.stability.modes import mode_figure
from structdsl.general.implicit import ImplicitRoot, Point, value_of, vanishes_at
from structdsl.general.ratios import Ratio, single_ratio
from structdsl.model.geometry import X
from structdsl.model.rewriting import symbols_in
from structdsl.stability.buckling import Buckling
from structdsl.working.plots import slashed
from structdsl.working.presentation import with_values
from structdsl.working.writer import Words, Writer, joined, text

_REACHES = (5, 10, 20, 50, 100, 200, 500, 1000)


def decimal(number: Any, figures: int = 4) -> Expr:
    return Rounded.of(Float(mpmath.re(number), 20), figures)


class Sheet:
    def __init__(self, writer: Writer, buckling: Buckling) -> None:
        self.writer, self.buckling, self.load = writer, buckling, buckling.load

    @cached_property
    def critical(self) -> Expr:
        """The exact load, under the author's name for it if there is one."""
        stem = self.load.name
        choices = (f"{stem}_cr", f"{stem}_c", f"{stem}_crit")
        return Named(self.buckling.critical, self.writer.names.of(("critical", self.load), *choices))

    def at_root(self, form: Expr) -> Expr:
        """Printed with the load's own symbol, and true because that stands for the critical load."""
        return form.xreplace({self.load: Named(self.buckling.critical, self.load.name)})

    def name(self, meaning: Any, value: Expr, *choices: str) -> Expr:
        return Named(value, self.writer.names.of((self.load, meaning), *choices))

    @property
    def has_formula(self) -> bool:
        return not self.buckling.critical.has(ImplicitRoot, Min)

    @cached_property
    def free(self) -> list[Symbol]:
        """The symbols with no value on which the mode depends."""
        signs = self.buckling.signs
        return [] if self.has_formula else [s for s in self.buckling.symbols if s not in signs.values]

    @cached_property
    def ratio(self) -> Ratio | None:
        """Springs and foundations are varied before lengths, and the first member's own symbols last."""
        structure, first = self.buckling.structure, self.buckling.segments[0]
        restraints = symbols_in((structure.springs, structure.hinges, structure.foundations))
        loaded = next((s for s in self.buckling.segments if s.EI is not None and s.thrust.has(self.load)), first)
        own = symbols_in((loaded.EI, loaded.length))
        order = sorted(self.buckling.symbols, key=lambda symbol: (symbol in own, symbol not in restraints))
        return None if self.has_formula else single_ratio(self.buckling.condition, self._usable, order)

    @cached_property
    def reach(self) -> Expr:
        """How far the ratio is followed: until the load is near the value at which it settles, if it does."""
        ratio, condition = self.ratio, self.buckling.condition
        assert ratio is not None
        if len(ratio.ratio.free_symbols) == 2:
            return S(4)
        settled = condition.at(ratio.at(self._usable, S(100 * _REACHES[-1])), 8)
        loads = ((end, condition.at(ratio.at(self._usable, S(end)), 8)) for end in _REACHES)
        return S(next((end for end, load in loads if abs(load / settled - 1) < 0.07), _REACHES[-1]))

    @cached_property
    def point(self) -> Point:
        """The given values, and round ones for the rest."""
        if not self.free or self.ratio is None or self.ratio.varied not in self.free:
            return self._usable
        round_values = (self.ratio.at(self._usable, self.reach / share) for share in (4 if self.reach == 4 else 10, 2))
        return next((at for at in round_values if self.allows(at)), self._usable)

    def allows(self, point: Point) -> bool:
        inside = all(each.xreplace(point) > 0 for each in self.buckling.signs.assumptions.positive)
        return inside and bool(mpmath.isfinite(self.buckling.condition.at(point, 16)))

    @property
    def root(self) -> Any:
        return self.buckling.condition.at(self.point)

    def number(self, expression: Expr, load: Any = None) -> Any:
        """At the illustration's values, and at the critical load or another."""
        return value_of(expression, {**self.point, self.load: Float(self.root if load is None else load, 40)})

    def vanishes(self, expression: Expr) -> bool:
        return vanishes_at(expression, self.load, self.root, self.point)

    @cached_property
    def example(self) -> Words:
        """The values that the illustration takes, as in " for b/a = 1"; nothing if they make no difference."""
        if not self.free:
            return ()
        if self.ratio is not None:
            return text(" for {}", _stated(self.ratio.ratio, self.ratio.ratio.xreplace(self.point)))
        return self.stated(self.free)

    def stated(self, symbols: Sequence[Symbol]) -> Words:
        return text(" for {}", joined([Equals(symbol, Rounded.of(self.point[symbol])) for symbol in symbols]))

    @cached_property
    def result(self) -> Expr:
        """The critical load with the given values put in."""
        return with_values(self.buckling.critical, self.buckling.signs)

    def constant(self, expression: Expr) -> Expr | None:
        """Its value at the critical load, if that is a pure number or the given values make it one."""
        value = None if self.free else self.at_critical(expression)
        return None if value is None or value.free_symbols else value

    def at_critical(self, expression: Expr) -> Expr:
        """With the given values too, where the load has no formula."""
        value = expression.xreplace({self.load: self.buckling.critical if self.has_formula else self.result})
        value = value if self.has_formula else value.xreplace(self.buckling.signs.values)
        value = value.replace(lambda part: part.is_Pow, lambda part: part.base.factor() ** part.exp)
        return value.func(tidy(value.args[0])) if isinstance(value, Function) and value.has(X) else tidy(value)

    def mode_figure(self) -> tuple[str, Drawing, Words]:
        """A frame's mode suits the proportions in which the frame is drawn."""
        scene, point = copy(self.writer.scene), dict(self.point)
        if self.buckling.column:  # however many lengths it has, it needs little room
            scene.member_length = max(scene.member_length, scene.number(self.buckling.column.length) / 2)
        if any(part not in (0, 1, -1) for segment in self.buckling.segments for part in segment.axis):
            drawn = {s: Rational(f"{scene.values[s]:.6g}") for s in symbols_in(scene.structure.nodes) - {X}}
            if self.allows(point | drawn) and any(point[symbol] != value for symbol, value in drawn.items()):
                return "mode", mode_figure(scene, self.buckling.shape(point | drawn)), "The buckled shape"
        return "mode", mode_figure(scene, self.buckling.shape(point)), text("The buckled shape{}", self.example)

    @cached_property
    def _usable(self) -> Point:
        buckling = self.buckling
        return next(buckling.usable_points(), None) or buckling.signs.sample(buckling.taken)


def has_calls(expression: Expr) -> bool:
    return bool(expression.atoms(Function))


def has_surds(expression: Expr) -> bool:
    return any(power.is_number and not power.exp.is_Integer for power in expression.atoms(Pow))


def _stated(ratio: Expr, value: Expr) -> Expr:
    return Notation("@ = @", slashed(ratio), Rounded.of(value))
