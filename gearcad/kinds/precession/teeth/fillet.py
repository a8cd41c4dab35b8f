"""Where no cap on the cylinder's tooth can cut the cone's fillet, it is drawn as a smooth surface.

The surface runs from the root circle to the flank, and hugs the space that the cylinder needs, from outside.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from gearcad.kinds.precession.teeth.action import root_clearance
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinds.precession.teeth.sweep import Sweep
from gearcad.kinematics.transforms import Array, polar
from gearcad.teeth.root import LEAST_LAND

Ends = Callable[[Sections], tuple[Array, Array]]
"""This gives the root radius and the form radius in some planes."""

_DEGREES = (4, 3)
"""The surface has these degrees up the tooth and along the face."""
_RUN = 0.25
"""Under a tip with corners, the fillet runs on along the root for up to this many modules."""
_PLANES = 21
_SHARES = np.linspace(0.0, 1.0, 33)[:-1]


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawnFillet:
    """The angle is the flank's first, plus a polynomial that vanishes there."""

    ends: Ends
    coefficients: Array

    def points(self, sections: Sections, shares: Array) -> Array:
        """Return points (plane, point, xy) from the root at 0 to the flank at 1."""
        root, form = self.ends(sections)
        angles = Sweep(sections, form).angle + _basis(sections, shares) @ self.coefficients
        # The radius starts level, which makes the fillet tangent to the root circle.
        return polar(root + (form - root) * shares**2, angles)


def drawn_fillet(pair: ConePair, ends: Ends) -> DrawnFillet:
    """Fit the surface by least squares that weigh a shortfall far more than a surplus."""
    sections = pair.sections(_PLANES)
    root, form = ends(sections)
    wanted = (_needed(sections, root, form) - Sweep(sections, form).angle).ravel()
    basis = _basis(sections, _SHARES).reshape(len(wanted), -1)
    weights = np.ones_like(wanted)
    for _ in range(8):
        coefficients = np.linalg.lstsq(basis * weights[:, None], wanted * weights)[0]
        weights = np.where(basis @ coefficients < wanted, 30.0, 1.0)
    # The first column of the basis is positive, so raising it covers what still falls short.
    coefficients[0] += max(float(((wanted - basis @ coefficients) / basis[:, 0]).max()), 0.0)
    return DrawnFillet(ends=ends, coefficients=coefficients)


def middle_of_root(pair: ConePair) -> float:
    """Return the angle in the cone's space of the middle of its root, which a leaning tooth moves aside."""
    if pair.tooth is None:
        return 0.0
    this, other = (side.tooth_half.angles[0] for side in (pair, pair.both_flanks[-1]))
    return pair.teeth_ratio * float(this - other) / 2


def _basis(sections: Sections, shares: Array) -> Array:
    up = chebvander(2 * shares - 1, _DEGREES[0]) * (1 - shares)[:, None]
    along = chebvander(sections.from_middle[:, 0], _DEGREES[1])
    return np.einsum("pi,sj->psij", along, up).reshape(len(along), len(up), -1)


def _needed(sections: Sections, root: Array, form: Array) -> Array:
    """Return the half-angle of the swept space, with its floor drawn down to the root and rounded."""
    pair = sections.pair
    radii = root + (form - root) * _SHARES**2
    least = middle_of_root(pair) + LEAST_LAND / root
    if pair.tooth and pair.tooth.corner_depth is None:
        clearance = root_clearance(pair) / sections.cos
        floor = Sweep(sections, radii + pair.cone_sign * clearance * (1 - _SHARES**2)).angle
    else:
        # A parabola, tangent to the flank at one end and to the root at the other
        step = pair.cone_sign * 0.1 * pair.module
        start, above = (Sweep(sections, radius).angle for radius in (form, form + step))
        shoulder = np.maximum(start - (above - start) / step * (form - root), least)
        land = np.maximum(shoulder - _RUN * pair.module / root, least)
        floor = land * (1 - _SHARES) ** 2 + 2 * shoulder * _SHARES * (1 - _SHARES) + start * _SHARES**2
    return np.maximum(np.maximum(floor, least), Sweep(sections, radii).angle)
