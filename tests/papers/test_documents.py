import re
from functools import cache
from pathlib import Path

import pypdfium2 as pdfium
import pytest

import structdsl
from structdsl.render.formats import report_options
from structdsl.working.asked_figures import figures_in
from structdsl.working.document import Answers, Equations, Heading, Note, Paragraph, PartHeading, Table, Total
from tests.pages import page_count, page_text
from tests.papers.samples import PAPER, TWO_SPANS
from tests.pipeline.problems import PROPPED

EXAMPLES = Path(__file__).parents[2] / "examples"
COLUMN = """column A-B: length L
support A, B: pinned
load at B: P down
part "Find the load."
find P_cr = critical P
part "Sketch the mode."
draw mode
"""

solved = cache(structdsl.solve)


def document(text=PAPER, **options):
    return solved(text).document(report_options(**options))


def by_part(chapter):
    parts = {"": []}
    for block in chapter.blocks:
        if isinstance(block, PartHeading | Total):
            parts[getattr(block, "label", "end")] = []
        else:
            parts[next(reversed(parts))].append(block)
    return parts


def kinds(blocks):
    return {type(block) for block in blocks}


def names(blocks):
    return [figure.name for figure in figures_in(blocks)]


def test_the_question_paper_has_its_title_block_parts_and_marks(tmp_path):
    (path,) = solved(PAPER).write(tmp_path / "paper.pdf", show="question")
    words = page_text(path.read_bytes(), 0)
    assert words.startswith("CE 202 Structures II March This paper has two questions, and carries 20 marks in all.")
    assert "(a) Count the redundants. [1 mark] (b) Find the reaction at B. [5.5 marks]" in words
    assert "[Total: 10 marks] Question 2 Cantilever" in words
    assert "End of paper" in words


def test_the_question_paper_is_the_same_whatever_its_parts_find_and_note():
    bare = re.sub(r"(?m)^(find|draw|check) .*$", "", PAPER)
    bare = re.sub(r"(?m)^note .*$", 'note "Other words."', bare)
    assert solved(PAPER).to_html(show="question") == solved(bare).to_html(show="question")
    assert "Zebras" in solved(PAPER).to_html()


def test_the_exam_draws_only_what_is_given_in_its_questions():
    exam = document((EXAMPLES / "exams/final_exam.sd").read_text(encoding="utf-8"), show="question")
    assert [names(chapter.blocks) for chapter in exam.chapters] == [["structure"], ["section"], *[["structure"]] * 2]
    assert not kinds(block for chapter in exam.chapters for block in chapter.blocks) & {Answers, Note, Table, Equations}


def test_a_question_with_no_parts_is_asked_in_our_words():
    (chapter,) = document(PROPPED + "find reaction at B\ndraw shear", show="question").chapters
    assert "".join(chapter.blocks[-1].text) == "Find the reaction at B. Draw the shear force diagram."


def test_each_part_has_its_own_working_and_ends_with_its_answers():
    parts = by_part(document().chapters[0])
    assert [[row.sides[0].name for row in parts[label][-1].rows] for label in ("(a)", "(b)", "(c)")] == [
        ["n"],
        ["R_B"],
        ["M_B"],
    ]
    assert [Heading(("Compatibility",)) in blocks for blocks in parts.values()] == [False, False, True, False, False]
    assert names(parts["(c)"]) == ["moment"]
    assert Note in kinds(parts["(b)"])


@pytest.mark.parametrize("detail", ["full", "brief", "answers"])
def test_a_mode_stands_under_the_part_that_asks_for_it(detail):
    parts = by_part(document(COLUMN, detail=detail).chapters[0])
    assert "mode" not in names(parts["(a)"])
    assert names(parts["(b)"]) == ["mode"]


@pytest.mark.parametrize(
    ("text", "labels"), [(PAPER, ["1 (a)", "1 (b)", "1 (c)", "2 (a)"]), (TWO_SPANS, ["(a)", "(b)", "(c)"])]
)
def test_a_solution_ends_with_a_table_of_answers(text, labels):
    table = document(text).chapters[-1].blocks[-1]
    assert [row[0][0] for row in table.rows] == labels
    assert table.rows[2][-1] == ("hogging",)


def test_the_solution_starts_under_the_title_block(tmp_path):
    (path,) = solved(PAPER).write(tmp_path / "solution.pdf", show="solution", paper="letter")
    words = page_text(path.read_bytes(), 0)
    assert "Solutions March Question 1 Two spans (a) Count the redundants." in words
    with pdfium.PdfDocument(path) as pdf:
        assert pdf[0].get_size() == (612, 792)


def test_brief_keeps_the_equations_and_the_definitions():
    full, brief = (by_part(document(detail=detail).chapters[0])["(b)"] for detail in ("full", "brief"))
    words = [str([block.text for block in blocks if isinstance(block, Paragraph)]) for blocks in (full, brief)]
    results = [
        [row.sides[-1] for b in blocks if isinstance(b, Equations) for row in b.rows] for blocks in (full, brief)
    ]
    assert results[0] == results[1] != []
    assert ["are positive" in each for each in words] == [True, False]
    assert "Put a hinge at B" in words[1]
    assert names(full) != names(brief) == []


def test_answers_alone_keep_what_is_asked_for():
    beam, cantilever = map(by_part, document(detail="answers").chapters)
    assert (kinds(beam["(b)"]), names(beam["(c)"]), kinds(cantilever["(b)"])) == ({Answers}, ["moment"], {Note})


def test_a_plain_problem_keeps_its_sections_on_two_pages(tmp_path):
    text = PROPPED + "find reactions\nfind max deflection"
    sections = [block.text[0] for block in document(text).chapters[0].blocks if getattr(block, "level", 0) == 1]
    assert sections == ["Problem", "Working", "Answers", "Checks"]
    assert page_count(solved(text).write(tmp_path / "beam.pdf")[0].read_bytes()) <= 2


def test_a_failed_check_is_reported_even_in_brief():
    assert "does NOT hold" in solved(TWO_SPANS.replace("50 kN", "55 kN")).to_html(detail="brief")


def test_a_negative_value_is_stated_with_its_unit():
    text = PROPPED + "given L = 4 m, w = -3 kN/m\nfind reaction at B"
    assert r"\mathrm{kN" in re.search(r"Take .*", solved(text).to_html(show="question"))[0]
