"""The flexibility matrix of named redundants, and the stiffness matrix of named unknowns.

Each comes with the natural size of every entry.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sympy import Float, S

from structdsl.crosscheck.analysis import Analysis, reaction_shares
from structdsl.crosscheck.assembly import Assembly, ElementStore
from structdsl.crosscheck.equations import EPSILON, Equations
from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.crosscheck.failures import NoAnswer, NoCheck
from structdsl.crosscheck.gauges import action_gauge, movement_gauge
from structdsl.crosscheck.member_loads import SAME_PLACE
from structdsl.crosscheck.stations import Station, stations_at
from structdsl.crosscheck.verdicts import size_above_noise
from structdsl.model.geometry import Direction, X
from structdsl.model.places import Chain, OnChain
from structdsl.model.queries import Action, Reaction, Release, Resultant, Unknown
from structdsl.model.rewriting import substituted
from structdsl.model.structure import Kind, Load, NodeLoad, PointLoad, Structure


def flexibility_matrix(structure: Structure, evaluator: Evaluator, releases: Sequence[Release]) -> tuple[Array, Array]:
    """Each release adds a freedom, whose load is the redundant and whose movement is the gap that it opens."""
    assembly = Assembly(replace(structure, loads=()), evaluator)
    shares, scales = zip(*(_shares(assembly, release.quantity) for release in releases), strict=True)
    freed = np.column_stack(shares) / scales
    released = Equations(np.hstack([assembly.strains, freed]), assembly.flexibilities)
    first = assembly.strains.shape[1]
    loads = np.eye(len(releases), first + len(releases), first)
    responses = [released.solve(load, np.zeros(len(freed))) for load in loads]
    matrix = np.array([response.movements[first:] for response in responses])
    size = size_above_noise(0, max(response.movement_noise for response in responses))
    return matrix / np.outer(scales, scales), np.maximum(_entry_sizes(matrix), size) / np.outer(scales, scales)


def stiffness_matrix(structure: Structure, evaluator: Evaluator, unknowns: Sequence[Unknown]) -> tuple[Array, Array]:
    """The inverse of the movements under unit loads, which condenses every other freedom out."""
    store: ElementStore = {}
    unloaded = Assembly(replace(structure, loads=()), evaluator, store)
    gauges = [movement_gauge(unknown.direction, evaluator) for unknown in unknowns]
    stations = [stations_at(unloaded, u.place, gauge.with_bars)[0] for u, gauge in zip(unknowns, gauges, strict=True)]
    units = [_unit_load(station, unknown.direction) for station, unknown in zip(stations, unknowns, strict=True)]
    flexibility, errors = np.zeros((2, len(unknowns), len(unknowns)))
    for column, unit in enumerate(units):
        case = Analysis(Assembly(replace(structure, loads=(unit,)), evaluator, store))
        for row, (unknown, gauge) in enumerate(zip(unknowns, gauges, strict=True)):
            flexibility[row, column] = gauge.at(
                case.fields, stations_at(case.assembly, unknown.place, gauge.with_bars)[0]
            )
            errors[row, column] = 10 * EPSILON * gauge.size(case)
    if not (np.diag(flexibility) > np.diag(errors)).all():
        raise NoAnswer("an unknown cannot move")
    scales = _entry_sizes(flexibility)
    if np.linalg.cond(flexibility / scales) > 1e14:
        raise NoAnswer("the unknowns are not independent")
    matrix = np.linalg.inv(flexibility / scales) / scales
    noise = np.abs(matrix) @ errors @ np.abs(matrix)
    if (noise > 1e-4 * _entry_sizes(matrix)).any():
        raise NoCheck("the stiffnesses differ too widely for floating point")
    return matrix, np.vectorize(size_above_noise)(_entry_sizes(matrix), noise)


def _entry_sizes(matrix: Array) -> Array:
    roots = np.sqrt(np.abs(np.diag(matrix)))
    return np.outer(roots, roots)


def _shares(assembly: Assembly, quantity: Reaction | Action) -> tuple[Array, float]:
    """A redundant per unit force in each spring of the assembly, and the length that makes a force of it."""
    if isinstance(quantity, Reaction):
        scale = assembly.length if quantity.direction.rotational else 1.0
        return reaction_shares(assembly, quantity.node, quantity.direction), scale
    kind = assembly.structure.kind
    if kind is Kind.SPACE and quantity.resultant in (Resultant.MOMENT, Resultant.SHEAR):
        raise NoCheck("a magnitude names no one release")
    gauge = action_gauge(quantity.resultant, kind)
    place = quantity.place
    point = OnChain(place, S.Zero) if isinstance(place, Chain) else place
    station = stations_at(assembly, point, gauge.with_bars)[0]
    element = station.stretch.element
    name, modes = element.member.name, np.eye(len(element.flexibilities))
    shares = np.zeros(len(assembly.flexibilities))
    shares[assembly.rows[name]] = [gauge.at({name: element.fields(mode, np.zeros(12))}, station) for mode in modes]
    return shares, assembly.length if gauge.rotational else 1.0


def _unit_load(station: Station, direction: Direction) -> Load:
    element = station.stretch.element
    member, position = element.member, float(station.stretch.on_member(np.array(station.distance)))
    direction = substituted(direction, {X: Float(station.distance)})
    if not member.is_bar:
        return PointLoad(member.name, Float(position), S.One, direction)
    share = position / element.line.length
    if direction.rotational or min(share, 1 - share) > SAME_PLACE:
        raise NoCheck("a bar takes no load between its ends")
    return NodeLoad(member.start if share < 0.5 else member.end, S.One, direction)
