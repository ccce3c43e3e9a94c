"""The words for directions and signs, shared by messages, answers and the working."""

from __future__ import annotations

from collections.abc import Sequence

from structdsl.model.geometry import FREEDOMS, Direction
from structdsl.model.queries import Resultant
from structdsl.model.structure import Kind

# For each freedom: its keywords in the language, and its senses in a sentence; the positive one first.
_IN_PLANE = {
    "ux": (("right", "left"), ("to the right", "to the left")),
    "uy": (("up", "down"), ("upwards", "downwards")),
    "rz": (("anticlockwise", "clockwise"), ("anticlockwise", "clockwise")),
}
_IN_SPACE = {
    name: ((f"{word} {name[1]}", f"{word} −{name[1]}"), (f"{word} +{name[1]}", f"{word} −{name[1]}"))
    for name, word in zip(FREEDOMS, ["along"] * 3 + ["about"] * 3, strict=True)
} | {"uz": _IN_PLANE["uy"]}


def listed(items: Sequence[str], most: int = 8) -> str:
    """A, B and C"""
    if len(items) > most:
        return f"{', '.join(items[: most - 2])} and {len(items) - most + 2} others"
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def freedom_of(direction: Direction) -> tuple[str, int] | None:
    """The axis that a direction lies along, and which way; None if it is inclined."""
    for name, freedom in FREEDOMS.items():
        if direction in (freedom, freedom.reversed()):
            return name, 1 if direction == freedom else -1
    return None


def direction_keyword(direction: Direction, kind: Kind) -> str | None:
    words = _words(direction, kind, 0)
    return words[0] if words else None


def direction_senses(direction: Direction, kind: Kind) -> tuple[str, str] | None:
    return _words(direction, kind, 1)


def action_senses(resultant: Resultant, level: bool, rightwards: bool = True) -> tuple[str, str] | None:
    """Only a `level` member sags or hogs, and in a plane a positive moment sags one that runs `rightwards`."""
    if resultant is Resultant.AXIAL:
        return "tension", "compression"
    if resultant is Resultant.MOMENT and level:
        return ("sagging", "hogging") if rightwards else ("hogging", "sagging")
    return None


def _words(direction: Direction, kind: Kind, form: int) -> tuple[str, str] | None:
    table = _IN_PLANE if kind is Kind.PLANE else _IN_SPACE
    found = freedom_of(direction)
    if found is None or found[0] not in table:
        return None
    positive, negative = table[found[0]][form]
    return (positive, negative) if found[1] > 0 else (negative, positive)
