"""A formula, then its values put in, then its result."""

from __future__ import annotations

from sympy import Expr, Float, S

from structdsl.algebra.numeric import precise
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Measured, Named, PutIn, Rounded, meaning
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.units import FORCE, LENGTH, NUMBER, Dimension
from structdsl.working.document import Equation
from structdsl.working.presentation import style_of, unit_of, unit_text, unnamed
from structdsl.working.writer import Words, Writer, equation

STRESS = FORCE / LENGTH**2
_SHORT, _LONGEST = 14, 60


def named(writer: Writer, key: str, value: Expr, *choices: str) -> Expr:
    return Named(value, writer.names.of(("strength", key), *choices))


def number_of(writer: Writer, form: Expr) -> Expr | None:
    """Its value, if the given values make it a number."""
    plain = meaning(form)
    if plain.free_symbols - writer.signs.values.keys():
        return None
    exact = plain.xreplace(writer.signs.values)
    return exact if exact.is_Rational else Float(precise(plain, writer.signs.values, 40).real, 30)


def measured(writer: Writer, number: Expr, dimension: Dimension) -> Expr:
    units = writer.problem.units
    return Measured.of(Rounded.of(number), unit_text(dimension, units)) if units and number != 0 else Rounded.of(number)


def worked(
    writer: Writer, name: Expr, formula: Expr | None, dimension: Dimension = NUMBER, remark: Words = ()
) -> Equation:
    """`name` carries its value. In numbers if there are any, and otherwise in symbols as far as they stay short."""
    value, number = name.args[0], number_of(writer, name)
    is_shown = not value.has(ImplicitRoot) and bool(value.free_symbols)
    if number is None:
        brief = value if is_shown and length(value) <= _LONGEST else None
        return equation(name, formula, brief, remark=remark)
    numbers = None
    if formula is not None and not isinstance(formula, Named) and not formula.is_Symbol:
        values = {part: number_of(writer, part) for part in _leaves(formula)}
        is_numerical = values and None not in values.values()
        numbers = PutIn.of(formula, {part: Rounded.of(size) for part, size in values.items()}) if is_numerical else None
    brief = value if is_shown and formula is None and length(value) <= _SHORT else None
    results = (
        [number]
        if number.is_Rational and not style_of(writer.problem).decimals
        else [measured(writer, number, dimension)]
    )
    unit, size = stress_unit(writer)
    if dimension == STRESS and size != 1:
        results.append(Measured.of(Rounded.of(number / size), unit, size))
    return equation(name, formula, brief, numbers, *results, remark=remark, uses_values=True)


def stress_unit(writer: Writer) -> tuple[str, Expr]:
    """That in which people quote a stress, and its size in the working units."""
    units = writer.problem.units
    if units is None:
        return "", S.One
    is_metric = units.length.name in ("m", "cm", "mm") and STRESS not in dict(units.preferred)
    return ("MPa", 10**6 / units.in_si(STRESS)) if is_metric else unit_of(STRESS, units)


def printed_length(form: Expr) -> int:
    return length(unnamed(form))


def _leaves(form: Expr) -> set[Expr]:
    if isinstance(form, Named) or form.is_Symbol:
        return {form}
    return {leaf for part in form.args for leaf in _leaves(part)}
