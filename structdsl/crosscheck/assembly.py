"""A structure as springs between numbered freedoms: the modes of members, supports, springs and elastic hinges."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from structdsl.crosscheck.centreline import across, magnitude
from structdsl.crosscheck.element import Element, components_of
from structdsl.crosscheck.equations import SINGULAR, Equations, null_space
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.member_loads import MemberLoad, part_of
from structdsl.model.geometry import Direction
from structdsl.model.structure import Kind, Member, NodeLoad, Settlement, Structure

ElementStore = dict[Hashable, Element]
"""Lets load cases of one structure share the members that they load alike."""


class Ground(NamedTuple):
    """A restraint or a spring. Its force on the structure is minus that of its `row`, which is None if it is idle."""

    node: str
    vector: Array
    row: int | None


class _Spring(NamedTuple):
    freedoms: Array
    strains: Array
    flexibility: float = 0.0
    initial_strain: float = 0.0


class Assembly:
    """Every point has six freedoms; the equations keep those of the kind of structure, and rotations times `length`."""

    def __init__(self, structure: Structure, evaluator: Evaluator, store: ElementStore | None = None) -> None:
        self.structure, self.evaluator = structure, evaluator
        self.elements = self._elements({} if store is None else store)
        self.length = float(np.mean([element.line.length for element in self.elements.values()]))
        self._is_active = np.isin(np.arange(6), components_of(structure.kind))
        self._nodes = {node.name: 6 * index + np.arange(6) for index, node in enumerate(structure.nodes)}
        self._components = list(range(6)) * len(structure.nodes)
        self._springs: list[_Spring] = []
        self._hinged = self._add_hinges()
        self.ends = {member.name: self._ends_of(member) for member in structure.members}
        self.rows = {name: self._add_modes(element) for name, element in self.elements.items()}
        self.grounds = list(self._add_grounds())
        self._has_loose_couple = False
        self._hold_pins()
        self._hold_beam_along_its_axis()
        components = np.array(self._components)
        self._kept = self._is_active[components]
        self._scales = np.where(components < 3, 1, 1 / self.length)
        self.flexibilities = np.array([spring.flexibility for spring in self._springs])
        self.initial_strains = np.array([spring.initial_strain for spring in self._springs])

    @cached_property
    def strains(self) -> Array:
        columns = np.cumsum(self._kept) - 1
        matrix = np.zeros((len(self._springs), np.count_nonzero(self._kept)), dtype=np.longdouble)
        scales = np.where(self._scales == 1, 1, 1 / np.longdouble(self.length))
        for row, spring in zip(matrix, self._springs, strict=True):
            kept = self._kept[spring.freedoms]
            row[columns[spring.freedoms[kept]]] = (spring.strains * scales[spring.freedoms])[kept]
        return matrix

    @cached_property
    def equations(self) -> Equations:
        return Equations(self.strains, self.flexibilities)

    @cached_property
    def loads(self) -> Array:
        loads = np.zeros(len(self._components))
        for name, element in self.elements.items():
            loads[self.ends[name][:6]] += element.start_load
        for node, load in self._node_loads.items():
            loads[self._nodes[node]] += load
        return (loads * self._scales)[self._kept]

    @cached_property
    def _node_loads(self) -> dict[str, Array]:
        loads = {node: np.zeros(6) for node in self._nodes}
        for load in self.structure.loads:
            if isinstance(load, NodeLoad):
                loads[load.node] += self.evaluator.number(load.magnitude) * self.vector(load.direction)
        return loads

    @property
    def is_mechanism(self) -> bool:
        return self._has_loose_couple or self.equations.is_mechanism

    def all_movements(self, solved: Array) -> Array:
        """The true movement of every freedom that `ends` can name."""
        movements = np.zeros(len(self._components))
        movements[self._kept] = solved
        return movements * self._scales

    def vector(self, direction: Direction) -> Array:
        """The six components of a direction, less those that this kind of structure lacks."""
        vector = np.zeros(6, dtype=np.longdouble)
        vector[part_of(direction)] = self.evaluator.vector(direction.vector)
        return vector * self._is_active

    def _elements(self, store: ElementStore) -> dict[str, Element]:
        loads: dict[str, tuple[MemberLoad, ...]] = {member.name: () for member in self.structure.members}
        for load in self.structure.loads:
            if isinstance(load, MemberLoad):
                loads[load.member] += (load,)
        elements = {}
        for member in self.structure.members:
            own = loads[member.name]
            if (likeness := self._likeness(member, own)) not in store:
                store[likeness] = Element(member, own, self.structure, self.evaluator)
            elements[member.name] = store[likeness].standing_for(member)
        return elements

    def _likeness(self, member: Member, loads: tuple[MemberLoad, ...]) -> Hashable:
        """The same for straight members that differ only in where they stand, as the bays of a frame do."""
        if member.arc:
            return member.name, loads
        start, end = (self.structure.node(name).position for name in (member.start, member.end))
        chord = tuple(b - a for a, b in zip(start, end, strict=True))
        unnamed = tuple(replace(load, member="") for load in loads)
        return chord, member.EA, member.GJ, member.EI, member.is_bar, unnamed

    def _add(self, spring: _Spring) -> int:
        self._springs.append(spring)
        return len(self._springs) - 1

    def _add_hinges(self) -> dict[tuple[str, str], Array]:
        """Gives each hinged end rotations of its own."""
        hinged: dict[tuple[str, str], Array] = {}
        for hinge in self.structure.hinges:
            node = self._nodes[hinge.node]
            for member in hinge.members:
                if (hinge.node, member) not in hinged:
                    hinged[hinge.node, member] = np.append(node[:3], len(self._components) + np.arange(3))
                    self._components += [3, 4, 5]
                if hinge.stiffness is not None:
                    flexibility = 1 / np.float64(self.evaluator.number(hinge.stiffness))
                    for pair in np.column_stack([hinged[hinge.node, member], node])[3:][self._is_active[3:]]:
                        self._add(_Spring(pair, np.array([1, -1]), float(flexibility)))
        return hinged

    def _ends_of(self, member: Member) -> Array:
        ends = [self._hinged.get((node, member.name), self._nodes[node]) for node in (member.start, member.end)]
        return np.concatenate(ends)

    def _add_modes(self, element: Element) -> slice:
        first = len(self._springs)
        for mode in zip(element.strains, element.flexibilities, element.initial_strains, strict=True):
            self._add(_Spring(self.ends[element.member.name], *mode))
        return slice(first, len(self._springs))

    def _add_grounds(self) -> Iterator[Ground]:
        structure, number = self.structure, self.evaluator.number
        settlements = [load for load in structure.loads if isinstance(load, Settlement)]
        holds = [(support.node, way, np.inf) for support in structure.supports for way in support.restraints]
        holds += [(spring.node, spring.direction, number(spring.stiffness)) for spring in structure.springs]
        for node, direction, stiffness in holds:
            vector = self.vector(direction)
            if stiffness == 0 or not vector.any():
                yield Ground(node, vector, None)
                continue
            shares = [(load, vector @ self.vector(load.direction)) for load in settlements if load.node == node]
            moved = sum(number(load.magnitude) * float(share) for load, share in shares if abs(share) > 1e-15)
            yield Ground(node, vector, self._add(_Spring(self._nodes[node], vector, 1 / stiffness, moved)))

    def _hold_pins(self) -> None:
        """A node that turns no member has no rotation of its own: hold it, wherever no support or spring does."""
        structure = self.structure
        elastic = {hinge.node for hinge in structure.hinges if hinge.stiffness is not None}
        for node, freedoms in self._nodes.items():
            members = structure.members_at(node)
            if node in elastic or not all(m.is_bar or (node, m.name) in self._hinged for m in members):
                continue
            held = [ground.vector[3:] for ground in self.grounds if ground.node == node and ground.row is not None]
            couple = self._node_loads[node][3:]
            for axis in null_space(np.array([*held, *np.diag(~self._is_active[3:])], dtype=float)).T:
                self._add(_Spring(freedoms[3:], axis))
                if abs(couple @ axis) > SINGULAR * magnitude(couple):
                    self._has_loose_couple = True

    def _hold_beam_along_its_axis(self) -> None:
        """A straight plane beam with neither support nor load along its axis is held at its first node."""
        lines = [element.line for element in self.elements.values()]
        if self.structure.kind is not Kind.PLANE or any(line.curvature for line in lines):
            return
        axis = lines[0].precise_axes[0]
        if any(abs(ground.vector[:3] @ axis) > SINGULAR for ground in self.grounds if ground.row is not None):
            return
        if magnitude(across(np.array([line.precise_axes[0] for line in lines]), axis)).max() > SINGULAR:
            return
        at_nodes = [load[:3] for load in self._node_loads.values()]
        forces = np.vstack([*at_nodes, *(element.load_forces() for element in self.elements.values())])
        if np.abs(forces @ axis).max() <= SINGULAR * np.abs(forces).max():
            self._add(_Spring(self._nodes[self.structure.nodes[0].name][:3], axis))
