import random
import re

import pytest
from sympy import (
    Abs,
    Derivative,
    Float,
    ImmutableMatrix,
    Integral,
    Limit,
    Mul,
    Piecewise,
    Rational,
    S,
    Symbol,
    expand,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
)
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from structdsl.algebra.written import (
    Equals,
    Exactly,
    Factors,
    InSentence,
    Measured,
    Named,
    Notation,
    Over,
    PutIn,
    Raised,
    Rounded,
    Terms,
    meaning,
)
from structdsl.model.geometry import X as x
from structdsl.model.problem import Role
from structdsl.render.printer.latex import LatexPrinter
from structdsl.render.printer.plain import PlainPrinter
from structdsl.working.document import Style

w, P, W, L, a, h, E, I, A, EI, theta = symbols("w P W L a h E I A EI theta", positive=True)
EXACT, DECIMAL = LatexPrinter(Style()), LatexPrinter(Style(decimals=True))
DELTA = Named(-W * L**3 / (3 * EI), r"\delta_{10}")


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (-w * L**2 / 8, r"-\frac{w L^{2}}{8}"),
        (5 * w * L**4 / (384 * EI), r"\frac{5 w L^{4}}{384 EI}"),
        (P * L / (A * E), r"\frac{P L}{E A}"),
        (pi**2 * E * I / L**2, r"\frac{\pi^{2} E I}{L^{2}}"),
        (EI**2, "(EI)^{2}"),
        (L - x, "L - x"),
        (x - a, "x - a"),
        (6 * sqrt(17) - 17, r"6 \sqrt{17} - 17"),
        (L**3 - 2 * L * x**2 + x**3, "L^{3} - 2 L x^{2} + x^{3}"),
        (-(L**2) + 5 * L * x - 4 * x**2, "-L^{2} + 5 L x - 4 x^{2}"),
        (P * (2 * L * x - a**2 - x**2), "P (2 L x - a^{2} - x^{2})"),
        (3 * L**2 - 4 * a**2, "3 L^{2} - 4 a^{2}"),
        (P * (-L - a), "-P (L + a)"),
        ((a**2 + h**2) ** Rational(3, 2), "(a^{2} + h^{2})^{3/2}"),
        (Mul(2, L - x, evaluate=False), "2 (L - x)"),
        (P * sin(theta) ** 2, r"P \sin^{2} \theta"),
        (P * Abs(L - a), r"P \left| L - a \right|"),
        (P * log(2), r"P \ln 2"),
        (Float("1.23456789e-7") * P, r"1.235 \times 10^{-7} P"),
        (ImmutableMatrix([[1, -a], [a, 2]]), r"\begin{bmatrix} 1 & -a \\ a & 2 \end{bmatrix}"),
        (
            Piecewise((x, x <= a), (a, x <= L)),
            r"\begin{cases} x & 0 \le x \le a \\ a & a < x \le L \end{cases}",
        ),
        (Integral(L - x, (x, 0, L)) / EI, r"\frac{1}{EI} \int_{0}^{L} (L - x) \, \mathrm{d}x"),
        (Derivative(L - x, x), r"\frac{\mathrm{d}}{\mathrm{d} x} (L - x)"),
        (Limit(P / a, a, oo), r"\lim_{a \to \infty} \frac{P}{a}"),
        (Terms(-P * x, w, -L), "-P x + w - L"),
        (Factors(-W * (L - x), L - x), r"-W (L - x) \cdot (L - x)"),
        (Factors(x, 1), r"x \times 1"),
        (Factors(2, Rational(1, 3)), r"2 \times \frac{1}{3}"),
        (Factors(-1, -a), "-(-a)"),
        (Factors(P, -x), "P (-x)"),
        (Terms(P, Over(-2 * a, 4)), r"P - \frac{2 a}{4}"),
        (Raised(a / 2, 2), r"\left( \frac{a}{2} \right)^{2}"),
        (Equals(DELTA, 0), r"\delta_{10} = 0"),
        (Notation(r"0 \le @ \le @", x, L), r"0 \le x \le L"),
        (PutIn.of(w * L**2 / 8, {w: S(12), L: S(6)}), r"\frac{12 \times 6^{2}}{8}"),
        (PutIn.of(P - w * a, {P: S(1), w: S(-3), a: L + h}), "1 - (-3) (L + h)"),
        (PutIn.of(w * L**2, {w: S(2), L: Measured.of(S(6), "m")}), r"2 \times (6\,\mathrm{m})^{2}"),
        (Measured.of(S(-54), "kN m^2"), r"-54\,\mathrm{kN}\,\mathrm{m}^{2}"),
        (Measured.of(S(30), "deg"), r"30{}^{\circ}"),
        (Rounded.of((6 * sqrt(17) - 17) / 152), "0.05091"),
        (Rounded.of(pi**2), "9.870"),
        (Rounded.of(Rational(99999, 100000), 3), "1.00"),
    ],
)
def test_exact_forms(expression, latex):
    assert EXACT.latex(expression) == latex


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (Rational(123456, 1000), "123.456"),
        (Rational(1234567, 1000), "1235"),
        (P / 3, r"\frac{P}{3}"),
        (Rational(100, 3), "33.33"),
        (sqrt(2) * P / 2, "0.7071 P"),
        (S(210_000_000), r"2.1 \times 10^{8}"),
        (Rational(17, 200_000), r"8.5 \times 10^{-5}"),
        (a ** Rational(3, 2) / 2, "0.5 a^{3/2}"),
        (Exactly(w * L**2 / 8), r"\frac{w L^{2}}{8}"),
        (PutIn.of(Exactly(w / 8), {w: Rational(5, 2)}), r"\frac{2.5}{8}"),
    ],
)
def test_decimal_forms(expression, latex):
    assert DECIMAL.latex(expression) == latex


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("sigma_y", r"\sigma_{y}"),
        ("M_AB", "M_{AB}"),
        ("d_max", r"d_{\mathrm{max}}"),
        ("I_xx", "I_{xx}"),
        ("EI_1", "EI_{1}"),
        ("w1", "w_{1}"),
        ("span", r"\mathit{span}"),
        ("a_b_c", "a_{b,c}"),
        ("input_", r"\mathit{input} \_"),
    ],
)
def test_names(name, latex):
    assert EXACT.latex(Symbol(name)) == latex


def test_roles_override_the_guess_from_the_name():
    assert LatexPrinter(Style({L: Role.LOAD, w: Role.LENGTH})).latex(w * L) == "L w"


def test_pieces_carry_their_signs():
    assert EXACT.pieces(Terms(-P, w * (L - a), -W)) == ["-P", "+ w (L - a)", "- W"]


def test_a_wide_fraction_breaks_into_short_pieces():
    pieces = EXACT.breakable(-w * expand((L - a + h) ** 4) / (8 * EI))
    assert pieces[0] == r"-\frac{w}{8 EI} \Bigl[ L^{4}"
    assert pieces[-1] == r"+ h^{4} \Bigr]"
    assert len(pieces) == 15


def test_plain_text():
    text = PlainPrinter(Style()).text
    assert text(5 * w * L**4 / (384 * EI)) == "5wL⁴/(384EI)"
    assert text(P * (6 * sqrt(17) - 17) / 152) == "(6√17 − 17)P/152"
    assert text(Measured.of(S(12), "kN/m^2")) == "12 kN/m²"


def random_form(chance, depth):
    if depth == 0:
        return chance.choice([P, L, a, x, -w, S(2), S(-3), Rational(1, 2), Rational(-5, 8), L - a, sqrt(2)])
    first, second = random_form(chance, depth - 1), random_form(chance, chance.randrange(depth))
    builders = [
        lambda: first + second,
        lambda: first - second,
        lambda: first * second,
        lambda: first / (second**2 + h),
        lambda: Terms(first, second),
        lambda: Factors(first, second),
        lambda: Factors(-1, first),
        lambda: Over(first, Terms(Raised(second, 2), h)),
        lambda: Raised(first, 3),
        lambda: PutIn.of(meaning(first), {a: S(-2), P: L + h, x: Rational(3, 4)}),
    ]
    return chance.choice(builders)()


def read_back(latex):
    """What a reader would take the LaTeX to mean."""
    text = re.sub(r"\\(left|right|Bigl|Bigr|Big)", "", latex).replace(r"\{", "(").replace(r"\}", ")")
    text = re.sub(r"\\(times|cdot)", "*", text).replace("}{", "}/{").replace(r"\sqrt", " sqrt").replace("^", "**")
    while (start := text.rfind(r"\frac")) >= 0:
        depth, closed, end = 0, 0, start
        while closed < 2:
            end += 1
            depth += {"{": 1, "}": -1}.get(text[end], 0)
            closed += text[end] == "}" and depth == 0
        text = f"{text[:start]}({text[start + 5 : end + 1]}){text[end + 1 :]}"
    names = {symbol.name: symbol for symbol in (w, P, L, a, h, x)}
    rules = (*standard_transformations, implicit_multiplication)
    return parse_expr(text.translate(str.maketrans("{[]}", "(())")), names, rules)


@pytest.mark.parametrize("seed", range(60))
def test_what_is_printed_has_the_value_of_what_was_given(seed):
    form = random_form(random.Random(seed), 4)
    point = {w: 1.3, P: 0.7, L: 2.1, a: 0.9, h: 1.7, x: 0.4}
    value = pytest.approx(float(meaning(form).xreplace(point)), rel=1e-9, abs=1e-9)
    for latex in (EXACT.latex(form), " ".join(EXACT.breakable(form))):
        assert float(read_back(latex).xreplace(point)) == value
        assert not re.search(r"[+-] ?[+-]", latex)


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (Equals(P, -3 * w * L / 8), "P = -3 w L/8"),
        ((L - a) / (2 * L), "(L - a)/(2 L)"),
        (Notation(r"@ \sin x", w / 2), r"\frac{w}{2} \sin x"),
    ],
)
def test_short_fractions_in_a_sentence_take_a_slash(expression, latex):
    assert LatexPrinter(Style()).latex(InSentence(expression)) == latex
