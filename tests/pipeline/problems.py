"""Problems with answers in the classical tables."""

PROPPED = """\
beam A-B: length L
support A: fixed
support B: roller
load on A-B: w down
"""

SIMPLE = """\
beam A-B: length L
support A: pinned
support B: roller
load on A-B at a: P down
"""

WITH_UNITS = """\
units kN, m
given L = 6 m, w = 12 kN/m
beam A-B: length L, E = 210 GPa, I = 8500 cm^4
support A: fixed
support B: roller
load on A-B: w down
"""
