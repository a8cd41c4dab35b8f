"""What each kind of drive tells the shared housing about itself.

A kind's `fit_out` adds its inner hardware (carrier, crank bearings, output plate) to the pieces, writes the
steps that bring every one of its instances into the housing, and returns a `Core`. The housing stands
ready below, with the input shaft rising from its floor; spacers, the cover and the output follow.

Heights and radii are in the drive's own world, in mm. Holes and hubs go into a part's `TubeSolid` shape, or
the one that a `Cut` cuts, or the first of a `Fused`.
"""

from dataclasses import dataclass, replace
from math import inf
from typing import Any, Protocol

from gearcad.gearbox.kit import Kit
from gearcad.gearbox.pieces import Pieces
from gearcad.model.stages import prefixed


@dataclass(frozen=True, kw_only=True)
class Headroom:
    """A boss of this radius may stand on a part, up to this height."""

    radius: float
    top: float


@dataclass(frozen=True, kw_only=True)
class InputPart:
    """The input part is solid within `radius` of the main axis, from a flat face at `bottom` up to `top`."""

    instance: str
    radius: float
    bottom: float
    top: float
    flat_topped: bool = True
    """The part ends at `top` with a flat face, through which a screw can be reached."""
    tip_radius: float | None = None
    """The part has straight or helical teeth that reach this far, and that may be run on downwards."""
    herringbone: bool = False
    """The carrier's plate comes up over the hub, so the hub may be no wider than the teeth."""
    headroom: Headroom | None = None
    """The part is to reach this high, so that what lies above keeps it on its shaft."""
    set_screw_below: float | None = None
    """Thrust would pull the part off its shaft, and a key can reach a set screw below this height."""
    flat_angle: float = 0.0
    """The shaft's flat, and the set screw, face this way, in radians."""
    upside_down: bool = False
    """The part prints on its top face, so a hub under it needs no support."""
    fused: bool = False
    """The solid core runs through several fused shapes, so that a bore must be cut."""
    foot: float = 0.0
    """A hub under the part has at least this radius, so that the part prints on it."""
    least_shaft: float = 0.0
    """A plain shaft has at least this diameter, for the side load that the part puts on it."""


@dataclass(frozen=True, kw_only=True)
class OutputPart:
    """The output member ends in a plate, as thick as `Kit.plate_over` asks. Nothing moves above it."""

    instance: str
    radius: float
    """The plate's flat top is free of holes within this radius."""
    top: float
    recess: float = 0.0
    """The plate has a central recess of this radius underneath."""
    web: float = inf
    """The plate is this thick over that recess."""
    upright: bool = False
    """The part prints with its top up, so that a journal or a sun can stand on it."""
    widest: float = inf
    """A ring is lowered over the part, so nothing on it may be wider than this radius."""
    takes_bolts: bool = True
    """The plate has room for screws and dowels from above. Without it, a journal must stand on the plate."""
    thrust: float = 0.0
    """The teeth push the member along the axis with this force, in N for each N·m that it carries."""


@dataclass(frozen=True, kw_only=True)
class Layer:
    """A fixed instance whose outside is one plain cylinder becomes a slice of the housing."""

    instance: str
    radius: float
    """It is solid from here outwards."""
    bottom: float
    top: float
    rim: float = 0.0
    """Its teeth need this much material behind their roots."""


@dataclass(frozen=True, kw_only=True)
class Core:
    """One stage, with its inner hardware, takes this room and has these ends."""

    input: InputPart
    output: OutputPart
    fixed: tuple[Layer, ...]
    """The layers are listed from the lowest up."""
    radius: float
    """All that moves keeps within this."""
    bottom: float
    """All that moves keeps above this."""
    end_float: bool = True
    """The output may move outwards by the axial play. Cones, whose backlash that would take, forbid it."""
    takes_counterweights: bool = False
    """The stage follows the key `balance`."""

    @property
    def lowest(self) -> float:
        """Return the height of the lowest part, moving or fixed."""
        return min(self.bottom, self.input.bottom, self.fixed[0].bottom)

    def in_train(self, number: int, rise: float) -> "Core":
        """Return the core with the names of a train's stage, raised to its place."""

        def placed(item: Any, *heights: str) -> Any:
            raised = {key: getattr(item, key) + rise for key in heights if getattr(item, key) is not None}
            return replace(item, instance=prefixed(number, item.instance), **raised)

        driven = placed(self.input, "bottom", "top", "set_screw_below")
        if driven.headroom:
            driven = replace(driven, headroom=replace(driven.headroom, top=driven.headroom.top + rise))
        return replace(
            self,
            input=driven,
            output=placed(self.output, "top"),
            fixed=tuple(placed(layer, "bottom", "top") for layer in self.fixed),
            bottom=self.bottom + rise,
        )


class HousingJob(Protocol):
    """A kind's housing.py offers this."""

    def fit_out(self, design: Any, kit: Kit, pieces: Pieces) -> Core:
        """Add the inner hardware to `pieces`, which hold the bare drive."""
