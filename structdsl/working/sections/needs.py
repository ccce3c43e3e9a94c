"""What each question about a section rests on, so that the working shows that and no more."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from structdsl.model.outcome import Finding
from structdsl.model.section import DirectStress, MohrCircle, SectionProperty, ShearFlow
from structdsl.model.strength import ThinWalledCritical, TorsionalLoad
from structdsl.sections.network import Wall
from structdsl.sections.quantities import KEYS, Flowing
from structdsl.working.parts import shares_of
from structdsl.working.sections.sheet import SECOND, Sheet


def findings_about(sheet: Sheet) -> list[Finding]:
    return [f for f in sheet.writer.outcome.findings if getattr(f.find.query, "section", None) == sheet.section]


def ends_its_part(sheet: Sheet, finding: Finding) -> bool:
    """Whether it is the last question about the section in its part of the problem."""
    own = findings_about(sheet)
    parts = ([f for f in share.findings if any(f is one for one in own)] for share in shares_of(sheet.writer.outcome))
    return any(part[-1] is finding for part in parts if part)


def keys_for(sheet: Sheet, query: object) -> list[str]:
    """The properties that a question needs, by their usual names."""
    if isinstance(query, SectionProperty):
        return [key for kind in query.wanted.parts for key in KEYS[kind]]
    if isinstance(query, MohrCircle):
        return ["I_1", "I_2", "phi"]
    if isinstance(query, ShearFlow):
        return _bending_keys(sheet, loaded_axes(sheet, query.Vx, query.Vy))
    if isinstance(query, DirectStress):
        return ["A"] * (query.N != 0) + _bending_keys(sheet, loaded_axes(sheet, query.My, query.Mx))
    return []


def all_keys(sheet: Sheet) -> list[str]:
    """For all the questions of the problem. A column that twists needs its polar moment about the shear centre."""
    keys = [key for finding in findings_about(sheet) for key in keys_for(sheet, finding.find.query)]
    twists = any(isinstance(find.query, ThinWalledCritical | TorsionalLoad) for find in sheet.writer.problem.finds)
    return with_foundations(sheet, [*keys, *(("A", "x_c", "y_c", *SECOND) if twists else ())])


def with_foundations(sheet: Sheet, keys: Iterable[str]) -> list[str]:
    needed = set(keys)
    if needed & {"I_1", "I_2", "phi"}:
        needed |= set(SECOND)
    if sheet.is_thin and "Gamma" in needed:
        needed |= {"x_s", *["A"] * bool(sheet.thin.warping.mean and not sheet.symmetry.mirrors)}
    if sheet.is_thin and needed & {"x_s", "y_s"}:
        needed |= {"x_s", *_bending_keys(sheet, flow_axes(sheet))}
    return [key for keys in KEYS.values() for key in keys if key in needed]


def loaded_axes(sheet: Sheet, *loads: object) -> tuple[int, ...]:
    """The coordinates with which the direct stress varies. A product of inertia brings in both."""
    axes = tuple(axis for axis, load in enumerate(loads) if load != 0)
    return (0, 1) if axes and sheet.properties.moments.second[2] else axes


def flow_axes(sheet: Sheet) -> tuple[int, ...]:
    """The flows that the shear centre needs: that of a force along y gives its x."""
    symmetry = sheet.symmetry
    if symmetry.hub is not None or not sheet.thin.moments.determinant:
        return ()
    return tuple(sorted(1 - axis for axis in (0, 1) if axis not in symmetry.centred))


def walls_asked_about(sheet: Sheet, axes: Collection[int]) -> list[Wall]:
    """In the questions about a shear flow of these axes."""
    walls: list[Wall] = []
    for finding in findings_about(sheet):
        query, result = finding.find.query, finding.result
        if isinstance(query, ShearFlow) and isinstance(result, Flowing):
            own = sheet.thin.route.walls if result.wall is None else [sheet.thin.route.walls[result.wall]]
            walls += own if loaded_axes(sheet, query.Vx, query.Vy) == tuple(axes) else []
    return walls


def _bending_keys(sheet: Sheet, axes: Collection[int]) -> list[str]:
    return [key for axis in axes for key in (SECOND[1 - axis], "I_xy", f"{'xy'[axis]}_c")]
