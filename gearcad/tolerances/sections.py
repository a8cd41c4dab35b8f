"""A level plane cuts triangles into a section, in which the nearest points are quickly found."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from gearcad.kinematics.transforms import Array
from gearcad.tessellation.triangles import Triangles

_SAMPLES_IN_REACH = 8
_SMOOTH = 0.94
"""Triangles whose normals have a smaller cosine than this meet in a crease."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Feet:
    """Some points lie within reach of a section, and each has a foot on it."""

    within: Array
    """This tells for each of the points whether it is one of them."""
    points: Array
    normals: Array
    """These are the outward normals of the feet's triangles."""
    creases: Array
    """A foot on a crease has that crease's direction here, and any other has zeros."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Section:
    """Holds the segments of a section. Their ends carry whatever the vertices did, after x, y and z."""

    starts: Array
    ends: Array
    normals: Array
    creases: Array
    """An end (segment, end, 3) that lies on a crease has its direction here, and any other has zeros."""
    reach: float

    @cached_property
    def _samples(self) -> tuple[KDTree, Array]:
        """Spreads points along the segments, and gives each one's segment."""
        spans = (self.ends - self.starts)[:, :2]
        counts = (np.hypot(*spans.T) * _SAMPLES_IN_REACH / self.reach).astype(int) + 1
        owners = np.repeat(np.arange(len(counts)), counts)
        numbers = np.arange(len(owners)) - np.repeat(np.cumsum(counts) - counts, counts)
        samples = self.starts[owners, :2] + ((numbers + 0.5) / counts[owners])[:, None] * spans[owners]
        return KDTree(samples, balanced_tree=False, compact_nodes=False), owners

    def feet(self, points: Array) -> Feet:
        """Finds the section's nearest point for each of the points that are within reach."""
        tree, owners = self._samples
        distances, found = tree.query(points[:, :2], k=2, distance_upper_bound=self.reach)
        within = np.isfinite(distances[:, -1])
        segments = owners[found[within]]
        spans = self.ends[segments, :2] - self.starts[segments, :2]
        offsets = points[within, None, :2] - self.starts[segments, :2]
        shares = np.clip(np.vecdot(offsets, spans) / np.maximum(np.vecdot(spans, spans), 1e-18), 0, 1)
        misses = offsets - shares[..., None] * spans
        best = np.arange(len(segments)), np.vecdot(misses, misses).argmin(axis=1)
        segment, share = segments[best], shares[best]
        return Feet(
            within=within,
            points=self.starts[segment] + share[:, None] * (self.ends[segment] - self.starts[segment]),
            normals=self.normals[segment],
            creases=self.creases[segment, share.astype(int)] * (share % 1 == 0)[:, None],
        )


def section_of(surfaces: Sequence[Triangles], level: float, reach: float) -> Section:
    """Cuts surfaces at a height. Points up to `reach` away will find their feet on the section."""
    crossed, numbers = [], []
    total = 0
    for surface in surfaces:
        above = (surface.vertices[:, 2] > level)[surface.faces]
        faces = surface.faces[(above[:, 0] != above[:, 1]) | (above[:, 0] != above[:, 2])]
        crossed.append(surface.vertices[faces])
        numbers.append(faces + total)
        total += len(surface.vertices)
    corners, faces = np.concatenate(crossed), np.concatenate(numbers)
    above = corners[..., 2] > level
    following = np.roll(above, -1, axis=1)
    sides = np.column_stack([(above & ~following).argmax(axis=1), (following & ~above).argmax(axis=1)])
    index = np.arange(len(corners))[:, None]
    tails, heads = (index, sides), (index, (sides + 1) % 3)
    edges = corners[heads] - corners[tails]
    ends = corners[tails] + edges * ((level - corners[tails][..., 2]) / edges[..., 2])[..., None]
    normals = unit(np.cross(corners[:, 1, :3] - corners[:, 0, :3], corners[:, 2, :3] - corners[:, 0, :3]))
    names = np.minimum(faces[tails], faces[heads]) * total + np.maximum(faces[tails], faces[heads])
    creases = unit(edges[..., :3]) * _is_crease(names, normals)[..., None]
    return Section(starts=ends[:, 0], ends=ends[:, 1], normals=normals, creases=creases, reach=reach)


def _is_crease(edges: Array, normals: Array) -> Array:
    """Tells for the numbered edges (segment, end) whether their two triangles meet at a sharp angle."""
    order = edges.ravel().argsort()
    shared = np.flatnonzero(np.diff(edges.ravel()[order]) == 0)
    first, second = order[shared], order[shared + 1]
    is_sharp = np.zeros(edges.size, dtype=bool)
    is_sharp[first] = is_sharp[second] = np.vecdot(normals[first // 2], normals[second // 2]) < _SMOOTH
    return is_sharp.reshape(edges.shape)


def unit(vectors: Array) -> Array:
    """Scales vectors to a length of 1. One without a length stays as it is."""
    return vectors / np.maximum(np.sqrt(np.vecdot(vectors, vectors)), 1e-30)[..., None]
