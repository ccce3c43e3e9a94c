"""Has Typst read, measure and convert images. It is given their bytes, and an empty folder as its whole world."""

from __future__ import annotations

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal
from xml.etree.ElementTree import ParseError, fromstring

import typst

from structdsl.working.document import Image

_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}
_PAGE = """
#set document(date: none)
#set page(width: auto, height: auto, margin: {margin}pt, fill: {fill})
#image("image.{kind}")
"""
_STYLE_LINK = re.compile(r"""url\(\s*['"]?\s*(?P<target>[^'")]*)|(?P<rule>@import)""", re.IGNORECASE)
_POINTS_A_PIXEL = 0.75
_DOTS_AN_INCH = 300
_BORDER = 4


class BadImage(Exception):
    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.message, self.hint = message, hint


def decoded(data: bytes) -> Image:
    """At its natural size. The kind is that of the content, whatever the file is called."""
    kind = next((kind for signature, kind in _SIGNATURES.items() if data.startswith(signature)), "svg")
    if kind == "svg":
        _require_whole_svg(data)
    try:
        page = _compiled(data, kind, "svg")
    except typst.TypstError:
        raise BadImage("is damaged", "open it in a drawing program and save it again") from None
    width, height = (round(float(side), 3) for side in fromstring(page).attrib["viewBox"].split()[2:])
    scale = 1.0 if kind == "svg" or _states_its_resolution(data) else _POINTS_A_PIXEL
    return Image(data, kind, width * scale, height * scale)


def as_pdf(image: Image) -> bytes:
    return _compiled(image.data, image.kind, "pdf")


def as_png(svg: bytes) -> bytes:
    """On white, so that it can be read on a dark slide or page."""
    return _compiled(svg, "svg", "png", margin=_BORDER, fill="white")


def _states_its_resolution(data: bytes) -> bool:
    return bool(re.search(rb"pHYs.{8}\x01|JFIF\0..[\x01\x02]", data[:4096], re.DOTALL))


def _require_whole_svg(data: bytes) -> None:
    try:
        root = fromstring(data)
    except (ParseError, ValueError, LookupError):
        root = None
    if root is None or root.tag != "{http://www.w3.org/2000/svg}svg":
        raise BadImage("is not a PNG, JPEG or SVG image", "convert it to one of those")
    for element in root.iter():
        is_link = element.tag.endswith("}a")
        targets = [value for name, value in element.items() if name.endswith(("href", "src")) and not is_link]
        styles = [*element.attrib.values(), (element.text or "") * element.tag.endswith("}style")]
        targets += [link["rule"] or link["target"] for style in styles for link in _STYLE_LINK.finditer(style)]
        if outside := [target for target in targets if not target.strip().startswith(("#", "data:"))]:
            raise BadImage(f"refers to something outside itself, `{outside[0][:60]}`", "embed that in the SVG file")
        if element.tag.endswith("}script"):
            raise BadImage("holds a script", "save it as plain SVG")


def _compiled(data: bytes, kind: str, form: Literal["svg", "png", "pdf"], margin: int = 0, fill: str = "none") -> bytes:
    with TemporaryDirectory() as folder:
        Path(folder, f"image.{kind}").write_bytes(data)
        source = Path(folder, "page.typ")
        source.write_text(_PAGE.format(margin=margin, fill=fill, kind=kind), encoding="utf-8")
        # Only an author's SVG has words in it, and only as PDF are they drawn here.
        page = typst.compile(
            str(source),
            root=folder,
            format=form,
            ppi=_DOTS_AN_INCH,
            ignore_system_fonts=form != "pdf",
        )
    return page if isinstance(page, bytes) else page[0]
