"""Where on a structure a question is asked."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from sympy import Add, Expr


@dataclass(frozen=True)
class Leg:
    """One member of a chain, which walks it from its end node if `backwards`."""

    member: str
    length: Expr
    backwards: bool = False


@dataclass(frozen=True)
class Chain:
    """Members end to end. As a place it asks for a function of `X`, the distance from its first node."""

    nodes: tuple[str, ...]
    legs: tuple[Leg, ...]

    @property
    def name(self) -> str:
        return "-".join(self.nodes)

    @property
    def length(self) -> Expr:
        return self.distance_to(len(self.legs))

    def distance_to(self, node_index: int) -> Expr:
        return Add(*(leg.length for leg in self.legs[:node_index]))


class Side(Enum):
    """Which side of a jump is meant, walking along the chain."""

    BEFORE = -1
    EITHER = 0
    AFTER = 1


@dataclass(frozen=True)
class AtNode:
    node: str


@dataclass(frozen=True)
class OnChain:
    """A point of a chain. At one of its nodes, only the chain's own members count."""

    chain: Chain
    distance: Expr
    side: Side = Side.EITHER


Point = AtNode | OnChain
Place = Point | Chain
