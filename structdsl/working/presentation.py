"""How an answer is shown, in the terminal and in a report: its forms, its units and its sense."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from sympy import Abs, Expr, Float, Function, Piecewise, Pow, Rational, S, Symbol, pi, preorder_traversal

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length, tidy
from structdsl.algebra.written import Equals, Exactly, Measured, Named, Notation, Rounded
from structdsl.general.closed_forms import with_numbers
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import X
from structdsl.model.problem import Problem
from structdsl.model.results import Value
from structdsl.model.units import ANGLE, LENGTH, Dimension, Units
from structdsl.working.document import Style

_EASY = 20
"""A fraction with a numerator up to this, or a denominator of one figure, is sized at a glance."""

_LONGEST_STATED = 20
_LONGEST_NUMBER = 14
_SMALL_LENGTHS = {"m": ("mm", Rational(1, 1000)), "ft": ("in", Rational(1, 12))}
_USUAL_UNITS = {
    "N/m^2": ("MPa", Rational(10**6)),
    "kN/m^2": ("MPa", Rational(1000)),
    "kN/cm^2": ("MPa", Rational(1, 10)),
    "kN/mm^2": ("MPa", Rational(1, 1000)),
    "kip/ft^2": ("ksi", Rational(144)),
    "kN/mm": ("N/mm", Rational(1, 1000)),
    "kN mm": ("kN m", Rational(1000)),
    "N mm": ("kN m", Rational(10**6)),
    "N": ("kN", Rational(1000)),
}
_LEAST_IN_USUAL_UNITS = 1


@dataclass(frozen=True)
class Presentation:
    """`formula` keeps the `given` symbols, and is None if there are none. `results` are equal forms of the answer.

    `units_note` names the units of the numbers in a result that still has symbols. `root` is the answer if it is
    known only by its equation, which the one result then states.
    """

    formula: Expr | None
    results: tuple[Expr, ...]
    sense: str | None = None
    units_note: str | None = None
    root: ImplicitRoot | None = None

    @property
    def sides(self) -> tuple[Expr, ...]:
        return self.results if self.formula is None else (self.formula, *self.results)


def style_of(problem: Problem) -> Style:
    return Style(problem.roles, decimals=problem.has_decimals or problem.units is not None)


def present(value: Value, problem: Problem, signs: Signs) -> Presentation:
    expression = value.expression
    has_givens = bool(expression.free_symbols & signs.values.keys())
    result = with_values(expression, signs)
    sense = sense_of(value, signs)
    if isinstance(result, ImplicitRoot):
        return Presentation(None, (described(result),), sense, root=result)
    formula = Exactly(expression) if has_givens and not isinstance(expression, ImplicitRoot) else None
    if formula is not None and style_of(problem).decimals and _has_long_fractions(expression):
        formula = expression  # its fractions come from the decimals of the question
    if formula is not None and is_monstrous(expression):
        formula = Rounded.of(expression)
    if problem.units is None:
        forms = (Exactly(result), Rounded.of(result)) if wants_decimal(result) else (Exactly(result),)
        is_decimal = (
            result.has(Float)
            or is_monstrous(result)
            or (problem.has_decimals and (result.is_Rational or _has_long_fractions(result)))
        )
        return Presentation(formula, (_decimal(result, 4),) if is_decimal else forms, sense)
    if isinstance(value.dimension, tuple) or result.free_symbols:
        note = f"in {problem.units.force.name} and {problem.units.length.name}"
        return Presentation(formula, (result,), sense, note)
    return Presentation(formula, measured(result, value.dimension, problem.units), sense)


def with_values(expression: Expr, signs: Signs) -> Expr:
    """With the `given` values put in. A function of x becomes a sum of its powers."""
    result = with_numbers(expression.xreplace(signs.values))
    return expression if result == expression else tidy(result, signs)


def described(root: ImplicitRoot) -> Expr:
    """An answer with no formula, in words and symbols. What is too long to state is left to the working."""
    equations, names = equations_of(root)
    if not equations:
        return Notation(r"\text{as found numerically}")
    size = sum(length(unnamed(each)) for each in equations)
    if size > _LONGEST_STATED:
        return Notation(r"\text{the least positive root of the characteristic equation}")
    names = names if size + sum(length(unnamed(name)) for name in names) <= _LONGEST_STATED else []
    where = r",\ \text{where}\ " + r",\ ".join("@" * len(names)) if names else ""
    either = r"\ \text{or}\ ".join("@" * len(equations))
    return Notation(r"\text{least positive root of}\ " + either + where, *equations, *names)


def equations_of(root: ImplicitRoot) -> tuple[list[Expr], list[Expr]]:
    """The equations that can govern, and the definitions of the names in them."""
    sides = [[side.xreplace(root.arguments) for side in pair] for pair in root.condition.shown]
    names = {name for pair in sides for side in pair for name in side.atoms(Named)}
    return [Equals(*pair) for pair in sides], [
        Equals(name, name.args[0]) for name in sorted(names, key=lambda n: n.name)
    ]


def unnamed(form: Expr) -> Expr:
    """With a plain symbol for each name, so that it can be measured as it is printed."""
    return form.xreplace({name: Symbol(name.name) for name in form.atoms(Named)})


def measured(number: Expr, dimension: Dimension, units: Units, figures: int = 4) -> tuple[Expr, ...]:
    """A number in the unit that the author prefers, and also in the usual one where that is awkward."""
    if number.is_infinite:
        return (number,)
    name, size = unit_of(dimension, units)
    choices = [(name, size)]
    if dimension == LENGTH and name in _SMALL_LENGTHS and 0 < abs(number / size).evalf() < 0.1:
        small, share = _SMALL_LENGTHS[name]
        choices.append((small, size * share))
    usual = _USUAL_UNITS.get(name) if name == unit_text(dimension, units) else None
    if usual and abs(number / usual[1]).evalf() >= _LEAST_IN_USUAL_UNITS:
        choices.append(usual)
    return tuple(Measured.of(_decimal(number / size, figures), name, size) for name, size in choices)


def unit_of(dimension: Dimension, units: Units) -> tuple[str, Expr]:
    """The unit in which answers of a dimension are printed, and its size in the working units."""
    for preferred, unit in units.preferred:
        if preferred == dimension:
            return unit.name, unit.in_si / units.in_si(dimension)
    return unit_text(dimension, units), S.One


def unit_text(dimension: Dimension, units: Units) -> str:
    """The working unit of a dimension, as the language spells it: `kN m`, `kN/m^2`, `rad`; empty for a number."""
    if dimension == ANGLE:
        return "rad"
    powers = [
        (units.force.name, dimension.force),
        (units.length.name, dimension.length),
        ("degC", dimension.temperature),
    ]
    above = " ".join(_raised(name, power) for name, power in powers if power > 0)
    below = [_raised(name, -power) for name, power in powers if power < 0]
    if not below:
        return above
    return f"{above or 1}/{below[0] if len(below) == 1 else '(' + ' '.join(below) + ')'}"


def wants_decimal(expression: Expr) -> bool:
    """Whether a coefficient is hard to size: a multiple of π or, in a single term, a surd or a long fraction."""
    if expression.is_Matrix or expression.has(X, Piecewise, Float, ImplicitRoot, S.Infinity, S.NegativeInfinity):
        return False
    if sums := [part for part in preorder_traversal(expression) if part.is_Add and part.free_symbols]:
        return sums == [expression] and bool(expression.has(pi))
    coefficient, rest = expression.as_independent(*expression.free_symbols, as_Add=False)
    if not expression.free_symbols:
        coefficient, rest = expression, S.One
    if not coefficient.is_Rational or any(_is_irrational(part) for part in preorder_traversal(rest)):
        return True
    return bool(coefficient.q > 9 and (abs(coefficient.p) > _EASY or not expression.free_symbols))


def sense_of(value: Value, signs: Signs) -> str | None:
    """The word for the way that it acts ("hogging") or, if that depends on the symbols, for the positive way."""
    if value.senses is None or value.expression.is_Matrix:
        return None
    sign = None if value.expression.has(X, Piecewise) else signs.sign(value.expression)
    return {1: value.senses[0], -1: value.senses[1], 0: None, None: f"{value.senses[0]} positive"}[sign]


def _decimal(number: Expr, figures: int) -> Expr:
    """A short decimal is shown whole, as the working shows it."""
    is_short = number.is_Rational and Rational(f"{float(number):.6g}") == number
    return number if is_short else Rounded.of(number, figures)


def _raised(name: str, power: Fraction) -> str:
    return name if power == 1 else f"{name}^{power}" if power.denominator == 1 else f"{name}^({power})"


def _is_irrational(part: Expr) -> bool:
    is_root_or_call = isinstance(part, Pow | Function) and not isinstance(part, Abs)
    return bool(part.is_number and (part is pi or is_root_or_call))


def is_monstrous(expression: Expr) -> bool:
    """Whether it has an exact number in it that is too long to be of use, such as a sum of many surds."""
    parts = () if expression.is_Matrix else preorder_traversal(expression)
    numbers = (part for part in parts if isinstance(part, Expr) and part.is_Add and part.is_number)
    return any(length(n) > _LONGEST_NUMBER or any(abs(r.p) > 10**7 for r in n.atoms(Rational)) for n in numbers)


def _has_long_fractions(expression: Expr) -> bool:
    return any(abs(number.p) > _EASY and number.q > 1 for number in expression.atoms(Rational))
