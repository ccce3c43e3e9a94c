import re
from dataclasses import replace

import pytest

from structdsl.errors import InputError, Source
from structdsl.render.latex.maths import Speller
from structdsl.render.latex.report import latex_files
from structdsl.render.latex.text import COMMANDS, CYRILLIC, Unprintable, escaped
from structdsl.render.maths import vocabulary
from structdsl.working.document import Paragraph, PartHeading, Table, TitleBlock, Total
from tests.pages import outside_margins, page_count, page_text
from tests.render.samples import document, prose, solution, w, wide_blocks
from tests.render.tex import compiled, needs_pdflatex

MARKUP = r"50% & #read(x) \input{secret} \write18{ls} ^^5c {{ 7 }} <script> a_b ~"
HOST = rb"""\documentclass{article}\usepackage[T1]{fontenc}\usepackage{%s}
\begin{document}\input{report}\input{report}The host goes on.\end{document}"""


def files(made, text="", **options):
    return latex_files(made, "report.tex", Source("beam.sd", text), **options)


def latex(made, **options):
    return files(made, **options)["report.tex"].decode()


def paper():
    made = solution()
    blocks = (PartHeading("(a)", prose("Find $R_B$:\n\n- first\n- then"), "[4 marks]"), Total("[Total: 4 marks]"))
    chapter = replace(made.chapters[0], blocks=made.chapters[0].blocks + blocks, label="Question 1", figure_prefix="1.")
    block = TitleBlock("CE 202", "Solutions", ("March",), "Answer all questions.")
    return replace(made, title="Midterm", chapters=(chapter,), title_block=block, closing="The end", footer="Variant 7")


def test_a_report_is_one_whole_file_with_its_figures_in_tikz():
    ((name, content),) = files(solution(), paper="letter").items()
    text = content.decode()
    assert name == "report.tex"
    assert (text.count(r"\documentclass"), text.count(r"\begin{tikzpicture}")) == (1, 6)
    assert "letterpaper" in text
    assert r"\boxed{R_{B} = \frac{3 w L}{8}}" in text
    assert re.findall(r"\\begin\{(\w+\*?)\}", text).count("alignat*") == text.count(r"\end{alignat*}") > 3


def test_a_fragment_has_no_preamble_and_only_the_commands_that_it_uses():
    text = latex(document(Paragraph(("Words.",))), fragment=True)
    code = "\n".join(line for line in text.split("\n") if not line.startswith("%"))
    assert not re.search(r"\\(documentclass|usepackage|begin\{document|sdfigure)", code)
    assert r"\providecommand{\sdtitle}" in code


@needs_pdflatex
def test_every_kind_of_block_compiles_within_the_margins(tmp_path):
    pdf, faults = compiled(tmp_path, files(paper()))
    assert faults == []
    for words in ("CE 202", "Question 1. Propped cantilever", "Figure 1.6.", "[4 marks]", "The end", "Variant 7"):
        assert words in page_text(pdf)


@needs_pdflatex
def test_what_is_too_wide_or_too_long_is_broken(tmp_path):
    long_table = Table((("Bar",), ("Force",)), tuple(((f"bar {n}",), (w / n,)) for n in range(1, 70)))
    pdf, faults = compiled(tmp_path, files(document(*wide_blocks().values(), long_table)))
    assert faults == []
    assert [fault for fault in outside_margins(pdf) if "left" in fault or "right" in fault] == []
    assert "bar 69" in page_text(pdf, page_count(pdf) - 1)


@needs_pdflatex
def test_a_fragment_goes_twice_into_an_article_with_the_packages_that_it_names(tmp_path):
    fragment = files(document(*solution().chapters[0].blocks, prose("Балка $\\cancel{x}$")), fragment=True)
    packages = re.search(rb"%\s+\\usepackage\{(.*)\}", fragment["report.tex"])[1]
    pdf, faults = compiled(tmp_path, {**fragment, "host.tex": HOST % packages}, "host.tex")
    assert faults == []
    assert "Figure 12." in page_text(pdf)


def test_the_authors_text_is_never_a_command():
    text = latex(document(prose(f"{MARKUP} `{MARKUP}`\n\n```\n{MARKUP}\n```"), Paragraph((MARKUP,)), title=MARKUP))
    body = text.partition(r"\begin{document}")[2]
    assert not re.search(r"\\input|\\write|\^\^|(?<!\\)[&#]|50%", body)
    assert body.count(r"50\% \& \#read(x)") == 5


@needs_pdflatex
def test_the_authors_text_is_printed_as_written(tmp_path):
    (tmp_path / "secret.tex").write_text("LEAKED")
    pdf, _ = compiled(tmp_path, files(document(prose(MARKUP + r" $\text{^^5cinput secret}$"), title="Title")))
    assert r"50% & #read(x) \input{secret} \write18{ls} ^^5c {{ 7 }} <script> a_b ~" in page_text(pdf)
    assert "LEAKED" not in page_text(pdf)


@pytest.mark.parametrize("formula", [r"\input{x}", r"\write18{ls}", r"\text{\input x}", r"\def\a{\input}\a x"])
def test_mathematics_that_the_parser_refuses_is_not_written(formula):
    with pytest.raises(InputError):
        latex(document(prose(f"${formula}$")))


def test_a_character_that_pdflatex_lacks_is_refused_where_it_stands():
    with pytest.raises(InputError) as caught:
        files(document(prose("a 梁")), 'beam A-B\ntext "a 梁"')
    (fault,) = caught.value.diagnostics
    assert (fault.span.line, fault.span.column) == (2, 9)
    assert "U+6881" in fault.message


@needs_pdflatex
def test_every_character_and_command_that_we_accept_compiles(tmp_path):
    def is_accepted(character):
        try:
            return bool(escaped(character))
        except Unprintable:
            return False

    codes = (*range(0x21, 0x530), *range(0x1E00, 0x2300))
    letters = [*filter(is_accepted, map(chr, codes)), *COMMANDS, *CYRILLIC]
    formulas = [
        *(f"x \\{name} y" for name in (*vocabulary.SYMBOLS, *vocabulary.SWITCHES)),
        *(f"x \\{name}{{y}}" for name in (*vocabulary.UNARY, *vocabulary.TEXT_STYLES)),
        *(f"\\{name}{{x}}{{y}}" for name in vocabulary.BINARY),
        *(f"\\{name}( x" for name in vocabulary.SIZES),
        *(f"\\color{{{name}}} x" for name in vocabulary.COLOURS),
        *(f"\\begin{{{name}}} a & b & c \\\\ [d] \\end{{{name}}}" for name in vocabulary.MATRICES),
        *(f"\\begin{{{name}}} [a] & b \\\\ c \\end{{{name}}}" for name in sorted(vocabulary.ALIGNMENTS)),
        *(f"x^2 {character} y" for character in (*COMMANDS, "é", "Ж")),
        *(r"x²^3", r"x'²", r"x\limits_0", r"a \middle| b", r"x^2'", r"\sqrt[[]{x}", r"\left⟨ x \right>", r"\big↑"),
        r"\begin{bmatrix}" + " & ".join("abcdefghijkl") + r"\end{bmatrix}",
    ]
    blocks = (Paragraph((" ".join(letters),)), *(prose(rf"\({formula}\)") for formula in formulas))
    assert compiled(tmp_path, files(document(*blocks)))[1] == []


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        (r"\bm x \lt \cosec y", r"\boldsymbol{x} < \mathop{\mathrm{cosec}}\nolimits y"),
        (r"{a \over b}", r"{\frac{a}{b}}"),
        (r"σ ≤ \rm kN", r"\sigma \le \mathrm{kN}"),
        (r"x_1'^2", r"x'^{2}_{1}"),
        (r"\text{5% of $x$}", r"\text{5\% of }{x}"),
        (r"\begin{align} a &= b \end{align}", r"\begin{aligned} a & = b \end{aligned}"),
    ],
)
def test_mathematics_is_spelt_in_standard_latex(written, standard):
    assert Speller().spell(written) == standard
