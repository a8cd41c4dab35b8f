"""This base class does what is the same in every scheme, and names what each scheme must add."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import tau
from typing import Any, ClassVar, Self

from gearcad.catalogue.materials import material_for
from gearcad.errors import InputError
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.drawing_tables import mounting_text
from gearcad.kinds.precession.gearing import Gearing
from gearcad.kinds.precession.layout import LEAST_SHAFT, Journal, Layout, Row, whole_tenths
from gearcad.kinds.precession.masses import Ring, centre_of, unbalance_of
from gearcad.kinds.precession.meshes import MountedPair, cone_mesh
from gearcad.kinds.precession.parts import (
    crown_motion,
    crown_tube,
    on_journal,
    on_main_axis,
    ring_part,
    satellite_part,
)
from gearcad.kinds.precession.teeth.contact import has_contact
from gearcad.kinematics.willis import Linkage, Speeds
from gearcad.model.couplings import Coupling
from gearcad.model.drive import AssemblyStep, Instance, Mesh, Part
from gearcad.model.forces import Shaking
from gearcad.model.load_path import Link, LinkMaker, Loading
from gearcad.model.sliding import JointLoss, journal_loss
from gearcad.model.tables import DeferredRows, Table
from gearcad.shapes import Shape, Tube, TubeSolid, cylinder


@dataclass(frozen=True, kw_only=True)
class Reducer(Layout, ABC):
    """A reducer is a layout that can also make its parts, place them and put them together."""

    rings: ClassVar[dict[str, str]] = {"ring": "ring"}
    """The rings have these names, from the lowest up, and each turns with this member."""
    satellite_member: ClassVar[str] = "satellite"
    """The satellites turn with this member of the linkage."""
    journal_share: ClassVar[float]
    """The journal takes this share of the satellite's root radius, which leaves room to fit a bearing."""

    @classmethod
    @abstractmethod
    def linkage(cls, design: PrecessionDesign) -> Linkage:
        """Return the Willis equations, with the usual input, output and fixed members."""

    @classmethod
    def of(cls, design: PrecessionDesign, gearing: Gearing) -> Self:
        """Lay out a reducer round its teeth, with its lowest face on z = 0."""
        placed = zip(gearing.rings, cls.rings, (-1, 1), strict=False)
        least_wall = design.allowances.least_wall if design.allowances else 0.0
        reducer = cls(
            gearing=gearing,
            rows=tuple(
                Row(pair=pair, ring=name, member=cls.rings[name], side=side) for pair, name, side in placed
            ),
            wall=max(1.2 * max(design.module), least_wall),
            clearance=design.running_clearance,
            play=design.axial_play,
            density=material_for(design.material, design.process).density,
        )
        reducer = reducer._with_journal()._completed(design)
        return replace(reducer, centre=-reducer.bottom)

    def _journal_radius(self) -> float:
        return whole_tenths(max(LEAST_SHAFT * self.module + 0.05, self.journal_share * self.root))

    def _with_journal(self) -> Self:
        radius = self._journal_radius()
        bore = radius + self.clearance / 2
        needed = bore + self.wall
        if needed > self.root:
            cause = (
                f"the satellite is {2 * self.root:.1f} mm across its roots, and its crank needs "
                f"{2 * needed:.1f} mm"
            )
            more = int(2 * (needed - self.root) / self.module) + 1
            fix = f"give the satellite and its ring {more} more teeth each"
            raise InputError("teeth.satellite", cause, fix)
        return replace(
            self, journal=Journal(radius=radius, bore=bore, collar=bore + 0.8 * self.wall, plain=True)
        )

    @abstractmethod
    def _completed(self, design: PrecessionDesign, /) -> Self:
        """Add the scheme's own sizes once the journal is known, or refuse the design."""

    @property
    @abstractmethod
    def bottom(self) -> float:
        """Return the lowest z of the bare reducer, from O."""

    @property
    @abstractmethod
    def top(self) -> float:
        """Return the highest z of the bare reducer, from O."""

    @abstractmethod
    def parts(self) -> tuple[Part, ...]:
        """Return the parts of the bare reducer."""

    @abstractmethod
    def instances(self, speeds: Speeds) -> tuple[Instance, ...]:
        """Place the parts, and set them moving."""

    @abstractmethod
    def steps(self) -> tuple[AssemblyStep, ...]:
        """Return the order in which the bare reducer goes together."""

    def mounting_steps(self, instances: Sequence[Instance]) -> tuple[AssemblyStep, ...]:
        """Return the steps that set each cone's place on its axis, and with it the backlash."""
        working = (mounted for mounted in self.mounted_pairs(instances) if has_contact(mounted.pair))
        return tuple(AssemblyStep(mounting_text(mounted), ()) for mounted in working)

    @property
    def satellite_names(self) -> list[str]:
        """Return the names of the satellites' instances."""
        return ["satellite"]

    def satellite_shape(self, bore: Sequence[Tube] = ()) -> Shape:
        """Return the satellite, with a plain bore for its journal unless another is given."""
        crowns = [crown_tube(self, row) for row in self.rows]
        length = crowns[-1].heights[-1]
        bore = bore or [cylinder(self.journal.bore, 0.0, length)]
        return TubeSolid((*crowns, *bore, *self._satellite_features(crowns)))

    def _satellite_features(self, _crowns: Sequence[Tube], /) -> list[Tube]:
        """Return what the satellite has besides its crowns and its bore."""
        return []

    def satellite_rings(self, spin: float) -> list[Ring]:
        """Return the satellite's masses. It turns `spin` times on its journal as the crank turns once."""
        bore = self.journal.bore
        ends = [(row.crown_bottom, row.crown_bottom + row.crown_width) for row in self.rows]
        rings = [
            Ring.solid(self.density, ((row.crown_root + row.crown_tip) / 2, bore), end, spin)
            for row, end in zip(self.rows, ends, strict=True)
        ]
        necks = [(lower[1], upper[0]) for lower, upper in pairwise(ends)]
        return rings + [Ring.solid(self.density, (self.neck_radius, bore), neck, spin) for neck in necks]

    def shaking(
        self, speeds: Speeds, bearings: Callable[[float], list[Ring]] = lambda _: []
    ) -> tuple[Shaking, ...]:
        """Give the force and the couple of one satellite on its crank, with the `bearings` at its spin."""
        spin = float(speeds[self.satellite_member] / speeds["crank"]) - 1
        rings = self.satellite_rings(spin) + bearings(spin)
        name = "satellite" if self.satellites == 1 else "each satellite; together they cancel"
        return (unbalance_of(rings, self.tilt).shaking(name, centre_of(rings, self.tilt)),)

    def _toothed_parts(self) -> tuple[Part, ...]:
        return satellite_part(self, self.satellite_shape), *map(ring_part, self.rows)

    def _toothed_instances(self, speeds: Speeds) -> tuple[Instance, ...]:
        spin = speeds[self.satellite_member] - speeds["crank"]
        satellites = []
        for index, name in enumerate(self.satellite_names):
            # Each satellite is the first one, rolled round the ring to its place.
            phase = -tau * index / self.satellites / self.rows[0].pair.teeth_ratio
            motion = on_journal(self, speeds, index).move(z=self.satellite_bottom).turn(phase).spin(spin)
            satellites.append(Instance(name, "satellite", motion, self.satellite_member))
        rings = (
            on_main_axis(self, speeds, row.ring, row.ring_bottom, row.phase, row.member) for row in self.rows
        )
        return *satellites, *rings

    def mounted_pairs(self, instances: Sequence[Instance]) -> list[MountedPair]:
        """Return the pairs of the first satellite, in the order of the linkage's equations."""
        motions = {instance.name: instance.motion for instance in instances}
        satellite = self.satellite_names[0]
        pairs = []
        for number, row in enumerate(self.rows, start=1):
            if row.cone_is_satellite:
                mounted = MountedPair(
                    pair=row.pair,
                    cylinder=row.ring,
                    cone=satellite,
                    cone_motion=motions[satellite].then(crown_motion(self, row)),
                    crown=f"-{number}" if len(self.rows) > 1 else "",
                )
            else:
                mounted = MountedPair(
                    pair=row.pair, cylinder=satellite, cone=row.ring, cone_motion=motions[row.ring]
                )
            pairs.append(replace(mounted, upside_down=row.upside_down))
        return pairs

    def meshes(self, instances: Sequence[Instance], friction: float) -> tuple[Mesh, ...]:
        """Return every mesh, with its estimated efficiency and stresses."""
        pairs = self.mounted_pairs(instances)
        first = [
            replace(
                cone_mesh(mounted, equation, friction), joint_losses=self._joint_losses(equation, friction)
            )
            for equation, mounted in enumerate(pairs)
        ]
        others = [
            replace(mesh, between=(name, mesh.between[1]))
            for name in self.satellite_names[1:]
            for mesh in first
        ]
        return *first, *others

    def _joint_losses(self, equation: int, friction: float) -> tuple[JointLoss, ...]:
        """Return the sliding joints that one mesh's force loads."""
        if not self.journal.plain:
            return ()
        arm = self._journal_force_radius(equation)
        share = journal_loss(friction, journal_radius=self.journal.radius, force_radius=arm)
        return (JointLoss(name="journal of the satellite", share=share, replaceable=True),)

    @abstractmethod
    def _journal_force_radius(self, equation: int, /) -> float:
        """Return one mesh's torque on the satellite over the force that it brings on the journal, in mm."""

    @abstractmethod
    def links(self, loading: Loading) -> list[Link]:
        """Rate the links of the load path other than the teeth."""

    def link_makers(self) -> tuple[LinkMaker, ...]:
        """Return what rates this reducer's links. A housing asks the reducer that it has altered."""
        return (self.links,)

    def couplings(self) -> tuple[Coupling, ...]:
        """Return the joints that have no teeth, beginning with each satellite's journal."""
        play = 2 * (self.journal.bore - self.journal.radius)
        return tuple(
            Coupling(between=("crank", name), form="journal", play=play) for name in self.satellite_names
        )

    def crank_table(self) -> Table:
        """List the sizes of the crank and of what rides on it."""

        def rows() -> Iterator[dict[str, Any]]:
            sizes = {"journal diameter (mm)": 2 * self.journal.radius} | self._crank_sizes()
            return ({"item": item, "value": value} for item, value in sizes.items())

        note = "The crank is sized by proportion; the load path gives what it carries."
        return Table("crank", "Crank", {"item": "", "value": ""}, DeferredRows(rows), note)

    def _crank_sizes(self) -> dict[str, float]:
        """Return the scheme's own rows for the crank's table."""
        return {}
