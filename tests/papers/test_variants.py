import csv
from io import StringIO

import pytest
from typer.testing import CliRunner

import structdsl
from structdsl.cli.app import app
from structdsl.compiler.problems import compile_problems
from structdsl.papers.answer_sheet import csv_bytes
from structdsl.papers.choices import select
from structdsl.syntax.source import source_from_text
from tests.pages import page_text
from tests.papers.samples import PAPER

SQUARES = "vary a: 1 to 4 step 1\nvary b: 2,\n  3\nfind c = a b\n"


def chosen(text, count, seed=1):
    source = source_from_text(text)
    return select(source, compile_problems(source), count, seed)


def values(*arguments):
    return [variant.values for variant in chosen(*arguments).variants]


def run(tmp_path, text, *options):
    (tmp_path / "paper.sd").write_text(text, encoding="utf-8")
    return CliRunner().invoke(app, ["variants", str(tmp_path / "paper.sd"), "-o", str(tmp_path / "out"), *options])


def test_variants_are_distinct_and_reproducible():
    assert sorted(values(SQUARES, 8)) == [f"a = {a}, b = {b}" for a in (1, 2, 3, 4) for b in (2, 3)]
    assert values(SQUARES, 5, 7) == values(SQUARES, 8, 7)[:5] != values(SQUARES, 5, 8)


def test_each_problem_varies_its_own_symbols():
    text = 'problem "A"\nvary a: 1, 2\nfind c = a\nproblem "B"\nvary a: 3, 4\nfind d = a\n'
    pairs = {
        tuple(compile_problems(source)[0].assumptions.givens[0].value for source in variant.sources)
        for variant in chosen(text, 4).variants
    }
    assert pairs == {(1, 3), (1, 4), (2, 3), (2, 4)}


def test_values_that_break_an_assumption_are_passed_over():
    assert sorted(values(SQUARES + "assume a < b", 3)) == ["a = 1, b = 2", "a = 1, b = 3", "a = 2, b = 3"]


@pytest.mark.parametrize(
    ("text", "count", "message"),
    [
        (SQUARES, 9, "there are only 8 variants, and 9 are asked for"),
        (SQUARES + "assume a < b", 4, "only 3 of the 8 sets of values"),
        ("find c = 2", 1, "nothing varies"),
    ],
)
def test_too_few_variants(text, count, message):
    with pytest.raises(structdsl.InputError, match=message):
        chosen(text, count)


def test_workers_write_papers_that_agree_with_the_sheet(tmp_path):
    result = run(tmp_path, PAPER, "-n", "2", "--jobs", "2", "--detail", "answers")
    assert (result.exit_code, result.stderr) == (0, "Made 1 of 2 variants\nMade 2 of 2 variants\n")
    rows = list(csv.DictReader(StringIO((tmp_path / "out/answers.csv").read_text(encoding="utf-8-sig"))))
    assert [row["variant"] for row in rows] == ["1", "2"]
    for row in rows:
        span, load = float(row["Q1 L (m)"]), float(row["Q1 w (kN/m)"])
        assert float(row["Q1 R_B (kN)"]) == 5 * load * span / 4
        assert float(row["Q1 M_B (kN m)"]) == -load * span**2 / 8
        assert row["Q2 d"] == "PL³/(3EI)"
    question, solution = (
        page_text((tmp_path / f"out/variant-02-{kind}.pdf").read_bytes()) for kind in ("question", "solution")
    )
    assert "Variant 2" in question
    assert ["hogging" in each for each in (question, solution)] == [False, True]


def test_the_same_seed_writes_the_same_bytes_and_older_papers_are_noticed(tmp_path):
    run(tmp_path, SQUARES, "-n", "2", "-j", "1")
    first = (tmp_path / "out/variant-01-solution.pdf").read_bytes()
    result = run(tmp_path, SQUARES, "-n", "1")
    assert (tmp_path / "out/variant-01-solution.pdf").read_bytes() == first
    assert "2 papers from an earlier run" in result.stderr


def test_a_variant_that_cannot_be_solved_is_named_and_nothing_is_written(tmp_path):
    result = run(tmp_path, "vary a: 3, 1\nfind c = solve y^2 + 2 = a for y\nsymbol y", "-n", "2", "-j", "1")
    assert result.exit_code == 2
    assert "paper.sd:2:" in result.stderr and "which has a = 1" in result.stderr
    assert list((tmp_path / "out").iterdir()) == []


def test_the_sheet_has_numbers_as_numbers_and_no_formulas():
    sheet = csv_bytes([{"=A1": "=1+1", "b": -2.5, "c": "-a, θ", "d": "@x"}])
    assert sheet == "\ufeff'=A1,b,c,d\r\n'=1+1,-2.5,\"'-a, θ\",'@x\r\n".encode()
