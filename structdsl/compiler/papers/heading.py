"""The statement `paper`."""

from __future__ import annotations

from structdsl.compiler.scope import keyed
from structdsl.errors import InputError
from structdsl.model.paper import Paper
from structdsl.syntax.tree import Syntax, Tree


def read_paper(tree: Tree) -> Paper | None:
    lines = [*tree.shared, *tree.of("paper")]
    for line in lines[1:]:
        message = f"this file already has a title block, from line {lines[0].span.line}"
        raise InputError.at(line.span, message, "keep one `paper` line, and put another paper in another file")
    if not lines:
        return None
    title, items = lines[0]
    details = keyed(items, ("course", "date", "author"), "a paper")
    return Paper(one_line(title), **{key: one_line(text) for key, text in details.items()})


def one_line(string: Syntax) -> str:
    return " ".join(string.value.split())
