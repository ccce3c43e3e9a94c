"""Every example meets its `check` lines, prints only true equations, and stays within the margins."""

from pathlib import Path

import pytest

from structdsl.pipeline.report import build_document
from structdsl.render.pdf import pdf_report
from tests.pages import outside_margins
from tests.reports import solved, untrue

FOLDER = Path(__file__).parent.parent / "examples"


@pytest.mark.parametrize("path", sorted(FOLDER.rglob("*.sd")), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_example(path):
    problems = solved(path.read_text(encoding="utf-8"))
    checks = [check for problem in problems for check in problem.outcome.checks]
    assert checks, "an example states the answers that it expects"
    assert [check.check.name for check in checks if not check.holds] == []
    assert untrue(problems) == []
    assert outside_margins(pdf_report(build_document(problems))) == []
