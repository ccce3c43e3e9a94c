"""A member's EI, EA and GJ, from the items of the lines that name it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

from sympy import Expr, Rational, S

from structdsl.compiler.layout import Layout, Link
from structdsl.compiler.members import TURNS
from structdsl.compiler.scope import Scope, keyed
from structdsl.compiler.sections.in_members import SectionUse
from structdsl.compiler.sections.statements import Sections
from structdsl.compiler.singularities import require_regular
from structdsl.errors import InputError
from structdsl.model.geometry import X
from structdsl.model.problem import Role
from structdsl.model.section import Section
from structdsl.model.structure import Kind, Make, Member
from structdsl.model.units import FORCE, LENGTH
from structdsl.syntax.tree import Syntax
from structdsl.syntax.units import STRESS

DIMENSIONS = {
    **{"EI": FORCE * LENGTH**2, "EA": FORCE, "GJ": FORCE * LENGTH**2},
    **{"E": STRESS, "G": STRESS, "I": LENGTH**4, "A": LENGTH**2, "J": LENGTH**4, "fy": STRESS},
}
_APPLY = {Kind.PLANE: ("EI", "EA"), Kind.GRILLAGE: ("EI", "GJ"), Kind.SPACE: ("EI", "EA", "GJ")}
_STRAIGHT = ("length", "spans")
_KEYS = {
    "bar": ("EA", "E", "A", "fy", "section", "rigid"),
    "member": (*DIMENSIONS, "section", "rigid", "centre", *TURNS),
    "beam": (*_STRAIGHT, *DIMENSIONS, "section", "rigid"),
    "column": (*_STRAIGHT, *DIMENSIONS, "section", "rigid"),
}
_PRODUCTS = ("EI", "EA", "GJ")


@dataclass(frozen=True)
class Item:
    value: Expr
    phrase: Syntax


Items = dict[str, Item]


class Stiffnesses:
    """`items` keeps each member's stiffness as written. `unsymmetrical` is a section that bends a beam sideways."""

    def __init__(self, scope: Scope, layout: Layout, sections: Sections, members: list[Member]) -> None:
        self._scope = scope
        self._sections = sections
        self._uses: dict[Section, SectionUse] = {}
        self.unsymmetrical: SectionUse | None = None
        self._kind = layout.kind
        self._shapes = {frozenset((member.start, member.end)): member for member in members}
        self.items: dict[str, Items] = {}
        self.members: list[Member] = []
        for ends, member in self._shapes.items():
            with scope.faults.caught():
                self.items[member.name] = self._merged(layout.links[ends], member)
                member = self._stiffened(member, self.items[member.name])
            self.members.append(member)

    def _merged(self, link: Link, member: Member) -> Items:
        first, *overrides = (self._read(line, chain, member) for line, chain in link.lines)
        later: Items = {}
        for items in overrides:
            for key in items.keys() & later.keys():
                message = f"{member.name} already has its `{key}`, from line {later[key].phrase.span.line}"
                raise InputError.at(items[key].phrase.span, message, "keep one of the two")
            later |= items
        _refuse_rivals(first)
        _refuse_rivals(later)
        if "section" in first and not later.keys() & {"section", "EI", "I", "rigid"}:
            _refuse_rivals(first | later)
        return {key: item for key, item in first.items() if not any(_are_rivals(key, new) for new in later)} | later

    def _read(self, line: Syntax, chain: Syntax, member: Member) -> Items:
        items: Items = {}
        for key, phrase in keyed(line[1], _KEYS[line.kind], f"a {line.kind}").items():
            if key in ("rigid", "section"):
                items[key] = Item(S.One, phrase)
            elif key in DIMENSIONS:
                value = self._scope.value(phrase, DIMENSIONS[key], f"`{key}`", Role.STIFFNESS)
                if value.has(X):
                    value = value.xreplace({X: self._chain_distance(chain, member)})
                self._require_positive(key, Item(value, phrase), member)
                items[key] = Item(value, phrase)
        return items

    def _chain_distance(self, chain: Syntax, member: Member) -> Expr:
        """The distance along the chain of the point that is X along the member."""
        before = S.Zero
        for start, end in pairwise(label.value for label in chain):
            leg = self._shapes[frozenset((start, end))]
            if leg is member:
                return before + (X if start == member.start else member.length - X)
            before += leg.length
        raise AssertionError(f"{member.name} is not on {chain.text}")

    def _require_positive(self, key: str, item: Item, member: Member) -> None:
        knowledge, span = self._scope.knowledge, item.phrase.span
        if not item.value.has(X):
            knowledge.require_positive(item.value, span, f"`{key}`", "for a joint that is free to turn, use `hinge`")
            return
        require_regular(knowledge, item.value, (S.Zero, member.length), span, f"`{key}`", at_ends=False)
        for step in range(9):
            value = item.value.xreplace({X: member.length * Rational(step, 8)})
            at_end = step in (0, 8)
            if value.has(S.ComplexInfinity, S.NaN) or (at_end and knowledge.is_zero(value)):
                continue
            sign = knowledge.take_as_positive(value) if at_end else knowledge.signs.sign(value)
            if sign == -1 or (sign == 0 and not at_end):
                hint = "`x` is measured from the first node of the chain on this line"
                raise InputError.at(span, f"`{key}` is not greater than zero all along {member.name}", hint)

    def _stiffened(self, member: Member, items: Items) -> Member:
        if "rigid" in items:
            return member
        names = ("EA",) if member.is_bar else _APPLY[self._kind]
        use = self._use(items["section"].phrase) if "section" in items else None
        written = items
        if use:
            items = items | self._supplied(use, names, member, items)
        values: dict[str, Expr] = {}
        for name in names:
            value = _product(name, items, member)
            if value is None and (name != "EA" or member.is_bar):
                value = self._default(name, member)
            if value is not None:
                values[name] = value
        parts: dict[str, Expr] = {key: items[key].value for key in ("E", "A", "I") if key in items}
        parts |= {key: written[key].value for key in ("G", "fy") if key in written}
        make = Make(**parts, section=use.section if use else None)
        return replace(member, EI=values.get("EI"), EA=values.get("EA"), GJ=values.get("GJ"), make=make)

    def _use(self, phrase: Syntax) -> SectionUse:
        section = self._sections.named(phrase[0], phrase, "section {}")
        if section not in self._uses:
            self._uses[section] = SectionUse(self._scope, self._kind, section, phrase)
        return self._uses[section]

    def _supplied(self, use: SectionUse, names: tuple[str, ...], member: Member, items: Items) -> Items:
        """The items that a section stands for, with the moduli that are left out."""
        supplied: Items = {}
        for modulus, key in ((name[0], name[1]) for name in names):
            if (constant := use.constant(key)) is not None:
                supplied[key] = Item(constant, use.phrase)
                supplied[modulus] = items.get(modulus) or Item(self._default(modulus, member), use.phrase)
            elif key != "A" or member.is_bar:
                message = f"{member.name} needs `{key}`, which this section does not give"
                raise InputError.at(use.phrase.span, message, f"add `{key} = …` to the `section` line")
        may_bend_sideways = self._kind is Kind.PLANE and not member.is_bar and not self._scope.tree.of("column")
        if may_bend_sideways and self.unsymmetrical is None and use.is_unsymmetrical:
            self.unsymmetrical = use
        return supplied

    def _default(self, name: str, member: Member) -> Expr:
        scope = self._scope
        value = scope.meaning(name)
        phrase = Syntax("symbol_use", member.span, name, value=name)
        pairs = [pair for line in scope.tree.of("let", "given") for pair in line[0] if pair[0].value == name]
        phrase = pairs[0][1] if pairs else phrase
        scope.check.require(phrase, value.dimension, DIMENSIONS[name], f"`{name}`")
        self._require_positive(name, Item(value.expression, phrase), member)
        return scope.cast(value.expression, Role.STIFFNESS)


def _product(name: str, items: Items, member: Member) -> Expr | None:
    modulus, section = name[0], name[1]
    if name in items:
        return items[name].value
    if modulus in items and section in items:
        return items[modulus].value * items[section].value
    if section in items:
        hint = f"add `{modulus} = …`, or write `{name} = …` in its place"
        raise InputError.at(items[section].phrase.span, f"{member.name} has `{section}` but no `{modulus}`", hint)
    is_needed = name != "EA" or member.is_bar
    if modulus in items and is_needed and not (name == "EI" and "A" in items):
        hint = f"add `{section} = …`, or write `{name} = …` in its place"
        raise InputError.at(items[modulus].phrase.span, f"{member.name} has `{modulus}` but no `{section}`", hint)
    return None


def _are_rivals(one: str, other: str) -> bool:
    """Whether two different items would both settle one stiffness."""
    if one == other or "fy" in (one, other):
        return False
    if "section" in (one, other):
        return not {one, other} & {"E", "G"}
    return "rigid" in (one, other) or any({one, other} == {name, name[1]} for name in _PRODUCTS)


def _refuse_rivals(items: Items) -> None:
    keys = list(items)
    for index, key in enumerate(keys):
        for earlier in keys[:index]:
            if _are_rivals(earlier, key):
                message = f"`{earlier}` and `{key}` both settle the same stiffness"
                raise InputError.at(items[key].phrase.span, message, "keep one of them")
