"""What goes round with the crank is taken as rings about the satellite's axis, to find how it shakes.

The satellite's axis leans towards −x in the crank's frame. Masses are in kg, and lengths in mm from O.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import cos, pi, sin
from typing import NamedTuple

from gearcad.model.forces import Shaking


@dataclass(frozen=True, kw_only=True)
class Ring:
    """A ring lies between two radii and two heights on the satellite's axis. A hole has a negative mass."""

    mass: float
    outer: float
    inner: float
    start: float
    end: float
    spin: float = 0.0
    """It turns so many times on the journal, as the crank turns once."""

    @staticmethod
    def solid(
        density: float, radii: tuple[float, float], ends: tuple[float, float], spin: float = 0.0
    ) -> "Ring":
        """Make a ring of a density in kg/m³, from its outer and inner radius."""
        (outer, inner), (start, end) = radii, ends
        mass = density * 1e-9 * pi * (outer**2 - inner**2) * (end - start)
        return Ring(mass=mass, outer=outer, inner=inner, start=start, end=end, spin=spin)

    @property
    def middle(self) -> float:
        """Return the height of the centre of mass."""
        return (self.start + self.end) / 2


class Unbalance(NamedTuple):
    """Times the square of the crank's speed, these are a force along +x and a moment about +y at O."""

    force: float
    moment: float

    def plus(self, mass_radius: float, height: float) -> "Unbalance":
        """Add a weight of so many kg·mm towards +x, at a height on the main axis."""
        return Unbalance(self.force + mass_radius, self.moment + mass_radius * height)

    def shaking(self, name: str, centre: float) -> Shaking:
        """Take the couple about a height on the main axis."""
        return Shaking(
            name=name, member="crank", unbalance=self.force, couple=self.moment - self.force * centre
        )


def unbalance_of(rings: Iterable[Ring], tilt: float) -> Unbalance:
    """Add up what rings that precess steadily put on their crank."""
    force = moment = 0.0
    for ring in rings:
        axial = ring.mass * (ring.outer**2 + ring.inner**2) / 2
        across = axial / 2 + ring.mass * ((ring.end - ring.start) ** 2 / 12 + ring.middle**2)
        force -= ring.mass * ring.middle * sin(tilt)
        # Euler's equation for a symmetric top: M = Ω·sin θ·(C·ω3 − A·Ω·cos θ), with ω3 = Ω·cos θ + spin
        moment += sin(tilt) * (axial * (cos(tilt) + ring.spin) - across * cos(tilt))
    return Unbalance(force, moment)


def centre_of(rings: list[Ring], tilt: float) -> float:
    """Return the height on the main axis of the rings' centre of mass."""
    return cos(tilt) * sum(ring.mass * ring.middle for ring in rings) / sum(ring.mass for ring in rings)
