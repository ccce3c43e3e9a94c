"""Boxes as LaTeX that needs nothing beyond amsmath."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from structdsl.render.printer import boxes
from structdsl.render.printer.boxes import Box, Join
from structdsl.render.printer.names import UNIT_PART, is_word, latex_name

_OPERATORS = re.compile(r"(arc)?(sin|cos|tan)|sinh|cosh|tanh|coth|sec|csc|cot|ln|min|max")
_JOINS = {Join.TOUCH: "", Join.DOT: r"\cdot ", Join.CROSS: r"\times "}
_DEGREES = {"deg": r"{}^{\circ}", "degC": r"{}^{\circ}\mathrm{C}", "%": r"\%"}


def spell(box: Box) -> str:
    return _RULES[type(box)](box)


def signs(total: boxes.Sum) -> list[str]:
    """What stands before each term."""
    (first, _), *rest = total.terms
    return ["-" if first else "", *("- " if negative else "+ " for negative, _ in rest)]


def joins(product: boxes.Product) -> list[str]:
    """What stands before each factor."""
    marks = [""]
    for left, join, right in zip(product.factors, product.joins, product.factors[1:], strict=False):
        needs_space = any(isinstance(box, boxes.Name) and is_word(box.name) for box in (left, right))
        marks.append(_JOINS[join] or (r"\, " if needs_space else ""))
    return marks


def exponent(box: Box) -> str:
    """A fraction in an exponent is written on one line."""
    negative, size = boxes.unsigned(box)
    if isinstance(size, boxes.Fraction) and all(isinstance(part, boxes.Number) for part in size.parts):
        return f"^{{{'-' * negative}{spell(size.numerator)}/{spell(size.denominator)}}}"
    return f"^{{{spell(box)}}}"


def unit(text: str) -> str:
    """With the space that goes before it."""

    def upright(word: re.Match[str]) -> str:
        if word["name"]:
            return _DEGREES.get(word["name"], f"\\mathrm{{{word['name']}}}")
        return f"^{{{word['power'].strip('()')}}}" if word["power"] else r"\,"

    spelt = UNIT_PART.sub(upright, text)
    return spelt if text == "deg" or text.startswith("1/") else rf"\,{spelt}"


def _marked(marks: list[str], box: Box) -> str:
    return " ".join(mark + spell(part) for mark, part in zip(marks, box.parts, strict=True))


def _number(number: boxes.Number) -> str:
    return rf"{number.digits} \times 10^{{{number.exponent}}}" if number.exponent else number.digits


def _fenced(body: Box, left: str, right: str) -> str:
    return rf"\left{left} {spell(body)} \right{right}" if boxes.is_tall(body) else f"{left}{spell(body)}{right}"


def _brackets(brackets: boxes.Brackets) -> str:
    is_outer = any(isinstance(part, boxes.Brackets) for part in boxes.walk(brackets.body))
    return _fenced(brackets.body, *("[]" if is_outer else "()"))


def _call(call: boxes.Call) -> str:
    name = call.function
    head = f"\\{name}" if _OPERATORS.fullmatch(name) else latex_name(name).replace("mathit", "operatorname")
    return f"{head}{exponent(call.exponent) if call.exponent else ''} {spell(call.body)}"


def _operator(operator: boxes.Operator) -> str:
    tail = rf" \, {spell(operator.tail)}" if operator.tail else ""
    return f"{spell(operator.head)} {spell(operator.body)}{tail}"


def _grid(grid: boxes.Grid) -> str:
    kind = "cases" if grid.cases else "bmatrix"
    rows = r" \\ ".join(" & ".join(map(spell, row)) for row in grid.rows)
    return rf"\begin{{{kind}}} {rows} \end{{{kind}}}"


def _form(form: boxes.Form) -> str:
    # A command must not run into the letter that is put after it.
    template = re.sub(r"(\\[A-Za-z]+)@", r"\1 @", form.latex)
    return boxes.filled(re.sub(r"@(?=[A-Za-z])", "@ ", template), map(spell, form.slots))


_RULES: dict[type, Callable[[Any], str]] = {
    boxes.Number: _number,
    boxes.Name: lambda box: latex_name(box.name),
    boxes.Form: _form,
    boxes.Sum: lambda box: _marked(signs(box), box),
    boxes.Product: lambda box: _marked(joins(box), box),
    boxes.Fraction: lambda box: rf"\frac{{{spell(box.numerator)}}}{{{spell(box.denominator)}}}",
    boxes.Power: lambda box: spell(box.body) + exponent(box.exponent),
    boxes.Radical: lambda box: rf"\sqrt{{{spell(box.body)}}}",
    boxes.Brackets: _brackets,
    boxes.Bars: lambda box: rf"\left| {spell(box.body)} \right|",
    boxes.Call: _call,
    boxes.Quantity: lambda box: spell(box.body) + unit(box.unit),
    boxes.Operator: _operator,
    boxes.Grid: _grid,
}
