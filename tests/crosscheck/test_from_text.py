"""The cross-check on compiled text."""

import pytest

from structdsl.compiler.problems import compile_problems
from structdsl.model.places import AtNode
from structdsl.model.queries import TotalDeflection
from structdsl.syntax.source import source_from_text
from tests.crosscheck.models import checker, model_of, numerical, verdicts
from tests.random_structures import FAMILIES, random_structure


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(6))
def test_the_text_of_a_random_structure_describes_it(family, seed):
    sketch = random_structure(family, seed)
    if seed % 2 and sketch.can_turn:
        sketch = sketch.turned()
    (problem,) = compile_problems(source_from_text(sketch.text("find reactions")))
    compiled, built = checker(problem.structure, problem.assumptions.values), checker(model_of(sketch))
    assert compiled.is_mechanism() == built.is_mechanism()
    for node in sketch.nodes:
        query = TotalDeflection(AtNode(node))
        assert verdicts(compiled, query, numerical(built, query)) == [not built.is_mechanism()]
