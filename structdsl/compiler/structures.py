"""Reads the statements that describe a structure, in the order in which they depend on each other."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from structdsl.compiler.common_stiffness import with_common_stiffness
from structdsl.compiler.layout import Layout
from structdsl.compiler.loads import Pending, read_load
from structdsl.compiler.members import shape_members
from structdsl.compiler.places import Places
from structdsl.compiler.proportions import review_proportions
from structdsl.compiler.scope import Scope
from structdsl.compiler.sections.in_members import require_plain_beam
from structdsl.compiler.sections.statements import Sections
from structdsl.compiler.stability.members import read_foundations_and_bows
from structdsl.compiler.stiffness import Stiffnesses
from structdsl.compiler.strains import read_heat, read_misfit, read_settlement
from structdsl.compiler.supports import read_restraints
from structdsl.model.structure import Load, Structure
from structdsl.syntax.tree import Syntax

SHAPE = ("grillage", "node", "member", "bar", "beam", "column")
_STRAINS: dict[str, Callable[[Places, Syntax], Iterator[Load]]] = {
    "settle": read_settlement,
    "heat": read_heat,
    "misfit": read_misfit,
}
ON_A_STRUCTURE = ("support", "spring", "hinge", "load", *_STRAINS, "foundation", "bow")
_APPROACH = ("method", "redundant", "unknown", "symmetry")


class StructureReader:
    """Reads all but the sharing of loads among members, which `finish` does once the questions are read too."""

    def __init__(self, scope: Scope, sections: Sections) -> None:
        self._scope = scope
        faults = scope.faults.count
        layout = Layout(scope)
        members = shape_members(scope, layout)
        is_whole = len(layout.nodes) == len(scope.names.nodes) and len(members) == len(layout.links)
        if is_whole and scope.faults.count == faults:
            layout.refuse_loose_nodes()
        if not is_whole or scope.faults.count > faults:
            scope.faults.raise_any()
        self._stiffnesses = Stiffnesses(scope, layout, sections, members)
        structure = Structure(layout.kind, tuple(layout.nodes.values()), tuple(self._stiffnesses.members))
        self.places = Places(scope, layout, structure, self._stiffnesses.unsymmetrical is not None)
        read_restraints(self.places)
        read_foundations_and_bows(self.places)
        self._pending: list[Pending] = []
        for line in scope.tree.of("load", *_STRAINS):
            with scope.faults.caught():
                if line.kind == "load":
                    self._pending += read_load(self.places, line)
                else:
                    self._pending.append(partial(iter, list(_STRAINS[line.kind](self.places, line))))

    @staticmethod
    def of(scope: Scope, sections: Sections) -> StructureReader | None:
        if scope.tree.of(*SHAPE[1:]):
            return StructureReader(scope, sections)
        for line in scope.tree.of("grillage", *ON_A_STRUCTURE, *_APPROACH)[:1]:
            hint = "describe one with `beam A-B: length L`, or with `node` and `member` lines"
            scope.faults.error(line.span, "this line is about a structure, but the problem has none", hint)
            scope.faults.raise_any()
        return None

    def finish(self) -> Structure:
        loads: list[Load] = []
        for pending in self._pending:
            with self._scope.faults.caught():
                loads += pending()
        with self._scope.faults.caught():
            self.places.refuse_chance_meetings()
        structure = replace(self.places.structure, loads=tuple(loads))
        if self._scope.faults.count:
            return structure
        review_proportions(self._scope, structure)
        if use := self._stiffnesses.unsymmetrical:
            with self._scope.faults.caught():
                require_plain_beam(self._scope, structure, use)
        return with_common_stiffness(self._scope, structure, self._stiffnesses.items)
