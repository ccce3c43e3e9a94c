import json
import signal
import subprocess
import sys
from pathlib import Path
from threading import Timer

import pytest
from typer.testing import CliRunner

from structdsl.cli.app import app
from structdsl.render.files import OutputError, write_all
from tests.pipeline.problems import PROPPED

BEAM = PROPPED + "find R_B = reaction at B\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch, in_one_process):
    monkeypatch.chdir(tmp_path)
    Path("beam.sd").write_text(BEAM)


def run(*arguments, **options):
    return CliRunner().invoke(app, arguments, **options)


def test_check_lists_each_failure_with_both_values_and_a_cause():
    Path("course/week").mkdir(parents=True)
    Path("course/good.sd").write_text(BEAM + "check R_B = 3 w L/8")
    Path("course/week/bad.sd").write_text(BEAM + "check R_B = -3 w L/8\ncheck R_B = 3 w L/4\ncheck R_B = 0.377 w L")
    result = run("check", "course", "course/good.sd")
    assert result.exit_code == 1
    assert result.stdout.endswith("2 files: 3 of 4 checks fail.\n")
    for words in ("R_B is 3wL/8, not −3wL/8", "signs are opposite", "constant factor", "rounded"):
        assert words in result.stderr


@pytest.mark.parametrize(("paths", "status"), [(["beam.sd"], 0), (["none.sd", "beam.sd"], 2)])
def test_check_goes_on_past_a_faulty_file(paths, status):
    result = run("check", *paths)
    assert result.exit_code == status
    assert "ok     beam.sd (no checks)" in result.stdout


def test_check_refuses_a_folder_with_nothing_to_check():
    Path("empty").mkdir()
    result = run("check", "empty")
    assert (result.exit_code, result.stderr) == (2, "error: there is no .sd file in empty\n")


def test_an_example_can_be_piped_into_solve():
    assert "beams/propped_cantilever " in run("examples").stdout
    result = run("solve", "-", "--json", input=run("examples", "propped_cantilever").stdout)
    assert json.loads(result.stdout)["problems"][0]["answers"]["R_B"]["exact"] == "3*L*w/8"


def test_a_misspelt_example_is_suggested():
    result = run("examples", "proped_cantilever")
    assert result.exit_code == 2
    assert "did you mean propped_cantilever" in result.stderr


def test_errors_in_standard_input_have_their_place():
    assert run("solve", "-", input="\nbeam A-B: lenth L").stderr.startswith("<stdin>:2:")


def test_an_option_of_the_report_needs_a_report():
    result = run("solve", "beam.sd", "--show", "question")
    assert (result.exit_code, result.stdout) == (2, "")


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("a.tex", [], rb"\documentclass"),
        ("a.md", [], b"# Worked solution"),
        ("a.svg", ["--figure", "moment"], b"<svg"),
        ("a.png", [], b"\x89PNG"),
        ("a.html", ["--fragment"], b'<div class="structdsl'),
    ],
)
def test_every_format_is_written(name, options, start):
    assert run("solve", "beam.sd", "-o", name, *options).exit_code == 0
    assert start in Path(name).read_bytes()[:400]


def test_a_handout_is_never_written_over_its_notes():
    Path("notes.md").write_text(f"# Props\n\n```structdsl\n{BEAM}```\n")
    assert run("handout", "notes.md", "-o", "notes.md").exit_code == 2
    assert run("handout", "notes.md", "-o", "notes.html").exit_code == 0
    assert "Props" in Path("notes.html").read_text(encoding="utf-8")


def test_no_file_is_replaced_unless_all_can_be_written():
    with pytest.raises(OutputError, match="figure"):
        write_all({Path("beam.sd"): b"new", Path("none/figure.svg"): b"new"})
    assert ([path.name for path in Path().iterdir()], Path("beam.sd").read_text()) == (["beam.sd"], BEAM)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_watch_builds_on_each_save_and_survives_an_error():
    command = [sys.executable, "-m", "structdsl", "solve", "beam.sd", "--watch", "-o", "out.json"]

    def after_saving(text):
        if text:
            Path("draft").write_text(text)
            Path("draft").replace("beam.sd")
        return next(line for line in process.stderr if "Watching" in line)

    def heed_interrupts():  # a shell's background jobs inherit deafness to them
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, preexec_fn=heed_interrupts) as process:
        watchdog = Timer(120, process.kill)
        watchdog.start()
        try:
            assert "Done" in after_saving(None)
            assert "Stopped" in after_saving("beam A-B: lenth L")
            assert "Done" in after_saving(BEAM.replace("R_B", "prop"))
            assert '"prop"' in Path("out.json").read_text()
        finally:
            process.send_signal(signal.SIGINT)
            status = process.wait()
            watchdog.cancel()
    assert status == 130
