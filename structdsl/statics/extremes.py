"""The value of greatest magnitude among the pieces of a function, and where it falls.

The winner is picked at a sample point, written in symbols, and then tried all over the region that the assumptions
allow. If another wins anywhere, the answer depends on an order that the author must settle.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from sympy import Expr, Float, Mul, S

from structdsl.algebra.calculus import value_at
from structdsl.algebra.numeric import FloatPoint, as_float, floats
from structdsl.algebra.tidy import Tidier, length
from structdsl.errors import InputError, Span
from structdsl.model.geometry import X
from structdsl.statics.states import Piece
from structdsl.statics.stationary import Profile

_TIE = 1e-9
_TRIALS = 240


@dataclass(frozen=True)
class Candidate:
    """An end of a piece, or a point within it where it is stationary."""

    index: int
    position: float
    value: float
    end: Expr | None


@dataclass(frozen=True)
class Peak:
    """`position` is along the member of piece `index`. A peak that `uses_values` holds only for the given values."""

    index: int
    position: Expr
    value: Expr
    stationary: bool
    uses_values: bool = False


def greatest(tidy: Tidier, pieces: Sequence[Piece], backwards: Sequence[bool], span: Span) -> Peak:
    """Of equal values it is the first, walking each piece `backwards` or not."""
    signs = tidy.field.signs
    profiles = [Profile(piece) for piece in pieces]
    symbols = {s for p in profiles for part in (p.function, p.piece.start, p.piece.end) for s in part.free_symbols} - {
        X
    }
    home = floats(signs.sample(symbols))
    winner = _winner(candidates(profiles, home, backwards))
    peak = exact_peak(tidy, profiles[winner.index], winner, home)
    if peak is None:
        raise _needs_numbers(span)
    others = [floats(signs.sample(symbols, index)) for index in (1, 2)]
    if not all(_same_shape(candidates(profiles, home), candidates(profiles, other)) for other in others):
        others += signs.spread(symbols, max(20, min(_TRIALS, 1500 // len(pieces))))
    for point in others:
        rival = _winner(candidates(profiles, point))
        if not _wins_at(peak, profiles[peak.index], point, rival):
            raise _undecided(tidy, [profiles[winner.index], profiles[rival.index]], home, point, span)
    return peak


def candidates(profiles: Sequence[Profile], point: FloatPoint, backwards: Sequence[bool] = ()) -> list[Candidate]:
    found = []
    for index, profile in enumerate(profiles):
        start, end = profile.ends(point)
        places = [
            (start, profile.piece.start),
            *((x, None) for x in profile.stationary(point)),
            (end, profile.piece.end),
        ]
        for position, exact in reversed(places) if backwards and backwards[index] else places:
            found.append(Candidate(index, position, profile.value(point, position), exact))
    return found


def exact_peak(tidy: Tidier, profile: Profile, candidate: Candidate, point: FloatPoint) -> Peak | None:
    """None where its place has no closed form and the symbols have no values."""
    field, piece = tidy.field, profile.piece
    position = candidate.end if candidate.end is not None else profile.closed_form(tidy, point, candidate.position)
    if position is not None:
        if position.has(Float):
            value = tidy.of(profile.function.xreplace({X: position}))
        else:
            value = tidy(value_at(piece.function, field(position)))
        return Peak(candidate.index, position, value, candidate.end is None)
    values = field.signs.values
    if not values or not (piece.start.free_symbols | piece.end.free_symbols) <= values.keys():
        return None
    start, end = profile.ends(point)
    fraction = profile.refined(
        field.signs.sample(profile.function.free_symbols), (candidate.position - start) / (end - start)
    )
    position = (piece.start + fraction * (piece.end - piece.start)).xreplace(values).evalf(20)
    return Peak(candidate.index, position, tidy.of(profile.function.xreplace(values | {X: position})), True, True)


def _winner(found: Sequence[Candidate]) -> Candidate:
    size = max(abs(candidate.value) for candidate in found)
    return next((candidate for candidate in found if abs(candidate.value) >= size * (1 - _TIE)), found[0])


def _same_shape(first: Sequence[Candidate], second: Sequence[Candidate]) -> bool:
    """Whether two sets of values differ only in scale, as with just one load, length and stiffness."""
    one, other = _winner(first).value, _winner(second).value
    return len(first) == len(second) and all(
        abs(a.value * other - b.value * one) <= _TIE * abs(one * other) for a, b in zip(first, second, strict=True)
    )


def _wins_at(peak: Peak, profile: Profile, point: FloatPoint, rival: Candidate) -> bool:
    start, end = profile.ends(point)
    slack = 1e-6 * (end - start)
    on_piece = start - slack <= as_float(peak.position, point) <= end + slack
    matched = not abs(abs(as_float(peak.value, point)) - abs(rival.value)) > 1e-6 * abs(rival.value)
    return on_piece and matched


def _undecided(tidy: Tidier, rivals: Sequence[Profile], home: FloatPoint, away: FloatPoint, span: Span) -> InputError:
    """Offers the simplest expression whose sign tells the two cases apart."""
    telling = [
        factor
        for clue in _clues(tidy, rivals)
        for factor in (part.as_base_exp()[0] for part in Mul.make_args(clue))
        if as_float(factor, home) * as_float(factor, away) < 0 and not factor.has(Float)
    ]
    return tidy.field.signs.unknown_order(min(telling, key=length), span) if telling else _needs_numbers(span)


def _clues(tidy: Tidier, rivals: Sequence[Profile]) -> Iterator[Expr]:
    """The slopes at the ends of the two pieces, and the differences between their extreme values."""
    field = tidy.field
    values: list[list[Expr]] = []
    for profile in rivals:
        ends = [field(profile.piece.start), field(profile.piece.end)]
        yield from (tidy(value_at(profile.rate, end)) for end in ends)
        values.append([value_at(profile.piece.function, end).expression for end in ends])
        if profile.slope.is_polynomial(X) and profile.slope.has(X) and not profile.slope.diff(X).has(X):
            vertex = -profile.slope.subs(X, 0) / profile.slope.diff(X)
            values[-1].append(profile.function.subs(X, vertex))
    for first, second, sign in product(*values, (S.One, S.NegativeOne)):
        yield Tidier(field)(field(first + sign * second))


def _needs_numbers(span: Span) -> InputError:
    return InputError.at(
        span,
        "where this maximum falls depends on the sizes of the symbols, and cannot be written as one formula",
        "give them values with a `given` line, or write them as multiples of each other",
    )
