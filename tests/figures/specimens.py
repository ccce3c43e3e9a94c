"""Structures that between them need every symbol."""

from structdsl.compiler.problems import compile_problems
from structdsl.figures.statics import Scene
from structdsl.syntax.source import source_from_text


def scene_of(text):
    """Statements may be separated by semicolons."""
    (problem,) = compile_problems(source_from_text(text.replace("; ", "\n") + "\nfind reactions\n"))
    return Scene(problem.structure, problem.assumptions, problem.units, problem.roles)


def continuous_beam(spans):
    chain = "-".join(map(str, range(1, spans + 2)))
    rollers = ", ".join(map(str, range(2, spans + 2)))
    lengths = ", ".join("L" * spans)
    return f"beam {chain}: spans ({lengths}); support 1: pinned; support {rollers}: roller; load on {chain}: w down"


def building(bays, storeys):
    grid = [[f"{'ABCDEFG'[i]}{j}" for i in range(bays + 1)] for j in range(storeys + 1)]
    lines = [f"node {name} ({6 * i}, {3 * j})" for j, row in enumerate(grid) for i, name in enumerate(row)]
    lines += [f"member {'-'.join(column)}: EI = 2EI" for column in zip(*grid, strict=True)]
    for row in grid[1:]:
        lines += [f"member {'-'.join(row)}", f"load on {'-'.join(row)}: 10 down", f"load at {row[0]}: 20 right"]
    return "; ".join([*lines, f"support {', '.join(grid[0])}: fixed"])


def pratt_truss(panels):
    lines = [f"node L{i} ({i}*a, 0)" for i in range(panels + 1)] + [f"node U{i} ({i}*a, h)" for i in range(1, panels)]
    lines += [f"bar L{i}-L{i + 1}" for i in range(panels)] + [f"bar U{i}-U{i + 1}" for i in range(1, panels - 1)]
    for i in range(1, panels):
        lines += [f"bar L{i}-U{i}", f"load at L{i}: P down"]
        lines += [f"bar U{i}-L{i + (1 if 2 * i < panels else -1)}"] if 2 * i != panels else []
    ends = f"bar L0-U1, U{panels - 1}-L{panels}; support L0: pinned; support L{panels}: roller"
    return "; ".join([*lines, ends])


_PORTAL = "node A (0, 0), B (0, h), C (L, h), D (L, 0); member A-B-C-D"

SPECIMENS = {
    "overhang": "units kN, m; beam A-B-C-D: spans (1.5, 6, 2); support B: pinned; support C: roller; "
    "load on A-B-C: 12 down; load at D: 30 down; load on B-C at 2: 45 down; load at A: 10 clockwise",
    "reversed": "node A (0, 0), B (L, 0); member B-A; support B: fixed; load on B-A from a to b: w up; "
    "load at A: P at 60 deg; assume a < b",
    "sine": "beam A-B: length L; support A: guided; support B: pinned; load on A-B: w sin(pi x/L) down",
    "column": "node A (0, 0), B (0, L); member A-B; support A: fixed; load on A-B: q to 0 right; "
    "load at B: P down; load on A-B: w down",
    "springs": "beam A-B-C: spans (a, b); support A: pinned; spring at A: kr = c; hinge B: kr = c_1; "
    "spring at C: ky = k, kx = k_1; load on B-C at b/2: P down",
    "hanger": "node A (0, h), B (0, 0), C (L, 0); member A-B-C; support A: fixed; load at C: P down, M clockwise; "
    "load on A-B at h/2: H right",
    "windy portal": f"{_PORTAL}; support A: pinned; support D: fixed; load on A-B: q right; load on C-D: q/2 right; "
    "load on B-C: w down; load on B-C at a: P down; hinge C; settle at D: d right",
    "rafter": "node A (0, 0), B (L cos(alpha), L sin(alpha)); member A-B; support A: pinned; support B: roller; "
    "load on A-B: w down; load on A-B: -p normal",
    "tied arch": "node A (-R, 0), C (0, R), B (R, 0); member A-C-B: centre (0, 0), clockwise; bar A-B; "
    "support A: pinned; support B: roller; load on A-C-B: w down, projected",
    "pressed arch": "node A (-4, 3), B (4, 3); member A-B: centre (0, 0), clockwise; support A, B: pinned; "
    "load on A-B: -p normal",
    "braced panel": "node A (0, 0), B (L, 0), C (L, L), D (0, L); bar A-B-C-D-A, A-C, B-D; support A: pinned; "
    "support B: roller; load at D: P right; heat on D-C: alpha = alpha, dT = T",
    "stayed beam": "node A (0, 0), B (2a, 0), C (3a, 0), D (0, h); member A-B-C: rigid; bar D-B, D-C; "
    "support A, D: pinned; load at C: W down",
    "tee": "node A (0, 0), B (4, 0), C (9, 0), D (4, -3); member A-B-C, D-B; support A: fixed; support D: pinned; "
    "support C: holds (uy, rz); load at B: 12 anticlockwise; load on B-C: 0 to 6 down",
    "ladder": "node A (0, 0), B (3, 4); member A-B; support A: pinned; support B: holds (ux); load on A-B at 2: W down",
    "cross": "grillage; node A (-L, 0), B (L, 0), C (0, -L), D (0, L), O (0, 0); member A-O-B, C-O-D; "
    "support A, B: pinned; support C: holds (uz, ry); spring at D: kz = k; load at O: P down, T about x; "
    "load on O-B at L/2: Q down",
    "crank": "node A (0, 0, 0), B (0, 0, h), C (a, 0, h), D (a, b, h); member A-B-C-D; support A: fixed; "
    "load at D: P down, H along x; load on B-C: w down",
    "tripod": "node A (0, 0, 0), B (4, 0, 0), C (2, 4, 0), D (2, 1, 4); bar A-D, B-D, C-D; support A, B, C: pinned; "
    "load at D: P along x",
    "two storeys": building(1, 2),
    "four panels": pratt_truss(4),
    "twenty spans": continuous_beam(20),
    "building": building(4, 5),
    "ten panels": pratt_truss(10),
}
