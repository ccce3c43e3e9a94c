"""Words as pdflatex must be given them: nothing in them is a command, and every character has a glyph."""

from __future__ import annotations

import re
import unicodedata

from structdsl.render.maths.vocabulary import CHARACTERS

_ASCII = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # each would be an argument of a \\ or an \item before it
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
}
_TEXT = {"\xa0": "~", "\xad": r"\-", "\u2009": r"\,", "\u202f": r"\,", "‐": "-", "‑": r"\mbox{-}", "℃": "°C"}
_NATIVE = re.compile("(?![ĦħĸĿŀŉŦŧſ])[\xa1-\u017fȘșȚț–—‘’‚“”„†‡•…‰‹›€™№]")

LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
COMMANDS = {
    **{character: f"\\{name}" for name, character in reversed(CHARACTERS.items()) if not character.isascii()},
    **{letter: rf"\mathrm{{{latin}}}" for letter, latin in LIKE_LATIN.items()},
    **dict(
        zip("−·µ∆⊥∙ϒ∅", ("-", r"\cdot", r"\mu", r"\Delta", r"\perp", r"\cdot", r"\Upsilon", r"\emptyset"), strict=True)
    ),
    **{"ο": "o", "°": r"{}^{\circ}", "′": "{}'", "″": "{}''", "√": r"\surd", "≔": ":=", "⌀": r"\varnothing"},
    **{"⇒": r"\Rightarrow", "ℝ": r"\mathbb{R}", "£": r"\mbox{\pounds}"},
    **{script: f"{{}}^{{{plain}}}" for script, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵀᴸ", "0123456789+-nTL", strict=True)},
    **{script: f"{{}}_{{{plain}}}" for script, plain in zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₙₓ", "0123456789+-ijnx", strict=True)},
}
"""The mathematics for each character that is not ASCII."""

CYRILLIC = {
    **{letter: slot for slot, letter in enumerate("ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя")},
    **{letter: slot for slot, letter in enumerate("АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ", 65)},
    **{letter: slot for slot, letter in enumerate("абцдефгхијклмнопчрстувщшыз", 97)},
    **{"Ь": 94, "Ъ": 95, "ь": 126, "ъ": 127},
}
"""Where each letter is in the AMS Cyrillic fonts, which every TeX has."""

_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0331"
_TEXT_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvdcb", strict=True))
_GREEK_ACCENTS = {"\u0301": "acute", "\u0308": "ddot", "\u0304": "bar", "\u0302": "hat", "\u0307": "dot"}
_UKRAINIAN = {"ї": r"\"{\i}", "Ї": r"\"{I}"}
_LONG_WORD = 24


class Unprintable(Exception):
    def __init__(self, character: str) -> None:
        super().__init__(character)
        self.character = character


def escaped(words: str) -> str:
    """Raises `Unprintable` at a character that the standard fonts lack."""
    return "".join(map(_word, re.split(r"([ \t\n]+)", unicodedata.normalize("NFC", words))))


def _word(word: str) -> str:
    """A very long one, such as a web address, may break anywhere."""
    letters = re.findall(".[\u0300-\u036f]*", word, re.DOTALL)
    spelt = (r"\hspace{0pt}" if len(letters) > _LONG_WORD and word.strip() else "").join(map(_letter, letters))
    return re.sub(r"([-,])(?=\1)", r"\1{}", spelt)


def _letter(letter: str) -> str:
    if letter in (table := _ASCII | _TEXT | _UKRAINIAN):
        return table[letter]
    if len(letter) == 1 and (" " <= letter <= "~" or _NATIVE.match(letter) or letter in CYRILLIC):
        return letter
    if letter.isspace() or unicodedata.category(letter[0]) in ("Cc", "Cf"):
        return " " * letter.isspace()
    base, *marks = list(letter if letter in COMMANDS else unicodedata.normalize("NFD", letter))
    if base in COMMANDS and all(mark in _GREEK_ACCENTS for mark in marks):
        return rf"\ensuremath{{{_accented(COMMANDS[base], [_GREEK_ACCENTS[mark] for mark in marks])}}}"
    if base.isalpha() and (base.isascii() or base in CYRILLIC) and marks and set(marks) <= _TEXT_ACCENTS.keys():
        return _accented(base, [_TEXT_ACCENTS[mark] for mark in reversed(marks)])
    raise Unprintable(letter)


def _accented(base: str, accents: list[str]) -> str:
    for accent in accents:
        base = f"\\{accent}{{{base}}}"
    return base
