"""These checks refuse the keys that a design's teeth have no use for."""

from typing import Any

from gearcad.designs.base import RackDesign
from gearcad.errors import InputError
from gearcad.kinds.precession.profiles.keys import INVOLUTE, PINS

_INVOLUTE_KEYS = ("pressure_angle", "tip_relief", "lead_crowning")


def require_tooth_keys(design: RackDesign, profiles: list[Any], involute_keys: dict[str, Any]) -> None:
    """Refuse the keys that the cylinders' teeth have no use for. `involute_keys` are those of other teeth."""
    if getattr(design, "pin_diameter", None) and PINS not in profiles:
        raise InputError(
            "pin_diameter", "the key is only for round teeth", 'add profile = "pins", or remove it'
        )
    if all(profile not in (None, INVOLUTE) for profile in profiles):
        involute_keys = involute_keys | {key: getattr(design, key) for key in _INVOLUTE_KEYS}
    for key in (key for key, value in involute_keys.items() if value):
        raise InputError(
            key, "the key is only for an involute, and `profile` gives another tooth", "remove it"
        )


def require_hobbable(profile: Any, *, external: bool, coupling: bool, fix: str) -> None:
    """Refuse a beveloid where no hob could cut one."""
    if not external:
        raise InputError("cone_form", "a hob cuts only outer teeth, and no cone has any", fix, ["envelope"])
    if profile not in (None, INVOLUTE):
        cause = "a beveloid is an involute gear, and meshes with no other tooth"
        raise InputError("cone_form", cause, "remove the key, or `profile`", ["envelope"])
    if coupling:
        cause = "a coupling's teeth are thickest at O, and a beveloid's at one end"
        raise InputError("cone_form", cause, "remove the key", ["envelope"])
