"""The force between the teeth follows from the normals of the flanks. Friction is left out."""

from dataclasses import dataclass
from functools import lru_cache
from math import cos, hypot, radians, sin

import numpy as np

from gearcad.kinds.precession.teeth.contact import contact_of, has_contact
from gearcad.kinds.precession.teeth.flanks import working_pressure_angle
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.transforms import Array, rotation_y
from gearcad.model.forces import WheelForce


@dataclass(frozen=True, eq=False, kw_only=True)
class Wrench:
    """A wheel's teeth take this load, in the frame at O whose z is that wheel's axis."""

    force: Array
    """It is in N."""
    moment: Array
    """It is about O, in N·mm."""

    def on_wheel(self, middle: float) -> WheelForce:
        """Return the force's parts, and the moment that tilts the wheel about the middle of its face."""
        radial, tangential, axial = np.abs(self.force).tolist()
        x, y, _ = self.moment - np.cross((0.0, 0.0, middle), self.force)
        return WheelForce(tangential=tangential, radial=radial, axial=axial, tilting=hypot(x, y) / 1000)

    def across(self, low: float, high: float) -> tuple[complex, complex]:
        """Return the forces x + iy at two heights on the axis that load it across as the teeth do."""
        force = complex(*self.force[:2])
        upper = (complex(self.moment[1], -self.moment[0]) - force * low) / (high - low)
        return force - upper, upper


@lru_cache(maxsize=32)
def on_cone(pair: ConePair) -> Wrench:
    """Return the mean load on a cone whose teeth take 1 N·m about its axis, towards +y at the mesh."""
    if has_contact(pair):
        contact = contact_of(pair)
        # The far half of a coupling is the image through O of the near half, and pushes the opposite way.
        forces = contact.normals * contact.sections.fold[..., None]
        moments = np.cross(contact.places, contact.normals)
        force, moment = (
            np.array([contact.mean(each[..., n]) for n in range(3)]) for each in (forces, moments)
        )
    else:
        angle = working_pressure_angle(pair)
        tilt = radians(pair.nutation)
        across = -pair.cone_sign * sin(angle)
        force = np.array([across * cos(tilt), cos(angle), across * sin(tilt)])
        arm = pair.cylinder.base_radius / pair.teeth_ratio
        moment = np.cross((arm * cos(angle), -arm * across, pair.offset), force)
    scale = 1000 / moment[2]
    return Wrench(force=scale * force, moment=scale * moment)


def on_cylinder(pair: ConePair) -> Wrench:
    """Return the reaction on the cylinder to that load."""
    load = on_cone(pair)
    into_cylinder = rotation_y(radians(pair.nutation))[:3, :3]
    return Wrench(force=-into_cylinder @ load.force, moment=-into_cylinder @ load.moment)


def mesh_forces(pair: ConePair) -> tuple[WheelForce, WheelForce]:
    """Return what the cylinder and the cone take for 1 N·m on the cone, with the worse of the two flanks."""
    loads = [
        (on_cylinder(side).on_wheel(pair.cylinder_offset), on_cone(side).on_wheel(pair.offset))
        for side in pair.both_flanks
    ]
    return max(loads, key=lambda load: load[1].axial)
