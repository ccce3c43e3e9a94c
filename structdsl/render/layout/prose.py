"""The author's Markdown. Raw HTML stays text, and nothing is ever fetched."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from structdsl.errors import Diagnostic, InputError, Span
from structdsl.model.problem import Prose
from structdsl.render.layout.lines import Line, flow
from structdsl.render.layout.setter import Setter, tied
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.splitting import fitted
from structdsl.render.maths.translation import to_typst
from structdsl.render.page import LINE_WIDTH
from structdsl.render.templating import fill

_INDENT = 18.0  # of a list or a quotation, as in the style sheet
_CELL_PADDING = 12.0
_NARROWEST = 24.0
_NESTING = ("bullet_list", "ordered_list", "blockquote")
_IS_DISPLAYED = {"math_inline": False, "math_inline_double": True, "math_block": True}


def prose_faults(prose: Prose) -> list[Diagnostic]:
    """Everything in the prose that cannot be printed, each at its place in the source."""
    faults = []
    cursor = 0
    for token, line in _leaves(_markdown().parse(prose.markdown)):
        cursor = max(cursor, sum(len(text) + 1 for text in prose.markdown.split("\n")[:line]))
        if token.type == "image":
            cursor = _find(prose, "![", cursor) + 2
            hint = "remove it; a `draw` line adds a diagram"
            faults.append(Diagnostic(_span(prose, cursor - 2, 2), "a report cannot include images", (hint,)))
        elif token.type in _IS_DISPLAYED:
            cursor = _find(prose, token.markup, cursor) + len(token.markup)
            faults += _formula_faults(prose, token.content, cursor)
            cursor = _locate(prose, token.content, len(token.content), cursor) + len(token.markup)
    return faults


def prose_formulas(prose: Prose) -> list[tuple[str, bool]]:
    """Each formula's LaTeX, and whether it is displayed. Raises `InputError` if the prose has faults."""
    if faults := prose_faults(prose):
        raise InputError(*faults)
    tokens = (token for token, _ in _leaves(_markdown().parse(prose.markdown)))
    return [(token.content.strip(), _IS_DISPLAYED[token.type]) for token in tokens if token.type in _IS_DISPLAYED]


def prose_html(setter: Setter, prose: Prose, *, is_note: bool = False) -> Markup:
    tokens = _markdown().parse(unicodedata.normalize("NFC", prose.markdown))
    depth, columns = 0, 0
    for index, token in enumerate(tokens):
        if token.type.startswith(_NESTING):
            depth += token.nesting
        elif token.type.startswith("table"):
            columns = _column_count(tokens[index:]) if token.nesting == 1 else 0
        elif token.type.startswith("heading"):
            token.tag = "h5"
        elif token.type == "paragraph_open" and tokens[index + 1].content.endswith(":"):
            token.attrSet("class", "leading")
        width = LINE_WIDTH - depth * _INDENT
        for leaf in token.children or [token]:
            leaf.meta["width"] = max(_NARROWEST, width / columns - _CELL_PADDING if columns else width)
    html = _markdown().renderer.render(tokens, _markdown().options, {"setter": setter})
    return fill("blocks/note.html" if is_note else "blocks/prose.html", content=tied(html))


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False, "typographer": True})
    # An indented paragraph of a long string is not meant as code.
    markdown.enable(["table", "smartquotes"]).disable("code")
    markdown.use(dollarmath_plugin, allow_labels=False, double_inline=True)
    for kind in _IS_DISPLAYED:
        markdown.add_render_rule(kind, _render_maths)
    markdown.add_render_rule("link_open", _render_link)
    return markdown


def _render_maths(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    token, setter = tokens[index], env["setter"]
    latex, width = token.content.strip(), token.meta["width"]
    if not _IS_DISPLAYED[token.type]:
        return str(setter.inline_latex(latex, width))
    lines = [Line(0.0)]
    flow(lines, fitted(setter.typesetter, [latex], width, display=True), 0.0, width)
    return str(fill("blocks/display.html", lines=[line.svg(width) for line in lines]))


def _render_link(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, _env: Any) -> str:
    """Only a link to the web or to an address leads anywhere from a handout."""
    target = str(tokens[index].attrGet("href"))
    return str(Markup('<a href="{}">').format(target)) if re.match("https?://|mailto:", target) else "<a>"


def _column_count(table: Sequence[Token]) -> int:
    kinds = [token.type for token in table]
    return kinds[: kinds.index("tr_close")].count("th_open")


def _leaves(tokens: Sequence[Token]) -> Iterator[tuple[Token, int]]:
    """Each token, with the line on which its block starts."""
    for token in tokens:
        for leaf in token.children or [token]:
            yield leaf, token.map[0] if token.map else 0


def _formula_faults(prose: Prose, latex: str, start: int) -> list[Diagnostic]:
    try:
        to_typst(latex)
    except LatexError as error:
        span = _span(prose, _locate(prose, latex, error.offset, start), error.length)
        return [Diagnostic(span, error.message, (error.hint,))]
    return []


def _find(prose: Prose, text: str, start: int) -> int:
    return max(prose.markdown.find(text, start), start)


def _locate(prose: Prose, latex: str, offset: int, start: int) -> int:
    """Where a character of a formula is in the prose. Markdown drops indentation, so this goes line by line."""
    *earlier, last = latex[:offset].split("\n")
    for line in earlier:
        start = _find(prose, line, start) + len(line)
    return _find(prose, last + latex[offset : offset + 1], start) + len(last)


def _span(prose: Prose, offset: int, length: int) -> Span:
    *earlier, last = prose.markdown[:offset].split("\n")
    line = prose.span.line + len(earlier)
    column = len(last) + (1 if earlier else prose.span.column)
    return Span(line, column, line, column + length)
