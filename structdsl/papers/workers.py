"""Shares jobs among the cores."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from typing import TypeVar

from structdsl.errors import SolverError

Job = TypeVar("Job")
Done = TypeVar("Done")


class WorkerLost(SolverError):
    def __str__(self) -> str:
        return "error: a worker process ended early, perhaps for want of memory; try again with a smaller `--jobs`"


def in_parallel(work: Callable[[Job], Done], jobs: Sequence[Job], workers: int | None = None) -> Iterator[Done]:
    """The results, in the order of the jobs. Workers are spawned: a fork would lose the threads of Typst."""
    workers = min(workers or _cores(), len(jobs))
    if workers <= 1:
        yield from map(work, jobs)
        return
    pool = ProcessPoolExecutor(workers, get_context("spawn"), initializer=_end_quietly_on_interrupt)
    try:
        yield from pool.map(work, jobs)
    except BrokenProcessPool:
        raise WorkerLost from None
    finally:
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def _end_quietly_on_interrupt() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
