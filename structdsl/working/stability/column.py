"""A column by its differential equation: from the conditions to the characteristic equation, its root and the mode."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from sympy import Expr, Float, ImmutableMatrix, Mul, S, Symbol, atan, cos, cosh, gcd_list, sin, sinh, tan

from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import length, tidy
from structdsl.algebra.written import Equals, Exactly, Factors, Named, Notation, Over, Raised, meaning
from structdsl.stability.equation import ColumnEquation
from structdsl.stability.reduction import with_functions
from structdsl.stability.waves import Kind, Wave
from structdsl.working.presentation import unnamed
from structdsl.working.stability.conclusions import conclude, state_load
from structdsl.working.stability.conditions import Constants, letters_of, state_conditions, state_solutions
from structdsl.working.stability.graphs import equation_graph
from structdsl.working.stability.sheet import Sheet, has_calls
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import equation, joined, times, total

_LONGEST_LISTED = 110
_LONGEST_MATRIX = 75
_LONGEST_LINE = 70
_LONGEST_MODE = 30


def by_equation(sheet: Sheet, column: ColumnEquation) -> None:
    constants = Constants(sheet, column)
    state_solutions(sheet, constants)
    state_conditions(sheet, constants)
    sheet.writer.step("The characteristic equation")
    _eliminate(sheet, constants)
    _factorise(sheet, constants)
    _root(sheet, constants)
    _mode(sheet, constants)


def _size(*forms: Expr) -> int:
    return sum(length(unnamed(form)) for form in forms)


def _eliminate(sheet: Sheet, constants: Constants) -> None:
    writer, column = sheet.writer, constants.column
    left, zero = [constants.names[key] for key in column.left], column.tidy.field.zero
    writer.say(
        "The column stays straight if all the constants are zero, so for it to buckle their determinant must vanish."
    )
    _whole_determinant(sheet, constants)
    if column.load_in_rate:
        writer.say("Write {}.", Notation("@ = @", sheet.load, constants.named(column.load_in_rate[sheet.load])))
    _list_eliminated(sheet, constants, left)
    matrix = ImmutableMatrix([[constants.shown(row.get(key, zero)) for key in column.left] for row in column.rows])
    if len(left) > 1 and _size(*matrix) <= _LONGEST_MATRIX:
        writer.equations([equation(Factors(matrix, ImmutableMatrix(left)), ImmutableMatrix([0] * len(left)))])
    else:
        writer.equations(equation(constants.sum_of(row), S.Zero) for row in column.rows)
    determinant = constants.named(min(_with_fewer_squares(column), key=length))
    if len(left) > 1 and _size(determinant) <= _LONGEST_LINE:
        writer.say("Their determinant is:")
        writer.equations([equation(determinant, S.Zero)])


def _with_fewer_squares(column: ColumnEquation) -> Iterator[Expr]:
    """The determinant as it stands, and with sin² + cos² = 1 applied."""
    yield (plain := column.tidy(column.determinant))
    squares = {a.whole[0] ** 2: a.sign * (1 - a.whole[1] ** 2) for a in column.waves.angles}
    yield column.tidy.of(plain.xreplace(squares))


def _whole_determinant(sheet: Sheet, constants: Constants) -> None:
    """Of a single length, with each row's common factor taken out."""
    column, rows = constants.column, []
    if len(constants.names) > 4:
        return
    for condition in column.conditions:
        form = column.form(condition.expression, as_written=True)
        entries = [column.tidy(form[key]) if key in form else S.Zero for key in constants.names]
        common = gcd_list([entry for entry in entries if entry != 0]).as_independent(*column.sines, as_Add=False)[0]
        common *= -1 if next(entry for entry in entries if entry != 0).could_extract_minus_sign() else 1
        rows.append([constants.named(column.tidy.of(entry / common)) for entry in entries])
    if _size(*(entry for row in rows for entry in row)) <= _LONGEST_MATRIX:
        sheet.writer.lead_in()
        sheet.writer.equations([equation(Notation(r"\det @", ImmutableMatrix(rows)), S.Zero)])


def _list_eliminated(sheet: Sheet, constants: Constants, left: list[Expr]) -> None:
    writer, eliminated = sheet.writer, constants.column.eliminated
    solved = [(name, constants.sum_of(eliminated[key])) for key, name in constants.names.items() if key in eliminated]
    zeros = [name for name, value in solved if value == 0]
    rows = [(*zeros, S.Zero)] * bool(zeros) + [pair for pair in solved if pair[1] != 0]
    if not solved:
        writer.say("The conditions are:")
    elif _size(*(value for _, value in solved)) > _LONGEST_LISTED:
        writer.say("Eliminating all but {}, without dividing by anything that can be zero, leaves:", joined(left))
    else:
        writer.say("Without dividing by anything that can be zero, the conditions give:")
        writer.equations(equation(*row) for row in rows)
        writer.say("That leaves:")


def _factorise(sheet: Sheet, constants: Constants) -> None:
    """Only the equation of the lowest mode is true at the critical load; the others are stated."""
    writer, column = sheet.writer, constants.column
    whole = with_functions(column.tidy(column.determinant), column.waves.angles)
    calls = {call for factor in column.factors for call in factor.expression.atoms(sin, cos, sinh, cosh)}
    halves = " and using the half-angle formulas" if not calls <= whole.atoms(sin, cos, sinh, cosh) else ""
    outcome = "the characteristic equation is" if len(column.factors) == 1 else "one of these must hold"
    writer.say("Dropping factors that give no buckling load{}, {}:", halves, outcome)
    rows = []
    for factor in column.factors:
        plain, short = [constants.named(factor.expression), S.Zero], [constants.named(side) for side in factor.short]
        is_divided = short[1] != 0 and not short[0].atoms(sin, cos) and has_calls(factor.expression)
        first, then = (plain, short) if is_divided and _size(plain[0]) < _LONGEST_LINE / 2 else (short, [])
        if len(column.factors) > 1:
            first, then = ([sides[0], Notation("@", sides[1])] if sides else [] for sides in (first, then))
        rows.append(equation(*first, so=then))
    writer.equations(rows)
    for rates in dict.fromkeys(wave.rates for wave in column.waves.waves if wave.kind is Kind.BEDDED):
        equal = Notation("@ = @", *map(constants.named, rates))
        writer.say("At {} the four solutions are not independent, so that is no root. The two may be complex.", equal)


def _root(sheet: Sheet, constants: Constants) -> None:
    writer, column, found = sheet.writer, constants.column, sheet.buckling.by_equation
    assert found is not None
    index = next((i for i, factor in enumerate(found.factors) if sheet.vanishes(factor)), 0)
    waves = [wave for wave in column.waves.waves if wave.rates and wave.length.thrust.has(sheet.load)]
    wave = next((wave for wave in waves if wave.kind is not Kind.STRETCHED), None)
    writer.step("The lowest root")
    graphs = []
    if wave is not None and has_calls(found.factors[index]):
        square = tidy(wave.length.thrust * wave.length.length**2 / wave.length.EI)
        measure = square if wave.kind is Kind.BEDDED else tidy(wave.rates[0] * wave.length.length).xreplace(found.names)
        # The rates on a foundation may be complex, and only the product of the factors is then real.
        drawn = Mul(*found.factors) if wave.kind is Kind.BEDDED else found.factors[index]
        graphs = [equation_graph(sheet, None if wave.kind is Kind.BEDDED else found.shown[index], drawn, measure)]
        if wave.kind is Kind.BEDDED and all(isinstance(factor.expression, sin) for factor in column.factors):
            _whole_waves(sheet, constants, wave)
        if wave.kind is not Kind.BEDDED and (value := sheet.constant(meaning(measure))) is not None:
            _from_angle(sheet, wave, sheet.at_root(measure), value)
            conclude(sheet, graphs, is_stated=True)
            return
    conclude(sheet, graphs)


def _whole_waves(sheet: Sheet, constants: Constants, wave: Wave) -> None:
    """Where the equation is sin βℓ = 0, the rates' sum and product give the thrust for each number of waves."""
    own, angle = wave.length, constants.column.factors[0].expression.args[0]
    count = Symbol(sheet.writer.names.letter("n", "m", "j"), positive=True)
    rate = count * S.Pi / tidy(angle / next(rate for rate in wave.rates if angle.has(rate)))
    sheet.writer.say(
        "So one of {} is {} for a whole number {}, and the thrust is the least value of {}.",
        joined([constants.named(each) for each in wave.rates]),
        rate,
        count,
        total([own.EI * rate**2, own.foundation / rate**2]),
    )


def _from_angle(sheet: Sheet, wave: Wave, measure: Expr, value: Expr) -> None:
    writer, own, uses_values = sheet.writer, wave.length, not sheet.has_formula
    value = value if value.has(Float) else Exactly(value)
    writer.say(
        "{} least positive root is {}, so:",
        "With the given values the" if uses_values else "The",
        Equals(measure, value),
    )
    thrust = Over(Factors(Raised(value, 2), own.EI), Raised(own.length, 2))
    state_load(sheet, own.thrust, thrust)


def _mode(sheet: Sheet, constants: Constants) -> None:
    """As a formula, where the mode is the same for all values and is short."""
    writer, column = sheet.writer, constants.column
    if (sheet.free and len(column.factors) > 1) or any(wave.kind is Kind.BEDDED for wave in column.waves.waves):
        return
    sizes = {key: _at_root(sheet, constants, value) for key, value in constants.mode.items()}
    leader = next((sizes[key] for wave in column.waves.waves for key in wave.constants[:2] if sizes[key] != 0), S.One)
    shapes = [_shape(sheet, constants, wave, sizes, leader) for wave in column.waves.waves]
    if all(shape == 0 for shape in shapes) or max(map(_size, shapes)) > _LONGEST_MODE:
        return
    v, several = letters_of(sheet)[0], len(shapes) > 1
    writer.step("The mode")
    writer.say("The conditions fix the constants only in proportion to each other. To any scale:")
    writer.equations(
        equation(
            Named(shape, f"{v}_{index}" if several else v), shape, remark=f"along {spelt(wave.length.name)}" * several
        )
        for index, (wave, shape) in enumerate(zip(column.waves.waves, shapes, strict=True), 1)
    )


def _at_root(sheet: Sheet, constants: Constants, value: Exact) -> Expr:
    column = constants.column
    written = with_functions(column.tidy(value), column.waves.angles)
    if written == 0 or (column.in_load(written).has(sheet.load) and sheet.vanishes(column.in_load(written))):
        return S.Zero
    return written


def _shape(sheet: Sheet, constants: Constants, wave: Wave, sizes: dict[Hashable, Expr], leader: Expr) -> Expr:
    column = constants.column

    def settled(expression: Expr) -> Expr:
        """A number where it is one, and a multiple of π where the rate is one; otherwise it keeps the rate's name."""
        value = None if sheet.free else sheet.at_critical(column.in_load(expression))
        if value is not None and (value.is_number or not value.has(Float, atan)):
            return value
        tangents = {call: tan(call.args[0]) * cos(call.args[0]) for call in expression.atoms(sin)}
        return constants.named(min(expression, expression.xreplace(tangents), key=length))

    functions = (with_functions(wave.general.deflection.diff(key), column.waves.angles) for key in wave.constants)
    terms = [(settled(sizes[key] / leader), settled(f)) for key, f in zip(wave.constants, functions, strict=True)]
    return total(times(size, shape) if has_calls(shape) else size * shape for size, shape in terms)
