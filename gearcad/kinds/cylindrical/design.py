"""Defines the designs of one involute gear, and of a pair."""

from typing import Any, Literal

from gearcad.designs.base import InvoluteDesign
from gearcad.errors import InputError
from gearcad.values import Gap, Length, Module, Section, Shift, Teeth


class GearTeeth(Section):
    """Holds the [teeth] table of a lone gear."""

    gear: Teeth
    """Counts the teeth of the gear."""


class GearShift(Section):
    """Holds the [shift] table of a lone gear."""

    gear: Shift | None = None
    """Shifts the profile, in modules. Left out, it is 0."""


class GearDesign(InvoluteDesign):
    """Describes one involute gear: spur, helical or herringbone, with outer or inner teeth."""

    kind: Literal["gear"] = "gear"
    """Says that the design is one involute gear."""
    module: Module
    """Sets the normal module, in mm."""
    teeth: GearTeeth
    """Gives the number of teeth of each wheel."""
    shift: GearShift = GearShift()
    """Gives profile shifts in modules, keyed like [teeth]. Positive thickens the tooth, on rings too."""
    internal: bool = False
    """Makes the gear a ring."""
    tip_shortening: Gap = 0.0
    """Shortens the tips by this much on the radius, in mm."""

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if self.tolerance:
            raise InputError("tolerance", "a gear alone cannot bind", "use a pair, or remove [tolerance]")


class PairTeeth(Section):
    """Holds the [teeth] table of a pair."""

    pinion: Teeth
    """Counts the teeth of the pinion."""
    wheel: Teeth
    """Counts the teeth of the wheel."""


class PairShift(Section):
    """Holds the [shift] table of a pair."""

    pinion: Shift | None = None
    """Shifts the profile of the pinion, in modules. Left out, it is chosen and reported."""
    wheel: Shift | None = None
    """Shifts the profile of the wheel, in modules. Left out, it is chosen and reported."""


class PairDesign(InvoluteDesign):
    """Describes a pinion that drives a wheel or a ring, on parallel axes."""

    kind: Literal["pair"] = "pair"
    """Says that the design is a pair of involute gears."""
    module: Module
    """Sets the normal module, in mm."""
    teeth: PairTeeth
    """Gives the number of teeth of each wheel."""
    shift: PairShift = PairShift()
    """Gives profile shifts in modules, keyed like [teeth]. Positive thickens the tooth, on rings too."""
    internal: bool = False
    """Makes the wheel a ring."""
    centre_distance: Length | None = None
    """Sets the centre distance, in mm; open shifts are chosen to meet it. Left out, it follows from the
    shifts.
    """
    tip_shortening: Gap = 0.0
    """Shortens the tips by this much on the radius, in mm."""
