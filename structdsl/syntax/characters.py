"""What other keyboards, word processors and PDFs put in place of plain characters."""

from __future__ import annotations

import re
import unicodedata

from structdsl.syntax.words import GREEK

# Soft hyphens, joiners and marks of writing direction show nothing, so they mean nothing.
_UNSEEN = "\u00ad\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2061\u2066\u2067\u2068\u2069"
_LIGATURES = {ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄ"}
_AS_SEEN = str.maketrans(dict.fromkeys(_UNSEEN, "") | dict.fromkeys("\r\x85\u2028\u2029", "\n") | _LIGATURES)

_LOOKALIKES = {
    " ": "\t\v\f\u00a0\u205f\u2062\u202f\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x200E))),
    "-": "−–—‐‑‒",
    "*": "×·⋅∙•∗✕",
    "/": "÷∕⁄",
    "'": "’′´",
    "°": "º˚",
    "Δ": "∆",
    "≤": "⩽≦",
    "≥": "⩾≧",
}
# Full-width forms, and the italic and bold letters of equation editors.
_STYLED = map(chr, (*range(0xFF01, 0xFF5F), 0x210E, *range(0x1D400, 0x1D800)))
_PLAIN = str.maketrans(
    {styled: unicodedata.normalize("NFKC", styled) for styled in _STYLED}
    | {odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds}
)

_TWINS = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ" + "АВЕКМНОРСТХаеорсух", "ABEZHIKMNOPTYX" + "ABEKMHOPCTXaeopcyx")
_LATIN = str.maketrans(GREEK | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)) | {"∞": "infinity"})


def as_seen(text: str) -> str:
    """With one kind of line end, one spelling of each accented letter, and nothing that cannot be seen."""
    text = text.encode(errors="replace").decode()  # a lone surrogate could never be printed
    return unicodedata.normalize("NFC", text.removeprefix("\ufeff").replace("\r\n", "\n").translate(_AS_SEEN))


def plain_characters(text: str) -> str:
    """Each pasted character becomes one plain one, so that columns stay right."""
    return text.translate(_PLAIN)


def plain_name(word: str) -> str:
    """`θ₁` is `theta_1`. A name that looks just like a Latin one is that one, whichever keyboard typed it."""
    if word.isascii():
        return word
    word = re.sub(r"(?<![_₀-₉])(?=[₀-₉])", "_", plain_characters(word))
    twin = word.translate(_TWINS).translate(_LATIN)
    return twin if twin.isascii() else word.translate(_LATIN)
