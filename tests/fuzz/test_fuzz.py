"""A quick, seeded share of the fuzzing, which needs no atheris."""

import random

import pytest

from structdsl.render.maths.macros import Macros
from structdsl.render.maths.parser import LatexError
from structdsl.render.maths.translation import to_typst
from tests.fuzz.mutations import is_answered, mutated
from tests.fuzz.targets import FORMULAS, ROOT, compile_text, language_words, latex_words, typeset_formula

QUICK = (
    *("beams/sinking_support", "beams/spring_prop", "frames/inclined_roller", "trusses/three_bars"),
    *("grillages/propped_corner", "buckling/propped_column", "sections/solid_sections"),
)


def example(name):
    return (ROOT / "examples" / f"{name}.sd").read_text(encoding="utf-8")


def spliced(text, words, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(text))
        text = text[:start] + chance.choice(words) + text[start + chance.choice((0, 1, 4)) :]
    return text


@pytest.mark.parametrize("name", QUICK)
def test_a_damaged_example_gets_a_report_or_a_located_error(name):
    assert is_answered(example(name))
    for seed in range(6):
        is_answered(mutated(example(name), random.Random(seed)))


@pytest.mark.parametrize("name", QUICK)
def test_stray_words_in_a_problem_get_a_located_error(name):
    chance, words = random.Random(name), language_words()
    for _ in range(25):
        compile_text(spliced(example(name), words, chance))


@pytest.mark.parametrize("formula", FORMULAS, ids=range(len(FORMULAS)))
def test_stray_commands_in_a_formula_are_typeset_or_refused(formula):
    assert to_typst(Macros().expand(formula).latex)
    chance, words = random.Random(formula), latex_words()
    for _ in range(25):
        typeset_formula(spliced(formula, words, chance))


@pytest.mark.parametrize("latex", [r"\bf " * 1000, "{" * 41 + "a" + "}" * 41, "a+" * 3000], ids=range(3))
def test_an_oversized_formula_is_refused(latex):
    with pytest.raises(LatexError, match=r"too (long|deeply)"):
        to_typst(Macros().expand(latex).latex)


def test_a_formula_at_the_limit_of_nesting_is_translated():
    assert to_typst("{" * 40 + "a" + "}" * 40) == to_typst("a")
