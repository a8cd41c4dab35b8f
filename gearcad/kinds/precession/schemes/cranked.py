"""The khv and the 2kh share a crank: a shaft on the main axis, a web, a collar and one tilted journal."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, sin, tan
from typing import ClassVar

from gearcad.kinds.precession.layout import Forces, Row
from gearcad.kinds.precession.links import shaft_link
from gearcad.kinds.precession.parts import Direction, along_journal, on_axis, on_main_axis
from gearcad.kinds.precession.schemes.reducer import Reducer
from gearcad.kinematics.willis import Speeds
from gearcad.model.drive import AssemblyStep, Instance, Part
from gearcad.model.load_path import Link, Loading
from gearcad.shapes import Fused, Shape, Tube, TubeSolid, cylinder


@dataclass(frozen=True, kw_only=True)
class Cranked(Reducer):
    """The crank is the input of this reducer, and wobbles one satellite."""

    support: ClassVar[str]
    """These words say how the crank is taken to be held, for its rating."""

    stub: float = 0.0
    """The crank's ends on the main axis have this radius."""

    @property
    def stub_length(self) -> float:
        """Return the length by which a bare reducer's shafts stand out."""
        return 4 * self.module

    @property
    def web_radius(self) -> float:
        """Return the radius of the web, the disc that joins the crank's shaft to its collar."""
        depth = abs(self.satellite_bottom) + 3 * self.module
        return max(self.journal.collar + depth * tan(self.tilt), self.stub) + self.module

    @property
    def web_top(self) -> float:
        """Return the z of the web's upper face, which stays under the satellite's tilted face."""
        to_rim = (self.web_radius + abs(self.satellite_bottom) * sin(self.tilt)) / cos(self.tilt)
        return self.lowest(self.satellite_bottom, min(to_rim, self.rows[0].crown_tip)) - self.play

    @property
    def collar_bottom(self) -> float:
        """Return where the collar starts along the satellite's axis, with all its tilted end in the web."""
        return (self.web_top - 0.3 * self.module - self.journal.collar * sin(self.tilt)) / cos(self.tilt)

    @property
    def web_bottom(self) -> float:
        """Return the z of the web's lower face."""
        return self.lowest(self.collar_bottom, self.journal.collar) - 2 * self.module

    @property
    def bottom(self) -> float:
        """Return the z of the end of the crank's shaft."""
        return min(self.web_bottom, self.gears_bottom) - self.stub_length

    @property
    def crank_top(self) -> float | None:
        """Return the z of the crank's upper stub, or None where the bare crank ends with its journal."""
        return None

    def journal_over(self, stub: float, top: float) -> float:
        """Return the least journal radius that lets the satellite pass a stub that reaches up to `top`."""
        return stub + max(top, self.module - self.satellite_top) * tan(self.tilt) + 0.1 * self.module

    def crank_shape(
        self, *, origin: float, base: Sequence[Tube], shoulder: float, top: float | None
    ) -> Shape:
        """Return a crank with `base` on the main axis, a collar up to `shoulder`, and the tilted journal.

        O lies at the height `origin` in the shape's frame. With a height `top`, the crank goes on to there as
        a stub on the main axis.
        """
        pin = [
            cylinder(self.journal.collar, self.collar_bottom, shoulder),
            cylinder(self.journal.radius, shoulder, self.satellite_top),
        ]
        pieces: list[Shape] = [TubeSolid(tuple(base)), on_axis(self, origin, pin)]
        if top is not None:
            sunk = self.lowest(self.satellite_top, self.journal.radius) - self.module
            pieces.append(TubeSolid((cylinder(self.stub, origin + sunk, origin + top),)))
        return Fused(tuple(pieces))

    def _bare_crank(self) -> Shape:
        origin = -self.bottom
        web = origin + self.web_bottom
        base = [cylinder(self.stub, 0.0, web), cylinder(self.web_radius, web, origin + self.web_top)]
        shoulder = self.satellite_bottom - self.play / 2
        return self.crank_shape(origin=origin, base=base, shoulder=shoulder, top=self.crank_top)

    def parts(self) -> tuple[Part, ...]:
        """Return the crank, the satellite and the rings."""
        return Part("crank", self._bare_crank, "carrier"), *self._toothed_parts()

    def instances(self, speeds: Speeds) -> tuple[Instance, ...]:
        """Place the crank, the satellite and the rings."""
        return on_main_axis(self, speeds, "crank", self.bottom), *self._toothed_instances(speeds)

    def _journal_force_radius(self, equation: int) -> float:
        row = self.rows[equation]
        return 1000 * row.crown_torque / max(abs(row.crown_force), 1e-9)

    def crown_loads(self, loading: Loading) -> Forces:
        """Return the forces that the crowns put across the crank, for each N·m at the output."""
        return [
            (height, loading.torques[row.member] * force)
            for row in self.rows
            for height, force in row.crown_loads
        ]

    def thrusts(self, loading: Loading) -> tuple[float, float]:
        """Return the teeth's force along the satellite's axis and along the main one, for the same torque."""
        torques = [(row, loading.torques[row.member]) for row in self.rows]
        on_satellite = sum(torque * row.crown_thrust for row, torque in torques)
        return on_satellite, -sum(torque * row.ring_thrust for row, torque in torques)

    def crank_loads(self, loading: Loading) -> Forces:
        """Return each force on the crank above its lower shaft."""
        return self.crown_loads(loading)

    def bending_moment(self, loading: Loading, height: float) -> float:
        """Return the moment in the crank at a height from O, in N·m for each N·m at the output."""
        moments = (force * (place - height) for place, force in self.crank_loads(loading) if place > height)
        return abs(sum(moments)) / 1000

    def links(self, loading: Loading) -> list[Link]:
        """Rate the crank. Its loads go round with it, so its stresses are steady."""
        sections = (self.satellite_bottom - self.play / 2, *(row.crown_middle for row in self.rows))
        journal = shaft_link(
            "journal of the crank",
            loading,
            radius=self.journal.radius,
            moment=max(self.bending_moment(loading, height) for height in sections),
            torque=loading.torques["crank"],
            held=self.support,
            fix="Use a larger module, or more teeth, for a thicker journal.",
            between=("crank",),
        )
        return [journal, self._shaft_link(loading)]

    def _shaft_link(self, loading: Loading) -> Link:
        shoulders = (min(self.web_bottom, self.gears_bottom), self.web_bottom, self.satellite_top)
        return shaft_link(
            "shaft of the crank",
            loading,
            radius=self.stub,
            moment=max(self.bending_moment(loading, height) for height in shoulders),
            torque=loading.torques["crank"],
            held=self.support,
            fix="Use a larger module or more teeth, or a [gearbox], which holds the crank in bearings.",
            between=("crank",),
        )

    def sliding_direction(self, row: Row) -> Direction:
        """Return the way down a row's cylinder's axis, the only one in which it slides into its cone."""
        return (0.0, 0.0, -1.0) if row.cone_is_satellite else along_journal(self, -1)

    def steps(self) -> tuple[AssemblyStep, ...]:
        """Put the satellite into the fixed ring, and the crank into the satellite."""
        ring = self.rows[0].ring
        up = along_journal(self, 1)
        return (
            AssemblyStep(f"Take {ring}.", (ring,)),
            AssemblyStep(
                "Slide the satellite into it, along the teeth.",
                ("satellite",),
                self.sliding_direction(self.rows[0]),
            ),
            AssemblyStep("Push the crank's journal up into the satellite.", ("crank",), up),
        )
