"""Damaged input is refused with an InputError that can be printed, or compiles; nothing else may happen."""

import random
import re

import pytest

from structdsl.compiler.problems import compile_problems
from structdsl.errors import InputError
from structdsl.syntax.source import source_from_text

WHOLE = """title "Frame"
units kN, m
given L = 4 m, w = 10 kN/m, n = 2
let h = 3L/4
assume a < L/2
node A (0, 0), B (0, h), C (L, h), D (L + h, 0), E (2L, h)
member A-B-C: E = 210 GPa, I = n I_0 (1 + x/L)
member C-D: centre (L, 0), clockwise
bar C-E: EA = EA
support A: fixed
support D: roller, slope 30 deg
spring at E: kx = k, ky = k
hinge C on B-C: kr = c
load on A-B-C from 1 to h + a: 0 to w normal
load on B-C at a: P at 45 deg, P L clockwise
settle at A: 5 mm down
heat on B-C: alpha = 1.2e-5/degC, dT = 20
misfit on C-E: sqrt(2) f
redundant axial force on C-E
find M, x_0 = max moment on B-C
find d = deflection on B-C after x_0 axial
find P_0 = solve d = L/250 for P
find limit of M as EA -> infinity
draw d against a from 1 to 2
check M = 0.5 w L^2"""

COLUMN = """paper "Test": course = "CE 1"
vary L: 2 m to 3 m step 0.5 m, 4 m
given b = 40 mm, P = 1 kN
section Z
segment (b, b) to (0, b) to (0, 0) to (b, 0): t = 2 mm
section O: tube, d = b, t = t
column A-B-C: spans (L, L), section Z, E = 70 GPa, G = G, fy = f
member B-C: section O
support A, C: fixed, warping free
foundation on A-B: k
imperfection on A-B-C: d sin(pi x/L)
load at C: P down
part "It is {L} long.": marks 2
find q = shear flow of Z at (0, b/2) with Vy = P
find P_n = critical P by rayleigh with sine series
find P_R = critical P by timoshenko with x^2, x^3
find effective length of P_R
find max moment by second order
find capacity by perry with eta = 0.003 slenderness
find flexural load about minor
draw mode
draw mohr circle of Z"""

MODELS = """problem "Stated"
coordinate theta, u
let v = (L - u) cos(theta)
energy k (theta - e)^2/2 + EA u^2/(2L) - P (L - v)
imperfection e
find P_0, P_1 = post buckling of P
draw paths
problem "Drawn"
column A-B: length L, rigid
spring at A: kr = c
load at B: P down
coordinate phi = rotation on A-B clockwise
find equilibrium path of P
problem "Plate"
plate: a = a, b = b, E = E, t = t, nu = 0.3, Nx = N, Ny = N/2
imperfection d sin(pi x/a) sin(pi y/b)
find N_m = critical N
find deflection
find minimum of N_m over m"""


def damaged(whole, chance):
    pieces = re.findall(r"\w+|\W", whole)
    words = [piece for piece in pieces if piece != " "]
    for _ in range(chance.randint(1, 2)):
        index = chance.choice([index for index, piece in enumerate(pieces) if piece.strip()])
        alike = [word for word in words if word.isalnum() == pieces[index].isalnum()]
        pieces[index] = chance.choice(["", "0", "-" + pieces[index], chance.choice(words), chance.choice(alike)])
    return "".join(pieces)


def test_the_undamaged_text_compiles():
    assert len(compile_problems(source_from_text(WHOLE))[0].structure.loads) == 7
    assert len(compile_problems(source_from_text(COLUMN))[0].finds) == 9
    assert len(compile_problems(source_from_text(MODELS))) == 3


@pytest.mark.parametrize("whole", [WHOLE, COLUMN, MODELS], ids=["frame", "column", "models"])
@pytest.mark.parametrize("seed", range(40))
def test_damaged_text_never_crashes(whole, seed):
    try:
        assert compile_problems(source_from_text(damaged(whole, random.Random(seed))))
    except InputError as error:
        assert re.match(r"<text>:\d+:\d+: error: ", str(error))


@pytest.mark.parametrize(
    "text",
    [
        "find " + "(" * 5000 + "1" + ")" * 5000,
        "find " + "+".join("1" * 5000),
        "find " + "-" * 5000 + "1",
        "find " + "9" * 5000,
        "symbol a\nfind ((a^40)^40)^40",
        "symbol a_0\n" + "".join(f"let a_{n + 1} = sin(a_{n}) + cos(a_{n})\n" for n in range(40)) + "find a_40",
        "let a_0 = 10\n" + "".join(f"let a_{n + 1} = a_{n}^2\n" for n in range(40)) + "find a_40",
        "let a_0 = b\n" + "".join(f"let a_{n + 1} = sin(a_{n})\n" for n in range(1000)) + "find a_1000",
        "#" * 600_000,
    ],
    ids=range(9),
)
def test_absurd_sizes_are_refused(text):
    with pytest.raises(InputError, match=r"too (large|long|deeply)"):
        compile_problems(source_from_text(text))
