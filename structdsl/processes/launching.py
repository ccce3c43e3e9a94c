"""Starts a worker's process. This imports little, so that one can be loading SymPy while the options are read."""

from __future__ import annotations

import os
import subprocess
import sys

_early: list[subprocess.Popen[bytes]] = []


def launch_early() -> None:
    """The next `launch` gives this process. If none does, it ends when ours does."""
    _early.append(launch())


def launch() -> subprocess.Popen[bytes]:
    if _early:
        return _early.pop()
    environment = {
        "OPENBLAS_NUM_THREADS": "1",  # our matrices are small, and its threads fight for busy cores
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "PYTHONHASHSEED": "0",  # SymPy goes through sets, so its route to an answer depends on their order
    }
    command = [sys.executable, "-P", "-m", "structdsl.processes.serving"]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
