"""Answers from the standard tables, and the refusals that only the solver can make."""

import pytest

import structdsl

SIMPLE = "beam A-B: length L\nsupport A: pinned\nsupport B: roller\n"
BUILT_IN = "beam A-B: length L\nsupport A, B: fixed\n"
PROPPED = "beam A-B: length L\nsupport A: fixed\nsupport B: roller\nload on A-B: w down\n"
PORTAL = "node A (0, 0), B (0, h), C (L, h), D (L, 0)\n"
HINGED = "beam A-B-C: spans (L, L)\nsupport A, C: fixed\nhinge B\nload at B: P down\n"

KNOWN = {
    "sine load": SIMPLE + "load on A-B: q sin(pi x/L) down\nfind d = max deflection\ncheck d = q L^4/(pi^4 EI)",
    "triangular load": SIMPLE
    + "load on A-B: 0 to w down\nfind M, x_0 = max moment\nfind d = max deflection\n"
    + "check M = w L^2/(9 sqrt(3))\ncheck x_0 = L/sqrt(3)\ncheck d = 0.00652 w L^4/EI",
    "loads in an unknown order": BUILT_IN
    + "load on A-B at a: P down\nload on A-B at b: Q down\nfind M = moment at A\n"
    + "check M = -(P a (L - a)^2 + Q b (L - b)^2)/L^2",
    "either side of a jump": SIMPLE
    + "load on A-B at a: M clockwise\nfind M_1 = moment on A-B before a\nfind M_2 = moment on B-A before L - a\n"
    + "check M_1 = -M a/L\ncheck M_2 = M (L - a)/L",
    "a redundant within a span": BUILT_IN
    + "load on A-B: w down\nredundant moment on A-B at L/2\nfind M = moment at A\ncheck M = -w L^2/12",
    "an unknown within a span": BUILT_IN
    + "load on A-B at L/2: P down\nunknown deflection on A-B at L/2\nfind d = deflection on B-A at L/2\n"
    + "check d = P L^3/(192EI)",
    "a rigid girder": PORTAL
    + "member A-B, D-C\nmember B-C: rigid\nsupport A: fixed\nsupport D: pinned\nload at B: H right\n"
    + "find u = deflection at B right\ncheck u = H h^3/(15EI)",
    "a box under pressure": "node A (0, 0), B (a, 0), C (a, b), D (0, b)\nmember A-B-C-D-A\nsupport A: pinned\n"
    "support B: roller\nload on A-B-C-D-A: p normal\nuse symmetry\nfind M = moment at A\n"
    "check M = p (a^3 + b^3)/(12 (a + b))",
    "crossed beams": "grillage\nnode A (-a, 0), B (a, 0), C (0, -b), D (0, b), O (0, 0)\nmember A-O-B, C-O-D\n"
    "support A, B, C, D: pinned\nload at O: P down\nfind d = deflection at O\n"
    "check d = P a^3 b^3/(6EI (a^3 + b^3))",
    "an A-frame": "node A (0, 0), B (a, 2a), C (2a, 4a), D (3a, 2a), E (4a, 0)\nmember A-B-C-D-E, B-D\nhinge C\n"
    "hinge B on B-D\nhinge D on B-D\nsupport A: pinned\nsupport E: roller\nload at C: P down\n"
    "find N = axial force on B-D at B\ncheck N = P/2",
    "an elastic hinge on the mirror": "beam A-B-C: spans (L, L)\nsupport A: pinned\nsupport C: roller\n"
    "hinge B: kr = c\nload at B: P down\nuse symmetry\nfind d = deflection at B\n"
    "check d = P L^3/(6EI) + P L^2/(4c)",
    "a spring on the mirror": "beam A-B-C: spans (L, L)\nsupport A: pinned\nsupport C: roller\nspring at B: ky = k\n"
    "load at B: P down\nuse symmetry\nfind d = deflection at B\ncheck d = P/(k + 6EI/L^3)",
    "a diagonal mirror": "node A (L, 0), B (0, 0), C (0, L)\nmember A-B-C\nsupport A, C: fixed\n"
    "load at B: M anticlockwise\nuse symmetry\nfind t = rotation at B\ncheck t = M L/(8EI)",
}

REFUSED = {
    "B and C can sway to the right": PORTAL + "member A-B-C-D\nsupport A, D: pinned\nhinge B\nhinge C\nfind reactions",
    "spin about its own axis": "grillage\nnode A (0, 0), B (L, 0)\nmember A-B\nsupport A, B: pinned\nfind reactions",
    "can slide to the right": "beam A-B: length L\nsupport A, B: roller\nload at B: P right\nfind reactions",
    "equilibrium fixes it": PROPPED + "redundant reaction at A right\nfind reactions",
    "names one more": PROPPED + "redundant reaction at B\nredundant moment at A\nfind reactions",
    "no unknown": PROPPED + "unknown deflection at B\nfind reactions",
    "`rotation on A-B at B` or `rotation on B-C at B`": HINGED + "find rotation at B",
    "`shear on A-B before a` or `shear on A-B after a`": SIMPLE + "load on A-B at a: P down\nfind shear on A-B at a",
    r"`assume 2\*a < L`|`assume L < 2\*a`": SIMPLE + "load on A-B at a: P down\nfind max deflection",
    "infinite": BUILT_IN + "heat on A-B: alpha = alpha, dT = T\nfind reactions",
    "stiffness falls to zero": "beam A-B: length L, EI = EI x/L\nsupport A: fixed\nload at B: P down\n"
    "find deflection at B",
    "not determined": "beam A-B-C: spans (L, L), rigid\nsupport A: pinned\nsupport B, C: roller\nfind reactions",
    "the supports at A and B differ": PROPPED + "use symmetry\nfind reactions",
    "A-B and C-D differ in EI": PORTAL
    + "member A-B-C\nmember C-D: EI = 2EI\nsupport A, D: fixed\nuse symmetry\nfind reactions",
}


@pytest.mark.parametrize("method", ["force", "stiffness"])
@pytest.mark.parametrize("name", KNOWN)
def test_known_answers(name, method):
    solution = structdsl.solve(KNOWN[name], method=method)
    assert solution.checks
    assert solution.failures == ()


@pytest.mark.parametrize("words", REFUSED)
def test_refusals(words):
    with pytest.raises(structdsl.InputError, match=words):
        structdsl.solve(REFUSED[words])


def test_a_matrix_has_the_other_freedoms_condensed_out():
    """The sway stiffness of a square portal is 84EI/(5L³)."""
    text = PORTAL + "member A-B-C-D\nsupport A, D: fixed\nunknown deflection at B right\nfind K = stiffness matrix"
    matrix = structdsl.solve(text + "\nlet h = L").answers["K"].exact
    assert str(matrix[0]) == "84*EI/(5*L**3)"
