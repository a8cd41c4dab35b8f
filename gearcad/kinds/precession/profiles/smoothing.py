"""Smoothing splines run through a user's points, from corner to corner. Points are numbers x + iy."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import radians, tau

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.interpolate import splev, splprep

from gearcad.kinematics.transforms import Array

_LEAST_CORNER = radians(10)
_SURE_CORNER = radians(40)
_MISSED_CORNER = 0.1
"""Two bends that lie within this many modules are one corner that the points have stepped over."""
_MISS_TO_ERROR = 0.1
"""A spline strays by about this share of what a point is missed by when it is left out; more with few points."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Stretch:
    """A stretch is smooth, and runs between two lengths along the outline."""

    start: float
    end: float
    at: Callable[[Array], Array]
    is_land: bool = False
    """It is an arc about the wheel's axis."""
    uncertainty: float = 0.0
    """The spacing of the points leaves the curve this uncertain, in mm."""
    worst: complex = 0j
    """It is most uncertain here."""


def scatter_of(points: Array) -> float:
    """Estimate the standard deviation of the points across the curve, in mm, or 0 if none shows."""
    misses = _misses(points)
    # Noise makes the misses alternate, while a coarse but true curve is missed on one side for a while.
    if len(misses) < 12 or np.mean(misses[1:] * misses[:-1] < 0) < 0.6:
        return 0.0
    # The median of |x| is 0.674·σ, and a cubic through four even neighbours amplifies σ by 1.39.
    return float(np.median(np.abs(misses))) / 0.674 / 1.39


def stretches_of(pitch: Array, teeth: int, module: float, scatter: float) -> list[Stretch]:
    """Fit three pitches, so that the middle one joins its neighbours smoothly."""
    points = np.concatenate([pitch * np.exp(1j * tau / teeth * turn) for turn in (-1, 0, 1)])
    points = _with_lands_filled(points, module)
    points, corners = _with_corners(points, module, scatter)
    lengths = np.r_[0.0, np.cumsum(np.abs(np.diff(points)))]
    ends = [0, *corners, len(points) - 1]
    runs = [slice(start, end + 1) for start, end in pairwise(ends)]
    lands = [_is_land(points[run], points, module, scatter) for run in runs]
    for run in (run for run, is_land in zip(runs, lands, strict=True) if is_land):
        points[run] *= np.abs(points[run][[0, -1]]).mean() / np.abs(points[run])
    return [
        _land(points[run], lengths[run]) if is_land else _smoothed(points[run], lengths[run], scatter)
        for run, is_land in zip(runs, lands, strict=True)
    ]


def _misses(points: Array) -> Array:
    """Return how far each inner point lies across the cubic through its four neighbours."""
    if len(points) < 5:
        return np.zeros(0)
    windows = sliding_window_view(points, 5)
    lengths = sliding_window_view(np.r_[0.0, np.cumsum(np.abs(np.diff(points)))], 5)
    nodes = (lengths - lengths[:, 2:3])[:, [0, 1, 3, 4]]
    # Lagrange's weights, at the length 0
    others = ~np.eye(4, dtype=bool)
    apart = np.where(others, nodes[:, None, :] - nodes[:, :, None], 1.0)
    weights = np.where(others, nodes[:, None, :] / apart, 1.0).prod(axis=2)
    miss = windows[:, 2] - (weights * windows[:, [0, 1, 3, 4]]).sum(axis=1)
    return (miss * np.exp(-1j * np.angle(windows[:, 3] - windows[:, 1]))).imag


def _with_lands_filled(points: Array, module: float) -> Array:
    """Put points along each land of which only the two ends are given."""
    radii = np.abs(points)
    steps = np.abs(np.diff(points))
    beside = np.maximum(np.r_[0.0, steps[:-1]], np.r_[steps[1:], 0.0])
    extreme = np.minimum(radii - radii.min(), radii.max() - radii) < 1e-3 * module
    for index in np.flatnonzero(extreme[1:] & extreme[:-1] & (steps > 2.5 * beside))[::-1]:
        if abs(radii[index + 1] - radii[index]) < 1e-3 * module:
            shares = np.linspace(0.0, 1.0, min(int(steps[index] / beside[index]), 50) + 2)[1:-1]
            points = np.insert(
                points, index + 1, points[index] * (points[index + 1] / points[index]) ** shares
            )
    return points


def _with_corners(points: Array, module: float, scatter: float) -> tuple[Array, list[int]]:
    """Find the points at which the outline bends far more than beside them."""
    lengths = np.r_[0.0, np.cumsum(np.abs(np.diff(points)))]
    order = np.arange(len(points))
    # Scatter would bend short chords, so each reaches at least this far.
    reach = 60 * scatter
    behind = np.clip(np.minimum(np.searchsorted(lengths, lengths - reach) - 1, order - 1), 0, None)
    ahead = np.clip(np.maximum(np.searchsorted(lengths, lengths + reach), order + 1), None, order[-1])
    bends = np.abs(np.angle((points[ahead] - points) * np.conj(points - points[behind])))
    bends[[0, -1]] = 0.0
    usual = np.maximum(bends[behind[behind]], bends[ahead[ahead]])
    sharp = (bends > _SURE_CORNER) | ((bends > _LEAST_CORNER) & (bends > 3 * usual))
    corners: list[int] = []
    stepped_over = []
    for index in (np.flatnonzero(sharp[2:-2]) + 2).tolist():
        near = np.abs(lengths - lengths[index]) < max(reach, _MISSED_CORNER * module)
        near &= (order >= behind[index]) & (order <= ahead[index])
        if index != order[near][np.argmax(bends[near])]:
            continue
        other = index + (1 if bends[index + 1] > bends[index - 1] else -1)
        adjacent = (behind[index], ahead[index]) == (index - 1, index + 1)
        if adjacent and near[other] and bends[other] > 3 * usual[index] + radians(1):
            points[index] = _meeting(points, min(index, other))
            stepped_over.append(other)
        corners.append(index)
    kept = np.setdiff1d(order, np.setdiff1d(stepped_over, corners))
    return points[kept], np.searchsorted(kept, corners).tolist()


def _meeting(points: Array, index: int) -> complex:
    """Return where the chords before and after the step from `index` would meet."""
    before = points[index] - points[index - 1]
    after = points[index + 2] - points[index + 1]
    step = points[index + 1] - points[index]
    cross = (before.conjugate() * after).imag
    run = (step.conjugate() * after).imag / cross * before if cross else step / 2
    return complex(points[index] + (run if abs(run) < 2 * abs(step) else step / 2))


def _is_land(run: Array, points: Array, module: float, scatter: float) -> bool:
    """Tell whether a stretch is a tip or a root circle. A flat one counts, and becomes the arc."""
    radii = np.abs(run)
    slack = 1e-3 * module + 5 * scatter
    sagitta = abs(run[-1] - run[0]) ** 2 / (8 * radii[0])
    extreme = min(radii[0] - np.abs(points).min(), np.abs(points).max() - radii[0]) < sagitta + slack
    short = abs(run[-1] - run[0]) < 3 * module
    return bool(short and extreme and abs(radii[-1] - radii[0]) < slack and np.ptp(radii) < sagitta + slack)


def _land(run: Array, lengths: Array) -> Stretch:
    def at(length: Array) -> Array:
        return run[0] * (run[-1] / run[0]) ** ((length - lengths[0]) / np.ptp(lengths))

    return Stretch(start=lengths[0], end=lengths[-1], at=at, is_land=True)


def _smoothed(run: Array, lengths: Array, scatter: float) -> Stretch:
    degree = min(len(run) - 1, 3)
    (spline, _), *_ = splprep(
        [run.real, run.imag], u=lengths, k=degree, s=1.3 * len(run) * scatter**2, full_output=True, quiet=1
    )

    def fitted(length: Array) -> Array:
        x, y = splev(length, spline)
        return x + 1j * y

    first, last = run[[0, -1]] - fitted(lengths[[0, -1]])

    def at(length: Array) -> Array:
        # Neighbours must meet, so the ends go back onto their points.
        share = (length - lengths[0]) / np.ptp(lengths)
        return fitted(length) + first * (1 - share) ** 4 + last * share**4

    misses = np.abs(_misses(run))
    if not len(misses):
        # So few points say little of the curve between them.
        guess = 0.05 * float(np.diff(lengths).max())
        return Stretch(start=lengths[0], end=lengths[-1], at=at, uncertainty=guess, worst=run[len(run) // 2])
    uncertainty = max(_MISS_TO_ERROR, 3 / len(run)) * float(misses.max())
    return Stretch(
        start=lengths[0], end=lengths[-1], at=at, uncertainty=uncertainty, worst=run[np.argmax(misses) + 2]
    )
