"""Reads an author's prose for every format: expands commands, numbers equations, and places each fault."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from markdown_it.rules_block.table import escapedSplit
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from structdsl.errors import Diagnostic, InputError, Span
from structdsl.model.problem import Prose
from structdsl.render.markdown.syntax import IS_DISPLAYED, REFERENCE, new_parser
from structdsl.render.maths.displays import Row, rows_of, trimmed, written
from structdsl.render.maths.macros import Expanded, Macros
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.translation import to_typst

_parser = cache(new_parser)
_MARKUP = {"image": "![", "fence": ""}
_CLOSE_IT = {
    "<!--": "end the comment with `-->` at the end of a line",
    "\\[": "end the display with `\\]`; for a square bracket, write `[` alone",
}


class Reading:
    """Once resolved, each token of mathematics holds LaTeX that the strict parser has accepted."""

    def __init__(self, prose: Prose, *, hides_comments: bool = False) -> None:
        self._text, self._start = unicodedata.normalize("NFC", prose.markdown), prose.span
        self.tokens = _parser().parse(self._text, {"hides_comments": hides_comments})
        self.faults: list[Diagnostic] = []
        self._lines = [0, *(match.end() for match in re.finditer("\n", self._text))]
        self._place_tokens()

    def leaves(self) -> Iterator[Token]:
        return leaves(self.tokens)

    def span_of(self, token: Token, length: int) -> Span:
        return self._span(token.meta["offset"], length)

    def fault(self, span: Span, message: str, *hints: str) -> None:
        self.faults.append(Diagnostic(span, message, hints))

    def resolve(self, figures: Mapping[str, str] | None = None) -> None:
        """`figures` has the number of each figure that has a label."""
        labels = dict(figures or {})
        if REFERENCE.search(self._text):
            _Formulas(labels).learn_labels([token for token in self.leaves() if token.type in IS_DISPLAYED])
        formulas = _Formulas(labels)
        for token in self.leaves():
            try:
                self._resolve(token, formulas)
            except LatexError as error:
                start = token.meta["offset"] + len(token.markup)
                span = self._span(self._locate(token.content, error.offset, start), error.length)
                self.fault(span, error.message, error.hint)
        self._check_tables()

    def _resolve(self, token: Token, formulas: _Formulas) -> None:
        if token.type in IS_DISPLAYED:
            token.content = formulas.resolved(token)
        elif token.type == "cross_reference":
            token.type, token.content = "text", formulas.number(next(REFERENCE.finditer(token.content)))
        elif token.type == "unclosed":
            hint = _CLOSE_IT.get(token.markup, f"end the display with `{token.markup.replace('begin', 'end')}`")
            self.fault(self.span_of(token, len(token.markup)), f"`{token.markup}` is never closed", hint)
        if token.type == "comment" or (token.type in IS_DISPLAYED and not token.content):
            token.type, token.content = "text", ""

    def _check_tables(self) -> None:
        """Markdown drops the cells of a row beyond those of the header, and says nothing."""
        lines, columns = self._text.split("\n"), 0
        for before, token in zip(self.tokens, self.tokens[1:], strict=False):
            if token.type == "tr_open" and token.map:
                line = lines[token.map[0]]
                cells = len(escapedSplit(line.lstrip("> \t").strip().removeprefix("|").rstrip("| \t")))
                if before.type == "thead_open":
                    columns = len(lines[token.map[0] + 1].strip(">| \t").split("|"))
                elif cells > columns:
                    hint = "`|` ends a cell even in mathematics; write `\\lvert x \\rvert` there"
                    span = self._span(self._lines[token.map[0]], len(line))
                    self.fault(span, "this row has more cells than the table has columns", hint)

    def _place_tokens(self) -> None:
        """Markdown records only the first line of each block, so the tokens within one are sought in order."""
        cursor = 0
        for block in self.tokens:
            cursor = max(cursor, self._lines[block.map[0]] if block.map else 0)
            if block.type == "fence" and block.info.strip() == "math":
                block.type, block.markup = "math_block", block.markup + block.info
            for token in leaves([block]):
                if token.type in (*IS_DISPLAYED, "cross_reference", "code_inline", "unclosed"):
                    first_line = token.content.partition("\n")[0].partition("|")[0]
                    cursor = token.meta["offset"] = self._find(token.markup + first_line, cursor)
                    cursor += len(token.markup) + len(first_line)
                elif token.type in _MARKUP:
                    cursor = token.meta["offset"] = self._find(_MARKUP[token.type] or token.markup, cursor)
                    cursor += 1

    def _find(self, text: str, start: int) -> int:
        return max(self._text.find(text, start), start)

    def _locate(self, latex: str, offset: int, start: int) -> int:
        """Where a character of a formula is in the prose. Markdown drops indentation, so this goes line by line."""
        *earlier, last = latex[:offset].split("\n")
        for line in earlier:
            start = self._find(line, start) + len(line)
        return self._find(last + latex[offset : offset + 1], start) + len(last)

    def _span(self, offset: int, length: int) -> Span:
        *earlier, last = self._text[:offset].split("\n")
        line = self._start.line + len(earlier)
        column = len(last) + (1 if earlier else self._start.column)
        return Span(line, column, line, column + length)


class _Formulas:
    """One pass through the mathematics, in order. `labels` gains the tag of each labelled equation."""

    def __init__(self, labels: dict[str, str]) -> None:
        self._labels, self._macros, self._count = labels, Macros(), 0
        self._seen: set[str] = set()
        self._is_learning = False

    def learn_labels(self, tokens: Sequence[Token]) -> None:
        """A reference may come before its label. Faults wait for the second pass."""
        self._is_learning = True
        for token in tokens:
            try:
                self.resolved(token)
            except LatexError:
                self._labels |= dict.fromkeys(re.findall(r"\\label\{([^{}]*)\}", token.content), "?")

    def resolved(self, token: Token) -> str:
        is_displayed = IS_DISPLAYED[token.type]
        formula = self._macros.expand(token.content, has_comments=is_displayed)
        try:
            formula = self._with_references(formula)
            to_typst(formula.latex)
            rows = [self._numbered(row, formula.latex) for row in rows_of(formula.latex)] if is_displayed else []
            _check_without_tags(rows)
        except LatexError as error:
            raise formula.as_written(error) from None
        return trimmed(re.sub(r"\s+", " ", written(rows) if is_displayed else formula.latex))

    def number(self, reference: re.Match[str]) -> str:
        label = reference["label"].strip()
        if label not in self._labels and not self._is_learning:
            known = f"the labels are {', '.join(self._labels)}" if self._labels else "put `\\label{…}` in an equation"
            raise LatexError(reference.start(), len(reference[0]), f"nothing has the label `{label}`", known)
        number = self._labels.get(label, "?").removeprefix("(").removesuffix(")")
        return f"({number})" if reference["command"] == "eqref" else number

    def _with_references(self, formula: Expanded) -> Expanded:
        for match in reversed(list(REFERENCE.finditer(formula.latex))):
            formula = formula.replacing(*match.span(), rf"\text{{{self.number(match)}}}")
        return formula

    def _numbered(self, row: Row, latex: str) -> Row:
        if row.wants_number:
            self._count += 1
            row = replace(row, tag=f"({self._count})")
        for label in row.labels:
            if label in self._seen:
                raise LatexError(latex.rfind(label), len(label), f"`{label}` is a label already", "choose another")
            self._seen.add(label)
            self._labels[label] = row.tag
        return row


def _check_without_tags(rows: Sequence[Row]) -> None:
    try:
        for cell in (cell for row in rows for cell in row.cells):
            to_typst(cell)
    except LatexError as error:
        raise LatexError(0, 1, error.message, "put `\\tag`, `\\label` and `\\nonumber` at the end of a row") from None


def leaves(tokens: Sequence[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from leaves(token.children or [])


def read(prose: Prose, *, has_images: bool = False) -> Reading:
    reading = Reading(prose)
    reading.resolve()
    for token in reading.leaves():
        if token.type == "image" and not has_images:
            hint = "remove it; a `draw` line adds a diagram, and a handout may have images"
            reading.fault(reading.span_of(token, 2), "a report cannot include images", hint)
    reading.faults.sort(key=lambda fault: fault.span)
    return reading


def tokens_of(prose: Prose, *, has_images: bool = False) -> list[Token]:
    """Raises `InputError` if the prose has faults."""
    reading = read(prose, has_images=has_images)
    if reading.faults:
        raise InputError(*reading.faults)
    return reading.tokens


def tree_of(prose: Prose, *, has_images: bool = False) -> SyntaxTreeNode:
    return SyntaxTreeNode(tokens_of(prose, has_images=has_images))


def leads_anywhere(target: str) -> bool:
    """Only a link to the web or to an address leads anywhere from a handout."""
    return bool(re.match("https?://|mailto:", target))


def lone_image(paragraph: SyntaxTreeNode) -> SyntaxTreeNode | None:
    """An image with a paragraph to itself is a figure, and its description is the caption."""
    if paragraph.type != "paragraph":
        return None
    parts = [node for node in paragraph.children[0].children if node.type != "text" or node.content.strip()]
    return parts[0] if [node.type for node in parts] == ["image"] else None
