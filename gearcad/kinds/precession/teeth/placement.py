"""Choosing the offset, addenda and shift at which a cylinder and its cones work.

The paper puts the face on the pitch plane. With few teeth of difference the teeth never get out of each
other's way there, so the face moves along the axes to where the eccentricity is about a module.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil

import numpy as np

from gearcad.kinds.precession.teeth.action import root_radius
from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.envelopes import GeneratedTeeth
from gearcad.kinds.precession.teeth.generation import Flanks, generated_teeth
from gearcad.kinds.precession.teeth.pair import ConePair, Sections
from gearcad.kinematics.transforms import Array
from gearcad.teeth.involute import THIN_TIP, Gear

LEAST_CONTACT_RATIO = 1.05
AMPLE_CONTACT_RATIO = 1.3
BASE_MARGIN = 0.01
"""Modules from a ring's tips to its base circle, where the envelope has no direction."""
_CONTACT_WORTH = 2.0
"""Modules of diameter that a unit of contact ratio is worth, up to the ample one."""
_HOBBED_TIP = 0.06
"""A beveloid's tips are up to about this many modules thinner than the envelope's."""
_ADDENDA = (0.55, 0.7, 0.85, 1.0)
_SHIFTS = (-0.5, 0.0, 0.4)
_ECCENTRICITIES = np.r_[np.arange(-0.6, 0.0, 0.1), np.arange(0.0, 0.8, 0.05), np.arange(0.8, 1.7, 0.15)]
"""In modules, beyond that of the pitch plane."""


@dataclass(frozen=True)
class Freedom:
    """What may be chosen; everything else stays as the pairs have it."""

    offset: bool = True
    shift: bool = True
    cylinder_addendum: bool = True
    cone_addenda: tuple[bool, ...] = (True, True)
    least_tip: float = THIN_TIP
    """In modules, for the tips that are chosen."""
    clear_of: ConePair | None = None
    """A face that is chosen stays clear of this coupling."""


def is_sound(pair: ConePair) -> bool:
    """Whole flanks, tips of at least a quarter of a module, and a contact ratio of 1.05 in every section."""
    teeth = generated_teeth(pair)
    thinnest = min(teeth.tip_thickness.min(), np.inf if pair.tooth else pair.cylinder.tip_thickness)
    return (
        teeth.clean
        and thinnest >= THIN_TIP * pair.module
        and float(_contact_ratio(pair, teeth)) >= LEAST_CONTACT_RATIO
        and (not pair.is_coupling or contact_of(pair).total_ratio >= LEAST_CONTACT_RATIO)
    )


def _contact_ratio(pair: ConePair, teeth: GeneratedTeeth) -> Array:
    """Return the least of any section; or that at mid-face, for a tooth that cannot be reshaped to suit."""
    ratios = teeth.contact_ratio
    return ratios[..., ratios.shape[-1] // 2] if pair.tooth else ratios.min(axis=-1)


def outer_diameter(pair: ConePair) -> float:
    """Over the roots of the internal wheel."""
    return float(_diameters(pair.sections(2)))


def _diameters(faces: Sections) -> Array:
    cones = 2 * root_radius(faces).max(axis=(-2, -1))
    return np.full_like(cones, 2 * faces.pair.cylinder.root_radius) if faces.pair.type == "I" else cones


@lru_cache(maxsize=512)
def placements(
    pairs: tuple[ConePair, ...], nutations: tuple[float, ...], free: Freedom
) -> dict[float, tuple[ConePair, ...]]:
    """The smallest sound placement at each nutation that has one. The pairs share one cylinder.

    The first pair's offset is given or chosen; the other cones face the same part of the cylinder.
    """
    trials = [_trial(pairs, cylinder, np.array(nutations), free) for cylinder in _cylinders(pairs[0], free)]
    found = {}
    for row, nutation in enumerate(nutations if trials else ()):
        costs = np.array([trial.costs[row] for trial in trials])
        # The coarse sampling can be a little hopeful at the edge of the clean region.
        for index in np.argsort(costs, axis=None)[:4]:
            which, column = np.unravel_index(index, costs.shape)
            if not np.isfinite(costs[which, column]):
                break
            placed = trials[which].pairs_at(row, int(column), nutation)
            if all(is_sound(pair) for pair in placed):
                found[nutation] = placed
                break
    return found


def beside(first: ConePair, other: ConePair) -> ConePair:
    """Another cone on the first pair's cylinder, facing the same part of it."""
    other = replace(other, cylinder=first.cylinder, nutation=first.nutation)
    return replace(other, offset=float(other.offset_facing(first.cylinder_offset, first.nutation)))


def _cylinders(pair: ConePair, free: Freedom) -> Iterator[Gear]:
    given = pair.cylinder
    if pair.tooth:
        yield given
        return
    least = -np.inf if given.internal else ceil(given.least_shift * 100) / 100
    shifts = (
        sorted({max(shift, least) for shift in ((0.0,) if pair.is_coupling else _SHIFTS)})
        if free.shift
        else [given.shift]
    )
    for shift in shifts:
        for addendum in _ADDENDA if free.cylinder_addendum else (given.rack.addendum,):
            cylinder = replace(
                given, shift=shift, rack=replace(given.rack, addendum=addendum), tip_shortening=0.0
            )
            thick = cylinder.tip_thickness >= free.least_tip * cylinder.module
            if is_usable(cylinder) and (thick or not free.cylinder_addendum):
                yield cylinder


def is_usable(cylinder: Gear) -> bool:
    """As it is: its tips need no shortening, and are not thin."""
    has_involute = cylinder.tip_radius > cylinder.base_radius + BASE_MARGIN * cylinder.module
    return has_involute and cylinder.tip_thickness >= THIN_TIP * cylinder.module


@dataclass(frozen=True, eq=False)
class _Trial:
    """One cylinder, tried at each nutation (row) and offset (column)."""

    pairs: list[ConePair]
    offsets: Array
    addenda: list[Array]
    costs: Array

    def pairs_at(self, row: int, column: int, nutation: float) -> tuple[ConePair, ...]:
        first = replace(self.pairs[0], nutation=nutation, offset=float(self.offsets[row, column]))
        placed = (first, *(beside(first, other) for other in self.pairs[1:]))
        return tuple(
            replace(pair, cone_addendum=float(addenda[row, column]))
            for pair, addenda in zip(placed, self.addenda, strict=True)
        )


def _trial(given: tuple[ConePair, ...], cylinder: Gear, nutations: Array, free: Freedom) -> _Trial:
    pairs = [replace(pair, cylinder=cylinder) for pair in given]
    first, angles = pairs[0], nutations[:, None]
    sine, cosine = np.sin(np.radians(angles)), np.cos(np.radians(angles))
    offsets = np.full_like(sine, first.offset)
    if free.offset:
        along = first.pitch_planes(angles)[0] + first.offset_sign * _ECCENTRICITIES * first.module / sine
        offsets = first.offset_facing(along, angles).round(2)
    along = (offsets - first.offset_facing(0.0, angles)) / cosine
    contact, addenda = np.full(offsets.shape, AMPLE_CONTACT_RATIO), []
    for pair, choose in zip(pairs, free.cone_addenda, strict=False):
        faces = pair.faces(pair.offset_facing(along, angles), angles, pair.width, 3)
        addendum, ratio = _least_contact(faces, free.least_tip if choose else None)
        contact = np.minimum(contact, ratio)
        addenda.append(addendum)
    diameters = _diameters(first.faces(offsets, angles, first.width, 2))
    costs = diameters - _CONTACT_WORTH * first.module * contact
    if free.offset and (coupling := free.clear_of):
        widest = np.maximum(coupling.cylinder_face or coupling.sleeve_width(angles), coupling.width)
        taken = abs(coupling.offset) + widest / 2
        nearest = np.minimum(np.abs(offsets) - first.width / 2, np.abs(along) - first.cylinder_width / 2)
        contact[(nearest - taken) * cosine - diameters / 2 * sine < first.module / 2] = 0.0
    return _Trial(pairs, offsets, addenda, np.where(contact >= LEAST_CONTACT_RATIO + 0.003, costs, np.inf))


def _least_contact(faces: Sections, wanted_tip: float | None) -> tuple[Array, Array]:
    """The cone's addendum for each face, and the least contact ratio across it: 0 where it is not sound.

    The addendum is chosen for tips of `wanted_tip` modules; without that it stays as it is.
    """
    pair = faces.pair
    least_tip = (THIN_TIP + 0.005) * pair.module
    with np.errstate(invalid="ignore"):
        flanks = Flanks(faces, samples=9)
        addendum = np.full(faces.planes.shape[:-2], pair.cone_addendum)
        if wanted_tip:
            tallest = flanks.tallest_addendum(
                (wanted_tip + (_HOBBED_TIP if pair.hobbed else 0.01)) * pair.module
            )
            addendum = np.floor(np.clip(tallest, 0.1, 1.0) * 100) / 100
        teeth = flanks.teeth(addendum)
    sound = faces.admissible & ((teeth.faults == 0) & (teeth.tip_thickness >= least_tip)).all(axis=-1)
    # A pin's ridge takes the load badly, so a face with one counts as only just sound.
    ridged = (np.asarray(teeth.skipped_turn) > 0).any(axis=-1)
    ratio = np.minimum(_contact_ratio(pair, teeth), np.where(ridged, LEAST_CONTACT_RATIO + 0.01, np.inf))
    return addendum, np.where(sound, ratio, 0.0)
