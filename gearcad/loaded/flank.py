"""One side of a tooth, as a dense table of points that can be read anywhere and searched."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearcad.kinematics.transforms import Array

SAMPLES = 513
_PROJECTIONS = 4


class Foot(NamedTuple):
    """The nearest places on a flank to some points, each sought in the point's own section."""

    share: Array
    """It runs on past 1 where the point lies beyond the tip."""
    gap: Array
    normal: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Flank:
    """A place on it is a height z and a share of its length, from 0 amid the root to 1 at the tip."""

    heights: Array
    points: Array
    """These are x + iy for (height, sample), evenly spaced along each section."""
    internal: bool

    @cached_property
    def _lengths(self) -> Array:
        return np.abs(np.diff(self.points, axis=1)).sum(axis=1)

    def length(self, z: Array) -> Array:
        """Return the length of the section from the root to the tip, in mm."""
        return np.interp(z, self.heights, self._lengths)

    def _patch(self, share: Array, z: Array) -> tuple[Array, Array, Array]:
        """Return the points, and their derivatives by the share and by z. The flank runs on past its ends."""
        level = np.clip(np.searchsorted(self.heights, z) - 1, 0, len(self.heights) - 2)
        rise = self.heights[level + 1] - self.heights[level]
        up = (z - self.heights[level]) / rise
        steps = self.points.shape[1] - 1
        sample = np.clip((share * steps).astype(int), 0, steps - 1)
        along = share * steps - sample
        within = np.minimum(along, 1.0)
        ends = []
        for row in (level, level + 1):
            start = self.points[row, sample]
            chord = self.points[row, sample + 1] - start
            bend = self._bends[row, sample]
            ends.append(
                (start + along * chord + within * (within - 1) / 2 * bend, chord + (within - 0.5) * bend)
            )
        (low, low_tangent), (high, high_tangent) = ends
        tangent = steps * (low_tangent + up * (high_tangent - low_tangent))
        return low + up * (high - low), tangent, (high - low) / rise

    @cached_property
    def _bends(self) -> Array:
        """Return each chord's second difference. A narrow contact would feel the corners of plain chords."""
        bends = np.pad(np.diff(self.points, 2, axis=1), ((0, 0), (1, 1)), mode="edge")
        return (bends[:, 1:] + bends[:, :-1]) / 2

    def _normal(self, tangent: Array, lean: Array) -> Array:
        """Return the unit normal (..., xyz) out of a tooth whose flank faces anticlockwise."""
        across = tangent / np.abs(tangent) * (-1j if self.internal else 1j)
        axial = -(lean * across.conj()).real
        return np.stack([across.real, across.imag, axial], axis=-1) / np.hypot(1.0, axial)[..., None]

    def at(self, share: Array, z: Array) -> tuple[Array, Array]:
        """Return the points and the outward normals, both as (..., xyz)."""
        share, z = np.broadcast_arrays(share, z)
        point, tangent, lean = self._patch(share, z)
        return np.stack([point.real, point.imag, z], axis=-1), self._normal(tangent, lean)

    @cached_property
    def _rise(self) -> Array:
        """Return the share of the tooth's height at each sample of the middle section."""
        radii = np.abs(self.points[len(self.points) // 2])
        return np.maximum.accumulate((radii - radii[0]) / (radii[-1] - radii[0]))

    def rise(self, radius: Array, z: Array) -> Array:
        """Return how far up the tooth a radius lies: 0 at the root and 1 at the tip."""
        root, tip = (np.interp(z, self.heights, np.abs(self.points[:, end])) for end in (0, -1))
        return (radius - root) / (tip - root)

    def share_at(self, rise: Array) -> Array:
        """Return roughly the share of the length at a share of the height."""
        return np.interp(rise, self._rise, np.linspace(0.0, 1.0, len(self._rise)))

    def last_corner(self, z: Array, radius: float) -> Array:
        """Return the highest share below the tip's at which the flank bulges more sharply than a radius."""
        chords = np.diff(self.points[:, : SAMPLES * 4 // 5], axis=1)
        bulges = (
            np.angle(chords[:, 1:] / chords[:, :-1]) * (1 if self.internal else -1) / np.abs(chords[:, 1:])
        )
        shares = np.arange(1, chords.shape[1]) / (self.points.shape[1] - 1)
        return np.interp(z, self.heights, np.where(bulges * radius > 1, shares, 0.0).max(axis=1))

    def foot(self, point: Array, z: Array, share: Array) -> Foot:
        """Drop points x + iy onto the flank, starting from a guess of their shares."""
        for _ in range(_PROJECTIONS):
            here, tangent, _ = self._patch(share, z)
            share = np.clip(share + np.clip(((point - here) / tangent).real, -0.15, 0.15), 0.0, 1.3)
        here, tangent, lean = self._patch(share, z)
        normal = self._normal(tangent, lean)
        offset = point - here
        gap = offset.real * normal[..., 0] + offset.imag * normal[..., 1]
        # A point that found no foot is far from the flank, on whichever side of its tangent it lies.
        astray = np.abs((offset / tangent).real) > 0.01
        return Foot(share, np.where(astray, np.abs(offset), gap), normal)


def evenly_spaced(points: Array, count: int = SAMPLES) -> Array:
    """Resample a run of points x + iy at equal steps of its length."""
    run = np.r_[0.0, np.cumsum(np.abs(np.diff(points)))]
    return np.interp(np.linspace(0.0, run[-1], count), run, points)
