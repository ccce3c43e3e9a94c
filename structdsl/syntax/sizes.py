"""Refuses oversized input from its tokens alone, before any time is spent on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile

from structdsl.errors import InputError
from structdsl.syntax import limits
from structdsl.syntax.tokens import Token
from structdsl.syntax.words import as_keyword

_JOINING = ("member", "bar", "beam", "column")
_LONGEST = {
    "word": (limits.NAME_LETTERS, "this name", "use a shorter one"),
    "string": (limits.PROSE_CHARACTERS, "this text", "divide it among several lines of its kind"),
}


def within_limits(statements: Iterable[list[Token]]) -> Iterator[list[Token]]:
    members: set[frozenset[str]] = set()
    walls = problems = 0
    for tokens in statements:
        _refuse_long_tokens(tokens)
        keyword = as_keyword(tokens[0].value)
        if keyword == "problem":
            members, walls, problems = set(), 0, problems + 1
        elif keyword in _JOINING:
            members.update(_joined_nodes(tokens))
        elif keyword == "segment":
            walls += sum(token.value == "to" for token in tokens)
        if problems > limits.PROBLEMS:
            message = f"the file is too large: it has more than {limits.PROBLEMS} problems"
            raise InputError.at(tokens[0].span, message, "divide it into several files")
        for count, most, things in ((len(members), limits.MEMBERS, "members"), (walls, limits.WALLS, "walls")):
            if count > most:
                message = f"this problem is too large: it has more than {most} {things}"
                raise InputError.at(tokens[0].span, message, "make the model smaller")
        yield tokens


def _joined_nodes(tokens: list[Token]) -> Iterator[frozenset[str]]:
    chains = list(takewhile(lambda token: not token.is_sign(":"), tokens))
    for start, hyphen, end in zip(chains, chains[1:], chains[2:], strict=False):
        if hyphen.is_sign("-"):
            yield frozenset((start.value, end.value))


def _refuse_long_tokens(tokens: list[Token]) -> None:
    for token in tokens:
        if token.kind in _LONGEST:
            most, subject, hint = _LONGEST[token.kind]
            if len(token.value) > most:
                raise InputError.at(token.span, f"{subject} is too long: it has more than {most} characters", hint)
        elif len(token.unit) > limits.UNIT_FACTORS:
            message = f"this unit is too long: it has more than {limits.UNIT_FACTORS} factors"
            raise InputError.at(token.span, message, "use powers, as in `mm^4`")
