"""Loads WeasyPrint, and says how to install Pango, the one system library that it needs.

`python -m structdsl.render.pango` is silent if Pango is there; if not, it prints the advice and exits with 1.
"""

from __future__ import annotations

import platform
import sys
import warnings
from contextlib import redirect_stdout, suppress
from importlib import import_module
from io import StringIO
from typing import Any

from structdsl.errors import StructdslError

_INSTALL = {
    "debian": ("Debian or Ubuntu", "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"),
    "fedora": ("Fedora", "sudo dnf install pango"),
    "arch": ("Arch", "sudo pacman -S pango"),
    "darwin": ("macOS", 'brew install pango && export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"'),
    "windows": ("Windows", "install MSYS2, then in its shell: pacman -S mingw-w64-x86_64-pango"),
}


class MissingPango(StructdslError):
    """PDF output needs Pango, and the system has none."""

    def __str__(self) -> str:
        known = [_INSTALL[name] for name in _system_names() if name in _INSTALL][:1] or _INSTALL.values()
        lines = "".join(f"  {system}: {command}\n" for system, command in known)
        return (
            f"error: writing a PDF needs the Pango library, which could not be loaded. To install it:\n{lines}"
            "An .html report needs no Pango."
        )


def load_weasyprint() -> Any:
    # WeasyPrint prints advice of its own when it fails, and warns of optional libraries when it does not.
    with redirect_stdout(StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return import_module("weasyprint")
        except OSError as error:
            raise MissingPango from error


def _system_names() -> list[str]:
    """The system, then its Linux distribution and those that it derives from."""
    names = [platform.system().lower()]
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        names += f"{release['ID']} {release.get('ID_LIKE', '')}".split()
    return names


def main() -> int:
    try:
        load_weasyprint()
    except MissingPango as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
