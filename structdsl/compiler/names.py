"""Which names a problem has, and the guards against slips in typing them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from structdsl.compiler.faults import Faults
from structdsl.errors import InputError
from structdsl.syntax.grammar import is_keyword
from structdsl.syntax.tree import Syntax, Tree
from structdsl.syntax.units import UNITS
from structdsl.syntax.words import FUNCTIONS, GREEK, SOFT_KEYWORDS, did_you_mean, quoted

REQUESTS = ("find", "check", "draw", "plot", "figure", "part")
SEEKING_A_LOAD = ("critical", "equilibrium_path", "post_buckling")
LAW_VARIABLES = ("slenderness", "stress")
RESERVED = {"x": "the distance along a member", "pi": "the number π", "infinity": "the target of a limit"}
DEFAULTS = ("EI", "EA", "GJ")

_ALWAYS_SYMBOLS = {*GREEK.values(), *DEFAULTS, *RESERVED, *LAW_VARIABLES}
_UNITS_ALSO_SYMBOLS = ("m", "N", "psi")
_OTHER_UNITS = {
    "km",
    "um",
    "kg",
    "t",
    "lb",
    "lbs",
    "kips",
    "klf",
    "plf",
    "psf",
    "ksf",
    "gn",
    "degf",
    "knm",
    "nm",
    "nmm",
    *("м", "см", "мм", "кн", "кнм", "кпа", "мпа", "гпа"),
}
_LETTERED_UNITS = {"M": "`m`", "t": "a force in `kN`", "K": "`degC`", "C": "`degC`", "n": "`N`"}
_OTHER_FUNCTIONS = {
    "ln": "`log(…)`",
    "cot": "`1/tan(…)`",
    "csc": "`1/sin(…)`",
    "cosec": "`1/sin(…)`",
    **{f"arc{name}": f"`a{name}(…)`" for name in ("sin", "cos", "tan")},
    **dict.fromkeys(("min", "max", "sqr"), f"one of {quoted(FUNCTIONS)}"),
}
_QUANTITIES = ("reactions", "redundancy", "shear", "moments", "properties", "constant", "series", *SOFT_KEYWORDS)


class Names:
    """`own` are the symbols of the problem itself: declared, or used outside its questions.

    `unsure` are the words of lines that could not be read, and `unheld` the nodes whose supports are at fault: errors
    about these would only follow from the first. `implied` are the symbols that items left out may stand for, and
    `kept` those that stay symbols even when the given values are put in.
    """

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self.nodes = {label.value for line in tree.of("node", "beam", "column") for label in _labels(line)}
        self.answers = {name.value for line in tree.of("find") for name in line[0]}
        self.declared = {name.value for line in tree.of("symbol") for name in line[0]}
        self.declared |= {pair[0].value for line in tree.of("let", "given") for pair in line[0]}
        self.declared |= {freedom[0].value for line in tree.of("coordinate") for freedom in line[0]}
        self.declared |= {line[0].value for line in tree.of("vary")}
        self.implied = _implied(tree)
        self.kept = {line[1][0].value for line in tree.of("find") if line[1].kind in SEEKING_A_LOAD}
        if tree.of("coordinate"):
            self.kept |= {item.value for line in tree.of("imperfection") for item in line[0]}
        data = [line for line in tree.statements if line.kind not in REQUESTS]
        self.own = self.declared | {use.value for line in data for use in self.uses(line)}
        self.used = {use.value for line in tree.statements for use in self.uses(line)}
        self._factors = self.own | self.used | self.answers | self.implied | {*DEFAULTS, "x", "pi"}
        self.unsure = {word for broken in tree.broken for word in broken.words}
        self.unheld = {word for b in tree.broken if b.keyword in ("support", "spring") for word in b.words}

    @property
    def taken(self) -> set[str]:
        return self.own | self.used | self.answers | set(RESERVED)

    def uses(self, phrase: Syntax) -> Iterator[Syntax]:
        """The symbols in it. A node's name alone, as a position, is none."""
        if phrase.kind == "symbol_use":
            yield phrase
        elif not (phrase.kind == "position" and phrase[0].value in self.nodes):
            for part in phrase:
                yield from self.uses(part)

    def guard(self, faults: Faults) -> set[str]:
        """Reports each doubtful name where it is first used, and returns them."""
        doubtful: set[str] = set()
        for line in self._tree.statements:
            for phrase in line.all("beside", "number", "measure"):
                with faults.caught():
                    if phrase.kind == "beside":
                        self._guard_pair(phrase, doubtful)
                    else:
                        self._guard_number(phrase, line.kind in ("find", "plot", "figure"))
            slips = [(use, error) for use in self.uses(line) if (error := self._slip(use))]
            # In `sheer centre` only the first word is wrong.
            is_misspelt = not all(is_keyword(use.value) for use, _ in slips)
            for use, error in slips:
                if use.value not in doubtful and not (is_misspelt and is_keyword(use.value)):
                    faults.errors += error.diagnostics
                doubtful.add(use.value)
        return doubtful

    def warn_of_lettered_units(self, faults: Faults) -> None:
        """`given L = 4 M` is four times a symbol, which is hardly meant if nothing else has that symbol."""
        others = (line for line in self._tree.statements if line.kind != "given")
        known = self.declared | self.implied | {use.value for line in others for use in self.uses(line)}
        for use in (use for line in self._tree.of("given") for use in self.uses(line)):
            if use.value in _LETTERED_UNITS and use.value not in known:
                hints = f"for the unit, write {_LETTERED_UNITS[use.value]}", f"for the symbol, add `symbol {use.value}`"
                faults.warn(use.span, f"`{use.text}` is taken as a symbol, not as a unit", *hints)

    def _is_vouched_for(self, name: str) -> bool:
        return name in self.declared or name in self.answers or name in self.unsure

    def _slip(self, use: Syntax) -> InputError | None:
        name = use.value
        declare = f"if it is one symbol, declare it: `symbol {use.text}`"
        if name.endswith("'"):
            return InputError.at(use.span, "only a node's name can end in a prime", "use a subscript, as in `L_1`")
        stem = re.split(r"[_\d]", name)[0]
        if self._is_vouched_for(name) or stem in _ALWAYS_SYMBOLS:
            return None
        if factors := _spelling(name, self._factors):
            message = f"`{use.text}` would be a new symbol, not the product of {quoted(factors, 'and')}"
            return InputError.at(use.span, message, f"for the product, write `{'*'.join(factors)}`", declare)
        if name in UNITS and name not in _UNITS_ALSO_SYMBOLS:
            message = f"`{name}` is a unit, and a unit must follow a number"
            return InputError.at(
                use.span, message, f"write `(…) * 1 {name}`, or give the value a name with `given`", declare
            )
        if len(re.split(r"[_\d₀-₉]", use.text)[0]) >= 4:
            known = [*self.declared, *self.answers, *_ALWAYS_SYMBOLS, *FUNCTIONS, *_QUANTITIES]
            return InputError.at(use.span, f"the word `{use.text}` is not known", *did_you_mean(name, known), declare)
        return None

    def _guard_pair(self, phrase: Syntax, doubtful: set[str]) -> None:
        """An unknown function or unit would pass for a symbol beside a bracket or a number."""
        left, right = phrase
        while left.kind in ("beside", "multiply", "negate"):
            left = left[-1]
        right = right[0] if right.kind == "raise_to" else right
        if left.value in _OTHER_FUNCTIONS and right.kind == "group" and not self._is_vouched_for(left.value):
            doubtful.add(left.value)
            raise InputError.at(
                left.span, f"`{left.value}` is not a known function", f"use {_OTHER_FUNCTIONS[left.value]}"
            )
        name = right.value
        if left.kind in ("number", "measure") and right.kind == "symbol_use" and not self._is_vouched_for(name):
            looks_like_unit = name.lower() in _OTHER_UNITS | {unit.lower() for unit in UNITS}
            if (
                (len(name) > 1 or not name.isascii())
                and looks_like_unit
                and not _spelling(name, self.own | self.implied)
            ):
                doubtful.add(name)
                same = [unit for unit in (*UNITS, "kNm", "Nm", "Nmm") if unit.lower() == name.lower()]
                hint = f"did you mean `{same[0]}`?" if same else f"the units are {quoted(UNITS, 'and')}"
                raise InputError.at(
                    right.span, f"`{name}` is not a known unit", hint, f"for a symbol, add `symbol {name}`"
                )

    def _guard_number(self, number: Syntax, may_use_answers: bool) -> None:
        if number.text.isdecimal():
            return
        symbols = self.own | self.used | (self.answers if may_use_answers else set())
        if power := re.match(r"([\d.]+)(([eE])([+-]?)(\d+))", number.text):
            digits, whole, letter, sign, exponent = power.groups()
            if (name := letter if sign else whole) in symbols:
                product = f"{digits}*{letter} {sign} {exponent}" if sign else f"{digits}*{whole}"
                other = f"{digits}{letter.swapcase()}{sign}{exponent}"
                message = f"`{power[0]}` has two readings, because `{name}` is a symbol of this problem"
                hints = f"for the number, write `{other}` or a plain decimal", f"for the symbol, write `{product}`"
                raise InputError.at(number.span, message, *hints)
        for name in re.findall(r"[A-Za-z]+\d?", number.text[len(number.value) :]) if number.unit else ():
            factors = _spelling(name, symbols) if number.text == number.value + name else None
            if factors:
                message = f"`{number.text}` has two readings: `{name}` is a unit, and also spells a product of symbols"
                product = "*".join((number.value, *factors))
                hints = f"for the product, write `{product}`", f"for the unit, write `{number.value} {name}`"
                raise InputError.at(number.span, message, *hints)
            if name in symbols and (name in self.declared or name in _UNITS_ALSO_SYMBOLS or name not in UNITS):
                message = (
                    f"`{number.text}` has two readings, because `{name}` is both a unit and a symbol of this problem"
                )
                hints = f"to multiply by the symbol, write `{number.value}*{name}`", "for the unit, rename the symbol"
                stray = [f"`{name}` is a symbol wherever it does not come straight after a number"] * (
                    name not in self.declared
                )
                raise InputError.at(number.span, message, *hints, *stray)


def has_sectioned_members(tree: Tree) -> bool:
    return any(item.kind == "section" for line in tree.of("member", "bar", "beam", "column") for item in line[1])


def _implied(tree: Tree) -> set[str]:
    is_plane = not tree.of("grillage") and not any(p[2] for line in tree.of("node") for p in line.all("point"))
    implied = {"EA"} if tree.of("bar") else set()
    if tree.of("member", "beam", "column"):
        implied |= {"EI"} if is_plane else {"EI", "GJ"}
    if has_sectioned_members(tree):
        implied |= {"E"} if is_plane else {"E", "G"}
    if any(all(pair[0].value != "t" for pair in line.all("pair")) for line in tree.of("segment")):
        implied.add("t")
    return implied


def _labels(line: Syntax) -> list[Syntax]:
    return [located[0] for located in line[0]] if line.kind == "node" else list(line[0])


def _spelling(name: str, pieces: Collection[str]) -> list[str] | None:
    """The fewest of `pieces` that spell `name`, itself apart."""
    ways: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        found = [[*way, name[start:end]] for start, way in ways.items() if name[start:end] in pieces]
        if found := [way for way in found if way != [name]]:
            ways[end] = min(found, key=len)
    return ways.get(len(name))
