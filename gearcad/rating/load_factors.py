"""The factors of ISO 6336-1 by which the real load on a tooth exceeds the nominal one."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, hypot, sqrt
from typing import NamedTuple

from gearcad.catalogue.materials import Material
from gearcad.designs.load import Load
from gearcad.rating.accuracy import helix_tolerance, misalignment_run_in, pitch_error_run_in, pitch_tolerance
from gearcad.rating.contact import contact_ratio_factor
from gearcad.rating.crowning import crowned_face_factor

USUAL_FACE_LOAD = 1.25
USUAL_TRANSVERSE_LOAD = 1.1
METHOD_C_LIMIT = 10.0
"""Beyond this v·z1/100·√(u²/(1+u²)), in m/s, the mesh nears resonance."""
_LIGHT_LOAD = 100.0
"""K_V, and as in DIN 3990-11 also K_Hβ, treat a lighter line load than this as this one, in N/mm."""
_SHARING = (1.0, 1.1, 1.1, 1.25, 1.35, 1.44, 1.47, 1.52, 1.61)
"""These are the usual K_γ for one to nine planets."""
_FINEST_GRADE = 3
# ISO 6336-1, method C for K_V: K1 for each accuracy grade, and K2
_SPUR_K1 = (2.1, 3.9, 7.5, 14.9, 26.8, 39.1, 52.8, 76.6, 102.6, 146.3)
_HELICAL_K1 = (1.9, 3.5, 6.7, 13.3, 23.9, 34.8, 47.0, 68.2, 91.4, 130.3)
_SPUR_K2 = 0.0193
_HELICAL_K2 = 0.0087


def sharing_factor(load: Load, paths: int) -> float:
    """Return K_γ for that many planets, or other meshes side by side."""
    return 1.0 if paths == 1 else load.sharing_factor or _SHARING[min(paths, len(_SHARING)) - 1]


class LoadFactors(NamedTuple):
    """These factors change with the load."""

    dynamic: float
    """This is K_V."""
    flank_face: float
    """This is K_Hβ."""
    root_face: float
    """This is K_Fβ."""
    flank_transverse: float
    """This is K_Hα."""
    root_transverse: float
    """This is K_Fα."""

    @property
    def on_flank(self) -> float:
        """Return their product for the contact stress."""
        return self.dynamic * self.flank_face * self.flank_transverse

    @property
    def on_root(self) -> float:
        """Return their product for the root stress."""
        return self.dynamic * self.root_face * self.root_transverse


def stated_factors(load: Load, material: Material, *, root_face_exponent: float = 1.0) -> LoadFactors:
    """Return the factors of teeth for which the standard computes none: those given, or usual ones.

    Plastic teeth give way and spread their load, so VDI 2736 sets all of them to 1.
    """
    face = load.face_load_factor or (1.0 if material.plastic else USUAL_FACE_LOAD)
    transverse = load.transverse_load_factor or (1.0 if material.plastic else USUAL_TRANSVERSE_LOAD)
    return LoadFactors(
        dynamic=load.dynamic_factor or 1.0,
        flank_face=face,
        root_face=face**root_face_exponent,
        flank_transverse=transverse,
        root_transverse=transverse,
    )


@dataclass(frozen=True, kw_only=True)
class Meshing:
    """The load factors of a steel pair follow from how its teeth meet. Lengths are in mm."""

    load: Load
    material: Material
    teeth: tuple[int, int]
    module: float
    diameters: tuple[float, float]
    width: float
    """This is the width of one helix of a herringbone, or else the whole face."""
    tooth_height: float
    contact_ratio: float
    overlap_ratio: float = 0.0
    base_helix_angle: float = 0.0
    """This is β_b, in radians."""
    herringbone: bool = False
    pair_stiffness: float
    """This is c', in N/(mm·µm)."""
    velocity: float
    """This is the pitch line velocity, in m/s."""
    crowning: float = 0.0
    """This is the lead crowning of both gears together, in µm."""
    tip_relief: float = 0.0
    """This is the greater of the two tip reliefs, in µm."""

    def factors(self, line_load: float) -> LoadFactors:
        """Return the factors under F_t·K_A·K_γ / b in N/mm. A factor that the design gives is kept."""
        load = self.load
        dynamic = load.dynamic_factor or self.dynamic_factor(line_load)
        face = load.face_load_factor or self.face_load_factor(line_load * dynamic)
        if load.transverse_load_factor:
            on_flank = on_root = load.transverse_load_factor
        else:
            on_flank, on_root = self.transverse_load_factors(line_load * dynamic * face)
        return LoadFactors(
            dynamic=dynamic,
            flank_face=face,
            root_face=face**self.root_face_exponent,
            flank_transverse=on_flank,
            root_transverse=on_root,
        )

    @cached_property
    def speed_index(self) -> float:
        """Return v·z1/100·√(u²/(1+u²)), in m/s."""
        first, second = self.teeth
        return self.velocity * first * second / (100 * hypot(first, second))

    def dynamic_factor(self, line_load: float) -> float:
        """Return K_V by ISO 6336-1 method C."""
        helical = min(self.overlap_ratio, 1.0)
        grade = self.load.quality - _FINEST_GRADE
        k1 = (1 - helical) * _SPUR_K1[grade] + helical * _HELICAL_K1[grade]
        k2 = (1 - helical) * _SPUR_K2 + helical * _HELICAL_K2
        k3 = min(max(2.071 - 0.357 * self.speed_index, 1.0), 2.0)
        return 1 + (k1 / max(line_load, _LIGHT_LOAD) + k2) * self.speed_index * k3

    @cached_property
    def mesh_stiffness(self) -> float:
        """Return c_γα of ISO 6336-1, in N/(mm·µm)."""
        return self.pair_stiffness * (0.75 * self._transverse_ratio + 0.25)

    def face_load_factor(self, mean_load: float) -> float:
        """Return K_Hβ by ISO 6336-1 method C, under F_m / b in N/mm, with the pinion between its bearings."""
        # Crowning narrows the contact of a light load, however well the teeth are aligned.
        aligned = self.crowned_factor(mean_load)
        mean_load = max(mean_load, _LIGHT_LOAD)
        # f_sh is what the pinion's own bending and twist put out of line.
        compliance = 0.046 * 1.5 if self.herringbone else 0.023
        deflection = mean_load * compliance * (self.width / min(self.diameters)) ** 2
        initial = max(1.33 * deflection + self._misalignment, 0.005 * mean_load)  # F_βx
        misalignment = misalignment_run_in(initial, self.material)  # F_βy
        if self.crowning:
            return max(self.crowned_factor(mean_load, misalignment), aligned)
        excess = misalignment * self._face_stiffness / (2 * mean_load)
        # From 1 on, part of the face carries nothing.
        return 1 + excess if excess < 1 else 2 * sqrt(excess)

    def crowned_factor(self, mean_load: float, misalignment: float = 0.0) -> float:
        """Return K_Hβ of a crowned face under F_m / b in N/mm, with F_βy in µm; 1 if it is not crowned."""
        if not self.crowning:
            return 1.0
        return crowned_face_factor(
            deflection=max(mean_load, 1e-9) / self._face_stiffness,
            misalignment=misalignment,
            crowning=self.crowning,
            herringbone=self.herringbone,
        )

    @property
    def _face_stiffness(self) -> float:
        """Return c_γβ, in N/(mm·µm)."""
        return 0.85 * self.mesh_stiffness

    @cached_property
    def root_face_exponent(self) -> float:
        """Return N_F, the power of K_Hβ that is K_Fβ."""
        aspect = max(self.width / self.tooth_height, 3.0)
        return aspect**2 / (1 + aspect + aspect**2)

    def transverse_load_factors(self, peak_load: float) -> tuple[float, float]:
        """Return K_Hα and K_Fα by ISO 6336-1 method B, under F_tH / b in N/mm."""
        transverse = self._transverse_ratio
        total = transverse + self.overlap_ratio
        peak_load = max(peak_load, 1e-9)
        unevenness = 0.4 * self.mesh_stiffness * self._relieved_pitch_error(peak_load) / peak_load
        if total <= 2:
            factor = total / 2 * (0.9 + unevenness)
        else:
            factor = 0.9 + unevenness * sqrt(2 * (total - 1) / total)
        factor = max(factor, 1.0)
        most_on_flank, most_on_root = self._transverse_limits
        return min(factor, most_on_flank), min(factor, most_on_root)

    def _relieved_pitch_error(self, peak_load: float) -> float:
        """Return the error in µm that upsets the sharing among the pairs, under F_tH / b in N/mm.

        ISO 6336-1 halves it for a relief that makes up for the teeth's deflection. Less relief gets its
        share of that, and what exceeds the deflection is an error of profile itself.
        """
        deflection = peak_load / self.pair_stiffness
        relieved = self._pitch_error * (1 - min(self.tip_relief / deflection, 1.0) / 2)
        return max(relieved, self.tip_relief - deflection)

    @cached_property
    def _transverse_ratio(self) -> float:
        return max(self.contact_ratio, 1.0)

    @cached_property
    def _transverse_limits(self) -> tuple[float, float]:
        """Return the K_Hα and K_Fα at which one pair of teeth carries the whole load."""
        transverse = self._transverse_ratio
        total = transverse + self.overlap_ratio
        on_flank = total / (transverse * contact_ratio_factor(transverse, self.overlap_ratio) ** 2)
        on_root = total / (0.25 * transverse + 0.75)
        # DIN 3990-11 gives helical teeth no more than this, however coarse and lightly loaded they are.
        helical = max(transverse / cos(self.base_helix_angle) ** 2, 1.4)
        return min(on_flank, helical), min(on_root, helical)

    @cached_property
    def _misalignment(self) -> float:
        """Return f_ma in µm. DIN 3990-11 gives half of f_Hβ for a mesh that is adjusted or gently run in."""
        if self.load.misalignment is not None:
            return self.load.misalignment
        return helix_tolerance(self.load.quality, diameter=max(self.diameters), width=self.width) / 2

    @cached_property
    def _pitch_error(self) -> float:
        """Return f_pb − y_α in µm, with the larger gear's single pitch tolerance for f_pb."""
        tolerance = pitch_tolerance(self.load.quality, diameter=max(self.diameters), module=self.module)
        return pitch_error_run_in(tolerance, self.material)
