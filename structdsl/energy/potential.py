"""The total potential energy of a model: as the author states it, or from its springs, bars and loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Add, Expr, Pow, S, Symbol, sqrt

from structdsl.algebra.calculus import NoAntiderivative, integral
from structdsl.algebra.field import Field
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length
from structdsl.energy.bodies import refuse_unsuitable
from structdsl.energy.forms import Forms
from structdsl.energy.kinematics import Kinematics, along, kinematics_of, span_of, within
from structdsl.errors import InputError
from structdsl.model.energy import EnergyModel, Freedom
from structdsl.model.geometry import Direction, X
from structdsl.model.rewriting import rewritten, substituted
from structdsl.model.structure import (
    DistributedLoad,
    Foundation,
    Hinge,
    Member,
    Misfit,
    NodeLoad,
    PointLoad,
    Spring,
    Structure,
)

Applied = NodeLoad | PointLoad | DistributedLoad


@dataclass(frozen=True)
class Store:
    """Something elastic, which stores ½·stiffness·stretch²."""

    source: Spring | Hinge | Member | Foundation
    stiffness: Expr
    stretch: Expr
    part: str = ""


@dataclass(frozen=True)
class Work:
    """A load, or the resultant of one, and how far it moves its own way."""

    source: Applied
    force: Expr
    movement: Expr


@dataclass(frozen=True)
class Derivation:
    """`lengths` are those of the extensible bars, once they have moved."""

    kinematics: Kinematics
    lengths: dict[str, Expr]
    stores: tuple[Store, ...]
    works: tuple[Work, ...]


@dataclass(frozen=True)
class Potential:
    """`energy` is that of the perfect system. The first `named` of the freedoms are the author's."""

    energy: Expr
    freedoms: tuple[Freedom, ...]
    load: Symbol
    named: int
    derivation: Derivation | None = None

    @property
    def coordinates(self) -> list[Symbol]:
        return [freedom.symbol for freedom in self.freedoms]

    @property
    def parameters(self) -> set[Symbol]:
        return self.energy.free_symbols - {self.load, *self.coordinates}

    def held(self, expression: Expr, values: dict[Symbol, Expr]) -> Expr:
        """With some coordinates put in. Bars that are then equally long have their lengths written alike."""
        result = expression.xreplace(values)
        lengths = [part.xreplace(values) for part in self.derivation.lengths.values()] if self.derivation else []
        plain = [
            part for part in lengths if not any(p.exp == S.Half and p.has(*self.coordinates) for p in part.atoms(Pow))
        ]
        same = {
            power: side ** (2 * power.exp)
            for power in result.atoms(Pow)
            for side in plain
            if power.exp.is_Rational and power.exp.q == 2 and Signs().is_zero(power.base - side**2)
        }
        return result.xreplace(same)


def potential_of(
    model: EnergyModel, load: Symbol, structure: Structure | None, taken: set[str], forms: Forms
) -> Potential:
    if model.energy is not None:
        perfect = model.energy.xreplace(dict.fromkeys(model.imperfections, S.Zero))
        return Potential(perfect, model.coordinates, load, len(model.coordinates))
    if structure is None:
        raise InputError.at(model.span, "there is no energy", "add an `energy` line, or draw rigid members and springs")
    structure = substituted(structure, dict.fromkeys(model.imperfections, S.Zero))
    structure = rewritten(structure, forms.without_bars)
    refuse_unsuitable(structure, model.span)
    kinematics = kinematics_of(structure, model.coordinates, taken, forms, model.span)
    lengths = {bar.name: _length(structure, bar, kinematics, forms) for bar in structure.members if not bar.is_rigid}
    stores = tuple(store for store in _stores(structure, kinematics, lengths, forms) if store.stretch != 0)
    applied = (load for load in structure.loads if isinstance(load, Applied) and load.magnitude != 0)
    works = tuple(_work(structure, load, kinematics, forms) for load in applied)
    energy = Add(*(s.stiffness * s.stretch**2 / 2 for s in stores), *(-w.force * w.movement for w in works))
    derivation = Derivation(kinematics, lengths, stores, works)
    return Potential(energy, kinematics.coordinates, load, len(model.coordinates), derivation)


def imperfect_energy(model: EnergyModel, perfect: Potential, structure: Structure | None, forms: Forms) -> Expr | None:
    """None if the model names no imperfection, or one that changes the freedoms of a drawn model."""
    if not model.imperfections:
        return None
    try:
        flawed = potential_of(EnergyModel(perfect.freedoms, model.energy), perfect.load, structure, set(), forms)
    except InputError:
        return None
    return flawed.energy if flawed.freedoms == perfect.freedoms else None


def _length(structure: Structure, bar: Member, kinematics: Kinematics, forms: Forms) -> Expr:
    start, end = kinematics.moves[bar.start], kinematics.moves[bar.end]
    x, y = (forms(part + b - a) for part, a, b in zip(span_of(structure, bar), start, end, strict=True))
    if bar.name in kinematics.chords:
        return forms(along(kinematics.chords[bar.name], (x, y)))
    at_rest = {freedom.symbol: S.Zero for freedom in kinematics.coordinates}
    if x == 0 or y == 0:
        return (x + y) * forms.signs.compare((x + y).xreplace(at_rest), S.Zero, bar.span)
    x, y = (-part if forms.signs.sign(part.xreplace(at_rest)) == -1 else part for part in (x, y))
    return sqrt(min(x**2 + y**2, forms(x**2 + y**2), key=length))


def _stores(structure: Structure, kinematics: Kinematics, lengths: dict[str, Expr], forms: Forms) -> Iterator[Store]:
    def positive(stretch: Expr) -> Expr:
        """Only its square matters."""
        return -stretch if (stretch := forms(stretch)).could_extract_minus_sign() else stretch

    for spring in structure.springs:
        yield Store(spring, spring.stiffness, positive(_node_movement(spring, kinematics)))
    for hinge in structure.hinges:
        if hinge.stiffness is not None:
            kink = kinematics.member_turns[hinge.members[0]] - kinematics.joint_turns[hinge.node]
            yield Store(hinge, hinge.stiffness, positive(kink))
    for name, now in lengths.items():
        bar = structure.member(name)
        if bar.EA is None or bar.EA.has(X):
            raise InputError.at(bar.span, "in an energy model a bar has one `EA` all along it")
        excess = Add(*(load.excess for load in structure.loads if isinstance(load, Misfit) and load.member == name))
        yield Store(bar, bar.EA / bar.length, now - bar.length - excess)
    for bed in structure.foundations:
        # The mean square of a linear function is the square of its mean and a twelfth of that of its range.
        link = structure.member(bed.member)
        if bed.stiffness.has(X):
            raise InputError.at(bed.span, "in an energy model a foundation has one stiffness all along its link")
        x, y = span_of(structure, link)
        start, end = (along((-y, x), kinematics.moves[node]) / link.length for node in (link.start, link.end))
        yield Store(bed, bed.stiffness * link.length, positive((start + end) / 2), "sinking")
        yield Store(bed, bed.stiffness * link.length / 12, positive(end - start), "tilting")


def _node_movement(part: Spring | NodeLoad, kinematics: Kinematics) -> Expr:
    direction: Direction = part.direction
    if not direction.rotational:
        return along(direction.vector, kinematics.moves[part.node])
    if part.node not in kinematics.joint_turns:
        message = f"every member is pinned at {part.node}, so nothing there turns with this"
        raise InputError.at(part.span, message, "use a rigid `member` that has no hinge at this end")
    return direction.vector[2] * kinematics.joint_turns[part.node]


def _work(structure: Structure, load: Applied, kinematics: Kinematics, forms: Forms) -> Work:
    if isinstance(load, NodeLoad):
        return Work(load, load.magnitude, forms(_node_movement(load, kinematics)))
    link, vector = structure.member(load.member), load.direction.vector
    force, moment = _resultant(structure, load, forms)
    if load.direction.rotational:
        return Work(load, force, vector[2] * kinematics.member_turns[link.name])
    if force != 0:
        return Work(load, force, forms(along(vector, within(kinematics.moves, link, moment / (force * link.length)))))
    apart = along(vector, kinematics.moves[link.end]) - along(vector, kinematics.moves[link.start])
    return Work(load, forms(moment / link.length), forms(apart))


def _resultant(structure: Structure, load: PointLoad | DistributedLoad, forms: Forms) -> tuple[Expr, Expr]:
    """The total, and its first moment about the start of the link."""
    if isinstance(load, PointLoad):
        return load.magnitude, load.magnitude * load.position
    link, field = structure.member(load.member), Field(forms.signs)
    x, y = span_of(structure, link)
    across = along(load.direction.vector, (-y, x)) / link.length
    share = across * forms.signs.compare(across, S.Zero, load.span) if load.projected else S.One
    try:
        force, moment = (
            integral(field(share * load.magnitude * arm), field(load.start), field(load.end)) for arm in (S.One, X)
        )
    except NoAntiderivative:
        raise InputError.at(load.span, "this load has no resultant in closed form", "use a polynomial in x") from None
    return forms(force.expression), forms(moment.expression)
