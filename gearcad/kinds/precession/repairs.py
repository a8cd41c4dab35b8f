"""These changes of keys may cure a refused precession pair or reducer.

A drive whose flanks are at fault brings its own cures, from pair_cures.py and reducer_cures.py.
"""

from collections.abc import Iterator

from gearcad.kinds.precession.design import PrecessionDesign
from gearcad.kinds.precession.reducer_cures import sound_keys
from gearcad.repairs.faults import Change, Fault, Proposal, scaled, steps

_NO_PLACE = ("nutation", "offset")
"""A face that has no place on its cone is refused under one of these keys."""
_NO_ROOM = "teeth.satellite"
"""A satellite that is too small for its crank or its output pins is refused under this key."""


def proposals(fault: Fault) -> Iterator[Proposal]:
    """Yield the changes that keep the teeth first, then those that keep the ratio, and then more teeth."""
    design = fault.design
    if fault.name == "bears-on-edge" and fault.finding:
        yield {"crowning": fault.finding.limit}
    if fault.name == "backlash-enlarged" and design:
        cylinder = design.cylinder if isinstance(design, PrecessionDesign) else "cylinder"
        yield steps(f"addendum.{cylinder}", (0.9, 0.8, 0.7, 0.6))
        yield {"cone_form": "envelope"} | ({"helix_angle": 0} if fault.value("helix_angle") else {})
    if design is None or fault.name not in (*_NO_PLACE, _NO_ROOM):
        return
    if nutation := fault.number("nutation"):
        yield steps("nutation", scaled(nutation, 0.7, 6))
    yield steps("face_width", scaled(fault.number("face_width"), 0.7, 4))
    if not isinstance(design, PrecessionDesign):
        return
    if fault.name == _NO_ROOM:
        if design.scheme == "khv":
            yield {"coupling": "teeth"}
        yield (_with_teeth(design, times=times) for times in (2, 3))
        if not design.traits.has_sun:
            yield (_with_teeth(design, more=more) for more in (2, 5, 10, 20, 40))
    elif keys := sound_keys(design):
        yield keys


def _with_teeth(design: PrecessionDesign, *, times: int = 1, more: int = 0) -> Change:
    """Multiply every tooth count, which keeps the ratio, or add to each, which keeps the differences."""
    teeth = design.teeth
    return {
        "teeth.sun": teeth.sun and times * teeth.sun,
        "teeth.satellite": [times * count + more for count in teeth.satellite],
        "teeth.ring": [times * count + more for count in teeth.ring],
    }
