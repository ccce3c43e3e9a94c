"""Hands the results to the figures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sympy import Add, Expr, Rational

from structdsl.algebra.calculus import value_at
from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Rounded
from structdsl.figures import statics as figures
from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Arrow, Curve, Displaced, InternalRelease, Mark, Size
from structdsl.model.geometry import Direction, X
from structdsl.model.queries import Resultant
from structdsl.model.structure import DistributedLoad, Kind, Load, NodeLoad, PointLoad, Structure
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.extremes import Candidate, exact_peak
from structdsl.statics.movements import DeflectedShape
from structdsl.statics.places import node_at
from structdsl.statics.redundants import Redundant, ReleasedAction, ReleasedReaction
from structdsl.statics.states import Piece, State
from structdsl.statics.stationary import Profile
from structdsl.statics.straight_beams import axial_restraints, is_axially_idle
from structdsl.working.presentation import with_values
from structdsl.working.structures.subject import Subject

_LONGEST_LABEL = 14
_LONGEST_REACTION = 7
_MOST_LABELLED = 24
_MOST_TERMS = 40


def small_size(subject: Subject) -> Size:
    """For the figures within a step."""
    most = 2 if subject.system.beam_axis else 4 if subject.kind is Kind.PLANE else 3
    return Size.THIRD if len(subject.structure.members) <= most else Size.HALF


def released_figure(
    subject: Subject,
    redundants: Sequence[Redundant],
    names: Sequence[Expr] | None,
    size: Size,
    loads: Sequence[Load] | None = None,
    arrows: Sequence[Arrow] = (),
) -> Drawing:
    """With `names` the redundants are drawn acting on it. `loads` take the place of the structure's own."""
    structure = without_restraints(subject, redundants)
    forces = (load for load in structure.loads if isinstance(load, NodeLoad | PointLoad | DistributedLoad))
    structure = replace(structure, loads=tuple(forces if loads is None else loads))
    labelled = list(zip(redundants, names or [None] * len(redundants), strict=True))
    arrows = [
        *arrows,
        *(Arrow(r.node, r.direction, n) for r, n in labelled if isinstance(r, ReleasedReaction) and n is not None),
    ]
    releases = [
        InternalRelease(r.cut.member, r.cut.position, r.component.resultant, n)
        for r, n in labelled
        if isinstance(r, ReleasedAction)
    ]
    return figures.free_body_figure(subject.scene.of(structure), arrows, size, supports=True, releases=releases)


def without_restraints(subject: Subject, released: Sequence[Redundant]) -> Structure:
    """A hinge at the end of a member that is alone at its support is drawn as a support that lets it turn."""
    system, structure = subject.system, subject.structure
    gone: set[GroundForce] = set()
    for cut, component in ((r.cut, r.component) for r in released if isinstance(r, ReleasedAction)):
        node = node_at(system, cut)
        if node and component.resultant is Resultant.MOMENT and len(structure.members_at(node)) == 1:
            axis = component.axis.at(system.field(cut.position))
            turning = (c for c in system.reactions if c.node == node and c.direction.rotational and c.stiffness is None)
            gone |= {column for column in turning if not axis.cross(system.vector(column.direction.vector))}
    for redundant in (r for r in released if isinstance(r, ReleasedReaction)):
        here = [column for column in system.reactions if column.node == redundant.node and column not in gone]
        alignment = {c: abs(float(system.component(c.direction, redundant.direction))) for c in here}
        gone.add(redundant.column or max(here, key=alignment.__getitem__))
    if is_axially_idle(subject.state.loading):
        # A support that is left holding only the beam's axis does nothing, if another holds that too.
        idle = axial_restraints(system)
        kept = {column.node for column in system.reactions if column not in gone and column not in idle}
        gone |= {column for column in idle if column.node not in kept and any(other.node in kept for other in idle)}
    freed = {(column.node, column.direction, column.stiffness) for column in gone}
    supports = (
        replace(s, restraints=tuple(d for d in s.restraints if (s.node, d, None) not in freed))
        for s in structure.supports
    )
    springs = (spring for spring in structure.springs if (spring.node, spring.direction, spring.stiffness) not in freed)
    return replace(structure, supports=tuple(s for s in supports if s.restraints), springs=tuple(springs))


def reactions_figure(subject: Subject, size: Size, values: bool) -> Drawing:
    """With the reactions' names, as they are taken positive; or with their `values`, as they act."""
    arrows = []
    for column in subject.system.reactions:
        name = subject.reaction(column)
        value = shown_value(subject, subject.tidy(subject.state.force(column)))
        if not values:
            arrows.append(Arrow(column.node, column.direction, name))
        elif value != 0:
            backwards = subject.system.signs.sign(value) == -1
            direction = column.direction.reversed() if backwards else column.direction
            arrows.append(Arrow(column.node, direction, _short(subject.tidy.of(-value) if backwards else value)))
    return figures.free_body_figure(subject.scene, arrows, size)


def has_short_reactions(subject: Subject) -> bool:
    """Whether their values can be written on a figure."""
    forces = [subject.state.force(column) for column in subject.system.reactions]
    if not all(is_labelled(subject, force) for force in forces):
        return False
    values = (shown_value(subject, subject.tidy(force)) for force in forces)
    return all(length(_short(value)) <= _LONGEST_REACTION or value.is_number for value in values)


def diagram(
    subject: Subject,
    state: State,
    resultant: Resultant,
    size: Size,
    plane: int = 0,
    final: bool = False,
    on: Structure | None = None,
) -> Drawing | None:
    """None if the action is zero everywhere. A `final` diagram is labelled with the given values put in."""
    scene = subject.scene.of(on) if on else subject.scene
    if resultant is Resultant.AXIAL and subject.structure.is_truss:
        forces = {
            name: subject.tidy(state.pieces(name, line.components[0])[0].function)
            for name, line in subject.system.lines.items()
        }
        labels = {name: _short(shown_value(subject, force) if final else force) for name, force in forces.items()}
        long = any(length(force) > _LONGEST_LABEL for force in labels.values())
        return (
            None
            if long or not any(force != 0 for force in forces.values())
            else figures.bar_forces_figure(scene, labels, size)
        )
    curves: list[Curve] = []
    pieces: list[Piece] = []
    for name, line in subject.system.lines.items():
        for component in (c for c in line.components_of(resultant) if c.plane == plane):
            across = (
                (-component.up if resultant is Resultant.MOMENT else component.up).expressions()
                if subject.kind is Kind.SPACE
                else None
            )
            for piece in (piece for piece in state.pieces(name, component) if piece.function):
                curves.append(Curve(name, piece.start, piece.end, _drawn(subject, piece.function), across))
                pieces.append(piece)
    return (
        figures.diagram_figure(scene, resultant, curves, list(_marks(subject, pieces, final)), size) if curves else None
    )


def deflected_figure(subject: Subject, shape: DeflectedShape, marks: Sequence[Mark], size: Size) -> Drawing:
    curves = [
        Displaced(
            name,
            part.start,
            part.end,
            (
                _drawn(subject, part.displacement.x),
                _drawn(subject, part.displacement.y),
                _drawn(subject, part.displacement.z),
            ),
        )
        for name in subject.system.lines
        for part in shape.of(name)
    ]
    return figures.deflection_figure(subject.scene, curves, marks, size)


def movements_figure(subject: Subject, unknowns: Sequence[tuple[str, Direction, Expr]], size: Size) -> Drawing:
    arrows = [Arrow(node, direction, name, movement=True) for node, direction, name in unknowns]
    return figures.free_body_figure(subject.scene, arrows, size, supports=True, loads=False)


def label_for(subject: Subject, value: Expr, size: bool = False) -> Expr | None:
    """A final value as it is written on a figure, or its `size` alone; None if it is too long for one."""
    value = shown_value(subject, value)
    if size and length(value) <= _LONGEST_LABEL and subject.system.signs.sign(value) == -1:
        value = subject.tidy.of(-value)
    return _short(value) if length(value) <= _LONGEST_LABEL else None


def shown_value(subject: Subject, value: Expr) -> Expr:
    return with_values(value, subject.system.signs)


def is_labelled(subject: Subject, function: Exact) -> bool:
    """A function of many terms has no values short enough to write on a figure, unless they are numbers."""
    values = subject.system.signs.values
    return function.size <= _MOST_TERMS or all(g.free_symbols <= {X, *values} for g in function.generators)


def _drawn(subject: Subject, function: Exact) -> Expr:
    return (function if function.size <= _MOST_TERMS else function.at_values(subject.scene.values)).expression


def _marks(subject: Subject, pieces: Sequence[Piece], final: bool) -> Iterator[Mark]:
    field, point = subject.system.field, subject.scene.values
    for piece in (piece for piece in pieces if is_labelled(subject, piece.function)):
        places = [(end, subject.tidy(value_at(piece.function, field(end)))) for end in (piece.start, piece.end)]
        profile = Profile(piece)
        for position in (
            profile.stationary(point) if len(pieces) <= _MOST_LABELLED and piece.function.size <= _MOST_TERMS else ()
        ):
            peak = exact_peak(subject.tidy, profile, Candidate(0, position, 0.0, None), point)
            places += [(peak.position, peak.value)] if peak and (final or not peak.uses_values) else []
        for position, value in places:
            label = _short(shown_value(subject, value) if final else value)
            if length(label) <= _LONGEST_LABEL and len(Add.make_args(label)) <= 2:
                yield Mark(piece.member, position, value, label)


def _short(value: Expr) -> Expr:
    """A number times symbols, as a decimal if the number is long."""
    coefficient, _ = value.as_independent(*value.free_symbols, as_Add=False)
    long = length(coefficient) > 2 or any(
        max(abs(n.p), n.q) > (1 if value.is_number else 999) and n.q > 1 for n in coefficient.atoms(Rational)
    )
    return Rounded.of(value) if long else value
