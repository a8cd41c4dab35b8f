"""The check's measurements are judged here, and worded as findings."""

from math import cos, pi

from gearcad.interference.backlash import relief_backlash
from gearcad.interference.cycle import MOST_POSITIONS
from gearcad.interference.part_pair import circular_pitch
from gearcad.interference.results import CouplingCheck, Overlap, PairCheck, TeethCheck
from gearcad.interference.running_gaps import RunningGap
from gearcad.model.drive import Mesh
from gearcad.model.findings import Finding, Severity

_LOW_CONTACT_RATIO = 1.1
_WORKING_SHARES: tuple[tuple[float, Severity], ...] = ((0.25, "error"), (0.5, "warning"))
"""A tooth or pin that bears over less than such a share of its designed length is reported."""
_JOINT_NAMES = {"pins": "pins", "key": "key or flats", "journal": "journal"}


def pair_findings(pair: PairCheck, mesh: Mesh | None, resolution: float) -> list[Finding]:
    """Reports an overlap, or else teeth that do not drive each other as designed."""
    if pair.overlap:
        return [_overlap(pair.between, pair.overlap, mesh)]
    findings = _backlash_findings(pair, mesh, resolution) if mesh else []
    if pair.thinned:
        names = _both(pair.between)
        message = f"{names} repeat so rarely that only {MOST_POSITIONS} of their positions were checked."
        fix = "Swap in one part at a time."
        findings.append(Finding("sweep-thinned", "warning", message, fix, between=pair.between))
    return findings


def _both(between: tuple[str, str]) -> str:
    return " and ".join(between)


def _overlap(between: tuple[str, str], overlap: Overlap, mesh: Mesh | None) -> Finding:
    place = ", ".join(f"{value:.1f}" for value in overlap.place)
    message = (
        f"{_both(between)} overlap by {overlap.depth:.3f} mm ({overlap.volume:.3g} mm³) "
        f"at input angle {overlap.angle:.2f}°, at ({place})."
    )
    fix = f"Take at least {overlap.depth:.2f} mm off one of them there, or move them apart."
    if mesh:
        # Each flank gets half of the backlash, and only cos α of that is normal to it.
        enough = mesh.backlash + 2.2 * overlap.depth
        fix = f"Check the tips and the phase; if the flanks touch, use a backlash of {enough:.2f} mm or more."
    return Finding(
        "overlap",
        "error",
        message,
        fix,
        value=overlap.depth,
        limit=0.0,
        between=between,
        angle=overlap.angle,
        place=overlap.place,
    )


def _backlash_findings(pair: PairCheck, mesh: Mesh, resolution: float) -> list[Finding]:
    names = _both(pair.between)
    least = pair.backlash
    largest = pair.largest_backlash
    if least is None or largest is None:
        when = "never engage" if least is None else "lose each other in part of the cycle"
        message = f"The teeth of {names} {when}: one can turn while the other stands still."
        fix = "Check the centre distance, the axial position and the tip diameters."
        return [Finding("not-engaged", "error", message, fix, between=pair.between, angle=pair.loosest_angle)]
    pitch = circular_pitch(mesh)
    allowance = 0.25 * mesh.backlash + 4 * resolution + 0.01 * pitch + relief_backlash(mesh)
    limit = mesh.backlash + allowance
    if largest <= limit:
        return []
    message = f"{names} have up to {largest:.3f} mm of backlash, not the {mesh.backlash:.3f} mm designed."
    fix = "Check the tooth thickness, the centre distance and the tip diameters."
    # Play that is the same all round only adds lost motion. Play that comes and goes makes the teeth knock.
    is_uneven = largest - least > allowance
    if is_uneven:
        message += (
            f" It swings from {least:.3f} mm to that near input angle {pair.loosest_angle:.0f}°, "
            "so the teeth knock and do not keep their ratio."
        )
        fix = "Look for a tooth that is missing, short or thin, and for teeth that are off their axis."
    severity: Severity = "error" if is_uneven or largest > mesh.backlash + pitch / 5 else "warning"
    finding = Finding(
        "excess-backlash",
        severity,
        message,
        fix,
        value=largest,
        limit=limit,
        between=pair.between,
        angle=pair.loosest_angle,
    )
    return [finding]


def teeth_findings(teeth: TeethCheck, mesh: Mesh) -> list[Finding]:
    """Reports the teeth of a user's part that are missing, too narrow or too short."""
    names = _both(teeth.between)
    findings = []
    for name, count in teeth.missing:
        message = f"{name} lacks {count} of its teeth where {names} mesh."
        fix = "Restore every tooth."
        findings.append(Finding("missing-teeth", "error", message, fix, value=count, between=teeth.between))
    if short := _shortfall(teeth.shared_face / teeth.designed_face):
        share, severity = short
        message = (
            f"The teeth of {names} share as little as {teeth.shared_face:.2f} mm of face, "
            f"of the {teeth.designed_face:.2f} mm designed."
        )
        fix = "Widen the teeth, and keep them at the height at which they were exported."
        limit = share * teeth.designed_face
        findings.append(
            Finding(
                "short-engagement",
                severity,
                message,
                fix,
                value=teeth.shared_face,
                limit=limit,
                between=teeth.between,
            )
        )
    return findings + _contact_ratio_findings(teeth, mesh)


def _shortfall(share: float) -> tuple[float, Severity] | None:
    return next((rule for rule in _WORKING_SHARES if share < rule[0]), None)


def _contact_ratio_findings(teeth: TeethCheck, mesh: Mesh) -> list[Finding]:
    if teeth.contact_ratio is None:
        return []
    # As in the analysis, the overlap ratio of one helix counts towards an unbroken contact.
    overlap_ratio = mesh.details["overlap_ratio"] if mesh.pair and teeth.contact_ratio else 0.0
    ratio = teeth.contact_ratio + overlap_ratio * teeth.shared_face / teeth.designed_face
    if ratio >= _LOW_CONTACT_RATIO:
        return []
    is_broken = ratio < 1
    outcome = (
        "one pair of teeth lets go before the next takes over" if is_broken else "little margin for error"
    )
    finding = Finding(
        "low-contact-ratio",
        "error" if is_broken else "warning",
        f"With the tips as given, the contact ratio of {_both(teeth.between)} is "
        f"{teeth.contact_ratio:.2f}: {outcome}.",
        "Leave the tips at their designed diameter.",
        value=ratio,
        limit=1.0 if is_broken else _LOW_CONTACT_RATIO,
        between=teeth.between,
    )
    return [finding]


def coupling_findings(checked: CouplingCheck) -> list[Finding]:
    """Reports pins, a key or a journal that do not hold, are too loose, or bear over too short a length."""
    coupling = checked.coupling
    between = coupling.between
    joint = f"{_JOINT_NAMES[coupling.form]} between {_both(between)}"
    fix = "Restore the pins, flats and bores to their designed sizes and lengths."
    if checked.largest_play is None:
        freedom = "turn" if coupling.passes_torque else "move sideways"
        message = f"There is no hold on the {joint}: {between[1]} can {freedom} while {between[0]} stands."
        return [Finding("not-engaged", "error", message, fix, between=between, angle=checked.loosest_angle)]
    findings = _play_findings(checked, checked.largest_play, joint, fix)
    if short := _shortfall(checked.bearing_share):
        limit, severity = short
        message = (
            f"In places only {checked.bearing_share:.0%} of the designed length bears on the {joint}: "
            "something there is missing, short or thin."
        )
        share = checked.bearing_share
        findings.append(
            Finding("short-engagement", severity, message, fix, value=share, limit=limit, between=between)
        )
    return findings


def _play_findings(checked: CouplingCheck, largest: float, joint: str, fix: str) -> list[Finding]:
    coupling = checked.coupling
    designed = coupling.play
    if coupling.form == "pins" and coupling.count > 2:
        # Midway between two pins, the one that carries acts on a shorter arm.
        designed /= cos(pi / coupling.count)
    limit = 1.25 * designed + 4 * checked.resolution + 0.01
    if largest <= limit:
        return []
    finding = Finding(
        "excess-play",
        "error" if largest > 2 * designed + 0.3 else "warning",
        f"There is up to {largest:.3f} mm of play on the {joint}, not the {coupling.play:.3f} mm designed.",
        fix,
        value=largest,
        limit=limit,
        between=coupling.between,
        angle=checked.loosest_angle,
    )
    return [finding]


def running_gap_findings(
    between: tuple[str, str], found: RunningGap, required: float, resolution: float
) -> list[Finding]:
    """Reports moving parts that touch, as an error, or that pass nearer than the process allows."""
    touches = found.gap <= resolution
    if not touches and found.gap >= required - resolution:
        return []
    if touches:
        message = f"{_both(between)} rub on each other as they move, on faces that are not meant to bear."
    else:
        message = f"{_both(between)} pass within {found.gap:.2f} mm; the process needs {required:g} mm."
    room = f"at least {required:g} mm" if required else "a gap"
    finding = Finding(
        "rubbing",
        "error" if touches else "warning",
        message,
        f"Leave {room} between them.",
        value=found.gap,
        limit=required,
        between=between,
        angle=found.angle,
    )
    return [finding]


def solid_count_findings(part: str, instances: tuple[str, ...], count: int) -> list[Finding]:
    """Reports a user's part that is not one piece."""
    if count == 1:
        return []
    message = f"The file given for {part} holds {count} separate solids, so one can move without the other."
    fix = "Join them into one solid, or delete those that do not belong to the part."
    return [Finding("several-solids", "error", message, fix, value=count, limit=1, between=instances)]
