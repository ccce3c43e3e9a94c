"""Arranges an expression in boxes. Nothing is evaluated, merged or multiplied out, except into a decimal."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Integer, Mul, Pow, S
from sympy.core.relational import Relational

from structdsl.algebra import written
from structdsl.algebra.tidy import length
from structdsl.model.geometry import X
from structdsl.render.printer import boxes, numbers
from structdsl.render.printer.boxes import Box, Brackets, Call, Form, Fraction, Operator, signed, unsigned
from structdsl.render.printer.conditions import cases, related
from structdsl.render.printer.numbers import Precision, is_constant
from structdsl.render.printer.ordering import Ordering
from structdsl.render.printer.products import Factor, multiplied, raised
from structdsl.render.printer.slashes import slashed
from structdsl.working.document import Style

_LONGEST_CONSTANT = 16
_SIMPLE_CONSTANT = 4
_PLAIN_FRACTION = 24
_LONG_FRACTION = 100_000
_CONSTANTS = {
    S.Pi: boxes.PI,
    S.Exp1: Form(r"\mathrm{e}", "e"),
    S.ImaginaryUnit: Form(r"\mathrm{i}", "i"),
    S.Infinity: Form(r"\infty", "∞"),
    S.NegativeInfinity: signed(True, Form(r"\infty", "∞")),
    S.ComplexInfinity: Form(r"\infty", "∞"),
    S.NaN: Form(r"\text{undefined}", "undefined"),
    S.true: Form(r"\text{true}", "true"),
    S.false: Form(r"\text{false}", "false"),
}
_FUNCTION_NAMES = {"log": "ln", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "Min": "min", "Max": "max"}


@dataclass(frozen=True)
class Layout:
    """With a `precision`, numbers become decimals. `values` stand in the places of symbols."""

    ordering: Ordering
    precision: Precision | None = None
    values: Mapping[Expr, Box] = field(default_factory=dict)
    insists: bool = False  # on exact fractions or on decimals, whichever `precision` says

    @staticmethod
    def of(style: Style) -> Layout:
        return Layout(Ordering(style.roles), Precision() if style.decimals else None)

    def arrange(self, expression: Basic) -> Box:
        if expression.is_Matrix and not hasattr(expression, "args"):
            expression = expression.as_immutable()
        if expression in self.values:
            value = self.values[expression]
            return Brackets(value) if isinstance(value, boxes.Sum) or boxes.is_negative(value) else value
        if expression.is_Float or (is_constant(expression) and self._as_decimal(expression)):
            return numbers.decimal(expression, self.precision or Precision())
        if expression in _CONSTANTS:
            return _CONSTANTS[expression]
        rule = next((_RULES[kind] for kind in type(expression).__mro__ if kind in _RULES), Layout._call)
        return rule(self, expression)

    def _exact(self, expression: Basic) -> Box:
        return replace(self, precision=None, insists=True).arrange(expression)

    def _as_decimal(self, number: Expr, beside: Sequence[Expr] = ()) -> bool:
        """A formula keeps its fractions (3wL/8), and so does a sixth; a fraction of many figures never does."""
        if self.insists:
            return self.precision is not None

        symbols = {
            symbol for factor in beside if not isinstance(factor, written.Named) for symbol in factor.free_symbols
        }
        is_formula = any(self.ordering.is_size_or_load(symbol) for symbol in symbols - {X})
        if not number.is_Rational:
            is_plain = _is_simple(number) and (is_formula or (number / S.Pi).is_Rational)
            return not is_plain if self.precision else length(number) > _LONGEST_CONSTANT
        size = max(abs(number.p), number.q)
        if is_formula:
            return self.precision is not None and size >= _LONG_FRACTION and number.q > 1
        if self.precision is None:
            return size >= _LONG_FRACTION and number.q > 1
        return size > _PLAIN_FRACTION or 10**6 % number.q == 0

    def _alone(self, expression: Basic) -> Box:
        """For a place that is closed already, where a value needs no brackets."""
        return self.values.get(expression) or self.arrange(expression)

    def _sum(self, expression: Expr, is_factor: bool = False) -> Box:
        terms = _flattened(expression, Add)
        constants = [term for term in terms if is_constant(term)] if self.precision else []
        if len(constants) > 1:
            terms = [term for term in terms if term not in constants] + [Add(*constants).evalf(30)]
        # Beside 0.2, the term 8x/(5l) is 1.6x/l.
        has_decimal = any(term.is_Rational and term.q > 1 and 1000 % term.q == 0 for term in constants)
        layout = replace(self, insists=True) if has_decimal else self
        arranged = {term: layout.arrange(term) for term in terms}
        negative = {term: boxes.is_negative(box) for term, box in arranged.items()}
        return boxes.added(arranged[term] for term in self.ordering.terms(terms, negative, is_factor))

    def _product(self, expression: Expr) -> Box:
        factors = _under_one_root(_flattened(expression, Mul))
        constants = [factor for factor in factors if is_constant(factor)]
        others = [factor for factor in factors if factor not in constants]
        if constants and self._as_decimal(Mul(*constants), others):
            factors = [*others, Mul(*constants).evalf(30)]
        negative = False
        above: list[Factor] = []
        below: list[Factor] = []
        for factor in self.ordering.factors(factors):
            for part, divides in _split(factor):
                is_kept = is_constant(part) and not part.is_Number
                flips, box = (replace(self, precision=None, insists=True) if is_kept else self)._without_sign(part)
                negative ^= flips
                is_put_in = part.has(*self.values)
                if box != boxes.ONE or is_put_in or isinstance(part, written.Written):
                    (below if divides else above).append((box, is_put_in))
        return signed(negative, _quotient(above, below))

    def _without_sign(self, factor: Expr) -> tuple[bool, Box]:
        box = self._sum(factor, is_factor=True) if factor.is_Add and factor.has(X) else self.arrange(factor)
        if factor.is_Add and isinstance(box, boxes.Sum) and all(negative for negative, _ in box.terms):
            return True, boxes.added(box.parts)
        return unsigned(box) if factor.is_Number else (False, box)

    def _power(self, expression: Expr) -> Box:
        return self._product(expression) if _divides(expression) else self._raised(*expression.args)

    def _raised(self, base: Expr, exponent: Expr) -> Box:
        if exponent == S.Half:
            return boxes.Radical(self._alone(base))
        return raised(self.arrange(base), self._exact(exponent))

    def _factors(self, factors: Sequence[Expr]) -> Box:
        if not factors:
            return boxes.ONE
        negative, first = unsigned(self.arrange(factors[0]))
        arranged = [first, *map(self.arrange, factors[1:])]
        if factors[0] == -1 and len(factors) > 1:
            del arranged[0]
        return signed(negative, multiplied([(box, True) for box in arranged]))

    def _over(self, fraction: written.Over) -> Box:
        negative, numerator = unsigned(self.arrange(fraction.args[0]))
        return signed(negative, Fraction(numerator, self.arrange(fraction.args[1])))

    def _put_in(self, form: written.PutIn) -> Box:
        values = {part: self._alone(value) for part, value in form.values.items()}
        return replace(self, values={**self.values, **values})._alone(form.args[0])

    def _rounded(self, form: written.Rounded) -> Box:
        digits = int(form.args[1])
        return replace(self, precision=Precision(digits, digits), insists=True).arrange(form.args[0])

    def _measured(self, form: written.Measured) -> Box:
        value = self.arrange(form.args[0])
        return boxes.Quantity(Brackets(value) if boxes.has_terms(value) else value, form.unit)

    def _call(self, call: Basic) -> Box:
        name = type(call).__name__
        if not call.args:
            return boxes.Name(str(call))
        # An angle is known by its multiple of π, not by its decimal.
        argument = boxes.listed(self._exact(part) if part.has(S.Pi) else self.arrange(part) for part in call.args)
        is_bare = isinstance(argument, boxes.Name | boxes.Number | Brackets) and hasattr(sympy, name)
        return Call(argument if is_bare else Brackets(argument), _FUNCTION_NAMES.get(name, name))

    def _operand(self, expression: Expr) -> Box:
        box = self.arrange(expression)
        return Brackets(box) if boxes.has_terms(box) else box

    def _integral(self, integral: sympy.Integral) -> Box:
        box = self._operand(integral.function)
        for variable, *ends in integral.limits:
            limits = tuple(self._exact(end) if end.has(S.Pi) else self._alone(end) for end in ends)
            head = Form(r"\int_{@}^{@}", "∫[@, @]", limits) if len(ends) == 2 else Form(r"\int", "∫")
            box = Operator(box, head, Form(r"\mathrm{d}@", "d@", (boxes.Name(variable.name),)))
        return box

    def _derivative(self, derivative: sympy.Derivative) -> Box:
        def repeated(box: Box, count: Expr) -> Box:
            return box if count == 1 else boxes.Power(box, self._exact(Integer(count)))

        d = Form(r"\mathrm{d}", "d") if len(derivative.variable_count) == 1 else Form(r"\partial", "∂")
        below = [part for v, count in derivative.variable_count for part in (d, repeated(self._exact(v), count))]
        above, body = repeated(d, derivative.derivative_count), self.arrange(derivative.expr)
        if isinstance(body, boxes.Name) or isinstance(derivative.expr, written.Named):
            return Fraction(boxes.listed((above, body), " ", ""), boxes.listed(below, " ", ""))
        return Operator(Brackets(body), Fraction(above, boxes.listed(below, " ", "")))

    def _limit(self, limit: sympy.Limit) -> Box:
        expression, variable, target = limit.args[:3]
        head = Form(r"\lim_{@ \to @}", "lim(@ → @)", (boxes.Name(variable.name), self._alone(target)))
        return Operator(self._operand(expression), head)

    def _matrix(self, matrix: sympy.MatrixBase) -> Box:
        return boxes.Grid(tuple(tuple(map(self._alone, row)) for row in matrix.tolist()))

    def _list(self, parts: Sequence[Basic], latex: str = ", ", plain: str = ", ") -> Box:
        return boxes.listed(map(self._alone, parts), latex, plain)


def _name(name: str) -> Box:
    if parts := re.fullmatch(r"(.+)\((\w+'*)\)", name):
        return Form("@(@)", "@(@)", (_name(parts[1]), boxes.Name(parts[2])))
    if parts := re.fullmatch(r"([^\\]+)\^(\w)", name):
        return Form(rf"@^{{\mathrm{{{parts[2]}}}}}", f"@^{parts[2]}", (boxes.Name(parts[1]),))
    return Form(name) if set(name) & set("\\{") else boxes.Name(name)


def _flattened(expression: Expr, kind: type) -> list[Expr]:
    if not isinstance(expression, kind):
        return [expression]
    return [part for argument in expression.args for part in _flattened(argument, kind)]  # type: ignore[attr-defined]


def _under_one_root(factors: list[Expr]) -> list[Expr]:
    """SymPy gives each symbol a root of its own; a person writes √(P/EI)."""
    for exponent in (S.Half, sympy.Rational(1, 3), sympy.Rational(1, 4)):
        roots = [f for f in factors if f.is_Pow and f.base.is_Symbol and f.exp in (exponent, -exponent)]
        if len(roots) > 1:
            side = 1 if any(root.exp > 0 for root in roots) else -1
            radicand = Mul(*(root.base ** (side * root.exp / exponent) for root in roots))
            factors = [*(f for f in factors if f not in roots), Pow(radicand, side * exponent, evaluate=False)]
    return factors


def _is_simple(number: Expr) -> bool:
    """2π/3 or √2/2, which say more than their decimals."""
    parts = number.atoms(sympy.Rational)
    return length(number) <= _SIMPLE_CONSTANT and all(max(abs(part.p), part.q) <= _PLAIN_FRACTION for part in parts)


def _divides(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative)


def _split(factor: Expr) -> list[tuple[Expr, bool]]:
    """The parts of a factor, each with whether it goes below the line."""
    if factor.is_Rational:
        return [(Integer(factor.p), False), (Integer(factor.q), True)]
    if _divides(factor):
        return [(factor.base if factor.exp == -1 else Pow(factor.base, -factor.exp, evaluate=False), True)]
    return [(factor, False)]


def _quotient(above: list[Factor], below: list[Factor]) -> Box:
    """Integrals, matrices, and sums, roots and functions of fractions stand after the fraction, not on top of it."""

    def stands_after(box: Box) -> bool:
        is_tall = isinstance(box, boxes.Sum | boxes.Radical | Call) and boxes.is_tall(box)
        return isinstance(box, Operator | boxes.Grid) or (is_tall and not any(boxes.is_tall(part) for part, _ in below))

    if not below:
        return multiplied(above)
    fraction = Fraction(multiplied([factor for factor in above if not stands_after(factor[0])]), multiplied(below))
    return multiplied([(fraction, False), *(factor for factor in above if stands_after(factor[0]))])


_RULES: dict[type, Callable[[Layout, Any], Box]] = {
    Integer: lambda _, number: numbers.integer(int(number)),
    sympy.Rational: Layout._product,
    sympy.Symbol: lambda _, symbol: boxes.Name(symbol.name),
    Add: Layout._sum,
    Mul: Layout._product,
    Pow: Layout._power,
    sympy.exp: lambda layout, power: boxes.Power(_CONSTANTS[S.Exp1], layout.arrange(power.args[0])),
    sympy.Abs: lambda layout, size: boxes.Bars(layout._alone(size.args[0])),
    sympy.UnevaluatedExpr: lambda layout, held: layout.arrange(held.args[0]),
    sympy.Integral: Layout._integral,
    sympy.Derivative: Layout._derivative,
    sympy.Limit: Layout._limit,
    sympy.Piecewise: lambda layout, function: cases(function, layout._alone),
    sympy.MatrixBase: Layout._matrix,
    sympy.MatMul: lambda layout, product: layout._factors(product.args),
    sympy.MatAdd: lambda layout, total: boxes.added(map(layout.arrange, total.args)),
    sympy.Tuple: lambda layout, items: Brackets(layout._list(items.args)),
    sympy.And: lambda layout, both: layout._list(both.args, r" \text{ and } ", " and "),
    sympy.Or: lambda layout, either: layout._list(either.args, r" \text{ or } ", " or "),
    Relational: lambda layout, it: related(layout._alone(it.lhs), it.rel_op, layout._alone(it.rhs)),
    written.Named: lambda _, named: _name(named.name),
    written.Terms: lambda layout, terms: boxes.added(map(layout.arrange, terms.args)),
    written.Factors: lambda layout, factors: layout._factors(factors.args),
    written.Over: Layout._over,
    written.Raised: lambda layout, power: layout._raised(*power.args),
    written.PutIn: Layout._put_in,
    written.Rounded: Layout._rounded,
    written.Exactly: lambda layout, form: layout._exact(form.args[0]),
    written.InSentence: lambda layout, form: slashed(layout.arrange(form.args[0])),
    written.Measured: Layout._measured,
    written.Equals: lambda layout, sides: layout._list(sides.args, " = ", " = "),
    written.Notation: lambda layout, form: Form(form.template, None, tuple(map(layout._alone, form.args[1:]))),
}
