"""A user's points are checked, and put in order as one pitch of a wheel. Points are numbers x + iy."""

from math import degrees, pi, tau

import numpy as np
import shapely

from gearcad.errors import InputError
from gearcad.kinds.precession.profiles.smoothing import scatter_of
from gearcad.kinematics.transforms import Array

KEY = "profile"
MORE_POINTS = "give 100 or more points to four decimals, with one on each corner"
MOST_UNCERTAINTY = 0.005
"""Points that leave the tooth more uncertain than this many modules are refused."""
_LEAST_POINTS = 12
_MOST_POINTS = 4000
_SAME = 1e-5
_CLOSED = 0.005
"""The two ends of a pitch are one point if they lie within this many modules."""


def one_pitch(given: Array, teeth: int, module: float) -> tuple[Array, float]:
    """Return one pitch anticlockwise, without the point at which the next begins, and its scatter in mm."""
    points = given @ np.array([1, 1j])
    points = points[np.r_[True, np.abs(np.diff(points)) > _SAME * module]]
    if len(points) < _LEAST_POINTS:
        raise InputError(KEY, f"{len(points)} points are too coarse to describe a tooth", MORE_POINTS)
    _require_size(points, teeth, module)
    angles = np.unwrap(np.angle(points))
    if angles[-1] < angles[0]:
        points, angles = points[::-1], angles[::-1]
    if angles[-1] - angles[0] > tau - pi / teeth:
        points = _cut_from_wheel(points, teeth, module)
    if len(points) > _MOST_POINTS:
        cause = f"a pitch has {len(points):,} points, and the limit is {_MOST_POINTS:,}"
        raise InputError(KEY, cause, "keep every second or tenth point, and the corners")
    scatter = scatter_of(points)
    most = MOST_UNCERTAINTY * module
    if 2 * scatter > most:
        cause = (
            f"the points are too noisy: they scatter by ±{2 * scatter:.2g} mm, and {most:.2g} is the limit"
        )
        raise InputError(KEY, cause, "smooth them first, or save them with more decimals")
    return _without_last(points, teeth, _CLOSED * module + 6 * scatter), scatter


def require_simple(points: Array, teeth: int) -> None:
    """Refuse a pitch that crosses itself or its neighbour."""
    chain = np.r_[points, points * np.exp(1j * tau / teeth)]
    line = shapely.LineString(np.column_stack([chain.real, chain.imag]))
    if not line.is_simple:
        nodes = shapely.get_coordinates(shapely.node(line)) @ np.array([1, 1j])
        crossing = nodes[np.argmax(~np.isin(nodes, chain))]
        cause = f"the outline crosses itself near {place(crossing)}"
        raise InputError(KEY, cause, "list the points in their order along the outline, with no loop")


def place(point: complex) -> str:
    """Write a point for a message."""
    return f"x = {point.real:.3f}, y = {point.imag:.3f}"


def _require_size(points: Array, teeth: int, module: float) -> None:
    radii = np.abs(points)
    low, high = float(radii.min()), float(radii.max())
    reference = teeth * module / 2
    if not (low - 2.5 * module < reference < high + 2.5 * module and 0.3 < (high - low) / module < 5):
        cause = (
            f"the points lie {low:.4g} to {high:.4g} mm from the origin, but {teeth} teeth of module "
            f"{module:g} lie about {reference - module:.4g} to {reference + module:.4g} mm from it"
        )
        raise InputError(KEY, cause, "give x and y in mm about the wheel's axis, or correct module and teeth")


def _cut_from_wheel(points: Array, teeth: int, module: float) -> Array:
    """Keep the pitch about +x of a whole wheel's outline, with the first point of the next."""
    if abs(points[-1] - points[0]) < _CLOSED * module:
        points = points[:-1]
    radii = np.abs(points)
    outer = radii > (radii.min() + radii.max()) / 2
    if (counted := int(np.sum(outer & ~np.roll(outer, 1)))) != teeth:
        cause = f"the outline is a whole wheel of {counted} teeth, and the design has {teeth}"
        raise InputError(KEY, cause, "correct the teeth, or give one pitch")
    start = int(np.argmin(np.abs(np.angle(points * np.exp(1j * pi / teeth)))))
    points = np.roll(points, -start)
    next_start = points[0] * np.exp(1j * tau / teeth)
    end = int(np.argmin(np.abs(points - next_start)))
    passed = np.angle(points[end] / next_start) > -_SAME
    return np.r_[points[: end if passed else end + 1], next_start]


def _without_last(points: Array, teeth: int, slack: float) -> Array:
    """The list may end on the next pitch's first point, or one step before it."""
    gap = points[0] * np.exp(1j * tau / teeth) - points[-1]
    last_step = points[-1] - points[-2]
    if abs(gap) < min(slack, 0.7 * abs(last_step)):
        return points[:-1]
    steps = (abs(last_step), abs(points[1] - points[0]))
    if abs(gap) < 1.5 * max(steps) and (gap / last_step).real > 0:
        return points
    span = degrees(float(np.ptp(np.unwrap(np.angle(points))[[0, -1]])))
    cause = f"the points span {span:.4g}°, and one pitch of {teeth} teeth is {360 / teeth:.4g}°"
    if abs(span * teeth / 360 - 1) < 0.01:
        cause = f"the points do not span one pitch, since their ends differ by {abs(gap):.3f} mm in radius"
    fix = "give one whole pitch, from the middle of one space to the middle of the next"
    raise InputError(KEY, cause, fix)
