"""Solves a text and builds its document, for tests of the working."""

from structdsl.algebra.signs import Signs
from structdsl.compiler.problems import Settings
from structdsl.model.problem import Method
from structdsl.pipeline.report import build_document
from structdsl.pipeline.run import solve_source
from structdsl.syntax.source import source_from_text
from tests.truth import false_equations


def solved(text, method=None):
    return solve_source(source_from_text(text), Settings(method=Method(method) if method else None))


def untrue(problems):
    """The false equations in the reports of these solved problems."""
    return [
        sides
        for problem in problems
        for sides in false_equations(build_document([problem]), Signs(problem.outcome.problem.assumptions))
    ]
