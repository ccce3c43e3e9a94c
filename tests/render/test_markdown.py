import re
from html import unescape
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from structdsl.algebra.written import Notation
from structdsl.render.markdown.maths import inline
from structdsl.render.markdown.report import markdown_files
from structdsl.render.maths.translation import to_typst
from structdsl.working.document import Equation, Equations, Paragraph
from tests.render.samples import L, document, prose, solution, w, wide_blocks

PLAIN = MarkdownIt("commonmark").enable("table")
STRICT = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, allow_space=False, allow_digits=False)


def markdown(made, **options):
    return markdown_files(made, "my beam.md", **options)["my beam.md"].decode()


def formulas(text):
    tokens = (leaf for token in STRICT.parse(text) for leaf in token.children or [token])
    return [token.content for token in tokens if token.type.startswith("math")]


def test_each_figure_is_an_svg_file_that_the_text_links_to():
    main, *figures = (files := markdown_files(solution(), "my beam.md"))
    assert re.findall(r"!\[A beam\]\((.*)\)", files[main].decode()) == figures
    assert len(figures) == 6
    assert all(re.fullmatch(r"my-beam-[\w-]+\.svg", name) for name in figures)
    assert {fromstring(files[name]).tag for name in figures} == {"{http://www.w3.org/2000/svg}svg"}


def test_headings_tables_and_answers_are_markdown():
    text = markdown(solution())
    for expected in ("# Propped cantilever\n", "\n## Working\n", "\n### 3. Compatibility\n", "| Point | $x$ |"):
        assert expected in text
    assert "Reaction at B (upwards):\n\n$$\\boxed{R_{B} = \\frac{3 w L}{8}}$$" in text
    assert markdown(solution(), fragment=True).startswith("## Propped cantilever\n")


def test_every_formula_is_found_by_a_strict_reader_and_is_untouched_by_markdown():
    """GitHub looks for mathematics only after it has read the Markdown."""
    awkward = prose(r"The $n$th, $\mathbf{K}_1 a*b$ and $\{x\}_2 \, |y| c*d$; $a<b \text{ <i> *x* }$.")
    text = markdown(document(*solution().chapters[0].blocks, *wide_blocks().values(), awkward))
    found = formulas(text)
    assert len(found) == text.replace("$$", "$").count("$") / 2 > 40
    shown = unescape(PLAIN.render(text))
    for formula in found:
        assert to_typst(formula)
        assert all(line.removesuffix("\\\\").strip() in shown for line in formula.split("\n"))


def test_a_lead_sets_its_style_once():
    """pandoc refuses a second."""
    row = Equation((w, L), lead=(Notation(r"\textstyle \sum F"), ":"))
    assert markdown(document(Equations((row,)))).count(r"\textstyle") == 1


def test_mathematics_avoids_what_github_refuses():
    assert inline(r"\operatorname{tr} \bm K \ ") == r"$\mathop{\mathrm{tr}}\nolimits \boldsymbol{K} \ {}$"


PIECES = [
    "<b>",
    "*",
    "_",
    "`",
    "$",
    "[",
    "](x)",
    "!",
    "#",
    "- ",
    "1. ",
    "\\",
    "&amp;",
    "|",
    "a",
    " ",
    ">",
    "=",
    "~~",
    "+ ",
]


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join).filter(str.strip))
def test_words_are_read_back_as_the_same_words(words):
    _, inline_token, _ = STRICT.parse(markdown(document(Paragraph((words,)), title="")))
    assert [(token.type, token.content) for token in inline_token.children] == [("text", words.strip())]


@pytest.mark.parametrize(
    "text",
    [
        "*a* **b** `c` [d](https://example.org)",
        "3. a\n4. b\n   - c\n   - d",
        "> a\n>\n> b",
        "| a | b |\n|:-|-:|\n| c \\| d | e |",
        "````python\n```\n````",
        "a  \nb",
    ],
)
def test_the_authors_markdown_keeps_its_meaning(text):
    assert PLAIN.render(markdown(document(prose(text), title=""))) == PLAIN.render(text)


def test_raw_html_and_local_links_become_text():
    text = markdown(document(prose("<script>x</script> [plan](plan.pdf)\n\n```{=latex}\n\\input{x}\n```"), title="<i>"))
    assert re.findall(r"<(\w+)", PLAIN.render(text)) == ["h1", "p", "pre", "code"]
    assert "=latex" not in text
