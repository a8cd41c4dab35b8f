"""The outline of an involute gear's teeth, and the wall that it sweeps."""

from math import atan2, ceil, pi

import numpy as np

from gearcad.kinematics.transforms import Array, polar, turned
from gearcad.shapes import Curve, ProfileTube, arc, extruded, mirrored
from gearcad.teeth.involute import Gear
from gearcad.teeth.root import generated_root

_SAMPLES = 49
_LEAST_EDGE = 0.021
_LEAST_CROWNED_STEPS = 6


def flank_points(gear: Gear, samples: int = _SAMPLES, start: float | None = None) -> Array:
    """The mid-face flank above +x, from the form circle (or `start`) to the tip, evenly in roll angle."""
    start = start or generated_root(gear).form_radius
    first, last = gear.curvature_radius(start), gear.curvature_radius(gear.tip_radius)
    radii = np.hypot(gear.base_radius, np.linspace(first, last, samples))
    return polar(radii, gear.half_angle(radii) - gear.sign * gear.relief_at(radii) / gear.base_radius)


def pitch_curves(gear: Gear) -> tuple[Curve, ...]:
    """One pitch of the transverse section at mid-face, anticlockwise and symmetric about +x."""
    root = generated_root(gear)
    flank, fillet = flank_points(gear), root.fillet(np.linspace(0.0, 1.0, _SAMPLES))
    if np.linalg.norm(fillet[-1] - fillet[0]) < _LEAST_EDGE:
        # A fillet too small for an edge of its own gives way to the involute.
        pieces = [flank_points(gear, start=root.root_radius)]
    else:
        fillet[-1] = flank[0]
        pieces = [fillet, flank]
    if not gear.internal:
        pieces = [points[::-1] for points in reversed(pieces)]
    side = [Curve("spline", points[None]) for points in pieces]
    (outer_x, outer_y), (inner_x, inner_y) = side[0].points[0, 0], side[-1].points[0, -1]
    outer_angle, inner_angle = atan2(outer_y, outer_x), atan2(inner_y, inner_x)
    return (
        *(mirrored(curve) for curve in reversed(side)),
        arc(float(np.hypot(outer_x, outer_y)), -outer_angle, outer_angle),
        *side,
        arc(float(np.hypot(inner_x, inner_y)), inner_angle, 2 * pi / gear.teeth - inner_angle),
    )


def toothed_tube(gear: Gear, bottom: float, top: float, herringbone: bool = False) -> ProfileTube:
    """The teeth between two heights, which are the ends of the face."""
    if gear.lead_crowning:
        return _crowned_tube(gear, bottom, top, herringbone)
    return extruded(pitch_curves(gear), bottom, top, gear.teeth, gear.twist, herringbone)


def _crowned_tube(gear: Gear, bottom: float, top: float, herringbone: bool) -> ProfileTube:
    """Each flank turns into its tooth with its fillet, which keeps them tangent and no radius changes."""
    helices = 2 if herringbone else 1
    # Quintics through sections 0.1 rad apart follow a helix to 2e-8 of its radius.
    steps = max(ceil(abs(gear.twist) * (top - bottom) / helices / 0.1), _LEAST_CROWNED_STEPS)
    from_middle = np.linspace(-1.0, 1.0, helices * steps + 1)[:, None]
    travel = (top - bottom) / 2 * (1 - np.abs(from_middle) if herringbone else 1 + from_middle)
    crowning = gear.sign * gear.lead_crowning * from_middle**2 / gear.base_radius
    curves = pitch_curves(gear)
    side = len(curves) // 2 - 1
    # The ends of a land follow the flanks beside it.
    land = np.array([1.0, 0.0, -1.0])
    senses = [*[np.ones(1)] * side, land, *[-np.ones(1)] * side, -land]
    sections = tuple(
        Curve(curve.kind, turned(curve.points, gear.twist * travel + sense * crowning))
        for curve, sense in zip(curves, senses, strict=True)
    )
    heights = tuple(np.linspace(bottom, top, len(from_middle)).tolist())
    return ProfileTube(sections, heights, gear.teeth, (steps,) if herringbone else ())
