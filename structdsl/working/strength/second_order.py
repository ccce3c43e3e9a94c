"""The answers `by second order`, and how they compare with those of first-order theory."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sympy import Expr, Float, Min, S

from structdsl.algebra.tidy import length, tidy
from structdsl.algebra.written import Named, Notation, PutIn, Rounded
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.geometry import Direction, X
from structdsl.model.outcome import Finding
from structdsl.model.places import AtNode, Chain
from structdsl.model.problem import Draw
from structdsl.model.queries import Extreme, Reaction, Resultant
from structdsl.model.strength import OnFoundation, SecondOrder
from structdsl.model.structure import Kind
from structdsl.model.units import LENGTH
from structdsl.model.wording import direction_senses
from structdsl.statics.places import node_at
from structdsl.strength.beam_column import BeamColumn
from structdsl.strength.frames import Frame
from structdsl.strength.second_order import SecondOrderResult, first_order, measured_by, noun_of
from structdsl.working.document import Equation
from structdsl.working.strength.diagrams import draw_bending
from structdsl.working.strength.forms import measured, number_of, printed_length
from structdsl.working.strength.frames import write_frame
from structdsl.working.strength.governing import Governing
from structdsl.working.structures.subject import ACTION_WORDS, movement_names, reaction_names, spelt, subscript
from structdsl.working.structures.topics.phrases import place_words
from structdsl.working.topics import Desk, Label
from structdsl.working.writer import Words, Writer, capitalised, equation, text

_LONGEST_STEP = 70
_LONGEST_FACTOR = 30
_LETTERS = {Resultant.MOMENT: "M", Resultant.SHEAR: "V"}


def _parts(finding: Finding) -> tuple[Any, SecondOrderResult]:
    query, result = finding.find.query, finding.result
    assert isinstance(query, SecondOrder)
    assert isinstance(result, SecondOrderResult)
    return query.quantity, result


def _noun(result: SecondOrderResult, of: Resultant | Direction, noun: str) -> str:
    if isinstance(of, Resultant):
        return ACTION_WORDS[of]
    senses, bending = direction_senses(of, Kind.PLANE), result.theories.by()
    is_across = isinstance(bending, BeamColumn) and of in (bending.side, bending.side.reversed())
    if of.rotational or is_across or not senses:
        return noun
    return f"{'vertical' if senses[0].endswith('wards') else 'horizontal'} {noun}"


def _labels(writer: Writer, finding: Finding) -> list[Label]:
    asked, result = _parts(finding)
    if isinstance(asked, Reaction):
        noun = _noun(result, asked.direction, "reaction moment" if asked.direction.rotational else "reaction")
        return [Label(f"the {noun} at {asked.node}", reaction_names(asked.node, asked.direction, Kind.PLANE))]
    of = measured_by(asked)
    noun, letter = (
        _noun(result, of, noun_of(of)),
        _LETTERS[of] if isinstance(of, Resultant) else "theta" if of.rotational else "delta",
    )
    if isinstance(asked, Extreme):
        member = result.cut.member if result.cut else None
        chain = next(chain for chain in asked.chains if any(leg.member == member for leg in chain.legs))
        is_whole = sum(len(chain.legs) for chain in asked.chains) == len(result.theories.system.structure.members)
        return [
            Label(f"the greatest {noun}" + f" in {spelt(chain.name)}" * (not is_whole), (f"{letter}_max",)),
            Label(f"its distance from {chain.nodes[0]} along {spelt(chain.name)}", ("x_max", "x_1", "x_2", "x_3")),
        ]
    place = asked.place
    nodes = (place.node,) if isinstance(place, AtNode) else (place if isinstance(place, Chain) else place.chain).nodes
    node = node_at(result.theories.system, result.cut) if result.cut else None
    where = node or subscript(nodes[0], nodes[-1])
    others = movement_names(where, of, Kind.PLANE) if isinstance(of, Direction) else ()
    return [Label(text("the {} {}", noun, place_words(writer, place)), (f"{letter}_{where}", *others))]


def labels(desk: Desk, finding: Finding) -> list[Label]:
    """Beside first-order answers, each says which it is."""
    first, *rest = _labels(desk.writer, finding)
    return [replace(first, words=text("{} by second-order theory", first.words)) if desk.structure else first, *rest]


def asked(desk: Desk, finding: Finding) -> Words:
    words, findings = labels(desk, finding)[0].words, _findings(desk.writer)
    if desk.structure or finding is not findings[-1] or isinstance(finding.find.query, OnFoundation):
        return words
    return text("{}{} by second-order theory", words, ("", ", both", ", all")[min(len(findings), 3) - 1])


def setting(desk: Desk, _: Finding) -> None:
    writer, structure = desk.writer, desk.writer.problem.structure
    assert structure is not None
    for bow in structure.bows if writer.is_new("bows stated") else ():
        member = structure.member(bow.member)
        run = tuple(
            b - a for a, b in zip(*(structure.node(n).position for n in (member.start, member.end)), strict=True)
        )
        normal = Direction(tuple(tidy(part / member.length) for part in (-run[1], run[0], S.Zero)))
        middle = bow.shape.xreplace({X: member.length / 2})
        flips = writer.signs.sign(middle) == -1 if middle != 0 else bow.shape.could_extract_minus_sign()
        senses = direction_senses(normal, Kind.PLANE) or ("to its left", "to its right")
        shape = -bow.shape if flips else bow.shape
        writer.say(
            "Before loading, {} is out of line by {} {}, at {} from {}.",
            spelt(member.name),
            shape,
            senses[flips],
            X,
            member.start,
        )


def _findings(writer: Writer) -> list[Finding]:
    return [finding for finding in writer.outcome.findings if isinstance(finding.find.query, SecondOrder)]


def explain(desk: Desk, finding: Finding) -> None:
    writer, (quantity, result) = desk.writer, _parts(finding)
    bending = result.theories.by()
    governing = Governing(writer, bending) if isinstance(bending, BeamColumn) else None
    if writer.is_new("second-order solution"):
        if any(member.make.section for member in bending.structure.members):
            from structdsl.working.sections.members import derive_stiffnesses

            derive_stiffnesses(writer)
        if governing:
            governing.write()
        elif isinstance(bending, Frame):
            write_frame(writer, bending)
        _state_margin(writer, result)
    writer.step("{}", capitalised(labels(desk, finding)[0].words))
    name = writer.answer(finding.answers[0])
    if isinstance(getattr(quantity, "place", None), Chain):
        _function(writer, governing, quantity.place, result, name)
    else:
        _say_where(writer, governing, quantity, result)
        writer.equations([_reading(writer, governing, finding, name)])
        _amplification(writer, governing, finding, name)
    if governing and bending.free_symbols and len(result.readings) == 1:
        writer.abbreviated[finding.answers[0].key] = governing.shown(result.readings[0].value)
    if finding is _findings(writer)[-1] and (desk.structure or not _has_draw_lines(writer)):
        draw_diagrams(writer, [], usual=True)


def _has_draw_lines(writer: Writer) -> bool:
    return any(isinstance(request, Draw) for request in writer.problem.requests)


def draw_diagrams(writer: Writer, asked: Sequence[Draw], usual: bool) -> None:
    """Those that the author asks for and, if wanted, the `usual` ones. None is drawn twice."""
    pairs = [(*_parts(each), writer.answer(each.answers[0])) for each in _findings(writer)]
    found = [(measured_by(quantity), result.cut, answer) for quantity, result, answer in pairs if result.cut]
    shear = [Resultant.SHEAR] * any(of is Resultant.SHEAR for of, *_ in found)
    wanted = [Resultant.MOMENT, *shear, None] * usual + [draw.resultant for draw in asked]
    wanted = [kind for kind in wanted if writer.is_new(("diagram by the differential equation", kind))]
    if asked and wanted:
        writer.step("Diagrams")
    draw_bending(writer, pairs[0][1].theories.by(), found, wanted)


def _state_margin(writer: Writer, result: SecondOrderResult) -> None:
    margin, values = result.theories.margin, writer.signs.values
    point = next(margin.points(writer.signs))
    if math.isinf(factor := margin.factor(point)):
        return
    if set(margin.buckling.symbols) <= values.keys():
        writer.say("The loads are below the critical, which is {} times as great.", Rounded.of(Float(factor)))
        return
    thrusts = {segment.thrust for segment in margin.segments} - {0}
    critical = margin.buckling.critical if len(thrusts) == 1 else None
    if critical is None or critical.has(ImplicitRoot, Min):
        writer.say("This holds while the loads are below the critical.")
        return
    (thrust,) = thrusts
    writer.say(
        "This holds below the critical load, while {}.",
        Notation("@ < @", thrust, tidy(critical * thrust, writer.signs)),
    )


def _say_where(writer: Writer, governing: Governing | None, quantity: Any, result: SecondOrderResult) -> None:
    (reading,), peak = result.readings, result.peak
    if reading.part is None or reading.x is None:
        writer.say(
            "The support at {} balances the loads there and the actions at the ends of the members:", quantity.node
        )
        return
    if governing is None:
        member = reading.part.wave.span.member
        assert result.cut is not None
        position = measured(writer, result.cut.position, LENGTH)
        if peak:
            writer.say("Each member is a beam-column under its end moments and its loads.")
            writer.say("The greatest value is in {}, {} from {}:", spelt(member.name), position, member.start)
        elif node := node_at(result.theories.system, result.cut):
            is_moment = isinstance(measured_by(quantity), Resultant)
            sign = ", with a positive moment stretching its right-hand side" * is_moment
            writer.say("From the solution, in {} at {}{}:", spelt(member.name), node, sign)
        else:
            writer.say(
                "{} is a beam-column under its end moments and its loads. At {} from {}:",
                spelt(member.name),
                position,
                member.start,
            )
        return
    waves = governing.bending.waves
    index = waves.index(reading.part.wave)
    within = f" from {governing.place(index)} to {governing.place(index + 1)}" * (len(waves) > 1)
    place = Notation("@ = @", X, governing.shown(reading.x))
    if peak is None:
        of = measured_by(quantity)
        slope = (
            text(" (the slope {} is clockwise)", Notation(f"{governing.v}'"))
            if isinstance(of, Direction) and of.rotational
            else ""
        )
        writer.say("Put {} in the solution{}{}:", place, within, slope)
        return
    writer.say("A peak lies at the end of a length, or where the derivative is zero.")
    kind = "it is stationary" if peak.is_stationary else "a length ends"
    writer.say(
        "Of these places, it is greatest at {}{}, where {}.",
        place,
        text(" in the length{}", within) if within else "",
        kind,
    )
    if peak.is_amplitude:
        writer.say("There a sum of a sine and a cosine reaches its amplitude, the root of the sum of their squares.")
    writer.lead_in()


def _reading(writer: Writer, governing: Governing | None, finding: Finding, name: Expr) -> Equation:
    (reading,), dimension = _parts(finding)[1].readings, finding.answers[0].value.dimension
    number, peak = number_of(writer, name), _parts(finding)[1].peak
    sides: list[Expr] = []
    if governing:
        if reading.part and reading.x is not None and reading.x.is_Float:
            law = governing.bending.law(reading.part, measured_by(_parts(finding)[0]))
            sides.append(PutIn.of(governing.linear(law), {X: Rounded.of(reading.x)}))
        elif not (peak and peak.is_amplitude):
            sides.append(governing.linear(reading.general))
        sides += [governing.shown(reading.value)] * (not reading.value.has(Float))
    sides = [side for side in sides if printed_length(side) <= _LONGEST_STEP]
    if number is not None and not isinstance(dimension, tuple):
        return equation(name, *sides, measured(writer, number, dimension), uses_values=True)
    return equation(name, *sides or [name.args[0]])


def _amplification(writer: Writer, governing: Governing | None, finding: Finding, name: Expr) -> None:
    (quantity, result), query, dimension = _parts(finding), finding.find.query, finding.answers[0].value.dimension
    bending = result.theories.by()
    assert isinstance(query, SecondOrder)
    if all(wave.span.thrust == 0 for wave in bending.waves) or isinstance(dimension, tuple):
        return
    found = first_order(result, query)
    if found is None or found == 0 or printed_length(found) > _LONGEST_FACTOR:
        return
    is_forces = isinstance(quantity, Reaction) or isinstance(measured_by(quantity), Resultant)
    bowed = (", with the lever arm of the bow," if is_forces else ", with the bow,") * bool(bending.structure.bows)
    number, second = number_of(writer, found), number_of(writer, name)
    if number is not None and second is not None:
        if number != 0 and abs(second / number - 1) > 1e-12:
            value = measured(writer, number, dimension)
            writer.say(
                "First-order theory{} gives {} there, so the axial force multiplies it by {}.",
                bowed,
                value,
                Rounded.of(second / number),
            )
        return
    factor = governing.bending.ratio(result.readings[0].value, found) if governing else None
    if factor == 1:
        writer.say("First-order theory gives the same.")
    elif governing and factor is not None and length(factor) <= _LONGEST_FACTOR:
        writer.say("First-order theory{} gives {} there, so the axial force multiplies it by:", bowed, found)
        writer.equations([equation(Named(name.args[0] / found, r"\text{amplification}"), governing.shown(factor))])
    else:
        writer.say("First-order theory{} gives {} there.", bowed, found)


def _function(writer: Writer, governing: Governing | None, chain: Chain, result: SecondOrderResult, name: Expr) -> None:
    if governing is None or len(result.readings) > 1:
        writer.say(
            "The constants go into the solution of each length, and {} is measured from {} throughout.",
            X,
            chain.nodes[0],
        )
        writer.say("The result, {}, stands among the answers.", name)
        return
    writer.say("With the constants put in, and {} measured from {}:", X, chain.nodes[0])
    writer.equations([equation(name, governing.shown(result.readings[0].value))])
