"""These tables give the geometry and the tooth contact of cylindro-conical meshes."""

from collections.abc import Iterator, Sequence
from math import degrees
from typing import Any, NamedTuple

import numpy as np

from gearcad.kinds.precession.drawing_tables import drawing_tables
from gearcad.kinds.precession.meshes import MountedPair
from gearcad.kinds.precession.teeth.contact import FlankGap, contact_of, has_contact, transmission_error
from gearcad.kinds.precession.teeth.flanks import cone_root, pressure_angles
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.outline import built_tips
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.model.tables import DeferredRows, Table


class AssemblyError(NamedTuple):
    """The nutation is wrong by so many degrees, or the cone stands so many mm too high."""

    nutation: float = 0.0
    shim: float = 0.0

    @property
    def label(self) -> str:
        """Name the error in a table or a legend."""
        if self.nutation:
            return f"nutation {self.nutation:+g}°"
        return f"l2 {self.shim:+g} mm" if self.shim else "no error"

    def flank_gap(self, pair: ConePair) -> FlankGap:
        """Follow a pair's flanks through a pitch with this error."""
        return contact_of(pair).flank_gap(shim=self.shim, nutation_error=self.nutation)


ASSEMBLY_ERRORS = (
    AssemblyError(nutation=0.01),
    AssemblyError(nutation=-0.01),
    AssemblyError(shim=0.1),
    AssemblyError(shim=-0.1),
)


def cone_tables(pairs: Sequence[MountedPair]) -> tuple[Table, ...]:
    """Return the tables of the cones' geometry, and of the contact of those that work."""
    geometry = (_cones(pairs), _sections(pairs), *drawing_tables(pairs))
    if working := [mounted for mounted in pairs if has_contact(mounted.pair)]:
        return *geometry, _contact(working), _sensitivity(working)
    return geometry


def _cones(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "type": "Type",
        "tooth": "Cylinder's tooth",
        "form": "Form",
        "nutation": "Nutation, °",
        "offset": "Mid-face l2, mm",
        "pitch_plane": "Pitch plane l_w2, mm",
        "cylinder_shift": "Cylinder's shift",
        "cylinder_addendum": "Cylinder's addendum",
        "cone_addendum": "Cone's addendum",
        "whole_face": "Whole flank over, mm",
    }
    rows = []
    for mounted in pairs:
        pair = mounted.pair
        low, high = generated_teeth(pair).whole_stretch or (0.0, 0.0)
        row = {
            "cone": mounted.label,
            "type": pair.type,
            "tooth": pair.tooth.name if pair.tooth else "involute",
            "form": "beveloid" if pair.hobbed else "envelope",
            "nutation": pair.nutation,
            "offset": pair.offset,
            "pitch_plane": float(pair.pitch_planes()[1]),
            "cylinder_shift": None if pair.tooth else pair.cylinder.shift,
            "cylinder_addendum": None if pair.tooth else pair.cylinder.rack.addendum,
            "cone_addendum": pair.cone_addendum,
            "whole_face": high - low,
        }
        rows.append(row)
    return Table("cones", "Cones", columns, tuple(rows))


def _sections(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "plane": "l2, mm",
        "root_diameter": "Root diameter, mm",
        "tip_diameter": "Tip diameter, mm",
        "tip_thickness": "Tip thickness, mm",
        "pressure_angle": "Working pressure angle, °",
        "contact_ratio": "Contact ratio",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            teeth = generated_teeth(mounted.pair)
            tips = built_tips(mounted.pair)
            for index in (0, len(teeth.planes) // 2, -1):
                section = mounted.pair.sections_at(teeth.planes[[index]])
                angle = pressure_angles(section).item()
                yield {
                    "cone": mounted.label,
                    "plane": float(teeth.planes[index]),
                    "root_diameter": 2 * cone_root(section).item(),
                    "tip_diameter": 2 * float(tips.radius[index]),
                    "tip_thickness": float(tips.thickness[index]),
                    "pressure_angle": degrees(angle) if np.isfinite(angle) else None,
                    "contact_ratio": teeth.contact_ratio_at(index),
                }

    return Table("cone_sections", "Sections of the cones", columns, DeferredRows(rows))


def _contact(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "total_contact_ratio": "Total contact ratio",
        "least_pairs": "Pairs in contact, least",
        "most_pairs": "Pairs in contact, most",
        "mean_sliding": "Sliding, mean, mm per mm rolled",
        "most_sliding": "Sliding, most",
        "transmission_error": "Transmission error, µm",
        "backlash_per_shim": "Backlash per mm of shim, mm",
        "loosens": "Backlash grows as the cone moves",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            contact = contact_of(mounted.pair)
            radius = mounted.pair.cylinder.reference_radius
            least_pairs, most_pairs = contact.pairs_in_contact
            yield {
                "cone": mounted.label,
                "total_contact_ratio": contact.total_ratio,
                "least_pairs": least_pairs,
                "most_pairs": most_pairs,
                "mean_sliding": contact.mean_sliding / radius,
                "most_sliding": float(contact.sliding[contact.overhang <= 0].max()) / radius,
                "transmission_error": transmission_error(contact.flank_gap().gaps),
                "backlash_per_shim": abs(contact.backlash_per_shim),
                "loosens": "away from O"
                if contact.backlash_per_shim * mounted.pair.offset > 0
                else "towards O",
            }

    note = (
        "Rigid, unloaded teeth. The transmission error is peak to peak on the cone's reference circle. "
        "Pairs in contact and sliding are those of the uncrowned envelope."
    )
    return Table("tooth_contact", "Tooth contact", columns, DeferredRows(rows), note)


def _sensitivity(pairs: Sequence[MountedPair]) -> Table:
    columns = {
        "cone": "Cone",
        "error": "Error",
        "backlash": "Least backlash, mm",
        "transmission_error": "Transmission error, µm",
        "bears_at": "Bears at, mm from mid-face",
    }

    def rows() -> Iterator[dict[str, Any]]:
        for mounted in pairs:
            for error in ASSEMBLY_ERRORS:
                gaps, planes = error.flank_gap(mounted.pair)
                touches = bool(np.isfinite(gaps).any())
                yield {
                    "cone": mounted.label,
                    "error": error.label,
                    "backlash": 2 * float(gaps.min()) if touches else None,
                    "transmission_error": transmission_error(gaps),
                    "bears_at": float(np.median(planes)) - mounted.pair.offset if touches else None,
                }

    note = (
        "The nutation is changed about O, as by a crank made to the wrong angle; l2 moves the cone along its "
        "axis. A negative backlash is a jam. Only the working flanks are followed, not the tip clearances."
    )
    return Table("sensitivity", "Sensitivity to errors", columns, DeferredRows(rows), note)
