"""A formula with its order, signs and brackets decided, in no notation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True)
class Box:
    @property
    def parts(self) -> tuple[Box, ...]:
        return ()


@dataclass(frozen=True)
class Number(Box):
    """`digits` × 10^`exponent`, never negative."""

    digits: str
    exponent: int = 0


@dataclass(frozen=True)
class Name(Box):
    name: str


@dataclass(frozen=True)
class Form(Box):
    """Fixed notation, with `slots` in the places of its `@`s. Without `plain`, the LaTeX is read out as text."""

    latex: str
    plain: str | None = None
    slots: tuple[Box, ...] = ()

    @property
    def parts(self) -> tuple[Box, ...]:
        return self.slots


@dataclass(frozen=True)
class Sum(Box):
    """Terms, each with whether it is subtracted. A negative quantity is a sum of one."""

    terms: tuple[tuple[bool, Box], ...]

    @property
    def parts(self) -> tuple[Box, ...]:
        return tuple(term for _, term in self.terms)


class Join(Enum):
    TOUCH = "touch"
    DOT = "dot"
    CROSS = "cross"


@dataclass(frozen=True)
class Product(Box):
    """There is a join between each factor and the next."""

    factors: tuple[Box, ...]
    joins: tuple[Join, ...]

    @property
    def parts(self) -> tuple[Box, ...]:
        return self.factors


@dataclass(frozen=True)
class Fraction(Box):
    numerator: Box
    denominator: Box

    @property
    def parts(self) -> tuple[Box, ...]:
        return self.numerator, self.denominator


@dataclass(frozen=True)
class Wrapper(Box):
    body: Box

    @property
    def parts(self) -> tuple[Box, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Power(Wrapper):
    exponent: Box


@dataclass(frozen=True)
class Radical(Wrapper):
    pass


@dataclass(frozen=True)
class Brackets(Wrapper):
    pass


@dataclass(frozen=True)
class Bars(Wrapper):
    pass


@dataclass(frozen=True)
class Call(Wrapper):
    """sin² θ. The body has its own brackets, if it needs any."""

    function: str
    exponent: Box | None = None


@dataclass(frozen=True)
class Quantity(Wrapper):
    unit: str


@dataclass(frozen=True)
class Operator(Wrapper):
    """An integral, a limit or a derivative: it acts on all that follows its head."""

    head: Box
    tail: Box | None = None


@dataclass(frozen=True)
class Grid(Box):
    """A matrix or, if `cases`, values beside their conditions."""

    rows: tuple[tuple[Box, ...], ...]
    cases: bool = False

    @property
    def parts(self) -> tuple[Box, ...]:
        return tuple(cell for row in self.rows for cell in row)


ZERO, ONE = Number("0"), Number("1")
PI = Form(r"\pi", "π")


def walk(box: Box) -> Iterator[Box]:
    yield box
    for part in box.parts:
        yield from walk(part)


def is_tall(box: Box) -> bool:
    return any(isinstance(part, Fraction | Operator | Grid) for part in walk(box))


def is_numeric(box: Box) -> bool:
    return not any(isinstance(part, Name | Form | Operator | Grid) and part != PI for part in walk(box))


def is_negative(box: Box) -> bool:
    """Whether it starts with a minus sign."""
    return is_negative(box.body) if isinstance(box, Quantity) else isinstance(box, Sum) and box.terms[0][0]


def has_terms(box: Box) -> bool:
    return isinstance(box, Sum) and len(box.terms) > 1


def unsigned(box: Box) -> tuple[bool, Box]:
    """Takes the minus sign off a single term."""
    if isinstance(box, Quantity):
        negative, size = unsigned(box.body)
        return negative, Quantity(size, box.unit)
    return box.terms[0] if isinstance(box, Sum) and len(box.terms) == 1 else (False, box)


def signed(negative: bool, box: Box) -> Box:
    if not negative:
        return box
    return Sum(((True, Brackets(box) if isinstance(box, Sum) or is_negative(box) else box),))


def added(boxes: Iterable[Box]) -> Box:
    terms = [term for box in boxes for term in (box.terms if isinstance(box, Sum) else [unsigned(box)])]
    if len(terms) > 1:
        return Sum(tuple(terms))
    return signed(*terms[0]) if terms else ZERO


def listed(boxes: Iterable[Box], latex: str = ", ", plain: str = ", ") -> Box:
    slots = tuple(boxes)
    return slots[0] if len(slots) == 1 else Form(latex.join("@" * len(slots)), plain.join("@" * len(slots)), slots)


def filled(template: str, texts: Iterable[str]) -> str:
    first, *rest = template.split("@")
    return first + "".join(text + after for text, after in zip(texts, rest, strict=True))
