"""Runs the cases in diagnostics/. A line `# --- name` starts a case, and a comment beside a line says what it must get:

    support A: fixd   # error `fixd`: not a kind of support | did you mean `fixed`?

That is the severity, the text under the carets, and pieces of the message and hints. No other line may get anything.
"""

import re
from pathlib import Path

import pytest

from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.syntax.source import source_from_text

EXPECTATION = re.compile(r"# (error|warning) `(.*?)`: (.*?)(?= # (?:error|warning) |$)")


def cases():
    for path in sorted((Path(__file__).parent / "diagnostics").glob("*.sd")):
        _, *pieces = re.split(r"^# --- (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
        for name, text in zip(pieces[::2], pieces[1::2], strict=True):
            yield pytest.param(text, id=f"{path.stem}: {name}")


def diagnostics_of(source):
    try:
        return [warning for problem in compile_problems(source) for warning in problem.warnings]
    except InputError as error:
        assert error.source is source
        return list(error.diagnostics)


@pytest.mark.parametrize("text", list(cases()))
def test_each_line_gets_what_its_comment_says(text):
    lines = text.split("\n")
    expected = [(number, *found) for number, line in enumerate(lines, 1) for found in EXPECTATION.findall(line)]
    source = source_from_text("\n".join(re.sub(r" +# (error|warning) .*", "", line) for line in lines))
    diagnostics = diagnostics_of(source)
    shown = "\n".join(diagnostic.format(source) for diagnostic in diagnostics)
    code = source.text.split("\n")
    marked = [
        (d.span.line, d.severity, code[d.span.line - 1][d.span.column - 1 : d.span.end_column - 1]) for d in diagnostics
    ]
    assert expected
    assert marked == [expectation[:3] for expectation in expected], shown
    for diagnostic, (*_, pieces) in zip(diagnostics, expected, strict=True):
        words = " ".join((diagnostic.message, *diagnostic.hints))
        assert diagnostic.hints
        assert not re.search(r"\b(NAME|NUMBER|MEASURE|STRING|END|ANON|COLON|COMMA|LPAR)\b", words)
        for piece in pieces.split(" | "):
            assert piece in words, shown
