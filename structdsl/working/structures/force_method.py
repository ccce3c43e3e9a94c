"""The force method: flexibility coefficients, compatibility and superposition."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from sympy import Expr, S

from structdsl.algebra.field import Exact
from structdsl.algebra.linear import ONE
from structdsl.algebra.written import Equals, Factors, Notation
from structdsl.model.queries import Resultant
from structdsl.statics.centrelines import Component
from structdsl.statics.force_method import ForceSolution, ReleasedStructure
from structdsl.statics.inextensible import StretchingCondition
from structdsl.statics.quantities import force_dimension
from structdsl.statics.redundants import Redundant, ReleasedReaction
from structdsl.statics.straight_beams import idle_redundants
from structdsl.statics.virtual_work import MemberTerm, Work
from structdsl.working.document import Equation
from structdsl.working.structures.conventions import axial_idleness, count_redundancy
from structdsl.working.structures.integrals import MOST_TERMS, explain_terms, work_equation, work_formula
from structdsl.working.structures.releases import MOST_IN_FULL, Release, describe_releases, released_forces
from structdsl.working.structures.subject import Subject, show_solution, spelt
from structdsl.working.writer import Words, equation, joined, text, times, total

_MOST_EQUATIONS = 10


def by_forces(subject: Subject, solution: ForceSolution, reason: str) -> None:
    released, writer = solution.released, subject.writer
    releases = name_releases(subject, released, solution.values)
    subject.step("The released structure" if "redundancy" in subject.shown else "Redundancy")
    count_redundancy(subject)
    axial_idleness(subject, len(released.redundants) - len(releases))
    if reason:
        writer.say("{}", reason)
    describe_releases(subject, releases)
    gaps = {(r, None): solution.gaps[r.redundant] for r in releases}
    works = gaps | flexibility_works(released, releases)
    conditions = [c for c in solution.conditions if any(r.redundant in c.combination for r in releases)]
    components = working_components(subject, [*works.values(), *(w for c in conditions for w in c.works.values())])
    released_forces(subject, solution.loaded, releases, components)
    subject.step("Flexibility coefficients")
    show_coefficients(subject, releases, works, solution)
    subject.step("Compatibility")
    _compatibility(subject, releases, works, conditions)
    subject.step("Superposition")
    _superposition(subject, solution, releases)
    subject.derivation = lambda member, index, component: _superposed(
        subject, solution, releases, member, index, component
    )
    subject.derivation_words = "The actions along the members add up in the same way:"
    subject.shown.add("flexibility")


def name_releases(subject: Subject, released: ReleasedStructure, values: Mapping[Hashable, Exact]) -> list[Release]:
    idle = idle_redundants(subject.state.loading, released.redundants)
    kept = [redundant for redundant in released.redundants if redundant not in idle]
    letter = subject.writer.names.letter("X", "Y", "Z")
    return [
        Release(
            r,
            str(number),
            subject.named(values[r], f"{letter}_{number}" if len(kept) > 1 else letter),
            released.unit_states[r],
        )
        for number, r in enumerate(kept, start=1)
    ]


def flexibility_works(
    released: ReleasedStructure, releases: Sequence[Release]
) -> dict[tuple[Release, Release | None], Work]:
    return {
        (i, j): released.flexibilities[i.redundant, j.redundant] for at, i in enumerate(releases) for j in releases[at:]
    }


def working_components(subject: Subject, works: Sequence[Work]) -> list[tuple[str, Component]]:
    used = {term.component for work in works for term in work.terms if isinstance(term, MemberTerm)}
    return [(name, part) for name, line in subject.system.lines.items() for part in line.components if part in used]


def show_coefficients(
    subject: Subject,
    releases: Sequence[Release],
    works: Mapping[tuple[Release, Release | None], Work],
    solution: ForceSolution | None,
) -> None:
    writer = subject.writer
    i, j = ("1", "1") if len(releases) == 1 else ("i", "j")
    delta, everything = writer.names.letter("delta", "f"), list(works.values())
    units = [work for (_, other), work in works.items() if other]
    loads = Notation("@ = @", subject.named(S.Zero, f"{delta}_{i}0"), work_formula(subject, everything, "0", i))
    unit = Notation("@ = @", subject.named(S.Zero, f"{delta}_{i}{j}"), work_formula(subject, units, j, i))
    where = "the release" if len(releases) == 1 else text("release {}", Notation("i"))
    cause = Notation(
        "@ = 1",
        releases[0].name if len(releases) == 1 else subject.named(S.Zero, writer.names.letter("X", "Y", "Z") + "_j"),
    )
    if not writer.is_new(("gaps", loads, unit)):
        writer.say("The gaps are found as before.")
    elif solution:
        writer.say("By virtual work, the loads open a gap {} at {}, and {} opens {}.", loads, where, cause, unit)
    else:
        writer.say("By virtual work, {} opens a gap {} at {}.", cause, unit, where)
    explain_terms(subject, everything)
    tabled = subject.structure.is_truss and len(releases) <= MOST_IN_FULL and solution is not None
    if tabled and solution:
        _truss_table(subject, solution, releases, works)
    shown = dict(works)
    if len(releases) > MOST_IN_FULL:
        shown = {pair: work for pair, work in works.items() if pair[0] is releases[0] and work.terms}
        shown = dict(list(shown.items())[:MOST_IN_FULL])
        writer.say(
            "The first few are worked here; the rest are found in the same way, and stand in the equations of "
            "the next step."
        )
    brief = tabled and len(subject.structure.members) > MOST_TERMS and len(releases) <= 2
    if zeros := [_delta(subject, pair, work) for pair, work in shown.items() if not work.terms]:
        writer.say("Where the two cases strain no member in the same way there is no gap: {}.", Equals(*zeros, S.Zero))
    writer.lead_in()
    writer.equations(
        work_equation(
            subject,
            _delta(subject, pair, work),
            work,
            brief and all(isinstance(t, MemberTerm) and not t.cause for t in work.terms),
        )
        for pair, work in shown.items()
        if work.terms
    )


def _delta(subject: Subject, pair: tuple[Release, Release | None], work: Work) -> Expr:
    numbers = [release.number if release else "0" for release in pair]
    return subject.named(
        work.total,
        subject.writer.names.letter("delta", "f") + "_" + ("" if max(map(len, numbers)) == 1 else "_").join(numbers),
    )


def _truss_table(
    subject: Subject,
    solution: ForceSolution,
    releases: Sequence[Release],
    works: Mapping[tuple[Release, Release | None], Work],
) -> None:
    system, tidy = subject.system, subject.tidy
    products = works if len(releases) <= 2 and len(system.lines) > MOST_TERMS else {}

    def force(release: Release | None) -> Expr:
        return subject.named(
            S.Zero, f"{subject.letter(Resultant.AXIAL, bool(release))}_{release.number if release else 0}"
        )

    header: list[Words] = ["Bar", subject.with_span(r"\ell"), *map(force, (None, *releases))]
    header += [subject.with_span(r"@ @ \ell/EA", force(j), force(i)) for i, j in products]
    rows, sums = [], [system.field.zero] * len(products)
    for name, line in system.lines.items():
        states = (solution.loaded, *(release.unit for release in releases))
        shares = [
            system.field.sum(t.value for t in w.terms if isinstance(t, MemberTerm) and t.member == name and not t.cause)
            for w in products.values()
        ]
        sums = [before + share for before, share in zip(sums, shares, strict=True)]
        rows.append(
            [
                spelt(name),
                line.member.length,
                *(tidy(s.pieces(name, line.components[0])[0].function) for s in states),
                *map(tidy, shares),
            ]
        )
    subject.writer.table(header, rows, ["Sum", *[""] * (len(releases) + 2), *map(tidy, sums)] if products else ())


def _compatibility(
    subject: Subject,
    releases: Sequence[Release],
    works: Mapping[tuple[Release, Release | None], Work],
    conditions: Sequence[StretchingCondition],
) -> None:
    writer, tidy = subject.writer, subject.tidy
    results = [(r.name, writer.measured(r.name.args[0], force_dimension(_turns(r.redundant)))) for r in releases]
    if len(releases) == 1 and not conditions:
        release = releases[0]
        gap, unit = (_delta(subject, pair, works[pair]) for pair in ((release, None), (release, release)))
        writer.say("In the real structure there is no gap, so:")
        ratio = -gap / unit
        writer.equations(
            [equation(total([gap, Factors(unit, release.name)]), S.Zero, so=(release.name, ratio, results[0][1]))]
        )
        return
    delta, letter = writer.names.letter("delta", "f"), writer.names.letter("X", "Y", "Z")
    rule = Notation(
        r"@ + \sum_j @ @ = 0", *(subject.named(S.Zero, n) for n in (f"{delta}_i0", f"{delta}_ij", f"{letter}_j"))
    )
    rows = []
    for i in releases:
        terms = [times(tidy((works.get((i, j)) or works[j, i]).total), j.name) for j in releases]
        left = total([*terms, tidy(works[i, None].total)])
        rows += [equation(left, S.Zero, lead=(Notation(f"i = {i.number}"), ":"))] if left != 0 else []
    if rows:
        writer.say(
            "In the real structure every gap is closed: {}, where {} by the reciprocal theorem:",
            rule,
            Notation("@ = @", *(subject.named(S.Zero, f"{delta}_{n}") for n in ("ji", "ij"))),
        )
        writer.some_equations(rows, _MOST_EQUATIONS, MOST_IN_FULL)
    for condition in conditions:
        _stretching(subject, releases, condition)
    show_solution(subject, results)


def _stretching(subject: Subject, releases: Sequence[Release], condition: StretchingCondition) -> None:
    writer, tidy = subject.writer, subject.tidy
    sizes = [
        Notation("@ = @", r.name, tidy(condition.combination[r.redundant]))
        for r in releases
        if r.redundant in condition.combination
    ]
    large, small = (subject.named(S.Zero, subject.letter(Resultant.AXIAL, virtual)) for virtual in (False, True))
    writer.say(
        "The forces {} of {} only stretch the members, so bending cannot settle them. Whatever axial stiffness "
        "the members share, that gap is closed if {}:",
        small,
        joined(sizes),
        Notation(r"\int @ @ \,\mathrm{d}x = 0", large, small),
    )
    terms = [times(tidy(condition.works[r.redundant].total), r.name) for r in releases]
    writer.equations([equation(total([*terms, tidy(condition.works[ONE].total)]), S.Zero)])


def _turns(redundant: Redundant) -> bool:
    return redundant.direction.rotational if isinstance(redundant, ReleasedReaction) else redundant.component.is_couple


def _superposition(subject: Subject, solution: ForceSolution, releases: Sequence[Release]) -> None:
    system, writer = subject.system, subject.writer
    rows: list[Equation] = []

    def row(name: Expr, loaded: Exact, units: Sequence[Exact], turns: bool) -> Equation:
        terms = [times(subject.tidy(unit), release.name) for unit, release in zip(units, releases, strict=True) if unit]
        added = total([subject.tidy(loaded), *terms]) if len(terms) <= 2 * MOST_IN_FULL else None
        return equation(
            name, added, None if "too long" in subject.shown else writer.measured(name.args[0], force_dimension(turns))
        )

    for column in system.reactions:
        units = [release.unit.force(column) for release in releases]
        if subject.state.force(column) or any(units) or not system.beam_axis:
            rows.append(
                row(subject.reaction(column), solution.loaded.force(column), units, column.direction.rotational)
            )
    for name, line in ((name, line) for name, line in system.lines.items() if line.member.is_bar):
        loaded, *units = (
            s.pieces(name, line.components[0])[0].function for s in (solution.loaded, *(r.unit for r in releases))
        )
        rows.append(row(subject.bar_force(name), loaded, units, False))
    subject.name_reaction_moments()
    writer.say(
        "To the forces from the loads on the released structure, add those from {}:",
        releases[0].name if len(releases) == 1 else "the redundants",
    )
    if "too long" in subject.shown:
        writer.some_equations(rows, MOST_IN_FULL, MOST_IN_FULL)
    elif len(rows) > _MOST_EQUATIONS + MOST_IN_FULL:
        writer.equations(rows[:MOST_IN_FULL])
        writer.say("In the same way:")
        writer.equations(equation(row.sides[0], row.sides[-1]) for row in rows[MOST_IN_FULL:])
    else:
        writer.equations(rows)


def _superposed(
    subject: Subject,
    solution: ForceSolution,
    releases: Sequence[Release],
    member: str,
    index: int,
    component: Component,
) -> list[Expr]:
    piece = solution.loaded.pieces(member, component)[index]
    units = [(r, r.unit.pieces(member, component)[0].function) for r in releases if member in r.unit.stressed]
    terms = [times(release.name, subject.function(piece, unit)) for release, unit in units if unit]
    return [total([subject.shortest(piece, piece.function), *terms])]
