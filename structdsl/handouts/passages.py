"""The handout's own prose: cut at each `structdsl` block, and with its images read in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from urllib.parse import quote, unquote

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from structdsl.errors import START, InputError, Span
from structdsl.handouts.fences import is_ours
from structdsl.handouts.folder import Folder
from structdsl.model.problem import Prose
from structdsl.render.markdown.reading import leaves
from structdsl.render.markdown.writing import Writer
from structdsl.render.page import LINE_WIDTH
from structdsl.render.pictures.images import BadImage, decoded
from structdsl.working.document import Image, Passage

_ATTRIBUTES = re.compile(r"\{\s*((?:#|width=|height=)[^{}]*)\}")
_ATTRIBUTE = re.compile(r"#(?P<label>\S+)|width=[\"“]?(?P<size>\d*\.?\d+)(?P<unit>%|cm|mm|in|pt|px|)[\"”]?")
_POINTS = {"%": LINE_WIDTH / 100, "cm": 72 / 2.54, "mm": 7.2 / 2.54, "in": 72.0, "pt": 1.0, "px": 0.75, "": 0.75}
_TALLEST = 560.0  # with its caption and a heading, on letter paper


@dataclass
class _Open:
    token: Token
    is_live: bool = True


def cut_at_blocks(tokens: Sequence[Token]) -> Iterator[list[Token] | Token]:
    """Runs of prose and the blocks between them. A list that holds a block ends before it, and goes on after it."""
    run: list[Token] = []
    stack: list[_Open] = []
    for token in tokens:
        if is_ours(token):
            yield [*run, *(_closing(each.token) for each in reversed(stack) if each.is_live)]
            yield token
            run, stack = [], [_Open(each.token, is_live=False) for each in stack]
            continue
        if token.type == "list_item_open" and not stack[-1].is_live:
            stack[-1] = _Open(stack[-1].token.copy(attrs={"start": int(token.info or 1)}))
            run.append(stack[-1].token)
        if token.nesting == 1:
            stack.append(_Open(token))
        if token.nesting >= 0 or stack.pop().is_live:
            run.append(token)
    yield run


def _closing(opening: Token) -> Token:
    return Token(opening.type.replace("_open", "_close"), opening.tag, -1, meta={"is_cut": True})


def read_image(token: Token, after: Token | None, folder: Folder, span: Span) -> tuple[Image, str]:
    """The image at its printed size, and its label. Both may be set by `{#label width=50%}` in the text `after` it."""
    name = unquote(str(token.attrs["src"]))
    try:
        image = decoded(folder.read(name, span))
    except BadImage as error:
        raise InputError.at(span, f"`{name}` {error.message}", error.hint) from None
    width, label = image.width, ""
    if after and after.type == "text" and (attributes := _ATTRIBUTES.match(after.content)):
        after.content = after.content[attributes.end() :]
        for word in attributes[1].split():
            attribute = _ATTRIBUTE.fullmatch(word)
            if attribute is None or float(attribute["size"] or 1) == 0:
                raise InputError.at(
                    span, f"an image cannot have `{word}`", "write `{#label width=50%}` or `{width=6cm}`"
                )
            label = attribute["label"] or label
            width = float(attribute["size"]) * _POINTS[attribute["unit"]] if attribute["size"] else width
    scale = min(width / image.width, LINE_WIDTH / image.width, _TALLEST / image.height)
    return replace(image, width=image.width * scale, height=image.height * scale), label


def image_key(token: Token, index: int) -> str:
    """One file may be shown twice, at different sizes."""
    return f"{index}/{quote(PurePosixPath(unquote(str(token.attrs['src']))).name)}"


def passage(tokens: Sequence[Token], images: Mapping[str, Image]) -> Passage | None:
    """Its Markdown stands alone: commands are expanded, and equations and references have their numbers."""
    nodes = SyntaxTreeNode(tokens).children
    markdown = Writer().blocks(nodes)
    if not markdown:
        return None
    used = {str(token.attrs["src"]) for token in leaves(tokens) if token.type == "image"}
    leads_on = "is_cut" in tokens[-1].meta or markdown.endswith(":") or markdown.rpartition("\n")[2].startswith("#")
    return Passage(Prose(markdown, START), {key: images[key] for key in sorted(used)}, leads_on)
