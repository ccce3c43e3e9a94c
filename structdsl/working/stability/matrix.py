"""The stiffness matrix in stability functions: each member's terms, the unknowns, and the entries."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Expr, ImmutableMatrix, S, Symbol

from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import Tidier, length
from structdsl.algebra.written import Exactly, Factors, Named, Notation, Over, Raised, Rounded, Terms
from structdsl.figures.statics import Arrow, Size, free_body_figure
from structdsl.model.wording import direction_senses, listed
from structdsl.stability.characteristic import group_names
from structdsl.stability.functions import FrameStiffness, Share
from structdsl.statics.unknowns import Coordinate
from structdsl.working.document import Equation
from structdsl.working.matrices import with_common_factor
from structdsl.working.presentation import style_of
from structdsl.working.stability.sheet import Sheet, has_surds
from structdsl.working.structures.subject import movement_names, spelt, subscript
from structdsl.working.writer import Words, Writer, counted, equation, joined, text, times, total

_MOST_ENTRIES_DERIVED = 4
_MOST_UNKNOWNS_PRINTED = 8
_WIDEST_MATRIX = 42


def state_stability_functions(writer: Writer, tension: bool = False, names: Sequence[str] = ("s", "c", "u")) -> None:
    """Their meaning and their formulas, once in a report."""
    if not writer.is_new(("stability functions", tension)):
        return
    s, c, u = (Notation("@", Symbol(name)) for name in names)
    if tension:
        writer.say("In tension the functions are:")
        forms = r"\dfrac{@(@\cosh @ - \sinh @)}{2 - 2\cosh @ + @\sinh @}", r"\dfrac{\sinh @ - @}{@\cosh @ - \sinh @}"
    else:
        writer.say(
            "A thrust {} softens a member. Turning one end by a unit angle, with the other end held, takes a moment {} "
            "and gives {} at the far end; if the far end is pinned it takes {}. With {}:",
            Notation("N"),
            Notation(r"@\,EI/\ell", s),
            Notation(r"@@\,EI/\ell", s, c),
            Notation(r"@(1 - @^2)\,EI/\ell", s, c),
            Notation(r"@ = \ell\sqrt{|N|/EI}", u),
        )
        forms = r"\dfrac{@(\sin @ - @\cos @)}{2 - 2\cos @ - @\sin @}", r"\dfrac{@ - \sin @}{\sin @ - @\cos @}"
    first, second = (Notation(form, *[u] * form.count("@")) for form in forms)
    writer.equations([equation(s, Notation(r"@, \qquad @ = @", first, c, second))])


class MatrixWorking:
    """Here s and c are plain symbols: the entries are right whatever their values."""

    def __init__(self, sheet: Sheet, frame: FrameStiffness) -> None:
        self._sheet, self._writer, self._frame = sheet, sheet.writer, frame
        self.groups = group_names(frame, sheet.buckling.taken)
        self._tidy = Tidier(frame.tidy.field, {sheet.load})
        self._plain: dict[Expr, Expr] = {}
        self._symbols: dict[Expr, Expr] = {}
        for group, own in self.groups.items():
            s, c = (Symbol(name.name, real=True) for name in (own.s, own.c))
            self._plain |= {group.s: s, group.sc: s * c}
            self._symbols |= {s: s, c: c, s * c: Factors(s, c), group.pinned: Factors(s, Terms(1, -(c**2)))}
        self.name = self._writer.names.of("stability matrix", "K", "K_s")

    def shown(self, value: Exact | Expr) -> Expr:
        """Each term with its stability functions first: s(1 + c)EI/L²."""
        form = self._tidy.of((value.expression if isinstance(value, Exact) else value).xreplace(self._plain))
        if self._is_decimal(form):
            return self._in_decimals(form)
        terms = sorted(Add.make_args(form), key=lambda term: term.has(self._sheet.load))
        return total(map(self._term, terms))

    def _is_decimal(self, form: Expr) -> bool:
        return style_of(self._writer.problem).decimals and has_surds(form)

    def _in_decimals(self, form: Expr) -> Expr:
        """With one number in front of each term: 0.1857sEI, and not √29sEI/29."""
        numbers: dict[Expr, Expr] = {}
        for term in Add.make_args(form.expand()):
            number, rest = term.as_independent(*term.free_symbols, as_Add=False)
            numbers[rest] = numbers.get(rest, S.Zero) + number
        order = sorted(numbers, key=lambda rest: (rest.has(self._sheet.load), length(rest), str(rest)))
        signs = {rest: 1 if numbers[rest] > 0 else -1 for rest in order}
        return total(times(Rounded.of(signs[rest] * numbers[rest]), self._term(rest), signs[rest]) for rest in order)

    def _term(self, term: Expr) -> Expr:
        size, functions = term.as_independent(*self._symbols, as_Add=False)
        if functions in (0, 1):
            return term
        number, rest = size.as_coeff_Mul()
        above, below = (rest / number.q).as_numer_denom()
        parts = [part for part in (S(number.p), functions.xreplace(self._symbols), above) if part != 1]
        return Factors(*parts) if below == 1 else Over(Factors(*parts), below)

    def write(self) -> None:
        if self._writer.is_new(("stability matrix", self._sheet.load)):
            self._members()
            self._unknowns()
            self._entries()

    def _members(self) -> None:
        writer, frame = self._writer, self._frame
        writer.step("Axial forces and stability functions" if frame.groups else "Axial forces")
        stems = [name.name.partition("_")[0] for own in self.groups.values() for name in (own.s, own.c, own.angle)][:3]
        for tension in (False, True) if frame.groups else ():
            if not tension or any(group.is_tension for group in frame.groups):
                state_stability_functions(writer, tension, stems)
        writer.say("The axial forces are those of a linear analysis, with compression positive.")
        if not any(share.segment.EI is not None for share in frame.shares):
            rows = ([spelt(s.segment.name), s.segment.length, s.segment.thrust] for s in frame.shares)
            writer.table(["Member", "Length", "Thrust"], rows)
            return
        if any(share.segment.EI is not None and share.group is None for share in frame.shares):
            writer.say("A member with none has the usual stiffnesses.")
        writer.say(
            "Each thrust is also given as a share of the member's Euler load {}.", Notation(r"P_E = \pi^2 EI/\ell^2")
        )
        header: list[Words] = ["Member", "Thrust", Notation("N/P_E"), "Ends", "Stiffness", "Carried over"]
        writer.table(header, map(self._row, frame.shares))

    def _row(self, share: Share) -> list[Words]:
        segment = share.segment
        if segment.EI is None:
            return [spelt(segment.name), segment.thrust, "", "bar" if segment.member.is_bar else "rigid", "", ""]
        size = self._frame.tidy.of(segment.EI / segment.length)
        ratio = S.Zero
        if group := share.group:
            value = group.ratio if self._is_decimal(group.ratio) else Exactly(group.ratio)
            ratio = Notation("@ = @", self.groups[group].ratio, value)
        ends = f"pinned at {listed([segment.joints[end] for end in share.pins])}" if share.pins else "held"
        near, far = (self.shown(part * size) for part in (share.near, share.far))
        return [spelt(segment.name), segment.thrust, ratio, ends, near, far]

    def _unknowns(self) -> None:
        writer, frame = self._writer, self._frame
        coordinates = [frame.kinematics.coordinates[place] for place in frame.free]
        writer.step("The stiffness matrix")
        if not coordinates:
            writer.say("No joint is free to move, so there is no matrix: a member can buckle only between its ends.")
            return
        names = [self._name(coordinate) for coordinate in coordinates]
        if len(names) <= _MOST_UNKNOWNS_PRINTED:
            items = [text("{}, {}", name, self._described(q)) for name, q in zip(names, coordinates, strict=True)]
            writer.say(
                "The supports and the members leave {}: {}.",
                counted(len(names), "unknown"),
                joined(items, "; and ", "; "),
            )
        else:
            writer.say("The supports and the members leave {}, as drawn.", counted(len(names), "unknown"))
        if any(share.sways and share.segment.thrust != 0 for share in frame.shares):
            writer.say(
                "When one end of a member moves across it by {}, the thrust pushes it further with a force {}.",
                Notation(r"\Delta"),
                Notation(r"N\Delta/\ell"),
            )
        if (
            any(share.sways and share.segment.EI is not None and not share.pins for share in frame.shares)
            and self.groups
        ):
            s, c = (
                Symbol(name.name.partition("_")[0]) for own in list(self.groups.values())[:1] for name in (own.s, own.c)
            )
            writer.say(
                "A sway {} of a member whose ends cannot turn takes end moments {}.",
                Notation(r"\Delta"),
                Notation(r"@(1 + @)\,EI\Delta/\ell^2", s, c),
            )
        self._draw(coordinates, names)

    def _draw(self, coordinates: Sequence[Coordinate], names: Sequence[Expr]) -> None:
        writer = self._writer
        points = {
            s.joints[1]: (s.member.name, s.end) for s in self._sheet.buckling.segments if s.joints[1] != s.member.end
        }
        arrows = [
            Arrow(points.get(q.node, q.node), q.direction, n, True) for q, n in zip(coordinates, names, strict=True)
        ]
        items = [("unknowns", free_body_figure(writer.scene, arrows, Size.HALF, True, False), text("The unknowns"))]
        is_asked = any(getattr(find.query, "load", None) == self._sheet.load for find in writer.problem.finds)
        writer.figures([*items, *([self._sheet.mode_figure()] if is_asked and writer.is_new("mode figure") else [])])

    def _name(self, q: Coordinate) -> Expr:
        other = [node for node in q.member.split("-") if node != q.node] if q.member else []
        choices = movement_names(subscript(q.node, *other), q.direction, self._sheet.buckling.structure.kind)
        choices = choices[::-1] if not q.direction.rotational and choices[0].startswith("u") else choices
        return Symbol(self._writer.names.of(("buckling movement", q.node, q.direction, q.member), *choices))

    def _described(self, q: Coordinate) -> str:
        senses = direction_senses(q.direction, self._sheet.buckling.structure.kind)
        where = f"{spelt(q.member)} at {q.node}" if q.member else q.node
        return f"the {'rotation' if q.direction.rotational else 'movement'} of {where}" + (
            f" ({senses[0]})" if senses else ""
        )

    def _entries(self) -> None:
        writer, frame = self._writer, self._frame
        if not frame.free or len(frame.free) > _MOST_UNKNOWNS_PRINTED:
            return
        pairs = [(i, j) for i in frame.free for j in frame.free if i <= j and j in frame.rows[i]]
        whole = self._whole
        fits = self._fits(whole)
        if len(frame.free) <= _MOST_ENTRIES_DERIVED or not fits:
            writer.say("Each entry is the force that holds one unknown when another is given a unit value:")
            writer.equations(self._entry(i, j) for i, j in pairs)
        if fits and len(whole) > 1:
            self._matrix(whole, self.name if frame.free == frame.unknowns else self.name + "'")
        if frame.free != frame.unknowns:
            writer.say("With no force at the unknowns that were not asked for, they can be eliminated:")
            self._matrix(frame.matrix, self.name)

    def _entry(self, i: int, j: int) -> Equation:
        frame = self._frame
        value = self.shown(frame.rows[i][j])
        parts = [self.shown(part) for part in frame.parts(i, j)]
        label = f"{self.name.partition('_')[0]}_{frame.free.index(i) + 1}{frame.free.index(j) + 1}"
        return equation(Named(value, label), total(parts) if len(parts) > 1 else None, value)

    def _fits(self, entries: Sequence[Sequence[Exact]]) -> bool:
        widths = (max(length(self._frame.tidy(entry)) for entry in column) for column in zip(*entries, strict=True))
        return sum(widths) <= _WIDEST_MATRIX

    def _matrix(self, entries: Sequence[Sequence[Exact]], name: str) -> None:
        size, matrix = self._apart(entries)
        whole = matrix if size == 1 else Factors(size, matrix)
        self._writer.equations([equation(Named(whole, name), whole)])

    def _apart(self, entries: Sequence[Sequence[Exact]]) -> tuple[Expr, Expr]:
        """A common factor such as EI/L, and the matrix without it."""
        tidy = self._frame.tidy
        matrix = ImmutableMatrix([list(map(tidy, row)) for row in entries])
        drawn = matrix if matrix.has(self._sheet.load) else with_common_factor(matrix, tidy)
        size, rest = drawn.args if isinstance(drawn, Factors) else (S.One, matrix)
        return size, rest.applyfunc(self.shown)

    def multiplied_out(self) -> Expr | None:
        """The determinant of two unknowns, as it is first written down."""
        frame = self._frame
        if len(frame.free) != 2 or frame.free[1] not in frame.rows[frame.free[0]]:
            return None
        first, both, _, second = self._apart(self._whole)[1]
        return Terms(Factors(first, second), Factors(-1, Raised(both, 2)))

    @property
    def _whole(self) -> list[list[Exact]]:
        frame = self._frame
        return [[frame.rows[i].get(j, frame.tidy.field.zero) for j in frame.free] for i in frame.free]
