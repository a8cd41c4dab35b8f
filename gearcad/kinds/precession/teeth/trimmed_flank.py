"""What the cylinder leaves of a faulty cone's teeth, so that the fault can be built and looked at.

The true side has kinks that wander across the face. They are rounded off here, into the tooth and by up to
a tenth of a module, so that each side is still one smooth surface.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gearcad.kinds.precession.teeth.action import root_clearance
from gearcad.kinds.precession.teeth.flanks import cone_root
from gearcad.kinds.precession.teeth.generation import generated_teeth, hobbing_of, tip_radius
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinds.precession.teeth.sweep import Sweep
from gearcad.kinematics.transforms import Array, polar
from gearcad.teeth.root import LEAST_LAND

_PLANES = 21
_POINTS = 65
_ROUND_TIP = 0.1
"""On a tooth that may have no corner, this many modules from the top count as its tip."""
_BELL = np.array([1, 6, 15, 20, 15, 6, 1]) / 64


@dataclass(frozen=True, eq=False)
class TrimmedFlank:
    """One side of a tooth space that is centred on +x."""

    planes: Array
    points: Array
    """(plane, point, xy), from root to tip."""
    faulty: NDArray[np.bool_]
    """Where a tip corner made the surface instead of the involute, and the tips of pointed teeth."""

    def coarse(self) -> tuple[Array, Array, NDArray[np.bool_]]:
        """The three fields with fewer points, for pictures."""
        return self.planes, self.points[:, ::4], self.faulty[:, ::4]


@lru_cache(maxsize=8)
def trimmed_flank(pair: ConePair) -> TrimmedFlank:
    sections, shares = pair.sections(_PLANES), np.linspace(0.0, 1.0, _POINTS)
    root = cone_root(sections)
    # The side bends most near the root, so the radial steps are shorter there.
    radii = root + pair.cone_sign * _height_left(sections, root) * (0.5 + 0.5 * shares) * shares
    angles, by_corner = _space(sections, root, radii)
    least = LEAST_LAND / radii
    angles = np.clip(angles, least, pair.half_pitch - least)
    radii, arcs = (_blurred(_blurred(values).T).T for values in (radii, angles * radii))
    angles = np.clip(_cleared(pair, radii, arcs) / radii, least, pair.half_pitch - least)
    teeth = generated_teeth(pair)
    at_fault = np.interp(sections.planes, teeth.planes, teeth.faults > 0) > 0
    faulty = by_corner & at_fault & (np.abs(radii - root) > 0.55 * pair.module)
    faulty[at_fault[:, 0] & ~faulty[:, ::4].any(axis=1), -5:] = True
    return TrimmedFlank(sections.planes[:, 0], polar(radii, angles + _centre_angle(sections)), faulty)


def _cleared(pair: ConePair, radii: Array, arcs: Array) -> Array:
    """The rounded space, widened wherever the rounding put material back in the cylinder's way."""
    fine, fine_radii = pair.sections(2 * _PLANES - 1), _with_middles(radii)
    needed = _swept(fine, fine_radii)[0] * fine_radii
    for _ in range(4):
        lacking = np.pad(np.maximum(needed - _with_middles(arcs), 0.0), 1)
        nearby = sliding_window_view(lacking, (3, 3)).max(axis=(2, 3))[::2]
        arcs = arcs + 1.5 * _blurred(_blurred(nearby).T).T
    return arcs


def _with_middles(values: Array) -> Array:
    """A row more between each two, on the cubic through its neighbours."""
    padded = np.pad(values, ((1, 1), (0, 0)), "reflect", reflect_type="odd")
    middles = sliding_window_view(padded, 4, axis=0) @ np.array([-1, 9, 9, -1]) / 16
    return np.insert(values, np.arange(1, len(values)), middles, axis=0)


def _height_left(sections: Sections, root: Array) -> Array:
    """From the root to the tip, or to where the tooth is cut through."""
    pair, shares = sections.pair, np.linspace(0.0, 1.0, 65)[1:]
    full = tip_radius(sections) - root
    radii = root + full * shares
    thickness = 2 * radii * (pair.half_pitch - _space(sections, root, radii)[0])
    thin = thickness < max(0.05 * pair.module, 3 * LEAST_LAND)
    left = np.where(thin.any(axis=1), np.argmax(thin, axis=1) / len(shares), 1.0)
    # Lowered beside a step first, so that rounding it off leaves no tooth where there is none.
    lowest = sliding_window_view(np.pad(left, 1, "edge"), 3).min(axis=1)
    return np.abs(full) * np.maximum(_blurred(lowest[:, None]), 0.05)


def _space(sections: Sections, root: Array, radii: Array) -> tuple[Array, NDArray[np.bool_]]:
    """The half-angle of the space with its backlash, its floor drawn down by the root clearance."""
    pair = sections.pair
    clearance = root_clearance(pair) / sections.cos + 1e-9
    drawn_down = clearance * np.maximum(1 - np.abs(radii - root) / (2.2 * clearance), 0.0) ** 2
    swept, by_corner = _swept(sections, radii)
    floor = _swept(sections, radii + pair.cone_sign * drawn_down)[0]
    return np.maximum(np.maximum(swept, floor), sections.relief), by_corner


def _swept(sections: Sections, radii: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Return the half-angle that clears the cylinder on both sides, and whether a tip cut it."""
    angles = np.full_like(radii, -np.inf)
    by_tip = np.zeros(radii.shape, dtype=bool)
    for pair in sections.pair.both_flanks:
        side = replace(sections, pair=pair)
        sweep = Sweep(side, radii)
        cut = sweep.angle + side.relief
        by_tip |= sweep.depth < (_ROUND_TIP if pair.tooth else 1e-4) * pair.module
        if pair.hobbed:
            beveloid = hobbing_of(pair).beveloid
            cut = np.maximum(cut, beveloid.swept_angle(side.planes, radii))
            by_tip |= radii < beveloid.form_radius(side.planes)
        angles = np.maximum(angles, cut - _centre_angle(side))
    return angles, by_tip


def _centre_angle(sections: Sections) -> Array:
    pair = sections.pair
    return hobbing_of(pair).beveloid.centre_angle(sections.planes) if pair.hobbed else np.zeros(1)


def _blurred(values: Array) -> Array:
    """Smoothed down the first axis. Straight runs and both ends stay as they are."""
    padded = np.pad(values, ((3, 3), (0, 0)), "reflect", reflect_type="odd")
    return sliding_window_view(padded, len(_BELL), axis=0) @ _BELL
