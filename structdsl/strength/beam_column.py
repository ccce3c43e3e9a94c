"""A straight beam or column by its differential equation: the conditions at each station, and the constants."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Dummy, Expr, S, Symbol

from structdsl.algebra.linear import ONE, Elimination, Form
from structdsl.errors import InputError
from structdsl.errors import Span as Where
from structdsl.model.geometry import Direction, Vector, X
from structdsl.model.queries import Resultant
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Member, NodeLoad, PointLoad
from structdsl.stability.column import Column, Station
from structdsl.stability.equation import Says
from structdsl.stability.segments import axis_of, component
from structdsl.statics.loading import Loading, order
from structdsl.strength.bending import CLOCKWISE, Bending, along, needs_numbers
from structdsl.strength.exponentials import Exponentials
from structdsl.strength.margins import Margin
from structdsl.strength.rates import inverse
from structdsl.strength.spans import Part, Span, State, Theory, general_solution, side_of, spans_of

_TURN = Direction(CLOCKWISE, rotational=True)
_MOST_SPANS, _MOST_WITH_VALUES = 5, 2
_HIGHEST_DEGREE, _HIGHEST_WITH_VALUES = 400, 100
"""Of a length, as a multiple of the greatest that divides them all."""


@dataclass(frozen=True)
class Stop:
    """A station with its loads. It is a node of the structure unless its name is empty."""

    station: Station
    loads: tuple[NodeLoad | PointLoad, ...]


@dataclass(frozen=True)
class Condition:
    """`left` = `right` at `stops[stop]`. `waves` are the places of those that it concerns."""

    stop: int
    says: Says
    waves: tuple[int, ...]
    left: Expr
    right: Expr


class BeamColumn(Bending):
    """`waves[i]` lies between `stops[i]` and `stops[i + 1]`. x runs along `axis`."""

    def __init__(self, margin: Margin, loading: Loading, theory: Theory, column: Column, where: Where) -> None:
        super().__init__(margin, loading, theory)
        self._where, self._stations = where, {station.name: station for station in column.stations}
        walk = list(self._walk(column.stations[0].name))
        self.axis: Vector = axis_of(self.structure, walk[0][0], self.signs)
        self.axis = self.axis if walk[0][1] else Direction(self.axis).reversed().vector
        self.side = Direction(side_of(self.axis))
        self.stops = [self._stop_at_node(column.stations[0].name, S.Zero)]
        self._lay_out(walk)
        self.joint_rotations: dict[Symbol, str] = {}
        self.conditions = [each for index in range(len(self.stops)) for each in self._conditions_at(index)]
        self._solve()

    def reaction(self, node: str, direction: Direction) -> Expr:
        index = next(index for index, stop in enumerate(self.stops) if stop.station.name == node)
        ends, loads = self._ends(index), self.stops[index].loads
        if direction.rotational:
            couple = sum(state.moment * sign for _, sign, state in ends) - along(loads, _TURN)
            return couple * component(direction, CLOCKWISE)
        across = -sum(state.force * sign for _, sign, state in ends) - along(loads, self.side)
        axial = sum(self.waves[i].span.thrust * sign for i, sign, _ in ends) - along(loads, Direction(self.axis))
        return across * component(direction, self.side.vector) + axial * component(direction, self.axis)

    def value(self, expression: Expr, near: Expr = S.Zero) -> Expr:
        if not self.is_exact:
            return super().value(expression)
        whole = expression.xreplace(self.constants)
        algebra, hidden = Exponentials([whole], self.rates, self.signs, near), self.rates.shapes_in(whole)
        if algebra.degree > _HIGHEST_DEGREE:
            return whole
        return algebra.written(algebra.of(whole.xreplace(hidden)), self.causes).xreplace(inverse(hidden))

    @property
    def moves_along_itself(self) -> bool:
        structure, axis = self.structure, Direction(self.axis)
        strains = [
            self.loading.free_strain(load, Resultant.AXIAL) for own in self.loading.strains.values() for load in own
        ]
        return (
            any(strains)
            or any(member.EA is not None for member in structure.members)
            or any(self.settlement(node.name, axis) != 0 for node in structure.nodes)
            or any(component(spring.direction, self.axis) != 0 for spring in structure.springs)
        )

    def ratio(self, value: Expr, first_order: Expr) -> Expr | None:
        """None unless the symbols of the sideways loads cancel."""
        plain = [(rate, own) for rate, own in self.rates.symbols.items() if not own.on_foundation]
        if len(plain) != len(self.rates.symbols) or any(first_order.has(rate) for rate in self.rates.symbols):
            return None
        ratio = value / first_order
        for rate, own in plain[:1]:  # P is α²EI
            loads = sorted(own.square.free_symbols & symbols_in(self.structure.loads), key=str)
            if loads and not (size := loads[0] / own.square).has(loads[0]):
                ratio = ratio.xreplace({loads[0]: size * rate**2})
        factor = self.value(ratio)
        return None if factor.free_symbols & self.causes else factor

    def as_product(self, expression: Expr) -> Expr:
        whole = expression.xreplace(self.constants)
        algebra = Exponentials([whole], self.rates, self.signs)
        return algebra.as_product(algebra.of(whole))

    def _walk(self, node: str) -> Iterator[tuple[Member, bool]]:
        """Each member in turn, and whether it is declared the way that it is walked."""
        waiting = list(self.structure.members)
        while waiting:
            member = next(member for member in waiting if node in (member.start, member.end))
            waiting.remove(member)
            yield member, member.start == node
            node = member.end if member.start == node else member.start

    def _stop_at_node(self, node: str, position: Expr) -> Stop:
        loads = tuple(load for load in self.structure.loads if isinstance(load, NodeLoad) and load.node == node)
        return Stop(replace(self._stations.get(node, Station(node, position)), position=position), loads)

    def _stop_within(self, member: Member, place: Expr, position: Expr) -> Stop:
        points = (load for load in self.loading.on_members.get(member.name, []) if isinstance(load, PointLoad))
        return Stop(Station("", position), tuple(p for p in points if not order(self.signs, p.position, place, p.span)))

    def _lay_out(self, walk: list[tuple[Member, bool]]) -> None:
        spans: list[Span] = []
        stretches = []
        for member, forwards in walk:
            own = list(spans_of(self.loading, self.segments_of(member.name)))[:: 1 if forwards else -1]
            for start, span in own:
                end, behind = start + span.length, self._add(spans, span if forwards else span.reversed())
                stretches.append((member, start, end, len(spans) - 1, behind + (X - start if forwards else end - X)))
                position = self.stops[-1].station.position + spans[-1].length
                if span is own[-1][1]:
                    self.stops.append(self._stop_at_node(member.end if forwards else member.start, position))
                else:
                    self.stops.append(self._stop_within(member, end if forwards else start, position))
        self.waves = [general_solution(span, self.rates, self.signs, self.theory) for span in spans]
        for member, start, end, index, local in stretches:
            parts = self.parts[member.name]
            part = Part(member.name, start, end, self.waves[index], local, self.axis)
            parts.insert(len(parts) if local.diff(X) == 1 else 0, part)

    def _add(self, spans: list[Span], span: Span) -> Expr:
        """Joins it to the last span if nothing changes between them. Returns how much of its span lies behind it."""
        member, stop = span.member, self.stops[-1]
        if span.thrust.has(X):
            message = f"the axial force varies along {member.name}, and `by second order` needs it uniform"
            raise InputError.at(self._where, message, "replace the load along the axis by point loads")
        if spans and not self.signs.is_zero(spans[-1].bow.xreplace({X: spans[-1].length}) - span.bow.subs(X, 0)):
            where = next(bow.span for bow in self.structure.bows if bow.member in (member.name, spans[-1].member.name))
            hint = "x runs from the first node that each `imperfection` line names; make the two meet"
            raise InputError.at(where, f"the initial shape has a step at {stop.station.name}", hint)
        held = {each.node for each in self.structure.supports} | {each.node for each in self.structure.springs}
        is_plain = stop.station.is_plain and not stop.loads and stop.station.name not in held
        if spans and is_plain and spans[-1].runs_into(span, self.signs):
            behind = spans[-1].length
            spans[-1] = replace(spans[-1], length=behind + span.length)
            self.stops.pop()
            return behind
        spans.append(span)
        return S.Zero

    def _ends(self, index: int) -> list[tuple[int, int, State]]:
        """The waves at a stop, each with −1 if it lies before it and 1 if after, and its state there."""
        beside = ((i, sign) for i, sign in ((index - 1, -1), (index, 1)) if 0 <= i < len(self.waves))
        return [(i, s, self.waves[i].state.at(S.Zero if s > 0 else self.waves[i].span.length)) for i, s in beside]

    def _conditions_at(self, index: int) -> Iterator[Condition]:
        station, ends = self.stops[index].station, self._ends(index)
        places, moved = tuple(i for i, *_ in ends), self.settlement(station.name, self.side)
        first = ends[0][2].movement
        if station.holds_deflection:
            yield from (Condition(index, Says.NO_DEFLECTION, (i,), state.movement, moved) for i, _, state in ends)
        elif len(ends) == 2:
            yield Condition(index, Says.SAME_DEFLECTION, places, first, ends[1][2].movement)
        yield from self._turning(index, ends)
        if not station.holds_deflection:
            pushed = along(self.stops[index].loads, self.side) - station.spring * (first - moved)
            yield Condition(index, Says.FORCES, places, *_balance([(-s, state.force) for _, s, state in ends], pushed))

    def _turning(self, index: int, ends: list[tuple[int, int, State]]) -> Iterator[Condition]:
        station, couple = self.stops[index].station, along(self.stops[index].loads, _TURN)
        hinges = {i: station.hinges[sign > 0] for i, sign, _ in ends}
        joined = [(i, state) for i, _, state in ends if hinges[i] is None]
        holding = [(i, sign, state) for i, sign, state in ends if hinges[i] != 0]
        rotation = turned = self.settlement(station.name, _TURN)
        if station.holds_rotation:
            yield from (Condition(index, Says.NO_SLOPE, (i,), state.slope, turned) for i, state in joined)
        elif joined:
            rotation = joined[0][1].slope
            yield from (Condition(index, Says.SAME_SLOPE, (i - 1, i), rotation, s.slope) for i, s in joined[1:])
        elif holding:
            rotation = Dummy("theta")
            self.joint_rotations[rotation] = station.name
        elif couple != 0 and station.rotational_spring == 0:
            message = f"the couple at {station.name} acts on a pin, and nothing resists it"
            raise InputError.at(self.stops[index].loads[0].span, message, "release one member only: `hinge B on A-B`")
        for i, sign, state in ends:
            if (hinge := hinges[i]) is not None:
                says = Says.HINGE_SPRING if hinge else Says.PIN
                yield Condition(index, says, (i,), state.moment, hinge * sign * (rotation - state.slope))
        if holding and not station.holds_rotation:
            applied = couple - station.rotational_spring * (rotation - turned)
            sides = _balance([(sign, state.moment) for _, sign, state in holding], applied)
            yield Condition(index, Says.MOMENTS, tuple(i for i, *_ in holding), *sides)

    def _solve(self) -> None:
        equations = [each.left - each.right for each in self.conditions]
        unknowns = [*(constant for wave in self.waves for constant in wave.constants), *self.joint_rotations]
        algebra = Exponentials(equations, self.rates, self.signs, keep_twins=True)
        weight = sum(2 if len(wave.rates) > 1 else 1 for wave in self.waves)
        written = symbols_in(self.structure) - {X, *(g.symbol for g in self.signs.assumptions.givens if g.made_up)}
        most = _MOST_SPANS if self.free_symbols else _MOST_WITH_VALUES if written else 1
        self.is_exact = weight <= most and algebra.degree <= (
            _HIGHEST_DEGREE if self.free_symbols else _HIGHEST_WITH_VALUES
        )
        if not self.is_exact:
            if self.free_symbols:
                what = "the formula for this would be too long to print"
                raise needs_numbers(what, self.free_symbols, self._where)
            self.solve_in_decimals(equations, unknowns)
            return
        zeros = dict.fromkeys(unknowns, S.Zero)
        rows: list[Form] = [
            {key: algebra.of(each.diff(key)) for key in unknowns if each.has(key)}
            | {ONE: algebra.of(each.xreplace(zeros))}
            for each in equations
        ]
        solution = Elimination(rows).solution()
        if len(solution) < len(unknowns):
            raise self.undetermined()
        self.constants = {
            key: algebra.written(solution[key].get(ONE, algebra.field.zero), self.causes) for key in unknowns
        }


def _balance(actions: list[tuple[int, Expr]], applied: Expr) -> tuple[Expr, Expr]:
    """The two sides of Σ sign × action = applied, with the last action alone on the left."""
    *others, (sign, last) = actions
    return last, sign * (applied - sum(s * action for s, action in others))
