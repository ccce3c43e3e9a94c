"""Turns a file or a string into source text: the one place that decodes."""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import BinaryIO

from structdsl.errors import START, InputError, Source
from structdsl.syntax import limits
from structdsl.syntax.characters import as_seen

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_ALPHABET = re.compile(rb"[\xc0-\xff]{5}")  # no word of a Western language has five accented letters in a row
# Accented, Greek and Cyrillic letters and the usual signs. As Windows-1252 these would be such as `Ã¤` and `â€“`.
_SURELY_UTF8 = re.compile(rb"[\xc2-\xc5\xce-\xd1][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_MOST_BYTES = 4 * (limits.FILE_CHARACTERS + 2)


def read_source(path: str | Path) -> Source:
    name = str(path)
    try:
        with Path(path).open("rb") as file:
            return read_stream(file, name)
    except FileNotFoundError:
        raise _refusal(name, "there is no such file", "check the spelling of its name and folder") from None
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
        raise _refusal(
            name, f"the file cannot be read: {reason.lower()}", "name a text file that you may read"
        ) from None


def read_stream(file: BinaryIO, name: str) -> Source:
    return source_from_text(_decoded(file.read(_MOST_BYTES), name), name)


def source_from_text(text: str, name: str = "<text>") -> Source:
    if "\0" in text or text.startswith("%PDF"):
        raise _refusal(name, "this is not a text file", "save the problem as plain text, in UTF-8")
    if len(text) > limits.FILE_CHARACTERS:
        message = f"the file is too large: it has more than {limits.FILE_CHARACTERS} characters"
        raise _refusal(name, message, "divide it into several files")
    return Source(name, as_seen(text))


def _decoded(data: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if data[offset::2].count(0) > 0.4 * len(data):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _western(data.removeprefix(codecs.BOM_UTF8), name)


def _western(data: bytes, name: str) -> str:
    """Windows-1252, or UTF-8 into which some has been pasted."""
    text = data.decode(errors="surrogateescape")
    is_foreign = _OTHER_ALPHABET.search(data) and b"\0" not in data
    if _SURELY_UTF8.search(data) and not is_foreign:
        return re.sub("[\udc80-\udcff]", lambda stray: _western(stray[0].encode(errors="surrogateescape"), name), text)
    if is_foreign:
        message = "the file is in a code page other than Windows-1252, so its letters would be misread"
        raise _refusal(name, message, "save it as UTF-8")
    return data.decode("cp1252", errors="replace")


def _refusal(name: str, message: str, hint: str) -> InputError:
    error = InputError.at(START, message, hint)
    error.source = Source(name, "")
    return error
