"""In a james, satellites on the splayed pins of the crank roll between a conical sun and a conical ring."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import cos, pi, radians, sin, sqrt, tan
from typing import Self

from gearcad.errors import InputError
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.forces import on_cone
from gearcad.kinds.precession.links import shaft_link
from gearcad.kinds.precession.meshes import MountedPair, cone_part
from gearcad.kinds.precession.parts import along_journal, on_axis, on_main_axis
from gearcad.kinds.precession.schemes.reducer import Reducer
from gearcad.kinds.precession.teeth.pair import ConePair
from gearcad.kinematics.willis import Linkage, Speeds, Willis
from gearcad.model.drive import AssemblyStep, Instance, Part
from gearcad.model.load_path import Link, Loading
from gearcad.shapes import Fused, Shape, Tube, TubeSolid, cylinder

_MOST_MISMATCH = 3
"""The cones take up this many teeth of mismatch in the coaxial condition, as profile shifts would."""
_NEIGHBOUR_GAP = 0.25
"""The tips of adjacent satellites stay this many modules apart."""


@dataclass(frozen=True, kw_only=True)
class James(Reducer):
    """The ratio of a james is 1 + z_ring / z_sun, as that of a planetary set is."""

    journal_share = 0.35

    @classmethod
    def linkage(cls, design: PrecessionDesign) -> Linkage:
        """Drive the sun, hold the ring, and take the output from the crank."""
        sun = design.teeth.sun or 0
        (satellite,) = design.teeth.satellite
        (ring,) = design.teeth.ring
        _require_coaxial(sun, satellite, ring, design.nutation or design.traits.nutations[-1])
        inner = Willis("sun", "satellite", (sun, satellite), internal=False, carrier="crank")
        outer = Willis("satellite", "ring", (satellite, ring), internal=True, carrier="crank")
        return Linkage((inner, outer), ("sun", "ring", "crank"), input="sun", output="crank", fixed=("ring",))

    def _completed(self, design: PrecessionDesign) -> Self:
        """Take the design's number of satellites, or else a usual one that fits."""
        sun = self.sun.cone_teeth
        ring = self.rows[0].pair.cone_teeth
        usable = [count for count in range(1, 13) if (sun + ring) % count == 0 and self.holds(count)]
        wanted = design.satellites or next(count for count in (3, 4, 2, 5, 1) if count in usable)
        counts = f"use {' or '.join(map(str, usable[-3:]))} satellites"
        if not self.holds(wanted):
            gap = max(self.neighbour_gap(wanted), 0)
            cause = f"the tips of {wanted} satellites come within {gap:.2f} mm of each other"
            raise InputError("satellites", cause, f"{counts}, or a larger sun")
        if spare := (sun + ring) % wanted:
            cause = (
                f"{wanted} satellites cannot be assembled, since {sun} + {ring} teeth is no multiple "
                f"of {wanted}"
            )
            nearest = ring - spare if spare <= wanted / 2 else ring + wanted - spare
            raise InputError("satellites", cause, f"{counts}, or a ring of {nearest} teeth")
        return replace(self, satellites=wanted)

    @property
    def sun(self) -> ConePair:
        """Return the pair of a satellite and the sun."""
        assert self.gearing.sun is not None
        return self.gearing.sun

    @property
    def sun_bottom(self) -> float:
        """Return the z of the sun's lower face."""
        return self.sun.offset - self.sun.width / 2

    @property
    def sun_top(self) -> float:
        """Return the z of the sun's upper face."""
        return self.sun_bottom + self.sun.width

    @property
    def crank_thrust(self) -> float:
        """Return the force of all teeth on the crank up the main axis, in N for each N·m on it."""
        sun_share = self.sun.cone_teeth / (self.sun.cone_teeth + self.rows[0].pair.cone_teeth)
        return -sun_share * float(on_cone(self.sun).force[2]) - (1 - sun_share) * self.rows[0].ring_thrust

    def neighbour_gap(self, satellites: int) -> float:
        """Return the gap between the tips of adjacent satellites, at their ends nearest to O."""
        # This is the sine of half the angle between two adjacent axes.
        sine = sin(self.tilt) * sin(pi / satellites)
        return 2 * (abs(self.satellite_top) * sine - self.rows[0].crown_tip * sqrt(1 - sine**2))

    def holds(self, satellites: int) -> bool:
        """Tell whether so many satellites clear each other."""
        return satellites == 1 or self.neighbour_gap(satellites) >= _NEIGHBOUR_GAP * self.module

    @property
    def satellite_names(self) -> list[str]:
        """Number the satellites from 1."""
        return [f"satellite-{index + 1}" for index in range(self.satellites)]

    @property
    def gears_bottom(self) -> float:
        """Return the lowest z that any tooth reaches, the sun's included."""
        return min(super().gears_bottom, self.sun_bottom)

    @property
    def gears_top(self) -> float:
        """Return the highest z that any tooth reaches, the sun's included."""
        return max(super().gears_top, self.sun_top)

    @property
    def bottom(self) -> float:
        """Return the lowest z of the teeth, since nothing lies below them."""
        return self.gears_bottom

    @property
    def plate_thickness(self) -> float:
        """Return the thickness of the crank's plate, which the tilted ends of the bosses lie in."""
        return super().plate_thickness + 2 * self.journal.collar * sin(self.tilt)

    @property
    def top(self) -> float:
        """Return the z of the upper face of the crank's plate."""
        return self.plate_bottom + self.plate_thickness

    @property
    def carrier_bottom(self) -> float:
        """Return the z of the lowest edge of the crank's pins."""
        return self.lowest(self.satellite_bottom, self.journal.radius)

    @property
    def carrier_radius(self) -> float:
        """Return the radius of the crank's plate."""
        return abs(self.plate_bottom) * tan(self.tilt) + self.journal.collar / cos(self.tilt) + self.wall / 2

    def carrier_shape(
        self, *, origin: float, thickness: float, shoulder: float, holes: Sequence[Tube] = ()
    ) -> Shape:
        """Return the crank: a plate with a splayed pin for each satellite, on a boss down to `shoulder`.

        O lies at the height `origin` in the shape's frame, and each pin gets the `holes`.
        """
        journal = self.journal
        sunk = (self.plate_bottom + 0.3 * self.module + journal.collar * sin(self.tilt)) / cos(self.tilt)
        pin = [
            cylinder(journal.radius, self.satellite_bottom, shoulder),
            cylinder(journal.collar, shoulder, sunk),
        ]
        pins = [on_axis(self, origin, [*pin, *holes], index) for index in range(self.satellites)]
        bottom = origin + self.plate_bottom
        return Fused((TubeSolid((cylinder(self.carrier_radius, bottom, bottom + thickness),)), *pins))

    def _bare_carrier(self) -> Shape:
        shoulder = self.satellite_top + self.play / 2
        return self.carrier_shape(
            origin=-self.carrier_bottom, thickness=self.plate_thickness, shoulder=shoulder
        )

    def parts(self) -> tuple[Part, ...]:
        """Return the sun, the satellite, the ring and the crank."""
        crank = Part("crank", self._bare_carrier, "carrier", print_upside_down=True)
        return cone_part("sun", self.sun), *self._toothed_parts(), crank

    def instances(self, speeds: Speeds) -> tuple[Instance, ...]:
        """Place the sun, the satellites, the ring and the crank."""
        # A satellite with an even number of teeth has a tooth towards the sun, which must offer it a space.
        turn = 0.0 if self.sun.cylinder.teeth % 2 else self.sun.half_pitch
        sun = on_main_axis(self, speeds, "sun", self.sun_bottom, turn)
        crank = on_main_axis(self, speeds, "crank", self.carrier_bottom)
        return sun, *self._toothed_instances(speeds), crank

    def mounted_pairs(self, instances: Sequence[Instance]) -> list[MountedPair]:
        """Return the first satellite's pairs with the sun and with the ring."""
        motion = next(instance.motion for instance in instances if instance.name == "sun")
        sun = MountedPair(pair=self.sun, cylinder=self.satellite_names[0], cone="sun", cone_motion=motion)
        return [sun, *super().mounted_pairs(instances)]

    def steps(self) -> tuple[AssemblyStep, ...]:
        """Load the crank on the bench, and lower it over the sun."""
        names = self.satellite_names
        loading = (
            AssemblyStep(f"Slide {name} onto its pin.", (name,), along_journal(self, 1, index), bench="crank")
            for index, name in enumerate(names)
        )
        return (
            AssemblyStep("Take the crank.", ("crank",), bench="crank"),
            *loading,
            AssemblyStep("Stand the sun on its large end.", ("sun",)),
            AssemblyStep(
                "Lower the crank over the sun, turning the satellites into mesh.", ("crank", *names)
            ),
            AssemblyStep("Lower the ring over the satellites, large end first.", ("ring",)),
        )

    def _journal_force_radius(self, _equation: int) -> float:
        """Count only the tangential forces, since the radial ones of the sun and the ring cancel."""
        return self.sun.cylinder.reference_radius

    def links(self, loading: Loading) -> list[Link]:
        """Rate the pin of the worst loaded satellite, whose load is steady."""
        moment_arm = self.width / 2 + self.play / 2
        pin = shaft_link(
            "pins of the satellites",
            loading,
            radius=self.journal.radius,
            moment=loading.planet_forces.get("satellite", 0.0) * moment_arm / 1000,
            held="a cantilever under the tooth forces at mid-face",
            fix="Use a larger module, or more satellites.",
            between=("crank", self.satellite_names[0]),
        )
        return [pin]

    def _crank_sizes(self) -> dict[str, float]:
        if self.satellites == 1:
            return {}
        return {"gap between satellites (mm)": self.neighbour_gap(self.satellites)}


def coaxial_satellite(sun: int, ring: int, nutation: float) -> float:
    """Return the satellite's teeth for which the pitch planes of both meshes coincide."""
    # Khatetovski, Korotun, Sidorski and Guliaev: cos θ = (z_ring − z_sun) / (2·z_satellite)
    return (ring - sun) / (2 * cos(radians(nutation)))


def _require_coaxial(sun: int, satellite: int, ring: int, nutation: float) -> None:
    fitting = coaxial_satellite(sun, ring, nutation)
    if not (ring - sun) / 2 - _MOST_MISMATCH <= satellite <= fitting + _MOST_MISMATCH:
        cause = f"a satellite of {satellite} teeth cannot reach both a sun of {sun} and a ring of {ring}"
        fix = f"a ring of {round(sun + 2 * satellite * cos(radians(nutation)))} teeth"
        if fitting > 5:
            fix = f"a satellite of {round(fitting)} teeth, or {fix}"
        raise InputError("teeth.satellite", cause, f"use {fix}")
