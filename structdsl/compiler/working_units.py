"""Chooses the units of force and length in which a problem is worked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from sympy import Expr, Rational, S, pi

from structdsl.compiler.arithmetic import literal
from structdsl.compiler.faults import Faults
from structdsl.errors import InputError
from structdsl.model.units import FORCE, LENGTH, Dimension, Typed, Unit, Units
from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.units import UNITS, Factors, dimension_of, spelt

_USUAL_FORCE = {"m": "kN", "cm": "kN", "mm": "N", "in": "lbf", "ft": "kip"}
_IMPERIAL = {"lbf", "kip", "psi", "ksi"}
_DECIDING = ("node", "beam", "column", "load", "given", "let", "section", "segment", "plate")


@dataclass(frozen=True)
class WorkingUnits:
    """`stated` holds those of force and length that the `units` line names, and that bare numbers may so take."""

    units: Units | None = None
    stated: frozenset[Dimension] = frozenset()

    def size_of(self, unit: Factors) -> Expr:
        return size_in_si(unit) / (self.units.in_si(dimension_of(unit)) if self.units else 1)

    def example(self, dimension: Dimension) -> str:
        """A unit of that dimension, as the language spells it."""
        return spelt(self.factors(dimension))

    def factors(self, dimension: Dimension) -> Factors:
        force, length = (self.units.force.name, self.units.length.name) if self.units else ("kN", "m")
        powers = ((force, dimension.force), (length, dimension.length), ("degC", dimension.temperature))
        return tuple((name, int(power)) for name, power in powers if power)


def size_in_si(unit: Factors) -> Expr:
    size = S.One
    for name, power in unit:
        size *= (Rational(UNITS[name][1]) * (pi if name == "deg" else 1)) ** power
    return size


def choose_units(tree: Tree, faults: Faults) -> WorkingUnits:
    stated = _stated(tree, faults)
    written = [unit.unit for unit in stated.values()]
    measures = [(statement.kind, measure.unit) for statement in tree.statements for measure in statement.all("measure")]
    measures += [("units", unit) for unit in written]
    if not any(dimension_of(unit).force or dimension_of(unit).length for _, unit in measures):
        return WorkingUnits()
    bases = {base: stated.pop(base).unit[0][0] for base in (FORCE, LENGTH) if _is_simple(stated.get(base))}
    is_imperial = any(name in _IMPERIAL for _, unit in measures for name, _ in unit)
    length = bases.get(LENGTH) or _most_used(measures, LENGTH) or ("in" if is_imperial else "m")
    force = bases.get(FORCE) or _most_used(measures, FORCE) or _USUAL_FORCE[length]
    preferred = tuple((dimension, _unit(unit.unit)) for dimension, unit in stated.items())
    units = Units(_unit(((force, 1),)), _unit(((length, 1),)), preferred)
    return WorkingUnits(replace(units, typed=tuple(_as_typed(tree, WorkingUnits(units)))), frozenset(bases))


def _as_typed(tree: Tree, working: WorkingUnits) -> Iterator[Typed]:
    """The data in other units than the working's, so that a report can state E = 29000 ksi as the author did."""
    found: dict[tuple[Expr, str], Typed | None] = {}
    for measure in (each for line in tree.statements if line.kind != "check" for each in line.all("measure")):
        dimension = dimension_of(measure.unit)
        if not (dimension.force or dimension.length):
            continue
        with suppress(InputError):  # a number too large is reported where it is used
            number, unit = literal(measure), working.example(dimension)
            value = number * working.size_of(measure.unit)
            # Of two spellings of one value, the working's own wins.
            typed = Typed(value, unit, number, spelt(measure.unit)) if spelt(measure.unit) != unit else None
            found[value, unit] = found.get((value, unit), typed) if typed else None
    return filter(None, found.values())


def _is_simple(unit: Syntax | None) -> bool:
    return unit is not None and len(unit.unit) == 1


def _unit(factors: Factors) -> Unit:
    return Unit(spelt(factors), size_in_si(factors))


def _stated(tree: Tree, faults: Faults) -> dict[Dimension, Syntax]:
    stated: dict[Dimension, Syntax] = {}
    for unit in (unit for statement in tree.of("units") for unit in statement[0]):
        earlier = stated.setdefault(dimension_of(unit.unit), unit)
        if earlier.unit != unit.unit:
            message = f"`{earlier.text}` and `{unit.text}` measure the same thing, so a bare number could be in either"
            faults.error(unit.span, message, "keep one here; any number can still have its own unit after it")
    return stated


def _most_used(measures: list[tuple[str, Factors]], base: Dimension) -> str | None:
    """Loads and plain lengths decide. Stiffnesses and questions count only where nothing else does."""
    deciding: Counter[str] = Counter()
    others: Counter[str] = Counter()
    for kind, unit in measures:
        dimension = dimension_of(unit)
        is_plain = dimension == LENGTH if base == LENGTH else abs(dimension.length) <= 1
        decides = is_plain and kind in _DECIDING
        (deciding if decides else others).update(name for name, _ in unit if UNITS[name][0] == base)
    return next((name for name, _ in (deciding or others).most_common(1)), None)
