"""Searches for precession reducers: a few sets of each scheme, in the order that the objective favours."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import chain, dropwhile, takewhile, tee
from math import ceil

from gearcad.errors import InputError, unknown_name
from gearcad.kinds.precession.search.teeth import LEAST_TEETH, ToothCounts, tooth_sets
from gearcad.kinds.precession.search.trials import NoPlacementError, module_round_crank, sized_candidate
from gearcad.synthesis.candidate import Candidate, NoDesignError
from gearcad.synthesis.ranking import REACH, ranked
from gearcad.synthesis.request import Request
from gearcad.synthesis.shortlist import Shortlist, TooLargeError

OPTIONS = frozenset({"scheme", "planets", "min_teeth", "max_teeth"})
STALL_REACH = 1.15
"""To survive its motor, a box grows by no more than this. A 2kh grows as much in length as across."""
_RIVALS = 3
"""So many sets of each scheme are always compared, since placement can outweigh a tooth or two."""
_GAIN = 0.05
"""Another layout is listed if it is better by this share, or by a fifth of it in diameter."""
_LENGTH_IN_DIFFERENCES = 3
"""The rest of a 2kh is about as long as so many teeth of difference make it."""
_OUTPUT_RIM = 14.0
_SHELL = 20.0
"""The output ring's screws and the housing's wall add about these to the diameter, in mm."""
_WIDER_TOLERANCES = (0.01, 0.1, 1.0, 5.0, 20.0, 50.0)


def search(_kind: str, request: Request) -> list[Candidate]:
    """Rank the reducers of the scheme asked for, or of all three. The best of each stays in the table."""
    searches = [_SchemeSearch(scheme, request) for scheme in _schemes(request)]
    for each in searches:
        each.find(max(ceil(request.top / len(searches)), _RIVALS))
    together = Shortlist(request=request)
    for each in searches:
        each.find(request.top - sum(len(other.shortlist) for other in searches if other is not each))
        each.try_other_layouts()
        together.absorb(each.shortlist)
    leaders = ranked(request, (each.shortlist.best()[0] for each in searches if len(each.shortlist)))
    others = [candidate for candidate in together.best() if candidate not in leaders]
    return ranked(request, [*leaders, *others][: request.top])


def nearest_ratio(_kind: str, request: Request) -> Fraction | None:
    """Return the ratio nearest the one asked, with the teeth allowed; None if none is within a half of it."""
    for tolerance in _WIDER_TOLERANCES:
        wider = request.changed(tolerance=tolerance)
        ratios = (teeth.ratio for scheme in _schemes(request) for teeth in tooth_sets(scheme, wider))
        if nearest := min(ratios, key=request.ratio_error, default=None):
            return nearest
    return None


def _schemes(request: Request) -> list[str]:
    if request.scheme and request.scheme not in LEAST_TEETH:
        raise unknown_name("--scheme", "scheme", request.scheme, LEAST_TEETH)
    if request.scheme in ("khv", "2kh") and request.planets not in (None, 1):
        raise InputError("--planets", f"a {request.scheme} has one satellite", "leave it out")
    if request.scheme:
        return [request.scheme]
    return ["james"] if (request.planets or 1) > 1 else list(LEAST_TEETH)


class _SchemeSearch:
    """A scheme's search goes through its sets once, and can be taken up again for more."""

    def __init__(self, scheme: str, request: Request) -> None:
        self.request = request
        self.shortlist = Shortlist(request=request, most_too_large=_RIVALS)
        self._sets = _in_order(request, tooth_sets(scheme, request))
        self._least_teeth = 0
        self._satellites: int | None = None
        self._first: ToothCounts | None = None

    def find(self, wanted: int) -> None:
        """Size further sets until the shortlist holds so many, or no more will do."""
        while len(self.shortlist) < wanted and not self.shortlist.exhausted:
            teeth = next(self._sets, None)
            if teeth is None:
                return
            if teeth.fewest >= self._least_teeth and self._satellites in (None, teeth.satellites):
                self._try(teeth)

    def try_other_layouts(self) -> None:
        """Give the best teeth the other types of row, and a coupling. Keep those that gain by it."""
        found = self.shortlist.found
        if found and self.request.any_will_do:
            return
        best = self.shortlist.best()[0] if found else None
        teeth = next((key for key, candidate in found.items() if candidate is best), self._first)
        for other in teeth.other_layouts if isinstance(teeth, ToothCounts) else ():
            outcome = self.shortlist.consider(other, partial(sized_candidate, other, self.request, best))
            if (
                best
                and isinstance(outcome, Candidate)
                and not _gains(outcome, best, loaded=self.request.loaded)
            ):
                del found[other]

    def _try(self, teeth: ToothCounts) -> None:
        self._first = self._first or teeth
        outcome = self.shortlist.consider(teeth, partial(sized_candidate, teeth, self.request))
        if not isinstance(outcome, NoDesignError):
            # Once three satellites have room, the sets of two that follow are of no interest.
            self._satellites = teeth.satellites
        elif not isinstance(outcome, NoPlacementError | TooLargeError):
            # Sound teeth that lack room or strength need more than one more tooth to make a difference.
            self._least_teeth = ceil(1.1 * teeth.fewest)


def _gains(other: Candidate, usual: Candidate, *, loaded: bool) -> bool:
    """Tell whether a layout is smaller, stronger for its size or more efficient, with no new warning."""
    smaller = (
        other.overall_diameter < (1 - _GAIN / 5) * usual.overall_diameter
        or other.volume < (1 - _GAIN) * usual.volume
    )
    stronger = any(
        getattr(other, torque) / other.volume > (1 + _GAIN) * getattr(usual, torque) / usual.volume
        for torque in ("torque_capacity", "peak_torque")
    )
    thriftier = 1 - other.efficiency < (1 - _GAIN) * (1 - usual.efficiency)
    # Without a stated load, a smaller drive would win by being weaker.
    sound = loaded or other.peak_torque > (1 - 2 * _GAIN) * usual.peak_torque
    return (
        (smaller or stronger or thriftier) and sound and set(other.warning_codes) <= set(usual.warning_codes)
    )


def _likely_box(request: Request, teeth: ToothCounts) -> float:
    """Estimate the volume of a 2kh's box, in proportion, where room for the crank decides the module."""
    module = module_round_crank(teeth, request)
    fixed, output = teeth.ring
    diameter = max(module * fixed, module * output + _OUTPUT_RIM) + _SHELL
    differences = sum(teeth.ring) - sum(teeth.satellite)
    return diameter**2 * module * (differences + _LENGTH_IN_DIFFERENCES)


def _in_order(request: Request, sets: Iterator[ToothCounts]) -> Iterator[ToothCounts]:
    """Put first, among the sets with nearly the fewest teeth, those that the objective favours."""
    smallest = next(sets, None)
    if smallest is None:
        return iter(())
    sets = chain([smallest], sets)
    boxed_rows = len(smallest.ring) > 1 and request.motor and not (request.torque or request.module)
    if request.objective == "diameter" and not boxed_rows:
        return sets

    def promise(teeth: ToothCounts) -> float:
        if boxed_rows and request.objective in ("diameter", "mass"):
            return _likely_box(request, teeth)
        if request.objective == "error":
            return request.ratio_error(teeth.ratio)
        if request.objective == "efficiency":
            return teeth.sliding
        # A 2kh is as long as its rows lie from O, and that goes with their difference in teeth.
        differences = sum(teeth.ring) - sum(teeth.satellite) if len(teeth.ring) > 1 else 0
        return max(teeth.ring) ** 2 * (differences + _LENGTH_IN_DIFFERENCES)

    def is_near(teeth: ToothCounts) -> bool:
        return max(teeth.ring) <= REACH * max(smallest.ring)

    near, rest = tee(sets)
    return chain(sorted(takewhile(is_near, near), key=promise), dropwhile(is_near, rest))
