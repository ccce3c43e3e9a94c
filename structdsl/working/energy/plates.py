"""A plate in the statement of a problem, and the equation that all its working starts from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sympy import Dummy, Expr, S, Symbol, pi, sin

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Exactly, Factors, Named, Notation, Over, Raised, Terms
from structdsl.energy.plates import PlateBuckling, PlateGrowth
from structdsl.figures.energy.plate import Edge, plate_figure
from structdsl.model.energy import Plate, PlateCritical, PlateDeflection, Y
from structdsl.model.geometry import X
from structdsl.model.outcome import Finding
from structdsl.model.units import FORCE, LENGTH
from structdsl.working.topics import Desk
from structdsl.working.writer import Words, Writer, equation, joined, text, times, total

_USUAL_RATIO = 1.6


def plate_of(finding: Finding) -> Plate:
    assert isinstance(finding.find.query, PlateCritical | PlateDeflection)
    return finding.find.query.plate


def drawn_ratio(writer: Writer, plate: Plate) -> float:
    """As drawn."""
    ratio = tidy((plate.a / plate.b).xreplace(writer.signs.values))
    if ratio.free_symbols and writer.signs.sign(ratio - 1) is None:
        return _USUAL_RATIO
    return as_float(ratio, floats(writer.signs.sample(ratio.free_symbols)))


def state_plate(desk: Desk, finding: Finding) -> None:
    writer, plate = desk.writer, plate_of(finding)
    if not writer.is_new(plate):
        return
    edges: list[Edge] = []
    forces: list[Words] = []
    for force, axis in ((plate.Nx, X), (plate.Ny, Y)):
        pushes = writer.signs.sign(force) != -1
        size = writer.as_stated(force if pushes else -force, FORCE / LENGTH)
        edges.append((size, pushes) if force != 0 else None)
        forces += [text("a {} {} along {}", "compression" if pushes else "tension", size, axis)] * (force != 0)
    sides = writer.as_stated(plate.a, LENGTH), writer.as_stated(plate.b, LENGTH)
    writer.figures([("plate", plate_figure(drawn_ratio(writer, plate), sides, edges), "The plate and its edge forces")])
    sizes = (rigidity_name(writer, plate), plate.D, plate.D.xreplace(writer.signs.values))
    rigidity = (
        plate.D if plate.D.is_Symbol else Equals(*dict.fromkeys(writer.as_stated(s, FORCE * LENGTH) for s in sizes))
    )
    writer.say("The plate has flexural rigidity {}, and is simply supported along all four edges.", rigidity)
    if forces:
        writer.say("Per unit length of edge it carries {}.", joined(forces))
    if plate.bow != 0:
        writer.say("Its stress-free bow is:")
        writer.equations([equation(_bow(writer, plate), plate.bow)])


def rigidity_name(writer: Writer, plate: Plate) -> Expr:
    """The author's own, if a `let` line gives it one."""
    if plate.D.is_Symbol:
        return plate.D
    own = (symbol.name for symbol, value in writer.problem.definitions if writer.signs.is_zero(value - plate.D))
    return Named(plate.D, next(own, None) or writer.names.of("plate rigidity", "D", "K"))


def with_named_rigidity(writer: Writer, plate: Plate, formula: Callable[[Plate], Expr]) -> Expr:
    """A formula that keeps π, and the name of the rigidity."""
    rigidity = Dummy(positive=True)
    return Exactly(formula(replace(plate, D=rigidity)).xreplace({rigidity: rigidity_name(writer, plate)}))


def _bow(writer: Writer, plate: Plate) -> Expr:
    return Named(plate.bow, writer.names.of("plate bow", "w_0", "v_0"))


def _deflection(writer: Writer) -> Symbol:
    return Symbol(writer.names.of("plate deflection", "w", "v"))


def wave_counts(writer: Writer) -> tuple[Symbol, Symbol]:
    for finding in writer.outcome.findings:
        if isinstance(finding.result, PlateBuckling):
            return finding.result.counts
    along, across = (
        Symbol(writer.names.of(("waves", name), name, other), positive=True, integer=True)
        for name, other in ("mi", "nj")
    )
    return along, across


def _squares(plate: Plate, m: Expr, n: Expr) -> list[Expr]:
    return [Over(Raised(count, 2), Raised(side, 2)) for count, side in ((m, plate.a), (n, plate.b))]


def mode_sides(writer: Writer, plate: Plate, m: Expr, n: Expr) -> tuple[Expr, Expr]:
    """The resistance and the thrust of a mode, as they are written."""
    squares = _squares(plate, m, n)
    pushes = total([plate.Nx * m**2 / plate.a**2, plate.Ny * n**2 / plate.b**2])
    return Factors(Exactly(pi**2), rigidity_name(writer, plate), Raised(Terms(*squares), 2)), pushes


def governing_equation(writer: Writer, plate: Plate) -> None:
    if not writer.is_new("plate equation"):
        return
    w, (m, n) = _deflection(writer), wave_counts(writer)
    writer.step("The equation of the plate")
    bowed = any(isinstance(finding.result, PlateGrowth) for finding in writer.outcome.findings)
    if bowed:
        writer.say("Let {} be the total deflection. Only its change from the bow bends the plate:", w)
    else:
        writer.say("The deflection {} of the buckled plate satisfies:", w)
    bending = Factors(
        rigidity_name(writer, plate),
        Notation(r"\nabla^4 (@ - @)", w, _bow(writer, plate)) if bowed else Notation(r"\nabla^4 @", w),
    )
    curvatures = [Notation(r"\dfrac{\partial^2 @}{\partial @^2}", w, axis) for axis in (X, Y)]
    writer.equations(
        [equation(total([bending, times(plate.Nx, curvatures[0]), times(plate.Ny, curvatures[1])]), S.Zero)]
    )
    writer.say(
        "The shape {}, with {} half-waves along {} and {} along {}, has no deflection and no moment at the edges.",
        Factors(sin(m * pi * X / plate.a), sin(n * pi * Y / plate.b)),
        *(m, X, n, Y),
    )
