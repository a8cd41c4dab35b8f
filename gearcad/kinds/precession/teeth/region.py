"""Where a pair stays clean as its nutation and its face width or offset change."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from gearcad.kinds.precession.teeth.envelopes import Fault, Indices
from gearcad.kinds.precession.teeth.generation import Flanks
from gearcad.kinds.precession.teeth.pair import LEAST_NUTATION, MOST_NUTATION, ConePair, Sections
from gearcad.kinematics.transforms import Array

STATES = ("clean", "undercut", "tip cut away", "pointed", "contact ratio under 1", "no mesh")
"""The first four follow `Fault`."""
LOW_CONTACT, NO_MESH = 4, 5
_STEPS = 21


@dataclass(frozen=True, eq=False)
class Region:
    """`states[row, column]`, at `values[row]` of `key` and `nutations[column]`, indexes STATES."""

    pair: ConePair
    key: Literal["face_width", "offset"]
    nutations: Array
    values: Array
    states: Indices
    after_repair: bool = False
    """The map is about a repaired pair, since nothing near the design itself is clean."""

    def as_dict(self) -> dict[str, Any]:
        return {
            "over": self.key,
            "after_repair": self.after_repair,
            "nutation": self.nutations.round(4).tolist(),
            self.key: self.values.round(4).tolist(),
            "legend": list(STATES),
            "states": self.states.tolist(),
        }


def states_of(faces: Sections, least_tip: float = 0.0, least_contact: float = 1.0) -> Indices:
    """Of each face, at the pair's addendum: its first fault, or what else keeps it from working.

    Tips thinner than `least_tip` count as pointed.
    """
    with np.errstate(invalid="ignore"):
        teeth = Flanks(faces, samples=13 if faces.pair.has_line_of_action else 7).teeth(
            faces.pair.cone_addendum
        )
    thin = np.where(teeth.tip_thickness < least_tip, Fault.POINTED, len(Fault))
    fault = np.where(teeth.faults > 0, teeth.faults, thin).min(axis=-1)
    low_contact = teeth.contact_ratio[..., teeth.contact_ratio.shape[-1] // 2] < least_contact
    return np.select([~faces.admissible, fault < len(Fault), low_contact], [NO_MESH, fault, LOW_CONTACT])


def _nutations_about(pair: ConePair, spread: float) -> Array:
    reach = min(
        spread * pair.nutation, max(pair.nutation - LEAST_NUTATION, 0.2), MOST_NUTATION + 1 - pair.nutation
    )
    return pair.nutation + reach * np.linspace(-1.0, 1.0, _STEPS)


@lru_cache(maxsize=16)
def width_region(pair: ConePair, on_pitch_plane: bool) -> Region:
    """`on_pitch_plane` keeps the face on l_w2 as the nutation changes; otherwise the offset stays."""
    nutations = _nutations_about(pair, 0.99)
    widths = pair.width * np.arange(1, _STEPS) / 10
    offsets = pair.pitch_planes(nutations)[1] if on_pitch_plane else pair.offset
    return Region(
        pair, "face_width", nutations, widths, states_of(pair.faces(offsets, nutations, widths[:, None], 3))
    )


def offset_region(pair: ConePair, repaired: ConePair | None = None) -> Region:
    """Over offsets that move the teeth in and out by about a module."""
    region = _offset_region(pair)
    return (
        replace(_offset_region(repaired), after_repair=True) if repaired and region.states.all() else region
    )


@lru_cache(maxsize=16)
def _offset_region(pair: ConePair) -> Region:
    reach = pair.module / np.tan(np.radians(pair.nutation))
    reach = reach / 2 if pair.is_coupling else min(reach, 0.9 * abs(pair.offset))
    nutations = _nutations_about(pair, reach / max(abs(pair.offset), reach / 0.6))
    offsets = pair.offset + reach * np.linspace(-1.0, 1.0, _STEPS)
    return Region(
        pair, "offset", nutations, offsets, states_of(pair.faces(offsets[:, None], nutations, pair.width, 3))
    )
