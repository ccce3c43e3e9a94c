"""The author's style sheet, and style sheets that must not reach beyond one element of a page."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import tinycss2
from markupsafe import Markup

from structdsl.render.files import OptionError, reason_of

_ROOT = re.compile(r"^(?:(?:html|body|:root)(?![\w-])[\s>]*)+")
_CONDITIONAL = ("media", "supports")


def read_css(path: Path | None) -> Markup:
    """Ready to stand in a `style` element, which nothing in it can close."""
    try:
        css = path.read_text(encoding="utf-8-sig", errors="replace") if path else ""
    except OSError as error:
        raise OptionError(f"cannot read the style sheet {path}: {reason_of(error)}") from None
    return Markup(css.replace("</", "<\\/"))


def confined(css: str, scope: str) -> Markup:
    """The rules, for the element that `scope` selects and those within it. Rules for the whole page are dropped."""
    rules = tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True)
    return Markup("\n".join(_confined(rules, scope)).replace("</", "<\\/"))


def _confined(rules: Iterable[Any], scope: str) -> Iterator[str]:
    for rule in rules:
        if rule.type == "qualified-rule":
            selectors = (f"{scope} {_ROOT.sub('', selector)}".strip() for selector in _selectors(rule.prelude))
            yield f"{', '.join(selectors)} {{{tinycss2.serialize(rule.content)}}}"
        elif rule.type == "at-rule" and rule.lower_at_keyword in _CONDITIONAL and rule.content:
            yield f"@{rule.lower_at_keyword}{tinycss2.serialize(rule.prelude)}{{"
            yield from _confined(tinycss2.parse_rule_list(rule.content), scope)
            yield "}"


def _selectors(prelude: Iterable[Any]) -> list[str]:
    selectors = [""]
    for token in prelude:
        if token == ",":
            selectors.append("")
        else:
            selectors[-1] += token.serialize()
    return [selector.strip() for selector in selectors]
