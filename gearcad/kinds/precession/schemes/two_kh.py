"""In a 2kh, one satellite has two crowns: one rolls in a fixed ring, and the other drives the output ring."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from gearcad.errors import InputError
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.layout import LEAST_SHAFT, Forces, whole_tenths
from gearcad.kinds.precession.schemes.cranked import Cranked
from gearcad.kinematics.willis import Linkage, Willis
from gearcad.model.drive import AssemblyStep
from gearcad.model.load_path import Loading
from gearcad.shapes import Tube, cylinder


@dataclass(frozen=True, kw_only=True)
class TwoKh(Cranked):
    """The ratio of a 2kh is 1 / (1 − z_fixed·z_b / (z_a·z_output)), with crowns a and b."""

    rings: ClassVar[dict[str, str]] = {"ring-1": "ring-1", "ring-2": "ring-2"}
    journal_share = 0.5
    support = "a beam that rests on the middles of its two shafts"

    @classmethod
    def linkage(cls, design: PrecessionDesign) -> Linkage:
        """Drive the crank, hold the lower ring, and take the output from the upper one."""
        fixed, output = cls.rings.values()
        equations = tuple(
            Willis(
                "satellite",
                member,
                (design.teeth_of("satellite", row), design.teeth_of("ring", row)),
                internal=True,
                carrier="crank",
            )
            for row, member in enumerate((fixed, output))
        )
        return Linkage(equations, ("crank", fixed, output), input="crank", output=output, fixed=(fixed,))

    def _journal_radius(self) -> float:
        """Make the journal wide enough for the satellite to pass the crank's upper stub."""
        over_stub = self.journal_over(LEAST_SHAFT * self.module, self.top)
        return max(super()._journal_radius(), whole_tenths(over_stub + 0.1))

    def _completed(self, _design: PrecessionDesign) -> Self:
        reach = self.gearing.reach
        if reach <= 0:
            least = (
                min(abs(pair.offset) for pair in self.gearing.rings if not pair.is_coupling)
                - reach
                + self.play
            )
            cause = "the two rows lie so near to O that the tilted satellite would strike the other ring"
            raise InputError("offset", cause, f"use {least:.1f} or more, or a smaller nutation")
        return replace(self, stub=whole_tenths(self.journal.radius - self.journal_over(0.0, self.top)))

    @property
    def top(self) -> float:
        """Return the z of the end of the crank's upper stub."""
        return self.gears_top + self.stub_length

    @property
    def crank_top(self) -> float:
        """Let the crank stand out above the output ring, so that it can be held at both ends."""
        return self.top

    def _satellite_features(self, crowns: Sequence[Tube]) -> list[Tube]:
        """Join the two crowns with a neck."""
        lower, upper = crowns
        return [cylinder(self.neck_radius, lower.heights[-1], upper.heights[0])]

    def crank_loads(self, loading: Loading) -> Forces:
        """Add the reaction of the upper shaft, from the moments about the lower one."""
        loads = super().crank_loads(loading)
        lower = self.bottom + self.stub_length / 2
        upper = self.top - self.stub_length / 2
        reaction = -sum(force * (height - lower) for height, force in loads) / (upper - lower)
        return [*loads, (upper, reaction)]

    def steps(self) -> tuple[AssemblyStep, ...]:
        """Finish with the output ring."""
        upper = self.rows[1]
        text = f"Lower {upper.ring} round the upper crown."
        return *super().steps(), AssemblyStep(text, (upper.ring,), self.sliding_direction(upper))


@dataclass(frozen=True, kw_only=True)
class CoupledKhv(TwoKh):
    """A khv with a gear coupling in place of its pins is a 2kh whose second row has equal teeth."""

    rings: ClassVar[dict[str, str]] = {"ring": "ring", "output-ring": "output"}
