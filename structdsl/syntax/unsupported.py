"""Recognises the parts of the language that this version does not solve, so as to say so plainly."""

from __future__ import annotations

from collections.abc import Sequence

from structdsl.errors import Diagnostic
from structdsl.syntax.tokens import Token, joined, text_of
from structdsl.syntax.words import as_keyword

_SECTIONS = "cross-sections"
_BUCKLING = "buckling"
_ENERGY = "energy models"
_PAPERS = "exam papers with parts or variants"

_STATEMENTS = {
    **dict.fromkeys(("section", "segment", "slit"), _SECTIONS),
    **dict.fromkeys(("coordinate", "energy"), _ENERGY),
    **dict.fromkeys(("paper", "part", "vary"), _PAPERS),
    "plate": "plates",
    "foundation": "elastic foundations",
    "imperfection": "imperfect members",
}

_SECTION_QUANTITIES = (
    *("section properties", "area of", "centroid", "second moments", "principal moments", "principal angle"),
    *("torsion constant", "shear centre", "warping constant", "shear flow", "stress at", "stress of"),
)
_BUCKLING_QUANTITIES = ("critical", "effective length", "capacity by", "flexural load", "torsional load")

# Phrases within a statement, by its keyword.
_PHRASES = {
    "find": {
        **dict.fromkeys(_SECTION_QUANTITIES, _SECTIONS),
        **dict.fromkeys((*_BUCKLING_QUANTITIES, "by stability functions"), _BUCKLING),
        **dict.fromkeys(("equilibrium path", "post buckling"), _ENERGY),
        "by second order": "beam-columns by second-order theory",
    },
    "draw": {"mode": _BUCKLING, "paths": _ENERGY, "shear flow": _SECTIONS, "mohr circle": _SECTIONS},
    "support": {"warping": _BUCKLING},
    **{keyword: {"section": _SECTIONS} for keyword in ("member", "bar", "beam", "column")},
}
_WHOLE_QUANTITIES = {"area": _SECTIONS, "centroid": _SECTIONS, "capacity": _BUCKLING}


def unsupported(tokens: Sequence[Token]) -> Diagnostic | None:
    """For a statement that the grammar refuses, or a `find` that it takes for a product of long words."""
    words = [as_keyword(token.value) if token.kind == "word" else "" for token in tokens]
    if words[0] in _STATEMENTS:
        return _refusal(tokens[:1], _STATEMENTS[words[0]])
    for phrase, subject in _PHRASES.get(words[0], {}).items():
        wanted = phrase.split()
        for start in range(1, len(words)):
            end = start + len(wanted)
            if words[start:end] == wanted and not (end < len(tokens) and tokens[end].is_sign(*"=+-*/^")):
                return _refusal(tokens[start:end], subject)
    if words[0] == "find" and words[-1] in _WHOLE_QUANTITIES and (len(tokens) == 2 or tokens[-2].is_sign("=")):
        return _refusal(tokens[-1:], _WHOLE_QUANTITIES[words[-1]])
    return None


def _refusal(tokens: Sequence[Token], subject: str) -> Diagnostic:
    message = f"this version does not solve {subject}, so it cannot use `{text_of(tokens)}`"
    hint = "it solves the linear statics of beams, frames, trusses, arches and grillages"
    return Diagnostic(joined(tokens[0].span, tokens[-1].span), message, (hint,))
