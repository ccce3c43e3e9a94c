"""The properties of the one-line sections, from their standard formulas."""

from __future__ import annotations

from collections.abc import Collection

from sympy import Expr, S, Symbol, pi

from structdsl.algebra.written import Equals, Factors, Notation, Over, PutIn, Raised, Rounded, Terms
from structdsl.model.section import Shape
from structdsl.sections.solids import Solid
from structdsl.working.sections.sheet import Sheet
from structdsl.working.writer import Words, equation, joined, text

TITLE = "Properties"
_ROARK = "Roark's approximation for a rectangle, which is good to half of one per cent,"
_B, _H, _D, _BORE = (Symbol(key, positive=True) for key in ("b", "h", "d", "bore"))


def _ring(power: int, divisor: int) -> Expr:
    return Over(Factors(pi, Terms(Raised(_D, power), Factors(-1, Raised(_BORE, power)))), divisor)


def _disc(power: int, divisor: int) -> Expr:
    return Over(Factors(pi, Raised(_D, power)), divisor)


_FORMULAS = {
    Shape.RECTANGLE: {
        "A": Factors(_B, _H),
        "I_xx": Over(Factors(_B, Raised(_H, 3)), 12),
        "I_yy": Over(Factors(_H, Raised(_B, 3)), 12),
    },
    Shape.CIRCLE: {"A": _disc(2, 4), "I_xx": _disc(4, 64), "I_yy": _disc(4, 64), "J": _disc(4, 32)},
    Shape.TUBE: {"A": _ring(2, 4), "I_xx": _ring(4, 64), "I_yy": _ring(4, 64), "J": _ring(4, 32)},
    Shape.STATED: {},
}
_DESCRIPTIONS = {
    Shape.RECTANGLE: ("is a rectangle, {} wide and {} deep", "bh"),
    Shape.CIRCLE: ("is a solid circle of diameter {}", "d"),
    Shape.TUBE: ("is a tube of outer diameter {} and wall thickness {}", "dt"),
}


def describe_solid(sheet: Sheet, solid: Solid) -> Words:
    if solid.section.shape is Shape.STATED:
        return text("has {}", joined([Notation(f"{key} = @", size) for key, size in solid.sizes.items()]))
    template, keys = _DESCRIPTIONS[solid.section.shape]
    return text(template, *(sheet.length(solid.sizes[key]) for key in keys))


def derive_solid(sheet: Sheet, solid: Solid, keys: Collection[str]) -> None:
    writer, shape = sheet.writer, solid.section.shape
    keys = [key for key in keys if sheet.is_new(key)]
    if not keys:
        return
    writer.step("{}{}", TITLE, sheet.of or " of the section")
    if zeros := [Equals(sheet.name(key), S.Zero) for key in keys if key in ("x_c", "y_c", "I_xy", "x_s", "y_s")]:
        writer.say(
            "{}, {}.",
            "As the section is taken to be symmetrical" if shape is Shape.STATED else "By symmetry",
            joined(zeros),
        )
    if "Gamma" in keys:
        reason = (
            "A round section does not warp" if "d" in solid.sizes else "The warping of a solid section is neglected"
        )
        writer.say("{}: {}.", reason, Equals(sheet.name("Gamma"), S.Zero))
    sizes = {Symbol(key, positive=True): size for key, size in solid.sizes.items()} | {_BORE: solid.bore}
    rows = []
    for key in (key for key in keys if key in ("A", "I_xx", "I_yy", "J") and (key, shape) != ("J", Shape.RECTANGLE)):
        formula, name = _FORMULAS[shape].get(key), sheet.name(key)
        rows.append(equation(name, None if formula is None else PutIn.of(formula, sizes), name.args[0]))
    writer.equations(rows)
    if "J" in keys and shape is Shape.RECTANGLE:
        _rectangle_in_torsion(sheet, solid)


def _rectangle_in_torsion(sheet: Sheet, solid: Solid) -> None:
    oblong, name = solid.oblong, sheet.name("J")
    if oblong is None:
        formula = Notation(r"l s^3 \left[\frac{1}{3} - 0.21 \frac{s}{l} \left(1 - \frac{s^4}{12 l^4}\right)\right]")
        sheet.writer.say("{} gives, for a long side {} and a short side {}:", _ROARK, Notation("l"), Notation("s"))
        sheet.writer.equations([equation(name, formula, name.args[0])])
        return
    if oblong.is_approximate:
        sheet.writer.say("{} gives:", _ROARK)
    else:
        ratio = sheet.tidy.of((oblong.long / oblong.short).xreplace(sheet.writer.signs.values))
        sheet.writer.say("For sides in the ratio {} to 1, Saint-Venant's series gives:", ratio)
    beta, value = (oblong.beta, name.args[0]) if oblong.is_approximate else map(Rounded.of, (oblong.beta, name.args[0]))
    sheet.writer.equations([equation(name, Factors(beta, oblong.long, Raised(oblong.short, 3)), value)])
