"""Writes parsed prose out as Markdown again, so that whatever was text is sure to be read as text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

from markdown_it.tree import SyntaxTreeNode as Node

from structdsl.render.markdown.reading import leads_anywhere

_SPECIAL = re.compile(r"[\\`*_$|~^@{>]|\](?=[(\[:]|$)|&(?=#?\w+;)")
_STARTS_BLOCK = re.compile(r"^(\s*)(?:([#+=:%-])|(\(?\w{1,9}?)([.)])(?= |$))", re.MULTILINE)
_RULES = {"text-align:left": ":--", "text-align:center": ":-:", "text-align:right": "--:"}


def escaped(words: str) -> str:
    words = re.sub(r"\s", lambda space: " " if space[0] < "\xa0" else space[0], unicodedata.normalize("NFC", words))
    return _SPECIAL.sub(r"\\\g<0>", words).replace("<", "&lt;")


def paragraph(markdown: str) -> str:
    """Keeps the start of each line from being read as a heading or a list."""

    def guarded(start: re.Match[str]) -> str:
        is_marker = start[2] or re.fullmatch(r"\(?(\d+|[a-z]|[ivx]+)", start[3])
        return f"{start[1]}{start[3] or ''}\\{start[2] or start[4]}" if is_marker else start[0]

    return _STARTS_BLOCK.sub(guarded, markdown.strip())


def item(marker: str, markdown: str) -> str:
    first, *rest = markdown.split("\n")
    return "\n".join([f"{marker} {first}", *(line and " " * (len(marker) + 1) + line for line in rest)])


def quoted(markdown: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in markdown.split("\n"))


def table(header: Sequence[str], rules: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rules, *rows))


def bracketed(label: str) -> str:
    """The words of a link or an image, in which a bracket would end them."""
    return "[" + label.replace("\\]", "]").replace("[", "&#91;").replace("]", "&#93;") + "]"


class Writer:
    """Writes for our own reader. A subclass may set mathematics and images for others."""

    def __init__(self) -> None:
        self._is_confined = False

    def maths(self, latex: str) -> str:
        return rf"\({latex}\)"

    def display(self, latex: str, *, is_confined: bool) -> str:
        """A confined display is within a cell, a heading or emphasis, where it cannot have lines of its own."""
        return rf"\[{latex}\]"

    def image(self, node: Node) -> str:
        return f"![{self.confined(node)}]({node.attrs['src']})"

    def blocks(self, nodes: Iterable[Node], gap: str = "\n\n") -> str:
        return gap.join(filter(None, map(self.block, nodes)))

    def block(self, node: Node) -> str:
        match node.type:
            case "paragraph":
                return self.paragraph(node)
            case "heading":
                return "#" * int(node.tag[1]) + " " + self.confined(node.children[0]).replace("#", "&#35;")
            case "bullet_list" | "ordered_list":
                return self._list(node)
            case "blockquote":
                return quoted(self.blocks(node.children))
            case "table":
                return self._table(node)
            case "fence":
                fence = _ticks(node.content, 3)
                language = re.match(r"[\w+-]*", node.info.strip())
                return f"{fence}{language[0] if language else ''}\n{node.content.removesuffix(chr(10))}\n{fence}"
            case "math_block":
                return self.display(node.content, is_confined=False).strip()
        return "***" if node.type == "hr" else ""

    def paragraph(self, node: Node) -> str:
        parts = re.split(r"\n\n+", self._inlines(node.children[0]))
        return "\n\n".join(part if part.startswith("$$") else paragraph(part) for part in parts if part.strip())

    def confined(self, node: Node) -> str:
        was_confined, self._is_confined = self._is_confined, True
        markdown = self._inlines(node)
        self._is_confined = was_confined
        return markdown

    def join(self, parts: Sequence[str]) -> str:
        return "".join(parts)

    def _inlines(self, node: Node) -> str:
        parts = [part for part in map(self._inline, node.children) if part]
        for index, following in enumerate(parts[1:]):
            if parts[index].endswith("!") and following.startswith("["):
                parts[index] = parts[index][:-1] + "\\!"
        return self.join(parts)

    def _inline(self, node: Node) -> str:
        match node.type:
            case "em" | "strong":
                return node.markup + self.confined(node) + node.markup
            case "code_inline":
                ticks, gap = _ticks(node.content, 1), " " * ("`" in node.content)
                return ticks + gap + node.content + gap + ticks
            case "link":
                target, words = str(node.attrs["href"]), self.confined(node)
                return f"[{words}](<{target}>)" if leads_anywhere(target) else words
            case "image":
                return self.image(node)
            case "math_inline":
                return self.maths(node.content)
            case "math_inline_double":
                return self.display(node.content, is_confined=self._is_confined)
            case "softbreak" | "hardbreak":
                return "\\\n" if node.type == "hardbreak" else " "
        return escaped(node.content)

    def _list(self, node: Node) -> str:
        is_tight = any(
            child.type == "paragraph" and child.hidden for entry in node.children for child in entry.children
        )
        start = int(node.attrs.get("start", 1))
        items = (
            item(f"{number}{node.markup}" if node.type == "ordered_list" else node.markup, self._item(entry, is_tight))
            for number, entry in enumerate(node.children, start)
        )
        return ("\n" if is_tight else "\n\n").join(items)

    def _item(self, entry: Node, is_tight: bool) -> str:
        kinds = [child.type for child in entry.children]
        return self.blocks(entry.children, "\n" if is_tight and kinds[1:] == ["bullet_list"] else "\n\n")

    def _table(self, node: Node) -> str:
        rows = [row.children for part in node.children for row in part.children]
        header, *body = ([self._cell(cell) for cell in row] for row in rows)
        return table(header, [_RULES.get(str(cell.attrs.get("style")), "---") for cell in rows[0]], body)

    def _cell(self, cell: Node) -> str:
        return re.sub(r"(?<!\\)\|", r"\\|", self.confined(cell.children[0]))


def _ticks(code: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", code))])
