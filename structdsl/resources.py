"""Finds the data folders, which sit inside the package in a wheel and beside it in a checkout, and the cache."""

import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).parent


def resource_folder(name: str) -> Path:
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def cache_file(name: str) -> str | None:
    """A file in the user's cache folder, for what is slow to build. None if there is nowhere that can be written."""
    usual = {"win32": "~/AppData/Local", "darwin": "~/Library/Caches"}.get(sys.platform, "~/.cache")
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or usual).expanduser() / "structdsl"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    is_ours = not hasattr(os, "getuid") or folder.stat().st_uid == os.getuid()  # what is kept there is unpickled
    return str(folder / f"{name}-{sys.implementation.cache_tag}") if is_ours and os.access(folder, os.W_OK) else None
