import pytest

from structdsl.errors import Span
from structdsl.syntax.parser import parse
from structdsl.syntax.source import source_from_text
from structdsl.syntax.words import EXAMPLES


def tree_of(text):
    return parse(source_from_text(text))


def shape(phrase):
    return (phrase.kind, phrase.value, phrase.unit, *map(shape, phrase))


@pytest.mark.parametrize("example", EXAMPLES.values())
def test_the_examples_in_hints_are_right(example):
    tree = tree_of(example)
    assert (len(tree.statements), tree.broken) == (1, ())


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("SUPPORT A: Clamped", "support A: fixed"),
        ("member A–B: center (0,0), CounterClockwise", "member A-B: centre (0, 0), anticlockwise"),
        ("node A (0,\n   0),  # first\n\n  B (1, 0)", "node A (0, 0), B (1, 0)"),
        ("load\ton A-B:\u00a0−2×w·L² down", "load on A-B: -2*w*L^2 down"),
        ("title “Beam # 1”", 'title "Beam # 1"'),
        ("member A’-1-2′", "member A'-1-2'"),
        ("assume 0 ≤ θ", "assume 0 <= theta"),
        ("given w = 3 kN/m², T = 20 °C", "given w = 3 kN/m^2, T = 20 degC"),
    ],
)
def test_other_spellings_mean_the_same(text, plain):
    (one,), (other,) = tree_of(text).statements, tree_of(plain).statements
    assert shape(one) == shape(other)


def test_two_letter_keywords_in_capitals_are_names():
    (line,) = tree_of("load at AT: As UP down").statements
    assert [use.value for use in line.all("name", "symbol_use")] == ["AT", "As", "UP"]


def test_strings_keep_what_is_typed():
    (line,) = tree_of('text "a − b × \\nu “quoted”"').statements
    assert line[0].value == "a − b × \\nu “quoted”"


def test_a_unit_ends_where_a_symbol_starts():
    (line,) = tree_of("let a = 10 kN/L + 2 m_1 + 10 kN/m").statements
    assert [measure.text for measure in line.all("measure")] == ["10 kN", "10 kN/m"]


def test_columns_count_the_characters_typed():
    (_, line) = tree_of('text """a\nb"""\nlet\ta = π × θ² − b').statements
    assert list(line.all("symbol_use"))[-1].span == Span(3, 18, 3, 19)


def test_reading_goes_on_after_a_bad_statement():
    tree = tree_of("node A (0, 0\nsupport A: fixd\nfind reactions")
    assert [(broken.span.line, broken.keyword) for broken in tree.broken] == [(1, "node"), (2, "support")]
    assert [line.kind for line in tree.statements] == ["find"]
