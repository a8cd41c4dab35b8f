"""A boxed james has a cage for its crank, and a sun that the cage keeps in place."""

from dataclasses import dataclass, replace
from functools import partial
from math import cos, pi, sin, tau

from gearcad.gearbox.core import Core, InputPart, OutputPart
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.needs import STEP
from gearcad.gearbox.pieces import UP, Names, Pieces
from gearcad.gearbox.reshape import with_tubes
from gearcad.kinds.precession.housing.cage import WASHER_OUTSIDE, WASHER_THICKNESS, Cage, cages
from gearcad.kinds.precession.housing.satellites import (
    bearing_rings,
    layer_of,
    plate_thickness,
    seat_bearings,
    swept_radius,
)
from gearcad.kinds.precession.housing.tapers import tapered
from gearcad.kinds.precession.parts import along_journal, crown_tube, on_axis, on_journal
from gearcad.kinds.precession.schemes import James
from gearcad.kinds.precession.teeth.flanks import cone_root
from gearcad.model.couplings import Coupling
from gearcad.model.drive import Part
from gearcad.parts.bearings import shim_diameter
from gearcad.shapes import Cut, Fused, ProfileTube, Shape, Tube, TubeSolid, cylinder, points_on_circle

TIE_RING = "tie-ring"
_BENCH = "crank"
_LEAST_TAPER = 0.2


@dataclass(frozen=True, kw_only=True)
class _Names:
    """Each of these lists an instance for every satellite, and `bearings` several."""

    bearings: list[Names]
    lower_shims: Names
    upper_shims: Names
    pins: Names
    washers: Names
    screws: Names


def fit_james(layout: James, kit: Kit, pieces: Pieces) -> tuple[James, Core]:
    """Put the satellites in a cage."""
    cage = kit.first_that_carries(cages(layout, kit), Cage.links)
    layout = cage.layout
    (row,) = layout.rows
    plate = _add_plate(cage, pieces)
    radius = _add_tie_ring(cage, pieces)
    bearings = seat_bearings(layout, kit, pieces, cage.seats, lambda: [crown_tube(layout, row)])
    _write_steps(cage, pieces, _add_bought_parts(cage, pieces, bearings))
    pieces.link_makers = [cage.links]
    shaking = partial(layout.shaking, pieces.drive.speeds, partial(bearing_rings, layout, cage.seats))
    pieces.drive = replace(pieces.drive, shaking=(shaking,))
    core = Core(
        input=_sun(cage, pieces),
        output=plate,
        fixed=(layer_of(layout, row),),
        radius=max(swept_radius(layout, row), radius),
        bottom=layout.centre + cage.bottom,
        end_float=False,
    )
    return layout, core


def _sun(cage: Cage, pieces: Pieces) -> InputPart:
    """Run the sun's teeth on up to the plate, which keeps it on its shaft. They print from that end."""
    layout = cage.layout
    kit = cage.kit
    top = layout.sun_top
    rise = cage.plate_bottom - kit.play - top
    if kit.first_stage and rise >= _LEAST_TAPER:
        share = max(1 - rise / (2 * layout.module), 0.3)

        def run_on(tube: Tube) -> Tube:
            return tapered(tube, rise, share) if isinstance(tube, ProfileTube) else tube

        pieces.alter("sun", lambda shape: with_tubes(shape, lambda tubes: map(run_on, tubes)))
        top += rise
    if kit.first_stage:
        pieces.couplings.append(Coupling(between=("sun", "crank"), form="face"))
    pieces.print_on_top_face("sun")
    return InputPart(
        instance="sun",
        radius=float(cone_root(layout.sun.sections(2)).min()),
        bottom=layout.centre + layout.sun_bottom,
        top=layout.centre + top,
        upside_down=True,
    )


def _on_pins(cage: Cage, tubes: list[Tube]) -> tuple[Shape, ...]:
    layout = cage.layout
    return tuple(on_axis(layout, layout.centre, tubes, index) for index in range(layout.satellites))


def _add_plate(cage: Cage, pieces: Pieces) -> OutputPart:
    kit = cage.kit
    layout = cage.layout
    radius = min(max(cage.orbit(cage.plate_bottom) + cage.land, 0.8 * cage.widest_plate), cage.widest_plate)
    thickness, bolts = plate_thickness(kit, holes=cage.hole_depth, radius=radius)
    bottom = layout.centre + cage.plate_bottom
    face = cage.faces[1]
    drill: list[Tube] = [
        cylinder(cage.spot_face, cage.seats.end - cage.spot_face, face),
        cylinder(kit.seat(cage.pin), face, cage.pin_top),
    ]
    body = TubeSolid((cylinder(radius, bottom, bottom + thickness),))
    part = Part("crank", lambda: Cut(body, _on_pins(cage, drill)), "carrier")
    pieces.add(part, pieces.turning("crank"), "crank", bottom)
    pieces.note_fit("crank", kit.press_fit(cage.pin, "satellite-pin"))
    return OutputPart(
        instance="crank",
        radius=radius,
        top=bottom + thickness,
        upright=True,
        widest=cage.widest_plate,
        takes_bolts=bolts,
        thrust=layout.crank_thrust,
    )


def _add_tie_ring(cage: Cage, pieces: Pieces) -> float:
    """Return the radius of the tie ring, or of its washers."""
    kit = cage.kit
    layout = cage.layout
    bottom = layout.centre + cage.ring_bottom
    top = layout.centre + cage.ring_top
    orbit, angle = cage.screw_place
    outside = orbit + cage.land
    inside = cage.orbit(cage.ring_top) - cage.land
    body: list[Tube] = [cylinder(radius, bottom, top) for radius in (outside, inside)]
    centres = points_on_circle(orbit, layout.satellites, angle)
    body += [kit.tapped_hole(cage.screw, bottom, top, centre) for centre in centres]
    face = cage.faces[0]
    sunk = (cage.ring_top - STEP - cage.boss * sin(layout.tilt)) / cos(layout.tilt)
    bosses = _on_pins(cage, [cylinder(cage.boss, sunk, face)])
    drills = _on_pins(cage, [cylinder(kit.seat(cage.pin), cage.pin_bottom - 2 * cage.pin, face + 1.0)])
    part = Part(TIE_RING, lambda: Cut(Fused((TubeSolid(tuple(body)), *bosses)), drills), "carrier")
    pieces.add(part, pieces.turning("crank"), "crank", bottom)
    pieces.note_fit(TIE_RING, kit.press_fit(cage.pin, "satellite-pin"))
    return max(outside, orbit + WASHER_OUTSIDE / 2)


def _add_bought_parts(cage: Cage, pieces: Pieces, bearings: list[Names]) -> _Names:
    layout = cage.layout
    count = layout.satellites
    axes = [on_journal(layout, pieces.drive.speeds, index) for index in range(count)]

    def shims(name: str, start: float, thickness: float) -> Names:
        places = [axis.move(z=start) for axis in axes]
        outside = shim_diameter(cage.seats.bearing)
        return pieces.shims(name, places, "crank", bore=cage.pin, outside=outside, thickness=thickness)

    lower, upper = cage.shims
    ends = [axis.move(z=cage.pin_bottom) for axis in axes]
    orbit, angle = cage.screw_place
    seat = layout.centre + cage.ring_bottom - WASHER_THICKNESS
    turning = pieces.turning("crank")
    places = [turning.turn(angle + tau * index / count).move(orbit, 0.0, seat) for index in range(count)]
    screw = cage.screw
    washer = [cylinder(size / 2, 0.0, WASHER_THICKNESS) for size in (WASHER_OUTSIDE, screw.diameter + 0.2)]
    length = screw.at_most(min(WASHER_THICKNESS + cage.ring_top - cage.ring_bottom, 3 * screw.diameter))
    heads = [place.tilt(pi) for place in places]
    return _Names(
        bearings=bearings,
        lower_shims=shims("satellite-shim", cage.faces[0], lower),
        upper_shims=shims("satellite-upper-shim", cage.faces[1] - upper, upper),
        pins=pieces.dowels("satellite-pin", ends, "crank", diameter=cage.pin, length=cage.pin_length),
        washers=pieces.make("pin-washer", washer, places, "crank", stock="large washer M3 (ISO 7093)"),
        screws=pieces.screws("pin-screw", screw, heads, "crank", length=length, grip=WASHER_THICKNESS),
    )


def _write_steps(cage: Cage, pieces: Pieces, names: _Names) -> None:
    layout = cage.layout
    satellites = layout.satellite_names
    ups = [along_journal(layout, 1, index) for index in range(layout.satellites)]
    downs = [along_journal(layout, -1, index) for index in range(layout.satellites)]
    size = cage.seats.bearing.name
    for name, bearings, up, down in zip(satellites, names.bearings, ups, downs, strict=True):
        pieces.step(f"Take {name}.", [name], bench=name)
        for bearing, way, side in zip(bearings, (up, down), ("lower", "upper"), strict=False):
            pieces.step(
                f"Press a {size} bearing into its {side} face, up to the ledge.", [bearing], way, name
            )
    pieces.step("Lay the crank down with the holes for its pins up.", ["crank"], bench=_BENCH)
    for index, (name, up) in enumerate(zip(satellites, ups, strict=True)):
        stack = [names.upper_shims[index], name, *names.bearings[index], names.lower_shims[index]]
        text = f"Stack satellite-upper-shim, {name} (upper face first) and satellite-shim over a hole."
        pieces.step(text, stack, up, _BENCH)
    pieces.step("Lay the tie ring on them, with a boss on each shim.", [TIE_RING], UP, _BENCH)
    for name, pin, up in zip(satellites, names.pins, ups, strict=True):
        pieces.step(f"Press a pin through the tie ring and {name}, until it is home.", [pin], up, _BENCH)
    pieces.step("Screw a washer on over the end of each pin.", names.washers + names.screws, UP, _BENCH)
    loaded = [name for step in pieces.steps if step.bench == _BENCH for name in step.instances]
    pieces.step("Push the sun home, wide end first.", ["sun"])
    pieces.step("Lower the crank over the sun, turning the satellites into mesh.", loaded)
    pieces.step("Lower the ring over the satellites, wide end first, with its holes in line.", ["ring"])
