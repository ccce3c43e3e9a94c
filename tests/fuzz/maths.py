"""Fuzzes the translation of LaTeX mathematics. From the project's root:

pip install atheris
python -m tests.fuzz.maths -max_total_time=600
"""

import atheris

from tests.fuzz.engine import fuzz

with atheris.instrument_imports(include=["structdsl"]):
    from tests.fuzz.targets import FORMULAS, latex_words, typeset_formula

if __name__ == "__main__":
    fuzz(typeset_formula, FORMULAS, latex_words(), longest=300)
