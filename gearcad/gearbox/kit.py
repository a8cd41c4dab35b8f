"""The allowances, stock sizes and load that all the hardware of one gearbox shares."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from math import ceil, inf
from typing import Literal, TypeVar

from gearcad.catalogue.bearings import BALL_SERIES, Bearing, bearings, bearings_within
from gearcad.catalogue.fasteners import Centre, Insert, Screw, screws
from gearcad.catalogue.materials import material_for
from gearcad.catalogue.processes import Process
from gearcad.designs.base import Design
from gearcad.designs.hardware import Gearbox
from gearcad.designs.load import Load
from gearcad.designs.process import process_named
from gearcad.errors import InputError
from gearcad.model.drive import Drive
from gearcad.model.load_path import Link, Loading
from gearcad.rating.drive import unit_loading
from gearcad.shapes import RoundTube, cylinder

Option = TypeVar("Option")
Takeoff = Literal["flange", "hexagon", "sun"]
"""A stage hands its torque on through a flange's screws, through a hexagon, or as one part with a sun."""

THREAD_RUNOUT = 0.2
"""A blind hole goes this far past the end of what it takes."""
# Each screw serves up to this diameter over the teeth, in mm.
_BARE_SCREWS = {"M3": 70.0, "M4": 150.0, "M5": 230.0, "M6": 330.0, "M8": 500.0, "M10": inf}
_PLASTIC_SCREWS = _BARE_SCREWS | {"M3": 110.0, "M4": 170.0}
_METAL_SCREWS = {"M3": 55.0, "M4": 90.0, "M5": 130.0, "M6": 200.0, "M8": 320.0, "M10": inf}
_WALL_PER_DIAMETER = 0.015


def process_or_default(name: str | None) -> Process:
    """Return the named process. Without one, parts are modelled at their nominal sizes."""
    return process_named(name) if name else process_named("machined").model_copy(update={"axial_play": 0.4})


def _screw_for(diameter: float, limits: dict[str, float]) -> Screw:
    return screws()[next(name for name, limit in limits.items() if diameter <= limit)]


@dataclass(frozen=True, kw_only=True)
class Kit:
    """Every piece of hardware takes its holes, walls and gaps from here. Sizes are in mm."""

    process: Process
    options: Gearbox
    screw: Screw
    """This is the size for general use in the box."""
    shell_wall: float = 0.0
    """The housing keeps this wall, which grows with the box."""
    plastic: bool = False
    load: Load = field(default_factory=Load)
    loading: Loading | None = None
    """The hardware grows to carry these loads. It is None where the design states no torque."""
    takeoff: Takeoff = "flange"
    first_stage: bool = True

    @staticmethod
    def for_drive(process: str | None, options: Gearbox | None, diameter: float) -> "Kit":
        """Make the kit for the bores and split rings of a drive that has no housing."""
        screw = _screw_for(diameter, _BARE_SCREWS)
        return Kit(process=process_or_default(process), options=options or Gearbox(), screw=screw)

    @staticmethod
    def for_box(design: Design, options: Gearbox, drive: Drive) -> "Kit":
        """Make the kit for the housing of a bare drive."""
        process = process_or_default(design.process)
        material = material_for(design.material, design.process)
        if options.threads == "inserts" and not material.plastic:
            cause = f"inserts are melted into plastic, and these parts are of {material.title}"
            raise InputError("gearbox.threads", cause, "remove the key, and tap the holes")
        load = design.load or Load()
        return Kit(
            process=process,
            options=options,
            screw=_screw_for(drive.diameter, _PLASTIC_SCREWS if material.plastic else _METAL_SCREWS),
            shell_wall=max(process.least_wall, round(_WALL_PER_DIAMETER * drive.diameter, 1)),
            plastic=material.plastic,
            load=load,
            loading=unit_loading(design, drive) if load.torque or load.peak_torque else None,
        )

    def for_stage(self, number: int) -> "Kit":
        """Return the kit with the loads of one stage of a train."""
        return replace(self, loading=self.loading and self.loading.in_stage(number), first_stage=number == 1)

    def first_that_carries(
        self, options: Iterable[Option], links_of: Callable[[Option, Loading], Iterable[Link]]
    ) -> Option:
        """Pick the first option whose links carry the design's load, or else the one that comes nearest."""
        tried: list[tuple[float, Option]] = []
        least = inf
        for option in options:
            if self.loading is None:
                return option
            usage = 0.0
            for link in links_of(option, self.loading):
                usage = max(usage, self._usage(link))
                if usage > least:
                    break  # It can be neither the first that carries nor the nearest.
            if usage <= 1:
                return option
            tried.append((usage, option))
            least = min(least, usage)
        return min(tried, key=lambda entry: entry[0])[1]

    def _usage(self, link: Link) -> float:
        steady = (self.load.torque or 0.0) * self.load.application_factor
        once = max(self.load.peak_torque or 0.0, self.load.torque or 0.0)
        return max(steady / max(link.continuous, 1e-12), once / max(link.peak, 1e-12))

    @property
    def wall(self) -> float:
        return self.process.least_wall

    @property
    def play(self) -> float:
        return self.process.axial_play

    @property
    def gap(self) -> float:
        """Return the gap between parts that must never touch, even when one floats by the axial play."""
        return self.play + 0.4

    @property
    def radial_gap(self) -> float:
        """Return the gap between what turns and the wall round it."""
        return max(self.process.running_clearance, 0.4) + 0.1

    @property
    def socket_depth(self) -> float:
        """Return the depth of a hexagonal socket."""
        return min(2 * self.screw.diameter, 12.0)

    def plate_over(self, recess: float) -> float:
        """Return the thickness that an output member's plate needs, over a central recess of that depth.

        A flange's screws stand round the recess, but a hexagon stands above it.
        """
        thread = self.engagement(self.screw) + THREAD_RUNOUT + self.wall
        if self.takeoff == "hexagon":
            return recess + self.socket_depth + thread
        return max(recess + self.wall, thread)

    def hole(self, diameter: float) -> float:
        """Return the radius to model for a hole that a bought part of this diameter slips into."""
        return (diameter + self.process.hole_allowance) / 2

    def seat(self, diameter: float) -> float:
        """Return the radius to model for a hole that a bought part of this diameter is pressed into."""
        return (diameter + self.process.press_allowance) / 2

    def press_fit(self, diameter: float, name: str, tolerance: str = "M7") -> str:
        """Word the fit of a seat for the parts list: by its size if printed, and else by ISO 286."""
        size = f"Ø{2 * self.seat(diameter):g}" if self.plastic else f"Ø{diameter:g} {tolerance}"
        return f"{size}, press, for {name}"

    def clearance_radius(self, screw: Screw) -> float:
        """Return the radius of a hole that the screw passes freely."""
        return self.hole(1.1 * screw.diameter)

    def head_radius(self, screw: Screw) -> float:
        """Return the radius of a counterbore."""
        return self.hole(screw.head + 0.4)

    def insert_for(self, screw: Screw) -> Insert | None:
        """Return the insert that lines a tapped hole, where the design asks for inserts."""
        return screw.insert if self.options.threads == "inserts" else None

    def thread_radius(self, screw: Screw) -> float:
        """Return the radius of a hole that takes the screw's thread, or its insert."""
        insert = self.insert_for(screw)
        return self.seat(insert.hole) if insert else self.hole(2 * screw.tap_radius)

    def engagement(self, screw: Screw) -> float:
        """Return the least depth of that hole."""
        insert = self.insert_for(screw)
        return max(screw.engagement, insert.length) if insert else screw.engagement

    def screw_hole(self, screw: Screw, bottom: float, top: float, centre: Centre = (0.0, 0.0)) -> RoundTube:
        """Make a hole that the screw passes freely."""
        return cylinder(self.clearance_radius(screw), bottom, top, centre)

    def tapped_hole(self, screw: Screw, bottom: float, top: float, centre: Centre = (0.0, 0.0)) -> RoundTube:
        """Make a hole at the tapping size, for a place with no room for an insert."""
        return cylinder(self.hole(2 * screw.tap_radius), bottom, top, centre)

    def bearings_for(self, what: str, radius: float, width: float = inf, bore: float = 0.0) -> list[Bearing]:
        """List the ball bearings whose seat leaves a wall inside `radius`, smallest first, or refuse."""
        if fitting := bearings_within(self.room_in(radius) + 1e-9, width + 1e-9, bore, series=BALL_SERIES):
            return fitting
        least = next((bearing for bearing in bearings(BALL_SERIES) if bearing.bore >= bore), None)
        if least is None:
            cause = f"{what} needs a bearing with a bore of {bore:.1f} mm, larger than any in the catalogue"
            raise InputError("gearbox", cause, "use a smaller module")
        raise self._no_room("gearbox", least, what, radius, width)

    def named_bearing(self, bearing: Bearing, what: str, radius: float, width: float = inf) -> Bearing:
        """Return the design's own `planet_bearing`, or refuse it if it does not fit."""
        if bearing.outside > self.room_in(radius) + 1e-9 or bearing.width > width + 1e-9:
            raise self._no_room("gearbox.planet_bearing", bearing, what, radius, width)
        return bearing

    def room_in(self, radius: float) -> float:
        """Return the diameter of the largest bearing whose seat leaves a wall inside `radius`."""
        return 2 * (radius - self.wall) - self.process.press_allowance

    def _no_room(self, key: str, bearing: Bearing, what: str, radius: float, width: float) -> InputError:
        outside = self.room_in(radius)
        room = f"{max(outside, 0):.1f} mm across" + (f" and {width:.1f} mm wide" if width < inf else "")
        cause = f"a {bearing.stock} does not fit {what}, which has room for one {room}"
        fixes = []
        if bearing.outside > outside:
            fixes.append(larger_gears(self.seat(bearing.outside) + self.wall, radius))
        if bearing.width > width:
            fixes.append(f"a face at least {bearing.width - width:.3g} mm wider")
        smaller = bearings_within(outside, width, series=BALL_SERIES) if key != "gearbox" else []
        other = f"bearing {smaller[-1].name}, or " if smaller else ""
        values = [each.name for each in reversed(smaller)]
        return InputError(key, cause, f"use {other}{' and '.join(fixes)}", values=values)


def larger_gears(needed: float, present: float) -> str:
    """Word the fix for a size that grows with the module."""
    factor = ceil(100 * needed / max(present, 0.1)) / 100
    return f"more teeth, or a module at least {factor:g} times as large"
