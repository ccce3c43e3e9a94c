"""What a report is to hold, and how it is to look."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path


class Show(StrEnum):
    """`solution` leaves out the statement of the problem, for a reader who has the question paper."""

    QUESTION = "question"
    SOLUTION = "solution"
    BOTH = "both"


class Detail(StrEnum):
    FULL = "full"
    BRIEF = "brief"
    ANSWERS = "answers"


class PaperSize(StrEnum):
    A4 = "a4"
    LETTER = "letter"


@dataclass(frozen=True)
class ReportOptions:
    """`show` and `detail` choose the document's blocks; the rest are for whatever renders it.

    `css` is a style sheet that follows ours, and `templates` a folder whose files replace ours of the same names.
    A `fragment` has no preamble, and goes inside another document. `figure` names the one figure to write.
    `variant` is the number of a variant, which is printed on every page.
    """

    show: Show = Show.BOTH
    detail: Detail = Detail.FULL
    paper: PaperSize = PaperSize.A4
    css: Path | None = None
    templates: Path | None = None
    fragment: bool = False
    figure: str | None = None
    variant: int | None = None


USUAL = ReportOptions()
