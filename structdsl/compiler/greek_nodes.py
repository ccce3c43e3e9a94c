"""A symbol `Γ` is `Gamma`, and is printed as Γ again. A node's name is printed as it stands, so it must stay `Γ`."""

from __future__ import annotations

from dataclasses import replace

from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.words import GREEK

_NAMING_NODES = ("chain", "located", "at_node", "node_position", "position")
_LISTING_NODES = ("support", "hinge", "spring", "settle", "at_nodes")


def with_greek_nodes(tree: Tree) -> Tree:
    labels = (phrase for line in tree.of("node", "beam", "column") for phrase in line.all("located", "chain"))
    names = {
        label.value: label.text
        for phrase in labels
        for label in phrase
        if label.kind == "name" and label.value.startswith(GREEK.get(label.text[0], " "))
    }
    return replace(tree, statements=tuple(_renamed(line, names) for line in tree.statements)) if names else tree


def _renamed(phrase: Syntax, names: dict[str, str], holds_nodes: bool = False) -> Syntax:
    parts = (
        replace(part, value=names[part.value])
        if (holds_nodes or phrase.kind in _NAMING_NODES) and part.value in names
        else _renamed(part, names, phrase.kind in _LISTING_NODES and index == 0)
        for index, part in enumerate(phrase)
    )
    return replace(phrase, parts=tuple(parts))
