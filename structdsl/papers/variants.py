"""Makes a question paper and a solution for each variant, and one sheet of all their answers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

from structdsl.compiler.problems import Settings
from structdsl.errors import Diagnostic, InputError, SolverError, Source
from structdsl.model.outcome import CheckOutcome
from structdsl.model.problem import Method
from structdsl.papers.answer_sheet import Row, csv_bytes, row_of
from structdsl.papers.choices import Variant, select
from structdsl.pipeline.faults import quoting
from structdsl.pipeline.report import build_document
from structdsl.pipeline.run import solve_source
from structdsl.pipeline.solving import Solved
from structdsl.processes.crew import Crew
from structdsl.processes.progress import pass_on
from structdsl.render.files import check_destination, make_folder, write_all
from structdsl.render.pdf import pdf_report
from structdsl.render.terminal import failed_checks
from structdsl.solution import solution_of
from structdsl.working.options import ReportOptions, Show

SHEET = "answers.csv"

_PAPERS = {"question": Show.QUESTION, "solution": Show.BOTH}
_PAPER_NAME = re.compile(rf"variant-\d+-({'|'.join(_PAPERS)})\.pdf")


@dataclass(frozen=True)
class Order:
    """What all the variants share."""

    source: Source
    options: ReportOptions
    method: Method | None = None


@dataclass(frozen=True)
class Made:
    """`papers` are the PDFs, by kind. `failures` are the messages of checks that fail."""

    papers: dict[str, bytes]
    row: Row
    failures: tuple[str, ...]


@dataclass(frozen=True)
class Plan:
    """`misfits` say why sets of values were passed over. `failures` are those of the file as it is written."""

    variants: Sequence[Variant]
    misfits: tuple[str, ...]
    failures: tuple[str, ...]


def plan_variants(order: Order, count: int, seed: int, crew: Crew) -> Plan:
    return crew.run(partial(_plan, count=count, seed=seed), order)


def prepare_folder(folder: Path, count: int, inputs: Sequence[Path]) -> list[Path]:
    """Makes sure that every file can be written. Returns any older papers that this run will not replace."""
    make_folder(folder)
    paths = [folder / SHEET, *(_path(folder, n, count, kind) for n in range(1, count + 1) for kind in _PAPERS)]
    for path in paths:
        check_destination(path, inputs)
    return sorted({path for path in folder.iterdir() if _PAPER_NAME.fullmatch(path.name)} - set(paths))


def make_variants(order: Order, variants: Sequence[Variant], crew: Crew, workers: int | None = None) -> Iterator[Made]:
    return crew.results(partial(_make, order), variants, workers)


def write_variants(folder: Path, made: Sequence[Made]) -> None:
    """All together, so that the papers in the folder never disagree with its sheet of answers."""
    papers = {
        _path(folder, number, len(made), kind): pdf
        for number, each in enumerate(made, start=1)
        for kind, pdf in each.papers.items()
    }
    write_all({folder / SHEET: csv_bytes([each.row for each in made]), **papers})


def _path(folder: Path, number: int, count: int, kind: str) -> Path:
    return folder / f"variant-{number:0{max(2, len(str(count)))}}-{kind}.pdf"


def _plan(order: Order, count: int, seed: int) -> Plan:
    first = solution_of(order.source, None, order.method.value if order.method else None)
    pass_on(first.warnings)
    with quoting(order.source, "choosing the variants"):
        selection = select(order.source, [outcome.problem for outcome in first.outcomes], count, seed)
    return Plan(selection.variants, tuple(each.diagnostics[0].message for each in selection.misfits), first.failures)


def _make(order: Order, variant: Variant) -> Made:
    def placed(diagnostic: Diagnostic) -> Diagnostic:
        where = f"this is in variant {variant.number}, which has {variant.values}"
        return replace(diagnostic, hints=(*diagnostic.hints, where))

    with quoting(order.source, "making a variant"):
        try:
            solved = [_solved(source, order.method) for source in variant.sources]
            papers = {kind: _pdf(solved, order, show, variant) for kind, show in _PAPERS.items()}
        except (InputError, SolverError) as error:
            kind = InputError if isinstance(error, InputError) else SolverError
            raise kind(*map(placed, error.diagnostics)) from error
        outcomes = [each.outcome for each in solved]
        failures = (placed(each).format(order.source) for outcome in outcomes for each in failed_checks(outcome))
        return Made(papers, row_of(variant.number, outcomes), tuple(failures))


def _pdf(solved: Sequence[Solved], order: Order, show: Show, variant: Variant) -> bytes:
    options = replace(order.options, show=show, variant=variant.number)
    return pdf_report(build_document(solved, options), options)


@lru_cache(maxsize=32)
def _solved(source: Source, method: Method | None) -> Solved:
    """A problem that is the same in several variants is solved once in each worker."""
    (solved,) = solve_source(source, Settings(method=method))
    checks = tuple(filter(_is_formula, solved.outcome.checks))
    return replace(solved, outcome=replace(solved.outcome, checks=checks))


def _is_formula(check: CheckOutcome) -> bool:
    """A check against a number is for the first values alone; one between formulas must hold in every variant."""
    return bool(check.expected.free_symbols) and not check.uses_values and check.check.tolerance is None
