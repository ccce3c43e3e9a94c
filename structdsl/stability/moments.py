"""The bending moments that the thrust causes in a column bent to a trial shape, for Timoshenko's estimate.

Reactions that statics leaves open take the values of least complementary energy. A foundation pushes back in
proportion to the trial shapes, by an amount that is one more such reaction.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr

from structdsl.algebra.calculus import derivative
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE, Elimination, Form, add_to, cleaned, evaluate, substitute
from structdsl.stability.column import Column, Length, Station
from structdsl.stability.integrals import Integrals


@dataclass(frozen=True, eq=False)
class Carried:
    """A moment or a spring's force. Its complementary energy is half its square times `flexibility`."""

    place: Length | Station
    flexibility: Expr
    action: Form
    is_moment: bool = False


class Unbalanced(ArithmeticError):
    """No reactions of the kinds allowed hold the bent column in equilibrium."""


class Moments:
    def __init__(self, column: Column, shapes: Sequence[Exact], bent: Exact, integrals: Integrals) -> None:
        self._column, self._shapes, self._integrals, self._field = column, shapes, integrals, integrals.field
        self._balances: list[Form] = []
        carried = list(self._walk(derivative(bent)))
        statics = Elimination(self._balances)
        if any(statics.leftover):
            raise Unbalanced
        known = statics.solution()
        self.carried = [replace(c, action=cleaned(substitute(c.action, known))) for c in carried]
        self.redundants = list(dict.fromkeys(key for c in self.carried for key in c.action if key != ONE))
        least = Elimination(map(self._stationary, self.redundants)).solution()
        values = {key: form.get(ONE, self._field.zero) for key, form in least.items()}
        self.actions = [evaluate(self._field, c.action, values) for c in self.carried]

    def _walk(self, slope: Exact) -> Iterator[Carried]:
        """M′ = Q − N v′, and Q changes at each support and along a foundation."""
        moment: Form = {}
        force: Form = {}
        for index, station in enumerate(self._column.stations):
            yield from self._hinge(station, 0, moment)
            for kind, total, held, spring in (
                ("force", force, station.holds_deflection, station.spring),
                ("couple", moment, station.holds_rotation, station.rotational_spring),
            ):
                reaction: Form = {(kind, index): self._field.one} if held or spring != 0 else {}
                add_to(total, reaction)
                yield from [Carried(station, 1 / spring, reaction)] if reaction and not held else ()
            yield from self._hinge(station, 1, moment)
            for length in self._column.lengths[index : index + 1]:
                yield from self._along(length, slope, moment, force)
                moment, force = (self._at(form, length.end) for form in (moment, force))
        self._balances += [moment, force]

    def _along(self, length: Length, slope: Exact, moment: Form, force: Form) -> Iterator[Carried]:
        field, running = self._field, self._integrals.running
        if length.foundation != 0:
            pressure: Form = {("bed", i): field(length.foundation) * shape for i, shape in enumerate(self._shapes)}
            add_to(force, {key: running(part, length) for key, part in pressure.items()}, -1)
            yield Carried(length, 1 / length.foundation, pressure)
        rates = {**force, ONE: -field(length.thrust) * slope}
        add_to(moment, {key: running(rate, length) for key, rate in rates.items()})
        if length.EI is not None:
            yield Carried(length, 1 / length.EI, dict(moment), is_moment=True)

    def _hinge(self, station: Station, side: int, moment: Form) -> Iterator[Carried]:
        hinge = station.hinges[side]
        if hinge == 0:
            self._balances.append(dict(moment))
        elif hinge is not None:
            yield Carried(station, 1 / hinge, dict(moment))

    def _at(self, form: Form, station: Station) -> Form:
        return cleaned({key: self._integrals.at(part, station) for key, part in form.items()})

    def _stationary(self, redundant: Hashable) -> Form:
        equation: Form = {}
        for c in (c for c in self.carried if redundant in c.action):
            for key, part in c.action.items():
                add_to(equation, {key: self._integrals.term(c.place, c.flexibility, part, c.action[redundant]).value})
        return equation
