"""This module gives the circles and the tooth thickness of one involute gear, after ISO 21771."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from math import acos, atan, ceil, cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np
from numpy.typing import ArrayLike

from gearcad.catalogue.tables import table
from gearcad.kinematics.transforms import Array

THIN_TIP = 0.25
"""A sound tip is at least this many modules thick."""
SLIGHT_UNDERCUT = 0.01
"""Undercut up to this many modules deep, as on an unshifted 17, takes nothing that matters."""
RELIEF_LENGTH = 0.3
"""Tip relief takes this many base pitches of the line of action, and at most half of the flank."""


def involute(angle: float) -> float:
    """Return inv α = tan α − α, for an angle in radians."""
    return tan(angle) - angle


def inverse_involute(value: float) -> float:
    """Return the angle in radians whose involute function is `value` > 0, by Newton's method."""
    angle = atan(value + min((3 * value) ** (1 / 3), pi / 2))
    for _ in range(30):
        step = (involute(angle) - value) / tan(angle) ** 2
        angle -= step
        if abs(step) < 1e-14:
            break
    return angle


@dataclass(frozen=True)
class Rack:
    """A basic rack has its pressure angle in degrees, and the rest in modules."""

    pressure_angle: float = 20.0
    addendum: float = 1.0
    dedendum: float = 1.25
    root_radius: float = 0.38

    @property
    def clearance(self) -> float:
        """Return the gap between a tip and its mate's root."""
        return self.dedendum - self.addendum

    @staticmethod
    def named(name: str) -> "Rack":
        """Look a rack up in profiles/racks.toml."""
        return Rack(**{key: value for key, value in table("racks")[name].items() if key != "source"})


@dataclass(frozen=True)
class Gear:
    """An external gear has a tooth centred on +x at its lowest face; a ring has a tooth space there."""

    teeth: int
    module: float
    """This is the normal module m_n, in mm."""
    rack: Rack = Rack()
    shift: float = 0.0
    """The profile shift x is in normal modules. A positive one thickens the tooth, on rings too."""
    helix_angle: float = 0.0
    """β is in degrees, and positive for a right hand."""
    _: KW_ONLY
    internal: bool = False
    thinning: float = 0.0
    """Backlash takes this many mm off the transverse tooth thickness on the reference circle."""
    tip_shortening: float = 0.0
    """The tooth is this many mm lower than the rack makes it."""
    cutter_teeth: int = 0
    """The shaper cutter that makes a ring's root has at least this many teeth."""
    tip_relief: float = 0.0
    """C_αa: each flank stands back by this many mm at the tip, square to the transverse involute."""
    lead_crowning: float = 0.0
    """C_β: each flank stands back by this many mm at both ends of the face, measured in the same way."""

    @property
    def sign(self) -> int:
        """Return 1 if the teeth point outwards, and −1 for a ring."""
        return -1 if self.internal else 1

    @cached_property
    def transverse_module(self) -> float:
        """Return m_t."""
        return self.module / cos(radians(self.helix_angle))

    @cached_property
    def transverse_pressure_angle(self) -> float:
        """Return α_t, in radians."""
        return atan(tan(radians(self.rack.pressure_angle)) / cos(radians(self.helix_angle)))

    @property
    def base_helix_angle(self) -> float:
        """Return β_b, in radians, without its sign."""
        return atan(tan(radians(abs(self.helix_angle))) * cos(self.transverse_pressure_angle))

    @property
    def twist(self) -> float:
        """Return how fast the section turns along the axis, in radians per mm."""
        return tan(radians(self.helix_angle)) / self.reference_radius

    @cached_property
    def reference_radius(self) -> float:
        """Return d/2."""
        return self.teeth * self.transverse_module / 2

    @cached_property
    def base_radius(self) -> float:
        """Return d_b/2."""
        return self.reference_radius * cos(self.transverse_pressure_angle)

    @property
    def base_pitch(self) -> float:
        """Return the transverse base pitch, p_bt."""
        return 2 * pi * self.base_radius / self.teeth

    @cached_property
    def tip_radius(self) -> float:
        """Return d_a/2, after any shortening."""
        height = (self.rack.addendum + self.shift) * self.module - self.tip_shortening
        return self.reference_radius + self.sign * height

    @cached_property
    def root_radius(self) -> float:
        """Return the nominal d_f/2. `generated_root` gives the true one, which may be shallower."""
        return self.reference_radius - self.sign * (self.rack.dedendum - self.shift) * self.module

    @cached_property
    def thickness(self) -> float:
        """Return the transverse arc thickness of a tooth on the reference circle, s_t."""
        nominal = pi / 2 + 2 * self.shift * tan(radians(self.rack.pressure_angle))
        return nominal * self.transverse_module - self.thinning

    @cached_property
    def base_half_angle(self) -> float:
        """Return half the angle of the tooth (a ring's space) on the base circle."""
        half = self.thickness / (2 * self.reference_radius)
        return (pi / self.teeth - half if self.internal else half) + involute(self.transverse_pressure_angle)

    def half_angle(self, radius: ArrayLike) -> Array:
        """Return half the angle between the involutes of the tooth (a ring's space), without relief."""
        roll = np.sqrt(np.maximum(np.square(np.divide(radius, self.base_radius)) - 1, 0.0))
        return self.base_half_angle - roll + np.arctan(roll)

    def thickness_at(self, radius: float) -> float:
        """Return a tooth's transverse arc thickness, which is negative beyond a pointed tip."""
        half = self.base_half_angle - involute(acos(min(self.base_radius / radius, 1.0)))
        return 2 * radius * (pi / self.teeth - half if self.internal else half)

    def land_at(self, radius: float) -> float:
        """Return the transverse width of a tip at this radius, where relief and crowning leave least."""
        return (
            self.thickness_at(radius) - 2 * radius * (self.tip_relief + self.lead_crowning) / self.base_radius
        )

    def normal_land_at(self, radius: float) -> float:
        """Return that width square to the helix."""
        return self.land_at(radius) * cos(atan(self.twist * radius))

    @property
    def tip_thickness(self) -> float:
        """Return the least normal arc thickness on the tip circle, s_an."""
        return self.normal_land_at(self.tip_radius)

    @property
    def is_modified(self) -> bool:
        """Tell whether the flanks have tip relief or lead crowning."""
        return bool(self.tip_relief or self.lead_crowning)

    @cached_property
    def relief_length(self) -> float:
        """Return the roll length of the tip relief, L_Cαa."""
        flank = abs(self.curvature_radius(self.tip_radius) - self.curvature_radius(self.root_radius))
        return min(RELIEF_LENGTH * self.base_pitch, flank / 2)

    @property
    def relief_radius(self) -> float:
        """Return the radius at which the tip relief starts, d_Ca/2, or the tip's if there is none."""
        if not self.tip_relief:
            return self.tip_radius
        return hypot(
            self.base_radius, self.curvature_radius(self.tip_radius) - self.sign * self.relief_length
        )

    def relief_at(self, radius: ArrayLike, from_middle: ArrayLike = 0.0) -> Array:
        """Return how far the flank stands back from the involute, in mm. Both modifications are parabolas.

        `from_middle` runs from −1 to 1 along the face. Over the base radius, the result is an angle.
        """
        roll = np.sqrt(np.maximum(np.square(radius) - self.base_radius**2, 0.0))
        from_tip = self.sign * (self.curvature_radius(self.tip_radius) - roll)
        share = np.maximum(1 - from_tip / max(self.relief_length, 1e-9), 0.0)
        return self.tip_relief * share**2 + self.lead_crowning * np.square(from_middle)

    def curvature_radius(self, radius: float) -> float:
        """Return the involute's radius of curvature ρ: its distance from the base circle along a tangent."""
        return sqrt(max(radius**2 - self.base_radius**2, 0.0))

    @property
    def least_shift(self) -> float:
        """Return the shift below which the rack undercuts an external gear."""
        straight = self.rack.dedendum - self.rack.root_radius * (1 - sin(radians(self.rack.pressure_angle)))
        return straight - self.reference_radius * sin(self.transverse_pressure_angle) ** 2 / self.module

    @property
    def is_undercut(self) -> bool:
        """Tell whether the shift is too small by enough to matter."""
        return not self.internal and self.shift < self.least_shift - SLIGHT_UNDERCUT

    @property
    def shift_against_undercut(self) -> float:
        """Return the shift to choose when none is given: 0 if that serves, and none that thins the tip."""
        if self.internal or self.least_shift < SLIGHT_UNDERCUT:
            return 0.0
        shift = ceil(self.least_shift * 1000) / 1000
        while shift > 0 and replace(self, shift=shift).tip_thickness < THIN_TIP * self.module:
            shift = round(shift - 0.01, 3)
        return max(shift, 0.0)

    def with_tip_at(self, radius: float) -> "Gear":
        """Cut the tip back to `radius`, if it reaches past it."""
        excess = self.sign * (self.tip_radius - radius)
        return replace(self, tip_shortening=self.tip_shortening + excess) if excess > 1e-9 else self
