"""One mesh is followed through a pitch under its load, and its figures are read off."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.loaded.contact import Contact, ElasticMesh
from gearcad.progress import Progress, silent

EDGE_ZONE = 0.1
"""Pressure within this many modules of a tip's corner belongs to the edge."""
END_ZONE = 1 / 12
"""So does pressure within this share of the face from either end."""
_CORNER_RADIUS = 0.6
"""A ridge that is sharper than this many modules is a corner."""
_CONTACT_ZONE = 0.17
"""Stress within this share of a flank's length from a contact belongs to the contact, not to the root."""
_POSITIONS = 16
_BUSY_POSITIONS = 4
_BUSY = 10
"""With more pairs in contact than this, one position is much like another."""
_REFINEMENTS = 2
_SPIKE = 1.1
_LEAST_SHARE = 0.005
"""A pair counts as in contact from this share of the greatest force on a pair."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Position:
    """This reads the figures of one contact."""

    mesh: ElasticMesh
    contact: Contact

    def root_tension(self, side: int) -> Array:
        """Return the stress (tooth, point) in one wheel's roots, in MPa. Bought pins have none."""
        compliance = self.mesh.compliances[side]
        if compliance is None:
            return np.zeros(1)
        tension = compliance.root_tension(self.mesh.gathered(side, self.contact))
        cells, forces = self.contact.cells, self.contact.forces
        peaks = np.flatnonzero(forces.any(axis=1)), forces.argmax(axis=1)[forces.any(axis=1)]
        tooth, share, z = (
            values[side][peaks][:, None] for values in (cells.teeth, cells.shares, cells.heights)
        )
        beside = np.abs(compliance.root_points[:, 2] - z) < np.diff(compliance.grid.heights).max()
        strip, point = np.nonzero(beside & (np.abs(compliance.root_shares - share) < _CONTACT_ZONE))
        tension[tooth[strip, 0], point] = 0.0
        return tension

    @cached_property
    def root_stress(self) -> tuple[float, float]:
        """Return the greatest tension in each wheel's roots, in MPa."""
        return float(self.root_tension(0).max()), float(self.root_tension(1).max())

    def _from_corner(self, side: int) -> Array:
        """Return each cell's distance from the corners of a wheel's flank, in modules."""
        row, cells = self.mesh.engagement.rows[side], self.contact.cells
        share, z = cells.shares[side], cells.heights[side]
        if row.tips is None:
            return np.full(share.shape, np.inf)
        lowest = row.flank.last_corner(z, _CORNER_RADIUS * row.module)
        return np.minimum(1 - share, share - lowest) * row.flank.length(z) / row.module

    @cached_property
    def at_tips(self) -> Array:
        """Mark the cells that lie along a tip's corner, or along the ridge where an involute begins."""
        return np.minimum(self._from_corner(0), self._from_corner(1)) < EDGE_ZONE

    @cached_property
    def at_ends(self) -> Array:
        """Mark the cells at an end of either face."""
        engagement, cells = self.mesh.engagement, self.contact.cells
        zone = END_ZONE * np.ptp(engagement.slices)
        margins = [
            np.minimum(z - row.face[0], row.face[1] - z)
            for row, z in zip(engagement.rows, cells.heights, strict=True)
        ]
        return np.minimum(*margins) < 0.99 * zone

    @cached_property
    def pressures(self) -> Array:
        """Return the pressures without the spikes that a kink in a flank makes, which are edges too.

        A strip's pressure is capped a little above that of the Hertz ellipse with the same load and spread.
        """
        contact = self.contact
        shares = contact.forces / np.maximum(contact.forces.sum(axis=1, keepdims=True), 1e-300)
        places = np.arange(shares.shape[1])
        spread = (
            np.sqrt(np.maximum(shares @ places**2 - (shares @ places) ** 2, 1 / 12)) * contact.widths[:, 0]
        )
        return np.minimum(contact.pressures, (_SPIKE * self.line_loads / (np.pi * spread))[:, None])

    @cached_property
    def contact_stress(self) -> float:
        """Return the greatest pressure away from the edges, in MPa."""
        return float(np.max(self.pressures, where=~(self.at_tips | self.at_ends), initial=0.0))

    @cached_property
    def end_pressure(self) -> float:
        """Return the greatest pressure at an end of the face, away from the tips, in MPa."""
        return float(np.max(self.pressures, where=self.at_ends & ~self.at_tips, initial=0.0))

    @cached_property
    def line_loads(self) -> Array:
        """Return the force on each strip over its length, in N/mm."""
        return (self.contact.forces / self.contact.lengths).sum(axis=1)

    @cached_property
    def tip_loads(self) -> Array:
        """Return the line loads (wheel, strip) of strips whose pressure is greatest on that wheel's tip."""
        contact = self.contact
        strips, peak = contact.strips, contact.pressures.argmax(axis=1)
        own, other = (row.tips is not None for row in self.mesh.engagement.rows)
        on_own = own & (strips.high >= 1) & (peak == contact.forces.shape[1] - 1)
        on_other = other & (strips.low <= strips.lowest) & (peak == 0) & self.at_tips[:, 0]
        return np.where([on_own, on_other], self.line_loads, 0.0)

    @property
    def pairs(self) -> int:
        """Count the pairs of teeth that carry load."""
        forces = np.array(list(self.contact.pair_forces.values()))
        return int((forces > _LEAST_SHARE * forces.max()).sum()) * self.mesh.engagement.waves

    @property
    def lever(self) -> float:
        """Return the torque over the transverse force, in mm: an involute wheel's base radius."""
        cells, forces = self.contact.cells, self.contact.forces
        return float((forces * cells.lever).sum() / (forces * cells.transverse).sum())

    @property
    def wind_up(self) -> float:
        """Return how far the load turns the second wheel beyond the first touch, in radians."""
        return self.contact.turn - self.contact.free_turn


@dataclass(frozen=True, eq=False, kw_only=True)
class Cycle:
    """The torque is on the second wheel, in N·m. The input turns by `period` degrees for a pitch."""

    mesh: ElasticMesh
    torque: float
    period: float
    even: tuple[Position, ...]
    """These are evenly spaced, and give the means."""
    positions: tuple[Position, ...]
    """These include those that were added round the peaks, in the order of their angles."""

    @property
    def pairs_in_contact(self) -> tuple[int, int]:
        """Count the least and the most pairs that carry load at once."""
        counts = [position.pairs for position in self.positions]
        return min(counts), max(counts)

    @property
    def root_stress(self) -> tuple[float, float]:
        """Return the greatest tension in each wheel's roots, in MPa."""
        first, second = np.max([position.root_stress for position in self.positions], axis=0)
        return float(first), float(second)

    @property
    def contact_stress(self) -> float:
        """Return the greatest pressure away from the edges, in MPa."""
        if self.only_on_edges:
            return float(max(position.pressures.max() for position in self.positions))
        return max(position.contact_stress for position in self.positions)

    @property
    def only_on_edges(self) -> bool:
        """Tell whether the teeth touch nowhere else, so that the contact stress is an edge's."""
        return not any(position.contact_stress for position in self.positions)

    @cached_property
    def lever(self) -> float:
        """Return the mean lever, by which angles become lengths along the line of action, in mm."""
        return float(np.mean([position.lever for position in self.even]))

    def stiffness_at(self, position: Position) -> float:
        """Return the force for each mm of face over the approach, in N/(mm·µm)."""
        face = min(np.ptp(self.mesh.engagement.slices), np.ptp(self.mesh.engagement.rows[1].face))
        return float(self.torque / (position.wind_up * self.lever**2 * face))

    @property
    def mesh_stiffness(self) -> float:
        """Return the mean stiffness, in N/(mm·µm)."""
        return float(np.mean([self.stiffness_at(position) for position in self.even]))

    @property
    def wind_up(self) -> float:
        """Return the mean turn of the second wheel beyond the first touch, in radians."""
        return float(np.mean([position.wind_up for position in self.even]))

    @property
    def errors(self) -> Array:
        """Return the second wheel's lag at each position, from its least, in µm along the line of action."""
        turns = np.array([position.contact.turn for position in self.positions])
        return 1000 * self.lever * (turns - turns.min())

    @property
    def transmission_error(self) -> float:
        """Return the lag from peak to peak, in µm."""
        return float(self.errors.max())

    @property
    def tip_shares(self) -> Array:
        """Return the greatest line load on the corner of each wheel's tips, over the greatest anywhere."""
        on_tips = np.max([position.tip_loads.max(axis=1) for position in self.positions], axis=0)
        return on_tips / max(position.line_loads.max() for position in self.positions)

    @property
    def tip_share(self) -> float:
        """Return the greater of the two."""
        return float(self.tip_shares.max())

    @property
    def end_excess(self) -> float:
        """Return the greatest pressure at an end of the face, over the contact stress."""
        return max(position.end_pressure for position in self.positions) / max(self.contact_stress, 1e-9)


def cycle_of(mesh: ElasticMesh, torque: float, period: float, progress: Progress = silent) -> Cycle:
    """Solve evenly spaced positions, and then look closer on both sides of each stress's peak."""
    solved: dict[float, Position] = {}

    def at(phase: float) -> Position:
        phase = round(phase % 1, 9)
        if phase not in solved:
            progress(f"position {len(solved) + 1}")
            solved[phase] = Position(mesh=mesh, contact=mesh.contact(phase * period, torque))
        return solved[phase]

    busy = len(at(0.0).contact.pair_forces) > _BUSY
    count = round((_BUSY_POSITIONS if busy else _POSITIONS) * mesh.engagement.fineness)
    even = tuple(at(index / count) for index in range(count))
    for halving in range(1, 1 if busy else _REFINEMENTS + 1):
        figures = [(*p.root_stress, p.contact_stress, p.tip_loads.max()) for p in solved.values()]
        for phase in {list(solved)[index] for index in np.argmax(figures, axis=0)}:
            for side in (-1, 1):
                at(phase + side / count / 2**halving)
    positions = tuple(solved[phase] for phase in sorted(solved))
    return Cycle(mesh=mesh, torque=torque, period=period, even=even, positions=positions)
