"""The finite-element model of buckling, solved under its loads."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import Legendre
from sympy import Dummy, Expr, S, Symbol

from structdsl.crosscheck.buckling.eigenvalues import null_space, of_unit_energy
from structdsl.crosscheck.buckling.elements import POINTS, WEIGHTS, Element, elements_of
from structdsl.crosscheck.buckling.model import Model
from structdsl.crosscheck.buckling.thrusts import Thrusts
from structdsl.crosscheck.centreline import Centreline
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer
from structdsl.crosscheck.member_loads import MemberLoad, MemberLoads
from structdsl.model.geometry import Direction, X
from structdsl.model.rewriting import expressions_in
from structdsl.model.structure import Heat, Member, Misfit, NodeLoad, PointLoad, Settlement, Structure

_PARTS, _PARTS_FOR_WAVES = 3, 9


class MeanThrusts(Thrusts):
    """Each stretch bends under the mean of its first-order axial force."""

    def __init__(self, structure: Structure, point: Mapping[Symbol, float]) -> None:
        super().__init__(structure, Dummy(), point, 1.0)

    def actual(self, member: Member, distances: Array) -> Array:
        stretches = self.stretches(member)
        numbers = np.searchsorted([stretch.end for stretch in stretches[:-1]], distances)
        return np.choose(numbers, [Thrusts.along(self, member, n, distances)[0] for n in range(len(stretches))])

    def along(self, member: Member, stretch: int, distances: Array) -> tuple[Array, Array]:
        own = self.stretches(member)[stretch]
        mean = WEIGHTS @ super().along(member, stretch, own.start + (own.end - own.start) * POINTS)[0]
        return np.full(distances.shape, mean), np.zeros(distances.shape)


class LoadedModel(Model):
    """`movements` solve (K − G) u = f. Deflections of elements are along their normals."""

    def __init__(self, structure: Structure, point: Mapping[Symbol, float]) -> None:
        laws = expressions_in((structure.loads, structure.bows))
        self.thrusts = MeanThrusts(structure, point)
        parts = _PARTS if all(law.is_polynomial(X) for law in laws) else _PARTS_FOR_WAVES
        super().__init__(structure, self.thrusts, 0.0, max(parts, _parts_for_waves(structure, self.thrusts)))
        self._stiffness = self.strains.T @ self.strains + self.bedding.T @ self.bedding - self.geometric[0]
        self._holds = [(support.node, way) for support in structure.supports for way in support.restraints]
        self._ties = [(member, self._stretch(member)) for member in structure.members if member.EA is None]
        self._links = [(element, row) for element in self.maps if element.EI is None for row in _straight(element)]
        loads = self._loads()
        self.movements = self._solved(loads)
        self._supported, self._linked = self._constraint_forces(loads - self._stiffness @ self.movements)

    def movement(self, node: str, direction: Direction) -> float:
        return float(self._movement(node, direction) @ self.movements)

    def reaction(self, node: str, direction: Direction) -> float:
        forces = [(*hold, force) for hold, force in zip(self._holds, self._supported, strict=True)]
        for spring in self.structure.springs:
            gap = self._settled(spring.node, spring.direction) - self.movement(spring.node, spring.direction)
            forces.append((spring.node, spring.direction, self.evaluator.number(spring.stiffness) * gap))
        return float(sum(force * self._share(way, direction) for at, way, force in forces if at == node))

    def curves(self, element: Element) -> tuple[Legendre, Legendre, Legendre, Legendre]:
        """The deflection with the bow, the rotation, and the moment and shear by statics from the start."""
        own = self.maps[element] @ self.movements
        moved, bow = element.rows(0) @ own, self._law(element, self._bow(element.member))
        forces = -self._element_loads(element)
        laws = (element.foundation, -element.fixed_thrust, element.EI)
        for order, law in enumerate(laws if element.EI is not None else laws[:2]):
            forces += element.rows(order).T @ (law * element.weights * (element.rows(order) @ own))
        for (link, row), size in zip(self._links, self._linked, strict=True):
            forces += size * row if link is element else 0
        load, couple = self._spread(element)

        def series(values: Array) -> Legendre:
            ends = [element.start, element.start + element.length]
            return Legendre.fit(element.start + element.length * POINTS, values, len(POINTS) - 1, domain=ends)

        total, start = series(moved + bow), element.start
        shear = series(load - element.foundation * moved).integ(k=forces[0], lbnd=start)
        moment = (shear - series(couple)).integ(k=-forces[1], lbnd=start)
        moment -= element.fixed_thrust[0] * (total - total(start))
        return total, series(element.rows(1) @ own), moment, shear

    def _law(self, element: Element, law: Expr) -> Array:
        return self.evaluator.along(law, element.start + element.length * POINTS)

    def _bow(self, member: Member) -> Expr:
        return sum((bow.shape for bow in self.structure.bows if bow.member == member.name), S.Zero)

    def _on(self, member: Member) -> list[MemberLoad]:
        return [load for load in self.structure.loads if isinstance(load, MemberLoad) and load.member == member.name]

    def _spread(self, element: Element) -> tuple[Array, Array]:
        line = Centreline(element.member, self.structure, self.evaluator)
        loads = MemberLoads(self._on(element.member), line, self.evaluator)
        intensities = loads.intensities(element.start + element.length * POINTS)
        return intensities[:, 1], intensities[:, 5]

    def _element_loads(self, element: Element) -> Array:
        load, couple = self._spread(element)
        laws = [load, couple + element.fixed_thrust * self._law(element, self._bow(element.member).diff(X))]
        if element.EI is not None:
            heats = (each for each in self._on(element.member) if isinstance(each, Heat))
            laws.append(element.EI * self._law(element, sum((h.alpha * h.gradient for h in heats), S.Zero)))
        return np.sum([element.rows(order).T @ (law * element.weights) for order, law in enumerate(laws)], axis=0)

    def _share(self, direction: Direction, way: Direction) -> float:
        vectors = (self.evaluator.vector(each.vector).astype(float) for each in (direction, way))
        return float(np.dot(*vectors)) * (direction.rotational == way.rotational)

    def _settled(self, node: str, way: Direction) -> float:
        here = (load for load in self.structure.loads if isinstance(load, Settlement) and load.node == node)
        return sum(self.evaluator.number(load.magnitude) * self._share(load.direction, way) for load in here)

    def _along_member(self, member: Member, law: Expr) -> float:
        return float(sum(element.weights @ self._law(element, law) for element in self.elements[member.name]))

    def _free_stretch(self, member: Member) -> float:
        loads = self._on(member)
        strains = [load.alpha * load.rise for load in loads if isinstance(load, Heat)]
        strains += [load.excess / member.length for load in loads if isinstance(load, Misfit)]
        return self._along_member(member, sum(strains, S.Zero))

    def mean_thrust(self, member: Member) -> float:
        """Less this, the first-order axial force is that of the member's loads with its ends held."""
        give = S.One if member.EA is None else 1 / member.EA
        elements = self.elements[member.name]
        thrusts = (self.thrusts.actual(member, e.start + e.length * POINTS) * self._law(e, give) for e in elements)
        return float(
            sum(e.weights @ t for e, t in zip(elements, thrusts, strict=True)) / self._along_member(member, give)
        )

    def _loads(self) -> Array:
        structure, number = self.structure, self.evaluator.number
        loads = np.sum([picks.T @ self._element_loads(element) for element, picks in self.maps.items()], axis=0)
        for load in structure.loads:
            if isinstance(load, NodeLoad):
                loads += number(load.magnitude) * self._movement(load.node, load.direction)
            elif isinstance(load, PointLoad):
                loads += number(load.magnitude) * self._at_point(load)
        for spring in structure.springs:
            force = number(spring.stiffness) * self._settled(spring.node, spring.direction)
            loads += force * self._movement(spring.node, spring.direction)
        for member in structure.members:
            first, last = self.thrusts.actual(member, np.array([0, number(member.length)])) - self.mean_thrust(member)
            x, y = self.axis(member)
            for node, push in ((member.start, -first), (member.end, last)):
                loads += self._row(((node, "ux"), push * x), ((node, "uy"), push * y))
            if member.EA is not None:
                loads += self._free_stretch(member) / self._along_member(member, 1 / member.EA) * self._stretch(member)
        return loads

    def _at_point(self, load: PointLoad) -> Array:
        position, (x, y) = self.evaluator.number(load.position), self.axis(self.structure.member(load.member))
        picks = self.maps[min(self.elements[load.member], key=lambda element: abs(element.start - position))]
        vector = self.evaluator.vector(load.direction.vector).astype(float)
        return picks[1] * vector[2] if load.direction.rotational else picks[0] * (vector[1] * x - vector[0] * y)

    def _rows(self) -> tuple[Array, Array]:
        """Of the supports; and of the members that do not stretch, and then of the elements that do not bend."""
        inner = [row for _, row in self._ties] + [row @ self.maps[element] for element, row in self._links]
        return self._stacked([self._movement(*hold) for hold in self._holds]), self._stacked(inner)

    def _solved(self, loads: Array) -> Array:
        rows = np.vstack(self._rows())
        gaps = [self._settled(*hold) for hold in self._holds] + [self._free_stretch(member) for member, _ in self._ties]
        sizes = np.linalg.norm(rows, axis=1)
        rows, targets = rows / sizes[:, None], np.array(gaps + [0.0] * len(self._links)) / sizes
        movements = np.linalg.lstsq(rows, targets, rcond=1e-10)[0]
        modes = of_unit_energy(np.vstack([self.strains, self.bedding]), null_space(rows))
        stiffness = np.eye(modes.shape[1]) - modes.T @ self.geometric[0] @ modes
        if stiffness.size and np.linalg.eigvalsh(stiffness)[0] <= 0:
            raise NoAnswer("the loads are above the critical")
        for _ in range(2):
            movements = movements + modes @ np.linalg.solve(stiffness, modes.T @ (loads - self._stiffness @ movements))
        return movements

    def _constraint_forces(self, unbalanced: Array) -> tuple[Array, Array]:
        """Axial forces that equilibrium leaves open are those of least work, with equal EA."""
        outer, inner = self._rows()
        lengths = [self.evaluator.number(member.length) / self.scale for member, _ in self._ties]
        weights = np.array(lengths + [1.0] * len(self._links)) ** -0.5
        free = null_space(outer / np.linalg.norm(outer, axis=1, keepdims=True))
        matrix = free.T @ inner.T * weights
        forces = (
            weights * np.linalg.lstsq(np.where(abs(matrix) > 1e-13, matrix, 0), free.T @ unbalanced, rcond=1e-10)[0]
        )
        return np.linalg.lstsq(outer.T, inner.T @ forces - unbalanced)[0], forces[len(self._ties) :]


def _parts_for_waves(structure: Structure, thrusts: Thrusts) -> int:
    """The most elements that any stretch needs, under great tension or on a stiff foundation."""
    most = 1
    for member in structure.members:
        middles = [each.start + each.length / 2 for each in elements_of(structure, member, thrusts, 0.0, None)]
        numbers = np.searchsorted([stretch.end for stretch in thrusts.stretches(member)], middles)
        most = max(most, int(np.bincount(numbers).max()))
    return most


def _straight(element: Element) -> Array:
    return np.array([[-1, -element.length, 1, 0], [-1, 0, 1, -element.length]])
