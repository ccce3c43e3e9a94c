"""The author's Markdown as HTML. Raw HTML stays text, and nothing is ever fetched."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from structdsl.errors import Diagnostic
from structdsl.model.problem import Prose
from structdsl.render.layout.setter import Setter, embedded, tied
from structdsl.render.markdown.reading import leads_anywhere, leaves, lone_image, read, tokens_of
from structdsl.render.markdown.syntax import IS_DISPLAYED, new_parser
from structdsl.render.maths.displays import TAG_ROOM, aligned_formulas, rows_of, within
from structdsl.render.page import LINE_WIDTH
from structdsl.render.templating import fill
from structdsl.working.document import Image

Images = Mapping[str, Image]

_INDENT = 18.0  # of a list or a quotation, as in the style sheet
_CELL_PADDING = 12.0
_NARROWEST = 24.0
_NESTING = ("bullet_list", "ordered_list", "blockquote")
_MEDIA_TYPES = {"png": "image/png", "jpeg": "image/jpeg", "svg": "image/svg+xml"}


def prose_faults(prose: Prose) -> list[Diagnostic]:
    """Everything in the prose that cannot be printed, each at its place in the source."""
    return read(prose).faults


def prose_formulas(prose: Prose, *, images: Images | None = None) -> list[tuple[str, bool]]:
    """Each formula's LaTeX, and whether it is displayed. Raises `InputError` if the prose has faults."""
    tokens = [token for token in leaves(tokens_of(prose, has_images=images is not None)) if token.type in IS_DISPLAYED]
    displays = (row for token in tokens if IS_DISPLAYED[token.type] for row in rows_of(token.content))
    in_line = [(token.content, False) for token in tokens if not IS_DISPLAYED[token.type]]
    return in_line + [(latex, True) for row in displays for latex in (*row.formulas, row.tag_latex)]


def prose_html(
    setter: Setter, prose: Prose, *, is_note: bool = False, images: Images | None = None, width: float = LINE_WIDTH
) -> Markup:
    """Only a handout's own prose has `images`, and only its headings rank with those of a report."""
    tokens = tokens_of(prose, has_images=images is not None)
    depth, columns = 0, 0
    for index, token in enumerate(tokens):
        if token.type.startswith(_NESTING):
            depth += token.nesting
            if "start" in token.attrs:  # WeasyPrint passes over the attribute
                token.attrSet("style", f"counter-reset:list-item {int(token.attrs['start']) - 1}")
        elif token.type.startswith("table"):
            columns = _column_count(tokens[index:]) if token.nesting == 1 else 0
        elif token.type.startswith("heading"):
            token.tag = "h5" if images is None else min(token.tag, "h5")
        elif token.type == "paragraph_open":
            _classify_paragraph(tokens[index : index + 3])
        room = width - depth * _INDENT
        for leaf in leaves([token]):
            leaf.meta["width"] = max(_NARROWEST, room / columns - _CELL_PADDING if columns else room)
    html = _markdown().renderer.render(tokens, _markdown().options, {"setter": setter, "images": images})
    return fill("blocks/note.html" if is_note else "blocks/prose.html", content=tied(html))


def _classify_paragraph(tokens: Sequence[Token]) -> None:
    opening, inline, _ = tokens
    if image := lone_image(SyntaxTreeNode(tokens).children[0]):
        opening.attrSet("class", "illustration")
        image.meta["is_figure"] = True
    elif inline.content.endswith(":"):
        opening.attrSet("class", "leading")


@cache
def _markdown() -> MarkdownIt:
    markdown = new_parser()
    for kind in IS_DISPLAYED:
        markdown.add_render_rule(kind, _render_maths)
    markdown.add_render_rule("link_open", _render_link)
    markdown.add_render_rule("image", _render_image)
    return markdown


def _render_maths(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    token, setter = tokens[index], env["setter"]
    width = token.meta["width"]
    if not IS_DISPLAYED[token.type]:
        return str(setter.inline_latex(token.content, width))
    rows = within(setter.typesetter, rows_of(token.content), width)
    formulas = aligned_formulas(setter.typesetter, rows)
    tags = setter.typesetter.many([row.tag_latex for row in rows], display=True)
    is_tagged = any(row.tag for row in rows)
    right = max(TAG_ROOM, *(tag.width for tag in tags)) * is_tagged
    left = max(0.0, min(right, width - right - max(formula.width for formula in formulas)))
    lines = [
        (embedded(formula, max(_NARROWEST, width - right)), embedded(tag, width) if tag.marks else "")
        for formula, tag in zip(formulas, tags, strict=True)
    ]
    return str(fill("blocks/display.html", lines=lines, is_tagged=is_tagged, left=left, right=right))


def _render_link(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, _env: Any) -> str:
    target = str(tokens[index].attrGet("href"))
    return str(Markup('<a href="{}">').format(target)) if leads_anywhere(target) else "<a>"


def _render_image(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token = tokens[index]
    image, words = env["images"][token.attrs["src"]], token.children or []
    html = fill(
        "blocks/image.html",
        url=f"data:{_MEDIA_TYPES[image.kind]};base64,{b64encode(image.data).decode()}",
        description="".join(word.content for word in words),
        width=min(image.width, token.meta["width"]),
        caption=Markup(renderer.renderInline(words, options, env) if token.meta.get("is_figure") else ""),
    )
    return str(html)


def _column_count(table: Sequence[Token]) -> int:
    kinds = [token.type for token in table]
    return kinds[: kinds.index("tr_close")].count("th_open")
