"""The exact critical load, the effective length, the stiffness matrix in s and c, and the mode."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, ImmutableMatrix, Symbol, pi, sqrt

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import START, Diagnostic, InputError, Span
from structdsl.model.geometry import Direction, X
from structdsl.model.problem import Approach
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import symbols_in
from structdsl.model.stability import CriticalLoad, EffectiveLength, Working
from structdsl.model.structure import NodeLoad, Structure
from structdsl.model.units import FORCE, LENGTH, Dimension
from structdsl.model.wording import listed
from structdsl.stability.buckling import Buckling, buckling_of
from structdsl.stability.characteristic import group_names
from structdsl.stability.naming import numbered
from structdsl.stability.segments import line_of
from structdsl.statics.unknowns import Coordinate


@dataclass(frozen=True)
class BucklingResult(Result):
    """`working` is the one to show; it is None where there is no closed equation."""

    buckling: Buckling
    working: Working | None = None
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True)
class EffectiveLengthResult(Result):
    """`law` gives the greatest axial force from the load, whose value here is `critical`."""

    buckling: Buckling
    rigidity: Expr
    critical: Expr
    law: Expr


def critical_load(
    structure: Structure, query: CriticalLoad, signs: Signs, span: Span, approach: Approach | None = None
) -> BucklingResult:
    buckling = stable(buckling_of(structure, query.load, signs, span, approach), span)
    working = working_for(buckling, query.working or (Working.FUNCTIONS if approach and approach.unknowns else None))
    warnings = tuple(Diagnostic(span, words, (), "warning") for words in _cautions(buckling, query.working, working))
    return BucklingResult((Value(buckling.critical, query.dimension),), buckling, working, warnings)


def stable(buckling: Buckling, span: Span) -> Buckling:
    """Raises an InputError unless the structure stands without the load, and buckles at some value of it."""
    try:
        buckling.refuse_unless_it_buckles()
    except InputError as error:
        raise InputError(*(replace(d, span=span) if d.span == START else d for d in error.diagnostics)) from None
    return buckling


def working_for(buckling: Buckling, wanted: Working | None = None) -> Working | None:
    if buckling.equation and not (wanted is Working.FUNCTIONS and buckling.frame):
        return Working.EQUATION
    return Working.FUNCTIONS if buckling.frame else None


def _cautions(buckling: Buckling, wanted: Working | None, working: Working | None) -> Iterator[str]:
    if wanted is not None and working is not wanted:
        instead = f"it is by the {working.value}" if working else "the load is found numerically"
        yield f"this structure has no working by the {wanted.value}; {instead}"
    bars = [s for s in buckling.segments if s.member.is_bar and s.EI is None and not s.member.is_rigid]
    if struts := [s.name for s in bars if buckling.signs.sign(s.thrust.diff(buckling.load)) not in (0, -1)]:
        yield f"with no EI, {listed(struts)} cannot bend: the load takes no account of a bar buckling by itself"


def under_thrust(structure: Structure, signs: Signs, span: Span) -> tuple[Structure, Symbol]:
    """A column with one load in the place of any it has: along its axis, at the end that is free to slide."""
    axis = line_of(structure, signs)
    if axis is None:
        raise InputError.at(span, "this is worked out for a single straight column", "name a load: `critical P`")
    first, last = (node for node in structure.nodes if len(structure.members_at(node.name)) == 1)
    way = sum(a * (end - start) for a, start, end in zip(axis, first.position, last.position, strict=True))
    outward = Direction(axis) if signs.sign(way) == 1 else Direction(axis).reversed()
    load = Symbol(numbered(("P", "N", "F"), 1, symbols_in(replace(structure, loads=())))[0], positive=True)
    loads = NodeLoad(first.name, load, outward), NodeLoad(last.name, load, outward.reversed())
    return replace(structure, loads=loads), load


def effective_length(
    structure: Structure, query: EffectiveLength, signs: Signs, span: Span, approach: Approach | None = None
) -> EffectiveLengthResult:
    structure, load = (structure, query.load) if query.load is not None else under_thrust(structure, signs, span)
    buckling = stable(buckling_of(structure, load, signs, span, approach), span)
    critical = buckling.critical if query.of is None else query.of
    struts = [s for s in buckling.segments if s.EI is not None and signs.sign(s.thrust.diff(load)) not in (0, -1)]
    rigidities = {segment.EI for segment in (buckling.segments if buckling.column else struts)} - {None}
    rigidity = next(iter(rigidities), None)
    if len(rigidities) != 1 or rigidity is None or rigidity.has(X) or not struts:
        message = "an effective length needs one EI, and the stiffness here is not uniform"
        raise InputError.at(span, message, "work it out for the EI that you mean: `find L_e = pi sqrt(EI/P_cr)`")
    thrusts = {tidy(s.thrust.xreplace({X: end}), signs) for s in struts for end in (s.start, s.end)}
    greatest = next((a for a in thrusts if all(signs.sign(a - b) in (0, 1) for b in thrusts)), None)
    if greatest is None:
        message = "an effective length needs the greatest axial force, and which that is depends on the symbols"
        raise InputError.at(span, message, "work it out for the force that you mean: `find L_e = pi sqrt(EI/P_cr)`")
    thrust = tidy(greatest.xreplace({load: critical}), signs)
    length = tidy(pi * sqrt(tidy(rigidity / thrust, signs).factor()), signs)
    return EffectiveLengthResult((Value(length, LENGTH),), buckling, rigidity, critical, greatest)


def stability_matrix(buckling: Buckling, span: Span) -> BucklingResult:
    frame = buckling.frame
    if frame is None:
        message = "stability functions need uniform members, each with one axial force and no foundation"
        raise InputError.at(span, message, "ask for the `critical` load, which does not")
    if not frame.unknowns:
        raise InputError.at(span, "no joint is free to move, so there is no stiffness matrix")
    names: dict[Expr, Expr] = {}
    for group, own in group_names(frame, buckling.taken).items():
        names |= group.written(Symbol(own.s.name, real=True), Symbol(own.c.name, real=True))
    matrix = ImmutableMatrix([[frame.tidy(entry).xreplace(names) for entry in row] for row in frame.matrix])
    unknowns = [buckling.kinematics.coordinates[place] for place in frame.unknowns]
    dimensions = tuple(FORCE * LENGTH / _size(a) / _size(b) for a in unknowns for b in unknowns)
    return BucklingResult((Value(matrix, dimensions),), buckling, Working.FUNCTIONS)


def _size(coordinate: Coordinate) -> Dimension:
    return LENGTH ** (not coordinate.direction.rotational)
