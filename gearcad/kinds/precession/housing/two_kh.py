"""In a boxed 2kh, a disc is dowelled and screwed to the output ring, and holds the top of the crank.

The two cannot be one cup, since a conical ring slides onto its crown askew, and the disc's bearing goes
straight down onto the crank.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, sin
from typing import Any

from gearcad.catalogue.fasteners import Screw, dowel_at_least, screws
from gearcad.gearbox.core import Core, Layer, OutputPart
from gearcad.gearbox.kit import THREAD_RUNOUT, Kit
from gearcad.gearbox.needs import STEP
from gearcad.gearbox.pieces import UP, Pieces
from gearcad.gearbox.reshape import is_centred, with_tubes
from gearcad.gearbox.threads import add_threads
from gearcad.kinds.precession.housing.balance import balanced
from gearcad.kinds.precession.housing.crank import Crank, cranks
from gearcad.kinds.precession.housing.crank_links import MountedCrank, mounted, satellite_link
from gearcad.kinds.precession.housing.crank_parts import add_crank, add_stub_bearing, add_wedge, stub_seat
from gearcad.kinds.precession.housing.satellites import layer_of, swept_radius
from gearcad.kinds.precession.housing.tapers import tapered
from gearcad.kinds.precession.parts import crown_tube
from gearcad.kinds.precession.schemes import TwoKh
from gearcad.model.load_path import Link, Loading
from gearcad.parts.bearings import outer_shoulder
from gearcad.rating.joints import dowelled, pin_circle_link, screw_circle_link, torsion_link
from gearcad.shapes import RoundTube, Tube, cylinder, points_on_circle

DISC = "output-disc"
_COUNTS = (4, 6, 8, 12)
_FADED = 0.2
"""This share of the upper crown's height is left where its teeth begin."""
_FIX = "Use a larger module or more teeth, or metal parts."


@dataclass(frozen=True, kw_only=True)
class _Joint:
    """`count` screws, and as many dowels between them, join the ring and the disc. Sizes are in mm."""

    kit: Kit
    ring: Layer
    member: str
    hollow: float
    """Above its teeth, the ring has this inside radius."""
    screw: Screw
    count: int

    @property
    def hole(self) -> float:
        return max(self.kit.clearance_radius(self.screw), self.kit.thread_radius(self.screw))

    @property
    def circle(self) -> float:
        widest = max(self.kit.seat(self.screw.diameter), self.kit.thread_radius(self.screw))
        return self.hollow + self.kit.wall + widest

    @property
    def radius(self) -> float:
        around = max(self.hole + self.kit.wall, self.screw.head / 2, self.boss + STEP / 2)
        return max(self.circle + around, self.ring.radius + self.ring.rim)

    @property
    def boss(self) -> float:
        """Return the radius of the boss on the disc that covers a dowel."""
        return self.kit.seat(self.screw.diameter) + self.kit.wall

    @property
    def hub(self) -> float:
        """Return the radius of the disc's thick middle, inside the screws' heads and the bosses."""
        return self.circle - max(self.screw.head / 2, self.boss) - STEP

    @property
    def dowel_length(self) -> float:
        return dowel_at_least(2.5 * self.screw.diameter)

    def links(self, loading: Loading) -> list[Link]:
        name = f"joint of {self.ring.instance} and {DISC}"
        torque = loading.torques[self.member]
        circle: dict[str, Any] = {"torque": torque, "radius": self.circle, "count": self.count, "fix": _FIX}
        circle["between"] = (self.ring.instance, DISC)
        size = self.screw.diameter
        dowels = pin_circle_link(name, loading, diameter=size, depth=self.dowel_length / 2, **circle)
        return [dowelled(dowels, screw_circle_link(name, loading, screw=self.screw, depth=size, **circle))]


@dataclass(frozen=True, kw_only=True)
class _Stage:
    crank: Crank
    joint: _Joint

    @cached_property
    def mounted(self) -> MountedCrank:
        crank = self.crank
        layout = crank.layout
        kit = crank.kit
        joint = self.joint
        # The screws' heads and the dowels' bosses stay under the top of the disc.
        least = max(kit.wall + joint.screw.head_room, joint.dowel_length / 2 + THREAD_RUNOUT + kit.wall)
        output = OutputPart(
            instance=DISC,
            radius=joint.hub,
            top=layout.centre + crank.plate_bottom + max(kit.plate_over(crank.recess), least),
            recess=kit.seat(crank.stub.outside),
            upright=True,
            thrust=layout.rows[1].ring_thrust,
        )
        if kit.options.output == "shaft" and kit.takeoff == "flange":
            output = _over_recess(output, kit, layout.centre + crank.plate_bottom + crank.recess)
        core = Core(
            input=crank.input_part(),
            output=output,
            fixed=(layer_of(layout, layout.rows[0]),),
            radius=max(joint.radius, swept_radius(layout, layout.rows[0])),
            bottom=layout.centre + crank.bottom,
            takes_counterweights=True,
            end_float=False,
        )
        return mounted(crank, core, joint.member)

    def links(self, loading: Loading) -> Iterator[Link]:
        yield satellite_link(self.crank, loading)
        layout = self.crank.layout
        upper = layout.rows[1]
        neck = torsion_link(
            "neck of satellite",
            loading,
            torque=loading.torques[upper.member] * upper.crown_torque,
            diameter=2 * layout.neck_radius,
            bore=2 * outer_shoulder(self.crank.seats.bearing),
            fix=_FIX,
            between=("satellite",),
        )
        yield neck
        yield from self.mounted.links(loading)


def _over_recess(plate: OutputPart, kit: Kit, ceiling: float) -> OutputPart:
    """Thicken a plate until the screws of a bolted output can stand over its recess, and so on any circle."""
    return replace(plate, top=max(plate.top, ceiling + kit.plate_over(0.0)), recess=0.0)


def fit_two_kh(layout: TwoKh, kit: Kit, pieces: Pieces) -> tuple[TwoKh, Core]:
    """Add the crank, and the disc on the output ring."""
    joint = kit.first_that_carries(_joints(layout, kit), _Joint.links)
    options = balanced(cranks(layout, kit, share=0.6 if kit.plastic else 0.45))
    stage = kit.first_that_carries((_Stage(crank=crank, joint=joint) for crank in options), _Stage.links)
    crank = stage.crank
    core = stage.mounted.core
    add_crank(crank, pieces, lambda: _crowns_and_neck(layout, kit))
    upper = layout.rows[1]
    text = f"Lower {upper.ring} round the upper crown, with its rim up, sliding it along the teeth."
    pieces.step(text, [upper.ring], layout.sliding_direction(upper))
    add_wedge(crank, pieces)
    _add_disc(crank, joint, pieces, core.output.top)
    pieces.link_makers = [stage.links, joint.links]
    assert isinstance(crank.layout, TwoKh)
    return crank.layout, core


def _joints(layout: TwoKh, kit: Kit) -> Iterator[_Joint]:
    ring = layer_of(layout, layout.rows[1])
    hollow = max(ring.radius + STEP / 3, swept_radius(layout, layout.rows[1]) + kit.radial_gap)
    for screw in [screw for screw in screws().values() if screw.diameter >= kit.screw.diameter][:3]:
        for count in _COUNTS:
            joint = _Joint(
                kit=kit, ring=ring, member=layout.rows[1].member, hollow=hollow, screw=screw, count=count
            )
            apart = 2 * joint.circle * sin(pi / (2 * count))
            if count == _COUNTS[0] or apart >= joint.boss + joint.hole + kit.wall:
                yield joint


def _crowns_and_neck(layout: TwoKh, kit: Kit) -> list[Tube]:
    """Shape the satellite. Where it is printed, the upper crown grows out of the neck with no overhang."""
    lower, upper = (crown_tube(layout, row) for row in layout.rows)
    radius = layout.neck_radius
    start = lower.heights[-1]
    row = layout.rows[1]
    # Pins that faded towards their necks would stand out into the spaces.
    has_pins = row.pair.tooth and row.pair.tooth.is_round and not row.cone_is_satellite
    if has_pins or not kit.process.first_layer_chamfer:
        return [lower, upper, cylinder(radius, start, upper.heights[0])]
    upper = tapered(upper, -min(row.crown_tip - row.crown_root, (upper.heights[0] - start) / 2), _FADED)
    end = upper.heights[0]
    flare = row.crown_root - layout.root
    if flare < STEP:
        return [lower, upper, cylinder(radius, start, end)]
    heights = (start, max(end - flare, (start + end) / 2), end)
    return [lower, upper, RoundTube((radius, radius, radius + flare), heights)]


def _add_disc(crank: Crank, joint: _Joint, pieces: Pieces, top: float) -> None:
    kit = crank.kit
    screw = joint.screw
    ring = joint.ring.instance
    member = joint.member
    face = crank.layout.centre + crank.plate_bottom
    seat = top - screw.head_room
    length = screw.at_least(seat - face + kit.engagement(screw))
    bolts = points_on_circle(joint.circle, joint.count)
    pins = points_on_circle(joint.circle, joint.count, pi / joint.count)
    foot = face - joint.dowel_length / 2
    head = face + joint.dowel_length / 2 + THREAD_RUNOUT
    pressed = kit.seat(screw.diameter)

    _raise_rim(pieces, joint, face)
    pieces.attach(ring, [cylinder(pressed, foot, face, centre) for centre in pins])
    end = seat - length - THREAD_RUNOUT
    end = end if end - joint.ring.bottom >= kit.wall else joint.ring.bottom
    add_threads(kit, pieces, ring, purpose="disc", screw=screw, centres=bolts, mouth=face, end=end)
    tubes: list[Tube] = [
        cylinder(joint.radius, face, seat),
        cylinder(joint.hub, seat, top),
        *stub_seat(crank),
    ]
    tubes += [kit.screw_hole(screw, face, seat, centre) for centre in bolts]
    tubes += [cylinder(pressed, face, head, centre) for centre in pins]
    if head + kit.wall > seat:
        tubes += [cylinder(joint.boss, seat, top, centre) for centre in pins]
    turning = pieces.turning(member)
    pieces.make(DISC, tubes, turning, member)
    for part in (ring, DISC):
        pieces.note_fit(part, kit.press_fit(screw.diameter, "disc-dowel"))

    places = [turning.move(x, y, foot) for x, y in pins]
    dowels = pieces.dowels("disc-dowel", places, member, diameter=screw.diameter, length=joint.dowel_length)
    bearing = add_stub_bearing(crank, pieces, DISC)
    pieces.step("Press the disc's dowels into its blind holes.", dowels, UP, DISC)
    text = f"Lower {DISC}, with its bearing onto the crank's stub and its dowels into {ring}."
    pieces.step(text, [DISC, *bearing, *dowels])
    places = [turning.move(x, y, seat) for x, y in bolts]
    fixing = pieces.screws("disc-screw", screw, places, member, length=length, grip=seat - face)
    pieces.step(f"Screw it to {ring}, which draws the dowels home.", fixing)


def _raise_rim(pieces: Pieces, joint: _Joint, face: float) -> None:
    """Widen the output ring, and run its rim on past the satellite, up to the disc."""

    def teeth_alone(tubes: tuple[Tube, ...]) -> Iterator[Tube]:
        return (tube for tube in tubes if not (isinstance(tube, RoundTube) and is_centred(tube)))

    ring = joint.ring
    pieces.alter(ring.instance, lambda shape: with_tubes(shape, teeth_alone))
    pieces.attach(
        ring.instance, [cylinder(joint.radius, ring.bottom, face), cylinder(joint.hollow, ring.top, face)]
    )
