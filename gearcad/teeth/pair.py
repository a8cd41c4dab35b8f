"""Two involute gears in mesh have a working geometry, after ISO 21771, and tips that must fit each other."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import acos, cos, hypot, pi, radians, sin, tan

from gearcad.teeth.bisection import bisect
from gearcad.teeth.involute import Gear, inverse_involute, involute
from gearcad.teeth.ring_tips import tips_block_entry, tips_strike
from gearcad.teeth.root import LEAST_LAND, generated_root

MOST_TIP_TRIMMING = 0.15
"""A thin tip is shortened by at most this many modules to make it sound."""
_LEAST_CONTACT_FOR_PASSING_TIPS = 1.05


def working_involute(pinion: Gear, wheel: Gear) -> float:
    """Return inv α_wt of the tight mesh that the shifts give. The gears can mesh only if it is positive."""
    shifted = 2 * tan(radians(pinion.rack.pressure_angle)) * (pinion.shift + wheel.shift)
    return involute(pinion.transverse_pressure_angle) + shifted / (pinion.teeth + wheel.sign * wheel.teeth)


def shift_sum(pinion: Gear, wheel: Gear, centre_distance: float) -> float | None:
    """Return x1 + x2 that brings the gears to a centre distance, or None if the base circles forbid it."""
    cosine = abs(pinion.base_radius + wheel.sign * wheel.base_radius) / centre_distance
    if cosine >= 1:
        return None
    change = involute(acos(cosine)) - involute(pinion.transverse_pressure_angle)
    return change * (pinion.teeth + wheel.sign * wheel.teeth) / (2 * tan(radians(pinion.rack.pressure_angle)))


@dataclass(frozen=True)
class GearPair:
    """The pinion is external, and the wheel may be a ring. Lengths are in mm."""

    pinion: Gear
    wheel: Gear
    mounted_at: float | None = field(default=None, kw_only=True)
    """The axes are this far apart, if not as far as the shifts make them. The difference adds backlash."""

    @cached_property
    def working_pressure_angle(self) -> float:
        """Return α_wt, in radians."""
        if self.mounted_at is None:
            return inverse_involute(working_involute(self.pinion, self.wheel))
        return acos((self.wheel.base_radius + self.wheel.sign * self.pinion.base_radius) / self.mounted_at)

    def pitch_radius(self, gear: Gear) -> float:
        """Return the radius of the circle on which one of the two gears rolls."""
        return gear.base_radius / cos(self.working_pressure_angle)

    @cached_property
    def centre_distance(self) -> float:
        """Return the working centre distance, a_w."""
        return self.pitch_radius(self.wheel) + self.wheel.sign * self.pitch_radius(self.pinion)

    @property
    def backlash(self) -> float:
        """Return the circumferential play on the pitch circles, j_wt."""
        scale = self.pitch_radius(self.pinion) / self.pinion.reference_radius
        return (self.pinion.thinning + self.wheel.thinning) * scale + self.mounting_backlash

    @property
    def mounting_backlash(self) -> float:
        """Return the part of the backlash that comes from `mounted_at`."""
        if self.mounted_at is None:
            return 0.0
        change = involute(self.working_pressure_angle) - working_involute(self.pinion, self.wheel)
        return self.wheel.sign * 2 * self.mounted_at * change

    def thinning_for(self, backlash: float) -> float:
        """Return what the two gears must lose together, on their reference circles, for this backlash."""
        return backlash * self.pinion.reference_radius / self.pitch_radius(self.pinion)

    @property
    def line_of_action(self) -> float:
        """Return T1T2, the distance between the points where the line of action touches the base circles."""
        return self.centre_distance * sin(self.working_pressure_angle)

    def wheel_curvature(self, pinion_curvature: float) -> float:
        """Return the wheel's radius of curvature at the contact where the pinion has the given one."""
        return self.line_of_action - self.wheel.sign * pinion_curvature

    def pinion_curvature(self, wheel_curvature: float) -> float:
        """Return the pinion's radius of curvature at the contact where the wheel has the given one."""
        return self.wheel.sign * (self.line_of_action - wheel_curvature)

    @cached_property
    def contact_path(self) -> tuple[float, float]:
        """Return the pinion's radius of curvature where contact starts and where it ends.

        Contact ends at a tip, or sooner where the mate's involute runs out.
        """
        pinion = self.pinion
        wheel = self.wheel
        pinion_form = pinion.curvature_radius(generated_root(pinion).form_radius)
        wheel_form = wheel.curvature_radius(generated_root(wheel).form_radius)
        start = max(self.pinion_curvature(wheel.curvature_radius(wheel.tip_radius)), pinion_form)
        end = min(pinion.curvature_radius(pinion.tip_radius), self.pinion_curvature(wheel_form))
        return start, end

    @property
    def contact_ratio(self) -> float:
        """Return the transverse contact ratio, ε_α."""
        start, end = self.contact_path
        return max(end - start, 0.0) / self.pinion.base_pitch

    def overlap_ratio(self, face_width: float) -> float:
        """Return the overlap ratio ε_β of one helix of this width."""
        return face_width * abs(sin(radians(self.pinion.helix_angle))) / (pi * self.pinion.module)

    def total_contact_ratio(self, face_width: float) -> float:
        """Return ε_γ for one helix of this width. It is 0 where the flanks never touch."""
        return self.contact_ratio + self.overlap_ratio(face_width) if self.contact_ratio else 0.0

    @property
    def specific_sliding(self) -> tuple[float, float]:
        """Return ζ at the pinion's root and at the wheel's, where each is at its worst."""
        start, end = self.contact_path
        ratio = self.wheel.teeth / self.pinion.teeth
        at_pinion = 1 - self.wheel_curvature(start) / (ratio * max(start, 1e-9))
        at_wheel = 1 - ratio * end / max(self.wheel_curvature(end), 1e-9)
        return at_pinion, at_wheel

    @property
    def involute_interference(self) -> bool:
        """Tell whether the wheel's tip reaches past the pinion's base circle."""
        wheel = self.wheel
        below_base = wheel.tip_radius < wheel.base_radius
        return below_base or self.pinion_curvature(wheel.curvature_radius(wheel.tip_radius)) < 0

    @property
    def trochoid_interference(self) -> bool:
        """Tell whether the tips of a pinion and its ring strike each other as they leave the mesh."""
        if not self.wheel.internal:
            return False
        return tips_strike(self.pinion, self.wheel, self.centre_distance, self.working_pressure_angle)

    @property
    def trimming_interference(self) -> bool:
        """Tell whether the pinion can enter its ring only along the axis, and not radially."""
        return self.wheel.internal and tips_block_entry(self.pinion, self.wheel, self.working_pressure_angle)

    def wheel_angle(self, direction: float, pinion_angle: float) -> float:
        """Return the wheel's angle that meshes, when the pinion's axis is in `direction` from the wheel's."""
        ratio = self.pinion.teeth / self.wheel.teeth
        if self.wheel.internal:
            return direction + (pinion_angle - direction) * ratio
        return direction + pi / self.wheel.teeth - (pinion_angle - direction - pi) * ratio

    def pinion_angle(self, direction: float, wheel_angle: float) -> float:
        """Invert `wheel_angle`. Both work in radians, and leave equal play on the two flanks."""
        ratio = self.wheel.teeth / self.pinion.teeth
        return -self.wheel.sign * (wheel_angle - self.wheel_angle(direction, 0.0)) * ratio

    def with_fitted_tips(self) -> "GearPair":
        """Cut the tips back until they keep the rack's root clearance and stay off the mate's fillet.

        A ring's tip also gives way to the pinion's, where that leaves the contact unbroken.
        """
        pinion = with_whole_tip(self.pinion)
        wheel = with_whole_tip(self.wheel)
        if wheel.internal:
            wheel = replace(wheel, cutter_teeth=max(wheel.cutter_teeth, pinion.teeth))
        pinion_root = generated_root(pinion)
        wheel_root = generated_root(wheel)
        clearance = pinion.rack.clearance * pinion.module
        distance = self.centre_distance
        pinion = pinion.with_tip_at(wheel.sign * (distance - wheel_root.root_radius) - clearance)
        wheel = wheel.with_tip_at(distance - wheel.sign * (pinion_root.root_radius + clearance))
        # An external mate passes through an undercut as the rack did; a ring's tip sweeps wider.
        if not wheel_root.undercut:
            reach = self.pinion_curvature(wheel.curvature_radius(wheel_root.form_radius))
            pinion = pinion.with_tip_at(hypot(pinion.base_radius, max(reach, 0.0)))
        if wheel.internal or not pinion_root.undercut:
            reach = self.wheel_curvature(pinion.curvature_radius(pinion_root.form_radius))
            wheel = wheel.with_tip_at(hypot(wheel.base_radius, max(reach, 0.0)))
        return replace(self, pinion=pinion, wheel=wheel)._with_passing_tips()

    def _with_passing_tips(self) -> "GearPair":
        """Shorten a ring's tips until the pinion's pass them, unless that breaks the contact."""
        pair = self
        step = 0.01 * self.pinion.module
        while pair.trochoid_interference:
            pair = replace(pair, wheel=pair.wheel.with_tip_at(pair.wheel.tip_radius + step))
            if pair.contact_ratio < _LEAST_CONTACT_FOR_PASSING_TIPS:
                return self
        return pair


def with_whole_tip(gear: Gear) -> Gear:
    """Cut a gear's tip back to where there still is an involute and a land."""
    if gear.internal:
        gear = gear.with_tip_at(gear.base_radius + 0.001 * gear.module)

    def has_land(radius: float) -> bool:
        return gear.land_at(radius) >= LEAST_LAND

    if has_land(gear.tip_radius):
        return gear
    thickest = gear.root_radius if gear.internal else gear.base_radius
    return gear.with_tip_at(bisect(has_land, gear.tip_radius, thickest))


def with_sound_tip(gear: Gear, least: float) -> Gear:
    """Cut a gear's tip back until it is `least` mm thick, if a little shortening is enough for that."""

    def is_sound(radius: float) -> bool:
        return gear.normal_land_at(radius) >= least + 1e-6

    if gear.tip_thickness >= least:
        return gear
    shortest = gear.tip_radius - gear.sign * MOST_TIP_TRIMMING * gear.module
    if not is_sound(shortest):
        return gear
    return gear.with_tip_at(bisect(is_sound, gear.tip_radius, shortest, steps=20))
