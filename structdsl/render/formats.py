"""The one table of output formats. Each renderer is imported only when its format is asked for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, fields
from enum import StrEnum
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from structdsl.errors import Source
from structdsl.processes.progress import stage
from structdsl.render.files import OptionError, OutputError, check_destination
from structdsl.working.options import USUAL, Detail, PaperSize, ReportOptions, Show

if TYPE_CHECKING:
    from structdsl.working.document import Document


@dataclass(frozen=True)
class Job:
    """A document to render. `name` is that of the main file."""

    document: Document
    source: Source
    name: str
    options: ReportOptions


@dataclass(frozen=True)
class Format:
    """`render` gives the files by name, the main one first. `takes` are the options that it honours."""

    render: Callable[[Job], Mapping[str, bytes]]
    takes: tuple[str, ...]


def _late(name: str) -> Any:
    return resolve_name(f"structdsl.render.{name}")


def _pdf(job: Job) -> Mapping[str, bytes]:
    return {job.name: _late("pdf:pdf_report")(job.document, job.options)}


def _html(job: Job) -> Mapping[str, bytes]:
    return {job.name: _late("html:html_report")(job.document, job.options).encode()}


def _latex(job: Job) -> Mapping[str, bytes]:
    files = _late("latex.report:latex_files")
    return files(job.document, job.name, job.source, fragment=job.options.fragment, paper=job.options.paper.value)


def _markdown(job: Job) -> Mapping[str, bytes]:
    return _late("markdown.report:markdown_files")(job.document, job.name, fragment=job.options.fragment)


def _figure(job: Job) -> Mapping[str, bytes]:
    return _late("pictures.figure:figure_files")(job.document, job.name, figure=job.options.figure)


_CONTENT = ("show", "detail", "variant")
FORMATS = {
    ".pdf": Format(_pdf, (*_CONTENT, "paper", "css", "templates")),
    ".html": Format(_html, (*_CONTENT, "paper", "css", "templates", "fragment")),
    ".tex": Format(_latex, (*_CONTENT, "paper", "templates", "fragment")),
    ".md": Format(_markdown, (*_CONTENT, "templates", "fragment")),
    ".svg": Format(_figure, (*_CONTENT, "figure")),
    ".png": Format(_figure, (*_CONTENT, "figure")),
}
EXTENSIONS = (*FORMATS, ".json")
"""Those of a solution's report. JSON holds its answers, and is no document."""

_SHORTER = "a shorter report is quicker to set, and .html or .tex is quicker than .pdf"
_CHOICES: dict[str, type[StrEnum]] = {"show": Show, "detail": Detail, "paper": PaperSize}


def report_options(**options: Any) -> ReportOptions:
    """From plain values, such as `show="question"`. One that is None is left as usual."""
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in given.items():
        if name in _CHOICES and value not in list(_CHOICES[name]):
            raise OptionError(f"`{name}` cannot be `{value}`; it is {_either(list(_CHOICES[name]))}")
    readers: dict[str, Callable[[Any], Any]] = {**_CHOICES, "css": Path, "templates": Path}
    return ReportOptions(**{name: readers[name](value) if name in readers else value for name, value in given.items()})


def chosen(options: ReportOptions) -> list[str]:
    """The names of the options that are not as usual."""
    return [field.name for field in fields(options) if getattr(options, field.name) != getattr(USUAL, field.name)]


def check_output(path: Path, options: ReportOptions, inputs: Collection[Path], extensions: Collection[str]) -> None:
    """Raises whatever can be known before anything is solved, so that nobody waits for a solve first."""
    extension = path.suffix.lower()
    if extension not in extensions:
        raise OutputError(path, f"its name must end in {_either(extensions)}, which chooses the format")
    for name in chosen(options):
        takers = [each for each in extensions if each in FORMATS and name in FORMATS[each].takes]
        if extension not in takers:
            raise OptionError(f"`--{name}` does not apply to a {extension} file; it is for {_either(takers)}")
    check_destination(path, inputs)
    check_styling(options)


def check_styling(options: ReportOptions) -> None:
    if options.css:
        _late("styles:read_css")(options.css)
    if options.templates:
        _late("templating:check_templates")(options.templates)


def document_files(document: Document, source: Source, path: Path, options: ReportOptions) -> dict[Path, bytes]:
    """The content of `path`, and of any figures beside it."""
    with stage(remedies=(_SHORTER,)), _late("templating:overridden")(options.templates):
        rendered = FORMATS[path.suffix.lower()].render(Job(document, source, path.name, options))
    return {path.with_name(name): content for name, content in rendered.items()}


def _either(words: Collection[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last
