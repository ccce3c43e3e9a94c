"""Writes a report so that a failure leaves the old files whole."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from structdsl.errors import StructdslError

_LOCKED = "it is read-only, or open in another program; close it, or choose another name"


class OutputError(StructdslError):
    """The report cannot be written where it was asked for."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__()
        self.path, self.reason = self.args = path, reason

    def __str__(self) -> str:
        return f"error: cannot write {self.path}: {self.reason}"


class OptionError(StructdslError):
    """An option of the report is at fault, or a file that one names."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__()
        self.message, self.place = self.args = message, place  # `args` lets it pass between processes

    def __str__(self) -> str:
        return f"{self.place}: error: {self.message}" if self.place else f"error: {self.message}"


def check_destination(path: Path, inputs: Collection[Path]) -> None:
    try:
        if not path.parent.is_dir():
            raise OutputError(path, f"there is no folder {path.parent}")
        if not path.exists():
            return
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise OutputError(path, "it is the input file; choose another name")
        if not path.is_file():
            raise OutputError(path, "a folder or a device has that name")
        if not os.access(path, os.W_OK):
            raise OutputError(path, _LOCKED)
    except OSError as error:
        raise OutputError(path, reason_of(error)) from None


def write_checked(files: Mapping[Path, bytes], inputs: Collection[Path]) -> list[Path]:
    """Writes them all, unless one would replace an input. Returns their paths."""
    for path in files:
        check_destination(path, inputs)
    write_all(files)
    return list(files)


def write_all(files: Mapping[Path, bytes]) -> None:
    """Each goes to a new file beside the old one. Only when all are complete do they take their names, the first last.

    So a full disk replaces nothing, and a report never refers to a figure that is not yet there.
    """
    drafts = {path: path.resolve().with_name(f".structdsl-{os.urandom(6).hex()}.part") for path in files}
    try:
        for path, draft in drafts.items():
            with _blaming(path, draft):
                draft.write_bytes(files[path])
                if path.exists():
                    shutil.copymode(path, draft)
        for path, draft in reversed(drafts.items()):
            with _blaming(path, draft):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise OutputError(path, "a file has that name, and a folder is needed") from None
    except OSError as error:
        raise OutputError(path, reason_of(error)) from None


@contextmanager
def _blaming(path: Path, draft: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and draft.exists()
        raise OutputError(path, _LOCKED if is_locked else reason_of(error)) from None


def reason_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
