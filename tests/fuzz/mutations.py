"""Damages the examples a line at a time, solves them and builds their reports. From the project's root:

python -m tests.fuzz.mutations FIRST_SEED LAST_SEED

It prints each text that ends in anything but a report or a located error. Its alarm for hangs needs Unix.
"""

import random
import re
import signal
import sys

from structdsl.errors import InputError
from structdsl.solution import solve
from structdsl.syntax.units import UNITS
from tests.fuzz.targets import EXAMPLES, require_located

_SECONDS = 30
_NUMBER = r"(?<![\w.])\d+(?:\.\d+)?"
_SYMBOL = r"(?<![A-Za-z_-])(?:[A-Za-z]|EI|EA|GJ)(?:_\w+)?(?![\w-])(?! *[=:])"
_NODE = r"(?<=-)[A-Z]\b|\b[A-Z](?=[-:]| \()|(?<=at )[A-Z]\b"
_SIZES = ("0", "0", "(-1)", "1", "2", "0.5", "1e30", "1e-30", "1000000")
_FAMILIES = (
    ("fixed", "pinned", "roller", "guided"),
    ("up", "down", "left", "right", "normal", "axial", "clockwise", "anticlockwise"),
    ("moment", "shear", "deflection", "rotation", "reaction", "torque", "axial force"),
    ("member", "bar"),
    ("beam", "column"),
    ("force", "stiffness"),
    ("given", "let"),
    ("minimum", "maximum"),
    ("kx", "ky", "kr"),
    ("sin", "cos", "tan", "exp"),
    tuple(UNITS),
)
_FOR_A_STRUCTURE = (
    *("hinge {node}", "hinge {node} on {member}", "hinge {node} on {member}: kr = c_9", "support {node}: guided"),
    *("spring at {node}: kx = k_9", "spring at {node}: ky = k_9, kr = c_9", "foundation on {member}: k_9"),
    *("load at {node}: Q_9 right", "load on {member}: 0 to q_9 normal", "load on {member}: q_9 axial"),
    *("load on {member}: q_9 clockwise", "load on {member} at a_9: Q_9 clockwise", "settle at {node}: d_9 down"),
    *("heat on {member}: alpha = alpha, dT = T_9, gradient = g_9", "misfit on {member}: d_9"),
    *("member {member}: rigid", "member {member}: EA = K_9", "imperfection on {member}: d_9"),
    *("method force", "method stiffness", "use symmetry", "redundant moment at {node}", "unknown rotation at {node}"),
    *("find max moment", "find max deflection on {member}", "find deflection on {member}", "find redundancy"),
    *("find total deflection at {node}", "find stiffness matrix", "find flexibility matrix", "find critical P"),
    *("find rotation on {member} at {node} by second order", "find effective length", "draw deflection"),
)
_FOR_ANY_PROBLEM = (
    *("segment (0, 0) to (b, b)", "slit at (0, 0)", "find section properties", "draw mohr circle"),
    *("draw shear flow with Vx = V_9, T = T_9", "find stress at (0, 0) with My = M_9", "given b = 2", "let t = 1"),
    *("draw paths", "find post buckling of P", "find equilibrium path of P", "given L = 1", "imperfection k"),
)


def mutated(text, chance):
    """One line is deleted, repeated, moved or added, or has one token changed. Checks are left out."""
    lines = [
        line
        for line in re.sub(r'(?s)\w+ """.*?"""', "", text).split("\n")
        if not re.match(r"#|$|title|check|text|note", line)
    ]
    index = chance.randrange(len(lines))
    kind = chance.choice(("delete", "delete", "repeat", "swap", *["add"] * 8, *["change"] * 8))
    if kind == "delete":
        del lines[index]
    elif kind == "repeat":
        lines.insert(index, lines[index])
    elif kind == "add":
        lines.append(_foreign_line("\n".join(lines), chance))
    elif kind == "swap":
        other = chance.randrange(len(lines))
        lines[index], lines[other] = lines[other], lines[index]
    else:
        lines[index] = _with_a_token_changed(lines[index], "\n".join(lines), chance)
    return "\n".join(lines)


def _foreign_line(whole, chance):
    start, end = chance.choice(re.findall(r"(?=\b([A-Z])-([A-Z])\b)", whole) or [("", "")])
    if not start:
        return chance.choice(_FOR_ANY_PROBLEM)
    return chance.choice(_FOR_A_STRUCTURE).format(node=chance.choice((start, end)), member=f"{start}-{end}")


def _with_a_token_changed(line, whole, chance):
    changes = [
        (_NUMBER, _SIZES),
        (_SYMBOL, (*_SIZES[:5], "(-{})", "(2*{})", "x", "z", *sorted(set(re.findall(_SYMBOL, whole))))),
        (_NODE, sorted({"Z", *re.findall(_NODE, whole)})),
        (r"[-+*/]", "+-*/"),
        *((rf"\b(?:{'|'.join(family)})\b", family) for family in _FAMILIES),
    ]
    places = [(match, others) for pattern, others in changes for match in re.finditer(pattern, line)]
    if not places:
        return ""
    match, others = chance.choice(places)
    other = chance.choice([other for other in others if other != match[0]])
    return line[: match.start()] + other.format(match[0]) + line[match.end() :]


def is_answered(text):
    """False if it is refused with a located error. Anything else is raised."""
    try:
        solution = solve(text)
        assert solution.to_json() and solution.document().chapters
        str(solution)
    except InputError as error:
        require_located(error)
        return False
    return True


class _Hang(BaseException):
    """No `except Exception` may take it for a fault of its own."""


def _ring(_signal, _frame):
    raise _Hang(f"no outcome in {_SECONDS} s")


def main(first, last):
    signal.signal(signal.SIGVTALRM, _ring)
    faults = 0
    for seed in range(first, last + 1):
        path = EXAMPLES[seed % len(EXAMPLES)]
        text = mutated(path.read_text(encoding="utf-8"), random.Random(seed))
        signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
        try:
            is_answered(text)
        except (Exception, _Hang) as error:
            faults += 1
            print(f"# seed {seed}, {path.name}\n{text}\n{error!s}\n", flush=True)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
