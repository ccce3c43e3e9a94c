from contextlib import nullcontext

import pytest

from structdsl.render import outlines, pdf, press
from tests.pages import page_ink
from tests.render.samples import solution


def test_steps_become_points():
    operators = outlines.pdf_operators("M1.00 2.00l3 0q3 0 3 3zm0 1c1 0 1 1 0 1z").decode().split("\n")
    quadratic = "6.0000 2.0000 7.0000 3.0000 7.0000 5.0000 c"
    assert operators == [
        "1.00 2.00 m",
        "4.00 2.00 l",
        quadratic,
        "h",
        "1.00 3.00 m",
        "2.00 3.00 2.00 4.00 1.00 4.00 c",
        "h",
    ]


@pytest.mark.parametrize(
    "path", ["", "M1 2L3 4", "M1.00 2.00L3 4", "M1.00 2.00l1 1 2 2", "M1.00 2.00l1 1h2", "m0 0l1 1"]
)
def test_other_paths_are_left_to_weasyprint(path):
    assert outlines.pdf_operators(path) is None


def test_the_pages_are_those_that_weasyprint_would_draw(monkeypatch):
    quick = pdf.pdf_report(solution())
    monkeypatch.setattr(press, "quick_outlines", lambda _: nullcontext())
    plain = pdf.pdf_report(solution())
    assert quick != plain, "WeasyPrint no longer uses our painter"
    for ours, theirs in zip(page_ink(quick, 3), page_ink(plain, 3), strict=True):
        assert (ours != theirs).sum() <= theirs.sum() / 2000
