"""The working of an energy estimate: the shape, each integral, the load, and its error."""

from __future__ import annotations

from collections import defaultdict

from sympy import Add, Expr, Integral, S, Symbol, cos, sin

from structdsl.algebra.calculus import as_single_waves, derivative
from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Factors, Named, Notation, Over, Raised, Rounded
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import X
from structdsl.model.stability import EnergyEstimate, PolynomialShape, SineSeries
from structdsl.stability.column import Length
from structdsl.stability.estimates import Energy, EstimateResult, total_of
from structdsl.stability.integrals import Term
from structdsl.stability.trials import Requirement, geometric, natural
from structdsl.working.document import Equation
from structdsl.working.presentation import is_monstrous
from structdsl.working.stability.comparison import Comparison
from structdsl.working.stability.conditions import letters_of
from structdsl.working.stability.sheet import Sheet
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import equation, joined, text, times, total

_MOST_SHAPES_IN_FULL = 2
_LONGEST_INTEGRALS = 70
_LONGEST_EQUATION = 90


class EstimateWorking:
    def __init__(self, sheet: Sheet, query: EnergyEstimate, result: EstimateResult, name: Expr) -> None:
        self._sheet, self._writer, self._query, self._result, self._name = sheet, sheet.writer, query, result, name
        self._tidy, self._written = result.integrals.tidy, result.integrals.written
        self._v, self._m, _ = letters_of(sheet)
        self._value = Rounded.of(name.args[0]) if is_monstrous(name.args[0]) else name.args[0]
        self._marks = [f"_{index}" if len(result.shapes) > 1 else "" for index in range(1, len(result.shapes) + 1)]

    def write(self) -> None:
        is_ritz = len(self._result.shapes) > 1
        method = "Timoshenko's" if self._query.from_moment else "The Rayleigh–Ritz" if is_ritz else "Rayleigh's"
        self._writer.step("{} estimate {}", method, self._name)
        self._shapes()
        self._derivatives()
        if self._query.from_moment:
            self._moments()
        if is_ritz:
            self._ritz()
        else:
            self._quotient()
        Comparison(self._sheet, self._query, self._name).write()

    def _shapes(self) -> None:
        writer, trial, column, v = self._writer, self._query.trial, self._result.column, self._v
        held = [self._requirement(each) for each in geometric(column)]
        writer.say("Measure {} from {}.", X, column.stations[0].name)
        if isinstance(trial, PolynomialShape):
            free = [self._requirement(each) for each in natural(column)]
            conditions = [text("the supports require {}", joined(held))] * bool(held)
            conditions += [text("there is no moment where an end turns freely, so {}", joined(free))] * bool(free)
            writer.say(
                "In a polynomial of degree {}, {}.",
                str(trial.degree),
                joined(conditions, "; and ") or "every coefficient is free",
            )
            lead = "That leaves, to any scale" if len(self._marks) == 1 else "That leaves any combination of"
            writer.say("{}:", lead)
            return
        if len(self._marks) > 1:
            terms = " + ".join(f"a{mark} {v}{mark}" for mark in (f"_{{{m[1:]}}}" for m in self._marks))
            writer.say("Take the buckled shape as {}.", Notation(f"{v} = {terms}"))
        elif isinstance(trial, SineSeries):
            writer.say("Take the buckled shape as {} half-waves of a sine; its size cancels.", trial.mode)
        else:
            writer.say("Assume the buckled shape below; its size cancels.")
        who = "Each shape is" if len(self._marks) > 1 else "It is"
        writer.say("{} admissible, as {}:", who, joined(held) if held else "no support restricts it")

    def _requirement(self, requirement: Requirement) -> Expr:
        return Notation(self._v + "'" * requirement.order + "(@) = 0", requirement.station.position)

    def _derivatives(self) -> None:
        rows = []
        for shape, mark in zip(self._result.shapes, self._marks, strict=True):
            value = self._tidy.field(shape)
            forms = [shape, self._function(value := derivative(value))]
            forms += [] if self._query.from_moment else [self._function(derivative(value))]
            rows += [equation(Named(form, self._v + "'" * order + mark), form) for order, form in enumerate(forms)]
        self._writer.equations(
            rows if len(self._marks) <= _MOST_SHAPES_IN_FULL else rows[:: len(rows) // len(self._marks)]
        )

    def _function(self, value: Exact) -> Expr:
        """Factored or in powers, whichever is shorter; or as single waves, each after its size."""
        form = min(self._tidy(value), self._tidy.in_powers(value), key=length)
        if not any(call.has(X) for call in form.atoms(sin, cos)):
            return form
        sizes: dict[Expr, Expr] = defaultdict(int)
        for term in Add.make_args(as_single_waves(form.expand())):
            size, wave = term.as_independent(X, as_Add=False)
            sizes[wave] += size
        return total(times(self._tidy.of(size), wave) for wave, size in sizes.items())

    def _moments(self) -> None:
        writer, moments = self._writer, self._result.moments
        if any(each.redundants for each in moments):
            writer.say("Statics does not fix every reaction of the bent column; the rest make its strain energy least.")
        writer.say("In this shape the loads and their reactions give the bending moment:")
        rows = []
        for own, mark in zip(moments, self._marks, strict=True):
            pieces: list[tuple[str, str, Expr]] = []
            for carried, action in zip(own.carried, own.actions, strict=True):
                if isinstance(carried.place, Length) and carried.is_moment:
                    form = self._function(action)
                    start = pieces.pop()[0] if pieces and pieces[-1][2] == form else carried.place.start.name
                    pieces.append((start, carried.place.end.name, form))
            where = [f"along {spelt(f'{start}-{end}')}" * (len(pieces) > 1) for start, end, _ in pieces]
            rows += [equation(Named(f, self._m + mark), f, remark=w) for (*_, f), w in zip(pieces, where, strict=True)]
        writer.equations(rows)

    def _quotient(self) -> None:
        writer, result, load = self._writer, self._result, self._sheet.load
        stored, work = (
            writer.names.of(("energy", kind), *names) for kind, names in enumerate((("U", "U_s"), ("W", "T")))
        )
        writer.say(
            "The strain energy is {}, and the work done by the thrust as the column shortens is {}:",
            self._formula(stored),
            Notation(rf"@ = \tfrac12\int N {self._v}'^2\,\mathrm{{d}}x", Symbol(work)),
        )
        rows = [
            self._integrals(result.stored, (0, 0), stored, S.Half),
            self._integrals(result.work, (0, 0), work, S.Half),
        ]
        writer.equations(rows)
        writer.say("The column buckles when {}:", Notation("@ = @", Symbol(stored), Symbol(work)))
        at = {load: self._name}
        writer.equations([equation(*(row.sides[-1].xreplace(at) for row in rows), so=(self._name, self._value))])

    def _formula(self, name: str) -> Expr:
        v, column = self._v, self._result.column
        bending = (
            rf"\tfrac12\int {self._m}^2/EI\,\mathrm{{d}}x"
            if self._query.from_moment
            else rf"\tfrac12\int EI {v}''^2\,\mathrm{{d}}x"
        )
        terms = self._result.stored[0, 0]
        others = ["the foundation"] * any(each.foundation != 0 for each in column.lengths)
        others += ["the springs"] * any(not isinstance(term.place, Length) for term in terms)
        formula = Notation(f"@ = {bending}", Symbol(name))
        return Notation(rf"@\ \text{{plus that of {' and '.join(others)}}}", formula) if others else formula

    def _ritz(self) -> None:
        writer, result, v, size = self._writer, self._result, self._v, len(self._marks)
        stored, work = writer.names.letter("K", "U"), writer.names.letter("G", "W")
        bending = rf"\int {self._m}_i {self._m}_j/EI" if self._query.from_moment else rf"\int EI {v}''_i {v}''_j"
        has_more = any(not isinstance(t.place, Length) or t.place.foundation != 0 for t in result.stored[0, 0])
        writer.say(
            "Twice the strain energy has the coefficients {}{}, and twice the work of the thrust {}:",
            Notation(rf"{stored}_{{ij}} = {bending}\,\mathrm{{d}}x"),
            ", with like terms for springs and foundations" * has_more,
            Notation(rf"{work}_{{ij}} = \int N {v}'_i {v}'_j\,\mathrm{{d}}x"),
        )
        energies = ((result.stored, stored), (result.work, work))
        writer.equations(self._integrals(e, at, f"{n}_{at[0] + 1}{at[1] + 1}", S.One) for e, n in energies for at in e)
        writer.say(
            "The total energy is stationary for a bent shape only if {}:", Notation(rf"\det({stored} - {work}) = 0")
        )
        at = {self._sheet.load: Named(self._name.args[0], self._sheet.load.name)}
        polynomial = result.polynomial
        if size > 1 and length(polynomial) <= _LONGEST_EQUATION:
            writer.equations([equation(polynomial.xreplace(at), S.Zero)])
        writer.say("The least positive root is the estimate{}", "." if self._name.args[0].has(ImplicitRoot) else ":")
        if not self._name.args[0].has(ImplicitRoot):
            writer.equations([equation(self._name, self._value)])

    def _integrals(self, energy: Energy, at: tuple[int, int], name: str, half: Expr) -> Equation:
        terms = [term for term in energy[at] if term.value or len(energy[at]) == 1]
        value = self._written(total_of(energy, *at, self._tidy) * self._tidy.field(half))
        written: Expr | None = total(self._term(term, half) for term in terms)
        if len(self._marks) > _MOST_SHAPES_IN_FULL or length(written) > _LONGEST_INTEGRALS * (1 + (half != 1)):
            written = None
        parts = [self._written(term.value * self._tidy.field(half)) for term in terms]
        shares = total(parts) if len(parts) > len(Add.make_args(value)) else None
        return equation(Named(value, name), written, shares, value)

    def _term(self, term: Term, half: Expr) -> Expr:
        place, integrals = term.place, self._result.integrals
        functions = (term.first, term.second)
        first, second = (
            self._function(f) if isinstance(place, Length) else self._tidy(integrals.at(f, place)) for f in functions
        )
        product = Raised(first, 2) if first == second else Factors(first, second)
        size, varying = self._tidy.of(term.weight).as_independent(X, as_Add=False)
        if not isinstance(place, Length):
            return Factors(half * term.weight, product)
        above, below = varying.as_numer_denom()
        inside = (
            Over(product, below)
            if above == 1 and below != 1
            else product
            if varying == 1
            else Factors(varying, product)
        )
        return times(half * size, Integral(inside, (X, place.start.position, place.end.position)))
