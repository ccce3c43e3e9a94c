"""Exact, worked and typeset solutions to structural mechanics problems."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from structdsl.errors import InputError, SolverError, StructdslError
from structdsl.render.files import OptionError, OutputError

if TYPE_CHECKING:
    from structdsl.solution import Solution, solve, solve_file

__all__ = [
    "InputError",
    "OptionError",
    "OutputError",
    "Solution",
    "SolverError",
    "StructdslError",
    "solve",
    "solve_file",
]


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext structdsl` gives a notebook the `%%structdsl` cell."""
    import_module("structdsl.notebook").register(shell)


def __getattr__(name: str) -> object:
    """SymPy takes half a second to load, so it waits until something is to be solved."""
    if name in __all__:
        return getattr(import_module("structdsl.solution"), name)
    if name == "__version__":
        return import_module("importlib.metadata").version("structdsl")
    raise AttributeError(f"module 'structdsl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
