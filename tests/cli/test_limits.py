"""The command as a process of its own: its time limit, interruptions, a full disk, and what it must not depend on."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from structdsl.render.files import OutputError, write_all
from tests.pipeline.problems import PROPPED

BEAM = PROPPED + "find R_B = reaction at B\n"
SPANS = range(16)
ENDLESS = "\n".join(
    [
        "# With a length and a stiffness of its own for each span, the answer has many millions of terms.",
        f"beam {'-'.join(f'N{n}' for n in range(len(SPANS) + 1))}: spans ({', '.join(f'a_{n}' for n in SPANS)})",
        *(f"spring at N{n + 1}: ky = k_{n}" for n in SPANS),
        "support N0: fixed",
        "load at N1: P down",
        "find reaction at N0",
    ]
)
COMMAND = [sys.executable, "-m", "structdsl"]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals or devices")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("beam.sd").write_text(BEAM)
    Path("endless.sd").write_text(ENDLESS)


def run(*arguments, **environment):
    return subprocess.run(
        [*COMMAND, *arguments], capture_output=True, encoding="utf-8", env=os.environ | environment, timeout=120
    )


def test_a_long_solve_is_stopped_with_advice_and_writes_nothing():
    result = run("solve", "endless.sd", "--timeout", "2", "-o", "out.html")
    assert (result.returncode, result.stdout) == (3, "")
    assert result.stderr.startswith("endless.sd:")
    assert "error: ran out of time after 2 s" in result.stderr
    assert "use `let`" in result.stderr
    assert sorted(os.listdir()) == ["beam.sd", "endless.sd"]  # noqa: PTH208


def test_check_goes_on_past_a_file_that_runs_out_of_time():
    result = run("check", "endless.sd", "beam.sd", "--timeout", "3")
    assert result.returncode == 3
    assert result.stdout.startswith("ERROR  endless.sd\nok     beam.sd")


@pytest.mark.parametrize("arguments", [("handout", "notes.md"), ("variants", "endless.sd", "-n", "1", "-o", "out")])
def test_the_other_commands_are_stopped_too(arguments):
    Path("notes.md").write_text(f"```structdsl\n{ENDLESS}\n```\n")
    result = run(*arguments, "--timeout", "0.5")
    assert result.returncode == 3
    assert "ran out of time" in result.stderr


@pytest.mark.parametrize("seconds", ["-1", "nan", "soon"])
def test_a_time_limit_that_is_none(seconds):
    result = run("solve", "beam.sd", "--timeout", seconds)
    assert result.returncode == 2
    assert "--timeout" in result.stderr


@posix_only
def test_ctrl_c_during_a_solve_is_quiet():
    def as_in_a_terminal():
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [*COMMAND, "check", "beam.sd", "endless.sd"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, preexec_fn=as_in_a_terminal) as process:
        assert process.stdout.readline().startswith("ok")
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 130)


def test_the_same_bytes_whatever_the_locale_and_with_no_cache():
    run("solve", "beam.sd", "-o", "usual.pdf")
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "TZ": "Asia/Tokyo", "XDG_CACHE_HOME": str(Path("beam.sd").resolve())}
    result = run("solve", "beam.sd", "-o", "bare.pdf", **bare)
    assert (result.returncode, result.stderr) == (0, "")
    assert Path("bare.pdf").read_bytes() == Path("usual.pdf").read_bytes()


def test_a_damaged_cache_is_built_again():
    cache = {"XDG_CACHE_HOME": str(Path("cache").resolve())}
    first = run("solve", "beam.sd", **cache)
    (table,) = Path("cache/structdsl").glob("language-*")
    whole = table.read_bytes()
    table.write_bytes(whole[: len(whole) // 2])
    second = run("solve", "beam.sd", **cache)
    assert (second.returncode, second.stdout, second.stderr) == (0, first.stdout, "")
    assert table.stat().st_size > len(whole) // 2


def test_a_full_disk_leaves_the_old_report(monkeypatch):
    def fill_up(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("out.pdf").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(OutputError, match=r"cannot write out\.pdf: no space left on device"):
        write_all({Path("out.pdf"): b"new"})
    assert Path("out.pdf").read_text() == "old"
    assert not list(Path().glob(".*"))


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_standard_output_on_a_full_disk():
    with Path("/dev/full").open("w") as full:
        result = subprocess.run([*COMMAND, "examples"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (
        2,
        "error: cannot write to standard output: no space left on device\n",
    )
