"""This module finishes the gears of a set: it shifts them to one axis, thins them and fits their tips."""

from dataclasses import replace
from functools import partial

from gearcad.errors import InputError
from gearcad.kinds.planetary.design import EpicyclicDesign
from gearcad.kinds.planetary.teeth import LEAN, ROUNDING, Gearing, at_distance, fixed_distance, free_distance
from gearcad.parts.involute import LOW_CONTACT_RATIO, meshing, modified, require_teeth, wanted_tip
from gearcad.parts.transverse import TRANSVERSE_FIX, looks_transverse
from gearcad.teeth.involute import Gear
from gearcad.teeth.pair import with_sound_tip

_MOST_CHOSEN_SHIFT = 3.0
_MOST_SHIFT = 5.0
_LEANS = (LEAN, 0.5, 1.0, 0.25)
"""These centre distances are tried in turn, from 0 for the shortest mesh's own to 1 for the longest's."""


class MisfitError(InputError):
    """These tooth counts make no set. The layout adds the nearest ones that do."""


def unshifted_gears(design: EpicyclicDesign) -> Gearing:
    """Return a design's gears without shifts or backlash."""
    return Gearing.unshifted(design.tooth_set, design.modules, design.basic_rack, design.helix)


def finished_gears(design: EpicyclicDesign) -> Gearing:
    """Return the gears as they are made."""
    _require_motion(design)
    plain = unshifted_gears(design)
    rows = design.given_shifts("planet")
    wheels = design.given_shifts("sun", "ring")
    if distance := design.centre_distance or fixed_distance(plain, rows, wheels):
        return _fitted(design, _as_given(design, plain, distance))
    for lean in _LEANS:
        shifted = at_distance(plain, free_distance(plain, rows, wheels, lean), rows, wheels)
        if shifted is None or _largest_shift(shifted) > _MOST_CHOSEN_SHIFT:
            continue
        try:
            gears = _fitted(design, shifted)
        except InputError as error:
            if plain.coaxial or error.key in ("backlash", "tip_relief", "lead_crowning"):
                raise
            continue
        if plain.coaxial or _least_contact_ratio(design, gears) >= 1:
            return gears
    if plain.coaxial:
        raise InputError("shift", "the other gears cannot make up for it", "give shifts nearer 0")
    raise _not_coaxial(plain)


def _require_motion(design: EpicyclicDesign) -> None:
    teeth = design.tooth_set
    for wheel in teeth.wheels:
        if wheel.internal and wheel.teeth <= teeth.rows[wheel.row]:
            cause = f"a ring of {wheel.teeth} teeth cannot hold a planet of {teeth.rows[wheel.row]}"
            raise MisfitError("teeth.ring", cause, "")
    if teeth.ratio is None:
        cause = f"both rows have the same ratio to their wheels, so {teeth.wheels[-1].name} stands still"
        raise MisfitError("teeth", cause, "")


def _largest_shift(gears: Gearing) -> float:
    return max(abs(gear.shift) for gear in (*gears.rows, *gears.wheels))


def _least_contact_ratio(design: EpicyclicDesign, gears: Gearing) -> float:
    return min(pair.total_contact_ratio(design.helix_width) for pair in gears.pairs())


def _not_coaxial(plain: Gearing) -> MisfitError:
    needs = " and ".join(
        f"{plain.own_distance(index):.4g} mm for {wheel.name}"
        for index, wheel in enumerate(plain.teeth.wheels)
    )
    cause = (
        f"the set is not coaxial: the planets must stand at {needs}, which is more than shifts can make up"
    )
    return MisfitError("teeth", cause, "")


def _as_given(design: EpicyclicDesign, plain: Gearing, distance: float) -> Gearing:
    """Shift the set to a centre distance that the design dictates, if its shifts agree with that."""
    wheels = design.given_shifts("sun", "ring")
    shifted = at_distance(plain, distance, design.given_shifts("planet"), wheels)
    if shifted is None or _largest_shift(shifted) > _MOST_SHIFT:
        raise _out_of_reach(design, plain, distance)
    for wheel, gear, given in zip(plain.teeth.wheels, shifted.wheels, wheels, strict=True):
        if given is not None and abs(given - gear.shift) > ROUNDING:
            cause = (
                f"the set is not coaxial: at the centre distance of {distance:.4f} mm "
                f"{wheel.name} needs a shift of {gear.shift:.4f}, not {given:g}"
            )
            key = "shift.ring" if wheel.internal else "shift.sun"
            raise InputError(key, cause, f"use {gear.shift:.4f}, or leave the shifts out to have them chosen")
    return shifted


def _out_of_reach(design: EpicyclicDesign, plain: Gearing, distance: float) -> InputError:
    if not design.centre_distance and not any(design.given_shifts("sun", "planet", "ring")):
        return _not_coaxial(plain)
    free = free_distance(plain, (None,) * len(plain.rows), (None,) * len(plain.wheels))
    cause = f"not every mesh can work at a centre distance of {distance:.4g} mm"
    fix = f"leave it out, or aim at about {free:.4g} mm"
    if looks_transverse(design, design.centre_distance, plain.own_distance(0)):
        cause += "; it suits `module` as the transverse module, but that key is the normal one"
        fix = f"{TRANSVERSE_FIX}; or {fix}"
    return InputError("centre_distance" if design.centre_distance else "shift", cause, fix)


def _fitted(design: EpicyclicDesign, gears: Gearing) -> Gearing:
    """Modify the flanks, thin the teeth for backlash, and fit the tips of each mesh in turn."""
    modify = partial(modified, tip_relief=design.tip_relief, lead_crowning=design.lead_crowning)
    rows = list(map(modify, gears.rows))
    wheels = list(map(modify, gears.wheels))
    for row, gear in enumerate(tuple(rows)):
        backlash = design.backlash_at(gear.module)
        # The meshes of one row have different pitch circles, so each wheel makes up its own remainder.
        needed = {
            index: meshing(*gears.mates(index)).thinning_for(backlash) for index in gears.wheels_of(row)
        }
        rows[row] = replace(gear, thinning=min(needed.values()) / 2)
        require_teeth("planet", rows[row])
        for index, thinning in needed.items():
            internal = wheels[index].internal
            key = "ring" if internal else "sun"
            wheels[index] = replace(wheels[index], thinning=thinning - rows[row].thinning)
            require_teeth(key, wheels[index])
            pair = Gearing(gears.teeth, tuple(rows), tuple(wheels)).pair(index).with_fitted_tips()
            rows[row] = pair.pinion if internal else pair.wheel
            wheels[index] = pair.wheel if internal else pair.pinion
            require_teeth(key, wheels[index])
        require_teeth("planet", rows[row])
    return _with_sound_tips(design, Gearing(gears.teeth, tuple(rows), tuple(wheels)))


def _with_sound_tips(design: EpicyclicDesign, gears: Gearing) -> Gearing:
    """Shorten thin tips, unless that leaves a mesh too little contact."""

    def sound(own: tuple[Gear, ...], *keys: str) -> tuple[Gear, ...]:
        shifts = zip(own, design.given_shifts(*keys), strict=True)
        return tuple(with_sound_tip(gear, wanted_tip(design, gear, shift)) for gear, shift in shifts)

    trimmed = replace(gears, rows=sound(gears.rows, "planet"), wheels=sound(gears.wheels, "sun", "ring"))
    if trimmed == gears or _least_contact_ratio(design, trimmed) < LOW_CONTACT_RATIO:
        return gears
    return trimmed
