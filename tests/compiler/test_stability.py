import pytest
from sympy import Rational, Symbol, cos, pi, sin, symbols

from structdsl.model.energy import EnergyCritical, Paths, PlateCritical, PlateDeflection, PostBuckling, Y
from structdsl.model.geometry import FREEDOMS, X
from structdsl.model.problem import Role
from structdsl.model.queries import AnswerName, Extreme, Resultant
from structdsl.model.stability import (
    BucklingMode,
    CriticalLoad,
    EffectiveLength,
    EnergyEstimate,
    PolynomialShape,
    Shapes,
    SineSeries,
    StabilityMatrix,
    Working,
)
from structdsl.model.strength import FlexuralLoad, PerryCapacity, ThinWalledCritical, TorsionalLoad
from structdsl.model.units import ANGLE, FORCE, LENGTH, NUMBER
from tests.compiler.models import E, L, P, a, b, compiled, query

k, d, e, t, N, slenderness, stress = symbols("k d e t N slenderness stress", positive=True)
theta = Symbol("theta", real=True)

HELD = "support A, B: pinned; load at B: P down"
STRUT = f"column A-B: length L; {HELD}"
ENERGY = "coordinate theta; energy k (theta - e)^2/2 + P L cos(theta); imperfection e"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("critical P", CriticalLoad(P, NUMBER)),
        ("critical P by differential equation", CriticalLoad(P, NUMBER, Working.EQUATION)),
        ("Critical P by Stability Functions", CriticalLoad(P, NUMBER, Working.FUNCTIONS)),
        ("critical P by rayleigh-ritz with x, d x^2", EnergyEstimate(P, NUMBER, Shapes((X, d * X**2)))),
        ("critical P by timoshenko with polynomial 4", EnergyEstimate(P, NUMBER, PolynomialShape(4), True)),
        ("effective length", EffectiveLength(P)),
        ("stiffness matrix by stability functions", StabilityMatrix()),
        ("capacity by perry with eta = slenderness/300", PerryCapacity(slenderness / 300, slenderness)),
    ],
)
def test_questions_of_a_strut(text, expected):
    assert query(f"{STRUT}; find {text}") == expected


def test_the_load_symbol_has_its_dimension_and_survives_its_value():
    text = "given w = 2 kN/m, L = 3 m; column A-B: length L; load on A-B: w down; find critical w"
    problem = compiled(text, put_in_values=True)
    (load,), asked = problem.structure.loads, problem.finds[0].query
    assert (load.magnitude, load.end, asked.dimension) == (asked.load, 3, FORCE / LENGTH)


def test_later_questions_take_the_load_of_an_earlier_one():
    text = f"{STRUT}; load at B: N down; find P_1 = critical P; draw mode; find critical N; draw mode"
    finds = compiled(f"{text}; find effective length of P_1").finds
    expected = [BucklingMode(P), BucklingMode(N), EffectiveLength(P, AnswerName("P_1", real=True))]
    assert [finds[index].query for index in (1, 3, 4)] == expected


@pytest.mark.parametrize(("extra", "name"), [("", "n"), ("symbol n", "n_1")])
def test_the_mode_number_is_a_whole_number_under_a_free_name(extra, name):
    problem = compiled(f"{STRUT}; {extra}; find F = critical P by rayleigh with sine series; check F = {name}^2")
    mode = Symbol(name, positive=True, integer=True)
    assert (problem.finds[0].query.trial, problem.checks[0].expected) == (SineSeries(mode), mode**2)


def test_the_stability_functions_may_be_of_either_sign():
    problem = compiled(f"{STRUT}; find K = stiffness matrix by stability functions; check K = s_1 c")
    assert problem.checks[0].expected == Symbol("s_1", real=True) * Symbol("c", real=True)


def test_a_thin_walled_column_twists_unless_a_method_is_named():
    column = f"segment (0, b) to (0, 0) to (b, 0); column A-B: length L, section; {HELD}"
    questions = "critical P", "critical P by differential equation", "flexural load about minor", "torsional load"
    assert [find.query for find in compiled("; find ".join((column, *questions))).finds] == [
        ThinWalledCritical(P, NUMBER),
        CriticalLoad(P, NUMBER, Working.EQUATION),
        FlexuralLoad("minor"),
        TorsionalLoad(),
    ]


@pytest.mark.parametrize(
    ("items", "holds"),
    [("fixed", True), ("pinned", False), ("fixed, warping free", False), ("warping fixed, pinned", True)],
)
def test_warping(items, holds):
    assert compiled(f"column A-B: length L; support A: {items}").structure.supports[0].holds_warping is holds


def test_a_law_uses_the_columns_own_material():
    column = "column A-B: length 2 m, E = 70 kPa, A = 1 m^2, I = 1 m^4, fy = 7 kPa"
    asked = query(f"{column}; find capacity by tangent modulus with strain = stress/E + (stress/fy)^2")
    assert (asked.strain, asked.stress) == (stress / 70 + stress**2 / 49, stress)


def test_the_variable_of_a_law_is_apart_from_a_symbol_of_that_name():
    asked = query(f"{STRUT}; given stress = 3; find capacity by tangent modulus with strain = stress^2")
    assert (asked.strain, asked.stress == stress) == (asked.stress**2, False)


def test_by_ends_a_position():
    beam = "beam A-B: length L; support A: fixed; find "
    assert query(beam + "moment on A-B at L/2 by second order").quantity.place.distance == L / 2
    extreme = query(beam + "M, x_0 = max moment by second-order").quantity
    assert (type(extreme), extreme.of) == (Extreme, Resultant.MOMENT)


def test_bows_are_measured_along_each_member_and_add_up():
    text = "beam A-B-C: spans (a, b); imperfection on C-B-A: k x; imperfection on A-B: d; foundation on A-B-C: k = e"
    structure = compiled(text).structure
    assert {bow.member: bow.shape for bow in structure.bows} == {"B-C": k * (b - X), "A-B": k * (a + b - X) + d}
    assert [(own.member, own.stiffness) for own in structure.foundations] == [("A-B", e), ("B-C", e)]


def test_a_stated_energy():
    problem = compiled(f"{ENERGY}; given e = 0.1; find F = critical P; draw paths; check F = theta", put_in_values=True)
    critical, paths = (find.query for find in problem.finds)
    assert (type(critical), type(paths), paths.load, problem.checks[0].expected) == (EnergyCritical, Paths, P, theta)
    assert (critical.model.energy, critical.model.imperfections) == (
        k * (theta - e) ** 2 / 2 + P * L * cos(theta),
        (e,),
    )


def test_a_stated_energy_is_written_load_first():
    roles = compiled("coordinate theta; energy k theta^2 + H L cos(theta); find critical H").roles
    assert (roles[Symbol("H", positive=True)], roles[k], roles[L]) == (Role.LOAD, Role.STIFFNESS, Role.LENGTH)


def test_coordinates_take_their_dimensions_from_the_energy():
    asked = query(
        "given L = 2 m, k = 3 kN/m; coordinate x, theta; let u = L sin(theta) - x; energy k u^2 - P x; "
        "find P_0, P_1, P_2 = post-buckling of P; check P_2 = k/L"
    )
    assert isinstance(asked, PostBuckling)
    assert ([own.dimension for own in asked.model.coordinates], asked.dimension) == ([LENGTH, ANGLE], FORCE)


def test_a_drawn_model():
    bar = "column A-B: length L, rigid; support A: pinned; spring at A: kr = k; load at B: P down"
    model = query(f"{bar}; coordinate theta = rotation on A-B clockwise; find equilibrium path of P").model
    ((symbol, place, direction),) = [(own.symbol, own.place.name, own.direction) for own in model.coordinates]
    assert (model.energy, symbol, place, direction) == (None, theta, "A-B", FREEDOMS["rz"].reversed())


def test_a_plate():
    problem = compiled(
        "plate: a = a, b = b, E = E, t = t, nu = 1/2, Nx = N; imperfection d sin(pi x/a) sin(pi y/b); "
        "find F = critical N; find w = deflection; check F = m; check w = x y"
    )
    critical, deflection = (find.query for find in problem.finds)
    plate, waves = critical.plate, Symbol("m", positive=True, integer=True)
    assert (critical, deflection) == (PlateCritical(plate, N, NUMBER, waves), PlateDeflection(plate))
    assert (plate.D, plate.Ny, plate.bow) == (E * t**3 / 9, 0, d * sin(pi * X / a) * sin(pi * Y / b))
    assert [check.expected for check in problem.checks] == [waves, X * Y]


def test_bare_numbers_beside_both_axes_of_a_plate_are_lengths():
    text = "units N, mm; plate: a = 600, b = 300, D = 1e6, Nx = 20; imperfection 0.5 sin(pi x/600) sin(pi y/300)"
    assert query(f"{text}; find deflection").plate.bow == Rational(1, 2) * sin(pi * X / 600) * sin(pi * Y / 300)
