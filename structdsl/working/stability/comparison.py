"""An estimate beside the exact load, with its error."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

import mpmath
from sympy import Expr, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.written import Equals, Notation, Rounded
from structdsl.general.implicit import Point
from structdsl.model.stability import EnergyEstimate, SineSeries
from structdsl.working.plots import divided, slashed
from structdsl.working.stability.graphs import envelope_graph, ratio_points
from structdsl.working.stability.sheet import Sheet, decimal
from structdsl.working.writer import Words, text

_MOST_MODES = 200


class Comparison:
    def __init__(self, sheet: Sheet, query: EnergyEstimate, name: Expr) -> None:
        self._sheet, self._writer, self._query, self._name = sheet, sheet.writer, query, name

    def write(self) -> None:
        sheet, writer, value = self._sheet, self._writer, self._name.args[0]
        trial = self._query.trial
        mode = (
            trial.mode
            if isinstance(trial, SineSeries) and value.has(trial.mode) and trial.mode not in writer.signs.values
            else None
        )
        if sheet.free and sheet.ratio is not None:
            self._tabulate(mode)
            return
        estimate, best = self._estimate_at(sheet.point, mode)
        least = text("The least estimate is that of {}. ", Notation("@ = @", mode, S(best))) if mode else ()
        error = estimate / sheet.root - 1
        size = (
            "exact"
            if abs(error) < 1e-12
            else text("{} per cent too {}", decimal(100 * abs(error), 2), "high" if error > 0 else "low")
        )
        if sheet.free or (sheet.has_formula and not self._is_in_proportion(mode)):
            example = sheet.example or sheet.stated(sorted(sheet.buckling.symbols, key=str))
            writer.say(
                "{}The exact load{} is {}, against {}: the estimate is {}.",
                least,
                example,
                decimal(sheet.root),
                decimal(estimate),
                size,
            )
            return
        exact = sheet.buckling.critical if sheet.has_formula else sheet.result
        writer.say(
            "{}The exact load is {}, so the estimate is {}.", least, Equals(sheet.critical, Rounded.of(exact)), size
        )

    def _is_in_proportion(self, mode: Symbol | None) -> bool:
        """Whether the error is the same for all values that are not given."""
        sheet = self._sheet
        ratios = (
            self._estimate_at(at, mode)[0] / sheet.buckling.condition.at(at, 16)
            for at in islice(sheet.buckling.usable_points(), 2)
        )
        first, *others = ratios
        return all(abs(other / first - 1) < 1e-9 for other in others)

    def _estimate_at(self, point: Point, mode: Symbol | None) -> tuple[Any, int]:
        value = self._name.args[0]
        point = {**self._writer.signs.sample(value.free_symbols), **point}
        if mode is None:
            return precise(value, point, 30), 0
        loads = ((precise(value, {**point, mode: S(n)}, 20), n) for n in range(1, _MOST_MODES))
        return min(
            ((load, n) for load, n in loads if isinstance(load, mpmath.mpf) and load > 0), default=(mpmath.nan, 1)
        )

    def _tabulate(self, mode: Symbol | None) -> None:
        sheet, ratio = self._sheet, self._sheet.ratio
        assert ratio is not None
        columns: list[Sequence[Words]] = []
        for value, point in ratio_points(sheet):
            (estimate, best), exact = self._estimate_at(point, mode), sheet.buckling.condition.at(point, 16)
            error, scale = 100 * (estimate / exact - 1), precise(ratio.scale, point)
            percentage = decimal(error, 2) if abs(error) > 1e-10 else S.Zero
            columns.append(
                [
                    Rounded.of(value),
                    *[S(best)] * bool(mode),
                    decimal(estimate / scale),
                    decimal(exact / scale),
                    percentage,
                ]
            )
        names = [
            slashed(ratio.ratio),
            *[mode] * bool(mode),
            *(divided(n, ratio.scale) for n in (self._name, sheet.critical)),
            "Error, per cent",
        ]
        header, *rows = zip(names, *columns, strict=True)
        least = text(", taking the {} that gives the least", mode) if mode else ()
        self._writer.say("Beside the exact load {}{}:", sheet.critical, least)
        self._writer.table(header, rows)
        if mode:
            self._writer.is_new(("ratio graph", sheet.load))
            self._writer.figures([envelope_graph(sheet, self._name, self._name.args[0], mode)])
