import pytest
from sympy import Rational

from structdsl.compiler.problems import compile_problems
from structdsl.model.paper import Paper, Part
from structdsl.model.problem import Find, Prose
from structdsl.syntax.source import source_from_text
from tests.compiler.models import CANTILEVER, L, compiled


def test_every_problem_has_the_title_block():
    text = 'paper "Test": date = "May", author = "A & B"\nproblem "One"\nfind 1\nproblem "Two"\npart "Why?"'
    papers = [problem.paper for problem in compile_problems(source_from_text(text))]
    assert papers == [Paper("Test", date="May", author="A & B")] * 2


def test_parts_stand_in_order_among_the_requests():
    problem = compiled('part "One": marks 2.5; find 1; note "So"; part "Two"')
    assert [type(request) for request in problem.requests] == [Part, Find, Prose, Part]
    assert [(part.question, part.marks) for part in problem.requests[::3]] == [("One", Rational(5, 2)), ("Two", None)]
    assert not problem.has_decimals


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("3 m, 400 cm, 4 m, 3.0 m", ("3 m", "400 cm")),
        ("0.1 m to 0.35 m step 100 mm", ("0.1 m", "0.2 m", "0.3 m")),
        ("1/3 to 1 step 1/3, 7", ("1/3", "2/3", "1", "7")),
        ("100 to 200 step 100", ("100", "200")),
        ("1 m to 2 m step (2/3) * 1 m", ("1 m", "(5/3) * 1 m")),
        ("30 deg to 60 deg step 15 deg", ("30 deg", "45 deg", "60 deg")),
        ("1e-5/degC to 2e-5/degC step 1e-5/degC", ("0.00001 degC^-1", "0.00002 degC^-1")),
    ],
)
def test_each_varied_value_is_one_that_can_be_set(written, values):
    text = f"vary L: {written}; find L"
    (variation,) = compiled(text).variations
    assert variation.values == values
    numbers = [compiled(text, values=(f"L={value}",)).assumptions.values[L] for value in values]
    assert len(set(numbers)) == len(values)


def test_the_first_value_is_given_unless_another_is_set():
    text = f'{CANTILEVER}; vary L: 3 m, 4 m; text "Span {{L}}"; find L'
    first, other = compiled(text), compiled(text, values=("L=7m",))
    assert (first.assumptions.values, other.assumptions.values) == ({L: 3}, {L: 7})
    assert other.text[0].markdown == r"Span $7\,\mathrm{m}$"


@pytest.mark.parametrize(
    ("lines", "printed"),
    [
        ("given L = 4.50 m", r"4.50\,\mathrm{m}"),
        ("given L = -5 kNm", r"-5\,\mathrm{kN}\,\mathrm{m}"),
        ("given L = 2.1e5 N/mm^2", r"2.1 \times 10^{5}\,\mathrm{N}/\mathrm{mm}^{2}"),
        ("given L = 30 deg", r"30^{\circ}"),
        ("given L = 3", "3"),
        (f"units kN, m; given L = 3; {CANTILEVER}", r"3\,\mathrm{m}"),
        ("given a = 5 m, L = a/2", r"2.5\,\mathrm{m}"),
        ("given L = a/3", r"\frac{a}{3}"),
    ],
)
def test_braces_print_a_value(lines, printed):
    assert compiled(f'{lines}; part "Take {{L}}."').requests[0].question == f"Take ${printed}$."


@pytest.mark.parametrize(
    "text", [r"$\frac{L}{a}$", "$$ {L} $$", "`{L}`", r"\{L\}", "{{L}}", "{ L }", "{1, 2}", r"\input{L}"]
)
def test_other_braces_stay_as_text(text):
    assert compiled(f'given L = 2; note "{text}"; find L').requests[0].markdown == text


def test_one_problems_names_do_not_hide_anothers_quantities():
    text = 'problem "One"\nfind area = 2\nproblem "Two"\nsection S: circle, d = 1\nfind area'
    assert compile_problems(source_from_text(text))[1].finds[0].query.section.name == "S"
