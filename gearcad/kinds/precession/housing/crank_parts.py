"""The crank of a khv or 2kh, all that rides on it, and the steps that install them with the fixed ring."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from math import pi

from gearcad.gearbox.pieces import UP, Names, Pieces
from gearcad.gearbox.seats import blind_seat
from gearcad.kinds.precession.housing.balance import counterweights, shaking_of
from gearcad.kinds.precession.housing.crank import Crank
from gearcad.kinds.precession.housing.satellites import SHIM, seat_bearings
from gearcad.kinds.precession.parts import along_journal, on_axis
from gearcad.model.couplings import Coupling
from gearcad.model.drive import Part
from gearcad.model.motion import Motion
from gearcad.parts.bearings import shim_diameter
from gearcad.shapes import Cut, Fused, Placed, RoundTube, Shape, Tube, TubeSolid, cylinder

_BENCH = "satellite"


def add_crank(crank: Crank, pieces: Pieces, satellite: Callable[[], Iterable[Tube]]) -> None:
    """Add the crank and its satellite. `satellite` gives that part's tubes, apart from its bore."""
    layout = crank.layout
    kit = crank.kit
    part = Part("crank", lambda: _crank_shape(crank), "carrier")
    pieces.add(part, pieces.turning("crank"), "crank", layout.centre + crank.bottom)
    if not kit.plastic:
        pieces.note_fit("crank", f"Ø{crank.seats.bearing.bore:g} h6, for satellite-bearing")
        pieces.note_fit("crank", f"Ø{crank.stub.bore:g} h6, for crank-bearing")
    (bearings,) = seat_bearings(layout, kit, pieces, crank.seats, satellite)
    _install_satellite(crank, pieces, bearings)
    pieces.drive = replace(pieces.drive, shaking=(partial(shaking_of, crank),))


def _crank_shape(crank: Crank) -> Shape:
    layout = crank.layout
    centre = layout.centre
    journal = layout.journal
    shoulder = crank.seats.starts[0]
    pin = [
        cylinder(journal.collar, crank.collar_bottom, shoulder),
        cylinder(journal.radius, shoulder, layout.satellite_top),
    ]
    sunk = layout.lowest(layout.satellite_top, journal.radius) - layout.module
    foot = cylinder(crank.foot_radius, centre + crank.bottom, centre + crank.foot_top)
    stub = cylinder(crank.stub.bore / 2, centre + sunk, centre + crank.top)
    weight, _ = counterweights(crank)
    weights = [weight.shape(centre)] if weight else []
    return Fused((TubeSolid((foot,)), on_axis(layout, centre, pin), TubeSolid((stub,)), *weights))


def _install_satellite(crank: Crank, pieces: Pieces, bearings: Names) -> None:
    """Follow the order in which the cylindrical wheel can slide into its cone along its own axis."""
    layout = crank.layout
    up = along_journal(layout, 1)
    down = along_journal(layout, -1)
    ring = layout.rows[0].ring
    loaded = ["satellite", *bearings]
    name = crank.seats.bearing.name
    pieces.step("Take the satellite.", ["satellite"], bench=_BENCH)
    for bearing, way, side in zip(bearings[::-1], (down, up), ("above", "below"), strict=False):
        pieces.step(f"Press a {name} bearing into it from {side}.", [bearing], way, _BENCH)
    if layout.rows[0].cone_is_satellite:
        pieces.step(f"Bring {ring} up round its lower end.", [ring], UP, _BENCH)
        pieces.step("Push the crank's journal up into the satellite.", ["crank"], up, _BENCH)
        text = (
            f"Lower all three: the crank onto its shaft, and {ring} onto the stack, with its holes in line."
        )
        pieces.step(text, ["crank", ring, *loaded])
        return
    pieces.step("Push the crank home on its shaft.", ["crank"])
    pieces.step(f"Lay {ring} on the stack, with the wide end of its cone down.", [ring])
    pieces.step(f"Push the satellite down the tilted journal, into {ring}.", loaded, down)


def add_wedge(crank: Crank, pieces: Pieces) -> None:
    """Fill the room between the tilted bearing's inner ring and that of the stub's bearing."""
    layout = crank.layout
    collar = layout.journal.collar
    flare = crank.wedge_flare
    start = layout.satellite_top
    # The wedge is modelled from its flat top, on which it prints.
    origin = -crank.wedge_top
    reach = 4 * (collar + flare) + crank.wedge_top - layout.lowest(start, collar)
    body = cylinder(collar, start, start + reach)
    if flare:
        body = RoundTube((collar, collar + flare, collar + flare), (start, start + flare, start + reach))
    hole = cylinder(crank.kit.hole(crank.stub.bore), -reach, 1.0)
    above = cylinder(2 * reach + crank.offset_at(start), 0.0, 2 * reach)
    blank: Shape = on_axis(layout, origin, [body])
    if weight := counterweights(crank)[1]:
        # The cut levels the weight's top with the wedge's.
        blank = Fused((blank, replace(weight, top=weight.top + 1.0).shape(origin)))
    shape = Cut(blank, (TubeSolid((above,)), TubeSolid((hole,))))
    flipped = Placed(shape, Motion().tilt(pi).at(0.0))
    place = pieces.turning("crank").move(z=layout.centre + crank.wedge_top)
    wedge = pieces.add(Part("wedge", lambda: flipped, "carrier"), place.tilt(pi), "crank")
    stub = crank.stub
    shim = pieces.shims(
        "crank-shim", place, "crank", bore=stub.bore, outside=shim_diameter(stub), thickness=SHIM
    )
    pieces.step("Slide the wedge down the crank's stub, and turn it until its top lies level.", wedge)
    pieces.step("Put the shim on it.", shim)


def stub_seat(crank: Crank) -> list[Tube]:
    """Make the hollow for the stub's bearing, in the world."""
    return blind_seat(crank.kit, crank.stub, crank.layout.centre + crank.plate_bottom)


def add_stub_bearing(crank: Crank, pieces: Pieces, holder: str) -> Names:
    """Press the stub's bearing into the output member, on a bench that has that member's name."""
    member = pieces.member_of(holder)
    place = pieces.turning(member).move(z=crank.layout.centre + crank.plate_bottom)
    bearing = pieces.bearings("crank-bearing", crank.stub, place, member)
    pieces.note_fit(holder, crank.kit.press_fit(crank.stub.outside, "crank-bearing"))
    pieces.couplings.append(Coupling(between=("crank-shim", "crank-bearing"), form="face"))
    pieces.step(f"Take {holder}.", [holder], bench=holder)
    pieces.step(f"Press a {crank.stub.name} bearing into it from below.", bearing, UP, holder)
    return bearing
