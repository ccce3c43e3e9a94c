"""The `%%structdsl` cell of a Jupyter notebook."""

from __future__ import annotations

import shlex
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from structdsl.errors import StructdslError
from structdsl.pipeline.faults import quoting
from structdsl.render.files import OptionError
from structdsl.render.formats import report_options
from structdsl.render.pictures.figure import figure_files
from structdsl.solution import Solution, solution_of
from structdsl.syntax.source import source_from_text


class CellError(Exception):
    """It stops the notebook like any other, but IPython shows our message in place of a traceback."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


@dataclass(frozen=True)
class Shown:
    """A cell's result, by media type."""

    forms: dict[str, str]

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return self.forms


class _Options(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise OptionError(f"{message}\n{self.format_usage().strip()}")


def register(shell: Any) -> None:
    def structdsl(line: str, cell: str) -> Shown:
        try:
            return _run(line, cell, shell.user_ns)
        except StructdslError as error:
            raise CellError(str(error)) from None

    structdsl.__doc__ = _options().format_help()
    # Braces and dollars on the first line are the author's, not Python's.
    structdsl._ipython_magic_no_var_expand = True  # type: ignore[attr-defined]
    shell.register_magic_function(structdsl, "cell")


def _options() -> ArgumentParser:
    options = _Options("%%structdsl", description="Solves the problem in the cell, and shows it.", add_help=False)
    add = options.add_argument
    add("--show", choices=("question", "solution", "both"), help="what the report holds")
    add("--detail", choices=("full", "brief", "answers"), help="how much of the working")
    add("--figure", metavar="NAME", help="show one figure alone")
    add("--method", choices=("force", "stiffness"), help="the working to show")
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="give a symbol a value")
    add("--as", metavar="VARIABLE", dest="variable", help="keep the Solution in a Python variable")
    add("-o", "--output", metavar="OUT", type=Path, help="also write the report to a file")
    return options


def _parsed(line: str) -> Namespace:
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.escape = True, ""  # a path on Windows has backslashes
    try:
        chosen = _options().parse_args(list(words))
    except ValueError:
        raise OptionError("a quotation mark on the first line is never closed") from None
    if chosen.variable is not None and not chosen.variable.isidentifier():
        raise OptionError(f"`{chosen.variable}` cannot be the name of a Python variable")
    return chosen


def _run(line: str, cell: str, variables: dict[str, object]) -> Shown:
    chosen = _parsed(line)
    values = {name.strip(): value.strip() for name, _, value in (each.partition("=") for each in chosen.set)}
    # The blank line stands for `%%structdsl`, so that a message counts lines as the editor does.
    solution = solution_of(source_from_text("\n" + cell, "cell"), values, chosen.method)
    if chosen.variable:
        variables[chosen.variable] = solution
    shown = _shown(solution, chosen)
    if chosen.output:
        solution.write(chosen.output, show=chosen.show, detail=chosen.detail, figure=chosen.figure)
    for message in (*solution.warnings, *solution.failures):
        print(message, file=sys.stderr)
    return shown


def _shown(solution: Solution, chosen: Namespace) -> Shown:
    """The plain text is saved in the notebook too, so that of a question or a figure must give nothing away."""
    options = report_options(show=chosen.show, detail=chosen.detail)
    if chosen.figure:
        with quoting(solution.source, "drawing the figure"):
            (svg,) = figure_files(solution.document(options), "figure.svg", figure=chosen.figure).values()
        return Shown({"image/svg+xml": svg.decode(), "text/plain": f"<figure {chosen.figure}>"})
    plain = "<question>" if chosen.show == "question" else str(solution)
    return Shown({"text/html": solution.to_html(options, fragment=True), "text/plain": plain})
