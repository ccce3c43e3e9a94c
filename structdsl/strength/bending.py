"""What the solutions of a beam-column and of a frame have in common."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sympy import Add, Expr, Rational, S, Symbol

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.errors import START, InputError, Span
from structdsl.model.geometry import Direction, Vector, X
from structdsl.model.problem import Assumptions, Given
from structdsl.model.queries import Resultant
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import NodeLoad, PointLoad, Settlement
from structdsl.stability.segments import Segment, component
from structdsl.statics.loading import Loading, order
from structdsl.statics.states import Cut
from structdsl.strength.decimals import in_decimals, solved_in_decimals
from structdsl.strength.margins import Margin
from structdsl.strength.rates import Rates
from structdsl.strength.spans import Part, Theory, Wave, side_of

CLOCKWISE: Vector = (S.Zero, S.Zero, S.NegativeOne)


class Bending:
    """`constants` are formulas in the `rates` if it `is_exact`, and otherwise decimals for the given values."""

    def __init__(self, margin: Margin, loading: Loading, theory: Theory) -> None:
        self.margin, self.loading, self.theory = margin, loading, theory
        self.structure, self.signs = margin.structure, loading.system.signs
        self.rates = Rates(self.signs)
        self.waves: list[Wave] = []
        self.parts: dict[str, list[Part]] = {member.name: [] for member in self.structure.members}
        self.constants: dict[Symbol, Expr] = {}
        self.is_exact = False

    def reaction(self, node: str, direction: Direction) -> Expr:
        """In terms of the constants."""
        raise NotImplementedError

    def value(self, expression: Expr, near: Expr = S.Zero) -> Expr:
        """With the constants put in. A function of x is turned to be read `near` that place."""
        numbers = expression.xreplace(self.constants | self.rates.values).xreplace(self.signs.values)
        found = in_decimals(numbers, self.digits)
        return found if found.has(X) else found.evalf(20)

    def in_symbols(self, value: Expr) -> Expr:
        """Without the rates, and with brackets that are positive below the critical load: π²EI − PL²."""
        return self.rates.removed(value, self.light_load, self.causes) if self.is_exact else value

    @cached_property
    def light_load(self) -> Signs:
        """Its sample has the loads below the critical."""
        point = next(self.margin.points(self.signs))
        rates = {rate: Rational(f"{float(value.xreplace(point)):.9g}") for rate, value in self.rates.values.items()}
        return Signs(Assumptions(givens=tuple(Given(*pair) for pair in (point | rates).items())))

    @cached_property
    def causes(self) -> set[Symbol]:
        """The symbols whose terms an answer keeps apart."""
        spans = [wave.span for wave in self.waves]
        shaping = symbols_in(tuple((span.length, span.thrust, span.EI) for span in spans))
        return symbols_in((self.structure.loads, self.structure.bows)) - shaping - {X}

    def as_product(self, expression: Expr) -> Expr:
        return self.value(expression)

    def law(self, part: Part, of: Resultant | Direction) -> Expr:
        """The moment, the shear or a movement, in terms of the constants and of the wave's x."""
        state = part.wave.state
        if of is Resultant.SHEAR:
            return state.force
        if isinstance(of, Resultant):
            return state.moment * part.local.diff(X)
        if of.rotational:
            return state.slope * component(of, CLOCKWISE)
        across = state.movement + part.wave.span.bow
        return across * component(of, side_of(part.axis)) + part.along * component(of, part.axis)

    def part_at(self, cut: Cut, span: Span) -> Part:
        first, *others = self.parts[cut.member]
        passed = [part for part in others if order(self.signs, cut.position, part.start, span) >= (not cut.after)]
        return [first, *passed][-1]

    @property
    def free_symbols(self) -> list[Symbol]:
        return sorted(symbols_in(self.structure) - {X} - self.signs.values.keys(), key=str)

    @property
    def digits(self) -> int:
        """More where large hyperbolic terms cancel."""
        angles = [(rate * w.span.length).xreplace(self.rates.values) for w in self.waves for rate in w.rates]
        return 20 + int(max((abs(precise(a, self.signs.sample(a.free_symbols), 15)) for a in angles), default=0))

    def segments_of(self, member: str) -> list[Segment]:
        return [segment for segment in self.margin.segments if segment.member.name == member]

    def settlement(self, node: str, way: Direction) -> Expr:
        return along([load for load in self.structure.loads if isinstance(load, Settlement) and load.node == node], way)

    def solve_in_decimals(self, equations: Sequence[Expr], unknowns: Sequence[Symbol]) -> None:
        values = self.signs.values
        point = values | {symbol: value.xreplace(values) for symbol, value in self.rates.values.items()}
        found = solved_in_decimals(equations, unknowns, point, self.digits)
        if found is None:
            raise self.undetermined()
        self.constants = found

    def undetermined(self) -> InputError:
        where = next((member.span for member in self.structure.members if member.is_rigid), START)
        message = "equilibrium does not settle the forces in the rigid members"
        return InputError.at(where, message, "give them an `EI`, or hold them less")


def along(loads: Sequence[NodeLoad | PointLoad | Settlement], way: Direction) -> Expr:
    """Their sum in one direction."""
    alike = (load for load in loads if load.direction.rotational == way.rotational)
    return Add(*(load.magnitude * component(load.direction, way.vector) for load in alike))


def needs_numbers(what: str, symbols: Sequence[Symbol], span: Span) -> InputError:
    hint = f"add the line `given {', '.join(f'{symbol} = …' for symbol in symbols)}`"
    return InputError.at(span, f"{what}, so it needs a number for every symbol", hint)
