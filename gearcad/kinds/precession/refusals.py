"""These checks refuse a pair for which no cone can be generated, and say which key is to blame."""

from math import acos, ceil, degrees, floor, inf

from gearcad.errors import InputError
from gearcad.kinds.precession.teeth.pair import APEX_MARGIN, LEAST_NUTATION, ConePair
from gearcad.kinds.precession.teeth.placement import BASE_MARGIN
from gearcad.parts.involute import require_teeth
from gearcad.teeth.involute import Gear
from gearcad.teeth.pair import with_whole_tip


def usable_cylinder(name: str, gear: Gear) -> Gear:
    """Shorten a cylinder's tips to where they have an involute and a land, or refuse it."""
    require_teeth(name, gear)
    if gear.internal:
        gear = gear.with_tip_at(gear.base_radius + BASE_MARGIN * gear.module)
    gear = with_whole_tip(gear)
    require_teeth(name, gear)
    return gear


def require_relief(pair: ConePair) -> None:
    """Refuse more backlash or crowning than the cone's teeth can give."""
    module = pair.module
    if pair.backlash > module:
        cause = f"it takes {pair.backlash:g} mm off teeth of module {module:g}"
        raise InputError("backlash", cause, f"use at most {module:g} mm, or a larger module")
    if pair.crowning > module / 4:
        cause = f"it takes {pair.crowning:g} mm off each flank of teeth of module {module:g}"
        fix = f"use at most {module / 4:g} mm; {module / 100:g} is usual"
        raise InputError("crowning", cause, fix, [round(module / share, 6) for share in (4, 10, 25, 100)])


def steepest_nutation(pair: ConePair) -> float:
    """Return the degrees beyond which cos θ < u < 1/cos θ, and O lies between the two pitch planes."""
    return degrees(acos(min(pair.teeth_ratio, 1 / pair.teeth_ratio)))


def require_nutation(pair: ConePair) -> None:
    """Refuse a pair of type I whose nutation is too steep for its teeth."""
    if pair.type == "I" and not pair.is_coupling and pair.nutation >= steepest_nutation(pair):
        cause = (
            f"at {pair.nutation:g}° a cone of {pair.cone_teeth} teeth is wider than a ring of "
            f"{pair.cylinder.teeth} lets it be (u < 1/cos θ), and no flank can be generated"
        )
        most = max(floor(7 * steepest_nutation(pair)) / 10, LEAST_NUTATION)
        raise InputError("nutation", cause, f"use {most:g}° or less, or a larger tooth difference")


def require_face(pair: ConePair, key: str) -> None:
    """Refuse a face on which no cone can be generated; `key` is what put it there."""
    sections = pair.sections(2)
    if sections.admissible:
        return
    if pair.is_coupling:
        reach = floor(10 * pair.module / sections.sin.item()) / 10
        cause = "equal teeth make a coupling, whose teeth are cut through more than a module off centre"
        raise InputError(key, cause, f"keep the face within {reach:g} mm of O, or use a smaller nutation")
    # The face must lie between these distances from O.
    nearest = float(sections.least_distance.max())
    farthest = inf
    if pair.type == "I":
        at_apex = pair.cylinder.tip_radius - APEX_MARGIN * pair.module * sections.cos
        farthest = float((at_apex / sections.sin).max())
    distance = abs(pair.offset)
    right_side = pair.offset * pair.offset_sign > 0
    if pair.offset * pair.offset_sign < 0:
        sign = "positive" if pair.type == "I" else "negative"
        cause = f"the teeth of type {pair.type} work only where l2 is {sign}"
    elif pair.type == "III" or distance + pair.width / 2 >= farthest:
        cause = "the face runs past the apex of the cone"
    else:
        cause = "the face comes so near to O that the wheels no longer mesh on one side only"
    fixes = []
    room = 2 * min(distance - nearest, farthest - distance)
    if room > 1 and right_side:
        fixes.append(f"a face_width under {floor(room * 10) / 10:g}")
    start = ceil(nearest + pair.width / 2)
    end = farthest - pair.width / 2
    if start < end:
        span = f"between {start} and {floor(end)}" if pair.type == "I" else f"below {-start}"
        fixes.append(f"an offset {span}")
    if key == "nutation" and pair.nutation > LEAST_NUTATION:
        fixes.append("a smaller nutation")
    raise InputError(key, cause, f"use {', or '.join(fixes) or 'a narrower face'}")
