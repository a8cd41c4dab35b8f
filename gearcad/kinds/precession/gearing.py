"""The pairs of a reducer, with whatever the design leaves out chosen so that they work."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import cos, inf, radians, sin
from typing import Any

from gearcad.kinds.precession.design import PrecessionDesign, in_row
from gearcad.kinds.precession.refusals import require_face, require_nutation, require_relief
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinds.precession.teeth.placement import Freedom, beside, outer_diameter, placements
from gearcad.kinds.precession.wheels import StatedCylinder
from gearcad.teeth.involute import THIN_TIP, Gear

_FOR_WIDE_FACES = (0.5, 0.7, 1.0, 1.5, 2.0, 3.0)
_BLUNTEST_TIP = 0.35
"""In modules. A process that wants more would cost too much contact ratio, and gets a warning instead."""


@dataclass(frozen=True)
class Gearing:
    rings: tuple[ConePair, ...]
    """Each ring's mesh, from the lowest up."""
    sun: ConePair | None = None

    @property
    def pairs(self) -> tuple[ConePair, ...]:
        return (*self.rings, *([self.sun] if self.sun else []))

    @property
    def diameter(self) -> float:
        return max(outer_diameter(pair) for pair in self.rings)

    @property
    def tilt(self) -> float:
        """The nutation in radians."""
        return radians(self.rings[0].nutation)

    @property
    def reach(self) -> float:
        """From O to the nearest face of any row, less what the tilt brings that face's rim nearer still."""
        clear = [
            min(abs(p.offset) - p.width / 2, abs(p.cylinder_offset) - p.cylinder_width / 2)
            for p in self.rings
        ]
        # A coupling stands round O, so the other row must make room for it.
        nearest = sum(clear) if any(pair.is_coupling for pair in self.rings) else min(clear)
        return nearest * cos(self.tilt) - self.diameter / 2 * sin(self.tilt)

    @property
    def volume(self) -> float:
        """In proportion to the cylinder that holds the teeth."""
        apart = sum(abs(pair.offset) for pair in self.rings) if len(self.rings) > 1 else 0.0
        return self.diameter**2 * (apart + self.rings[0].width + self.diameter * sin(self.tilt))


def _given_row(
    design: PrecessionDesign, index: int, bluntest: float = _BLUNTEST_TIP
) -> tuple[tuple[ConePair, ...], Freedom]:
    """One row's pairs as far as the design states them, and what it leaves open."""
    rack, module = design.basic_rack, design.module[min(index, len(design.module) - 1)]
    cylinder, cone = design.wheels(index)
    shift, offset = in_row(getattr(design.shift, cylinder), index), in_row(design.offset, index)
    addendum, cone_addendum = (in_row(getattr(design.addendum, key), index) for key in (cylinder, cone))
    cylinder_face, cone_face = (in_row(getattr(design.face, key), index) for key in (cylinder, cone))
    coupling = design.is_coupling(index)
    if coupling and len(design.offset or ()) < design.rows:
        offset = 0.0
    gear, tooth = StatedCylinder(
        name=cylinder,
        plain=Gear(design.teeth_of(cylinder, index), module, rack, internal=cylinder == "ring"),
        profile=design.profile_of(index),
        pin_diameter=in_row(design.pin_diameter, index),
        shift=shift,
        addendum=addendum,
        tip_relief=design.tip_relief,
        lead_crowning=design.lead_crowning,
    ).made()
    hobbed = design.cone_form == "beveloid" and tooth is None and not coupling
    ring = ConePair(
        "I" if gear.internal else "II",
        gear,
        design.teeth_of(cone, index),
        design.nutation or design.traits.nutations[0],
        0.0,
        cone_face or design.face_width,
        cone_addendum or rack.addendum,
        design.backlash_at(module),
        design.crowning,
        tooth=tooth,
        cylinder_face=cylinder_face or design.face_width,
        hobbed=hobbed and gear.internal,
    )
    require_relief(ring)
    ring = replace(
        ring, offset=_usual_offset(ring) if offset is None else ring.offset_sign * abs(offset) + 0.0
    )
    process_tip = design.allowances.least_tip / module if design.allowances else 0.0
    free = Freedom(
        offset is None,
        shift is None,
        addendum is None,
        (cone_addendum is None, not design.addendum.sun),
        min(max(THIN_TIP, process_tip), bluntest),
    )
    if design.teeth.sun is None:
        return (ring,), free
    sun = replace(
        ring,
        type="III",
        cone_teeth=design.teeth.sun,
        width=design.face.sun or design.face_width,
        cone_addendum=design.addendum.sun or rack.addendum,
        hobbed=hobbed,
    )
    return (ring, beside(ring, sun)), free


def _usual_offset(pair: ConePair) -> float:
    """For when no choice works: the pitch plane, or an eccentricity of 0.9 modules if that is more."""
    least = 0.9 * pair.module / sin(radians(pair.nutation)) + pair.width / 2
    return pair.offset_sign * round(max(pair.offset_sign * float(pair.pitch_planes()[1]), least), 2)


def _gathered(rows: list[tuple[ConePair, ...]]) -> Gearing:
    return Gearing(tuple(row[0] for row in rows), rows[0][1] if len(rows[0]) > 1 else None)


def _placed_rows(
    rows: list[tuple[tuple[ConePair, ...], Freedom]], angles: tuple[float, ...]
) -> list[dict[float, tuple[ConePair, ...]]]:
    """Place each row at each nutation. Beside a coupling, the other row stands at least clear of it."""
    couplings = [pair for pairs, _ in rows for pair in pairs if pair.is_coupling]
    taken = max(
        (max(pair.width, pair.cylinder_width) / 2 + abs(pair.offset) for pair in couplings), default=None
    )
    return [placements(pairs, angles, replace(free, beyond=taken)) for pairs, free in rows]


def sound_gearings(design: PrecessionDesign, *, whole_tips: bool = False) -> list[Gearing]:
    """The sound choices for what the design leaves out, one for each nutation, the least in volume first.

    With `whole_tips`, the tips are as thick as the process wants, whatever contact ratio that costs.
    """
    rows = [_given_row(design, index, inf if whole_tips else _BLUNTEST_TIP) for index in range(design.rows)]
    for angles in [(design.nutation,)] if design.nutation else [design.traits.nutations, _FOR_WIDE_FACES]:
        placed = _placed_rows(rows, angles)
        found = [
            _gathered([row[angle] for row in placed]) for angle in angles if all(angle in r for r in placed)
        ]
        if found := [gearing for gearing in found if design.rows == 1 or gearing.reach > design.axial_play]:
            return sorted(found, key=lambda gearing: gearing.volume)
    return []


def left_out(design: PrecessionDesign) -> list[str]:
    """The keys that are chosen for the user."""
    keys: dict[str, Any] = {"nutation": design.nutation, "offset": design.offset}
    keys |= {f"shift.{wheel}": getattr(design.shift, wheel) for wheel in _shifted_wheels(design)}
    keys |= {f"addendum.{wheel}": getattr(design.addendum, wheel) for wheel in _shortened_wheels(design)}
    return [key for key, value in keys.items() if value is None]


def _shifted_wheels(design: PrecessionDesign) -> list[str]:
    """List the wheels that are an involute cylinder in some row."""
    return list(
        dict.fromkeys(design.wheels(row)[0] for row in range(design.rows) if not design.profile_of(row))
    )


def _shortened_wheels(design: PrecessionDesign) -> list[str]:
    """List the wheels that have an addendum to choose."""
    wheels = {*_shifted_wheels(design), *(design.wheels(row)[1] for row in range(design.rows))}
    return [
        wheel
        for wheel in ("sun", "satellite", "ring")
        if wheel in wheels or design.teeth.sun and wheel == "sun"
    ]


def gearing_of(design: PrecessionDesign) -> Gearing:
    """Faulty, if no choice of what is left out is sound."""
    if left_out(design) and (sound := sound_gearings(design)):
        return sound[0]
    gearing = _gathered([_given_row(design, index)[0] for index in range(design.rows)])
    for pair in gearing.pairs:
        require_nutation(pair)
        require_face(pair, "offset" if design.offset else "nutation")
    return gearing


def keys_of(design: PrecessionDesign, gearing: Gearing) -> dict[str, Any]:
    """The design-file keys that state this gearing in full."""

    def rows(values: list[float]) -> float | list[float]:
        return values if len(values) > 1 else values[0]

    def of_wheel(
        wheel: str, as_cylinder: Callable[[ConePair], float], as_cone: Callable[[ConePair], float]
    ) -> Any:
        if wheel == "sun":
            return gearing.sun and as_cone(gearing.sun)
        ways = (as_cylinder if design.wheels(row)[0] == wheel else as_cone for row in range(design.rows))
        return rows([way(pair) for way, pair in zip(ways, gearing.rings, strict=True)])

    def shift(pair: ConePair) -> float:
        return 0.0 if pair.tooth else pair.cylinder.shift

    def addendum(pair: ConePair) -> float:
        return 1.0 if pair.tooth else pair.cylinder.rack.addendum

    keys = {
        "nutation": gearing.rings[0].nutation,
        "offset": rows([abs(pair.offset) for pair in gearing.rings]),
        "shift": {wheel: of_wheel(wheel, shift, lambda _: 0.0) for wheel in _shifted_wheels(design)},
        "addendum": {
            wheel: of_wheel(wheel, addendum, lambda pair: pair.cone_addendum)
            for wheel in _shortened_wheels(design)
        },
    }
    return {key: value for key, value in keys.items() if value != {}}
