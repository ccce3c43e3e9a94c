"""A model as a function to make stationary. A drawn one keeps every node free, and holds its links by multipliers."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Symbol

from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoCheck
from structdsl.model.energy import EnergyModel
from structdsl.model.geometry import Direction, X
from structdsl.model.places import AtNode, Chain, Place
from structdsl.model.structure import DistributedLoad, Member, Misfit, NodeLoad, PointLoad, Structure

_FUNCTIONS: dict[type, Callable[..., Any]] = {
    **{getattr(sympy, name): getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")},
    **{getattr(sympy, f"a{name}"): getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    sympy.sec: lambda angle: 1 / np.cos(angle),
    sympy.cot: lambda angle: 1 / np.tan(angle),
    sympy.Abs: lambda value: value * np.sign(np.real(value)),
    sympy.Add: lambda *terms: sum(terms),
    sympy.Mul: lambda *factors: math.prod(factors),
    sympy.Pow: lambda base, power: base**power,
}
_GAUSS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class System:
    """Functions of a column of states, each the variables and then the load. They take complex values.

    `scales` are typical sizes of the variables, where the model shows them. `gauge` is the first coordinate.
    """

    size: int
    energy: Callable[[Array], Array]
    constraints: Callable[[Array], list[Array]]
    gauge: Callable[[Array], Array]
    scales: Array | None = None


def value_of(expression: Expr, values: Mapping[Symbol, Any]) -> Any:
    if expression.is_Symbol:
        return values[expression]
    if expression.is_Atom:
        return int(expression) if expression.is_Integer else float(expression)
    if type(expression) not in _FUNCTIONS:
        raise NoCheck
    return _FUNCTIONS[type(expression)](*(value_of(part, values) for part in expression.args))


def system_of(model: EnergyModel, load: Symbol, structure: Structure | None, point: Mapping[Symbol, float]) -> System:
    known = {**point, **dict.fromkeys(model.imperfections, 0.0)}
    if (stated := model.energy) is None:
        assert structure is not None
        return _Drawn(structure, model, load, known).system()
    variables = [*(freedom.symbol for freedom in model.coordinates), load]
    return System(
        len(model.coordinates),
        lambda states: value_of(stated, known | dict(zip(variables, states, strict=True))),
        lambda _: [],
        lambda states: states[0],
    )


class _Drawn:
    def __init__(self, structure: Structure, model: EnergyModel, load: Symbol, point: dict[Symbol, float]) -> None:
        self._structure, self._first, self._load, self._point = structure, model.coordinates[0], load, point
        self._nodes = {node.name: 2 * index for index, node in enumerate(structure.nodes)}
        self._places = {node.name: [self._number(part) for part in node.position] for node in structure.nodes}
        self._links = [member for member in structure.members if member.is_rigid]
        hinged = {(hinge.node, member) for hinge in structure.hinges for member in hinge.members}
        ends = [(node, link.name) for link in self._links if not link.is_bar for node in (link.start, link.end)]
        self._welds = [end for end in ends if end not in hinged]
        joints = {node for node, _ in self._welds} | {h.node for h in structure.hinges if h.stiffness is not None}
        turning = [*(link.name for link in self._links), *sorted(joints)]
        self._turns = {name: 2 * len(self._nodes) + index for index, name in enumerate(turning)}
        self._length = min(filter(None, (self._number(member.length) for member in structure.members)))

    def system(self) -> System:
        scales = np.array([self._length] * 2 * len(self._nodes) + [1.0] * len(self._turns))
        whole = System(len(scales), self._energy, self._constraints, self._gauge, scales)
        # A rigid frame may be held in more ways than it needs, and its multipliers would then be undetermined.
        probes = np.vstack([np.diag(scales) * 1e-30j, np.zeros(len(scales))])
        rows = np.array(self._constraints(probes)).imag * 1e30
        kept: list[int] = []
        for index in range(len(rows)):
            kept += [index] * bool(np.linalg.matrix_rank(rows[[*kept, index]], 1e-9) > len(kept))
        return replace(whole, constraints=lambda z: [row for i, row in enumerate(self._constraints(z)) if i in kept])

    def _number(self, expression: Expr, **more: Any) -> Any:
        values = self._point | {X: more.get("x", 0.0)} | ({self._load: more["load"]} if "load" in more else {})
        return value_of(expression, values)

    def _span(self, member: Member) -> tuple[float, float]:
        start, end = self._places[member.start], self._places[member.end]
        return end[0] - start[0], end[1] - start[1]

    def _apart(self, z: Array, member: Member) -> tuple[Array, Array]:
        start, end = self._nodes[member.start], self._nodes[member.end]
        return z[end] - z[start], z[end + 1] - z[start + 1]

    def _at_node(self, z: Array, node: str, direction: Direction) -> Array:
        x, y, about = map(self._number, direction.vector)
        if direction.rotational:
            return about * z[self._turns[node]]
        return x * z[self._nodes[node]] + y * z[self._nodes[node] + 1]

    def _on_link(self, z: Array, link: Member, distance: float, direction: Direction) -> Array:
        if direction.rotational and link.is_rigid:
            return self._number(direction.vector[2]) * z[self._turns[link.name]]
        if direction.rotational:
            (x, y), (u, v) = self._span(link), self._apart(z, link)
            return self._number(direction.vector[2]) * np.arctan((x * v - y * u) / (x * (x + u) + y * (y + v)))
        share = distance / self._number(link.length)
        return (1 - share) * self._at_node(z, link.start, direction) + share * self._at_node(z, link.end, direction)

    def _gauge(self, z: Array) -> Array:
        place: Place | None = self._first.place
        direction = self._first.direction
        assert place is not None and direction is not None
        if isinstance(place, AtNode):
            if not direction.rotational or place.node in self._turns:
                return self._at_node(z, place.node, direction)
            return self._on_link(z, self._structure.members_at(place.node)[0], 0.0, direction)
        chain, distance = (place, 0.0) if isinstance(place, Chain) else (place.chain, self._number(place.distance))
        distance += 0 if isinstance(place, Chain) else 1e-13 * self._length * (place.side.value or -1)
        for leg in chain.legs:
            if distance <= (length := self._number(leg.length)) or leg is chain.legs[-1]:
                break
            distance -= length
        return self._on_link(
            z, self._structure.member(leg.member), length - distance if leg.backwards else distance, direction
        )

    def _constraints(self, z: Array) -> list[Array]:
        rows = [z[self._turns[node]] - z[self._turns[link]] for node, link in self._welds]
        for link in self._links:
            (x, y), (u, v), turn = self._span(link), self._apart(z, link), z[self._turns[link.name]]
            sag, sine = 2 * np.sin(turn / 2) ** 2, np.sin(turn)
            rows += [(u + x * sag + y * sine) / self._length, (v - x * sine + y * sag) / self._length]
        for support in self._structure.supports:
            held = (each for each in support.restraints if not each.rotational or support.node in self._turns)
            rows += [self._at_node(z, support.node, each) / (1 if each.rotational else self._length) for each in held]
        return rows

    def _energy(self, z: Array) -> Array:
        structure = self._structure
        stores = [(s.stiffness, self._at_node(z, s.node, s.direction)) for s in structure.springs]
        sprung = (hinge for hinge in structure.hinges if hinge.stiffness is not None)
        stores += [(h.stiffness, z[self._turns[h.members[0]]] - z[self._turns[h.node]]) for h in sprung]
        for bar in (member for member in structure.members if member.EA is not None):
            (x, y), (u, v), length = self._span(bar), self._apart(z, bar), self._number(bar.length)
            gain = u * (2 * x + u) + v * (2 * y + v)
            excess = sum(
                self._number(m.excess) for m in structure.loads if isinstance(m, Misfit) and m.member == bar.name
            )
            stores.append((bar.EA / bar.length, gain / (np.sqrt(length**2 + gain) + length) - excess))
        total: Any = sum(self._number(stiffness, load=z[-1]) * stretch**2 / 2 for stiffness, stretch in stores)
        for bed in structure.foundations:
            link = structure.member(bed.member)
            (x, y), length = self._span(link), self._number(link.length)
            across = Direction((sympy.Float(-y / length), sympy.Float(x / length), sympy.S.Zero))
            for place, weight in _stations(0.0, length):
                total = total + self._number(bed.stiffness) * self._on_link(z, link, place, across) ** 2 * weight / 2
        return np.asarray(total - sum(self._work(z, load) for load in structure.loads if not isinstance(load, Misfit)))

    def _work(self, z: Array, load: object) -> Any:
        if isinstance(load, NodeLoad):
            return self._number(load.magnitude, load=z[-1]) * self._at_node(z, load.node, load.direction)
        assert isinstance(load, PointLoad | DistributedLoad)
        link = self._structure.member(load.member)
        if isinstance(load, PointLoad):
            stations = [(self._number(load.position), 1.0)]
        else:
            (x, y), (u, v, _) = self._span(link), map(self._number, load.direction.vector)
            share = abs(x * v - y * u) / math.hypot(x, y) if load.projected else 1.0
            stations = [(at, share * w) for at, w in _stations(self._number(load.start), self._number(load.end))]
        return sum(
            weight * self._number(load.magnitude, load=z[-1], x=place) * self._on_link(z, link, place, load.direction)
            for place, weight in stations
        )


def _stations(start: float, end: float) -> list[tuple[float, float]]:
    return [
        (start + (end - start) * (1 + at) / 2, weight * (end - start) / 2) for at, weight in zip(*_GAUSS, strict=True)
    ]
