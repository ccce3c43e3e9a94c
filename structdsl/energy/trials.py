"""Numerical trials of a model, which show what kind of instability the exact work must look for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, S, Symbol, cos, pi, sec, sin, tan

from structdsl.algebra.numeric import floats
from structdsl.algebra.signs import Signs
from structdsl.energy.landscape import Floats, Landscape
from structdsl.energy.loading import Instability, PathEnds, first_instability, unloaded_state
from structdsl.energy.potential import Potential
from structdsl.errors import InputError, Span
from structdsl.model.problem import Assumptions

Point = dict[Symbol, float]


@dataclass(frozen=True)
class Trial:
    """What the model does with its parameters at `point`."""

    point: Point
    variables: tuple[Symbol, ...]
    landscape: Landscape
    instability: Instability

    def guide(self, state: Floats) -> Point:
        return self.point | dict(zip(self.variables, state.tolist(), strict=True))


def signs_within(signs: Signs, varying: set[Symbol], expressions: list[Expr]) -> Signs:
    """What varies has no `given` value, and a parameter that is an angle is acute unless something says otherwise."""
    known = signs.assumptions
    arguments = [call.args[0] for expression in expressions for call in expression.atoms(sin, cos, tan, sec)]
    bare = {symbol for angle in arguments for symbol in angle.free_symbols if angle.diff(symbol).is_number}
    positive = tuple(condition for condition in known.positive if not condition.free_symbols & varying)
    givens = tuple(given for given in known.givens if given.symbol not in varying)
    for angle in sorted(bare - varying - signs.values.keys(), key=str):
        if Signs(Assumptions((*positive, pi / 2 - angle), givens)).is_consistent():
            positive = (*positive, pi / 2 - angle)
    return Signs(replace(known, positive=positive, givens=givens))


class Trials:
    def __init__(self, potential: Potential, signs: Signs, span: Span) -> None:
        self._potential, self._signs, self._span = potential, signs, span
        self._ends = self._goes_on = False

    @cached_property
    def _rest(self) -> tuple[bool, bool]:
        """Whether the undisplaced state is in equilibrium with no load, and under any load."""
        potential = self._potential
        at_rest = dict.fromkeys(potential.coordinates, S.Zero)
        forces = [potential.energy.diff(coordinate).xreplace(at_rest) for coordinate in at_rest]
        unloaded, loaded = (
            all(not force.has(S.NaN, S.ComplexInfinity) and self._signs.is_zero(force) for force in each)
            for each in ([force.xreplace({potential.load: S.Zero}) for force in forces], forces)
        )
        return unloaded, loaded

    def at(self, point: Point) -> Trial | None:
        """None if it never becomes unstable there, or is so from the start."""
        potential = self._potential
        variables = (*potential.coordinates, potential.load)
        landscape = Landscape.of(potential.energy, variables, point)
        start = unloaded_state(landscape, *self._rest, search=potential.derivation is None)
        try:
            found = None if start is None else first_instability(landscape, start, self._rest[1])
        except PathEnds:
            found, self._ends = None, True
        else:
            self._goes_on |= start is not None
        return Trial(point, variables, landscape, found) if found else None

    def points(self, spread: int) -> Iterator[Point]:
        """Ordinary values first, and then ones all over the range that the assumptions allow."""
        parameters = self._potential.parameters
        free = parameters - self._signs.values.keys()
        yield floats(self._signs.round_sample(parameters))
        if free:
            yield floats(self._signs.sample(parameters, 1))
        yield from self._signs.spread(parameters, spread if free else 0)

    def leading(self) -> Trial:
        """The first in which a coordinate of the author's takes part in the mode, or else any."""
        spare = None
        for trial in filter(None, map(self.at, self.points(30))):
            if any(map(trial.instability.takes_part, range(self._potential.named))):
                return trial
            spare = spare or trial
        if spare:
            return spare
        load = self._potential.load
        if self._ends and not self._goes_on:
            message = f"the model never becomes unstable as far as its path can be followed, as {load} grows"
            raise InputError.at(self._span, message, "its coordinates may run out of range: try rotations instead")
        if not self._goes_on:
            raise InputError.at(
                self._span,
                f"the model has no stable state even when {load} is zero, so it has no critical load",
                "every coordinate needs a spring to resist it, and the other loads must be below their critical values",
            )
        raise InputError.at(
            self._span,
            f"the model never becomes unstable, however large {load} grows",
            f"check the direction of {load}; in an `energy`, the work that a load does is subtracted",
            *["if it starts out of line, name the symbol for that, as in `imperfection e`"] * (not self._rest[1]),
        )
