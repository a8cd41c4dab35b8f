"""The envelope is found radius by radius, as the outermost of all successive positions there.

This is the paper's search with its intervals shrunk to nothing. It knows no line of action, so it holds for
any tooth, for couplings, and for faulty flanks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi

import numpy as np
from numpy.typing import NDArray

from gearcad.kinds.precession.teeth.action import ConjugatePoints
from gearcad.kinds.precession.teeth.cylinder import side_angle, side_lean
from gearcad.kinds.precession.teeth.pair import Sections
from gearcad.kinematics.transforms import Array

_FINE = (33, 5)
_COARSE = (15, 3)
"""A search tries so many positions, and then closes in on the best so many times."""
_CLOSER = np.array([-2, -1, 1, 2]) / 3
_COUPLING_SPANS = {"I": (0.5 * pi, 0.5 * pi), "II": (-0.25 * pi, 0.45 * pi)}
"""A coupling's flank is cut within this angle of this one from the plane of the axes, in radians."""


def outermost(
    reach: Callable[[Array], Array], shape: tuple[int, ...], *, coarse: bool = False
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Find the highest peak of a function of positions from −1 to 1, for each element of an array.

    Return its value, its position, and whether there is a peak; without one, the higher end stands for it.
    """
    column = (-1, *(1,) * len(shape))
    count, refinements = _COARSE if coarse else _FINE
    grid = np.linspace(-1.0, 1.0, count)
    values = reach(np.broadcast_to(grid.reshape(column), (count, *shape)))
    inner = values[1:-1]
    peaks = np.where((inner >= values[:-2]) & (inner >= values[2:]), inner, -np.inf)
    peaked = np.asarray(np.isfinite(peaks).any(axis=0))
    position = grid[np.where(peaked, peaks.argmax(axis=0) + 1, values.argmax(axis=0))]
    best = np.where(peaked, peaks.max(axis=0), values.max(axis=0))
    step = grid[1] - grid[0]
    for _ in range(refinements):
        tried = np.clip(position + step * _CLOSER.reshape(column), -1.0, 1.0)
        values = reach(tried)
        better = values.max(axis=0) > best
        position = np.where(better, np.take_along_axis(tried, values.argmax(axis=0)[None], 0)[0], position)
        best = np.maximum(best, values.max(axis=0))
        step /= 3
    return best, position, peaked


@dataclass(frozen=True, eq=False)
class Sweep:
    """One tooth of the cylinder sweeps through circles about the cone's axis, of `radii` (..., plane, n).

    A position runs from −1, where the tooth enters a circle, to 1, where it leaves.
    """

    sections: Sections
    radii: Array
    coarse: bool = False
    """This is for a quick look at many faces."""

    @cached_property
    def _span(self) -> tuple[float, Array]:
        pair = self.sections.pair
        if pair.is_coupling:
            middle, half = _COUPLING_SPANS[pair.type]
            return middle, np.full_like(self.radii, half)
        return 0.0, self.sections.exit_angle(self.radii, pair.cylinder.tip_radius)

    def _world_angle(self, position: Array) -> Array:
        middle, half = self._span
        # Positions crowd towards both ends, where a round tip changes fastest.
        return middle + half * np.sin(pi / 2 * position)

    def _passing(self, world_angle: Array) -> tuple[Array, Array, Array]:
        """Return the cylinder's radius and angle at a point, and its turn as its flank passes there."""
        sections = self.sections
        pair = sections.pair
        x = self.radii * np.cos(world_angle)
        radius, angle = sections.about_cylinder(x, self.radii * np.sin(world_angle))
        turn = angle - side_angle(pair, radius)
        if pair.twist:
            turn -= pair.twist * (sections.along_cylinder(x) - pair.cylinder_offset)
        return radius, angle, turn

    def _reach(self, world_angle: Array) -> Array:
        pair = self.sections.pair
        radius, _, turn = self._passing(world_angle)
        within = pair.cylinder.sign * (radius - pair.cylinder.tip_radius) < 1e-6 * pair.module
        return np.where(within, world_angle - pair.teeth_ratio * turn, -np.inf)

    def reach(self, position: Array) -> Array:
        """Return the angle from the middle of the cone's space to the cylinder's flank, at positions."""
        return self._reach(self._world_angle(position))

    @cached_property
    def _outermost(self) -> tuple[Array, Array]:
        best, position, peaked = outermost(self.reach, self.radii.shape, coarse=self.coarse)
        if self.sections.pair.is_coupling:
            return best, position
        # Beside a true flank, the corner cuts only as far as the cylinder's face goes.
        leaving = self._span[1]
        last = np.where(peaked, np.minimum(leaving, self.sections.end_angle(self.radii)), leaving)
        for end in (-1, 1):
            at_end = self._reach(end * last)
            position = np.where(at_end > best, end, position)
            best = np.maximum(best, at_end)
        return best, position

    @property
    def angle(self) -> Array:
        """Return Ψ, the half-angle of the space that is swept; negative infinity where none is."""
        return self._outermost[0]

    @property
    def position(self) -> Array:
        """Return the position that cuts at each radius."""
        return self._outermost[1]

    @cached_property
    def _cutting(self) -> tuple[Array, Array, Array]:
        return self._passing(self._world_angle(self.position))

    @property
    def depth(self) -> Array:
        """Return how far below the top of the cylinder's tooth the point lies that cuts, in mm."""
        cylinder = self.sections.pair.cylinder
        return cylinder.sign * (cylinder.tip_radius - self._cutting[0])

    @property
    def points(self) -> ConjugatePoints:
        """Return the envelope, with the moment at which each point is touched."""
        pair = self.sections.pair
        radius, angle, turn = self._cutting
        return ConjugatePoints(
            self.radii, self.angle, turn, pair.cylinder.sign * (side_lean(pair, radius) - angle)
        )
