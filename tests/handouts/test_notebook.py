"""These run in a real kernel, which is reached through files of a temporary folder or through loopback."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

BEAM = "beam A-B: length L\nsupport A: fixed\nsupport B: roller\nload on A-B: w down\nfind R_B = reaction at B\n"
PATIENCE = 300


@pytest.fixture(scope="module")
def folder():
    with TemporaryDirectory() as name:  # the path of a socket must be short
        yield Path(name)


@pytest.fixture(scope="module")
def run(folder):
    """Runs a cell, and returns what it sent, by kind."""
    address = {"ip": "127.0.0.1"} if sys.platform == "win32" else {"transport": "ipc", "ip": str(folder / "kernel")}
    this_python = KernelSpecManager(kernel_dirs=[])
    manager = KernelManager(kernel_spec_manager=this_python, connection_file=str(folder / "kernel.json"), **address)
    manager.start_kernel(cwd=str(folder), env={**os.environ, "IPYTHONDIR": str(folder / "ipython")})
    client = manager.client()

    def execute(code):
        messages = []
        client.execute_interactive(code, output_hook=messages.append, timeout=PATIENCE, stop_on_error=False)
        return {message["msg_type"]: message["content"] for message in messages}

    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        assert "error" not in execute("%load_ext structdsl")
        yield execute
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_solution_displays_itself(run):
    shown = run(f"import structdsl\nstructdsl.solve({BEAM!r})")["execute_result"]["data"]
    assert "3wL/8" in shown["text/plain"]
    assert "Compatibility" in shown["text/html"]
    assert "<html" not in shown["text/html"]


def test_a_cell_is_solved_shown_kept_and_written(run, folder):
    shown = run(f'%%structdsl --set "L = 4" --set w=2 --detail answers --as beam -o beam.tex\n{BEAM}')
    assert "Compatibility" not in shown["execute_result"]["data"]["text/html"]
    assert run("beam.answers['R_B'].value")["execute_result"]["data"]["text/plain"] == "3.0"
    assert r"\boxed" in (folder / "beam.tex").read_text()


def test_a_question_gives_nothing_away(run):
    shown = run(f"%%structdsl --show question\n{BEAM}")["execute_result"]["data"]
    assert "Find the reaction at B" in shown["text/html"]
    assert not any("3wL" in form.replace(" ", "") for form in shown.values())


def test_a_figure_is_shown_alone(run):
    shown = run(f"%%structdsl --figure moment\n{BEAM}")["execute_result"]["data"]
    assert shown["image/svg+xml"].startswith("<svg")


def test_a_failing_check_is_reported_beside_the_report(run):
    sent = run(f"%%structdsl --detail answers\n{BEAM}check R_B = w L/2")
    assert (sent["stream"]["name"], sent["stream"]["text"][:7]) == ("stderr", "cell:7:")
    assert "execute_result" in sent


@pytest.mark.parametrize(
    ("cell", "start"),
    [
        ("%%structdsl\n" + BEAM.replace("roller", "rollr"), "cell:4:12: error:"),
        ("%%structdsl --show all\n" + BEAM, "error: argument --show"),
        ("%%structdsl --as 2x\n" + BEAM, "error: `2x`"),
    ],
)
def test_a_fault_stops_the_notebook_with_our_message_and_no_traceback(run, cell, start):
    lines = run(cell)["error"]["traceback"]
    assert lines[0].startswith(start)
    assert not any(".py" in line for line in lines)
