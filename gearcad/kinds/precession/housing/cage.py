"""The crank of a boxed james is a cage: a plate and a tie ring, joined by the satellites' splayed dowels.

The dowels go in last, each along its own axis, and a washer then covers the end of each. Since they are not
parallel, the tie ring cannot slide off them. Heights are from O, in mm: `z` on the main axis, and `along` on
a satellite's.
"""

from dataclasses import dataclass
from math import asin, ceil, cos, pi, sin, tan

from gearcad.catalogue.fasteners import Screw, dowel_at_least, screws
from gearcad.errors import InputError
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.needs import STEP
from gearcad.kinds.precession.housing.satellites import PASS, SHIM, Seats, on_bearing, satellite_seats
from gearcad.kinds.precession.layout import Forces
from gearcad.kinds.precession.links import shaft_link, socket_link
from gearcad.kinds.precession.schemes import James
from gearcad.kinds.precession.teeth.outline import built_tips
from gearcad.model.load_path import Link, Loading
from gearcad.parts.bearings import shim_diameter
from gearcad.rating.joints import dowel_steel

WASHER_OUTSIDE = 9.0
WASHER_THICKNESS = 0.8
"""These are the sizes of a large M3 washer (ISO 7093)."""
SATELLITE_FLOAT = 0.1
"""A satellite floats this far from its shims on each side."""
_LEAST_DEPTH = 5.0
_FIX = "Use a larger module, or more satellites."


@dataclass(frozen=True, kw_only=True)
class Cage:
    """A cage follows from the bearings in its satellites, and from how deep its pins stand."""

    layout: James
    kit: Kit
    seats: Seats
    depth: float
    """A pin stands at least this deep in the plate and in the tie ring."""

    @property
    def screw(self) -> Screw:
        """Return the size of the screws that hold the washers."""
        return screws()["M3"]

    @property
    def pin(self) -> float:
        """Return the diameter of the pins."""
        return self.seats.bearing.bore

    @property
    def spot_face(self) -> float:
        """Return the radius of the tilted hollows in the plate, in which the upper shims lie."""
        return self.kit.hole(shim_diameter(self.seats.bearing) + 0.2)

    @property
    def boss(self) -> float:
        """Return the radius of the tilted bosses on the tie ring."""
        return self.kit.seat(self.pin) + self.kit.wall

    def orbit(self, z: float) -> float:
        """Return how far a pin's axis lies from the main axis at a height."""
        return abs(z) * tan(self.layout.tilt)

    @property
    def ring_top(self) -> float:
        """Return the z of the tie ring's upper face."""
        layout = self.layout
        return layout.lowest(layout.satellite_bottom, layout.rows[0].crown_tip) - self._gap

    @property
    def plate_bottom(self) -> float:
        """Return the z of the plate's lower face."""
        return self.layout.gears_top + self._gap

    @property
    def _gap(self) -> float:
        return self.kit.play + SATELLITE_FLOAT

    @property
    def shims(self) -> tuple[float, float]:
        """Return the thicknesses of the lower and the upper shims, each of which bears on an inner ring."""
        tilt = self.layout.tilt
        sunk = self.spot_face * sin(tilt) + 0.1
        lower = self.seats.starts[0] - self.layout.satellite_bottom + SHIM
        upper = (self.plate_bottom + sunk) / cos(tilt) - self.seats.end - SATELLITE_FLOAT
        return round(lower, 6), SHIM * ceil(upper / SHIM)

    @property
    def faces(self) -> tuple[float, float]:
        """Return where the tie ring's boss ends along a pin, and where the plate's hole begins."""
        lower, upper = self.shims
        return self.seats.starts[0] - SATELLITE_FLOAT - lower, self.seats.end + SATELLITE_FLOAT + upper

    @property
    def pin_bottom(self) -> float:
        """Return where a pin begins, along its axis. The tie ring is thick enough for a screw's thread."""
        under_thread = (self.ring_top - self.screw.engagement + 0.3) / cos(self.layout.tilt)
        return min(self.faces[0] - self.depth, under_thread)

    @property
    def pin_length(self) -> float:
        """Return the stock length of the pins."""
        return dowel_at_least(self.faces[1] + self.depth - self.pin_bottom)

    @property
    def pin_top(self) -> float:
        """Return where a pin ends, along its axis."""
        return self.pin_bottom + self.pin_length

    @property
    def ring_bottom(self) -> float:
        """Return the z of the tie ring's lower face, which the pins' ends stay above."""
        return self.layout.lowest(self.pin_bottom, self.pin / 2) - 0.1

    @property
    def bottom(self) -> float:
        """Return the z of the heads of the screws under the tie ring."""
        return self.ring_bottom - WASHER_THICKNESS - self.screw.diameter

    @property
    def hole_depth(self) -> float:
        """Return how far the pins' holes reach into the plate."""
        return self.layout.highest(self.pin_top, self.kit.seat(self.pin)) - self.plate_bottom

    @property
    def land(self) -> float:
        """Return how far material must reach from a pin's axis."""
        kit = self.kit
        widest = max(kit.seat(self.pin) + max(kit.wall + STEP, self.pin / 3), self.spot_face + kit.wall)
        return widest / cos(self.layout.tilt)

    @property
    def sun_hole(self) -> float:
        """Return the radius within which nothing of the cage may lie, so that it passes over the sun."""
        return float(built_tips(self.layout.sun).radius.max()) + PASS

    @property
    def screw_place(self) -> tuple[float, float]:
        """Return the radius of the washers' screws, and their angle from the pins in radians."""
        kit = self.kit
        tapped = kit.hole(2 * self.screw.tap_radius)
        orbit = self.orbit(self.ring_bottom)
        apart = self.boss + tapped + 0.1
        return orbit, 2 * asin(min(apart / (2 * orbit), 1.0))

    @property
    def widest_plate(self) -> float:
        """Return the greatest radius over which the ring can still be lowered."""
        return float(built_tips(self.layout.rows[0].pair).radius.min()) - PASS

    @property
    def fits(self) -> bool:
        """Tell whether the cage passes the sun and the ring with whole walls."""
        orbit, angle = self.screw_place
        inside = min(self.orbit(self.ring_top) - self.land, orbit - WASHER_OUTSIDE / 2)
        outside = self.orbit(self.plate_bottom) + self.land
        between_pins = angle <= pi / self.layout.satellites
        return inside >= self.sun_hole and outside <= self.widest_plate and between_pins

    def links(self, loading: Loading) -> list[Link]:
        """Rate the pins and their holes. The tie ring is free to turn, but keeps each pin upright."""
        lower, upper = self.faces
        span = upper - lower
        arms = [(upper - height, abs(force)) for height, force in self.seats.loads(self.forces(loading))]
        # Roark's Formulas for Stress and Strain, table 8.1, case 1b: one end guided, and the other fixed
        moment = sum(force * arm * (1 - arm / (2 * span)) for arm, force in arms)
        pins = shaft_link(
            "pins of the satellites",
            loading,
            radius=self.pin / 2,
            moment=moment / 1000,
            material=dowel_steel(),
            held="a beam that is clamped in the crank and guided by the tie ring",
            fix=_FIX,
            between=("crank",),
        )
        holes = socket_link(
            "pin holes of crank",
            loading,
            force=sum(force for _, force in arms),
            moment=moment,
            diameter=self.pin,
            depth=self.pin_top - upper,
            fix=_FIX,
            between=("crank",),
        )
        return [self.seats.link(loading, self.forces(loading), "satellite"), pins, holes]

    def forces(self, loading: Loading) -> Forces:
        """Return the force of the teeth on the worst loaded satellite."""
        force = loading.planet_forces.get("satellite", 0.0)  # Teeth that cannot be rated give none.
        return [(self.layout.rows[0].crown_middle, complex(force))]


def cages(layout: James, kit: Kit) -> list[Cage]:
    """List the cages that fit, with the usual one first."""
    options = satellite_seats(layout, kit, paired=False, from_above=False)
    wanted = (0.6 if kit.plastic else 0.5) * layout.root

    def preference(seats: Seats) -> tuple[float, ...]:
        bearing = seats.bearing
        # A rim under 2.7 modules would weaken the teeth (ISO 6336-3: 1.2 times their height).
        weakening = max(bearing.outside / 2 + 2.7 * layout.module - layout.root, 0.0)
        return weakening, max(bearing.bore - wanted, 0.0), -len(seats.starts) * bearing.static_rating

    found = [
        Cage(layout=on_bearing(layout, kit, seats.bearing), kit=kit, seats=seats, depth=depth)
        for seats in sorted(options, key=preference)
        for depth in (share * max(seats.bearing.bore, _LEAST_DEPTH) for share in (1.0, 1.5))
    ]
    if fitting := [cage for cage in found if cage.fits]:
        return fitting
    cause = "the crank cannot hold the satellites' pins and still pass the sun and the ring"
    raise InputError(
        "gearbox", cause, "use a larger module or larger satellites, or a smaller planet_bearing"
    )
