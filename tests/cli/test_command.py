import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

import structdsl
from structdsl.cli.app import app
from structdsl.cli.console import in_ascii
from structdsl.model.queries import Action, Reactions
from structdsl.pipeline.tables.statics import QUANTITIES
from tests.pipeline.problems import PROPPED, WITH_UNITS

FINDS = "find R_B = reaction at B\nfind M_A = moment at A\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch, in_one_process):
    monkeypatch.chdir(tmp_path)


def run(text, *options):
    Path("beam.sd").write_text(text, encoding="utf-8")
    return CliRunner().invoke(app, ["solve", "beam.sd", *options])


def files():
    return sorted(path.name for path in Path().iterdir())


def test_answers_are_readable():
    result = run(PROPPED + FINDS + "find x_0 = solve 16 x^2 - 30 L x + 12 L^2 = 0 for x")
    assert result.exit_code == 0
    assert "M_A = −wL²/8  (hogging)" in result.stdout
    assert "x_0 = (15 − √33)L/16 = 0.5785L" in result.stdout


def test_answers_have_units():
    printed = run(WITH_UNITS + FINDS + "find d = deflection on A-B at L/2").stdout
    assert "M_A = −wL²/8 = −54 kN m" in printed
    assert "0.004538 m = 4.538 mm" in printed


def test_json():
    result = run('title "Propped"\n' + PROPPED + "find M_A = moment at A\ncheck M_A = -w L^2/8", "--json")
    answer = {"exact": "-L**2*w/8", "latex": r"-\frac{w L^{2}}{8}", "value": None, "verified": True}
    problem = {"title": "Propped", "answers": {"M_A": answer}, "checks": [{"name": "M_A", "line": 7, "holds": True}]}
    assert json.loads(result.stdout) == {"format": 1, "problems": [problem]}


def test_set_overrides_a_given():
    result = run(WITH_UNITS + FINDS, "--json", "--set", "L=4m", "--method", "stiffness")
    assert json.loads(result.stdout)["problems"][0]["answers"]["R_B"]["value"] == 18000


@pytest.mark.parametrize("options", [("--set", "L"), ("--set", "L=4 )"), ("--method", "guess")])
def test_bad_options(options):
    result = run(PROPPED + FINDS, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert options[0] in result.stderr


def test_a_failed_check_still_writes_the_report():
    result = run(PROPPED + FINDS + "check M_A = w L^2/8", "-o", "out.json")
    assert result.exit_code == 1
    assert result.stderr.startswith("beam.sd:7:")
    assert "M_A is −wL²/8, not wL²/8" in result.stderr
    assert files() == ["beam.sd", "out.json"]


def test_bad_input_leaves_the_old_report():
    Path("out.json").write_text("old")
    result = run(PROPPED + "find reaction at Z", "-o", "out.json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("beam.sd:5:")
    assert Path("out.json").read_text() == "old"


@pytest.mark.parametrize(("broken", "finds"), [(Action, FINDS), (Reactions, "find redundancy")])
def test_a_broken_solver_is_caught(monkeypatch, broken, finds):
    sound = QUANTITIES[broken]

    def slightly_wrong(query, context):
        result = sound.solve(query, context)
        return replace(result, values=tuple(replace(v, expression=v.expression * 1001 / 1000) for v in result.values))

    monkeypatch.setitem(QUANTITIES, broken, replace(sound, solve=slightly_wrong))
    result = run(PROPPED + finds, "-o", "out.html")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "the solver gives" in result.stderr
    assert files() == ["beam.sd"]


@pytest.mark.parametrize(
    ("name", "reason"),
    [("out.docx", "must end in .pdf, .html, .tex"), ("none/out.pdf", "no folder none"), ("taken.pdf", "a folder")],
)
def test_places_where_no_report_can_go(name, reason):
    Path("taken.pdf").mkdir()
    result = run(PROPPED + FINDS, "-o", name)
    assert result.exit_code == 2
    assert reason in result.stderr


def test_the_input_is_never_overwritten():
    Path("beam.json").write_text(PROPPED + FINDS)
    with pytest.raises(structdsl.OutputError, match="input file"):
        structdsl.solve_file("beam.json").write("./beam.json")
    assert Path("beam.json").read_text() == PROPPED + FINDS


def test_a_locked_report_is_left_whole(monkeypatch):
    def refuse(*_):
        raise PermissionError

    Path("out.json").write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    result = run(PROPPED + FINDS, "-o", "out.json")
    assert result.exit_code == 2
    assert "open in another program" in result.stderr
    assert (Path("out.json").read_text(), files()) == ("old", ["beam.sd", "out.json"])


def test_an_interruption_is_quiet(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setitem(QUANTITIES, Action, replace(QUANTITIES[Action], solve=interrupt))
    result = run(PROPPED + FINDS)
    assert (result.exit_code, result.output) == (130, "")


def test_a_terminal_without_unicode():
    Path("beam.sd").write_text(PROPPED + FINDS)
    command = [sys.executable, "-m", "structdsl", "solve", "beam.sd"]
    result = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, check=True)
    assert b"M_A = -wL^2/8" in result.stdout


def test_ascii_spellings_keep_their_meaning():
    assert in_ascii("(6√17 − 17)πL²x/EI₁") == "(6sqrt(17) - 17)pi L^2 x/EI_1"


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_sympy_waits_until_it_is_needed(option):
    command = [sys.executable, "-X", "importtime", "-m", "structdsl", option]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "structdsl" in result.stdout
    assert "sympy" not in result.stderr
