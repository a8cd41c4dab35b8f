"""A crowned face carries its load in slices, each a spring, as in ISO 6336-1, annex E."""

import numpy as np

_ACROSS = np.linspace(-1.0, 1.0, 401)
_SLICES = (_ACROSS[:-1] + _ACROSS[1:]) / 2


def crowned_face_factor(
    *, deflection: float, misalignment: float, crowning: float, herringbone: bool
) -> float:
    """Return K_Hβ: the load on the worst slice over the mean. Without crowning this is method C's formula.

    `deflection` is F_m / (b·c_γβ), `misalignment` is F_βy, and `crowning` is that of both gears; all in µm.
    """
    # A herringbone is crowned as a whole, so one helix has half the parabola, and may lean the same way.
    from_middle = (_SLICES + 1) / 2 if herringbone else _SLICES
    gaps = np.sort(misalignment * _SLICES / 2 + crowning * from_middle**2)
    # If the n nearest slices carried the load, the flanks would approach by this; the least is the true one.
    approaches = (deflection * len(gaps) + np.cumsum(gaps)) / np.arange(1, len(gaps) + 1)
    return float(approaches.min() - gaps[0]) / deflection
