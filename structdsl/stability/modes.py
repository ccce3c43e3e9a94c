"""The buckled shape, as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb

from structdsl.stability.counting import Trial
from structdsl.stability.kinematics import Kinematics
from structdsl.stability.segments import Segment

_PARTS, _PARTS_ON_FOUNDATION = 6, 24


@dataclass(frozen=True)
class Bent:
    """One segment: its deflection and its slope times its length at equal steps, and how far its ends move along it."""

    segment: Segment
    deflections: tuple[float, ...]
    slopes: tuple[float, ...]
    along: tuple[float, ...]


def buckled_shape(trial: Trial, segments: Sequence[Segment], kinematics: Kinematics, load: Any) -> list[Bent]:
    """With joints added along every member, the mode is the null vector of the stiffness matrix."""
    with trial.precision():
        size = trial.size + 2 * sum(_parts(segment) - 1 for segment in segments)
        matrix, used, stations = np.zeros((size, size)), trial.size, []
        matrix[:used, :used] = _floats(trial.constant)
        for segment, law, rows in zip(segments, trial.laws, trial.bending, strict=True):
            parts = _parts(segment)
            picks = np.zeros((2 * parts + 2, size))
            picks[[0, 1, -2, -1], : trial.size] = _floats(rows)
            picks[2:-2, used : used + 2 * parts - 2] = np.eye(2 * parts - 2)
            used += 2 * parts - 2
            for part in range(parts):
                own = picks[2 * part : 2 * part + 4]
                matrix += own.T @ _floats(law(arb(load), part, parts).matrix) @ own
            stations.append(picks)
        mode = _null_vector(matrix)
        lengths = [float(trial.number(segment.length)) for segment in segments]
        slides = [_floats(trial.rows(ends.along)) @ mode[: trial.size] for ends in kinematics.ends]
    moves = [picks @ mode for picks in stations]
    peak = max((value for move in moves for value in move[::2]), key=lambda value: round(abs(value), 9))
    return [
        Bent(segment, *(tuple((-part / peak).tolist()) for part in (move[::2], move[1::2] * length, slide)))
        for segment, move, length, slide in zip(segments, moves, lengths, slides, strict=True)
    ]


def _parts(segment: Segment) -> int:
    """Only on a foundation can the lowest mode have many waves in one member."""
    return 1 if segment.EI is None else _PARTS if segment.foundation == 0 else _PARTS_ON_FOUNDATION


def _null_vector(matrix: Any) -> Any:
    """At the lowest load no eigenvalue is negative, so it belongs to the least."""
    sizes = np.sqrt(np.abs(matrix.diagonal()))
    sizes = np.where(sizes > 1e-6 * sizes.max(), sizes, sizes.max() or 1)
    vector = np.linalg.eigh(matrix / np.outer(sizes, sizes))[1][:, 0] / sizes
    return vector / np.abs(vector).max()


def _floats(matrix: Any) -> Any:
    return np.array([float(entry) for entry in matrix.entries()]).reshape(matrix.nrows(), matrix.ncols())
