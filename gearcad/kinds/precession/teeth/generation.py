"""A pair's cone is generated in the way that its tooth and its form call for."""

from dataclasses import replace
from functools import lru_cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from gearcad.kinds.precession.teeth.envelopes import Envelope, Fault, GeneratedTeeth
from gearcad.kinds.precession.teeth.hobbing import Hobbing, hob_undercuts, hobbing
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinds.precession.teeth.swept_envelope import swept_envelope
from gearcad.kinematics.transforms import Array
from gearcad.teeth.root import LEAST_LAND

FACE_PLANES = 41


class Flanks:
    """Both flanks of a cone's tooth are generated on some faces, and share one tip."""

    def __init__(self, sections: Sections, samples: int) -> None:
        pair = sections.pair
        if pair.has_line_of_action:
            envelopes = [Envelope.of(sections, samples)]
        else:
            envelopes = [swept_envelope(replace(sections, pair=side), samples) for side in pair.both_flanks]
        undercut = reduce(np.logical_or, (each.undercut for each in envelopes))
        form_height = reduce(np.minimum, (each.form_height for each in envelopes))
        spared_height = reduce(np.minimum, (each.spared_height for each in envelopes))
        if pair.hobbed:
            undercut = undercut | hob_undercuts(sections)
        self._envelopes = [
            replace(each, undercut=undercut, form_height=form_height, spared_height=spared_height)
            for each in envelopes
        ]

    def tallest_addendum(self, least_tip: float) -> Array:
        """Return for each face the addendum beyond which the tips would only be trimmed, or be too thin."""
        return reduce(np.minimum, (each.tallest_addendum(least_tip) for each in self._envelopes))

    def teeth(self, addendum: ArrayLike) -> GeneratedTeeth:
        """Return the teeth at an addendum. The form radius is that of the flank at +y."""
        first, *others = (each.teeth(addendum) for each in self._envelopes)
        if not others:
            return first
        (second,) = others
        thickness = (first.tip_thickness + second.tip_thickness) / 2
        pointed = np.where(thickness < LEAST_LAND, Fault.POINTED, Fault.NONE)
        lost = np.maximum(first.faults % Fault.POINTED, second.faults % Fault.POINTED)
        contact_ratio = np.minimum(first.contact_ratio, second.contact_ratio)
        faults = np.where(lost > 0, lost, pointed)
        return replace(first, faults=faults, tip_thickness=thickness, contact_ratio=contact_ratio)


@lru_cache(maxsize=64)
def generated_teeth(pair: ConePair) -> GeneratedTeeth:
    """Survey the cone's teeth in planes across its face."""
    if pair.hobbed:
        return hobbing_of(pair).teeth
    return Flanks(pair.sections(FACE_PLANES), samples=49).teeth(pair.cone_addendum)


@lru_cache(maxsize=16)
def hobbing_of(pair: ConePair) -> Hobbing:
    """Set the hob for a beveloid."""
    return hobbing(pair, generated_teeth(replace(pair, hobbed=False)))


def backlash_of(pair: ConePair) -> float:
    """Return the least backlash of the teeth as they are made."""
    return hobbing_of(pair).backlash if pair.hobbed else pair.backlash


def tip_radius(sections: Sections) -> Array:
    """Of the cone, in planes of its own face."""
    teeth = generated_teeth(sections.pair)
    return np.interp(sections.planes, teeth.planes, teeth.tip_radius)
