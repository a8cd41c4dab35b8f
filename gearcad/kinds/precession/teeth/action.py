"""Where the points of the cylinder's tooth touch the cone.

A point touches when its normal has moments about the two axes in the ratio of the teeth. In the plane Z
across the cylinder that gives a straight line of action, at a pressure angle with cos a = cos α · l_w1 / Z.
"""

from dataclasses import dataclass
from math import acos, inf, pi, tan

import numpy as np
from numpy.typing import ArrayLike

from gearcad.kinds.precession.teeth.cylinder import tooth_half_angle
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinematics.transforms import Array
from gearcad.teeth.envelope import envelope
from gearcad.teeth.involute import Gear
from gearcad.teeth.root import LEAST_LAND, generated_root

ROOT_CLEARANCE = 0.25
"""Between the cylinder's tips and the cone's root, in modules."""
ROUND_CLEARANCE = 0.15
"""A round or pointed tip gets this clearance, in modules, since a deeper root would be a notch."""


@dataclass(frozen=True, eq=False)
class Profile:
    """Points on one side of the cylinder's tooth, in polar coordinates from the middle of the tooth."""

    radius: Array
    angle: Array
    lean: Array
    """Of the outward normal, from the tangential direction towards the radial."""


@dataclass(frozen=True, eq=False)
class ConjugatePoints:
    """The cone's points that a profile generates, without backlash. NaN where a point never touches."""

    radius: Array
    angle: Array
    """From the middle of the cone's tooth space."""
    turn: Array
    """Of the cylinder's tooth from the mesh, at that moment."""
    pressure_angle: Array


def roll_range(cylinder: Gear) -> tuple[float, float]:
    """The involute's radius of curvature at the tip, and at the form circle."""
    form_radius = generated_root(cylinder).form_radius
    return cylinder.curvature_radius(cylinder.tip_radius), cylinder.curvature_radius(form_radius)


def involute_profile(cylinder: Gear, shares: ArrayLike) -> Profile:
    """From the tip at 0 to the form circle at 1."""
    tip, form = roll_range(cylinder)
    roll = tip + (form - tip) * np.asarray(shares)
    radius = np.hypot(cylinder.base_radius, roll)
    lean = cylinder.sign * np.arctan(roll / cylinder.base_radius)
    return Profile(radius, tooth_half_angle(cylinder, radius), lean)


def tip_corner(pair: ConePair) -> Profile:
    """Return the point at which the cylinder's flank meets its tip land."""
    if pair.tooth is None:
        return involute_profile(pair.cylinder, 0.0)
    half = pair.tooth_half
    return Profile(np.asarray(pair.tooth.tip_radius), np.asarray(half.angles[0]), np.asarray(half.leans[0]))


def root_clearance(pair: ConePair) -> float:
    """In mm; less than usual where a longer tooth would come to a point."""
    cylinder = pair.cylinder
    land = cylinder.tip_thickness
    slope = tan(acos(cylinder.base_radius / max(cylinder.tip_radius, cylinder.base_radius)))
    if pair.tooth:
        land = pair.tooth.tip_land
        slope = max(abs(tan(half.leans[0])) for half in pair.tooth.halves)
        if land < 2 * LEAST_LAND or not 0.05 < slope < 1.5:
            return ROUND_CLEARANCE * pair.module
    room = 0.8 * (land - 0.8 * LEAST_LAND) / 2
    return min(ROOT_CLEARANCE * cylinder.module, room / slope)


def root_radius(sections: Sections) -> Array:
    """Return the radius of the roots that clear the cylinder's tips."""
    cylinder = sections.pair.cylinder
    return sections.radius_reached(cylinder.tip_radius + cylinder.sign * root_clearance(sections.pair))


def clearance_profile(pair: ConePair, shares: ArrayLike) -> Profile:
    """A rounded cap on the cylinder's tooth, which cuts the cone's fillet: its top at 0, the tip at 1."""
    cylinder = pair.cylinder
    tip, rise = tip_corner(pair), cylinder.sign * root_clearance(pair)
    shoulder = tip.angle - rise * np.tan(tip.lean) / tip.radius
    land = np.maximum(shoulder - 0.25 * cylinder.module / tip.radius, 0.4 * LEAST_LAND / tip.radius)
    along = np.asarray(shares)
    radius = tip.radius + rise * (1 - along**2)
    angle = land * (1 - along) ** 2 + 2 * shoulder * along * (1 - along) + tip.angle * along**2
    sideways = ((shoulder - land) * (1 - along) + (tip.angle - shoulder) * along) * tip.radius
    return Profile(radius, angle, np.arctan2(cylinder.sign * sideways, abs(rise) * along))


def conjugate_points(sections: Sections, profile: Profile) -> ConjugatePoints:
    pair, radius, lean = sections.pair, profile.radius, profile.lean
    sign = pair.cylinder.sign
    # Divided by the distance from O, the condition reads cos a · (1 − tilt · cos(lean − a)) = moment_ratio.
    planes = np.where(pair.offset_sign * sections.planes > 1e-9, sections.planes, np.nan)
    tilt = pair.side * radius * sections.sin / planes
    moment_ratio = radius * np.cos(lean) * (pair.side * sections.cos - 1 / pair.teeth_ratio)
    moment_ratio = moment_ratio * sections.cos / (sections.sin * planes)
    angle = _pressure_angle(moment_ratio, tilt * np.cos(lean), tilt * np.sin(sign * lean))
    turn = lean - sign * angle - profile.angle
    cone_radius, world_angle = sections.to_cone(radius, turn + profile.angle)
    return ConjugatePoints(cone_radius, world_angle - pair.teeth_ratio * turn, turn, angle)


def _pressure_angle(moment_ratio: Array, along: Array, across: Array) -> Array:
    """The a between 0 and π with cos a · (1 − along · cos a − across · sin a) = moment_ratio, or NaN.

    The left side is nearly a cosine, so Newton's method from a right angle falls to the root from one side.
    """
    found, open_points = np.full(moment_ratio.size, np.nan), np.arange(moment_ratio.size)
    terms = np.stack(np.broadcast_arrays(moment_ratio, along, across, pi / 2)).reshape(4, -1)
    for _ in range(16):
        wanted, along, across, angle = terms
        cosine, sine = np.cos(angle), np.sin(angle)
        stretch = 1 - along * cosine - across * sine
        slope = cosine * (along * sine - across * cosine) - sine * stretch
        step = np.clip((cosine * stretch - wanted) / np.where(slope < -1e-6, slope, np.nan), -0.6, 0.6)
        angle -= step
        settled, going = np.abs(step) < 1e-7, (np.abs(step) >= 1e-7) & (angle > 0)
        found[open_points[settled]] = angle[settled]
        if not going.any():
            break
        if not going.all():
            terms, open_points = terms[:, going], open_points[going]
    return np.where(found > 0, found, np.nan).reshape(moment_ratio.shape)


def generated(sections: Sections, profile: Profile) -> Array:
    """The refined envelope of a profile's successive positions, as points (plane, point, xy) on the cone."""
    start = conjugate_points(sections, profile).turn
    points = sections.on_cylinder(profile.radius, profile.angle)
    normals = sections.on_cylinder(1.0, profile.angle + pi / 2 - profile.lean)
    shape = (*start.shape, 2)
    return envelope(
        np.broadcast_to(points, shape), np.broadcast_to(normals, shape), sections.placement, start
    )[0]


def corner_cut(sections: Sections, radius: Array) -> Array:
    """Return the half-angle of the space that the cylinder's tip corners sweep at these radii of the cone.

    Where the cylinder's face ends before its corner gets there, the edge of that end cuts instead.
    """
    pair, cylinder = sections.pair, sections.pair.cylinder
    world_angle = sections.exit_angle(radius, cylinder.tip_radius)
    if pair.end_play < inf:
        world_angle = np.minimum(world_angle, sections.end_angle(radius))
    cutting, angle = sections.to_cylinder(radius, world_angle)
    half_angle = tooth_half_angle(cylinder, cutting if pair.end_play < inf else cylinder.tip_radius)
    return np.abs(world_angle - pair.teeth_ratio * angle) + pair.teeth_ratio * half_angle
