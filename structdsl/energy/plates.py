"""Simply supported rectangular plates under uniform edge forces. Every mode is sin(mπx/a) sin(nπy/b)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from sympy import Add, Expr, Mul, S, Symbol, pi, sin

from structdsl.algebra.numeric import as_float, floats
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import length, tidy
from structdsl.energy.trials import signs_within
from structdsl.errors import InputError, Span
from structdsl.model.energy import Plate, PlateCritical, PlateDeflection, Y
from structdsl.model.geometry import X
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import symbols_in
from structdsl.model.units import LENGTH

Waves = tuple[Expr, Expr]
Point = Mapping[Symbol, float]

_SPREAD = 120
_FACTORS = (0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0)
_MOST_WAVES = 1500


@dataclass(frozen=True)
class PlateBuckling(Result):
    """`waves` are the half-waves along x and y: numbers, or symbols where the proportions decide them.

    `always` holds the numbers if they are the same for all proportions. `general` is the load of any mode, in `counts`.
    """

    waves: Waves
    always: tuple[int, int] | None
    counts: tuple[Symbol, Symbol]
    general: Expr
    signs: Signs


@dataclass(frozen=True)
class BowTerm:
    """`share` is how much of the mode's stiffness the edge forces use up."""

    amplitude: Expr
    waves: tuple[int, int]
    shape: Expr
    share: Expr


@dataclass(frozen=True)
class PlateGrowth(Result):
    terms: tuple[BowTerm, ...]


def resistance(plate: Plate, m: Expr, n: Expr) -> Expr:
    """The mode is critical when this equals its `thrust`."""
    return pi**2 * plate.D * (m**2 / plate.a**2 + n**2 / plate.b**2) ** 2


def thrust(plate: Plate, m: Expr, n: Expr) -> Expr:
    return plate.Nx * m**2 / plate.a**2 + plate.Ny * n**2 / plate.b**2


def mode_load(plate: Plate, load: Symbol, m: Expr, n: Expr, signs: Signs) -> Expr:
    acting = thrust(plate, m, n)
    rate, dead = acting.diff(load), acting.xreplace({load: S.Zero})
    whole = tidy((resistance(plate, m, n) - dead) / rate, signs)
    return min(whole, tidy(resistance(plate, m, n) / rate, signs) - tidy(dead / rate, signs), key=length)


def critical_load(query: PlateCritical, signs: Signs, taken: set[str], span: Span) -> PlateBuckling:
    plate, load, m = query.plate, query.load, query.waves
    signs = signs_within(signs, {load}, [])
    _insist_on_compression(plate, load, signs, span)
    n = Symbol(next(name for name in ("n", "j", "n_y", "n'") if name not in taken), positive=True, integer=True)
    symbols = symbols_in((plate.a, plate.b, plate.D, plate.Nx, plate.Ny)) - {load}
    winners = {mode for point in _survey(symbols, signs) if (mode := least_mode(plate, load, point))}
    if not winners:
        message = f"the plate is unstable even when {load} is zero, or buckles in over {_MOST_WAVES} half-waves"
        raise InputError.at(span, message, "check the other edge force, and the sides")
    always = next(iter(winners)) if len(winners) == 1 else None
    if always and not tidy((plate.a / plate.b).xreplace(signs.values)).free_symbols:
        waves: Waves = (S(always[0]), S(always[1]))
    elif _has_one_wave(plate.Ny, plate.Nx, signs):
        waves = (m, S.One)
    else:
        waves = (S.One, m) if _has_one_wave(plate.Nx, plate.Ny, signs) else (m, n)
    value = Value(mode_load(plate, load, *waves, signs), query.dimension)
    counts = (n, m) if waves[1] == m else (m, n)
    return PlateBuckling((value,), waves, always, counts, mode_load(plate, load, *counts, signs), signs)


def least_mode(plate: Plate, load: Symbol, point: Point) -> tuple[int, int] | None:
    """Of equal ones, that with fewest half-waves. None if other forces buckle it first, or `load` never does."""
    unloaded = {**point, load: 0.0}
    dead = [as_float(force, unloaded) for force in (plate.Nx, plate.Ny)]
    rates = [as_float(force.diff(load), unloaded) for force in (plate.Nx, plate.Ny)]
    a, b, rigidity = (as_float(part, unloaded) for part in (plate.a, plate.b, plate.D))
    most = 8
    while most <= 2 * _MOST_WAVES:
        # A shorter wave both ways is stiffer, so the least load has a single half-wave one way or the other.
        counts, ones = np.arange(1, most + 1), np.ones(most, dtype=int)
        m, n = np.concatenate([counts, ones]), np.concatenate([ones, counts])
        p, q = (m / a) ** 2, (n / b) ** 2
        spare, rate = math.pi**2 * rigidity * (p + q) ** 2 - dead[0] * p - dead[1] * q, rates[0] * p + rates[1] * q
        if spare.min() <= 0:
            return None
        loads = np.where(rate > 0, spare / np.where(rate > 0, rate, 1.0), np.inf)
        best = int(np.argmax(loads <= loads.min() * (1 + 1e-12)))
        if np.isfinite(loads[best]) and max(m[best], n[best]) < most:
            return int(m[best]), int(n[best])
        most *= 2
    return None


def deflection(query: PlateDeflection, signs: Signs, span: Span) -> PlateGrowth:
    plate = query.plate
    if plate.bow == 0:
        hint = "add a bow, such as `imperfection A sin(pi x/a) sin(pi y/b)`"
        raise InputError.at(span, "a flat plate stays flat below its critical load", hint)
    _insist_on_stability(plate, signs, span)
    terms = []
    for (m, n), amplitude in sorted(_sine_terms(plate, signs).items()):
        share = tidy(thrust(plate, S(m), S(n)) / resistance(plate, S(m), S(n)), signs)
        terms.append(BowTerm(amplitude, (m, n), sin(m * pi * X / plate.a) * sin(n * pi * Y / plate.b), share))
    total = Add(*(term.amplitude * term.shape / (1 - term.share) for term in terms))
    return PlateGrowth((Value(total, LENGTH),), tuple(terms))


def _has_one_wave(along: Expr, across: Expr, signs: Signs) -> bool:
    """More half-waves one way never lower the load, unless the compression that way is over twice that across it."""
    return signs.sign(along) in (0, -1) or signs.sign(2 * across - along) in (0, 1)


def _survey(symbols: set[Symbol], signs: Signs) -> Iterator[Point]:
    """Values all over the range that the assumptions allow: any two symbols large or small, and then at random."""
    centre = floats(signs.sample(symbols))
    free = sorted(symbols - signs.values.keys(), key=str)
    yield centre
    for pair in combinations(free, min(len(free), 2)):
        for factors in product(_FACTORS, repeat=len(pair)):
            point = centre | {symbol: centre[symbol] * factor for symbol, factor in zip(pair, factors, strict=True)}
            if all(as_float(condition, point) > 0 for condition in signs.assumptions.positive):
                yield point
    yield from signs.spread(symbols, _SPREAD)


def _insist_on_compression(plate: Plate, load: Symbol, signs: Signs, span: Span) -> None:
    rates = [force.diff(load) for force in (plate.Nx, plate.Ny)]
    if any(part.has(load) for part in (*rates, plate.a, plate.b, plate.D)):
        raise InputError.at(span, f"the edge forces must be linear in {load}, and nothing else may depend on it")
    if all(signs.sign(rate) in (0, -1) for rate in rates):
        message = f"{load} compresses nothing, so the plate never becomes unstable under it"
        raise InputError.at(span, message, f"`Nx` and `Ny` are positive in compression: write `Nx = {load}`")


def _insist_on_stability(plate: Plate, signs: Signs, span: Span) -> None:
    factor = Symbol("load factor", positive=True)
    scaled = Plate(plate.a, plate.b, plate.D, factor * plate.Nx, factor * plate.Ny, S.Zero)
    symbols = symbols_in(scaled) - {factor}
    worst = []
    for point in _survey(symbols, signs):
        waves = least_mode(scaled, factor, point)
        worst.append(as_float(thrust(plate, *map(S, waves)) / resistance(plate, *map(S, waves)), point) if waves else 0)
    if min(worst) >= 1 - 1e-12:
        message = f"the edge forces are {worst[0]:.4g} times the critical ones, so the plate has buckled"
        raise InputError.at(span, message, "the growth of a bow holds only for loads below the critical")


def _sine_terms(plate: Plate, signs: Signs) -> dict[tuple[int, int], Expr]:
    terms: dict[tuple[int, int], Expr] = {}
    for term in Add.make_args(plate.bow.expand(trig=False)):
        amplitude, shape = term.as_independent(X, Y, as_Add=False)
        counts = {
            variable: tidy((factor.args[0] * side / (pi * variable)).xreplace(signs.values))
            for factor in Mul.make_args(shape)
            for variable, side in ((X, plate.a), (Y, plate.b))
            if factor.func is sin and factor.has(variable)
        }
        if len(Mul.make_args(shape)) != 2 or len(counts) != 2 or not all(c.is_Integer for c in counts.values()):
            raise InputError.at(
                plate.span,
                "the bow of a plate must be a sum of terms that each fit whole half-waves between its edges",
                "write each as `A sin(2 pi x/a) sin(pi y/b)`, with whole numbers and the plate's own sides",
            )
        waves = (int(counts[X]), int(counts[Y]))
        terms[waves] = terms.get(waves, S.Zero) + amplitude
    return terms
