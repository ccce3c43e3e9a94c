"""Buckling of a column by its differential equation: the conditions, their determinant, and the mode."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import permutations

from sympy import Dummy, Expr, Function, S, Symbol

from structdsl.algebra.field import Exact, Field
from structdsl.algebra.linear import Form, add_to, combination, substitute
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier, tidy
from structdsl.algebra.written import meaning
from structdsl.stability.column import Column, Station
from structdsl.stability.determinants import determinant
from structdsl.stability.reduction import Factor, factors_of, with_functions
from structdsl.stability.waves import Kind, State, Waves


class Says(Enum):
    NO_DEFLECTION = "no deflection"
    SAME_DEFLECTION = "same deflection"
    FORCES = "forces balance"
    NO_SLOPE = "no slope"
    SAME_SLOPE = "same slope"
    MOMENTS = "moments balance"
    PIN = "no moment at a pin"
    HINGE_SPRING = "moment of a hinge's spring"


@dataclass(frozen=True)
class Boundary:
    """`expression` = 0 at a station. `lengths` are the places in the column of those that it concerns."""

    station: Station
    says: Says
    lengths: tuple[int, ...]
    expression: Expr


class ColumnEquation:
    """Constants that a condition gives without dividing by a sine are `eliminated`; `rows` remain for those `left`."""

    def __init__(self, column: Column, load: Symbol, signs: Signs) -> None:
        self.column, self.load, self._signs = column, load, signs
        self.waves = Waves(column, load, signs)
        self.tidy = Tidier(Field(signs))
        self.constants = [constant for wave in self.waves.waves for constant in wave.constants]
        self.sines = [symbol for angle in self.waves.angles for symbol in angle.whole]
        self.joint_rotations: dict[Symbol, Station] = {}
        self.conditions = [each for index in range(len(column.stations)) for each in self._conditions_at(index)]
        self.load_in_rate = self._load_as_rate()
        self.rows = [self.form(condition.expression) for condition in self.conditions]
        self._cancel_sines()
        self.eliminated = _eliminate(self.rows, self._is_safe, keep=1)
        self.left = [c for c in (*self.constants, *self.joint_rotations) if c not in self.eliminated]
        self.determinant = determinant(self.tidy.field, self.rows, self.left)
        found = [] if self.determinant.numerator.is_zero() else factors_of(self.determinant, self.waves.angles)
        self.factors = [self._restored(factor) for factor in found if not self._is_spurious(factor.expression)]

    def form(self, expression: Expr, as_written: bool = False) -> Form:
        field = self.tidy.field
        value = field(expression if as_written else expression.xreplace(self.load_in_rate))
        present = [c for c in (*self.constants, *self.joint_rotations) if c in value.generators]
        below = field.whole(value.denominator)
        return {c: field.whole(part) / below for c, part in field.grouped(value.numerator, present)} if present else {}

    def in_load(self, expression: Expr) -> Expr:
        """With each rate replaced by its value."""
        return expression.xreplace({rate: meaning(value) for rate, value in self.waves.rates.items()})

    def divisor(self, factor: Factor) -> Expr:
        """Where the two rates of a length on a foundation meet, its four solutions are not independent: no root."""
        found = S.One
        for first, second in {wave.rates for wave in self.waves.waves if wave.kind is Kind.BEDDED}:
            derivative = factor.expression
            while self._signs.is_zero(derivative.xreplace({second: first})):
                found, derivative = found * (second - first), derivative.diff(second)
        return found

    def mode(self, vanishes: Callable[[Expr], bool]) -> dict[Hashable, Exact]:
        """The constants, to one scale, at the root where `vanishes` says which expressions in the load are zero."""
        field, rows = self.tidy.field, [dict(row) for row in self.rows]

        def is_pivot(entry: Exact) -> bool:
            return not vanishes(self.in_load(with_functions(field.to_sympy(entry.numerator), self.waves.angles)))

        solved = _eliminate(rows, is_pivot, keep=1)
        free = next(constant for constant in self.left if constant not in solved)
        known = {free: {free: field.one}} | solved
        forms = known | {constant: substitute(form, known) for constant, form in self.eliminated.items()}
        return {c: forms.get(c, {}).get(free, field.zero) for c in (*self.constants, *self.joint_rotations)}

    def _conditions_at(self, index: int) -> Iterator[Boundary]:
        station, waves = self.column.stations[index], self.waves.waves
        ends = [(i, side, waves[i].start if side else waves[i].end) for i, side in self.column.beside(index)]
        places, first = tuple(i for i, *_ in ends), ends[0][2]
        if station.holds_deflection:
            yield from (Boundary(station, Says.NO_DEFLECTION, (i,), state.deflection) for i, _, state in ends)
        elif len(ends) == 2:
            yield Boundary(station, Says.SAME_DEFLECTION, places, first.deflection - ends[1][2].deflection)
        yield from self._turning(station, ends)
        if not station.holds_deflection:
            net = sum(state.force * (1 if side else -1) for _, side, state in ends) + station.spring * first.deflection
            yield Boundary(station, Says.FORCES, places, net if ends[0][1] else -net)

    def _turning(self, station: Station, ends: Sequence[tuple[int, int, State]]) -> Iterator[Boundary]:
        joined = [(i, state) for i, side, state in ends if station.hinges[side] is None]
        holding = [(i, side, state) for i, side, state in ends if station.hinges[side] != 0]
        rotation = S.Zero
        if station.holds_rotation:
            yield from (Boundary(station, Says.NO_SLOPE, (i,), state.slope) for i, state in joined)
        elif joined:
            rotation = joined[0][1].slope
            yield from (
                Boundary(station, Says.SAME_SLOPE, (joined[0][0], i), rotation - s.slope) for i, s in joined[1:]
            )
        elif holding:
            rotation = Dummy("theta")
            self.joint_rotations[rotation] = station
        for i, side, state in ends:
            if (hinge := station.hinges[side]) is not None:
                spring = hinge * (state.slope - rotation) * (-1 if side else 1)
                yield Boundary(station, Says.HINGE_SPRING if hinge else Says.PIN, (i,), state.moment + spring)
        if holding and not station.holds_rotation:
            net = sum(s.moment * (-1 if side else 1) for _, side, s in holding) + station.rotational_spring * rotation
            yield Boundary(station, Says.MOMENTS, tuple(i for i, *_ in holding), -net if holding[0][1] else net)

    def _load_as_rate(self) -> dict[Expr, Expr]:
        """With one rate α in proportion to the root of the load, the load is written as a multiple of α²EI."""
        rates = [(symbol, meaning(value)) for symbol, value in self.waves.rates.items() if value.has(self.load)]
        if len(rates) != 1 or (size := tidy(self.load / rates[0][1] ** 2, self._signs)).has(self.load):
            return {}
        return {self.load: size * rates[0][0] ** 2}

    def _cancel_sines(self) -> None:
        """A deflection and a moment at one place hold the same sines, so one can clear them from the other."""
        for row, other in permutations(self.rows, 2):
            key = next((key for key in row if key in other and self._has_sines(row[key])), None)
            if key is not None and not self._has_sines(share := row[key] / other[key]) and self._is_safe(share**-1):
                cleared = combination([(row, 1), (other, -share)])
                if not any(map(self._has_sines, cleared.values())):
                    add_to(row, other, -share)

    def _has_sines(self, entry: Exact) -> bool:
        return any(symbol in self.sines for symbol in entry.generators)

    def _is_safe(self, entry: Exact) -> bool:
        parts = (entry.field.to_sympy(part) for part, _ in entry.numerator.factor()[1])
        return all(part.is_positive or self._is_spurious(part) for part in parts)

    def _is_spurious(self, part: Expr) -> bool:
        """Whether it does not vary with the load, or is zero only where the general solution is no longer general."""
        if part.has(*self.sines):
            return False
        if not self.in_load(part).has(self.load):
            return True
        waves = [wave for wave in self.waves.waves if wave.rates]
        degenerate = [w.rates[0] - w.rates[1] if w.kind is Kind.BEDDED else w.length.thrust for w in waves]
        field = self.tidy.field
        ratios = (field(part) / field(other) for other in degenerate if not part.atoms(Function))
        return any(not self.in_load(ratio.expression).has(self.load) for ratio in ratios)

    def _restored(self, factor: Factor) -> Factor:
        """A factor with no sine in it is plainer in the load itself."""
        if factor.expression.atoms(Function) or not self.load_in_rate:
            return factor
        value = self.tidy.field(self.in_load(factor.expression)).reduced()
        return next(iter(factors_of(value, ())), factor)


def _eliminate(rows: list[Form], is_pivot: Callable[[Exact], bool], keep: int) -> dict[Hashable, Form]:
    """Takes rows out, simplest first, until `keep` remain or none has a pivot. Returns what each was solved for."""
    solved: dict[Hashable, Form] = {}
    while len(rows) > keep:
        entries = [(index, key) for index, row in enumerate(rows) for key in reversed(row)]
        entries.sort(key=lambda at: (sum(entry.size for entry in rows[at[0]].values()), rows[at[0]][at[1]].size))
        index, key = next((at for at in entries if is_pivot(rows[at[0]][at[1]])), (0, None))
        if key is None:
            break
        row = rows.pop(index)
        scale = -(row.pop(key) ** -1)
        value = {other: entry * scale for other, entry in row.items()}
        for form in (*rows, *solved.values()):
            if key in form:
                add_to(form, value, form.pop(key))
        solved[key] = value
    return solved
