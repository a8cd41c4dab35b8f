"""`gearcad envelope` gives the paper's method as data, for any plane of a pair's or a reducer's cone."""

from dataclasses import replace
from math import ceil, inf, isfinite

import numpy as np

from gearcad.errors import InputError, unknown_name
from gearcad.kinds.precession.design import PrecessionDesign, PrecessionPairDesign
from gearcad.kinds.precession.findings import cylinder_findings
from gearcad.kinds.precession.plots import successive_plot
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinds.precession.teeth.positions import (
    interval_envelope,
    reach_of,
    successive_positions,
    tooth_outline,
)
from gearcad.kinds.precession.teeth.sweep import Sweep
from gearcad.kinematics.transforms import Array, polar
from gearcad.model.findings import Finding
from gearcad.model.positions import SuccessivePositions

_MOST_POSITIONS = 2000
_PROFILE_POINTS = 41
"""Each side of the tooth has this many."""
_ENVELOPE_POINTS = 121
_INTERVALS = (0.001, 0.5)
"""An interval lies between these, in modules."""


def envelope(
    design: PrecessionPairDesign | PrecessionDesign,
    *,
    plane: float | None,
    positions: int,
    interval: float | None,
    cone: str | None,
) -> SuccessivePositions:
    """Return the positions and the envelope in one plane, by the paper's endless cylinder."""
    pairs = _pairs(design)
    cone = cone or next(iter(pairs))
    if cone not in pairs:
        raise unknown_name("--cone", "cone", cone, pairs)
    pair = replace(pairs[cone], end_play=inf)
    sections = _section(pair, pair.offset if plane is None else plane)
    _require_steps(pair, positions, interval)
    # The paper turns the cylinder clockwise by φ.
    angles = reach_of(sections) * np.linspace(-1.0, 1.0, positions) if positions > 1 else np.zeros(1)
    turns = -pair.side * angles
    profile = tooth_outline(sections, _PROFILE_POINTS)
    family = successive_positions(sections, profile, turns)
    upper, lower = (_side(replace(sections, pair=side), interval) for side in (pair, pair.both_flanks[-1]))
    space = np.concatenate([lower[::-1] * (1, -1), upper])
    note = f"The envelope is the outermost point in each {interval:g} mm of x. " if interval else ""
    return SuccessivePositions(
        cone=cone,
        plane=sections.planes.item(),
        interval=interval,
        profile=profile,
        angles=np.degrees(angles),
        matrices=sections.placement(turns[None, :])[0],
        positions=family,
        envelope=space,
        findings=(*cylinder_findings("the cylinder", pair), *_remarks(sections)),
        plot=successive_plot(
            sections, family, space, cone=cone, note=f"{note}It has no backlash and no root clearance."
        ),
    )


def _pairs(design: PrecessionPairDesign | PrecessionDesign) -> dict[str, ConePair]:
    """Name each cone as the report does."""
    if isinstance(design, PrecessionPairDesign):
        from gearcad.kinds.precession.pair_drive import pair_of

        if design.helix_angle:
            cause = "the paper's matrices carry a flat profile, and a helical tooth turns along its face"
            raise InputError(
                "helix_angle", cause, "remove the key, or read the beveloid's tables in the report"
            )
        return {"cone": pair_of(design)}
    from gearcad.kinds.precession.drive import mounted_pairs

    return {mounted.label: mounted.pair for mounted in mounted_pairs(design)}


def _section(pair: ConePair, plane: float) -> Sections:
    if isfinite(plane) and abs(plane) < 1e6 and (sections := pair.sections_at([plane])).admissible:
        return sections
    low, high = pair.sections(2).planes[:, 0]
    cause = f"the cylinder generates no cone in the plane l2 = {plane:g}"
    raise InputError("--plane", cause, f"use a plane near the face, which runs from {low:.2f} to {high:.2f}")


def _require_steps(pair: ConePair, positions: int, interval: float | None) -> None:
    if not (isinstance(positions, int | np.integer) and 1 <= positions <= _MOST_POSITIONS):
        raise InputError("--positions", f"{positions} is out of range", f"use 1 to {_MOST_POSITIONS}")
    least, most = (share * pair.module for share in _INTERVALS)
    if interval is not None and not least <= interval <= most:
        raise InputError("--interval", f"{interval:g} is out of range", f"use {least:g} to {most:g} mm")


def _side(sections: Sections, interval: float | None) -> Array:
    """Return the envelope at +y from the root up, to the tip or to where the tooth is cut through."""
    pair = sections.pair
    reach = min(pair.cone_addendum, pair.cylinder.rack.dedendum) * pair.module
    root, tip = sections.radius_reached(
        [pair.cylinder.tip_radius, pair.middle_radius - pair.cylinder.sign * reach]
    )[0]
    if interval:
        # The tooth's points and its steps lie closer together than the intervals.
        count = min(max(ceil(4 * pair.module / interval), 200), 2000)
        points = interval_envelope(pair, sections.planes.item(), interval, count, count)[:: pair.cone_sign]
        points = points[pair.cone_sign * (np.linalg.norm(points, axis=1) - tip) <= 0]
    else:
        # The side bends most near the root, so the radial steps are shorter there.
        shares = np.linspace(0.003, 1.0, _ENVELOPE_POINTS)
        radii = root + (tip - root) * (0.3 + 0.7 * shares) * shares
        angles = Sweep(sections, radii[None]).angle[0]
        points = polar(radii[np.isfinite(angles)], angles[np.isfinite(angles)])
    return points[np.logical_and.accumulate(np.arctan2(points[:, 1], points[:, 0]) < pair.half_pitch)]


def _remarks(sections: Sections) -> list[Finding]:
    remarks = []
    if abs(sections.from_middle.item()) > 1 + 1e-6:
        low, high = sections.pair.sections(2).planes[:, 0]
        remarks.append(f"This plane lies outside the face, which runs from {low:.2f} to {high:.2f}.")
    if sections.pair.hobbed:
        remarks.append("The design's cone is a beveloid, which only approaches this envelope.")
    return [Finding("not-the-part", "info", message) for message in remarks]
