"""The statements `section`, `segment` and `slit`. Whether the walls make a sound section is for the solver to judge."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from sympy import Expr

from structdsl.compiler.faults import AlreadyReported
from structdsl.compiler.scope import Scope, keyed
from structdsl.errors import InputError
from structdsl.model.problem import Role
from structdsl.model.section import Point2, Section, Segment, Shape, Slit, SolidSection, ThinSection
from structdsl.model.units import LENGTH
from structdsl.syntax import limits
from structdsl.syntax.ambiguities import DECIMAL_HINT
from structdsl.syntax.tree import Syntax
from structdsl.syntax.words import did_you_mean, quoted

# The items of each one-line section, with the power of length that each is.
_SIZES = {
    Shape.RECTANGLE: {"b": 1, "h": 1},
    Shape.CIRCLE: {"d": 1},
    Shape.TUBE: {"d": 1, "t": 1},
    Shape.STATED: {"A": 2, "I": 4, "J": 4},
}
_TURNS = ("clockwise", "anticlockwise")


class Sections:
    """A problem's sections by name. The only one may have none, and one that is at fault is None."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._read: dict[str | None, Section | None] = {}
        groups = _grouped(scope.tree.of("section", "segment", "slit"))
        for lines in groups:
            with scope.faults.caught():
                name = self._new_name(lines[0], is_alone=len(groups) == 1)
                faults = scope.faults.count
                section = _section(scope, name, lines)
                self._read[name] = section if scope.faults.count == faults else None

    def named(self, label: Syntax, phrase: Syntax, model: str = "of {}") -> Section:
        """The one that `phrase` means, where its `label` may be absent. `model` shows how to name one there."""
        names = [name for name in self._read if name]
        if not self._read:
            hint = "describe one, as in `section S: rectangle, b = b, h = h`, or with `segment (0, 0) to (b, 0)` lines"
            raise InputError.at(phrase.span, f"`{phrase.text}` needs a section, and this problem has none", hint)
        if label and label.value not in names:
            hint = f"the problem has {quoted(names, 'and')}" if names else f"put `section {label.text}` above its lines"
            message = f"there is no section `{label.text}`"
            raise InputError.at(label.span, message, *did_you_mean(label.value, names), hint)
        if not label and len(names) > 1:
            hint = f"say which: {quoted(map(model.format, names))}"
            raise InputError.at(phrase.span, "this problem has several sections", hint)
        section = self._read[label.value] if label else next(iter(self._read.values()))
        if section is None:
            raise AlreadyReported
        return section

    def _new_name(self, first: Syntax, is_alone: bool) -> str | None:
        name = first[0].value if first.kind == "section" and first[0] else None
        is_repeated = name in self._read
        self._read[name] = None
        if name is None and not is_alone:
            hint = "write a line such as `section S` above the `segment` lines of each"
            raise InputError.at(first.span, "this section has no name, and the problem has several", hint)
        if is_repeated:
            raise InputError.at(first[0].span, f"there is already a section `{name}`", "give each its own name")
        return name


def plane_point(point: Syntax) -> tuple[Syntax, Syntax]:
    if point[2]:
        hints = "write `(x, y)`, with y up", DECIMAL_HINT
        raise InputError.at(point.span, "a point of a section has two coordinates", *hints)
    return point[0], point[1]


def _grouped(lines: list[Syntax]) -> list[list[Syntax]]:
    groups: list[list[Syntax]] = []
    for line in lines:
        if line.kind == "section" or not groups:
            groups.append([])
        groups[-1].append(line)
    return groups


def _section(scope: Scope, name: str | None, lines: list[Syntax]) -> Section:
    first = lines[0]
    if first.kind == "section" and first[1]:
        for line in lines[1:2]:
            message = f"the section on line {first.span.line} is complete, so it cannot take a `{line.kind}`"
            scope.faults.error(
                line.span, message, "start a thin-walled section with a line of its own, such as `section Z`"
            )
        return _solid(scope, name, first)
    if not any(line.kind == "segment" for line in lines):
        hints = "add lines such as `segment (0, 0) to (b, 0)`", "or name a shape: `section S: rectangle, b = b, h = h`"
        raise InputError.at(first.span, "this section has no walls", *hints)
    segments: list[Segment] = []
    slits: list[Slit] = []
    for line in lines:
        with scope.faults.caught():
            if line.kind == "segment":
                segments += _segments(scope, line)
            elif line.kind == "slit":
                slits += [Slit(_point(scope, point), line.span) for point in line[0]]
    return ThinSection(name, tuple(segments), tuple(slits), first.span)


def _solid(scope: Scope, name: str | None, line: Syntax) -> SolidSection:
    shapes = [item for item in line[1] if item.kind != "pair"]
    if shapes[1:]:
        raise InputError.at(shapes[1].span, "a section has one shape", "keep one of them")
    shape = Shape(shapes[0].kind) if shapes else Shape.STATED
    powers = _SIZES[shape]
    owner = f"a {shape.value}" if shapes else "a section with no `rectangle`, `circle` or `tube`"
    items = keyed([item for item in line[1] if item.kind == "pair"], tuple(powers), owner)
    if shapes and (missing := [key for key in powers if key not in items]):
        model = ", ".join(f"{key} = {key}" for key in powers)
        message = f"{owner} needs {quoted(missing, 'and')}"
        raise InputError.at(shapes[0].span, message, f"write `{shape.value}, {model}`")
    sizes = {key: _size(scope, items[key], f"`{key}`", power) for key, power in powers.items() if key in items}
    if shape is Shape.TUBE:
        hint = "`d` is the outer diameter, and the wall must be thinner than half of it"
        scope.knowledge.require_positive(sizes["d"] - 2 * sizes["t"], items["t"].span, "the bore of a tube", hint)
    return SolidSection(name, shape, tuple(sizes.items()), line.span)


def _size(scope: Scope, phrase: Syntax, subject: str, power: int = 1) -> Expr:
    size = scope.constant(phrase, LENGTH**power, subject, Role.LENGTH if power == 1 else Role.STIFFNESS)
    scope.knowledge.require_positive(size, phrase.span, subject, "check its value")
    number = size.xreplace(scope.check.values)
    if number.is_number and number * limits.LENGTH**power < 1:
        raise InputError.at(phrase.span, f"{subject} is too small to be meant", "check its number and its unit")
    return size


def _point(scope: Scope, point: Syntax) -> Point2:
    x, y = (scope.constant(part, LENGTH, "a coordinate", Role.LENGTH) for part in plane_point(point))
    return x, y


def _segments(scope: Scope, line: Syntax) -> Iterator[Segment]:
    items = keyed(line[1], ("t", "centre", *_TURNS), "a segment")
    turns = [key for key in _TURNS if key in items]
    if len(turns) != ("centre" in items):
        hint = "write `centre (0, 0), clockwise` or `centre (0, 0), anticlockwise`"
        raise InputError.at(line[1].span, "an arc needs one centre, and the way that it turns", hint)
    thickness = _size(scope, items.get("t") or scope.implied("t", line.span), "a wall's thickness")
    centre = _point(scope, items["centre"][0]) if turns else None
    for start, end in pairwise([_point(scope, point) for point in line[0]]):
        yield Segment(start, end, thickness, centre, "clockwise" in items, line.span)
