"""A cone's drawing needs these sizes, and its teeth are measured over two balls."""

from dataclasses import dataclass
from math import atan, cos, degrees, pi

import numpy as np

from gearcad.kinds.precession.teeth.flanks import cone_root, whole_side
from gearcad.kinds.precession.teeth.generation import generated_teeth, hobbing_of, tip_radius
from gearcad.kinds.precession.teeth.outline import built_tips
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.transforms import Array

_BALL_STEPS = (1.0, 0.5, 0.1, 0.02)
"""A ball's diameter is a multiple of the largest of these that serves, in mm."""
_BALL_RANGE = (0.9, 2.6)
"""It lies between these, in modules."""
_PLANES = 9
_POINTS = 129


@dataclass(frozen=True, kw_only=True)
class BallSize:
    """Two balls lie in opposite spaces, or as nearly opposite as can be. All sizes are in mm."""

    diameter: float
    plane: float
    """Their centres lie in this plane l2."""
    size: float
    """This is measured over the balls, or in a ring between them."""


def ball_size(pair: ConePair) -> BallSize | None:
    """Choose a ball that rests on the working flanks and stands proud of the tips, if there is one."""
    if not generated_teeth(pair).clean:
        return None
    plane, reach = _measuring_band(pair)
    planes = plane + reach * np.linspace(-1.0, 1.0, _PLANES)
    flanks = [_surface(side, planes) for side in (pair, pair.both_flanks[-1])]
    section = pair.sections_at([plane])
    tip, root = (pair.cone_sign * radius(section).item() for radius in (tip_radius, cone_root))
    seated = []
    for step in _BALL_STEPS:
        least, most = (int(share * pair.module / step) for share in _BALL_RANGE)
        for diameter in step * np.arange(least + 1, most + 1):
            if seat := _seat(flanks, plane, diameter / 2):
                centre, share = seat
                height = pair.cone_sign * centre
                if height - diameter / 2 > root + 0.05 * pair.module and 0.1 < share < 0.9:
                    seated.append((height + diameter / 2 < tip, abs(share - 0.5), float(diameter), centre))
        if seated and not min(seated)[0]:
            break
    if not seated:
        return None
    *_, diameter, centre = min(seated)
    across = 2 * centre * (cos(pi / (2 * pair.cone_teeth)) if pair.cone_teeth % 2 else 1.0)
    return BallSize(diameter=round(diameter, 3), plane=plane, size=across + pair.cone_sign * diameter)


def _measuring_band(pair: ConePair) -> tuple[float, float]:
    """Return the plane of the balls, and how far the flank is smooth on each side of it."""
    low, high = pair.offset - pair.width / 2, pair.offset + pair.width / 2
    if pair.is_coupling and low < 0 < high:
        # A ball would rock on the ridge at O.
        low, high = (0.0, high) if high > -low else (low, 0.0)
    return (low + high) / 2, (high - low) / 2


def _surface(pair: ConePair, planes: Array) -> tuple[Array, Array]:
    """Return the working flank's points (plane, point, xyz), and its normals into the space."""
    flank = whole_side(pair.sections_at(planes), _POINTS)[1]
    points = np.dstack([flank, np.broadcast_to(planes[:, None], flank.shape[:2])])
    along, up = np.gradient(points, axis=(0, 1), edge_order=2)
    normals = pair.cone_sign * np.cross(up, along)
    return points, normals / np.linalg.norm(normals, axis=2, keepdims=True)


def _seat(flanks: list[tuple[Array, Array]], plane: float, radius: float) -> tuple[float, float] | None:
    """Return how far from the axis a ball lies that touches both flanks, and how far up the first."""
    paths = []
    for points, normals in flanks:
        centres = points + radius * normals
        if (centres[0, :, 2] > plane).any() or (centres[-1, :, 2] < plane).any():
            return None
        # A cubic along the face gives each point's centre in the plane of the balls.
        powers = (centres[..., 2].T - plane)[..., None] ** np.arange(4)
        x, y = (np.linalg.pinv(powers)[:, :1] @ centres[..., :2].swapaxes(0, 1))[:, 0].T
        paths.append((np.hypot(x, y), np.arctan2(y, x)))
    (radii, angles), (other_radii, other_angles) = paths
    order = np.argsort(other_radii)
    # The other flank is mirrored, so the centres meet where the two angles cancel.
    apart = angles + np.interp(radii, other_radii[order], other_angles[order], np.nan, np.nan)
    crossings = np.flatnonzero((apart[:-1] < 0) & (apart[1:] >= 0))
    if not len(crossings):
        return None
    index = crossings[-1] + apart[crossings[-1]] / (apart[crossings[-1]] - apart[crossings[-1] + 1])
    return float(np.interp(index, np.arange(_POINTS), radii)), float(index) / (_POINTS - 1)


def cone_data(pair: ConePair) -> dict[str, float]:
    """Return the cone's gear data, in mm and degrees. Its large end is the one at the lower plane l2."""
    large, small = pair.sections(2).planes[:, 0].tolist()
    data = {"nutation": pair.nutation, "large_end_from_o": abs(large), "small_end_from_o": abs(small)}
    circles = {"tip": built_tips(pair).radius[[0, -1]], "root": cone_root(pair.sections(2))[:, 0]}
    for name, (at_large, at_small) in circles.items():
        data[f"{name}_cone_angle"] = degrees(atan((at_large - at_small) / pair.width))
        data[f"{name}_diameter_large_end"] = 2 * float(at_large)
        data[f"{name}_diameter_small_end"] = 2 * float(at_small)
    if balls := ball_size(pair):
        data |= {"ball_diameter": balls.diameter, "balls_from_large_end": balls.plane - large}
        data["over_balls" if pair.cone_sign > 0 else "between_balls"] = balls.size
    return data | (hobbing_data(pair) if pair.hobbed else {})


def hobbing_data(pair: ConePair) -> dict[str, float]:
    """Return what a shop sets to hob a beveloid. Shifts are in normal modules, and include the backlash."""
    beveloid = hobbing_of(pair).beveloid
    shifts = beveloid.shift_at(pair.sections(3).planes[:, 0]) * cos(beveloid.cone_angle) / pair.module
    return {
        "pressure_angle": beveloid.rack.pressure_angle,
        "hobbing_cone_angle": round(degrees(beveloid.cone_angle), 6),
        "helix_angle": round(degrees(beveloid.helix_angle), 6) + 0.0,
        "reference_diameter": 2 * beveloid.reference_radius,
        "profile_shift_large_end": float(shifts[0]),
        "profile_shift": float(shifts[1]),
        "profile_shift_small_end": float(shifts[2]),
        "crowning": pair.crowning,
    }
