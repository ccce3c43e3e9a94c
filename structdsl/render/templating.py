"""The Jinja templates. Everything put into one is escaped unless it is `Markup`."""

from __future__ import annotations

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from structdsl.render import page
from structdsl.resources import resource_folder


def fill(template: str, **values: object) -> Markup:
    return Markup(_environment().get_template(template).render(values))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(resource_folder("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["page"] = page
    environment.filters["short"] = _short
    environment.filters["pt"] = lambda length: f"{_short(length)}pt"
    return environment


def _short(number: float) -> str:
    return f"{round(number, 2) + 0.0:g}"
