"""Says why a statement could not be read. A repair is offered only if the parser gets further with it."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from structdsl.errors import Diagnostic, Span
from structdsl.syntax.grammar import END, Stuck, is_keyword, run
from structdsl.syntax.tokens import Token, text_of
from structdsl.syntax.units import UNITS
from structdsl.syntax.words import (
    DIRECTIONS,
    EXAMPLES,
    FUNCTIONS,
    QUESTION_EXAMPLES,
    as_keyword,
    did_you_mean,
    listed,
    nearest,
    quoted,
)

_STRAY_HINTS = {
    "[]{}": "use round brackets",
    ";": "put each statement on a line of its own, and commas between items",
    "'‘’`": 'put text between double quotes: "…"',
    "%!": "a comment starts with `#`",
    "°": "a unit follows a number, as in `30°`",
    "|": "for a magnitude, write `abs(…)`",
    "¼½¾⅓⅔": "write a fraction with a stroke, as in `(1/2)`",
    "_": "a name starts with a letter",
}
_VALUE_STARTS = {"NAME", "NUMBER", "MEASURE", "FUNCTION", "(", "√"}
_OPERATORS = {"+", "-", "*", "/", "^"}
_KINDS = {
    "NAME": "a name",
    "STRING": "text in double quotes",
    "UNIT": "a unit",
    "RELATION": "`<` or `>`",
    END: "the end of the line",
}
_DIAGRAMS = ("moment", "shear", "axial force", "torque", "deflection", "mode", "paths", "shear flow", "mohr circle")
_LONGEST_REPAIRED = 300


def meant_keyword(tokens: Sequence[Token]) -> str | None:
    first = tokens[0]
    if first.kind != "word" or (len(tokens) > 1 and tokens[1].is_sign("=")):
        return None
    return (
        next(iter(nearest(first.value, EXAMPLES)), None)
        if as_keyword(first.value) not in EXAMPLES
        else as_keyword(first.value)
    )


def explain(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic:
    for explanation in _EXPLANATIONS:
        if diagnostic := explanation(tokens, stuck):
            return diagnostic
    wanted = _wanted(stuck.expected)
    example = f"a line of this kind reads: `{_example(tokens)}`"
    if stuck.index < len(tokens):
        token = tokens[stuck.index]
        return Diagnostic(token.span, f"expected {wanted}, but found `{text_of([token]) or token.value}`", (example,))
    if tokens[-1].is_sign(","):
        return Diagnostic(tokens[-1].span, "nothing follows this comma", ("remove it, or add the next item",))
    return Diagnostic(_just_after(tokens[-1]), f"expected {wanted} after `{text_of(tokens[-1:])}`", (example,))


def _example(tokens: Sequence[Token]) -> str:
    keyword, *words = (as_keyword(token.value).rstrip("'") for token in tokens)
    models = (model for word, model in QUESTION_EXAMPLES.items() if word in words and model.startswith(keyword))
    return next(models, EXAMPLES[keyword])


def _wanted(expected: frozenset[str]) -> str:
    left, phrases = set(expected) - {"ANSWER"}, []
    if "reactions" in left:
        return "a quantity (such as `reaction at A`, `moment on A-B` or `deflection at B`) or an expression"
    if "MEASURE" in left:
        phrases += [] if "*" in left else ["a value"]
        left -= _VALUE_STARTS | _OPERATORS | {"node", "projected"}
    elif "+" in left:
        left -= _OPERATORS
    elif "NUMBER" in left:
        phrases.append("the name of a node")
        left -= {"NAME", "NUMBER"}
    if left >= DIRECTIONS:
        phrases.append("a direction (such as `down`, `right` or `clockwise`)")
        left -= DIRECTIONS | {"at", "to"}
    if {"rigid", "NAME"} <= left:
        return "an item such as `length L`, `spans (a, b)`, `EI = 2EI` or `rigid`"
    phrases += [f"`{word}`" for word in sorted(left - set(_KINDS))]
    return listed(phrases + [phrase for kind, phrase in _KINDS.items() if kind in left] or ["more"])


def _just_after(token: Token) -> Span:
    span = token.span
    return Span(span.end_line, span.end_column, span.end_line, span.end_column + 1)


def _bad_character(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    for token in tokens:
        if token.kind == "unclosed":
            hint = 'end it with `"` on the same line, or put several lines between `"""` and `"""`'
            return Diagnostic(token.span, "this text has no closing quote", (hint,))
    if stuck.index < len(tokens) and (token := tokens[stuck.index]).kind == "stray":
        hint = next((hint for characters, hint in _STRAY_HINTS.items() if token.text in characters), "remove it")
        shown = (
            f"`{token.text}`" if token.text.isprintable() else unicodedata.name(token.text, f"U+{ord(token.text):04X}")
        )
        return Diagnostic(token.span, f"the character {shown} has no meaning here", (hint,))
    return None


def _bad_start(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    first = tokens[0]
    if stuck.index > 0:
        return None
    hints = did_you_mean(first.value, EXAMPLES) if first.kind == "word" else ()
    if len(tokens) > 1 and tokens[1].is_sign("="):
        hints = (f"for a value write `given {text_of(tokens)}`, and for a definition `let {text_of(tokens)}`",)
    elif first.is_sign("/"):
        hints = ("a comment starts with `#`",)
    elif first.kind == "sign":
        hints = ("a line goes on only after a comma or inside brackets",)
    hints = hints or (f"a line starts with one of {quoted(EXAMPLES)}",)
    return Diagnostic(first.span, f"`{text_of([first])}` does not start a statement", hints)


def _bad_word(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    before = tokens[stuck.index - 1]
    found = tokens[stuck.index] if stuck.index < len(tokens) else None
    if (function := as_keyword(before.value)) in FUNCTIONS and stuck.expected == {"("}:
        hint = f"write `{function}(a)`, and `{function}(a)^2` for its square"
        return Diagnostic(before.span, f"the function `{function}` needs its argument in brackets", (hint,))
    if found and found.is_sign("=") and "RELATION" in stuck.expected:
        return Diagnostic(found.span, "`assume` takes an inequality", ("to make two things equal, use `let`",))
    if found and found.is_sign("=") and stuck.expected >= DIRECTIONS:
        hint = f"give the value on a line of its own (`given {before.text} = …`), and write `{before.text} down` here"
        return Diagnostic(found.span, "a load cannot be named and given its value in one place", (hint,))
    if stuck.expected == {"against"} and not found:
        hints = (*did_you_mean(before.value, _DIAGRAMS), f"the diagrams are {quoted(_DIAGRAMS, 'and')}")
        plot = f"to plot an answer, write `draw {before.text} against L from 1 to 9`"
        return Diagnostic(before.span, f"there is no diagram `{before.text}`", (*hints, plot))
    if "STRING" in stuck.expected and found:
        rest = text_of(tokens[stuck.index :])
        return Diagnostic(found.span, "text goes between double quotes", (f'write `{tokens[0].text} "{rest}"`',))
    if before.kind == "word" and len(before.value) == 2 and "-" in stuck.expected and len(stuck.expected) == 1:
        message = "a member is named by its nodes, with a hyphen between them"
        return Diagnostic(before.span, message, (f"did you mean `{'-'.join(before.value)}`?",))
    return None


def _bad_brackets(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    opened: list[Token] = []
    for index, token in enumerate(tokens):
        if token.is_sign("("):
            opened.append(token)
        elif token.is_sign(")") and opened:
            opened.pop()
        elif token.is_sign(")") and index == stuck.index:
            return Diagnostic(token.span, "this bracket closes nothing", ("remove it, or add the `(` that it closes",))
    before = [token for token in opened if stuck.index == len(tokens) or token.span < tokens[stuck.index].span]
    return Diagnostic(before[-1].span, "this bracket is never closed", ("add the `)`",)) if before else None


def _bad_unit(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    if "UNIT" not in stuck.expected or stuck.index == len(tokens):
        return None
    token = tokens[stuck.index]
    hints = did_you_mean(token.value, UNITS) or (f"the units are {quoted(UNITS, 'and')}",)
    return Diagnostic(token.span, f"`{token.text}` is not a known unit", hints)


def _misspelling(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    """A misspelt keyword may have passed for a symbol, so earlier words are tried too."""
    suspects = [(stuck.index, list(stuck.expected)), *reversed(stuck.instead.items())]
    for index, choices in suspects[:8]:
        if index < len(tokens) and (token := tokens[index]).kind == "word":
            for word in nearest(token.value, (choice for choice in choices if choice.islower())):
                outcome = run([*tokens[:index], replace(token, value=word), *tokens[index + 1 :]])
                if not isinstance(outcome, Stuck) or outcome.index > stuck.index:
                    message = f"`{token.text}` is not {_WORD_KINDS.get(word, 'a word that can come here')}"
                    if as_keyword(token.value) in choices:
                        message = f"`{token.text}` does not suit what follows it"
                    elif token.value.lower() == word:
                        message = f"`{token.text}` must be in lower case, as must every keyword of two letters"
                    return Diagnostic(token.span, message, (f"did you mean `{word}`?",))
    return None


_WORD_KINDS = {
    **dict.fromkeys(("fixed", "pinned", "roller", "guided"), "a kind of support"),
    **dict.fromkeys(DIRECTIONS - {"axial"}, "a direction"),
    **dict.fromkeys(("reaction", "reactions", "deflection", "rotation", "moment", "shear", "torque"), "a quantity"),
}


def _bad_shape(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    word = tokens[stuck.index - 1]
    if as_keyword(tokens[0].value) != "section" or stuck.expected != {"="} or len(word.value) == 1:
        return None
    hint = "the shapes are `rectangle`, `circle` and `tube`; draw any other with `segment` lines"
    return Diagnostic(word.span, f"`{word.text}` is not a known shape", (hint,))


def _bad_point(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    if [as_keyword(token.value) for token in tokens[stuck.index - 2 : stuck.index + 1]] != ["deflection", "at", "("]:
        return None
    hints = (
        "on a structure, write `at B` or `on A-B at a`",
        "on a plate, write `find w = deflection`, and then `limit of w as x -> a/2` to put in each coordinate",
    )
    return Diagnostic(tokens[stuck.index].span, "a deflection cannot be asked for by coordinates", hints)


def _bad_method(tokens: Sequence[Token], _stuck: Stuck) -> Diagnostic | None:
    for by, word in pairwise(tokens):
        if by.value == "by" and (method := as_keyword(word.value)) in ("force", "stiffness"):
            message = f"the {method} method is chosen for the whole problem, not for one question"
            return Diagnostic(word.span, message, (f"write `method {method}` on a line of its own",))
    return None


def _missing_sign(tokens: Sequence[Token], stuck: Stuck) -> Diagnostic | None:
    """The gap may lie a few tokens back, where what follows it passed for a product."""
    places = range(min(stuck.index, len(tokens) - 1), max(stuck.index - 4, 0), -1)
    for sign, name in ((":", "colon"), (",", "comma"), ("=", "`=`"), ("at", "`at`"), ("on", "`on`"), ("-", "hyphen")):
        could_be_minus = sign == "-" and ("-" not in stuck.expected or "+" in stuck.expected)
        for index in places if len(tokens) < _LONGEST_REPAIRED and not could_be_minus else ():
            if sign == "=" and is_keyword(tokens[index - 1].value) and index < stuck.index:
                continue  # in `find flexural load`, the first word is not meant as a name
            added = Token("word" if sign.isalpha() else "sign", sign, sign, tokens[index].span)
            if not isinstance(run([*tokens[:index], added, *tokens[index:]]), Stuck):
                glue = {":": ": ", ",": ", ", "-": "-"}.get(sign, f" {sign} ")
                hint = f"write `{text_of(tokens[:index])}{glue}{text_of(tokens[index:])}`"
                message = (
                    f"{'an' if sign in ('=', 'at', 'on') else 'a'} {name} is missing before `{tokens[index].text}`"
                )
                return Diagnostic(tokens[index].span, message, (hint,))
    return None


_EXPLANATIONS = (
    *(_bad_character, _bad_start, _bad_word, _bad_brackets, _bad_unit),
    *(_misspelling, _bad_shape, _bad_point, _bad_method, _missing_sign),
)
