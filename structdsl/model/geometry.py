"""Vectors and directions. Everything has three components, whatever the kind of structure."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, S, Symbol

X = Symbol("x", positive=True)
"""Distance along a member, from its start node; in a question or an answer, along the chain that it names."""

Vector = tuple[Expr, Expr, Expr]

ALONG_X: Vector = (S.One, S.Zero, S.Zero)
ALONG_Y: Vector = (S.Zero, S.One, S.Zero)
ALONG_Z: Vector = (S.Zero, S.Zero, S.One)


@dataclass(frozen=True)
class Direction:
    """A unit vector: of a force or a movement, or the right-handed axis of a couple or a rotation.

    On a curved member the vector of a distributed load, or of a movement asked along a chain, may depend on `X`.
    """

    vector: Vector
    rotational: bool = False

    def reversed(self) -> Direction:
        x, y, z = self.vector
        return Direction((-x, -y, -z), self.rotational)


FREEDOMS = {
    "ux": Direction(ALONG_X),
    "uy": Direction(ALONG_Y),
    "uz": Direction(ALONG_Z),
    "rx": Direction(ALONG_X, rotational=True),
    "ry": Direction(ALONG_Y, rotational=True),
    "rz": Direction(ALONG_Z, rotational=True),
}
