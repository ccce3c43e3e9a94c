import pytest

from structdsl.errors import InputError
from structdsl.syntax.source import read_source

TEXT = 'title "Träger – 30°"\nfind 1\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, ending):
    path = tmp_path / "beam.sd"
    path.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_source(path).text == TEXT


def test_a_file_that_cannot_be_read_is_named(tmp_path):
    (tmp_path / "picture.sd").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    for name, words in (("missing.sd", "no such file"), ("", "cannot be read"), ("picture.sd", "not a text file")):
        with pytest.raises(InputError, match=words) as raised:
            read_source(tmp_path / name)
        assert str(raised.value).startswith(f"{tmp_path / name}:1:1: error: ")


@pytest.mark.parametrize(
    ("data", "text"),
    [("Träger, ".encode() + b"30\xb0", "Träger, 30°"), ("„Fuß“ 2×³".encode("cp1252"), "„Fuß“ 2×³")],
)
def test_a_stray_byte_does_not_spoil_the_other_letters(tmp_path, data, text):
    (tmp_path / "beam.sd").write_bytes(data)
    assert read_source(tmp_path / "beam.sd").text == text
