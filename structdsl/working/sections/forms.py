"""Formulas with their values put in, written so that no fraction stands on another."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.algebra.tidy import length
from structdsl.algebra.written import Factors, Named, Over, PutIn, Raised, Terms, meaning
from structdsl.working.document import Equation
from structdsl.working.presentation import style_of
from structdsl.working.sections.sheet import SECOND, Sheet
from structdsl.working.writer import equation, times, total

_LONGEST_PUT_IN = 60


def quotient(sheet: Sheet, above: Expr, below: Expr) -> Expr:
    """To divide by a fraction, multiply by its inverse."""
    if above == 0 or below == 1:
        return above
    if not (_is_fraction(sheet, above) or _is_fraction(sheet, below)):
        return Over(above, below)
    return times(above, sheet.tidy.of(1 / below))


def put_in(sheet: Sheet, formula: Expr) -> Expr | None:
    """The formula with the value of each name in its place; None if that is too long to help."""
    values = {name: name.args[0] for name in _names_in(formula)}
    if not values or sum(map(length, values.values())) > _LONGEST_PUT_IN:
        return None
    if formula.has(Over) and any(_is_fraction(sheet, value) for value in values.values()):
        return _unstacked(sheet, formula)
    return PutIn.of(formula, values)


def worked(sheet: Sheet, name: Expr, formula: Expr) -> Equation:
    """The name, its formula, the values put in, and the result."""
    middle = put_in(sheet, formula) if name.args[0] != 0 and not isinstance(formula, Named) else None
    return equation(name, formula, middle, name.args[0])


def determinant(sheet: Sheet) -> Expr:
    return sheet.named("Delta", sheet.tidy(sheet.properties.moments.determinant))


def determinant_rows(sheet: Sheet) -> list[Equation]:
    """Its definition, the first time that an unsymmetrical section needs it."""
    moments = sheet.properties.moments
    if not (moments.second[2] and moments.determinant and sheet.is_new("Delta")):
        return []
    xx, yy, xy = map(sheet.name, SECOND)
    return [worked(sheet, determinant(sheet), Terms(Factors(xx, yy), Factors(-1, Raised(xy, 2))))]


def slope(sheet: Sheet, axis: int, own: Expr, other: Expr) -> Expr:
    """Along `axis`, of the linear field whose integrals times that coordinate and times the other are given."""
    moments = sheet.properties.moments
    if not moments.second[2]:
        return Over(own, sheet.name(SECOND[1 - axis]))
    xx, yy, xy = map(sheet.name, SECOND)
    if not moments.determinant:
        return Over(own, Terms(xx, yy))
    taken = Factors(-1, other, xy) if isinstance(other, Named) else times(-other, xy)
    return Over(total([times(own, (xx, yy)[axis]), taken]), determinant(sheet))


def _unstacked(sheet: Sheet, formula: Expr) -> Expr:
    if isinstance(formula, Over):
        above, below = (sheet.tidy.of(meaning(part)) for part in formula.args)
        return quotient(sheet, above, below) if below != 2 or above == 0 else sheet.tidy.of(above / 2)
    if isinstance(formula, Named):
        return formula.args[0]
    if isinstance(formula, Terms | Factors | Raised):
        return formula.func(*(_unstacked(sheet, part) for part in formula.args))
    return formula


def _names_in(formula: Expr) -> list[Expr]:
    return [formula] if isinstance(formula, Named) else [name for part in formula.args for name in _names_in(part)]


def _is_fraction(sheet: Sheet, value: Expr) -> bool:
    is_decimal = value.is_number and style_of(sheet.writer.problem).decimals
    return not is_decimal and value.as_numer_denom()[1] is not S.One
