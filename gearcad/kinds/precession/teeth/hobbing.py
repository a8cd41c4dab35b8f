"""The hob is set so that the beveloid touches the envelope at mid-face, and stands clear of it elsewhere."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import asin, cos, degrees, radians, tan, tau

import numpy as np

from gearcad.kinds.precession.teeth.beveloid import Beveloid
from gearcad.kinds.precession.teeth.envelopes import LEAST_CLEARANCE, Fault, GeneratedTeeth
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinds.precession.teeth.sweep import Sweep
from gearcad.kinematics.transforms import Array
from gearcad.teeth.bisection import bisect
from gearcad.teeth.root import LEAST_LAND

_STEEPEST_SINE = 0.8
_SHARES = np.linspace(0.0, 1.0, 33)


@dataclass(frozen=True, eq=False, kw_only=True)
class HobbedFlank:
    """One flank of a beveloid lies beside the envelope, on a grid (plane, point) from form to tip."""

    beveloid: Beveloid
    sweep: Sweep

    @cached_property
    def gaps(self) -> Array:
        """Return how far the flank stands back from the envelope, in mm on the reference circle."""
        sections = self.sweep.sections
        radii = self.sweep.radii
        angle = self.beveloid.space_angle(sections.planes, radii) + crowning_angle(sections)
        return (angle - self.sweep.angle) * sections.pair.reference_radius

    @property
    def is_involute(self) -> Array:
        """Tell which points lie above the hob's fillet."""
        return self.sweep.radii >= self.beveloid.form_radius(self.sweep.sections.planes)

    @cached_property
    def reached(self) -> Array:
        """Return the gaps at the points that the cylinder's face covers and the hob leaves involute."""
        sections = self.sweep.sections
        pair = sections.pair
        points = self.sweep.points
        along = sections.along_cylinder(points.radius * np.cos(points.angle + pair.teeth_ratio * points.turn))
        covered = np.abs(along - pair.cylinder_offset) <= pair.cylinder_width / 2 + pair.end_play
        return np.where(covered & self.is_involute & np.isfinite(self.gaps), self.gaps, np.inf)

    @property
    def hollow(self) -> float:
        """Return by how much more the flank stands back at mid-face than where it touches, in mm."""
        return float(self.reached[len(self.reached) // 2].min() - self.reached.min())

    @property
    def contact_ratio(self) -> float:
        """Return for how many pitches the point of contact runs along the flank."""
        turns = np.take_along_axis(self.sweep.points.turn, self.reached.argmin(axis=0)[None], 0)[0]
        turns = turns[np.isfinite(self.reached).any(axis=0)]
        return float(np.ptp(turns)) * self.sweep.sections.pair.cylinder.teeth / tau if turns.size else 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Hobbing:
    """A hobbed cone has its settings, its two flanks, and its verdict."""

    flanks: tuple[HobbedFlank, HobbedFlank]
    teeth: GeneratedTeeth
    backlash: float
    """It is more than was asked for where the hob had to sink deeper to clear the cylinder's tips."""

    @property
    def beveloid(self) -> Beveloid:
        """Return the settings."""
        return self.flanks[0].beveloid


def crowning_angle(sections: Sections) -> Array:
    """Return the angle by which crowning alone sets the flank back."""
    return sections.relief - sections.pair.backlash / 2 / sections.pair.reference_radius


def hob_undercuts(sections: Sections) -> Array:
    """Estimate for many faces at once where a hob would undercut, with the nutation as the cone angle."""
    pair = sections.pair
    rack = pair.cylinder.rack
    pressure = radians(rack.pressure_angle)
    straight = (rack.dedendum - rack.root_radius * (1 - np.sin(pressure))) * pair.module
    datum = sections.radius_facing(pair.middle_radius) - pair.backlash / (2 * tan(pressure))
    sine = np.sin(np.arctan(tan(pair.cylinder.transverse_pressure_angle) * sections.cos))
    return datum - straight / sections.cos < pair.reference_radius * (1 - sine**2)


def hobbing(pair: ConePair, conjugate: GeneratedTeeth) -> Hobbing:
    """Set the hob for a pair whose envelope has the `conjugate` teeth. The cone keeps their tips."""
    sides = (pair.both_flanks[0], pair.both_flanks[-1])
    form = np.nan_to_num(conjugate.form_radius[:, None], nan=np.inf)
    tips = conjugate.tip_radius[:, None]
    form = np.minimum(form, tips - 0.1 * pair.module)
    sweeps = [Sweep(side.sections_at(conjugate.planes), form + (tips - form) * _SHARES) for side in sides]
    whole = (conjugate.faults == 0) | conjugate.faults.all()

    def flanks(setting: Beveloid) -> tuple[HobbedFlank, HobbedFlank]:
        other = HobbedFlank(beveloid=setting.mirrored, sweep=sweeps[1])
        return HobbedFlank(beveloid=setting, sweep=sweeps[0]), other

    def plays(setting: Beveloid) -> list[float]:
        return [min(float(flank.reached[whole].min()), pair.module) for flank in flanks(setting)]

    beveloid = _tangent(sides)
    # Sinking the hob by 1 mm opens each flank by the tangent of its pressure angle.
    per_mm = sum(tan(each.transverse_pressure_angle) for each in (beveloid, beveloid.mirrored))
    per_mm *= pair.reference_radius / beveloid.reference_radius
    for _ in range(3):
        beveloid = replace(beveloid, shift=beveloid.shift + (sum(plays(beveloid)) - pair.backlash) / per_mm)
    beveloid = _clear_of_tips(beveloid, sides, form[whole], conjugate.planes[whole], plays)
    backlash = sum(plays(beveloid))
    teeth = _verdict(conjugate, flanks(beveloid), pair)
    return Hobbing(flanks=flanks(beveloid), teeth=teeth, backlash=round(backlash, 6) + 0.0)


def _tangent(sides: tuple[ConePair, ConePair]) -> Beveloid:
    """Tilt and slant the rack until both flanks run along the face as the envelope's do, at mid-face."""
    pair = sides[0]
    step = 0.01 * pair.module
    radius = pair.sections_at([pair.offset]).radius_facing(pair.middle_radius)
    slopes = []
    for side in sides:
        angles = Sweep(side.sections_at([pair.offset - step, pair.offset + step]), radius.repeat(2, 0)).angle
        slopes.append(float(np.diff(angles[:, 0])[0]) / (2 * step) * pair.module * pair.cone_teeth / 4)

    def angle_of(sine: float) -> float:
        return radians(round(degrees(asin(min(max(sine, -_STEEPEST_SINE), _STEEPEST_SINE))), 2))

    # A beveloid's space opens along the axis by 2·(tan α·sin δ ± sin β·cos δ)/(m·z) radians per mm.
    cone_angle = angle_of((slopes[0] + slopes[1]) / tan(radians(pair.cylinder.rack.pressure_angle)))
    beveloid = Beveloid(
        teeth=pair.cone_teeth,
        module=pair.module,
        rack=pair.cylinder.rack,
        middle=pair.offset,
        cone_angle=cone_angle,
        helix_angle=angle_of((slopes[0] - slopes[1]) / cos(cone_angle)),
    )
    return replace(beveloid, shift=radius.item() - beveloid.reference_radius)


def _clear_of_tips(
    beveloid: Beveloid,
    sides: tuple[ConePair, ConePair],
    form: Array,
    planes: Array,
    plays: Callable[[Beveloid], list[float]],
) -> Beveloid:
    """Centre the teeth in their play, and sink the hob until the cylinder's tips clear roots and fillets."""
    pair = sides[0]
    ends = [0, len(planes) // 2, -1]
    sections = [side.sections_at(planes[ends]) for side in sides]
    column = sections[0].planes
    deepest = sections[0].radius_reached(pair.cylinder.tip_radius)
    top = np.maximum(form[ends], beveloid.form_radius(column))
    radii = deepest + (top - deepest) * np.linspace(0.01, 1.0, 17)
    needed = [Sweep(each, radii).angle - crowning_angle(each) for each in sections]

    def sunk(depth: float) -> Beveloid:
        setting = replace(beveloid, shift=beveloid.shift - depth)
        first, second = plays(setting)
        return replace(setting, phase=(second - first) / 2 / pair.reference_radius)

    def clears(depth: float) -> bool:
        setting = sunk(depth)
        spare = (min(plays(setting)) - 1e-3 * pair.module) / pair.reference_radius
        cut = (each.swept_angle(column, radii) for each in (setting, setting.mirrored))
        below_involute = radii < setting.form_radius(column)
        return all(
            (have - need >= spare)[below_involute].all() for have, need in zip(cut, needed, strict=True)
        )

    least = max(float((beveloid.root_radius(column) - deepest).max()) + LEAST_CLEARANCE * pair.module, 0.0)
    return sunk(least if clears(least) else bisect(clears, least, least + pair.module, 10))


def _verdict(
    conjugate: GeneratedTeeth, flanks: tuple[HobbedFlank, HobbedFlank], pair: ConePair
) -> GeneratedTeeth:
    """Add what the hob undercuts or leaves pointed to the faults of the envelope."""
    planes = conjugate.planes
    tips = conjugate.tip_radius
    settings = [flank.beveloid for flank in flanks]
    crowning = crowning_angle(pair.sections_at(planes))[:, 0]
    thickness = tips * sum(pair.half_pitch - each.space_angle(planes, tips) - crowning for each in settings)
    undercut = np.minimum(*(each.form_curvature(planes) for each in settings)) < 0
    form = np.maximum(*(each.form_radius(planes) for each in settings))
    faults = np.select(
        [
            undercut | (form > tips - 0.1 * pair.module),
            conjugate.faults == Fault.TIP_CUT,
            thickness < LEAST_LAND,
        ],
        [Fault.UNDERCUT, Fault.TIP_CUT, Fault.POINTED],
    )
    faults = np.where(conjugate.faults == Fault.UNDERCUT, Fault.UNDERCUT, faults)
    ratio = np.full_like(planes, min(flank.contact_ratio for flank in flanks))
    return replace(conjugate, faults=faults, tip_thickness=thickness, contact_ratio=ratio)
