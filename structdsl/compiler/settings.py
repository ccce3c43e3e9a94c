"""What the command line changes in a problem."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from structdsl.errors import START, Diagnostic, InputError, Span
from structdsl.model.problem import Method
from structdsl.syntax.parser import parse
from structdsl.syntax.source import source_from_text
from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.words import did_you_mean


@dataclass(frozen=True)
class Settings:
    """`values` are those of `--set`, such as `L=4m`. Each acts as a `given`, and overrides one."""

    values: tuple[str, ...] = ()
    method: Method | None = None


def with_values(tree: Tree, settings: Settings, symbols: Collection[str]) -> Tree:
    """The problem, with `given` lines for the values set. These lie on line 0, at a column for each setting."""
    pairs = {pair[0].value: pair for index, text in enumerate(settings.values) for pair in _pairs(text, index)}
    defined = {pair[0].value: pair for line in tree.of("let") for pair in line[0]}
    for name, pair in pairs.items():
        if name not in symbols and name not in tree.names_elsewhere:
            hint = "only a symbol can be set: write it in the file where its value belongs"
            raise InputError.at(
                pair.span, f"no problem here has a symbol `{name}`", *did_you_mean(name, symbols) or (hint,)
            )
        if name in defined:
            message = f"`{name}` is defined by the `let` on line {defined[name].span.line}"
            raise InputError.at(pair.span, message, "make that line a `given`, so that it can be set")
    waiting = {name: pair for name, pair in pairs.items() if name in symbols}
    statements = [
        given_line([waiting.pop(pair[0].value, pair) for pair in line[0]], line.span) if line.kind == "given" else line
        for line in tree.statements
    ]
    return replace(tree, statements=(*statements, *(given_line([pair], pair.span) for pair in waiting.values())))


def relocated(diagnostic: Diagnostic, settings: Settings) -> Diagnostic:
    """One about a setting names it, since it has no place in the file."""
    if diagnostic.span.line > 0:
        return diagnostic
    return replace(
        diagnostic, span=START, message=f"in `--set {settings.values[diagnostic.span.column]}`: {diagnostic.message}"
    )


def given_line(pairs: list[Syntax], span: Span) -> Syntax:
    return Syntax("given", span, parts=(Syntax("list", span, parts=tuple(pairs)),))


def _pairs(text: str, index: int) -> list[Syntax]:
    span = Span(0, index, 0, index)
    tree = parse(source_from_text(f"given {text}"))
    if tree.broken or len(tree.statements) != 1:
        message = tree.broken[0].diagnostic.message if tree.broken and "=" in text else "this is not a name and a value"
        raise InputError.at(span, message, "write it as `--set L=4m`")
    return [_moved(pair, span) for pair in tree.statements[0][0]]


def _moved(phrase: Syntax, span: Span) -> Syntax:
    return replace(phrase, span=span, parts=tuple(_moved(part, span) for part in phrase))
