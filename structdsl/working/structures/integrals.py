"""Writes a sum of virtual work: each integral, then its value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from sympy import Expr, S

from structdsl.algebra.calculus import varies
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Equals, Factors, Notation, Over, Raised
from structdsl.model.queries import Resultant
from structdsl.model.structure import Heat, Misfit
from structdsl.statics.virtual_work import MemberTerm, SettlementTerm, SpringTerm, Term, Work
from structdsl.working.document import Equation
from structdsl.working.presentation import unnamed
from structdsl.working.structures.subject import Subject, spelt
from structdsl.working.writer import Words, equation, joined, signed, text, total

MOST_TERMS = 6
_LONGEST_TERM = 60
_STIFFNESS = {Resultant.MOMENT: "EI", Resultant.TORQUE: "GJ", Resultant.AXIAL: "EA"}


def work_equation(subject: Subject, name: Expr, work: Work, brief: bool = False, end: Expr | None = None) -> Equation:
    """A `brief` one, or one of many terms, leaves the integrals to a table."""
    integrals = [_written(subject, term) for term in work.terms]
    readable = not brief and len(integrals) <= MOST_TERMS and all(length(term) <= _LONGEST_TERM for term in integrals)
    values = (
        total(subject.tidy(term.value) for term in work.terms)
        if len(integrals) <= 2 * MOST_TERMS and not brief
        else None
    )
    result = subject.tidy(work.total) if end is None else end
    if values is not None and (length(values) > 2 * _LONGEST_TERM or Counter(values.args) == Counter(result.args)):
        values = None
    return equation(name, total(integrals) if readable else None, values, result)


def show_integrals_by_name(subject: Subject, name: Expr, work: Work) -> None:
    """Where the real actions are too long to write into the integrals, their names stand for them."""
    if all(length(_written(subject, term)) <= _LONGEST_TERM for term in work.terms):
        return
    integrals = [_written(subject, term, by_name=True) for term in work.terms]
    if all(length(unnamed(term)) <= _LONGEST_TERM for term in integrals):
        members = [spelt(term.member) for term in work.terms if isinstance(term, MemberTerm)]
        subject.writer.say("With the actions found above, along {} in turn:", joined(list(dict.fromkeys(members))))
        subject.writer.equations([equation(name, total(integrals))])


def work_table(subject: Subject, work: Work) -> None:
    """One row for each term, for a sum too long to be one equation."""
    terms = [term for term in work.terms if isinstance(term, MemberTerm)]
    if all(subject.structure.member(term.member).is_bar and not term.cause for term in terms) and len(terms) == len(
        work.terms
    ):
        real, virtual = (subject.named(S.Zero, subject.letter(Resultant.AXIAL, small)) for small in (False, True))
        header: list[Words] = ["Bar", "Length", real, virtual, subject.with_span(r"@ @ \ell/EA", real, virtual)]
        rows: list[list[Words]] = [
            [spelt(t.member), t.end, *(subject.tidy(part) for part in (t.real, t.virtual, t.value))] for t in terms
        ]
    else:
        header = ["Part", "Work", "Value"]
        rows = [[_source(subject, term), _written(subject, term), subject.tidy(term.value)] for term in work.terms]
    subject.writer.table(header, rows, ["Sum", *[""] * (len(header) - 2), subject.tidy(work.total)])


def work_formula(subject: Subject, works: Iterable[Work], real: str, virtual: str) -> Expr:
    """∫Mm/EI and whichever of its relatives occur, with these subscripts on the real and the virtual actions."""
    kinds: dict[str, Expr] = {}
    for term in (term for work in works for term in work.terms):
        key, formula = _formula(subject, term, real, virtual)
        kinds.setdefault(key, formula)
    formulas = [kinds[key] for key in sorted(kinds)] or [S.Zero]
    signs = ["" if not index else " " if key.startswith("z") else " + " for index, key in enumerate(sorted(kinds))] or [
        ""
    ]
    return Notation("".join(sign + "@" for sign in signs), *formulas)


def explain_terms(subject: Subject, works: Iterable[Work]) -> None:
    """Says once what the letters of the less usual terms stand for."""
    writer, terms = subject.writer, [term for work in works for term in work.terms]
    words = {
        SpringTerm: ("{} and {} are forces in a spring of stiffness {}", "F", "f", "k"),
        SettlementTerm: ("{} is the reaction at a support that moves by {} in its direction", "r", r"\Delta"),
        Misfit: ("{} is the amount by which a member is too long", "e"),
    }
    kinds = dict.fromkeys(type(term.cause) if isinstance(term, MemberTerm) else type(term) for term in terms)
    found = [
        text(words[kind][0], *map(Notation, words[kind][1:]))
        for kind in kinds
        if kind in words and writer.is_new(words[kind])
    ]
    if found:
        writer.say("Here {}.", joined(found, "; ", "; "))
    heated = {
        (t.cause, t.component.is_couple): t for t in terms if isinstance(t, MemberTerm) and isinstance(t.cause, Heat)
    }
    strains = []
    for (heat, bends), term in heated.items():
        assert isinstance(heat, Heat)
        name = subject.named(term.real, "kappa" if bends else "epsilon")
        strain = Equals(
            name,
            Factors(heat.alpha, heat.gradient if bends else heat.rise),
            *([name.args[0]] if name.args[0].is_number else []),
        )
        if writer.is_new(strain):
            strains.append(text("a {} {}", "curvature" if bends else "strain", strain))
    if strains:
        writer.say("Unrestrained, the heat would cause {}.", joined(strains))


def _formula(subject: Subject, term: Term, real: str, virtual: str) -> tuple[str, Expr]:
    def letter(name: str, index: str) -> Expr:
        return subject.named(S.Zero, f"{name}_{index}" if index else name)

    if isinstance(term, SpringTerm):
        return "spring", Notation(
            r"\sum \frac{@ @}{k}", letter("F" if real in ("", "0") else "f", real), letter("f", virtual)
        )
    if isinstance(term, SettlementTerm):
        return "z", Notation(r"- \sum @ \Delta", letter("r", virtual))
    resultant = term.component.resultant
    small = subject.named(S.Zero, subject.action_name(term.component, True, virtual))
    if isinstance(term.cause, Misfit):
        return "misfit", Notation(r"\sum @ e", small)
    if term.cause:
        strain = r"\varepsilon" if resultant is Resultant.AXIAL else r"\kappa"
        return f"heat {strain}", Notation(rf"\int @ {strain} \,\mathrm{{d}}x", small)
    large = subject.named(S.Zero, subject.action_name(term.component, real not in ("", "0"), real))
    if subject.structure.member(term.member).is_bar:
        return "bar", subject.with_span(r"\sum \frac{@ @ \ell}{EA}", large, small)
    order = f"a{list(_STIFFNESS).index(resultant)}{term.component.plane}"
    along = "s" if any(member.arc for member in subject.structure.members) else "x"
    return order, Notation(rf"\int \frac{{@ @}}{{{_STIFFNESS[resultant]}}} \,\mathrm{{d}}{along}", large, small)


def _source(subject: Subject, term: Term) -> Words:
    if isinstance(term, MemberTerm):
        return spelt(term.member) + {Heat: ", heat", Misfit: ", misfit"}.get(type(term.cause), "")
    return "Spring" if isinstance(term, SpringTerm) else "Support"


def _written(subject: Subject, term: Term, by_name: bool = False) -> Expr:
    tidy = subject.tidy
    if isinstance(term, SettlementTerm):
        return Factors(-1, tidy(term.virtual), tidy(term.movement)) if term.virtual - 1 else -tidy(term.movement)
    if isinstance(term, SpringTerm):
        return Over(_product(tidy(term.real), tidy(term.virtual)), tidy(term.stiffness))
    real, virtual = subject.shortest(term, term.real), subject.function(term, term.virtual)
    virtual = virtual if term.real - term.virtual else real
    if by_name and not term.cause and not subject.structure.member(term.member).is_bar:
        real = subject.named(real, f"{subject.action_name(term.component)}({subject.variable(term.member)})")
    stiffness = subject.function(term, term.stiffness)
    if not any(map(varies, (term.real, term.virtual, term.stiffness))) and term.component.resultant is Resultant.AXIAL:
        span = tidy.of(term.end - term.start)
        if isinstance(term.cause, Misfit):
            return Factors(virtual, tidy(term.real * subject.system.field(span)))
        return Factors(
            *_factors(real, virtual),
            span if stiffness == 1 else Over(span, stiffness) if _is_flat(stiffness) else span / stiffness,
        )
    if varies(term.stiffness):
        return subject.integral(term.member, term.start, term.end, Over(_product(real, virtual), stiffness))
    integral = subject.integral(term.member, term.start, term.end, *_factors(real, virtual))
    return integral if stiffness == 1 else Factors(inverse(stiffness), integral)


def _factors(real: Expr, virtual: Expr) -> list[Expr]:
    if real == virtual:
        return [Raised(signed(real)[1], 2)]
    if virtual.is_Mul and virtual.args[0] == -1 and virtual.args[1].is_Add and signed(real)[0] < 0:
        return [signed(real)[1], signed(virtual)[1]]  # the two minus signs cancel
    return [real] if virtual == 1 else [real, virtual]


def _product(real: Expr, virtual: Expr) -> Expr:
    return Factors(*_factors(real, virtual))


def inverse(stiffness: Expr) -> Expr:
    return Over(1, stiffness) if _is_flat(stiffness) else 1 / stiffness


def _is_flat(stiffness: Expr) -> bool:
    """Whether it can stand below a line without making a fraction of three storeys."""
    return bool(stiffness.as_numer_denom()[1] == 1 or stiffness.is_number)
