"""The author's Markdown as LaTeX. Its words are escaped, and its mathematics is spelt anew."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePosixPath
from urllib.parse import quote, unquote

from markdown_it.tree import SyntaxTreeNode as Node

from structdsl.model.problem import Prose
from structdsl.render.fonts import text_width
from structdsl.render.latex.maths import Speller, rows_joined
from structdsl.render.latex.tables import Grid, table_latex
from structdsl.render.latex.text import escaped
from structdsl.render.markdown.reading import leads_anywhere, lone_image, tree_of
from structdsl.render.maths.displays import Row, rows_of, within
from structdsl.render.maths.formula import Formula
from structdsl.render.maths.splitting import fitted
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.page import TEXT_SIZE
from structdsl.render.pictures.companions import Companions
from structdsl.render.pictures.images import as_pdf
from structdsl.working.document import Image

_HEADINGS = {"h1": r"\sdtitle", "h2": r"\sdsection"}
_STYLES = {"em": r"\emph", "strong": r"\textbf"}
_SIDES = {"text-align:center": "c", "text-align:right": "r"}
_INDENT = 25.0  # of a list in the standard classes
_DEEPEST = 4  # LaTeX nests lists no further
_COLUMN_GAP = 12.0
_NARROWEST = 24.0
_DISPLAY_OPENS = (r"\begin{gather*}", r"\begin{alignat*}")


def stacked(blocks: Iterable[str]) -> str:
    """A display belongs to the paragraph before it. With no such paragraph, TeX would leave an empty line."""
    whole = ""
    for block in filter(None, blocks):
        if not block.startswith(_DISPLAY_OPENS):
            whole += "\n\n" + block
        elif whole and not whole.rpartition("\n\n")[2].startswith((r"\sd", r"\par", r"\begin")):
            whole += "\n" + block
        else:
            whole += "\n\n\\par\\noindent\\vspace*{-\\baselineskip}%\n" + block
    return whole.removeprefix("\n\n")


def alignment(rows: Sequence[str], pairs: int) -> str:
    """With no pairs of columns, the rows are centred."""
    opening, name = (f"{{{pairs}}}", "alignat*") if pairs else ("", "gather*")
    body = rows_joined(rows, "\\\\\n ")
    return f"\\begin{{{name}}}{opening}\n  {body}\n\\end{{{name}}}"


def breakable(pieces: Sequence[Formula], *, display: bool = False) -> str:
    """Mathematics in a sentence or a cell, which may break between its pieces."""
    style = r"\displaystyle " * display
    return r"\allowbreak".join(f"${style}{Speller().spell(piece.latex) or '{}'}$" for piece in pieces)


class ProseWriter:
    def __init__(self, typesetter: Typesetter, companions: Companions, images: Mapping[str, Image] | None) -> None:
        self._typesetter, self._companions, self._images = typesetter, companions, images
        self._depth = 0

    def latex(self, prose: Prose, width: float) -> str:
        return self._blocks(tree_of(prose, has_images=self._images is not None), width)

    def _blocks(self, parent: Node, width: float) -> str:
        return stacked(self._block(node, max(width, _NARROWEST)) for node in parent.children)

    def _block(self, node: Node, width: float) -> str:
        if image := lone_image(node):
            figure = rf"\sdfigure{{\linewidth}}{{{self._image(image, width)}}}{{{self._inlines(image, width)}}}"
            return rf"\par\addvspace{{6pt}}\noindent{figure}"
        match node.type:
            case "paragraph":
                return self._paragraph(node.children[0], width)
            case "heading":
                command = _HEADINGS.get(node.tag, r"\sdstep") if self._images is not None else r"\sdstep"
                return f"{command}{{{self._inlines(node.children[0], width)}}}"
            case "bullet_list" | "ordered_list" | "blockquote":
                return self._nested(node, width)
            case "table":
                return self._table(node, width)
            case "fence":
                return _code(node.content)
            case "math_block":
                return self._display(node.content, width)
        return r"\par\noindent\rule{\linewidth}{0.4pt}" if node.type == "hr" else ""

    def _nested(self, node: Node, width: float) -> str:
        self._depth += 1
        if node.type == "blockquote":
            name, items = "quote", [self._blocks(node, width - 2 * _INDENT)]
        else:
            entries = enumerate(node.children, int(node.attrs.get("start", 1)))
            mark = r"\item[{}.] " if node.type == "ordered_list" else r"\item "
            name = "itemize"
            items = [mark.format(number) + self._blocks(entry, width - _INDENT) for number, entry in entries]
        self._depth -= 1
        return listed(items, name) if self._depth < _DEEPEST else "\n".join(items)

    def _paragraph(self, inline: Node, width: float) -> str:
        parts = (
            f"\n{self._display(node.content, width)}\n"
            if node.type == "math_inline_double"
            else self._inline(node, width)
            for node in inline.children
        )
        return re.sub(r"\n\s*\n", "\n", "".join(parts)).strip(" \n")

    def _inlines(self, parent: Node, width: float) -> str:
        return "".join(self._inline(node, width) for node in parent.children)

    def _inline(self, node: Node, width: float) -> str:
        match node.type:
            case "em" | "strong":
                return f"{_STYLES[node.type]}{{{self._inlines(node, width)}}}"
            case "code_inline":
                return rf"\texttt{{{escaped(node.content)}}}"
            case "link":
                target, words = str(node.attrs["href"]), self._inlines(node, width)
                address = re.sub("[%#&]", r"\\\g<0>", quote(target, safe=":/?#@&=+,;%"))
                return rf"\href{{{address}}}{{{words}}}" if leads_anywhere(target) else words
            case "image":
                return self._image(node, width)
            case "math_inline" | "math_inline_double":
                display = node.type != "math_inline"
                return breakable(fitted(self._typesetter, [node.content], width, display=display), display=display)
            case "softbreak" | "hardbreak":
                return "\\leavevmode\\newline\n" if node.type == "hardbreak" else "\n"
        return escaped(node.content)

    def _display(self, latex: str, width: float) -> str:
        rows = within(self._typesetter, rows_of(latex), width)
        count = max(len(row.cells) for row in rows)
        return alignment([_row(row) for row in rows], (count + 1) // 2 if count > 1 else 0)

    def _image(self, node: Node, width: float) -> str:
        """pdflatex cannot read SVG, so that goes beside the report as PDF."""
        source = str(node.attrs["src"])
        image = (self._images or {})[source]
        extension, content = ("pdf", as_pdf(image)) if image.kind == "svg" else (image.kind, image.data)
        file = self._companions.add(PurePosixPath(unquote(source)).stem, extension, content)
        return rf"\sdfit{{\includegraphics[width={min(image.width, width):.1f}pt]{{{file}}}}}"

    def _table(self, node: Node, width: float) -> str:
        rows = [[cell.children[0] for cell in row.children] for part in node.children for row in part.children]
        natural = [max(map(self._width, column)) + 2 for column in zip(*rows, strict=True)]
        widths = _shared_out(natural, width - _COLUMN_GAP * len(natural))
        header, *body = ([self._inlines(*pair) for pair in zip(row, widths, strict=True)] for row in rows)
        sides = [_SIDES.get(str(cell.parent and cell.parent.attrs.get("style")), "l") for cell in rows[0]]
        return table_latex(Grid(header, body, sides, widths, _COLUMN_GAP), width, may_break=not self._depth)

    def _width(self, node: Node) -> float:
        if node.type.startswith("math"):
            return self._typesetter.one(node.content, display=node.type != "math_inline").width
        if node.type == "image":
            return (self._images or {})[str(node.attrs["src"])].width
        if node.children:
            return sum(map(self._width, node.children)) * (1.15 if node.type == "strong" else 1.0)
        return 5.3 * len(node.content) if node.type == "code_inline" else 1.05 * text_width(node.content, TEXT_SIZE)


def listed(items: Sequence[str], name: str = "itemize") -> str:
    return "\n".join([rf"\begin{{{name}}}\itemsep=1pt\parskip=1pt", *items, rf"\end{{{name}}}"])


def _shared_out(natural: Sequence[float], room: float) -> list[float]:
    """Narrow columns keep their widths, and the wide ones share what is left."""
    for index, width in enumerate(sorted(natural)):
        share = room / (len(natural) - index)
        if width > share:
            return [min(each, max(share, _NARROWEST)) for each in natural]
        room -= width
    return list(natural)


def _row(row: Row) -> str:
    speller = Speller()
    gaps = (r"\qquad " * (index > 0 and index % 2 == 0) for index in range(len(row.cells)))
    cells = " & ".join(gap + speller.spell(cell) for gap, cell in zip(gaps, row.cells, strict=True))
    return (cells or "{}") + (rf" \tag*{{${speller.spell(row.tag_latex)}$}}" if row.tag else "")


def _code(text: str) -> str:
    """Not `verbatim`, which the text could end."""
    lines = (re.sub("(?<![^ ]) ", "\xa0", line.expandtabs(4)) for line in text.removesuffix("\n").split("\n"))
    body = "\\\\\n".join(rf"\mbox{{}}{escaped(line)}" for line in lines)
    return f"\\begin{{flushleft}}\\ttfamily\\small\n{body}\n\\end{{flushleft}}"
