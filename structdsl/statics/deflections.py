"""Deflections and rotations: by a unit load on the released structure, or read from the deflected shape."""

from __future__ import annotations

from dataclasses import dataclass

from structdsl.algebra.calculus import value_at
from structdsl.algebra.field import Exact
from structdsl.errors import InputError, Span
from structdsl.model.geometry import Direction, X
from structdsl.model.places import AtNode, Chain, Point
from structdsl.model.rewriting import substituted
from structdsl.model.structure import NodeLoad, PointLoad
from structdsl.statics.actions import require_one_value
from structdsl.statics.analysis import Analysis
from structdsl.statics.loading import Loading
from structdsl.statics.places import along_chain, cuts_at, node_at
from structdsl.statics.states import Cut, Piece, State
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.statics.virtual_work import Work, work


@dataclass(frozen=True, eq=False)
class UnitLoad:
    load: NodeLoad | PointLoad
    state: State
    work: Work


@dataclass(frozen=True, eq=False)
class PointMovement:
    """`unit` is None where the value was read from the deflected shape."""

    cut: Cut
    direction: Direction
    value: Exact
    unit: UnitLoad | None


def movement_at(analysis: Analysis, point: Point, direction: Direction, span: Span) -> PointMovement:
    system = analysis.system
    cuts = cuts_at(system, point, span)
    if not isinstance(point, AtNode):
        direction = substituted(direction, {X: point.distance})
    if direction.rotational:
        cuts = [cut for cut in cuts if not analysis.structure.member(cut.member).is_bar] or cuts
        node = node_at(system, cuts[0])
        if isinstance(point, AtNode) and analysis.structure.member(cuts[0].member).is_bar:
            message = f"only bars meet at {node}, and each turns by its own angle"
            raise InputError.at(span, message, f"say which is meant: `rotation on {cuts[0].member} at {node}`")
        if len(cuts) > 1 and any(
            (node, cut.member) in system.hinged or system.lines[cut.member].member.is_bar for cut in cuts
        ):
            values = {cut: _read(analysis, cut, direction, span) for cut in cuts}
            require_one_value(system, "rotation", point, values, span, system.tidy)
    return movement_of(analysis, cuts[0], direction, span)


def movement_of(analysis: Analysis, cut: Cut, direction: Direction, span: Span) -> PointMovement:
    system = analysis.system
    node = node_at(system, cut)
    within_bar = analysis.structure.member(cut.member).is_bar and (direction.rotational or node is None)
    if within_bar or isinstance(analysis.solution, StiffnessSolution):
        return PointMovement(cut, direction, _read(analysis, cut, direction, span), None)
    one = system.field.one.expression
    on_joint = node is not None and not (direction.rotational and (node, cut.member) in system.hinged)
    load = (
        NodeLoad(node, one, direction, span)
        if node and on_joint
        else PointLoad(cut.member, cut.position, one, direction, span)
    )
    virtual = analysis.carrier.under(Loading(system, [load]))
    done = work(analysis.state, virtual, span)
    return PointMovement(cut, direction, done.total, UnitLoad(load, virtual, done))


def movement_pieces(analysis: Analysis, direction: Direction, chain: Chain, index: int) -> list[Piece]:
    member = chain.legs[index].member
    direction = substituted(direction, {X: along_chain(chain, index, X)})
    return [Piece(member, shape.start, shape.end, shape.along(direction)) for shape in analysis.shape.of(member)]


def _read(analysis: Analysis, cut: Cut, direction: Direction, span: Span) -> Exact:
    system, node = analysis.system, node_at(analysis.system, cut)
    if node and not (direction.rotational and analysis.structure.member(cut.member).is_bar):
        moved = analysis.shape.rotation(node, cut.member) if direction.rotational else analysis.shape.displacement(node)
        return moved.dot(system.vector(direction.vector)).reduced()
    shape = analysis.shape.of(cut.member)[analysis.state.stretch_index(cut, span)]
    return value_at(shape.along(direction), system.field(cut.position)).reduced()
