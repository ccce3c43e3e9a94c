"""Shares jobs among workers, and stops any that overruns."""

from __future__ import annotations

import os
import pickle
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from queue import Empty, SimpleQueue
from typing import TypeVar

from structdsl.processes.launching import SOLVER
from structdsl.processes.messages import Done, Job, Refusal
from structdsl.processes.progress import Stage, Warnings
from structdsl.processes.worker import Worker

Argument = TypeVar("Argument")
Result = TypeVar("Result")

_TICK = 0.1  # seconds between looks at the clock


class Onlooker:
    """Hears how the jobs are going. This one shows nothing."""

    def waiting(self, stage: Stage, seconds: float, limit: float) -> None: ...
    def warn(self, messages: Sequence[str]) -> None: ...
    def clear(self) -> None: ...


class Crew:
    """Each job has `limit` seconds, or no limit if that is 0. Workers are started as needed, and kept between jobs."""

    def __init__(self, limit: float, onlooker: Onlooker | None = None) -> None:
        self._limit, self._onlooker = limit, onlooker or Onlooker()
        self._inbox: SimpleQueue[tuple[Worker, bytes | None]] = SimpleQueue()
        self._idle: list[Worker] = []
        self._busy: dict[Worker, int] = {}

    def __enter__(self) -> Crew:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()
        self._onlooker.clear()

    def hire(self, preload: str = SOLVER) -> None:
        """Starts a worker, which imports the module `preload` while it waits for a job."""
        self._idle.append(Worker(self._inbox, preload))

    def run(self, work: Callable[[Argument], Result], argument: Argument) -> Result:
        return next(self.results(work, [argument]))

    def results(
        self, work: Callable[[Argument], Result], arguments: Sequence[Argument], size: int | None = None
    ) -> Iterator[Result]:
        """As `outcomes`, but the first error is raised."""
        for outcome in self.outcomes(work, arguments, size):
            if isinstance(outcome, Refusal):
                raise outcome
            yield outcome

    def outcomes(
        self, work: Callable[[Argument], Result], arguments: Sequence[Argument], size: int | None = None
    ) -> Iterator[Result | Refusal]:
        """The result or error of each job, in order, from `size` workers or else from one for each core."""
        waiting, size = deque(enumerate(arguments)), size or cores()
        finished: dict[int, Done | Refusal] = {}
        for wanted in range(len(arguments)):
            while wanted not in finished:
                while waiting and len(self._busy) < size:
                    self._hand_out(work, *waiting.popleft())
                finished |= self._news() or self._overruns()
            self._onlooker.clear()
            outcome = finished.pop(wanted)
            yield outcome.result if isinstance(outcome, Done) else outcome

    def _hand_out(self, work: Callable[[Argument], object], index: int, argument: Argument) -> None:
        self._idle = [worker for worker in self._idle if worker.is_alive]
        if not self._idle:
            self.hire()
        worker = self._idle.pop()
        self._busy[worker] = index
        worker.begin(Job(work, argument, self._limit))

    def _news(self) -> dict[int, Done | Refusal]:
        """Deals with one reply, and returns the outcome if it is one."""
        try:
            worker, reply = self._inbox.get(timeout=_TICK)
        except Empty:
            return {}
        if worker not in self._busy:
            return {}
        if reply is None:
            advice = "it may have run out of memory; close other programs, or use fewer `--jobs` if you ran several"
            return self._dismiss(worker, "the solver's process ended unexpectedly", advice)
        message = pickle.loads(reply)
        if isinstance(message, Stage):
            worker.reach(message)
        elif isinstance(message, Warnings):
            self._onlooker.warn(message.messages)
        else:
            self._idle.append(worker)
            return {self._busy.pop(worker): message}
        return {}

    def _overruns(self) -> dict[int, Done | Refusal]:
        longest = max(self._busy, key=lambda worker: worker.seconds)
        if 0 < self._limit < longest.seconds and self._inbox.empty():
            advice = f"allow longer, as with `--timeout {max(5 * self._limit, 60):g}`; `--timeout 0` sets no limit"
            return self._dismiss(longest, f"ran out of time after {self._limit:g} s", advice)
        self._onlooker.waiting(longest.stage, longest.seconds, self._limit)
        return {}

    def _dismiss(self, worker: Worker, what_happened: str, advice: str) -> dict[int, Done | Refusal]:
        worker.stop()
        return {self._busy.pop(worker): worker.breakdown(what_happened, advice)}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
