"""What is wrong with a cone's teeth: where along the face, why, and what to change."""

from collections.abc import Callable, Iterable
from math import ceil

import numpy as np

from gearcad.kinds.precession.meshes import MountedPair
from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.envelopes import Fault, GeneratedTeeth
from gearcad.kinds.precession.teeth.generation import generated_teeth, hobbing_of
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinds.precession.teeth.placement import LEAST_CONTACT_RATIO
from gearcad.model.findings import Finding, Severity
from gearcad.parts.involute import gear_findings
from gearcad.teeth.involute import THIN_TIP

ACCURACY = 0.002
"""A cone's flank is to lie this close to the true envelope, in mm."""
_SAME_BACKLASH = 0.005
_FAULTS = {
    Fault.UNDERCUT: (
        "flank-undercut",
        "are undercut",
        "the envelope of the {tooth} turns back on itself there, so the {tips} of {cylinder} cut into "
        "the working flank above the root",
    ),
    Fault.TIP_CUT: (
        "tip-cut-away",
        "lose flank from the tip down",
        "the teeth of {cylinder} do not get out of the way there, and their {tips} strike the flank on "
        "entering and leaving the mesh",
    ),
    Fault.POINTED: (
        "pointed-tooth",
        "come to a point",
        "the spaces that {cylinder} sweeps meet there before the tooth has its full height",
    ),
}


def cone_findings(mounted: MountedPair, fix: Callable[[], str]) -> list[Finding]:
    """`fix` gives the repair, and is called only if one is needed."""
    teeth = generated_teeth(mounted.pair)
    if not teeth.clean:
        return [_fault(mounted, teeth, fault, fix()) for fault in _FAULTS if (teeth.faults == fault).any()]
    return [*_contact(mounted, teeth, fix), *_tips(mounted, teeth, fix)]


def cylinder_findings(name: str, pair: ConePair) -> list[Finding]:
    """Report an involute's undercut and tips, or a user's points that fix their tooth only roughly."""
    if pair.tooth is None:
        return gear_findings(name, pair.cylinder)
    uncertainty = pair.tooth.uncertainty
    if uncertainty <= ACCURACY:
        return []
    message = (
        f"The points of the tooth of {name} are too coarse or noisy for an accuracy of {ACCURACY:g} mm: they "
        f"leave it uncertain by about {uncertainty:.3f} mm. Both wheels follow one smooth curve through them."
    )
    fix = "Give more points, to four decimals, if the cone is to mesh with a wheel that exists."
    return [Finding("rough-profile", "warning", message, fix, uncertainty, ACCURACY)]


def hobbing_findings(mounted: MountedPair) -> list[Finding]:
    """Report a beveloid that bears on an end of its face, or that has more backlash than was asked for."""
    pair = mounted.pair
    if not (pair.hobbed and generated_teeth(pair).clean):
        return []
    hobbing = hobbing_of(pair)
    findings = []
    if (hollow := max(flank.hollow for flank in hobbing.flanks)) > ACCURACY / 2:
        crowning = ceil((pair.crowning + 1.2 * hollow + ACCURACY) * 1000) / 1000
        message = (
            f"The beveloid {mounted.label} bears on an end of its face, where it is {hollow:.3f} mm fuller "
            f"than at mid-face, measured from the envelope of {mounted.cylinder}."
        )
        fix = f'Set crowning = {crowning:g}, or cone_form = "envelope".'
        findings.append(
            Finding("bears-on-edge", "warning", message, fix, pair.crowning, crowning, mounted.between)
        )
    if hobbing.backlash > pair.backlash + _SAME_BACKLASH:
        message = (
            f"The hob must sink deeper into {mounted.label} to clear the tips of {mounted.cylinder}, which "
            f"leaves a backlash of {hobbing.backlash:.3f} mm, not {pair.backlash:.3f} mm."
        )
        fix = "Shorten the cylinder's addendum, move the face towards the pitch plane, or use the envelope."
        findings.append(
            Finding(
                "backlash-enlarged", "warning", message, fix, hobbing.backlash, pair.backlash, mounted.between
            )
        )
    return findings


def need_repair(findings: Iterable[Finding]) -> bool:
    """Whether any of a cone's findings has asked for the repair."""
    return any(finding.severity != "info" for finding in findings)


def _fault(mounted: MountedPair, teeth: GeneratedTeeth, fault: Fault, fix: str) -> Finding:
    code, what, why = _FAULTS[fault]
    hit = np.flatnonzero(teeth.faults == fault)
    low, high = teeth.planes[hit[[0, -1]]]
    extent = mounted.pair.width * min(len(hit) / (len(teeth.planes) - 1), 1.0)
    where = f"over {extent:.1f} mm {_end_of_face(teeth, hit)} (l2 from {low:.2f} to {high:.2f})"
    if len(hit) == len(teeth.planes):
        where = f"over the whole face (l2 from {low:.2f} to {high:.2f})"
    pair = mounted.pair
    why = why.format(
        cylinder="the hob" if pair.hobbed and fault != Fault.TIP_CUT else mounted.cylinder,
        tooth="tooth" if pair.tooth else "involute",
        tips="tips" if pair.tooth else "tip corners",
    )
    message = f"The teeth of {mounted.label} {what} {where}: {why}."
    if (stretch := teeth.whole_stretch) and stretch[1] > stretch[0]:
        start, end = stretch
        message += f" {end - start:.1f} mm of the face stay whole, from {start:.2f} to {end:.2f}."
    middle = hit[len(hit) // 2]
    depth = mounted.pair.cone_sign * mounted.pair.module * (1.5 if fault == Fault.UNDERCUT else 0.2)
    place = mounted.place(float(teeth.tip_radius[middle] - depth), float(teeth.planes[middle]))
    return Finding(code, "error", message, fix, extent, 0.0, mounted.between, 0.0, place)


def _end_of_face(teeth: GeneratedTeeth, hit: np.ndarray) -> str:
    lower, upper = hit[0] == 0, hit[-1] == len(teeth.planes) - 1
    if lower == upper:
        return "at both ends of the face" if lower else "inside the face"
    # Every cone is larger towards lower l2.
    return "at the large end" if lower else "at the small end"


def _contact(mounted: MountedPair, teeth: GeneratedTeeth, fix: Callable[[], str]) -> list[Finding]:
    total, middle = contact_of(mounted.pair).total_ratio, float(teeth.contact_ratio[len(teeth.planes) // 2])
    # Crowned teeth bear at mid-face only, so the rest of the face cannot bridge a gap in the contact.
    ratio = min(total, middle) if mounted.pair.is_crowned else total
    if min(ratio, middle) >= LEAST_CONTACT_RATIO:
        return []
    message = (
        f"The contact ratio of {mounted.cylinder} and {mounted.label} is {middle:.2f} at mid-face and "
        f"{total:.2f} over the whole face: "
    )
    severity: Severity = "error" if ratio < 1 else "warning"
    message += (
        "one pair of teeth lets go before the next takes over." if ratio < 1 else "little margin for error."
    )
    limit = 1.0 if ratio < 1 else LEAST_CONTACT_RATIO
    return [
        Finding("low-contact-ratio", severity, message, fix(), min(ratio, middle), limit, mounted.between)
    ]


def _tips(mounted: MountedPair, teeth: GeneratedTeeth, fix: Callable[[], str]) -> list[Finding]:
    findings, module = [], mounted.pair.module
    thinnest, least = float(teeth.tip_thickness.min()), THIN_TIP * module
    if thinnest < least:
        where = int(np.argmin(teeth.tip_thickness))
        plane = float(teeth.planes[where])
        message = (
            f"The tips of {mounted.label} are {thinnest:.2f} mm thick at l2 = {plane:.2f}, "
            f"under {least:.2f} mm."
        )
        place = mounted.place(float(teeth.tip_radius[where]), plane)
        findings.append(
            Finding("thin-tip", "warning", message, fix(), thinnest, least, mounted.between, 0.0, place)
        )
    if (trim := float(teeth.trim.max())) > 0.0005:
        message = (
            f"The tips of {mounted.label} are trimmed by up to {trim:.3f} mm to clear {mounted.cylinder}, to "
            f"diameters of {2 * teeth.tip_radius[0]:.3f} and {2 * teeth.tip_radius[-1]:.3f} mm at the ends "
            "of the face."
        )
        findings.append(Finding("tip-shortened", "info", message, "Keep this tip cone on the drawing.", trim))
    return findings
