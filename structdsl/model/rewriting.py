"""Walks over every expression of a part of the model."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

from sympy import Basic, Expr, Symbol

from structdsl.errors import Span

Part = TypeVar("Part")


def expressions_in(part: object) -> Iterator[Expr]:
    if isinstance(part, Basic):
        yield part
    elif isinstance(part, tuple):
        for item in part:
            yield from expressions_in(item)
    elif is_dataclass(part) and not isinstance(part, Span):
        for attribute in fields(part):
            yield from expressions_in(getattr(part, attribute.name))


def symbols_in(part: object) -> set[Symbol]:
    return {symbol for expression in expressions_in(part) for symbol in expression.free_symbols}


def rewritten(part: Part, change: Callable[[Expr], Expr]) -> Part:
    result: Any = part
    if isinstance(part, Basic):
        result = change(part)
    elif isinstance(part, tuple):
        result = tuple(rewritten(item, change) for item in part)
    elif is_dataclass(part) and not isinstance(part, Span | type):
        result = replace(part, **{f.name: rewritten(getattr(part, f.name), change) for f in fields(part)})
    return cast(Part, result)


def substituted(part: Part, values: Mapping[Symbol, Expr]) -> Part:
    return rewritten(part, lambda expression: expression.xreplace(values)) if values else part
