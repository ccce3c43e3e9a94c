"""The words for each question about a structure, and the steps that lead from its solution to the answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix, Rational, S

from structdsl.algebra.written import Factors, Notation, PutIn, Raised, Terms
from structdsl.model.geometry import Direction, X
from structdsl.model.outcome import Finding
from structdsl.model.places import AtNode, Chain, Place, Side
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.model.wording import direction_senses
from structdsl.statics.actions import is_magnitude
from structdsl.statics.deflections import PointMovement
from structdsl.statics.places import along_member, node_at
from structdsl.statics.quantities import AlongChain, AtCut, AtPoint, Condensed, Greatest
from structdsl.statics.states import Cut, Piece
from structdsl.statics.stiffness_method import StiffnessSolution
from structdsl.working.matrices import with_common_factor
from structdsl.working.structures import force_method, releases
from structdsl.working.structures.conventions import count_redundancy
from structdsl.working.structures.curves import is_held, show_shape
from structdsl.working.structures.extremes import show_extreme
from structdsl.working.structures.laws import best_form, show_laws
from structdsl.working.structures.stiffness_method import show_stiffnesses
from structdsl.working.structures.subject import ACTION_WORDS, Whole, movement_names, reaction_names, spelt, subscript
from structdsl.working.structures.unit_loads import by_unit_load, from_unknowns
from structdsl.working.structures.unknowns import describe_unknowns, name_unknowns
from structdsl.working.topics import Desk, Label, Topic
from structdsl.working.writer import Words, capitalised, equation, text, times, total

_READ_OFF = "The values asked for"


def _place_words(place: Place) -> Words:
    if isinstance(place, AtNode):
        return f"at {place.node}"
    if isinstance(place, Chain):
        return f"along {spelt(place.name)}"
    chain = place.chain
    side = {Side.BEFORE: "just before", Side.EITHER: "at", Side.AFTER: "just after"}[place.side]
    node = next((node for index, node in enumerate(chain.nodes) if chain.distance_to(index) == place.distance), None)
    if node:
        return f"in {spelt(chain.name)} {side} {node}"
    return text("{} a distance {} from {} along {}", side, place.distance, chain.nodes[0], spelt(chain.name))


def _place_subscript(whole: Whole, place: Place, cut: Cut | None) -> str:
    node = node_at(whole.system, cut) if cut else None
    chain = place if isinstance(place, Chain) else None if isinstance(place, AtNode) else place.chain
    return node or subscript(chain.nodes[0], chain.nodes[-1]) if chain else str(node)


def _directed(whole: Whole, noun: str, direction: Direction) -> str:
    """horizontal reaction"""
    senses = direction_senses(direction, whole.kind)
    if direction.rotational:
        return noun if whole.kind is Kind.PLANE or not senses else f"{noun} about {senses[0][-1]}"
    if senses and senses[0].startswith("along"):
        return f"{noun} along {senses[0][-1]}"
    upright = senses is not None and senses[0].endswith("wards")
    plain = upright and (whole.system.beam_axis or whole.kind is Kind.GRILLAGE)
    return noun if plain or not senses else f"{'vertical' if upright else 'horizontal'} {noun}"


def _nothing_more(desk: Desk, finding: Finding) -> None:
    """The solution itself gave these."""


def _reaction_label(whole: Whole, node: str, direction: Direction, alone: bool | str = True) -> Label:
    words = f"the {_directed(whole, 'reaction moment' if direction.rotational else 'reaction', direction)} at {node}"
    return Label(words, reaction_names(node, direction, whole.kind), ("reaction", node, direction, alone))


def _reactions_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole = desk.whole
    return [_reaction_label(whole, *whole.reaction_meaning(column)[1:]) for column in whole.system.reactions]


def _bar_label(whole: Whole, bar: str) -> Label:
    return Label(
        f"the force in {spelt(bar)}", (f"{whole.letter(Resultant.AXIAL)}_{subscript(*bar.split('-'))}",), ("bar", bar)
    )


def _bar_forces_labels(desk: Desk, finding: Finding) -> list[Label]:
    return [_bar_label(desk.whole, member.name) for member in desk.whole.structure.members if member.is_bar]


def _reaction_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    return [_reaction_label(desk.whole, query.node, query.direction)]


def _explain_reaction(desk: Desk, finding: Finding) -> None:
    whole, name = desk.whole, desk.writer.answer(finding.answers[0])
    query: Any = finding.find.query
    here = [column for column in whole.system.reactions if column.node == query.node]
    added = total(
        times(whole.reaction(c), whole.tidy(whole.system.component(c.direction, query.direction))) for c in here
    )
    if added != name:
        desk.writer.step(_READ_OFF)
        desk.writer.say("The reaction at {}, taken {}, is:", query.node, whole.sense(query.direction))
        desk.writer.equations([equation(name, added, name.args[0])])


def _action_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole, result = desk.whole, finding.result
    query: Any = finding.find.query
    cut = result.cut if isinstance(result, AtCut) else None
    members = {cut.member} if cut else {leg.member for leg in query.place.legs}
    if len(members) == 1 and query.resultant is Resultant.AXIAL and whole.structure.member(min(members)).is_bar:
        return [_bar_label(whole, min(members))]
    name = f"{whole.letter(query.resultant)}_{_place_subscript(whole, query.place, cut)}"
    return [Label(text("the {} {}", ACTION_WORDS[query.resultant], _place_words(query.place)), (name,))]


def _explain_action(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name, resultant = writer.answer(finding.answers[0]), query.resultant
    members = [result.cut.member] if isinstance(result, AtCut) else [leg.member for leg in query.place.legs]
    if all(whole.structure.member(member).is_bar for member in members) and len(members) == 1:
        return
    writer.step(_READ_OFF)
    if "too long" in whole.shown:
        writer.say(
            "The {} {} follows from the end actions of {}.",
            ACTION_WORDS[resultant],
            _place_words(query.place),
            spelt(members[0]),
        )
        return
    tabled = "end table" in whole.shown and isinstance(result, AtCut) and node_at(whole.system, result.cut)
    if tabled and not is_magnitude(whole.system, resultant):
        writer.equations([equation(name, name.args[0], remark=f"from the table, in {spelt(members[0])} at {tabled}")])
        return
    if not tabled:
        show_laws(whole, ((member, resultant) for member in members))
    if isinstance(result, AlongChain):
        _along_chain(whole, query.place, name, is_magnitude(whole.system, resultant))
        return
    assert isinstance(result, AtCut)
    cut, index = result.cut, whole.state.stretch_index(result.cut)
    parts = whole.system.lines[cut.member].components_of(resultant)
    if is_magnitude(whole.system, resultant):
        middle = (
            Raised(Terms(*(Raised(whole.tidy(whole.state.action(cut, part)), 2) for part in parts)), S.Half)
            if parts
            else None
        )
    else:
        middle = _value_put_in(whole, whole.state.pieces(cut.member, parts[0])[index], cut) if parts else None
    place = Notation("@ = @", whole.variable(cut.member), whole.position(cut.member, cut.position))
    writer.equations(
        [
            equation(
                name,
                middle,
                name.args[0],
                remark=text("at {}{}", place, f" on {spelt(cut.member)}" * (len(whole.structure.members) > 1)),
            )
        ]
    )


def _value_put_in(whole: Whole, piece: Piece, cut: Cut) -> Expr | None:
    function, variable = best_form(whole, piece), whole.variable(cut.member)
    return (
        PutIn.of(function, {variable: whole.position(cut.member, cut.position)})
        if function.has(variable) and cut.position != 0
        else None
    )


def _along_chain(whole: Whole, chain: Chain, name: Expr, combined: bool = False) -> None:
    """Only a chain that measures x otherwise than its members do needs any more words."""
    changes = [(leg.member, along_member(chain, index)) for index, leg in enumerate(chain.legs)]
    changed = [text("{} in {}", whole.tidy.of(place), spelt(member)) for member, place in changes if place != X]
    arcs = [member for member, _ in changes if whole.structure.member(member).arc]
    if combined:
        whole.writer.say("The size of the action is the root of the sum of the squares of its two components.")
    if arcs:
        whole.writer.say("On an arc, {} is the distance along it over its radius.", whole.variable(arcs[0]))
    if changed:
        whole.writer.say(
            "To measure {} from {} all along {}, replace it by {}.",
            X,
            chain.nodes[0],
            spelt(chain.name),
            tuple(part for index, item in enumerate(changed) for part in ((", and by ", *item) if index else item)),
        )
    if changed or arcs or combined:
        whole.writer.say("The result, {}, stands among the answers.", name)


def _movement_labels(desk: Desk, finding: Finding) -> list[Label]:
    whole, result = desk.whole, finding.result
    query: Any = finding.find.query
    noun = _directed(whole, "rotation" if query.direction.rotational else "deflection", query.direction)
    cut = result.movements[0].cut if isinstance(result, AtPoint) else None
    where, node = _place_subscript(whole, query.place, cut), node_at(whole.system, cut) if cut else None
    names = movement_names(where, query.direction, whole.kind)
    end = cut.member if cut and query.direction.rotational and (node, cut.member) in whole.system.hinged else None
    meaning = (
        ("movement", node, query.direction, end)
        if node and cut and not (query.direction.rotational and whole.structure.member(cut.member).is_bar)
        else None
    )
    if finding.answers[0].name not in (None, *names):
        meaning = None
    return [
        Label(
            text("the {} {}", noun, _place_words(query.place)),
            names if query.direction.rotational else (f"delta_{where}", *names),
            meaning,
        )
    ]


def _explain_movement(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name = writer.answer(finding.answers[0])
    whole.shown.add("deflections")
    if isinstance(result, AtPoint):
        _point_movement(whole, result.movements[0], name, _title(_movement_labels(desk, finding)[0]))
        return
    writer.step("{}", _title(_movement_labels(desk, finding)[0]))
    for leg in query.place.legs:
        show_shape(whole, leg.member, query.direction)
    _along_chain(whole, query.place, name)


def _point_movement(whole: Whole, movement: PointMovement, name: Expr, title: Words) -> None:
    writer, solution, cut = whole.writer, whole.analysis.solution, movement.cut
    node = node_at(whole.system, cut)
    if not movement.direction.rotational:
        whole.marks.append((cut, name.args[0]))
    if node and is_held(whole, cut.member, node, movement.direction):
        writer.step(_READ_OFF)
        writer.equations([equation(name, name.args[0], remark=f"as the support at {node} imposes")])
    elif movement.unit:
        writer.step("{}", title)
        by_unit_load(whole, movement, movement.unit, name)
    elif (
        node
        and isinstance(solution, StiffnessSolution)
        and not (movement.direction.rotational and whole.structure.member(cut.member).is_bar)
    ):
        if name not in name_unknowns(whole, solution.equations, solution.values).values():
            writer.step(_READ_OFF)
            from_unknowns(whole, solution, movement, node, name)
    else:
        writer.step("{}", title)
        show_shape(whole, cut.member, movement.direction)
        shape = whole.analysis.shape.of(cut.member)[whole.state.stretch_index(cut)]
        piece = Piece(cut.member, shape.start, shape.end, shape.along(movement.direction))
        writer.say("At {}:", whole.place(cut))
        writer.equations([equation(name, _value_put_in(whole, piece, cut), name.args[0])])


def _title(label: Label) -> Words:
    return capitalised(label.words)


def _total_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    cut = finding.result.movements[0].cut if isinstance(finding.result, AtPoint) else None
    where = _place_subscript(desk.whole, query.place, cut)
    return [Label(text("the total deflection {}", _place_words(query.place)), (f"delta_{where}", f"Delta_{where}"))]


def _explain_total(desk: Desk, finding: Finding) -> None:
    whole, writer, result = desk.whole, desk.writer, finding.result
    query: Any = finding.find.query
    name, title = writer.answer(finding.answers[0]), _title(_total_labels(desk, finding)[0])
    whole.shown.add("deflections")
    if not isinstance(result, AtPoint):
        writer.step("{}", title)
        for leg, axis in ((leg, axis) for leg in query.place.legs for axis in whole.kind.translations):
            show_shape(whole, leg.member, axis)
        _along_chain(whole, query.place, name, combined=True)
        return
    parts, marks = [], len(whole.marks)
    for movement in result.movements:
        node = node_at(whole.system, movement.cut)
        choices = movement_names(_place_subscript(whole, query.place, movement.cut), movement.direction, whole.kind)
        parts.append(
            whole.name_for(("movement", node or movement.cut, movement.direction, None), movement.value, *choices)
        )
        _point_movement(whole, movement, parts[-1], title)
    whole.marks[marks:] = [(result.movements[0].cut, name.args[0])]
    writer.say("The components are at right angles, so:")
    writer.equations(
        [equation(name, Raised(Terms(*(Raised(part, 2) for part in parts)), Rational(1, 2)), name.args[0])]
    )


def _extreme_noun(whole: Whole, of: Resultant | Direction) -> str:
    return (
        ACTION_WORDS[of]
        if isinstance(of, Resultant)
        else _directed(whole, "rotation" if of.rotational else "deflection", of)
    )


def _extreme_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    result, of = finding.result, query.of
    assert isinstance(result, Greatest)
    letter = desk.whole.letter(of) if isinstance(of, Resultant) else "theta" if of.rotational else "delta"
    everywhere = sum(len(chain.legs) for chain in query.chains) == len(desk.whole.structure.members)
    chain = result.chain
    return [
        Label(
            f"the greatest {_extreme_noun(desk.whole, of)}" + ("" if everywhere else f" in {spelt(chain.name)}"),
            (f"{letter}_max",),
        ),
        Label(
            f"its distance from {chain.nodes[0]}" + f" along {spelt(chain.name)}" * (not desk.whole.system.beam_axis),
            ("x_max", "x_1", "x_2", "x_3"),
        ),
    ]


def _explain_extreme(desk: Desk, finding: Finding) -> None:
    query: Any = finding.find.query
    assert isinstance(finding.result, Greatest)
    desk.writer.step("{}", _title(_extreme_labels(desk, finding)[0]))
    if isinstance(query.of, Direction):
        desk.whole.shown.add("deflections")
    show_extreme(desk.whole, finding, finding.result, query.of, _extreme_noun(desk.whole, query.of))


def _explain_redundancy(desk: Desk, finding: Finding) -> None:
    if "redundancy" not in desk.whole.shown:
        desk.writer.step("Redundancy")
        count_redundancy(desk.whole)


def _explain_flexibility(desk: Desk, finding: Finding) -> None:
    whole, released = desk.whole, desk.whole.analysis.solver.released
    desk.writer.step("Flexibility matrix")
    values = {redundant: redundant.value(whole.state) for redundant in released.redundants}
    named = force_method.name_releases(whole, released, values)  # type: ignore[arg-type]
    if whole.is_new("flexibility"):
        works = force_method.flexibility_works(released, named)
        releases.describe_releases(whole, named)
        releases.released_forces(
            whole,
            released.under(whole.state.loading),
            named,
            force_method.working_components(whole, list(works.values())),
        )
        force_method.show_coefficients(whole, named, works, None)
    _show_matrix(whole, finding, "redundants", [release.name for release in named])


def _explain_stiffness(desk: Desk, finding: Finding) -> None:
    whole, solver = desk.whole, desk.whole.analysis.solver
    result = finding.result
    if "stiffness" in whole.shown and isinstance(result, Condensed) and 1 < len(result.kept) == len(result.full) <= 6:
        return  # the solution has set it out
    desk.writer.step("Stiffness matrix")
    shape, field = whole.analysis.shape, whole.system.field
    values: Any = {
        q: field.sum(size * shape.joint(row) for row, size in q.as_form(whole.system).items())
        for q in solver.stiffness.unknowns
    }
    names = name_unknowns(whole, solver.stiffness, values)
    if whole.is_new("stiffness"):
        describe_unknowns(whole, solver.stiffness, names)
        show_stiffnesses(whole, solver.stiffness, names)
    _show_matrix(whole, finding, "unknowns", list(names.values()))


def _show_matrix(whole: Whole, finding: Finding, what: str, names: Sequence[Expr]) -> None:
    writer, result = whole.writer, finding.result
    assert isinstance(result, Condensed)
    name, count = writer.answer(finding.answers[0]), len(result.kept)
    order = Notation(", ".join("@" * count), *names[:count])
    keys = list(result.full)
    full = ImmutableMatrix(
        [[whole.tidy(row[key]) if key in row else 0 for key in keys] for row in result.full.values()]
    )
    middle = None
    if len(keys) > count and len(keys) <= 6 and (rest := full[count:, count:]).det(method="berkowitz") != 0:
        writer.say(
            "Only {} {} kept. The other {} take the values that their own equations give, which condenses the matrix:",
            order,
            "are" if count > 1 else "is",
            what,
        )
        middle = Terms(full[:count, :count], Factors(-1, full[:count, count:], Raised(rest, -1), full[count:, :count]))
    elif len(keys) > count:
        writer.say("With the other {} eliminated by their own equations, the matrix for {} is:", what, order)
    else:
        writer.say("The coefficients, for {}, make up the matrix:", order)
    writer.equations([equation(name, middle, with_common_factor(name.args[0], whole.tidy))])


def _fixed(words: str, *names: str) -> Any:
    return lambda desk, finding: [Label(words, names)]


REACTIONS = Topic(_reactions_labels, _nothing_more, lambda desk, finding: "the reactions")
BAR_FORCES = Topic(_bar_forces_labels, _nothing_more, lambda desk, finding: "the force in each bar")
REACTION = Topic(_reaction_labels, _explain_reaction)
ACTION = Topic(_action_labels, _explain_action)
MOVEMENT = Topic(_movement_labels, _explain_movement)
TOTAL_DEFLECTION = Topic(_total_labels, _explain_total)
EXTREME = Topic(
    _extreme_labels,
    _explain_extreme,
    lambda desk, finding: text("{} (with its position)", _extreme_labels(desk, finding)[0].words),
)
REDUNDANCY = Topic(_fixed("the degree of redundancy", "r", "n"), _explain_redundancy)
FLEXIBILITY_MATRIX = Topic(_fixed("the flexibility matrix", "F", "f"), _explain_flexibility)
STIFFNESS_MATRIX = Topic(_fixed("the stiffness matrix", "K", "S"), _explain_stiffness)
