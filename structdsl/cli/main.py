"""The `structdsl` command."""

import os
import sys
from enum import IntEnum, StrEnum
from pathlib import Path
from typing import Annotated

import typer

import structdsl
from structdsl.cli.console import say
from structdsl.errors import SolverError, StructdslError


class Exit(IntEnum):
    SOLVED = 0
    CHECK_FAILS = 1
    BAD_INPUT = 2
    OUR_FAULT = 3
    INTERRUPTED = 130


class MethodName(StrEnum):
    force = "force"
    stiffness = "stiffness"


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"structdsl {structdsl.__version__}\n", sys.stdout)
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact, worked and typeset solutions to structural mechanics problems."""


@app.command()
def solve(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The problem, as text.")],
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="OUT", help="Write the report: .pdf, .html or .json.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answers as JSON.")] = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Give a symbol a value, as in --set L=4m.")
    ] = None,
    method: Annotated[MethodName | None, typer.Option(help="The working to show.")] = None,
) -> None:
    """Solve the problem in FILE, cross-check the answers and print them."""
    values = _values(settings or [])
    try:
        status = _solve(file, None if output is None else Path(output), as_json, values, method)
    except StructdslError as error:
        say(f"{error}\n", sys.stderr)
        status = Exit.OUR_FAULT if isinstance(error, SolverError) else Exit.BAD_INPUT
    except KeyboardInterrupt:
        status = Exit.INTERRUPTED
    raise typer.Exit(status)


def _solve(file: str, output: Path | None, as_json: bool, values: dict[str, str], method: str | None) -> Exit:
    from structdsl.solution import solve_file

    solution = solve_file(file, values=values, method=method)
    for warning in solution.warnings:
        say(f"{warning}\n\n", sys.stderr)
    answers, failures = solution.to_json() if as_json else str(solution), solution.failures
    if output is not None:
        solution.write(output)
        answers += "" if as_json else f"Wrote {output}.\n"
    _print(answers)
    for failure in failures:
        say(f"\n{failure}\n" if not as_json and sys.stderr.isatty() else f"{failure}\n", sys.stderr)
    return Exit.CHECK_FAILS if failures else Exit.SOLVED


def _print(answers: str) -> None:
    try:
        say(answers, sys.stdout)
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _values(settings: list[str]) -> dict[str, str]:
    values = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise typer.BadParameter(f"`{setting}` must be a name and a value, as in L=4m", param_hint="--set")
        values[name] = value
    return values


def main() -> None:
    app(prog_name="structdsl")
