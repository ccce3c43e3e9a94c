"""Runs atheris on a target that takes text."""

import sys
import tempfile
from pathlib import Path

import atheris


def fuzz(target, seeds, words, longest):
    """The command line goes to libFuzzer, which saves a failing input in the current folder."""
    with tempfile.TemporaryDirectory() as folder:
        corpus, dictionary = Path(folder, "corpus"), Path(folder, "words")
        corpus.mkdir()
        for index, seed in enumerate(seeds):
            (corpus / str(index)).write_bytes(seed.encode())
        escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in words)
        dictionary.write_text("".join(f'"{word}"\n' for word in escaped))
        options = [f"-dict={dictionary}", f"-max_len={longest}", "-timeout=20", "-print_final_stats=1"]
        atheris.Setup(
            [sys.argv[0], *options, *sys.argv[1:], str(corpus)], lambda data: target(data.decode(errors="ignore"))
        )
        atheris.Fuzz()
