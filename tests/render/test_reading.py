import pytest

from structdsl.render.html import html_report
from structdsl.render.markdown.reading import read
from structdsl.render.markdown.syntax import IS_DISPLAYED
from structdsl.render.maths.displays import aligned_formulas, rows_of, within
from structdsl.render.maths.typesetter import Typesetter
from tests.render.samples import document, prose


def formulas(markdown):
    reading = read(prose(markdown))
    assert reading.faults == []
    maths = (token for token in reading.leaves() if token.type in IS_DISPLAYED)
    return [("display " if IS_DISPLAYED[token.type] else "") + token.content.replace(" ", "") for token in maths]


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        (r"$a$, \(b\), $ c $ and $`d`$", ["a", "b", "c", "d"]),
        (r"So $$a$$ and \[b\].", ["display a", "display b"]),
        ("So\n$$\na\n- b\n=\nc\n$$\nthen", ["display a-b=c"]),
        ("So $$\na\n$$\nand\n$$\nb\n$$", ["display a", "display b"]),
        ("```math\na\n```", ["display a"]),
        ("It costs $5, or $10 with $2x$ bolts; \\$ and `$y$`", ["2x"]),
        ("\\[ a % why\n + b \\]", ["display a+b"]),
        ("- item\n  \\begin{gather*}\n  a\n  \\end{gather*}", ["display a"]),
        ("\\newcommand{\\pd}[2]{\\frac{\\partial #1}\n{\\partial #2}}\n\n$\\pd{w}x$", [r"\frac{\partialw}{\partialx}"]),
        (r"$\def\a{x}\DeclareMathOperator{\b}{adj}$ $\b\a_1$", [r"\operatorname{adj}x_1"]),
        (r"$\newcommand\a{x}\providecommand\a{y}\a$ $\renewcommand\a{z}\a$", ["x", "z"]),
    ],
)
def test_mathematics_is_found_however_it_is_written(markdown, expected):
    assert formulas(markdown) == expected


def test_equations_are_numbered_as_in_latex_and_may_be_referred_to_from_above():
    markdown = (
        "See \\eqref{c} and \\ref{t}.\n\\begin{equation}a\\end{equation}\n"
        "\\begin{align}b&=1\\nonumber\\\\c&=2\\label{c}\\\\d&=3\\tag{7a}\\label{t}\\end{align}\n"
        "\\begin{multline}e\\\\f\\end{multline}\n\\begin{align*}g\\text{ by }\\eqref{c}\\end{align*}"
    )
    assert formulas(markdown) == [
        r"display a\tag*{(1)}",
        r"display b&=1\\c&=2\tag*{(2)}\\d&=3\tag*{(7a)}",
        r"display e\\f\tag*{(3)}",
        r"display g\text{by}\text{(2)}",
    ]
    assert "See (2) and 7a." in html_report(document(prose(markdown)))


@pytest.mark.parametrize(
    ("markdown", "line", "column", "message"),
    [
        ("a\n\\begin{align}\nx &= 1 \\\\\ny &= \\foo\n\\end{align}", 4, 6, "unknown LaTeX command"),
        ("\\newcommand{\\a}{\\foo}\n\nSo $x + \\a$", 3, 9, "unknown LaTeX command"),
        ("$\\def\\a{\\a\\a}\\a$", 1, 14, "never stops expanding"),
        ("$\\def\\a#1{#1}\\a$", 1, 14, "lacks an argument"),
        ("\\newcommand{\\a}{#1}", 1, 1, "more arguments than it declares"),
        ("\\newcommand{\\a}[1][x]{#1}", 1, 1, "cannot be read"),
        ("See \\eqref{none}", 1, 5, "nothing has the label"),
        ("$$a\\label{x}$$\n$$b\\label{x}$$", 2, 11, "a label already"),
        ("a\n\n\\begin{align}\nx", 3, 1, "never closed"),
        ("$$ x = 5% $$", 1, 9, "cannot stand alone"),
        ("$\\color{rouge} x$", 1, 2, "unknown colour"),
        ("$a \\hline b$", 1, 4, "out of place"),
        ("|a|b|\n|-|-|\n|$|x|$|y|", 3, 1, "more cells"),
    ],
)
def test_a_fault_is_placed(markdown, line, column, message):
    (fault,) = read(prose(markdown)).faults
    assert (fault.span.line, fault.span.column) == (line, column)
    assert message in fault.message


def test_a_long_row_is_broken_with_its_number_on_the_last_line():
    terms = "+".join(f"a_{{{n}}}" for n in range(40))
    typesetter = Typesetter()
    rows = within(typesetter, rows_of(rf"y &= {terms} \tag{{1}} \\ z &= 0"), 300.0)
    assert [row.tag for row in rows] == [*[""] * (len(rows) - 2), "(1)", ""]
    assert len(rows) > 3
    assert all(formula.width < 300 for formula in aligned_formulas(typesetter, rows))


def test_colour_and_rules_are_drawn():
    tinted, ruled = Typesetter().many(
        [r"a \textcolor{red}{b} \color{blue} c", r"\begin{array}{|c|c|} \hline a & b \\ \hline \end{array}"],
        display=True,
    )
    assert [colour for *_, colour in tinted.marks] == ["", "#ff0000", "#0000ff"]
    assert len(ruled.marks) == 2 + 2 + 3
    assert 'fill="#ff0000"' in html_report(document(prose(r"$\color{red} x$")))
