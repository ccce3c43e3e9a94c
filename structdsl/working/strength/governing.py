"""A beam-column's differential equation, its conditions, and its constants."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, Expr, Float, S, Symbol

from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Factors, Named, Notation, Over, Raised, Rounded
from structdsl.model.geometry import X
from structdsl.model.queries import Reaction, Resultant
from structdsl.model.strength import SecondOrder
from structdsl.model.units import FORCE, LENGTH
from structdsl.model.wording import direction_senses
from structdsl.stability.equation import Says
from structdsl.strength.beam_column import BeamColumn, Condition
from structdsl.strength.second_order import measured_by
from structdsl.strength.spans import Wave
from structdsl.working.document import Equation
from structdsl.working.strength.forms import number_of, printed_length, worked
from structdsl.working.writer import Words, Writer, equation, joined, text, times, total

_LONGEST_CONSTANT = 60
_MOST_WAVES = 3
_REASONS = {
    Says.NO_DEFLECTION: ("no movement", "the settlement"),
    Says.SAME_DEFLECTION: ("equal deflections",) * 2,
    Says.FORCES: ("no sideways force", "forces balance"),
    Says.NO_SLOPE: ("no rotation", "the settlement"),
    Says.SAME_SLOPE: ("equal rotations",) * 2,
    Says.MOMENTS: ("no moment", "moments balance"),
    Says.PIN: ("no moment",) * 2,
    Says.HINGE_SPRING: ("the hinge's spring",) * 2,
}
"""For a condition whose right-hand side is zero, and for one where it is not."""


class Governing:
    """Each name stands for its value in the solution, so the conditions are true as printed."""

    def __init__(self, writer: Writer, bending: BeamColumn) -> None:
        self.writer, self.bending = writer, bending
        names, rates = writer.names, bending.rates
        self.v, self.M, self.V = names.letter("v", "y", "u"), names.letter("M", "m"), names.letter("V", "Q", "S")
        self._rates: dict[Expr, Expr] = {}
        for on_foundation, stems in ((False, ("alpha", "mu", "kappa")), (True, ("beta", "gamma", "nu"))):
            own = [s for s, rate in rates.symbols.items() if rate.on_foundation == on_foundation and not rate.twin]
            for index, symbol in enumerate(own, 1):
                choices = (f"{stem}_{index}" if len(own) > 1 else stem for stem in stems)
                self._rates[symbol] = Named(rates.values[symbol], names.of(("rate", on_foundation, index), *choices))
        self._rates |= {symbol: self._rates[rate.twin] for symbol, rate in rates.symbols.items() if rate.twin}
        letter, constants = names.letter("C", "A", "B"), [c for wave in bending.waves for c in wave.constants]
        spelt = {c: f"{letter}_{index}" for index, c in enumerate(constants, 1)}
        spelt |= {c: names.of(("joint rotation", node), f"theta_{node}") for c, node in bending.joint_rotations.items()}
        self._constants = {c: Named(bending.constants[c].xreplace(rates.values), name) for c, name in spelt.items()}

    def shown(self, value: Expr) -> Expr:
        """A value in terms of the rates."""
        return Rounded.of(value) if value.has(Float) else value.xreplace(self._rates)

    def linear(self, expression: Expr) -> Expr:
        """In the order of the constants, with each before its function of x: C₁ sin αx + C₂ cos αx."""
        expression = expression.xreplace({symbol: self.bending.rates.shown(symbol) for symbol in self._rates})
        common = self._common_size(expression)
        terms = []
        for constant, name in self._constants.items():
            if (coefficient := self._collected(expression.diff(constant) / common)) != 0:
                size, shape = coefficient.as_independent(*self._calls(coefficient), X, as_Add=False)
                lead = times(self.shown(size), name)
                terms.append(lead if shape == 1 else times(lead, self.shown(shape)))
        rest = self._collected(expression.xreplace(dict.fromkeys(self._constants, S.Zero)))
        terms = terms if common == 1 else [Factors(self.shown(common), total(terms))]
        return total([*terms, *map(self.shown, Add.make_args(rest))])

    def _common_size(self, expression: Expr) -> Expr:
        """What multiplies each of several terms in the constants, but for its sign."""
        terms = [
            term
            for c in self._constants
            if expression.has(c)
            for term in Add.make_args(self._collected(expression.diff(c)))
        ]
        sizes = [term.as_independent(*self._calls(term), X, as_Add=False)[0] for term in terms if term != 0]
        first, *others = {-size if size.could_extract_minus_sign() else size for size in sizes} or {S.One}
        return first if len(sizes) > 1 and not others else S.One

    def place(self, index: int) -> str:
        """A node by its name, and a point of load by its number."""
        stops = self.bending.stops
        return stops[index].station.name or f"point {sum(not stop.station.name for stop in stops[: index + 1])}"

    def write(self) -> None:
        writer, bending = self.writer, self.bending
        writer.step("The differential equation")
        self._conventions()
        for index, wave in enumerate(bending.waves[:_MOST_WAVES]):
            self._general_solution(index, wave)
        if len(bending.waves) > _MOST_WAVES:
            writer.say("The other lengths follow in the same way, each with four constants; they are left out.")
        writer.step("The constants")
        if bending.structure.bows:
            writer.say("Supports and joints govern the movement under load, {}.", Notation(f"{self.v} - {self.v}_0"))
        writer.say(
            "Each end gives two conditions{}:", ", and each joint between lengths four" * (len(bending.waves) > 1)
        )
        shown = [each for each in bending.conditions if max(each.waves) < _MOST_WAVES]
        writer.equations(map(self._condition, shown))
        writer.say("{} give:", "These" if shown == bending.conditions else "These, and the like at the other joints,")
        self._solution()

    def _calls(self, expression: Expr) -> set[Expr]:
        return self.bending.rates.calls_in(expression)

    def _collected(self, expression: Expr) -> Expr:
        """A sum of sines and cosines, each with a tidy coefficient."""
        hidden = {call: Symbol(f"wave {index}") for index, call in enumerate(sorted(self._calls(expression), key=str))}
        sizes: dict[Expr, Expr] = {}
        for term in Add.make_args(expression.xreplace(hidden).expand(deep=True, trig=False, power_exp=False)):
            size, shape = term.as_independent(*hidden.values(), X, as_Add=False)
            sizes[shape] = sizes.get(shape, S.Zero) + size
        back = {symbol: call for call, symbol in hidden.items()}
        return Add(*(tidy(size, self.bending.light_load) * shape.xreplace(back) for shape, size in sizes.items()))

    def _conventions(self) -> None:
        writer, bending = self.writer, self.bending
        senses = direction_senses(bending.side, bending.structure.kind)
        way = senses[0] if senses else "towards the right-hand side, looking along it"
        origin = self.place(0) if len(bending.waves) == 1 else "the start of each length"
        is_bowed = bool(bending.structure.bows)
        v, bent = Notation(self.v), f"({self.v} - {self.v}_0)" if is_bowed else self.v
        is_heated = any(wave.span.curvature != 0 for wave in bending.waves)
        if self._has_thrust:
            writer.say("Equilibrium is taken in the deflected shape, so an axial force adds to the bending.")
        writer.say(
            "Let {} be the deflection {} from the straight line, with {} measured from {}{}. "
            "The bending moment is {}{}",
            v,
            way,
            X,
            origin,
            text(", and {} its value before loading", Notation(f"{self.v}_0")) if is_bowed else "",
            Notation(f"{self.M} = -EI{bent}''" + r" - EI\kappa" * is_heated),
            text(", where {} is the curvature from heat.", Notation(r"\kappa")) if is_heated else ".",
        )
        if self._has_forces and not self._has_thrust:
            writer.say("The shear force is {}.", Notation(f"{self.V} = {self.M}'"))
        elif self._has_forces:
            force = Notation(f"{self.V} = {self.M}' - N{self.v}'")
            writer.say("Under a thrust {}, the shear force across the original line is {}.", Notation("N"), force)
        writer.state_units()
        points = [(index, stop.station) for index, stop in enumerate(bending.stops) if not stop.station.name]
        if points:
            places = [text("{} is {}", self.place(i), writer.measured(s.position, LENGTH)) for i, s in points]
            writer.say("The loading changes within the span: {} from {}.", joined(places), self.place(0))

    @property
    def _has_thrust(self) -> bool:
        return any(wave.span.thrust != 0 for wave in self.bending.waves)

    @property
    def _has_forces(self) -> bool:
        queries = [find.query.quantity for find in self.writer.problem.finds if isinstance(find.query, SecondOrder)]
        asked = any(
            not query.direction.rotational if isinstance(query, Reaction) else measured_by(query) is Resultant.SHEAR
            for query in queries
        )
        return asked or any(condition.says is Says.FORCES for condition in self.bending.conditions)

    def _general_solution(self, index: int, wave: Wave) -> None:
        writer, span, several = self.writer, wave.span, len(self.bending.waves) > 1
        mark = f"_{index + 1}" if several else ""
        where = f"From {self.place(index)} to {self.place(index + 1)} there is" if several else "There is"
        sign = self.bending.signs.sign(span.thrust) or 0
        size = writer.measured(sign * span.thrust, FORCE)
        axial = text("a {} {}", "thrust" if sign > 0 else "tension", size) if sign else "no axial force"
        if span.EI is None:
            writer.say("{} {}. This length is rigid, so it stays straight, and its equilibrium gives:", where, axial)
        else:
            bent = f"({self.v} - {self.v}_0)" if span.bow != 0 else self.v
            terms = ((span.EI, f"{bent}''''"), (span.thrust, f"{self.v}''"), (span.foundation, bent))
            left = total(times(size, Named(S.Zero, "{" + name + "}")) for size, name in terms)
            bow = text(" with {}", Notation(f"{self.v}_0 = @", span.bow)) if span.bow != 0 else ""
            load = tidy(span.load - span.couple.diff(X), writer.signs)
            writer.say("{} {}, so {}{}. The general solution is:", where, axial, Notation("@ = @", left, load), bow)
        state = wave.state
        laws = [
            (self.v, state.movement + span.bow),
            (self.M, state.moment),
            *[(self.V, state.force)] * self._has_forces,
        ]
        functions = [(letter, self.linear(law)) for letter, law in laws]
        writer.equations([*self._rate_rows(wave), *(equation(Named(f, letter + mark), f) for letter, f in functions)])

    def _rate_rows(self, wave: Wave) -> Iterator[Equation]:
        rates = self.bending.rates
        for symbol in (rates.shown(s) for rate in wave.rates for s in rate.free_symbols):
            if self.writer.is_new(("rate", self._rates[symbol].name)):
                span, rate = wave.span, rates.symbols[symbol]
                formula = rates.values[symbol]
                if not rate.on_foundation:
                    formula = Raised(Over(span.thrust if rate.circular else -span.thrust, span.EI), S.Half)
                elif span.thrust == 0:
                    formula = Raised(Over(span.foundation, Factors(4, span.EI)), S.One / 4)
                name = self._rates[symbol]
                self.writer.abbreviations[name] = formula
                yield (
                    worked(self.writer, name, formula, LENGTH**-1)
                    if number_of(self.writer, name)
                    else equation(name, formula)
                )

    def _condition(self, condition: Condition) -> Equation:
        is_inner = 0 < condition.stop < len(self.bending.waves) and len(condition.waves) == 1
        side = ("Just before", "Just after")[condition.waves[0] == condition.stop] if is_inner else "At"
        lead = f"{side} {self.place(condition.stop)}, {_REASONS[condition.says][condition.right != 0]}:"
        return equation(self.linear(condition.left), self.linear(condition.right), lead=lead)

    def _solution(self) -> None:
        writer, bending = self.writer, self.bending
        if not bending.is_exact:
            header: list[Words] = ["Length", "Constants", "", "", ""]
            rows = (
                [f"{self.place(i)} to {self.place(i + 1)}", *(self._stated(c) for c in wave.constants)]
                for i, wave in enumerate(bending.waves)
            )
            writer.table(header, rows)
            writer.equations(
                equation(self._constants[c], Rounded.of(bending.constants[c])) for c in bending.joint_rotations
            )
            return
        zeros = [name for constant, name in self._constants.items() if bending.constants[constant] == 0]
        values = {
            self._constants[c]: self.shown(bending.value(c)) for c in self._constants if bending.constants[c] != 0
        }
        brief = {name: value for name, value in values.items() if printed_length(value) <= _LONGEST_CONSTANT}
        writer.equations([*[equation(*zeros, S.Zero)] * bool(zeros), *map(equation, brief, brief.values())])
        if long := [name for name in values if name not in brief]:
            writer.say("The formula{} for {} too long to be of use by {}.", *_agreeing(long))

    def _stated(self, constant: Symbol) -> Expr:
        return Notation("@ = @", self._constants[constant], Rounded.of(self.bending.constants[constant]))


def _agreeing(names: list[Expr]) -> tuple[Words, ...]:
    many = len(names) > 1
    return "s" * many, text("{} {}", joined(names), "are" if many else "is"), "themselves" if many else "itself"
