"""Short ways to compile text and to name symbols."""

from sympy import symbols

from structdsl.compiler.problems import Settings, compile_problem, split_problems
from structdsl.syntax.parser import parse
from structdsl.syntax.source import source_from_text

L, P, R, a, b, h, w, q, alpha, E, I, EI, EA, GJ = symbols("L P R a b h w q alpha E I EI EA GJ", positive=True)

CANTILEVER = "beam A-B: length L; support A: fixed"


def compiled(text, values=(), method=None, **options):
    """Semicolons stand for line ends."""
    (tree,) = split_problems(parse(source_from_text(text.replace(";", "\n"))))
    return compile_problem(tree, Settings(values, method), **options)


def query(text):
    return compiled(text).finds[-1].query
