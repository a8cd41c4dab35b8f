"""These loads on the shafts are stated by a kind for 1 N·m or 1 rad/s, and scaled by the rating."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class WheelForce:
    """A mesh puts these forces in N on a wheel, in the wheel's own axes."""

    tangential: float
    radial: float
    """This acts in the plane of the two axes."""
    axial: float
    tilting: float
    """This moment, in N·m, is about the middle of the wheel's face and square to its axis."""


@dataclass(frozen=True, kw_only=True)
class Shaking:
    """Something that goes round with a crank pulls on it so, in proportion to the square of its speed."""

    name: str
    member: str
    """The crank is this member of the linkage."""
    unbalance: float
    """The force is this many kg·mm times the square of the angular speed."""
    couple: float
    """The couple is this many kg·mm² times the same, about the satellite's centre of mass."""
