"""No standard covers cylindro-conical teeth, so this module estimates their efficiency and stresses."""

import numpy as np

from gearcad.kinds.precession.teeth.contact import Contact
from gearcad.kinds.precession.teeth.cylinder import cylinder_root, side_angle
from gearcad.kinds.precession.teeth.flanks import whole_side
from gearcad.kinds.precession.teeth.generation import generated_teeth
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.transforms import Array
from gearcad.teeth.stress import Springs, UnitStress, root_bending, spread_along

MODEL = (
    "Slices of the teeth are springs, so more pairs share a greater load; Hertz's line contact and the root "
    "factors of ISO 6336-3, fitted to finite elements. Edge contact is left out."
)
NOTCH_FACTOR = 1.5
RIGID_MODEL = (
    "Hertz line contact at the generated flanks' mean relative curvature, at the worst moment of the mesh, "
    f"and a Lewis cantilever loaded at its tip with a notch factor of {NOTCH_FACTOR:g}; "
    "rigid teeth, an even load along the contact lines, no allowance for crowning. "
    "It is not fitted to finite elements: check it with 'gearcad stress'."
)
# The next five are fitted to `gearcad stress`, and benchmarks/rating_margin.py measures what they give.
_STIFFNESS = 0.1
_SPREAD = 1.5
"""A load reaches the root this many modules along the face."""
_CROWDING = 30.0
_CONTACT_FACTOR = 1.45
_ROOT_FACTOR = 1.21
_TIP_ZONE = 0.1
"""Contact within this many modules of a tip is edge contact."""
_RIDGE_ZONE = 0.05
_POSITIONS = 16
_OUTER_TEETH = 3
"""So many teeth beyond each end of the path of contact may come to touch under load."""
_SIDE_SAMPLES = 17


def mesh_efficiency(contact: Contact, friction: float) -> float:
    """Return the efficiency with the axes held, for Coulomb friction on the flanks and no other loss."""
    return max(1 - friction * contact.mean_sliding / (contact.pair.teeth_ratio * contact.moment_arm), 0.01)


def unit_stress(contact: Contact) -> UnitStress:
    """Return the stresses under 1 N·m on the cone; the cylinder's root comes first."""
    if not contact.pair.has_line_of_action:
        return _rigid_stress(contact)
    return _springs(contact).unit_stress(MODEL, spur_like=True)


def _springs(contact: Contact) -> Springs:
    """Describe each plane of each pair of teeth that is on the path of contact, or near it."""
    pair, flank, sections = contact.pair, contact.flank, contact.sections
    teeth = np.arange(-_OUTER_TEETH, np.ptp(flank.turn) / contact.pitch + _OUTER_TEETH)
    turns = flank.turn.min() + contact.pitch * (np.arange(_POSITIONS)[:, None] / _POSITIONS + teeth)
    order = np.argsort(flank.turn, axis=1)

    def on_lines(values: Array) -> Array:
        """Read the flank's grid as (position, tooth, plane). Past its ends a tip touches."""
        rows = zip(flank.turn, values, order, strict=True)
        return np.stack([np.interp(turns, turn[rising], row[rising]) for turn, row, rising in rows], axis=-1)

    radii, angles = sections.to_cylinder(flank.radius, contact.world_angles)
    on_cylinder = radii * np.exp(1j * (angles - flank.turn))
    on_cone = flank.radius * np.exp(1j * flank.angle)
    curvatures = np.maximum(contact.relative_curvature, 0.0)
    levers = on_lines(np.maximum(np.cross(contact.places, contact.normals)[..., 2], 0.1 * pair.module))
    gaps = levers * on_lines(contact.relief - contact.relief.min())
    inside = np.full(1, np.inf)
    for points, end, beside in ((on_cylinder, 0, 1), (on_cone, -1, -2)):
        # The point of contact runs on off the tip, and at a distance s from it the gap is s²/(2·ρ).
        speed = np.abs(points[:, end] - points[:, beside]) / (flank.turn[:, end] - flank.turn[:, beside])
        past = speed * (turns[..., None] - flank.turn[:, end])
        gaps = gaps + curvatures[:, end] * np.maximum(past, 0.0) ** 2 / 2
        inside = np.minimum(inside, -past)
    planes = sections.planes.ravel()
    step = abs(planes[1] - planes[0])
    widths = step * np.r_[0.5, np.ones(len(planes) - 2), 0.5]
    cover = np.clip(0.5 - on_lines(contact.overhang) / step, 0.0, 1.0)
    off_edges = cover * np.clip(inside / (_TIP_ZONE * pair.module), 0.0, 1.0)
    off_edges[..., [0, -1]] = 0.0
    for points, end in ((on_cylinder, -1), (on_cone, 0)) if pair.type == "III" else ():
        # A flank that begins near its base circle begins with a ridge, where two external wheels bear little.
        ridge = np.clip(curvatures[:, end] * pair.module - 1, 0.0, 1.0)
        from_ridge = on_lines(np.abs(points - points[:, [end]])) / (_RIDGE_ZONE * pair.module)
        off_edges *= 1 - ridge * np.maximum(1 - from_ridge, 0.0)
    cylinder, cone = _cylinder_bending(pair, radii), _cone_bending(pair, flank.radius)
    flank_length = float(np.abs(np.diff(on_cone)).sum(axis=1).mean())
    return Springs(
        gaps=gaps,
        levers=levers,
        lengths=np.minimum(step * cover, widths),
        curvatures=_CONTACT_FACTOR * off_edges * on_lines(curvatures),
        crowding=_CONTACT_FACTOR * _CROWDING / flank_length**2,
        bending=(_ROOT_FACTOR * cover * on_lines(cylinder), _ROOT_FACTOR * cover * on_lines(cone)),
        spread=spread_along(planes, widths, _SPREAD * pair.module),
        stiffness=_STIFFNESS,
        module=pair.module,
    )


def _cylinder_bending(pair: ConePair, radii: Array) -> Array:
    """Return the cylinder's root stress for 1 N/mm at some of its radii."""
    cylinder = pair.cylinder
    root = cylinder_root(pair)
    # A fillet rises slowly from its root, so the samples crowd there.
    steps = root + (cylinder.tip_radius - root) * np.linspace(0.0, 1.0, 4 * _SIDE_SAMPLES)[1:] ** 2
    side = steps * np.exp(1j * np.maximum(side_angle(pair, steps), 1e-9))
    return _bending_at(side, cylinder.sign, pair.module, radii)


def _cone_bending(pair: ConePair, radii: Array) -> Array:
    """Return the cone's root stress for 1 N/mm at radii (plane, point), from the ends and the middle."""
    fillet, flank = whole_side(pair.sections(3), _SIDE_SAMPLES)
    sides = (np.concatenate([fillet[:, :-1], flank], axis=1) @ np.array([1, -1j])) * np.exp(
        1j * pair.half_pitch
    )
    rows = radii[[0, len(radii) // 2, -1]]
    known = [
        _bending_at(side, pair.cone_sign, pair.module, row) for side, row in zip(sides, rows, strict=True)
    ]
    across = np.linspace(0.0, 2.0, len(radii))[:, None]
    return np.maximum(1 - np.abs(across - np.arange(3)), 0.0) @ np.array(known)


def _bending_at(side: Array, sign: int, module: float, radii: Array) -> Array:
    """Read the root stress off the side of a tooth on +x that points outwards (+1) or inwards (−1)."""
    bending = root_bending(sign * side.real + 1j * side.imag, module, internal=sign < 0)
    return np.interp(sign * radii, sign * np.abs(side), bending)


def _rigid_stress(contact: Contact) -> UnitStress:
    """Estimate the stresses of teeth that have no line of action, for which the springs are not fitted."""
    pair = contact.pair
    normal_force = 1000 / contact.moment_arm
    curvature = contact.mean_on_lines(contact.relative_curvature)
    worst = np.nanmax(curvature / contact.line_lengths)
    # DIN 3990-3, contact ratio factor for a load at the tip: Y_ε = 0.25 + 0.75/ε_α
    sharing = 0.25 + 0.75 / max(float(generated_teeth(pair).contact_ratio.mean()), 1.0)
    line_load = NOTCH_FACTOR * sharing * 1000 / pair.reference_radius / contact.shared_width
    return UnitStress(
        contact=float(normal_force * worst),
        root=(line_load * _cylinder_lewis(pair), line_load * _cone_lewis(pair)),
        model=RIGID_MODEL,
        spur_like=True,
    )


def _cylinder_lewis(pair: ConePair) -> float:
    radii = np.linspace(cylinder_root(pair), pair.cylinder.tip_radius, 41)[1:]
    half_angles = np.mean([side_angle(side, radii) for side in pair.both_flanks], axis=0)
    return float(_lewis(radii, np.maximum(half_angles, 1e-9)))


def _cone_lewis(pair: ConePair) -> float:
    """Add up the strengths of the sections, since they bend together."""
    sides = np.array([np.concatenate(whole_side(side.sections(5), 17), axis=1) for side in pair.both_flanks])
    half_angles = pair.half_pitch - np.arctan2(sides[..., 1], sides[..., 0]).mean(axis=0)
    return float(1 / np.mean(1 / _lewis(np.linalg.norm(sides, axis=-1).mean(axis=0), half_angles)))


def _lewis(radii: Array, half_angles: Array) -> Array:
    """Return the greatest stress in a tooth whose side runs from root to tip, in MPa per N/mm at the tip."""
    heights = radii * np.cos(half_angles)
    thicknesses = 2 * radii * np.sin(half_angles)
    # Lewis's cantilever: σ = 6·F·h/(b·s²)
    return (6 * np.abs(heights[..., -1:] - heights) / thicknesses**2).max(axis=-1)
