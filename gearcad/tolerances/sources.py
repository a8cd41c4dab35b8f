"""Lists the single errors of a drive and the ways in which its parts float, and draws the errors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, radians, tau

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from gearcad.designs.base import Design, ToothedDesign
from gearcad.kinematics.transforms import Array
from gearcad.model.drive import Drive
from gearcad.model.motion import Motion
from gearcad.tolerances.contacts import FREEDOMS, GROWTH, STRETCH, TILT
from gearcad.tolerances.stages import Stage, Station, Wheel

DEVIATIONS = 3
"""A limit is this many standard deviations."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Source:
    """A source is one number that displaces some wheels."""

    key: str
    wheels: frozenset[Wheel]
    freedom: int
    """It is 0, 1 or 2 for a shift along that axis of `frame`, or else indexes a displacement."""
    frame: Motion = Motion()

    def shift(self, angles: ArrayLike) -> Array:
        """Returns the shift (..., 3) of the wheels in the world for each unit, at input angles in degrees."""
        axes = self.frame.at(angles)[..., :3, :3]
        return axes[..., self.freedom] if self.freedom < TILT else 0 * axes[..., 0]

    def displacement(self, station: Station, opening: float, angles: Array) -> Array:
        """Returns a station's displacement (angle, 6) for each unit. `opening` is that of its contacts."""
        result = np.zeros((len(angles), FREEDOMS))
        on_planet, on_central = station.planet in self.wheels, station.central in self.wheels
        if self.freedom >= TILT:
            result[:, self.freedom] = (on_planet + on_central) * (opening if self.freedom == GROWTH else 1.0)
        elif on_planet != on_central:
            shift = np.einsum("aji,aj->ai", station.frame(angles), self.shift(angles))
            result[:, :3] = shift if on_planet else -shift
        return result


@dataclass(frozen=True, eq=False, kw_only=True)
class Float:
    """Some wheels find their own place along these directions, up to `reach` mm from the designed one."""

    sources: tuple[Source, ...]
    reach: float
    on_journal: bool = False


def error_sources(stages: Sequence[Stage]) -> tuple[Source, ...]:
    """Lists every error that is drawn. The two of a wheel's runout follow each other."""
    return tuple(source for stage in stages for source in (*_of_wheels(stage), *_of_planets(stage)))


def _of_wheels(stage: Stage) -> Iterator[Source]:
    stations = stage.all_stations
    for wheel in dict.fromkeys(wheel for each in stations for wheel in (each.central, each.planet)):
        own = frozenset({wheel})
        yield Source(key="tooth_thickness", wheels=own, freedom=GROWTH)
        # A flexspline is centred by its generator, and so has the generator's runout.
        frame = _carried(stage.first) if wheel.instance.flex else wheel.instance.motion
        yield from (Source(key="runout", wheels=own, freedom=axis, frame=frame) for axis in (0, 1))
    if stage.first.nutates or stage.first.planet.row.herringbone:
        for row in stage.stations:
            yield Source(key="axial", wheels=frozenset({row[0].central}), freedom=2)


def _of_planets(stage: Stage) -> Iterator[Source]:
    for index, station in enumerate(stage.stations[0]):
        wheels = stage.wheels_of(index)
        planet = station.planet
        radial = STRETCH if planet.instance.flex else 0
        yield Source(key="centre_distance", wheels=wheels, freedom=radial, frame=_carried(station))
        if len(stage.stations) > 1 and len(stage.stations[0]) > 1:
            yield Source(key="centre_distance", wheels=wheels, freedom=1, frame=_carried(station))
        if station.nutates or planet.row.herringbone:
            yield Source(key="axial", wheels=wheels, freedom=2, frame=planet.instance.motion)
        if station.nutates:
            yield Source(key="nutation", wheels=wheels, freedom=TILT)


def _carried(station: Station) -> Motion:
    return Motion().spin(station.carrier_speed).turn(station.direction)


def journal_reach(drive: Drive, planet: Wheel) -> float:
    """Returns how far a planet moves across its plain journal, in mm. A rolling bearing holds it."""
    for coupling in drive.couplings:
        if coupling.form == "journal" and planet.name in coupling.between:
            parts = (drive.part(drive.instance(name).part) for name in coupling.between)
            return 0.0 if any(part.bearing for part in parts) else coupling.play / 2
    return 0.0


def floats_of(design: Design, drive: Drive, stages: Sequence[Stage]) -> tuple[Float, ...]:
    """Lists the planets on plain journals, the herringbone planets, and the carriers without bearings."""

    def free(wheels: frozenset[Wheel], axes: tuple[int, ...], reach: float) -> Float:
        return Float(sources=tuple(Source(key="", wheels=wheels, freedom=axis) for axis in axes), reach=reach)

    floats = []
    centrals = [row[0].central for stage in stages for row in stage.stations]
    for stage in stages:
        planets = [stage.wheels_of(index) for index in range(len(stage.stations[0]))]
        own = design.design_of(stage.first.planet.name)
        for wheels in planets:
            if reach := journal_reach(drive, next(iter(wheels))):
                floats.append(replace(free(wheels, (0, 1), reach), on_journal=True))
            if stage.first.planet.row.herringbone and len(stage.stations) > 1:
                assert isinstance(own, ToothedDesign)
                floats.append(free(wheels, (2,), own.axial_play / 2))
        # In a gearbox a Wolfrom's carrier is idle, and a carrier that is the next sun too has no bearing.
        next_sun = [
            each for each in centrals if each.name == drive.present_name(stage.first.equation.carrier)
        ]
        if drive.housing and (next_sun or len(stage.stations) == 3):
            floats.append(free(frozenset(next_sun).union(*planets), (0, 1), inf))
    return tuple(floats)


def draw(sources: Sequence[Source], limits: Mapping[str, float], count: int, seed: int) -> Array:
    """Draws the errors (source, draw) as a Latin hypercube: each has its whole normal spread, tails too."""
    random = np.random.default_rng(seed)
    even = (np.arange(count) + 0.5) / count
    errors = random.permuted(np.tile(ndtri(even), (len(sources), 1)), axis=1)
    for index, source in enumerate(sources):
        if source.key == "runout" and source.freedom == 0:
            direction = tau * random.permutation(even)
            errors[index : index + 2] = errors[index] * np.array([np.cos(direction), np.sin(direction)])
    scaled = dict(limits) | {"nutation": radians(limits.get("nutation", 0.0))}
    return errors * np.array([[scaled.get(source.key, 0.0) / DEVIATIONS] for source in sources])
