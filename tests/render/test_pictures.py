import struct
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pytest

from structdsl.errors import InputError
from structdsl.render.pictures.companions import Companions
from structdsl.render.pictures.figure import figure_files, find_figure
from structdsl.render.pictures.images import BadImage, decoded
from structdsl.working.document import Paragraph
from tests.render.samples import document, figures

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="72pt" height="36pt">{}</svg>'
FIRST, SECOND = document(figures("structure", "free-body")), document(figures("structure", length=300.0))
BOTH = replace(FIRST, chapters=FIRST.chapters + SECOND.chapters)


def test_a_png_is_the_svg_at_300_dots_an_inch_with_a_border():
    svg, png = (figure_files(BOTH, name, figure="2:structure")[name] for name in ("a.svg", "a.PNG"))
    width = float(fromstring(svg).get("width").removesuffix("pt"))
    assert 300 < width < 330
    assert png.startswith(b"\x89PNG")
    assert struct.unpack(">I", png[16:20])[0] == pytest.approx((width + 8) * 300 / 72, abs=1)


@pytest.mark.parametrize(
    ("wanted", "chapter", "name"),
    [
        (None, 0, "structure"),
        ("Free body", 0, "free-body"),
        ("structure", 0, "structure"),
        ("2:structure", 1, "structure"),
    ],
)
def test_a_figure_is_found_by_its_name(wanted, chapter, name):
    found, figure = find_figure(BOTH, wanted)
    assert (BOTH.chapters.index(found), figure.name) == (chapter, name)


def test_an_unknown_figure_is_refused_with_the_names_that_there_are():
    with pytest.raises(InputError, match="the figures are 1:structure, 1:free-body, 2:structure"):
        find_figure(BOTH, "2:free-body")
    with pytest.raises(InputError, match="no figure"):
        find_figure(document(Paragraph(("Words.",))), None)


def test_an_image_has_its_natural_size():
    image = decoded(SVG.format('<rect id="a" width="9" height="9"/><use href="#a"/>').encode())
    assert (image.kind, image.width, image.height) == ("svg", 72, 36)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"GIF89a", "not a PNG, JPEG or SVG"),
        (b"\x89PNG\r\n\x1a\n broken", "damaged"),
        (SVG.format('<image href="../photo.png"/>').encode(), "outside itself"),
        (SVG.format("<style>@import 'other.css';</style>").encode(), "outside itself"),
        (SVG.format("<script>1</script>").encode(), "script"),
    ],
)
def test_an_image_that_is_not_whole_is_refused(data, message):
    with pytest.raises(BadImage, match=message):
        decoded(data)


def test_companions_never_overwrite_each_other():
    companions = Companions("a 100%.tex")
    names = [
        companions.add(name, "png", data) for name, data in (("p", b"1"), ("p", b"1"), ("P", b"2"), ("../q", b"3"))
    ]
    assert names == ["a-100-p.png", "a-100-p.png", "a-100-P-2.png", "a-100-q.png"]
