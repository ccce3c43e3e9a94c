import pytest
from fontTools.pens.boundsPen import BoundsPen
from fontTools.svgLib.path import parse_path
from hypothesis import given, settings
from hypothesis import strategies as st

from structdsl.render.maths import vocabulary
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.splitting import fitted, split
from structdsl.render.maths.translation import to_typst
from structdsl.render.maths.typesetter import MATHS_SIZE, Typesetter


def typeset(*formulas, display=True):
    return Typesetter().many(formulas, display=display)


def test_every_command_of_the_vocabulary_is_typeset():
    formulas = [
        *(f"x \\{name} y" for name in (*vocabulary.SYMBOLS, *vocabulary.SWITCHES)),
        *(f"x \\{name}{{y}}" for name in (*vocabulary.UNARY, *vocabulary.TEXT_STYLES)),
        *(f"\\{name}{{x}}{{y}}" for name in vocabulary.BINARY),
        *(f"\\{name}( x" for name in vocabulary.SIZES),
        *(f"\\begin{{{name}}} a & b \\\\ c \\end{{{name}}}" for name in (*vocabulary.MATRICES, *vocabulary.ALIGNMENTS)),
    ]
    assert [formula.latex for formula in typeset(*formulas) if len(formula.marks) < 1] == []


@pytest.mark.parametrize(
    ("latex", "marks"),
    [
        (r"\frac12", 3),
        (r"x^23", 3),
        (r"\sqrt[3]{x}", 4),
        (r"v'_A", 3),
        (r"\int\limits_0^L", 3),
        (r"\left. x \right|_0", 3),
        (r"\bigl[ a + (b", 5),
        (r"30^\circ", 3),
        (r"\text{if $x$ is 5\%}", 7),
        (r"\text{é Ж}", 2),
        (r"a \hspace{-1mm} b", 2),
        (r"^2", 1),
        (r"\begin{array}{r|l} 1 & \\ 3 & 4 \\ \end{array}", 4),
    ],
)
def test_each_character_and_rule_is_drawn_once(latex, marks):
    assert len(typeset(latex)[0].marks) == marks


def test_formulas_sit_on_the_baseline():
    capital, descender, fraction = typeset("L", "y", r"\frac{L}{L}")
    # Computer Modern's capitals are 0.683 em high, and its y descends 0.205 em.
    assert (capital.ascent, capital.depth) == pytest.approx((0.683 * MATHS_SIZE, 0), abs=0.1)
    assert descender.depth == pytest.approx(0.205 * MATHS_SIZE, abs=0.1)
    assert min(fraction.ascent, fraction.depth) > 0.6 * MATHS_SIZE


def test_the_path_fills_the_measured_box():
    (formula,) = typeset(r"\boxed{\frac{wL^2}{8}}")
    pen = BoundsPen(None)
    parse_path(formula.path, pen)
    assert pen.bounds == pytest.approx((0, -formula.ascent, formula.width, formula.depth), abs=0.3)


def test_a_rigidity_is_closed_up():
    together, apart = typeset("EI", "IE")
    assert together.width < apart.width - 0.5


def test_a_minus_is_spaced_only_between_operands():
    unary, binary = typeset("-x", "{}-x")
    assert binary.width - unary.width == pytest.approx(2 * 4 / 18 * MATHS_SIZE, abs=0.05)


def test_what_is_code_in_typst_is_only_text():
    words = 'a") #panic("b") // *c* @d'
    text, maths = typeset(f"\\text{{{words}}}", 'pi(";,")//x')
    assert len(text.marks) == len(words.replace(" ", ""))
    assert len(maths.marks) == 11


@pytest.mark.parametrize(
    ("latex", "offset", "message"),
    [
        (r"a + \farc12", 4, r"unknown LaTeX command `\farc`"),
        (r"\sqrt[\foo]{x}", 6, "unknown LaTeX command"),
        (r"\text{a \foo}", 8, "cannot be used in text"),
        (r"x^{2", 2, "never closed"),
        (r"a \left( b", 2, "never closed"),
        (r"a \right)", 2, "out of place"),
        (r"a}", 1, "out of place"),
        (r"1 + \frac{a}", 4, "lacks an argument"),
        (r"x^", 1, "lacks an argument"),
        (r"x_a_b", 3, "a second `_`"),
        (r"5%", 1, "cannot stand alone"),
        (r"\left x \right)", 6, "not a bracket"),
        (r"\begin{tikzpicture}", 0, "unknown LaTeX environment"),
        (r"\begin{cases}a\end{matrix}", 14, "does not match"),
        ("{" * 200 + "}" * 200, 0, "nested too deeply"),
    ],
)
def test_a_fault_is_named_and_placed(latex, offset, message):
    with pytest.raises(LatexError) as caught:
        to_typst(latex)
    assert message in caught.value.message
    assert caught.value.offset == offset


WORDS = r"""x 1 2 + - = ( ) [ . , ; : | ' ^ _ { } { } & \\ \frac \sqrt \left( \right) \right. \middle| \text{a} \bar
\sum \limits \, \displaystyle \begin{cases} \end{cases} \big \mathrm \boxed \not \underbrace""".split()  # noqa: SIM905


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(WORDS), max_size=7).map(" ".join))
def test_any_formula_is_either_refused_in_its_place_or_typeset_and_split(latex):
    try:
        to_typst(latex)
    except LatexError as error:
        assert 0 <= error.offset < len(latex)
    else:
        assert fitted(Typesetter(), [latex], 1.0, display=True)


@pytest.mark.parametrize(
    ("latex", "parts"),
    [
        ("a+b=-c", ["a + b", "{}= - c"]),
        ("-a+(-b)", ["- a", "{}+ ( - b )"]),
        (r"\frac{a+b}{c}", [r"\bigl[", "a+b", r"\bigr] \big/ \bigl[", "c", r"\bigr]"]),
        (r"\left(a+b\right)^2", [r"\bigl(", "a+b", r"\bigr)^2"]),
        (r"\sqrt{a+b}", [r"\bigl(", "a+b", r"\bigr)^{1/2}"]),
        ("x", []),
    ],
)
def test_splitting_keeps_the_meaning(latex, parts):
    assert [part.strip() for part in split(latex)] == parts
