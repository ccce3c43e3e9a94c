"""Principal second moments and axes."""

from __future__ import annotations

from sympy import S, pi, tan

from structdsl.algebra.written import Equals, Factors, Measured, Notation, Over, Raised, Rounded, Terms
from structdsl.sections.principal import either_is_major
from structdsl.working.sections.forms import put_in, worked
from structdsl.working.sections.sheet import SECOND, Sheet
from structdsl.working.writer import equation, joined

_TITLE = "Principal axes"


def derive_principal_moments(sheet: Sheet) -> None:
    if not sheet.is_new("I_1"):
        return
    writer, properties = sheet.writer, sheet.properties
    xx, yy, xy = [sheet.name(key) for key in SECOND]
    major, minor = sheet.name("I_1"), sheet.name("I_2")
    sheet.step(_TITLE)
    if either_is_major(properties.plane, properties.moments):
        _say_axes_are_principal(sheet)
        writer.say("The proportions decide which is the major one:")
        writer.equations(
            equation(name, Notation(rf"\{choice}(@,\ @)", xx, yy)) for name, choice in ((major, "max"), (minor, "min"))
        )
        return
    if xy.args[0] == 0:
        pairs = zip((major, minor), (xx, yy) if properties.principal_angle == 0 else (yy, xx), strict=True)
        _say_axes_are_principal(sheet)
        writer.equations(equation(name, same, name.args[0]) for name, same in pairs)
        return
    principal = properties.principal
    centre, radius = sheet.named("I_m", principal.centre), sheet.named("R", principal.radius)
    mean = Over(Terms(xx, yy), 2)
    reach = Raised(Terms(Raised(Over(Terms(xx, Factors(-1, yy)), 2), 2), Raised(xy, 2)), S.Half)
    writer.say(
        "The principal values lie at the ends of Mohr's circle, whose centre is {} and radius {}:", centre, radius
    )
    writer.equations(
        [
            worked(sheet, centre, mean),
            worked(sheet, radius, reach),
            equation(major, Terms(centre, radius), principal.major),
            equation(minor, Terms(centre, Factors(-1, radius)), principal.minor),
        ]
    )


def derive_principal_angle(sheet: Sheet) -> None:
    if not sheet.is_new("phi"):
        return
    writer, angle = sheet.writer, sheet.name("phi")
    xx, yy, xy = [sheet.name(key) for key in SECOND]
    value = angle.args[0]
    degrees = Measured.of(Rounded.of(value * 180 / pi), "deg", pi / 180) if value.is_number and value != 0 else None
    sheet.step(_TITLE)
    excess, product = (writer.signs.sign(part) for part in (xx.args[0] - yy.args[0], xy.args[0]))
    if xy.args[0] == 0:
        _say_axes_are_principal(sheet)
        if excess is None:
            writer.say("The major axis is x if {}, and otherwise y:", Notation(r"@ \ge @", xx, yy))
            writer.equations([equation(angle, value)])
            return
        writer.say(
            "{}: {}.",
            "Every axis is principal" if excess == 0 else f"The major axis is {'x' if value == 0 else 'y'}",
            Equals(angle, degrees or value),
        )
        return
    if excess is None or (excess <= 0 and product is None):
        derive_principal_moments(sheet)
        ratio, side = Over(Terms(xx, Factors(-1, sheet.name("I_1"))), xy), tan(angle, evaluate=False)
    else:
        ratio, side = Over(Factors(-2, xy), Terms(xx, Factors(-1, yy))), tan(2 * angle, evaluate=False)
    writer.say("The major axis is at {} anticlockwise from x.", angle)
    relations = {1: "@ > @", -1: "@ < @", 0: "@ = @"}
    if excess is not None and product is not None:
        facts = [Notation(relations[excess], xx, yy), Notation(relations[product], xy, 0)]
        nearer = {1: "nearer to x than to y", -1: "nearer to y than to x", 0: "midway between x and y"}[excess]
        writer.say(
            "Since {}, it is {}, and {} is {}:", joined(facts), nearer, angle, "negative" if product > 0 else "positive"
        )
    if side.args[0] == angle:
        writer.equations([equation(side, ratio, tan(value)), equation(angle, value, degrees)])
        return
    rows = [equation(side, ratio, put_in(sheet, ratio), sheet.tidy.of(ratio.plain()))] if excess != 0 else []
    writer.equations([*rows, equation(angle, value, degrees)])


def _say_axes_are_principal(sheet: Sheet) -> None:
    if sheet.is_new("axes are principal"):
        sheet.writer.say("Since {}, the axes along x and y are principal.", Equals(sheet.name("I_xy"), S.Zero))
