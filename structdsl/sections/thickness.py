"""The warning that a section's walls are too thick for thin-walled theory."""

from __future__ import annotations

from sympy import Rational

from structdsl.errors import Diagnostic
from structdsl.sections.properties import Properties
from structdsl.sections.thin import Thin

THICKEST = Rational(1, 5)
"""As a share of the longest straight wall, or of the greatest radius. Lips and fillets may be stubbier."""


def thickness_warnings(properties: Properties) -> tuple[Diagnostic, ...]:
    """Only where the proportions are known."""
    if not isinstance(properties.body, Thin):
        return ()
    plane = properties.plane
    curves = [segment.curve for segment in properties.body.network.segments]
    sizes = [curve.radius if curve.centre else curve.length for curve in curves]
    for curve in curves:
        if all(plane.sign(curve.thickness - size * plane.field(THICKEST)) == 1 for size in sizes):
            message = (
                "this wall's thickness is over a fifth of the longest wall or radius: too thick for thin-walled theory"
            )
            hint = "the answers leave out terms in t³, and count the material at each junction more than once"
            return (Diagnostic(curve.span, message, (hint,), "warning"),)
    return ()
