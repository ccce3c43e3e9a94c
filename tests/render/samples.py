"""Documents for the typesetting tests: an ordinary solution, and one in which everything is too wide."""

from sympy import ImmutableMatrix, Integral, Rational, S, Symbol, sqrt, symbols

from structdsl.algebra.written import Equals, Factors, Measured, Named, Notation, Over, Terms
from structdsl.errors import Span
from structdsl.figures.drawing import Circle, Drawing, Label, Path
from structdsl.model.problem import Prose, Role
from structdsl.working.document import (
    Answers,
    Bullets,
    Chapter,
    Document,
    Equation,
    Equations,
    Figure,
    Figures,
    Heading,
    Note,
    Paragraph,
    Style,
    Table,
)

w, L, EI, x = symbols("w L EI x", positive=True)
STYLE = Style({w: Role.LOAD, EI: Role.STIFFNESS, L: Role.LENGTH})
LONG_SUM = sum((n + 2) * w * L ** (30 - n) * x**n / (n + 3) for n in range(30))
LONG_FRACTION = Over(LONG_SUM, Terms(*(n * L**n for n in range(1, 26))))


def document(*blocks, title="Propped cantilever"):
    return Document(title, (Chapter(title, blocks, STYLE),))


def prose(markdown, line=1, column=1):
    return Prose(markdown, Span(line, column, line, column))


def named(latex, value, *steps, **rest):
    return Equation((Named(value, latex), *steps, value), **rest)


def beam(length=120.0, height=30.0):
    shapes = (
        Path(((0, 0), (length / 2, height), (length, 0)), fill="#dde6f0", closed=True),
        Path(((0, 0), (length, 0)), width=2),
        Circle((length, -5), 4, fill="#ffffff"),
    )
    labels = (Label(w * L**2 / 8, (length / 2, height)), Label(Notation("A"), (0, 0), (0, -1)))
    return Drawing(shapes, labels, "A beam")


def figures(*captions, length=120.0, height=30.0):
    return Figures(tuple(Figure(caption, beam(length, height), (caption,)) for caption in captions))


def solution():
    ra, ma, prop = Named(w * L, "R_A"), Named(w * L**2 / 2, "M_A"), Named(3 * w * L / 8, "X")
    free, unit = Named(-w * L**4 / (8 * EI), r"\delta_{10}"), Named(L**3 / (3 * EI), r"\delta_{11}")
    moment = -w * (L - x) ** 2 / 2
    statics = (
        Equation((Terms(ra, -w * L), S.Zero), (Notation(r"\sum F_y = 0"), ":"), (ra, w * L)),
        Equation((Terms(ma, Factors(-w * L, L / 2)), S.Zero), (Notation(r"\sum M_A = 0"), ":"), (ma, w * L**2 / 2)),
    )
    integrals = [Factors(1 / EI, Integral(Factors(m, L - x), (x, 0, L))) for m in (moment, L - x)]
    return document(
        Heading(("Problem",), 1),
        prose(
            "A beam of span $L = 6\\,\\mathrm{m}$ and rigidity $EI$ is built in at $A$ and *propped* at $B$. It "
            "carries a load $w$ per unit length. Find the reactions, and show that $M_A = \\frac{wL^2}{8}$."
        ),
        figures("The structure.", length=260, height=45),
        Heading(("Working",), 1),
        Heading(("Release the prop",)),
        Paragraph(("There is one redundancy. Remove the roller at B and call its reaction ", prop, ". Then:")),
        Equations(statics),
        figures("The released structure.", "Moments under the load.", "Moments under a unit redundant."),
        Equations(tuple(named(name, m, remark=("from A to B",)) for name, m in (("M_0", moment), ("m_1", L - x)))),
        Heading(("Flexibility coefficients",)),
        Paragraph(("By the unit-load method, with sagging moments positive:",)),
        Equations((Equation((free, integrals[0], free.args[0])), Equation((unit, integrals[1], unit.args[0])))),
        Heading(("Compatibility",)),
        Equations((Equation((Terms(free, Factors(prop, unit)), S.Zero), ("B does not move:",), (prop, prop.args[0])),)),
        Equations((named("R_A", 5 * w * L / 8), named("R_B", 3 * w * L / 8), named("M_A", w * L**2 / 8))),
        Table(
            (("Point",), (x,), (Notation("M"),), ("Sense",)),
            ((("A",), (S.Zero,), (-w * L**2 / 8,), ("hogging",)), (("C",), (5 * L / 8,), (9 * w * L**2 / 128,), ())),
            caption=("Moments along the beam",),
        ),
        Equations(tuple(named(f"M_{n}", w * L**2 / (n + 8), lead=(f"Point {n}:",)) for n in range(1, 7))),
        figures("Bending moment.", "Shear force.", length=190),
        Note(prose("The greatest sagging moment is where\n\n$$\\frac{dM}{dx} = 0.$$")),
        Heading(("Answers",), 1),
        Answers(
            (
                named("R_B", 3 * w * L / 8, lead=("Reaction at B",), remark=("upwards",)),
                named("M_A", Measured.of(Rational(45), "kN m"), lead=("Moment at the wall",), remark=("hogging",)),
            )
        ),
        Heading(("Checks",), 1),
        Bullets((("The reactions balance the load: ", Equals(Terms(5 * w * L / 8, 3 * w * L / 8), w * L), "."),)),
    )


def wide_blocks():
    """Each of these is far wider than the page as it stands."""
    stiffness = ImmutableMatrix(6, 14, lambda i, j: (i + j + 11) * EI / L ** (1 + (i + j) % 3))
    terms = " + ".join(f"a_{{{n}}} x^{{{n}}}" for n in range(40))
    cells = tuple((w * L**n / (n + 100) + x**n,) for n in range(12))
    return {
        "chain": Equations((named("M", w * L, *(Terms(w * L / n, x / n, L**2 / n) for n in range(2, 12))),)),
        "sum": Equations((named("M", LONG_SUM, lead=("Span AB:",), remark=("sagging " * 30,)), named("V", w * L))),
        "left side": Equations((Equation((LONG_SUM, S.Zero), ("A long lead " * 12,), (x, L / 2)),)),
        "fraction": Equations((named("X", LONG_FRACTION), named("Y", LONG_SUM.together()), named("Z", sqrt(LONG_SUM)))),
        "number": Equations((named("N", Rational(7**190, 11**20)),)),
        "matrix": Equations((named(r"\mathbf{K}", stiffness),)),
        "entries": Equations((named(r"\mathbf{f}", ImmutableMatrix([LONG_SUM, 0, w])),)),
        "answer": Answers((named("X", LONG_SUM, lead=("The force in the prop",), remark=("upwards",)),)),
        "table": Table((("Member",), *((Symbol(f"c_{n}"),) for n in range(12))), ((("AB",), *cells),) * 2),
        "cell": Table((("Member",), ("Moment",), ("Note",)), ((("AB",), (LONG_SUM,), ("many words " * 20,)),)),
        "paragraph": Paragraph(("The moment is ", Equals(Named(x, "M"), LONG_FRACTION), ", as " + "w" * 150)),
        "prose": prose(
            f"Take ${terms}$, and\n\n$$y = \\frac{{{terms}}}{{2}}$$\n\n|a|b|\n|-|-|\n|${terms}$|{'w' * 99}|"
        ),
        "figure": figures("Wide.", length=600),
    }
