"""Cuts text into statements, and those into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from structdsl.errors import InputError, Span
from structdsl.syntax import limits
from structdsl.syntax.characters import plain_characters, plain_name
from structdsl.syntax.units import FROM_SUPERSCRIPTS, SUPERSCRIPTS, UNIT_PATTERN, Factors, factors_of
from structdsl.syntax.words import EXAMPLES, SOFT_KEYWORDS, as_keyword


@dataclass(frozen=True)
class Token:
    """`text` is as typed. `value` is what it means: a name in Latin letters, a number without its unit, a string's
    contents, a sign in ASCII."""

    kind: str  # a group's name in _TOKEN, or `measure` or `unit`
    text: str
    value: str
    span: Span
    unit: Factors = ()

    def is_sign(self, *signs: str) -> bool:
        return self.kind == "sign" and self.value in signs

    def touches(self, following: Token) -> bool:
        return (self.span.end_line, self.span.end_column) == (following.span.line, following.span.column)


_SIGNS = {"**": "^", "≤": "<=", "≥": ">=", "→": "->"}
_QUOTED = r""""[^"\n]*"|“(?:[^“”"\n]|“[^“”\n]*”)*”|["“„”][^"”\n]*["”]|„[^“\n]*“|«[^»\n]*»|»[^«\n]*«"""

_TOKEN = re.compile(
    rf"""(?P<space>[ ]+|\#.*)
    |(?P<newline>\n+)
    |(?P<string>"{{3}}[\s\S]*?"{{3}}(?!")|[“”]{{3}}[\s\S]*?[“”]{{3}}|(?!"{{3}})(?:{_QUOTED}))
    |(?P<unclosed>"{{3}}[\s\S]*|["“”„«].*)
    |(?P<word>π|∞|[^\W\d_{SUPERSCRIPTS}π¼-¾⅐-⅞][^\W{SUPERSCRIPTS}π]*'*|[0-9]+'+)
    |(?P<number>(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<superscript>⁻?[{SUPERSCRIPTS[:-1]}]+)
    |(?P<sign>\*\*|<=|>=|->|[-+*/^(),:=<>√≤≥→])
    |(?P<stray>.)""",
    re.VERBOSE,
)
_UNIT = re.compile(rf" *({UNIT_PATTERN})")
_TEN_TO_THE = re.compile(
    rf"10(?:(?:\^|\*\*)(-?[0-9]+|\(-?[0-9]+\))|(⁻?[{SUPERSCRIPTS[:-1]}]+)) *({UNIT_PATTERN})",
)


def statements_in(text: str) -> Iterator[list[Token]]:
    """A line goes on after a comma or inside brackets, unless the next one plainly starts a statement."""
    statement: list[Token] = []
    depth = 0
    for line in _lines(text):
        if statement and (_starts_statement(line) or not (depth > 0 or statement[-1].is_sign(","))):
            yield statement
            statement, depth = [], 0
        statement += line
        depth += sum(token.is_sign("(") - token.is_sign(")") for token in line)
    if statement:
        yield statement


def text_of(tokens: Sequence[Token]) -> str:
    """As typed, with single spaces."""
    gaps = ["", *("" if a.touches(b) else " " for a, b in pairwise(tokens))]
    return "".join(gap + re.sub(r"\s+", " ", token.text) for gap, token in zip(gaps, tokens, strict=False))


def joined(first: Span, last: Span) -> Span:
    return Span(first.line, first.column, last.end_line, last.end_column)


def _starts_statement(line: list[Token]) -> bool:
    word = as_keyword(line[0].value) if line[0].kind == "word" else ""
    if word in SOFT_KEYWORDS:  # `section S` may be an item of the member above
        return word in EXAMPLES and any(token.kind == "string" or token.is_sign(":") for token in line)
    return word in EXAMPLES and (len(line) == 1 or line[1].kind != "sign")


def _lines(text: str) -> Iterator[list[Token]]:
    plain = plain_characters(text)
    tokens: list[Token] = []
    offset, line, column, count = 0, 1, 1, 0
    while offset < len(plain):
        lists_units = bool(tokens) and tokens[0].value.lower() == "units"
        kind, end, value, unit = _scan(plain, offset, lists_units)
        typed = text[offset:end]
        breaks = typed.count("\n")
        span = Span(line, column, line + breaks, len(typed) - typed.rfind("\n") if breaks else column + len(typed))
        if kind == "newline" and tokens:
            yield tokens
            tokens = []
        elif kind not in ("newline", "space"):
            tokens += _tokens(Token(kind, typed, value, span, unit))
            if (count := count + 1) > limits.TOKENS:
                message = f"the file is too large: it has more than {limits.TOKENS} words, numbers and signs"
                raise InputError.at(span, message, "divide it into several files")
        offset, line, column = end, span.end_line, span.end_column
    if tokens:
        yield tokens


def _scan(plain: str, offset: int, lists_units: bool) -> tuple[str, int, str, Factors]:
    """The kind, end, value and unit of the token that starts at `offset`."""
    if lists_units and plain[offset] != " " and (unit := _UNIT.match(plain, offset)):
        return "unit", unit.end(), unit[1], factors_of(unit[1])
    if ten := _TEN_TO_THE.match(plain, offset):
        power = (ten[1] or ten[2]).strip("()").translate(FROM_SUPERSCRIPTS)
        return "measure", ten.end(), f"1e{power}", factors_of(ten[3])
    match = _TOKEN.match(plain, offset)
    assert match and match.lastgroup  # `stray` matches whatever else does not
    if match.lastgroup == "number" and (unit := _UNIT.match(plain, match.end())):
        return "measure", unit.end(), match[0], factors_of(unit[1])
    return match.lastgroup, match.end(), match[0], ()


def _tokens(raw: Token) -> list[Token]:
    if raw.kind == "superscript":
        power = raw.value.translate(FROM_SUPERSCRIPTS)
        start = Span(raw.span.line, raw.span.column, raw.span.line, raw.span.column)
        signs = [Token("sign", "", sign, start) for sign in ("^-" if power[0] == "-" else "^")]
        return [*signs, Token("number", raw.text, power.lstrip("-"), raw.span)]
    value = raw.value
    if raw.kind == "word":
        value = plain_name(value)
    elif raw.kind == "string":
        quotes = 3 if len(value) >= 6 and set(value[:3]) <= set('"“”') else 1
        value = raw.text[quotes:-quotes]
    elif raw.kind == "sign":
        value = _SIGNS.get(value, value)
    return [Token(raw.kind, raw.text, value, raw.span, raw.unit)]
