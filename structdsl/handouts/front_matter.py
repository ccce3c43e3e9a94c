"""The title block: lines such as `title: Beams` between two rules, at the very top of a handout."""

from __future__ import annotations

import re

from structdsl.working.document import TitleBlock

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?=\w[\w-]*:)(?P<fields>.*?)\n(?:---|\.\.\.)[ \t]*(?=\n|\Z)", re.DOTALL)
_FIELD = re.compile(r"^(\w+):[ \t]*(.*(?:\n[ \t-].*)*)", re.MULTILINE)


def split_front_matter(text: str) -> tuple[str, TitleBlock | None, str]:
    """The title, what stands round it, and the text with those lines blank. Other tools' fields are skipped."""
    match = _FRONT_MATTER.match(text)
    if match is None:
        return "", None, text
    fields = {key: _value(value) for key, value in _FIELD.findall(match["fields"])}
    details = tuple(fields[key] for key in ("author", "date") if fields.get(key))
    title, block = fields.get("title", ""), TitleBlock(fields.get("course", ""), fields.get("subtitle", ""), details)
    return title, block if title else None, "\n" * match[0].count("\n") + text[match.end() :]


def _value(written: str) -> str:
    """A list, as of authors, becomes one line."""
    items = re.split(r"\n\s*- ", written.removeprefix(">").removeprefix("|"))
    lines = (" ".join(item.split()) for item in items)
    return ", ".join(re.sub(r"""^(["'])(.*)\1$""", r"\2", line) for line in lines if line)
