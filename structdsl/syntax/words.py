"""The vocabulary: other spellings, functions, Greek letters, and a model line for each statement."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "sec", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "abs")
DIRECTIONS = {"up", "down", "left", "right", "normal", "axial", "along", "about", "clockwise", "anticlockwise"}

# Keywords that also make natural names. They are names wherever that is the only reading, or the declared one.
SOFT_KEYWORDS = {
    *("section", "segment", "slit", "foundation", "imperfection", "coordinate", "energy", "plate", "paper", "part"),
    *("area", "centroid", "second", "principal", "torsion", "warping", "stress", "critical", "effective", "capacity"),
    *("flexural", "torsional", "equilibrium", "post", "polynomial", "sine", "mode", "paths", "mohr", "by", "step"),
    "vary",
}

_SPELLINGS = {
    "center": "centre",
    "counterclockwise": "anticlockwise",
    "pin": "pinned",
    "clamped": "fixed",
    "mark": "marks",
}

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_SMALL = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK = (
    _SMALL
    | {letter.upper(): name.capitalize() for letter, name in _SMALL.items()}
    | {"ϑ": "theta", "ϕ": "phi", "ϵ": "epsilon", "µ": "mu", "ς": "sigma"}
)

EXAMPLES = {
    "problem": 'problem "Two-span beam"',
    "title": 'title "Propped cantilever"',
    "text": 'text "The beam carries a load $w$."',
    "note": 'note "The prop takes 3/8 of the load."',
    "symbol": "symbol span, wL",
    "let": "let GJ = 2EI",
    "given": "given L = 4 m, w = 10 kN/m",
    "assume": "assume a < L",
    "units": "units kN, m",
    "find": "find M_A = moment at A",
    "check": "check M_A = -w L^2/8",
    "draw": "draw moment",
    "grillage": "grillage",
    "node": "node A (0, 0), B (L, 0)",
    "member": "member A-B-C, B-D: EI = 2EI",
    "bar": "bar A-C, B-D: EA = EA",
    "beam": "beam A-B: length L",
    "column": "column A-B: length L",
    "support": "support A, D: fixed",
    "hinge": "hinge B on A-B",
    "spring": "spring at B: ky = k",
    "load": "load on A-B at L/2: P down",
    "settle": "settle at B: d down",
    "heat": "heat on A-B: alpha = alpha, dT = T",
    "misfit": "misfit on A-C: e",
    "method": "method force",
    "redundant": "redundant reaction at B",
    "unknown": "unknown rotation at B",
    "use": "use symmetry",
    "section": "section S: rectangle, b = b, h = h",
    "segment": "segment (0, h) to (0, 0) to (b, 0): t = t",
    "slit": "slit at (r, 0)",
    "foundation": "foundation on A-B: k",
    "imperfection": "imperfection on A-B: d sin(pi x/L)",
    "coordinate": "coordinate theta = rotation on A-B clockwise",
    "energy": "energy k theta^2/2 - P L (1 - cos(theta))",
    "plate": "plate: a = a, b = b, D = D, Nx = N",
    "paper": 'paper "Structures II": course = "CE 202"',
    "part": 'part "Find the moment at A.": marks 4',
    "vary": "vary w: 5 kN/m to 20 kN/m step 5 kN/m",
}

# A line that has one of these words is better shown this model than that of its first word.
QUESTION_EXAMPLES = {
    **dict.fromkeys(("rayleigh", "timoshenko"), "find P_R = critical P by rayleigh with x (L - x)"),
    "critical": "find P_cr = critical P by differential equation",
    "tangent": "find P_t = capacity by tangent modulus with strain = stress/E + (stress/k)^10",
    "capacity": "find P_f = capacity by perry with eta = 0.003 slenderness",
    "flexural": "find P_y = flexural load about y",
    "order": "find M = max moment by second order",
    "flow": "find q = shear flow at (0, b) with Vy = V",
    "stress": "find sigma = stress at (0, b) with Mx = M",
    "path": "find path = equilibrium path of P",
    "post": "find P_0, P_1, P_2 = post buckling of P",
    "mohr": "draw mohr circle",
}

# What people write for a keyword, where the spelling is no guide.
_MISTAKEN = {
    "udl": "load",
    "force": "load",
    "joint": "node",
    "truss": "bar",
    "element": "member",
    "plot": "draw",
    "settlement": "settle",
    "temperature": "heat",
    "encastre": "fixed",
    "built": "fixed",
    "hinged": "pinned",
    "hinge": "pinned",
    "simple": "pinned",
    "span": "length",
    "displacement": "deflection",
    "slope": "rotation",
    "torsion": "torque",
    "cw": "clockwise",
    "ccw": "anticlockwise",
    "downwards": "down",
    "downward": "down",
    "upwards": "up",
    "upward": "up",
    "buckling": "critical",
    "wall": "segment",
    "bow": "imperfection",
    "potential": "energy",
    "question": "part",
}


def as_keyword(word: str) -> str:
    """Keywords take any letter case, but those of two letters could be symbols (`As`, `UP`)."""
    lower = word.lower() if len(word) > 2 else word
    return _SPELLINGS.get(lower, lower)


def nearest(word: str, choices: Iterable[str]) -> list[str]:
    """The choices that `word` may be a slip for, likeliest first."""
    by_lower = {choice.lower(): choice for choice in sorted(choices) if choice != word}
    lower = word.lower()
    known = [choice for choice in (lower, _MISTAKEN.get(lower)) if choice in by_lower]
    close = get_close_matches(lower, by_lower, cutoff=0.66) if len(word) > 2 else []
    return [by_lower[choice] for choice in dict.fromkeys(known + close) if choice]


def did_you_mean(word: str, choices: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"did you mean `{choice}`?" for choice in nearest(word, choices)[:1])


def listed(items: Iterable[str], last: str = "or") -> str:
    *most, final = items
    return f"{', '.join(most)} {last} {final}" if most else final


def quoted(items: Iterable[str], last: str = "or") -> str:
    return listed((f"`{item}`" for item in items), last)
