"""Round teeth are centred on the reference circle, and stand on necks so that the wheel is one piece."""

from functools import lru_cache
from math import acos, asin, pi, radians, sin

import numpy as np

from gearcad.errors import InputError
from gearcad.kinds.precession.profiles.tooth import OwnTooth, ToothHalf
from gearcad.kinematics.transforms import polar
from gearcad.teeth.bisection import bisect
from gearcad.teeth.root import LEAST_LAND

USUAL_PIN = 1.5
"""A pin of this many modules leaves the cone's teeth about as thick as itself."""
LEAST_PIN = 0.8
MOST_PIN = 2.2
_ROUND_PAST = radians(30)
"""A pin is round to this far past its widest place, which is as far as the cone bears on it."""
_LEAST_ROOT = 0.25
"""The root lies at least this many modules behind the end of the round."""
_SAMPLES = 257


@lru_cache(maxsize=64)
def pin_tooth(teeth: int, module: float, diameter: float, *, dedendum: float, internal: bool) -> OwnTooth:
    """Make a round tooth whose root lies `dedendum` modules from the reference circle."""
    if not LEAST_PIN <= round(diameter / module, 6) <= MOST_PIN:
        cause = f"pins of {diameter:g} mm do not suit teeth that stand {pi * module:.2f} mm apart"
        fix = f"use {LEAST_PIN * module:g} to {MOST_PIN * module:g} mm"
        raise InputError("pin_diameter", cause, fix, [round(USUAL_PIN * module, 6)])
    sign = -1 if internal else 1
    circle = teeth * module / 2
    pin = diameter / 2
    depth = max(dedendum * module, pin * sin(_ROUND_PAST) + _LEAST_ROOT * module)
    root = circle - sign * depth

    def centre_angle(fillet: float) -> float:
        """Place a fillet that touches both the pin and the root circle, by the law of cosines."""
        radius = root + sign * fillet
        cosine = (circle**2 + radius**2 - (pin + fillet) ** 2) / (2 * circle * radius)
        return acos(min(max(cosine, -1.0), 1.0))

    def fits(fillet: float) -> bool:
        return root * (pi / teeth - centre_angle(fillet)) > LEAST_LAND

    usual = (depth - pin * sin(_ROUND_PAST)) / (1 + sin(_ROUND_PAST))
    least = max(depth - pin * sin(radians(60)), 0.1 * module) / (1 + sin(radians(60)))
    if root < module or asin(min(pin / circle, 1.0)) > 0.8 * pi / teeth or not fits(least):
        cause = f"{teeth} pins of {diameter:g} mm leave no room for the spaces between them"
        raise InputError("pin_diameter", cause, "use thinner pins, or more of them", [LEAST_PIN * module])
    fillet = usual if fits(usual) else bisect(fits, usual, least)
    angle = centre_angle(fillet)
    centre = polar(root + sign * fillet, angle)
    # Both arcs are drawn as for an external tooth, in a frame whose x is turned round for a ring.
    meeting = float(np.arctan2(centre[1], sign * (centre[0] - circle)))
    head = (circle, 0.0) + polar(pin, np.linspace(0.0, meeting, _SAMPLES)) * (sign, 1)
    neck = centre - polar(fillet, np.linspace(meeting, sign * angle, _SAMPLES)) * (sign, 1)
    neck[0] = head[-1]
    half = ToothHalf(pieces=(head, neck), sign=sign)
    name = f"pins of {diameter:g} mm"
    return OwnTooth(teeth=teeth, module=module, halves=(half, half), middle_radius=circle, name=name)
