"""Collects the blocks of one problem's report, and names the things that its working makes up."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, count
from typing import TypeAlias

from sympy import Expr, S

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import product
from structdsl.algebra.written import Factors, InSentence, Measured, Named, Terms
from structdsl.figures.drawing import Drawing
from structdsl.figures.scene import Scene
from structdsl.model.outcome import Answer, Outcome
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import Dimension
from structdsl.working.document import Block, Equation, Equations, Figure, Figures, Heading, Paragraph, Table, Text
from structdsl.working.presentation import unit_text

Words: TypeAlias = str | Expr | Text

_APOSTROPHE = re.compile(r"(?<=[a-z]{3})'(?=s\b| )")  # not a node's prime
_NUMBERS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]


def text(template: str, *parts: Words) -> Text:
    """Each part goes in the place of the next `{}`. Only our own words may be the template."""
    pieces: list[str | Expr] = []
    for words, part in zip(template.split("{}"), (*parts, ""), strict=True):
        for piece in (words, *part) if isinstance(part, tuple) else (words, part):
            if isinstance(piece, str) and pieces and isinstance(pieces[-1], str):
                pieces[-1] += piece
            elif not isinstance(piece, str) or piece:
                pieces.append(piece)
    return tuple(_APOSTROPHE.sub("’", piece) if isinstance(piece, str) else piece for piece in pieces)


def joined(items: Sequence[Words], last: str = " and ", between: str = ", ") -> Text:
    gaps = [between] * (len(items) - 2) + [last] * (len(items) > 1)
    return text("{}".join(["", *gaps, ""]), *items) if items else ()


def capitalised(words: Words) -> Text:
    """the reaction at B → Reaction at B"""
    first, *rest = text("{}", words)
    if not isinstance(first, str):
        return (first, *rest)
    first = first.removeprefix("the ")
    return (first[:1].upper() + first[1:], *rest)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """two reactions"""
    return f"{_NUMBERS[number] if number < len(_NUMBERS) else number} {noun if number == 1 else plural or noun + 's'}"


def equation(
    *sides: Expr | None, lead: Words = (), so: Sequence[Expr] = (), remark: Words = (), uses_values: bool = False
) -> Equation:
    with_unit = [side.args[0] for side in sides if isinstance(side, Measured)]
    kept = dict.fromkeys(
        side for index, side in enumerate(sides) if side is not None and not (index and side in with_unit)
    )
    return Equation(tuple(kept), text("{}", lead), tuple(dict.fromkeys(so)), text("{}", remark), uses_values)


def total(terms: Iterable[Expr]) -> Expr:
    """A sum in the order given, without its zeros."""
    kept = [term for term in terms if term != 0]
    return Terms(*kept) if len(kept) > 1 else kept[0] if kept else S.Zero


def times(size: Expr, factor: Expr, sign: int = 1) -> Expr:
    """A product with its sign in front, and without a factor of one."""
    if size == 0 or factor == 0:
        return S.Zero
    (first_sign, first), (second_sign, second) = signed(size), signed(factor)
    sign *= first_sign * second_sign
    parts = [part for part in (first, second) if part != 1]
    if len(parts) < 2 or any(a.is_Rational and isinstance(b, Named) for a, b in (parts, parts[::-1])):
        return sign * first * second if not (first * second).is_Add or sign > 0 else Factors(-1, first * second)
    return Factors(*parts) if sign > 0 else Factors(-1, *parts)


def signed(value: Expr) -> tuple[int, Expr]:
    if value.is_Add:
        return (-1, -value) if all(term.as_coeff_Mul()[0].is_negative for term in value.args) else (1, value)
    number, rest = value.as_coeff_Mul()
    return (-1, product(-number, rest)) if number.is_negative else (1, value)


class Names:
    """One name for each thing, and none that the author uses for something else."""

    def __init__(self, symbols: Iterable[str], answers: Iterable[str]) -> None:
        self.symbols = {*symbols, "x"}
        self._taken = self.symbols | set(answers)
        self._by_meaning: dict[Hashable, str] = {}

    def adopt(self, meaning: Hashable, name: str) -> None:
        self._by_meaning.setdefault(meaning, name)

    def of(self, meaning: Hashable, *choices: str) -> str:
        if meaning not in self._by_meaning:
            stem, bar, subscript = choices[0].partition("_")
            primed = (stem + "'" * primes + bar + subscript for primes in count(1))
            self._by_meaning[meaning] = next(name for name in chain(choices, primed) if name not in self._taken)
            self._taken.add(self._by_meaning[meaning])
        return self._by_meaning[meaning]

    def letter(self, *choices: str) -> str:
        """A stem that can take numbered subscripts, such as the X of X₁ and X₂."""
        used = {name.partition("_")[0] for name in self.symbols if name.partition("_")[2].isdigit() or "_" not in name}
        return next(name for name in (*choices, choices[0] + "'") if name not in used)


class Writer:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.problem = problem = outcome.problem
        self.signs = Signs(problem.assumptions)
        symbols = symbols_in((problem.structure, problem.assumptions, problem.definitions, problem.finds))
        answers = [answer.name for answer in outcome.answers if answer.name]
        self.names = Names((symbol.name for symbol in symbols if symbol.name not in answers), answers)
        self.blocks: list[Block] = []
        self.answer_names: dict[str, str] = {answer.key: answer.name for answer in outcome.answers if answer.name}
        # An answer may be boxed in terms of abbreviations from the working, which are then restated under the box.
        self.abbreviated: dict[str, Expr] = {}
        self.abbreviations: dict[Expr, Expr] = {}
        self._step: Text = ()
        self._figures: set[str] = set()
        self._done: set[Hashable] = set()

    @cached_property
    def scene(self) -> Scene:
        """What the figures of the problem's structure share."""
        problem = self.problem
        assert problem.structure is not None
        return Scene(problem.structure, problem.assumptions, problem.units, problem.roles)

    def is_new(self, thing: Hashable) -> bool:
        """True the first time that it is asked of a thing, so that no step is written twice."""
        new = thing not in self._done
        self._done.add(thing)
        return new

    def answer(self, answer: Answer) -> Expr:
        return Named(answer.value.expression, self.answer_names[answer.key])

    def section(self, title: str) -> None:
        self.blocks.append(Heading((title,), level=1))

    def step(self, template: str, *parts: Words) -> None:
        """A step with the title of the one before it goes on under that."""
        title = text(template, *parts)
        if title != self._step:
            self.blocks.append(Heading(title))
        self._step = title

    def say(self, template: str, *parts: Words) -> None:
        """A sentence joins the paragraph before it, unless that leads into something."""
        words = text(template, *parts)
        if self.blocks and isinstance(last := self.blocks[-1], Paragraph) and str(last.text[-1]).endswith("."):
            self.blocks[-1] = Paragraph((*last.text, " ", *words))
        else:
            self.blocks.append(Paragraph(words))

    def lead_in(self) -> None:
        """Ends the last sentence with a colon, which keeps it on the page of what follows."""
        if self.blocks and isinstance(last := self.blocks[-1], Paragraph) and isinstance(last.text[-1], str):
            self.blocks[-1] = Paragraph((*last.text[:-1], last.text[-1].rstrip(".:") + ":"))

    def paragraph(self, template: str, *parts: Words) -> Paragraph:
        return Paragraph(text(template, *parts))

    def finished(self) -> tuple[Block, ...]:
        """Without any heading that has nothing under it."""
        ends = [*self.blocks[1:], Heading((), level=1)]
        return tuple(
            _with_slashes(block) if isinstance(block, Paragraph | Heading) else block
            for block, following in zip(self.blocks, ends, strict=True)
            if not (isinstance(block, Heading) and isinstance(following, Heading) and following.level <= block.level)
        )

    def equations(self, rows: Iterable[Equation]) -> None:
        if kept := tuple(rows):
            self.blocks.append(Equations(kept))

    def some_equations(self, rows: Sequence[Equation], most: int, shown: int) -> None:
        """Of more than `most`, only the first few and the last."""
        is_long = len(rows) > most
        self.equations([*rows[: shown - 1], rows[-1]] if is_long else rows)
        if is_long:
            self.say(
                "Those are the first {} and the last of {}; the rest are left out.",
                counted(shown - 1, "equation"),
                str(len(rows)),
            )

    def table(self, header: Sequence[Words], rows: Iterable[Sequence[Words]], footer: Sequence[Words] = ()) -> None:
        def cells(row: Sequence[Words]) -> tuple[Text, ...]:
            return tuple(text("{}", cell) for cell in row)

        if body := tuple(map(cells, rows)):
            self.blocks.append(Table(cells(header), body, cells(footer)))

    def figures(self, items: Iterable[tuple[str, Drawing, Words]]) -> None:
        """Each has a name, a drawing and a caption."""
        made = []
        for name, drawing, caption in items:
            unique = next(n for n in chain([name], (f"{name}-{i}" for i in count(2))) if n not in self._figures)
            self._figures.add(unique)
            made.append(Figure(unique, drawing, text("{}", caption)))
        if made:
            self.blocks.append(Figures(tuple(made)))

    def state_units(self) -> None:
        if units := self.problem.units:
            self.say("Numbers are in {} and {}.", units.force.name, units.length.name)

    def as_stated(self, value: Expr, dimension: Dimension) -> Expr:
        """A datum in the unit that the author gave it in."""
        units = self.problem.units
        typed = units.as_typed(value, unit_text(dimension, units)) if units and value != 0 else None
        return Measured.of(typed.number, typed.unit, value / typed.number) if typed else self.measured(value, dimension)

    def measured(self, value: Expr, dimension: Dimension) -> Expr:
        """With its unit, if it is a number that has one."""
        units = self.problem.units
        return Measured.of(value, unit_text(dimension, units)) if units and value.is_number and value != 0 else value


def _with_slashes(block: Paragraph | Heading) -> Block:
    return replace(block, text=tuple(part if isinstance(part, str) else InSentence(part) for part in block.text))
