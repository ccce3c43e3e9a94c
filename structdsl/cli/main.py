"""The `structdsl` command."""

import signal
import sys
from contextlib import nullcontext

from structdsl.processes.launching import early_launch

_SOLVING = {"solve", "variants", "check", "handout"}


def main() -> None:
    signal.signal(signal.SIGTERM, _leave)
    will_solve = _SOLVING.intersection(sys.argv[1:2]) and not {"-h", "--help"}.intersection(sys.argv)
    try:
        with early_launch() if will_solve else nullcontext():
            from structdsl.cli.app import app

            app(prog_name="structdsl")
    except KeyboardInterrupt:
        _leave(signal.SIGINT)


def _leave(number: int, _frame: object = None) -> None:
    """Quietly, with a shell's status for the signal. Workers are stopped and drafts removed on the way out."""
    sys.exit(128 + number)
