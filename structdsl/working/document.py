"""A report, in no output format. Mathematics stays SymPy until it is rendered."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Expr, Symbol

from structdsl.figures.drawing import Drawing
from structdsl.model.problem import Prose, Role

Text = tuple[str | Expr, ...]
"""Plain words, never markup, with mathematics between them."""


@dataclass(frozen=True)
class Heading:
    """Level 1 is a section (Problem, Working); level 2 is a step, and the renderer numbers those within a problem."""

    text: Text
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: tuple[Text, ...]


@dataclass(frozen=True)
class Equation:
    """`sides[0] = sides[1] = …`. `lead` stands before it (ΣM = 0:), `so` follows it after an arrow, `remark` ends it.

    An equation that `uses_values` is true only with the `given` values put in.
    """

    sides: tuple[Expr, ...]
    lead: Text = ()
    so: tuple[Expr, ...] = ()
    remark: Text = ()
    uses_values: bool = False


@dataclass(frozen=True)
class Equations:
    """Displayed equations that belong together, aligned with each other."""

    rows: tuple[Equation, ...]


@dataclass(frozen=True)
class Answers:
    """Boxed results: what each one is in `lead`, and its sense in `remark`."""

    rows: tuple[Equation, ...]


@dataclass(frozen=True)
class Table:
    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    footer: tuple[Text, ...] = ()
    caption: Text = ()


@dataclass(frozen=True)
class Figure:
    """`name` is unique in its problem: `structure`, `free-body`, `moment`."""

    name: str
    drawing: Drawing
    caption: Text


@dataclass(frozen=True)
class Figures:
    """Figures that stand side by side as far as they fit."""

    items: tuple[Figure, ...]


@dataclass(frozen=True)
class Note:
    """The author's prose in the solution. Bare `Prose` is that of the question."""

    prose: Prose


@dataclass(frozen=True)
class PartHeading:
    """Starts a lettered part: `label` is `(a)`, and `marks`, such as `[4 marks]`, stands at the right margin."""

    label: str
    question: Prose
    marks: str = ""


@dataclass(frozen=True)
class Total:
    """A line at the right margin, such as `[Total: 25 marks]`."""

    words: str


@dataclass(frozen=True)
class Image:
    """`kind` is png, jpeg or svg. The size is in points."""

    data: bytes
    kind: str
    width: float
    height: float


@dataclass(frozen=True)
class Passage:
    """A handout's own Markdown, which may have headings and pictures. One that `leads_on` stays with what follows."""

    prose: Prose
    images: Mapping[str, Image]
    leads_on: bool = False


Block = (
    Heading | Paragraph | Bullets | Equations | Answers | Table | Figures | Prose | Note | PartHeading | Total | Passage
)


@dataclass(frozen=True)
class Style:
    """How a problem's mathematics is printed: the order of its symbols, and whether fractions become decimals."""

    roles: Mapping[Symbol, Role] = field(default_factory=dict)
    decimals: bool = False


@dataclass(frozen=True)
class Chapter:
    """One problem and its solution. In a paper it has a `label`, such as `Question 2`, and its title may be empty.

    It starts a page unless it `runs_on`. Its figures are numbered from `first_figure`, after the `figure_prefix`.
    """

    title: str
    blocks: tuple[Block, ...]
    style: Style
    label: str = ""
    runs_on: bool = False
    first_figure: int = 1
    figure_prefix: str = ""

    @property
    def heading(self) -> str:
        return ". ".join(words for words in (self.label, self.title) if words)


@dataclass(frozen=True)
class TitleBlock:
    """What stands round the title of a paper: the `course` above it, then the `subtitle`, `details` and `rubric`."""

    course: str = ""
    subtitle: str = ""
    details: tuple[str, ...] = ()
    rubric: str = ""


@dataclass(frozen=True)
class Document:
    """`closing` is a last line, such as `End of paper`, and `footer` stands at the foot of every page."""

    title: str
    chapters: tuple[Chapter, ...]
    title_block: TitleBlock | None = None
    closing: str = ""
    footer: str = ""

    @property
    def shows_title(self) -> bool:
        """Not where it is the first chapter's own, nor where the first chapter has none."""
        first = self.chapters[0].heading if self.chapters else None
        return self.title_block is not None or first not in (self.title, "")
