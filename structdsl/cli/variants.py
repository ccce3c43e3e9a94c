"""`structdsl variants`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from structdsl.cli.console import say
from structdsl.cli.options import USUAL_TIMEOUT, Css, HowDetailed, Jobs, Method, Paper, Templates, Timeout
from structdsl.cli.running import Exit, counted, finish, status_after, tell, warn
from structdsl.cli.waiting import crew_with
from structdsl.processes.crew import Crew
from structdsl.render.formats import check_styling
from structdsl.syntax.limits import VARIANTS
from structdsl.syntax.source import read_source
from structdsl.working.options import USUAL, ReportOptions


def variants(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A paper with `vary` lines.", readable=False)],
    count: Annotated[int, typer.Option("--number", "-n", metavar="N", min=1, max=VARIANTS, help="How many variants.")],
    folder: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write them in.")],
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="The same seed gives the same variants.")] = 1,
    method: Method = None,
    detail: HowDetailed = USUAL.detail,
    paper: Paper = USUAL.paper,
    css: Css = None,
    templates: Templates = None,
    jobs: Jobs = None,
    timeout: Timeout = USUAL_TIMEOUT,
) -> None:
    """Write papers with different values, and their solutions.

    The answers of them all go into answers.csv.
    """
    options = ReportOptions(detail=detail, paper=paper, css=css, templates=templates)
    with crew_with(timeout) as crew:
        finish(lambda: _run(file, count, folder, seed, method, options, crew, jobs))


def _run(
    file: Path,
    count: int,
    folder: Path,
    seed: int,
    method: str | None,
    options: ReportOptions,
    crew: Crew,
    jobs: int | None,
) -> Exit:
    from structdsl.model import problem
    from structdsl.papers.variants import SHEET, Order, make_variants, plan_variants, prepare_folder, write_variants

    check_styling(options)
    order = Order(read_source(file), options, problem.Method(method) if method else None)
    plan = plan_variants(order, count, seed, crew)
    if misfits := plan.misfits:
        warn([f"warning: passed over {counted(len(misfits), 'set')} of values, with faults such as: {misfits[0]}"])
    stale = prepare_folder(folder, count, [file])
    made = []
    _show_progress(0, count)
    for each in make_variants(order, plan.variants, crew, jobs):
        made.append(each)
        _show_progress(len(made), count)
    write_variants(folder, made)
    if stale:
        left = f"{counted(len(stale), 'paper')} from an earlier run, such as {stale[0].name}"
        warn([f"warning: {folder} also holds {left}, which {SHEET} does not describe"])
    tell(f"Wrote {counted(count, 'variant')} and {SHEET} in {folder}.\n")
    return status_after(plan.failures or next((each.failures for each in made if each.failures), ()))


def _show_progress(done: int, count: int) -> None:
    """A bar on a terminal, and lines in a log. The cursor waits at the start, so that an error overwrites the bar."""
    words = f"Made {done} of {counted(count, 'variant')}"
    if sys.stderr.isatty():
        say(f"[{'#' * (24 * done // count):<24}] {words}" + ("\n" if done == count else "\r"), sys.stderr)
    elif done:
        say(f"{words}\n", sys.stderr)
