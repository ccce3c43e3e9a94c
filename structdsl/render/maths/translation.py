"""LaTeX mathematics to Typst mathematics.

Only our own tables supply Typst code. Whatever comes from the formula goes in character by character, escaped.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from lark import Token

from structdsl.render.maths import vocabulary as known
from structdsl.render.maths.parser import (
    LatexError,
    Node,
    braced,
    fraction_bar,
    is_starred,
    parse,
    ruled_rows,
    text_parts,
)
from structdsl.render.maths.vocabulary import NOTHING, escaped

_RIGIDITIES = {"EI", "EA", "GJ", "GA"}
_CLOSE_UP = "gap(#(-0.09em))"  # takes back the italic correction, so that a rigidity reads as one symbol


@lru_cache(maxsize=4096)
def to_typst(latex: str) -> str:
    """Raises `LatexError` at anything that we cannot set faithfully."""
    rows = _cells(parse(latex))
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else _aligned(rows)


def _code(node: Any) -> str:
    return _RULES[node.data](*node.children)


def _fill(template: str, *arguments: str) -> str:
    first, *rest = template.split("@")
    return first + "".join(argument + after for argument, after in zip(arguments, rest, strict=True))


def _within(token: Token, start: int, latex: str) -> str:
    """Translates LaTeX that sits inside one token."""
    try:
        return to_typst(latex)
    except LatexError as error:
        error.offset += (token.start_pos or 0) + start
        raise


def _character(node: Any) -> str:
    """The one character that a node prints, or nothing if it is more than that."""
    while node.data in ("term", "maths", "group"):
        inner = [child for child in node.children if not isinstance(child, Token)]
        if len(inner) != 1:
            return ""
        node = inner[0]
    return _spelt(node.children[0]) if node.data == "symbol" else ""


def _spelt(latex: str) -> str:
    return known.CHARACTERS.get(latex[1:], "") if latex.startswith("\\") else str(latex)


def _maths(*terms: Any) -> str:
    if (bar := fraction_bar(terms)) is not None:
        return f"frac({_maths(*terms[:bar])},{_maths(*terms[bar + 1 :])})"
    parts = []
    for index, term in enumerate(terms):
        nucleus = term.children[0]
        if nucleus.data == "switch":
            command = nucleus.children[0]
            template = _tint(command) if command.type == "COLOUR" else known.SWITCHES[command[1:]]
            parts.append(_fill(template, _maths(*terms[index + 1 :])))
            break
        if index and _character(terms[index - 1]) + _character(nucleus) in _RIGIDITIES:
            parts.append(_CLOSE_UP)
        ends_with_colon = index == len(terms) - 1 and _character(term) == ":"
        parts.append(known.SYMBOLS["colon"] if ends_with_colon else _code(term))
    return "".join(parts) or NOTHING


def _applied(command: Token, *arguments: Node) -> str:
    templates = known.UNARY if command.type == "UNARY" else known.BINARY
    return _fill(templates[command[1:]], *map(_code, arguments))


def _stray_switch(command: Token) -> str:
    raise LatexError.at(command, f"`{command}` cannot be an argument", "put it in braces with what it acts on")


def _bare(*scripts: Node) -> str:
    return _attach(NOTHING, scripts)


def _term(nucleus: Node, *scripts: Node) -> str:
    return _attach(_code(nucleus), scripts)


def _attach(base: str, scripts: Sequence[Any]) -> str:
    primes = 0
    places: dict[str, str] = {}
    for mark, *argument in (script.children for script in scripts):
        if mark.type == "PRIME":
            primes += 1
        elif mark.type == "LIMITS":
            base = f"limits({base})" if mark == r"\limits" else f"scripts({base})"
        elif mark in places:
            raise LatexError.at(mark, f"a second `{mark}` on one symbol", f"use braces: `x{mark}{{ab}}`")
        else:
            places[mark] = _code(argument[0])
    above, below = (f"primes(#{primes})" if primes else "") + places.get("^", ""), places.get("_", "")
    if above == known.SYMBOLS["circ"] and not below:
        return base + escaped("°")
    corners = (f",t:{above}" if above else "") + (f",b:{below}" if below else "")
    return f"attach({base}{corners})" if corners else base


def _symbol(token: Token) -> str:
    return known.SYMBOLS[token[1:]] if token.type == "SYMBOL" else known.TYPED.get(token) or escaped(token)


def _group(_open: Token, maths: Node, _close: Token) -> str:
    """Braces round a lone sign take away its spacing, as in `1{,}5`."""
    character = _character(maths)
    is_sign = character and not character.isalnum() and character not in "∘′∑∫∏"
    return f'class("normal",{_code(maths)})' if is_sign else _code(maths)


def _delimiter(symbol: Any) -> str:
    token = symbol.children[0]
    if _spelt(token) not in known.DELIMITERS:
        raise LatexError.at(token, f"`{token}` is not a bracket", "use one of `( ) [ ] \\{ \\} |`, or `.` for none")
    return _bracket(token)


def _bracket(latex: str) -> str:
    character = _spelt(latex)
    return NOTHING if character == "." else escaped({"<": "⟨", ">": "⟩"}.get(character, character))


def _fenced(_left: Token, opening: Node, maths: Node, _right: Token, closing: Node) -> str:
    return f"lr({_delimiter(opening)}{_code(maths)}{_delimiter(closing)})"


def _sized(command: Token, symbol: Node) -> str:
    if command == r"\middle":
        return f"mid({_delimiter(symbol)})"
    size, kind = known.SIZES[command[1:]]
    return f'class("{kind}",lr({_delimiter(symbol)},size:#{size}em))'


def _root(command: Token, radicand: Node) -> str:
    start = command.index("[") + 1
    return f"root({_within(command, start, command[start:-1])},{_code(radicand)})"


def _text(token: Token) -> str:
    start = token.index("{") + 1
    style = known.TEXT_STYLES.get(token[1 : start - 1].strip(), "upright(@)")
    parts = (
        f'class("normal",{_within(token, offset, part)})' if is_formula else _fill(style, _string(part))
        for offset, part, is_formula in text_parts(token)
    )
    return "".join(parts) or NOTHING


def _string(words: str) -> str:
    return '#"' + escaped(words.replace(" ", "\N{NO-BREAK SPACE}")) + '"'


def _tag(token: Token) -> str:
    """Only where a formula is set as a whole: a display takes its tags out, and puts them at the margin."""
    if token.type == "LABEL":
        return NOTHING
    return "gap(#2em)" + (_text(token) if is_starred(token) else f"{escaped('(')}{_text(token)}{escaped(')')}")


def _coloured(command: Token, body: Node) -> str:
    return _fill(_tint(command), _code(body))


def _tint(command: Token) -> str:
    return f'tinted(#"{known.COLOURS[braced(command)]}",@)'


def _stray_rule(command: Token) -> str:
    raise LatexError.at(command, f"`{command}` is out of place", "it belongs at the start of a row of an `array`")


def _stack(_command: Token, _open: Token, rows: Node, _close: Token) -> str:
    lines = ("".join(row) for row in _cells(rows))
    return f"mat(delim:#none,row-gap:#0.1em,{';'.join(lines)};)"


def _space(token: Token) -> str:
    length = "".join(braced(token).split())
    size, unit = float(length[:-2]), length[-2:]
    return f"gap(#({size * 0.43:.3f}em))" if unit == "ex" else f"gap(#({size:.3f}{unit}))"


def _cells(rows: Any) -> list[list[str]]:
    cells = [[_code(cell) for cell in row.children] for row in rows.children]
    return cells[:-1] if len(cells) > 1 and cells[-1] == [NOTHING] else cells


def _aligned(rows: list[list[str]]) -> str:
    """Columns come in pairs, set right and left, with a wide gap between pairs."""
    lines = (
        "".join(
            ("" if index == 0 else "&" if index % 2 else "&gap(#2em)") + f"display({cell})"
            for index, cell in enumerate(row)
        )
        for row in rows
    )
    return f"mat(delim:#none,row-gap:#0.5em,{';'.join(lines)};)"


def _environment(begin: Token, rows: Node, end: Token) -> str:
    name = braced(begin)
    if braced(end) != name:
        raise LatexError.at(end, f"`{end}` does not match `\\begin{{{name}}}`", f"write `\\end{{{name}}}`")
    if name in known.ALIGNMENTS:
        return _aligned(_cells(rows))
    terms, ruled = ruled_rows(rows)
    cells = [[_maths(*cell) for cell in row] for row in terms]
    count = max(map(len, cells))
    columns = "l" * count if name.endswith("cases") else "".join(re.findall(r"\{([lcr| ]+)\}$", begin)).replace(" ", "")
    sides = columns.replace("|", "").ljust(count, "c")
    rules = {len(columns[:index].replace("|", "")) for index, letter in enumerate(columns) if letter == "|"}
    opening, closing = map(_bracket, known.MATRICES[name])
    grid = _ruled(cells, sides[:count], ruled, rules) if ruled or rules else _matrix(cells, sides)
    return f"lr({opening}gap(#0.15em){grid}gap(#0.15em){closing})"


def _matrix(cells: list[list[str]], sides: str) -> str:
    placed = {"l": "&display(@)", "c": "display(@)", "r": "display(@)&"}
    rows = (",".join(_fill(placed[side], cell) for side, cell in zip(sides, row, strict=False)) for row in cells)
    body = ";".join(rows)
    return f"mat(delim:#none,row-gap:#{0.55 if 'frac(' in body else 0.25}em,column-gap:#1em,{body};)"


def _ruled(cells: list[list[str]], sides: str, across: set[int], down: set[int]) -> str:
    """Typst's matrices cannot have rules round the outside, so this is a table."""
    names = ({"l": "left", "c": "center", "r": "right"}[side] for side in sides)
    lists = (names, sorted(across), sorted({min(rule, len(sides)) for rule in down}))
    arrays = ",".join(f"#({''.join(f'{each},' for each in items)})" for items in lists)
    body = ",".join(f"display({cell})" for row in cells for cell in [*row, *[NOTHING] * (len(sides) - len(row))])
    return f"ruled({arrays},{body})"


_RULES: dict[str, Callable[..., str]] = {
    "maths": _maths,
    "bare": _bare,
    "term": _term,
    "symbol": _symbol,
    "group": _group,
    "unary": _applied,
    "binary": _applied,
    "root": _root,
    "fenced": _fenced,
    "sized": _sized,
    "text": _text,
    "space": _space,
    "switch": _stray_switch,
    "environment": _environment,
    "coloured": _coloured,
    "tag": _tag,
    "rule": _stray_rule,
    "stack": _stack,
}
