"""Half rings on the crank's foot, and in a 2kh on its wedge too, balance what the tilted journal carries."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import copysign, pi

from gearcad.kinds.precession.housing.crank import Crank
from gearcad.kinds.precession.housing.satellites import bearing_rings, swept_radius
from gearcad.kinds.precession.masses import Ring, Unbalance, centre_of, unbalance_of
from gearcad.kinematics.transforms import polar
from gearcad.model.forces import Shaking
from gearcad.shapes import TubeSolid, arc, extruded, line

_OVERLAP = 0.5
"""A weight reaches this far into the part that carries it, in mm."""
_SLIGHT = 0.15
"""A weight is left out if it would do less than this share of the other's work, or of its own."""
_USUAL_GROWTH = 4.0
"""A box grows by this many mm to balance its crank, without being asked."""
_MOST_GROWTH = 8.0
"""If it is asked to, it grows by up to this many modules at each weight."""


@dataclass(frozen=True, kw_only=True)
class Counterweight:
    """A half ring stands about the main axis, between two heights from O."""

    inner: float
    outer: float
    bottom: float
    top: float
    density: float
    side: int = 1
    """It lies towards +x (1) or −x (−1) in the crank's frame."""

    @property
    def height(self) -> float:
        """Return the height of its centre of mass."""
        return (self.bottom + self.top) / 2

    @property
    def per_thickness(self) -> float:
        """Return its mass times the radius of its centre, in kg·mm for each mm of its thickness."""
        return self.density * 1e-9 * 2 / 3 * max(self.outer**3 - self.inner**3, 0.0)

    @property
    def mass_radius(self) -> float:
        """Return its mass times the x of its centre, in kg·mm."""
        return self.side * self.per_thickness * max(self.top - self.bottom, 0.0)

    def cut_to(self, mass_radius: float) -> "Counterweight":
        """Draw the rim in until the weight has this effect."""
        cube = self.inner**3 + (self.outer**3 - self.inner**3) * abs(mass_radius / self.mass_radius)
        return replace(self, outer=cube ** (1 / 3), side=int(copysign(1, mass_radius)))

    def shape(self, origin: float) -> TubeSolid:
        """Return the half ring, in a frame in which O lies at the height `origin`."""
        start, end = (pi / 2 * (way - self.side + 1) for way in (-1, 1))
        inner = self.inner - _OVERLAP
        curves = (
            arc(self.outer, start, end),
            line(polar(self.outer, end), polar(inner, end)),
            arc(inner, end, start),
            line(polar(inner, start), polar(self.outer, start)),
        )
        return TubeSolid((extruded(curves, origin + self.bottom, origin + self.top),))


def balanced(cranks: Iterable[Crank]) -> Iterator[Crank]:
    """Give each crank room for its weights.

    A crank that this would spoil comes as it is; after all others, if the weights are asked for.
    """
    spoilt = []
    for crank in cranks:
        grown = _with_room(crank)
        if grown.passes_stub:
            yield grown
        elif crank.kit.options.balance:
            spoilt.append(crank)
        else:
            yield crank
    yield from spoilt


def _with_room(crank: Crank) -> Crank:
    """Thicken the foot and the wedge until the weights fit, if that costs little or is asked for."""
    asked = crank.kit.options.balance
    if asked is False:
        return crank
    given = crank
    most = _MOST_GROWTH * crank.layout.module
    for _ in range(2):
        rooms = _rooms(crank)
        lacking = [
            max(1.05 * abs(wanted) / room.per_thickness, crank.kit.wall) - (room.top - room.bottom)
            if wanted and room.per_thickness
            else 0.0
            for room, wanted in zip(rooms, _wanted(crank, rooms), strict=True)
        ]
        grown = (before + more for before, more in zip(crank.growth, lacking, strict=True))
        foot, wedge = (round(min(max(each, 0.0), most), 2) for each in grown)
        crank = replace(crank, growth=(foot, wedge))
        if not asked and foot + wedge > 1.2 * _USUAL_GROWTH:
            return given
    worthwhile = (asked or sum(crank.growth) <= _USUAL_GROWTH) and any(counterweights(crank))
    return crank if worthwhile else given


def counterweights(crank: Crank) -> tuple[Counterweight | None, Counterweight | None]:
    """Size the weights on the foot and on the wedge. Where room is short, both do the same share."""
    if crank.kit.options.balance is False:
        return None, None
    rooms = _rooms(crank)
    wanted = _wanted(crank, rooms)
    shares = [
        abs(room.mass_radius / each) if room.top - room.bottom >= crank.kit.wall - 0.01 else 0.0
        for room, each in zip(rooms, wanted, strict=True)
        if each
    ]
    share = min(1.0, *shares)
    if share < _SLIGHT:
        return None, None
    foot, wedge = (
        room.cut_to(share * each) if each else None for room, each in zip(rooms, wanted, strict=True)
    )
    return foot, wedge


def shaking_of(crank: Crank) -> tuple[Shaking, ...]:
    """Give the shaking of the satellite, of all that goes round, and of what the weights leave of that."""
    tilt = crank.layout.tilt
    satellite = _satellite(crank)
    centre = centre_of(satellite, tilt)
    whole = _unbalance(crank)
    found = [
        unbalance_of(satellite, tilt).shaking("satellite", centre),
        whole.shaking("satellite and crank", centre),
    ]
    weights = [weight for weight in counterweights(crank) if weight]
    for weight in weights:
        whole = whole.plus(weight.mass_radius, weight.height)
    return (*found, whole.shaking("both, with the counterweights", centre)) if weights else tuple(found)


def _satellite(crank: Crank) -> list[Ring]:
    layout = crank.layout
    spin = -1 / layout.rows[0].crown_torque
    return [*layout.satellite_rings(spin), *bearing_rings(layout, crank.seats, spin)]


def _unbalance(crank: Crank) -> Unbalance:
    layout = crank.layout
    journal = layout.journal
    shoulder = crank.seats.starts[0]
    pieces = (
        (journal.collar, crank.foot_top, shoulder),
        (journal.radius, shoulder, layout.satellite_top),
        (journal.collar + crank.wedge_flare, layout.satellite_top, crank.wedge_top),
    )
    own = [Ring.solid(layout.density, (radius, 0.0), (start, end)) for radius, start, end in pieces]
    return unbalance_of([*_satellite(crank), *own], layout.tilt)


def _rooms(crank: Crank) -> tuple[Counterweight, Counterweight]:
    """Return the largest weights that fit under the satellite and over it."""
    layout = crank.layout
    gap = crank.kit.gap
    lower, upper = layout.rows[0], layout.rows[-1]
    # A printed crank that stands on a hub would have to print its weight in mid-air.
    on_hub = crank.kit.plastic and not crank.takes_shaft
    under = Counterweight(
        inner=crank.foot_radius,
        outer=0.0 if on_hub else swept_radius(layout, lower) - gap,
        bottom=crank.bottom,
        top=min(layout.gears_bottom - gap, crank.foot_top),
        density=layout.density,
    )
    # The wedge leans, and the weight joins it where it is narrowest.
    over = Counterweight(
        inner=layout.journal.collar + crank.wedge_flare - crank.offset_at(abs(crank.wedge_top) + gap),
        outer=swept_radius(layout, upper) - gap if len(layout.rows) > 1 else 0.0,
        bottom=layout.gears_top + gap,
        top=crank.wedge_top,
        density=layout.density,
    )
    return under, over


def _wanted(crank: Crank, rooms: tuple[Counterweight, Counterweight]) -> tuple[float, float]:
    """Return the weights in kg·mm that cancel the force, and with two rows the couple as well."""
    force, moment = _unbalance(crank)
    if len(crank.layout.rows) == 1:
        return -force, 0.0
    low, high = (room.height for room in rooms)
    upper = (force * low - moment) / (high - low)
    both = (-force - upper, upper)
    foot, wedge = (each if abs(each) > _SLIGHT * max(map(abs, both)) else 0.0 for each in both)
    return foot, wedge
