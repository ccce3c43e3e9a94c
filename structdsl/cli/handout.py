"""`structdsl handout`"""

from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.options import Css, Fragment, Paper, Templates
from structdsl.cli.running import Exit, finish, status_after, tell, warn, wrote
from structdsl.render.formats import check_output, write_document
from structdsl.working.options import USUAL, ReportOptions

_EXTENSIONS = (".pdf", ".html", ".tex", ".md")


def handout(
    notes: Annotated[Path, typer.Argument(metavar="NOTES", help="Markdown with `structdsl` blocks.", readable=False)],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help=f"{' '.join(_EXTENSIONS)}; NOTES.pdf if left out."),
    ] = None,
    paper: Paper = USUAL.paper,
    css: Css = None,
    templates: Templates = None,
    fragment: Fragment = False,
) -> None:
    """Typeset lecture notes, with the problems in them drawn and solved."""
    options = ReportOptions(paper=paper, css=css, templates=templates, fragment=fragment)
    finish(lambda: _run(notes, output or notes.parent / f"{notes.stem}.pdf", options))


def _run(notes: Path, output: Path, options: ReportOptions) -> Exit:
    check_output(output, options, [notes], _EXTENSIONS)
    from structdsl.handouts.handout import read_handout
    from structdsl.pipeline.faults import quoting

    read = read_handout(notes)
    warn(read.warnings)
    with quoting(read.source, "writing the handout"):
        tell(wrote(write_document(read.document, read.source, output, options, read.inputs)))
    return status_after(read.failures)
