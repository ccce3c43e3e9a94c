"""Mathematics as one line of text, for the terminal and for messages: 5wL⁴/(384EI)."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from sympy import Basic

from structdsl.render.printer import boxes
from structdsl.render.printer.boxes import Box, Join
from structdsl.render.printer.layout import Layout
from structdsl.render.printer.names import GREEK, UNIT_PART, is_word, plain_name
from structdsl.working.document import Style

_RAISED = str.maketrans("0123456789−-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_JOINS = {Join.TOUCH: "", Join.DOT: "·", Join.CROSS: " × "}
_DEGREES = {"deg": "°", "degC": "°C"}
_COMMANDS = GREEK | {"le": "≤", "ge": "≥", "sum": "Σ", "times": "×", "cdot": "·", "to": "→", "infty": "∞", ",": " "}


class PlainPrinter:
    def __init__(self, style: Style) -> None:
        self._layout = Layout.of(style)

    def text(self, expression: Basic) -> str:
        return spell(self._layout.arrange(expression))


def spell(box: Box) -> str:
    return _RULES[type(box)](box)


def _raised(text: str) -> str:
    if re.fullmatch(r"[−-]?\d+", text):
        return text.translate(_RAISED)
    return f"^{text}" if len(text) == 1 else f"^({text})"


def _number(number: boxes.Number) -> str:
    return f"{number.digits}×10{_raised(str(number.exponent))}" if number.exponent else number.digits


def _form(form: boxes.Form) -> str:
    template = form.plain
    if template is None:
        template = re.sub(r"\\([A-Za-z]+|.)", lambda command: _COMMANDS.get(command[1], ""), form.latex)
        template = re.sub(r"[{}]", "", template)
    return boxes.filled(template, map(spell, form.slots))


def _sum(total: boxes.Sum) -> str:
    text = "".join(f" {'−' if negative else '+'} {spell(term)}" for negative, term in total.terms)
    return "−" * total.terms[0][0] + text[3:]


def _product(product: boxes.Product) -> str:
    texts = [f"({spell(box)})" if isinstance(box, boxes.Fraction) else spell(box) for box in product.factors]
    line = texts[0]
    for left, join, right, text in zip(product.factors, product.joins, product.factors[1:], texts[1:], strict=False):
        needs_space = _runs_on(left) or _is_word(right) or isinstance(right, boxes.Call | boxes.Operator | boxes.Grid)
        line += (_JOINS[join] or " " * needs_space) + text
    return line


def _is_word(box: Box) -> bool:
    return _is_word(box.body) if isinstance(box, boxes.Power) else isinstance(box, boxes.Name) and is_word(box.name)


def _runs_on(box: Box) -> bool:
    """Whether a letter straight after it would be read as part of it."""
    return _is_word(box) or bool(re.search(r"[_√^][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]+$|10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+$", spell(box)))


def _closed(box: Box) -> str:
    """In brackets unless it is a single thing."""
    is_single = (
        isinstance(box, boxes.Brackets | boxes.Bars | boxes.Radical | boxes.Power | boxes.Name)
        or (isinstance(box, boxes.Number) and not box.exponent)
        or (isinstance(box, boxes.Form) and not box.slots)
    )
    return spell(box) if is_single else f"({spell(box)})"


def _fraction(fraction: boxes.Fraction) -> str:
    above = fraction.numerator
    is_open = isinstance(above, boxes.Sum | boxes.Fraction | boxes.Quantity | boxes.Operator)
    ends_in_call = isinstance(above.parts[-1] if isinstance(above, boxes.Product) else above, boxes.Call)
    return f"{f'({spell(above)})' if is_open or ends_in_call else spell(above)}/{_closed(fraction.denominator)}"


def _radical(root: boxes.Radical) -> str:
    return f"√({spell(root.body)})" if isinstance(root.body, boxes.Power) else f"√{_closed(root.body)}"


def _call(call: boxes.Call) -> str:
    power = _raised(spell(call.exponent)) if call.exponent else ""
    return f"{call.function}{power}{'' if isinstance(call.body, boxes.Brackets) else ' '}{spell(call.body)}"


def _quantity(quantity: boxes.Quantity) -> str:
    def part(word: re.Match[str]) -> str:
        if word["name"]:
            return _DEGREES.get(word["name"], word["name"])
        return _raised(word["power"].strip("()")) if word["power"] else " "

    return f"{spell(quantity.body)}{'' if quantity.unit == 'deg' else ' '}{UNIT_PART.sub(part, quantity.unit).strip()}"


def case_words(condition: str) -> str:
    return condition if condition == "otherwise" else f"for {condition}"


def _grid(grid: boxes.Grid) -> str:
    if grid.cases:
        return "{" + "; ".join(f"{spell(value)} {case_words(spell(where))}" for value, where in grid.rows) + "}"
    return "[" + "; ".join(", ".join(map(spell, row)) for row in grid.rows) + "]"


_RULES: dict[type, Callable[[Any], str]] = {
    boxes.Number: _number,
    boxes.Name: lambda box: plain_name(box.name),
    boxes.Form: _form,
    boxes.Sum: _sum,
    boxes.Product: _product,
    boxes.Fraction: _fraction,
    boxes.Power: lambda box: spell(box.body) + _raised(spell(box.exponent)),
    boxes.Radical: _radical,
    boxes.Brackets: lambda box: f"({spell(box.body)})",
    boxes.Bars: lambda box: f"|{spell(box.body)}|",
    boxes.Call: _call,
    boxes.Quantity: _quantity,
    boxes.Operator: lambda box: " ".join(spell(part) for part in (box.head, box.body, box.tail) if part),
    boxes.Grid: _grid,
}
