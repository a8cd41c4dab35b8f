"""Lists the tooth counts that give a ratio in each precession scheme."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor, pi, sin
from typing import Any

import numpy as np

from gearcad.kinematics.transforms import Array
from gearcad.synthesis.request import Request

LEAST_TEETH = {"james": 12, "khv": 17, "2kh": 17}
"""A smaller satellite would leave its crank weaker than its teeth. The request may say otherwise."""
MOST_TEETH = 300
MOST_DIFFERENCE = 8
"""The ring of a khv or a 2kh has at most so many teeth more than its satellite."""


@dataclass(frozen=True, kw_only=True)
class ToothCounts:
    """These are the tooth counts of one reducer. A 2kh has two rows, the fixed ring's first."""

    scheme: str
    satellite: tuple[int, ...]
    ring: tuple[int, ...]
    ratio: Fraction
    sun: int | None = None
    satellites: int | None = None
    cones: tuple[str, ...] = ()
    """These wheels are the cones, row by row; by default the rings are."""
    coupled: bool = False
    """A khv has a gear coupling in place of its pins."""

    @property
    def other_layouts(self) -> list["ToothCounts"]:
        """List the other reducers that these teeth make."""
        if self.scheme == "khv":
            return [replace(self, cones=("satellite",)), replace(self, coupled=True)]
        mixed = (("ring", "satellite"), ("satellite", "ring"), ("satellite", "satellite"))
        return [replace(self, cones=cones) for cones in mixed if self.scheme == "2kh"]

    @property
    def has_two_rows(self) -> bool:
        """Tell whether the satellite has two crowns."""
        return self.coupled or len(self.ring) > 1

    @property
    def fewest(self) -> int:
        """Return the teeth of the smallest wheel."""
        return min(*self.satellite, self.sun or self.satellite[0])

    @property
    def sliding(self) -> float:
        """Estimate the friction, in proportion: each mesh's power over the output's, times 1/z1 ± 1/z2."""
        in_rings = sum(
            1 / satellite - 1 / ring for satellite, ring in zip(self.satellite, self.ring, strict=True)
        )
        if self.sun:
            return float(1 - 1 / self.ratio) * (in_rings + 1 / self.sun + 1 / self.satellite[0])
        return float(abs(self.ratio - 1)) * in_rings

    @property
    def summary(self) -> str:
        """Name the scheme and the teeth."""
        if self.sun:
            return f"james {self.sun}/{self.satellite[0]}/{self.ring[0]}, {self.satellites} satellites"
        rows = (f"{satellite}/{ring}" for satellite, ring in zip(self.satellite, self.ring, strict=True))
        types = "/".join("I" if cone == "satellite" else "II" for cone in self.cones)
        words = [*rows, *([f"type {types}"] if types else []), *(["gear coupling"] if self.coupled else [])]
        return f"{self.scheme} {', '.join(words)}"

    def design_keys(self) -> dict[str, Any]:
        """Return the scheme and the teeth as a design file has them."""
        keys: dict[str, Any] = {"kind": "precession", "scheme": self.scheme}
        keys["teeth"] = {"satellite": self.satellite, "ring": self.ring}
        if self.sun:
            keys["teeth"] = {"sun": self.sun} | keys["teeth"]
            keys["satellites"] = self.satellites
        if self.cones:
            keys["cone"] = self.cones if len(set(self.cones)) > 1 else self.cones[0]
        return keys | ({"coupling": "teeth"} if self.coupled else {})


def tooth_sets(scheme: str, request: Request) -> Iterator[ToothCounts]:
    """Yield every set that has the ratio and the direction, the fewest ring teeth first."""
    counts = range(request.min_teeth or LEAST_TEETH[scheme], (request.max_teeth or MOST_TEETH) + 1)
    listing = {"james": _james, "khv": _khv, "2kh": _two_rows}[scheme]
    return (teeth for teeth in listing(request, counts) if request.accepts(teeth.ratio))


def _bounds(request: Request) -> tuple[float, float]:
    low, high = request.ratio_bounds
    return low * (1 - 1e-9), high * (1 + 1e-9)


def _james(request: Request, counts: range) -> Iterator[ToothCounts]:
    """Use three satellites unless others are asked for, and two where the sun is too small for three."""
    low, high = _bounds(request)
    for satellites in (request.planets,) if request.planets else (3, 2):
        for ring in counts:
            least_sun = max(ceil(ring / (high - 1)), counts.start) if high > 1 else ring
            most_sun = floor(ring / (low - 1)) if low > 1 else ring
            for sun in range(least_sun, min(most_sun, ring) + 1):
                # A satellite a little small of the gap stands the sun's mesh off, as a positive shift would.
                for satellite in ((ring - sun) // 2, (ring - sun) // 2 - 1):
                    clear = satellites == 1 or (ring - satellite) * sin(pi / satellites) > satellite + 1
                    if satellite in counts and (sun + ring) % satellites == 0 and clear:
                        yield ToothCounts(
                            scheme="james",
                            satellite=(satellite,),
                            ring=(ring,),
                            ratio=1 + Fraction(ring, sun),
                            sun=sun,
                            satellites=satellites,
                        )


def _khv(_request: Request, counts: range) -> Iterator[ToothCounts]:
    for ring in counts:
        for satellite in range(ring - 1, max(ring - MOST_DIFFERENCE, counts.start) - 1, -1):
            ratio = Fraction(-satellite, ring - satellite)
            yield ToothCounts(scheme="khv", satellite=(satellite,), ring=(ring,), ratio=ratio)


def _two_rows(request: Request, counts: range) -> Iterator[ToothCounts]:
    """For each size of the larger ring, try every other row at once, and yield the nearest ratios first."""
    low, high = _bounds(request)
    differences = np.arange(1, MOST_DIFFERENCE + 1)
    for largest in counts:
        grids = np.meshgrid(largest - differences, np.arange(counts.start, largest + 1), differences)
        its_satellite, other_ring, difference = (grid.ravel() for grid in grids)
        # Each column is a set: the fixed row's satellite and ring, and then the output row's.
        larger_fixed = np.stack(
            [its_satellite, np.full_like(other_ring, largest), other_ring - difference, other_ring]
        )
        # With a coupling as its fixed row, a 2kh is a khv whose output turns with the input.
        crowns = largest - differences
        coupled = np.stack([crowns, crowns, crowns, np.full_like(crowns, largest)])
        sets = np.hstack([larger_fixed, larger_fixed[[2, 3, 0, 1]], coupled])
        ratios = _ratios(sets)
        fitting = (ratios >= low) & (ratios <= high) & (np.minimum(sets[0], sets[2]) >= counts.start)
        sets = np.unique(sets[:, fitting], axis=1)
        for index in np.argsort(np.abs(_ratios(sets) - float(request.ratio)), kind="stable"):
            first, fixed, second, output = sets[:, index].tolist()
            ratio = Fraction(first * output, first * output - fixed * second)
            yield ToothCounts(scheme="2kh", satellite=(first, second), ring=(fixed, output), ratio=ratio)


def _ratios(sets: Array) -> Array:
    """Return the ratios of 2kh sets without their sign, and NaN where the output stands still."""
    first, fixed, second, output = sets
    advance = first * output - fixed * second
    return np.abs(first * output / np.where(advance, advance, np.nan))
