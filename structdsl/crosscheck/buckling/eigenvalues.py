"""The lowest positive eigenvalue of K − G₀ − P G."""

from __future__ import annotations

import math

import numpy as np

from structdsl.crosscheck.evaluation import Array


def null_space(rows: Array) -> Array:
    _, sizes, vectors = np.linalg.svd(rows) if rows.size else (None, np.zeros(0), np.eye(rows.shape[1]))
    return vectors[(sizes > 1e-10).sum() :].T


def of_unit_energy(strains: Array, movements: Array) -> Array:
    """Combinations of `movements` in which the stiffness is the identity; any that strain nothing are dropped.

    The stiffness itself is never formed, since that would square the rounding error.
    """
    _, sizes, vectors = np.linalg.svd(strains @ movements, full_matrices=False)
    kept = sizes > 1e-13 * sizes.max(initial=0)
    combinations: Array = movements @ vectors[kept].T / sizes[kept]
    return combinations


def lowest_load(modes: Array, fixed: Array, unit: Array) -> float:
    """`modes` are of unit energy. NaN if the fixed loads buckle them, or no load does."""
    spare, turned = np.linalg.eigh(np.eye(modes.shape[1]) - modes.T @ fixed @ modes)
    if not spare.size or spare[0] <= 0:
        return math.nan
    modes = modes @ turned / np.sqrt(spare)
    greatest = float(np.linalg.eigvalsh(modes.T @ unit @ modes)[-1])
    return 1 / greatest if greatest > 0 else math.nan
