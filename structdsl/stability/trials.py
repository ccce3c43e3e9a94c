"""The shapes of an energy estimate: the author's, checked against the supports, or polynomials made to suit them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from sympy import Abs, Expr, Function, S, pi, sin

from structdsl.algebra.linear import Elimination, Form, cleaned
from structdsl.algebra.tidy import Tidier
from structdsl.errors import Diagnostic, InputError, NeedsValues, Span
from structdsl.model.geometry import X
from structdsl.model.stability import PolynomialShape, Shapes, SineSeries
from structdsl.stability.column import Column, Station


@dataclass(frozen=True)
class Requirement:
    """The derivative of this `order` is zero at the station."""

    station: Station
    order: int

    def of(self, shape: Expr) -> Expr:
        return shape.diff(X, self.order).xreplace({X: self.station.position})


def geometric(column: Column) -> Iterator[Requirement]:
    for index, station in enumerate(column.stations):
        if station.holds_deflection:
            yield Requirement(station, 0)
        if station.holds_rotation and any(station.hinges[side] is None for _, side in column.beside(index)):
            yield Requirement(station, 1)


def natural(column: Column) -> Iterator[Requirement]:
    """No moment at an end that turns freely."""
    for station, side in ((column.stations[0], 1), (column.stations[-1], 0)):
        if station.hinges[side] == 0 or not (station.holds_rotation or station.rotational_spring != 0):
            yield Requirement(station, 2)


def shapes_for(trial: Shapes | PolynomialShape | SineSeries, column: Column, tidy: Tidier, span: Span) -> list[Expr]:
    if isinstance(trial, PolynomialShape):
        return _polynomials(trial.degree, column, tidy, span)
    shapes = list(trial.shapes) if isinstance(trial, Shapes) else [sin(trial.mode * pi * X / column.length)]
    for index, shape in enumerate(shapes):
        called = f"shape {index + 1}" if len(shapes) > 1 else "this shape"
        _refuse_inadmissible(shape, called if isinstance(trial, Shapes) else "a sine wave", column, tidy, span)
    return shapes


def _refuse_inadmissible(shape: Expr, called: str, column: Column, tidy: Tidier, span: Span) -> None:
    signs, remedy = tidy.field.signs, "choose another, or let `with polynomial 4` make one that suits the supports"
    if any(isinstance(call, Abs) and call.has(X) for call in shape.atoms(Function)):
        raise InputError.at(span, f"{called} is not admissible: `abs` may give it a jump in slope", remedy)
    for requirement in geometric(column):
        value = requirement.of(shape)
        if signs.is_zero(value):
            continue
        what, held = (("deflection", "in place"), ("slope", "against turning"))[requirement.order]
        message = (
            f"{called} is not admissible: its {what} is not zero at {requirement.station.name}, which is held {held}"
        )
        fault = NeedsValues if signs.values and signs.sign(value) == 0 else InputError
        raise fault(Diagnostic(span, message, (remedy,)))
    for length in column.lengths:
        if length.EI is None and not signs.is_zero(shape.diff(X, 2)):
            message = f"{called} is not admissible: it is curved along {length.name}, which is rigid"
            raise InputError.at(span, message, "ask for the exact `critical` load")


def _polynomials(degree: int, column: Column, tidy: Tidier, span: Span) -> list[Expr]:
    """One for each coefficient that the conditions leave free, of the least degree that it can have."""
    highest = 1 if any(length.EI is None for length in column.lengths) else degree
    requirements, found = [*geometric(column), *natural(column)], []
    leading: list[Hashable] = []
    for top in range(min(degree, highest) + 1):
        powers = [power for power in range(top) if power not in leading]
        equations = Elimination(_conditions(requirements, [*powers, top], tidy), lambda key: key in powers)  # noqa: B023
        if not any(equations.leftover):
            leading.append(top)
            solution = equations.solution()
            terms = (form[top].expression * X**power for power, form in solution.items() if top in form)
            found.append(_neat(X**top + sum(terms, S.Zero), tidy))
    if not found:
        message = f"no polynomial of degree {degree} meets the conditions at the supports"
        raise InputError.at(
            span, message, "raise the degree" if highest == degree else "ask for the exact `critical` load"
        )
    return found


def _conditions(requirements: Sequence[Requirement], powers: Sequence[int], tidy: Tidier) -> list[Form]:
    return [cleaned({power: tidy.field(requirement.of(X**power)) for power in powers}) for requirement in requirements]


def _neat(shape: Expr, tidy: Tidier) -> Expr:
    """In whole numbers."""
    written = tidy(tidy.field.whole(tidy.field(shape).numerator)).as_coeff_Mul()[1]
    return written.as_content_primitive()[1]
