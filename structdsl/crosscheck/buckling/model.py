"""The finite-element model of a plane frame: its strains, its constraints and its geometric stiffness."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

import numpy as np

from structdsl.crosscheck.buckling.elements import BUBBLES, POINTS, Element, elements_of
from structdsl.crosscheck.buckling.thrusts import Thrusts
from structdsl.crosscheck.evaluation import Array
from structdsl.model.geometry import Direction
from structdsl.model.structure import Member, Structure


class Model:
    """Twice the strain energy of movements u is |strains u|² + |bedding u|².

    Rotations and bubbles are multiplied by a typical length, so that all unknowns are of one kind.
    """

    def __init__(self, structure: Structure, thrusts: Thrusts, load: float, parts: int | None = None) -> None:
        self.structure, self.evaluator = structure, thrusts.evaluator
        self.scale = max(self.evaluator.number(member.length) for member in structure.members)
        self.hinged = {(hinge.node, member) for hinge in structure.hinges for member in hinge.members}
        self.elements = {m.name: list(elements_of(structure, m, thrusts, load, parts)) for m in structure.members}
        self.places: dict[Hashable, int] = {}
        for key in self._keys():
            self.places.setdefault(key, len(self.places))
        self.maps = {e: self._map(m, i) for m in structure.members for i, e in enumerate(self.elements[m.name])}

    def position(self, node: str) -> Array:
        return self.evaluator.vector(self.structure.node(node).position).astype(float)[:2]

    def axis(self, member: Member) -> Array:
        run = self.position(member.end) - self.position(member.start)
        return run / np.linalg.norm(run)

    def turn_key(self, node: str, member: Member) -> Hashable:
        return (node, "rz", member.name) if member.is_bar or (node, member.name) in self.hinged else (node, "rz")

    @cached_property
    def strains(self) -> Array:
        rows = [
            np.sqrt(element.EI * element.weights)[:, None] * element.rows(2) @ picks
            for element, picks in self.maps.items()
            if element.EI is not None
        ]
        return self._stacked([*rows, *(np.sqrt(stiffness) * row for stiffness, row in self._springs())])

    @cached_property
    def bedding(self) -> Array:
        bedded = ((e, picks) for e, picks in self.maps.items() if e.foundation.any())
        return self._stacked([np.sqrt(e.foundation * e.weights)[:, None] * e.rows(0) @ picks for e, picks in bedded])

    @cached_property
    def geometric(self) -> tuple[Array, Array]:
        """From the fixed loads, and from a unit of the growing one."""
        slopes = np.vstack([element.rows(1) @ picks for element, picks in self.maps.items()])
        fixed = np.concatenate([element.fixed_thrust * element.weights for element in self.maps])
        unit = np.concatenate([element.unit_thrust * element.weights for element in self.maps])
        return slopes.T @ (fixed[:, None] * slopes), slopes.T @ (unit[:, None] * slopes)

    @cached_property
    def constraints(self) -> Array:
        structure = self.structure
        rows = [self._movement(support.node, way) for support in structure.supports for way in support.restraints]
        rows += [self._stretch(member) for member in structure.members if member.EA is None]
        for element, picks in self.maps.items():
            if element.EI is None:
                rows += [picks[2] - picks[0] - element.length * picks[end] for end in (1, 3)]
        return self._stacked([row / np.linalg.norm(row) for row in rows])

    def _keys(self) -> Iterator[Hashable]:
        yield from ((node.name, name) for node in self.structure.nodes for name in ("ux", "uy", "rz"))
        for member in self.structure.members:
            yield from (self.turn_key(node, member) for node in (member.start, member.end))
            for index, element in enumerate(self.elements[member.name]):
                yield from ((member.name, index, name) for name in ("v", "slope") if index)
                yield from ((member.name, index, bubble) for bubble in range(BUBBLES) if element.EI is not None)

    def _row(self, *shares: tuple[Hashable, float]) -> Array:
        row = np.zeros(len(self.places))
        for key, share in shares:
            row[self.places[key]] += share
        return row

    def _stacked(self, rows: Sequence[Array]) -> Array:
        return np.vstack([np.zeros((0, len(self.places))), *rows])

    def _map(self, member: Member, index: int) -> Array:
        elements, (x, y) = self.elements[member.name], self.axis(member)
        rows = []
        for edge in (index, index + 1):
            node = {0: member.start, len(elements): member.end}.get(edge)
            moves = [((node, "ux"), -y), ((node, "uy"), x)] if node else [((member.name, edge, "v"), 1.0)]
            turns = self.turn_key(node, member) if node else (member.name, edge, "slope")
            rows += [self._row(*moves), self._row((turns, 1 / self.scale))]
        bubbles = range(BUBBLES if elements[index].EI is not None else 0)
        return np.array(rows + [self._row(((member.name, index, bubble), 1 / self.scale)) for bubble in bubbles])

    def _movement(self, node: str, direction: Direction) -> Array:
        x, y, z = self.evaluator.vector(direction.vector).astype(float)
        if direction.rotational:
            return self._row(((node, "rz"), z / self.scale))
        return self._row(((node, "ux"), x), ((node, "uy"), y))

    def _stretch(self, member: Member) -> Array:
        x, y = self.axis(member)
        start, end = (self._row(((node, "ux"), x), ((node, "uy"), y)) for node in (member.start, member.end))
        return end - start

    def _springs(self) -> Iterator[tuple[float, Array]]:
        structure, evaluator = self.structure, self.evaluator
        yield from ((evaluator.number(s.stiffness), self._movement(s.node, s.direction)) for s in structure.springs)
        for hinge in structure.hinges:
            if hinge.stiffness is not None:
                opening = self._row(((hinge.node, "rz", hinge.members[0]), 1), ((hinge.node, "rz"), -1))
                yield evaluator.number(hinge.stiffness), opening / self.scale
        for member in structure.members:
            if member.EA is not None:
                elements: list[Element] = self.elements[member.name]
                give = sum(e.weights @ (1 / evaluator.along(member.EA, e.start + e.length * POINTS)) for e in elements)
                yield 1 / float(give), self._stretch(member)
