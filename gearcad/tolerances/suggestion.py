"""Finds the backlash with which a drive seldom binds, and proves it by drawing that design again."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np

from gearcad.designs.base import Design
from gearcad.designs.parsing import design_tables, parse_design
from gearcad.errors import InputError
from gearcad.pipeline import drive_of
from gearcad.tolerances.draws import Draws, draws_of
from gearcad.tolerances.results import ACCEPTED_CHANCE

_MOST_TRIES = 4
_AIM = 0.6 * ACCEPTED_CHANCE
"""Aiming this low leaves room for the scatter of the draws, whose standard error is 0.16 % at 1 %."""


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    """Holds a backlash with its chance of binding, or else why none was found."""

    backlash: float | None = None
    chance: float | None = None
    obstacle: str = ""


def suggestion(design: Design, draws: Draws, limits: Mapping[str, float]) -> Suggestion:
    """Returns about the least `backlash`, for every mesh, with which under 1 % of the drives bind."""
    present = max(mesh.backlash for mesh in draws.model.drive.meshes)
    if not any(limits.values()) and not draws.chance:
        return Suggestion(backlash=round(present, 6), chance=0.0)
    known = {finding.code for finding in draws.model.drive.findings if finding.severity == "error"}
    fallback = (
        Suggestion(backlash=round(present, 6), chance=draws.chance)
        if draws.chance < ACCEPTED_CHANCE
        else None
    )
    backlash = -1.0
    for _ in range(_MOST_TRIES):
        backlash = _rounded_up(max(_needed(draws), backlash + 1e-4, 0.0))
        try:
            design = with_backlash(design, backlash)
            drive = drive_of(design)
            faults = [each for each in drive.findings if each.severity == "error" and each.code not in known]
            if faults:
                return fallback or Suggestion(obstacle=f"With {backlash:g} mm: {faults[0].message}")
            draws = draws_of(design, drive, limits)
        except InputError as error:
            return fallback or Suggestion(obstacle=f"{backlash:g} mm is refused: {error.cause}.")
        if draws.chance < ACCEPTED_CHANCE:
            return Suggestion(backlash=backlash, chance=draws.chance)
    obstacle = (
        f"With {backlash:g} mm, {draws.chance:.1%} still bind, at tips or roots that backlash does not free."
    )
    return fallback or Suggestion(obstacle=obstacle)


def with_backlash(design: Design, backlash: float) -> Design:
    """Returns the design with this backlash in every mesh, and so in every stage."""
    keys: dict[str, Any] = design_tables(design) | {"backlash": backlash}
    if "stage" in keys:
        keys["stage"] = [
            {key: value for key, value in each.items() if key != "backlash"} for each in keys["stage"]
        ]
    return parse_design(keys)


def _needed(draws: Draws) -> float:
    keys = []
    for stage in draws.model.stages:
        mesh = stage.first.mesh
        # Gears that are mounted further apart have more backlash than the key gives them.
        keys.append(mesh.backlash - (mesh.pair.mounting_backlash if mesh.pair else 0.0))
    return float(np.quantile((np.array(keys)[:, None] - draws.spare).max(axis=0), 1 - _AIM))


def _rounded_up(backlash: float) -> float:
    step = 0.01 if backlash > 0.2 else 0.005 if backlash > 0.05 else 0.001
    return round(ceil(backlash / step - 1e-6) * step, 3)
