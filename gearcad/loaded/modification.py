"""A trial of tip relief and crowning widens the gaps, without making the parts again."""

from dataclasses import dataclass, replace

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.loaded.teeth import Teeth
from gearcad.teeth.relief import cone_relief_share


@dataclass(frozen=True, kw_only=True)
class Modification:
    """The amounts are in mm, and act as the design's keys of the same names do."""

    tip_relief: float = 0.0
    lead_crowning: float = 0.0
    """These two come off every wheel with involute teeth, and the first off their envelope too."""
    crowning: float = 0.0
    """This comes off a cone, which is the second wheel, and is measured round its axis."""

    def relief(
        self,
        rows: tuple[Teeth, ...],
        shares: tuple[Array, ...],
        heights: tuple[Array, ...],
        squareness: Array,
    ) -> Array:
        """Return what both wheels lose along the normal, given its lever over its radius on the second."""
        from_middles = [np.interp(z, row.face, (-1.0, 1.0)) for row, z in zip(rows, heights, strict=True)]
        lost = self.crowning * squareness * from_middles[1] ** 2
        for row, share, z, from_middle in zip(rows, shares, heights, from_middles, strict=True):
            if row.gear and (self.tip_relief or self.lead_crowning):
                gear = replace(row.gear, tip_relief=self.tip_relief, lead_crowning=self.lead_crowning)
                radius = np.linalg.norm(row.flank.at(share, z)[0][..., :2], axis=-1)
                lost = lost + gear.relief_at(radius, from_middle)
            elif row.takes_tip_relief and self.tip_relief:
                here, tip = (
                    np.linalg.norm(row.flank.at(at, z)[0][..., :2], axis=-1)
                    for at in (share, np.ones_like(share))
                )
                lost = lost + self.tip_relief * cone_relief_share(np.abs(tip - here), row.module)
        return lost
