"""The stiffness method: the matrix, the fixed-end forces, the solution and the members' end actions."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from functools import partial

from sympy import Expr, ImmutableMatrix, S

from structdsl.algebra.linear import ONE, Form, combination, evaluate
from structdsl.algebra.written import Factors, Notation
from structdsl.model.queries import Resultant
from structdsl.model.structure import Heat, Kind, Misfit, Settlement
from structdsl.model.wording import listed
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import Freedom
from structdsl.statics.quantities import dimension_of
from structdsl.statics.stiffness_method import Element, StiffnessEquations, StiffnessSolution
from structdsl.statics.unknowns import Coordinate
from structdsl.working.document import Equation
from structdsl.working.matrices import with_common_factor
from structdsl.working.structures.end_forces import end_forces_and_reactions
from structdsl.working.structures.laws import from_end_actions
from structdsl.working.structures.member_stiffness import (
    end_action,
    end_sign,
    fixed_end_results,
    fixed_end_terms,
    is_prismatic,
    relative_movement,
    share_terms,
    shares_along,
)
from structdsl.working.structures.special_members import show_special_members
from structdsl.working.structures.subject import Subject, show_solution, spelt, subscript
from structdsl.working.structures.unknowns import describe_unknowns, name_unknowns, written_form
from structdsl.working.writer import Words, equation, joined, text, times, total

_MOST_IN_FULL = 6
_END_MOMENTS = " End moments are positive anticlockwise on the member, and the first letter names the end."
_MOST_ENDS = 24

Names = Mapping[Hashable, Expr]


def by_stiffness(subject: Subject, solution: StiffnessSolution, reason: str) -> None:
    equations = solution.equations
    names = name_unknowns(subject, equations, solution.values)
    subject.step("Unknowns")
    describe_unknowns(subject, equations, names, reason)
    if names:
        subject.step("Stiffness coefficients")
        show_stiffnesses(subject, equations, names)
    subject.step("Fixed-end forces" if _holding_takes_force(equations) or not names else "Loads")
    _fixed_end_forces(subject, equations, names)
    if names:
        subject.step("Solution")
        _solve(subject, equations, names)
    subject.step("Bar forces and reactions" if subject.structure.is_truss else "End actions and reactions")
    _end_actions(subject, solution, names)
    end_forces_and_reactions(subject, bool(solution.conditions))
    subject.derivation = partial(from_end_actions, subject)
    subject.derivation_words = (
        "Along a member, the actions follow from those at its first end and the loads up to the cut:"
    )
    subject.shown.add("stiffness")


def show_stiffnesses(subject: Subject, equations: StiffnessEquations, names: Names) -> None:
    writer, unknowns = subject.writer, equations.unknowns
    letter = writer.names.letter("K", "S")
    if writer.is_new("stiffness coefficient"):
        writer.say(
            "{} is the force or couple along unknown {} that holds unknown {} at 1 and the others at 0. Each "
            "member adds its share.",
            subject.named(S.Zero, f"{letter}_ij"),
            Notation("i"),
            Notation("j"),
        )
    for sentence in filter(writer.is_new, _standard_results(subject, equations)):
        writer.say("{}", sentence)
    lines = subject.system.lines.items()
    if special := [line for name, line in lines if equations.shares[name] and not is_prismatic(line)]:
        show_special_members(subject, special, _pinned_ends(equations))
    _deformations(subject, equations, names)
    pairs = [(i, j) for at, i in enumerate(unknowns) for j in unknowns[at:]]
    if len(unknowns) > _MOST_IN_FULL:
        pairs = [(i, j) for i, j in pairs if i is unknowns[0] or i is unknowns[-1]]
        writer.say("The first row and the last diagonal term are worked here; the rest are found in the same way.")
    rows = []
    for i, j in pairs:
        shares = {element: share[j] for element, share in shares_along(equations, i) if j in share}
        if shares:
            value = subject.system.field.sum(shares.values())
            name = subject.named(value, f"{letter}_{subscript(*(str(unknowns.index(q) + 1) for q in (i, j)))}")
            terms = [term for element in shares for term in share_terms(subject, equations, element, i, j)]
            rows.append(equation(name, total(terms), name.args[0], remark=_sources(list(shares))))
    writer.equations(rows)


def stiffness_matrix(subject: Subject, equations: StiffnessEquations) -> Expr:
    rows = [equations.equation(unknown) for unknown in equations.unknowns]
    entries = [[subject.tidy(row[q]) if q in row else S.Zero for q in equations.unknowns] for row in rows]
    return with_common_factor(ImmutableMatrix(entries), subject.tidy)


def _holding_takes_force(equations: StiffnessEquations) -> bool:
    return any(ONE in share for shares in equations.shares.values() for share in shares.values())


def _pinned_ends(equations: StiffnessEquations) -> set[tuple[str, str]]:
    return {(member, q.node) for q, member in equations.condensed.items() if q.direction.rotational}


def _sources(elements: list[Element]) -> str:
    return listed(list(dict.fromkeys(spelt(e) if isinstance(e, str) else "the spring" for e in elements)), most=5)


def _standard_results(subject: Subject, equations: StiffnessEquations) -> Iterator[Words]:
    lines = [line for name, line in subject.system.lines.items() if equations.shares[name]]
    bending = [line for line in lines if line.member.EI is not None and is_prismatic(line)]
    pinned = any(member == line.member.name for member in equations.condensed.values() for line in bending)
    sways = any(not unknown.direction.rotational for unknown in equations.unknowns)

    def over(top: str, power: str = "") -> Expr:
        return subject.with_span(rf"{top}/\ell{power}")

    if bending:
        yield (
            "To turn one end of a member of length ",
            subject.with_span(r"\ell"),
            " takes ",
            over("4EI"),
            " there and ",
            over("2EI"),
            " at the far end",
            *((", or ", over("3EI"), " if the far end is pinned") if pinned else ()),
            ".",
        )
    if bending and sways:
        yield (
            "To move one end across it takes a force ",
            over("12EI", "^3"),
            " and end moments ",
            over("6EI", "^2"),
            *((", or ", over("3EI", "^3"), " and ", over("3EI", "^2"), " with one end pinned") if pinned else ()),
            ".",
        )
    if any(line.member.GJ is not None and is_prismatic(line) for line in lines):
        yield ("To twist it takes ", over("GJ"), ".")
    if any(line.member.EA is not None and is_prismatic(line) for line in lines):
        yield ("To stretch a member takes ", over("EA"), ".")


def _deformations(subject: Subject, equations: StiffnessEquations, names: Names) -> None:
    """What the translations do to each member: a movement of one end across it, and a stretch."""
    rows: list[list[Words]] = []
    moves = {q: name for q, name in names.items() if isinstance(q, Coordinate) and not q.direction.rotational}
    for name, line in subject.system.lines.items():
        if is_prismatic(line) and any(q in equations.shares[name] for q in moves):
            across = (
                {}
                if line.member.is_bar or subject.kind is Kind.SPACE
                else relative_movement(equations, line, line.components[0].up)
            )
            along = relative_movement(equations, line, line.tangent)
            forms = ({key: size for key, size in form.items() if key != ONE} for form in (across, along))
            rows.append([spelt(name), line.member.length, *(written_form(subject, form, names) for form in forms)])
    side = "anticlockwise" if subject.kind is Kind.PLANE else "upwards"
    header = ["Member", subject.with_span(r"\ell"), f"Far end moves across it ({side})", "Extension"]
    kept = [0, 1, *(column for column in (2, 3) if any(row[column] != 0 for row in rows))]
    if len(kept) > 2 and len(rows) <= _MOST_ENDS:
        subject.writer.table([header[column] for column in kept], ([row[column] for column in kept] for row in rows))


def _ends(subject: Subject, equations: StiffnessEquations) -> Iterator[tuple[str, str, Component, Form]]:
    """The moments and torques at the members' ends, and the force of each member that stretches."""
    for name, line in subject.system.lines.items():
        member = line.member
        for component in (c for c in line.components if c.stiffness is not None):
            both = component.resultant is Resultant.MOMENT
            for node in (member.start, member.end)[: 1 + both]:
                form = combination(
                    [(end_action(equations, name, node, component), end_sign(subject, name, node) if both else 1)]
                )
                if form:
                    yield name, node, component, form


def _end_name(subject: Subject, member: str, node: str, component: Component) -> str:
    if subject.structure.member(member).is_bar:
        return subject.writer.names.of(
            ("bar", member), subject.action_name(component, index=subscript(*member.split("-")))
        )
    other = next(end for end in member.split("-") if end != node)
    plain = subject.action_name(component, index=subscript(node, other))
    return subject.writer.names.of(("end", member, node, component.resultant, component.plane), plain)


def _fixed_end_forces(subject: Subject, equations: StiffnessEquations, names: Names) -> None:
    writer, tidy = subject.writer, subject.tidy
    rows = []
    for member, node, component, form in _ends(subject, equations):
        if ONE in form:
            name = subject.named(form[ONE], _end_name(subject, member, node, component) + "^F")
            terms = (
                fixed_end_terms(subject, equations, member, node, form[ONE])
                if component.resultant is Resultant.MOMENT
                else []
            )
            rows.append(equation(name, total(terms) if terms else None, tidy(form[ONE])))
    if rows:
        sense = (
            _END_MOMENTS
            if subject.kind is Kind.PLANE and not subject.structure.is_truss
            else " The first letter of an action is its end." * (not subject.structure.is_truss)
        )
        writer.say(
            "{} the members' ends carry these actions.{}",
            "With every unknown held at zero," if names else "With their joints held,",
            sense,
        )
        _quote_results(subject, equations)
        _quote_other_causes(subject, equations)
        writer.lead_in()
        writer.some_equations(rows, _MOST_ENDS, _MOST_IN_FULL)
    rows = []
    for number, unknown in enumerate(equations.unknowns, start=1):
        held = {element: share[ONE] for element, share in shares_along(equations, unknown) if ONE in share}
        applied = equations.joint_loads.get(unknown, subject.system.field.zero)
        name = subject.named(
            applied - subject.system.field.sum(held.values()), f"{writer.names.letter('F', 'Q', 'R')}_{number}"
        )
        terms = [tidy(applied), *(times(S.NegativeOne, tidy(size)) for size in held.values())]
        rows += (
            [equation(name, total(terms), name.args[0], remark=("along ", names[unknown]))] if held or applied else []
        )
    if rows and len(names) <= _MOST_IN_FULL:
        less = ", less what it takes to hold the members" * _holding_takes_force(equations)
        writer.say(
            "The load along an unknown is that applied to the joints{}{}:",
            less,
            ". It is zero except for" * (len(rows) < len(names)),
        )
        writer.equations(rows)
    elif rows:
        writer.say(
            "The right-hand sides of the next step are the loads on the joints{}.",
            ", less what it takes to hold the members" * _holding_takes_force(equations),
        )


def _quote_results(subject: Subject, equations: StiffnessEquations) -> None:
    results = [result for result in dict.fromkeys(fixed_end_results(equations)) if subject.writer.is_new(result)]
    pinned = any(member in equations.loading.on_members for member in equations.condensed.values())
    if results and subject.kind is not Kind.SPACE:
        items = [text("{} for {}", subject.with_span(held), load) for load, held, _ in results]
        placed = text(", at {} from that end and {} from the other", Notation("a"), Notation("b"))
        far = text(
            " With the far end pinned {} {}.",
            "they are" if len(results) > 1 else "it is",
            joined([subject.with_span(r[2]) for r in results]),
        )
        subject.writer.say(
            "The standard end moment is {}{}.{}",
            joined(items),
            placed if any("b" in r[1] for r in results) else "",
            far if pinned else "",
        )


def _quote_other_causes(subject: Subject, equations: StiffnessEquations) -> None:
    writer, loads = subject.writer, subject.structure.loads
    bends = not subject.structure.is_truss
    freed = _pinned_ends(equations)
    if any((member, node) in freed and part.is_couple for member, node, part, _ in _ends(subject, equations)):
        writer.say(
            "Statics gives the moment at an end that is free to turn, and half of it carries over to the held end."
        )
    imposed = any(isinstance(load, Settlement | Heat | Misfit) for load in loads)
    shifts = (form for row, form in equations.movements.items() if isinstance(row, Freedom) and row.name[0] == "u")
    if bends and imposed and any(ONE in form for form in shifts):
        shift = Notation(r"\Delta"), subject.with_span(r"6EI\Delta/\ell^2"), subject.with_span(r"3EI\Delta/\ell^2")
        writer.say(
            "A shift {} of one end across a member gives {} at both, or {} at one if the other is pinned.", *shift
        )
    if any(isinstance(load, Heat) and load.gradient != 0 for load in loads):
        writer.say(
            "Holding a member straight against a gradient {} takes a moment {}.", Notation("g"), Notation(r"EI\alpha g")
        )
    if any(isinstance(load, Heat | Misfit) and subject.structure.member(load.member).EA is not None for load in loads):
        writer.say(
            "Holding a member that would be too long by {} takes a force {}.",
            Notation("e"),
            subject.with_span(r"-EAe/\ell"),
        )


def _solve(subject: Subject, equations: StiffnessEquations, names: Names) -> None:
    writer, tidy = subject.writer, subject.tidy
    forms = [equations.equation(unknown) for unknown in equations.unknowns]
    loads = [tidy(-form[ONE]) if ONE in form else S.Zero for form in forms]
    results = [
        (name, writer.measured(name.args[0], dimension_of(q.direction)))
        for q, name in names.items()
        if isinstance(q, Coordinate)
    ]
    writer.say("The joints are in equilibrium if:")
    if 1 < len(forms) <= _MOST_IN_FULL:
        left = Factors(stiffness_matrix(subject, equations), ImmutableMatrix(list(names.values())))
        writer.equations([equation(left, ImmutableMatrix(loads))])
    else:
        lefts = [
            written_form(subject, {key: size for key, size in form.items() if key != ONE}, names) for form in forms
        ]
        pairs = zip(lefts, loads, strict=True)
        rows = [equation(left, load, so=results[0] if len(forms) == 1 else ()) for left, load in pairs]
        writer.some_equations(rows, 2 * _MOST_IN_FULL, _MOST_IN_FULL)
    if len(forms) > 1:
        show_solution(subject, results)


def _end_actions(subject: Subject, solution: StiffnessSolution, names: Names) -> None:
    rows: list[Equation] = []
    ends = list(_ends(subject, solution.equations))
    left_out = max(0, len(ends) - _MOST_IN_FULL) if "too long" in subject.shown else 0
    for member, node, component, form in ends[: len(ends) - left_out]:
        value = evaluate(subject.system.field, form, solution.values)
        is_bar = subject.structure.member(member).is_bar
        name = (
            subject.bar_force(member) if is_bar else subject.named(value, _end_name(subject, member, node, component))
        )
        result = (
            None
            if "too long" in subject.shown
            else subject.writer.measured(subject.tidy(value), dimension_of(component.resultant))
        )
        rows.append(equation(name, written_form(subject, form, names, constant_first=True), result))
    if rows and names:
        plane = (
            subject.kind is Kind.PLANE and not subject.structure.is_truss and not any(ONE in form for *_, form in ends)
        )
        sense = _END_MOMENTS * plane
        subject.writer.say(
            "Each {} is its value with the joints held, plus what the unknowns add.{}",
            "bar's force" if subject.structure.is_truss else "end action",
            sense,
        )
        subject.writer.lead_in()
        subject.writer.some_equations(rows, _MOST_ENDS, _MOST_IN_FULL)
        if left_out:
            subject.writer.say("The other {} are left out.", str(left_out))
