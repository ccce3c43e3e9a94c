"""How a symbol's name is spelt: Greek letters, subscripts and primes."""

from __future__ import annotations

import re
from dataclasses import dataclass

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
UNIT_PART = re.compile(r"(?P<name>[A-Za-z]+|%)|(?:\^|\*\*)(?P<power>-?[\d.]+|\([-\d./]+\))|^1(?=/)|[ *]+")
"""In a unit as the language spells it: a name, a power, or a gap (which the 1 of 1/m becomes)."""

_COMMANDS = {letter: f"\\{name}" for name, letter in GREEK.items()} | {"ε": r"\varepsilon"}
_STIFFNESSES = frozenset({"EI", "EA", "GJ"})
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Spelling:
    """A Greek stem or subscript is held as its letter."""

    stem: str
    subscripts: tuple[str, ...] = ()
    primes: str = ""


def spelling(name: str) -> Spelling:
    stem, *subscripts = name.split("_")
    if not stem or not all(subscripts):
        return Spelling(name)
    bare = stem.rstrip("'") or stem
    primes = stem[len(bare) :]
    if not subscripts and (numbered := re.fullmatch(r"([^\W\d]+)([0-9]+)", bare)):
        bare, subscripts = numbered[1], [numbered[2]]
    return Spelling(GREEK.get(bare, bare), tuple(GREEK.get(part, part) for part in subscripts), primes)


def is_one_letter(name: str) -> bool:
    return len(spelling(name).stem) == 1


def is_word(name: str) -> bool:
    """Whether it needs space beside it, so as not to run into its neighbours."""
    return not is_one_letter(name) and spelling(name).stem not in _STIFFNESSES


def latex_name(name: str) -> str:
    parts = spelling(name)
    stem = _letters(parts.stem, r"\mathit" if is_word(name) else None) + parts.primes
    subscripts = [_letters(part, r"\mathrm" if _is_abbreviation(part) else None) for part in parts.subscripts]
    return f"{stem}_{{{','.join(subscripts)}}}" if subscripts else stem


def plain_name(name: str) -> str:
    parts = spelling(name)
    subscript = "_".join(parts.subscripts)
    lowered = subscript.translate(_LOWERED) if subscript.isdigit() else f"_{subscript}" if subscript else ""
    return parts.stem + parts.primes + lowered


def _is_abbreviation(subscript: str) -> bool:
    """`max` and `cr` are words; `AB`, `Ax` and `xy` are nodes and axes."""
    return bool(re.search(r"[a-z]{2}", subscript)) and not re.fullmatch(r"[A-Z0-9']*[ijxyz]+", subscript)


def _letters(text: str, font: str | None) -> str:
    spelt = []
    for run in re.findall(r"[A-Za-z0-9]+|.", text, re.DOTALL):
        if run.isascii() and run.isalnum():
            spelt.append(f"{font}{{{run}}}" if font else run)
        else:
            spelt.append(_character(run))
    return " ".join(spelt).replace(" '", "'")


def _character(character: str) -> str:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if character in "',":
        return character
    if character == "_":
        return r"\_"
    return f"\\text{{{character if character.isalnum() or character == '-' else '?'}}}"
