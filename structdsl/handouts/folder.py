"""The files that a handout may read: those in its own folder and below, and no others."""

from __future__ import annotations

import re
from pathlib import Path

from structdsl.errors import InputError, Span
from structdsl.syntax.limits import INCLUDED_BYTES

_ADDRESS = re.compile(r"[A-Za-z][\w+.-]+:|//|\\\\")


class Folder:
    def __init__(self, handout: Path) -> None:
        self._root = handout.parent.resolve()
        self.used: list[Path] = [handout.resolve()]

    def file(self, name: str, span: Span) -> Path:
        """Links are followed first, so that none leads out of the folder."""
        if _ADDRESS.match(name):
            raise InputError.at(span, "a handout fetches nothing from the network", "save the file beside the handout")
        try:
            path = (self._root / name).resolve()
            if not path.is_relative_to(self._root):
                hint = "copy it into that folder, or into one below it"
                raise InputError.at(span, f"`{name}` is outside the handout's folder", hint)
            if not path.is_file():
                raise InputError.at(span, f"there is no file `{name}`", "give its path from the handout's folder")
            if path.stat().st_size > INCLUDED_BYTES:
                raise InputError.at(span, f"`{name}` is larger than {INCLUDED_BYTES // 10**6} MB", "make it smaller")
        except (OSError, ValueError, RuntimeError):
            raise _unreadable(name, span) from None
        self.used.append(path)
        return path

    def read(self, name: str, span: Span) -> bytes:
        try:
            return self.file(name, span).read_bytes()
        except OSError:
            raise _unreadable(name, span) from None


def _unreadable(name: str, span: Span) -> InputError:
    return InputError.at(span, f"`{name}` cannot be read", "name a file that you may read")
