"""No standard covers cylindro-conical teeth, so this module estimates their efficiency and stresses."""

import numpy as np

from gearcad.kinds.precession.teeth.contact import Contact
from gearcad.kinds.precession.teeth.cylinder import cylinder_root, side_angle
from gearcad.kinds.precession.teeth.flanks import whole_side
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.transforms import Array
from gearcad.teeth.stress import UnitStress

NOTCH_FACTOR = 1.5
MODEL = (
    "Hertz line contact at the generated flanks' mean relative curvature, at the worst moment of the mesh, "
    f"and a Lewis cantilever loaded at its tip with a notch factor of {NOTCH_FACTOR:g}; "
    "rigid teeth, an even load along the contact lines, no allowance for crowning."
)


def mesh_efficiency(contact: Contact, friction: float) -> float:
    """Return the efficiency with the axes held, for Coulomb friction on the flanks and no other loss."""
    return max(1 - friction * contact.mean_sliding / (contact.pair.teeth_ratio * contact.moment_arm), 0.01)


def unit_stress(contact: Contact) -> UnitStress:
    """Return the stresses under 1 N·m on the cone; the cylinder's root comes first."""
    pair = contact.pair
    normal_force = 1000 / contact.moment_arm
    curvature = contact.mean_on_lines(contact.relative_curvature)
    worst = np.nanmax(curvature / contact.line_lengths)
    # DIN 3990-3, contact ratio factor for a load at the tip: Y_ε = 0.25 + 0.75/ε_α
    sharing = 0.25 + 0.75 / max(float(generated_teeth(pair).contact_ratio.mean()), 1.0)
    line_load = NOTCH_FACTOR * sharing * 1000 / pair.reference_radius / contact.shared_width
    return UnitStress(
        contact=float(normal_force * worst),
        root=(line_load * _cylinder_bending(pair), line_load * _cone_bending(pair)),
        model=MODEL,
        spur_like=True,
    )


def _cylinder_bending(pair: ConePair) -> float:
    radii = np.linspace(cylinder_root(pair), pair.cylinder.tip_radius, 41)[1:]
    half_angles = np.mean([side_angle(side, radii) for side in pair.both_flanks], axis=0)
    return float(_bending(radii, np.maximum(half_angles, 1e-9)))


def _cone_bending(pair: ConePair) -> float:
    """Add up the strengths of the sections, since they bend together."""
    sides = np.array([np.concatenate(whole_side(side.sections(5), 17), axis=1) for side in pair.both_flanks])
    half_angles = pair.half_pitch - np.arctan2(sides[..., 1], sides[..., 0]).mean(axis=0)
    return float(1 / np.mean(1 / _bending(np.linalg.norm(sides, axis=-1).mean(axis=0), half_angles)))


def _bending(radii: Array, half_angles: Array) -> Array:
    """Return the greatest stress in a tooth whose side runs from root to tip, in MPa per N/mm at the tip."""
    heights = radii * np.cos(half_angles)
    thicknesses = 2 * radii * np.sin(half_angles)
    # Lewis's cantilever: σ = 6·F·h/(b·s²)
    return (6 * np.abs(heights[..., -1:] - heights) / thicknesses**2).max(axis=-1)
