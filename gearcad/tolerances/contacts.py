"""The gaps of a mesh are linear in small errors, so a mesh is a list of places at which its teeth may touch.

A displacement is a vector of six: the planet's shift x, y and z against the central wheel, in the station's
frame; the growth of the nutation about O, in radians; the growth of both wheels along their normals; and the
growth of a wave's crests.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, sin

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.tolerances.stages import Station

TILT, GROWTH, STRETCH = 3, 4, 5
"""These index a displacement, after its three shifts."""
FREEDOMS = 6
NEAR = 0.005
"""Gaps within this of the least, in mm, are those of the working flanks."""
_LEAST_ARM = 0.02
"""A gap that turning hardly changes stops the planet both ways, at this share of its radius."""
_OFF_FLANK = 0.95
"""A place whose moment arm is under this share of the base radius is not on two involutes."""
_PRECISION = 0.001
"""Places are dropped if no gap that was tried grows by more than this without them, in mm."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Contacts:
    """Holds, for each place at which the teeth may touch in one pitch, its gap and what moves it."""

    gaps: Array
    """These lie along the normal, in mm."""
    responses: Array
    """Each gap (place, 6) opens by this much for each unit of a displacement."""
    moment_arms: Array
    """Each gap opens by this much as the planet turns anticlockwise by one radian, in mm."""
    radius: float
    """The planet turns by one radian for this much backlash."""

    @cached_property
    def working(self) -> Array:
        """Tells which places lie on the working flanks."""
        return self.gaps <= self.gaps.min() + NEAR

    @cached_property
    def opening(self) -> float:
        """Returns by how much each gap opens for one mm of backlash."""
        return float(np.abs(self.moment_arms[self.working]).max()) / self.radius / 2

    @cached_property
    def _stops(self) -> list[tuple[Array, Array]]:
        """Lists for each way of turning the places that stop it, and their moment arms without the sign."""
        least = _LEAST_ARM * self.radius
        places = [np.flatnonzero(self.moment_arms < least), np.flatnonzero(self.moment_arms > -least)]
        return [(each, np.maximum(np.abs(self.moment_arms[each]), least)[:, None]) for each in places]

    def _turns(self, displacements: Array, places: Array, arms: Array) -> Array:
        kind = displacements.dtype
        turns = (self.responses[places] / arms).astype(kind) @ displacements
        turns += (self.gaps[places, None] / arms).astype(kind)
        return turns

    def free_turns(self, displacements: Array) -> Array:
        """Returns how far the planet turns each way (2, ..., draw) for displacements (..., 6, draw)."""
        return np.stack([self._turns(displacements, *stops).min(axis=-2) for stops in self._stops])

    def least_gap(self, displacement: Array, turn: float) -> float:
        """Returns the least gap for one displacement, with the planet turned so far."""
        return float((self.gaps + self.responses @ displacement + self.moment_arms * turn).min())

    def thinned(self, trials: Array) -> "Contacts":
        """Keeps the few places that matter for displacements like the `trials` (6, trial)."""
        kept = {int(np.where(self.working, np.abs(self.moment_arms), 0).argmax())}
        for places, arms in self._stops:
            turns = self._turns(trials.astype(np.float32), places, arms)
            tightest = np.ascontiguousarray(turns.T).argmin(axis=1)
            true = turns.min(axis=0)
            known = np.full_like(true, np.inf)
            while (misses := (known - true) * arms[tightest, 0]).max() > _PRECISION:
                place = tightest[misses.argmax()]
                kept.add(int(places[place]))
                known = np.minimum(known, turns[place])
        chosen = sorted(kept)
        return replace(
            self,
            gaps=self.gaps[chosen],
            responses=self.responses[chosen],
            moment_arms=self.moment_arms[chosen],
        )


def with_exact_flanks(station: Station, found: Contacts) -> Contacts:
    """Puts the lines of action in place of an involute mesh's facets. Tips in fillets and roots stay."""
    pair = station.mesh.pair
    assert pair is not None
    central = pair.pinion if station.central.name == station.mesh.between[0] else pair.wheel
    angle = pair.working_pressure_angle
    normal = cos(central.base_helix_angle)
    hands = (1, -1) if station.planet.row.herringbone else (1,)
    places = []
    for flank in (1, -1):
        arm = flank * central.base_radius * normal
        for hand in hands:
            shift = (central.sign * sin(angle) * normal, flank * cos(angle) * normal)
            # A helix that moves along its axis is one that has turned.
            axial = -arm * hand * central.twist
            gap = pair.backlash / 2 * cos(angle) * normal
            places.append((gap, arm * station.teeth_ratio, *shift, axial, 0.0, -1.0, 0.0))
    others = np.column_stack([found.gaps, found.moment_arms, found.responses])
    is_off_flank = np.abs(found.moment_arms) < _OFF_FLANK * abs(places[0][1])
    others = others[is_off_flank & (found.gaps > places[0][0] + NEAR)]
    table = np.concatenate([places, *(others * (1, 1, 1, 1, hand, 1, 1, 1) for hand in hands)])
    return Contacts(gaps=table[:, 0], moment_arms=table[:, 1], responses=table[:, 2:], radius=station.radius)
