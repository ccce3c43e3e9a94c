"""What would make a problem quicker to solve, for the message of one that runs out of time."""

from __future__ import annotations

from collections.abc import Iterator

from structdsl.algebra.sampling import by_name
from structdsl.model.geometry import X
from structdsl.model.problem import Method, Problem
from structdsl.model.queries import AnswerName
from structdsl.model.rewriting import symbols_in

_MOST_NAMED = 8
_MANY_MEMBERS = 12


def ways_to_shrink(problem: Problem) -> Iterator[str]:
    symbols = symbols_in((problem.structure, problem.finds))
    names = [symbol.name for symbol in by_name(symbols) if symbol != X and not isinstance(symbol, AnswerName)]
    if len(names) > 1:
        listed = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
        yield (
            f"it has {len(names)} symbols ({listed}): use `let` to make some of them numbers, or multiples of another; "
            "`given` and `--set` keep them as symbols"
        )
    if method := problem.approach.method:
        other = Method.FORCE if method is Method.STIFFNESS else Method.STIFFNESS
        yield f"try `--method {other.value}`, which may have fewer unknowns"
    members = problem.structure.members if problem.structure else ()
    if any(member.EA is not None and member.EI is not None for member in members):
        yield "leave out the `EA` of members that bend, so that they do not stretch"
    if len(members) > _MANY_MEMBERS:
        yield f"it has {len(members)} members: take fewer, or solve half of a symmetrical structure"
    yield "ask for fewer or simpler quantities, such as a value at a point in place of a function or a maximum"
