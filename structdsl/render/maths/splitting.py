"""Splits LaTeX that is too wide into parts that read the same when set one after another."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from structdsl.render.maths.formula import Formula
from structdsl.render.maths.parser import braced, parse, source_of
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.maths.vocabulary import MATRICES, RELATIONS, SWITCHES

_RELATIONS = {"=", "<", ">", r"\quad", r"\qquad", *(f"\\{name}" for name in RELATIONS), *RELATIONS.values()}
_SIGNS = {"+", "-", "−", r"\pm", r"\mp"}
_OPERATORS = _SIGNS | _RELATIONS | {r"\times", r"\cdot"}
_OPENINGS = {"(", "[", r"\{"}


def continuing(latex: str) -> str:
    """A part that follows another: an empty operand before its leading sign keeps that sign's spacing."""
    first = re.match(r"\s*(\\[A-Za-z]+|.)", latex)
    return "{}" + latex if first and first[1] in _OPERATORS else latex


def fitted(typesetter: Typesetter, parts: Sequence[str], width: float, *, display: bool) -> list[Formula]:
    """Typesets `parts`, splitting each again and again until it is no wider than `width` or cannot be split."""
    formulas = []
    for formula in typesetter.many(parts, display=display):
        smaller = split(formula.latex) if formula.width > width else []
        if smaller:
            formulas += fitted(typesetter, smaller, width, display=display)
        else:
            formulas.append(formula)
    return formulas


def split(latex: str, *, gently: bool = False) -> list[str]:
    """The mildest split there is, or nothing. A gentle one is only at a relation or a sign."""
    rows: Any = parse(latex)
    if len(rows.children) > 1 or len(rows.children[0].children) > 1:
        return [] if gently else _unaligned(latex, rows)
    nodes = rows.children[0].children[0].children
    lead = "{}" if nodes and source_of(latex, nodes[0]) == "{}" else ""
    nodes = nodes[1:] if lead else nodes
    terms = [source_of(latex, node) for node in nodes]
    if not terms:
        return []
    if r"\over" in terms:
        return []
    if terms[0][1:] in SWITCHES or terms[0].startswith(r"\color"):
        return [f"{terms[0]} {part}" for part in split(" ".join(terms[1:]), gently=gently)]
    parts = _cut(terms, lambda before, term: term in _RELATIONS and before not in _RELATIONS)
    parts = parts or _cut(terms, lambda before, term: term in _SIGNS and before not in _OPERATORS | _OPENINGS)
    if not parts and not gently:
        parts = _cut(terms, lambda before, term: before not in _OPERATORS and not (before + term).isalnum())
        parts = parts or _halved(terms) or _opened(latex, nodes[-1], " ".join(terms[:-1]))
    return [lead + parts[0], *map(continuing, parts[1:])] if parts else []


def _cut(terms: list[str], cuts_between: Callable[[str, str], bool]) -> list[str]:
    parts = [terms[0]]
    for before, term in pairwise(terms):
        if cuts_between(before, term):
            parts.append(term)
        else:
            parts[-1] += " " + term
    return parts if len(parts) > 1 else []


def _halved(terms: list[str]) -> list[str]:
    """A run of digits or letters."""
    middle = len(terms) // 2
    return (
        [" ".join(terms[:middle]), " ".join(terms[middle:])]
        if terms[middle] not in _OPERATORS and len(terms) > 2
        else []
    )


def _opened(latex: str, term: Any, sign: str) -> list[str]:
    """One term with its inside brought to the top level, between plain brackets."""
    if term.data != "term":
        return []
    nucleus = term.children[0]
    scripts = latex[nucleus.meta.end_pos : term.meta.end_pos]
    parts = _inside(latex, nucleus)
    if not parts:
        return []
    if scripts and nucleus.data not in ("fenced", "environment"):
        parts = [r"\bigl(", *parts, r"\bigr)"]
    parts[0] = f"{sign} {parts[0]}"
    parts[-1] += scripts
    return parts


def _inside(latex: str, nucleus: Any) -> list[str]:
    command = str(nucleus.children[0])
    subtrees = [child for child in nucleus.children if hasattr(child, "data")]
    inner = [source_of(latex, child.children[1] if child.data == "group" else child) for child in subtrees]
    match nucleus.data:
        case "group":
            return inner
        case "fenced":
            return [rf"\bigl{inner[0]}", inner[1], rf"\bigr{inner[2]}"]
        case "binary" if command.endswith("frac"):
            return [r"\bigl[", inner[0], r"\bigr] \big/ \bigl[", inner[1], r"\bigr]"]
        case "unary" if command == r"\sqrt":
            return [r"\bigl(", inner[0], r"\bigr)^{1/2}"]
        case "unary" if command == r"\boxed":
            return inner
        case "unary" if command.startswith(r"\math"):
            return [f"{command}{{{part}}}" for part in split(inner[0])]
        case "text" if "$" not in command and command.count("{") == 1:
            name, words = command[:-1].split("{")
            parts = re.findall(r"\s*\S+\s*", words)
            return [f"{name}{{{part}}}" for part in parts] if len(parts) > 1 else []
        case "environment":
            brackets = MATRICES.get(braced(nucleus.children[0]))
            rows = nucleus.children[1]
            return _by_columns(latex, rows, *brackets) if brackets else _unaligned(latex, rows)
    return []


def _grid(latex: str, rows: Any) -> list[list[str]]:
    return [[source_of(latex, cell).replace(r"\hline", "") for cell in row.children] for row in rows.children]


def _unaligned(latex: str, rows: Any) -> list[str]:
    return [" ".join(row) + r" \qquad" for row in _grid(latex, rows)]


def _by_columns(latex: str, rows: Any, opening: str, closing: str) -> list[str]:
    """The two halves of a matrix, each with dots on its open side."""
    grid = _grid(latex, rows)
    longest = max(grid, key=len)
    columns = [index for index, cell in enumerate(longest) if cell != r"\cdots"]
    if len(columns) < 2:
        return []
    middle = columns[(len(columns) + 1) // 2]
    first = r" \\ ".join(" & ".join([*row[:middle], r"\cdots"]) for row in grid)
    second = r" \\ ".join(" & ".join([r"\cdots", *row[middle:]]) for row in grid)
    return [
        rf"\left{opening}\begin{{matrix}}{first}\end{{matrix}}\right.",
        rf"\left.\begin{{matrix}}{second}\end{{matrix}}\right{closing}",
    ]
