"""`minimum of` and `maximum of`: the best of the stationary points and the ends of each stretch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import AccumBounds, Expr, Pow, S, cos, sec, tan

from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.general.closed_forms import restated
from structdsl.general.implicit import implicit_roots
from structdsl.general.implicit_searches import depends_implicitly, turning_point
from structdsl.general.limit import ABOVE, BELOW, approached
from structdsl.general.stretches import Axis, Stretch
from structdsl.general.values import with_values_if_needed
from structdsl.model.queries import Optimum
from structdsl.model.results import Result, Value


@dataclass(frozen=True)
class Candidate:
    """A stationary point or, if `is_end`, an end of a stretch, where both place and value may be infinite."""

    place: Expr
    value: Expr
    is_end: bool = False


@dataclass(frozen=True)
class Search:
    """What was found on one stretch, in order along it. A numerical search has no `derivative`."""

    stretch: Stretch
    derivative: Expr | None
    candidates: tuple[Candidate, ...]


@dataclass(frozen=True)
class OptimumResult(Result):
    """`expression` has the earlier answers put in. If `uses_values`, the `given` values had to be put in too.

    A variable that counts has the `wholes` on either side of its best place, if the `given` values fix that.
    """

    expression: Expr
    searches: tuple[Search, ...]
    best: Candidate
    wholes: tuple[Candidate, ...] = ()
    uses_values: bool = False


@with_values_if_needed
def optimum(query: Optimum, signs: Signs, span: Span) -> OptimumResult:
    axis = Axis(query.variable, signs, span)
    word = "maximum" if query.greatest else "minimum"
    if not query.expression.has(query.variable):
        raise InputError.at(span, f"this does not depend on {query.variable}, so it has no {word} over it")
    sense = 1 if query.greatest else -1
    if depends_implicitly(query.expression, query.variable):
        searches: tuple[Search, ...] = (_numerical_search(query.expression, sense, word, axis),)
    else:
        stretches = [part for stretch in axis.stretches(query.expression) for part in _between_poles(stretch, axis)]
        searches = tuple(_search(stretch, sense, axis) for stretch in stretches)
    best = _best([candidate for search in searches for candidate in search.candidates], sense, axis)
    wholes = _whole_numbers(query.expression, best.place, axis) if query.variable.is_integer else []
    best = _best(wholes, sense, axis) if wholes else best
    if best.value.is_infinite or best.place.is_infinite:
        trend = "without limit" if best.value.is_infinite else "towards a limit that it never reaches"
        where = "infinity" if best.place.is_infinite else str(best.place).replace("**", "^")
        message = (
            f"this has no {word}: it {'rises' if query.greatest else 'falls'} {trend} as {query.variable} → {where}"
        )
        raise InputError.at(
            span, message, f"bound {query.variable} with an `assume` line, or ask for the `limit of` it"
        )
    values = (
        Value(best.value, query.dimension),
        Value(best.place, query.variable_dimension, f"{query.variable} at {word}"),
    )
    return OptimumResult(values, query.expression, searches, best, tuple(wholes))


def _numerical_search(expression: Expr, sense: int, word: str, axis: Axis) -> Search:
    found = turning_point(expression, sense, axis)
    if found is None:
        message = f"this has no {word} within the range of {axis.variable}: it is best towards one end"
        raise InputError.at(axis.span, message, "ask for the `limit of` it")
    stretch, place = found
    there = axis.at(expression, place)
    value = there.xreplace({root: restated(root, axis.signs) for root in implicit_roots(there)})
    return Search(stretch, None, (Candidate(tidy(place, axis.signs), tidy(value, axis.signs)),))


def _whole_numbers(expression: Expr, place: Expr, axis: Axis) -> list[Candidate]:
    number = place.xreplace(axis.signs.values)
    if number.free_symbols or number.is_infinite:
        return []
    places = dict.fromkeys(S(max(1, int(number) + step)) for step in (0, 1))
    return [Candidate(whole, tidy(axis.at(expression, whole), axis.signs)) for whole in places]


def _between_poles(stretch: Stretch, axis: Axis) -> list[Stretch]:
    expression = stretch.expression
    divisors = [expression.as_numer_denom()[1], *(cos(part.args[0]) for part in expression.atoms(tan, sec))]
    # A root has no real value beyond the zeros of what is under it.
    radicands = [power.base for power in expression.atoms(Pow) if not power.exp.is_integer]
    radicands = [radicand for radicand in radicands if radicand.has(axis.variable) and not radicand.is_positive]
    parts = [stretch]
    for divisor in (*divisors, *radicands):
        parts = [part for whole in parts for part in axis.cut(whole, divisor)]
    return [part for part in parts if all(axis.sign_within(part, radicand) > 0 for radicand in radicands)]


def _search(stretch: Stretch, sense: int, axis: Axis) -> Search:
    derivative = tidy(stretch.expression.diff(axis.variable), axis.signs)
    stationary = [
        Candidate(tidy(place, axis.signs), tidy(axis.at(stretch.expression, place), axis.signs))
        for place in axis.zeros_within(stretch, derivative)
    ]
    start, end = (_end(stretch.expression, *at, sense, axis) for at in ((stretch.start, ABOVE), (stretch.end, BELOW)))
    return Search(stretch, derivative, (*start, *stationary, *end))


def _end(expression: Expr, place: Expr, side: int, sense: int, axis: Axis) -> Iterator[Candidate]:
    value = approached(expression, place, side, axis)
    if isinstance(value, AccumBounds):
        value = value.max if sense > 0 else value.min
        if not value.is_infinite:  # the stationary points are the turns of the swing
            return
    yield Candidate(place, value, is_end=True)


def _best(candidates: list[Candidate], sense: int, axis: Axis) -> Candidate:
    """The best at the sample point, provided that it is so for all values. Of equals it is the first."""
    if not candidates:
        raise InputError.at(axis.span, f"this has no real value for any {axis.variable} within its range")
    point = axis.signs.sample({symbol for candidate in candidates for symbol in candidate.value.free_symbols})
    leader = max(candidates, key=lambda candidate: sense * candidate.value.xreplace(point).evalf(30))
    ties = [candidate for candidate in candidates if axis.compare(candidate.value, leader.value) == 0]
    return ties[0]
