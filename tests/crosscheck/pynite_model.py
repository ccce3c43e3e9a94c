"""A sketch as a PyNite model, in the same axes and with the same names. Its load combination is "Combo 1"."""

from Pynite import FEModel3D

from structdsl.model.geometry import FREEDOMS
from structdsl.model.structure import Kind
from tests.crosscheck.sketch import Patch

INEXTENSIBLE = 1e8
"""The EA that stands for an infinite one. Results with it are good to about 1e-5."""

PYNITE_FREEDOMS = dict(zip(FREEDOMS, ("DX", "DY", "DZ", "RX", "RY", "RZ"), strict=True))
_SPRING_FREEDOMS = {"kx": "DX", "ky": "DY", "kz": "DZ", "kr": "RZ", "krx": "RX", "kry": "RY"}
_HELD = {"fixed": tuple(FREEDOMS), "pinned": ("ux", "uy", "uz"), "guided": ("ux", "rz")}


def analysed(sketch):
    model = FEModel3D()
    model.add_material("unit", E=1, G=1, nu=0.3, rho=0)
    for name, position in sketch.nodes.items():
        model.add_node(name, *map(float, position))
        _add_supports(model, sketch, name)
    for link in sketch.links:
        _add_link(model, sketch, link)
    for load in sketch.loads:
        _add_load(model, sketch, load)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def _add_supports(model, sketch, node):
    support = sketch.supports.get(node, "free")
    if isinstance(support, str):
        held = set(_HELD.get(support, ()))
    else:
        held = {name for name, part in zip(FREEDOMS, support, strict=False) if part}
    held |= set(FREEDOMS) - set(sketch.kind.freedoms)
    if node == next(iter(sketch.nodes)) and _slides(sketch):
        held.add("ux")
    if not sketch.turns_with_a_member(node):
        held |= {"rx", "ry", "rz"}
    model.def_support(node, *(name in held for name in FREEDOMS))
    for item, stiffness in sketch.springs.get(node, {}).items():
        model.def_support_spring(node, _SPRING_FREEDOMS[item], float(stiffness))
    for axis, size in _components(sketch.settlements.get(node, (0, 0, 0))):
        model.def_node_disp(node, f"D{axis}", size)


def _slides(sketch):
    """Whether it is a level beam that nothing holds along its length."""
    is_level = sketch.kind is Kind.PLANE and len({position[1] for position in sketch.nodes.values()}) == 1
    is_held = any(isinstance(support, str) or support[0] for support in sketch.supports.values())
    return is_level and not is_held and not any("kx" in items for items in sketch.springs.values())


def _add_link(model, sketch, link):
    bending = link.EI or 1
    axial = link.EA or (1 if sketch.kind is Kind.GRILLAGE else INEXTENSIBLE)
    model.add_section(link.name, A=axial, Iy=bending, Iz=bending, J=link.GJ or 1)
    model.add_member(link.name, link.start, link.end, "unit", link.name)
    start, end = (sketch.is_hinged(link, node) for node in link.ends)
    # With its twist released at both ends, a member would spin.
    model.def_releases(link.name, Rxi=start, Ryi=start, Rzi=start, Rxj=end and not start, Ryj=end, Rzj=end)


def _add_load(model, sketch, load):
    if isinstance(load, Patch):
        extent = [float(share * sketch.length(load.on)) for share in (load.start, load.end)]
        for axis, first, last in zip("XYZ", load.first, load.last, strict=True):
            if first or last:
                model.add_member_dist_load("-".join(load.on), f"F{axis}", float(first), float(last), *extent)
        return
    for axis, size in _components(load.size):
        direction = ("M" if load.is_couple else "F") + axis
        if isinstance(load.on, str):
            model.add_node_load(load.on, direction, size)
        else:
            model.add_member_pt_load("-".join(load.on), direction, size, float(load.share * sketch.length(load.on)))


def _components(vector):
    return [(axis, float(size)) for axis, size in zip("XYZ", vector, strict=True) if size]
