"""`structdsl examples`"""

import re
from difflib import get_close_matches
from pathlib import Path, PurePosixPath
from typing import Annotated

import typer

from structdsl.cli.running import Exit, finish, tell_exactly
from structdsl.render.files import OptionError
from structdsl.resources import resource_folder

_KINDS = (".sd", ".md")
_TITLE = {
    ".sd": re.compile(r'^(?:paper|title|problem) +"(.*?)"', re.M),
    ".md": re.compile(r"^(?:#|title:) +(.*)", re.M),
}


def examples(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The example to print, or a topic.")] = None,
) -> None:
    """List the bundled examples, or print one."""
    finish(lambda: _run(name))


def _run(name: str | None) -> Exit:
    files = _bundled()
    if name is None:
        tell_exactly(f"{_listing(files)}\nTo print one: structdsl examples {PurePosixPath(next(iter(files))).name}\n")
    elif topic := {key: file for key, file in files.items() if key.startswith(f"{name.rstrip('/')}/")}:
        tell_exactly(_listing(topic))
    else:
        tell_exactly(_named(files, name).read_text(encoding="utf-8"))
    return Exit.SOLVED


def _bundled() -> dict[str, Path]:
    folder = resource_folder("examples")
    files = (file for file in sorted(folder.glob("*/*")) if file.suffix in _KINDS)
    return {file.relative_to(folder).as_posix().removesuffix(".sd"): file for file in files}


def _listing(files: dict[str, Path]) -> str:
    width = max(map(len, files))
    titles = (_TITLE[file.suffix].search(file.read_text(encoding="utf-8")) for file in files.values())
    return "".join(f"{key:<{width}}  {title[1] if title else ''}\n" for key, title in zip(files, titles, strict=True))


def _named(files: dict[str, Path], name: str) -> Path:
    wanted = name.replace("\\", "/").removeprefix("examples/").replace("-", "_").lower()
    matches = [key for key, file in files.items() if wanted in (key, f"{key}.sd", file.name, file.stem)]
    if len(matches) > 1:
        raise OptionError(f"`{name}` could be {' or '.join(matches)}; give its topic too")
    if not matches:
        stems = [file.stem for file in files.values()]
        near = [stem for stem in stems if wanted in stem][:3] or get_close_matches(PurePosixPath(wanted).stem, stems)
        advice = f"did you mean {' or '.join(near)}?" if near else "`structdsl examples` lists them"
        raise OptionError(f"there is no example `{name}`; {advice}")
    return files[matches[0]]
