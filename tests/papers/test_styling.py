import re
from functools import cache

import pytest
import tinycss2

import structdsl
from structdsl.render.styles import confined
from tests.pages import page_text

MARKUP = ["<script>alert(1)</script>", "{{ 7*7 }}", "{% raw %}", "#read(x)", r"\input{x}", "50% & more", "=1+1"]


@cache
def solution(title="Sums"):
    return structdsl.solve(f'title "{title}"\nfind a = 1 + 2')


def test_prose_and_titles_stay_text(tmp_path):
    words = " ".join(MARKUP)
    lines = f'paper "{words}": course = "{words}"\ntitle "{words}"\ntext "{words}"\npart "{words}"\nnote "{words}"'
    paper = structdsl.solve(lines)
    assert "<script" not in paper.to_html() + paper.to_html(fragment=True)
    printed = page_text(paper.write(tmp_path / "paper.pdf")[0].read_bytes()).replace(" ", "")
    assert [printed.count(each.replace(" ", "")) for each in MARKUP] == [6] * len(MARKUP)


def test_two_fragments_share_no_id_rule_or_font():
    scopes = []
    for fragment in (solution("One").to_html(fragment=True), solution("Two")._repr_html_()):
        assert not re.search(r"\bid=|<html|<body|<main|@page", fragment)
        scopes.append(scope := re.match(r'<div class="structdsl (\S+)"', fragment)[1])
        rules = tinycss2.parse_stylesheet(re.search("<style>(.*)</style>", fragment, re.S)[1], skip_whitespace=True)
        starts = {tinycss2.serialize(rule.prelude).split()[0] for rule in rules if rule.type == "qualified-rule"}
        assert {start.rstrip(",") for start in starts} == {f".structdsl.{scope}"}
        assert set(re.findall(r'font-family: "(.*?)"', fragment)) == {scope}
    assert scopes[0] != scopes[1]


def test_confining_reaches_every_selector():
    css = "@import 'x'; body > p, :is(a, b) {x: 1} @media print {html, h1 {y: 2}} @page {size: A5}"
    assert confined(css, ".s").split("\n") == [".s p, .s :is(a, b) {x: 1}", "@media print {", ".s, .s h1 {y: 2}", "}"]


def test_a_style_sheet_follows_ours_and_stays_in_its_element(tmp_path):
    (css := tmp_path / "house.css").write_text("h1 { text-transform: uppercase } /* </style><b> */")
    assert page_text(solution().write(tmp_path / "out.pdf", css=css)[0].read_bytes()).startswith("SUMS")
    assert "</style><b>" not in solution().to_html(css=css)


def test_one_template_can_be_replaced_and_can_use_ours(tmp_path):
    (tmp_path / "body.html").write_text('<p>Crest</p>{% include "default/body.html" %}')
    assert re.search("Crest.*<h1>Sums", solution().to_html(templates=tmp_path), re.S)
    assert "Crest" not in solution().to_html()


@pytest.mark.parametrize("template", ["\n{% if %}", "\n{{ nothing }}", '\n{% include "../outside.html" %}'])
def test_a_faulty_template_is_named_with_its_line(tmp_path, template):
    (tmp_path / "outside.html").write_text("outside")
    (folder := tmp_path / "house").mkdir()
    (folder / "body.html").write_text(template)
    with pytest.raises(structdsl.OptionError, match=r"body\.html:2: error: this template"):
        solution().to_html(templates=folder)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.pdf", {"css": "none.css"}, "cannot read the style sheet"),
        ("a.pdf", {"templates": "."}, "the names are blocks/"),
        ("a.pdf", {"fragment": True}, "it is for .html, .tex or .md"),
        ("a.json", {"show": "question"}, "does not apply to a .json file"),
        ("a.html", {"detail": "short"}, "it is full, brief or answers"),
    ],
)
def test_faulty_options_write_nothing(tmp_path, monkeypatch, name, options, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(structdsl.OptionError, match=message):
        solution().write(name, **options)
    assert list(tmp_path.iterdir()) == []
