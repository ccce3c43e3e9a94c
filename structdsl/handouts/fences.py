"""The first line of a `structdsl` block, which says what the block becomes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from markdown_it.token import Token

from structdsl.errors import InputError, Span
from structdsl.syntax.words import did_you_mean

_OPENING = re.compile(r"\s*(?:(?P<brace>\{)\s*\.?)?structdsl(?![\w-])", re.IGNORECASE)
_OPTION = re.compile(r"""(?P<key>[^\s=]+)(?:=(?:"(?P<double>[^"]*)"|'(?P<single>[^']*)'|(?P<bare>[^\s"']\S*)))?""")
_STRAIGHT = str.maketrans("“”„", '"""')
_CHOICES = {
    "show": ("question", "solution", "answers", "both"),
    "detail": ("full", "brief", "answers"),
    "method": ("force", "stiffness"),
}
_EXAMPLES = {
    **{key: choices[0] for key, choices in _CHOICES.items()},
    **{"file": "beam.sd", "name": "beam", "use": "beam", "problem": "2", "set": '"L = 4 m, w = 5 kN/m"'},
    **{"figure": "moment", "caption": '"Moments in the beam"', "label": "fig:beam"},
}
_EXCLUSIVE = (("figure", "show"), ("figure", "detail"), ("file", "use"))


@dataclass(frozen=True)
class Fence:
    """`text` is the block's own source, at the lines and columns that it has in the handout."""

    span: Span
    text: str
    options: Mapping[str, str] = field(default_factory=dict)
    spans: Mapping[str, Span] = field(default_factory=dict)


def is_ours(token: Token) -> bool:
    return token.type == "fence" and bool(_OPENING.match(token.info))


def read_fence(token: Token, lines: list[str]) -> Fence:
    first, last = token.map or (0, 0)
    start = lines[first].index(token.markup) + len(token.markup)
    span = Span(first + 1, start - len(token.markup) + 1, first + 1, len(lines[first].rstrip()) + 1)
    own = token.content.removesuffix("\n").split("\n") if token.content else []
    if last - first < len(own) + 2:
        raise InputError.at(span, "this block is never closed", f"end it with a line of {token.markup}")
    placed = (line.rjust(len(written)) for line, written in zip(own, lines[first + 1 :], strict=False))
    fence = Fence(
        span, "\n" * (first + 1) + "\n".join(placed), *_options(token.info.translate(_STRAIGHT), first + 1, start + 1)
    )
    _check_together(fence)
    return fence


def _options(info: str, line: int, column: int) -> tuple[dict[str, str], dict[str, Span]]:
    opening = next(_OPENING.finditer(info))
    options: dict[str, str] = {}
    spans: dict[str, Span] = {}
    for match in _OPTION.finditer(info.rstrip().removesuffix("}" if opening["brace"] else ""), opening.end()):
        key, value = match["key"], (match["double"] or match["single"] or match["bare"] or "").strip()
        span = spans[key] = Span(line, column + match.start(), line, column + match.end())
        _check_option(key, value, span)
        if key in options and key != "set":
            raise InputError.at(span, f"`{key}` is given twice", "remove one")
        options[key] = f"{options[key]}, {value}" if key in options else value
    return options, spans


def _check_option(key: str, value: str, span: Span) -> None:
    if key not in _EXAMPLES:
        hints = (f"the options are {', '.join(_EXAMPLES)}", "put a value that has spaces in quotation marks")
        raise InputError.at(span, f"a `structdsl` block has no option `{key}`", *did_you_mean(key, _EXAMPLES) or hints)
    if not value:
        raise InputError.at(span, f"`{key}` needs a value", f"write it like `{key}={_EXAMPLES[key]}`")
    if value not in _CHOICES.get(key, (value,)):
        raise InputError.at(span, f"`{key}` cannot be `{value}`", f"it is one of {', '.join(_CHOICES[key])}")


def _check_together(fence: Fence) -> None:
    options, spans = fence.options, fence.spans
    for one, other in _EXCLUSIVE:
        if one in options and other in options:
            raise InputError.at(spans[other], f"`{other}` cannot go with `{one}`", "write two blocks")
    for key in ("caption", "label"):
        if key in options and ("figure" not in options or "," in options["figure"]):
            raise InputError.at(spans[key], f"`{key}` is for a block that is one figure", "name one with `figure=`")
    borrows = [key for key in ("file", "use") if key in options]
    if borrows and fence.text.strip():
        message = f"a block with `{borrows[0]}` cannot have lines of its own"
        raise InputError.at(spans[borrows[0]], message, "leave it empty; `set=` changes a value")
    if not borrows and not fence.text.strip():
        raise InputError.at(fence.span, "this block is empty", "write a problem in it, or name one with `file=`")
