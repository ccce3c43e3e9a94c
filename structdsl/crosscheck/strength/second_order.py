"""Checks second-order answers against finite elements with a geometric stiffness."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from sympy import Expr, Float, S, Symbol

from structdsl.crosscheck.analysis import Analysis
from structdsl.crosscheck.assembly import Assembly
from structdsl.crosscheck.evaluation import Array
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.strength.loaded_model import LoadedModel
from structdsl.crosscheck.structure import StructureCheck
from structdsl.model.geometry import FREEDOMS
from structdsl.model.problem import Approach
from structdsl.model.queries import Query, Reaction
from structdsl.model.results import Comparison
from structdsl.model.structure import Member, PointLoad, Structure

_MARGIN = 30
"""Finite elements are less exact than the linear analysis, whose allowance for a true zero this multiplies."""


class SecondOrderCheck(StructureCheck):
    """Places, signs and maxima are read just as those of a linear analysis are."""

    def __init__(self, structure: Structure, point: Mapping[Symbol, float]) -> None:
        super().__init__(structure, Approach(), point)

    def compare(self, query: Query, claimed: Sequence[Expr]) -> tuple[Comparison | None, ...]:
        if not isinstance(query, Reaction):
            return super().compare(query, claimed)
        try:
            value = self._model.reaction(query.node, query.direction)
        except NoCheck:
            return (None,) * len(claimed)
        except NoAnswer:
            return tuple(map(self._judge.refuse, claimed))
        size = self._analysis.force_size(query.direction.rotational)
        return tuple(self._judge.compare(claim, value, size) for claim in claimed)

    @cached_property
    def _model(self) -> LoadedModel:
        return LoadedModel(self._structure, self._judge.point)

    @cached_property
    def _assembly(self) -> Assembly:
        """Loads of no size divide its members where the finite elements meet."""
        marks = tuple(
            PointLoad(element.member.name, Float(element.start), S.Zero, FREEDOMS["uy"])
            for element in self._model.maps
            if element.start and not element.member.is_bar
        )
        return Assembly(replace(self._structure, loads=self._structure.loads + marks), self._judge.evaluator())

    @cached_property
    def _analysis(self) -> Analysis:
        return _Deflected(self._assembly, self._model)


class _Deflected(Analysis):
    def __init__(self, assembly: Assembly, model: LoadedModel) -> None:
        self.assembly, self._model = assembly, model
        self.fields = {member.name: self._fields_of(member) for member in assembly.structure.members}
        samples = np.concatenate([field.reshape(-1, 4, 3) for field in self.fields.values()])
        _, couple, deflection, rotation = np.abs(samples).max(axis=(0, 2))
        length = assembly.length
        force = max(couple / length, np.abs(assembly.loads).max(), *(abs(e.fixed_thrust[0]) for e in model.maps))
        bending = (element.length**3 / element.EI.min() for element in model.maps if element.EI is not None)
        give = max(bending, default=None) or self._give_of_springs()
        self._force_size = _MARGIN * force
        self._movement_size = _MARGIN * max(deflection, rotation * length, 1e-3 * force * give)

    def _give_of_springs(self) -> float:
        """The least movement for a unit force, where the members are rigid."""
        structure, number, length = self.assembly.structure, self._model.evaluator.number, self.assembly.length
        stiffnesses = [
            *(number(spring.stiffness) / length ** (2 * spring.direction.rotational) for spring in structure.springs),
            *(number(hinge.stiffness) / length**2 for hinge in structure.hinges if hinge.stiffness is not None),
            *(number(foundation.stiffness, length / 2) * length for foundation in structure.foundations),
        ]
        return 1 / max(stiffnesses) if any(stiffnesses) else 0.0

    def _fields_of(self, member: Member) -> Array:
        """The shear, the couple, the deflection and the rotation, in their places among the twelve components."""
        model, points = self._model, self.assembly.elements[member.name].mesh.points
        fields, (x, y) = np.zeros((*points.shape, 12)), model.axis(member)
        fields[..., 6:8] = self._along(member)[..., None] * (x, y)
        for element in model.elements[member.name]:
            within = (element.start <= points) & (points < element.start + element.length)
            deflection, rotation, moment, shear = (curve(points[within]) for curve in model.curves(element))
            fields[within, :2] = shear[:, None] * (y, -x)
            fields[within, 6:8] += deflection[:, None] * (-y, x)
            fields[within, 5], fields[within, 11] = moment, rotation
        return fields

    def _along(self, member: Member) -> Array:
        """Between the movements of its ends, with the stretching that its own loads cause."""
        model, mesh = self._model, self.assembly.elements[member.name].mesh
        start, end = (
            model.axis(member) @ [model.movement(node, FREEDOMS[name]) for name in ("ux", "uy")]
            for node in (member.start, member.end)
        )
        give = model.evaluator.along(S.One if member.EA is None else 1 / member.EA, mesh.points)[..., None]
        along = start + (end - start) * (mesh.integral_from_start(give) / mesh.total(give))[..., 0]
        if member.EA is None:
            return along
        thrusts = model.thrusts.actual(member, mesh.points.ravel()).reshape(give.shape) - model.mean_thrust(member)
        return along - mesh.integral_from_start(thrusts * give)[..., 0]
