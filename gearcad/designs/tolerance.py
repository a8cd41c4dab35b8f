"""Tells which errors of the [tolerance] table bear on a design, and refuses the others."""

from collections.abc import Sequence

from pydantic import BaseModel

from gearcad.catalogue.processes import Tolerance
from gearcad.errors import InputError

_OF_EVERY_MESH = ("tooth_thickness", "centre_distance", "runout")
_WHY_NOT = {
    "axial": "only cones and herringbones lose play when a wheel moves along its axis",
    "nutation": "only a precession drive has a nutation",
}


def usable_errors(stages: Sequence[BaseModel]) -> tuple[str, ...]:
    """Lists the keys of [tolerance] that change the play of any of these designs."""
    if any("nutation" in type(stage).model_fields for stage in stages):
        return (*_OF_EVERY_MESH, "axial", "nutation")
    if any(getattr(stage, "herringbone", False) for stage in stages):
        return (*_OF_EVERY_MESH, "axial")
    return _OF_EVERY_MESH


def require_usable(tolerance: Tolerance, stages: Sequence[BaseModel]) -> None:
    """Refuses an error that would be drawn and change nothing."""
    usable = usable_errors(stages)
    for key in tolerance.given:
        if key not in usable:
            cause = f"this drive has no use for it: {_WHY_NOT[key]}"
            raise InputError(f"tolerance.{key}", cause, f"remove it; the drive takes {', '.join(usable)}")
