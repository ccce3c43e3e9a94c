"""Writes a report so that a failure leaves the old file whole."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from structdsl.errors import StructdslError

_LOCKED = "it is read-only, or open in another program; close it, or choose another name"


class OutputError(StructdslError):
    """The report cannot be written where it was asked for."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__()
        self.path, self.reason = path, reason

    def __str__(self) -> str:
        return f"error: cannot write {self.path}: {self.reason}"


def check_destination(path: Path, extensions: Collection[str], source: Path | None) -> None:
    if path.suffix.lower() not in extensions:
        *others, last = extensions
        raise OutputError(path, f"its name must end in {', '.join(others)} or {last}, which chooses the format")
    try:
        if not path.parent.is_dir():
            raise OutputError(path, f"there is no folder {path.parent}")
        if not path.exists():
            return
        if source is not None and source.exists() and path.samefile(source):
            raise OutputError(path, "it is the input file; choose another name")
        if not path.is_file():
            raise OutputError(path, "a folder or a device has that name")
        if not os.access(path, os.W_OK):
            raise OutputError(path, _LOCKED)
    except OSError as error:
        raise OutputError(path, _reason(error)) from None


def write_whole(path: Path, content: bytes) -> None:
    """The content goes to a new file beside the old one, and then takes its name in one step."""
    target = path.resolve()
    draft = target.with_name(f".structdsl-{secrets.token_hex(6)}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and draft.exists()
        raise OutputError(path, _LOCKED if is_locked else _reason(error)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
