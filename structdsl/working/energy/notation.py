"""Notation that the steps about an energy model share."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Add, Derivative, Expr, Pow, S, Symbol

from structdsl.algebra.written import Named, Notation, Rounded
from structdsl.energy.quantities import EnergyResult, Study
from structdsl.model.outcome import Finding
from structdsl.working.presentation import style_of
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Words, Writer, joined


def result_of(finding: Finding) -> EnergyResult:
    assert isinstance(finding.result, EnergyResult)
    return finding.result


def energy_name(writer: Writer, energy: Expr) -> Expr:
    return Named(energy, writer.names.of("total potential", "Pi", "V", "Phi"))


def critical_name(writer: Writer, study: Study, variable: Symbol | None = None) -> Expr:
    """Of the load, unless a coordinate is named."""
    variable = variable or study.potential.load
    return Named(
        study.critical.state.get(variable, variable),
        writer.names.of(("critical", variable), with_subscript(variable, "cr")),
    )


def length_names(writer: Writer, study: Study) -> dict[str, Expr]:
    lengths = study.potential.derivation.lengths if study.potential.derivation else {}
    return {bar: Named(now, writer.names.of(("length", bar), f"l_{spelt(bar)}")) for bar, now in lengths.items()}


def with_lengths(writer: Writer, study: Study, expression: Expr, is_on_path: bool = False) -> Expr:
    """With the names of the bars' new lengths in the places of their square roots."""
    still = study.critical.path.still if is_on_path else {}
    lengths = [(name.args[0].xreplace(still), name.name) for name in length_names(writer, study).values()]
    names = {now.base.expand(): Named(now, name) for now, name in reversed(lengths) if now.is_Pow and now.exp == S.Half}
    roots = (power for power in expression.atoms(Pow) if power.exp.is_Rational and power.exp.q == 2)
    named = expression.xreplace({r: names[base] ** (2 * r.exp) for r in roots if (base := r.base.expand()) in names})
    return finely(writer, study, named)


def finely(writer: Writer, study: Study, expression: Expr) -> Expr:
    """A bar's change of length is a small difference of large numbers, so decimals then need more figures."""
    derivation = study.potential.derivation
    has_surds = any(power.is_number for power in expression.atoms(Pow))
    needs_figures = derivation and derivation.lengths and has_surds and style_of(writer.problem).decimals
    return Rounded.of(expression.replace(lambda part: part.is_Add, _monic), 8) if needs_figures else expression


def _monic(total: Expr) -> Expr:
    """40 l − 80000 as 40(l − 2000)."""
    terms = [term.as_independent(Named, Symbol, as_Add=False) for term in total.args]
    if len(terms) != 2 or not any(rest == 1 for _, rest in terms):
        return total
    scale = next((abs(size) for size, rest in terms if rest.has(Named) and not size.is_Rational), S.One)
    return scale * Add(*(size / scale * rest for size, rest in terms))


def with_subscript(symbol: Symbol, subscript: str | int) -> str:
    return f"{symbol.name}_{subscript}"


def slope(name: Expr, variable: Symbol, order: int = 1, is_partial: bool = False) -> Expr:
    if is_partial:
        return Notation(r"\dfrac{\partial @}{\partial @}", name, variable)
    return Derivative(name, (variable, order), evaluate=False)


def settings(values: Mapping[Symbol, Expr]) -> Words:
    """θ = 0 and u = 0"""
    return joined([Notation("@ = @", symbol, value) for symbol, value in values.items()])
