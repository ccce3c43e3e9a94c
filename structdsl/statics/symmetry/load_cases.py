"""The symmetric and antisymmetric parts of the loads: half their sum and half their difference with their image."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from sympy import S

from structdsl.model.geometry import X
from structdsl.model.rewriting import substituted
from structdsl.model.structure import DistributedLoad, Heat, Kind, Load, Misfit, NodeLoad, PointLoad, Settlement
from structdsl.statics.equilibrium import System
from structdsl.statics.symmetry.mirror import Images


def load_case(images: Images, loads: Iterable[Load], parity: int) -> tuple[Load, ...]:
    """`parity` is 1 for the symmetric part and −1 for the antisymmetric."""
    merged: list[Load] = []
    for load in loads:
        for part in (scaled(load, S.Half), scaled(_image(images, load), S.Half * parity)):
            for index, other in enumerate(merged):
                if (total := _merged(images.system, other, part)) is not None:
                    merged[index] = total
                    break
            else:
                merged.append(part)
    return tuple(_positive(load) for load in merged if any(getattr(load, size) != 0 for size in _sizes(load)))


def scaled(load: Load, factor: S) -> Load:
    return replace(load, **{size: getattr(load, size) * factor for size in _sizes(load)})


def _sizes(load: Load) -> tuple[str, ...]:
    return (
        ("rise", "gradient") if isinstance(load, Heat) else ("excess",) if isinstance(load, Misfit) else ("magnitude",)
    )


def _positive(load: Load) -> Load:
    if isinstance(load, Heat | Misfit) or not load.magnitude.could_extract_minus_sign() or load.magnitude.is_Add:
        return load
    return replace(load, magnitude=-load.magnitude, direction=load.direction.reversed())


def _image(images: Images, load: Load) -> Load:
    if isinstance(load, NodeLoad | Settlement):
        return replace(load, node=images.nodes[load.node], direction=images.mirror.direction(load.direction))
    structure = images.system.structure
    found = images.member(structure.member(load.member))
    assert found is not None
    member, backwards = found
    load = replace(substituted(load, {X: member.length - X} if backwards else {}), member=member.name)
    if isinstance(load, Heat):
        # In a plane the mirror swaps a member's right and left, and so does walking it the other way.
        return replace(load, gradient=-load.gradient) if structure.kind is Kind.PLANE and not backwards else load
    if isinstance(load, Misfit):
        return load
    load = replace(load, direction=images.mirror.direction(load.direction))
    if isinstance(load, PointLoad):
        return replace(load, position=member.length - load.position) if backwards else load
    assert isinstance(load, DistributedLoad)
    return replace(load, start=member.length - load.end, end=member.length - load.start) if backwards else load


def _merged(system: System, first: Load, second: Load) -> Load | None:
    """One load for two that act at the same place along the same line."""
    places = ("node", "member", "projected", "alpha")
    if type(first) is not type(second) or any(
        getattr(first, key, None) != getattr(second, key, None) for key in places
    ):
        return None
    if any(system.field(getattr(first, key, 0) - getattr(second, key, 0)) for key in ("position", "start", "end")):
        return None
    if not (isinstance(first, Heat | Misfit) or isinstance(second, Heat | Misfit)):
        alignment = system.component(first.direction, second.direction)
        if alignment**2 - 1:
            return None
        second = scaled(second, system.tidy(alignment))
    return replace(
        first, **{size: system.tidy.of(getattr(first, size) + getattr(second, size)) for size in _sizes(first)}
    )
