"""Compiles LaTeX with a real pdflatex, where there is one."""

import re
import shutil
import subprocess

import pytest

needs_pdflatex = pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")


def compiled(folder, files, main="report.tex"):
    """The PDF, and what the log says is missing from it or sticks out of it."""
    for name, content in files.items():
        (folder / name).write_bytes(content)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", main]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=300)
    assert run.returncode == 0, run.stdout[-1500:]
    log = (folder / main).with_suffix(".log").read_text(errors="replace")
    overfull = [match[0] for match in re.finditer(r"Overfull .{5} \(([\d.]+)pt.*", log) if float(match[1]) > 2]
    return (folder / main).with_suffix(".pdf").read_bytes(), overfull + re.findall("Missing character.*", log)
