"""What the fuzzers try, and what they start from. A target returns for any text; whatever it raises is a fault."""

import re
from pathlib import Path

from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.render.maths.displays import rows_of
from structdsl.render.maths.macros import Macros
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.translation import to_typst
from structdsl.render.maths.typesetter import Typesetter
from structdsl.render.maths.vocabulary import ALIGNMENTS, KINDS, MATRICES
from structdsl.syntax.source import source_from_text
from structdsl.syntax.units import UNITS
from structdsl.syntax.words import FUNCTIONS

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(ROOT.glob("examples/*/*.sd"))
FORMULAS = (
    r"M_A = -\frac{w L^{2}}{8} + \int_0^L \left( x - a \right)^2 \, \mathrm{d}x",
    r"\begin{bmatrix} 4 & 2 \\ 2 & 4 \end{bmatrix} \begin{Bmatrix} \theta_A \\ \theta_B' \end{Bmatrix}",
    r"\begin{align} a &= \sqrt[3]{b} \tag{1} \\ c &= \sum\limits_{\substack{i \\ j}} d \label{e} \end{align}",
    r"v = \begin{cases} 0 & \text{if $x < a$} \\[2pt] \big( 1 \over 2 \big) & \textbf{else} \end{cases}",
    r"\begin{array}{l|r} \hline a & \textcolor{red}{b} \\ \hline \color{blue} c \hspace{1em} & 30^\circ \end{array}",
    r"\newcommand{\pd}[2]{\frac{\partial #1}{\partial #2}} \pd{U}{P} = \underbrace{\hat\delta}_{\bf 0}",
)


def require_located(error):
    lines = error.source.text.count("\n") + 1
    assert error.diagnostics
    assert all(1 <= each.span.line <= lines and each.span.column >= 1 for each in error.diagnostics), error
    assert re.match(r".+:\d+:\d+: error: ", str(error))


def compile_text(text):
    try:
        compile_problems(source_from_text(text))
    except InputError as error:
        require_located(error)


def typeset_formula(latex):
    """Whatever we translate, Typst must accept."""
    try:
        expanded = Macros().expand(latex).latex
        to_typst(expanded)
    except LatexError as error:
        assert error.offset >= 0 and error.message and error.hint
        return
    rows_of(expanded)
    Typesetter().one(expanded, display=True)


def language_words():
    grammar = (ROOT / "grammar" / "structdsl.lark").read_text(encoding="utf-8")
    words = {*re.findall(r'"([^"\s]+)"', grammar), *UNITS, *FUNCTIONS, *"−×·²⁴°π√θ₁“”", '"""', "1e99", "x", "infinity"}
    return sorted(f" {word} " if word.isalpha() and len(word) > 1 else word for word in words)


def latex_words():
    ends = (rf"\{end}{{{name}}}" for name in (*MATRICES, *ALIGNMENTS) for end in ("begin", "end"))
    return sorted({*(f"\\{name} " for name in KINDS), *ends, *"{}^_&'$[]", r"\\", r"\text{", r"\sqrt[", r"\tag{"})
