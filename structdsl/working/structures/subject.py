"""A structure that is being written about, whole or half: its names, its words and the form of its functions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from sympy import Add, Expr, Integral, Mul, S, Symbol

from structdsl.algebra.calculus import value_at, varies
from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Factors, Named, Notation
from structdsl.figures.scene import Scene
from structdsl.model.geometry import Direction, X
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind
from structdsl.model.wording import direction_senses, freedom_of
from structdsl.statics.analysis import Analysis
from structdsl.statics.centrelines import Component
from structdsl.statics.equilibrium import GroundForce
from structdsl.statics.places import node_at
from structdsl.statics.states import Cut, Piece, State
from structdsl.working.document import Text
from structdsl.working.writer import Writer, equation, joined, text

ACTION_WORDS = {
    Resultant.MOMENT: "bending moment",
    Resultant.SHEAR: "shear force",
    Resultant.AXIAL: "axial force",
    Resultant.TORQUE: "torque",
}
_LONGEST_SOLUTION = 1000
_MOST_NAMED = 4
_LETTERS = {
    Resultant.MOMENT: ("M", "BM"),
    Resultant.SHEAR: ("V", "SF"),
    Resultant.AXIAL: ("N", "AF"),
    Resultant.TORQUE: ("T", "TM"),
}

Derivation = Callable[[str, int, Component], list[Expr]]
"""For a member, one of its stretches and a component: the forms that lead up to its formula."""


def spelt(nodes: str) -> str:
    """A member or a chain as it is said: AB, but 1–2."""
    names = nodes.split("-")
    return (
        "".join(names) if all(len(name.rstrip("'")) == 1 and name[0].isalpha() for name in names) else "–".join(names)
    )


def subscript(*nodes: str) -> str:
    return ("" if all(len(node.rstrip("'")) == 1 for node in nodes) else "_").join(nodes)


def reaction_names(node: str, direction: Direction, kind: Kind) -> tuple[str, ...]:
    axis = (freedom_of(direction) or ("un", 1))[0][1]
    if direction.rotational:
        return (f"M_{node}", f"M_R{node}") if kind is Kind.PLANE else (f"M_{node}{axis}",)
    if kind is Kind.SPACE:
        return (f"R_{node}{axis}",)
    return (f"H_{node}" if axis == "x" else f"R_{node}", f"R_{node}{axis}")


def movement_names(node: str, direction: Direction, kind: Kind) -> tuple[str, ...]:
    axis = (freedom_of(direction) or ("un", 1))[0][1]
    if direction.rotational:
        return (f"theta_{node}", f"phi_{node}") if kind is Kind.PLANE else (f"theta_{node}{axis}",)
    if kind is Kind.SPACE:
        return (f"u_{node}{axis}",)
    return (f"u_{node}" if axis == "x" else f"v_{node}", f"Delta_{node}{axis}")


class Subject:
    """`mark` is the superscript of a half's names, and `case` is the one title of all its steps."""

    def __init__(self, writer: Writer, state: State, scene: Scene, mark: str = "", case: str = "") -> None:
        self.writer = writer
        self.state = state
        self.system = state.system
        self.structure = state.system.structure
        self.kind = self.structure.kind
        self.tidy = state.system.tidy
        self.scene = scene
        self._mark = mark
        self._case = case
        self.derivation: Derivation = lambda member, index, component: []
        self.derivation_words = "The actions along the members are:"
        self.shown: set[Hashable] = set()

    def step(self, title: str) -> None:
        self.writer.step("{}", self._case or title)

    def is_new(self, thing: Hashable) -> bool:
        """True the first time that it is asked of a thing."""
        new = thing not in self.shown
        self.shown.add(thing)
        return new

    def named(self, value: Exact | Expr, name: str) -> Expr:
        return Named(self.tidy(value) if isinstance(value, Exact) else value, name)

    def name_for(self, meaning: Hashable, value: Exact, *choices: str) -> Expr:
        name = self.writer.names.of(meaning, *choices)
        return self.named(value, f"{name}^{self._mark}" if self._mark else name)

    def reaction_meaning(self, column: GroundForce) -> tuple[str, str, Direction, bool | str]:
        """The last item is True if this is all of the reaction in its direction."""
        here = (other for other in self.system.reactions if other.node == column.node and other is not column)
        shared = any(self.system.component(other.direction, column.direction) for other in here)
        return "reaction", column.node, column.direction, str(column.stiffness) if shared else True

    def reaction(self, column: GroundForce) -> Expr:
        choices = reaction_names(column.node, column.direction, self.kind)
        return self.name_for(self.reaction_meaning(column), self.state.force(column), *choices)

    def name_reaction_moments(self) -> None:
        """Says what they are, where no free body has shown them."""
        turning = [column for column in self.system.reactions if column.direction.rotational]
        names = [self.reaction(column) for column in turning]
        if 0 < len(names) <= _MOST_NAMED and self.is_new("reaction moments"):
            self.writer.say("The reaction moment{} {}.", "s are" if len(names) > 1 else " is", joined(names))

    def bar_force(self, bar: str) -> Expr:
        value = self.state.pieces(bar, self.system.lines[bar].components[0])[0].function
        return self.name_for(("bar", bar), value, f"{self.letter(Resultant.AXIAL)}_{subscript(*bar.split('-'))}")

    def letter(self, resultant: Resultant, virtual: bool = False) -> str:
        choices = _LETTERS[resultant]
        return self.writer.names.letter(*([choices[0].lower()] if virtual else choices))

    def action_name(self, component: Component, virtual: bool = False, index: str = "") -> str:
        """M, or m₁; in a space frame M_v and M_h, for bending in the vertical plane and across it."""
        parts = [self.letter(component.resultant, virtual), ("", "v", "h")[component.plane], index]
        return "_".join(filter(None, parts))

    def action_words(self, component: Component) -> str:
        return (
            ACTION_WORDS[component.resultant]
            + ("", " in the vertical plane", " across the vertical plane")[component.plane]
        )

    def with_span(self, template: str, *parts: Expr) -> Expr:
        """A general formula in a member's length ℓ, which is written L where the problem has an l of its own."""
        clashes = "l" in self.writer.names.symbols and "L" not in self.writer.names.symbols
        return Notation(template.replace(r"\ell", " L") if clashes else template, *parts)

    def sense(self, direction: Direction) -> str:
        """upwards"""
        return (direction_senses(direction, self.kind) or ("in the direction shown",))[0]

    def variable(self, member: str) -> Symbol:
        """x, or on an arc the angle turned from its start."""
        arc = self.structure.member(member).arc
        return Symbol(self.writer.names.of("arc angle", "phi", "psi", "beta"), positive=True) if arc else X

    def position(self, member: str, distance: Expr) -> Expr:
        arc = self.structure.member(member).arc
        return self.tidy.of(distance / arc.radius if arc else distance)

    def function(self, piece: Any, value: Exact | None = None, expanded: bool = False) -> Expr:
        """A piece's function, or another over the same stretch, in the member's own variable."""
        value = piece.function if value is None else value
        written = self.tidy.in_powers(value) if expanded else self.tidy(value, (piece.start + piece.end) / 2)
        is_bracket = written.is_Add and len(written.args) == 2 and written.coeff(X) == 1 and not expanded
        if is_bracket and float(value_at(value, self.system.field((piece.start + piece.end) / 2))) < 0:
            written = Mul(-1, -written, evaluate=False)  # −(L − x), as the lever arm is read from a sketch
        return self.in_variable(piece.member, written)

    def shortest(self, piece: Any, value: Exact) -> Expr:
        """In powers of x, unless the factors are shorter and show x only in simple brackets."""
        factored = self.function(piece, value)
        if not varies(value):
            return factored
        variable, expanded = self.variable(piece.member), self.function(piece, value, expanded=True)
        tangled = any(
            sum(term.has(variable) for term in part.args) > 1 and length(part) > 5 for part in factored.atoms(Add)
        )
        return expanded if length(expanded) < length(factored) * (1.7 if tangled else 1) else factored

    def in_variable(self, member: str, function: Expr) -> Expr:
        arc = self.structure.member(member).arc
        return function.xreplace({X: arc.radius * self.variable(member)}) if arc and function.has(X) else function

    def integral(self, member: str, start: Expr, end: Expr, *factors: Expr) -> Expr:
        arc = self.structure.member(member).arc
        parts = [part for part in (*factors, arc.radius if arc else S.One) if part != 1] or [S.One]
        limits = (self.variable(member), self.position(member, start), self.position(member, end))
        return Integral(Factors(*parts) if len(parts) > 1 else parts[0], limits)

    def where(self, piece: Piece | Any) -> Text:
        """AB, and the range too if the piece is only a part of it."""
        member = self.structure.member(piece.member)
        if piece.start == 0 and piece.end == member.length:
            return (spelt(member.name),)
        start, end = (self.position(member.name, end) for end in (piece.start, piece.end))
        extent = Notation(r"@ \le @ \le @", start, self.variable(member.name), end)
        return text("{}, {}", spelt(member.name), extent) if len(self.structure.members) > 1 else (extent,)

    def place(self, cut: Cut) -> Text:
        """B, or x = a on AB."""
        node = node_at(self.system, cut)
        if node:
            return (node,)
        distance = Notation("@ = @", self.variable(cut.member), self.position(cut.member, cut.position))
        return text("{} on {}", distance, spelt(cut.member)) if len(self.structure.members) > 1 else (distance,)


class Whole(Subject):
    """The structure of the problem itself. `marks` are the movements found, for its deflected shape."""

    def __init__(self, writer: Writer, analysis: Analysis) -> None:
        super().__init__(writer, analysis.state, writer.scene)
        self.analysis = analysis
        self.marks: list[tuple[Cut, Expr]] = []


def show_solution(subject: Subject, results: Sequence[tuple[Expr, Expr]]) -> None:
    """The value of each redundant or unknown, unless that would fill pages."""
    if sum(length(value) for _, value in results) > _LONGEST_SOLUTION:
        subject.writer.say(
            "These are solved exactly, but the values are too long to list, so only what is asked for is written out."
        )
        subject.shown.add("too long")
    else:
        subject.writer.say("The solution is:")
        subject.writer.equations(equation(*result) for result in results)
