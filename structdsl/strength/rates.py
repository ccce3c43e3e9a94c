"""The symbols, such as α = √(P/EI), that multiply x in the sines of a solution."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Dummy, Expr, Mul, Pow, S, Symbol, cos, cosh, sec, sin, sinh, sqrt, tan, tanh

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy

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

    @property
    def values(self) -> dict[Symbol, Expr]:
        return {symbol: sqrt(rate.square) for symbol, rate in self.symbols.items()}

    def root(self, symbol: Symbol) -> Expr:
        """√(P/EI), which SymPy would take apart."""
        square = self.symbols[symbol].square
        if square.is_Mul and all(part.as_base_exp()[1].is_Integer for part in square.args) and square.free_symbols:
            return Pow(square, S.Half, evaluate=False)
        return sqrt(square)

    def removed(self, expression: Expr, signs: Signs) -> Expr:
        """In the problem's own symbols. `signs` turns each bracket its positive way round."""
        calls = {call: self._with_root(call) for call in self.calls_in(expression)}
        plain = expression.xreplace(calls | self.values)
        return plain if calls else tidy(plain, signs)

    def _with_root(self, call: Expr) -> Expr:
        rate = next(symbol for symbol in self.symbols if call.has(symbol))
        distance, root = call.args[0] / rate, self.root(rate)
        if distance.has(rate) or root == self.values[rate]:
            return call.xreplace(self.values)
        angle = root if distance == 1 else Mul(*Mul.make_args(distance), root, evaluate=False)
        return call.func(angle, evaluate=False)
