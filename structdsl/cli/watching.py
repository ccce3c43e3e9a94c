"""`solve --watch`: builds again on every save, in a process that has everything loaded already."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from pathlib import Path

import watchfiles

from structdsl.cli.console import say
from structdsl.cli.running import Exit, attempt
from structdsl.render.files import OptionError, reason_of
from structdsl.working.options import ReportOptions

_WAKE_MS = 200


def watch(build: Callable[[], Exit], file: Path, options: ReportOptions, output: Path | None) -> Exit:
    """Runs until it is interrupted. Folders are watched, since many editors save by replacing the file."""
    if not file.is_file():
        raise OptionError(f"there is no file {file} to watch")
    inputs = _inputs(file, options) - {output.resolve() if output else None}
    is_first = True
    try:
        # The first build waits for the first wake, when the watch is in place, so that no save is missed.
        for changes in watchfiles.watch(
            *{path.parent for path in inputs},
            watch_filter=lambda _, path: Path(path) in inputs,
            recursive=False,
            rust_timeout=_WAKE_MS,
            yield_on_timeout=True,
        ):
            if changes or is_first:
                _build(build, file)
            is_first = False
    except OSError as error:
        raise OptionError(f"cannot watch {file}: {reason_of(error)}") from None
    return Exit.INTERRUPTED


def _inputs(file: Path, options: ReportOptions) -> set[Path]:
    templates = (path for path in options.templates.rglob("*") if path.is_file()) if options.templates else ()
    return {path.resolve() for path in (file, options.css, *templates) if path}


def _build(build: Callable[[], Exit], file: Path) -> None:
    start = time.monotonic()
    status = attempt(build)
    state = "Done" if status <= Exit.CHECK_FAILS else "Stopped"
    took = time.monotonic() - start
    say(f"\n[{time.strftime('%H:%M:%S')}] {state} in {took:.1f} s. Watching {file}; Ctrl-C ends.\n\n", sys.stderr)
