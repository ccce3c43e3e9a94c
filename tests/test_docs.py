"""Every snippet in the docs runs, and every link leads somewhere."""

import json
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import structdsl

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(language):
    return [
        pytest.param(token.content, id=f"{page.name}:{token.map[0] + 1}")
        for page in PAGES
        for token in MarkdownIt().parse(page.read_text(encoding="utf-8"))
        if token.type == "fence" and token.info == language
    ]


@pytest.mark.parametrize("text", snippets("structdsl"))
def test_a_problem_solves_and_meets_its_checks(text):
    solution = structdsl.solve(text)
    assert solution.failures == ()
    assert solution.warnings == ()


@pytest.mark.parametrize("code", snippets("python"))
def test_a_program_runs(code, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(compile(code, "snippet", "exec"), names)
    assert names.keys() > {"__builtins__"}


@pytest.mark.parametrize("text", snippets("json"))
def test_json_has_the_keys_that_the_command_prints(text):
    printed = json.loads(structdsl.solve_file(ROOT / "examples/beams/propped_cantilever.sd").to_json())
    shown = json.loads(text)
    assert shown.keys() == printed.keys()
    assert shown["problems"][0].keys() <= printed["problems"][0].keys()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    tokens = [
        child
        for token in MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))
        for child in token.children or ()
    ]
    targets = {token.attrs.get("href") or token.attrs.get("src") for token in tokens} - {None}
    local = [target.partition("#")[0] for target in targets if not re.match(r"\w+:", target)]
    assert [target for target in local if not (page.parent / target).exists()] == []


def test_the_gallery_lists_every_example():
    gallery = (ROOT / "docs/gallery.md").read_text(encoding="utf-8")
    examples = [path for path in (ROOT / "examples").rglob("*.sd") if path.parent.name != "handouts"]
    assert [path.name for path in examples if f"{path.parent.name}/{path.name}" not in gallery] == []
