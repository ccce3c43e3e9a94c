"""The elastic load of a uniform column, as the working of its strength quotes it."""

from __future__ import annotations

from sympy import Expr, S

from structdsl.algebra.written import Equals, Exactly, Factors, Named, Over, Raised
from structdsl.general.implicit import ImplicitRoot
from structdsl.model.units import FORCE, LENGTH
from structdsl.strength.struts import Elastic
from structdsl.working.document import Equation
from structdsl.working.presentation import described
from structdsl.working.strength.forms import named, number_of, worked
from structdsl.working.writer import Writer, equation

_ENDS = {(True, True): "fixed", (True, False): "pinned", (False, True): "guided", (False, False): "free"}


def constant(writer: Writer, key: str, value: Expr, *choices: str) -> Expr:
    """A symbol stands for itself, and anything else gets its usual name."""
    return value if value.is_Symbol else named(writer, key, value, *choices)


def effective_length(writer: Writer, elastic: Elastic) -> Expr | None:
    """Its name. It is stated the first time that it is wanted."""
    length = elastic.effective_length
    column = elastic.at().column if length is not None else None
    if length is None or column is None:
        if writer.is_new("no effective length"):
            writer.say(
                "With these restraints the effective length has no formula, so the Euler load is the least at which "
                "the differential equation of buckling has a solution that meets them."
            )
        return None
    # The working of a critical load may have found it already, if that load is the same thrust.
    loads = writer.problem.structure.loads if writer.problem.structure else ()
    is_same = len(loads) == 1 and getattr(loads[0], "node", None) == column.stations[-1].name
    key = "effective length" if is_same else "effective length under one thrust"
    name = Named(length, writer.names.of((elastic.load, key), "L_e", "L_eff"))
    if writer.is_new(key):
        ends = [_ENDS[each.holds_deflection, each.holds_rotation] for each in column.stations]
        how = "On these supports"
        if len(ends) == 2:
            how = (
                f"With both ends {ends[0]}" if ends[0] == ends[1] else f"With one end {ends[0]} and the other {ends[1]}"
            )
        writer.say("{}, the effective length is {}.", how, Equals(*length_row(writer, name, column.length).sides))
    return name


def length_row(writer: Writer, name: Expr, whole: Expr) -> Equation:
    share = name.args[0] / whole
    if number_of(writer, name) is None or share.free_symbols or share == 1:
        return worked(writer, name, None, LENGTH)
    return worked(writer, name, Factors(share, whole), LENGTH)


def euler_row(writer: Writer, name: Expr, length: Expr | None, *stiffness: Expr) -> Equation:
    formula = None if length is None else Over(Factors(Exactly(S.Pi**2), *stiffness), Raised(length, 2))
    row = worked(writer, name, formula, FORCE)
    return (
        equation(name, described(name.args[0]))
        if len(row.sides) == 1 and isinstance(name.args[0], ImplicitRoot)
        else row
    )
