import pytest

from structdsl.errors import InputError
from structdsl.render.html import html_report
from structdsl.render.layout.prose import prose_faults
from structdsl.working.document import Note, Paragraph
from tests.render.samples import document, prose


@pytest.mark.parametrize(
    ("markdown", "line", "column"),
    [
        (r"Take $a + \foo$.", 5, 17),
        ("Not \\foo, but $x$\nand $\\foo$", 6, 6),
        ("One.\n\n$$\n  a +\n  \\foo\n$$", 9, 3),
        ("- item $a\n  = \\foo$", 6, 5),
        ("|a|b|\n|-|-|\n|$x$|$\\foo$|", 7, 7),
        ("See ![plan](plan.png)", 5, 11),
    ],
)
def test_a_fault_is_reported_where_the_author_wrote_it(markdown, line, column):
    with pytest.raises(InputError) as caught:
        html_report(document(Note(prose(markdown, line=5, column=7))))
    assert [(fault.span.line, fault.span.column) for fault in caught.value.diagnostics] == [(line, column)]


def test_every_fault_is_reported_with_its_remedy():
    first, second = prose_faults(prose(r"$\alpah$ and $\alpah$"))
    assert (first.span.column, second.span.column) == (2, 15)
    assert first.hints == (r"did you mean `\alpha`?",)


def test_the_authors_text_stays_text():
    markup = "<script>x</script> {{ 7 * 7 }}"
    html = html_report(document(prose(f'{markup} $a"<b$'), Paragraph((markup,)), title=markup))
    assert "<script" not in html
    assert html.count("&lt;script&gt;x&lt;/script&gt; {{ 7 * 7 }}") == 4
    assert 'aria-label="a&#34;&lt;b"' in html


def test_markdown_is_set():
    html = html_report(document(prose("**a** *b* [c](https://example.org) [d](plan.pdf) \\$5\n\n|e|\n|-|\n|f|")))
    for expected in ("<strong>a</strong>", "<em>b</em>", 'href="https://example.org"', "<a>d</a> $5", "<td>f</td>"):
        assert expected in html


def test_punctuation_stays_with_its_formula():
    assert '<span class="tied">(<svg' in html_report(document(prose("a load ($P$), say")))
