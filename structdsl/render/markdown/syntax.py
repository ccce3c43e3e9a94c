"""The Markdown that authors write: CommonMark with tables, and mathematics between any of LaTeX's delimiters."""

from __future__ import annotations

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from structdsl.render.maths.macros import DEFINING
from structdsl.render.maths.vocabulary import DISPLAYS

IS_DISPLAYED = {"math_inline": False, "math_inline_double": True, "math_block": True}
"""The tokens of mathematics. The `markup` of each is the delimiter before its `content`."""

REFERENCE = re.compile(r"\\(?P<command>eqref|ref)\s*\{(?P<label>[^{}\\]*)\}")

_NAMES = "|".join(map(re.escape, sorted(DISPLAYS)))
_OPENS_DISPLAY = re.compile(rf"\$\$|\\\[|\\begin\{{(?:{_NAMES})\}}")
_BODY = r"(?P<body>(?:\\.|[^\\])+?)"
_DISPLAYS = tuple(
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rf"(?P<opening>\$\$){_BODY}\$\$",
        rf"(?P<opening>\\\[){_BODY}\\\]",
        rf"(?P<opening>)(?P<body>\\begin\{{(?P<name>{_NAMES})\}}.*?\\end\{{(?P=name)\}})",
    )
)
_IN_LINE = tuple(
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(?P<opening>\$`)(?P<body>[^`]+)`\$",
        # A dollar before a digit opens a formula only if the next one could not itself be a price or an opening.
        r"(?P<opening>\$)(?!\d[^$]*[\s(]\$\S)(?P<body>(?:\\.|[^\\$])+)\$(?!\d)",
        rf"(?P<opening>\\\(){_BODY}\\\)",
    )
)
_INTERRUPTS = ["paragraph", "reference", "blockquote", "list"]


def new_parser() -> MarkdownIt:
    """Raw HTML stays text. A comment is left out where the environment has `hides_comments`."""
    markdown = MarkdownIt("commonmark", {"html": False, "typographer": True})
    # An indented paragraph of a long string is not meant as code.
    markdown.enable(["table", "smartquotes"]).disable("code")
    markdown.inline.ruler.before("escape", "maths", _maths_in_line)
    markdown.inline.ruler.before("escape", "cross_reference", _reference)
    markdown.inline.ruler.before("autolink", "comment", _comment_in_line)
    for rule in (_display, _definition, _comment):
        markdown.block.ruler.before("table", rule.__name__, rule, {"alt": _INTERRUPTS})
    return markdown


def _maths_in_line(state: StateInline, silent: bool) -> bool:
    for kind, patterns in (("math_inline_double", _DISPLAYS), ("math_inline", _IN_LINE)):
        for pattern in patterns:
            if match := pattern.match(state.src, state.pos, state.posMax):
                if not silent:
                    token = state.push(kind, "", 0)
                    token.markup, token.content = match["opening"], match["body"]
                state.pos = match.end()
                return True
    return False


def _reference(state: StateInline, silent: bool) -> bool:
    match = REFERENCE.match(state.src, state.pos, state.posMax)
    if match:
        state.pos = match.end()
        if not silent:
            state.push("cross_reference", "", 0).content = match[0]
    return bool(match)


def _comment_in_line(state: StateInline, _silent: bool) -> bool:
    is_comment = state.env.get("hides_comments") and state.src.startswith("<!--", state.pos)
    end = state.src.find("-->", state.pos, state.posMax) if is_comment else -1
    if end >= 0:
        state.pos = end + len("-->")
    return end >= 0


def _first_line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _text_from(state: StateBlock, start: int, end: int) -> str:
    """As far as the list item or quotation goes, and no further than a code fence."""
    for line in range(start + 1, end):
        has_left = not state.isEmpty(line) and state.sCount[line] < state.blkIndent
        if has_left or _first_line(state, line).startswith(("```", "~~~")):
            end = line
            break
    return state.getLines(start, end, state.blkIndent, False).lstrip()


def _push(state: StateBlock, kind: str, line: int, whole: str, markup: str, content: str) -> None:
    token = state.push(kind, "", 0)
    state.line = line + whole.count("\n") + 1
    token.markup, token.content, token.map, token.block = markup, content, [line, state.line], True


def _display(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A display that has its lines to itself, so that a line of it may begin with a minus sign."""
    line = _first_line(state, start)
    opening = _OPENS_DISPLAY.match(line)
    if opening is None:
        return False
    text = _text_from(state, start, end)
    match = next(filter(None, (pattern.match(text) for pattern in _DISPLAYS)), None)
    if match is None:
        # Within a paragraph, this may be the end of a display that opened after some words.
        if not silent:
            _push(state, "unclosed", start, line, opening[0], "")
        return not silent
    if text[match.end() :].partition("\n")[0].strip() or (silent and _is_within_maths(state, start)):
        return False
    if not silent:
        _push(state, "math_block", start, match[0], match["opening"], match["body"])
    return True


def _definition(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A `\\newcommand` outside mathematics runs until its braces are closed."""
    if not re.match(DEFINING, _first_line(state, start)) or (silent and _is_within_maths(state, start)):
        return False
    if not silent:
        text = ""
        for line in _text_from(state, start, end).split("\n"):
            text += line + "\n"
            bare = re.sub(r"\\.", "", text)
            if bare.count("{") <= bare.count("}") or not line.strip():
                break
        _push(state, "math_block", start, text[:-1], "", text[:-1])
    return True


def _is_within_maths(state: StateBlock, line: int) -> bool:
    """Whether the paragraph that this line would interrupt has a `$$` still open."""
    return state.getLines(state.line, line, 0, False).count("$$") % 2 == 1


def _comment(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """It may hold blank lines and fenced blocks, as when a solution is kept back until next week."""
    if not state.env.get("hides_comments") or not _first_line(state, start).startswith("<!--"):
        return False
    hidden, closing, after = state.getLines(start, end, state.blkIndent, False).partition("-->")
    has_words_after = bool(after.partition("\n")[0].strip())
    if has_words_after and "\n" not in hidden:
        return False
    if not silent:
        _push(state, "comment" if closing and not has_words_after else "unclosed", start, hidden, "<!--", "")
    return True
