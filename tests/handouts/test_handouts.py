import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from structdsl.cli.app import app
from structdsl.errors import InputError
from structdsl.handouts.handout import read_handout
from structdsl.render.html import html_report
from structdsl.render.latex.report import latex_files
from structdsl.render.markdown.report import markdown_files
from structdsl.render.pdf import pdf_report
from tests.pages import outside_margins, page_text, weasyprint_logs_nothing  # noqa: F401
from tests.render.tex import compiled, needs_pdflatex

EXAMPLE = Path(__file__).parents[2] / "examples" / "handouts" / "force_method.md"
BEAM = "beam A-B: length L\nsupport A: fixed\nsupport B: roller\nload on A-B: w down\nfind R_B = reaction at B\n"
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="40pt" height="20pt"><rect width="9" height="9"/></svg>'


@pytest.fixture(autouse=True)
def in_a_course_folder(tmp_path, monkeypatch):
    (tmp_path / "course").mkdir()
    monkeypatch.chdir(tmp_path / "course")
    for folder in (Path(), tmp_path):
        (folder / "beam.sd").write_text(BEAM)
        (folder / "plan.svg").write_text(PICTURE)


@pytest.fixture(scope="module")
def example():
    return read_handout(EXAMPLE)


def block(options="", source=""):
    return f"```structdsl {options}\n{source}```\n\n"


def handout(text):
    Path("notes.md").write_text(text, encoding="utf-8")
    return read_handout("notes.md")


def markdown(text):
    return markdown_files(handout(text).document, "out.md")["out.md"].decode()


def test_the_example_prints_within_the_margins(example):
    pdf = pdf_report(example.document)
    assert (example.failures, example.warnings, outside_margins(pdf)) == ((), (), [])
    text = page_text(pdf)
    numbers = [int(number) for number in re.findall(r"Figure\s(\d+)\. [A-Z,]", text)]
    assert numbers == list(range(1, len(numbers) + 1))
    assert len(numbers) > 8
    assert "handed out after" not in text


@needs_pdflatex
def test_the_example_compiles_with_its_image(example, tmp_path):
    files = latex_files(example.document, "report.tex", example.source)
    pdf, faults = compiled(tmp_path, files)
    assert (list(files), faults) == (["report.tex", "report-sign_convention.pdf"], [])
    assert "Solve this beam with (3)" in page_text(pdf)


def test_html_holds_its_images_and_names_no_other_file(example):
    html = html_report(example.document)
    assert {target[:5] for target in re.findall(r'(?:src="|url\(")([^"]*)', html)} == {"data:"}
    assert "<h2>The idea</h2>" in html


def test_a_block_becomes_what_it_asks_for():
    question, answers, both = (
        markdown(block(f"file=beam.sd {option}")) for option in ("show=question", "show=answers", "")
    )
    found = [("Find the" in text, "3 w L}{8}" in text, "Compatibility" in text) for text in (question, answers, both)]
    assert found == [(True, False, False), (False, True, False), (True, True, True)]


def test_values_and_method_are_set_for_one_block():
    text = markdown(block("name=a show=answers set='L = 4, w = 2'", BEAM) + block("use=a method=stiffness"))
    assert re.search(r"\\boxed\{R_\{B\} .*= 3\}", text)
    assert "Fixed-end forces" in text


def test_figures_are_numbered_right_through_and_steps_within_each_block():
    text = markdown(
        "See \\ref{late}.\n\n![Plan](plan.svg)\n\n"
        + block("file=beam.sd show=solution") * 2
        + block('file=beam.sd figure=moment label=late caption="Of $M$"')
    )
    numbers = re.findall(r"\*\*Figure (\d+)", text)
    assert numbers == [str(number) for number in range(1, len(numbers) + 1)]
    assert f"See {numbers[-1]}." in text
    assert f"**Figure {numbers[-1]}.** Of $M$" in text
    assert len(re.findall(r"(?m)^#+ 1\. ", text)) == 2


def test_a_list_goes_on_after_a_block_within_it():
    text = markdown("1. One\n\n   ```structdsl file=beam.sd figure=structure\n   ```\n\n   More\n2. Two")
    assert re.fullmatch(r"1\. One\n\n!\[.*\n.*\n\nMore\n\n2\. Two\n", text)


def test_one_problem_is_taken_from_a_file_of_several():
    Path("two.sd").write_text(f'problem "First"\n{BEAM}problem "Second"\n{BEAM}')
    text = markdown(block("file=two.sd problem=2 show=question"))
    assert ("First" in text, "Second" in text) == (False, True)


def test_a_problem_that_is_only_drawn_need_ask_nothing():
    assert handout(block("figure=structure", BEAM.partition("find")[0])).warnings == ()


def test_an_image_takes_the_width_that_it_is_given():
    (passage,) = handout("![](plan.svg){width=2in} ![](plan.svg)").document.chapters[0].blocks
    assert [(image.width, image.height) for image in passage.images.values()] == [(144, 72), (40, 20)]


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("# A\n\n" + block("", BEAM.replace("roller", "rollr")), 6, 12, "rollr"),
        ("- a\n\n  ```structdsl\n  " + BEAM.replace("roller", "rollr").replace("\n", "\n  ") + "```", 6, 14, "rollr"),
        ("A\n\n" + block("", BEAM + 'text "$\\foo$"\n'), 9, 8, r"\foo"),
        ("---\ntitle: A\n---\n\nSo $\\foo$", 5, 5, r"\foo"),
        ("A\n\n" + block("file=bad.sd"), 3, 14, "in bad.sd:3:12"),
        ("A\n\n" + block("file=beam.sd set=Q=1"), 3, 27, "in `Q=1`"),
        ("A\n\n" + block("file=beam.sd set=Q"), 3, 27, "not a name and a value"),
        ("A\n\n" + block("figure=momnet", BEAM), 3, 14, "no figure `momnet`"),
        (block("shwo=question", BEAM), 1, 14, "no option `shwo`"),
        (block("show=all", BEAM), 1, 14, "cannot be `all`"),
        (block("figure=moment show=question", BEAM), 1, 28, "cannot go with"),
        (block("caption=A", BEAM), 1, 14, "one figure"),
        (block("file=beam.sd", BEAM), 1, 14, "lines of its own"),
        (block("file=beam.sd problem=2"), 1, 27, "no problem `2`"),
        (block("use=beam"), 1, 14, "no block above"),
        (block(), 1, 1, "empty"),
        ("```structdsl\n" + BEAM, 1, 1, "never closed"),
        (block("file=none.sd"), 1, 14, "no file"),
        (block("file=../beam.sd"), 1, 14, "outside"),
        ("A ![](../plan.svg)", 1, 3, "outside"),
        ("A ![](link.svg)", 1, 3, "outside"),
        ("A\n![](https://example.invalid/a.png)", 2, 1, "network"),
        ("![](beam.sd)", 1, 1, "not a PNG"),
        ("![](plan.svg){height=2cm}", 1, 1, "cannot have"),
        ("A\n\n<!-- b", 3, 1, "never closed"),
        ("", 1, 1, "empty"),
    ],
)
def test_a_fault_points_at_its_line_of_the_handout(text, line, column, message):
    Path("bad.sd").write_text(BEAM.replace("roller", "rollr"))
    if "link.svg" in text:
        Path("link.svg").symlink_to("../plan.svg")
    with pytest.raises(InputError) as caught:
        handout(text)
    assert str(caught.value).startswith(f"notes.md:{line}:{column}: error: ")
    assert message in str(caught.value).partition("\n")[0]


def test_all_the_faults_are_reported_at_once():
    with pytest.raises(InputError) as caught:
        handout("$\\foo$\n\n" + block("file=none.sd") + "![](none.png)")
    assert [fault.span.line for fault in caught.value.diagnostics] == [1, 3, 6]


def test_a_failing_check_gives_status_1_and_the_handout_is_still_written():
    Path("notes.md").write_text("# Notes\n\n" + block("show=answers", BEAM + "check R_B = w L/2\n"))
    result = CliRunner().invoke(app, ["handout", "notes.md", "-o", "out.md"])
    assert result.exit_code == 1
    assert "notes.md:9:" in result.stderr
    assert Path("out.md").read_text().startswith("# Notes")


def test_the_handout_is_not_overwritten():
    Path("notes.md").write_text("Words.")
    result = CliRunner().invoke(app, ["handout", "notes.md", "-o", "notes.md"])
    assert (result.exit_code, Path("notes.md").read_text()) == (2, "Words.")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_handout_from_a_word_processor_reads_as_a_plain_one(encoding):
    plain = "# Träger\n\n" + block('show=answers set="L = 4"', BEAM)
    typed = "# Träger\n\n" + block("show=answers\u00a0set=“L = 4”", BEAM.replace("-", "–").replace(" ", "\t"))
    Path("typed.md").write_bytes(typed.replace("structdsl", "Structdsl").replace("\n", "\r\n").encode(encoding))
    assert markdown_files(read_handout("typed.md").document, "out.md")["out.md"].decode() == markdown(plain)
