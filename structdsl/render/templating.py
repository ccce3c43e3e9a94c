"""The Jinja templates. Everything put into one is escaped unless it is `Markup`."""

from __future__ import annotations

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from jinja2 import BaseLoader, ChoiceLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from structdsl.errors import StructdslError
from structdsl.render import page
from structdsl.render.files import OptionError
from structdsl.resources import resource_folder

_AUTHORS: ContextVar[Environment | None] = ContextVar("templates", default=None)


def fill(template: str, **values: object) -> Markup:
    return Markup((_AUTHORS.get() or _usual()).get_template(template).render(values))


@contextmanager
def overridden(folder: Path | None) -> Iterator[None]:
    """Within this, the folder's templates replace ours of the same names. Ours remain as `default/NAME`."""
    if folder is None:
        yield
        return
    check_templates(folder)
    folder = folder.resolve()
    loader = ChoiceLoader([FileSystemLoader(folder, "utf-8-sig"), _ours(), PrefixLoader({"default": _ours()})])
    token = _AUTHORS.set(_environment(SandboxedEnvironment, loader))
    try:
        yield
    except StructdslError:
        raise
    except UnicodeDecodeError:
        raise OptionError(f"a template in {folder} is not in UTF-8") from None
    except Exception as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if _is_template(frame.filename, folder)]
        if not frames:
            raise
        message = f"this template cannot be filled in: {str(error).splitlines()[0]}"
        raise OptionError(message, f"{frames[-1].filename}:{frames[-1].lineno}") from None
    finally:
        _AUTHORS.reset(token)


def check_templates(folder: Path) -> None:
    if not folder.is_dir():
        raise OptionError(f"there is no folder of templates {folder}")
    names = _ours().list_templates()
    if not any((folder / name).is_file() for name in names):
        raise OptionError(f"no file in {folder} has the name of a template; the names are {', '.join(names)}")


def _is_template(file: str, folder: Path) -> bool:
    return Path(file).is_relative_to(folder) and not file.endswith(".py")


def _ours() -> BaseLoader:
    return FileSystemLoader(resource_folder("templates"))


@cache
def _usual() -> Environment:
    return _environment(Environment, _ours())


def _environment(kind: type[Environment], loader: BaseLoader) -> Environment:
    environment = kind(
        loader=loader,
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
