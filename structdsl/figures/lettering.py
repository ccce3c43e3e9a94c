"""The words and values written on a figure."""

from __future__ import annotations

import math
import re

from sympy import Basic, Expr, Float, Pow, Rational, S, Symbol, cos, pi, preorder_traversal

from structdsl.algebra.written import Equals, Measured, Notation, Over, Rounded
from structdsl.figures.drawing import Label
from structdsl.figures.ink import Box
from structdsl.figures.scene import Scene

# Units, as templates for those of force and length.
FORCE, LENGTH, MOMENT = "{force}", "{length}", "{force} {length}"
PER_LENGTH, MOMENT_PER_LENGTH, PER_RADIAN = "{force}/{length}", "{force} {length}/{length}", "{force} {length}/rad"
RIGIDITY, RADIANS, TEMPERATURE, GRADIENT = "{force} {length}^2", "rad", "degC", "degC/{length}"


_WIDEST_AT_FULL_SIZE = 66.0  # of a numerator and its denominator, end to end


class Lettering:
    """If `states_values`, a symbol with a given value shows it, the first time that it is written."""

    def __init__(self, scene: Scene, states_values: bool) -> None:
        self._units = scene.units
        givens = scene.assumptions.givens
        self._made_up = {given.symbol: given.value for given in givens if given.made_up}
        self._unstated = {given.symbol: given.value for given in givens if states_values and not given.made_up}

    @property
    def has_units(self) -> bool:
        return self._units is not None

    def plain(self, value: Expr) -> Expr:
        return S(value).xreplace(self._made_up)

    def quantity(self, value: Expr, unit: str) -> Expr:
        value = self.plain(value)
        if value in self._unstated:
            return Equals(value, self.quantity(self._unstated.pop(value), unit))
        if not (self._units and value.is_number):
            return _on_one_line(value)
        name, size = unit.format(force=self._units.force.name, length=self._units.length.name), S.One
        if typed := self._units.as_typed(value, name):
            name, size, value = typed.unit, value / typed.number if typed.number else size, typed.number
        elif name == "m" and abs(value) < Rational(1, 10):
            name, size, value = "mm", Rational(1, 1000), value * 1000
        return Measured.of(value if value.is_Integer else Rounded.of(value), name, size)

    def named(self, name: str, value: Expr, unit: str, always: bool = False) -> Expr:
        """A bare number needs its name; `2EI` speaks for itself."""
        written = self.quantity(value, unit)
        needs_name = self.plain(value).is_number or (always and str(value) != name)
        return Equals(Symbol(name), written) if needs_name else written

    def angle(self, cosine: Expr) -> Expr | None:
        """The acute angle that has this cosine, give or take its sign, if it can be written simply."""
        cosine = self.plain(cosine)
        if cosine.is_number:
            degrees = math.degrees(math.acos(min(abs(float(cosine)), 1.0)))
            is_whole = abs(degrees - round(degrees)) < 1e-6
            return Measured.of(S(round(degrees)) if is_whole else Rounded.of(Float(degrees), 3), "deg", pi / 180)
        bare = -cosine if cosine.could_extract_minus_sign() else cosine
        return bare.args[0] if bare.func is cos else None


def _on_one_line(value: Expr) -> Expr:
    """L/2, as it is written on a dimension line."""
    above, below = value.as_numer_denom()
    if value.is_Mul and value.free_symbols and below.is_Integer and below > 1 and not above.is_Add:
        return Notation("@/@", above, below)
    return value


def legible(content: Expr) -> Expr:
    """A short fraction is set at full size, for its powers would otherwise be too small to print."""
    parts = list(preorder_traversal(content))
    has_fraction = any(
        isinstance(part, Over) or (part.is_Rational and part.q > 1) or (isinstance(part, Pow) and part.exp.is_negative)
        for part in parts
    )
    is_short = likely_width(content) <= _WIDEST_AT_FULL_SIZE
    return Notation(r"\displaystyle @", content) if has_fraction and is_short and not content.has(Rounded) else content


def likely_box(label: Label) -> Box:
    """Where a label will probably lie, judged before it is typeset."""
    width = min(likely_width(label.content), 44.0)
    height = 9.0 if legible(label.content) is label.content else 19.0
    x, y = (
        anchor + way * (side / 2 + 2.5)
        for anchor, way, side in zip(label.anchor, label.towards, (width, height), strict=True)
    )
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def likely_width(content: Basic) -> float:
    if not content.is_Atom:
        return sum(map(likely_width, content.args))
    letters = re.sub(r"\\[a-z]+|[{}@_^\\,]", "", str(content))
    return 5.5 * (min(len(letters), 2) if content.is_Symbol else len(letters))


def node_name(name: str) -> Expr:
    """Upright, with what follows an underscore or the letters as a subscript."""
    bare = name.rstrip("'")
    parts = re.fullmatch(r"([^\W\d_]+)_?(\d+)|([^_]+)_(.+)", bare)
    stem, *subscript = [part for part in parts.groups() if part] if parts else [bare]
    return Notation(_upright(stem) + name[len(bare) :] + "".join(f"_{{{_upright(part)}}}" for part in subscript))


def _upright(text: str) -> str:
    safe = "".join(character if character.isalnum() else "-" for character in text)
    return rf"\mathrm{{{safe}}}" if safe.isascii() and safe.isalnum() else rf"\text{{{safe}}}"
