"""Refuses text that has two readings, and offers a spelling for each."""

from __future__ import annotations

import re
from collections.abc import Sequence

from structdsl.errors import InputError
from structdsl.syntax.tokens import Token, joined, text_of
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import SUPERSCRIPTS, spelt
from structdsl.syntax.words import as_keyword

DECIMAL_HINT = "decimals are written with a point (`2.5`), never a decimal comma"

_LISTS_NODES = ("support", "member", "bar", "hinge", "spring", "settle", "heat", "misfit", "foundation")
_LETTER_FOR_TIMES = re.compile(rf"[\d.]+ ?([xXх]) ?10 ?(?:\^|\*\*|[{SUPERSCRIPTS}])")
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:(?:['’]\d{3})+|(?:\.\d{3}){2,})")


def refuse_decimal_commas(tokens: Sequence[Token]) -> None:
    """`(2,5)` is a point. A comma between digits is suspect outside brackets, beside commas that have a space,
    beside semicolons, or in `(2,5 m)`, where only the second number would have a unit."""
    keywords = [as_keyword(token.value) for token in tokens[:5]]
    in_node_list = keywords[0] in _LISTS_NODES or (keywords[0] == "load" and "from" not in keywords)
    has_semicolons = any(token.text == ";" for token in tokens)
    groups: list[list[int]] = []
    for index, token in enumerate(tokens):
        in_node_list &= not token.is_sign(":") and not (token.value in ("at", "from") and index > 1)
        if token.is_sign("("):
            groups.append([])
        elif token.is_sign(")") and groups:
            commas = groups.pop()
            is_spaced = not all(tokens[comma].touches(tokens[comma + 1]) for comma in commas)
            for comma in commas:
                lacks_unit = tokens[comma + 1].kind == "measure" and tokens[comma - 1].text != "0"
                if is_spaced or has_semicolons or (lacks_unit and tokens[comma - 2].is_sign("(", ",")):
                    refuse_decimal_comma(tokens, comma)
        elif token.is_sign(",") and groups:
            groups[-1].append(index)
        elif not in_node_list:
            refuse_decimal_comma(tokens, index)


def refuse_decimal_comma(tokens: Sequence[Token], index: int) -> None:
    if not 0 < index < len(tokens) - 1 or not tokens[index].is_sign(","):
        return
    before, comma, after = tokens[index - 1 : index + 2]
    digits = before.kind == "number" and after.kind in ("number", "measure")
    digits &= bool(re.fullmatch(r"\d+|[1-9]\d{0,2}\.\d{3}", before.text))
    if digits and before.touches(comma) and comma.touches(after):
        hints = [f"write a decimal point: `{before.text.replace('.', '')}.{after.text}`"] * ("." not in after.value)
        if re.match(r"\d{3}(?!\d)", after.text) and "." not in before.text:
            hints.append(f"or, for thousands, leave the comma out: `{before.text}{after.text}`")
        hints.append("if these are two values, put a space after the comma")
        message = f"`{before.text},{after.text}` seems to have a decimal comma"
        raise InputError.at(joined(before.span, after.span), message, *hints)


def refuse_odd_numbers(tokens: Sequence[Token]) -> None:
    """`2.1 x 10^5` would be a product with the distance `x`, and `1'000` one with a node."""
    for index, token in enumerate(tokens[:-1]):
        if token.kind != "number" and not token.value.endswith("'"):
            continue
        text = text_of(tokens[index : index + 5])
        span = joined(token.span, tokens[index + 1].span)
        if match := _LETTER_FOR_TIMES.match(text):
            message = f"the letter `{match[1]}` is a symbol, not a multiplication sign"
            raise InputError.at(span, message, f"write `{token.text}*10^…`, or a number such as `2.1e5`")
        if match := _GROUPED_DIGITS.match(text):
            hint = f"write `{re.sub(r'[^0-9]', '', match[0])}`"
            raise InputError.at(span, "a number cannot have marks between its thousands", hint)


def refuse_two_readings(statement: Syntax) -> None:
    for phrase in statement.all(*_CHECKS):
        _CHECKS[phrase.kind](phrase)


def _beside(phrase: Syntax) -> None:
    left, right = phrase
    number = right[0] if right.kind == "raise_to" else right
    if number.kind == "number" or (number.kind == "measure" and _last(left).kind in ("number", "measure")):
        last = _last(left)
        hints = [f"to multiply, write `{last.text}*{right.text}`"]
        if last.kind == "number" and re.match(r"\d{3}(?!\d)", right.text):
            hints.insert(0, f"for one number, leave out the space: `{last.text}{right.text}`")
        message = f"there is no sign between `{last.text}` and the number `{right.text}`"
        raise InputError.at(joined(last.span, right.span), message, *hints)
    first = right
    while left.kind == "beside":
        left, first = left
    if left.kind == "divide":
        above, below = left
        rest = phrase.text[len(left.text) :]
        raise InputError.at(
            joined(below.span, phrase.span),
            f"it is not clear whether `{first.text}` is above or below the line",
            f"to divide by it, write `{above.text}/({below.text}{rest})`",
            f"to multiply by it, write `({left.text}) {rest.strip()}`",
        )


def _last(phrase: Syntax) -> Syntax:
    while phrase.kind in ("beside", "multiply", "divide", "negate", "raise_to"):
        phrase = phrase[-1]
    return phrase


def _divide(phrase: Syntax) -> None:
    above, below = phrase
    measure = _last(below)
    has_dimension = any(part.unit or part.value == "x" for part in above.all("measure", "symbol_use"))
    if measure.kind == "measure" and below.kind != "raise_to" and not has_dimension:
        raise InputError.at(
            phrase.span,
            f"it is not clear whether the unit `{spelt(measure.unit)}` is above or below the line",
            f"for above, write a decimal, or `({above.text}/{measure.value}) * 1 {spelt(measure.unit)}`",
            f"for below, write `{above.text}/({below.text})`",
        )


def _raise_to(phrase: Syntax) -> None:
    base, exponent = phrase
    if base.kind == "measure":
        message = "it is not clear whether the power applies to the number or only to its unit"
        raise InputError.at(phrase.span, message, f"for both, write `({base.text})^{exponent.text}`")
    measure = _last(exponent)
    if measure.kind == "measure":
        unit = spelt(measure.unit)
        power = f"{base.text}^{'-' * (exponent.kind == 'negate')}{measure.value}"
        message = f"the unit `{unit}` follows an exponent"
        hints = f"for the unit, write `{power} * 1 {unit}`", f"for a symbol, write `{power}*{unit}`"
        raise InputError.at(phrase.span, message, *hints)


_CHECKS = {"beside": _beside, "divide": _divide, "raise_to": _raise_to}
