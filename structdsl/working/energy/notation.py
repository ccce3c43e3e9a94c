"""Notation that the steps about an energy model share."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Derivative, Expr, Symbol

from structdsl.algebra.written import Named, Notation
from structdsl.energy.quantities import EnergyResult, Study
from structdsl.model.outcome import Finding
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


def with_subscript(symbol: Symbol, subscript: str | int) -> str:
    return f"{symbol.name}_{subscript}"


def slope(name: Expr, variable: Symbol, order: int = 1, is_partial: bool = False) -> Expr:
    if is_partial:
        return Notation(r"\dfrac{\partial @}{\partial @}", name, variable)
    return Derivative(name, (variable, order), evaluate=False)


def settings(values: Mapping[Symbol, Expr]) -> Words:
    """θ = 0 and u = 0"""
    return joined([Notation("@ = @", symbol, value) for symbol, value in values.items()])
