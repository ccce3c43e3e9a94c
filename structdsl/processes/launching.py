"""Starts a worker's process. This imports little, so that one can be loading SymPy while the options are read."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

SOLVER = "structdsl.solution"

_early: list[subprocess.Popen[bytes]] = []


@contextmanager
def early_launch() -> Iterator[None]:
    """The next `launch` of a solver gives this process. A failure to start it is met again, and reported, then."""
    with suppress(OSError):
        _early.append(launch(SOLVER))
    try:
        yield
    finally:
        while _early:
            with _early.pop() as unwanted:
                unwanted.kill()


def launch(preload: str) -> subprocess.Popen[bytes]:
    """The worker imports the module `preload` without waiting for a job."""
    if _early and preload == SOLVER:
        return _early.pop()
    environment = {
        "OPENBLAS_NUM_THREADS": "1",  # our matrices are small, and its threads fight for busy cores
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "PYTHONHASHSEED": "0",  # SymPy goes through sets, so its route to an answer depends on their order
    }
    command = [sys.executable, "-P", "-m", "structdsl.processes.serving", preload]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
