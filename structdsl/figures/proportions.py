"""Values at which to draw symbols: they meet the assumptions, and make a structure of ordinary proportions."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle, pairwise
from statistics import geometric_mean

from sympy import Expr, S, Symbol, cos, sin, tan

from structdsl.algebra.numeric import FloatPoint, as_float, floats
from structdsl.algebra.sampling import by_name, margin
from structdsl.algebra.signs import Signs
from structdsl.model.geometry import X
from structdsl.model.problem import Assumptions, Role
from structdsl.model.rewriting import expressions_in, symbols_in
from structdsl.model.structure import DistributedLoad, Heat, Kind, Member, Misfit, PointLoad, Settlement, Structure

Values = dict[Symbol, float]

_ANGLES = (0.65, 0.85, 0.52)
_UNLIKE = (1.0, 0.72, 1.25, 0.86, 1.12)  # different symbols should not look equal
_FORBIDDEN = 1e4
_FEW_MEMBERS = 8


def drawing_values(structure: Structure, assumptions: Assumptions, roles: Mapping[Symbol, Role]) -> Values:
    given = floats(assumptions.values)
    symbols = (symbols_in(structure) | symbols_in(assumptions.positive)) - {X}
    conditions = [condition for condition in assumptions.positive if condition.free_symbols - given.keys() - {X}]
    conditions = [condition for condition in conditions if not condition.has(X)]
    values = _geometry(structure, given | _angles(structure, given), given, conditions)
    span = _typical([as_float(member.length, values) for member in structure.members])
    _match_effects(structure, values, span)
    for symbol in symbols - values.keys():
        values[symbol] = 0.4 * span if roles.get(symbol, Role.LENGTH) is Role.LENGTH else 1.0
    if all(as_float(condition, values) > 0 for condition in conditions):
        return values
    free = by_name(symbols_in(tuple(conditions)) - given.keys())
    shape = _ShapeCost(structure)

    def cost(point: FloatPoint) -> float:
        return _departure(point, values, free) + _breach(conditions, point) + shape(point)

    starts = (values, values | floats(Signs(assumptions).sample(free)))
    return min((_descend(start, free, cost) for start in starts), key=cost)


def stations_on(structure: Structure) -> dict[str, list[Expr]]:
    """Where loads act, begin or end within each member."""
    stations: dict[str, list[Expr]] = {}
    for load in structure.loads:
        if isinstance(load, PointLoad | DistributedLoad):
            for position in (load.position,) if isinstance(load, PointLoad) else (load.start, load.end):
                if position not in (0, structure.member(load.member).length, *stations.get(load.member, ())):
                    stations.setdefault(load.member, []).append(position)
    return stations


def _typical(sizes: Sequence[float], otherwise: float = 1.0) -> float:
    usable = [abs(size) for size in sizes if math.isfinite(size) and size]
    return geometric_mean(usable) if usable else otherwise


def _angles(structure: Structure, given: Values) -> Values:
    arguments = {wave.args[0] for part in expressions_in(structure) for wave in part.atoms(sin, cos, tan)}
    lone = {symbol for angle in arguments if len(angle.free_symbols) == 1 for symbol in angle.free_symbols}
    return dict(zip(by_name(lone - given.keys() - {X}), cycle(_ANGLES)))


def _geometry(structure: Structure, known: Values, given: Values, conditions: Sequence[Expr]) -> Values:
    plane = structure.kind is Kind.PLANE
    across = symbols_in(tuple(node.position[: 1 if plane else 2] for node in structure.nodes))
    heights = symbols_in(structure.nodes) - across
    others = symbols_in(tuple((member.length, member.arc) for member in structure.members)) - across - heights
    positions = symbols_in(tuple(map(tuple, stations_on(structure).values()))) - across - heights - others
    sizes = [as_float(part, known) for part in _coordinates(structure) if part.free_symbols <= known.keys()]
    span = _typical(sizes)
    wished = dict(known)
    for group, share in (
        (across, 1.0),
        (heights, 1.1 if structure.is_truss else 0.62),
        (others, 1.0),
        (positions, 0.4),
    ):
        wished |= {s: span * share * unlike for s, unlike in zip(by_name(group - known.keys()), cycle(_UNLIKE))}
    if plane and len(structure.members) <= _FEW_MEMBERS:
        wished |= {symbol: wished[symbol] * _heightening(structure, wished) for symbol in heights - known.keys()}
    free = by_name(wished.keys() - given.keys())
    relevant = [condition for condition in conditions if condition.free_symbols <= wished.keys()]
    shape = _ShapeCost(structure)
    held = [symbol for symbol in free if symbol not in positions]

    def cost(point: FloatPoint) -> float:
        return 3 * _departure(point, wished, held) + _breach(relevant, point) + shape(point)

    return _descend(wished, free, cost)


def _heightening(structure: Structure, values: Values) -> float:
    """The factor on its heights that keeps a small frame from looking flat."""
    xs, ys = ([as_float(node.position[axis], values) for node in structure.nodes] for axis in (0, 1))
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    return min(max(0.38 * width / height, 1.0), 2.0) if height > 0 and width > 0 else 1.0


def _coordinates(structure: Structure) -> Iterator[Expr]:
    yield from (member.length for member in structure.members)
    yield from (position for positions in stations_on(structure).values() for position in positions)
    yield from (coordinate for node in structure.nodes for coordinate in node.position)


class _ShapeCost:
    """Grows as a member gets much shorter than the rest, or a load gets near an end or another load."""

    def __init__(self, structure: Structure) -> None:
        self._lengths = list({member.length: None for member in structure.members})
        stations = {(structure.member(name).length, *places): None for name, places in stations_on(structure).items()}
        self._stations = [row for row in stations if symbols_in(row)]

    def __call__(self, point: FloatPoint) -> float:
        lengths = [as_float(length, point) for length in self._lengths]
        if not all(length > 0 for length in lengths):
            return _FORBIDDEN * (2 - sum(margin(length, point) for length in self._lengths) / len(lengths))
        cost = sum(4 * max(0.0, math.log(0.35 * max(lengths) / length)) ** 2 for length in lengths)
        for length, *places in self._stations:
            shares = [0.0, *sorted(as_float(place / length, point) for place in places), 1.0]
            for index, (before, after) in enumerate(pairwise(shares)):
                gap = after - before
                # These weights put a lone load at 0.4 of the span.
                cost += -(0.3 if index else 0.2) * math.log(gap + 1e-3) if gap >= 0 else _FORBIDDEN * (1 - gap)
        return cost if math.isfinite(cost) else math.inf


def _departure(point: FloatPoint, wished: FloatPoint, symbols: Sequence[Symbol]) -> float:
    return sum(math.log(point[symbol] / wished[symbol]) ** 2 for symbol in symbols)


def _breach(conditions: Sequence[Expr], point: FloatPoint) -> float:
    margins = [margin(condition, point) for condition in conditions]
    return sum(200 * max(0.0, 0.15 - each) ** 2 if each > 0 else _FORBIDDEN * (1 - each) for each in margins)


def _descend(start: Values, symbols: Sequence[Symbol], cost: Callable[[FloatPoint], float]) -> Values:
    """Scales one symbol at a time while that helps, in ever smaller steps."""
    best, least = start, cost(start)
    for step in (2.0, 1.4, 1.15, 1.05, 1.02):
        for _ in range(20):
            before = least
            for symbol in symbols:
                for factor in (step, 1 / step):
                    trial = best | {symbol: best[symbol] * factor}
                    if (trial_cost := cost(trial)) < least - 1e-9:
                        best, least = trial, trial_cost
            if least == before:
                break
    return best


def _match_effects(structure: Structure, values: Values, span: float) -> None:
    """Sizes stiffnesses against each other, and then loads, so that none swamps the rest in a diagram."""
    stiffness = _match(list(_stiffnesses(structure, span)), values, span)
    _match(list(_loads(structure, span, stiffness)), values, span)


def _stiffnesses(structure: Structure, span: float) -> Iterator[tuple[Expr, float]]:
    """Each stiffness, and its usual size where EI is 1."""
    for member in structure.members:
        sizes = ((member.EI, 1.0), (member.GJ, 1.0), (member.EA, _axial_stiffness(member, span)))
        yield from ((stiffness, size) for stiffness, size in sizes if stiffness is not None)
    for spring in structure.springs:
        yield spring.stiffness, 4 / span if spring.direction.rotational else 12 / span**3
    yield from ((hinge.stiffness, 4 / span) for hinge in structure.hinges if hinge.stiffness is not None)


def _axial_stiffness(member: Member, span: float) -> float:
    return (40 if member.is_bar else 300) / span**2


def _loads(structure: Structure, span: float, stiffness: float) -> Iterator[tuple[Expr, float]]:
    """Each load, and its usual size beside a force of 1."""
    movement = span**3 / (40 * stiffness)
    for load in structure.loads:
        if isinstance(load, Heat):
            yield load.alpha * load.rise, movement / span
            yield load.alpha * load.gradient, 6 * movement / span**2
        elif isinstance(load, Misfit):
            yield load.excess, movement
        elif isinstance(load, Settlement):
            yield load.magnitude, movement / span if load.direction.rotational else movement
        else:
            size = span / 3 if load.direction.rotational else 1.0
            yield load.magnitude, size * 2 / span if isinstance(load, DistributedLoad) else size


def _match(wishes: Sequence[tuple[Expr, float]], values: Values, span: float) -> float:
    """Gives values to the symbols that have none, and returns the common multiple of the usual sizes."""
    somewhere = {X: 0.37 * span}
    known = [(part, size) for part, size in wishes if part.free_symbols <= {X, *values}]
    level = _typical([as_float(part, values | somewhere) / size for part, size in known])
    unlike = cycle(_UNLIKE)
    for expression, size in wishes:
        if expression is S.Zero or not (free := by_name(expression.free_symbols - {X, *values})):
            continue
        values |= dict.fromkeys(free, 1.0)
        one, two = (abs(as_float(expression, values | somewhere | {free[0]: trial})) for trial in (1.0, 2.0))
        if one > 0 and two > 0 and abs(power := math.log2(two / one)) > 0.9:
            values[free[0]] = (level * size * next(unlike) / one) ** (1 / power)
    return level
