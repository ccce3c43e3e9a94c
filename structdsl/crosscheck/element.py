"""A member as a few uncoupled springs, its modes, between the movements of its two ends.

A mode is a force and a couple at the end of the member, balanced at its start. The modes are chosen to do no work
on each other's strains, so each has one flexibility. Where that is zero, the mode is a constraint.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

import numpy as np

from structdsl.crosscheck.centreline import Centreline, across, cross, dot
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.member_loads import MemberLoad, MemberLoads
from structdsl.crosscheck.mesh import Mesh
from structdsl.model.geometry import FREEDOMS
from structdsl.model.structure import Kind, Member, Structure

_DEPENDENT = 1e-11
_STIFFNESS_OF_ACTION = np.array([0, 1, 2, 2, 2])
"""Which of EA, GJ and EI resists each of the `_actions`."""


def components_of(kind: Kind) -> list[int]:
    """Which of the six movements of a point a kind of structure has."""
    return [index for index, name in enumerate(FREEDOMS) if name in kind.freedoms]


class Element:
    """`strains` @ (the twelve end movements) = `flexibilities` * (the forces in the modes) + `initial_strains`."""

    def __init__(self, member: Member, loads: Sequence[MemberLoad], structure: Structure, evaluator: Evaluator) -> None:
        self.member, self._evaluator = member, evaluator
        self.line = line = Centreline(member, structure, evaluator)
        self._loads = MemberLoads(loads, line, evaluator)
        self._stiffnesses = (member.EA, member.GJ, member.EI)
        is_tapered = any(part is not None and evaluator.varies(part) for part in self._stiffnesses)
        varies = is_tapered or self._loads.vary or member.arc is not None
        self.mesh = mesh = Mesh(self._loads.breaks(), self._data_at if varies else None)
        self._tangents = line.tangents(mesh.points)
        self._compliances = self._compliances_at(mesh.points)[..., _STIFFNESS_OF_ACTION]
        self._free_strains = self._loads.free_strains(mesh, self._tangents, structure.kind)
        self._loaded, whole_load = self._loads.as_cantilever(mesh, self._tangents)
        self.start_load = self._to_global(whole_load)

        # Couples come first, which leaves the forces acting through the elastic centre.
        components = [index for index in reversed(components_of(structure.kind)) if index == 0 or not member.is_bar]
        modes, self.flexibilities = self._uncoupled(np.eye(6)[components])
        self._unit = self._resultants_of(modes)
        self.strains = modes @ self._end_deformation()
        self.initial_strains = np.einsum("pn,mpnc,pnc->m", mesh.weights, self._unit, self._strained(self._loaded))

    def standing_for(self, member: Member) -> Element:
        """The same arrays, for a member of the same shape under the same loads."""
        twin = copy(self)
        twin.member = member
        return twin

    def fields(self, forces: Array, ends: Array) -> Array:
        """Force, couple, deflection and rotation at the points of the mesh, in global axes."""
        resultants = self._loaded + np.einsum("m,mpnc->pnc", forces, self._unit)
        strains = self._strained(resultants)
        start = ends[:6].reshape(2, 3) @ self.line.axes.T
        if self.member.is_bar:
            slope = self.line.axes @ (ends[6:9] - ends[:3]) / self.line.length
            rotations = cross(self._tangents, slope)
            deflections = start[0] + self.mesh.points[..., None] * slope
        else:
            rotations = start[1] + self.mesh.integral_from_start(strains[..., 3:])
            deflections = start[0] + self.mesh.integral_from_start(strains[..., :3] + cross(rotations, self._tangents))
        return self._to_global(np.concatenate([resultants, deflections, rotations], axis=-1))

    def load_forces(self) -> Array:
        """The force of the loads beyond each point, and of them all, in global axes."""
        return np.vstack([self._to_global(self._loaded[..., :3]).reshape(-1, 3), self.start_load[:3]])

    def rigid_energy(self, axial: bool) -> tuple[Array, Array]:
        """H and g of the energy q·Hq/2 + g·q, were the infinite axial stiffness (or else the others) equal to 1."""
        is_counted = (self._compliances == 0) & ((_STIFFNESS_OF_ACTION == 0) == axial)
        unit = self._actions(self._unit).reshape(len(self._unit), is_counted.size)
        weighted = unit * (is_counted * self.mesh.weights[..., None]).ravel()
        return weighted @ unit.T, weighted @ self._actions(self._loaded).ravel()

    def _compliances_at(self, distances: Array) -> Array:
        compliances = np.zeros((*distances.shape, 3))
        for index, stiffness in enumerate(self._stiffnesses):
            if stiffness is not None:
                compliances[..., index] = 1 / self._evaluator.along(stiffness, distances)
        return compliances

    def _data_at(self, distances: Array) -> Array:
        """All that the mesh must resolve. Vectors are offset by their size, lest rounding pass for a component."""
        loads = self._loads.intensities(distances).reshape(-1, 2, 3)
        loads += 2 * np.abs(loads).max(axis=(0, 2), keepdims=True)
        return np.hstack([self._compliances_at(distances), loads.reshape(-1, 6), 2 + self.line.tangents(2 * distances)])

    def _resultants_of(self, modes: Array) -> Array:
        resultants = np.empty((len(modes), *self.mesh.points.shape, 6))
        resultants[:] = modes[:, None, None]
        resultants[..., 3:] += cross(self.line.chords_to_end(self.mesh.points), resultants[..., :3])
        return resultants

    def _actions(self, resultants: Array) -> Array:
        """The axial force, the torque and the three components of the bending moment."""
        actions = np.empty((*resultants.shape[:-1], 5))
        actions[..., 0] = dot(resultants[..., :3], self._tangents)
        actions[..., 1] = dot(resultants[..., 3:], self._tangents)
        actions[..., 2:] = across(resultants[..., 3:], self._tangents)
        return actions

    def _strained(self, resultants: Array) -> Array:
        elastic = self._actions(resultants) * self._compliances
        stretch, curvature = elastic[..., :1] * self._tangents, elastic[..., 1:2] * self._tangents + elastic[..., 2:]
        return self._free_strains + np.concatenate([stretch, curvature], axis=-1)

    def _uncoupled(self, modes: Array) -> tuple[Array, Array]:
        """Gram–Schmidt in strain energy, which keeps a small axial flexibility accurate beside large bending ones."""
        weights = np.sqrt(self._compliances * self.mesh.weights[..., None])
        shapes = (self._actions(self._resultants_of(modes)) * weights).reshape(len(modes), weights.size)
        # In a straight member, rigid modes come out as exact zeros.
        noise = dot(shapes, shapes) * (_DEPENDENT**2 if self.line.curvature else 0)
        flexibilities = np.zeros(len(modes))
        for index, shape in enumerate(shapes):
            if shape @ shape > noise[index]:
                flexibilities[index] = shape @ shape
                shares = shapes[index + 1 :] @ shape / flexibilities[index]
                shapes[index + 1 :] -= shares[:, None] * shape
                modes[index + 1 :] -= shares[:, None] * modes[index]
        return modes, flexibilities

    def _end_deformation(self) -> Array:
        """Takes the twelve end movements to that of the end relative to the start, in the member's axes."""
        axes = self.line.precise_axes
        matrix = np.zeros((6, 12), dtype=np.longdouble)
        matrix[:3, :3] = matrix[3:, 3:6] = -axes
        matrix[:3, 6:9] = matrix[3:, 9:] = axes
        if not self.member.is_bar:
            matrix[:3, 3:6] = cross(axes, self.line.chord)
        return matrix

    def _to_global(self, vectors: Array) -> Array:
        return (vectors.reshape(-1, 3) @ self.line.axes).reshape(vectors.shape)
