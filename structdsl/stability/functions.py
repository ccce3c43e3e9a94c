"""The stiffness matrix of a frame under axial force, in the stability functions s and c."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sympy import Dummy, Expr, Rational, S, Symbol, cos, cosh, pi, sin, sinh, sqrt

from structdsl.algebra.calculus import integral
from structdsl.algebra.field import Exact
from structdsl.algebra.linear import Form, add_to, combination
from structdsl.algebra.tidy import Tidier
from structdsl.model.geometry import X
from structdsl.stability.determinants import determinant
from structdsl.stability.kinematics import Ends, Kinematics
from structdsl.stability.segments import Segment
from structdsl.stability.waves import is_tension

Rows = dict[Hashable, Form]

_MOST_UNKNOWNS, _MOST_WORK = 10, 30


def stability_functions(angle: Expr, tension: bool = False) -> tuple[Expr, Expr]:
    """s and c at the angle ℓ√(|N|/EI)."""
    if tension:
        near = angle * cosh(angle) - sinh(angle)
        return angle * near / (2 - 2 * cosh(angle) + angle * sinh(angle)), (sinh(angle) - angle) / near
    near = sin(angle) - angle * cos(angle)
    return angle * near / (2 - 2 * cos(angle) - angle * sin(angle)), (angle - sin(angle)) / near


@dataclass(frozen=True)
class Group:
    """Segments with one value of Nℓ²/EI, `load`. Symbols stand for their s, c, sc and s(1 − c²)."""

    load: Expr
    is_tension: bool
    s: Symbol = field(default_factory=lambda: Dummy("s"))
    c: Symbol = field(default_factory=lambda: Dummy("c"))
    sc: Symbol = field(default_factory=lambda: Dummy("sc"))
    pinned: Symbol = field(default_factory=lambda: Dummy("pinned"))

    @property
    def angle(self) -> Expr:
        return sqrt(-self.load if self.is_tension else self.load)

    @property
    def ratio(self) -> Expr:
        """The thrust as a share of Euler's load."""
        return self.load / pi**2

    @property
    def values(self) -> dict[Expr, Expr]:
        return self.written(*stability_functions(self.angle, self.is_tension))

    def written(self, s: Expr, c: Expr) -> dict[Expr, Expr]:
        return {self.s: s, self.sc: s * c, self.pinned: s * (1 - c**2)}


@dataclass(frozen=True, eq=False)
class Share:
    """What one segment brings. `pins` are its ends that turn freely; `near` and `far` multiply EI/ℓ.

    It `is_isolated` if no unknown bends it.
    """

    segment: Segment
    group: Group | None
    pins: tuple[int, ...]
    near: Expr
    far: Expr
    sways: bool
    is_isolated: bool = False


def has_functions(segments: Sequence[Segment]) -> bool:
    return all(segment.EI is None or (segment.is_uniform and segment.foundation == 0) for segment in segments)


class FrameStiffness:
    """`rows` are for all the `free` coordinates. If the author names the first few, the rest are condensed out."""

    def __init__(
        self, segments: Sequence[Segment], kinematics: Kinematics, load: Symbol, tidy: Tidier, named: int
    ) -> None:
        self.kinematics, self.load, self.tidy, self._field = kinematics, load, tidy, tidy.field
        self._groups: dict[Expr, Group] = {}
        pinned = self._pinned_ends(segments, named)
        self.free = [place for place in range(len(kinematics.coordinates)) if place not in pinned]
        self.unknowns = self.free[:named] if named else self.free
        self.rows: Rows = {place: {} for place in self.free}
        self._parts: list[tuple[Hashable, Exact, Form, Form]] = []
        self.shares = [self._add(*pair, pinned) for pair in zip(segments, kinematics.ends, strict=True)]
        for spring in kinematics.springs:
            self._couple(spring, self._field(spring.stiffness), spring.movement, spring.movement)

    @property
    def groups(self) -> list[Group]:
        return list(self._groups.values())

    @property
    def is_small(self) -> bool:
        """Whether its determinant is of a size to multiply out."""
        return len(self.free) <= _MOST_UNKNOWNS and len(self.free) * len(self.groups) <= _MOST_WORK

    @cached_property
    def matrix(self) -> list[list[Exact]]:
        rows = {place: dict(row) for place, row in self.rows.items()}
        for place in self.free[len(self.unknowns) :]:
            row = rows.pop(place)
            pivot = row.pop(place)
            for other in rows.values():
                if place in other:
                    add_to(other, row, -other.pop(place) / pivot)
        return [[rows[i].get(j, self._field.zero) for j in self.unknowns] for i in self.unknowns]

    @cached_property
    def factors(self) -> list[Expr]:
        """Those of the determinant that vary with the load."""
        value = determinant(self._field, list(self.rows.values()), self.free).reduced()
        parts = (self._field.to_sympy(part) for part, _ in value.numerator.factor()[1])
        return [part for part in parts if self.in_load(part).has(self.load) and not part.is_positive]

    def parts(self, row: Hashable, column: Hashable) -> list[Exact]:
        """What each member and spring adds to an entry, with what the thrusts take away last."""
        sums: Form = {}
        for source, stiffness, first, second in sorted(self._parts, key=lambda part: isinstance(part[0], tuple)):
            if row in first and column in second:
                add_to(sums, {source: stiffness * first[row] * second[column]})
        return list(sums.values())

    def in_load(self, expression: Expr) -> Expr:
        return expression.xreplace({symbol: value for group in self.groups for symbol, value in group.values.items()})

    def _pinned_ends(self, segments: Sequence[Segment], named: int) -> set[Hashable]:
        """The coordinates that turn one end of one member, and nothing else."""
        ends = self.kinematics.ends
        forms = [form for each in ends for form in (*each.bending, *each.along)]
        uses = Counter(key for form in (*forms, *(s.movement for s in self.kinematics.springs)) for key in form)
        turns = (turn for s, each in zip(segments, ends, strict=True) if s.EI is not None for turn in each.turns)
        lone = {key for turn in turns if len(turn) == 1 for key in turn if uses[key] == 1}
        return lone - set(range(named))

    def _add(self, segment: Segment, ends: Ends, pinned: set[Hashable]) -> Share:
        numbers = self._field
        length, drift = numbers(segment.length), ends.drift
        if drift:
            self._couple((segment, "thrust"), -self._total(segment.thrust, segment) / length**2, drift, drift)
        if segment.member.EA is not None and ends.stretch:
            self._couple(
                (segment, "stretch"), self._total(1 / segment.member.EA, segment) ** -1, ends.stretch, ends.stretch
            )
        if segment.EI is None:
            self._add_bedding(segment, ends)
            return Share(segment, None, (), S.Zero, S.Zero, bool(drift))
        pins = tuple(end for end, turn in enumerate(ends.turns) if turn.keys() & pinned)
        group = self._group(segment)
        s, sc, propped = (group.s, group.sc, group.pinned) if group else (S(4), S(2), S(3))
        near, far = ((s, sc), (propped, S.Zero), (S.Zero, S.Zero))[len(pins)]
        bends = [combination([(t, 1), (drift, -(length**-1))]) for end, t in enumerate(ends.turns) if end not in pins]
        for first, second in ((a, b) for a in bends for b in bends):
            self._couple(segment, numbers((near if first is second else far) * segment.EI) / length, first, second)
        return Share(segment, group, pins, near, far, bool(drift), not any(bends))

    def _add_bedding(self, segment: Segment, ends: Ends) -> None:
        share = (X - segment.start) / segment.length
        parts = list(zip((1 - share, share), ends.across, strict=True)) if segment.foundation != 0 else []
        for (a, first), (b, second) in ((one, other) for one in parts for other in parts):
            self._couple(segment, self._total(segment.foundation * a * b, segment), first, second)

    def _total(self, function: Expr, segment: Segment) -> Exact:
        return integral(*map(self._field, (function, segment.start, segment.end)))

    def _group(self, segment: Segment) -> Group | None:
        if segment.thrust == 0:
            return None
        load = self.tidy.of(segment.thrust * segment.length**2 / segment.EI)
        return self._groups.setdefault(load, Group(load, is_tension(segment.thrust, self.load, self._field.signs)))

    def _couple(self, source: Hashable, stiffness: Exact, first: Form, second: Form) -> None:
        self._parts.append((source, stiffness, first, second))
        for place, share in first.items():
            add_to(self.rows[place], second, stiffness * share)

    def member_modes(self) -> Iterator[tuple[Share, Expr]]:
        """For each kind of compressed member, what is zero when it buckles between joints that do not move."""
        kinds: dict[tuple[Group | None, int], Share] = {}
        for share in sorted(self.shares, key=lambda share: not share.is_isolated):
            kinds.setdefault((share.group, len(share.pins)), share)
        for (group, pins), share in kinds.items():
            if group is not None and not group.is_tension:
                yield share, between_joints(group.angle, pins)


def between_joints(angle: Expr, pins: int) -> Expr:
    return (sin(angle * Rational(1, 2)), sin(angle) - angle * cos(angle), sin(angle))[pins]
