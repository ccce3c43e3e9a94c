"""One section in one report: the names of its points, walls and properties."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from weakref import WeakKeyDictionary, proxy

from sympy import Expr, Integral, S, Symbol

from structdsl.algebra.field import Exact
from structdsl.algebra.tidy import length
from structdsl.algebra.written import Factors, Named, Notation
from structdsl.figures.sections.sketch import Names, Sketch
from structdsl.model.geometry import X
from structdsl.model.rewriting import expressions_in
from structdsl.model.section import Section
from structdsl.model.units import LENGTH, Units
from structdsl.sections.curves import Curve
from structdsl.sections.network import Wall
from structdsl.sections.plane import Pair
from structdsl.sections.properties import properties_of
from structdsl.sections.quantities import KEYS, values_of
from structdsl.sections.routes import Cell
from structdsl.sections.symmetry import Symmetry, symmetry_of
from structdsl.sections.thin import Thin
from structdsl.working.writer import Words, Writer

SECOND = ("I_xx", "I_yy", "I_xy")
_OTHER_NAMES = {"A": "A_s", "J": "J_t", "Gamma": "C_w", "phi": "theta_p", "I_1": "I_max", "I_2": "I_min"}
_SHEETS: WeakKeyDictionary[Writer, dict[Section, Sheet]] = WeakKeyDictionary()


def sheet_of(writer: Writer, section: Section) -> Sheet:
    sheets = _SHEETS.setdefault(writer, {})
    if section not in sheets:
        sheets[section] = Sheet(proxy(writer), section)
    return sheets[section]


def sections_in(writer: Writer) -> list[Section]:
    """Those that the members use, and those that are asked about."""
    problem = writer.problem
    used = [member.make.section for member in problem.structure.members] if problem.structure else []
    asked = [getattr(find.query, "section", None) for find in problem.finds]
    return [section for section in dict.fromkeys((*used, *asked)) if section is not None]


class Sheet:
    def __init__(self, writer: Writer, section: Section) -> None:
        self.writer, self.section = writer, section
        self.properties = properties_of(section, writer.signs)
        self.tidy = self.properties.plane.abridge
        self.is_thin = isinstance(self.properties.body, Thin)
        self.tag = section.name if len(sections_in(writer)) > 1 else None
        self.of = f" of section {self.tag}" if self.tag else ""
        self._done: set[Hashable] = set()

    @property
    def thin(self) -> Thin:
        assert isinstance(self.properties.body, Thin)
        return self.properties.body

    @cached_property
    def symmetry(self) -> Symmetry:
        return symmetry_of(self.thin)

    @cached_property
    def sketch(self) -> Sketch:
        if not self.is_thin:
            return Sketch(self.properties, Names({}, {}, {}), self.length)
        letters = {wall: letter for wall in self.thin.route.walls if (letter := self._letter(wall))}
        cells = {cell: self.cell(cell) for cell in self.thin.cells if len(self.thin.cells) > 1}
        return Sketch(self.properties, Names(self.numbers, letters, cells), self.length)

    @cached_property
    def numbers(self) -> dict[int, int]:
        """The points are numbered in the order in which the walls are followed."""
        points = dict.fromkeys(point for wall in self.thin.route.walls for point in (wall.first, wall.last))
        return {point: number for number, point in enumerate(points, 1)}

    @cached_property
    def units(self) -> Units | None:
        """Those of the problem, if the section or a question about it has numbers that need them."""
        queries = (find.query for find in self.writer.problem.finds)
        parts = (self.section, *(query for query in queries if getattr(query, "section", None) == self.section))
        has_numbers = any(size.is_number and size != 0 for size in expressions_in(parts))
        return self.writer.problem.units if has_numbers else None

    def is_new(self, thing: Hashable) -> bool:
        new = not self.has(thing)
        self._done.add(thing)
        return new

    def has(self, thing: Hashable) -> bool:
        return thing in self._done

    def step(self, title: str, ending: Words = ()) -> None:
        self.writer.step("{}{}{}", title, self.of, ending)

    def meaning(self, key: Hashable) -> Hashable:
        return "section", self.section, key

    def choices(self, key: str) -> tuple[str, ...]:
        """With several sections, each name carries its section's."""
        names = (key, _OTHER_NAMES[key]) if key in _OTHER_NAMES else (key,)
        return tuple(f"{name}_{self.tag}" for name in names) if self.tag else names

    def name(self, key: str) -> Expr:
        """A property by its usual name: `A`, `x_c`, `I_xx`, `I_1`, `phi`, `J`, `x_s`, `Gamma`."""
        kind = next(kind for kind, keys in KEYS.items() if key in keys)
        return self.named(key, values_of(self.properties, kind)[KEYS[kind].index(key)])

    def named(self, key: str, value: Expr) -> Expr:
        return Named(value, self.writer.names.of(self.meaning(key), *self.choices(key)))

    def local(self, name: str, value: Expr) -> Expr:
        """A name that is used within one step, and so may serve again for another section or load."""
        return Named(value, self.writer.names.of(("section working", name), name))

    def symbol(self, *choices: str) -> Symbol:
        return Symbol(self.writer.names.of(("section symbol", choices), *choices), positive=True)

    def length(self, value: Expr) -> Expr:
        return self.writer.measured(value, LENGTH)

    def coordinates(self, point: Pair) -> Expr:
        return Notation(r"(@,\ @)", *map(self.tidy, (point.x, point.y)))

    def point(self, index: int) -> str:
        return str(self.numbers[index])

    def wall(self, wall: Wall) -> str:
        """1–2, with a letter where another wall has the same ends."""
        return f"{self.point(wall.first)}–{self.point(wall.last)}{self._letter(wall)}"

    def subscript(self, wall: Wall) -> str:
        return f"{self.point(wall.first)}{',' * (len(self.numbers) > 9)}{self.point(wall.last)}{self._letter(wall)}"

    def cell(self, cell: Cell) -> str:
        return _roman(self.thin.cells.index(cell) + 1)

    def variable(self, curve: Curve) -> Symbol:
        return self.symbol("theta", "beta", "xi") if curve.centre else self.symbol("s", "u", "eta")

    def function(self, value: Exact, curve: Curve) -> Expr:
        """In the shorter of its two forms, and in the wall's own variable."""
        return min(self.tidy(value), self.tidy.in_powers(value), key=length).xreplace({X: self.variable(curve)})

    def integral(self, curve: Curve, *factors: Expr, running: bool = False) -> Expr:
        """Of a product along the wall, with ds = r dθ on an arc."""
        variable = self.variable(curve)
        parts = [part for part in (*factors, self.tidy(curve.radius)) if part != 1] or [S.One]
        integrand = Factors(*parts) if len(parts) > 1 else parts[0]
        return Integral(integrand, (variable, 0, variable if running else self.tidy(curve.extent)))

    def _letter(self, wall: Wall) -> str:
        """A segment as written has the letter of its wall, if it is only one."""
        twins = [other for other in self.thin.route.walls if {other.first, other.last} == {wall.first, wall.last}]
        own = [index for index, twin in enumerate(twins) if twin is wall] or [
            index for index, twin in enumerate(twins) if twin.segment == wall.segment
        ]
        return chr(ord("a") + own[0]) if len(twins) > 1 and own else ""


def _roman(number: int) -> str:
    units = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    return "X" * (number // 10) + units[number % 10]
