"""Text as people type and paste it means what the plain text means, or is refused by name."""

import unicodedata

import pytest

from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.solution import solve
from structdsl.syntax.source import read_source, source_from_text

CANTILEVER = """title "Träger"
given L = 4 m, P = 3 kN
beam A-B: length L, E = 2*10^5 N/mm^2, I = 8000 cm^4
support A: fixed
load at B: P at -30 deg
find d = deflection at B
"""


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        (" ", "\t"),
        (" ", "\u00a0"),
        (" ", "\u2009"),
        ("\n", "\u2028"),
        ("\n", "\u200e\r\n"),
        ('"Träger"', "“Träger”"),
        ('"Träger"', "„Träger“"),
        ('"Träger"', "”Träger”"),
        ('"Träger"', "«Träger»"),
        ("ä", unicodedata.normalize("NFD", "ä")),
        ("support A: fixed", "SUPPORT A: FIXED"),
        ("support", "sup\u00adport"),
        ("fi", "ﬁ"),
        ("-", "−"),
        ("-", "–"),
        (":", "\N{FULLWIDTH COLON}"),
        ("*10^5 N/mm^2", "×10⁵ N/mm²"),
        ("*10^5", "·10**5"),
        ("*10^5", " × 10^(5)"),
        ("cm^4", "cm⁴"),
        (" deg", "°"),
        ("30 deg", "π/√36"),
        ("length L", "length \N{MATHEMATICAL ITALIC CAPITAL L}"),
        ("P at", "\N{CYRILLIC CAPITAL LETTER ER} at"),
        ("support A", "support \N{GREEK CAPITAL LETTER ALPHA}"),
    ],
)
def test_the_answer_is_that_of_the_plain_text(plain, typed):
    solution = solve(CANTILEVER.replace(plain, typed))
    assert solution.answers["d"].value == pytest.approx(1500 * 4**3 / (3 * 2e11 * 8e-5))
    assert solution.problems[0].title == "Träger"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("given L = 2,5 m", "decimal comma"),
        ("given L = 1.000,5", "`1000.5`"),
        ("beam A-B-C: spans (2,5 m)", "decimal comma"),
        ("node A (0;0), B (2,5;0)", "decimal comma"),
        ("segment (0,0) to (2,5,0)", "decimal comma"),
        ("vary L: 2,5, 3", "decimal comma"),
        ("given E = 2.1 x 10^5 MPa", "not a multiplication sign"),
        ("given E = 2.1x10⁵", "not a multiplication sign"),
        ("given P = 1'000", "write `1000`"),
        ("given P = 1.000.000", "write `1000000`"),
        ("given L = 4 \N{CYRILLIC SMALL LETTER EM}", "not a known unit"),
        ("beam A-B: length L\nLOAD AT B: P DOWN", "must be in lower case"),
        ("beam A-B: length L\nfind reaction at A by force", "write `method force`"),
        ("given a = 4 m, b = (4 + 1) m", "straight after a number"),
    ],
)
def test_what_could_be_misread_is_named(text, words):
    with pytest.raises(InputError, match=words):
        compile_problems(source_from_text(text))


@pytest.mark.parametrize(("line", "count"), [("", 1), ("symbol M", 0)])
def test_a_unit_in_capitals_that_passes_for_a_symbol_is_warned_of(line, count):
    warnings = solve(f"given L = 4 M, P = 3 kN\n{line}\nfind P L").warnings
    assert sum("`M` is taken as a symbol" in warning for warning in warnings) == count


def test_curly_quotes_may_be_nested():
    assert solve("title “A “rigid” bar”\nfind 1").problems[0].title == "A “rigid” bar"


def test_a_node_keeps_its_greek_name_beside_a_symbol_of_that_name():
    text = "beam Γ-Δ: length L\nsupport Γ: fixed\nload at Δ: Δ down\nfind reactions\nfind M = moment on Γ-Δ at Γ"
    answers = solve(text).answers
    assert str(answers["reaction at Γ up"].exact) == "Delta"
    assert str(answers["M"].exact) == "-Delta*L"


@pytest.mark.parametrize(("title", "encoding"), [("Консольная балка", "cp1251"), ("Πρόβολος", "cp1253")])
def test_another_code_page_is_not_read_as_western(tmp_path, title, encoding):
    path = tmp_path / "beam.sd"
    path.write_bytes(f'title "{title}"'.encode(encoding))
    with pytest.raises(InputError, match="save it as UTF-8"):
        read_source(path)
