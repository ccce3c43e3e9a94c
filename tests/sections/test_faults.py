"""A badly drawn section, or a question with no one answer, gets an error at its line."""

import pytest

import structdsl
from structdsl.errors import InputError

TEE = "segment (-b, 0) to (b, 0)\nsegment (0, 0) to (0, -b)\n"
TUBE = "segment (r, 0) to (r, 0): centre (0, 0), clockwise\n"
AREA = "\nfind area"

FAULTS = {
    "pieces": ("segment (0, 0) to (b, 0)\nsegment (0, b) to (b, b)" + AREA, 2, "not connected"),
    "overlap": ("segment (0, 0) to (2b, 0)\nsegment (3b, 0) to (b, 0)" + AREA, 2, "overlaps the wall of line 1"),
    "doubling back": ("segment (0, 0) to (2b, 0) to (b, 0)" + AREA, 1, "overlaps"),
    "arcs that overlap": (TUBE + "segment (r, 0) to (0, r): centre (0, 0), anticlockwise" + AREA, 2, "overlaps"),
    "no length": ("segment (0, 0) to (b, 0) to (b, 0)" + AREA, 1, "no length"),
    "radii": ("segment (b, 0) to (0, 2b): centre (0, 0), anticlockwise" + AREA, 1, "different radii"),
    "unknown order": ("segment (0, 0) to (b, 0)\nsegment (a, -h) to (a, h)" + AREA, 2, "assume"),
    "off the walls in any order": (TEE + "find stress at (a, -c - b) with Mx = M", 3, "on no wall"),
    "flow off the walls": (TEE + "find shear flow at (b, -b) with Vy = V", 3, "on no wall"),
    "stress off the walls": (TEE + "find stress at (b, -b) with Mx = M", 3, "on no wall"),
    "junction": (TEE + "find shear flow at (0, 0) with Vy = V", 3, "several values"),
    "torque on an open section": (TEE + "find shear flow at (0, -b/2) with T = T", 3, "open section"),
    "slit off the walls": (TUBE + "slit at (0, 0)" + AREA, 2, "on no wall"),
    "slit at a junction": (TEE + "slit at (0, 0)" + AREA, 3, "3 walls meet"),
    "slit at an edge": (TEE + "slit at (b, 0)" + AREA, 3, "free edge"),
    "two slits": (TUBE + "slit at (r, 0)\nslit at (-r, 0)" + AREA, 1, "not connected"),
    "load across a strip": ("segment (0, 0) to (b, 0)\nfind stress at (0, 0) with Mx = M", 2, "one straight line"),
    "flow in a solid": ("section S: circle, d = d\nfind shear flow at (0, 0) with Vy = V", 2, "thin-walled"),
    "in the bore": ("section S: tube, d = d, t = d/8\nfind stress at (0, 0) with N = N", 2, "outside"),
    "a moment that varies": (
        "section S: circle, d = d\nbeam A-B: length L\nsupport A: fixed\nload at B: P down\n"
        "find M = moment on A-B\nfind stress at (0, 0) with Mx = M",
        6,
        "varies with x",
    ),
    "not stated": ("section S: A = A\nfind torsion constant", 1, "`J`"),
}


@pytest.mark.parametrize(("text", "line", "words"), FAULTS.values(), ids=FAULTS)
def test_fault(text, line, words):
    with pytest.raises(InputError) as caught:
        structdsl.solve(text)
    assert caught.value.diagnostics[0].span.line == line
    assert words in str(caught.value)


@pytest.mark.parametrize(("thickness", "count"), [("30", 1), ("10", 0), ("t", 0)])
def test_thick_walls_get_one_warning(thickness, count):
    text = f"segment (0, 100) to (0, 0) to (20, 0): t = {thickness}\nfind area\nfind centroid"
    assert sum("too thick" in warning for warning in structdsl.solve(text).warnings) == count
