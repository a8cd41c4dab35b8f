"""In a boxed khv, steel dowels in a plate reach into tapered blind holes in the satellite."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from gearcad.catalogue.fasteners import dowel_at_least
from gearcad.errors import InputError
from gearcad.gearbox.core import Core, OutputPart
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.pieces import UP, Pieces
from gearcad.kinds.precession.housing.balance import balanced
from gearcad.kinds.precession.housing.crank import Crank, cranks
from gearcad.kinds.precession.housing.crank_links import MountedCrank, mounted, satellite_link
from gearcad.kinds.precession.housing.crank_parts import add_crank, add_stub_bearing, add_wedge, stub_seat
from gearcad.kinds.precession.housing.satellites import layer_of, plate_thickness, swept_radius
from gearcad.kinds.precession.links import hole_contact_link, shaft_link, socket_link, worst_pin_force
from gearcad.kinds.precession.output_pins import DowelPins, dowel_pins
from gearcad.kinds.precession.parts import crown_tube
from gearcad.kinds.precession.schemes import Khv
from gearcad.model.couplings import Coupling
from gearcad.model.load_path import Link, Loading
from gearcad.rating.joints import dowel_steel
from gearcad.shapes import RoundTube, Tube, cylinder, points_on_circle

PLATE = "pin-plate"
_DOWELS = (2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0)
_USUAL_DOWEL = 0.22
"""A dowel's diameter is at most this share of the satellite's root radius, unless the load asks for more."""
_LEAST_USUAL_DOWEL = 2.5
_FIX = "Use a larger module, or more teeth, for thicker pins on a larger circle."


@dataclass(frozen=True, kw_only=True)
class _Stage:
    """The crank and the pins of a khv go together. Heights are from O."""

    crank: Crank
    pins: DowelPins

    @property
    def diameter(self) -> float:
        return 2 * self.pins.widest_pin

    @property
    def tip(self) -> float:
        """Return the height of the pins' ends, which clear the floors of their holes as those wobble."""
        pins = self.pins
        rim = pins.circle + pins.widest_pin + self.crank.offset_at(pins.hole_ends[0])
        return self.crank.layout.highest(pins.hole_ends[0], rim) + self.crank.kit.play

    @property
    def length(self) -> float:
        depth = 1.5 * self.diameter
        if self.crank.kit.plastic:
            depth = max(2 * self.diameter, 0.75 * self.crank.layout.width)
        return dowel_at_least(self.crank.plate_bottom + depth - self.tip)

    @property
    def depth(self) -> float:
        """Return how deep the pins stand in the plate."""
        return self.tip + self.length - self.crank.plate_bottom

    @cached_property
    def mounted(self) -> MountedCrank:
        crank = self.crank
        layout = crank.layout
        kit = crank.kit
        (row,) = layout.rows
        ring = layer_of(layout, row)
        radius = max(self.pins.circle + kit.seat(self.diameter) + max(kit.wall, self.diameter), layout.root)
        thickness, bolts = plate_thickness(kit, holes=max(self.depth, crank.recess), radius=radius)
        top = layout.centre + crank.plate_bottom + thickness
        core = Core(
            input=crank.input_part(),
            output=OutputPart(instance=PLATE, radius=radius, top=top, upright=True, takes_bolts=bolts),
            fixed=(ring,),
            radius=max(swept_radius(layout, row), radius),
            bottom=layout.centre + crank.bottom,
            takes_counterweights=True,
        )
        return mounted(crank, core, "output")

    def links(self, loading: Loading) -> Iterator[Link]:
        yield satellite_link(self.crank, loading)
        pins = self.pins
        force = worst_pin_force(loading, pins)
        touching = pins.hole_ends[1] - self.tip
        lever = self.crank.plate_bottom - self.tip - touching / 2
        cycles = loading.cycles(loading.relative_speed("crank", "output"))
        between = ("satellite", PLATE)
        bending = shaft_link(
            "output pins",
            loading,
            radius=pins.widest_pin,
            moment=force * lever / 1000,
            cycles=cycles,
            material=dowel_steel(),
            held="a cantilever under the worst pin's force 4·T/(n·R)",
            fix=_FIX,
            between=between,
        )
        seats = socket_link(
            f"pin holes of {PLATE}",
            loading,
            force=force,
            moment=force * lever,
            diameter=self.diameter,
            depth=self.depth,
            fix=_FIX,
            between=(PLATE,),
        )
        contact = hole_contact_link(
            loading,
            line_load=force / touching,
            curvature=1 / pins.widest_pin - 1 / pins.hole_at(pins.hole_ends[0]),
            pin=dowel_steel(),
            fix=_FIX,
            between=between,
        )
        yield from (bending, seats, contact)
        yield from self.mounted.links(loading)


def fit_khv(layout: Khv, kit: Kit, pieces: Pieces) -> tuple[Khv, Core]:
    """Add the crank, and the plate with its pins."""
    stage = kit.first_that_carries(_stages(layout, kit), _Stage.links)
    crank = stage.crank
    core = stage.mounted.core
    add_crank(crank, pieces, lambda: [crown_tube(layout, layout.rows[0]), *_holes(layout, stage.pins)])
    add_wedge(crank, pieces)
    _add_plate(stage, pieces, core.output)
    pieces.link_makers = [stage.links]
    assert isinstance(crank.layout, Khv)
    return crank.layout, core


def _stages(layout: Khv, kit: Kit) -> Iterator[_Stage]:
    """Yield the cranks that leave room for pins of a usual size, and then those that take other pins."""
    options = cranks(layout, kit, share=0.375 if kit.plastic else 0.275)
    most = max(_USUAL_DOWEL * layout.root, _LEAST_USUAL_DOWEL)
    usual = [size for size in _DOWELS[::-1] if max(0.55 * most, _LEAST_USUAL_DOWEL) <= size <= most]
    others = [size for size in _DOWELS[::-1] if size not in usual]
    found = False
    for sizes in (usual, others):
        for crank in options:
            if stage := next(filter(None, (_stage(crank, size) for size in sizes)), None):
                found = True
                yield stage
    if not found:
        bearing = min((crank.seats.bearing for crank in options), key=lambda each: each.outside)
        cause = f"round a {bearing.stock}, the satellite has no room for the holes of the output pins"
        if kit.options.planet_bearing_data:
            raise InputError("gearbox.planet_bearing", cause, "use a smaller bearing, or remove the key")
        raise InputError("gearbox", cause, "use more teeth or a larger module")


def _stage(crank: Crank, diameter: float) -> _Stage | None:
    kit = crank.kit
    pins = dowel_pins(crank.layout, diameter=diameter, wall=kit.wall)
    if not pins or pins.circle - kit.seat(diameter) - kit.wall < kit.seat(crank.stub.outside):
        return None
    assert isinstance(crank.layout, Khv)
    (crank,) = balanced([replace(crank, layout=replace(crank.layout, dowels=pins))])
    return _Stage(crank=crank, pins=pins)


def _holes(layout: Khv, pins: DowelPins) -> list[Tube]:
    """Make the satellite's holes, whose floors keep the pins from dropping out of the plate."""
    ends = (pins.hole_ends[0], layout.satellite_top)
    radii = tuple(map(pins.hole_at, ends))
    heights = (ends[0] - layout.satellite_bottom, layout.width)
    return [RoundTube(radii, heights, centre) for centre in points_on_circle(pins.hole_circle, pins.count)]


def _add_plate(stage: _Stage, pieces: Pieces, plate: OutputPart) -> None:
    crank = stage.crank
    kit = crank.kit
    pins = stage.pins
    bottom = crank.layout.centre + crank.plate_bottom
    centres = points_on_circle(pins.circle, pins.count)
    holes = [cylinder(kit.seat(stage.diameter), bottom, bottom + stage.depth, centre) for centre in centres]
    # The housing gives the name "output" to its own flange or shaft.
    pieces.remove("output")
    turning = pieces.turning("output")
    tubes = [cylinder(plate.radius, bottom, plate.top), *stub_seat(crank), *holes]
    pieces.make(PLATE, tubes, turning, "output")
    bearing = add_stub_bearing(crank, pieces, PLATE)
    places = [turning.move(x, y, crank.layout.centre + stage.tip) for x, y in centres]
    dowels = pieces.dowels("output-pin", places, "output", diameter=stage.diameter, length=stage.length)
    pieces.note_fit(PLATE, kit.press_fit(stage.diameter, "output-pin"))
    pieces.step("Press the output pins home beside it.", dowels, UP, PLATE)
    text = "Grease the pins and lower them into the satellite, with the bearing onto the crank's stub."
    pieces.step(text, [PLATE, *bearing, *dowels])
    pieces.couplings = [each for each in pieces.couplings if each.form != "pins"]
    pieces.couplings.append(
        Coupling(
            between=("satellite", PLATE),
            form="pins",
            play=pins.clearance,
            radius=pins.circle,
            count=pins.count,
            inserts=dowels,
        )
    )
