"""The symbols, such as α = √(P/EI), that multiply x in the sines of a solution."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from sympy import Add, Dummy, Expr, Mul, Pow, Rational, S, Symbol, cos, cosh, sec, sin, sinh, sqrt, tan, tanh

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.model.geometry import X

_WAVES = (sin, cos, tan, sec, sinh, cosh, tanh)


@dataclass(frozen=True)
class Rate:
    """Its sines are hyperbolic unless it is `circular`. A `twin` has the same value, and lends its name."""

    square: Expr
    circular: bool
    on_foundation: bool = False
    twin: Symbol | None = None


class Rates:
    def __init__(self, signs: Signs) -> None:
        self._signs = signs
        self.symbols: dict[Symbol, Rate] = {}

    def of(self, rate: Rate) -> Expr:
        """Rates that are in a simple ratio share a symbol."""
        for symbol, known in self.symbols.items():
            if known == rate:
                return symbol
            if known.circular == rate.circular and not (known.on_foundation or rate.on_foundation):
                ratio = sqrt(tidy(rate.square / known.square, self._signs))
                if ratio.is_Rational and ratio.p * ratio.q <= 12:
                    return ratio * symbol
        symbol = Dummy("alpha", positive=True)
        self.symbols[symbol] = rate
        return symbol

    def is_circular(self, symbol: Symbol) -> bool:
        return self.symbols[symbol].circular

    def shown(self, symbol: Symbol) -> Symbol:
        return self.symbols[symbol].twin or symbol

    def calls_in(self, expression: Expr) -> set[Expr]:
        return {call for call in expression.atoms(*_WAVES) if call.free_symbols & self.symbols.keys()}

    def shapes_in(self, expression: Expr) -> dict[Expr, Symbol]:
        """A symbol for each sine of a load or a bow, lest sin 2θ be multiplied out."""
        calls = sorted(expression.atoms(*_WAVES) - self.calls_in(expression), key=str)
        return {call: Dummy(f"shape{index}", positive=True) for index, call in enumerate(calls) if call.has(X)}

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {symbol: sqrt(rate.square) for symbol, rate in self.symbols.items()}

    def power(self, symbol: Symbol, exponent: int = 1) -> tuple[Expr, Expr]:
        """Its whole part, and a root such as √(P/EI), which SymPy would take apart. The root is 1 if there is none."""
        square, sign = self.symbols[symbol].square, 1 if exponent > 0 else -1
        for index, radicand in ((2, square), (4, square**2)):
            if radicand.is_Mul and _is_whole(radicand) and not _is_whole(sqrt(square)):
                whole, left = divmod(abs(exponent), index)
                root = Pow(radicand**sign, Rational(left, index), evaluate=False) if left else S.One
                return radicand ** (sign * whole), root
        return sqrt(square) ** exponent, S.One

    def removed(self, expression: Expr, signs: Signs, separate: Collection[Symbol]) -> Expr:
        """In the problem's own symbols. `signs` turns each bracket its positive way round."""
        if self.calls_in(expression):
            return self._with_roots(expression)
        hidden = self.shapes_in(expression)
        return tidy(expression.xreplace(hidden | self.values), signs, separate).xreplace(inverse(hidden))

    def _with_roots(self, expression: Expr) -> Expr:
        if not expression.free_symbols & self.symbols.keys():
            return expression
        if expression.is_Add:
            return Add(*map(self._with_roots, expression.args))
        if expression.is_Function:
            return expression.func(self._with_roots(expression.args[0]))
        factors, roots = [], []
        for base, power in (part.as_base_exp() for part in Mul.make_args(expression)):
            if base not in self.symbols:
                factors.append(self._with_roots(base) ** power)
            else:
                whole, root = self.power(base, int(power))
                factors.append(whole)
                roots += [root] * (root != 1)
        rest = Mul(*factors)
        parts = [*Mul.make_args(rest) * (rest != 1), *roots]
        return Mul(*parts, evaluate=False) if roots and len(parts) > 1 else parts[0] if roots else rest


def inverse(names: dict[Expr, Symbol]) -> dict[Expr, Expr]:
    return {symbol: call for call, symbol in names.items()}


def _is_whole(product: Expr) -> bool:
    """Whether no symbol in it is under a root."""
    return all(part.as_base_exp()[1].is_Integer for part in Mul.make_args(product) if part.free_symbols)
