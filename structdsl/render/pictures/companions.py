"""The files that go beside a report."""

from __future__ import annotations

import re
from itertools import count
from pathlib import PurePosixPath


class Companions:
    """Each is named after the report, in letters that need no quoting in LaTeX or in a link."""

    def __init__(self, report: str) -> None:
        self._stem = PurePosixPath(report).stem
        self.files: dict[str, bytes] = {}

    def add(self, name: str, extension: str, content: bytes) -> str:
        """Returns the name of the file. Content that is there already is not written twice."""
        stem = re.sub(r"\W+", "-", f"{self._stem}-{name}").strip("-")
        names = (f"{stem}{f'-{number}' * (number > 1)}.{extension}" for number in count(1))
        # Some file systems do not tell capitals from small letters.
        taken = {file.casefold(): each for file, each in self.files.items()}
        file = next(file for file in names if file.casefold() not in taken or self.files.get(file) == content)
        self.files[file] = content
        return file
