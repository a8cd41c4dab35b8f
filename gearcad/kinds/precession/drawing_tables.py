"""These tables hold what a cone's drawing needs, and how the cone is hobbed and mounted."""

from collections.abc import Iterator, Sequence
from math import degrees
from typing import Any

import numpy as np

from gearcad.kinds.precession.inspection import cone_data, hobbing_data
from gearcad.kinds.precession.meshes import MountedPair
from gearcad.kinds.precession.teeth.contact import contact_of, has_contact, transmission_error
from gearcad.kinds.precession.teeth.generation import backlash_of, hobbing_of
from gearcad.model.tables import DeferredRows, Table

_SHIM = 0.1


def drawing_tables(pairs: Sequence[MountedPair]) -> tuple[Table, ...]:
    """Return the gear data of all cones, and the hobbing of those that are beveloids and work."""
    hobbed = [mounted for mounted in pairs if mounted.pair.hobbed and has_contact(mounted.pair)]
    return _gear_data(pairs), *([_hobbing(hobbed), _point_contact(hobbed)] if hobbed else [])


def mounting_text(mounted: MountedPair) -> str:
    """Say where a cone that works stands on its axis, and what a shim does to its backlash."""
    pair = mounted.pair
    large, small = (pair.offset + way * pair.width / 2 for way in (-1, 1))
    backlash = backlash_of(pair)
    if pair.is_coupling:
        return (
            f"Check that the ends of the teeth of {mounted.label} lie {abs(large):.2f} and "
            f"{abs(small):.2f} mm from O, where the axes cross. This coupling needs no shim; its backlash is "
            f"{backlash:.3f} mm."
        )
    per_mm = contact_of(pair).backlash_per_shim
    tighter = "away from" if per_mm * pair.offset < 0 else "towards"
    # Where the large end lies beside the middle of the cylinder's end can be measured; O cannot.
    beside = (pair.cylinder_offset - pair.cylinder_width / 2) * np.cos(np.radians(pair.nutation)) - large
    return (
        f"Set the large end of {mounted.label} {abs(large):.2f} mm from O, where the axes cross. Along its "
        f"axis, that end then lies {abs(beside):.2f} mm {'outside' if beside > 0 else 'inside'} the centre "
        f"of the same end of {mounted.cylinder}. The backlash should be {backlash:.3f} mm. For each "
        f"{abs(per_mm) * _SHIM:.4f} mm too much, add a shim of {_SHIM:g} mm that moves the cone {tighter} O; "
        f"{backlash / abs(per_mm):.2f} mm would leave none."
    )


def _gear_data(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "nutation": "Nutation, °",
        "large_end_from_o": "Large end from O",
        "small_end_from_o": "Small end from O",
        "tip_cone_angle": "Tip cone, °",
        "root_cone_angle": "Root cone, °",
        "tip_diameter_large_end": "Tip Ø, large end",
        "tip_diameter_small_end": "Tip Ø, small end",
        "root_diameter_large_end": "Root Ø, large end",
        "root_diameter_small_end": "Root Ø, small end",
        "ball_diameter": "Ball Ø",
        "balls_from_large_end": "Balls' centres from large end",
        "over_balls": "Over balls",
        "between_balls": "Between balls",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            data = cone_data(mounted.pair) | {"cone": mounted.label}
            yield {key: data.get(key) for key in columns}

    note = (
        "Cone angles are from the axis. The size includes the backlash, and holds only with the balls' "
        "centres in the stated plane. With an odd number of teeth, they lie as nearly opposite as they can."
    )
    return Table("cone_data", "Gear data of the cones (mm)", columns, DeferredRows(rows), note)


def _hobbing(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "teeth": "Teeth",
        "module": "Hob's module",
        "pressure_angle": "Hob's pressure angle, °",
        "hobbing_cone_angle": "Cone angle, °",
        "helix_angle": "Helix angle, °",
        "reference_diameter": "Reference Ø",
        "profile_shift_large_end": "Shift, large end",
        "profile_shift": "Shift, mid-face",
        "profile_shift_small_end": "Shift, small end",
        "crowning": "Crowning",
        "transverse_pressure_angles": "Transverse pressure angles, °",
        "base_diameters": "Base Ø",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            pair = mounted.pair
            flanks = [flank.beveloid for flank in hobbing_of(pair).flanks]
            yield (
                {"cone": mounted.label, "teeth": pair.cone_teeth, "module": pair.module}
                | hobbing_data(pair)
                | {
                    "transverse_pressure_angles": [
                        degrees(each.transverse_pressure_angle) for each in flanks
                    ],
                    "base_diameters": [2 * each.base_radius for each in flanks],
                }
            )

    note = (
        "Tilt the work, or the hob's feed, by the cone angle. A positive helix angle is right-handed, and is "
        "measured in the tilted rack's pitch plane. Shifts are in modules square to that plane, and include "
        "the backlash. Turn the blank to the tip cone first."
    )
    return Table("hobbing", "Hobbing data (mm)", columns, DeferredRows(rows), note)


def _point_contact(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "flank": "Flank",
        "contact_plane": "Touches at l2, mm",
        "contact_diameter": "On Ø, mm",
        "contact_ratio": "Contact ratio",
        "transmission_error": "Transmission error, µm",
        "from_envelope_large_end": "From the envelope, large end, mm",
        "from_envelope_small_end": "Small end, mm",
        "from_envelope": "Most, mm",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            sides = mounted.pair.both_flanks
            names = ("both",) if len(sides) == 1 else ("towards +y", "towards −y")
            for name, side, flank in zip(names, sides, hobbing_of(mounted.pair).flanks, strict=False):
                gaps = flank.gaps - flank.reached.min()
                middle = gaps.shape[1] // 2
                nearest = int(np.argmin(gaps[:, middle]))
                yield {
                    "cone": mounted.label,
                    "flank": name,
                    "contact_plane": float(flank.sweep.sections.planes[nearest, 0]),
                    "contact_diameter": 2 * float(flank.sweep.radii[nearest, middle]),
                    "contact_ratio": flank.contact_ratio,
                    "transmission_error": transmission_error(contact_of(side).flank_gap().gaps),
                    "from_envelope_large_end": float(gaps[0, middle]),
                    "from_envelope_small_end": float(gaps[-1, middle]),
                    "from_envelope": float(gaps[flank.is_involute].max()),
                }

    note = (
        "A beveloid touches the cylinder at a point, given here halfway up the flank. The distances are what "
        "each flank stands back from an envelope with the same backlash, on the reference circle."
    )
    return Table("beveloid_contact", "Contact of the beveloids", columns, DeferredRows(rows), note)
