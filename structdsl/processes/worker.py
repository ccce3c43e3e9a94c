"""A worker, as its master sees it."""

from __future__ import annotations

import time
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread

from structdsl.errors import Diagnostic
from structdsl.processes.launching import launch
from structdsl.processes.messages import GREETING, Breakdown, Job, arrivals, send
from structdsl.processes.progress import Stage


class Worker:
    """Each reply goes to the `inbox`, and then None when the process has ended."""

    def __init__(self, inbox: SimpleQueue[tuple[Worker, bytes | None]], preload: str) -> None:
        try:
            self._process = launch(preload)
        except OSError as error:
            raise Breakdown(f"error: cannot start a process to do the work: {error.strerror}") from None
        self.stage = Stage()
        self._began: float | None = None
        Thread(target=self._listen, args=(inbox,), daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    @property
    def seconds(self) -> float:
        """Since it took up its job. The time that a new worker takes to load is not counted."""
        return 0.0 if self._began is None else time.monotonic() - self._began

    def begin(self, job: Job) -> None:
        assert self._process.stdin is not None
        self.stage, self._began = Stage(), None
        with suppress(OSError):  # the inbox will hear that it has ended
            send(job, self._process.stdin)

    def reach(self, stage: Stage) -> None:
        self.stage = stage
        if self._began is None:
            self._began = time.monotonic()

    def stop(self) -> None:
        assert self._process.stdin is not None
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def breakdown(self, what_happened: str, advice: str) -> Breakdown:
        """An error at the line that it had reached."""
        stage = self.stage
        message = f"{what_happened} while {stage.doing}"
        if stage.source is None:
            return Breakdown(f"error: {message}; {advice}")
        return Breakdown(Diagnostic(stage.span, message, (*stage.remedies, advice)).format(stage.source))

    def _listen(self, inbox: SimpleQueue[tuple[Worker, bytes | None]]) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as replies:
            for reply in arrivals(replies) if GREETING in replies else ():
                inbox.put((self, reply))
        inbox.put((self, None))
