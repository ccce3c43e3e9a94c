"""The exact stiffness of one segment under axial force, in FLINT's floating point of any precision.

The freedoms are the deflection and the rotation at the start, and then at the end.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import flint
from flint import arb, arb_mat

Number = Any  # flint.arb
Matrix = Any  # flint.arb_mat


class Stiffness(NamedTuple):
    """`passed` counts the buckling loads of the segment with both ends clamped that its thrust exceeds.

    `matrix` has a pole at each of those loads, and `divisor` a zero.
    """

    matrix: Matrix
    passed: int = 0
    divisor: Number = 1


def inertia(matrix: Matrix) -> tuple[int, Number]:
    """The number of negative eigenvalues of a symmetric matrix (by Sylvester's law), and its determinant."""
    negative, determinant = 0, arb(1)
    for pivot in pivots(matrix):
        negative, determinant = negative + (not pivot > 0), determinant * pivot
    return negative, determinant.mid()


def pivots(matrix: Matrix) -> list[Number]:
    rows, found = matrix.tolist(), []
    for index, row in enumerate(rows):
        found.append(pivot := row[index].mid())
        filled = [column for column in range(index + 1, len(rows)) if not row[column].is_zero()]
        for place, column in enumerate(() if pivot.is_zero() else filled):
            share, other = (row[column] / pivot).mid(), rows[column]
            for later in filled[place:]:
                other[later] -= share * row[later]
    return found


def uniform(length: Number, rigidity: Number, thrust: Number, foundation: Number) -> Stiffness:
    load = (thrust * length**2 / rigidity).mid()
    if not foundation.is_zero():
        return _on_foundation(length, rigidity, load, (foundation * length**4 / rigidity).mid())
    s, sc, passed, divisor = _functions(load)
    sway, shear = s + sc, 2 * (s + sc) - load
    rows = [[shear, sway, -shear, sway], [sway, s, -sway, sc], [-shear, -sway, shear, -sway], [sway, sc, -sway, s]]
    return Stiffness(_sized(arb_mat(rows), length, rigidity), passed, divisor)


def straight(length: Number, thrust: Number, bedding: Sequence[Number]) -> Stiffness:
    """A segment that does not bend. `thrust` is the mean; `bedding` has ∫k(1 − ξ)², ∫kξ(1 − ξ) and ∫kξ²."""
    first, both, second = bedding
    tilt = thrust / length
    return Stiffness(arb_mat([[first - tilt, 0, both + tilt, 0], [0] * 4, [both + tilt, 0, second - tilt, 0], [0] * 4]))


def from_transfer(transfer: Sequence[Sequence[Any]], length: Number, rigidity: Number) -> Stiffness:
    """`transfer` carries (v/ℓ, v′, Mℓ/EI, Qℓ²/EI) along a segment that is too short to buckle with clamped ends."""
    (carry, flexibility), (bedding, statics) = _quarters(arb_mat(transfer))
    turn, inverse = arb_mat([[0, 1], [-1, 0]]), _inverse(flexibility)
    near, far = -inverse * carry, inverse
    blocks = (turn * near, turn * far), (-turn * (bedding + statics * near), -turn * statics * far)
    return Stiffness(_sized(_whole(blocks), length, rigidity))


def end_to_end(first: Stiffness, second: Stiffness) -> Stiffness:
    """The joint between them is condensed out, and the modes in which it moves are counted."""
    (a, b), (c, d) = _quarters(first.matrix)
    (e, f), (g, h) = _quarters(second.matrix)
    negative, determinant = inertia(d + e)
    inverse = _inverse(d + e)
    blocks = (a - b * inverse * c, -b * inverse * f), (-g * inverse * c, h - g * inverse * f)
    passed = first.passed + second.passed + negative
    return Stiffness(_whole(blocks), passed, (first.divisor * second.divisor * determinant).mid())


def _functions(load: Number) -> tuple[Number, Number, int, Number]:
    """s and sc at Nℓ²/EI = `load`, the clamped buckling loads passed, and their common divisor."""
    if abs(load) < arb(2) ** -(flint.ctx.prec // 4):
        return 4 - 2 * load / 15, 2 + load / 30, 0, arb(1) / 12
    angle = abs(load).sqrt().mid()
    sine, cosine = angle.sin_cos() if load > 0 else angle.sinh_cosh()
    sign = 1 if load > 0 else -1
    divisor = (2 - 2 * cosine - sign * angle * sine).mid()
    s, sc = sign * angle * (sine - angle * cosine) / divisor, sign * angle * (angle - sine) / divisor
    if sign < 0:
        return s, sc, 0, (divisor / (load**2 * cosine)).mid()
    symmetric = int((angle / (2 * arb.pi())).mid().floor().unique_fmpz() or 0)
    return s, sc, 2 * symmetric - (not divisor > 0), divisor / load**2


def _on_foundation(length: Number, rigidity: Number, load: Number, bedding: Number) -> Stiffness:
    """A short piece is doubled until it is the whole."""
    doublings = 0
    while abs(load) > 16 or bedding > 256:
        length, load, bedding, doublings = length / 2, load / 4, bedding / 16, doublings + 1
    rates = arb_mat([[0, 1, 0, 0], [0, 0, 1, 0], [0, -load, 0, 1], [-bedding, 0, 0, 0]])
    found = from_transfer(rates.exp().mid().tolist(), length, rigidity)
    for _ in range(doublings):
        found = end_to_end(found, found)
    return found


def _sized(matrix: Matrix, length: Number, rigidity: Number) -> Matrix:
    scale = arb_mat([[1 / length, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1 / length, 0], [0, 0, 0, 1]])
    return (scale * matrix.mid() * scale * (rigidity / length)).mid()


def _quarters(matrix: Matrix) -> list[list[Matrix]]:
    rows = matrix.tolist()
    return [[arb_mat([row[j : j + 2] for row in rows[i : i + 2]]) for j in (0, 2)] for i in (0, 2)]


def _whole(blocks: Sequence[Sequence[Matrix]]) -> Matrix:
    return arb_mat([a + b for left, right in blocks for a, b in zip(left.tolist(), right.tolist(), strict=True)]).mid()


def _inverse(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix.entries()
    return (arb_mat([[d, -b], [-c, a]]) / (a * d - b * c).mid()).mid()
