"""A worker: does each job that arrives on standard input, and replies on standard output."""

from __future__ import annotations

import faulthandler
import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from functools import partial
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from typing import IO

from structdsl.errors import SolverError, StructdslError
from structdsl.processes.messages import GREETING, Breakdown, Done, Job, Refusal, arrivals, send
from structdsl.processes.progress import LISTENER, Stage

_OBJECTS_BETWEEN_COLLECTIONS = 700_000  # at Python's usual rate, a third of a short run is spent seeking garbage
_GRACE = 10.0  # seconds past its limit, after which a worker whose master has been killed stops itself


def serve(preload: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the master, who then stops us
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    requests, replies = _taken_over(0, "rb"), _taken_over(1, "wb")
    replies.write(b"\n" + GREETING)
    LISTENER.set(partial(send, pipe=replies))
    jobs: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_collect, args=(requests, jobs), daemon=True).start()
    with suppress(Exception):  # a job meets the same fault, and reports it
        import_module(preload)
    while True:
        request = jobs.get()
        send(Stage(), replies)
        send(_outcome(request), replies)


def _taken_over(descriptor: int, mode: str) -> IO[bytes]:
    """A standard stream for our own use, where no library can read or print."""
    pipe = os.fdopen(os.dup(descriptor), mode)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return pipe


def _collect(requests: IO[bytes], jobs: SimpleQueue[bytes]) -> None:
    for request in arrivals(requests):
        jobs.put(request)
    os._exit(0)


def _outcome(request: bytes) -> Done | Refusal:
    try:
        job: Job = pickle.loads(request)
        if job.limit:
            faulthandler.dump_traceback_later(job.limit + _GRACE, exit=True)  # its thread needs no interpreter lock
        return Done(job.work(job.argument))
    except StructdslError as error:
        return (Breakdown if isinstance(error, SolverError) else Refusal)(str(error))
    except Exception as error:
        return Breakdown(f"error: structdsl failed ({type(error).__name__}: {error}); please report it, with the file")
    finally:
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    serve(sys.argv[1])
