"""Relations, and the ranges of a function of several pieces."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Basic, Expr, Piecewise, S

from structdsl.model.geometry import X
from structdsl.render.printer.boxes import ZERO, Box, Form, Grid

Arrange = Callable[[Basic], Box]

_SIGNS = {
    "<": ("<", "<"),
    ">": (">", ">"),
    "<=": (r"\le", "≤"),
    ">=": (r"\ge", "≥"),
    "==": ("=", "="),
    "!=": (r"\ne", "≠"),
}
_OTHERWISE = Form(r"\text{otherwise}", "otherwise")


def related(left: Box, operator: str, right: Box) -> Box:
    latex, plain = _SIGNS[operator]
    return Form(f"@ {latex} @", f"@ {plain} @", (left, right))


def cases(function: Piecewise, arrange: Arrange) -> Box:
    """Each piece of a function of x starts where the one before it ends, so it is given both ends of its range."""
    rows = []
    start: tuple[Box, str] | None = (ZERO, "<=")
    for value, condition in function.args:
        end = _upper_bound(condition)
        if start and end is not None:
            strict = condition.rel_op in ("<", ">")
            where = related(related(*start, arrange(X)), "<" if strict else "<=", arrange(end))
            start = arrange(end), "<=" if strict else "<"
        elif condition is S.true:
            where = related(arrange(X), start[1].replace("<", ">"), start[0]) if start else _OTHERWISE
        else:
            where, start = arrange(condition), None
        rows.append((arrange(value), where))
    return Grid(tuple(rows), cases=True)


def _upper_bound(condition: Basic) -> Expr | None:
    return condition.gts if getattr(condition, "lts", None) == X and not condition.gts.has(X) else None
