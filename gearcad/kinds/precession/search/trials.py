"""Works out one set of precession teeth in full: a placement with whole flanks, and a size for the load."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from gearcad.designs.sections import parse_section
from gearcad.errors import InputError
from gearcad.gearbox.kit import process_or_default
from gearcad.gearbox.needs import needs
from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.gearing import gearing_of, keys_of, sound_gearings
from gearcad.kinds.precession.schemes import reducer_of
from gearcad.kinds.precession.search.teeth import ToothCounts
from gearcad.kinds.precession.teeth.placement import LEAST_CONTACT_RATIO, is_sound
from gearcad.synthesis.candidate import Candidate, NoDesignError, candidate_of
from gearcad.synthesis.modules import MODULES, default_module
from gearcad.synthesis.request import Request
from gearcad.synthesis.sizing import HARDWARE_STEPS, Floor, Maker, Sized, Widths, sized

WIDTHS = {
    "james": Widths(least=3, usual=5, most=6),
    "khv": Widths(least=4, usual=8, most=8),
    "2kh": Widths(least=3, usual=5, most=5),
}
"""A wider face needs a smaller nutation, since the eccentricity changes along it; a 2kh then grows long."""
_ROUND_JOURNAL = 19.5
"""The journal's eccentricity, a stock bearing and the teeth's dedendum add this to a crown's diameter."""
_CRANK_SHARE = 0.75
"""Where no load is stated, a boxed crank survives at least this share of what the teeth do."""

Placement = dict[str, Any]
"""A placement is the design file's module, nutation, offset, addenda and shift."""


class NoPlacementError(NoDesignError):
    """No nutation and offset give these teeth whole flanks and leave room for the other parts."""


def sized_candidate(teeth: ToothCounts, request: Request, rival: Candidate | None = None) -> Candidate:
    """Place and size a set of teeth, or raise NoDesignError. An unloaded box starts at a `rival`'s module."""
    widths = WIDTHS["2kh" if teeth.has_two_rows else teeth.scheme]
    if request.motor:
        widths = replace(widths, least=widths.usual)
    unloaded_box = request.motor and not (request.loaded or request.module)
    module = default_module(request)
    if unloaded_box and teeth.has_two_rows:
        module = module_round_crank(teeth, request)
    if unloaded_box and rival:
        assert isinstance(rival.design, PrecessionDesign)
        module = rival.design.module[0]
    placement = _smallest_placement(teeth, request, module, request.face_width or widths.usual * module)
    make = partial(_resized, teeth, request, placement)
    if unloaded_box:
        smallest = sized(request, make, widths, Floor(module=module))
        design, drive = smallest if rival else _with_sound_crank(request, make, widths, smallest)
    else:
        design, drive = sized(request, make, widths)
    assert isinstance(design, PrecessionDesign)
    return candidate_of(design, drive, f"{teeth.summary}, m {design.module[0]:g}, {design.nutation:g}°")


def module_round_crank(teeth: ToothCounts, request: Request) -> float:
    """Return the least module at which a 2kh's crowns hold a crank that the input shaft can run into.

    With a thinner crank, the shaft ends in a hub under it, and the box is longer by that shaft.
    """
    assert request.motor
    walls = 4 * process_or_default(request.process).least_wall
    crown = needs(request.process, request.motor).shaft + walls + _ROUND_JOURNAL
    least = max(crown / teeth.fewest, default_module(request))
    return next((module for module in MODULES if module >= least), MODULES[-1])


def _with_sound_crank(request: Request, make: Maker, widths: Widths, smallest: Sized) -> Sized:
    """Go up the modules until the crank is about as strong as the teeth, or else keep the box as narrow.

    The least box that can be built may have a crank so thin that it breaks under a tenth of the teeth's load.
    """
    found = narrow = smallest
    for _ in range(HARDWARE_STEPS):
        design, drive = found
        assert isinstance(design, PrecessionDesign)
        assert drive.rating
        links = drive.rating.links
        teeth = min(link.peak for link in links if link.of_teeth)
        crank = min((link.peak for link in links if link.between == ("crank",)), default=inf)
        if crank >= _CRANK_SHARE * teeth:
            return found
        assert drive.housing and narrow[1].housing
        if drive.housing.diameter <= narrow[1].housing.diameter:
            narrow = found
        try:
            found = sized(request, make, widths, Floor(module=1.01 * design.module[0]))
        except NoDesignError:
            break
    return narrow


def _design(teeth: ToothCounts, request: Request, width: float, placement: Placement) -> PrecessionDesign:
    keys = teeth.design_keys() | {"face_width": width} | placement | request.design_keys()
    return parse_section(PrecessionDesign, keys)


def _smallest_placement(teeth: ToothCounts, request: Request, module: float, width: float) -> Placement:
    design = _design(teeth, request, width, {"module": module})
    reason = (
        f"on a face of {width:g} mm at module {module:g}, no nutation keeps the flanks whole with tips of "
        f"0.25 modules and a contact ratio of {LEAST_CONTACT_RATIO}"
    )
    try:
        gearings = sound_gearings(design, whole_tips=True) or sound_gearings(design)
    except InputError as error:
        raise NoPlacementError(f"With {teeth.summary}, {error.cause}.") from None
    for gearing in gearings:
        try:
            reducer_of(design, gearing)
        except InputError as error:
            reason = error.cause
        else:
            return {"module": module} | keys_of(design, gearing)
    raise NoPlacementError(f"With {teeth.summary}, {reason}.")


def _resized(
    teeth: ToothCounts, request: Request, placement: Placement, module: float, width: float
) -> PrecessionDesign:
    """Scale a placement to another size, or find a new one if the backlash or the width has spoilt it."""
    offsets = placement["offset"] if isinstance(placement["offset"], list) else [placement["offset"]]
    scale = module / placement["module"]
    scaled = placement | {"module": module, "offset": [round(offset * scale, 2) for offset in offsets]}
    design = _design(teeth, request, width, scaled)
    if all(is_sound(pair) for pair in gearing_of(design).pairs):
        return design
    return _design(teeth, request, width, _smallest_placement(teeth, request, module, width))
