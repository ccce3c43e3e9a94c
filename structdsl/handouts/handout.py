"""From a Markdown file to a document: a row of untitled chapters, whose figures are numbered right through."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from structdsl.errors import START, InputError, Source, Span
from structdsl.handouts.excerpts import excerpt
from structdsl.handouts.fences import read_fence
from structdsl.handouts.folder import Folder
from structdsl.handouts.front_matter import split_front_matter
from structdsl.handouts.passages import cut_at_blocks, image_key, passage, read_image
from structdsl.handouts.problems import Problems
from structdsl.model.problem import Prose
from structdsl.pipeline.faults import quoting
from structdsl.render.markdown.reading import Reading, leaves, lone_image
from structdsl.render.pictures.figure import figures_of
from structdsl.syntax.source import read_source
from structdsl.working.document import Chapter, Document, Image, Style


@dataclass(frozen=True)
class Handout:
    """`inputs` are all the files that it was made from. `failures` has a message for each `check` that fails."""

    source: Source
    document: Document
    inputs: tuple[Path, ...]
    warnings: tuple[str, ...]
    failures: tuple[str, ...]


def read_handout(path: str | Path) -> Handout:
    """Raises one `InputError` with all the faults of the prose and of the blocks, or a `SolverError`."""
    source = read_source(path)
    folder = Folder(Path(path))
    problems = Problems(source, folder)
    with quoting(source, "reading this handout"):
        title, title_block, text = split_front_matter(source.text)
        reading = Reading(Prose(text, START), hides_comments=True)
        chapters = _Assembly(reading, text.split("\n"), folder, problems).chapters()
    return Handout(
        source,
        Document(title or _first_heading(reading) or Path(path).stem, chapters, title_block),
        tuple(dict.fromkeys(folder.used)),
        *(
            tuple(each.format(source) for each in dict.fromkeys(said))
            for said in (problems.warnings, problems.failures)
        ),
    )


class _Assembly:
    def __init__(self, reading: Reading, lines: list[str], folder: Folder, problems: Problems) -> None:
        self._reading, self._lines, self._folder, self._problems = reading, lines, folder, problems
        self._images: dict[str, Image] = {}
        self._labels: dict[str, str] = {}
        self._figure_count = 0

    def chapters(self) -> tuple[Chapter, ...]:
        """The prose is finished last, since it may refer to a figure further on."""
        parts: list[Chapter | list[Token]] = []
        for part in cut_at_blocks(self._reading.tokens):
            if isinstance(part, Token):
                with self._noting_faults():
                    parts += self._block(part)
            else:
                self._read_images(part)
                parts.append(part)
        self._reading.resolve(self._labels)
        if self._reading.faults:
            raise InputError(*sorted(dict.fromkeys(self._reading.faults), key=lambda fault: fault.span))
        made = (part if isinstance(part, Chapter) else self._prose(part) for part in parts)
        chapters = tuple(replace(chapter, runs_on=True) for chapter in made if chapter.blocks)
        if not chapters:
            raise InputError.at(
                START, "this handout is empty", "write Markdown in it, with problems in `structdsl` blocks"
            )
        return chapters

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._reading.faults += error.diagnostics

    def _block(self, token: Token) -> list[Chapter]:
        fence = read_fence(token, self._lines)
        self._label(fence.options.get("label", ""), fence.spans.get("label", fence.span))
        chapters = []
        for chapter in excerpt(fence, self._problems):
            chapters.append(replace(chapter, first_figure=self._figure_count + 1))
            self._figure_count += len(figures_of(chapter))
        return chapters

    def _label(self, label: str, span: Span) -> None:
        """For the next figure."""
        if label in self._labels:
            raise InputError.at(span, f"`{label}` is a label already", "choose another")
        if label:
            self._labels[label] = str(self._figure_count + 1)

    def _read_images(self, run: list[Token]) -> None:
        for index, inline in enumerate(run):
            words = inline.children or []
            for token, after in zip_longest(words, words[1:]):
                if token.type == "image":
                    with self._noting_faults():
                        self._read_image(token, after, run[index - 1 : index + 2])

    def _read_image(self, token: Token, after: Token | None, block: list[Token]) -> None:
        span = self._reading.span_of(token, 2)
        if any(word.type == "image" for word in leaves(token.children or [])):
            raise InputError.at(span, "a caption cannot hold an image", "give each image a paragraph of its own")
        image, label = read_image(token, after, self._folder, span)
        token.attrs["src"] = key = image_key(token, len(self._images))
        self._images[key] = image
        if lone_image(SyntaxTreeNode(block).children[0]) and (token.children or label):
            self._label(label, span)
            self._figure_count += 1
            token.children = [*_caption_start(self._figure_count, bool(token.children)), *(token.children or [])]
        elif label:
            raise InputError.at(span, "only a figure can have a label", "give the image a paragraph of its own")

    def _prose(self, run: list[Token]) -> Chapter:
        block = passage(run, self._images)
        return Chapter("", (block,) if block else (), Style())


def _caption_start(number: int, has_words: bool) -> list[Token]:
    return [
        Token("strong_open", "strong", 1, markup="**"),
        Token("text", "", 0, content=f"Figure {number}{'.' * has_words}"),
        Token("strong_close", "strong", -1, markup="**"),
        Token("text", "", 0, content=" " * has_words),
    ]


def _first_heading(reading: Reading) -> str:
    pairs = zip(reading.tokens, reading.tokens[1:], strict=False)
    words = next((inline.children or [] for opening, inline in pairs if opening.type == "heading_open"), [])
    return "".join(word.content for word in words)
