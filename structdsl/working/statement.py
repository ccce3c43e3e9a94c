"""The problem as it is set: the data, and what is asked."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Add, Expr

from structdsl.algebra.written import Equals, Measured, Notation
from structdsl.model.outcome import Finding
from structdsl.model.problem import Draw, Given, Plot
from structdsl.model.queries import AnswerName
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import NUMBER
from structdsl.working.parts import Task
from structdsl.working.presentation import unit_text
from structdsl.working.structures.description import describe_structure
from structdsl.working.structures.subject import ACTION_WORDS
from structdsl.working.topics import Desk, Topic
from structdsl.working.writer import Words, Writer, joined, text

_MOST_IN_A_SENTENCE = 4


def state_problem(desk: Desk, topic_of: Callable[[Finding], Topic]) -> None:
    """This is all that a question paper says of a problem, so nothing here may rest on its answers."""
    writer, problem = desk.writer, desk.writer.problem
    writer.blocks += problem.text
    if problem.structure:
        describe_structure(writer, problem.structure)
    for finding in writer.outcome.findings:
        if setting := topic_of(finding).setting:
            setting(desk, finding)
    _state_data(writer)


def state_tasks(desk: Desk, topic_of: Callable[[Finding], Topic], tasks: Sequence[Task]) -> None:
    """In our own words, for tasks that belong to no part."""
    asked: dict[str, list[Words]] = {"Find": [], "Draw": []}
    queries = tuple(task.written.query for task in tasks if isinstance(task, Finding))
    used = {symbol.name for symbol in symbols_in(queries) if isinstance(symbol, AnswerName)}
    for task in tasks:
        if isinstance(task, Finding):
            topic = topic_of(task)
            words = topic.asked(desk, task) if topic.asked else topic.labels(desk, task)[0].words
            if task.answers and task.answers[0].name in used:
                words = text("{} (call it {})", words, desk.writer.answer(task.answers[0]))
            asked["Find" if task.answers else "Draw"].append(words)
        elif isinstance(task, Draw):
            asked["Draw"].append(
                f"the {ACTION_WORDS[task.resultant]} diagram" if task.resultant else "the deflected shape"
            )
        elif isinstance(task, Plot):
            answer = next(answer for answer in desk.writer.outcome.answers if answer.name == task.answer)
            asked["Draw"].append(text("{} against {}", desk.writer.answer(answer), task.variable))
    sentences = [_asking(verb, questions) for verb, questions in asked.items() if questions]
    if sentences:
        desk.writer.blocks.append(desk.writer.paragraph("{}", joined(sentences, " ")))


def _state_data(writer: Writer) -> None:
    problem = writer.problem
    data = [Equals(given.symbol, _value(writer, given)) for given in problem.assumptions.givens]
    data += [
        Equals(symbol, writer.measured(value, problem.dimensions.get(symbol, NUMBER)))
        for symbol, value in problem.definitions
        if symbol != value
    ]
    if data:
        writer.say("Take {}.", joined(data))
    stated = [condition for condition in problem.assumptions.positive if condition not in writer.outcome.orders_taken]
    conditions = [
        _inequality(c) for c in dict.fromkeys(stated) if c.is_Add and c.free_symbols - writer.signs.values.keys()
    ]
    if conditions:
        writer.say("Here {}.", joined(conditions))


def _asking(verb: str, questions: Sequence[Words]) -> Words:
    gaps = ("; and ", "; ") if len(questions) > _MOST_IN_A_SENTENCE else ()
    return text("{} {}.", verb, joined(questions, *gaps))


def _value(writer: Writer, given: Given) -> Expr:
    if given.written:
        return Measured.of(*given.written)
    units = writer.problem.units
    return Measured.of(
        given.value, unit_text(writer.problem.dimensions.get(given.symbol, NUMBER), units) if units else ""
    )


def _inequality(positive: Expr) -> Expr:
    lesser = [term for term in positive.args if term.could_extract_minus_sign()]
    return Notation("@ < @", -Add(*lesser), positive - Add(*lesser))
