"""The crank is rated as a beam on two supports: the input's bearing, and the bearing on its stub."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from gearcad.gearbox.box import input_source
from gearcad.gearbox.core import Core
from gearcad.gearbox.input_source import InputSource
from gearcad.gearbox.motor_input import OutrunnerInput, ShaftMotorInput
from gearcad.gearbox.shaft_input import SHAFTS, BoughtShaft, PinionShaft
from gearcad.kinds.precession.housing.crank import Crank
from gearcad.kinds.precession.housing.satellites import supported
from gearcad.kinds.precession.links import shaft_link, socket_link
from gearcad.model.load_path import Link, Loading
from gearcad.rating.links import bearing_link

_HELD = "a beam on the input's bearing and the crank's own"
_FIX = "Use a larger module or more teeth, or metal parts."
_SHAFT_FIX = "Use a thicker shaft, or a larger module."


@dataclass(frozen=True, kw_only=True)
class MountedCrank:
    """A crank stands on its input, in a stage. Heights are from O."""

    crank: Crank
    core: Core
    holder: str
    """The stub's bearing turns with this member."""

    @cached_property
    def source(self) -> InputSource:
        """Return what drives the crank."""
        return input_source(self.crank.kit, self.core)

    @cached_property
    def face(self) -> float:
        """Return the height of the housing's underside."""
        return self.source.plan_hub(self.core, inf).face - self.crank.layout.centre

    @property
    def support(self) -> float:
        """Return the height of the lower support: a motor's face, or the inner bearing of a plain shaft."""
        source = self.source
        if isinstance(source, BoughtShaft | PinionShaft):
            return self.face + source.floor - source.bearing.width / 2
        return self.face + (source.rotor_top if isinstance(source, OutrunnerInput) else 0.0)

    def links(self, loading: Loading) -> list[Link]:
        """Rate the crank with its own bearing, and the input under its side load."""
        crank = self.crank
        layout = crank.layout
        _, on_crank = layout.thrusts(loading)
        loads = crank.seats.loads(layout.crown_loads(loading))
        upper = crank.plate_bottom + crank.stub.width / 2
        _, on_stub = supported(loads, self.support, upper)

        def section(name: str, radius: float, height: float) -> Link:
            moments = (force * (place - height) for place, force in loads if place > height)
            return shaft_link(
                f"{name} of the crank",
                loading,
                radius=radius,
                bore=self._bore_at(height),
                moment=abs(sum(moments) - on_stub * (upper - height)) / 1000,
                torque=loading.torques["crank"] if name == "journal" else 0.0,
                held=_HELD,
                fix=_FIX,
                between=("crank",),
            )

        heights = (crank.seats.starts[0], *(place for place, _ in loads))
        journal = (section("journal", layout.journal.radius, height) for height in heights)
        stub_bearing = bearing_link(
            "bearing of the crank",
            loading,
            bearing=crank.stub,
            force=abs(on_stub),
            thrust=max(on_crank, 0.0),
            speed=loading.relative_speed("crank", self.holder),
            fix="Use a larger module or more teeth, for a larger bearing.",
            between=("crank",),
        )
        return [
            min(journal, key=lambda link: link.peak),
            section("stub", crank.stub.bore / 2, layout.satellite_top),
            stub_bearing,
            *self.input_links(loading),
        ]

    def _bore_at(self, height: float) -> float:
        """Return the radius of the shaft's bore at a height. The shaft in it is not counted on."""
        source = self.source
        if isinstance(source, ShaftMotorInput | BoughtShaft) and height < self.face + source.stub.tip:
            return source.stub.radius
        return 0.0

    def input_links(self, loading: Loading) -> Iterator[Link]:
        """Rate the shaft, its bore in the crank and its bearing, under the lower support's force."""
        crank = self.crank
        source = self.source
        upper = crank.plate_bottom + crank.stub.width / 2
        force = abs(supported(crank.layout.crown_loads(loading), self.support, upper)[0])
        held = f"{_HELD}, which puts {force:.0f} N on the input's bearing for each N·m at the output"
        if isinstance(source, BoughtShaft | PinionShaft):
            yield bearing_link(
                "input bearings",
                loading,
                bearing=source.bearing,
                force=force,
                thrust=min(crank.layout.thrusts(loading)[1], 0.0),
                speed=abs(loading.speeds["crank"]),
                fix="Use a larger shaft_diameter.",
                between=("crank",),
            )
        else:
            held += " (the motor's own bearing is not rated)"
        if isinstance(source, PinionShaft):
            radius, material, lever = source.shaft_diameter / 2, None, source.bearing.width / 2
        else:
            assert isinstance(source, ShaftMotorInput | OutrunnerInput | BoughtShaft)
            stub = source.stub
            radius, material = (stub.radius + stub.flat) / 2, stub.material
            lever = self.face + stub.flat_start - self.support
            yield socket_link(
                "bore of the crank",
                loading,
                force=force,
                moment=force * lever,
                diameter=2 * radius,
                depth=stub.tip - stub.flat_start,
                fix=_SHAFT_FIX,
                between=("crank",),
            )
        yield shaft_link(
            "input shaft under the crank",
            loading,
            radius=radius,
            moment=force * lever / 1000,
            torque=loading.torques["crank"],
            material=material,
            held=held,
            fix=_SHAFT_FIX,
            between=("crank",),
        )


def satellite_link(crank: Crank, loading: Loading) -> Link:
    """Rate the satellite's bearings. This needs no mounted crank, and so rules a crank out cheaply."""
    layout = crank.layout
    thrust, _ = layout.thrusts(loading)
    return crank.seats.link(loading, layout.crown_loads(loading), layout.satellite_member, thrust)


def mounted(crank: Crank, core: Core, holder: str) -> MountedCrank:
    """Stand a crank on its input. A plain shaft whose size is left open grows to carry the side load."""
    kit = crank.kit
    if kit.options.motor_data or kit.options.shaft_diameter:
        return MountedCrank(crank=crank, core=core, holder=holder)
    cores = (replace(core, input=replace(core.input, least_shaft=shaft)) for shaft in SHAFTS)
    options = (MountedCrank(crank=crank, core=each, holder=holder) for each in cores)
    links: Callable[[MountedCrank, Loading], Iterator[Link]] = MountedCrank.input_links
    return kit.first_that_carries(options, links)
