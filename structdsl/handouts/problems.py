"""Solves the problem of each block, once, and moves whatever is said about it to the handout's own lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from structdsl.errors import Diagnostic, InputError, Source, StructdslError
from structdsl.handouts.fences import Fence
from structdsl.handouts.folder import Folder
from structdsl.render.terminal import failed_checks
from structdsl.solution import Solution, solution_of
from structdsl.syntax.source import read_source
from structdsl.syntax.words import did_you_mean

_NEXT_SETTING = re.compile(r"[,;]\s*(?=[^\s,;=()]+\s*=)")


class Problems:
    """`warnings` and `failures` grow as blocks are solved."""

    def __init__(self, handout: Source, folder: Folder) -> None:
        self._handout, self._folder = handout, folder
        self._named: dict[str, Source] = {}
        self._solutions: dict[tuple[Source, str, str], Solution] = {}
        self.warnings: list[Diagnostic] = []
        self.failures: list[Diagnostic] = []

    def solution(self, fence: Fence) -> Solution:
        source, options = self._source(fence), fence.options
        key = (source, options.get("set", ""), options.get("method", ""))
        if key not in self._solutions:
            values = _values(fence)
            with self.relocating(fence, source):
                solution = self._solutions[key] = solution_of(source, values, options.get("method"))
            for outcome in solution.outcomes:
                # A problem that is there only to be drawn need not ask for anything.
                warnings = outcome.problem.warnings if outcome.findings or "figure" not in options else ()
                self.warnings += [self._moved(each, fence, source) for each in warnings]
                self.failures += [self._moved(each, fence, source) for each in failed_checks(outcome)]
        return self._solutions[key]

    @contextmanager
    def relocating(self, fence: Fence, source: Source) -> Iterator[None]:
        try:
            yield
        except StructdslError as error:
            error.diagnostics = tuple(self._moved(each, fence, source) for each in error.diagnostics)
            raise

    def _source(self, fence: Fence) -> Source:
        options, spans = fence.options, fence.spans
        source = Source(self._handout.name, fence.text)
        if "use" in options:
            if options["use"] not in self._named:
                hints = did_you_mean(options["use"], self._named) or (f"give an earlier block `name={options['use']}`",)
                raise InputError.at(spans["use"], f"no block above has the name `{options['use']}`", *hints)
            source = self._named[options["use"]]
        if "file" in options:
            path = self._folder.file(options["file"], spans["file"])
            with self.relocating(fence, Source(options["file"], "")):
                source = replace(read_source(path), name=options["file"])
        if "name" in options and self._named.setdefault(options["name"], source) is not source:
            raise InputError.at(spans["name"], f"a block above has the name `{options['name']}`", "choose another")
        return source

    def _moved(self, diagnostic: Diagnostic, fence: Fence, source: Source) -> Diagnostic:
        """One from another file stands at the block that names it, and quotes its own line."""
        span, message = diagnostic.span, diagnostic.message
        if setting := re.match(r"in `--set (.*?)`: ", message):
            hints = tuple(hint.replace("--set ", "set=") for hint in diagnostic.hints)
            return Diagnostic(fence.spans["set"], f"in `{setting[1]}`: {message[setting.end() :]}", hints)
        if source.name == self._handout.name:
            is_in_block = source.text.split("\n")[span.line - 1 : span.line] != [""]
            return diagnostic if is_in_block else replace(diagnostic, span=fence.span)
        line = "".join(source.text.split("\n")[span.line - 1 : span.line]).strip()
        quotation = [f"line {span.line} of {source.name} is `{line}`"] if line and line.isprintable() else []
        return replace(
            diagnostic,
            span=fence.spans.get("file", fence.span),
            message=f"in {source.name}:{span.line}:{span.column}: {message}",
            hints=(*quotation, *diagnostic.hints),
        )


def _values(fence: Fence) -> dict[str, str]:
    values = {}
    for setting in filter(None, _NEXT_SETTING.split(fence.options.get("set", ""))):
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            hint = 'write it like `set="L = 4 m, w = 5 kN/m"`'
            raise InputError.at(fence.spans["set"], f"`{setting}` is not a name and a value", hint)
        values[name] = value
    return values
