"""Pressures over a flank and stresses over a section, as plain arrays for the report to draw."""

from typing import NamedTuple

import numpy as np

from gearcad.kinematics.transforms import Array, apply
from gearcad.loaded.bricks import REACH
from gearcad.loaded.cycle import Cycle, Position

_BINS = 48
_INSIDE = np.linspace(0.0, 1.0, 3)
_SHOWN = 3
"""The section shows this many teeth on each side of the one with the greatest stress."""


class Pattern(NamedTuple):
    """The greatest pressure that each place of the first wheel's flank meets in the cycle."""

    heights: Array
    """These bound the slices, in mm from the start of the face."""
    depths: Array
    """These bound the rows, in mm along the profile from the tip."""
    pressures: Array
    """They are (row, slice), and NaN where nothing touches."""


class Section(NamedTuple):
    """Both arrays are (brick, along, into)."""

    points: Array
    """These are x + iy, in the plane of the wheel with the greater root stress."""
    stresses: Array


def pattern_of(cycle: Cycle) -> Pattern:
    """Gather the pressure of every position, and fill in the path from each position to the next."""
    engagement = cycle.mesh.engagement
    row = engagement.rows[0]
    edges = np.linspace(0.0, 1.0, _BINS + 1)
    pressures = np.zeros((_BINS, len(engagement.middles)))
    earlier: dict[tuple[int, int], tuple[int, float]] = {}
    for position in cycle.positions:
        contact = position.contact
        bins = np.minimum((contact.cells.shares[0] * _BINS).astype(int), _BINS - 1)
        np.maximum.at(pressures, (bins, contact.strips.slice[:, None]), contact.pressures)
        peaks = {}
        for strip in np.flatnonzero(position.line_loads):
            key = int(contact.strips.tooth[strip]), int(contact.strips.slice[strip])
            cell = contact.pressures[strip].argmax()
            peaks[key] = bins[strip, cell], contact.pressures[strip, cell]
            if key in earlier:
                (low, first), (high, last) = sorted((earlier[key], peaks[key]))
                path = np.arange(low + 1, high)
                between = np.interp(path, (low, high), (first, last))
                pressures[path, key[1]] = np.maximum(pressures[path, key[1]], between)
        earlier = peaks
    length = float(row.flank.length(engagement.middles).mean())
    return Pattern(
        engagement.slices - row.face[0], (1 - edges) * length, np.where(pressures, pressures, np.nan)
    )


def sections_of(cycle: Cycle) -> tuple[Position, list[Section]]:
    """Cut both wheels through the place of the greatest root stress, at the position where it occurs."""
    position = max(cycle.positions, key=lambda position: max(position.root_stress))
    worst = int(np.argmax(position.root_stress))
    compliance = cycle.mesh.compliances[worst]
    assert compliance
    tension = position.root_tension(worst)
    tooth, point = np.unravel_index(tension.argmax(), tension.shape)
    centre = _in_world(position, worst, np.array(tooth), compliance.root_points[point])
    to_view = np.linalg.inv(cycle.mesh.engagement.rows[worst].placement(position.contact.angle))
    x, y, _ = apply(to_view, centre)
    sections = []
    for side, yielding in enumerate(cycle.mesh.compliances):
        if yielding:
            points, stresses = _section(position, side, centre)
            seen = apply(to_view, points)
            upright = (
                ((seen[..., 0] + 1j * seen[..., 1]) - (x + 1j * y)) * 1j * np.exp(-1j * np.arctan2(y, x))
            )
            sections.append(Section(upright, stresses))
    return position, sections


def _in_world(position: Position, side: int, tooth: Array, points: Array) -> Array:
    engagement, angle = position.mesh.engagement, position.contact.angle
    if side == 0:
        return engagement.in_world(angle, tooth, points)
    row = engagement.rows[1]
    plane = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * row.pitch * tooth)
    return apply(row.placement(angle), np.stack([plane.real, plane.imag, points[..., 2]], axis=-1))


def _section(position: Position, side: int, centre: Array) -> tuple[Array, Array]:
    """Return points in the world and principal stresses, over the teeth of one wheel near a place."""
    compliance = position.mesh.compliances[side]
    assert compliance
    row, bricks = compliance.teeth, compliance.bricks
    x, y, z = apply(np.linalg.inv(row.placement(position.contact.angle)), centre)
    nearest = round(float(np.angle((x + 1j * y) / row.flank.points[0, -1])) / row.pitch)
    layers = bricks.sector.layers
    layer, up = divmod(float(np.interp(z, layers, np.arange(len(layers)))) * (1 - 1e-9), 1)
    count = len(bricks.sector.bricks) // (len(layers) - 1)
    # The very corner of a brick may be flat, where its gradients have no value.
    places = np.array([(a, b, up) for a in _INSIDE for b in _INSIDE]).T
    chosen = int(layer) * count + np.arange(count)
    probe = bricks.probe(chosen, np.clip(places, 0.03, 0.97))
    outline = bricks.probe(chosen, np.clip(places, 1e-4, 1 - 1e-4)).values @ bricks.nodes
    loads = position.mesh.gathered(side, position.contact)
    first, shear = bricks.lame
    points, stresses = [], []
    for tooth in range(nearest - _SHOWN, nearest + _SHOWN + 1)[: row.count]:
        near = loads[(tooth - np.arange(-REACH, REACH + 1)) % row.count]
        strains = np.moveaxis(probe.strains(np.einsum("tanc,tc->an", compliance.displacements, near)), -1, 0)
        principal = 2 * shear * np.linalg.eigvalsh(strains) + first * np.einsum("pii->p", strains)[:, None]
        stresses.append(np.where(principal[:, 2] > -principal[:, 0], principal[:, 2], principal[:, 0]))
        points.append(_in_world(position, side, np.array(tooth), outline))
    return np.reshape(points, (-1, 3, 3, 3)), np.reshape(stresses, (-1, 3, 3))
