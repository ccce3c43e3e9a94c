"""The load near a critical point, as a power series in the first coordinate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from sympy import Add, Expr, Float, ImmutableMatrix, S, sqrt

from structdsl.algebra.numeric import as_float
from structdsl.energy.critical import Critical
from structdsl.energy.forms import Forms, determinant

Vector = Sequence[Expr]
"""A change in each coordinate, and then in the load."""


@dataclass(frozen=True)
class Series:
    """P = P₀ + P₁s + P₂s², where s is the change in the first coordinate.

    The coordinates change by `mode`·s + `bend`·s² + `drift`·(P − P₀). `is_plain` says that the first is constant on
    the fundamental path, or that this is a limit point. `cubic` and `quartic` are then derivatives of Π in s, with the
    other coordinates eliminated, and `softening` is the rate at which the load changes the second derivative (or, at
    a limit point, the first).
    """

    coefficients: tuple[Expr, Expr, Expr]
    mode: tuple[Expr, ...]
    bend: tuple[Expr, ...]
    drift: tuple[Expr, ...]
    cubic: Expr
    quartic: Expr
    softening: Expr
    is_plain: bool


class _Derivatives:
    """Of the energy, on the fundamental path. The critical value goes in last, which keeps the algebra short."""

    def __init__(self, critical: Critical, forms: Forms) -> None:
        self._critical, self._forms = critical, forms
        potential = critical.potential
        self._variables = [*potential.coordinates, potential.load]
        self._raw: dict[tuple[int, ...], Expr] = {(): potential.energy}
        self._known: dict[tuple[int, ...], Expr] = {}
        self.axes = [[S(int(i == j)) for j in range(len(self._variables))] for i in range(len(self._variables))]

    def __call__(self, *ways: Vector) -> Expr:
        """The derivative along each of `ways` in turn."""
        parts = product(*([(index, size) for index, size in enumerate(way) if size != 0] for way in ways))
        return Add(*(prod(size for _, size in part) * self._entry(*sorted(i for i, _ in part)) for part in parts))

    def final(self, expression: Expr) -> Expr:
        return self._forms(self._critical.at_root(expression))

    def response(self, *ways: Vector) -> list[Expr]:
        """The change in the passive coordinates that balances the forces from this derivative."""
        passive = self.axes[1:-1]
        forces = [-self(axis, *ways) for axis in passive]
        if all(force == 0 for force in forces):
            return [S.Zero] * len(self.axes)
        stiffness = ImmutableMatrix([[self(row, column) for column in passive] for row in passive])
        replaced = (
            stiffness[:, :j].row_join(ImmutableMatrix(forces)).row_join(stiffness[:, j + 1 :])
            for j in range(len(forces))
        )
        changes = [determinant(matrix) / determinant(stiffness) for matrix in replaced]
        return [S.Zero, *map(self._kept, changes), S.Zero]

    def _entry(self, *indices: int) -> Expr:
        if indices not in self._known:
            self._known[indices] = self._kept(self._critical.on_path(self._differentiated(indices)))
        return self._known[indices]

    def _differentiated(self, indices: tuple[int, ...]) -> Expr:
        if indices not in self._raw:
            self._raw[indices] = self._differentiated(indices[:-1]).diff(self._variables[indices[-1]])
        return self._raw[indices]

    def _kept(self, expression: Expr) -> Expr:
        return self._forms(expression) if self._critical.root else expression.xreplace(self._critical.state)


def mode_of(critical: Critical, forms: Forms) -> list[Expr]:
    """With 1 for the first coordinate, which must take part."""
    d = _Derivatives(critical, forms)
    return [d.final(part) for part in _plus(d.axes[0], d.response(d.axes[0]))[:-1]]


def series_of(critical: Critical, forms: Forms, reach: float) -> Series:
    """Equilibrium, order by order in s. `reach` is a typical size of s in the trial."""
    d = _Derivatives(critical, forms)
    mode = _plus(d.axes[0], d.response(d.axes[0]))
    loading = _plus(d.axes[-1], d.response(d.axes[-1]))
    cubic = d(mode, mode, mode)
    shape, drift = (tuple(map(d.final, vector[:-1])) for vector in (mode, loading))
    if critical.is_limit:
        push = d(mode, d.axes[-1])
        coefficients = (critical.load, S.Zero, d.final(-cubic / (2 * push)))
        return Series(coefficients, shape, (S.Zero,) * len(shape), drift, d.final(cubic), S.Zero, d.final(push), True)
    softening, curving = d(mode, mode, loading), d(mode, loading, loading)
    is_plain = critical.potential.coordinates[0] in critical.path.still or d.final(curving) == 0
    slope = -cubic / (2 * softening) if is_plain else _other_slope(critical, cubic, softening, curving)
    first_order = d.final(slope)
    if first_order.has(Float) and abs(as_float(first_order / critical.load, critical.trial.point)) * reach < 1e-12:
        first_order = S.Zero
    tangent = mode if first_order == 0 else _plus(mode, [slope * part for part in loading])
    passive = d.response(tangent, tangent)
    bend = tuple(d.final(part / 2) for part in passive[:-1])
    quartic = d(mode, tangent, tangent, tangent) + 3 * d(mode, tangent, passive)
    second_order = d.final(-quartic / (6 * d(mode, tangent, loading)))
    coefficients = (critical.load, first_order, second_order)
    return Series(coefficients, shape, bend, drift, d.final(cubic), d.final(quartic), d.final(softening), is_plain)


def _plus(first: Vector, second: Vector) -> list[Expr]:
    return [a + b for a, b in zip(first, second, strict=True)]


def _other_slope(critical: Critical, cubic: Expr, softening: Expr, curving: Expr) -> Expr:
    """Two paths cross. Their slopes are the roots of a quadratic, and one is that of the fundamental path."""
    found = critical.trial.instability
    guide, behind = critical.trial.guide(found.state), found.state - found.path[-6]
    roots = [(side * sqrt(softening**2 - cubic * curving) - softening) / curving for side in (1, -1)]
    return max(roots, key=lambda root: abs(as_float(root, guide) * behind[0] - behind[-1]))
