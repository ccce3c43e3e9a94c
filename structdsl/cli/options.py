"""The options that several commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from structdsl.working.options import Detail, PaperSize


class MethodName(StrEnum):
    force = "force"
    stiffness = "stiffness"


USUAL_TIMEOUT = 60.0
_LONGEST_TIMEOUT = 1e6


def _checked_timeout(seconds: float) -> float:
    if not seconds >= 0:
        raise typer.BadParameter("it must be a number of seconds, or 0 for no limit")
    return min(seconds, _LONGEST_TIMEOUT)


Timeout = Annotated[
    float,
    typer.Option("--timeout", metavar="SECONDS", callback=_checked_timeout, help="When to give up; 0 for never."),
]
Method = Annotated[MethodName | None, typer.Option("--method", help="The working to show.")]
HowDetailed = Annotated[Detail, typer.Option("--detail", help="How much of the working to show.")]
Paper = Annotated[PaperSize, typer.Option("--paper", case_sensitive=False, help="The size of the page.")]
Css = Annotated[Path | None, typer.Option("--css", metavar="FILE", help="A style sheet to apply after the usual one.")]
Templates = Annotated[
    Path | None, typer.Option("--templates", metavar="DIR", help="Templates to replace those of the same names.")
]
Fragment = Annotated[bool, typer.Option("--fragment", help="Leave out the preamble, to go inside another document.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", metavar="N", min=1, help="How many cores to use; all, if left out.")
]
