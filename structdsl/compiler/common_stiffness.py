"""Gives numerical stiffnesses a common symbol, so that the working can say 1944/EI in place of decimals."""

from __future__ import annotations

from dataclasses import replace

from sympy import Expr, S

from structdsl.compiler.definitions import as_written
from structdsl.compiler.scope import Scope
from structdsl.compiler.stiffness import DIMENSIONS, Items
from structdsl.model.problem import Given, Role
from structdsl.model.structure import Heat, Misfit, Settlement, Structure

_GREATEST_NUMERATOR = 20
_GREATEST_DENOMINATOR = 10


def with_common_stiffness(scope: Scope, structure: Structure, items: dict[str, Items]) -> Structure:
    is_strained = any(isinstance(load, Settlement | Heat | Misfit) for load in structure.loads)
    if is_strained or any(member.make.section for member in structure.members):
        return structure
    name = "EA" if structure.is_truss else "EI"
    members = structure.members
    values = [value for member in members for value in (member.EI, member.EA, member.GJ) if value is not None]
    is_mixed = name == "EI" and any(member.EA is not None for member in members)
    has_springs = structure.springs or any(hinge.stiffness is not None for hinge in structure.hinges)
    if not values or is_mixed or has_springs or not all(value.is_number for value in values):
        return structure
    softest = min((member for member in members if not member.is_rigid), key=lambda member: getattr(member, name))
    base = getattr(softest, name)
    if name == "EI" and (base == 1 or any(member.EI not in (None, base) for member in members)):
        return structure
    if not all(_is_simple(value / base) for value in values) or _is_given(scope, items[softest.name], name):
        return structure
    common = _named(scope, name, base, items[softest.name])

    def multiple(value: Expr | None) -> Expr | None:
        return None if value is None else value / base * common

    return replace(
        structure, members=tuple(replace(m, EI=multiple(m.EI), EA=multiple(m.EA), GJ=multiple(m.GJ)) for m in members)
    )


def _is_simple(ratio: Expr) -> bool:
    return bool(ratio.is_Rational and ratio.p <= _GREATEST_NUMERATOR and ratio.q <= _GREATEST_DENOMINATOR)


def _is_given(scope: Scope, items: Items, name: str) -> bool:
    """Whether it is a number only because its symbols have been defined or put in, and so has a name already."""
    keys = (name,) if name in items else name
    if not all(key in items for key in keys):
        return True
    return any(use.value in scope.defined for key in keys for use in items[key].phrase.all("symbol_use"))


def _named(scope: Scope, name: str, value: Expr, items: Items) -> Expr:
    product = S.One
    for key in (name,) if name in items else name:
        symbol = scope.made_up(key, DIMENSIONS[key], Role.STIFFNESS)
        scope.knowledge.give(Given(symbol, items[key].value, as_written(items[key].phrase), made_up=True))
        product *= symbol
    return value if scope.put_in_values else product
