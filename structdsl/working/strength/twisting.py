"""The working of a thin-walled column: its flexural loads, its torsional load, and the mode that governs."""

from __future__ import annotations

from typing import Any

from sympy import Expr, S, cos, sin

from structdsl.algebra.tidy import tidy
from structdsl.algebra.written import Equals, Exactly, Factors, Named, Notation, Over, Raised, Terms, meaning
from structdsl.model.outcome import Finding
from structdsl.model.strength import FlexuralLoad, ThinWalledCritical, TorsionalLoad
from structdsl.model.units import FORCE, LENGTH
from structdsl.strength.twisting import Mode, ModesResult, Strut, StrutResult
from structdsl.working.sections.figures import result_items
from structdsl.working.sections.sheet import sheet_of
from structdsl.working.sections.steps import derive_keys
from structdsl.working.strength.elastic import constant, effective_length, euler_row, length_row
from structdsl.working.strength.forms import measured, named, number_of, worked
from structdsl.working.topics import Desk, Label
from structdsl.working.writer import Words, Writer, equation, joined, text, total

_AXES = {
    "x": ("I_xx", "x", "x"),
    "y": ("I_yy", "y", "y"),
    "major": ("I_1", "1", "the major axis"),
    "minor": ("I_2", "2", "the minor axis"),
}
"""For each axis: its second moment, its subscript, and its name in a sentence."""

_TWISTING = ("A", "x_c", "y_c", "I_xx", "I_yy", "J", "x_s", "y_s", "Gamma")


def flexural_labels(desk: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    _, mark, words = _AXES[query.axis]
    return [Label(f"the flexural load about {words}", (f"P_{mark}", f"P_E{mark}"), ("flexural load", query.axis))]


def torsional_labels(*_: object) -> list[Label]:
    return [Label("the torsional load", ("P_T", "P_theta"), "torsional load")]


def modes_labels(_: Desk, finding: Finding) -> list[Label]:
    query: Any = finding.find.query
    return [Label(text("the critical value of {}", query.load), (f"{query.load.name}_cr", f"{query.load.name}_c"))]


def explain(desk: Desk, finding: Finding) -> None:
    writer, query, result = desk.writer, finding.find.query, finding.result
    assert isinstance(result, StrutResult)
    working = _Working(writer, result.strut)
    if isinstance(query, FlexuralLoad):
        working.flexural(query.axis)
    elif isinstance(result, ModesResult):
        working.modes(result, writer.answer(finding.answers[0]))
    else:
        working.torsional()


class _Working:
    def __init__(self, writer: Writer, strut: Strut) -> None:
        self._writer, self._strut, self._sheet = writer, strut, sheet_of(writer, strut.section)
        self._E = constant(writer, "E", strut.E, "E", "E_s")
        if writer.is_new("section of the column"):
            derive_keys(self._sheet, self._keys())
            writer.figures(result_items(self._sheet))

    def flexural(self, axis: str) -> Expr:
        writer, strut, (key, mark, _) = self._writer, self._strut, _AXES[axis]
        name = Named(strut.flexural(axis), writer.names.of(("flexural load", axis), f"P_{mark}", f"P_E{mark}"))
        if writer.is_new(("flexural load", axis)):
            writer.is_new(("announced", axis))
            writer.step("Flexural buckling")
            length = effective_length(writer, strut.bending)
            is_skew = axis in ("x", "y") and strut.properties.second_moments[2] != 0
            remark = "if held to bend about this axis, which is not a principal one" * is_skew
            writer.lead_in()
            writer.equations([euler_row(writer, name, length, self._E, self._sheet.name(key))])
            if remark:
                writer.say("The column reaches {} only {}.", name, remark)
        return name

    def torsional(self) -> Expr:
        writer, strut, sheet = self._writer, self._strut, self._sheet
        name = Named(strut.torsional, writer.names.of("torsional load", "P_T", "P_theta"))
        if not writer.is_new("torsional load"):
            return name
        writer.step("Torsional buckling")
        writer.say(
            "The column twists about its shear centre. The polar radius of gyration about that is {}:", self._radius
        )
        offsets = [self._offset(axis) for axis, part in zip("xy", strut.offset, strict=True) if part != 0]
        rows = [
            worked(writer, offset, Terms(sheet.name(f"{offset.name[0]}_s"), -sheet.name(f"{offset.name[0]}_c")), LENGTH)
            for offset in offsets
        ]
        polar = total(
            [
                Over(Terms(sheet.name("I_xx"), sheet.name("I_yy")), sheet.name("A")),
                *(Raised(each, 2) for each in offsets),
            ]
        )
        writer.equations([*rows, worked(writer, self._radius_squared, polar, LENGTH**2)])
        phi, thrust = Notation(r"\theta"), Notation("N")
        governing = Notation(
            r"@@\theta'''' + (N@ - @@)\theta'' = 0",
            self._E,
            sheet.name("Gamma"),
            self._radius_squared,
            self._G,
            sheet.name("J"),
        )
        writer.say("Under a thrust {} the twist {} obeys {}.", thrust, phi, governing)
        resisting = total([Factors(self._G, sheet.name("J")), self._warping_term()])
        formula = (
            Factors(Over(1, self._radius_squared), resisting)
            if isinstance(resisting, Terms)
            else Over(resisting, self._radius_squared)
        )
        writer.equations([worked(writer, name, formula, FORCE)])
        return name

    def modes(self, result: ModesResult, answer: Expr) -> None:
        writer, strut = self._writer, self._strut
        *bending, twisting = result.modes
        if result.thrust is None:
            writer.step("The modes")
            writer.say(
                "The axial force changes along the column, so each mode's equations are solved length by length."
            )
            names = [
                named(writer, f"mode {index}", mode.load, f"P_{'abc'[index]}")
                for index, mode in enumerate(result.modes)
            ]
        else:
            if missing := [_AXES[axis][2] for axis in strut.offsets if writer.is_new(("announced", axis))]:
                writer.step("Flexural buckling")
                writer.say("The column can bend about {}.", "either principal axis" if len(missing) > 1 else missing[0])
            flexural = {axis: self.flexural(axis) for axis in strut.offsets}
            torsional = self.torsional()
            names = [flexural[mode.axes[0]] for mode in bending]
            names.append(
                self._coupled(result, twisting, [flexural[a] for a in twisting.axes], torsional)
                if twisting.axes
                else torsional
            )
            writer.step("The mode that governs")
            if not twisting.axes:
                writer.say("The shear centre is at the centroid, so bending and twisting do not interact.")
        if len(names) > 1:
            writer.say("The column buckles at the least of these loads:")
            pairs = zip(result.modes, names, strict=True)
            writer.table(
                ["Mode", "Load"], ([_described(mode).capitalize(), self._stated(name)] for mode, name in pairs)
            )
        if len(result.least) > 1:
            writer.say(
                "Which governs depends on the proportions: {}.",
                joined([_described(mode) for mode in result.least], " or "),
            )
            return
        name = names[result.modes.index(result.least[0])]
        if result.thrust is not None and not result.thrust.is_Symbol:
            writer.say("The axial force is {}.", result.thrust)
            writer.say("It reaches {}, and the column fails by {}, at:", name, _described(result.least[0]))
            writer.equations([worked(writer, answer, None, FORCE)])
        else:
            writer.say(
                "The column fails by {}, and {}.",
                _described(result.least[0]),
                Notation("@ = @", answer, self._stated(name)),
            )

    def _keys(self) -> list[str]:
        """The properties that all the questions about the column need."""
        keys: list[str] = []
        for query in (find.query for find in self._writer.problem.finds):
            if isinstance(query, FlexuralLoad):
                keys.append(_AXES[query.axis][0])
            elif isinstance(query, TorsionalLoad | ThinWalledCritical):
                keys += _TWISTING
            if isinstance(query, ThinWalledCritical):
                keys += [_AXES[axis][0] for axis in self._strut.offsets] + ["I_xy"]
                keys += ["phi"] * ("major" in self._strut.offsets and any(self._strut.offset))
        return keys

    @property
    def _G(self) -> Expr:
        return constant(self._writer, "G", self._strut.G, "G", "G_s")

    @property
    def _radius(self) -> Expr:
        return named(self._writer, "polar radius", self._strut.radius_squared**S.Half, "r_0", "i_0")

    @property
    def _radius_squared(self) -> Expr:
        return Named(self._strut.radius_squared, f"{{{self._radius.name}^2}}")

    def _offset(self, axis: str) -> Expr:
        return named(self._writer, f"offset {axis}", self._strut.offset["xy".index(axis)], f"{axis}_0", f"{axis}_e")

    def _warping_term(self) -> Expr:
        writer, strut, gamma = self._writer, self._strut, self._sheet.name("Gamma")
        supports = strut.structure.supports
        if gamma.args[0] == 0:
            writer.say("This section has no warping stiffness, so the length and the ends make no difference:")
            return S.Zero
        if strut.warping is None:
            writer.say("Its one support leaves it free to warp, so it twists uniformly, and warping does not resist:")
            return S.Zero
        held = [support.node for support in supports if support.holds_warping]
        warping = "warping is free" if not held else text("warping is prevented at {}", joined(held))
        writer.say("This is the equation of a strut, in which a support that prevents warping acts as a fixed one.")
        writer.say("The twist is held at {}, and {}.", joined([support.node for support in supports]), warping)
        length, column = strut.warping.effective_length, strut.warping.at().column
        if length is None or column is None:
            load = named(writer, "warping load", strut.warping.critical(strut.E * gamma.args[0]), "T_w")
            writer.say(
                "Let {} be the critical load of that strut, with {} in the place of its bending stiffness:",
                load,
                Factors(self._E, gamma),
            )
            writer.equations([euler_row(writer, load, None)])
            return load
        name = named(writer, "warping length", length, "L_T", "L_w")
        writer.say("So its effective length is {}, and:", Equals(*length_row(writer, name, column.length).sides))
        return Over(Factors(Exactly(S.Pi**2), self._E, gamma), Raised(name, 2))

    def _coupled(self, result: ModesResult, mode: Mode, flexural: list[Expr], torsional: Expr) -> Expr:
        writer, thrust = self._writer, result.thrust

        assert thrust is not None
        name = named(writer, "coupled load", thrust.xreplace({result.load: mode.load}), "P_FT", "P_c")
        writer.step("Bending and twisting together")
        writer.say(
            "The thrust acts at the centroid, which is off the shear centre along {}. So bending about {} twists the "
            "column, and twisting bends it.",
            joined([_AXES[axis][2] for axis in mode.axes]),
            "that axis" if len(mode.axes) == 1 else "either",
        )
        if result.is_counted:
            writer.say(
                "The bending and the twist are held differently, so no one shape serves for both, and the usual "
                "quadratic or cubic is not exact. The coupled differential equations are solved exactly along the "
                "column, and the least load at which they meet all the end conditions is found numerically."
            )
        else:
            self._determinant(mode, name, flexural, torsional)
        if number_of(writer, name) is not None:
            writer.lead_in()
            writer.equations([worked(writer, name, None, FORCE)])
        return name

    def _determinant(self, mode: Mode, name: Expr, flexural: list[Expr], torsional: Expr) -> None:
        writer, strut = self._writer, self._strut
        offsets = [self._offset(axis) if axis in ("x", "y") else self._principal_offset(axis) for axis in mode.axes]
        writer.say("Deflection and twist meet the same end conditions, so they have one shape, which exists where:")
        gaps = [Terms(each, -name) for each in flexural]
        shares = [Over(Raised(offset, 2), self._radius_squared) for offset in offsets]
        coupling = [Factors(share, Raised(name, 2), *gaps[:i], *gaps[i + 1 :]) for i, share in enumerate(shares)]
        writer.equations([equation(Factors(*gaps, Terms(torsional, -name)), total(coupling))])
        if len(offsets) > 1:
            writer.say("The least root of this cubic lies below all three separate loads.")
            return
        beta = named(
            writer, "coupling", tidy(1 - strut.offsets[mode.axes[0]] / strut.radius_squared, writer.signs), "beta", "H"
        )
        both = Terms(flexural[0], torsional)
        root = Raised(Terms(Raised(both, 2), Factors(-4, beta, flexural[0], torsional)), S.Half)
        writer.say("The lesser root of this quadratic lies below both separate loads:")
        formula = Over(Terms(flexural[0], torsional, Factors(-1, root)), Factors(2, beta))
        writer.equations([worked(writer, beta, Terms(1, Factors(-1, shares[0]))), equation(name, formula)])

    def _principal_offset(self, axis: str) -> Expr:
        writer, angle = self._writer, self._sheet.name("phi")
        x, y = (
            self._offset(each) if part != 0 else S.Zero for each, part in zip("xy", self._strut.offset, strict=True)
        )
        formula = x * cos(angle) + y * sin(angle) if axis == "major" else y * cos(angle) - x * sin(angle)
        name = named(writer, f"offset {axis}", meaning(formula), f"e_{_AXES[axis][1]}", f"d_{_AXES[axis][1]}")
        writer.say("The offset along {} is:", _AXES[axis][2])
        writer.equations([worked(writer, name, formula, LENGTH)])
        return name

    def _stated(self, name: Expr) -> Words:
        number = number_of(self._writer, name)
        return name if number is None else Notation("@ = @", name, measured(self._writer, number, FORCE))


def _described(mode: Mode) -> str:
    if not mode.axes:
        return "twisting"
    about = _AXES[mode.axes[0]][2] if len(mode.axes) == 1 else "both axes"
    return f"bending about {about}" + " with twisting" * mode.twists
