"""A trial of tip relief and crowning widens the gaps, without making the parts again."""

from dataclasses import dataclass

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.loaded.teeth import Teeth

RELIEF_LENGTH = 0.3
"""Tip relief takes this many base pitches of the line of action, and at most half of the flank."""
_RELIEF_HEIGHT = 0.35
"""On teeth that are not involute it takes this many modules of their height, which is about the same."""


@dataclass(frozen=True, kw_only=True)
class Modification:
    """Both amounts are in mm, and come off each wheel's flank as parabolas."""

    tip_relief: float = 0.0
    lead_crowning: float = 0.0

    def relief(self, rows: tuple[Teeth, ...], shares: tuple[Array, ...], heights: tuple[Array, ...]) -> Array:
        """Return what both wheels lose at places on their flanks, in mm."""
        lost: Array = np.zeros(())
        for row, share, z in zip(rows, shares, heights, strict=True):
            if self.lead_crowning:
                lost = lost + self.lead_crowning * np.interp(z, row.face, (-1.0, 1.0)) ** 2
            if self.tip_relief:
                lost = lost + self.tip_relief * np.maximum(1 - _from_tip(row, share, z), 0.0) ** 2
        return lost


def _from_tip(row: Teeth, share: Array, z: Array) -> Array:
    """Return how far places on a flank lie from its tip, in lengths of the relief."""
    here, tip = (np.linalg.norm(row.flank.at(s, z)[0][..., :2], axis=-1) for s in (share, np.ones(())))
    if not (gear := row.gear):
        return np.abs(tip - here) / (_RELIEF_HEIGHT * row.module)
    at_tip, at_root = map(gear.curvature_radius, (gear.tip_radius, gear.root_radius))
    roll = np.sqrt(np.maximum(here**2 - gear.base_radius**2, 0.0))
    return np.abs(at_tip - roll) / min(RELIEF_LENGTH * gear.base_pitch, abs(at_tip - at_root) / 2)
