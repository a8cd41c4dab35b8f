"""A trial of tip relief and crowning widens the gaps, without making the parts again."""

from dataclasses import dataclass

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.loaded.teeth import Teeth

RELIEF_HEIGHT = 0.6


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
                here, tip = (
                    np.linalg.norm(row.flank.at(s, z)[0][..., :2], axis=-1) for s in (share, np.ones(()))
                )
                begun = np.maximum(1 - np.abs(tip - here) / (RELIEF_HEIGHT * row.module), 0.0)
                lost = lost + self.tip_relief * begun**2
        return lost
