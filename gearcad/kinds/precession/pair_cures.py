"""Concrete changes that make a faulty pair clean. Each is tried before it is offered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, floor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.pair import LEAST_NUTATION, MOST_NUTATION, ConePair
from gearcad.kinds.precession.teeth.placement import LEAST_CONTACT_RATIO, Freedom, is_usable, placements
from gearcad.kinds.precession.teeth.region import states_of
from gearcad.kinematics.transforms import Array
from gearcad.teeth.involute import THIN_TIP

_LEAST_WIDTH = 1.5
"""In modules: a narrower face is no repair."""


@dataclass(frozen=True)
class Repair:
    text: str
    keys: dict[str, Any]
    """What to set in the design file."""
    pair: ConePair


def works(pair: ConePair, least_contact: float = 1.0) -> bool:
    """Whole flanks, and one pair of teeth takes over before the last lets go."""
    if not (pair.sections(2).admissible and generated_teeth(pair).clean):
        return False
    ratios = generated_teeth(pair).contact_ratio
    return min(ratios[len(ratios) // 2], contact_of(pair).total_ratio) >= least_contact


def repairs(pair: ConePair, on_pitch_plane: bool) -> list[Repair]:
    """Changes of one key, and of several where those leave little choice.

    `on_pitch_plane` says that the design gives no offset, so that the face follows the nutation.
    """
    single = (_narrower(pair), _other_nutation(pair, on_pitch_plane), _other_offset(pair), *_shorter(pair))
    found = [repair for repair in single if repair]
    if len(found) < 2:
        found += [repair for repair in (_best_stretch(pair), placed_afresh(pair)) if repair]
    return found


def _cured(pair: ConePair) -> bool:
    """With no cause for a warning either: a tooth that has only just stopped being pointed is no cure."""
    return (
        works(pair, LEAST_CONTACT_RATIO)
        and generated_teeth(pair).tip_thickness.min() >= THIN_TIP * pair.module
    )


def _hopeful(
    pair: ConePair, offsets: ArrayLike, nutations: ArrayLike, widths: ArrayLike
) -> NDArray[np.bool_]:
    """A quick look at many faces; `_cured` has the last word."""
    return (
        states_of(pair.faces(offsets, nutations, widths, 3), THIN_TIP * pair.module, LEAST_CONTACT_RATIO) == 0
    )


def _narrower_widths(pair: ConePair, count: int) -> Array:
    """At most about `count` round widths, falling."""
    tenths = np.arange(ceil(pair.width * 10 - 1e-6) - 1, _LEAST_WIDTH * pair.module * 10 - 1, -1)
    return tenths[:: len(tenths) // count + 1] / 10


def _nearby_offsets(pair: ConePair, count: int) -> Array:
    """Those that move the teeth in and out by two modules from the pitch plane."""
    per_module = pair.module / np.tan(np.radians(pair.nutation))
    return (float(pair.pitch_planes()[1]) + per_module * np.linspace(-2.0, 2.0, count)).round(2)


def _narrower(pair: ConePair) -> Repair | None:
    widths = _narrower_widths(pair, 500 if pair.has_line_of_action else 100)
    for width in widths[_hopeful(pair, pair.offset, pair.nutation, widths)][:8].tolist():
        if _cured(mended := replace(pair, width=width)):
            return Repair(f"face_width at most {width:g}", {"face_width": width}, mended)
    return None


def _other_nutation(pair: ConePair, on_pitch_plane: bool) -> Repair | None:
    angles = np.r_[np.arange(LEAST_NUTATION, 10, 0.1), np.arange(10, MOST_NUTATION + 0.1, 0.5)].round(1)
    offsets = pair.pitch_planes(angles)[1] if on_pitch_plane else np.full_like(angles, pair.offset)
    hopeful = _hopeful(pair, offsets, angles, pair.width)
    nearest = np.argsort(np.abs(angles - pair.nutation), kind="stable")
    for index in nearest[hopeful[nearest]][:6]:
        angle = float(angles[index])
        if _cured(mended := replace(pair, nutation=angle, offset=float(offsets[index]))):
            text = f"nutation at most {angle:g}°" if hopeful[:index].all() else f"nutation = {angle:g}"
            return Repair(text, {"nutation": angle}, mended)
    return None


def _other_offset(pair: ConePair) -> Repair | None:
    """Some way into the nearest clean stretch, since its ends leave nothing for error."""
    offsets = _nearby_offsets(pair, 161)
    hopeful = offsets[_hopeful(pair, offsets, pair.nutation, pair.width)]
    nearest = hopeful[np.argsort(np.abs(hopeful - pair.offset))][:12]
    if len(nearest) and _cured(mended := replace(pair, offset=float(nearest[len(nearest) // 2]))):
        return _of_keys({"offset": mended.offset}, mended)
    return None


def _best_stretch(pair: ConePair) -> Repair | None:
    """The widest face that works anywhere along the axis at this nutation."""
    offsets, widths = _nearby_offsets(pair, 61), _narrower_widths(pair, 24)
    for row, column in np.argwhere(_hopeful(pair, offsets, pair.nutation, widths[:, None]))[:4]:
        if _cured(mended := replace(pair, width=float(widths[row]), offset=float(offsets[column]))):
            return _of_keys({"face_width": mended.width, "offset": mended.offset}, mended)
    return None


def _shorter(pair: ConePair) -> Iterator[Repair]:
    cylinder = pair.cylinder
    for addendum in _lower(pair.cone_addendum):
        if _cured(mended := replace(pair, cone_addendum=addendum)):
            yield _of_keys({"addendum": {"cone": addendum}}, mended)
            break
    for addendum in () if pair.tooth else _lower(cylinder.rack.addendum):
        shorter = replace(cylinder, rack=replace(cylinder.rack, addendum=addendum), tip_shortening=0.0)
        if is_usable(shorter) and _cured(mended := replace(pair, cylinder=shorter)):
            yield _of_keys({"addendum": {"cylinder": addendum}}, mended)
            break


def _of_keys(keys: dict[str, Any], pair: ConePair) -> Repair:
    return Repair(keys_text(keys), keys, pair)


def _lower(addendum: float) -> list[float]:
    return [step / 20 for step in range(floor(addendum * 20 - 1e-6), 7, -1)]


def placed_afresh(pair: ConePair) -> Repair | None:
    """A new offset, addenda and shift; failing that, a smaller nutation as well."""
    lower = (round(pair.nutation * share, 1) for share in (0.7, 0.5, 0.3, 0.15))
    angles = (pair.nutation, *(angle for angle in lower if angle >= LEAST_NUTATION))
    for (placed,) in placements((pair,), angles, Freedom(offset=not pair.is_coupling)).values():
        keys: dict[str, Any] = {"nutation": placed.nutation} if placed.nutation != pair.nutation else {}
        keys["offset"] = placed.offset
        keys["addendum"] = {"cone": placed.cone_addendum}
        if pair.tooth is None:
            keys["addendum"] = {"cylinder": placed.cylinder.rack.addendum} | keys["addendum"]
            keys["shift"] = {"cylinder": placed.cylinder.shift}
        return _of_keys(keys, placed)
    return None


def keys_text(keys: dict[str, Any]) -> str:
    """Design-file keys in a line of prose."""

    def shown(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {shown(item)}" for key, item in value.items()) + "}"
        return (
            f"[{', '.join(map(shown, value))}]" if isinstance(value, list | tuple) else f"{value + 0.0:.10g}"
        )

    return ", ".join(f"{key} = {shown(value)}" for key, value in keys.items())
