"""The first-layer chamfer draws the teeth in at the bed, so that a squashed layer cannot jam them."""

from dataclasses import replace
from math import atan2, cos, pi, radians

import numpy as np

from gearcad.gearbox.reshape import is_centred, moved, radial_range, with_tubes
from gearcad.kinematics.transforms import Array, rotation_x, turned
from gearcad.model.drive import Part, ToothRow
from gearcad.shapes import Curve, ProfileTube, Shape, Tube, tubes_of

_FLIP = np.round(rotation_x(pi))
_LEAST_CHAMFER = 0.03
_SAME = 1e-6
"""Heights and radii that differ by less than this, in mm, are equal."""
_SECTIONS = 4
"""A chamfer's edges wind round the cones at tip and root. Cubics through four sections keep them on those."""


def chamfered(part: Part, size: float, shape: Shape) -> Shape:
    """Chamfer the straight or helical teeth that reach the bed by up to `size` mm. Cones stay as they are."""
    tubes = list(tubes_of(shape))
    if not tubes:
        return shape
    upside_down = part.print_upside_down
    end = -1 if upside_down else 0
    bed = (max if upside_down else min)(tube.heights[end] for tube in tubes)
    straight = (row for row in part.rows if not row.cone_data)
    rows = {row.teeth: row for row in straight if abs((row.bottom, row.top)[end] - bed) < _SAME}

    def change(tube: Tube) -> Tube:
        on_bed = abs(tube.heights[end] - bed) < _SAME
        if not (on_bed and isinstance(tube, ProfileTube) and is_centred(tube) and tube.count in rows):
            return tube
        row = rows[tube.count]
        rim = _rim_thickness(tube, row, tubes, bed)
        fitted = min(size, 0.3 * row.module, (row.top - row.bottom) / 8, rim / 2)
        if fitted < _LEAST_CHAMFER or (row.gear is None and _has_necks(tube)):
            return tube
        if upside_down:
            return moved(_chamfered_at_foot(moved(tube, _FLIP), row, fitted), _FLIP)
        return _chamfered_at_foot(tube, row, fitted)

    return with_tubes(shape, lambda present: [change(tube) for tube in present])


def _has_necks(teeth: ProfileTube) -> bool:
    """Tell whether teeth are wider above their roots, as pins are. Drawn in, they would fill the spaces."""
    points = np.concatenate([curve.points[0] for curve in teeth.curves]) @ (1, 1j)
    angles = np.unwrap(np.angle(points))
    return bool(((np.maximum.accumulate(angles) - angles) * np.abs(points)).max() > _LEAST_CHAMFER)


def _rim_thickness(teeth: ProfileTube, row: ToothRow, tubes: list[Tube], bed: float) -> float:
    """Measure the material behind the roots, up to the nearest hole or outside within 1 mm of the bed."""
    teeth_inside, teeth_outside = radial_range(teeth)
    gaps = [np.inf]
    for tube in tubes:
        if tube is teeth or not tube.heights[0] - 1 <= bed <= tube.heights[-1] + 1:
            continue
        offset = float(np.hypot(*tube.centre))
        inner, outer = radial_range(tube)
        nearest = offset - outer if offset > outer else inner - offset
        gaps.append(nearest - teeth_outside if row.internal else teeth_inside - offset - outer)
    # A hole among the teeth, as a timing mark is, takes nothing from behind the roots.
    return float(min(gap for gap in gaps if gap > 0))


def _chamfered_at_foot(teeth: Tube, row: ToothRow, size: float) -> Tube:
    """Give the teeth a crease `size` above their foot, from which they run in to a smaller section."""
    assert isinstance(teeth, ProfileTube)
    # The lowest band of the tube ends at its first crease, such as the middle of a herringbone.
    band_end = (*teeth.creases, len(teeth.heights) - 1)[0]
    radii = (np.linalg.norm(curve.points[: band_end + 1], axis=2) for curve in teeth.curves)
    if any(np.ptp(each, axis=0).max() > _SAME for each in radii):
        return teeth
    foot = teeth.heights[0]
    size = min(size, 0.75 * (teeth.heights[band_end] - foot))
    band_heights = np.linspace(foot + size, teeth.heights[band_end], band_end + 1)
    foot_curves = [Curve(curve.kind, curve.points[:1]) for curve in teeth.curves]
    shares = np.linspace(0.0, 1.0, _SECTIONS)[:-1]
    curves = []
    for curve, drawn_in in zip(teeth.curves, _drawn_in(foot_curves, row, size), strict=True):
        band = _sections_at(band_heights, teeth.heights[: band_end + 1], curve.points[: band_end + 1])
        chamfer = _spiral_between(drawn_in[0], band[0], shares)
        curves.append(Curve(curve.kind, np.concatenate([chamfer, band, curve.points[band_end + 1 :]])))
    heights = (*(foot + size * shares).tolist(), *band_heights[:-1].tolist(), *teeth.heights[band_end:])
    creases = tuple(crease + len(shares) for crease in (0, *teeth.creases))
    return replace(teeth, curves=tuple(curves), heights=heights, creases=creases)


def _sections_at(wanted: Array, heights: tuple[float, ...], sections: Array) -> Array:
    """Return other sections of teeth whose points only turn with height: evenly, or as a crown's parabola."""
    points = sections @ (1, 1j)
    turns = np.unwrap(np.angle(points / points[0]), axis=0)
    parabolas = np.polyfit(np.subtract(heights, heights[0]), turns, min(len(heights) - 1, 2))
    return turned(sections[:1], np.vander(wanted - heights[0], len(parabolas)) @ parabolas)


def _spiral_between(start: Array, end: Array, shares: Array) -> Array:
    """Return sections (share, point, xy) on the way between two, with radius and angle changing evenly."""
    ratio = (end @ (1, 1j)) / (start @ (1, 1j))
    growth = 1 + shares[:, None] * (np.abs(ratio) - 1)
    return turned(start, shares[:, None] * np.angle(ratio)) * growth[..., None]


def _drawn_in(curves: list[Curve], row: ToothRow, size: float) -> list[Array]:
    """Scale one pitch about the axis, and turn each flank into its tooth.

    Both keep every curve as smooth as it was, which a true offset does not near the base circle.
    """
    outwards = -1 if row.internal else 1
    radii = [np.linalg.norm(curve.points[0], axis=1) for curve in curves]
    mean_radius = float(np.concatenate(radii).mean())
    scale = 1 - outwards * size / mean_radius
    # A flank that climbs towards the tip turns anticlockwise (+1), one that falls clockwise, and a land not.
    senses = [
        0.0 if np.ptp(each) < _SAME else outwards * float(np.sign(each[-1] - each[0])) for each in radii
    ]
    following = senses[1:] + senses[:1]
    lands = [index for index, curve in enumerate(curves) if curve.kind == "arc" and not senses[index]]
    flanks_meet = any(sense * next_sense < 0 for sense, next_sense in zip(senses, following, strict=True))
    if len(lands) != 2 or not any(senses) or flanks_meet:
        return [curve.points * scale for curve in curves]
    tip_start, _, tip_end = next(curves[index].points[0] for index in lands if senses[index - 1] > 0)
    tip_angle = abs(atan2(tip_start[0] * tip_end[1] - tip_start[1] * tip_end[0], tip_start @ tip_end))
    # Scaling has already moved a 20° flank by a third of the size.
    angle = min(0.66 * size / (mean_radius * cos(radians(20))), 0.35 * tip_angle)
    sections = []
    for index, curve in enumerate(curves):
        # The ends of a land follow the flanks on either side of it.
        sense = np.linspace(senses[index - 1], following[index], 3) if index in lands else senses[index]
        sections.append(turned(curve.points, angle * np.asarray(sense)) * scale)
    return sections
