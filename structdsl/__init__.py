"""Exact, worked and typeset solutions to structural mechanics problems."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from structdsl.errors import InputError, SolverError, StructdslError
    from structdsl.render.files import OptionError, OutputError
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
_HOMES = {
    **dict.fromkeys(("InputError", "SolverError", "StructdslError"), "errors"),
    **dict.fromkeys(("OptionError", "OutputError"), "render.files"),
    **dict.fromkeys(("Solution", "solve", "solve_file"), "solution"),
}


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext structdsl` gives a notebook the `%%structdsl` cell."""
    import_module("structdsl.notebook").register(shell)


def __getattr__(name: str) -> object:
    """SymPy takes half a second to load, so it waits until something is to be solved."""
    if name in _HOMES:
        return getattr(import_module(f"structdsl.{_HOMES[name]}"), name)
    if name == "__version__":
        return import_module("importlib.metadata").version("structdsl")
    raise AttributeError(f"module 'structdsl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
