"""A tooth of any shape is kept as dense points, one half at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import degrees, pi

import numpy as np
from numpy.typing import ArrayLike

from gearcad.kinematics.transforms import Array, polar, turned
from gearcad.shapes import Curve, mirrored
from gearcad.teeth.involute import Gear, Rack

_NEAR_TOP = 0.05
"""A corner within this many modules of the top is the tip's corner."""
_ROUND = 0.35
"""A tooth is round if its outer half nowhere bends more sharply than this radius, in modules."""
_UPRIGHT = 0.05
"""Its side must also come within this angle of radial, in radians, which a shallow wave's does not."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ToothHalf:
    """One half of a tooth runs from the tip to the root, and is drawn as if it lay at positive angles."""

    pieces: tuple[Array, ...]
    """Each is smooth, has evenly spaced points (n, xy), and meets the next in a corner."""
    sign: int
    """The tooth points outwards (1) or inwards (−1)."""

    @cached_property
    def depths(self) -> Array:
        """Return −sign·R for every point, which never falls."""
        return np.maximum.accumulate(-self.sign * np.linalg.norm(np.concatenate(self.pieces), axis=1))

    @cached_property
    def angles(self) -> Array:
        """Return the angle of every point from +x."""
        x, y = np.concatenate(self.pieces).T
        return np.arctan2(y, x)

    @cached_property
    def leans(self) -> Array:
        """Return the angle of the outward normal at every point, from the tangential towards the radial."""
        tangents = np.concatenate([np.gradient(piece, axis=0, edge_order=2) for piece in self.pieces])
        outwards, around = turned(tangents, -self.angles).T
        return np.arctan2(self.sign * around, -self.sign * outwards)

    def half_angle(self, radius: ArrayLike) -> Array:
        """Return τ, the angle of the side at these radii. Beyond the tip and the root it stays as there."""
        return np.interp(-self.sign * np.asarray(radius), self.depths, self.angles)

    def lean(self, radius: ArrayLike) -> Array:
        """Return the lean of the normal at these radii."""
        return np.interp(-self.sign * np.asarray(radius), self.depths, self.leans)


@dataclass(frozen=True, eq=False, kw_only=True)
class OwnTooth:
    """A tooth that is centred on +x has two halves, and between them lands or none."""

    teeth: int
    module: float
    halves: tuple[ToothHalf, ToothHalf]
    """The first lies towards +y. A symmetric tooth has the same half twice."""
    middle_radius: float
    """The cone's addendum is measured from here."""
    uncertainty: float = 0.0
    """The curve through a user's points may lie about this far from the one that was meant, in mm."""
    name: str

    @property
    def sign(self) -> int:
        """Return 1 if the tooth points outwards, and −1 on a ring."""
        return self.halves[0].sign

    @property
    def symmetric(self) -> bool:
        """Tell whether both flanks are alike."""
        return self.halves[0] is self.halves[1]

    @property
    def tip_radius(self) -> float:
        """Return the radius of the tooth's top."""
        return -self.sign * float(self.halves[0].depths[0])

    @property
    def root_radius(self) -> float:
        """Return the radius of the bottom of the spaces."""
        return -self.sign * float(self.halves[0].depths[-1])

    @property
    def tip_land(self) -> float:
        """Return the width of the land between the tip's corners, which is 0 on a round top."""
        return self.tip_radius * sum(float(half.angles[0]) for half in self.halves)

    @property
    def tip_thickness(self) -> float:
        """Return the width of the tip's land, or of a round top at a tenth of a module below it."""
        radius = self.tip_radius - self.sign * 0.1 * self.module
        return self.tip_land or radius * sum(float(half.half_angle(radius)) for half in self.halves)

    @cached_property
    def corner_depth(self) -> float | None:
        """Return the depth −sign·R of the tip's corners, or None if the top has none."""
        half = self.halves[0]
        top = float(half.depths[0])
        ends = (-self.sign * float(np.hypot(*piece[-1])) for piece in half.pieces[:-1])
        corners = [depth for depth in ends if depth < top + _NEAR_TOP * self.module]
        return max(corners, default=top if self.tip_land else None)

    @cached_property
    def is_round(self) -> bool:
        """Tell whether the tooth is blunt like a pin, with nothing that could plough a flank."""
        if self.corner_depth is not None:
            return False
        for half in self.halves:
            outer = half.depths < -self.sign * self.middle_radius
            points = np.concatenate(half.pieces)[outer][::8] @ (1, 1j)
            steps = np.diff(points)
            bends = np.abs(np.angle(steps[1:] / steps[:-1])) / np.abs(steps[1:])
            upright = (self.sign * half.leans).min() < _UPRIGHT
            if bends.max(initial=0.0) * _ROUND * self.module > 1 or not upright:
                return False
        return True

    @cached_property
    def nominal_gear(self) -> Gear:
        """Return an involute gear with the same circles, by which the other parts are laid out."""
        plain = Gear(self.teeth, self.module, internal=self.sign < 0)
        per_module = self.sign / self.module
        lean = abs(degrees(float(self.halves[0].lean(self.middle_radius))))
        rack = Rack(
            pressure_angle=min(max(lean, 15.0), 35.0),
            addendum=(self.tip_radius - self.middle_radius) * per_module,
            dedendum=(self.middle_radius - self.root_radius) * per_module,
        )
        shift = (self.middle_radius - plain.reference_radius) * per_module
        return Gear(self.teeth, self.module, rack, shift, internal=plain.internal)

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """Return one pitch, anticlockwise."""
        upper, lower = ([Curve("spline", piece[None]) for piece in half.pieces] for half in self.halves)
        before = [mirrored(curve) for curve in reversed(lower)]
        next_start = turned(before[0].points[0, 0], 2 * pi / self.teeth)
        return (
            *before,
            *_land(before[-1].points[0, -1], upper[0].points[0, 0]),
            *upper,
            *_land(upper[-1].points[0, -1], next_start),
        )


def _land(start: Array, end: Array) -> Sequence[Curve]:
    """Return the arc about the axis between two points, unless they are one."""
    if np.linalg.norm(end - start) < 1e-9:
        return ()
    middle = polar(np.hypot(*start), np.arctan2(*(start + end)[::-1]))
    return (Curve("arc", np.array([[start, middle, end]])),)
