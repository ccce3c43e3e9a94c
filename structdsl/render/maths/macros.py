"""An author's own commands. They are expanded here, so that only the vocabulary ever reaches a typesetter."""

from __future__ import annotations

import re
from dataclasses import dataclass

from structdsl.render.maths.parser import LatexError
from structdsl.syntax.limits import FORMULA_CHARACTERS

DEFINING = r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)(?![A-Za-z])"

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|%[^\n]*|\S", re.DOTALL)
_HEAD = re.compile(
    DEFINING + r"(?P<star>\*?)\s*(?:\{\s*(?P<braced>\\[A-Za-z]+)\s*\}|(?P<bare>\\[A-Za-z]+))"
    r"\s*(?:\[(?P<count>\d)\]|(?P<marks>(?:#\d)*))\s*(?=\{)"
)
_MOST_EXPANSIONS = 500


@dataclass(frozen=True)
class Expanded:
    """`origins` has, for each character and for the end, where it came from in the formula as written."""

    latex: str
    origins: tuple[int, ...]

    def replacing(self, start: int, end: int, text: str) -> Expanded:
        origins = (*self.origins[:start], *[self.origins[start]] * len(text), *self.origins[end:])
        return Expanded(self.latex[:start] + text + self.latex[end:], origins)

    def as_written(self, error: LatexError) -> LatexError:
        start, end = (self.origins[min(at, len(self.latex))] for at in (error.offset, error.offset + error.length))
        return LatexError(start, max(1, end - start), error.message, error.hint)


class Macros:
    """The definitions met so far."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[int, str]] = {}

    def expand(self, latex: str, *, has_comments: bool = False) -> Expanded:
        """Takes out definitions, and puts in what each command stands for."""
        if len(latex) > FORMULA_CHARACTERS:
            message = f"this formula is too long: it has more than {FORMULA_CHARACTERS} characters"
            raise LatexError(0, 1, message, "divide it into several")
        formula = Expanded(latex, tuple(range(len(latex) + 1)))
        position = expansions = 0
        while token := _TOKEN.search(formula.latex, position):
            try:
                change = self._change(token, has_comments)
                expansions += change is not None
                if expansions > _MOST_EXPANSIONS or (change and len(formula.latex) > FORMULA_CHARACTERS):
                    hint = "a command may not be defined in terms of itself"
                    raise LatexError(token.start(), len(token[0]), f"`{token[0]}` never stops expanding", hint)
            except LatexError as error:
                raise formula.as_written(error) from None
            if change is None:
                position = token.start() + 1 if token[0][0] == "%" else token.end()
            else:
                formula, position = formula.replacing(token.start(), *change), token.start()
        return formula

    def _change(self, token: re.Match[str], has_comments: bool) -> tuple[int, str] | None:
        """Where the text that starts with this token ends, and what takes its place."""
        if token[0][0] == "%":
            # `5% of` is far more likely a slip than a comment, and the parser says so.
            is_comment = has_comments and not token.string[: token.start()].rstrip(" ")[-1:].isdigit()
            return (token.end(), "") if is_comment else None
        if re.fullmatch(DEFINING, token[0]):
            return self._define(token), ""
        if token[0] not in self._known:
            return None
        count, body = self._known[token[0]]
        end, arguments = token.end(), []
        for _ in range(count):
            argument, end = _argument(token, end)
            arguments.append(argument)
        text = re.sub(r"(?<!\\)#([1-9])", lambda mark: f" {arguments[int(mark[1]) - 1]} ", body)
        return end, f" {text.strip()} "

    def _define(self, token: re.Match[str]) -> int:
        head = _HEAD.match(token.string, token.start())
        if head is None:
            hint = r"write it like `\newcommand{\pd}[2]{\frac{\partial #1}{\partial #2}}`, with no optional argument"
            raise LatexError(token.start(), len(token[0]), "this definition cannot be read", hint)
        name = head["braced"] or head["bare"]
        count = int(head["count"] or len(head["marks"]) // 2)
        body, end = _argument(token, head.end())
        if any(int(mark) > count for mark in re.findall(r"(?<!\\)#([1-9])", body)):
            message = f"`{name}` uses more arguments than it declares"
            raise LatexError(token.start(), len(head[0]), message, "give their number after its name, as in `[2]`")
        if token[0] == r"\DeclareMathOperator":
            body = rf"\operatorname{head['star']}{{{body}}}"
        if token[0] != r"\providecommand" or name not in self._known:
            self._known[name] = (count, body)
        return end


def _argument(command: re.Match[str], start: int) -> tuple[str, int]:
    """The next token or braced group, and where it ends."""
    depth, opening = 0, start
    for token in re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL).finditer(command.string, start):
        if depth == 0 and token[0] != "{":
            if token[0] == "}":
                break
            return token[0], token.end()
        opening = opening if depth else token.end()
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if depth == 0:
            return command.string[opening : token.start()], token.end()
    hint = "give each argument in braces, and close them"
    raise LatexError(command.start(), len(command[0]), f"`{command[0]}` lacks an argument", hint)
