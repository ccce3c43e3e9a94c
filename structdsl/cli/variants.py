"""`structdsl variants`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.console import say
from structdsl.cli.options import Css, HowDetailed, Jobs, Method, Paper, Templates
from structdsl.cli.running import Exit, counted, finish, status_after, tell, warn
from structdsl.working.options import USUAL, ReportOptions


def variants(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A paper with `vary` lines.", readable=False)],
    count: Annotated[int, typer.Option("--number", "-n", metavar="N", min=1, help="How many variants.")],
    folder: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write them in.")],
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="The same seed gives the same variants.")] = 1,
    method: Method = None,
    detail: HowDetailed = USUAL.detail,
    paper: Paper = USUAL.paper,
    css: Css = None,
    templates: Templates = None,
    jobs: Jobs = None,
) -> None:
    """Write question papers with different values, their solutions and answers.csv."""
    options = ReportOptions(detail=detail, paper=paper, css=css, templates=templates)
    finish(lambda: _run(file, count, folder, seed, method, options, jobs))


def _run(
    file: Path, count: int, folder: Path, seed: int, method: str | None, options: ReportOptions, jobs: int | None
) -> Exit:
    from structdsl.model import problem
    from structdsl.papers.choices import select
    from structdsl.papers.variants import SHEET, Order, make_variants, prepare_folder, write_variants
    from structdsl.pipeline.faults import quoting
    from structdsl.render.formats import check_styling
    from structdsl.solution import solve_file

    check_styling(options)
    first = solve_file(file, method=method)
    warn(first.warnings)
    with quoting(first.source, "choosing the variants"):
        selection = select(first.source, [outcome.problem for outcome in first.outcomes], count, seed)
    if misfits := selection.misfits:
        reason = misfits[0].diagnostics[0].message
        warn([f"warning: passed over {counted(len(misfits), 'set')} of values, with faults such as: {reason}"])
    stale = prepare_folder(folder, count, [file])
    order = Order(first.source, options, problem.Method(method) if method else None)
    made = []
    _show_progress(0, count)
    for each in make_variants(order, selection.variants, jobs):
        made.append(each)
        _show_progress(len(made), count)
    write_variants(folder, made)
    if stale:
        left = f"{counted(len(stale), 'paper')} from an earlier run, such as {stale[0].name}"
        warn([f"warning: {folder} also holds {left}, which {SHEET} does not describe"])
    tell(f"Wrote {counted(count, 'variant')} and {SHEET} in {folder}.\n")
    return status_after(first.failures or next((each.failures for each in made if each.failures), ()))


def _show_progress(done: int, count: int) -> None:
    """A bar on a terminal, and lines in a log. The cursor waits at the start, so that an error overwrites the bar."""
    words = f"Made {done} of {counted(count, 'variant')}"
    if sys.stderr.isatty():
        say(f"[{'#' * (24 * done // count):<24}] {words}" + ("\n" if done == count else "\r"), sys.stderr)
    elif done:
        say(f"{words}\n", sys.stderr)
