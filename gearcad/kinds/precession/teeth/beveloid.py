"""A conical involute gear, or beveloid, is what a rack generates when it is tilted by the cone angle.

In each plane across the axis it is an involute gear, whose shift changes along the face. The rack's tooth
fills the space that is centred on +x at mid-face, and the cone is larger towards lower planes.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import atan, cos, pi, radians, sin, tan

import numpy as np

from gearcad.kinds.precession.teeth.sweep import outermost
from gearcad.kinematics.transforms import Array, polar, rotation_z, translation, turned
from gearcad.teeth.envelope import envelope
from gearcad.teeth.involute import Rack, involute
from gearcad.teeth.root import LEAST_LAND


@dataclass(frozen=True, kw_only=True)
class Beveloid:
    """These settings of a hobbing machine make the cone. Angles are in radians, and flanks those at +y."""

    teeth: int
    module: float
    """This is the hob's normal module."""
    rack: Rack
    middle: float
    """The mid-face plane is z = l2."""
    cone_angle: float
    helix_angle: float = 0.0
    """The rack's teeth slant by this in its own pitch plane, positive for a right hand."""
    shift: float = 0.0
    """At mid-face, the rack's datum stands this many mm outside the reference circle."""
    phase: float = 0.0
    """The teeth are turned by this, so that both flanks have the same play."""

    @property
    def mirrored(self) -> "Beveloid":
        """Return the mirror image, which has the other flanks at +y."""
        return replace(self, helix_angle=-self.helix_angle, phase=-self.phase)

    @property
    def reference_radius(self) -> float:
        """Return the radius on which the rack rolls."""
        return self.teeth * self.module / (2 * cos(self.helix_angle))

    @cached_property
    def transverse_pressure_angle(self) -> float:
        """Return α_t, which differs between the two flanks of helical teeth."""
        # Mitome, conical involute gears: tan α_t = tan α_n·cos δ / cos β ∓ tan β·sin δ
        upright = tan(radians(self.rack.pressure_angle)) * cos(self.cone_angle) / cos(self.helix_angle)
        return atan(upright - tan(self.helix_angle) * sin(self.cone_angle))

    @property
    def base_radius(self) -> float:
        """Return the radius of the flank's base cylinder."""
        return self.reference_radius * cos(self.transverse_pressure_angle)

    def shift_at(self, planes: Array) -> Array:
        """Return how far the rack's datum stands outside the reference circle, in mm."""
        return self.shift - (planes - self.middle) * tan(self.cone_angle)

    def root_radius(self, planes: Array) -> Array:
        """Return the radius to which the rack cuts."""
        return self.reference_radius + self.shift_at(planes) - self._depth / cos(self.cone_angle)

    def form_curvature(self, planes: Array) -> Array:
        """Return the involute's radius of curvature where the fillet ends; negative where it is undercut."""
        sine = sin(self.transverse_pressure_angle)
        straight = self._depth - self._rounding * (1 - sin(radians(self.rack.pressure_angle)))
        return self.reference_radius * sine + (self.shift_at(planes) - straight / cos(self.cone_angle)) / sine

    def form_radius(self, planes: Array) -> Array:
        """Return the radius at which the involute begins."""
        return np.hypot(self.base_radius, np.maximum(self.form_curvature(planes), 0.0))

    def centre_angle(self, planes: Array) -> Array:
        """Return the angle of the middle of the space, which winds along the face of helical teeth."""
        sideways = (planes - self.middle) * tan(self.helix_angle) * cos(self.cone_angle)
        return self.phase + sideways / self.reference_radius

    def space_angle(self, planes: Array, radii: Array) -> Array:
        """Return the angle from +x to the involute."""
        height = self._height(planes, np.asarray(self.reference_radius))
        on_reference = self._sideways(planes, height, self._half_width(height, rounded=False))
        roll = np.sqrt(np.maximum((radii / self.base_radius) ** 2 - 1, 0.0))
        unwound = roll - np.arctan(roll) - involute(self.transverse_pressure_angle)
        return self.phase + on_reference / self.reference_radius + unwound

    def swept_angle(self, planes: Array, radii: Array) -> Array:
        """Return the angle from +x to all that the rack cuts, with its fillet and any undercut."""
        leaving = np.arccos(np.minimum(self.root_radius(planes) / radii, 1.0))

        def reach(position: Array) -> Array:
            angle = leaving * np.sin(pi / 2 * position)
            height = self._height(planes, radii * np.cos(angle))
            side = self._sideways(planes, height, self._half_width(height, rounded=True))
            return angle + (side - radii * np.sin(angle)) / self.reference_radius

        peak = outermost(reach, leaving.shape)[0]
        return self.phase + np.maximum(peak, np.maximum(reach(-np.ones(1)), reach(np.ones(1))))

    def side(self, planes: Array, tip_radius: Array, shares: Array) -> tuple[Array, Array]:
        """Return the fillet and the flank (plane, point, xy), as the envelope of the rack's positions."""
        pressure = radians(self.rack.pressure_angle)
        normals = polar(1.0, pi - shares * (pi / 2 - pressure))
        rounding = (self._rounding - self._depth, self._half_land) + self._rounding * normals
        sine = sin(self.transverse_pressure_angle)
        curvature = np.sqrt(np.maximum(tip_radius**2 - self.base_radius**2, 0.0))
        top = self._height(planes, self.reference_radius + (curvature - self.reference_radius * sine) * sine)
        heights = rounding[-1, 0] + (top - rounding[-1, 0]) * shares
        straight = np.stack([heights, self._half_width(heights, rounded=False)], axis=-1)

        # This takes the rack's normal section into each plane.
        section = translation(
            x=self.reference_radius + self.shift_at(planes),
            y=self._sideways(planes, np.zeros(1), np.zeros(1)),
        )
        section[..., 0, 0] = 1 / cos(self.cone_angle)
        section[..., 1, 0] = -tan(self.helix_angle) * tan(self.cone_angle)
        section[..., 1, 1] = 1 / cos(self.helix_angle)

        def cut(points: Array, outwards: Array) -> Array:
            def rolled(turn: Array) -> Array:
                return rotation_z(turn) @ translation(y=-self.reference_radius * turn) @ section

            placed = (np.broadcast_to(each, straight.shape) for each in (points, outwards))
            return turned(envelope(next(placed), next(placed), rolled, 0.0)[0], self.phase)

        return cut(rounding, normals), cut(straight, normals[-1])

    @cached_property
    def _depth(self) -> float:
        """Return the hob's addendum, which is less than the rack's where its teeth would come to a point."""
        pointed = (pi * self.module / 4 - 2 * LEAST_LAND) / tan(radians(self.rack.pressure_angle))
        return min(self.rack.dedendum * self.module, pointed)

    @cached_property
    def _rounding(self) -> float:
        pressure = radians(self.rack.pressure_angle)
        room = pi * self.module / 4 - self._depth * tan(pressure) - LEAST_LAND
        return min(self.rack.root_radius * self.module, room / tan(pi / 4 - pressure / 2))

    @property
    def _half_land(self) -> float:
        pressure = radians(self.rack.pressure_angle)
        return (
            pi * self.module / 4 - self._depth * tan(pressure) - self._rounding * tan(pi / 4 - pressure / 2)
        )

    def _height(self, planes: Array, x: Array) -> Array:
        """Return how far a point lies outside the rack's datum plane."""
        return (x - self.reference_radius - self.shift_at(planes)) * cos(self.cone_angle)

    def _half_width(self, height: Array, *, rounded: bool) -> Array:
        """Return half the width of the rack's tooth in its normal section."""
        pressure = radians(self.rack.pressure_angle)
        straight = pi * self.module / 4 + height * tan(pressure)
        if not rounded:
            return straight
        below_centre = self._rounding - self._depth - height
        round_part = self._half_land + np.sqrt(np.maximum(self._rounding**2 - below_centre**2, 0.0))
        return np.where(below_centre > self._rounding * sin(pressure), round_part, straight)

    def _sideways(self, planes: Array, height: Array, half_width: Array) -> Array:
        """Return y for a point of the rack's normal section."""
        along = (planes - self.middle) / cos(self.cone_angle) - height * tan(self.cone_angle)
        return (half_width + sin(self.helix_angle) * along) / cos(self.helix_angle)
