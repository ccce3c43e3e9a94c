import os
import re
import subprocess
import sys
from xml.etree.ElementTree import fromstring

import pypdfium2 as pdfium
import pytest
import typst

from structdsl.figures.drawing import TEXT_WIDTH, Circle, Drawing, Path
from structdsl.render.html import html_report
from structdsl.render.layout.lines import broken
from structdsl.render.layout.setter import Setter
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.page import LINE_WIDTH
from structdsl.render.pango import load_weasyprint
from structdsl.render.pdf import pdf_report
from structdsl.render.press import font_fetcher
from structdsl.render.svg import drawing_svg
from structdsl.working.document import Chapter, Document, Equations, Heading, Paragraph, Table
from tests.pages import outside_margins, page_count, page_text
from tests.render.samples import STYLE, L, document, figures, named, prose, solution, w, wide_blocks

WIDE = wide_blocks()


@pytest.fixture(scope="module")
def solution_pdf():
    return pdf_report(solution())


def test_a_small_problem_fits_two_numbered_a4_pages(solution_pdf):
    assert page_count(solution_pdf) == 2
    assert outside_margins(solution_pdf) == []
    assert page_text(solution_pdf, 1).endswith(" 2")
    with pdfium.PdfDocument(solution_pdf) as pdf:
        assert pdf[0].get_size() == pytest.approx((595.3, 841.9), abs=0.1)
        assert pdf.get_metadata_value("Title") == "Propped cantilever"


def test_another_process_writes_the_same_bytes(solution_pdf):
    script = (
        "import sys; from structdsl.render.pdf import pdf_report; from tests.render.samples import solution\n"
        "assert 'weasyprint' not in sys.modules; sys.stdout.buffer.write(pdf_report(solution()))"
    )
    environment = {**os.environ, "PYTHONHASHSEED": "7", "PYTHONPATH": os.pathsep.join(sys.path)}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment) == solution_pdf


def test_all_the_formulas_of_a_document_are_one_batch(monkeypatch):
    batches = []
    compile_ = typst.compile
    monkeypatch.setattr(typst, "compile", lambda *args, **options: batches.append(1) or compile_(*args, **options))
    html_report(solution())
    assert len(batches) == 1


def test_steps_and_figures_are_numbered_within_each_chapter():
    blocks = (Heading(("Working",), 1), Heading(("Release",)), figures("One", "Two"), Heading(("Solve",)))
    pdf = pdf_report(Document("Sheet", (Chapter("Beam", blocks, STYLE), Chapter("Frame", blocks, STYLE))))
    assert page_text(pdf, 1) == "Frame Working 1 Release Figure 1. One Figure 2. Two 2 Solve 2"


def test_accents_greek_and_cyrillic_are_in_our_own_font():
    pdf = pdf_report(document(prose("The\N{COMBINING ACUTE ACCENT}orie, Łódź, δοκός, *балка*")))
    assert "Théorie, Łódź, δοκός, балка" in page_text(pdf)
    with pdfium.PdfDocument(pdf) as opened:
        texts = opened[0].get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT])
        assert all("Report" in text.get_font().get_base_name() for text in texts)


def test_nothing_too_wide_passes_the_margins():
    assert LINE_WIDTH >= TEXT_WIDTH
    assert outside_margins(pdf_report(document(*WIDE.values()))) == []


@pytest.mark.parametrize("name", sorted(WIDE.keys() - {"figure"}))
def test_wide_mathematics_is_broken_rather_than_shrunk(name):
    sizes = re.findall(r'viewBox="\S+ \S+ (\S+) \S+" style="width:([\d.]+)pt', html_report(document(WIDE[name])))
    assert min(float(printed) / float(natural) for natural, printed in sizes) >= 0.85


def test_a_long_row_breaks_at_its_equals_signs_under_the_first():
    first, *later = broken(Setter(Typesetter(), STYLE), WIDE["chain"].rows[0], 10.0, 300.0)
    assert len(later) >= 2
    assert {line.start for line in later} == {10.0 + first.formulas[0].width}
    assert all(line.formulas[0].latex.startswith("{}=") and line.end <= 300.0 for line in later)


@pytest.mark.parametrize(("lead", "lines"), [((), 1), (("At A:",), 3)])
def test_short_rows_share_a_line_unless_they_have_leads(lead, lines):
    rows = tuple(named(name, w * L / 2, lead=lead) for name in ("R_A", "R_B", "R_C"))
    assert html_report(document(Equations(rows))).count('<div class="line">') == lines


def test_a_wide_table_repeats_its_first_column():
    html = html_report(document(WIDE["table"]))
    assert html.count(">Member<") == html.count("<table") > 1


def test_a_long_table_repeats_its_header_but_not_its_total():
    table = Table((("Member",), ("Force",)), ((("AB",), ("1",)),) * 70, (("Total",), ("70",)))
    pdf = pdf_report(document(table))
    assert page_text(pdf).count("Member Force") == page_count(pdf) == 2
    assert page_text(pdf).count("Total") == 1


@pytest.mark.parametrize("filler", [37, 38, 39])
def test_a_heading_and_a_colon_stay_with_what_follows(filler):
    step = (Heading(("Step",)), Paragraph(("Thus:",)), Equations((named("M", w * L / 2, lead=("Here",)),)))
    pdf = pdf_report(document(*[Paragraph(("Filler.",))] * filler, *step))
    assert "Step Thus: Here" in page_text(pdf, page_count(pdf) - 1)


@pytest.mark.parametrize(("sentence", "page"), [("See the figure.", 0), ("It looks like this:", 1)])
def test_text_fills_the_gap_before_a_tall_figure_unless_it_leads_into_it(sentence, page):
    filler = [Paragraph(("Filler.",))] * 28
    pdf = pdf_report(document(*filler, Paragraph((sentence,)), figures("Tall", height=300), Paragraph(("Later.",))))
    assert "Tall" in page_text(pdf, 1)
    assert "Later." in page_text(pdf, page)


@pytest.mark.parametrize(
    ("place", "side"), [("left:9pt;top:300pt", "left"), ("right:9pt;top:300pt", "right"), ("top:9pt;left:99pt", "top")]
)
def test_the_margin_check_finds_ink(place, side):
    html = f'<style>@page{{size:A4;margin:0}}</style><p style="position:absolute;{place};border:4pt solid"></p>'
    (fault,) = outside_margins(load_weasyprint().HTML(string=html).write_pdf())
    assert fault.startswith("page 1") and side in fault


def test_only_fonts_are_fetched(tmp_path):
    (tmp_path / "plan.svg").write_text("<svg/>")
    with pytest.raises(ValueError, match="nothing but its own fonts"):
        font_fetcher().fetch((tmp_path / "plan.svg").as_uri())


def test_a_drawing_is_a_standalone_svg_with_y_up():
    drawing = Drawing((Path(((0, 0), (40, 0))), Circle((20, 50), 2)), (), "A ball <above> a line")
    root = fromstring(drawing_svg(drawing, STYLE))
    line, ball = root[0]
    assert root.get("aria-label") == drawing.description
    assert float(line.get("d").split()[-1]) - float(ball.get("cy")) == pytest.approx(50, abs=0.02)
