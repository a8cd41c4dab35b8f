"""Many drives are drawn, and each is followed to the angle at which it is tightest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from gearcad.designs.base import Design
from gearcad.kinematics.transforms import Array
from gearcad.model.drive import Drive
from gearcad.tolerances import loops
from gearcad.tolerances.model import Displacements, PlayModel, model_of
from gearcad.tolerances.results import DRAWS
from gearcad.tolerances.sources import draw
from gearcad.tolerances.stages import Stage

SEED = 0
COARSE = slice(32)
"""Every draw is tried at these of the model's angles."""
TOUCHING = 1e-4
"""Teeth that lack no more backlash than this, in mm, only touch."""
_REFINED = 150
"""So many of the worst draws, and twice as many of those that barely turn, are tried at all the angles."""
_BATCH = 32_000
"""So many positions are worked on at once, which keeps the arrays in the processor's cache."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Draws:
    """Holds the drawn drives, and how near each comes to binding."""

    model: PlayModel
    errors: Array
    """These are the errors (source, draw)."""
    spare: Array
    """Each stage (stage, draw) could lose this much backlash, in mm. It binds where that is negative."""
    tightest: Array
    """Each stage (stage, draw) is tightest at the model's angle of this index."""

    @property
    def binds(self) -> Array:
        """Tells which draws bind."""
        return self.spare.min(axis=0) < -TOUCHING

    @property
    def chance(self) -> float:
        """Returns the share of the draws that bind."""
        return float(self.binds.mean())


def draws_of(design: Design, drive: Drive, limits: Mapping[str, float], seed: int = SEED) -> Draws:
    """Draws drives with errors of these limits, by their keys in [tolerance]."""
    model = model_of(design, drive, limits)
    errors = draw(model.sources, limits, DRAWS, seed).astype(np.float32)
    spare, tightest = spare_backlash(model, errors, COARSE)
    if len(model.angles) > COARSE.stop:
        order = spare.min(axis=0).argsort()
        first_free = int((spare.min(axis=0) < -TOUCHING).sum())
        close = np.union1d(order[:_REFINED], order[first_free : first_free + 2 * _REFINED])
        spare[:, close], tightest[:, close] = spare_backlash(model, errors[:, close], slice(None))
    return Draws(model=model, errors=errors, spare=spare, tightest=tightest)


def batches(model: PlayModel, errors: Array, angles: slice) -> Iterator[Displacements]:
    """Yields the displacements of the draws, some at a time."""
    size = _BATCH // len(model.angles[angles])
    for start in range(0, errors.shape[1], size):
        yield model.displacements(errors[:, start : start + size], angles)


def spare_backlash(
    model: PlayModel, errors: Array, angles: slice, stages: tuple[Stage, ...] = ()
) -> tuple[Array, Array]:
    """Returns the spare backlash (stage, draw) at the tightest angle, and the index of that angle.

    `stages` may stand in for the model's own, with some of their meshes.
    """
    stages = stages or model.stages
    indices: list[list[Array]] = [[] for _ in stages]
    tightest: dict[object, list[Array]] = {each: [] for stage in stages for each in stage.all_stations}
    for displacements in batches(model, errors, angles):
        for stage, found in zip(stages, indices, strict=True):
            index = loops.room(model.free_turns(stage, displacements)).argmin(axis=0)
            found.append(index)
            for station in stage.all_stations:
                tightest[station].append(displacements[station][index, :, np.arange(len(index))].T)
    spare = [
        model.spare_backlash(stage, {each: np.hstack(tightest[each]) for each in stage.all_stations})
        for stage in stages
    ]
    return np.array(spare), np.array([np.concatenate(found) for found in indices])
