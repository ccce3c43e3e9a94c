"""The quantities that any problem has: an expression, `solve`, `minimum`, `maximum` and `limit`."""

from __future__ import annotations

from sympy import S

from structdsl.compiler.answers import Answers, Asked, Reader
from structdsl.compiler.expressions import Lookup, Value
from structdsl.errors import InputError
from structdsl.model.queries import AnswerName, Formula, Limit, Optimum, Root
from structdsl.syntax.tree import Syntax


def variable(answers: Answers, name: Syntax, *within: Syntax) -> tuple[Value, Lookup]:
    """The symbol that a question varies, and how to read names beside it. It may be new, if it is used `within`."""
    scope = answers.scope
    is_new = name.value not in answers.symbols | answers.found.keys() and any(
        use.value == name.value for phrase in within for use in phrase.all("symbol_use")
    )

    def lookup(use: Syntax) -> Value:
        return scope.lookup(use) if is_new and use.value == name.value else answers.lookup(use)

    value = lookup(name)
    if (
        not value.expression.is_Symbol
        or isinstance(value.expression, AnswerName)
        or value.expression.name != name.value
    ):
        if name.value in answers.found:
            raise InputError.at(name.span, f"`{name.text}` is an answer, so it cannot be varied", "name a symbol")
        hint = "name a symbol that has no `let` or `given` value"
        raise InputError.at(name.span, f"`{name.text}` is replaced by its value, so it cannot be varied", hint)
    return value, lookup


def _require_present(name: Syntax, varied: Value, *values: Value) -> None:
    if not any(value.expression.has(varied.expression, AnswerName) for value in values):
        raise InputError.at(name.span, f"nothing here depends on `{name.text}`", "name a symbol of the expression")


def _formula(answers: Answers, phrase: Syntax) -> Asked:
    value, resolved = answers.scope.evaluate(phrase[0], answers.lookup), answers.scope.check.resolved
    return Asked(lambda: Formula(value.expression, resolved(value.dimension)), (value.dimension,))


def _solve(answers: Answers, phrase: Syntax) -> Asked:
    scope = answers.scope
    unknown, lookup = variable(answers, phrase[2], phrase)
    left, right = scope.evaluate(phrase[0], lookup), scope.evaluate(phrase[1], lookup)
    scope.check.alike(phrase[0], left.dimension, phrase[1], right.dimension)
    _require_present(phrase[2], unknown, left, right)
    return Asked(
        lambda: Root(left.expression, right.expression, unknown.expression, scope.check.resolved(unknown.dimension)),
        (unknown.dimension,),
    )


def _optimum(answers: Answers, phrase: Syntax) -> Asked:
    varied, lookup = variable(answers, phrase[1], phrase)
    value = answers.scope.evaluate(phrase[0], lookup)
    _require_present(phrase[1], varied, value)
    dimensions, greatest = (value.dimension, varied.dimension), phrase.kind == "maximum"
    resolved = answers.scope.check.resolved
    return Asked(lambda: Optimum(value.expression, varied.expression, greatest, *map(resolved, dimensions)), dimensions)


def _limit(answers: Answers, phrase: Syntax) -> Asked:
    scope = answers.scope
    subject, name, goal = phrase
    varied, lookup = variable(answers, name, subject)
    value = scope.evaluate(subject, lookup)
    if (goal[0] if goal.kind in ("negate", "group") else goal).value == "infinity":
        target = S.NegativeInfinity if goal.kind == "negate" else S.Infinity
    else:
        end = scope.evaluate(goal, answers.lookup)
        scope.check.alike(name, varied.dimension, goal, end.dimension)
        target = end.expression
    if target.has(varied.expression):
        raise InputError.at(goal.span, f"the target of the limit cannot depend on `{name.text}`", "use other symbols")
    return Asked(
        lambda: Limit(value.expression, varied.expression, target, scope.check.resolved(value.dimension)),
        (value.dimension,),
    )


GENERAL_QUANTITIES: dict[str, Reader] = {
    "formula": _formula,
    "solve": _solve,
    "minimum": _optimum,
    "maximum": _optimum,
    "limit": _limit,
}
