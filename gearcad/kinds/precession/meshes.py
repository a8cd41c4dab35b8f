"""This module turns a cylinder and its cone into the parts and the mesh of a drive."""

from dataclasses import dataclass, replace
from functools import partial
from math import cos, degrees, radians, sin
from typing import Any

from numpy import isfinite

from gearcad.kinds.precession.forces import mesh_forces
from gearcad.kinds.precession.inspection import cone_data
from gearcad.kinds.precession.rating import mesh_efficiency, unit_stress
from gearcad.kinds.precession.teeth.contact import contact_of
from gearcad.kinds.precession.teeth.cylinder import cylinder_tip, cylinder_tube
from gearcad.kinds.precession.teeth.flanks import cone_root, working_pressure_angle
from gearcad.kinds.precession.teeth.generation import backlash_of, generated_teeth
from gearcad.kinds.precession.teeth.outline import built_tips, cone_tube, fault_triangles
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.transforms import Array, apply
from gearcad.model.drive import Mesh, Part, Role, ToothRow
from gearcad.model.motion import Motion
from gearcad.parts.involute import gear_part, rim_radius, tooth_row
from gearcad.shapes import Shape, TubeSolid, cylinder


@dataclass(frozen=True, eq=False, kw_only=True)
class MountedPair:
    """A mounted pair knows which instances of a drive its wheels are, and where its cone stands."""

    pair: ConePair
    cylinder: str
    cone: str
    cone_motion: Motion
    """This leads to the frame of the cone's teeth, with their lowest face on z = 0 and the mesh on +x."""
    upside_down: bool = False
    """The cone lies on the other side of O than its type has it."""
    crown: str = ""
    """This ending tells the cone from another on the same instance."""

    @property
    def label(self) -> str:
        """Return the cone's name in findings, tables and plots."""
        return self.cone + self.crown

    @property
    def between(self) -> tuple[str, str]:
        """Return the instances of the cylinder and the cone."""
        return self.cylinder, self.cone

    def place(self, radius: float, plane: float) -> tuple[float, float, float]:
        """Return where a point of the cone at the mesh lies in the world, at input angle 0."""
        from_middle = plane - self.pair.offset
        height = self.pair.width / 2 + (-from_middle if self.upside_down else from_middle)
        x, y, z = self.cone_motion.at(0.0)[:3] @ (radius, 0.0, height, 1.0)
        return float(x), float(y), float(z)


def cylinder_row(pair: ConePair, bottom: float = 0.0) -> ToothRow:
    """Describe a cylinder's teeth as a row of a part, starting at the height `bottom`."""
    row = tooth_row(pair.cylinder, bottom, bottom + pair.cylinder_width)
    return replace(row, gear=None, tip=cylinder_tip(pair)) if pair.tooth else row


def cylinder_part(name: str, pair: ConePair) -> Part:
    """Return a plain cylindrical gear or ring."""
    gear = pair.cylinder
    if pair.tooth is None:
        return gear_part(name, gear, pair.cylinder_width)
    rim = [cylinder(rim_radius(gear), 0.0, pair.cylinder_width)] if gear.internal else []
    role: Role = "ring" if gear.internal else "gear"
    return Part(name, lambda: TubeSolid((cylinder_tube(pair), *rim)), role, (cylinder_row(pair),))


def cone_row(pair: ConePair, bottom: float = 0.0) -> ToothRow:
    """Describe a cone's teeth as a row of a part, starting at the height `bottom`."""
    return ToothRow(
        teeth=pair.cone_teeth,
        module=pair.module,
        bottom=bottom,
        top=bottom + pair.width,
        internal=pair.type == "II",
        tip=float(built_tips(pair).thickness.min()),
        cone_data=partial(cone_data, pair),
        takes_tip_relief=pair.relieves_cone,
        whole=generated_teeth(pair).clean,
    )


def cone_part(name: str, pair: ConePair, upside_down: bool = False) -> Part:
    """Return a plain external cone, or a conical ring with a round outside."""
    internal = pair.type == "II"

    def shape() -> Shape:
        teeth = cone_tube(pair, upside_down)
        if not internal:
            return TubeSolid((teeth,))
        # ISO 6336-3 no longer derates a ring's rim that is 3.5 modules thick.
        rim = float(cone_root(pair.sections(2)).max()) + max(3.5 * pair.module, 2.0)
        return TubeSolid((teeth, cylinder(rim, 0.0, pair.width)))

    faults = None if generated_teeth(pair).clean else partial(fault_triangles, pair, upside_down)
    return Part(name, shape, "ring" if internal else "gear", (cone_row(pair),), faults=faults)


def placed_faults(pair: ConePair, upside_down: bool, placement: Motion) -> Array:
    """Return the triangles over a cone's lost flank, moved into the frame of the part that has the cone."""
    return apply(placement.at(0.0), fault_triangles(pair, upside_down))


def jamming_error(pair: ConePair) -> float:
    """Estimate the error of the nutation about O, in degrees, that takes up all the backlash at mid-face.

    The error moves the teeth together by l1·Δθ, which costs backlash as a change of centre distance does.
    """
    per_mm = 2 * sin(working_pressure_angle(pair)) / cos(radians(pair.cylinder.rack.pressure_angle))
    return degrees(backlash_of(pair) / (per_mm * max(abs(pair.cylinder_offset), pair.width / 2)))


def cone_mesh(mounted: MountedPair, equation: int, friction: float) -> Mesh:
    """Return a pair's mesh. Teeth that have lost flank get no efficiency and no stresses."""
    pair = mounted.pair
    teeth = generated_teeth(pair)
    cylinder_plane, cone_plane = pair.pitch_planes()
    ratios = teeth.contact_ratio[teeth.faults == 0]
    details: dict[str, Any] = {
        "type": pair.type,
        "nutation": pair.nutation,
        "offset": pair.offset,
        "l_w1": float(cylinder_plane),
        "l_w2": float(cone_plane),
        "section_contact_ratio": [float(ratios.min()), float(ratios.max())] if ratios.size else [None, None],
        "tip_thickness": float(built_tips(pair).thickness.min()),
    }
    contact = contact_of(pair) if teeth.clean else None
    if contact:
        details["total_contact_ratio"] = contact.total_ratio
        details["jamming_error"] = jamming_error(pair)
        if pair.cylinder.is_modified or pair.hobbed:
            gaps = contact.flank_gap().gaps
            details["relief_backlash"] = max(
                2 * float(gaps[isfinite(gaps)].max(initial=0.0)) - backlash_of(pair), 0.0
            )
    contacts = [contact_of(side) for side in pair.both_flanks] if contact else []
    loaded = contacts if all(each.touching.any() for each in contacts) else []
    return Mesh(
        between=mounted.between,
        teeth=(pair.cylinder.teeth, pair.cone_teeth),
        module=pair.module,
        backlash=backlash_of(pair),
        pitch_radius=pair.reference_radius,
        face_width=min(pair.width, pair.cylinder_width),
        contact_ratio=teeth.contact_ratio_at(len(teeth.planes) // 2),
        equation=equation,
        efficiency=min((mesh_efficiency(each, friction) for each in loaded), default=None),
        unit_stress=max(map(unit_stress, loaded), key=lambda stress: max(stress.root), default=None),
        forces=mesh_forces(pair) if loaded else (),
        details=details,
    )
