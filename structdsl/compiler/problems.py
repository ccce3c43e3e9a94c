"""Tree to model: divides a file into problems, and compiles each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from sympy import Expr

from structdsl.compiler.answers import Answers
from structdsl.compiler.approach import read_approach
from structdsl.compiler.definitions import read_assumptions, read_definitions
from structdsl.compiler.faults import Faults
from structdsl.compiler.greek_nodes import with_greek_nodes
from structdsl.compiler.names import REQUESTS, Names
from structdsl.compiler.papers.heading import one_line, read_paper
from structdsl.compiler.papers.prose import read_prose
from structdsl.compiler.papers.variations import read_variations, with_first_values
from structdsl.compiler.requests import read_check, read_requests
from structdsl.compiler.scope import Scope
from structdsl.compiler.sections.statements import Sections
from structdsl.compiler.settings import Settings, relocated, with_values
from structdsl.compiler.stability.energy_models import declare_coordinates
from structdsl.compiler.stability.energy_quantities import read_models
from structdsl.compiler.stability.plates import declare_plate_axes
from structdsl.compiler.structures import SHAPE, StructureReader
from structdsl.errors import START, Diagnostic, InputError, NeedsValues, Source, Span, UnknownOrder
from structdsl.model.geometry import X
from structdsl.model.problem import Problem, Role
from structdsl.syntax import limits
from structdsl.syntax.parser import parse
from structdsl.syntax.tree import Broken, Tree

__all__ = ["Settings", "compile_problem", "compile_problems", "split_problems"]

_NO_SETTINGS = Settings()

# Nothing else can be judged while a statement of these kinds, or of no known kind, cannot be read.
_MODELS = ("section", "segment", "slit", "coordinate", "energy", "plate")
_FOUNDATIONS = (None, "problem", "symbol", "let", "given", "vary", "units", *SHAPE, *_MODELS)


def compile_problems(source: Source, settings: Settings = _NO_SETTINGS) -> list[Problem]:
    """Raises the errors of all the problems together."""
    problems: list[Problem] = []
    errors: list[InputError] = []
    for tree in split_problems(parse(source)):
        try:
            problems.append(compile_problem(tree, settings))
        except InputError as error:
            errors.append(error)
    if plain := [error for error in errors if not isinstance(error, UnknownOrder | NeedsValues)]:
        errors = [InputError(*dict.fromkeys(diagnostic for error in plain for diagnostic in error.diagnostics))]
    if errors:
        errors[0].source = source
        raise errors[0]
    return problems


def split_problems(tree: Tree) -> list[Tree]:
    """There is always at least one. Lines that come before a first `problem` line are its fault, but for `paper`."""
    own_lines = tuple(line for line in tree.statements if line.kind != "paper")
    tree = replace(tree, statements=own_lines, shared=(*tree.shared, *tree.of("paper")))
    starts = sorted(
        [line.span for line in tree.of("problem")] + [b.span for b in tree.broken if b.keyword == "problem"]
    )
    if not starts:
        return [tree]
    ends = [*starts[1:], Span(len(tree.source.text) + 2, 1, 1, 1)]
    trees = [
        replace(
            tree,
            statements=tuple(line for line in tree.statements if start <= line.span < end),
            broken=tuple(broken for broken in tree.broken if start <= broken.span < end),
        )
        for start, end in zip(starts, ends, strict=True)
    ]
    early = [broken for broken in tree.broken if broken.span < starts[0]]
    for line in [line for line in tree.statements if line.span < starts[0]][:1]:
        hint = "move it below a `problem` line: each problem has statements and names of its own"
        early.append(
            Broken(Diagnostic(line.span, "this line belongs to no problem", (hint,)), None, frozenset(), line.span)
        )
    trees[0] = replace(trees[0], broken=(*early, *trees[0].broken))
    symbols = frozenset(name for own in trees for name in _settable(own))
    return [replace(own, names_elsewhere=symbols) for own in trees]


def compile_problem(
    tree: Tree, settings: Settings = _NO_SETTINGS, also_positive: Iterable[Expr] = (), put_in_values: bool = False
) -> Problem:
    """`also_positive` are further assumptions. With `put_in_values` the model holds numbers for all given symbols."""
    try:
        faults, tree = _syntax_faults(tree), with_greek_nodes(with_first_values(tree))
        scope = Scope(with_values(tree, settings, _settable(tree)) if settings.values else tree, faults, put_in_values)
        problem = _compile(scope, settings, also_positive)
    except InputError as error:
        error.diagnostics = tuple(relocated(diagnostic, settings) for diagnostic in error.diagnostics)
        error.source = tree.source
        raise
    return replace(problem, warnings=tuple(relocated(warning, settings) for warning in problem.warnings))


def _syntax_faults(tree: Tree) -> Faults:
    faults = Faults()
    faults.errors += [broken.diagnostic for broken in tree.broken]
    if len(tree.broken) > limits.ERRORS_SHOWN or any(broken.keyword in _FOUNDATIONS for broken in tree.broken):
        faults.raise_any()
    return faults


def _settable(tree: Tree) -> set[str]:
    """The symbols that a problem has, with those that its members and walls may take by default."""
    names = Names(tree)
    return names.own | (names.used - names.answers) | names.implied


def _compile(scope: Scope, settings: Settings, also_positive: Iterable[Expr]) -> Problem:
    tree, faults = scope.tree, scope.faults
    declare_coordinates(scope)
    declare_plate_axes(scope)
    read_definitions(scope)
    read_assumptions(scope)
    for positive in also_positive:
        scope.knowledge.assume(positive)
    sections = Sections(scope)
    reader = StructureReader.of(scope, sections)
    answers = Answers(scope, sections, reader.places if reader else None)
    read_models(answers)
    approach = read_approach(answers, settings.method)
    requests = read_requests(answers)
    checks = []
    for line in tree.of("check"):
        with faults.caught():
            checks.append(read_check(answers, line))
    structure = reader.finish() if reader else None
    title, variations, paper = _title(scope), read_variations(scope), None
    text = [read_prose(scope, line[0]) for line in tree.of("text")]
    with faults.caught():
        paper = read_paper(tree)
    _review(scope)
    faults.raise_any()
    units = scope.check.working.units
    inferred = scope.symbols | {X: scope.meaning("x").dimension}
    return Problem(
        title=title,
        text=tuple(build() for build in text),
        structure=structure,
        approach=approach,
        assumptions=scope.knowledge.assumptions,
        requests=tuple(build() for build in requests),
        checks=tuple(checks),
        units=units,
        roles={symbol: scope.roles.get(symbol, Role.FACTOR) for symbol in scope.symbols},
        dimensions={symbol: scope.check.resolved(own) for symbol, own in inferred.items()} if units else {},
        definitions=tuple(scope.definitions),
        has_decimals=_has_decimals(tree),
        paper=paper,
        variations=variations,
        warnings=tuple(sorted(set(faults.warnings), key=lambda warning: warning.span)),
        span=_span(tree),
    )


def _span(tree: Tree) -> Span:
    return next((line.span for line in tree.statements if line.span.line), START)


def _title(scope: Scope) -> str | None:
    lines = scope.tree.of("problem", "title")
    for line in lines[1:]:
        hint = 'keep one; to start another problem, write `problem "…"` before each'
        scope.faults.error(line.span, f"this problem already has a title, from line {lines[0].span.line}", hint)
    return one_line(lines[0][0]) if lines else None


def _review(scope: Scope) -> None:
    """What can be judged only of the whole problem."""
    tree, faults = scope.tree, scope.faults
    scope.check.finish(faults)
    if faults.count:
        return
    if scope.check.working.units:
        scope.names.warn_of_lettered_units(faults)
    if not scope.knowledge.signs.is_consistent():
        message = "no values of the symbols meet all the assumptions, with every position on its member"
        faults.error(next((line.span for line in tree.of("assume")), _span(tree)), message, "check the `assume` lines")
    if not tree.of(*REQUESTS) and tree.of(*SHAPE, *_MODELS):
        question = "reactions" if tree.of(*SHAPE) else "section properties" if tree.of(*_MODELS[:3]) else "critical P"
        faults.warn(_span(tree), "this problem asks for nothing", f"add a question, such as `find {question}`")
    elif not tree.of(*REQUESTS, "note"):
        hint = "describe a structure, as in `beam A-B: length L`, and ask a question, as in `find reactions`"
        faults.error(_span(tree), "there is nothing to solve", hint)
    if not tree.of("coordinate") and not any(line[1].kind == "second_order" for line in tree.of("find")):
        for line in tree.of("bow")[:1]:
            hint = "it counts only in a quantity such as `max moment by second order`"
            faults.warn(line.span, "this imperfection has no effect on the answers", hint)
    for name in (
        pair[0] for line in tree.of("let", "given") for pair in line[0] if pair[0].value not in scope.mentioned
    ):
        hint = f"a member takes it only as an item, as in `{name.text} = {name.text}`"
        hint = hint if name.value in ("E", "I", "A", "G", "J", "EA", "fy") else "check the spelling of its name"
        faults.warn(name.span, f"`{name.text}` has a value, but nothing uses it", hint)


def _has_decimals(tree: Tree) -> bool:
    data = [line for line in tree.statements if line.kind not in (*REQUESTS, "vary")]
    return any("." in number.value or "-" in number.value for line in data for number in line.all("number", "measure"))
