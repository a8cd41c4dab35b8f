"""The stresses, limits and capacities of one mesh. Its load is the torque on its second wheel, in N·m."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf, sqrt
from typing import NamedTuple

from gearcad.rating.duty import Duty
from gearcad.rating.endurance import static_contact_strength
from gearcad.rating.load_factors import LoadFactors
from gearcad.rating.solving import load_for

PLASTIC_PEAK_SAFETY = 1.5
"""VDI 2736 asks this safety factor of a root under a peak load."""


class Stresses(NamedTuple):
    """One wheel's teeth have these stresses, in MPa."""

    contact: float
    root: float


def _no_easing(_figure: int, _load: float) -> float:
    return 1.0


@dataclass(frozen=True, kw_only=True)
class ToothStrength:
    """One wheel's teeth have these stresses under a load of 1 N·m, without load factors, in MPa."""

    contact: float
    root: float
    contact_scale: float
    """The product of the factors of ISO 6336-2 turns the material's contact strength into σ_HG."""
    root_scale: float
    """The product of the factors of ISO 6336-3 turns the material's root strength into σ_FG."""
    static_root_limit: float
    factors: dict[str, float]
    """These are all the factors that do not change with the load, by their symbols in ISO 6336."""


@dataclass(frozen=True, kw_only=True)
class Strength:
    """A `side` is 0 for the mesh's first wheel and 1 for its second."""

    duty: Duty
    teeth: tuple[ToothStrength, ...]
    load_factors: Callable[[float], LoadFactors]
    """This gives the factors under a load that includes K_A and K_γ."""
    speed_index: float = 0.0
    """K_V rests on this v·z1/100·√(u²/(1+u²)), which is 0 where K_V is not computed."""
    easing: Callable[[int, float], float] = _no_easing
    """A load on the flanks (0) or on a wheel's roots (1, 2) counts this many times; at least once."""

    def nominal(self, side: int, load: float) -> Stresses:
        """Return the stresses without load factors."""
        tooth = self.teeth[side]
        return Stresses(
            contact=tooth.contact * sqrt(load * self.easing(0, load)),
            root=tooth.root * load * self.easing(1 + side, load),
        )

    def factors_at(self, load: float) -> LoadFactors:
        """Return the factors under a nominal load."""
        return self.load_factors(load * self.duty.external_factor)

    def contact_stress(self, side: int, load: float) -> float:
        """Return σ_H."""
        return self.teeth[side].contact * sqrt(self._flank_load(load * self.duty.external_factor))

    def root_stress(self, side: int, load: float) -> float:
        """Return σ_F."""
        return self.teeth[side].root * self._root_load(side, load * self.duty.external_factor)

    def contact_limit(self, side: int, load: float) -> float:
        """Return σ_HG, which for a plastic falls as the load warms it."""
        duty = self.duty
        strength = duty.material.contact_strength(duty.cycles(side), duty.flank_temperature(side, load))
        return strength * self.teeth[side].contact_scale

    def root_limit(self, side: int, load: float) -> float:
        """Return σ_FG, which does the same."""
        duty = self.duty
        strength = duty.material.root_strength(duty.cycles(side), duty.root_temperature(side, load))
        return strength * self.teeth[side].root_scale

    def flank_capacity(self, side: int, safety: float | None = None) -> float:
        """Return the load at which S_H falls to `safety`, or to the least that is asked."""
        least = safety or self.duty.contact_safety
        if not self.teeth[side].contact:
            return inf
        cold = (self.contact_limit(side, 0.0) / least / self.teeth[side].contact) ** 2
        return load_for(
            lambda load: (least * self.contact_stress(side, load) / self.contact_limit(side, load)) ** 2, cold
        )

    def root_capacity(self, side: int, safety: float | None = None) -> float:
        """Return the load at which S_F falls to `safety`, or to the least that is asked."""
        least = safety or self.duty.root_safety
        if not self.teeth[side].root:
            return inf
        cold = self.root_limit(side, 0.0) / least / self.teeth[side].root
        return load_for(lambda load: least * self.root_stress(side, load) / self.root_limit(side, load), cold)

    def heat_capacity(self, side: int) -> float:
        """Return the load that warms a plastic's flanks to the end of its data."""
        duty = self.duty
        warming = duty.warmings[side].flank
        if not warming or duty.load.temperature is not None:
            return inf
        return (duty.material.hottest - duty.load.ambient_temperature) / warming

    def capacities(self, side: int) -> dict[str, float]:
        """Return the continuous loads that a wheel's flanks, whether by stress or heat, and roots allow."""
        flank = min(self.flank_capacity(side), self.heat_capacity(side))
        return {"contact": flank, "root": self.root_capacity(side)}

    def flank_peak(self, side: int) -> float:
        """Return the one overload that a flank survives. K_A does not apply to it."""
        limit = static_contact_strength(self.duty.material) / self.duty.contact_safety
        if not self.teeth[side].contact or limit == inf:
            return inf
        return self._peak(self._flank_load, (limit / self.teeth[side].contact) ** 2)

    def root_peak(self, side: int) -> float:
        """Return the one overload that a root survives."""
        tooth = self.teeth[side]
        safety = PLASTIC_PEAK_SAFETY if self.duty.material.plastic else self.duty.root_safety
        return (
            self._peak(partial(self._root_load, side), tooth.static_root_limit / safety / tooth.root)
            if tooth.root
            else inf
        )

    def _peak(self, factored: Callable[[float], float], allowed: float) -> float:
        return load_for(lambda load: factored(load) / allowed, allowed) / self.duty.sharing_factor

    def _flank_load(self, load: float) -> float:
        return load * self.load_factors(load).on_flank * self.easing(0, load)

    def _root_load(self, side: int, load: float) -> float:
        return load * self.load_factors(load).on_root * self.easing(1 + side, load)
