"""A column by its differential equation: the general solution on each length, and the conditions that they meet."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from sympy import Expr, S

from structdsl.algebra.field import Exact
from structdsl.algebra.written import Factors, Named, Notation, Over
from structdsl.general.implicit import vanishes_at
from structdsl.model.geometry import X
from structdsl.stability.equation import Boundary, ColumnEquation, Says
from structdsl.stability.reduction import with_functions
from structdsl.stability.waves import Kind, Wave
from structdsl.working.presentation import style_of
from structdsl.working.stability.sheet import Sheet
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Words, equation, joined, text, times, total

_REASONS = {
    Says.NO_DEFLECTION: "no deflection",
    Says.SAME_DEFLECTION: "equal deflections",
    Says.NO_SLOPE: "no slope",
    Says.SAME_SLOPE: "equal slopes",
    Says.PIN: "no moment",
    Says.HINGE_SPRING: "the hinge's moment",
}


class Constants:
    """The constants of integration. Each name stands for its value in the mode, so the conditions are true."""

    def __init__(self, sheet: Sheet, column: ColumnEquation) -> None:
        buckling, self._sheet, self.column = sheet.buckling, sheet, column
        assert buckling.by_equation is not None
        self.in_decimals = style_of(sheet.writer.problem).decimals
        self._rates = buckling.by_equation.names
        sample = buckling.signs.sample(buckling.taken)
        point = sample if sheet.allows(sample) else sheet.point
        root = buckling.condition.at(point)
        self.mode = column.mode(lambda expression: vanishes_at(expression, sheet.load, root, point))
        letter = sheet.writer.names.letter("C", "A", "B")
        self.names: dict[Hashable, Expr] = {
            constant: Named(self.shown(self.mode[constant]), f"{letter}_{index}")
            for index, constant in enumerate(column.constants, 1)
        }
        for rotation, station in column.joint_rotations.items():
            self.names[rotation] = sheet.name(station.name, self.shown(self.mode[rotation]), f"theta_{station.name}")

    def named(self, expression: Expr) -> Expr:
        return self._sheet.at_root(with_functions(expression, self.column.waves.angles).xreplace(self._rates))

    def shown(self, value: Exact) -> Expr:
        return self.named(self.column.tidy(value))

    def sum_of(self, form: Mapping[Hashable, Exact]) -> Expr:
        """With each constant before its sine or its x: C₁ sin αx + C₃ x."""
        return total(_term(self.column.tidy(form[key]), name, self) for key, name in self.names.items() if key in form)

    def function(self, expression: Expr) -> Expr:
        return self.sum_of(self.column.form(expression, as_written=True))


def _term(coefficient: Expr, name: Expr, constants: Constants) -> Expr:
    size, shape = coefficient.as_independent(X, *constants.column.sines, as_Add=False)
    sign = -1 if size.as_coeff_Mul()[0].is_negative else 1
    number = abs(size.as_coeff_Mul()[0]) if constants.in_decimals else S.One
    above, below = (sign * size / number).as_numer_denom()
    above, below = constants.named(number * above), constants.named(below)
    lead = name if above == 1 else Factors(above, name)
    parts = [lead if below == 1 else Over(lead, below), *[constants.named(shape)] * (shape != 1)]
    return Factors(*[-1] * (sign < 0), *parts)


def state_solutions(sheet: Sheet, constants: Constants) -> None:
    writer, column = sheet.writer, constants.column
    waves, letters = column.waves.waves, letters_of(sheet)
    origin = waves[0].length.start.name if len(waves) == 1 else "the start of each length"
    writer.step("The differential equation")
    writer.say(
        "Let {} be the sideways deflection of the buckled column, with {} measured from {}. Under a thrust {} the "
        "bending moment is {} and the force across the column's original line is {}.",
        Notation(letters[0]),
        X,
        origin,
        Notation("N"),
        Notation(f"{letters[1]} = EI{letters[0]}''"),
        Notation(f"{letters[2]} = EI{letters[0]}''' + N{letters[0]}'"),
    )
    if writer.is_new("mode figure"):
        writer.figures([sheet.mode_figure()])
    for index, wave in enumerate(waves, 1):
        _introduce(sheet, constants, wave, letters[0], len(waves) > 1)
        mark = f"_{index}" if len(waves) > 1 else ""
        functions = map(constants.function, (wave.general.deflection, wave.general.moment, wave.general.force))
        writer.equations(equation(Named(f, f"{letter}{mark}"), f) for letter, f in zip(letters, functions, strict=True))


def state_conditions(sheet: Sheet, constants: Constants) -> None:
    writer, column = sheet.writer, constants.column
    writer.step("Boundary conditions")
    writer.say("Each end gives two conditions{}:", ", and each joint four" if len(column.waves.waves) > 1 else "")
    forms = [column.form(condition.expression, as_written=True) for condition in column.conditions]
    rows = [
        equation(constants.sum_of(form), S.Zero, lead=_lead(column, condition))
        for condition, form in zip(column.conditions, forms, strict=True)
    ]
    writer.equations(rows)


def letters_of(sheet: Sheet) -> tuple[str, str, str]:
    """For the deflection, the moment and the sideways force."""
    names = sheet.writer.names
    return names.letter("v", "w", "y"), names.letter("M", "m"), names.letter("V", "Q", "H")


def _introduce(sheet: Sheet, constants: Constants, wave: Wave, v: str, is_one_of_several: bool) -> None:
    writer, length = sheet.writer, wave.length
    who = spelt(length.name) if is_one_of_several else "The column"
    if length.EI is None:
        writer.say("{} is rigid, so it stays straight; with a thrust {} its equilibrium gives:", who, length.thrust)
        return
    terms = [(length.EI, f"{v}''''"), (length.thrust, f"{v}''"), (length.foundation, v)]
    governing = Notation("@ = 0", total(times(size, Named(S.Zero, name)) for size, name in terms))
    carries: Words = text("carries a thrust {}", length.thrust)
    if wave.kind in (Kind.UNLOADED, Kind.STRETCHED):
        carries = "carries no axial force" if length.thrust == 0 else text("carries a tension {}", -length.thrust)
    square = Over(-length.thrust if wave.kind is Kind.STRETCHED else length.thrust, length.EI)
    rates = [constants.named(rate) for rate in wave.rates]
    if wave.kind is Kind.BEDDED:
        first, second = (rate**2 for rate in rates)
        sums = (
            Notation("@ + @ = @", first, second, square),
            Notation("@ @ = @", first, second, Over(length.foundation, length.EI)),
        )
        writer.say(
            "{} {} and rests on its foundation, so {}. With {} the solution is:", who, carries, governing, joined(sums)
        )
    elif rates:
        writer.say(
            "{} {}, so {}. With {} the solution is:",
            who,
            carries,
            governing,
            Notation(r"@ = \sqrt{@}", rates[0], square),
        )
    else:
        writer.say("{} {}, so {} and:", who, carries, governing)


def _lead(column: ColumnEquation, condition: Boundary) -> Words:
    station, says, several = condition.station, condition.says, len(condition.lengths) > 1
    if says is Says.FORCES:
        reason = "forces balance" if several or station.spring != 0 else "no sideways force"
    elif says is Says.MOMENTS:
        reason = "moments balance" if several or station.rotational_spring != 0 else "no moment"
    else:
        reason = _REASONS[says]
    is_joint = station not in (column.column.stations[0], column.column.stations[-1])
    side = f" in {spelt(column.column.lengths[condition.lengths[0]].name)}" if is_joint and not several else ""
    return f"At {station.name}{side}, {reason}:"
