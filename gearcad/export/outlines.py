"""A tube's section is given as lines, arcs and cubic splines, which every drawing program reads."""

from dataclasses import dataclass
from itertools import pairwise
from math import tau

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from gearcad.kinematics.transforms import Array, turned
from gearcad.model.drive import Part, ToothRow
from gearcad.shapes import Curve, ProfileTube, RoundTube, Tube, tubes_of
from gearcad.tessellation.splines import Arcs, along_heights, fit_sections
from gearcad.tessellation.tubes import bands

_CUBIC_TOLERANCE = 3e-4


@dataclass(frozen=True, eq=False)
class Polyline:
    """Straight lines join these points (n, xy)."""

    points: Array


@dataclass(frozen=True, eq=False)
class Arc:
    """An arc is a part of a circle."""

    points: Array
    """These are the start, the centre and the end."""
    radius: float
    span: float
    """The span is in radians, and a negative one runs clockwise."""


@dataclass(frozen=True, eq=False)
class Circle:
    """A circle is a whole outline by itself."""

    centre: tuple[float, float]
    radius: float


@dataclass(frozen=True, eq=False)
class Chain:
    """A chain is a closed outline of `pieces`, end to end, repeated `count` times about `centre`."""

    pieces: tuple[Polyline | Arc | BSpline, ...]
    count: int = 1
    centre: tuple[float, float] = (0.0, 0.0)

    def repeated(self, points: Array) -> Array:
        """Return a piece's points (n, xy) in each pitch, as (pitch, n, xy) in the part's frame."""
        return turned(points, np.arange(self.count)[:, None] * tau / self.count) + self.centre


Outline = Circle | Chain


def outline_at(tube: Tube, height: float) -> Outline:
    """Return a tube's section at a height."""
    if isinstance(tube, RoundTube):
        return Circle(tube.centre, float(np.interp(height, tube.heights, tube.radii)))
    return Chain(tuple(_piece(tube, curve, height) for curve in tube.curves), tube.count, tube.centre)


def row_tube(part: Part, row: ToothRow) -> ProfileTube | None:
    """Return the wall that a row's teeth lie in, if it stands in the part's own frame."""
    middle = (row.bottom + row.top) / 2
    tubes = [
        t
        for t in tubes_of(part.shape)
        if isinstance(t, ProfileTube) and t.heights[0] <= middle < t.heights[-1]
    ]
    return next((tube for tube in tubes if tube.count == row.teeth), None)


def at_height(wall: ProfileTube, values: Array, height: float) -> Array:
    """Interpolate between values that are given for each of a tube's sections."""
    heights = np.array(wall.heights)
    band = next(band for band in bands(wall) if min(height, heights[-1]) <= heights[band][-1])
    return along_heights(heights[band], values[band])(height)


def _piece(wall: ProfileTube, curve: Curve, height: float) -> Polyline | Arc | BSpline:
    if curve.kind == "spline":
        fit = fit_sections(curve)
        return _cubic(BSpline(fit.knots, at_height(wall, fit.poles, height), fit.degree))
    points = at_height(wall, curve.points, height)
    if curve.kind == "line":
        return Polyline(points)
    arc = Arcs.through(Curve("arc", points[None]))
    return Arc(np.array([points[0], arc.centres[0], points[2]]), float(arc.radii[0]), float(arc.spans[0]))


def _cubic(spline: BSpline) -> BSpline:
    """Approximate the solid's spline in degree 3, which is as far as SVG and many DXF readers go."""
    breaks = np.unique(spline.t)
    end_slopes = ([(1, spline(0.0, 1))], [(1, spline(1.0, 1))])
    for _ in range(12):
        cubic = make_interp_spline(breaks, spline(breaks), 3, bc_type=end_slopes)
        probes = np.linspace(breaks[:-1], breaks[1:], 5)
        coarse = np.linalg.norm(cubic(probes) - spline(probes), axis=2).max(axis=0) > _CUBIC_TOLERANCE
        if not coarse.any():
            break
        breaks = np.union1d(breaks, probes[2, coarse])
    return cubic


def bezier_points(cubic: BSpline) -> Array:
    """Return two Bézier handles and an end point for each span, without the very first point."""
    points = []
    for low, high in pairwise(np.unique(cubic.t)):
        third = (high - low) / 3
        points += [cubic(low) + third * cubic(low, 1), cubic(high) - third * cubic(high, 1), cubic(high)]
    return np.array(points)
