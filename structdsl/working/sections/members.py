"""The sections of a structure's members, and the stiffnesses that they supply."""

from __future__ import annotations

from sympy import Expr, cos, sin

from structdsl.algebra.written import Factors, Named, Notation, Over, Raised, Terms
from structdsl.model.section import Section, Shape
from structdsl.model.structure import Member
from structdsl.model.wording import listed
from structdsl.working.document import Equation
from structdsl.working.sections.figures import result_items
from structdsl.working.sections.forms import worked
from structdsl.working.sections.needs import findings_about
from structdsl.working.sections.sheet import SECOND, Sheet, sheet_of
from structdsl.working.sections.steps import derive_keys, state_section
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Writer, equation


def state_sections(writer: Writer) -> None:
    """For the statement of the problem."""
    groups = _by_section(writer)
    for section, members in groups.items():
        state_section(writer, section)
        if sheet_of(writer, section).tag and writer.is_new(("users of", section)):
            writer.say("It is the section of {}.", listed([spelt(member.name) for member in members]))


def derive_stiffnesses(writer: Writer) -> None:
    """For the start of the working. A stated section needs no derivation."""
    for section, members in _by_section(writer).items():
        sheet = sheet_of(writer, section)
        if getattr(section, "shape", None) is Shape.STATED or not sheet.is_new("stiffnesses"):
            continue
        member = next((member for member in members if not member.is_bar), members[0])
        bending = _bending_key(sheet, member)
        stretches = member.EA is not None and _may_stretch(writer)
        keys = {"I_e": ["I_1", "I_2", "phi"], None: []}.get(bending, [str(bending)])
        derive_keys(sheet, [*keys, *["A"] * stretches, *["J"] * (member.GJ is not None)])
        sheet.step("Stiffness")
        if bending == "I_e":
            _effective(sheet)
            writer.figures(() if findings_about(sheet) else result_items(sheet))
        constants = {"EI": effective_moment(sheet) if bending == "I_e" else sheet.name(bending) if bending else None}
        constants |= {"EA": sheet.name("A") if stretches else None, "GJ": sheet.name("J") if member.GJ else None}
        writer.say("The section{} gives:", " bends about its minor axis, and" * (bending == "I_2"))
        rows = (
            _stiffness(m, key, value) for m in members for key, value in constants.items() if value and getattr(m, key)
        )
        writer.equations(dict.fromkeys(rows))


def effective_moment(sheet: Sheet) -> Expr:
    xx, yy, xy = sheet.properties.moments.second
    return sheet.named("I_e", sheet.tidy(xx - xy**2 / yy))


def _by_section(writer: Writer) -> dict[Section, list[Member]]:
    groups: dict[Section, list[Member]] = {}
    for member in writer.problem.structure.members if writer.problem.structure else ():
        if member.make.section is not None:
            groups.setdefault(member.make.section, []).append(member)
    return groups


def _may_stretch(writer: Writer) -> bool:
    """Not in a straight line of members with no load along it; and a column's shortening is of no interest."""
    structure = writer.problem.structure
    assert structure is not None
    spread = [len({node.position[axis] for node in structure.nodes}) > 1 for axis in range(3)]
    pulled = any(getattr(load, "direction", None) is None or load.direction.vector[0] != 0 for load in structure.loads)  # type: ignore[union-attr]
    return sum(spread) > 1 or any(m.arc or m.is_bar for m in structure.members) or (spread[0] and pulled)


def _bending_key(sheet: Sheet, member: Member) -> str | None:
    """Which second moment the member was given."""
    if member.EI is None or member.make.I is None:
        return None
    xx, yy, xy = sheet.properties.moments.second
    used = sheet.properties.plane.field(member.make.I)
    return "I_xx" if not used - xx else "I_e" if xy and not used - xx + xy**2 / yy else "I_2"


def _effective(sheet: Sheet) -> None:
    xx, yy, xy = [sheet.name(key) for key in SECOND]
    major, minor, angle, name = sheet.name("I_1"), sheet.name("I_2"), sheet.name("phi"), effective_moment(sheet)
    sheet.writer.say(
        "The principal axes are inclined. Of an upright load, the share {} bends the beam about the major axis and the "
        "share {} about the minor. The upright parts of the two deflections add up to that of a beam with the "
        "second moment {}:",
        Notation(r"\cos @", angle),
        Notation(r"\sin @", angle),
        name,
    )
    shares = Terms(Over(cos(angle, evaluate=False) ** 2, major), Over(sin(angle, evaluate=False) ** 2, minor))
    direct = Terms(xx, Factors(-1, Over(Raised(xy, 2), yy)))
    sheet.writer.equations(
        [
            equation(Over(1, name), shares, Over(yy, Terms(Factors(xx, yy), Factors(-1, Raised(xy, 2))))),
            worked(sheet, name, direct),
        ]
    )


def _stiffness(member: Member, key: str, constant: Expr) -> Equation:
    value, modulus = getattr(member, key), getattr(member.make, key[0])
    words = {"EI": "in bending", "EA": "in tension", "GJ": "in torsion"}[key]
    return equation(Named(value, key) if modulus is None else Factors(modulus, constant), value, remark=words)
