"""Writes to a terminal that may not have Greek letters or superscripts."""

from __future__ import annotations

import re
import unicodedata
from typing import TextIO

_SPELT = {"−": "-", "×": "*", "·": "*", "√": "sqrt ", "≤": "<=", "≥": ">=", "≠": "!=", "→": "->", "∞": "infinity"}
_SPELT |= {"°": "deg", "…": "...", "∫": "integral", "–": "-", "—": "-", "‘": "'", "’": "'", "“": '"', "”": '"'}
_SCRIPTS = {"^": "[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", "_": "[₀-₉]+"}


def say(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = in_ascii(text).encode(encoding, errors="replace").decode(encoding)
    stream.write(text)
    stream.flush()


def in_ascii(text: str) -> str:
    """5wL⁴/(384EI) becomes 5wL^4/(384EI). Letters with no other spelling are left as they are."""
    for mark, run in _SCRIPTS.items():
        text = re.sub(rf"({run})(?=[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉])", r"\1 ", text)
        text = re.sub(run, rf"{mark}\g<0>", text)
    text = re.sub(r"(?<=[^\W\d_])(?=[Α-ω])|(?<=[Α-ω])(?=[A-Za-z])", " ", text)
    text = re.sub(r"√([\w.]+)", r"√(\1)", text).replace("√(", "sqrt(")
    return "".join(map(_character, text))


def _character(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].lower().replace("lamda", "lambda")
        return letter.capitalize() if character.isupper() else letter
    if name.startswith(("SUPERSCRIPT", "SUBSCRIPT")):
        character = unicodedata.normalize("NFKC", character)
    return _SPELT.get(character, character)
