"""Short ways to state a buckling problem and read its answers."""

from sympy import symbols

import structdsl

EI, L, P, Q, a, b, c, k = symbols("EI L P Q a b c k", positive=True)


def column(base, top, *more, spans="length L", nodes="A-B"):
    last = nodes[-1]
    supports = [f"support {node}: {kind}" for node, kind in (("A", base), (last, top)) if kind]
    return "\n".join([f"column {nodes}: {spans}", *supports, f"load at {last}: P down", *more, ""])


def answers(text, **values):
    return structdsl.solve(text, values={name: str(value) for name, value in values.items()}).answers


def critical(text, how="", **values):
    answer = answers(f"{text}\nfind P_cr = critical P {how}\n", **values)["P_cr"]
    assert answer.verified
    return answer


def coefficient(answer):
    """Of EI/L²."""
    return float(answer.exact * L**2 / EI)
