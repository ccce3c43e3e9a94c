"""One structure under one growing load: its exact critical value, and the equations that lead there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Any

import mpmath
from sympy import Dummy, Expr, Rational, S, Symbol, sqrt

from structdsl.algebra.field import Field
from structdsl.algebra.numeric import as_float
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import Tidier
from structdsl.errors import START, InputError, Span
from structdsl.general.closed_forms import simplest, survey
from structdsl.general.implicit import Condition, Point, vanishes_at
from structdsl.model.geometry import X
from structdsl.model.problem import Approach, Assumptions
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Structure
from structdsl.stability.characteristic import Characteristic, of_column, of_frame
from structdsl.stability.column import Column, column_of
from structdsl.stability.counting import Trial
from structdsl.stability.equation import ColumnEquation
from structdsl.stability.functions import FrameStiffness, has_functions
from structdsl.stability.kinematics import Kinematics
from structdsl.stability.segments import line_of, on_springs, segments_of
from structdsl.stability.waves import has_general_solution
from structdsl.statics.analysis import Analysis
from structdsl.statics.unknowns import Coordinate, named_unknown

if TYPE_CHECKING:
    from structdsl.stability.modes import Bent

_MOST_LENGTHS = 5
_PLACES = 12


def buckling_of(
    structure: Structure, load: Symbol, signs: Signs, span: Span, approach: Approach | None = None
) -> Buckling:
    """Whatever is given or assumed about the load itself is set aside. Raises an InputError if it cannot buckle."""
    known = signs.assumptions
    positive = tuple(condition for condition in known.positive if not condition.has(load))
    givens = tuple(given for given in known.givens if given.symbol != load)
    unknowns = Approach(unknowns=approach.unknowns) if approach else Approach()
    try:
        buckling = _buckling(structure, load, Assumptions(positive, givens), unknowns)
    except InputError as error:
        error.diagnostics = tuple(replace(d, span=span) if d.span == START else d for d in error.diagnostics)
        raise
    return buckling


@lru_cache(maxsize=16)
def _buckling(structure: Structure, load: Symbol, assumptions: Assumptions, approach: Approach) -> Buckling:
    return Buckling(structure, load, Signs(assumptions), approach)


class Buckling:
    def __init__(self, structure: Structure, load: Symbol, signs: Signs, approach: Approach) -> None:
        self.structure, self.load, self.signs = structure, load, signs
        self.segments = segments_of(structure, signs, START)
        self.tidy = Tidier(Field(signs))
        self.axis = line_of(structure, signs)
        wanted = self._named_unknowns(approach)
        self.kinematics = Kinematics(structure, self.segments, self.tidy.field, self.axis, wanted)
        self._named = len(wanted)
        self._refuse_bound_unknowns(wanted)
        self.symbols = self._symbols()
        self._refuse_mechanism()

    @cached_property
    def column(self) -> Column | None:
        return column_of(self.structure, self.segments, self.axis, self.signs) if self.axis else None

    @cached_property
    def equation(self) -> ColumnEquation | None:
        """That of a column which bends, if it has a closed form of a size to print."""
        column = self.column
        if column is None or all(each.EI is None for each in column.lengths) or len(column.lengths) > _MOST_LENGTHS:
            return None
        beds = {each.laws for each in column.lengths if each.foundation != 0}
        if not has_general_solution(column, self.load, self.signs) or (beds and len(column.lengths) > 2):
            return None
        equation = ColumnEquation(column, self.load, self.signs)
        return equation if equation.factors else None

    @cached_property
    def frame(self) -> FrameStiffness | None:
        if not has_functions(self.segments):
            return None
        return FrameStiffness(self.segments, self.kinematics, self.load, self.tidy, self._named)

    @cached_property
    def by_equation(self) -> Characteristic | None:
        return of_column(self.equation, self.taken) if self.equation else None

    @cached_property
    def by_functions(self) -> Characteristic | None:
        frame = self.frame
        return of_frame(frame, self.taken, self._numerical, self.signs) if frame and frame.is_small else None

    @property
    def taken(self) -> set[Symbol]:
        return symbols_in((self.structure, self.signs.assumptions))

    @cached_property
    def condition(self) -> Condition:
        self.refuse_unless_it_buckles()
        found = self.by_equation or self.by_functions
        if found is None:
            return self._numerical
        for point in islice(self.usable_points(), 1):
            if not any(vanishes_at(factor, self.load, self._numerical.at(point), point) for factor in found.factors):
                raise ArithmeticError("the characteristic equation does not hold at the critical load")
        return replace(self._numerical, find=self._numerical.at, factors=found.factors, shown=found.shown)

    @cached_property
    def critical(self) -> Expr:
        """The least positive load at which it buckles: a formula, a number times symbols, or an `ImplicitRoot`."""
        stem, bar, _ = self.load.name.partition("_")
        return simplest(self.condition, f"{self.load.name}_cr" if bar else f"{stem}_cr", self.signs)

    def trial(self, point: Point, digits: int = 16) -> Trial:
        return Trial(self.segments, self.kinematics, self.load, point, digits)

    def shape(self, point: Point) -> list[Bent]:
        from structdsl.stability.modes import buckled_shape

        return buckled_shape(self.trial(point), self.segments, self.kinematics, self._numerical.at(point, 16))

    def usable_points(self) -> Iterator[Point]:
        """Values that keep the `given` ones, and at which the fixed loads alone do not buckle the structure."""
        loads = symbols_in(self.structure.loads) - symbols_in((self.structure.nodes, self.structure.members))
        for shrink in (1, 10, 1000, 10**6):
            for index in range(3):
                symbols = self.taken - {X}
                point = self.signs.sample(symbols, index) if index else self.signs.round_sample(symbols)
                point |= {symbol: point[symbol] / shrink for symbol in loads - self.signs.values.keys() - {X}}
                allowed = all(condition.xreplace(point) >= 0 for condition in self.signs.assumptions.positive)
                if allowed and mpmath.isfinite(self._numerical.at(point, 16)):
                    yield point

    def refuse_unless_it_buckles(self) -> None:
        load = self.load
        rates = [segment.thrust.diff(load) for segment in self.segments]
        if load in symbols_in((self.structure.nodes, self.structure.members, self.structure.springs, *rates)):
            message = f"{load} must be a load, with axial forces that grow in proportion to it"
            raise InputError.at(START, message, "ask for the `critical` load, and then `solve` for any other symbol")
        if not any(
            self._compresses(segment.start, segment.end, r) for segment, r in zip(self.segments, rates, strict=True)
        ):
            message = f"{load} puts no member into compression, so nothing can buckle"
            raise InputError.at(START, message, f"check the direction of the loads that contain {load}")
        if next(self.usable_points(), None) or (
            not self.signs.values and next(survey(self._numerical, self.signs), None)
        ):
            return
        if self.trial(self.signs.sample(self.symbols)).is_unstable_unloaded():
            message = f"the loads that do not contain {load} buckle the structure by themselves"
            raise InputError.at(START, message, f"reduce them, or make them multiples of {load}")
        message = f"no value of {load} buckles the structure: what it compresses can neither bend nor sway"
        raise InputError.at(START, message, "use `member` with an `EI` for any bar or rigid link that may bend")

    def _compresses(self, start: Expr, end: Expr, rate: Expr) -> bool:
        places = [start + (end - start) * Rational(2 * i + 1, 2 * _PLACES) for i in range(_PLACES)]
        if rate.has(X):
            points = list(self.signs.spread(self.symbols, 8)) or [{}]
            return any(as_float(rate.xreplace({X: place}), at) > 0 for at in points for place in places)
        return self.signs.sign(rate) not in (0, -1)

    @cached_property
    def _numerical(self) -> Condition:
        def find(point: Point, digits: int) -> Any:
            return self.trial(point, digits).lowest()

        bent = [s for s in self.segments if s.EI is not None and s.thrust.has(self.load)]
        parts = [(s.length, s.thrust / s.EI, s.start) for s in bent]
        if self.column:
            lengths = [each for each in self.column.lengths if each.EI is not None and each.thrust.has(self.load)]
            parts = [(each.length, each.thrust / each.EI, each.start.position) for each in lengths]
        measures = (length * sqrt(square.xreplace({X: start + length / 3})) for length, square, start in parts)
        return Condition(self.load, self.symbols, find, measures=tuple(dict.fromkeys(measures)))

    def _symbols(self) -> tuple[Symbol, ...]:
        """Those that the critical load can depend on."""
        kinematics = self.kinematics
        parts: list[Expr | None] = [spring.stiffness for spring in kinematics.springs]
        forms = [spring.movement for spring in kinematics.springs]
        for segment, ends in zip(self.segments, kinematics.ends, strict=True):
            parts += [segment.start, segment.end, segment.EI, segment.thrust, segment.foundation]
            parts += [segment.member.EA] if ends.stretch else []
            forms += [*ends.bending, *ends.along]
        parts += [generator for form in forms for entry in form.values() for generator in entry.generators]
        return tuple(sorted(symbols_in(tuple(parts)) - {X, self.load}, key=str))

    def _whole_analysis(self) -> Analysis:
        return Analysis(on_springs(self.structure, Dummy(positive=True), self.signs), Approach(), self.signs)

    def _named_unknowns(self, approach: Approach) -> list[Coordinate]:
        system = self._whole_analysis().system if approach.unknowns else None
        return [named_unknown(system, unknown) for unknown in approach.unknowns if system]

    def _refuse_bound_unknowns(self, wanted: list[Coordinate]) -> None:
        for coordinate in wanted:
            if coordinate not in self.kinematics.coordinates:
                message = "this movement is no unknown of the buckling: it is held, or follows from the unknowns above"
                raise InputError.at(coordinate.span or START, message, "remove this line")

    def _refuse_mechanism(self) -> None:
        """Any stiffness that is positive shows a mechanism as well as the real one does."""
        point = self.signs.sample({*self.symbols, self.load})
        for segment in self.segments:
            self._refuse_vanishing_stiffness(segment.member.span, segment.EI, segment.start, segment.end, point)
        plain = [
            replace(
                s,
                thrust=S.Zero,
                EI=s.EI and s.EI.xreplace({X: s.start}),
                foundation=s.foundation.xreplace({X: (s.start + s.end) / 2}),
            )
            for s in self.segments
        ]
        if Trial(plain, self.kinematics, self.load, point, 30).is_mechanism():
            self._whole_analysis().solve()
            raise InputError.at(START, "the structure is a mechanism before it is loaded", "add a support or a spring")

    @staticmethod
    def _refuse_vanishing_stiffness(span: Span, rigidity: Expr | None, start: Expr, end: Expr, point: Point) -> None:
        if rigidity is None or not rigidity.has(X):
            return
        places = (start + (end - start) * Rational(step, 4 * _PLACES) for step in range(4 * _PLACES + 1))
        if not all(rigidity.xreplace({X: place}).xreplace(point).is_positive for place in places):
            message = "for buckling, EI must stay above zero all along the member"
            raise InputError.at(span, message, "give its thin end a small stiffness")
