"""A frame by stability functions: from the matrix to its determinant, and a table that brackets the root."""

from __future__ import annotations

import math
from typing import Any

import mpmath
from sympy import Expr, Rational, S, Symbol

from structdsl.algebra.tidy import length
from structdsl.algebra.written import Equals, Exactly, Factors, Notation, Over, Raised, Rounded, meaning
from structdsl.stability.characteristic import Characteristic, GroupNames
from structdsl.stability.functions import FrameStiffness, Group, Share
from structdsl.working.presentation import unnamed
from structdsl.working.stability.conclusions import conclude, state_load
from structdsl.working.stability.matrix import MatrixWorking
from structdsl.working.stability.sheet import Sheet, decimal, has_surds
from structdsl.working.structures.subject import spelt
from structdsl.working.writer import Words, equation, text

_LONGEST_FACTOR = 120
_LONGEST_WITH_SURDS = 50
_LARGEST_TABULATED = 1e4
_MOST_GROUPS_TABULATED = 3
_HELD = ("with both ends held", "with one end held and one pinned", "as a pinned strut")


def by_functions(sheet: Sheet, frame: FrameStiffness) -> None:
    writer, found = sheet.writer, sheet.buckling.by_functions
    matrix = MatrixWorking(sheet, frame)
    matrix.write()
    writer.step("The critical load")
    if frame.free:
        writer.say("The joints can move with no further load when {}.", Notation(r"\det @ = 0", Symbol(matrix.name)))
    if found is not None and (product := matrix.multiplied_out()) is not None:
        writer.lead_in()
        writer.equations([equation(product, Notation("0"))])
    if found is None:
        writer.say("The determinant is too long to write out, so its lowest root is found numerically.")
    else:
        _equations(sheet, frame, found)
    loaded = [
        share
        for share in frame.shares
        if share.group and not share.group.is_tension and share.group.load.has(sheet.load)
    ]
    is_stated = bool(loaded) and _from_ratio(sheet, loaded[0], matrix.groups, found)
    conclude(sheet, [sheet.mode_figure()] if writer.is_new("mode figure") else [], is_stated)


def _equations(sheet: Sheet, frame: FrameStiffness, found: Characteristic) -> None:
    """Only the equation of the lowest mode is true at the critical load; where there are several, they are stated."""
    writer, count = sheet.writer, len(frame.factors)
    zero = S.Zero if len(found.shown) == 1 else Notation("0")
    sides = [sheet.at_root(left) for left, _ in found.shown]
    if count and any(map(_is_too_long, map(unnamed, sides))):
        writer.say("The determinant is too long to write out.")
    elif count:
        has_load = any(factor.has(sheet.load) for factor in frame.factors)
        change = " and the thrust written as a share of Euler's load" * (
            has_load and not any(unnamed(s).has(sheet.load) for s, _ in found.shown)
        )
        writer.say("With constant factors dropped{}, that is{}:", change, " when one of these holds" * (count > 1))
        writer.equations(equation(side, zero) for side in sides[:count])
    elif frame.free:
        writer.say("That never happens.")
    for share, side in zip(found.members, sides[count:], strict=True):
        also = "also " * bool(count)
        writer.say("{} can {}buckle {}, while no joint moves:", spelt(share.segment.name), also, _HELD[len(share.pins)])
        writer.equations([equation(side, zero)])


def _is_too_long(side: Expr) -> bool:
    return length(side) > (_LONGEST_WITH_SURDS if has_surds(side) else _LONGEST_FACTOR)


def _from_ratio(sheet: Sheet, share: Share, groups: dict[Group, GroupNames], found: Characteristic | None) -> bool:
    """Brackets the root in the thrust's share of Euler's load. True if that leads on to the load itself."""
    assert share.group is not None
    writer, segment, name = sheet.writer, share.segment, sheet.at_root(groups[share.group].ratio)
    index = next((i for i, factor in enumerate(found.factors) if sheet.vanishes(factor)), None) if found else None
    value = sheet.constant(share.group.ratio)
    is_round = value is not None and value.is_Rational
    if found and index is not None and index < len(found.shown) - len(found.members) and not is_round:
        _bracket(sheet, share.group, groups, found.shown[index][0], len(found.shown) > 1)
    if value is None:
        return False
    writer.say("The lowest root is {}, so:", Equals(name, value))
    thrust = Factors(value, Over(Factors(Exactly(S.Pi**2), segment.EI), Raised(segment.length, 2)))
    state_load(sheet, segment.thrust, thrust)
    return True


def _bracket(sheet: Sheet, group: Group, groups: dict[Group, GroupNames], side: Expr, is_one_of_several: bool) -> None:
    at_rest, at_root = (mpmath.re(sheet.number(group.ratio, load)) for load in (0, None))
    if not at_root > 0:
        return
    step = Rational(10) ** math.floor(math.log10(at_root * 0.99)) / 10
    first = int(at_root / float(step))
    shown = [own for own in groups.values() if side.has(own.s)][:_MOST_GROUPS_TABULATED]
    columns = [name for own in shown for name in (own.s, own.c)]
    # A side with dimensions, or of awkward size, is tabulated as a multiple of its value with no load.
    has_size = bool(unnamed(side).free_symbols & sheet.buckling.taken)
    unloaded = abs(sheet.number(meaning(side), sheet.root / 10**6))
    has_size |= bool(_LARGEST_TABULATED < unloaded < math.inf)
    size = unloaded if has_size else 1

    def row(ratio: Expr) -> list[Words]:
        load = sheet.root * (float(ratio) - at_rest) / (at_root - at_rest)
        values = [sheet.number(meaning(form), load) for form in (*columns, side)]
        return [Rounded.of(ratio), *map(_cell, (*values[:-1], values[-1] / size))]

    which = "the equation that is satisfied first" if is_one_of_several else "the equation"
    sheet.writer.say("The left side of {} changes sign in this range{}:", which, sheet.example)
    heading: Words = side if length(unnamed(side)) < 12 and not has_size else text("Left side{}", ", scaled" * has_size)
    sheet.writer.table([groups[group].ratio, *columns, heading], (row(step * n) for n in range(first - 1, first + 3)))


def _cell(value: Any) -> Expr:
    return S.Infinity if not abs(value) < 1e9 else S.Zero if abs(value) < 1e-9 else decimal(value)
