"""Papers for the tests. By the three-moment equation, two equal spans have R_B = 5wL/4 and M_B = -wL²/8."""

TWO_SPANS = """
units kN, m
vary L: 4 m, 6 m
vary w: 10 kN/m to 14 kN/m step 2 kN/m
text "Each span is {L} long."
beam A-B-C: spans (L, L)
support A: pinned
support B, C: roller
load on A-B-C: w down
part "Count the redundants.": marks 1
find n = redundancy
part "Find the reaction at B.": marks 5.5
find R_B = reaction at B
note "Zebras earn half marks."
part "Draw the moment diagram.": marks 3.5
find M_B = moment at B
draw moment
check R_B = 50 kN
check M_B = -w L^2/8
"""

CANTILEVER = """
beam A-B: length L
support A: fixed
load at B: P down
part "Find the deflection at B.": marks 7
find d = deflection at B
part "Why is shear deformation small?": marks 3
note "The beam is slender."
"""

PAPER = f"""paper "Structures II": course = "CE 202", date = "March"
problem "Two spans"{TWO_SPANS}
problem "Cantilever"{CANTILEVER}"""
