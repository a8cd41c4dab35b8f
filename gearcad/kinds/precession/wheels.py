"""A row's cylinder is made from what the design states of it."""

from dataclasses import dataclass, replace

from gearcad.kinds.precession.profiles.keys import INVOLUTE, PINS, Points
from gearcad.kinds.precession.profiles.pins import USUAL_PIN, pin_tooth
from gearcad.kinds.precession.profiles.tooth import OwnTooth
from gearcad.kinds.precession.refusals import usable_cylinder
from gearcad.parts.involute import modified
from gearcad.teeth.involute import Gear


@dataclass(frozen=True, kw_only=True)
class StatedCylinder:
    """These are a cylinder's keys. None stands for one that is left out."""

    name: str
    plain: Gear
    """This has the teeth, the module and the basic rack."""
    profile: str | Points | None
    pin_diameter: float | None
    shift: float | None
    addendum: float | None
    tip_relief: float
    lead_crowning: float

    def made(self) -> tuple[Gear, OwnTooth | None]:
        """Return the gear, and its own tooth if it is no involute."""
        plain = self.plain
        if self.profile in (None, INVOLUTE):
            gear = replace(
                plain,
                shift=plain.shift_against_undercut if self.shift is None else self.shift,
                rack=replace(plain.rack, addendum=self.addendum or plain.rack.addendum),
            )
            gear = modified(gear, tip_relief=self.tip_relief, lead_crowning=self.lead_crowning)
            return usable_cylinder(self.name, gear), None
        if self.profile == PINS:
            diameter = self.pin_diameter or USUAL_PIN * plain.module
            tooth = pin_tooth(
                plain.teeth, plain.module, diameter, dedendum=plain.rack.dedendum, internal=plain.internal
            )
        else:
            from gearcad.kinds.precession.profiles.points import given_tooth  # It loads SciPy.

            assert self.profile is not None
            tooth = given_tooth(self.profile, plain.teeth, plain.module, internal=plain.internal)
        return tooth.nominal_gear, tooth
