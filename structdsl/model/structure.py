"""Beams, frames, trusses and grillages. Nodes and members refer to each other by name."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from sympy import Expr

from structdsl.errors import START, Span
from structdsl.model.geometry import ALONG_Y, ALONG_Z, FREEDOMS, Direction, Vector
from structdsl.model.section import Section


class Kind(Enum):
    """The kind of structure, by the freedoms of a joint."""

    PLANE = ("ux", "uy", "rz")
    GRILLAGE = ("uz", "rx", "ry")
    SPACE = ("ux", "uy", "uz", "rx", "ry", "rz")

    @property
    def freedoms(self) -> tuple[str, ...]:
        return self.value

    @property
    def translations(self) -> list[Direction]:
        return [FREEDOMS[name] for name in self.value if not FREEDOMS[name].rotational]

    @property
    def up(self) -> Vector:
        return ALONG_Y if self is Kind.PLANE else ALONG_Z


@dataclass(frozen=True)
class Node:
    name: str
    position: Vector
    span: Span = START


@dataclass(frozen=True)
class Arc:
    """A member turns right-handed about the unit vector `axis`, through the angle length/radius."""

    centre: Vector
    radius: Expr
    axis: Vector


@dataclass(frozen=True)
class Make:
    """What a member is made of, as far as the author says. Its stiffnesses are worked out already."""

    E: Expr | None = None
    G: Expr | None = None
    A: Expr | None = None
    I: Expr | None = None
    fy: Expr | None = None
    section: Section | None = None


@dataclass(frozen=True)
class Member:
    """Stiffnesses may depend on `X`. One that is None is infinite, or does not apply (a bar's EI, GJ in a plane)."""

    start: str
    end: str
    length: Expr
    EI: Expr | None = None
    EA: Expr | None = None
    GJ: Expr | None = None
    is_bar: bool = False
    arc: Arc | None = None
    span: Span = START
    make: Make = Make()

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    @property
    def is_rigid(self) -> bool:
        return self.EI is None and self.EA is None and self.GJ is None


@dataclass(frozen=True)
class Support:
    """Holds its node in each of `restraints`, which are at right angles to each other. A node has one at most."""

    node: str
    restraints: tuple[Direction, ...]
    span: Span = START
    holds_warping: bool = False


@dataclass(frozen=True)
class Spring:
    """Joins a node to the ground."""

    node: str
    direction: Direction
    stiffness: Expr
    span: Span = START


@dataclass(frozen=True)
class Hinge:
    """Lets the ends of `members` (never bars) turn about every axis, apart from the node.

    A plain pin for the whole joint lists every member there. With a `stiffness` it lists one, and a rotational
    spring joins that member's end to the node.
    """

    node: str
    members: tuple[str, ...]
    stiffness: Expr | None = None
    span: Span = START


@dataclass(frozen=True)
class NodeLoad:
    node: str
    magnitude: Expr
    direction: Direction
    span: Span = START


@dataclass(frozen=True)
class PointLoad:
    """A force or couple within a member that is no bar: 0 < position < length."""

    member: str
    position: Expr
    magnitude: Expr
    direction: Direction
    span: Span = START


@dataclass(frozen=True)
class DistributedLoad:
    """A force or couple per unit length of a member that is no bar, over 0 <= start < end <= length.

    `magnitude` may depend on `X`. If `projected`, it is per unit length at right angles to the load.
    """

    member: str
    start: Expr
    end: Expr
    magnitude: Expr
    direction: Direction
    projected: bool = False
    span: Span = START


@dataclass(frozen=True)
class Settlement:
    """The ground under a node moves. Each restraint and spring there follows by the component along it."""

    node: str
    magnitude: Expr
    direction: Direction
    span: Span = START


@dataclass(frozen=True)
class Heat:
    """A free strain alpha·rise, and a free curvature alpha·gradient in the sense of a positive moment."""

    member: str
    alpha: Expr
    rise: Expr
    gradient: Expr
    span: Span = START


@dataclass(frozen=True)
class Misfit:
    """The member is too long by `excess`, spread evenly along it."""

    member: str
    excess: Expr
    span: Span = START


@dataclass(frozen=True)
class Foundation:
    """Springs across a member, of `stiffness` per unit length."""

    member: str
    stiffness: Expr
    span: Span = START


@dataclass(frozen=True)
class Bow:
    """A member's unstressed offset along its normal, as a function of its own `X`."""

    member: str
    shape: Expr
    span: Span = START


Load = NodeLoad | PointLoad | DistributedLoad | Settlement | Heat | Misfit


@dataclass(frozen=True)
class Structure:
    kind: Kind
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    supports: tuple[Support, ...] = ()
    springs: tuple[Spring, ...] = ()
    hinges: tuple[Hinge, ...] = ()
    loads: tuple[Load, ...] = ()
    foundations: tuple[Foundation, ...] = ()
    bows: tuple[Bow, ...] = ()

    def node(self, name: str) -> Node:
        return self._nodes[name]

    def member(self, name: str) -> Member:
        return self._members[name]

    def members_at(self, node: str) -> tuple[Member, ...]:
        return self._meeting[node]

    @property
    def is_truss(self) -> bool:
        return all(member.is_bar for member in self.members)

    @cached_property
    def _nodes(self) -> dict[str, Node]:
        return {node.name: node for node in self.nodes}

    @cached_property
    def _members(self) -> dict[str, Member]:
        return {member.name: member for member in self.members}

    @cached_property
    def _meeting(self) -> dict[str, tuple[Member, ...]]:
        meeting: dict[str, tuple[Member, ...]] = {node.name: () for node in self.nodes}
        for member in self.members:
            meeting[member.start] += (member,)
            meeting[member.end] += (member,)
        return meeting
