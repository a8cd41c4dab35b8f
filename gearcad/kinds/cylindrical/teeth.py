"""This module finishes the gears of a pair: it shifts them, thins them for backlash and fits their tips."""

from dataclasses import replace

from gearcad.errors import InputError
from gearcad.kinds.cylindrical.design import PairDesign
from gearcad.model.findings import Finding
from gearcad.parts.involute import (
    LOW_CONTACT_RATIO,
    meshing,
    modified,
    require_teeth,
    shift_chosen,
    wanted_tip,
)
from gearcad.parts.transverse import TRANSVERSE_FIX, looks_transverse, transverse_finding
from gearcad.teeth.involute import Gear
from gearcad.teeth.pair import GearPair, shift_sum, with_sound_tip, working_involute

_LARGEST_SHIFT_SUM = 4.0
_SHIFT_ROUNDING = 1e-3
"""Given shifts may miss the centre distance by this much, as printed ones do, and be corrected."""


def unshifted_pair(design: PairDesign) -> GearPair:
    """Return the pair without shifts or backlash."""
    pinion = Gear(
        design.teeth.pinion,
        design.module,
        design.basic_rack,
        helix_angle=design.helix,
        tip_shortening=design.tip_shortening,
    )
    hand = design.helix if design.internal else -design.helix
    wheel = replace(pinion, teeth=design.teeth.wheel, helix_angle=hand, internal=design.internal)
    return GearPair(pinion, wheel)


def finished_pair(design: PairDesign) -> tuple[GearPair, list[Finding]]:
    """Return the pair as it is made, with the findings on what gearcad chose."""
    plain = unshifted_pair(design)
    if design.centre_distance is None:
        pair, findings = _with_free_distance(design, plain)
    else:
        pair, findings = _at_distance(design, plain, design.centre_distance)
    # The teeth are cut as for the tight mesh, wherever they are then mounted.
    thinning = replace(pair, mounted_at=None).thinning_for(design.backlash_at(design.module)) / 2
    pinion, wheel = (
        modified(
            replace(gear, thinning=thinning), tip_relief=design.tip_relief, lead_crowning=design.lead_crowning
        )
        for gear in (pair.pinion, pair.wheel)
    )
    require_teeth("pinion", pinion)
    require_teeth("wheel", wheel)
    pair = replace(pair, pinion=pinion, wheel=wheel).with_fitted_tips()
    return _with_sound_tips(design, pair), findings


def _with_sound_tips(design: PairDesign, pair: GearPair) -> GearPair:
    """Shorten thin tips, unless that leaves too little contact."""
    pinion = with_sound_tip(pair.pinion, wanted_tip(design, pair.pinion, design.shift.pinion))
    wheel = with_sound_tip(pair.wheel, wanted_tip(design, pair.wheel, design.shift.wheel))
    trimmed = replace(pair, pinion=pinion, wheel=wheel)
    return trimmed if trimmed.total_contact_ratio(design.helix_width) >= LOW_CONTACT_RATIO else pair


def _shifted(plain: GearPair, pinion_shift: float, wheel_shift: float) -> GearPair:
    return meshing(replace(plain.pinion, shift=pinion_shift), replace(plain.wheel, shift=wheel_shift))


def _chosen(design: PairDesign, pair: GearPair, pinion_reason: str, wheel_reason: str) -> list[Finding]:
    findings = []
    if design.shift.pinion is None and pair.pinion.shift:
        findings.append(shift_chosen("pinion", pair.pinion, pinion_reason))
    if design.shift.wheel is None and pair.wheel.shift:
        findings.append(shift_chosen("wheel", pair.wheel, wheel_reason))
    return findings


def _with_free_distance(design: PairDesign, plain: GearPair) -> tuple[GearPair, list[Finding]]:
    """Choose the shifts that are left out against undercut, at the standard centre distance if it serves."""
    given = design.shift
    pinion_shift = plain.pinion.shift_against_undercut if given.pinion is None else given.pinion
    if given.wheel is not None:
        wheel_shift = given.wheel
    elif design.internal:
        wheel_shift = _ring_shift(replace(plain.pinion, shift=pinion_shift), plain.wheel)
    elif given.pinion is None and -pinion_shift >= plain.wheel.least_shift:
        wheel_shift = -pinion_shift
    else:
        wheel_shift = plain.wheel.shift_against_undercut
    if wheel_shift == -pinion_shift:
        reason = "to keep the standard centre distance"
    else:
        reason = "so that the tips pass each other" if design.internal else "against undercut"
    pair = _shifted(plain, pinion_shift, wheel_shift)
    return pair, _chosen(design, pair, "against undercut", reason)


def _ring_shift(pinion: Gear, ring: Gear) -> float:
    """Return the shift that keeps the standard centre distance, or the nearest at which the tips pass."""
    for step in range(40):
        shifted = replace(ring, shift=round(-pinion.shift - 0.05 * step, 6) + 0.0)
        if shifted.root_radius > shifted.base_radius + ring.module and working_involute(pinion, shifted) > 0:
            pair = GearPair(pinion, shifted).with_fitted_tips()
            if not pair.trochoid_interference:
                return shifted.shift
    return -pinion.shift


def _at_distance(design: PairDesign, plain: GearPair, distance: float) -> tuple[GearPair, list[Finding]]:
    """Choose the shifts that are left out for a centre distance. With both given, the rest is backlash."""
    given = design.shift
    total = shift_sum(plain.pinion, plain.wheel, distance)
    transverse = looks_transverse(design, distance, plain.centre_distance)
    if total is None or abs(total) > _LARGEST_SHIFT_SUM:
        raise _out_of_reach(design, plain, f"no shift brings these gears to {distance:g} mm")
    total = 0.0 if abs(total) < 1e-9 else total
    if (
        given.pinion is not None
        and given.wheel is not None
        and abs(given.pinion + given.wheel - total) > _SHIFT_ROUNDING
    ):
        return _mounted_apart(design, _shifted(plain, given.pinion, given.wheel), distance, total)
    if given.pinion is not None:
        pinion_shift = given.pinion
    elif given.wheel is not None:
        pinion_shift = total - given.wheel
    else:
        share = 0.0 if design.internal else total / 2
        pinion_shift = max(share, plain.pinion.shift_against_undercut or plain.pinion.least_shift)
    pair = _shifted(plain, pinion_shift, total - pinion_shift)
    reason = f"for the centre distance of {distance:g} mm"
    findings = _chosen(design, pair, reason, reason)
    if findings and transverse:
        findings.append(transverse_finding())
    return pair, findings


def _mounted_apart(
    design: PairDesign, tight: GearPair, distance: float, needed_sum: float
) -> tuple[GearPair, list[Finding]]:
    """Mount finished gears further out of mesh than their shifts ask, as builders do for play."""
    pair = replace(tight, mounted_at=distance)
    extra = tight.wheel.sign * (distance - tight.centre_distance)
    if extra < 0:
        given_sum = tight.pinion.shift + tight.wheel.shift
        cause = f"it needs shifts that sum to {needed_sum:.4f}, not {given_sum:.4f}, or the teeth jam"
        raise _out_of_reach(design, tight, cause)
    if extra > design.basic_rack.addendum * design.module:
        raise _out_of_reach(design, tight, f"with these shifts it takes the teeth {extra:.3g} mm out of mesh")
    message = (
        f"The gears stand {extra:.3f} mm further out of mesh than their shifts ask, "
        f"which adds {pair.mounting_backlash:.3f} mm of backlash."
    )
    fix = "Leave out one shift to have the teeth fill the distance."
    return pair, [Finding("extra-backlash", "info", message, fix, value=pair.mounting_backlash)]


def _out_of_reach(design: PairDesign, pair: GearPair, cause: str) -> InputError:
    fix = f"use about {pair.centre_distance:.2f} mm, or other tooth counts or shifts"
    if looks_transverse(design, design.centre_distance, unshifted_pair(design).centre_distance):
        cause += f"; it suits a transverse module of {design.module:g}, but `module` is the normal one"
        fix = f"{TRANSVERSE_FIX}; or {fix}"
    return InputError("centre_distance", cause, fix)
