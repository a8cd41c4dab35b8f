"""The two usual kinds of link, for link makers: a part under a stress, and a rolling bearing."""

from math import inf

from gearcad.catalogue.bearings import Bearing
from gearcad.catalogue.materials import Material
from gearcad.model.load_path import Link, Loading
from gearcad.rating.bearing_life import BEARING_LIFE, bearing_shortfall, lasting_load

CONTINUOUS_SAFETY = 1.5
"""A part other than a tooth keeps this safety factor in continuous duty."""


def stress_link(
    name: str,
    loading: Loading,
    *,
    stress: float,
    basis: str,
    cycles: float = 0.0,
    material: Material | None = None,
    across_layers: bool = False,
    fix: str = "",
    between: tuple[str, ...] = (),
) -> Link:
    """Rate a part in which 1 N·m at the output makes an equivalent stress of `stress` MPa.

    The peak is at yield. `cycles` counts how often the stress comes and goes, and is 0 for a steady one.
    `material` is that of a bought part, and `across_layers` says that the stress pulls printed layers apart.
    """
    material = material or loading.material
    share = loading.layer_strength if across_layers else 1.0
    per_megapascal = share / stress if stress else inf
    failure = per_megapascal * material.lasting_strength(cycles, loading.temperature)
    return Link(
        name=name,
        continuous=failure / CONTINUOUS_SAFETY,
        peak=per_megapascal * material.yield_at(loading.temperature),
        failure=failure,
        basis=basis,
        fix=fix,
        between=between,
    )


def bearing_link(
    name: str,
    loading: Loading,
    *,
    bearing: Bearing,
    force: float,
    speed: float,
    thrust: float = 0.0,
    fix: str = "Use a larger bearing, or rollers.",
    load: str = "",
    between: tuple[str, ...] = (),
) -> Link:
    """Rate a bearing on which 1 N·m at the output puts a radial `force` in N, at a `speed` in rpm.

    The sentence `load` says what that force is taken to be. A ball bearing may take a `thrust` in N as well.
    """
    # ISO 281, deep-groove bearings: P = X·Fr + Y·Fa, with its largest Y, which is for light loads
    force = max(force, 0.56 * force + 2.3 * abs(thrust))
    return Link(
        name=name,
        continuous=lasting_load(bearing, speed=speed, life=loading.life) / force if force else inf,
        peak=bearing.static_rating / force if force else inf,
        basis=f"{bearing_basis(bearing, with_thrust=abs(thrust) > 1e-9)} {load}".strip(),
        fix=fix,
        code=BEARING_LIFE,
        shortfall=lambda torque: bearing_shortfall(
            bearing, force=force * torque, speed=speed, life=loading.life
        ),
        between=between,
    )


def bearing_basis(bearing: Bearing, *, with_thrust: bool = False) -> str:
    """Say how a bearing is rated."""
    left_out = "The teeth's thrust is counted. Dirt" if with_thrust else "Thrust, dirt"
    return (
        f"Bearing {bearing.name}: L10h to ISO 281, and the static rating C0 of ISO 76 for the peak. "
        f"{left_out} and poor lubrication are left out."
    )
