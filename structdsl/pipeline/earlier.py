"""The answers so far, for later `find` and `check` lines to use by name."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Expr

from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.model.outcome import Answer, Finding
from structdsl.model.places import Chain
from structdsl.model.queries import AnswerName
from structdsl.model.rewriting import Part, substituted, symbols_in


@dataclass(frozen=True)
class _Entry:
    answer: Answer
    sources: tuple[Finding, ...]


class Earlier:
    def __init__(self, findings: Iterable[Finding] = ()) -> None:
        self._entries: dict[str, _Entry] = {}
        for finding in findings:
            self.add(finding)

    def add(self, finding: Finding) -> None:
        sources = (*self.sources(finding.written.query), finding)
        self._entries |= {answer.name: _Entry(answer, sources) for answer in finding.answers if answer.name}

    def answer(self, name: str) -> Answer:
        return self._entries[name].answer

    def put_into(self, part: Part, span: Span) -> Part:
        values = {name: self.answer(name.name).value.expression for name in _names_in(part)}
        for name, value in values.items():
            if value.is_Matrix:
                message = f"`{name}` is a matrix, and only a single value can be used here"
                raise InputError.at(
                    span, message, "use an answer that is one value, such as a deflection or a reaction"
                )
        return substituted(part, values)

    def sources(self, part: object) -> tuple[Finding, ...]:
        """The findings that it rests on, directly or through others."""
        found = {id(source): source for name in _names_in(part) for source in self._entries[name.name].sources}
        return tuple(found.values())

    def reach(self, part: object) -> tuple[Expr, ...]:
        """The lengths of the chains along which its x runs."""
        functions = tuple(name for name in _names_in(part) if self.answer(name.name).value.expression.has(X))
        return tuple(length for source in self.sources(functions) for length in chain_lengths(source))


def chain_lengths(finding: Finding) -> tuple[Expr, ...]:
    place = getattr(finding.find.query, "place", None)
    return (place.length,) if isinstance(place, Chain) else ()


def _names_in(part: object) -> list[AnswerName]:
    return sorted((symbol for symbol in symbols_in(part) if isinstance(symbol, AnswerName)), key=str)
