"""Where the nodes of a drawn model are, and how far its links have turned, however large the coordinates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from sympy import Add, Dummy, Expr, Poly, S, Symbol, asin, cos, sin, sqrt

from structdsl.energy.bodies import Body, bodies_of
from structdsl.energy.forms import Forms
from structdsl.errors import InputError, Span
from structdsl.model.energy import Freedom
from structdsl.model.geometry import FREEDOMS, Vector
from structdsl.model.places import AtNode, Chain, Leg, OnChain
from structdsl.model.rewriting import symbols_in
from structdsl.model.structure import Member, Structure
from structdsl.model.units import ANGLE, LENGTH

Pair = tuple[Expr, Expr]


@dataclass(frozen=True)
class Kinematics:
    """`moves` are those of the nodes, to the right and up. Turns are anticlockwise; a free pin has none.

    `coordinates` are the author's, and then one for each freedom that those leave. `chords` are the directions of
    the bars whose rotations are coordinates.
    """

    coordinates: tuple[Freedom, ...]
    moves: Mapping[str, Pair]
    member_turns: Mapping[str, Expr]
    joint_turns: Mapping[str, Expr]
    chords: Mapping[str, Pair]


def kinematics_of(
    structure: Structure, named: Sequence[Freedom], taken: set[str], forms: Forms, span: Span
) -> Kinematics:
    """A coordinate that is made up has none of the names `taken`."""
    return _Linkage(structure, forms, span).solved(named, taken | {s.name for s in symbols_in(structure)})


def along(vector: Vector | Pair, move: Pair) -> Expr:
    return vector[0] * move[0] + vector[1] * move[1]


def span_of(structure: Structure, member: Member) -> Pair:
    start, end = (structure.node(node).position for node in (member.start, member.end))
    return end[0] - start[0], end[1] - start[1]


def within(moves: Mapping[str, Pair], member: Member, share: Expr) -> Pair:
    """The movement of a point of a straight link, so far along it."""
    start, end = moves[member.start], moves[member.end]
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _turned(vector: Pair, cosine: Expr, sine: Expr) -> Pair:
    return vector[0] * cosine - vector[1] * sine, vector[0] * sine + vector[1] * cosine


class _Linkage:
    """Every condition is linear in the nodes' movements and in the cosines and sines of the bodies' rotations."""

    def __init__(self, structure: Structure, forms: Forms, span: Span) -> None:
        self._structure, self._forms, self._span = structure, forms, span
        self._bodies = bodies_of(structure)
        self._moves = {node.name: (Dummy(real=True), Dummy(real=True)) for node in structure.nodes}
        self._shifts = [part for move in self._moves.values() for part in move]
        self._angles = {body: Dummy(real=True) for body in self._bodies}
        self._ratios = {body: (Dummy(real=True), Dummy(real=True)) for body in self._bodies}
        self._chords: dict[str, Pair] = {}
        self._at_rest: dict[Symbol, Expr] = {}

    def solved(self, named: Sequence[Freedom], taken: set[str]) -> Kinematics:
        conditions = [*self._rigidity(), *self._supports()]
        coordinates, conditions, rates = self._small_movements(named, conditions, taken)
        self._at_rest = {freedom.symbol: S.Zero for freedom in coordinates}
        exact = [condition for condition in conditions if not condition.has(*self._angles.values())]
        shifts, closures = self._eliminated(exact, self._shifts)
        direct = [body for body, angle in self._angles.items() if any(c.has(angle) for c in conditions)]
        turns, ratios = self._large_rotations(closures, rates, direct)
        moves = {
            node: (self._forms(shifts[u].xreplace(ratios)), self._forms(shifts[v].xreplace(ratios)))
            for node, (u, v) in self._moves.items()
        }
        member_turns = {member: turns[body] for body in self._bodies for member in body.members}
        joint_turns = {joint: turns[body] for body in self._bodies for joint in body.joints}
        return Kinematics(coordinates, moves, member_turns, joint_turns, self._chords)

    def _rigidity(self) -> Iterable[Expr]:
        for body in self._bodies:
            for member in map(self._structure.member, sorted(body.members)):
                now, turned = self._chord(member), _turned(span_of(self._structure, member), *self._ratios[body])
                yield from (now[0] - turned[0], now[1] - turned[1])

    def _chord(self, member: Member) -> Pair:
        span, start, end = span_of(self._structure, member), self._moves[member.start], self._moves[member.end]
        return span[0] + end[0] - start[0], span[1] + end[1] - start[1]

    def _supports(self) -> Iterable[Expr]:
        for support in self._structure.supports:
            for restraint in support.restraints:
                if restraint.rotational:
                    yield from (self._angles[body] for body in self._bodies if support.node in body.joints)
                else:
                    yield along(restraint.vector, self._moves[support.node])

    def _definition(self, freedom: Freedom) -> Expr:
        """What is zero when the coordinate has its meaning."""
        place, direction = freedom.place, freedom.direction
        assert place is not None and direction is not None
        if not direction.rotational:
            return along(direction.vector, self._move_at(freedom)) - freedom.symbol
        turn = direction.vector[2] * freedom.symbol
        if isinstance(place, AtNode):
            for joined in (body for body in self._bodies if place.node in body.joints):
                return self._angles[joined] - turn
            members = [member.name for member in self._structure.members_at(place.node)]
        else:
            legs = [self._leg_at(place, freedom.span)[0]] if isinstance(place, OnChain) else place.legs
            members = [leg.member for leg in legs]
        body = next((body for body in self._bodies if set(members) <= body.members), None)
        if body is not None:
            return self._angles[body] - turn
        if len(members) != 1:
            message = "more than one link is here, and they turn by different amounts"
            raise InputError.at(freedom.span, message, f"name one: `rotation on {members[0]}`")
        bar = self._structure.member(members[0])
        way = _turned(span_of(self._structure, bar), cos(turn) / bar.length, sin(turn) / bar.length)
        self._chords[bar.name] = way
        return along((-way[1], way[0]), self._chord(bar))

    def _move_at(self, freedom: Freedom) -> Pair:
        if isinstance(freedom.place, AtNode):
            return self._moves[freedom.place.node]
        if not isinstance(freedom.place, OnChain):
            raise InputError.at(freedom.span, "a coordinate is the movement of one point", "write `deflection at B`")
        leg, share = self._leg_at(freedom.place, freedom.span)
        return within(self._moves, self._structure.member(leg.member), 1 - share if leg.backwards else share)

    def _leg_at(self, place: OnChain, span: Span) -> tuple[Leg, Expr]:
        chain, signs = place.chain, self._forms.signs
        ends = range(1, len(chain.legs))
        passed = sum((signs.compare(place.distance, chain.distance_to(i), span) or place.side.value) > 0 for i in ends)
        return chain.legs[passed], (place.distance - chain.distance_to(passed)) / chain.legs[passed].length

    def _small_movements(
        self, named: Sequence[Freedom], conditions: list[Expr], taken: set[str]
    ) -> tuple[tuple[Freedom, ...], list[Expr], dict[Body, Expr]]:
        """All the coordinates, the conditions with their definitions, and each body's rotation to first order."""
        unknowns = [*self._shifts, *self._angles.values()]
        small = {c: S.One for c, _ in self._ratios.values()} | {self._ratios[b][1]: a for b, a in self._angles.items()}
        coordinates: list[Freedom] = []
        known, _ = self._eliminated([condition.xreplace(small) for condition in conditions], unknowns)
        for freedom in (*named, *self._spare_freedoms(named, taken)):
            if len(known) == len(unknowns) and freedom not in named:
                break
            definition = self._definition(freedom)
            at_rest = dict.fromkeys([*unknowns, freedom.symbol], S.Zero)
            linear = sum(definition.diff(part).xreplace(at_rest) * part for part in at_rest)
            more, leftover = self._eliminated([*(u - value for u, value in known.items()), linear], unknowns)
            if not leftover:
                known, conditions = more, [*conditions, definition]
                coordinates.append(freedom)
            elif freedom in named:
                raise InputError.at(
                    freedom.span,
                    f"{freedom.symbol} cannot serve as a coordinate: the supports and "
                    + ("the other coordinates" if coordinates else "the rigid links")
                    + " fix it while the movement is small",
                    "name the rotation of a link that is free to turn, or a deflection across it; check the hinges",
                )
        return tuple(coordinates), conditions, {b: self._forms(known[angle]) for b, angle in self._angles.items()}

    def _spare_freedoms(self, named: Sequence[Freedom], taken: set[str]) -> Iterable[Freedom]:
        """Rotations take the sense of the author's."""
        sense = next((f.direction for f in named if f.direction and f.direction.rotational), FREEDOMS["rz"])

        def symbol(stem: str, place: str) -> Symbol:
            name = f"{stem}_{place.replace('-', '')}"
            while name in taken:
                name = name.replace("_", "'_", 1)
            return Symbol(name, real=True)

        for body in self._bodies:
            link = self._structure.member(body.name) if body.members else None
            place = Chain((link.start, link.end), (Leg(link.name, link.length),)) if link else AtNode(body.name)
            yield Freedom(symbol("phi", body.name), ANGLE, place, sense, self._span)
        for node in self._moves:
            yield Freedom(symbol("u", node), LENGTH, AtNode(node), FREEDOMS["ux"], self._span)
            yield Freedom(symbol("v", node), LENGTH, AtNode(node), FREEDOMS["uy"], self._span)

    def _large_rotations(
        self, closures: list[Expr], rates: dict[Body, Expr], direct: Sequence[Body]
    ) -> tuple[dict[Body, Expr], dict[Expr, Expr]]:
        """Each body's rotation, and the cosines and sines. A support or a coordinate sets those of `direct`."""
        turns: dict[Body, Expr] = {}
        ratios: dict[Expr, Expr] = {}
        pending = list(self._bodies)

        def settle(body: Body, turn: Expr, pair: Pair) -> None:
            turns[body] = turn
            ratios.update(zip(self._ratios[body], pair, strict=True))
            pending.remove(body)

        for body in direct:
            settle(body, rates[body], (cos(rates[body]), sin(rates[body])))
        while pending:
            remaining = [closure.xreplace(ratios) for closure in closures]
            groups = (*combinations(pending, 1), *combinations(pending, 2), tuple(pending))
            found = next(filter(None, (self._closed(group, pending, remaining, rates) for group in groups)), None)
            if found is None:
                message = "the positions of these links cannot be written as formulas in the coordinates"
                raise InputError.at(self._span, message, "take other coordinates, or state the `energy`")
            for step in found:
                settle(*step)
        if not all(self._forms.is_zero(closure.xreplace(ratios)) for closure in closures):
            message = "these rigid links cannot move through a finite distance without stretching"
            raise InputError.at(self._span, message, "put one end on a `roller`")
        return turns, ratios

    def _closed(
        self, group: Sequence[Body], pending: Sequence[Body], closures: list[Expr], rates: dict[Body, Expr]
    ) -> list[tuple[Body, Expr, Pair]]:
        """The rotations that follow from the conditions on these bodies alone."""
        others = [ratio for body in pending if body not in group for ratio in self._ratios[body]]
        own = [ratio for body in group for ratio in self._ratios[body]]
        conditions = [c for c in self._eliminated(closures, others)[1] if c.has(*own)]
        if len(conditions) < len(group):
            return []
        # Equal links and parallelograms turn in proportion to the coordinates, however far they go.
        steady = [(body, rates[body], (cos(rates[body]), sin(rates[body]))) for body in group]
        trial = {r: value for body, _, pair in steady for r, value in zip(self._ratios[body], pair, strict=True)}
        if all(self._forms.is_zero(condition.xreplace(trial)) for condition in conditions):
            return steady
        cosine, sine = self._ratios[group[0]]
        if len(group) == 2:
            other = self._eliminated(conditions, self._ratios[group[1]])[0]
            circle = (Add(*(value**2 for value in other.values())) - 1).expand().subs(sine**2, 1 - cosine**2)
            conditions = [circle.expand()] if len(other) == 2 else []
        for condition in conditions if len(group) <= 2 else ():
            if pair := self._on_circle(condition, cosine, sine):
                return [(group[0], asin(pair[1]), pair)]
        return []

    def _on_circle(self, condition: Expr, cosine: Symbol, sine: Symbol) -> Pair | None:
        """The root of a cos φ + b sin φ = g that starts from φ = 0."""
        line = Poly(condition, cosine, sine)
        a, b, g = (self._forms(line.coeff_monomial(term)) for term in (cosine, sine, 1))
        if line.total_degree() > 1 or self._forms.is_zero(b.xreplace(self._at_rest)):
            return None
        if a == 0:
            return sqrt(1 - (ratio := self._forms(-g / b)) ** 2), ratio
        square = self._forms(a**2 + b**2)
        root = self._forms.signs.compare(b.xreplace(self._at_rest), S.Zero, self._span) * sqrt(square - g**2)
        return (b * root - a * g) / square, -(b * g + a * root) / square

    def _eliminated(self, equations: Iterable[Expr], unknowns: Sequence[Symbol]) -> tuple[dict[Expr, Expr], list[Expr]]:
        """The unknowns that linear equations give, in terms of the others, and the equations left over."""
        known: dict[Expr, Expr] = {}
        leftover = []
        for equation in (equation.xreplace(known).expand() for equation in equations):
            slopes = {u: equation.diff(u) for u in unknowns if equation.has(u)}
            usable = [u for u, slope in slopes.items() if not self._forms.is_zero(slope)]
            equation = equation.xreplace({u: S.Zero for u in slopes if u not in usable})
            if not usable:
                leftover += [] if self._forms.is_zero(equation) else [equation]
                continue
            pivot = next((u for u in usable if not slopes[u].xreplace(self._at_rest).is_zero), usable[0])
            value = {pivot: -equation.xreplace({pivot: S.Zero}) / slopes[pivot]}
            known = {u: part.xreplace(value) for u, part in known.items()} | value
        return known, leftover
