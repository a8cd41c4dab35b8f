"""Forces that only push share a torque among elastic contacts."""

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import nnls

from gearcad.kinematics.transforms import Array

_MOST_EXCHANGES = 40
_SLACK = 1e-4
"""An open contact may overlap by this share of the greatest deflection, lest it open and close for ever."""


def shared_forces(compliance: Array, gaps: Array, levers: Array, torque: float) -> tuple[Array, float]:
    """Solve C·f + g ≥ δ·r and f ≥ 0, with equality where f > 0, and r·f = T. Return f and δ.

    Exchanging whole sets of contacts nearly always settles in a few linear solves. Where it does not,
    `least_energy` finds the same answer in many times as long.
    """
    closed = np.ones(len(gaps), dtype=bool)
    band = int((np.arange(len(gaps)) - (compliance != 0).argmax(axis=1)).max())
    for _ in range(_MOST_EXCHANGES):
        sides = np.column_stack([levers, gaps])[closed]
        per_turn, per_gap = _solved(compliance, np.flatnonzero(closed), band, sides).T
        turn = (torque + levers[closed] @ per_gap) / (levers[closed] @ per_turn)
        forces = np.zeros(len(gaps))
        forces[closed] = turn * per_turn - per_gap
        given = compliance @ forces
        now_closed = np.where(closed, forces > 0, given + gaps + _SLACK * given.max() < turn * levers)
        if (now_closed == closed).all():
            return forces, float(turn)
        closed = now_closed
    return least_energy(compliance, gaps, levers, torque)


def _solved(matrix: Array, kept: Array, band: int, sides: Array) -> Array:
    """Solve some rows and columns. Teeth move only their neighbours, so a long row of them is banded."""
    if 4 * band > len(kept):
        return np.linalg.solve(matrix[np.ix_(kept, kept)], sides)
    rows = np.clip(np.arange(len(kept)) + np.arange(-band, band + 1)[:, None], 0, len(kept) - 1)
    return solve_banded((band, band), matrix[kept, kept[rows]], sides, check_finite=False)


def least_energy(compliance: Array, gaps: Array, levers: Array, torque: float) -> tuple[Array, float]:
    """Minimise f·C·f/2 + g·f by non-negative least squares, with the torque as one heavy row."""
    values, vectors = np.linalg.eigh(compliance)
    roots = np.sqrt(np.maximum(values, 1e-9 * values.max()))
    weight = 1e3 * roots.max() / np.linalg.norm(levers)
    matrix = np.vstack([roots[:, None] * vectors.T, weight * levers])
    closest = (gaps / levers).min()
    target = np.r_[-(vectors.T @ (gaps - closest * levers)) / roots, weight * torque]
    forces = nnls(matrix, target, maxiter=30 * len(gaps))[0]
    forces *= torque / (levers @ forces)
    return forces, float(forces @ (compliance @ forces + gaps) / torque)
