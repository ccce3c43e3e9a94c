from itertools import combinations

import pytest
from sympy import Rational, S, Symbol, cos, sin, symbols

from structdsl.algebra.written import Measured, Notation
from structdsl.figures.drawing import TEXT_WIDTH, Circle, Path
from structdsl.figures.lettering import legible, node_name
from structdsl.figures.pen import BLUE, RED
from structdsl.figures.placement import place_labels
from structdsl.figures.statics import (
    Arrow,
    Curve,
    Displaced,
    InternalRelease,
    Mark,
    Size,
    bar_forces_figure,
    deflection_figure,
    diagram_figure,
    free_body_figure,
    structure_figure,
)
from structdsl.model.geometry import ALONG_X, FREEDOMS, X
from structdsl.model.queries import Resultant
from tests.figures.inspection import crossings, overlap
from tests.figures.specimens import SPECIMENS, scene_of
from tests.random_structures import FAMILIES, random_structure

L, P, a, w = symbols("L P a w", positive=True)
NAME = Symbol("X_1")
SPAN = "beam A-B: length L; support A: pinned; support B: roller"


def laid_out(drawing):
    return place_labels(drawing, [(min(6 + 7 * len(label.content.args), 34), 8) for label in drawing.labels])


def contents(drawing, colour=None):
    return [label.content for label in drawing.labels if colour in (None, label.colour)]


def paths(drawing, colour):
    return [shape for shape in drawing.shapes if isinstance(shape, Path) and shape.stroke == colour]


def arrowheads(drawing, colour):
    """The tip of each, and the way that it points."""
    corners = [[complex(*point) for point in path.points] for path in paths(drawing, colour) if path.closed]
    return [(tip, (way := tip - (left + right) / 2) / abs(way)) for tip, left, right in corners]


@pytest.mark.parametrize("name", SPECIMENS)
def test_nothing_overlaps(name):
    layout = laid_out(structure_figure(scene_of(SPECIMENS[name]), Size.FULL))
    assert not any(overlap(one, other) for one, other in combinations(layout.labels, 2))
    assert not crossings(layout)
    assert layout.size[0] <= TEXT_WIDTH + 1e-6


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("family", FAMILIES)
def test_random_structures_are_drawn_with_every_node_named_and_no_labels_overlapping(family, seed):
    scene = scene_of(random_structure(family, seed).text())
    layout = laid_out(structure_figure(scene))
    assert {node_name(node.name) for node in scene.structure.nodes} <= {
        part for placed in layout.labels for part in (placed.label.content, *placed.label.content.args)
    }
    assert not any(overlap(one, other) for one, other in combinations(layout.labels, 2))


@pytest.mark.parametrize("size", [Size.HALF, Size.THIRD])
@pytest.mark.parametrize("name", ["springs", "windy portal", "tied arch", "crank"])
def test_small_figures_fit_side_by_side(name, size):
    layout = laid_out(free_body_figure(scene_of(SPECIMENS[name]), [], size, supports=True))
    assert layout.size[0] * size.value <= TEXT_WIDTH


def test_a_large_structure_takes_the_full_width_whatever_was_asked():
    drawing = structure_figure(scene_of(SPECIMENS["twenty spans"]), Size.THIRD)
    assert laid_out(drawing).size[0] > 0.85 * TEXT_WIDTH
    assert contents(drawing, RED) == [w]


@pytest.mark.parametrize(
    ("load", "way", "label"),
    [
        ("at 1: 5 down", -1j, 5),
        ("at 1: -5 down", 1j, 5),
        ("at 1: -P right", -1, P),
        (": -w up", -1j, w),
        (": w up", 1j, w),
    ],
)
def test_arrows_point_as_the_load_acts(load, way, label):
    drawing = structure_figure(scene_of(f"beam A-B: length 3; support A: fixed; load on A-B {load}"))
    assert {complex(round(each.real, 6), round(each.imag, 6)) for _, each in arrowheads(drawing, RED)} == {way}
    assert contents(drawing, RED) == [label]


@pytest.mark.parametrize(("couple", "sense"), [("5 anticlockwise", 1), ("5 clockwise", -1), ("-5 clockwise", 1)])
def test_couples_turn_as_they_act(couple, sense):
    ((tip, way),) = arrowheads(structure_figure(scene_of(f"{SPAN}; load at A: {couple}")), RED)
    assert (tip.conjugate() * way).imag * sense > 0


def test_a_linear_load_over_members_declared_either_way_is_labelled_at_its_ends():
    text = "node A (0, 0), B (2, 0), C (5, 0); member A-B, C-B; support A: fixed; load on A-B-C: 2 to 7 down"
    labels = [label for label in structure_figure(scene_of(text)).labels if label.colour == RED]
    assert [label.content for label in sorted(labels, key=lambda label: label.anchor)] == [2, 7]


def test_numbers_carry_units():
    labels = contents(structure_figure(scene_of(SPECIMENS["overhang"])))
    assert {Measured.of(S(12), "kN/m"), Measured.of(S(10), "kN m"), Measured.of(S(4), "m")} <= set(labels)


def test_a_load_is_dimensioned_from_the_start_of_its_member():
    drawing = structure_figure(
        scene_of("node A (0, 0), B (L, 0); member B-A; support A: fixed; load on B-A at a: P down")
    )
    anchors = {label.content: label.anchor[0] for label in drawing.labels}
    assert anchors[a] == pytest.approx((anchors[P] + 2 * anchors[L]) / 2)


def test_stiffnesses_are_written_only_where_they_differ():
    text = "beam A-B-C: spans (L, L); support A: fixed; load at C: P down"
    EI = Symbol("EI", positive=True)
    assert EI not in contents(structure_figure(scene_of(text)))
    assert {EI, 2 * EI} <= set(contents(structure_figure(scene_of(f"{text}; member A-B: EI = 2EI"))))


def test_node_names_stay_text():
    assert node_name("A1'") == Notation(r"\mathrm{A}'_{\mathrm{1}}")
    assert not set(node_name("$@\\").template.removeprefix(r"\text")) & set("$@\\")


def test_a_reaction_is_told_from_a_load_without_colour():
    drawing = free_body_figure(scene_of(f"{SPAN}; load on A-B at a: P down"), [Arrow("A", FREEDOMS["uy"], NAME)])
    ((tip, way),) = arrowheads(drawing, BLUE)
    assert (tip.real, way) == pytest.approx((0, 1j))
    assert [path.fill for colour in (RED, BLUE) for path in paths(drawing, colour) if path.closed] == [RED, "#ffffff"]


@pytest.mark.parametrize(
    ("resultant", "on_left"), [(Resultant.AXIAL, 1), (Resultant.SHEAR, -1j), (Resultant.MOMENT, -1 + 0.5j)]
)
def test_a_release_shows_its_positive_sense(resultant, on_left):
    """Tension pulls the left part to the right, positive shear pushes it down, and sagging turns it anticlockwise."""
    releases = [InternalRelease("A-B", L / 2, resultant, NAME)]
    drawing = free_body_figure(scene_of(f"{SPAN}; load at B: P down"), [], loads=False, releases=releases)
    (tip, left), (_, right) = sorted(arrowheads(drawing, BLUE), key=lambda head: head[0].real)
    assert (left / on_left).real > 0.8 * abs(left / on_left)
    assert right == pytest.approx(-left.conjugate() if resultant is Resultant.MOMENT else -left)
    assert resultant is not Resultant.MOMENT or tip.imag > 0


@pytest.mark.parametrize(
    ("text", "member", "resultant", "side"),
    [
        (SPAN, "A-B", Resultant.MOMENT, -1j),
        (SPAN, "A-B", Resultant.SHEAR, 1j),
        ("node A (0, 0), B (L, 0); member B-A; support A: fixed", "B-A", Resultant.MOMENT, 1j),
        ("node A (0, 0), B (0, L); member A-B; support A: fixed", "A-B", Resultant.MOMENT, 1),
        ("grillage; node A (0, 0), B (L, 0); member B-A; support A: fixed", "B-A", Resultant.MOMENT, -1j),
    ],
)
def test_positive_values_are_drawn_on_the_conventional_side(text, member, resultant, side):
    scene = scene_of(f"{text}; load at B: P down")
    drawing = diagram_figure(scene, resultant, [Curve(member, S.Zero, L, P * X * (L - X) / L)], [])
    offsets = [(complex(*point) / side).real for path in paths(drawing, BLUE) for point in path.points]
    assert min(offsets) > -1e-6
    assert max(offsets) > 15


def test_zeros_are_dropped_and_equal_marks_at_a_joint_merge():
    scene = scene_of("beam A-B-C: spans (L, L); support A: pinned; support C: roller; load at B: P down")
    curves = [Curve("A-B", S.Zero, L, P * X / 2), Curve("B-C", S.Zero, L, P * (L - X) / 2)]
    marks = [Mark(c.member, end, v, v) for c in curves for end in (S.Zero, L) for v in [c.expression.subs(X, end)]]
    assert contents(diagram_figure(scene, Resultant.MOMENT, curves, marks), BLUE) == [legible(P * L / 2)]


@pytest.mark.parametrize("zero", [S.Zero, sin(X + Rational(1, 3)) ** 2 + cos(X + Rational(1, 3)) ** 2 - 1])
def test_a_diagram_of_nothing_says_so(zero):
    scene = scene_of(f"{SPAN}; load at B: P down")
    drawing = diagram_figure(scene, Resultant.SHEAR, [Curve("A-B", S.Zero, L, zero)], [Mark("A-B", L, S.Zero, S.Zero)])
    assert not paths(drawing, BLUE)
    assert contents(drawing, BLUE) == [Notation(r"\text{zero throughout}")]


def test_a_deflection_is_marked_on_the_displaced_shape():
    scene = scene_of("beam A-B: length L; support A: fixed; load at B: P down")
    curve = Displaced("A-B", S.Zero, L, (S.Zero, -P * X**2 * (3 * L - X) / 6, S.Zero))
    drawing = deflection_figure(scene, [curve], [Mark("A-B", L, P * L**3 / 3, NAME)])
    (shape,) = paths(drawing, BLUE)
    (dot,) = [each for each in drawing.shapes if isinstance(each, Circle)]
    assert shape.points[-1][1] < -10
    assert dot.centre == pytest.approx(shape.points[-1])


def test_a_line_of_symmetry_is_chain_dotted_through_the_middle():
    drawing = structure_figure(scene_of(f"{SPAN}; load on A-B: w down"), axis=((L / 2, S.Zero, S.Zero), ALONG_X))
    (axis,) = [shape for shape in drawing.shapes if isinstance(shape, Path) and len(shape.dashes) == 4]
    (middle,) = [label.anchor[0] for label in drawing.labels if label.content == L]
    assert [x for x, _ in axis.points] == pytest.approx([middle, middle])


def test_the_forces_of_crossing_bars_are_written_apart():
    drawing = bar_forces_figure(scene_of(SPECIMENS["braced panel"]), {"A-C": P, "B-D": -P})
    first, second = (complex(*label.anchor) for label in drawing.labels if label.colour == BLUE)
    assert abs(first - second) > 20


def test_a_curve_in_space_is_drawn_across_the_way_that_it_names():
    scene = scene_of("node A (0, 0, 0), B (0, 0, L); member A-B; support A: fixed; load at B: P along x")
    curves = [Curve("A-B", S.Zero, L, -P * (L - X), across=ALONG_X)]
    drawing = diagram_figure(scene, Resultant.MOMENT, curves, [Mark("A-B", S.Zero, -P * L, NAME)])
    (anchor,) = [label.anchor for label in drawing.labels if label.content == NAME]
    assert anchor[0] < -15
    assert anchor[1] == pytest.approx(0)
