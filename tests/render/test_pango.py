import platform
import subprocess
import sys

import pytest

from structdsl.render import pango


@pytest.fixture
def without_pango(monkeypatch):
    def fail(name):
        print("advice of WeasyPrint's own")
        raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.setattr(pango, "import_module", fail)


@pytest.mark.parametrize(
    ("system", "release", "commands"),
    [
        ("Linux", {"ID": "ubuntu", "ID_LIKE": "debian"}, ["apt install"]),
        ("Linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, ["dnf install"]),
        ("Linux", {"ID": "arch"}, ["sudo pacman"]),
        ("Darwin", {"ID": ""}, ["brew install"]),
        ("Windows", {"ID": ""}, ["MSYS2"]),
        ("Linux", {"ID": "unheard-of"}, ["apt install", "dnf install", "sudo pacman", "brew install", "MSYS2"]),
    ],
)
def test_the_advice_suits_the_system(without_pango, monkeypatch, capsys, system, release, commands):
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    assert pango.main() == 1
    printed = capsys.readouterr()
    assert printed.out == ""
    assert all(command in line for command, line in zip(commands, printed.err.splitlines()[1:-1], strict=True))


def test_it_is_silent_where_pango_is_installed():
    result = subprocess.run([sys.executable, "-m", "structdsl.render.pango"], capture_output=True, check=False)
    assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"")
