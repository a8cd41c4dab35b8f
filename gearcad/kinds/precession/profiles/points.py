"""A user's points become a tooth, or are refused with the reason."""

from functools import lru_cache
from math import pi
from pathlib import Path

import numpy as np
import shapely

from gearcad.designs.point_files import read_points
from gearcad.errors import InputError
from gearcad.kinds.precession.profiles.keys import Points
from gearcad.kinds.precession.profiles.pitch import (
    KEY,
    MORE_POINTS,
    MOST_UNCERTAINTY,
    one_pitch,
    place,
    require_simple,
)
from gearcad.kinds.precession.profiles.smoothing import Stretch, stretches_of
from gearcad.kinds.precession.profiles.tooth import OwnTooth, ToothHalf
from gearcad.kinematics.transforms import Array
from gearcad.teeth.root import LEAST_LAND

_LONGEST_CHORD = 0.3
"""A drawing's line that is longer than this many modules is no chord of a curve."""
_MOST_RIPPLE = 0.03
"""A side may turn back by this many modules, as a flat root does."""
_SAMPLES = 513


def given_tooth(profile: str | Points, teeth: int, module: float, *, internal: bool) -> OwnTooth:
    """Return the tooth in a file, or in a list of points."""
    if not isinstance(profile, str):
        return _tooth(profile, teeth, module, internal, "your points")
    path = Path(profile)
    try:
        status = path.stat()
        version = (status.st_mtime_ns, status.st_size)
    except (OSError, ValueError):
        version = None
    return _tooth(_points_in(path, version, module), teeth, module, internal, path.name)


@lru_cache(maxsize=8)
def _points_in(path: Path, _version: object, module: float) -> Points:
    try:
        return tuple(map(tuple, read_points(path, _LONGEST_CHORD * module).tolist()))
    except InputError as error:
        raise InputError(KEY, f"{error.key}: {error.cause}", error.fix) from None


@lru_cache(maxsize=8)
def _tooth(points: Points, teeth: int, module: float, internal: bool, name: str) -> OwnTooth:
    pitch, scatter = one_pitch(np.array(points).reshape(-1, 2), teeth, module)
    require_simple(pitch, teeth)
    stretches = stretches_of(pitch, teeth, module, scatter)
    sign = -1 if internal else 1
    outline = _Outline(stretches, teeth, sign)
    most = MOST_UNCERTAINTY * module
    worst = max(outline.middle_stretches, key=lambda stretch: stretch.uncertainty)
    if worst.uncertainty > most:
        at = worst.worst * np.exp(-2j * pi / teeth * round(np.angle(worst.worst) * teeth / (2 * pi)))
        cause = (
            f"the points are too coarse: near {place(at)} they leave the outline uncertain by "
            f"{worst.uncertainty:.2g} mm, and {most:.2g} is the limit"
        )
        raise InputError(KEY, cause, MORE_POINTS)
    uncertainty = max(worst.uncertainty, 2 * scatter)
    halves = outline.halves(module, tolerance=max(3 * uncertainty, 2.5e-4 * module))
    middle = _middle_radius(halves, teeth)
    return OwnTooth(
        teeth=teeth, module=module, halves=halves, middle_radius=middle, uncertainty=uncertainty, name=name
    )


class _Outline:
    """Three pitches are sampled densely, to find the top and the roots of the tooth on +x."""

    def __init__(self, stretches: list[Stretch], teeth: int, sign: int) -> None:
        self.stretches = stretches
        self.half_pitch = pi / teeth
        self.sign = sign
        spans = [np.linspace(stretch.start, stretch.end, 4 * _SAMPLES) for stretch in stretches]
        self.lengths = np.concatenate(spans)
        self.points = np.concatenate([each.at(span) for each, span in zip(stretches, spans, strict=True)])
        self.angles = np.angle(self.points)

    @property
    def middle_stretches(self) -> list[Stretch]:
        """Leave out the stretches that the ends of the three pitches cut short."""
        third = self.lengths[-1] / 3
        return [each for each in self.stretches if each.end > third and each.start < 2 * third]

    def halves(self, module: float, tolerance: float) -> tuple[ToothHalf, ToothHalf]:
        """Split the tooth at its top. Halves that agree within `tolerance` mm are made one."""
        heights = self.sign * np.abs(self.points)
        on_axis = heights[np.argmin(np.abs(self.angles))]
        if (
            on_axis < heights.min() + 0.6 * np.ptp(heights)
            or np.abs(self.angles).min() > 0.1 * self.half_pitch
        ):
            cause = f"there is no tooth on +x that points {'outwards' if self.sign > 0 else 'inwards'}"
            raise InputError(KEY, cause, "turn the points about the origin until a tooth is centred on +x")
        if self._asymmetry() < tolerance:
            half = self._half(self._crossing(0.0), self._crossing(self.half_pitch), module, exact=True)
            return half, half
        top = self._extreme(heights, 0.0)
        root = self._extreme(-heights, self._angle_at(top) + self.half_pitch)
        root_before = self._crossing(self._angle_at(root) - 2 * self.half_pitch)
        upper, lower = (self._half(top, end, module) for end in (root, root_before))
        foot = lower.pieces[-1][-1] @ (1, -1j) * np.exp(2j * self.half_pitch)
        if abs(upper.pieces[-1][-1] @ (1, 1j) - foot) < LEAST_LAND:
            shift = (foot.real, foot.imag) - upper.pieces[-1][-1]
            upper.pieces[-1][:] += shift * np.linspace(0.0, 1.0, _SAMPLES)[:, None]
        return upper, lower

    def _asymmetry(self) -> float:
        line = shapely.LineString(np.column_stack([self.points.real, self.points.imag]))
        probes = self.points[(self.angles > 0) & (self.angles < self.half_pitch)]
        probes = probes[:: len(probes) // 60 + 1]
        return float(shapely.distance(line, shapely.points(probes.real, -probes.imag)).max())

    def _angle_at(self, length: float) -> float:
        return float(np.interp(length, self.lengths, self.angles))

    def _crossing(self, angle: float) -> float:
        index = int(np.argmax(self.angles > angle))
        return float(
            np.interp(angle, self.angles[index - 1 : index + 1], self.lengths[index - 1 : index + 1])
        )

    def _extreme(self, heights: Array, angle: float) -> float:
        """Return the length at the middle of the highest place within half a pitch of an angle."""
        near = np.abs(self.angles - angle) < self.half_pitch
        return float(np.median(self.lengths[near & (heights > heights[near].max() - 1e-6)]))

    def _half(self, top: float, root: float, module: float, *, exact: bool = False) -> ToothHalf:
        """Sample the side between two lengths. With `exact`, it ends on the tooth's planes of symmetry."""
        low, high = sorted((top, root))
        spans = [(each, max(each.start, low), min(each.end, high)) for each in self.stretches]
        spans = [span for span in spans if span[2] - span[1] > LEAST_LAND / 10]
        pieces = [
            each.at(np.linspace(start, end, _SAMPLES)) for each, start, end in spans if not each.is_land
        ]
        if root < top:
            spans = spans[::-1]
            pieces = [piece[::-1].conj() for piece in reversed(pieces)]
        if exact and not spans[0][0].is_land:
            pieces[0][0] = abs(pieces[0][0])
        if exact and not spans[-1][0].is_land:
            pieces[-1][-1] = abs(pieces[-1][-1]) * np.exp(1j * self.half_pitch)
        side = np.concatenate(pieces)
        depths = -self.sign * np.abs(side)
        ripple = np.maximum.accumulate(depths) - depths
        if ripple.max() > _MOST_RIPPLE * module:
            cause = f"the side does not fall steadily from tip to root near {place(side[np.argmax(ripple)])}"
            raise InputError(KEY, cause, "give one tooth with one tip, and the right number of teeth")
        return ToothHalf(pieces=tuple(np.column_stack([p.real, p.imag]) for p in pieces), sign=self.sign)


def _middle_radius(halves: tuple[ToothHalf, ToothHalf], teeth: int) -> float:
    """Return where the tooth first is as thick as its space, within the middle half of its height."""
    first = halves[0]
    depths = first.depths[0] + np.ptp(first.depths) * np.linspace(0.25, 0.75, 201)
    thickness = sum(half.half_angle(-first.sign * depths) for half in halves)
    return -first.sign * float(np.interp(pi / teeth, np.maximum.accumulate(thickness), depths))
