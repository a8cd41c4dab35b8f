"""Contact on the edges of teeth, and the tip relief and crowning that take the load off them."""

from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np

from gearcad.loaded.cycle import Cycle
from gearcad.loaded.meshes import LoadedMesh, headed
from gearcad.loaded.modification import Modification
from gearcad.parts.involute import MOST_RELIEF
from gearcad.progress import Progress, silent

TIP_SHARE = 0.1
"""A tip's corner is in edge contact above this share of the greatest line load."""
END_EXCESS = 1.1
"""An end of the face is in edge contact above this many times the contact stress."""
_MOST_TRIALS = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Cure:
    """The mesh was solved again with this modification, which freed its edges. Not all tips take one."""

    modification: Modification
    cycle: Cycle


def on_tips(cycle: Cycle) -> bool:
    """Tell whether the corner of a tip carries load."""
    return cycle.tip_share > TIP_SHARE


def on_ends(cycle: Cycle) -> bool:
    """Tell whether the pressure peaks at an end of the face."""
    return cycle.end_excess > END_EXCESS


def edges_of(cycle: Cycle) -> list[str]:
    """List the edges that carry load."""
    return ["tips"] * on_tips(cycle) + ["ends"] * on_ends(cycle)


def cure_of(
    model: LoadedMesh, cycle: Cycle, output_torque: float, progress: Progress = silent
) -> Cure | None:
    """Raise the amounts until the edges that they reach are free, or return None if no modest ones do."""
    involute = np.array([row.gear is not None for row in model.elastic.engagement.rows])
    relieved = involute | [row.takes_tip_relief for row in model.elastic.engagement.rows]
    crowned = max(int(involute.sum()), 1)
    has_now = sum(getattr(model.stage, key, 0.0) for key in ("tip_relief", "lead_crowning"))
    relief = crowning = 0.0
    cure = None
    for trial in range(1, _MOST_TRIALS + 2):
        tips = (cycle.tip_shares[relieved] > TIP_SHARE).any()
        if not tips and not on_ends(cycle):
            return cure
        # A tip clears its mate if it is relieved by as much as the teeth give.
        approach = cycle.lever * max(position.wind_up for position in cycle.positions)
        if tips:
            relief = _rounded_up(max(1.1 * approach, 1.3 * relief))
        if on_ends(cycle):
            crowning = _rounded_up(max(0.4 * approach / crowned, 1.8 * crowning))
        if trial > _MOST_TRIALS or has_now + relief + crowning > MOST_RELIEF * model.mesh.module:
            break
        modification = Modification(crowning=crowning)
        if involute.any():
            modification = Modification(tip_relief=relief, lead_crowning=crowning)
        cycle = model.modified(modification).cycle(output_torque, headed(progress, f"relief {trial}"))
        cure = Cure(modification=modification, cycle=cycle)
    return None


def _rounded_up(amount: float) -> float:
    """Round up to two digits."""
    decimals = 1 - floor(log10(amount))
    return round(ceil(amount * 10**decimals) / 10**decimals, decimals)
