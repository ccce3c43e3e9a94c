"""What names mean within questions, where earlier answers can be used too."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, count

from sympy import Expr, Symbol

from structdsl.compiler.dimensions import Inferred
from structdsl.compiler.expressions import Value
from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.names import LAW_VARIABLES, RESERVED
from structdsl.compiler.places import Places
from structdsl.compiler.scope import Scope
from structdsl.compiler.sections.statements import Sections
from structdsl.errors import InputError
from structdsl.model.energy import EnergyModel, Plate
from structdsl.model.problem import Role
from structdsl.model.queries import AnswerName, Query
from structdsl.model.units import Dimension
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import did_you_mean


@dataclass(frozen=True)
class Asked:
    """A quantity, with the dimension of each of its values. It is built once all dimensions are settled."""

    build: Callable[[], Query]
    dimensions: tuple[Inferred, ...]


def settled(query: Query, *dimensions: Dimension) -> Asked:
    return Asked(lambda: query, tuple(map(Inferred, dimensions)))


def with_load(answers: Answers, query: Callable[[Symbol, Dimension], Query], load: Value) -> Asked:
    """A quantity that is a value of the symbol `load`."""
    return Asked(lambda: query(load.expression, answers.scope.check.resolved(load.dimension)), (load.dimension,))


class Answers:
    """`found` holds the dimension of each answer so far, or None if its `find` is at fault."""

    def __init__(self, scope: Scope, sections: Sections, places: Places | None) -> None:
        self.scope = scope
        self.sections = sections
        self.plate: Plate | None = None
        self.energy_model: EnergyModel | None = None
        self._counters: dict[str, Symbol] = {}
        self._places = places
        self.found: dict[str, Inferred | None] = {}
        in_places = {
            use.value
            for line in scope.tree.of("find", "figure")
            for place in line.all("position", "angle", "point", "with", "shapes")
            for use in scope.names.uses(place)
            if not (use.value in LAW_VARIABLES and line[-1].kind in ("perry", "tangent_modulus"))
        }
        self.symbols = scope.names.own | (in_places - scope.names.answers) | (scope.mentioned & scope.names.implied)
        self.symbols |= {"pi", "infinity"} | ({"x"} if places or "x" not in scope.names.answers else set())
        self.symbols |= {"x", "y"} if scope.tree.of("plate") else set()

    def is_free(self, name: str) -> bool:
        return name not in self.symbols and name not in self.scope.names.answers

    def introduce(self, symbol: Symbol) -> None:
        """A pure number that an answer holds, and that later questions may use."""
        self.scope.introduce(symbol, Inferred())
        self.symbols.add(symbol.name)

    def counter(self, name: str) -> Symbol:
        """The whole number that counts half-waves, under a name that the problem does not use."""
        if name not in self._counters:
            free = next(filter(self.is_free, chain([name], (f"{name}_{index}" for index in count(1)))))
            self._counters[name] = Symbol(free, positive=True, integer=True)
            self.introduce(self._counters[name])
        return self._counters[name]

    def constant(self, phrase: Syntax, dimension: Dimension, subject: str, role: Role) -> Expr:
        return self.scope.constant(phrase, dimension, subject, role, lookup=self.lookup)

    def places(self, phrase: Syntax) -> Places:
        if self._places is None and self.scope.tree.of("plate"):
            hint = "ask for `critical N`, or for the `deflection`, which is a function of `x` and `y`"
            raise InputError.at(phrase.span, f"`{phrase.text}` does not apply to a plate", hint)
        if self._places is None:
            hint = "describe one first, as in `beam A-B: length L`"
            raise InputError.at(phrase.span, f"`{phrase.text}` needs a structure, and this problem has none", hint)
        return self._places

    def lookup(self, use: Syntax) -> Value:
        name = use.value
        if name in self.found and name in self.symbols:
            meaning = RESERVED.get(name, "a symbol of the problem")
            message = f"`{use.text}` has two readings: it is an answer, and also {meaning}"
            raise InputError.at(use.span, message, f"give the answer another name, such as `{use.text}_1`")
        if name in self.found:
            return Value(AnswerName(name, real=True), self.dimension(use))
        if name not in self.symbols:
            raise self._unknown(use)
        value = self.scope.lookup(use)
        for symbol in value.expression.free_symbols if name in self.scope.defined else ():
            if symbol.name in self.scope.names.answers - self.scope.names.declared and symbol not in self.scope.roles:
                message = f"`{use.text}` is defined by `{symbol}`, but a definition cannot use an answer"
                raise InputError.at(use.span, message, f"make it a question too: `find {use.text} = …`")
        return value

    def dimension(self, name: Syntax) -> Inferred:
        """That of the answer which has this name."""
        if name.value not in self.found and name.value not in self.scope.names.unsure:
            hints = did_you_mean(name.value, self.found) or (f"name it where it is found: `find {name.text} = …`",)
            raise InputError.at(name.span, f"no answer is named `{name.text}`", *hints)
        if (dimension := self.found.get(name.value)) is None:
            raise AlreadyReported
        return dimension

    def _unknown(self, use: Syntax) -> InputError:
        names = self.scope.names
        if use.value in self.scope.faulty or use.value in names.unsure:
            return AlreadyReported()
        if use.value in names.answers:
            hint = "a `find` can use only earlier answers: move this line below the one that finds it"
            return InputError.at(use.span, f"`{use.text}` has not been found yet", hint)
        hints = did_you_mean(use.value, self.symbols | self.found.keys())
        message = f"`{use.text}` is neither a symbol of this problem nor an earlier answer"
        return InputError.at(use.span, message, *hints, f"for a new symbol, add the line `symbol {use.text}`")


Reader = Callable[[Answers, Syntax], Asked]
