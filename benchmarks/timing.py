"""Wall-clock times. Every run has a new process, so that none gains from what an earlier one left in memory."""

import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

FAILED_CHECK, BAD_INPUT = 1, 2


class Refused(Exception):
    """The command found fault with its input."""


def best_of(repeats, *runs):
    """The least time of each. They take turns, so that a busy spell falls on all alike."""
    rounds = [[run() for run in runs] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def command_seconds(command):
    # An installed package has its bytecode, and so must a checkout if the two are to be compared.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    result = subprocess.run(command, capture_output=True, env=environment)
    if result.returncode:
        is_refused = result.returncode in (FAILED_CHECK, BAD_INPUT) and b"Traceback" not in result.stderr
        raise (Refused if is_refused else RuntimeError)(result.stderr.decode(errors="replace"))
    return time.perf_counter() - start


def call_seconds(function, argument, warm_up):
    """Of `function(argument)`, after `function(warm_up)` has done the importing."""
    return _in_new_process(_timed, function, argument, warm_up)


def peak_megabytes(function, argument):
    """Of the whole process. None on Windows, which has no `resource`."""
    return None if sys.platform == "win32" else _in_new_process(_peak, function, argument)


def _in_new_process(*call):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(*call).result()


def _timed(function, argument, warm_up):
    function(warm_up)
    start = time.perf_counter()
    function(argument)
    return time.perf_counter() - start


def _peak(function, argument):
    import resource

    function(argument)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
