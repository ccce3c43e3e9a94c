"""The words for each question about a structure, and the steps from its solution to the answer."""

from structdsl.working.structures.topics.forces import ACTION, BAR_FORCES, REACTION, REACTIONS
from structdsl.working.structures.topics.matrices import FLEXIBILITY_MATRIX, REDUNDANCY, STIFFNESS_MATRIX
from structdsl.working.structures.topics.maxima import EXTREME
from structdsl.working.structures.topics.movements import MOVEMENT, TOTAL_DEFLECTION

__all__ = [
    "ACTION",
    "BAR_FORCES",
    "EXTREME",
    "FLEXIBILITY_MATRIX",
    "MOVEMENT",
    "REACTION",
    "REACTIONS",
    "REDUNDANCY",
    "STIFFNESS_MATRIX",
    "TOTAL_DEFLECTION",
]
