"""Thin-walled columns: the loads at which they bend, twist, or do both at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import mpmath
from sympy import Add, Expr, Float, Min, Mul, S, Symbol, sqrt

from structdsl.algebra.numeric import precise
from structdsl.algebra.signs import Signs
from structdsl.algebra.tidy import tidy
from structdsl.errors import InputError, Span
from structdsl.general.implicit import Condition, ImplicitRoot, Point
from structdsl.model.geometry import FREEDOMS, X
from structdsl.model.results import Result, Value
from structdsl.model.rewriting import symbols_in
from structdsl.model.strength import FlexuralLoad, ThinWalledCritical, TorsionalLoad
from structdsl.model.structure import Structure, Support
from structdsl.model.units import FORCE
from structdsl.sections.properties import properties_of
from structdsl.stability.buckling import Buckling
from structdsl.strength.coupling import Coupling, in_one_shape, lowest_coupled
from structdsl.strength.decimals import readable
from structdsl.strength.struts import Elastic, item_of, thrust_alone

_ONLY_BENDING = "for bending alone, ask for `flexural load about minor`"


class Strut:
    """A uniform column with a section. `column` is the structure under the thrust `load` alone."""

    def __init__(self, structure: Structure, signs: Signs, span: Span) -> None:
        self.structure, self.signs, self.span = structure, signs, span
        self.section = item_of(structure, "section", "this load", span)
        self.properties = properties_of(self.section, signs)
        self.E = item_of(structure, "E", "this load", span)
        self.column, self.load = thrust_alone(structure, signs, span)

    @cached_property
    def G(self) -> Expr:
        try:
            return item_of(self.structure, "G", "buckling by twisting", self.span)
        except InputError as error:
            raise InputError(*(replace(d, hints=(*d.hints, _ONLY_BENDING)) for d in error.diagnostics)) from None

    @cached_property
    def bending(self) -> Elastic:
        return Elastic(self.column, self.load, self.signs, self.span)

    @cached_property
    def warping(self) -> Elastic | None:
        """The column whose deflection obeys the twist's equation and conditions. None if it can turn freely."""
        supports = self.structure.supports
        if self.structure.hinges or not supports:
            why = "this column has a hinge, which leaves it open" if supports else "this column has no support"
            raise InputError.at(
                self.span, f"buckling by twisting needs to know what holds the twist, and {why}", _ONLY_BENDING
            )
        if len(supports) == 1 and not supports[0].holds_warping:
            return None
        names = [("ux", *["uy"] * (s is supports[0]), *["rz"] * s.holds_warping) for s in supports]
        held = tuple(
            Support(s.node, tuple(FREEDOMS[n] for n in own), s.span) for s, own in zip(supports, names, strict=True)
        )
        return Elastic(
            replace(self.column, supports=held, springs=(), foundations=()), self.load, self.signs, self.span
        )

    def second_moment(self, axis: str) -> Expr:
        if axis in "xy":
            return self.properties.second_moments["xy".index(axis)]
        return getattr(self.properties.principal, axis)

    def rigidity(self, axis: str) -> Expr:
        if self.signs.is_zero(self.second_moment(axis)):
            message = "the walls lie in one straight line, so in thin-walled theory nothing resists bending about it"
            raise InputError.at(self.span, message, "describe the plate as `section S: rectangle, b = …, h = …`")
        return self.E * self.second_moment(axis)

    def flexural(self, axis: str) -> Expr:
        return self.bending.critical(self.rigidity(axis), f"P_{axis}")

    @cached_property
    def offset(self) -> tuple[Expr, ...]:
        """Of the shear centre from the centroid."""
        pairs = zip(self.properties.shear_centre, self.properties.centroid, strict=True)
        return tuple(tidy(centre - centroid, self.signs) for centre, centroid in pairs)

    @cached_property
    def radius_squared(self) -> Expr:
        """Of gyration, about the shear centre."""
        xx, yy, _ = self.properties.second_moments
        return tidy((xx + yy) / self.properties.area + Add(*(part**2 for part in self.offset)), self.signs)

    @cached_property
    def offsets(self) -> dict[str, Expr]:
        """For each principal axis, the square of the shear centre's offset along it."""
        (xx, yy, xy), (x, y) = self.properties.second_moments, self.offset
        if xy == 0:
            return {"x": x**2, "y": y**2}
        turned = ((x**2 - y**2) * (xx - yy) / 4 - x * y * xy) / self.properties.principal.radius
        return {
            axis: tidy((x**2 + y**2) / 2 + side * turned, self.signs) for axis, side in (("major", 1), ("minor", -1))
        }

    @cached_property
    def torsional(self) -> Expr:
        constant = self.properties.warping_constant
        plain = tidy(self.G * self.properties.torsion_constant / self.radius_squared, self.signs)
        if self.warping is None or constant == 0:
            return plain
        extra = self.warping.critical(self.E * constant, "T_w") / self.radius_squared
        return plain + (extra if extra.has(ImplicitRoot) else tidy(extra, self.signs))

    @cached_property
    def has_one_shape(self) -> bool:
        """Whether the twist meets the same conditions as the deflections."""
        structure, warps = self.structure, self.properties.warping_constant != 0
        return not (structure.springs or structure.foundations) and all(
            FREEDOMS["ux"] in s.restraints and (not warps or s.holds_warping == (FREEDOMS["rz"] in s.restraints))
            for s in structure.supports
        )


@dataclass(frozen=True)
class Mode:
    """It bends about `axes`, and may twist. `load` is a value of the load that the question names."""

    axes: tuple[str, ...]
    twists: bool
    load: Expr


@dataclass(frozen=True)
class StrutResult(Result):
    strut: Strut


@dataclass(frozen=True)
class ModesResult(StrutResult):
    """`thrust` is the axial force, if that is uniform. `least` has the one mode that governs, or all that may.

    The last of `modes` is the one that twists. Unless it `is_counted`, it follows from the uncoupled loads.
    """

    load: Symbol
    thrust: Expr | None
    modes: tuple[Mode, ...]
    least: tuple[Mode, ...]
    is_counted: bool


def flexural_load(structure: Structure, query: FlexuralLoad, signs: Signs, span: Span) -> StrutResult:
    strut = Strut(structure, signs, span)
    return StrutResult((Value(readable(strut.flexural(query.axis), signs.assumptions), FORCE),), strut)


def torsional_load(structure: Structure, _: TorsionalLoad, signs: Signs, span: Span) -> StrutResult:
    strut = Strut(structure, signs, span)
    return StrutResult((Value(readable(strut.torsional, signs.assumptions), FORCE),), strut)


def least_mode(structure: Structure, query: ThinWalledCritical, signs: Signs, span: Span) -> ModesResult:
    strut, load = Strut(structure, signs, span), query.load
    torsional, loaded = strut.torsional, Elastic(structure, load, signs, span)
    buckling = loaded.at(strut.rigidity("minor"))
    thrust, *others = {segment.thrust for segment in buckling.segments}
    is_uniform = not others and not thrust.has(X)
    coupled = tuple(axis for axis, square in strut.offsets.items() if square != 0)

    def at_force(force: Expr) -> Expr:
        return (force - thrust.xreplace({load: S.Zero})) / thrust.diff(load)

    modes = [
        Mode(
            (axis,),
            False,
            at_force(strut.flexural(axis)) if is_uniform else loaded.critical(strut.rigidity(axis), f"P_{axis}"),
        )
        for axis in strut.offsets
        if axis not in coupled
    ]
    is_counted = not is_uniform or bool(coupled and not strut.has_one_shape)
    if is_counted:
        twisting = _counted(strut, buckling, coupled)
    else:
        twisting = at_force(_in_one_shape(strut, coupled) if coupled else torsional)
    modes.append(Mode(coupled, True, twisting))
    if not twisting.free_symbols - signs.values.keys() and not precise(twisting, signs.values, 20) > 0:
        message = f"the loads that do not contain {load} buckle the column by themselves"
        raise InputError.at(span, message, f"reduce them, or make them multiples of {load}")
    least = tuple(m for i, m in enumerate(modes) if not any(_beats(strut, o, m, j < i) for j, o in enumerate(modes)))
    value = least[0].load if len(least) == 1 else Min(*(mode.load for mode in least), evaluate=False)
    values = (Value(readable(value, signs.assumptions), query.dimension),)
    return ModesResult(values, strut, load, thrust if is_uniform else None, tuple(modes), least, is_counted)


def _beats(strut: Strut, other: Mode, mode: Mode, is_earlier: bool) -> bool:
    """Whether its load is sure to be less. Of equal ones, the earlier wins."""
    signs, gap = strut.signs, mode.load - other.load
    if not (mode.twists or other.twists):
        gap = strut.second_moment(*mode.axes) - strut.second_moment(*other.axes)
    if gap.has(ImplicitRoot):
        return not gap.free_symbols - signs.values.keys() and bool(precise(gap, signs.values, 20) > 0)
    return signs.sign(gap) == 1 or (is_earlier and signs.sign(gap) == 0)


def determinant(load: Expr, flexural: Sequence[Expr], shares: Sequence[Expr], torsional: Expr) -> Expr:
    """Zero at the coupled load. `shares` are the squares of the shear centre's offsets, over r₀²."""
    gaps = [each - load for each in flexural]
    coupling = Add(*(share * Mul(*gaps[:i], *gaps[i + 1 :]) for i, share in enumerate(shares)))
    return Mul(*gaps) * (torsional - load) - load**2 * coupling


def _in_one_shape(strut: Strut, axes: Sequence[str]) -> Expr:
    signs, torsional, flexural = strut.signs, strut.torsional, [strut.flexural(axis) for axis in axes]
    shares = [tidy(strut.offsets[axis] / strut.radius_squared, signs) for axis in axes]
    symbols = symbols_in((torsional, *flexural, *shares))
    if len(axes) == 1 and symbols - signs.values.keys():
        total, rest = flexural[0] + torsional, tidy(1 - shares[0], signs)
        return (total - sqrt(total**2 - 4 * rest * flexural[0] * torsional)) / (2 * rest)

    def find(point: Point, digits: int) -> Any:
        with mpmath.workdps(digits + 10):
            loads, parts = ([precise(each, point, digits + 10) for each in group] for group in (flexural, shares))
            return in_one_shape(loads, parts, precise(torsional, point, digits + 10))

    is_open = bool(symbols - signs.values.keys())
    return _root(strut, symbols, find, (determinant(strut.load, flexural, shares, torsional),) * is_open)


def _counted(strut: Strut, buckling: Buckling, axes: Sequence[str]) -> Expr:
    properties = strut.properties
    if any(segment.thrust.has(X) or segment.foundation != 0 for segment in buckling.segments):
        message = "buckling by twisting is not worked out under a load spread along the axis, or on a foundation"
        raise InputError.at(strut.span, message, "use point loads and springs", _ONLY_BENDING)
    coupling = Coupling(
        tuple(map(strut.rigidity, axes)),
        tuple(strut.offsets[axis] for axis in axes),
        strut.E * properties.warping_constant,
        strut.G * properties.torsion_constant,
        strut.radius_squared,
    )
    laws = tuple((segment.length, segment.thrust) for segment in buckling.segments)
    symbols = symbols_in((coupling, laws, strut.structure.springs)) - {buckling.load}
    found = cache(lambda pairs: lowest_coupled(buckling, coupling, dict(pairs)))
    return _root(strut, symbols, lambda point, _: found(tuple(point.items())), ())


def _root(strut: Strut, symbols: set[Symbol], find: Callable[[Point, int], Any], factors: tuple[Expr, ...]) -> Expr:
    condition = Condition(
        strut.load, tuple(sorted(symbols, key=str)), find, factors, tuple((f, S.Zero) for f in factors)
    )
    return ImplicitRoot.of(condition, "P_FT") if symbols else Float(find({}, 25), 18)
