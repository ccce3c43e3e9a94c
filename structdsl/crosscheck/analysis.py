"""The response of a structure to its loads."""

from __future__ import annotations

import numpy as np

from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.equations import EPSILON, Response
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.verdicts import FLOOR, size_above_noise
from structdsl.model.geometry import Direction

_UNRESOLVED = 1e4
"""How much accuracy is lost to a singular function of x, such as a stiffness that tapers to nothing."""

_LOOSEST = 5e-5
"""A check that would allow a greater share of the largest value is no check."""


class Analysis:
    """`fields` holds each member's force, couple, deflection and rotation, at the points of its mesh."""

    def __init__(self, assembly: Assembly) -> None:
        if assembly.is_mechanism:
            raise NoAnswer("the structure is a mechanism")
        self.assembly = assembly
        response = assembly.equations.solve(assembly.loads, assembly.initial_strains)
        self.forces = self._in_the_rigid_limit(response.forces)
        movements = assembly.all_movements(response.movements)
        self.fields = {
            name: element.fields(self.forces[assembly.rows[name]], movements[assembly.ends[name]])
            for name, element in assembly.elements.items()
        }
        self._force_size, self._movement_size = self._sizes(response)

    def force_size(self, rotational: bool) -> float:
        """The natural size of a force in this structure, or of a couple."""
        return _usable(self._force_size) * (self.assembly.length if rotational else 1)

    def movement_size(self, rotational: bool) -> float:
        return _usable(self._movement_size) / (self.assembly.length if rotational else 1)

    def _in_the_rigid_limit(self, forces: Array) -> Array:
        """Settles the forces that rigid parts leave open, by least work with equal EA, and then equal EI and GJ."""
        assembly = self.assembly
        states = assembly.equations.locked_forces
        for axial in (True, False):
            if not states.size:
                break
            stiffened, slope = np.zeros_like(states), np.zeros_like(forces)
            for name, element in assembly.elements.items():
                rows = assembly.rows[name]
                matrix, from_loads = element.rigid_energy(axial)
                stiffened[rows], slope[rows] = matrix @ states[rows], matrix @ forces[rows] + from_loads
            energies, shapes = np.linalg.eigh(states.T @ stiffened)
            states = states @ shapes
            is_settled = energies > 1e-13 * assembly.length ** (1 if axial else 3)
            forces = forces - states[:, is_settled] @ (slope @ states[:, is_settled] / energies[is_settled])
            states = states[:, ~is_settled]
        return forces

    def _sizes(self, response: Response) -> tuple[float | None, float | None]:
        """Of forces and of deflections. None where rounding error drowns them."""
        assembly, length = self.assembly, self.assembly.length
        samples = np.concatenate([field.reshape(-1, 4, 3) for field in self.fields.values()])
        force, couple, deflection, rotation = np.abs(samples).max(axis=(0, 2))
        force = max(force, couple / length, np.abs(assembly.loads).max())
        # Where nothing moves, as in a funicular arch, rounding still bends the members.
        flexibilities = assembly.flexibilities / assembly.equations.row_sizes**2
        bending = EPSILON * force * max(flexibilities[rows].max(initial=0) for rows in assembly.rows.values())
        movement = max(deflection, rotation * length)
        is_resolved = all(element.mesh.is_resolved for element in assembly.elements.values())
        margin = 1 if is_resolved else _UNRESOLVED
        force_size = size_above_noise(margin * force, response.force_noise)
        movement_size = size_above_noise(margin * movement, response.movement_noise + 10 * bending)
        # Values as small as the noise may all be true zeros: forces under no load, and movements.
        return (
            None if FLOOR * force_size > _LOOSEST * force and assembly.loads.any() else force_size,
            None if FLOOR * movement_size > _LOOSEST * movement and not is_resolved else movement_size,
        )


def _usable(size: float | None) -> float:
    if size is None:
        raise NoCheck("rounding error is too large beside the values")
    return size


def reaction_shares(assembly: Assembly, node: str, direction: Direction) -> Array:
    """The reaction at a node along a direction, per unit force in each spring of the assembly."""
    shares = np.zeros(len(assembly.flexibilities))
    for ground in assembly.grounds:
        if ground.node == node and ground.row is not None:
            shares[ground.row] = -ground.vector @ assembly.vector(direction)
    return shares
