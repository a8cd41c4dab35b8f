"""Every scheme seats its satellites on bearings, and hands its rings to the shell, in the same way."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import cos, sin
from typing import TypeVar

from gearcad.catalogue.bearings import Bearing
from gearcad.errors import InputError
from gearcad.gearbox.core import Layer
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.pieces import Names, Pieces
from gearcad.kinds.precession.layout import Forces, Journal, Layout, Row
from gearcad.kinds.precession.masses import Ring
from gearcad.kinds.precession.schemes import Reducer
from gearcad.kinds.precession.teeth.placement import outer_diameter
from gearcad.model.load_path import Link, Loading
from gearcad.parts.bearings import inner_shoulder, outer_shoulder
from gearcad.rating.links import bearing_link
from gearcad.shapes import Tube, TubeSolid, cylinder

Scheme = TypeVar("Scheme", bound=Reducer)

SHIM = 0.5
PASS = 0.5
"""A part keeps this far from the tips that it is lowered past."""
_RIM = 3.5
"""A ring has this many modules behind its roots, so that its rim does not weaken them (ISO 6336-3)."""


@dataclass(frozen=True, kw_only=True)
class Seats:
    """A satellite has one or two bearings, whose outer rings rest against a ledge in its bore."""

    bearing: Bearing
    starts: tuple[float, ...]
    """The bearings begin at these heights from O, along the satellite's axis."""
    ledge: tuple[float, float]

    @property
    def end(self) -> float:
        """Return the height at which the uppermost bearing ends."""
        return self.starts[-1] + self.bearing.width

    def loads(self, forces: Forces) -> Forces:
        """Share the forces on a satellite among its bearings."""
        middles = [start + self.bearing.width / 2 for start in self.starts]
        if len(middles) == 1:
            return [(middles[0], sum(force for _, force in forces))]
        return list(zip(middles, supported(forces, *middles), strict=True))

    def link(self, loading: Loading, forces: Forces, member: str, thrust: float = 0.0) -> Link:
        """Rate the worse loaded bearing of a satellite that turns with `member`."""
        return bearing_link(
            "bearing of satellite",
            loading,
            bearing=self.bearing,
            force=max(abs(force) for _, force in self.loads(forces)),
            thrust=thrust,
            speed=loading.relative_speed(member, "crank"),
            fix="Use a larger module or a wider face, for a larger bearing.",
            between=("crank",),
        )


def supported(forces: Forces, lower: float, upper: float) -> tuple[complex, complex]:
    """Return what the two supports of a beam, at these heights, take of the forces."""
    on_upper = sum(force * (height - lower) / (upper - lower) for height, force in forces)
    return sum(force for _, force in forces) - on_upper, on_upper


def satellite_seats(layout: Layout, kit: Kit, *, paired: bool, from_above: bool) -> list[Seats]:
    """List the design's own bearing, or else all that fit, in twos where they do or where `paired` asks.

    A single bearing lies flush with the upper face if it goes in `from_above`, and else near the middle.
    """
    bottom = layout.satellite_bottom
    top = layout.satellite_top
    room = (top - bottom - kit.wall) / (2 if paired else 1)
    radius = layout.root if len(layout.rows) == 1 else layout.neck_radius
    named = kit.options.planet_bearing_data
    if named and named.rollers:
        cause = f"a {named.stock} would not hold the tilted satellite along its axis"
        raise InputError("gearbox.planet_bearing", cause, "use a ball bearing")

    def seats(bearing: Bearing) -> Seats:
        upper = top - bearing.width
        if upper - bottom - bearing.width >= kit.wall - 1e-9:
            return Seats(bearing=bearing, starts=(bottom, upper), ledge=(bottom + bearing.width, upper))
        if from_above:
            return Seats(bearing=bearing, starts=(upper,), ledge=(bottom, upper))
        start = min((bottom + upper) / 2, upper - kit.wall)
        return Seats(bearing=bearing, starts=(start,), ledge=(start + bearing.width, top))

    if named:
        return [seats(kit.named_bearing(named, "the satellite", radius, room))]
    return [seats(bearing) for bearing in kit.bearings_for("the satellite", radius, room)]


def bearing_rings(layout: Layout, seats: Seats, spin: float) -> list[Ring]:
    """Return the masses of a satellite's bearings, and of the ledge between them."""
    bearing = seats.bearing
    radii = {"outer": bearing.outside / 2, "inner": bearing.bore / 2}
    ledge = Ring.solid(layout.density, (layout.journal.bore, outer_shoulder(bearing)), seats.ledge, spin)
    return [
        ledge,
        *(Ring(mass=bearing.mass, start=z, end=z + bearing.width, spin=spin, **radii) for z in seats.starts),
    ]


def on_bearing(layout: Scheme, kit: Kit, bearing: Bearing) -> Scheme:
    """Give a layout the journal of a bearing."""
    journal = Journal(radius=bearing.bore / 2, bore=kit.seat(bearing.outside), collar=inner_shoulder(bearing))
    return replace(layout, journal=journal)


def seat_bearings(
    layout: Reducer, kit: Kit, pieces: Pieces, seats: Seats, outside: Callable[[], Iterable[Tube]]
) -> list[Names]:
    """Shape the satellite from its `outside` and its seats, and return the bearings of each, lowest first."""
    bearing = seats.bearing
    low, high = (height - layout.satellite_bottom for height in seats.ledge)
    length = layout.satellite_top - layout.satellite_bottom
    seat = kit.seat(bearing.outside)
    bands = ((seat, 0.0, low), (outer_shoulder(bearing), low, high), (seat, high, length))
    bore = [cylinder(radius, start, end) for radius, start, end in bands if end > start + 1e-6]
    part = pieces.parts["satellite"]
    pieces.parts["satellite"] = replace(part, make_shape=lambda: TubeSolid((*outside(), *bore)))
    satellites = [pieces.instances[name] for name in layout.satellite_names]
    pieces.note_fit(satellites[0].name, kit.press_fit(bearing.outside, "satellite-bearing"))
    heights = [start - layout.satellite_bottom for start in seats.starts]
    places = [each.motion.move(z=height) for each in satellites for height in heights]
    names = pieces.bearings("satellite-bearing", bearing, places, satellites[0].member)
    return [names[first : first + len(heights)] for first in range(0, len(names), len(heights))]


def layer_of(layout: Layout, row: Row) -> Layer:
    """Describe a row's ring as a slice of the housing."""
    bottom = layout.centre + row.ring_bottom
    return Layer(
        instance=row.ring,
        radius=outer_diameter(row.pair) / 2,
        bottom=bottom,
        top=bottom + row.ring_width,
        rim=_RIM * row.pair.module,
    )


def swept_radius(layout: Layout, row: Row) -> float:
    """Return how far a crown's tips reach from the main axis, where they overhang the face of its ring."""
    farthest = abs(row.crown_middle) + row.crown_width / 2
    return farthest * sin(layout.tilt) + row.crown_tip * cos(layout.tilt)


def plate_thickness(kit: Kit, *, holes: float, radius: float) -> tuple[float, bool]:
    """Size an output plate with holes this deep all over its underside, and tell whether it takes bolts.

    A flange's journal stands on the plate, which then needs no more than a wall over those holes.
    """
    named = kit.options.output_bearing_data
    stands = kit.options.output == "flange" and not (named and inner_shoulder(named) > radius)
    if kit.takeoff == "hexagon":
        return kit.plate_over(holes), True
    return (holes + kit.wall, False) if stands else (holes + kit.plate_over(0.0), True)
