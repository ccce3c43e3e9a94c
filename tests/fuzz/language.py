"""Fuzzes the parser and compiler of the language. From the project's root:

pip install atheris
python -m tests.fuzz.language -max_total_time=600
"""

import atheris

from tests.fuzz.engine import fuzz

with atheris.instrument_imports(include=["structdsl"]):
    from tests.fuzz.targets import EXAMPLES, compile_text, language_words

if __name__ == "__main__":
    fuzz(compile_text, (path.read_text(encoding="utf-8") for path in EXAMPLES), language_words(), longest=1500)
