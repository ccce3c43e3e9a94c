"""The commands and their help. Nothing heavy is imported until one runs."""

import sys
from typing import Annotated

import typer

import structdsl
from structdsl.cli.check import check
from structdsl.cli.console import say
from structdsl.cli.examples import examples
from structdsl.cli.handout import handout
from structdsl.cli.solve import solve
from structdsl.cli.variants import variants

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


for command in (solve, variants, check, handout, examples):
    app.command()(command)
