"""A cone's tips are relieved on a parabola. While only modified flanks mesh, a pair has more play."""

from math import cos

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.teeth.pair import GearPair

_CONE_RELIEF = 0.3
"""A cone's tip relief reaches this many modules down its flank."""
_PHASES = np.linspace(0.0, 1.0, 48, endpoint=False)
_ALONG_PROFILE = np.linspace(-1.0, 1.0, 61)
"""Flanks may touch this many modules from the line of action."""


def cone_relief_share(below_tip: Array, module: float) -> Array:
    """Return the share of the tip relief that a cone's flank loses, so many mm below its tip."""
    return np.maximum(1 - below_tip / (_CONE_RELIEF * module), 0.0) ** 2


def relief_backlash(pair: GearPair, face_width: float, *, herringbone: bool) -> float:
    """Return the most that tip relief and crowning add to the backlash in a pitch, in mm."""
    pinion = pair.pinion
    from_middle = np.linspace(-1.0, 1.0, 13) if pinion.helix_angle else np.zeros(1)
    along = face_width / 2 * (np.abs(from_middle) if herringbone else from_middle)
    # The pinion's turn from where a tooth lies on the line of centres is given in base pitches.
    turns = _PHASES[:, None, None] + pinion.twist * along * pinion.base_radius / pinion.base_pitch
    centred = pinion.base_radius * (pair.working_pressure_angle + pinion.base_half_angle)
    start, _ = pair.contact_path
    pairs = np.arange(-1, int(pair.contact_ratio) + 2)[:, None]
    total = np.zeros(len(_PHASES))
    for flank in (1, -1):
        first = start + (centred + flank * turns * pinion.base_pitch - start) % pinion.base_pitch
        total += _gaps(pair, first + pairs * pinion.base_pitch, from_middle).min(axis=(1, 2, 3))
    return float(total[np.isfinite(total)].max(initial=0.0)) / cos(pair.working_pressure_angle)


def _gaps(pair: GearPair, rolls: Array, from_middle: Array) -> Array:
    """Return the gaps along two flanks whose involutes touch at these roll lengths of the pinion."""
    arcs = _ALONG_PROFILE * pair.pinion.module
    own = rolls[..., None]
    mate = pair.line_of_action - pair.wheel.sign * own
    exists = (own > 0) & (mate > 0)
    curvature = 1 / np.maximum(own, 1e-9) + pair.wheel.sign / np.maximum(mate, 1e-9)
    gaps = np.abs(curvature) * arcs**2 / 2
    for gear, roll, outwards in ((pair.pinion, own, arcs), (pair.wheel, mate, -pair.wheel.sign * arcs)):
        # An involute's length from its base circle is ρ²/(2·r_b).
        squares = roll**2 + 2 * gear.base_radius * outwards
        radii = np.sqrt(gear.base_radius**2 + np.maximum(squares, 0.0))
        exists = exists & (squares > 0) & (gear.sign * (gear.tip_radius - radii) >= 0)
        gaps = gaps + gear.relief_at(radii, from_middle[:, None])
    return np.where(exists, gaps, np.inf)
