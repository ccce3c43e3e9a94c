"""The working of an exact critical load, by whichever method suits, and of an effective length."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.algebra.written import Exactly, Factors, Notation, Over, Raised
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import X
from structdsl.model.stability import Working
from structdsl.model.units import LENGTH
from structdsl.stability.buckling import Buckling
from structdsl.stability.critical import EffectiveLengthResult, working_for
from structdsl.working.stability.column import by_equation
from structdsl.working.stability.conclusions import conclude
from structdsl.working.stability.frame import by_functions
from structdsl.working.stability.sheet import Sheet
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Words, Writer, equation


def derive_critical_load(writer: Writer, buckling: Buckling, working: Working | None = None) -> Expr:
    """Writes its steps, once in a report, and returns the name of the load."""
    sheet = Sheet(writer, buckling)
    if working is None and not writer.is_new(("any exact working", buckling.load)):
        return sheet.critical
    working = working_for(buckling, working)
    writer.is_new(("any exact working", buckling.load))
    if not writer.is_new(("exact working", buckling.load, working)):
        return sheet.critical
    prepare(writer, buckling)
    if working is Working.EQUATION and buckling.equation:
        by_equation(sheet, buckling.equation)
    elif working is Working.FUNCTIONS and buckling.frame:
        by_functions(sheet, buckling.frame)
    else:
        _numerically(sheet)
    return sheet.critical


def prepare(writer: Writer, buckling: Buckling) -> None:
    """The stiffnesses that come from sections, and the points at which an axial force jumps."""
    if any(member.make.section for member in buckling.structure.members):
        from structdsl.working.sections.members import derive_stiffnesses

        derive_stiffnesses(writer)
    for segment in buckling.segments:
        if segment.joints[1] != segment.member.end and writer.is_new(("load point", segment.joints[1])):
            writer.step("Points where the axial force changes")
            writer.say("Point {} is {} along {}.", segment.joints[1], segment.end, spelt(segment.member.name))


def derive_effective_length(writer: Writer, result: EffectiveLengthResult, name: Expr, load: Expr) -> None:
    """`load` is the name of the critical load."""
    thrust = result.law.xreplace({result.buckling.load: load})
    greatest = " greatest" * any(
        segment.thrust != result.law for segment in result.buckling.segments if segment.thrust != 0
    )
    writer.step("Effective length")
    writer.say("A pinned strut of this length buckles under the same{} thrust:", greatest)
    formula = Factors(Exactly(S.Pi), Raised(Over(result.rigidity, thrust), S.Half))
    value = result.values[0].expression
    writer.equations([equation(name, formula, None if value.has(ImplicitRoot) else writer.measured(value, LENGTH))])


def _numerically(sheet: Sheet) -> None:
    writer, segments = sheet.writer, sheet.buckling.segments
    is_bedded = any(segment.foundation != 0 for segment in segments)
    writer.step("The differential equation")
    writer.say(
        "Along each member, with {} from its first node and a thrust {} from the linear analysis, the deflection {} of "
        "the buckled shape satisfies {}:",
        X,
        Notation("N"),
        Notation("v"),
        Notation("(EIv'')'' + (Nv')'" + " + kv" * is_bedded + " = 0"),
    )
    header: list[Words] = ["Member", Notation("EI"), Notation("N"), *[Notation("k")] * is_bedded]
    rows = ([spelt(s.name), "rigid" if s.EI is None else s.EI, s.thrust, *[s.foundation] * is_bedded] for s in segments)
    writer.table(header, rows)
    writer.step("The critical load, numerically")
    if all(segment.is_uniform for segment in segments):
        writer.say(
            "The characteristic equation is too long to write out, so each member's exact stiffness is computed."
        )
    else:
        writer.say("Its coefficients vary, so the equation is integrated numerically to give each member's stiffness.")
    writer.say("The load is raised until the stiffness of the whole vanishes; it has converged to ten figures.")
    conclude(sheet, [sheet.mode_figure()] if writer.is_new("mode figure") else [])
