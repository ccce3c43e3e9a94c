"""The large problems of the benchmarks, as structdsl reads them and as SymPy's own solvers take them."""

from itertools import pairwise
from string import ascii_uppercase


def solve(text):
    """The exact answers, each of which has passed its cross-check."""
    import structdsl

    return structdsl.solve(text).answers


def continuous_beam(spans):
    nodes = [f"N{index}" for index in range(spans + 1)]
    chain = "-".join(nodes)
    return f"""
        beam {chain}: spans ({", ".join("L" * spans)})
        support N0: pinned
        support {", ".join(nodes[1:])}: roller
        load on {chain}: w down
        find reactions
    """


def sympy_beam(spans):
    from sympy import symbols
    from sympy.physics.continuum_mechanics import Beam

    L, w, E, I = symbols("L w E I", positive=True)
    beam = Beam(spans * L, E, I)
    reactions = [beam.apply_support(index * L, "roller" if index else "pin") for index in range(spans + 1)]
    beam.apply_load(-w, 0, 0, end=spans * L)
    beam.solve_for_reaction_loads(*reactions)
    return [beam.reaction_loads[reaction] for reaction in reactions]


def _pratt_layout(panels):
    """The nodes, in panels along and heights up, and the bars. The diagonals slope down towards the middle."""
    lower, upper = [f"L{index}" for index in range(panels + 1)], [f"U{index}" for index in range(1, panels)]
    nodes = {name: (int(name[1:]), int(name in upper)) for name in lower + upper}
    chords = [*pairwise(lower), *pairwise([lower[0], *upper, lower[-1]])]
    posts = list(zip(lower[1:-1], upper, strict=True))
    diagonals = [(f"U{n}", f"L{n + 1 if 2 * n < panels else n - 1}") for n in range(1, panels) if 2 * n != panels]
    return nodes, chords + posts + diagonals


def pratt_truss(panels):
    nodes, bars = _pratt_layout(panels)
    lines = [f"node {name} ({x}*a, {y}*h)" for name, (x, y) in nodes.items()]
    lines += [f"bar {start}-{end}" for start, end in bars]
    lines += [f"load at L{index}: P down" for index in range(1, panels)]
    return "\n".join([*lines, "support L0: pinned", f"support L{panels}: roller", "find bar forces"])


def sympy_truss(panels):
    from sympy import symbols
    from sympy.physics.continuum_mechanics import Truss

    a, h, P = symbols("a h P", positive=True)
    nodes, bars = _pratt_layout(panels)
    truss = Truss()
    truss.add_node(*((name, x * a, y * h) for name, (x, y) in nodes.items()))
    truss.add_member(*((f"{start}-{end}", start, end) for start, end in bars))
    truss.apply_load(*((f"L{index}", P, 270) for index in range(1, panels)))
    truss.apply_support(("L0", "pinned"), (f"L{panels}", "roller"))
    truss.solve()
    return truss.internal_forces


def frame(bays, storeys):
    columns, levels = ascii_uppercase[: bays + 1], range(storeys + 1)
    lines = [f"node {name}{level} ({x}*L, {level}*h)" for level in levels for x, name in enumerate(columns)]
    lines += [f"member {'-'.join(f'{name}{level}' for level in levels)}: EI = EI_c" for name in columns]
    for level in levels[1:]:
        floor = "-".join(f"{name}{level}" for name in columns)
        lines += [f"member {floor}: EI = EI_b", f"load on {floor}: w down", f"load at A{level}: P right"]
    feet = ", ".join(f"{name}0" for name in columns)
    return "\n".join([*lines, f"support {feet}: fixed", f"find sway = deflection at A{storeys} right"])
