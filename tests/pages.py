"""Reads a PDF as a reader sees it."""

import logging

import numpy as np
import pypdfium2 as pdfium
import pytest

from structdsl.render.page import BOTTOM_MARGIN, SIDE_MARGIN, TOP_MARGIN

OVERHANG = 2.0  # points: italic letters and tall inline fractions lean a little out of their boxes
PAGE_NUMBER_BOX = (24.0, 14.0)


def page_count(pdf_bytes):
    with pdfium.PdfDocument(pdf_bytes) as pdf:
        return len(pdf)


def page_text(pdf_bytes, page=None):
    """The words of one page (counted from 0) or of all, with single spaces. Mathematics is drawn, so it has none."""
    with pdfium.PdfDocument(pdf_bytes) as pdf:
        pages = pdf if page is None else [pdf[page]]
        return " ".join(word for each in pages for word in each.get_textpage().get_text_bounded().split())


def page_ink(pdf_bytes, scale=1):
    """For each page, an array that is true wherever a pixel is not white. `scale` is in pixels a point."""
    with pdfium.PdfDocument(pdf_bytes) as pdf:
        return [np.squeeze(page.render(scale=scale, grayscale=True).to_numpy()) < 235 for page in pdf]


def outside_margins(pdf_bytes):
    """A line for each margin of each page that has ink in it, other than the page number."""
    faults = []
    for number, ink in enumerate(page_ink(pdf_bytes), start=1):
        height, width = ink.shape
        y, x = np.argwhere(ink).T + 0.5
        is_page_number = (abs(x - width / 2) < PAGE_NUMBER_BOX[0] / 2) & (
            abs(y - (height - BOTTOM_MARGIN / 2)) < PAGE_NUMBER_BOX[1] / 2
        )
        x, y = x[~is_page_number], y[~is_page_number]
        excesses = {
            "left": SIDE_MARGIN - x,
            "right": x - (width - SIDE_MARGIN),
            "top": TOP_MARGIN - y,
            "bottom": y - (height - BOTTOM_MARGIN),
        }
        faults += [
            f"page {number}: ink {excess.max():.0f} pt into the {side} margin"
            for side, excess in excesses.items()
            if excess.size and excess.max() > OVERHANG
        ]
    return faults


@pytest.fixture(autouse=True)
def weasyprint_logs_nothing(caplog):
    """WeasyPrint only logs a bad picture, font or style, and carries on. Import this into a conftest.py."""
    yield
    records = [record for phase in ("setup", "call") for record in caplog.get_records(phase)]
    complaints = [r.getMessage() for r in records if r.name.startswith("weasyprint") and r.levelno >= logging.WARNING]
    assert [message for message in complaints if "HarfBuzz-Subset" not in message] == []
