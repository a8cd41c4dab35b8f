"""The dimensions that all precession reducers share.

Heights are measured from O, where the axes cross: `z` on the main axis, and `along` on the satellite's axis,
which leans towards −x at input angle 0. So the lower row meshes at +x, and the upper row of a 2kh, its image
through O, at −x. Lengths are in mm.
"""

from dataclasses import dataclass
from functools import cached_property
from math import cos, floor, radians, sin

from gearcad.kinds.precession.forces import Wrench, on_cone, on_cylinder
from gearcad.kinds.precession.gearing import Gearing
from gearcad.kinds.precession.teeth.cylinder import cylinder_root
from gearcad.kinds.precession.teeth.flanks import cone_root
from gearcad.kinds.precession.teeth.outline import built_tips
from gearcad.kinds.precession.teeth.pair import ConePair

Forces = list[tuple[float, complex]]
"""Each force x + iy, in N, follows the height at which it acts."""

LEAST_SHAFT = 1.5
"""No shaft of a crank has a radius of fewer modules than this."""


@dataclass(frozen=True, kw_only=True)
class Row:
    """A row is one crown of the satellite, and the ring that it meshes with."""

    pair: ConePair
    ring: str
    """The ring's part and instance have this name."""
    member: str
    """The ring turns with this member of the linkage."""
    side: int
    """The row lies below O (−1) or above it (+1)."""

    @property
    def cone_is_satellite(self) -> bool:
        """Tell whether the crown is the cone, and the ring the cylinder."""
        return self.pair.type == "I"

    @property
    def upside_down(self) -> bool:
        """Tell whether the row lies on the other side of O than a pair of its type does."""
        return self.side != self.pair.offset_sign

    @property
    def phase(self) -> float:
        """Return the angle about the main axis at which the row meshes at input angle 0, in radians."""
        return radians(180.0) if self.side > 0 else 0.0

    @property
    def crown_width(self) -> float:
        """Return the crown's face width."""
        return self.pair.width if self.cone_is_satellite else self.pair.cylinder_width

    @property
    def ring_width(self) -> float:
        """Return the ring's face width."""
        return self.pair.cylinder_width if self.cone_is_satellite else self.pair.width

    @cached_property
    def crown_bottom(self) -> float:
        """Return the height of the crown's lower face, along the satellite's axis."""
        distance = self.pair.offset if self.cone_is_satellite else self.pair.cylinder_offset
        return self.side * abs(distance) - self.crown_width / 2

    @cached_property
    def ring_bottom(self) -> float:
        """Return the height of the ring's lower face."""
        distance = self.pair.cylinder_offset if self.cone_is_satellite else self.pair.offset
        return self.side * abs(distance) - self.ring_width / 2

    @cached_property
    def crown_root(self) -> float:
        """Return the least radius of the crown's roots."""
        if self.cone_is_satellite:
            return float(cone_root(self.pair.sections(2)).min())
        return cylinder_root(self.pair)

    @cached_property
    def crown_tip(self) -> float:
        """Return the greatest radius of the crown's tips."""
        if self.cone_is_satellite:
            return float(built_tips(self.pair).radius.max())
        return self.pair.cylinder.tip_radius

    @property
    def crown_middle(self) -> float:
        """Return the height of the crown's mid-face, along the satellite's axis."""
        return self.crown_bottom + self.crown_width / 2

    @property
    def crown_torque(self) -> float:
        """Return the torque on the crown for 1 N·m on the ring."""
        return self.pair.teeth_ratio ** (-1 if self.cone_is_satellite else 1)

    @cached_property
    def _on_crown(self) -> Wrench:
        """Return the load on the crown for 1 N·m on the ring, in the frame of the row's pair."""
        load = on_cone(self.pair) if self.cone_is_satellite else on_cylinder(self.pair)
        scale = self.crown_torque if self.cone_is_satellite else 1.0
        return Wrench(force=scale * load.force, moment=scale * load.moment)

    @cached_property
    def crown_loads(self) -> Forces:
        """Return forces at the crown's ends, in the crank's frame, that load it as 1 N·m on the ring does.

        Each ring pushes its crown away from the mesh. The two rows of a 2kh turn the satellite opposite ways
        from opposite sides, so their tangential forces point the same way.
        """
        ends = (self.crown_bottom, self.crown_bottom + self.crown_width)
        flip = -1 if self.upside_down else 1
        sense = 1 if self.cone_is_satellite else -1
        forces = self._on_crown.across(*(flip * end for end in ends))
        return [
            (end, complex(-self.side * f.real, sense * f.imag)) for end, f in zip(ends, forces, strict=True)
        ]

    @property
    def crown_force(self) -> complex:
        """Return the sum of those forces."""
        return sum(force for _, force in self.crown_loads)

    @property
    def crown_thrust(self) -> float:
        """Return the force up the satellite's axis that goes with them, in N."""
        return float(self._on_crown.force[2]) * (-1 if self.upside_down else 1)

    @property
    def ring_thrust(self) -> float:
        """Return the force on the ring up the main axis, in N for 1 N·m on it."""
        tilt = radians(self.pair.nutation)
        return -(self.crown_force.real * sin(tilt) + self.crown_thrust * cos(tilt))


@dataclass(frozen=True, kw_only=True)
class Journal:
    """The journal is the tilted pin that a satellite turns on. All three sizes are radii."""

    radius: float = 0.0
    bore: float = 0.0
    """The widest hole in the satellite takes the journal, or the bearing on it."""
    collar: float = 0.0
    """The satellite, or its bearing, rests against a collar of this radius."""
    plain: bool = False
    """The satellite slides on the journal, with no rolling bearing between them."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A layout holds the sizes of a reducer. Each scheme's class in `schemes` adds its own."""

    gearing: Gearing
    rows: tuple[Row, ...]
    wall: float
    """No wall is thinner than this."""
    clearance: float
    """A plain journal has this clearance on its diameter."""
    play: float
    """Parts that move past each other keep this gap along the axes."""
    density: float
    """The made parts weigh this many kg/m³."""
    journal: Journal = Journal()
    satellites: int = 1
    centre: float = 0.0
    """O lies at this height in the world."""

    @property
    def module(self) -> float:
        """Return the largest module of the rows."""
        return max(row.pair.module for row in self.rows)

    @property
    def width(self) -> float:
        """Return the face width of the satellite's first crown."""
        return self.rows[0].crown_width

    @cached_property
    def tilt(self) -> float:
        """Return the nutation, in radians."""
        return self.gearing.tilt

    @property
    def satellite_bottom(self) -> float:
        """Return the height of the satellite's lower face, along its axis."""
        return self.rows[0].crown_bottom

    @property
    def satellite_top(self) -> float:
        """Return the height of the satellite's upper face, along its axis."""
        return self.rows[-1].crown_bottom + self.rows[-1].crown_width

    @cached_property
    def root(self) -> float:
        """Return the radius within which the satellite is solid from end to end."""
        return min(row.crown_root for row in self.rows)

    @property
    def neck_radius(self) -> float:
        """Return the least radius of the neck between two crowns."""
        # Beside a coupling, the neck wobbles in and out of the ring's face.
        beside = (
            row.crown_root * cos(self.tilt) ** 2 - self.play for row in self.rows if row.pair.is_coupling
        )
        return min([self.root - 0.2 * self.module, *beside])

    def lowest(self, along: float, radius: float) -> float:
        """Return the z of the low edge of a circle about the satellite's axis."""
        return along * cos(self.tilt) - radius * sin(self.tilt)

    def highest(self, along: float, radius: float) -> float:
        """Return the z of the high edge of a circle about the satellite's axis."""
        return self.lowest(along, -radius)

    @cached_property
    def gears_bottom(self) -> float:
        """Return the lowest z that any tooth reaches."""
        first = self.rows[0]
        return min(self.lowest(self.satellite_bottom, first.crown_tip), first.ring_bottom)

    @cached_property
    def gears_top(self) -> float:
        """Return the highest z that any tooth reaches."""
        last = self.rows[-1]
        return max(self.highest(self.satellite_top, last.crown_tip), last.ring_bottom + last.ring_width)

    @property
    def plate_bottom(self) -> float:
        """Return the z of the underside of the plate that takes the output off above the gears."""
        return self.gears_top + self.play

    @property
    def plate_thickness(self) -> float:
        """Return the thickness of that plate."""
        return max(3 * self.module, 2 * self.wall)


def whole_tenths(radius: float) -> float:
    """Round a radius down so that its diameter is a whole number of tenths of a millimetre."""
    return floor(radius * 20 + 1e-9) / 20
