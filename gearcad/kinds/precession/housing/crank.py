"""The crank of a khv or 2kh stands on the input shaft, and its stub runs in a bearing in the output member.

From the bottom up it is a foot, a tilted collar and journal, and the stub. Heights are from O, in mm.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from math import cos, sin, tan

from gearcad.catalogue.bearings import BALL_SERIES, Bearing, bearings_within
from gearcad.errors import InputError
from gearcad.gearbox.core import InputPart
from gearcad.gearbox.kit import Kit, larger_gears
from gearcad.gearbox.motor_input import shaft_reach
from gearcad.gearbox.needs import LEAST_PLAIN_SHAFT, STEP
from gearcad.gearbox.seats import RECESS
from gearcad.kinds.precession.housing.satellites import SHIM, Seats, on_bearing, satellite_seats
from gearcad.kinds.precession.schemes.cranked import Cranked

_LEAST_STUB = 4.0
"""No stub has a smaller diameter, in mm."""
_STUBS_TRIED = 4


@dataclass(frozen=True, kw_only=True)
class Crank:
    """A crank follows from the bearings in its satellite and the one on its `stub`."""

    layout: Cranked
    kit: Kit
    seats: Seats
    stub: Bearing
    growth: tuple[float, float] = (0.0, 0.0)
    """The foot and the wedge are this much thicker than they need be, to carry counterweights."""

    def offset_at(self, along: float) -> float:
        """Return how far the journal's axis lies from the main axis."""
        return abs(along) * sin(self.layout.tilt)

    @cached_property
    def foot_radius(self) -> float:
        """Return the radius of the foot, which holds the whole of the collar's lower end."""
        layout = self.layout
        collar = layout.journal.collar
        depth = abs(layout.satellite_bottom) + 4 * collar * sin(layout.tilt) + self.kit.wall
        return collar + self.offset_at(depth) + STEP

    @cached_property
    def foot_top(self) -> float:
        """Return the height of the foot's upper face, which stays under the satellite's tilted one."""
        layout = self.layout
        to_rim = (self.foot_radius + self.offset_at(layout.satellite_bottom)) / cos(layout.tilt)
        reach = min(to_rim, layout.rows[0].crown_tip)
        return layout.lowest(layout.satellite_bottom, reach) - 1.1 * self.kit.play

    @property
    def collar_bottom(self) -> float:
        """Return where the collar starts along the satellite's axis, with all its tilted end in the foot."""
        layout = self.layout
        return (self.foot_top - STEP / 2 - layout.journal.collar * sin(layout.tilt)) / cos(layout.tilt)

    @cached_property
    def bottom(self) -> float:
        """Return the height of the foot's lower face."""
        layout = self.layout
        under_collar = layout.lowest(self.collar_bottom, layout.journal.collar) - STEP / 2
        return min(under_collar, self.foot_top - self.kit.wall, layout.gears_bottom) - self.growth[0]

    @cached_property
    def wedge_flare(self) -> float:
        """Return by how much the wedge is wider than the inner ring that it lies on, for a whole wall."""
        layout = self.layout
        farthest = max(abs(layout.satellite_top), layout.satellite_top + 2 * self.kit.wall + layout.width)
        needed = self.kit.hole(self.stub.bore) / cos(layout.tilt) + self.offset_at(farthest) + self.kit.wall
        return max(needed - layout.journal.collar, 0.0)

    @cached_property
    def wedge_top(self) -> float:
        """Return the height of the wedge's flat face, on which a shim lies."""
        layout = self.layout
        flare = self.wedge_flare
        thinnest = layout.highest(layout.satellite_top, layout.journal.collar + flare)
        over_teeth = layout.gears_top + self.kit.gap - SHIM - self.end_float
        return max(thinnest + max(self.kit.wall, flare + self.kit.wall / 2), over_teeth) + self.growth[1]

    @property
    def end_float(self) -> float:
        """Return how far the crank can rise off its shaft."""
        return self.kit.play / 2

    @property
    def plate_bottom(self) -> float:
        """Return the height of the output member's underside, at which the stub's bearing begins."""
        return self.wedge_top + SHIM + self.end_float

    @property
    def top(self) -> float:
        """Return the height of the stub's end."""
        return self.plate_bottom + self.stub.width

    @property
    def recess(self) -> float:
        """Return the depth of the hollow that the stub's bearing takes in the output member."""
        return self.stub.width + RECESS

    @property
    def passes_stub(self) -> bool:
        """Tell whether the satellite's bearings can slide down over the stub."""
        return self.layout.journal.radius >= self.layout.journal_over(self.stub.bore / 2, self.top) - 1e-9

    @property
    def _core_radius(self) -> float:
        """Return the radius about the main axis within which the whole journal is solid."""
        layout = self.layout
        farthest = max(abs(layout.satellite_bottom), abs(layout.satellite_top))
        return layout.journal.radius - farthest * tan(layout.tilt)

    @property
    def _round_shaft(self) -> float:
        """Return the radius that leaves a wall round the shaft."""
        kit = self.kit
        shaft = getattr(kit.options.motor_data, "shaft", kit.options.shaft_diameter or LEAST_PLAIN_SHAFT)
        return kit.hole(shaft) + kit.wall

    @property
    def takes_shaft(self) -> bool:
        """Tell whether the shaft runs up into the journal, and does not end in a hub under the foot."""
        return self._core_radius >= self._round_shaft and bool(
            self.kit.options.motor_data or self.kit.plastic
        )

    def input_part(self) -> InputPart:
        """Offer the shaft the core of the journal, and the stub too where a motor's shaft reaches that.

        Where that core leaves no wall, or the crank is one piece with its shaft, only the foot is offered.
        """
        layout = self.layout
        radius = self._core_radius
        top = layout.lowest(layout.satellite_top, layout.journal.radius)
        if not self.takes_shaft:
            radius = self.foot_radius - STEP
            top = self.foot_top
        elif self.bottom + shaft_reach(self.kit) > top and self.stub.bore / 2 >= self._round_shaft:
            radius = min(radius, self.stub.bore / 2)
            top = self.top
        return InputPart(
            instance="crank",
            # There are no roots here for a hub to stay inside, so the whole core may be used.
            radius=radius + STEP,
            bottom=layout.centre + self.bottom,
            top=layout.centre + top,
            flat_topped=False,
            fused=True,
            foot=self.foot_radius - STEP,
        )


def cranks(layout: Cranked, kit: Kit, *, share: float) -> list[Crank]:
    """List the cranks that fit, beginning with the journal that is nearest `share` of the roots across."""
    options = satellite_seats(layout, kit, paired=len(layout.rows) > 1, from_above=True)

    def preference(seats: Seats) -> tuple[float, ...]:
        # Plastic breaks before its bearings do, so it takes the thin ones, which leave it the most room.
        bearing = seats.bearing
        strength = bearing.outside if kit.plastic else -bearing.static_rating
        return -len(seats.starts), abs(bearing.bore - 2 * share * layout.root), strength

    found = [crank for seats in sorted(options, key=preference) for crank in _with_stubs(layout, kit, seats)]
    if found:
        return found
    bearing = max((seats.bearing for seats in options), key=lambda each: each.bore)
    needed = 2 * layout.journal_over(_LEAST_STUB / 2, layout.gears_top + 2 * _LEAST_STUB)
    cause = f"the journal in a {bearing.stock} would be too thin for this crank, which needs {needed:.1f} mm"
    if kit.options.planet_bearing_data:
        raise InputError("gearbox.planet_bearing", cause, "use a larger bore, or remove the key")
    raise InputError("gearbox", cause, f"use a wider face, {larger_gears(needed, bearing.bore)}")


def _with_stubs(layout: Cranked, kit: Kit, seats: Seats) -> list[Crank]:
    """List the cranks with the stoutest stubs that one journal allows, the slimmest bearings first."""
    fitted = on_bearing(layout, kit, seats.bearing)
    stubs = bearings_within(2 * layout.root, least_bore=_LEAST_STUB, series=BALL_SERIES)
    stubs = sorted(stubs, key=lambda stub: (-stub.bore, stub.outside, stub.width))
    options = (Crank(layout=fitted, kit=kit, seats=seats, stub=stub) for stub in stubs)
    passing = (crank for crank in options if crank.stub.bore < seats.bearing.bore and crank.passes_stub)
    by_bore = groupby(passing, key=lambda crank: crank.stub.bore)
    return [crank for _, alike in islice(by_bore, _STUBS_TRIED) for crank in alike]
