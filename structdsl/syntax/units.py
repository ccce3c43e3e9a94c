"""The units that the language knows, and how they are spelt."""

from __future__ import annotations

import re
from fractions import Fraction

from structdsl.model.units import ANGLE, FORCE, LENGTH, NUMBER, TEMPERATURE, Dimension

Factors = tuple[tuple[str, int], ...]
"""A unit as powers of known ones: kN/m is (("kN", 1), ("m", -1))."""

_INCH = Fraction("0.0254")
_POUND = Fraction("4.4482216152605")
STRESS = FORCE / LENGTH**2

# Sizes are in SI units, but that of `deg` is in half turns, since π is no fraction.
UNITS: dict[str, tuple[Dimension, Fraction]] = {
    "m": (LENGTH, Fraction(1)),
    "cm": (LENGTH, Fraction(1, 100)),
    "mm": (LENGTH, Fraction(1, 1000)),
    "in": (LENGTH, _INCH),
    "ft": (LENGTH, 12 * _INCH),
    "N": (FORCE, Fraction(1)),
    "kN": (FORCE, Fraction(10**3)),
    "MN": (FORCE, Fraction(10**6)),
    "lbf": (FORCE, _POUND),
    "kip": (FORCE, 1000 * _POUND),
    "Pa": (STRESS, Fraction(1)),
    "kPa": (STRESS, Fraction(10**3)),
    "MPa": (STRESS, Fraction(10**6)),
    "GPa": (STRESS, Fraction(10**9)),
    "psi": (STRESS, _POUND / _INCH**2),
    "ksi": (STRESS, 1000 * _POUND / _INCH**2),
    "deg": (ANGLE, Fraction(1, 180)),
    "rad": (ANGLE, Fraction(1)),
    "degC": (TEMPERATURE, Fraction(1)),
}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789-")
_SIGNS = {"°C": "degC", "° C": "degC", "℃": "degC", "°": "deg"}


def _any_of(dimension: Dimension | None = None) -> str:
    names = [name for name, (own, _) in UNITS.items() if dimension in (None, own)]
    return "|".join(sorted(names + (list(_SIGNS) if dimension is None else []), key=len, reverse=True))


_END = rf"(?![^\W{SUPERSCRIPTS}])"
_POWER = r"(?: *(?:\^|\*\*) *(?:-?[0-9]{1,2}(?![0-9.])|\(-?[0-9]{1,2}\))|⁻?[¹²³⁴⁵⁶])"
_WORD = rf"(?:(?:(?:{_any_of(FORCE)})[-.]?)?(?:{_any_of(LENGTH)})[2-4]?|{_any_of()}){_END}{_POWER}?"
_PRODUCT = rf"{_WORD}(?:(?: *\* *| +){_WORD})*"
UNIT_PATTERN = rf"(?:{_PRODUCT}(?: */ *(?:{_WORD}|\({_PRODUCT}\)))*|/ *(?:degC|°C|℃){_END})"
"""A product, then any divisors. Only `/degC` may begin with a stroke: `2/m` divides by a symbol."""

_FACTOR = re.compile(rf"(/)|({_any_of()})(?: *(?:\^|\*\*) *\(?(?=-?\d))?(-?\d+)?")


def factors_of(spelling: str) -> Factors:
    factors, side = [], 1
    for stroke, name, power in _FACTOR.findall(spelling.translate(FROM_SUPERSCRIPTS)):
        if stroke:
            side = -1
        else:
            factors.append((_SIGNS.get(name, name), side * int(power or 1)))
    return tuple(factors)


def dimension_of(unit: Factors) -> Dimension:
    if len(unit) == 1 and unit[0][1] == 1:
        return UNITS[unit[0][0]][0]
    dimension = NUMBER
    for name, power in unit:
        dimension *= UNITS[name][0] ** power
    return dimension


def spelt(unit: Factors) -> str:
    """`kN m^2`, `kN/m`, `degC^-1`"""

    def raised(name: str, power: int) -> str:
        return name if power == 1 else f"{name}^{power}"

    above = " ".join(raised(name, power) for name, power in unit if power > 0)
    if not above:
        return " ".join(raised(name, power) for name, power in unit)
    return "/".join([above, *(raised(name, -power) for name, power in unit if power < 0)])
