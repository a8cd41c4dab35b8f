"""In a khv, the satellite rolls in one fixed ring, and pins take its spin to the output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import degrees, pi, sin
from typing import Self

from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.layout import Forces
from gearcad.kinds.precession.links import output_pin_links
from gearcad.kinds.precession.masses import Ring
from gearcad.kinds.precession.output_pins import OutputPins, output_pins
from gearcad.kinds.precession.parts import on_main_axis
from gearcad.kinds.precession.schemes.cranked import Cranked
from gearcad.kinematics.willis import Linkage, Speeds, Willis
from gearcad.model.couplings import Coupling
from gearcad.model.drive import AssemblyStep, Instance, Part
from gearcad.model.load_path import Link, Loading
from gearcad.model.sliding import JointLoss, output_pin_loss
from gearcad.shapes import RoundTube, Shape, Tube, TubeSolid, cylinder, points_on_circle


@dataclass(frozen=True, kw_only=True)
class Khv(Cranked):
    """The ratio of a khv is −z_satellite / (z_ring − z_satellite)."""

    satellite_member = "output"
    journal_share = 0.25
    support = "a cantilever under the forces of the ring and the output pins"

    dowels: OutputPins | None = None
    """A gearbox puts these steel pins in place of the bare reducer's own."""

    @classmethod
    def linkage(cls, design: PrecessionDesign) -> Linkage:
        """Drive the crank and hold the ring; the pins make the satellite turn with the output."""
        teeth = (design.teeth.satellite[0], design.teeth.ring[0])
        equation = Willis("output", "ring", teeth, internal=True, carrier="crank")
        shafts = ("crank", "ring", "output")
        return Linkage((equation,), shafts, input="crank", output="output", fixed=("ring",))

    def _completed(self, _design: PrecessionDesign) -> Self:
        output_pins(self)  # This refuses a satellite that has no room for them.
        return replace(self, stub=self.journal.radius)

    @cached_property
    def pins(self) -> OutputPins:
        """Size the output pins, or raise InputError if the satellite has no room for them."""
        return self.dowels or output_pins(self)

    @property
    def top(self) -> float:
        """Return the z of the end of the output's shaft."""
        return self.plate_bottom + self.plate_thickness + self.stub_length

    @property
    def pins_bottom(self) -> float:
        """Return the z of the tips of the output pins."""
        return self.lowest(self.satellite_bottom, 0.0)

    @property
    def output_radius(self) -> float:
        """Return the radius of the plate that carries the pins."""
        return self.pins.circle + self.pins.hole + self.wall / 2

    def output_tubes(self, origin: float, thickness: float) -> list[Tube]:
        """Return the output's plate and its pins, in a frame in which O lies at the height `origin`."""
        low = self.pins_bottom
        high = self.plate_bottom
        levels = (low, 0.0, high) if low < -0.1 and high > 0.1 else (low, high)
        radii = tuple(map(self.pins.radius_at, levels))
        heights = tuple(origin + level for level in levels)
        centres = points_on_circle(self.pins.circle, self.pins.count)
        plate = cylinder(self.output_radius, heights[-1], heights[-1] + thickness)
        return [plate, *(RoundTube(radii, heights, centre) for centre in centres)]

    def _bare_output(self) -> Shape:
        tubes = self.output_tubes(-self.pins_bottom, self.plate_thickness)
        plate_top = tubes[0].heights[-1]
        shaft = cylinder(0.4 * self.output_radius, plate_top, plate_top + self.stub_length)
        return TubeSolid((*tubes, shaft))

    def _satellite_features(self, crowns: Sequence[Tube]) -> list[Tube]:
        """Drill the holes for the output pins."""
        centres = points_on_circle(self.pins.hole_circle, self.pins.count)
        return [cylinder(self.pins.hole, 0.0, crowns[-1].heights[-1], centre) for centre in centres]

    def satellite_rings(self, spin: float) -> list[Ring]:
        """Take away the holes for the pins."""
        pins = self.pins
        start, end = pins.hole_ends[0], self.satellite_top
        hole = Ring.solid(
            -self.density * pins.count, (pins.hole_at((start + end) / 2), 0.0), (start, end), spin
        )
        return [*super().satellite_rings(spin), replace(hole, outer=pins.hole_circle, inner=pins.hole_circle)]

    def parts(self) -> tuple[Part, ...]:
        """Return the crank, the satellite, the ring and the output."""
        return *super().parts(), Part("output", self._bare_output, "carrier", print_upside_down=True)

    def instances(self, speeds: Speeds) -> tuple[Instance, ...]:
        """Place the crank, the satellite, the ring and the output."""
        return *super().instances(speeds), on_main_axis(self, speeds, "output", self.pins_bottom)

    def steps(self) -> tuple[AssemblyStep, ...]:
        """Finish with the output."""
        return *super().steps(), AssemblyStep("Lower the pins of the output into the satellite.", ("output",))

    def _pin_force(self, torque: float) -> float:
        """Return the sum of the pins' forces, (4/π)·T/R, with which they push the satellite towards −x."""
        return 4 / pi * torque / self.pins.circle

    def _journal_force_radius(self, _equation: int) -> float:
        row = self.rows[0]
        return 1 / abs(row.crown_force / (1000 * row.crown_torque) - self._pin_force(1.0))

    def _joint_losses(self, equation: int, friction: float) -> tuple[JointLoss, ...]:
        """Add the output pins, which slide round their holes."""
        orbit = abs(self.rows[0].crown_middle) * sin(self.tilt)
        share = output_pin_loss(friction, orbit_radius=orbit, circle_radius=self.pins.circle)
        return JointLoss(name="output pins", share=share), *super()._joint_losses(equation, friction)

    def crown_loads(self, loading: Loading) -> Forces:
        """Add the force of the output pins to that of the ring."""
        from_pins = -self._pin_force(1000 * loading.torques["output"])
        return [*super().crown_loads(loading), (self.rows[0].crown_middle, complex(from_pins))]

    def pin_links(self, loading: Loading) -> list[Link]:
        """Rate the output pins and their holes."""
        loaded_at = self.lowest(self.rows[0].crown_middle, 0.0)
        return output_pin_links(
            loading, self.pins, loaded_at=loaded_at, plate=self.plate_bottom, width=self.width
        )

    def links(self, loading: Loading) -> list[Link]:
        """Rate the crank and the output pins."""
        return super().links(loading) + self.pin_links(loading)

    def couplings(self) -> tuple[Coupling, ...]:
        """Return the journal and the output pins."""
        pins = Coupling(
            between=("satellite", "output"),
            form="pins",
            play=self.pins.clearance,
            radius=self.pins.circle,
            count=self.pins.count,
        )
        return *super().couplings(), pins

    def _crank_sizes(self) -> dict[str, float]:
        least, most = self.pins.play
        return {
            "output pins": self.pins.count,
            "their circle's diameter (mm)": 2 * self.pins.circle,
            "their holes' diameter (mm)": 2 * self.pins.hole_at(self.pins.hole_ends[0]),
            "play of the coupling, at least (°)": degrees(least),
            "play of the coupling, at most (°)": degrees(most),
            "ripple of the output, peak to peak (′)": 60 * degrees(self.pins.ripple),
        }
