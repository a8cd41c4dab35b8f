"""The dent under a contact is too small for the bricks, and comes from the theory of the half-space."""

from typing import NamedTuple

import numpy as np

from gearcad.kinematics.transforms import Array


class Patches(NamedTuple):
    """Rectangles on a flank that is laid flat, in mm."""

    along: Array
    """Their centres lie this far along the profile."""
    z: Array
    width: Array
    """They are this wide along the profile."""
    length: Array
    """They are this long along the face."""

    def take(self, chosen: Array | slice) -> "Patches":
        """Return some of the patches."""
        return Patches(*(values[chosen] for values in self))


def dents(patches: Patches, face: tuple[float, float]) -> Array:
    """Return how far each centre sinks under 1 N spread over each patch, times E/(1 − ν²).

    The formula is Love's (Johnson, Contact Mechanics, 3.25). Mirror images of the loads free the two ends
    of the face from shear, so that an even load makes an even dent.
    """
    x = patches.along[:, None] - patches.along
    y = patches.z[:, None] - patches.z
    half_width, half_length = patches.width / 2, patches.length / 2
    total = sum(
        _corner(half_width + one * x, half_length + other * y) for one in (-1, 1) for other in (-1, 1)
    )
    # An image is far enough away to be taken as a line.
    beside = np.hypot(x, half_width / 2)
    for end in face:
        y = np.abs(patches.z[:, None] + patches.z - 2 * end)
        ends = np.arcsinh((y + half_length) / beside) - np.arcsinh((y - half_length) / beside)
        total = total + patches.width * ends
    sunk = total / (np.pi * patches.width * patches.length)
    return (sunk + sunk.T) / 2


def _corner(x: Array, y: Array) -> Array:
    """Integrate 1/r over the rectangle from the origin to a corner, with the sign of its area."""
    ratio = (np.abs(y) + 1e-14) / (np.abs(x) + 1e-14)
    return x * np.copysign(np.arcsinh(ratio), y) + y * np.copysign(np.arcsinh(1 / ratio), x)
