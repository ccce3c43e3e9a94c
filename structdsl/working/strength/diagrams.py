"""The diagrams and the deflected shape of a beam-column, a second-order frame, or a beam on a foundation."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Float, Rational, S

from structdsl.algebra.written import Rounded
from structdsl.figures.drawing import Drawing
from structdsl.figures.statics import Curve, Displaced, Mark, Size, deflection_figure, diagram_figure
from structdsl.model.geometry import FREEDOMS, Direction, X
from structdsl.model.problem import Role
from structdsl.model.queries import Resultant
from structdsl.model.rewriting import symbols_in
from structdsl.model.strength import OnFoundation
from structdsl.statics.states import Cut
from structdsl.strength.bending import Bending
from structdsl.strength.margins import Point
from structdsl.strength.peaks import Sampled, turning_points
from structdsl.strength.spans import Part
from structdsl.working.writer import Words, Writer, text

_STEEPEST = 25
"""Beyond this angle, hyperbolic terms cancel too much for a drawing's floating point."""

_CAPTIONS = {Resultant.MOMENT: "Bending moment, on the tension side", Resultant.SHEAR: "Shear force"}

Found = tuple[Resultant | Direction, Cut, Expr]
"""An answer's quantity, its place, and its name."""


def draw_bending(writer: Writer, bending: Bending, found: Sequence[Found], wanted: Sequence[Resultant | None]) -> None:
    """None, among those `wanted`, is the deflected shape."""
    scene, signs = writer.scene, bending.signs
    symbols = symbols_in(bending.structure) - {X}
    drawn = {symbol: Rational(f"{scene.values[symbol]:.9g}") for symbol in symbols if symbol in scene.values}
    shaping = symbols_in(
        (bending.structure.nodes, tuple((p.start, p.end) for ps in bending.parts.values() for p in ps))
    )
    offsets = {s for s in bending.causes - shaping if writer.problem.roles.get(s) in (Role.LENGTH, Role.STRAIN)}
    drawn |= dict.fromkeys(offsets, Rational(1, 200))  # bows and eccentricities are small
    point = bending.margin.near(signs.sample(symbols) | drawn | signs.values, signs)
    sample, parts = Sampled(bending, point), [part for parts in bending.parts.values() for part in parts]
    if (
        max((abs(sample(rate * part.wave.span.length)) for part in parts for rate in part.wave.rates), default=0)
        > _STEEPEST
    ):
        writer.say("The bending is confined to lengths too short to draw to scale, so there are no diagrams.")
        return

    def function(part: Part, of: Resultant | Direction) -> Expr:
        """Of the member's x as drawn, which is longer or shorter if a length has no value."""
        start, end = (scene.number(place) for place in (part.start, part.end))
        own = part.start + (X - start) * (part.end - part.start) / (end - start)
        return bending.law(part, of).xreplace({X: part.local.xreplace({X: own})}).xreplace(sample.point)

    def marks(kinds: Sequence[Resultant | Direction]) -> list[Mark]:
        places = [(of, cut, name, bending.part_at(cut, writer.problem.span)) for of, cut, name in found if of in kinds]
        return [
            Mark(
                cut.member,
                cut.position,
                Float(sample(bending.law(part, of), sample(part.local.subs(X, cut.position)))),
                name,
            )
            for of, cut, name, part in places
            if not cut.position.free_symbols - symbols
        ]

    def diagram(of: Resultant) -> tuple[str, Drawing, Words]:
        bent = [part for part in parts if not part.wave.span.member.is_bar]
        curves = [Curve(part.member, part.start, part.end, function(part, of)) for part in bent]
        values = marks([of]) if bending.free_symbols else [m for p in bent for m in _values(bending, p, of, sample)]
        caption = text("{}{}", _CAPTIONS[of], _share_of_critical(bending, point))
        return f"{prefix}{of.value}", diagram_figure(scene, of, curves, values, Size.HALF), caption

    def shape() -> tuple[str, Drawing, Words]:
        moves = [
            Displaced(p.member, p.start, p.end, (function(p, FREEDOMS["ux"]), function(p, FREEDOMS["uy"]), S.Zero))
            for p in parts
        ]
        movements = marks([of for of, *_ in found if isinstance(of, Direction) and not of.rotational])
        name = f"{prefix}shape" if prefix else "deflection"
        return name, deflection_figure(scene, moves, movements, Size.HALF), "Deflected shape, exaggerated"

    prefix = "" if any(isinstance(find.query, OnFoundation) for find in writer.problem.finds) else "second-order-"
    writer.figures([diagram(of) if of else shape() for of in wanted])


def _share_of_critical(bending: Bending, point: Point) -> Words:
    share = 1 / bending.margin.factor(point)
    return text(", at {} of the critical load", Rounded.of(Float(share), 2)) if bending.free_symbols and share else ""


def _values(bending: Bending, part: Part, of: Resultant, sample: Sampled) -> list[Mark]:
    law = bending.law(part, of)
    first, last = (sample(part.local.xreplace({X: end})) for end in (part.start, part.end))
    places = [first, *turning_points(law.diff(X), first, last, sample), last]
    values = [(Float(sample(part.start) + abs(x - first)), Float(sample(law, x), 15)) for x in places]
    return [Mark(part.member, place, value, Rounded.of(value)) for place, value in values]
